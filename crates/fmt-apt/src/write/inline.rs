//! Writes the inlines of one block, escaped and with white space as the reader would leave it.
//!
//! Fonts cannot nest, so a font is opened only when text needs it and gives way to an inner one.

use doc_model::{Kind, Mark, Node, Wrap};
use doc_text::GLUE;

use super::{Printer, losses};
use crate::syntax::{Dialect, FONTS};

/// The index of bold type in [`FONTS`].
pub const BOLD: usize = 1;

/// A no-break space. Its own space is glue, which filling lines neither breaks at nor trims.
const NO_BREAK: &str = "\\\u{1}";
const LINE_BREAK: &str = "\\\n";

/// Where a line stands, which decides what it must escape.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Setting {
    #[default]
    Block,
    Term,
    Cell,
}

#[derive(Clone, Copy)]
struct OpenFont {
    /// Its index in [`FONTS`], which is one less than the number of its angle brackets.
    font: usize,
    /// It was opened inside the open brace.
    is_in_brace: bool,
}

/// The line being written.
#[derive(Default)]
pub struct Line {
    pub text: String,
    pub setting: Setting,
    /// Its text as the reader will see it, if that is wanted.
    pub words: Option<String>,
    pub is_in_brace: bool,
    wanted_font: Option<usize>,
    open_font: Option<OpenFont>,
    /// The end of the last comment, in which a backslash breaks no line.
    comment_end: usize,
}

impl Line {
    /// Takes a buffer back for the next line.
    pub fn reuse(&mut self, text: String) {
        self.text = text;
    }

    pub fn start(&mut self, setting: Setting, font: Option<usize>) {
        self.text.clear();
        self.setting = setting;
        self.wanted_font = font;
        self.comment_end = 0;
    }

    /// Gives the line without the white space and breaks at its end.
    pub fn finish(&mut self) -> String {
        self.trim_end();
        self.close_font();
        self.spell_out_last_no_break();
        std::mem::take(&mut self.text)
    }

    fn trim_end(&mut self) {
        while self.text.ends_with([' ', '\n']) {
            let backslashes =
                self.text.bytes().rev().skip(1).take_while(|&byte| byte == b'\\').count();
            let is_break = self.text.ends_with('\n')
                && backslashes % 2 == 1
                && self.text.len() != self.comment_end;
            self.text.truncate(self.text.len() - 1 - usize::from(is_break));
        }
    }

    /// At the end of a line, `\ ` would be invisible, and in PTF a line break.
    fn spell_out_last_no_break(&mut self) {
        if self.text.ends_with(NO_BREAK) {
            self.text.pop();
            self.text.push_str("u00A0");
        }
    }

    /// Whether the open font can end here: not inside a brace that began in it.
    fn may_change_font(&self) -> bool {
        self.open_font.is_none_or(|open| open.is_in_brace == self.is_in_brace)
    }

    pub fn close_font(&mut self) {
        if self.may_change_font()
            && let Some(OpenFont { font, .. }) = self.open_font.take()
        {
            self.text.push_str(&">>>"[..=font]);
        }
    }

    #[inline]
    pub fn set_font(&mut self) {
        if self.open_font.map(|open| open.font) != self.wanted_font && self.may_change_font() {
            self.close_font();
            self.open_font =
                self.wanted_font.map(|font| OpenFont { font, is_in_brace: self.is_in_brace });
            self.text.push_str(self.wanted_font.map_or("", |font| &"<<<"[..=font]));
        }
    }

    #[inline]
    pub fn push_plain(&mut self, text: &str) {
        self.text.push_str(text);
        self.push_words(text);
    }

    #[inline]
    pub fn push_words(&mut self, text: &str) {
        if let Some(words) = &mut self.words {
            words.push_str(text);
        }
    }

    fn space(&mut self) {
        if !matches!(self.text.as_bytes().last(), None | Some(b' ' | b'\n')) {
            self.spell_out_last_no_break();
            self.push_plain(" ");
        }
    }

    fn line_end(&mut self) {
        self.space();
        if self.text.ends_with(' ') {
            self.text.pop();
            self.text.push('\n');
        }
    }

    fn line_break(&mut self) {
        self.text.push_str(LINE_BREAK);
        self.push_words(" ");
    }

    /// Before a closing brace or bracket, Doxia takes `\\` for an escape of the closer.
    pub fn spell_out_last_backslash(&mut self) {
        if self.text.ends_with("\\\\") {
            self.text.pop();
            self.text.push_str("u005C");
        }
    }

    pub fn push_text(&mut self, text: &str) {
        let is_special = |byte: u8, next: u8| {
            (byte < b' ')
                | (byte | 2 == b'>')
                | (byte | 1 == b']')
                | (byte.wrapping_sub(b'{') < 4)
                | (byte == b' ') & (next <= b' ')
                | (byte == 0xc2) & (next == 0xa0)
                | (byte == 0xef) & (next == 0xbb)
        };
        let mut at = 0;
        while let Some(first) = text[at..].chars().next() {
            if first > ' ' || self.wanted_font.is_some() && !self.text.is_empty() {
                self.set_font();
            }
            let end = doc_text::find_by(text.as_bytes(), at..text.len(), is_special);
            if first == ' ' || end == at {
                self.push_special(first);
                at += first.len_utf8();
            } else {
                self.push_plain(&text[at..end]);
                at = end;
            }
        }
    }

