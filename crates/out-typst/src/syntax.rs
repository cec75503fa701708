//! Spells values in Typst's syntax, and keeps document text from becoming markup or code.

use std::borrow::Cow;
use std::fmt::Write;

use doc_layout::anchors::web_id;
use doc_model::{Border, Color, Length, LineStyle, Sides};

/// Typst's markup.
#[derive(Default)]
pub struct Markup {
    pub text: String,
    /// What starts each line inside the open list items.
    pub indent: String,
    /// The offset just after the last call, where a bracket, a dot or a semicolon would continue it.
    call_end: usize,
    line_start: usize,
    /// The offset at which the content of the last item or the like starts.
    content_start: usize,
    /// The width to fill lines to; `None` where a line end would end a heading or a term.
    pub width: Option<usize>,
    /// A colon would end the term that is being written.
    pub is_in_term: bool,
}

impl Markup {
    /// Appends syntax.
    pub fn code(&mut self, pieces: &[&str]) {
        self.text.extend(pieces.iter().copied());
        self.call_end = self.text.len();
    }

    pub fn new_line(&mut self) {
        self.text.truncate(self.text.trim_end_matches(' ').len());
        self.text.push('\n');
        self.line_start = self.text.len();
        self.text.push_str(&self.indent);
    }

    /// Says that an item's marker or an opening has been written, and that its first block is due.
    pub fn mark_start(&mut self) {
        self.content_start = self.text.len();
    }

    pub fn is_after_marker(&self) -> bool {
        self.content_start == self.text.len()
    }

    /// Without any, a line end here would leave an empty line, which ends a paragraph.
    pub fn has_words_on_line(&self) -> bool {
        !self.text[self.line_start..].trim_start().is_empty()
    }

    /// Whether markers of lists and headings would count here: at the start of a line or a body.
    fn is_at_start(&self) -> bool {
        let line = self.text[self.line_start..].trim_end_matches(' ');
        // After an item's own marker, another may follow.
        line.is_empty() || line.ends_with(['[', '-', '+', ':', '=', '/', '*', '_'])
    }

    /// Appends document text. With `keeps_spaces`, each space counts.
    pub fn words(&mut self, text: &str, keeps_spaces: bool) {
        let text = with_carets(text);
        let mut chars = text.chars().peekable();
        // Only digits have come since the start, so that a dot would make an item of them.
        let mut is_number = self.text.ends_with(|last: char| last.is_ascii_digit());
        while let Some(c) = chars.next() {
            let next = chars.peek().copied();
            let is_escaped = match c {
                '\\' | '#' | '$' | '*' | '_' | '`' | '<' | '@' | '[' | ']' | '~' => true,
                '/' => matches!(next, Some('/' | '*') | None) || self.is_at_start(),
                '=' | '+' => self.is_at_start(),
                // Hyphens make dashes, a soft hyphen and a minus sign.
                '-' => {
                    next.is_none_or(|next| matches!(next, '-' | '?' | '0'..='9'))
                        || self.is_at_start()
                }
                '.' => {
                    is_number
                        || next == Some('.')
                        || self.text.ends_with('.')
                        || self.follows_call()
                }
                '(' | ';' => self.follows_call(),
                ':' => self.is_in_term,
                ' ' | '\t' | '\n' | '\r' | '\u{b}' | '\u{c}' | '\u{85}' | '\u{2028}'
                | '\u{2029}' => {
                    self.space(keeps_spaces, next);
                    is_number = false;
                    continue;
                }
                _ if c.is_control() => continue,
                _ => false,
            };
            is_number = c.is_ascii_digit() && (is_number || self.is_at_start());
            if is_escaped {
                self.text.push('\\');
            }
            self.text.push(c);
        }
    }

    fn follows_call(&self) -> bool {
        self.call_end == self.text.len() && !self.text.ends_with(['[', ' ', '\n'])
    }

