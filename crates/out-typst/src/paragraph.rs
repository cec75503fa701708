//! Writes a paragraph that has a look of its own, with its style and its tab stops.

use doc_layout::anchors::slug;
use doc_model::{
    BlockLook, FrameLook, Kind, Leader, Length, LineStyle, Node, Result, StyleId, TabAlign,
    TabStop, Tag, TextLook,
};
use doc_office::tab_stops;

use crate::block::title_of;
use crate::body::{Around, Body, Helper, StyleFunction};
use crate::syntax::{Arguments, length};

const DEFAULT_INTERVAL: Length = Length::points(36);

/// An inline of a line that has tabs, taken out of what held it.
#[derive(Clone, Copy)]
struct Piece<'a> {
    node: Node<'a>,
    inherited: TextLook,
    link: Option<Node<'a>>,
}

impl<'a> Body<'a, '_> {
    pub fn paragraph(&mut self, node: Node<'a>, around: Around) -> Result<()> {
        // Typst ignores whatever is placed from within a paragraph.
        if let Some(Kind::Image(image)) = node.only_child().map(Node::kind)
            && self.covers_page(&image, around)
        {
            self.start_block();
            return self.inlines(node, around);
        }
        self.helpers.insert(Helper::Paragraph);
        let look = node.styled_look();
        let mut text = look.text.over(&around.text);
        let mut block = look.block.over(&self.looks.base_block);
        if !self.is_presentational {
            if let Kind::Heading(heading) = node.kind() {
                // What Typst gives to the headings that have no look.
                let scale = [1.4, 1.2].get(usize::from(heading.level.max(1)) - 1).unwrap_or(&1.0);
                text.size = look.text.size.or(text.size.map(|size| size.scaled(*scale)));
                text.bold = look.text.bold.or(Some(true));
                block.before.get_or_insert(Length::points(10));
            }
            // The spacing that Typst gives to the paragraphs around it.
            block.after.get_or_insert(Length::points(4));
            block.line_spacing.get_or_insert(doc_model::LineSpacing::Leading(Length::points(7)));
        }
        let whole = self.looks.paragraph(&text, &block, &look.frame, around.room);
        let StyleFunction { name: function, defaults } = self.style(node.look().style, around);
        let mut arguments = whole.less(&defaults);
        self.start_block();
        if let Kind::Heading(heading) = node.kind() {
            self.label(node, false, around);
            self.labels_inside(node, around);
            // A header is on every page, and would be in the outline as often.
            if !around.is_running {
                arguments.set("level", heading.level.max(1).to_string());
                arguments.set("title", title_of(node));
            }
        }
        self.out.code(&["#", &function, &arguments.in_brackets(), "["]);
        let inside =
            Around { text, is_verbatim: node.tag() == Tag::CodeBlock, ..around.in_block() };
        let width = self.out.width.replace(self.out.width.unwrap_or(usize::MAX));
        if node.descendants().any(|inner| inner.tag() == Tag::Tab) {
            self.tabbed_lines(node, &block, inside)?;
        } else {
            self.inlines(node, inside)?;
        }
        self.out.width = width;
        self.out.code(&["]"]);
        Ok(())
    }

    /// The function for a paragraph in a style, which is defined at its first use.
    fn style(&mut self, style: Option<StyleId>, around: Around) -> StyleFunction {
        let plain = self.looks.paragraph(
            &self.looks.base,
            &BlockLook::default(),
            &FrameLook::default(),
            around.room,
        );
        let Some(id) = style else {
            return StyleFunction { name: "para".to_owned(), defaults: plain };
        };
        let known = self.styles.entry(id.index()).or_insert_with(|| {
            let style = self.document.style(id);
            let look = self.document.apply_style(&style.look);
            let text = look.text.over(&self.looks.base);
            let whole = self.looks.paragraph(
                &text,
                &look.block.over(&self.looks.base_block),
                &look.frame,
                around.room,
            );
            let own: String = slug(&style.name).chars().filter(char::is_ascii).collect();
            let name = self.style_names.claim(
                format!("{}-style", own.trim_start_matches(|c: char| !c.is_ascii_alphabetic()))
                    .trim_start_matches('-')
                    .to_owned(),
            );
            self.style_definitions +=
                &format!("#let {name} = para.with({})\n", whole.less(&plain).joined());
            StyleFunction { name, defaults: whole }
        });
        known.clone()
    }

    fn tabbed_lines(
        &mut self,
        paragraph: Node<'a>,
        block: &BlockLook,
        around: Around,
    ) -> Result<()> {
        self.helpers.insert(Helper::Tabbed);
        let mut pieces = Vec::new();
        self.flatten(paragraph, &around.text, None, &mut pieces);
        let left = block.left.unwrap_or_default();
        let first = block.first_line.unwrap_or_default();
        let interval =
            block.tab_interval.filter(|&gap| gap > Length::POINT).unwrap_or(DEFAULT_INTERVAL);
        let mut stops = tab_stops(paragraph, block, around.room, interval);
        if first < Length::ZERO {
            // A hanging indent is a stop too.
            stops.insert(stops.partition_point(|stop| stop.position <= left), TabStop::new(left));
        }
        for (position, line) in pieces.split(|piece| piece.node.tag() == Tag::LineBreak).enumerate()
        {
            if position > 0 {
                self.line_break();
            }
            if line.iter().all(|piece| piece.node.tag() != Tag::Tab) {
                self.pieces(line, around)?;
                continue;
            }
            let mut arguments = Arguments::default();
            arguments.set("start", length(if position == 0 { left + first } else { left }));
            arguments.set(
                "end",
                length(around.room - block.right.unwrap_or_default().min(Length::ZERO)),
            );
            arguments.set("every", length(interval));
            arguments.set(
                "stops",
                format!("({})", stops.iter().map(stop).collect::<String>().trim_end()),
            );
            // Forms draw their blanks with underlined tabs.
            let tabs = line.iter().filter(|piece| piece.node.tag() == Tag::Tab);
            let underlined = (1..).zip(tabs).filter(|(_, tab)| {
                let line = self.look_inside(tab.node, &tab.inherited).underline;
                line.is_some_and(|line| line != LineStyle::None)
            });
            let numbers: String =
                underlined.map(|(number, _): (u32, _)| format!("{number}, ")).collect();
            if !numbers.is_empty() {
                arguments.set("underlined", format!("({})", numbers.trim_end()));
            }
            let usual = Arguments(vec![
                ("start", "0pt".into()),
                ("every", length(DEFAULT_INTERVAL)),
                ("stops", "()".into()),
            ]);
            self.out.code(&["#tabbed", &arguments.less(&usual).in_brackets()]);
            for part in line.split(|piece| piece.node.tag() == Tag::Tab) {
                self.out.code(&["["]);
                self.pieces(part, around.in_inline())?;
                self.out.code(&["]"]);
            }
        }
        Ok(())
    }

    /// Lists the inlines of `parent`, and in place of one that holds a tab, its own.
    fn flatten(
        &self,
        parent: Node<'a>,
        inherited: &TextLook,
        link: Option<Node<'a>>,
        pieces: &mut Vec<Piece<'a>>,
    ) {
        for node in parent.children() {
            let is_container =
                matches!(node.tag(), Tag::Marker | Tag::Link | Tag::Group | Tag::Generated);
            if is_container && node.descendants().any(|inner| inner.tag() == Tag::Tab) {
                let link = if node.tag() == Tag::Link { Some(node) } else { link };
                self.flatten(node, &self.look_inside(node, inherited), link, pieces);
            } else {
                pieces.push(Piece { node, inherited: *inherited, link });
            }
        }
    }

    fn pieces(&mut self, pieces: &[Piece<'a>], around: Around) -> Result<()> {
        for linked in pieces.chunk_by(|a, b| a.link.map(Node::index) == b.link.map(Node::index)) {
            let is_open = linked[0].link.is_some_and(
                |node| matches!(node.kind(), Kind::Link(link) if self.open_link(node, link)),
            );
            for piece in linked {
                self.inline(piece.node, None, &piece.inherited, around)?;
            }
            if is_open {
                self.out.code(&["]"]);
            }
        }
        Ok(())
    }
}

fn stop(stop: &TabStop) -> String {
    let side = match stop.align {
        TabAlign::Center => "center",
        TabAlign::Right | TabAlign::Decimal => "right",
        _ => "left",
    };
    let filler = match stop.leader {
        Leader::Dots => "\"loosely-dotted\"",
        Leader::Dashes => "\"dashed\"",
        Leader::Line => "\"solid\"",
        _ => "none",
    };
    format!("({}, {side}, {filler}), ", length(stop.position))
}