    fn push_special(&mut self, c: char) {
        let is_in_cell = self.setting == Setting::Cell;
        let needs_escape = match c {
            ' ' | '\t'..='\r' => {
                self.space();
                return;
            }
            ..' ' => return,
            '\u{a0}' | '\u{feff}' => {
                let spelt_out = if c == '\u{a0}' { "\\u00A0" } else { "\\uFEFF" };
                self.text.push_str(if c == '\u{a0}' && !is_in_cell { NO_BREAK } else { spelt_out });
                self.push_words(if c == '\u{a0}' { " " } else { "\u{feff}" });
                return;
            }
            '<' | '{' | '}' | '\\' => true,
            '>' => self.open_font.is_some(),
            '|' => is_in_cell,
            ']' => self.setting == Setting::Term,
            '~' => self.text.ends_with('~'),
            _ => false,
        };
        if is_in_cell && needs_escape {
            // In a cell Doxia reads `\\<` as a space and an escaped `<`.
            self.spell_out_last_backslash();
        }
        if needs_escape {
            self.text.push('\\');
        }
        self.push_plain(c.encode_utf8(&mut [0; 4]));
    }
}

impl<'a> Printer<'a, '_> {
    /// The inlines of `node`, in `font` unless they have their own.
    pub(super) fn line_of(
        &mut self,
        node: Node<'a>,
        setting: Setting,
        font: Option<usize>,
    ) -> String {
        self.line.start(setting, font);
        self.inlines(node);
        let mut text = self.line.finish();
        if setting == Setting::Term && text.ends_with("\\\\") {
            text.replace_range(text.len() - 1.., "u005C");
        }
        text
    }

    pub(super) fn inlines(&mut self, parent: Node<'a>) {
        for node in parent.children() {
            if node.is_block() && !self.line.text.is_empty() {
                self.line.line_break();
            }
            match node.kind() {
                Kind::Text(text) if self.names.has_waiting() => self.text_with_anchor(text),
                Kind::Text(text) => self.line.push_text(text),
                Kind::SoftBreak if self.keeps_line_ends() => {
                    self.line.set_font();
                    self.line.line_end();
                }
                Kind::SoftBreak | Kind::Tab(_) => self.line.push_text(" "),
                Kind::LineBreak => {
                    self.line.set_font();
                    self.line.line_break();
                }
                Kind::Mark(mark) => self.mark(node, mark),
                Kind::Link(link) => self.link(node, link),
                Kind::Anchor(name) => self.anchor(node, name),
                Kind::Template(text) if self.is_template() => self.template(text),
                Kind::Template(text) => self.line.push_text(text),
                Kind::Comment(text) => self.comment(node, text),
                Kind::Image(_) => self.defer(node),
                Kind::Foreign(_) if self.is_macro(node) => self.defer(node),
                _ => self.inlines(node),
            }
        }
    }

    fn keeps_line_ends(&self) -> bool {
        self.wrap == Wrap::Preserve
            && (self.line.setting, self.dialect) != (Setting::Cell, Dialect::Ptf)
    }

    pub(super) fn template(&mut self, text: &str) {
        self.line.set_font();
        let stand_in = self.live(text);
        self.line.text.push_str(&stand_in);
        self.line.push_words(text);
    }

    fn mark(&mut self, node: Node<'a>, mark: Mark) {
        let mark = match mark {
            Mark::Emphasis => Mark::Italic,
            Mark::Strong => Mark::Bold,
            other => other,
        };
        let font = FONTS.iter().position(|&font| font == mark);
        let outer = self.line.wanted_font;
        if font.is_none() || font == outer {
            self.inlines(node);
            return;
        }
        if outer.is_some() {
            self.lose(&losses::NESTED_FONT, node.place());
        }
        // Code stays code, whatever is inside it.
        self.line.wanted_font = if outer == Some(FONTS.len() - 1) { outer } else { font };
        if self.is_own {
            self.line.set_font();
        }
        self.inlines(node);
        if self.line.wanted_font != outer {
            self.line.wanted_font = outer;
            self.line.close_font();
        }
    }

    /// Doxia shows a comment within a line, so only one that the author put there stays.
    fn comment(&mut self, node: Node<'a>, text: &str) {
        let line = &self.line;
        let has_room =
            line.open_font.is_none() && !line.is_in_brace && line.setting == Setting::Block;
        let follows_text = line.text.trim_end_matches(' ').ends_with(|c| c != '\n' && c != '~');
        if !(self.is_own && self.wrap == Wrap::Preserve && has_room && follows_text) {
            self.defer(node);
            return;
        }
        let text = self.live(text.trim_end()).replace([' ', '\n'], GLUE.encode_utf8(&mut [0; 4]));
        self.line.text.extend(["~~", &text, "\n"]);
        self.line.comment_end = self.line.text.len();
    }
}
