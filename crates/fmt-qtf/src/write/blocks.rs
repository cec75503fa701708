//! Writes paragraphs, and the headers and footers between them.
//!
//! A paragraph's `&` stands inside its bracket, where its format is in force. The last paragraph
//! of a cell or a document has none, so that one is taken out again.

use doc_model::{Align, Context, Kind, Node, Pages, Result, Running, TabStop, Tag};

use super::formats::Formats;
use super::inlines::{LaterLines, Line};
use super::styles::{Named, Styles};
use super::text::Output;
use super::{losses, markers};
use crate::cursor::{write_argument, write_number};
use crate::numbering::{Counters, Number};
use crate::read::{GLOBAL, NO_LABEL};
use crate::shape::Bullet;
use crate::{NAME, dots, in_dots};

/// What a block takes from the nodes around it.
#[derive(Clone, Copy)]
pub struct Around {
    pub chars: u32,
    pub align: Option<Align>,
    pub is_in_cell: bool,
}

impl Around {
    pub fn new(chars: u32) -> Self {
        Self { chars, align: None, is_in_cell: false }
    }
}

/// The `&` that ends a paragraph.
#[derive(Clone, Copy)]
pub struct ParagraphMark {
    /// Where it is in the output.
    pub offset: usize,
    /// It can be left out if nothing follows it.
    pub is_spare: bool,
}

/// The writer of one text: the document, a header or a footer.
pub struct Flow<'a, 'w> {
    pub out: Output,
    pub formats: &'w mut Formats<'a>,
    pub cx: &'w mut Context,
    pub line: Line<'a>,
    styles: &'w Styles,
    counters: Counters,
    /// The anchors that wait for a paragraph.
    labels: Vec<&'a str>,
    pub breaks_page: bool,
    /// The header and footer in force, and whether they are still to be written.
    margins: [String; 2],
    has_new_margins: bool,
    is_margin: bool,
    /// The last one in the cell or text so far.
    pub last_mark: Option<ParagraphMark>,
}

impl<'a, 'w> Flow<'a, 'w> {
    pub fn new(
        out: Output,
        formats: &'w mut Formats<'a>,
        styles: &'w Styles,
        cx: &'w mut Context,
    ) -> Self {
        Self {
            out,
            formats,
            cx,
            line: Line::default(),
            styles,
            counters: Counters::default(),
            labels: Vec::new(),
            breaks_page: false,
            margins: Default::default(),
            has_new_margins: false,
            is_margin: false,
            last_mark: None,
        }
    }

    /// Writes all that a document, a header or a cell holds.
    pub fn story(&mut self, parent: Node<'a>, around: Around) -> Result<()> {
        self.last_mark = None;
        if !around.is_in_cell {
            self.out.start_line();
        }
        self.blocks(parent, around)?;
        self.write_spare_labels(0);
        if !around.is_in_cell && (self.breaks_page || self.has_new_margins) {
            self.open_paragraph(self.styles.default, self.styles.default, None, true);
            self.close_paragraph(false);
        }
        if let Some(ParagraphMark { offset, is_spare }) = self.last_mark
            && (is_spare || around.is_in_cell)
        {
            self.out.remove_mark(offset);
        }
        Ok(())
    }

    fn blocks(&mut self, parent: Node<'a>, around: Around) -> Result<()> {
        for block in parent.children() {
            match block.kind() {
                Kind::Table(table) => {
                    self.write_spare_labels(0);
                    self.table(block, table, around)?;
                }
                Kind::PageBreak => self.breaks_page = true,
                Kind::Running(running) => self.running(block, running, around)?,
                Kind::Paragraph | Kind::Plain | Kind::Heading(_) => self.paragraph(block, around),
                _ if block.holds_inlines() => {
                    self.paragraph(block, around);
                }
                kind => {
                    self.add_label(block, kind);
                    let chars = self.formats.run(block, around.chars);
                    self.blocks(block, Around { chars, ..around })?;
                }
            }
        }
        Ok(())
    }

