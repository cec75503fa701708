//! Writes one paragraph: its codes at once, and its trailer when its runs are known.
//!
//! No run is empty and none is overlong, since Bravo halts on the one and misprints the other.

use doc_model::LossKind;
use doc_text::{ByteSet, push_number};

use super::losses;
use crate::char_looks::{CharLooks, GRAPHIC, VANISHED};
use crate::charset::{self, Alphabet};
use crate::par_looks::{ParLooks, Tabs};
use crate::trailer::MARK;

/// The bytes of UTF-8 that are not their own codes.
const SPECIAL: ByteSet = ByteSet::new(b"_^").with_range(0, 0x1f).with_range(0x7f, 0xff);

pub struct Paragraph {
    pub looks: ParLooks,
    pub tabs: Tabs,
    /// Its looks if it has no text.
    pub end_looks: CharLooks,
    /// The char-looks so far, without the length of the last run.
    runs: String,
    run_looks: CharLooks,
    /// Where in the file the last run starts; `None` between paragraphs.
    run_start: Option<usize>,
}

impl Default for Paragraph {
    fn default() -> Self {
        Self {
            looks: ParLooks::default(),
            tabs: Tabs::every(0),
            end_looks: CharLooks::default(),
            runs: String::new(),
            run_looks: CharLooks::default(),
            run_start: None,
        }
    }
}

impl Paragraph {
    pub fn is_open(&self) -> bool {
        self.run_start.is_some()
    }

    /// Starts a paragraph at `offset` in the file.
    pub fn open(&mut self, looks: ParLooks, tabs: Tabs, offset: usize) {
        self.looks = looks;
        self.tabs = tabs;
        self.run_start = Some(offset);
        self.run_looks = Default::default();
        self.end_looks = Default::default();
        self.runs.clear();
    }

    /// Appends some of the Alto's codes.
    #[inline]
    pub fn push_codes(&mut self, out: &mut String, codes: &str, looks: CharLooks) {
        if looks != self.run_looks && !codes.is_empty() {
            self.start_run(out.len(), looks);
        }
        out.push_str(codes);
        self.end_looks = self.run_looks;
    }

    fn start_run(&mut self, offset: usize, looks: CharLooks) {
        let length = offset - self.run_start.replace(offset).unwrap_or(offset);
        if length > 0 {
            if self.runs.ends_with(|c: char| c.is_ascii_digit()) {
                self.runs.push(' ');
            }
            push_number(&mut self.runs, length as u64);
        }
        looks.push_changes(&mut self.runs, self.run_looks);
        self.run_looks = looks;
    }

    /// Ends the page, in the looks of the text before it.
    pub fn push_form_feed(&mut self, out: &mut String) {
        let mut looks = self.run_looks;
        looks.set(VANISHED, false);
        self.push_codes(out, "\x0c", looks);
    }

    /// Appends text, and calls `lose` for each character that the Alto lacks.
    #[inline]
    pub fn push_text(
        &mut self,
        out: &mut String,
        text: &str,
        looks: CharLooks,
        alphabet: Alphabet,
        mut lose: impl FnMut(&LossKind),
    ) {
        let mut at = 0;
        loop {
            let special = SPECIAL.find(text.as_bytes(), at);
            self.push_codes(out, &text[at..special], looks);
            let Some(c) = text[special..].chars().next() else { return };
            if let Some(loss) = self.push_special(out, c, looks, alphabet) {
                lose(&loss);
            }
            at = special + c.len_utf8();
        }
    }

    fn push_special(
        &mut self,
        out: &mut String,
        c: char,
        mut looks: CharLooks,
        alphabet: Alphabet,
    ) -> Option<LossKind> {
        if let Some(code) = charset::encode(c, looks.has(VANISHED), alphabet) {
            looks.set(GRAPHIC, code.is_graphic.unwrap_or(looks.has(GRAPHIC)));
            self.push_codes(out, char::from(code.byte).encode_utf8(&mut [0; 4]), looks);
            return None;
        }
        let (codes, loss) = match c {
            '_' => ("_", Some(losses::ARROW)),
            '^' => ("^", Some(losses::ARROW)),
            '\n' => ("\r", None),
            '\t' => {
                // On a tab, a colour would name a stop.
                looks.tab_or_color = 0;
                ("\t", None)
            }
            _ if c.is_whitespace() => (" ", None),
            '\u{ad}' | '\u{200b}' | '\u{feff}' => ("", None),
            _ if c.is_control() => ("", None),
            _ => match charset::look_alike(c) {
                Some(others) => {
                    for c in others.chars() {
                        self.push_special(out, c, looks, alphabet);
                    }
                    ("", Some(losses::LOOK_ALIKE))
                }
                None => ("?", Some(losses::CHARACTER)),
            },
        };
        self.push_codes(out, codes, looks);
        loss
    }

    /// Appends the trailer, if a paragraph is open. `in_force` are the tab settings so far.
    pub fn close(&mut self, out: &mut String, in_force: &mut Tabs) {
        if self.run_start.take().is_none() {
            return;
        }
        self.end_looks.push_changes(&mut self.runs, self.run_looks);
        out.push(MARK.into());
        self.looks.push(out);
        if self.tabs != *in_force {
            self.tabs.push_changes(out, in_force);
            match self.tabs.interval {
                Some(interval) => in_force.set_interval(interval),
                None => *in_force = self.tabs,
            }
        }
        if !self.runs.is_empty() {
            out.push('\\');
            out.push_str(&self.runs);
        }
        out.push('\r');
    }
}
