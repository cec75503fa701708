//! A formula as it is laid out, which is what all the notations can say.

use doc_model::Align;

use crate::accents::Accent;
use crate::letters::{self, Font};
use crate::tex::symbols;

#[derive(Clone, Debug, PartialEq)]
pub enum Math {
    Row(Vec<Math>),
    /// A letter, a number or a sign. In a font that is not the usual one, it may be a word.
    Symbol {
        text: String,
        font: Font,
    },
    /// An upright name with the spacing of `sin`.
    Function(String),
    Text {
        text: String,
        font: Font,
    },
    Space {
        ems: f32,
    },
    Fraction {
        numerator: Box<Math>,
        denominator: Box<Math>,
        has_bar: bool,
    },
    Root {
        radicand: Box<Math>,
        index: Option<Box<Math>>,
    },
    Scripts(Box<Scripts>),
    Accented {
        base: Box<Math>,
        accent: &'static Accent,
    },
    Fenced(Fenced),
    Table(Table),
    Enclosed {
        body: Box<Math>,
        enclosure: Enclosure,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Scripts {
    pub base: Math,
    pub lower: Option<Math>,
    pub upper: Option<Math>,
    /// They stand under and over the base, and not beside it.
    pub is_stacked: bool,
}

/// Parts between delimiters that grow with them.
#[derive(Clone, Debug, PartialEq)]
pub struct Fenced {
    pub open: Option<char>,
    pub close: Option<char>,
    pub separator: char,
    pub parts: Vec<Math>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    pub rows: Vec<Vec<Math>>,
    /// One for each column of the longest row.
    pub aligns: Vec<Align>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Enclosure {
    /// It takes its room and is not shown.
    Phantom,
    Box,
    StrikeUp,
    StrikeDown,
    Cross,
}

impl Math {
    pub const EMPTY: Self = Self::Row(Vec::new());

    /// One thing for `items`, with no row inside a row.
    pub fn row(items: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for item in items {
            match item {
                Self::Row(inner) => flat.extend(inner),
                other => flat.push(other),
            }
        }
        if flat.len() == 1 { flat.remove(0) } else { Self::Row(flat) }
    }

    pub fn symbol(text: impl Into<String>) -> Self {
        Self::Symbol { text: text.into(), font: Font::Usual }
    }

    /// The symbols of a text as it is typed, such as `2x+1`.
    pub fn typed(text: &str, font: Font) -> Self {
        let mut items: Vec<Self> = Vec::new();
        for c in text.chars().filter(|&c| !letters::is_invisible(c)) {
            if let Some(ems) = letters::space_width(c) {
                items.push(Self::Space { ems });
                continue;
            }
            let (c, own) = letters::plain(c).unwrap_or((c, font));
            // Letters are italic anyway, and signs and Greek capitals upright.
            let font = match own {
                Font::Italic if !letters::is_upright(c) || !c.is_alphabetic() => Font::Usual,
                Font::Upright if letters::is_upright(c) => Font::Usual,
                _ if !c.is_alphanumeric() && !matches!(own, Font::Bold) => Font::Usual,
                _ => own,
            };
            match items.last_mut() {
                Some(Self::Symbol { text, font: last }) if continues(text, *last, c, font) => {
                    text.push(c)
                }
                _ if c.is_whitespace() => {}
                _ => items.push(Self::Symbol { text: c.into(), font }),
            }
        }
        Self::row(items)
    }

    pub fn fraction(numerator: Self, denominator: Self, has_bar: bool) -> Self {
        Self::Fraction { numerator: numerator.into(), denominator: denominator.into(), has_bar }
    }

    pub fn root(radicand: Self, index: Self) -> Self {
        Self::Root { radicand: radicand.into(), index: index.unless_empty().map(Box::new) }
    }

    /// `base` with whichever of the scripts is not empty.
    pub fn scripts(base: Self, lower: Self, upper: Self, is_stacked: bool) -> Self {
        match (lower.unless_empty(), upper.unless_empty()) {
            (None, None) => base,
            (lower, upper) => Self::Scripts(Scripts { base, lower, upper, is_stacked }.into()),
        }
    }

    pub fn fenced(open: Option<char>, body: Self, close: Option<char>) -> Self {
        Self::Fenced(Fenced { open, close, separator: '|', parts: vec![body] })
    }

    pub fn enclosed(self, enclosure: Enclosure) -> Self {
        Self::Enclosed { body: self.into(), enclosure }
    }

    fn unless_empty(self) -> Option<Self> {
        (self != Self::EMPTY).then_some(self)
    }

    /// The items of a row, or else itself.
    pub fn items(&self) -> &[Self] {
        match self {
            Self::Row(items) => items,
            other => std::slice::from_ref(other),
        }
    }

    /// The character of a symbol that has only one.
    pub fn only_char(&self) -> Option<char> {
        match self {
            Self::Symbol { text, .. } => text.parse().ok(),
            _ => None,
        }
    }

    /// Whether it is a sign such as a sum's or an integral's.
    pub fn is_large_operator(&self) -> bool {
        matches!(self.only_char(), Some('∏'..='∑' | '∫'..='∳' | '⋀'..='⋃' | '⨀'..='⨜'))
    }

    /// Whether TeX stacks its scripts in a display without being told to.
    pub fn takes_limits(&self) -> bool {
        match self {
            Self::Function(name) => symbols::takes_limits(name),
            Self::Accented { accent, .. } => accent.takes_label(),
            _ => matches!(self.only_char(), Some('∏'..='∑' | '⋀'..='⋃' | '⨀'..='⨉')),
        }
    }
}

/// Whether `c` belongs to the symbol before it: to a number, a word in one font, or as its accent.
fn continues(text: &str, font: Font, c: char, own: Font) -> bool {
    let is_number = text.starts_with(|c: char| c.is_ascii_digit()) && c.is_ascii_digit();
    let is_word = font != Font::Usual && text.ends_with(char::is_alphabetic) && c.is_alphabetic();
    font == own && (is_number || is_word) || unicode_normalization::char::is_combining_mark(c)
}

impl Table {
    /// A table whose columns are aligned by `align`, which gets their numbers.
    pub fn new(rows: Vec<Vec<Math>>, align: impl FnMut(usize) -> Align) -> Self {
        let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
        Self { rows, aligns: (0..columns).map(align).collect() }
    }

    /// The alignment of a column among equations, whose sides meet.
    pub fn equation_align(column: usize) -> Align {
        if column.is_multiple_of(2) { Align::Right } else { Align::Left }
    }

    /// Whether its rows are equations that are aligned with one another.
    pub fn has_equations(&self) -> bool {
        let mut aligns = self.aligns.iter().enumerate();
        self.aligns.len() > 1 && aligns.all(|(at, &align)| align == Self::equation_align(at))
    }
}
