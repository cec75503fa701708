//! Makes Press files. Positions are micas from the bottom left of the paper.

use super::words;

const RECORD: usize = 512;

/// The numbers of the fonts that [`file()`] defines.
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "the table below describes them")]
pub enum Font {
    Roman,
    Italic,
    Bold,
    Title,
    Fixed,
    Math,
    Gates,
}

/// For each of those its family, face and points.
const FONTS: [(&str, u8, i32); 7] = [
    ("TIMESROMAN", 0, 10),
    ("TIMESROMAN", 1, 10),
    ("TIMESROMAN", 2, 10),
    ("HELVETICA", 2, 18),
    ("GACHA", 0, 10),
    ("MATH", 0, 10),
    ("GATES", 0, 32),
];

/// A page of one entity.
#[derive(Clone, Debug, Default)]
pub struct Page {
    data: Vec<u8>,
    commands: Vec<u8>,
}

impl Page {
    /// Adds any command, and the data that it takes.
    pub fn command(mut self, command: &[u8], data: &[u8]) -> Self {
        self.commands.extend(command);
        self.data.extend(data);
        self
    }

    /// Moves to a point.
    pub fn at(self, x: i32, y: i32) -> Self {
        self.command(&[&[0xee], &*words(&[x]), &[0xef], &words(&[y])].concat(), &[])
    }

    /// Shows at most 255 characters.
    pub fn show(self, font: Font, text: impl AsRef<[u8]>) -> Self {
        self.command(&[0x70 + font as u8, 0xf0, text.as_ref().len() as u8], text.as_ref())
    }

    /// Shows lines of roman type, from the baseline `y` down.
    pub fn lines(self, x: i32, y: i32, lines: &[&str]) -> Self {
        lines
            .iter()
            .zip(0..)
            .fold(self, |page, (line, n)| page.at(x, y - 420 * n).show(Font::Roman, line))
    }

    /// Fills a rectangle.
    pub fn rectangle(self, width: i32, height: i32) -> Self {
        self.command(&[&[0xfe], &*words(&[width, height])].concat(), &[])
    }

    /// Fills the outline that these words describe.
    pub fn outline(self, steps: &[i32]) -> Self {
        self.command(&[&[0xfb], &*words(&[steps.len() as i32])].concat(), &words(steps))
    }

    /// Shows the picture that these words describe.
    pub fn picture(self, settings: &[i32]) -> Self {
        self.command(&[&[0xfc], &*words(&[0, settings.len() as i32])].concat(), &words(settings))
    }

    fn bytes(&self) -> Vec<u8> {
        let mut bytes = self.data.clone();
        bytes.resize(bytes.len().next_multiple_of(2) + 2, 0);
        let start = bytes.len();
        bytes.extend(&self.commands);
        bytes.resize(bytes.len().next_multiple_of(2), 0xff);
        bytes.extend([0; 22]);
        bytes.extend(words(&[(bytes.len() - start) as i32 / 2 + 1]));
        bytes
    }
}

/// A file of these pages, printed on 15 June 1979.
pub fn file(pages: &[Page]) -> Vec<u8> {
    let mut fonts = Vec::new();
    for (number, (family, face, points)) in FONTS.into_iter().enumerate() {
        fonts.extend([&[0, 16, 0, number as u8, 0, 255], &*field(family, 20), &[face, 0]].concat());
        fonts.extend(words(&[points, 0]));
    }
    fonts.extend([0, 0]);
    let mut out = Vec::new();
    let mut parts = Vec::new();
    for (kind, part) in pages.iter().map(|page| (0, page.bytes())).chain([(1, fonts)]) {
        let padded = part.len().next_multiple_of(RECORD);
        let numbers = [kind, out.len() / RECORD, padded / RECORD, (padded - part.len()) / 2];
        parts.extend(words(&numbers.map(|number| number as i32)));
        out.extend(part);
        out.resize(out.len().next_multiple_of(RECORD), 0);
    }
    let [first, count] = [out.len() / RECORD, parts.len().div_ceil(RECORD)];
    out.extend(parts);
    out.resize((first + count) * RECORD, 0);
    out.extend(words(
        &[27_183, first + count + 1, pages.len() + 1, first, count].map(|n| n as i32),
    ));
    out.resize((first + count) * RECORD + 256, 0);
    out.extend(
        [field("Tea.bravo", 52), field("Ada", 32), field("June 15, 1979  3:35 PM", 40)].concat(),
    );
    out.resize(out.len().next_multiple_of(RECORD), 0);
    out
}

fn field(text: &str, size: usize) -> Vec<u8> {
    let mut bytes = [&[text.len() as u8], text.as_bytes()].concat();
    bytes.resize(size, 0);
    bytes
}
