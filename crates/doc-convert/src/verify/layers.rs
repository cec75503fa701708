//! Records and compares which structure each character of a document's words lies in.
//!
//! Each kind of structure is one layer over the words. Comparing characters, not nodes, lets a
//! format split a paragraph or add a label without that counting as a difference.

use std::fmt;

use doc_layout::numbering;
use doc_model::{Aspect, Numbering};

use super::Difference;
use super::facts::{Facts, GAP};
use super::words::excerpt;

/// The aspects that have a layer.
pub const LAYERED: [Aspect; 6] = [
    Aspect::Notes,
    Aspect::Tables,
    Aspect::Lists,
    Aspect::CodeBlocks,
    Aspect::Quotes,
    Aspect::Definitions,
];

/// The innermost structure of one kind around some text. Depths count from 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Shape {
    #[default]
    Outside,
    /// At depth 0 it is a paragraph with a marker, which no list holds.
    Item {
        depth: u8,
        numbering: Option<Numbering>,
        number: u32,
    },
    Cell {
        depth: u8,
        row: u32,
        column: u16,
        rows: u16,
        columns: u16,
    },
    /// `layout` is a hash of the block's line breaks and spacing, unless part of it is generated.
    Code {
        layout: Option<u32>,
    },
    Quote {
        depth: u8,
    },
    Term {
        depth: u8,
    },
    Definition {
        depth: u8,
    },
    /// `after` is the last byte of the words before the note, unless that is generated.
    Note {
        after: Option<u8>,
    },
}

impl Shape {
    pub fn depth(self) -> u8 {
        match self {
            Self::Item { depth, .. }
            | Self::Cell { depth, .. }
            | Self::Quote { depth }
            | Self::Term { depth }
            | Self::Definition { depth } => depth,
            Self::Outside | Self::Code { .. } | Self::Note { .. } => 0,
        }
    }

    fn is_met_by(self, found: Self, rigour: Rigour) -> bool {
        let is_loose = matches!(rigour, Rigour::Kept | Rigour::Order);
        match (self, found) {
            (Self::Code { layout }, Self::Code { .. }) if is_loose || layout.is_none() => true,
            (Self::Note { after }, Self::Note { .. }) if is_loose || after.is_none() => true,
            // Recovery may find the list that a marker belongs to.
            (
                Self::Item { depth: 0, numbering, number },
                Self::Item { numbering: other_numbering, number: other_number, .. },
            ) => numbering == other_numbering && number == other_number,
            _ => self == found,
        }
    }

    fn describe(self, aspect: Aspect) -> String {
        match (self, aspect) {
            (Self::Outside, Aspect::Lists) => "in no list".to_owned(),
            (Self::Outside, Aspect::Tables) => "in no table".to_owned(),
            (Self::Outside, Aspect::CodeBlocks) => "in no code block".to_owned(),
            (Self::Outside, Aspect::Quotes) => "in no quotation".to_owned(),
            (Self::Outside, Aspect::Definitions) => "in no definition list".to_owned(),
            (Self::Outside, _) => "in no note".to_owned(),
            (shape, _) => shape.to_string(),
        }
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Outside => Ok(()),
            Self::Item { numbering: None, .. } => f.write_str("in a bulleted item"),
            Self::Item { numbering: Some(style), number, .. } => {
                write!(f, "in item {}", numbering::label(style, number))
            }
            Self::Cell { row, column, rows: 1, columns: 1, .. } => {
                write!(f, "in row {row}, column {column}")
            }
            Self::Cell { row, column, rows, columns, .. } => {
                write!(f, "in row {row}, column {column}, spanning {rows} by {columns}")
            }
            Self::Code { .. } => f.write_str("in a code block"),
            Self::Quote { .. } => f.write_str("in a quotation"),
            Self::Term { .. } => f.write_str("in a term"),
            Self::Definition { .. } => f.write_str("in a definition"),
            Self::Note { .. } => f.write_str("in a note"),
        }?;
        if self.depth() > 1 { write!(f, ", {} deep", self.depth()) } else { Ok(()) }
    }
}

/// A stretch of words in one shape. It ends where the next starts.
#[derive(Clone, Copy, Debug, Default)]
pub struct Span {
    start: u32,
    /// Tells neighbours of one shape apart, such as two bulleted items. 0 where they may be joined.
    pub unit: u32,
    pub shape: Shape,
}

/// The spans of one kind of structure. It is empty if the document has none of that kind.
#[derive(Debug, Default)]
pub struct Layer(Vec<Span>);

impl Layer {
    pub fn current(&self) -> Span {
        self.0.last().copied().unwrap_or_default()
    }

    /// Starts a span at the end of `words`, in place of a last one that has no words.
    pub fn start(&mut self, words: &str, shape: Shape, unit: u32) {
        if self.0.is_empty() {
            self.0.push(Span::default());
        }
        self.0.pop_if(|last| words.as_bytes()[last.start as usize..].iter().all(is_filler));
        let start = if self.0.is_empty() { 0 } else { words.len() as u32 };
        self.0.push(Span { start, unit, shape });
    }

    pub fn shrink_to_fit(&mut self) {
        self.0.shrink_to_fit();
    }

    /// The span at `index` and the offset of its end.
    fn span(&self, index: usize, words: &str) -> Option<(Span, usize)> {
        let span = self.0.get(index).copied().or((index == 0).then(Span::default))?;
        Some((span, self.0.get(index + 1).map_or(words.len(), |next| next.start as usize)))
    }
}