    fn add_label(&mut self, node: Node<'a>, kind: Kind<'a>) {
        match kind {
            Kind::Anchor(NO_LABEL) => self.cx.lose(&losses::ANCHOR, node.place()),
            Kind::Anchor(name) if !name.is_empty() => self.labels.push(name),
            Kind::Heading(heading) if !heading.id.is_empty() => self.labels.push(heading.id),
            _ => {}
        }
    }

    /// A paragraph has one label, so any others get empty paragraphs too small to see.
    fn write_spare_labels(&mut self, kept: usize) {
        if self.labels.len() <= kept {
            return;
        }
        for label in self.labels.split_off(kept) {
            self.out.start_line();
            self.out.qtf.push_str("[:");
            write_argument(&mut self.out.qtf, &super::labels::restore(label), ':');
            self.out.qtf.push_str("+1 &]");
            let offset = self.out.qtf.len() - "&]".len();
            self.last_mark = Some(ParagraphMark { offset, is_spare: false });
        }
    }

    fn paragraph(&mut self, node: Node<'a>, around: Around) {
        let worked = self.formats.paragraph(node, around.chars);
        let mut format = Named { number: 0, chars: worked.chars, shape: worked.shape };
        let mut stops = Vec::new();
        let mut has_breaks = false;
        self.add_label(node, node.kind());
        for inline in node.descendants() {
            match inline.tag() {
                Tag::Anchor => self.add_label(inline, inline.kind()),
                Tag::LineBreak => has_breaks = true,
                Tag::Tab => {
                    if let Kind::Tab(Some(position)) = inline.kind() {
                        stops.push(TabStop::new(dots(in_dots(Some(position)).max(0))));
                    }
                }
                _ => {}
            }
        }
        let align = around.align.filter(|_| node.styled_look().block.align.is_none());
        if !stops.is_empty() || align.is_some() {
            format.shape = self.formats.reshape(format.shape, |shape| {
                shape.align = align.unwrap_or(shape.align);
                shape.tabs.retain(|_| stops.is_empty());
                for &stop in stops.iter() {
                    shape.add_tab(stop);
                }
            });
        }
        if worked.has_frame {
            format.shape = self.without_frame(node, format.shape);
        }
        let marker = node.children().find(|child| child.tag() != Tag::Anchor);
        if let Some((marker, Kind::Marker(properties))) = marker.map(|node| (node, node.kind()))
            && !properties.typed
        {
            self.line.drawn_marker = marker.index();
            if !worked.has_own_codes {
                let mut shape = self.formats.shapes[format.shape].clone();
                let label = marker.plain_text();
                markers::mark(
                    &mut shape,
                    properties,
                    label.trim(),
                    &self.counters,
                    &mut self.formats.words,
                );
                format.shape = self.formats.shapes.id(&shape);
            }
        }
        self.counters.advance(&self.formats.shapes[format.shape].number);
        self.write_spare_labels(1);
        let label = self.labels.pop().or(worked.is_unlabelled.then_some(NO_LABEL));
        self.lines(node, format, label, has_breaks, around);
    }

    /// An empty paragraph with a line under it is a rule, which a ruler draws as well.
    fn without_frame(&mut self, node: Node<'a>, shape: u32) -> u32 {
        let bottom = node.styled_look().frame.borders.unwrap_or_default().bottom;
        if node.is_empty() && bottom.is_drawn() {
            return self
                .formats
                .reshape(shape, |shape| shape.ruler = in_dots(Some(bottom.width)).max(1));
        }
        self.cx.lose(&losses::FRAME, node.place());
        shape
    }

