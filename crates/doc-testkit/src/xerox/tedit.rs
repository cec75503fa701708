//! Makes TEdit files of any version from 1 to 3.

use super::words;

/// The look of characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Type {
    /// A family, or a printed font class.
    pub family: &'static str,
    /// In points.
    pub size: i32,
    /// In points.
    pub raised: i32,
    /// 512 is bold, 256 italic, and so on.
    pub bits: i32,
}

/// Sans-serif type of ten points.
pub const PLAIN: Type = Type { family: "MODERN", size: 10, raised: 0, bits: 0 };

/// A tab stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stop {
    /// In points.
    pub position: i32,
    /// TEdit's code for its alignment and leader.
    pub kind: u8,
}

/// The look of a paragraph.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Shape {
    /// The first line's, the left and the right margin, the space before and after, and the leading.
    pub distances: [i32; 6],
    /// 2 is right, 3 centred and 4 justified.
    pub align: u8,
    /// Its one tab stop.
    pub stop: Option<Stop>,
    /// Its own place on the page.
    pub place: [i32; 2],
    /// The name of the running head that it is, or nothing.
    pub heading: &'static str,
}

/// One entry of the table.
#[derive(Clone, Copy, Debug)]
pub enum Entry<'a> {
    /// The start of a paragraph.
    Paragraph(Shape),
    /// Text.
    Run(Type, &'a [u8]),
    /// The name of a function, and the bytes that it reads.
    Object(&'a str, &'a [u8]),
    /// A printed page layout.
    Layout(&'a str),
}

/// A file of these entries.
pub fn file(version: i32, entries: &[Entry<'_>]) -> Vec<u8> {
    let mut text = Vec::new();
    let mut table = Vec::new();
    // The looks of characters, and those of paragraphs.
    let mut lists: [Vec<Vec<u8>>; 2] = Default::default();
    let mut refer = |list: usize, look: Vec<u8>| {
        if version == 1 {
            return look;
        }
        let look =
            if version == 3 { [words(&[look.len() as i32 + 2]), look].concat() } else { look };
        if !lists[list].contains(&look) {
            lists[list].push(look.clone());
        }
        words(&[lists[list].iter().take_while(|known| **known != look).count() as i32 + 1])
    };
    for entry in entries {
        let (kind, used, rest): (i32, &[u8], Vec<u8>) = match *entry {
            Entry::Run(look, bytes) => {
                let flags: &[u8] = if version == 1 { &[] } else { &[0] };
                (0, bytes, [flags, &refer(0, look.bytes())].concat())
            }
            Entry::Object(function, bytes) => (1, bytes, [string(function), vec![0]].concat()),
            Entry::Paragraph(shape) => (2, &[], refer(1, shape.bytes())),
            Entry::Layout(printed) => (3, &[], printed.into()),
        };
        text.extend(used);
        table.extend([&(used.len() as u32).to_be_bytes()[..], &words(&[kind]), &rest].concat());
    }
    let mut out = text.clone();
    for (kind, list) in [(5, &lists[1]), (4, &lists[0])].into_iter().filter(|_| version > 1) {
        out.extend([words(&[0, 0, kind, list.len() as i32]), list.concat()].concat());
    }
    out.extend(table);
    out.extend((text.len() as u32).to_be_bytes());
    out.extend(words(&[entries.len() as i32, 31_415 + version]));
    out
}

fn string(text: &str) -> Vec<u8> {
    [&words(&[text.len() as i32]), text.as_bytes()].concat()
}

impl Type {
    fn bytes(self) -> Vec<u8> {
        // In version 1 the four zeros are a distance down and two flags, and later two strings.
        [string(self.family), words(&[self.size, self.raised, 0, 0, self.bits])].concat()
    }
}

impl Shape {
    fn bytes(self) -> Vec<u8> {
        let mut bytes = words(&self.distances);
        bytes.extend([2 | u8::from(self.stop.is_some()), self.align]);
        if let Some(Stop { position, kind }) = self.stop {
            bytes.extend([&[0, 0, 1], &*words(&[position]), &[kind]].concat());
        }
        bytes.extend(words(&self.place));
        let kind = if self.heading.is_empty() { "" } else { "PAGEHEADING" };
        bytes.extend(["", kind, self.heading, "", "", "", ""].into_iter().flat_map(string));
        bytes
    }
}