    fn space(&mut self, is_kept: bool, next: Option<char>) {
        // Typst drops a space at the start of a line, and makes one of several.
        let would_vanish = self.text.ends_with([' ', '[', '\n']) && !self.text.ends_with("\\[")
            || next == Some(' ');
        if is_kept && would_vanish {
            self.text.push('~');
        } else if self.width.is_some_and(|width| self.text.len() - self.line_start >= width)
            && self.has_words_on_line()
        {
            self.new_line();
        } else if !self.text.ends_with(' ') {
            self.text.push(' ');
        }
    }
}

/// Spells the pictures of control characters as a terminal does, `␁` as `^A`. Few fonts have them,
/// and PDF/A allows no missing glyph.
pub fn with_carets(text: &str) -> Cow<'_, str> {
    let letter = |c: char| match c {
        '␀'..='␟' => char::from_u32(u32::from(c) - u32::from('␀') + u32::from('@')),
        '␡' => Some('?'),
        _ => None,
    };
    if !text.contains(|c| letter(c).is_some()) {
        return text.into();
    }
    let mut spelled = String::with_capacity(text.len());
    for c in text.chars() {
        match letter(c) {
            Some(letter) => spelled.extend(['^', letter]),
            None => spelled.push(c),
        }
    }
    spelled.into()
}

pub fn string(text: &str) -> String {
    let mut out = String::with_capacity(text.len() + 2);
    out.push('"');
    for c in with_carets(text).chars() {
        match c {
            '"' | '\\' => out.extend(['\\', c]),
            '\n' => out.push_str("\\n"),
            '\t' => out.push_str("\\t"),
            _ if c.is_control() => {}
            _ => out.push(c),
        }
    }
    out + "\""
}

/// The label for an anchor's name, as an expression.
pub fn label(name: &str) -> String {
    let id = web_id(name);
    let is_plain = id.is_ascii() && id.starts_with(|c: char| c.is_ascii_alphanumeric() || c == '_');
    if is_plain { format!("<{id}>") } else { format!("label({})", string(&id)) }
}

pub fn length(length: Length) -> String {
    let number = format!("{:.2}", length.to_points());
    format!("{}pt", number.trim_end_matches('0').trim_end_matches('.'))
}

pub fn color(color: Color) -> String {
    if color == Color::NONE { "none".to_owned() } else { format!("rgb(\"{color}\")") }
}

pub fn stroke(border: Border) -> String {
    let thickness = length(border.width);
    let paint = color(border.color);
    match border.style {
        _ if !border.is_drawn() || border.color == Color::NONE => "none".to_owned(),
        LineStyle::Dotted => format!("(thickness: {thickness}, paint: {paint}, dash: \"dotted\")"),
        LineStyle::Dashed => format!("(thickness: {thickness}, paint: {paint}, dash: \"dashed\")"),
        _ if border.color == Color::BLACK => thickness,
        _ => format!("{thickness} + {paint}"),
    }
}

/// One value if all four sides have it, and else a dictionary.
pub fn sides<T: Copy>(sides: Sides<T>, spell: impl Fn(T) -> String) -> String {
    let values = sides.named().map(|(side, value)| (side, spell(value)));
    if values.iter().all(|(_, value)| *value == values[0].1) {
        return values[0].1.clone();
    }
    format!("({})", Arguments(values.into()).joined())
}

/// Named arguments, each with its value as code.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Arguments(pub Vec<(&'static str, String)>);

impl Arguments {
    pub fn set(&mut self, name: &'static str, value: impl Into<String>) {
        self.0.push((name, value.into()));
    }

    /// Those that `base` does not have with the same value.
    pub fn less(&self, base: &Self) -> Self {
        Self(self.0.iter().filter(|argument| !base.0.contains(argument)).cloned().collect())
    }

    pub fn joined(&self) -> String {
        let mut out = String::new();
        for (name, value) in &self.0 {
            _ = write!(out, "{}{name}: {value}", if out.is_empty() { "" } else { ", " });
        }
        out
    }

    /// In brackets, or nothing if there are none.
    pub fn in_brackets(&self) -> String {
        if self.0.is_empty() { String::new() } else { format!("({})", self.joined()) }
    }
}
