//! Parses the lines of a document profile, such as `Margins: Top: 1.3"  Bottom: 1"`.

use doc_layout::metrics::column_width;
use doc_model::{Length, LineNumbers, Numbering, PageSetup, Pages};

use crate::par_looks::{Defaults, PAPER_WIDTH, micas};

/// What the lines of a profile say.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    page: PageSetup,
    edge_margin: Length,
    /// `First Page:` was given. Otherwise the first page has no number and no heading.
    pub has_first_page: bool,
    pub numbers: Option<PageNumbers>,
}

/// Where page numbers are printed.
#[derive(Clone, Copy, Debug)]
pub struct PageNumbers {
    /// Their right edge, from the left of the paper.
    pub x: Length,
    pub is_low: bool,
    pub skips_first: bool,
}

/// What one line was.
#[derive(Clone, Copy, Debug)]
pub enum Line {
    Setting,
    /// It announces that the next paragraph is a running head.
    Heading {
        pages: Pages,
        skips_first: bool,
    },
}

const NOT_ON_FIRST_PAGE: &str = "Not-on-first-page";

impl Default for Settings {
    fn default() -> Self {
        let mut page = PageSetup::default();
        page.column_gap = Length::INCH.scaled(0.4);
        Self { page, edge_margin: Length::INCH.scaled(0.6), has_first_page: false, numbers: None }
    }
}

impl Settings {
    /// Applies one line. One that cannot be parsed changes nothing.
    pub fn apply(&mut self, line: &str) -> Option<Line> {
        let mut words = Words(line);
        let mut new = *self;
        let headings = [
            ("Heading:", Pages::All),
            ("Odd Heading:", Pages::Odd),
            ("Even Heading:", Pages::Even),
        ];
        if let Some(&(_, pages)) = headings.iter().find(|(keyword, _)| words.take(keyword)) {
            let skips_first = words.take(NOT_ON_FIRST_PAGE);
            return words.is_done().then_some(Line::Heading { pages, skips_first });
        }
        if words.take("Page Numbers:") {
            new.read_page_numbers(&mut words)?;
        } else if words.take("Margins:") {
            new.read_margins(&mut words)?;
        } else if words.take("Columns:") {
            new.read_columns(&mut words)?;
        } else if words.take("Line Numbers:") {
            new.read_line_numbers(&mut words)?;
        } else if words.take("Private Data Stamp:") {
            words.pass_over(&["Yes", "No"], &["X:", "Y:"])?;
        }
        words.is_done().then(|| *self = new).map(|()| Line::Setting)
    }

    fn read_page_numbers(&mut self, words: &mut Words<'_>) -> Option<()> {
        let mut numbers = PageNumbers { x: Length::points(527), is_low: false, skips_first: false };
        let mut is_on = true;
        let mut is_roman = false;
        let mut is_uppercase = false;
        while !words.is_done() {
            if words.take("X:") {
                numbers.x = words.distance()?;
            } else if words.take("Y:") {
                let y = words.distance()?;
                let above_bottom = if y < Length::ZERO { self.page.height + y } else { y };
                numbers.is_low = above_bottom < self.page.height.scaled(0.5);
            } else if words.take("First Page:") {
                self.page.first_number = words.number()? as u32;
                self.has_first_page = true;
            } else {
                match words.word() {
                    NOT_ON_FIRST_PAGE => numbers.skips_first = true,
                    "Roman" => is_roman = true,
                    "Uppercase" => is_uppercase = true,
                    "Yes" => is_on = true,
                    "No" => is_on = false,
                    _ => return None,
                }
            }
        }
        self.page.numbering = match (is_roman, is_uppercase) {
            (false, _) => Numbering::Decimal,
            (true, false) => Numbering::LowerRoman,
            (true, true) => Numbering::UpperRoman,
        };
        self.numbers = is_on.then_some(numbers);
        Some(())
    }

    fn read_line_numbers(&mut self, words: &mut Words<'_>) -> Option<()> {
        let mut numbers = LineNumbers::default();
        numbers.every = 5;
        let mut is_on = true;
        while !words.is_done() {
            if words.take("Modulus:") {
                numbers.every = (words.number()? as u32).max(1);
            } else if words.take("First Line:") {
                numbers.first = (words.number()? as u32).max(1);
            } else {
                match words.word() {
                    "Page-relative" => numbers.restarts = true,
                    "Yes" => is_on = true,
                    "No" => is_on = false,
                    _ => return None,
                }
            }
        }
        self.page.line_numbers = is_on.then_some(numbers);
        Some(())
    }

    fn read_margins(&mut self, words: &mut Words<'_>) -> Option<()> {
        let most = self.page.height.scaled(0.45);
        while !words.is_done() {
            if words.take("Top:") {
                self.page.margins.top = words.distance()?.clamp(Length::ZERO, most);
            } else if words.take("Bottom:") {
                self.page.margins.bottom = words.distance()?.clamp(Length::ZERO, most);
            } else {
                words.take("Binding:").then(|| words.distance())??;
            }
        }
        Some(())
    }

    fn read_columns(&mut self, words: &mut Words<'_>) -> Option<()> {
        self.page.columns = (words.number()? as u8).max(1);
        while !words.is_done() {
            if words.take("Edge Margin:") {
                self.edge_margin = words.distance()?.max(Length::ZERO);
            } else {
                let gap = words.take("Between Columns:").then(|| words.distance())??;
                self.page.column_gap = gap.max(Length::ZERO);
            }
        }
        (column_width(&self.page(&Defaults::STANDARD)) > Length::ZERO).then_some(())
    }

    pub fn page(&self, defaults: &Defaults) -> PageSetup {
        let mut page = self.page;
        (page.margins.left, page.margins.right) = match page.columns {
            1 => (micas(defaults.left), micas(PAPER_WIDTH) - micas(defaults.right)),
            _ => (self.edge_margin, self.edge_margin),
        };
        page
    }
}

/// The rest of a line.
struct Words<'a>(&'a str);

impl<'a> Words<'a> {
    fn is_done(&self) -> bool {
        self.0.trim_start().is_empty()
    }

    /// Passes `keyword` if it comes next, with any blanks between its words.
    fn take(&mut self, keyword: &str) -> bool {
        let rest =
            keyword.split(' ').try_fold(self.0, |rest, word| rest.trim_start().strip_prefix(word));
        rest.inspect(|rest| self.0 = rest).is_some()
    }

    fn word(&mut self) -> &'a str {
        let rest = self.0.trim_start();
        let word;
        (word, self.0) = rest.split_at(rest.find(char::is_whitespace).unwrap_or(rest.len()));
        word
    }

    fn number(&mut self) -> Option<f64> {
        let rest = self.0.trim_start();
        let end = rest.find(|c| !matches!(c, '0'..='9' | '.' | '-')).unwrap_or(rest.len());
        self.0 = &rest[end..];
        rest[..end].parse().ok()
    }

    /// Points, or inches if a double quote follows.
    fn distance(&mut self) -> Option<Length> {
        let number = self.number()?;
        Some(if self.take("\"") { Length::INCH } else { Length::POINT }.scaled(number))
    }

    /// Checks the rest of a setting that the model has no place for.
    fn pass_over(&mut self, switches: &[&str], distances: &[&str]) -> Option<()> {
        while !self.is_done() {
            if distances.iter().any(|keyword| self.take(keyword)) {
                self.distance()?;
            } else if !switches.contains(&self.word()) {
                return None;
            }
        }
        Some(())
    }
}
