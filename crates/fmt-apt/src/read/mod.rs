//! Reads APT and PTF in one pass over the blocks, agreeing with Doxia except where it harms text.
//!
//! Links to anchors and the ids of headings are settled last, when all names are known.

mod blocks;
mod escape;
mod faults;
mod inline;
mod joined;
mod links;
mod lists;
mod scan;
mod table;
mod title;

use std::ops::Range;

use doc_maven::macros::Macros;
use doc_maven::velocity::{Masked, Part, Role};
use doc_model::{
    Builder, CodeBlock, Context, Heading, Image, ImageSource, Kind, Place, Reader, Result, Source,
};
use doc_text::Mapping;
use rustc_hash::FxHashMap;

use self::blocks::Block;
pub use self::blocks::{BlockKind, Blocks};
use self::joined::Joined;
use self::links::Names;
use self::lists::Lists;
use self::scan::{find_unescaped, trimmed};
use crate::syntax::{AS_WRITTEN, Dialect, TAB_WIDTH, has_words};

pub struct AptReader;

impl Reader for AptReader {
    fn read(&self, input: &[u8], out: &mut Builder, cx: &mut Context) -> Result<()> {
        read_text(&doc_text::decode(input, cx)?, 1, out, cx)
    }

    fn read_all(&self, inputs: &[Source], out: &mut Builder, cx: &mut Context) -> Result<()> {
        read_text(&doc_text::decode_all(inputs, cx)?, inputs.len(), out, cx)
    }
}

/// Reads `text`, which is the last `count` sources of `cx` joined.
fn read_text(text: &str, count: usize, out: &mut Builder, cx: &mut Context) -> Result<()> {
    let joined = Joined::of(text, count, cx)?;
    doc_maven::site::search_resources(cx);
    if joined.is_template {
        joined.masked.start_document(out);
    }
    Parser::new(Dialect::Apt, &joined.masked, joined.masked.origins(), out, cx)
        .with_titles_at(&joined.titles)
        .read(&joined.text)
}

pub struct Parser<'a> {
    dialect: Dialect,
    masked: &'a Masked,
    origins: &'a [Mapping],
    /// The offsets of the title blocks of the inputs after the first.
    later_titles: &'a [usize],
    out: &'a mut Builder,
    cx: &'a mut Context,
    lists: Lists,
    names: Names,
    macros: Macros,
    /// Comments and directives that wait to learn which lists the next block closes.
    asides: Vec<Block>,
    level: u8,
    /// The words of the heading, anchor or link being read.
    words: String,
    table: table::Scratch,
    /// The file that each figure's name stands for, which takes many looks at the disk to learn.
    figure_files: FxHashMap<String, Option<String>>,
}

impl<'a> Parser<'a> {
    pub fn new(
        dialect: Dialect,
        masked: &'a Masked,
        origins: &'a [Mapping],
        out: &'a mut Builder,
        cx: &'a mut Context,
    ) -> Self {
        Self {
            dialect,
            masked,
            origins,
            later_titles: &[],
            out,
            cx,
            lists: Lists::default(),
            names: Names::default(),
            macros: Macros::default(),
            asides: Vec::new(),
            level: 0,
            words: String::new(),
            table: table::Scratch::default(),
            figure_files: FxHashMap::default(),
        }
    }

    fn with_titles_at(mut self, offsets: &'a [usize]) -> Self {
        self.later_titles = offsets;
        self
    }

    pub fn read(mut self, text: &str) -> Result<()> {
        self.out.extras_mut().set(self.dialect.name(), AS_WRITTEN);
        let mut blocks =
            Blocks::new(text, self.dialect, self.masked).with_titles_at(self.later_titles);
        let mut previous = BlockKind::Title;
        let mut may_underline = false;
        while let Some(mut block) = blocks.next() {
            self.check_brackets(text, &mut block);
            let kind = block.kind;
            if matches!(kind, BlockKind::Comment | BlockKind::Macro) {
                self.interrupt_lists(&block, &blocks);
            }
            match kind {
                BlockKind::Comment if may_underline && is_underline(&text[block.body.clone()]) => {}
                BlockKind::Comment => self.asides.push(block),
                BlockKind::Directive => {
                    self.check_branch(text, &block, previous, &blocks);
                    self.asides.push(block);
                }
                _ => self.block(text, &block, &blocks)?,
            }
            may_underline = matches!(kind, BlockKind::Section(_)) && blocks.touches_comment();
            previous = kind;
            self.out.check()?;
        }
        self.close_lists();
        self.add_asides(text);
        self.settle_names();
        Ok(())
    }