    /// Writes a paragraph, which its line breaks make several of.
    fn lines(
        &mut self,
        node: Node<'a>,
        mut format: Named,
        label: Option<&str>,
        has_breaks: bool,
        around: Around,
    ) {
        let style = self.styles.of(node);
        if has_breaks {
            self.cx.lose(&losses::LINE_BREAK, node.place());
            let last = self.formats.reshape(format.shape, |shape| {
                shape.left += if shape.hangs() { shape.indent } else { 0 };
                shape.indent = 0;
                shape.before = 0;
                shape.ruler = 0;
                shape.bullet = Bullet::None;
                shape.number = Number::NONE;
                shape.breaks_page = false;
                shape.first_on_page = false;
            });
            let middle = self.formats.reshape(last, |shape| shape.after = 0);
            let breaks = node.descendants().filter(|inline| inline.tag() == Tag::LineBreak).count();
            self.line.later = Some(LaterLines {
                style,
                middle: Named { shape: middle, ..format },
                last: Named { shape: last, ..format },
                count: breaks,
            });
            format.shape = self.formats.reshape(format.shape, |shape| shape.after = 0);
        }
        // Bare, an empty last paragraph would take the format of the one before it.
        let is_content =
            |inline: Node<'_>| matches!(inline.tag(), Tag::Text | Tag::Field | Tag::Image);
        let is_empty = !node.descendants().any(is_content);
        let needs_bracket = is_empty && (self.last_mark.is_some() || !around.is_in_cell);
        self.open_paragraph(style, format, label, needs_bracket);
        self.inlines(node, format.chars);
        self.close_paragraph(true);
    }

    /// Ends one line of a paragraph and starts the next.
    pub fn break_line(&mut self) {
        let Some(later) = self.line.later else { return };
        self.close_paragraph(false);
        let format = if later.count > 1 { later.middle } else { later.last };
        self.open_paragraph(later.style, format, None, true);
        self.line.later = Some(LaterLines { count: later.count.saturating_sub(1), ..later });
    }

    fn open_paragraph(
        &mut self,
        style: Named,
        mut format: Named,
        label: Option<&str>,
        needs_bracket: bool,
    ) {
        if std::mem::take(&mut self.breaks_page) {
            format.shape = self.formats.reshape(format.shape, |shape| shape.breaks_page = true);
        }
        if self.last_mark.is_some() {
            self.out.start_line();
        }
        let is_plain = (style.number, style.chars, style.shape)
            == (self.styles.default.number, format.chars, format.shape);
        self.line.start(
            format.chars,
            needs_bracket || !is_plain || label.is_some() || self.has_new_margins,
        );
        if !self.line.is_bracketed {
            return;
        }
        let qtf = &mut self.out.qtf;
        qtf.push('[');
        write_number(qtf, 's', style.number);
        if let Some(label) = label {
            qtf.push(':');
            write_argument(qtf, &super::labels::restore(label), ':');
        }
        if format.shape != style.shape {
            let Formats { shapes, words, .. } = &self.formats;
            shapes[format.shape].write(&shapes[style.shape], words, qtf);
        }
        self.write_new_margins("tP");
        self.out.qtf.extend([self.formats.change(style.chars, format.chars), " "]);
    }

    fn close_paragraph(&mut self, is_last_line: bool) {
        self.close_brackets();
        let is_spare = is_last_line && self.line.has_content;
        self.last_mark = Some(ParagraphMark { offset: self.out.qtf.len(), is_spare });
        self.out.qtf.push_str(if self.line.is_bracketed { "&]" } else { "&" });
        self.line.later = None;
    }

    pub fn write_new_margins(&mut self, code: &str) {
        if std::mem::take(&mut self.has_new_margins) {
            self.out.qtf.extend([code, &self.margins[0], "^^", &self.margins[1], "^^"]);
        }
    }

    fn running(&mut self, node: Node<'a>, running: Running, around: Around) -> Result<()> {
        if self.is_margin || around.is_in_cell || !matches!(running.pages, Pages::All | Pages::Odd)
        {
            self.cx.lose(&losses::RUNNING, node.place());
            return Ok(());
        }
        let no_styles = Styles::default();
        let mut inner = Flow::new(Output::new(0, usize::MAX), self.formats, &no_styles, self.cx);
        inner.is_margin = true;
        inner.story(node, around)?;
        let qtf = inner.out.qtf.replace('`', "``").replace('^', "`^");
        if self.last_mark.is_none() || node.extra(NAME) == Some(GLOBAL) {
            self.out.start_line();
            self.out.qtf.extend([if running.footer { "^F" } else { "^H" }, &qtf, "^^"]);
            self.out.start_line();
        } else {
            self.has_new_margins = true;
        }
        self.margins[usize::from(running.footer)] = qtf;
        Ok(())
    }
}
