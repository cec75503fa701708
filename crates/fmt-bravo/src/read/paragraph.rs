//! Turns one paragraph's text and trailer into nodes. A damaged trailer never costs it its text.
//!
//! A page break is a block in the model, so a form feed splits its paragraph in two.

use std::hash::{Hash, Hasher};
use std::ops::Range;

use doc_model::{Builder, Context, Diagnostic, Kind, Look, LookId};
use rustc_hash::FxHashMap;

use crate::char_looks::{CharLooks, GRAPHIC, VANISHED};
use crate::charset::{self, Alphabet};
use crate::par_looks::{Area, PAPER_HEIGHT, ParLooks, Tabs};
use crate::trailer::{Codes, FORM_FEED, Fault, MARK, Paragraph, PlacedFault};
use crate::user_cm::UserCm;
use crate::{NAME, kept};

/// Whether a code is not itself in a text font: a control code, `^` or `_`.
#[inline(always)]
fn is_special(code: u8, _: u8) -> bool {
    // Setting the lowest bit makes `_` of `^`.
    (code < b' ') | (code | 1 == b'_') | (code == 0x7f)
}

/// Everything that a paragraph's look depends on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Shape {
    looks: ParLooks,
    tabs: Tabs,
    area: Area,
    is_continued: bool,
    /// An empty paragraph has the looks of its end, whose font gives it its height.
    end: CharLooks,
}

impl Hash for Shape {
    // Hashing field by field costs more than reading the paragraph.
    fn hash<H: Hasher>(&self, state: &mut H) {
        let ParLooks { right, left, first_line, vertical_tab, line_leading, leading, keep, .. } =
            self.looks;
        let values = [
            right,
            left,
            first_line,
            vertical_tab,
            line_leading,
            leading,
            keep,
            self.tabs.interval,
        ];
        state.write(values.map(|value| value.unwrap_or(0).to_le_bytes()).as_flattened());
        if self.tabs.interval.is_none() {
            self.tabs.stops.hash(state);
        }
        state.write_u32(self.end.key());
    }
}

pub struct ParagraphReader<'a> {
    pub file: &'a str,
    pub out: &'a mut Builder,
    pub cx: &'a mut Context,
    pub user: &'a UserCm,
    pub area: Area,
    pub tabs: Tabs,
    pub par_ids: &'a mut FxHashMap<Shape, LookId>,
    pub char_ids: &'a mut FxHashMap<u32, LookId>,
    /// Paragraphs are running heads, in which no page can end.
    pub is_in_profile: bool,
    /// A warning has been given.
    pub is_damaged: bool,
}

/// The paragraph being read.
struct Current {
    looks: ParLooks,
    /// A form feed has ended its node, and nothing has followed yet.
    is_after_page: bool,
}