fn is_filler(byte: &u8) -> bool {
    *byte == b' ' || *byte == GAP as u8
}

/// How much of a layer must agree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rigour {
    /// The words differ, so only the same shapes must come in the same order.
    Order,
    /// What lies in a structure still does. Its spacing and neighbours may have changed.
    Kept,
    /// What lies in a structure still does, in every detail.
    Inside,
    /// That, and what lies outside still does.
    Everywhere,
}

/// The first difference in the layer of `LAYERED[index]`.
///
/// The expected characters must all be found in order, each in a like shape. What is found between
/// them is generated text, since the words are compared by themselves. It takes one pass.
pub fn compare(
    index: usize,
    expected: &Facts,
    found: &Facts,
    rigour: Rigour,
) -> Option<Difference> {
    let wanted_layer = &expected.layers[index];
    let layer = &found.layers[index];
    if wanted_layer.0.is_empty() && (layer.0.is_empty() || rigour != Rigour::Everywhere) {
        return None;
    }
    let mut search = Search { layer, words: &found.words, rigour, span: 0, offset: 0, unit: 0 };
    let mut suspect: Option<Clash> = None;
    let mut last_unit = 0;
    for (wanted, end) in (0..).map_while(|at| wanted_layer.span(at, &expected.words)) {
        if wanted.shape == Shape::Outside && rigour != Rigour::Everywhere {
            continue;
        }
        // A marker that no list holds stays as text, for a target that cannot draw one.
        if rigour == Rigour::Kept && matches!(wanted.shape, Shape::Item { depth: 0, .. }) {
            continue;
        }
        let text = expected.words.as_bytes();
        for at in (wanted.start as usize..end).filter(|&at| !is_filler(&text[at])) {
            let is_new_unit = std::mem::replace(&mut last_unit, wanted.unit) != wanted.unit;
            let mut refused = |found_at: usize, shape: Shape| {
                // The search may run far past the fault, so the first refusal of the same words
                // is what the message shows.
                if suspect.is_none()
                    && starts_alike(&text[at..], &found.words.as_bytes()[found_at..])
                {
                    suspect =
                        Some(Clash { at, wanted: wanted.shape, found: Some((found_at, shape)) });
                }
            };
            if !search.find(text[at], wanted.shape, is_new_unit, &mut refused) {
                let clash = suspect.unwrap_or(Clash { at, wanted: wanted.shape, found: None });
                return Some(clash.difference(LAYERED[index], expected, found));
            }
            if rigour == Rigour::Order {
                break;
            }
        }
    }
    None
}

/// Whether `found` starts with the first few words of `wanted`.
fn starts_alike(wanted: &[u8], found: &[u8]) -> bool {
    const ENOUGH: usize = 24;
    let opening = wanted.iter().take(ENOUGH).take_while(|&&byte| byte != GAP as u8).count();
    found.starts_with(wanted[..opening].trim_ascii_end())
}

/// A position in the found words, which only moves forward.
struct Search<'a> {
    layer: &'a Layer,
    words: &'a str,
    rigour: Rigour,
    span: usize,
    offset: usize,
    /// The unit of the last match.
    unit: u32,
}

impl Search<'_> {
    /// Moves past the next `byte` in the shape `wanted`, and tells `refused` of those in another.
    fn find(
        &mut self,
        byte: u8,
        wanted: Shape,
        is_new_unit: bool,
        refused: &mut impl FnMut(usize, Shape),
    ) -> bool {
        while let Some((span, end)) = self.layer.span(self.span, self.words) {
            let is_joined = is_new_unit && span.unit != 0 && span.unit == self.unit;
            let fits = wanted.is_met_by(span.shape, self.rigour) && !is_joined;
            while self.offset < end {
                let at = self.offset;
                self.offset += 1;
                if self.words.as_bytes()[at] != byte && self.rigour != Rigour::Order {
                    continue;
                }
                if fits {
                    self.unit = span.unit;
                    return true;
                }
                refused(at, span.shape);
            }
            self.span += 1;
        }
        false
    }
}

/// Words at the offset `at` that are not found in the shape that they should have.
#[derive(Clone, Copy)]
struct Clash {
    at: usize,
    wanted: Shape,
    /// Their offset and shape in the output, if they are there.
    found: Option<(usize, Shape)>,
}

impl Clash {
    fn difference(self, aspect: Aspect, expected: &Facts, found: &Facts) -> Difference {
        let output = self.found.map_or("not there".to_owned(), |(at, shape)| {
            let detail = match (self.wanted, shape) {
                (wanted, shape) if wanted == shape => ", joined to the one before",
                (Shape::Code { .. }, Shape::Code { .. }) => " with other line breaks or spacing",
                (Shape::Note { .. }, Shape::Note { .. }) => " that follows other words",
                _ => "",
            };
            format!("{}{detail}: {}", shape.describe(aspect), opening(&found.words, at))
        });
        Difference {
            aspect,
            place: expected.place_of(self.at),
            expected: format!(
                "{}: {}",
                self.wanted.describe(aspect),
                opening(&expected.words, self.at)
            ),
            found: output,
        }
    }
}

fn opening(words: &str, at: usize) -> String {
    excerpt(&words[words.floor_char_boundary(at)..], 0).trim_start_matches('…').to_owned()
}
