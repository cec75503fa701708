//! pandoc's names for what the model has, used by reader and writer alike.

use doc_model::{Align, Mark, Numbering};

pub const API_VERSION: [u32; 3] = [1, 23, 1];

/// The attribute that marks text which the source does not hold.
pub const GENERATED: &str = "data-generated";

/// The class of a heading that gets no number.
pub const UNNUMBERED: &str = "unnumbered";

/// The class beside that of an alert which pandoc does not know by its name.
pub const ALERT: &str = "admonition";

/// The class of the `Div` that is an alert's title.
pub const TITLE: &str = "title";

/// How pandoc starts the text of a task that is open, and of one that is done.
pub const CHECK_BOXES: [&str; 2] = ["☐", "☒"];

/// Where two marks share a name, the first is the one that is read.
pub const MARKS: &[(&str, Mark)] = &[
    ("Emph", Mark::Emphasis),
    ("Emph", Mark::Italic),
    ("Strong", Mark::Strong),
    ("Strong", Mark::Bold),
    ("Underline", Mark::Underline),
    ("Strikeout", Mark::Deleted),
    ("Strikeout", Mark::Strike),
    ("Superscript", Mark::Superscript),
    ("Subscript", Mark::Subscript),
];

pub const NUMBERINGS: &[(&str, Numbering)] = &[
    ("Decimal", Numbering::Decimal),
    ("LowerAlpha", Numbering::LowerAlpha),
    ("UpperAlpha", Numbering::UpperAlpha),
    ("LowerRoman", Numbering::LowerRoman),
    ("UpperRoman", Numbering::UpperRoman),
];

pub const ALIGNS: &[(&str, Align)] =
    &[("AlignLeft", Align::Left), ("AlignCenter", Align::Center), ("AlignRight", Align::Right)];

pub fn value_of<T: Copy>(table: &[(&str, T)], name: &str) -> Option<T> {
    table.iter().find(|(known, _)| *known == name).map(|&(_, value)| value)
}

pub fn name_of<T: PartialEq>(table: &[(&'static str, T)], value: T) -> Option<&'static str> {
    table.iter().find(|(_, known)| *known == value).map(|&(name, _)| name)
}