    #[inline]
    fn place(&self, offset: usize) -> Place {
        self.cx.place(doc_text::source_offset(self.origins, offset))
    }

    /// Makes a paragraph of a block whose opening mark is never closed.
    #[inline]
    fn check_brackets(&mut self, text: &str, block: &mut Block) {
        use self::blocks::ListKind::{Definitions, Numbered};
        let body = block.body.clone();
        let fault = match block.kind {
            BlockKind::Item(Numbered(_)) if !text[body.clone()].contains("]]") => {
                &faults::UNCLOSED_BRACKET
            }
            BlockKind::Item(Definitions) | BlockKind::Figure
                if find_unescaped(text, body.clone(), "]").is_none() =>
            {
                &faults::UNCLOSED_BRACKET
            }
            BlockKind::Macro if !text[body].contains('}') => &faults::UNCLOSED_MACRO,
            _ => return,
        };
        self.warn(fault, block.start);
        block.kind = BlockKind::Paragraph;
    }

    fn block(&mut self, text: &str, block: &Block, rest: &Blocks<'_>) -> Result<()> {
        self.leave_lists(block);
        if !self.asides.is_empty() && block.kind != BlockKind::ListBreak {
            self.add_asides(text);
        }
        let place = self.place(block.start);
        self.out.at(place);
        if self.cx.turn_to(place) {
            // Another input starts, whose figures and snippets lie beside it.
            doc_maven::site::search_resources(self.cx);
            self.figure_files.clear();
        }
        let body = block.body.clone();
        match block.kind {
            BlockKind::Title => self.title(text, body, rest),
            BlockKind::Section(level) => self.section(text, body, level),
            BlockKind::Item(kind) => self.item(text, block, kind),
            BlockKind::Verbatim { boxed, closed } => {
                self.verbatim(&text[body], boxed);
                if !closed {
                    self.warn(&faults::UNCLOSED_VERBATIM, block.start);
                }
            }
            BlockKind::Figure => self.figure(text, body),
            BlockKind::Table => self.table(text, body)?,
            BlockKind::Macro => self.call(text, body)?,
            BlockKind::Rule | BlockKind::PageBreak | BlockKind::ListBreak => {
                self.mark(text, block, rest)
            }
            _ => self.line(Kind::Paragraph, text, body),
        }
        Ok(())
    }

    /// Adds a node of inlines, unless there is no text for it.
    #[inline(always)]
    fn line(&mut self, kind: Kind<'_>, text: &str, range: Range<usize>) {
        let range = trimmed(text, range);
        if !range.is_empty() {
            self.out.open(kind);
            self.inlines(text, range);
            self.out.close();
        }
    }

    fn section(&mut self, text: &str, body: Range<usize>, level: u8) {
        if level > self.level + 1 {
            self.warn(&faults::SKIPPED_LEVEL, body.start);
        }
        self.level = level;
        let start = body.end - text[body.clone()].trim_start_matches('*').len();
        let node = self.out.open(Kind::Heading(Heading::new(level)));
        let anchors = self.names.anchor_count();
        self.inlines_with_words(text, trimmed(text, start..body.end));
        self.out.close();
        // A heading with a template has no id until Maven has filled it in.
        if anchors == self.names.anchor_count() && !self.masked.is_in(&self.words) {
            self.names.add_heading(node, level, &self.words);
        }
    }

    fn verbatim(&mut self, code: &str, boxed: bool) {
        let mut block = CodeBlock::default();
        block.boxed = boxed;
        self.out.open(Kind::CodeBlock(block));
        for part in self.masked.parts(&doc_text::expand_tabs(code, TAB_WIDTH)) {
            match part {
                Part::Literal(text) => self.out.text(text),
                Part::Live(template) => _ = self.out.add(Kind::Template(&template.text)),
            }
        }
        self.out.close();
    }

    fn figure(&mut self, text: &str, body: Range<usize>) {
        let end = find_unescaped(text, body.clone(), "]").unwrap_or(body.end - 1);
        let name = text[body.start + 1..end].trim().replace("\\]", "]").replace('\n', " ");
        let name = self.masked.restore(&name);
        let file = self.figure_files.entry(name.to_string());
        let file = file.or_insert_with(|| self.dialect.figure_file(&name, self.cx));
        self.out.open(Kind::Figure);
        self.out
            .add(Kind::Image(Image::new(ImageSource::Linked(file.as_deref().unwrap_or(&name)))));
        self.line(Kind::Caption, text, end + 1..body.end);
        self.out.close();
    }

