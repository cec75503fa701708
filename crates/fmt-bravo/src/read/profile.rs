//! Turns the document profile, the `q` paragraphs that start a file, into the page set-up and
//! running heads.
//!
//! Bravo places the page number apart from the heading. The model has one header for a page, so
//! the number becomes a paragraph in it.

use doc_model::{Align, Field, Kind, Length, Look, LookId, Pages, Result, Running};

use super::paragraph::ParagraphReader;
use super::settings::{Line, PageNumbers, Settings};
use crate::par_looks::{Area, PAPER_HEIGHT, ParLooks, Tabs, micas};
use crate::trailer::{Paragraph, Paragraphs};
use crate::{NAME, kept};

/// A paragraph, or a line of one, that is shown at the top or bottom of pages.
struct Head {
    paragraph: Paragraph,
    looks: ParLooks,
    tabs: Tabs,
    running: Running,
}

#[derive(Default)]
struct Profile {
    settings: Settings,
    heads: Vec<Head>,
    announced: Option<Announcement>,
}

/// A line which says that the next paragraph is a running head.
struct Announcement {
    offset: usize,
    /// Where that head goes.
    running: Running,
}

/// Reads the profile, if there is one, and leaves `paragraphs` at the start of the body.
pub fn read(
    reader: &mut ParagraphReader<'_>,
    paragraphs: &mut Paragraphs<'_>,
    is_first_file: bool,
) -> Result<()> {
    let file = reader.file;
    let mut profile = Profile::default();
    let mut end = 0;
    let is_profile = |paragraph: &Paragraph| file[paragraph.par_looks.clone()].contains('q');
    while let Some(paragraph) = paragraphs.clone().next().filter(is_profile) {
        paragraphs.next();
        end = paragraph.char_looks.end;
        profile.add(reader, paragraph);
        reader.out.check()?;
    }
    profile.drop_announcement(reader);

    let page = profile.settings.page(&reader.user.defaults);
    reader.area = Area::of(&page, &reader.user.defaults);
    let body_tabs = reader.tabs;
    let mark = reader.intern(Look::default(), if is_first_file { kept::FROM_PROFILE } else { "" });
    profile.add_runnings(reader, mark);
    reader.tabs = body_tabs;
    reader.is_in_profile = false;
    if is_first_file {
        reader.out.set_page(Some(page));
        if end > 0 && !reader.is_damaged {
            let paragraphs = file[..end].replace("\r\n", "\r\0").replace('\n', "\r");
            reader.out.extras_mut().add(NAME, [kept::PROFILE, &paragraphs, "\r"].concat());
        }
    }
    Ok(())
}

impl Profile {
    fn add(&mut self, reader: &mut ParagraphReader<'_>, paragraph: Paragraph) {
        let looks = reader.read_par_looks(&paragraph);
        if let Some(Announcement { mut running, .. }) = self.announced.take() {
            running.footer = looks.vertical_tab.is_some_and(|y| y < PAPER_HEIGHT / 2);
            self.heads.push(Head { paragraph, looks, tabs: reader.tabs, running });
            return;
        }
        let mut start = paragraph.text.start;
        for line in reader.file[paragraph.text.clone()].split(['\r', '\n']) {
            let text = start..start + line.len();
            start = text.end + 1;
            let line = line.trim_matches(|c: char| c <= ' ');
            if line.is_empty() {
                continue;
            }
            self.drop_announcement(reader);
            match self.settings.apply(line) {
                Some(Line::Setting) => {}
                Some(Line::Heading { pages, skips_first }) => {
                    let mut running = Running::HEADER;
                    running.pages = pages;
                    running.skips_first = skips_first;
                    self.announced = Some(Announcement { offset: text.start, running });
                }
                None => {
                    let message = "this is no setting of a profile, so it goes to the page header";
                    let hint = "correct the line, or take the look `q` off its paragraph";
                    reader.warn(text.start, "bravo.bad-profile", message, hint);
                    let paragraph = Paragraph { text, char_looks: 0..0, ..paragraph.clone() };
                    let running = Running::HEADER;
                    self.heads.push(Head { paragraph, looks, tabs: reader.tabs, running });
                }
            }
        }
    }

    fn drop_announcement(&mut self, reader: &mut ParagraphReader<'_>) {
        if let Some(Announcement { offset, .. }) = self.announced.take() {
            let message = "no heading follows this line, so it is ignored";
            let hint = "end the paragraph here, and give the next one the look `q` too";
            reader.warn(offset, "bravo.bad-profile", message, hint);
        }
    }

    fn add_runnings(&self, reader: &mut ParagraphReader<'_>, mark: LookId) {
        for footer in [false, true] {
            let numbers = self.settings.numbers.filter(|numbers| numbers.is_low == footer);
            let heads = || self.heads.iter().filter(|head| head.running.footer == footer);
            let is_two_sided = heads().any(|head| head.running.pages != Pages::All);
            let sides = if is_two_sided { &[Pages::Odd, Pages::Even][..] } else { &[Pages::All] };
            let mut running = Running::HEADER;
            running.footer = footer;
            let mut first_lacks_number = false;
            for &pages in sides {
                let is_on_side = |head: &&Head| [pages, Pages::All].contains(&head.running.pages);
                let heads: Vec<&Head> = heads().filter(is_on_side).collect();
                running.pages = pages;
                running.skips_first = !self.settings.has_first_page
                    || heads.iter().any(|head| head.running.skips_first)
                    || heads.is_empty() && numbers.is_some_and(|numbers| numbers.skips_first);
                first_lacks_number |= running.skips_first;
                add_running(reader, running, &heads, numbers, mark);
            }
            if first_lacks_number && self.settings.has_first_page {
                running.pages = Pages::First;
                running.skips_first = false;
                add_running(reader, running, &[], numbers.filter(|n| !n.skips_first), mark);
            }
        }
    }
}

fn add_running(
    reader: &mut ParagraphReader<'_>,
    running: Running,
    heads: &[&Head],
    numbers: Option<PageNumbers>,
    mark: LookId,
) {
    if heads.is_empty() && numbers.is_none() {
        return;
    }
    let node = reader.out.open(Kind::Running(running));
    reader.out.set_look(node, mark);
    for head in heads {
        reader.tabs = head.tabs;
        reader.add(&head.paragraph, head.looks);
    }
    if let Some(numbers) = numbers {
        let mut look = Look::default();
        look.block.align = Some(Align::Right);
        let right = micas(reader.user.defaults.right) - numbers.x.max(micas(reader.area.left));
        look.block.right = Some(right).filter(|&right| right > Length::POINT);
        let node = reader.out.open(Kind::Paragraph);
        let look = reader.out.look(&look);
        reader.out.set_look(node, look);
        reader.out.add(Kind::Field(Field::PageNumber));
        reader.out.close();
    }
    reader.out.close();
}
