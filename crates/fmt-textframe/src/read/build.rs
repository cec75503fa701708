//! Turns blocks into nodes.
//!
//! Items come as a flat series. Their columns nest them, and any other block ends every list.

use doc_layout::anchors::{UniqueIds, slug};
use doc_model::{
    Builder, CodeBlock, Context, Diagnostic, Foreign, Heading, Item, Kind, Link, List, Mark,
    Numbering, Raw, Result, Target, Wrap,
};

use super::Outline;
use super::blocks::{Block, BlockKind};
use super::lines::{Joined, Line};
use crate::NAME;
use crate::inline::{Event, Inline, SharedLinks};
use crate::syntax::{self, STOP};

/// Builds the files of one document.
pub fn build(outlines: &[Outline<'_>], out: &mut Builder, cx: &mut Context) -> Result<()> {
    let mut shared = SharedLinks::default();
    for outline in outlines.iter() {
        outline.share_links(&mut shared);
    }
    // A line end is white space like any other, unless the user asks to keep them.
    let joined = Joined::new(cx.settings().wrap == Some(Wrap::Preserve));
    let mut nodes = Nodes {
        source: "",
        out,
        cx,
        shared: &shared,
        joined,
        inline: Inline::default(),
        ids: UniqueIds::new('-'),
        lists: Vec::new(),
        citations: Vec::new(),
        ignored: Vec::new(),
    };
    for outline in outlines {
        nodes.source = outline.source;
        nodes.cx.count_from(outline.origin);
        for block in &outline.blocks {
            nodes.block(block, block.lines(&outline.lines));
            nodes.out.check()?;
        }
        nodes.end_lists();
    }
    Ok(())
}

/// A list with its last item still open.
#[derive(Clone, Copy, PartialEq, Eq)]
struct OpenList {
    column: u32,
    is_numbered: bool,
}

struct Nodes<'a> {
    source: &'a str,
    out: &'a mut Builder,
    cx: &'a mut Context,
    shared: &'a SharedLinks,
    joined: Joined,
    inline: Inline,
    ids: UniqueIds,
    lists: Vec<OpenList>,
    /// For each open quotation, the lines of its citation.
    citations: Vec<&'a [Line]>,
    /// The ignored comments among the items of a list, which wait for its end.
    ignored: Vec<&'a [Line]>,
}

impl<'a> Nodes<'a> {
    fn block(&mut self, block: &Block, lines: &'a [Line]) {
        if let Some(first) = lines.first() {
            self.out.at(self.cx.place(first.offset()));
        }
        let keeps_lists = matches!(block.kind, BlockKind::Item { .. } | BlockKind::IgnoredComment);
        if !keeps_lists || self.lists.is_empty() {
            self.end_lists();
        }
        if block.may_define && self.keep_definitions(lines) {
            return;
        }
        match block.kind {
            BlockKind::Paragraph => self.line(Kind::Paragraph, lines),
            BlockKind::Heading(level) => self.heading(level, lines),
            BlockKind::Item { column, number } => self.item(column, number, lines),
            BlockKind::Code => self.code(lines[0], &lines[1..]),
            BlockKind::Comment => {
                let text = self.paragraphs(lines);
                self.out.add(Kind::Comment(&[" ", &text, " "].concat()));
            }
            BlockKind::Raw => {
                let text = self.paragraphs(lines);
                self.out.add(Kind::Raw(Raw::new("html", &text)));
            }
            BlockKind::IgnoredComment => self.ignored.push(lines),
            BlockKind::QuoteStart => {
                self.out.open(Kind::Quote);
                self.citations.push(lines);
            }
            BlockKind::QuoteEnd => {
                if let Some(lines @ [_, ..]) = self.citations.pop() {
                    self.citation(lines);
                }
                self.out.close();
            }
        }
    }

    /// If the block only defines links, notes them for the writer, which would miss unused ones.
    fn keep_definitions(&mut self, lines: &[Line]) -> bool {
        self.joined.fill(self.source, lines);
        let only_defines = self.inline.only_defines(&self.joined.text);
        if only_defines {
            self.out.extras_mut().add(NAME, &*self.joined.text);
        }
        only_defines
    }

    fn line(&mut self, kind: Kind<'_>, lines: &[Line]) {
        self.joined.fill(self.source, lines);
        self.inline.parse(&self.joined.text, self.shared);
        self.out.open(kind);
        self.inlines();
        self.out.close();
    }

    fn heading(&mut self, level: u8, lines: &[Line]) {
        self.joined.fill(self.source, lines);
        self.inline.parse(&self.joined.text, self.shared);
        let mut words = String::with_capacity(self.joined.text.len());
        self.inline.events(&self.joined.text, self.shared, |event| match event {
            Event::Text(text) | Event::Code(text) | Event::Link { text, .. } => words += text,
            Event::Html(html) => doc_html::scan::push_text(&mut words, html),
            Event::LineEnd => words.push(' '),
            _ => {}
        });
        let id = slug(&words);
        let id = if id.is_empty() { id } else { self.ids.claim(id) };
        self.out.open(Kind::Heading(Heading::new(level).with_id(&id)));
        self.inlines();
        self.out.close();
    }