impl ParagraphReader<'_> {
    /// Adds a paragraph.
    #[inline]
    pub fn read(&mut self, paragraph: &Paragraph) {
        let looks = self.read_par_looks(paragraph);
        // The largest number is how Bravo says that there is none.
        if looks.vertical_tab.is_some_and(|y| y > PAPER_HEIGHT && y < u16::MAX) {
            self.report_height(paragraph);
        }
        self.add(paragraph, looks);
    }

    #[cold]
    fn report_height(&mut self, paragraph: &Paragraph) {
        let message = "the `y` of this paragraph is above the paper, so it follows the one before";
        self.cx.report(
            Diagnostic::note("bravo.height", message).at(self.cx.place(paragraph.text.start)),
        );
    }

    /// The paragraph's looks. Its tab settings take effect.
    #[inline]
    pub fn read_par_looks(&mut self, paragraph: &Paragraph) -> ParLooks {
        let mut codes = Codes::new(self.file.as_bytes(), paragraph.par_looks.clone());
        let mut looks = ParLooks::default();
        looks.read(&mut codes, &mut self.tabs);
        self.report(&codes);
        looks
    }

    /// Adds a paragraph whose par-looks have been read.
    pub fn add(&mut self, paragraph: &Paragraph, par_looks: ParLooks) {
        let Range { start, end } = paragraph.text;
        let mut codes = Codes::new(self.file.as_bytes(), paragraph.char_looks.clone());
        let mut looks = CharLooks::default();
        looks.read_changes(&mut codes, &self.user.fonts);
        let end_looks = if start == end { looks } else { CharLooks::default() };
        let id = self.paragraph_look(par_looks, false, end_looks);
        self.open_paragraph(start, id);

        let mut current = Current { looks: par_looks, is_after_page: false };
        let mut at = start;
        loop {
            let length_at = codes.offset();
            let Some(length) = codes.number() else { break };
            let next = at.saturating_add(length as usize);
            if length == 0 {
                codes.fault(length_at, Fault::EmptyRun);
            } else if next > end + 1 && at <= end + 1 {
                // The paragraph's end counts as one more character.
                codes.fault(length_at, Fault::OverlongRun);
            }
            self.add_run(at.min(end)..next.min(end), looks, &mut current);
            at = next;
            looks.read_changes(&mut codes, &self.user.fonts);
        }
        self.add_run(at.min(end)..end, looks, &mut current);
        if !current.is_after_page {
            self.out.close();
        }
        self.report(&codes);
    }

    #[inline]
    fn open_paragraph(&mut self, offset: usize, look: LookId) {
        self.out.at(self.cx.place(offset));
        let node = self.out.open(Kind::Paragraph);
        self.out.set_look(node, look);
    }

    #[inline]
    fn add_run(&mut self, range: Range<usize>, looks: CharLooks, current: &mut Current) {
        let Range { start: mut at, end } = range;
        if at == end {
            return;
        }
        let file = self.file;
        let is_latin = self.user.fonts.alphabet(looks.font) == Alphabet::Latin;
        if looks.names_only_a_tab() && file[at..end].contains(char::is_alphanumeric) {
            self.report_fault(at, Fault::TabNameOnText(looks.tab_or_color));
        }
        let id = self.run_look(looks, false);
        while at < end {
            if current.is_after_page {
                current.is_after_page = false;
                let look = self.paragraph_look(current.looks, true, CharLooks::default());
                self.open_paragraph(at, look);
            }
            let special =
                if is_latin { doc_text::find_by(file.as_bytes(), at..end, is_special) } else { at };
            self.out.at(self.cx.place(at));
            self.out.run(&file[at..special], id);
            if special < end {
                self.add_special(special, looks, id, current);
            }
            at = special + 1;
        }
    }

    fn add_special(&mut self, at: usize, looks: CharLooks, id: LookId, current: &mut Current) {
        let bytes = self.file.as_bytes();
        let is_shown = !looks.has(VANISHED);
        match bytes[at] {
            0 => {}
            b'\n' if at > 0 && bytes[at - 1] == b'\r' => {}
            FORM_FEED if is_shown && !self.is_in_profile => {
                self.out.close();
                self.out.at(self.cx.place(at));
                self.out.add(Kind::PageBreak);
                current.is_after_page = true;
            }
            b'\r' | b'\n' | FORM_FEED if is_shown => {
                let node = self.out.add(Kind::LineBreak);
                self.out.set_look(node, id);
            }
            b'\t' if is_shown => {
                let stop = self.tabs.named(looks.tab_or_color).map(|stop| self.area.offset(stop));
                let id = if looks.tab_or_color == 0 { id } else { self.run_look(looks, true) };
                let node = self.out.add(Kind::Tab(stop));
                self.out.set_look(node, id);
            }
            code => {
                if code == MARK {
                    let message = "this control-Z starts no trailer, so it is shown as ␚";
                    let hint = "if it should end a paragraph, repair the codes that follow it";
                    self.warn(at, "bravo.stray-control-z", message, hint);
                }
                let alphabet = self.user.fonts.alphabet(looks.font);
                let c = charset::decode(code, looks.has(GRAPHIC), alphabet);
                self.out.run(c.encode_utf8(&mut [0; 4]), id);
            }
        }
    }

    #[inline]
    fn paragraph_look(&mut self, looks: ParLooks, is_continued: bool, end: CharLooks) -> LookId {
        let tabs = self.tabs.interval.map_or(self.tabs, Tabs::every);
        let shape = Shape { looks, tabs, area: self.area, is_continued, end };
        self.par_ids.get(&shape).copied().unwrap_or_else(|| self.new_paragraph_look(shape))
    }

    #[cold]
    fn new_paragraph_look(&mut self, shape: Shape) -> LookId {
        let (mut look, end_rest) = shape.end.to_model(false, &self.user.fonts, self.out);
        let mut rest;
        (look.block, rest) =
            shape.looks.to_model(&shape.tabs, &self.user.defaults, &self.area, self.out);
        if shape.is_continued {
            look.block.before = None;
            look.block.first_line = None;
            look.block.page_break_before = None;
            look.block.top = None;
            rest.insert(0, kept::CONTINUED);
        }
        if !end_rest.is_empty() {
            rest.extend(["\\", &end_rest]);
        }
        let id = self.intern(look, &rest);
        self.par_ids.insert(shape, id);
        id
    }

    #[inline]
    fn run_look(&mut self, looks: CharLooks, on_tab: bool) -> LookId {
        if looks.key() == 0 {
            return LookId::NONE;
        }
        let key = looks.key() | u32::from(on_tab) << 31;
        self.char_ids.get(&key).copied().unwrap_or_else(|| self.new_run_look(looks, on_tab, key))
    }

    #[cold]
    fn new_run_look(&mut self, looks: CharLooks, on_tab: bool, key: u32) -> LookId {
        let (look, rest) = looks.to_model(on_tab, &self.user.fonts, self.out);
        let id = self.intern(look, &rest);
        self.char_ids.insert(key, id);
        id
    }

    /// Interns `look`, with `rest` for Bravo's writer.
    pub fn intern(&mut self, mut look: Look, rest: &str) -> LookId {
        look.extra = (!rest.is_empty()).then(|| self.out.extra(NAME, rest));
        self.out.look(&look)
    }

    #[inline]
    fn report(&mut self, codes: &Codes<'_>) {
        for &PlacedFault { at, fault } in &codes.faults {
            self.report_fault(at, fault);
        }
    }

    #[cold]
    fn report_fault(&mut self, at: usize, fault: Fault) {
        self.is_damaged = true;
        self.cx.report(fault.diagnostic(self.cx.place(at)));
    }

    #[cold]
    pub fn warn(&mut self, at: usize, code: &'static str, what: &'static str, hint: &'static str) {
        self.is_damaged = true;
        self.cx.report(Diagnostic::warning(code, what).at(self.cx.place(at)).with_hint(hint));
    }
}