    fn call(&mut self, text: &str, body: Range<usize>) -> Result<()> {
        let end = text[body.clone()].find('}').map_or(body.end, |at| body.start + at);
        let call = self.masked.restore(&text[body.start + 2..end]);
        self.macros.run(&call, self.place(body.start), self.out, self.cx)?;
        self.keep_words(text, end + 1..body.end);
        Ok(())
    }

    /// A rule, a page break or `[]`, after which Doxia drops the rest of the block.
    fn mark(&mut self, text: &str, block: &Block, rest: &Blocks<'_>) {
        let body = &text[block.body.clone()];
        let after = match block.kind {
            BlockKind::ListBreak => body.trim_start_matches(['[', ']', ' ', '\t', '\n']),
            BlockKind::Rule => {
                self.out.add(Kind::Rule);
                let after = body.trim_start_matches(['=', ' ', '\t', '\n']);
                if self.dialect == Dialect::Ptf { "" } else { after }
            }
            _ => {
                self.out.add(Kind::PageBreak);
                &body[1..]
            }
        };
        self.keep_words(text, block.body.end - after.len()..block.body.end);
        if rest.is_followed_closely() {
            self.warn(&faults::HIDDEN_TEXT, block.start);
        }
    }

    /// Keeps what follows a mark on its line.
    fn keep_words(&mut self, text: &str, range: Range<usize>) {
        let range = trimmed(text, range);
        if let Some(comment) = text[range.clone()].strip_prefix("~~") {
            self.out.add(Kind::Comment(&self.masked.as_written(comment)));
        } else if has_words(&text[range.clone()]) {
            self.warn(&faults::HIDDEN_TEXT, range.start);
            self.line(Kind::Paragraph, text, range);
        }
    }

    /// Warns of a directive with text on both sides, which Velocity would have joined.
    fn check_branch(&mut self, text: &str, block: &Block, previous: BlockKind, rest: &Blocks<'_>) {
        let role = self.masked.leading(&text[block.start..]).map(|(template, _)| template.role);
        let before = text[..block.start].trim_end_matches([' ', '\t']);
        let line_before = before.strip_suffix('\n').unwrap_or(before).trim_end_matches([' ', '\t']);
        let cuts_text =
            matches!(previous, BlockKind::Paragraph | BlockKind::Item(_) | BlockKind::Table)
                && !line_before.ends_with('\n');
        let text_follows =
            || rest.clone().next().is_some_and(|next| next.kind != BlockKind::Directive);
        if cuts_text && role != Some(Role::Branch) && rest.is_followed_closely() && text_follows() {
            self.warn(&faults::SPLIT_BY_DIRECTIVE, block.start);
        }
    }

    fn add_asides(&mut self, text: &str) {
        let mut asides = std::mem::take(&mut self.asides);
        let mut waiting = asides.drain(..).peekable();
        while let Some(Block { kind, start, mut body, .. }) = waiting.next() {
            self.out.at(self.place(start));
            if kind == BlockKind::Comment {
                self.comment(&text[body]);
                continue;
            }
            let is_comment = |at: usize| {
                self.masked
                    .leading(&text[at..])
                    .is_some_and(|(found, _)| found.role == Role::Comment)
            };
            while let Some(next) = waiting.next_if(|next| {
                next.start == body.end + 1 && is_comment(start) && is_comment(next.start)
            }) {
                body.end = next.body.end;
            }
            self.out.add(Kind::Template(&self.masked.restore(&text[body])));
        }
        drop(waiting);
        self.asides = asides;
    }

    fn comment(&mut self, lines: &str) {
        self.words.clear();
        for line in doc_text::lines(lines) {
            let line = line.text.trim_ascii();
            self.words.push_str(line.get(2..).unwrap_or(""));
            self.words.push('\n');
        }
        self.words.pop();
        self.out.add(Kind::Comment(&self.masked.as_written(&self.words)));
    }
}

/// Whether a comment only underlines the title above it.
fn is_underline(comment: &str) -> bool {
    comment.trim_start_matches('~').trim().is_empty()
}