    /// Adds the inlines that were parsed last.
    fn inlines(&mut self) {
        let Self { out, cx, joined, .. } = self;
        self.inline.events(&joined.text, self.shared, |event| match event {
            Event::Text(text) => out.text(text),
            Event::LineEnd => _ = out.add(Kind::SoftBreak),
            Event::Open(mark) => _ = out.open(Kind::Mark(mark)),
            Event::Close => out.close(),
            Event::Code(text) => _ = out.wrap(Kind::Mark(Mark::Code), text),
            Event::Html(text) => _ = out.add(Kind::Raw(Raw::new("html", text))),
            Event::Link { at, uri, text } => {
                out.at(cx.place(joined.source_offset(at)));
                out.wrap(Kind::Link(Link::new(Target::parse(uri))), text);
            }
            Event::UndefinedLink { at } => cx.report(
                Diagnostic::advice(
                    "textframe.undefined-link",
                    "no link gives a URI for this text, so it is shown with its brackets",
                )
                .at(cx.place(joined.source_offset(at)))
                .with_hint("define it once as `<text | URI>`, or write code as `«<text>»`"),
            ),
        });
    }

    /// A source that has no URI is still a source, and needs no brackets to show it.
    fn citation(&mut self, lines: &[Line]) {
        self.joined.fill(self.source, lines);
        let text = &self.joined.text;
        let start = text.find('<').unwrap_or_default();
        let link = &text[start..text.len() - ":".len()];
        let is_link = self.inline.is_link(link, self.shared);
        let words = if is_link { link } else { link[1..link.len() - 1].trim_matches([' ', '\n']) };
        self.joined.text = words.to_owned();
        self.inline.parse(&self.joined.text, self.shared);
        self.out.at(self.cx.place(lines[0].offset()));
        self.out.open(Kind::Citation);
        self.inlines();
        self.out.close();
    }

    fn item(&mut self, column: u32, number: Option<u32>, lines: &[Line]) {
        let list = OpenList { column, is_numbered: number.is_some() };
        let kept = self.lists.iter().rposition(|open| open.column < column || *open == list);
        self.close_lists(kept.map_or(0, |last| last + 1));
        if self.lists.last() == Some(&list) {
            self.out.close();
        } else {
            let numbered = number.map(|start| List::numbered(Numbering::Decimal, start));
            self.out.open(Kind::List(numbered.unwrap_or(List::bullets())));
            self.lists.push(list);
        }
        self.out.open(Kind::Item(Item::default()));
        self.line(Kind::Plain, lines);
    }

    #[inline]
    fn end_lists(&mut self) {
        self.close_lists(0);
        for lines in std::mem::take(&mut self.ignored) {
            self.ignored_comment(lines);
        }
    }

    #[inline]
    fn close_lists(&mut self, kept: usize) {
        for _ in self.lists.drain(kept..) {
            self.out.close();
            self.out.close();
        }
    }

    fn code(&mut self, opener: Line, lines: &[Line]) {
        let (_, language) = syntax::code_opener(opener.text(self.source)).unwrap_or_default();
        let columns = lines.iter().filter(|line| !line.is_blank()).map(|line| line.column());
        let margin = columns.fold(opener.column() + STOP, usize::min);
        let code = &mut self.joined.text;
        code.clear();
        for line in lines {
            if !line.is_blank() {
                push_expanded(code, line.text(self.source), line.column(), margin);
            }
            code.extend(std::iter::repeat_n('\n', line.blanks().max(1)));
        }
        code.pop();
        self.out.wrap(Kind::CodeBlock(CodeBlock::new(language)), code);
    }

    /// The words of the lines, with a blank line wherever a marker stood alone.
    fn paragraphs(&mut self, lines: &[Line]) -> String {
        let mut text = String::new();
        for paragraph in lines.split(|line| line.is_blank()).filter(|lines| !lines.is_empty()) {
            self.joined.fill(self.source, paragraph);
            text.push_str(if text.is_empty() { "" } else { "\n\n" });
            text.push_str(&self.joined.text.replace('\n', " "));
        }
        text
    }

    /// Only textframe's own writer sees it. The empty group is what other formats show.
    fn ignored_comment(&mut self, lines: &[Line]) {
        let mut text = String::new();
        for line in lines {
            if !line.is_blank() {
                push_expanded(&mut text, line.text(self.source), line.column(), 0);
            }
            text.extend(std::iter::repeat_n('\n', line.blanks().max(1)));
        }
        self.out.open(Kind::Foreign(Foreign::new(NAME, "ignored comment", text.as_bytes())));
        self.out.add(Kind::Group);
        self.out.close();
    }
}

/// Appends a line that stands at `column`, without `margin` columns and with tabs as spaces.
fn push_expanded(out: &mut String, text: &str, mut column: usize, margin: usize) {
    out.extend(std::iter::repeat_n(' ', column - margin));
    let mut rest = text;
    while let Some((before, after)) = rest.split_once('\t') {
        column += before.chars().count();
        out.extend([before, &"    "[column % STOP..]]);
        column = column + STOP - column % STOP;
        rest = after;
    }
    out.push_str(rest);
}
