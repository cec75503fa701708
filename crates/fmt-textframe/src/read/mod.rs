//! Reads textframe in three steps: lines into blocks, a search for shared links, and the building.

mod blocks;
mod build;
mod lines;

use doc_model::{Builder, Context, Place, Reader, Result, Source};

use self::blocks::Block;
pub use self::blocks::BlockKind;
use self::lines::{Joined, Line};
use crate::inline::{Inline, SharedLinks};

pub struct TextframeReader;

impl Reader for TextframeReader {
    fn read(&self, input: &[u8], out: &mut Builder, cx: &mut Context) -> Result<()> {
        let text = doc_text::decode(input, cx)?;
        build::build(&[Outline::parse(&text, cx)?], out, cx)
    }

    /// Files of one document share their links and the ids of their headings.
    fn read_all(&self, inputs: &[Source], out: &mut Builder, cx: &mut Context) -> Result<()> {
        let mut parts = Vec::with_capacity(inputs.len());
        for input in inputs {
            let origin = cx.open_source(input);
            parts.push((origin, doc_text::decode(input.bytes(), cx)?));
        }
        let mut outlines = Vec::with_capacity(parts.len());
        for (origin, text) in &parts {
            cx.count_from(*origin);
            outlines.push(Outline::parse(text, cx)?);
        }
        build::build(&outlines, out, cx)
    }
}

/// The blocks of one file.
pub struct Outline<'a> {
    source: &'a str,
    origin: Place,
    lines: Vec<Line>,
    blocks: Vec<Block>,
}

impl<'a> Outline<'a> {
    pub fn parse(source: &'a str, cx: &mut Context) -> Result<Self> {
        // Every line is listed before any node is built, and so is every token of a block.
        const MARKS: doc_text::ByteSet = doc_text::ByteSet::new(b"\n_*/'\"<|");
        cx.limits().check_marks(source.as_bytes(), |byte| MARKS.has(byte))?;
        let mut lines = lines::split(source);
        let blocks = blocks::parse(source, &mut lines, cx)?;
        Ok(Self { source, origin: cx.place(0), lines, blocks })
    }

    /// Each block's kind, with the column and the text of its first line.
    pub fn starts(&self) -> impl Iterator<Item = (BlockKind, usize, &'a str)> {
        self.blocks.iter().map(|block| match block.lines(&self.lines).first() {
            Some(first) => (block.kind, first.column(), first.text(self.source)),
            None => (block.kind, 0, ""),
        })
    }

    /// Adds every link that has both a text and a URI.
    pub fn share_links(&self, shared: &mut SharedLinks) {
        let mut joined = Joined::default();
        let mut inline = Inline::default();
        let mut bars = memchr::memchr_iter(b'|', self.source.as_bytes()).peekable();
        for block in self.blocks.iter().filter(|block| block.kind.has_inlines()) {
            let lines = block.lines(&self.lines);
            let (Some(first), Some(last)) = (lines.first(), lines.last()) else { continue };
            while bars.next_if(|&bar| bar < first.offset()).is_some() {}
            let Some(&bar) = bars.peek() else { return };
            if bar < last.offset() + last.text(self.source).len() {
                joined.fill(self.source, lines);
                for link in inline.definitions(&joined.text) {
                    shared.add_definition(link);
                }
            }
        }
    }
}
