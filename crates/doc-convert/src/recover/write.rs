//! Copies a document with the structure that was planned for it.

use doc_layout::anchors::UniqueIds;
use doc_model::{
    CodeBlock, Color, Document, Heading, Item, Kind, Length, Limits, LineStyle, Look, LookId, Node,
    Result, Rewriter, Row, Script, Tag, TextLook,
};

use super::code::MAX_BLANK_LINES;
use super::line::Line;
use super::lists::Start;
use super::plan::{Block, Role, plan};
use super::survey::{Face, Survey};
use super::tables::{columns, header_rows};
use super::{Wanted, words};
use crate::adjust::{heading_id, taken_ids};

pub fn with_structure(document: &Document, wanted: Wanted, limits: Limits) -> Result<Document> {
    let mut writer = Writer {
        out: Rewriter::new(document, limits),
        survey: Survey::of(document),
        wanted,
        ids: None,
        spare: Vec::new(),
        text: String::new(),
    };
    writer.blocks(document.root());
    writer.out.finish()
}

struct Writer<'a> {
    out: Rewriter<'a>,
    survey: Survey,
    wanted: Wanted,
    ids: Option<UniqueIds>,
    /// Room for the plans of cells, which are many and small.
    spare: Vec<Block<'a>>,
    /// Room for the words of a heading.
    text: String,
}

impl<'a> Writer<'a> {
    fn blocks(&mut self, parent: Node<'a>) {
        let mut blocks = std::mem::take(&mut self.spare);
        plan(parent, &self.survey, self.wanted, &mut blocks);
        // The last item of each list that is open, outermost first.
        let mut open: Vec<Start> = Vec::new();
        let mut rest = &blocks[..];
        while let Some(first) = rest.first() {
            let node = first.line.node;
            self.out.at(node.place());
            self.close_lists(&mut open, first.depth.into());
            let mut taken = 1;
            match first.role {
                Role::Item(start) => self.item(first, start, &mut open),
                Role::Heading(level) => self.heading(&first.line, level),
                Role::Code => {
                    taken = self.code_length(rest);
                    self.code_block(&rest[..taken]);
                }
                Role::Columns(length) => {
                    taken = length as usize;
                    columns::write(&mut self.out, &rest[..taken], &self.survey);
                }
                Role::Open => _ = self.out.open_like(node),
                Role::Close => self.out.close(),
                Role::Other if node.tag() == Tag::Table => self.table(node),
                Role::Blank | Role::Prose | Role::Aside | Role::Other => self.out.copy(node),
            }
            rest = &rest[taken..];
        }
        self.close_lists(&mut open, 0);
        blocks.clear();
        self.spare = blocks;
    }

    fn copy_children(&mut self, parent: Node<'a>) {
        for child in parent.children() {
            self.out.copy(child);
        }
    }

    fn table(&mut self, table: Node<'a>) {
        // A table with a caption comes from a format that states its structure.
        let is_drawn = table.children().all(|row| row.tag() == Tag::Row);
        let head =
            (self.wanted.tables && is_drawn).then(|| header_rows::of_table(table, &self.survey));
        self.out.open_like(table);
        for (index, row) in table.children().enumerate() {
            if row.tag() != Tag::Row {
                self.out.copy(row);
                continue;
            }
            let is_header = head.is_some_and(|rows| index < rows);
            if is_header && head > Some(1) && header_rows::is_spacer(row, table, index) {
                continue;
            }
            let id = self.out.open_like(row);
            if head.is_some() {
                self.out.amend(id, Kind::Row(Row::new(is_header)));
            }
            for cell in row.children() {
                let id = self.out.open_like(cell);
                if is_header && let Kind::Cell(mut properties) = cell.kind() {
                    properties.header = true;
                    self.out.amend(id, Kind::Cell(properties));
                }
                self.blocks(cell);
                self.out.close();
            }
            self.out.close();
        }
        self.out.close();
    }

    fn heading(&mut self, line: &Line<'a>, level: u8) {
        self.text.clear();
        line.node.push_plain_text(&mut self.text);
        let taken = self.ids.get_or_insert_with(|| taken_ids(line.node.document()));
        let name = heading_id(taken, &self.text);
        let id = self.out.open_like(line.node);
        self.out.amend(id, Kind::Heading(Heading::new(level).with_id(&name)));
        self.out.set_recovered(id);
        // Fixed pitch would make code of a title, though it only displays the words.
        let is_typed_title = !self.wanted.keeps_looks
            && line.is_all(Face::MONO)
            && line.first.is_uppercase()
            && words::is_plain_words(&self.text);
        if is_typed_title {
            self.out.set_look(id, LookId::NONE);
        }
        for inline in line.node.children() {
            match inline.text() {
                Some(text) if is_typed_title && inline.styled_look().text.hidden != Some(true) => {
                    self.out.text(text)
                }
                _ => self.out.copy(inline),
            }
        }
        self.out.close();
    }

    #[inline]
    fn close_lists(&mut self, open: &mut Vec<Start>, depth: usize) {
        while open.len() > depth {
            open.pop();
            if self.wanted.lists {
                self.out.close();
                self.out.close();
            }
        }
    }

    fn item(&mut self, block: &Block<'a>, mut start: Start, open: &mut Vec<Start>) {
        let is_next = open.len() == usize::from(block.depth)
            && open.last().is_some_and(|last| start.follows(last));
        if is_next {
            open.pop();
        } else {
            self.close_lists(open, usize::from(block.depth) - 1);
        }
        open.push(start);
        if self.wanted.lists {
            if is_next {
                self.out.close();
            } else {
                let list = self.out.open(Kind::List(start.list()));
                self.out.set_recovered(list);
            }
            self.out.open(Kind::Item(Item::default()));
        }
        start.marker.level = start.marker.level.or(Some((block.depth - 1).min(8)));
        self.out.open_like(block.line.node);
        if start.marker.typed && !self.wanted.keeps_looks {
            self.typed_line(block.line.node, start);
        } else {
            for inline in block.line.node.children() {
                if inline.tag() == Tag::Marker && !self.wanted.lists {
                    let marker = self.out.open_like(inline);
                    self.out.amend(marker, Kind::Marker(start.marker));
                    self.copy_children(inline);
                    self.out.close();
                } else {
                    self.out.copy(inline);
                }
            }
        }
        self.out.close();
    }

    /// Adds a paragraph's inlines with a marker around its typed bullet or number.
    fn typed_line(&mut self, paragraph: Node<'a>, start: Start) {
        let mut due = usize::from(start.typed_length);
        for inline in paragraph.children() {
            let text = if inline.tag() == Tag::Tab { Some("\t") } else { inline.text() };
            let Some(text) = text.filter(|_| due > 0) else {
                self.out.copy(inline);
                continue;
            };
            let (label, rest) = text.split_at(due.min(text.len()));
            due -= label.len();
            self.out.wrap(Kind::Marker(start.marker), label);
            self.out.run(rest, inline.look_id());
        }
    }

    /// How many blocks, from the first, make one block of code.
    fn code_length(&self, blocks: &[Block<'a>]) -> usize {
        let first = blocks[0].line.node.styled_look();
        let is_flush = first.block.before.unwrap_or_default()
            + first.block.after.unwrap_or_default()
            <= Length::ZERO;
        let is_output = |block: &Block<'a>| block.line.named.is_output;
        let mut length = 1;
        for (index, block) in blocks.iter().enumerate().skip(1) {
            let look = block.line.node.styled_look();
            let is_same = block.line.node.look_id() == blocks[0].line.node.look_id();
            let looks_alike =
                || is_flush && (is_same || look.block == first.block && look.frame == first.frame);
            if block.depth != blocks[0].depth || self.wanted.keeps_looks && !looks_alike() {
                break;
            }
            match block.role {
                // A program and its output are in different styles.
                Role::Code
                    if look.style != first.style && is_output(block) != is_output(&blocks[0]) =>
                {
                    break;
                }
                Role::Code => length = index + 1,
                Role::Blank if index <= length + MAX_BLANK_LINES => {}
                _ => break,
            }
        }
        length
    }

    fn code_block(&mut self, lines: &[Block<'a>]) {
        const SPACES: &str = "                                        ";
        const COLUMN: Length = Length::points(6);
        let look = lines[0].line.node.look_id();
        let block = self.out.open(Kind::CodeBlock(CodeBlock::default()));
        self.out.set_look(block, look);
        self.out.set_recovered(block);
        let margin = lines
            .iter()
            .filter(|block| block.is_code())
            .map(|block| block.line.start)
            .min()
            .unwrap_or_default();
        for (index, Block { line, .. }) in lines.iter().enumerate() {
            // Without looks, a margin can show only as spaces.
            let indent = if self.wanted.keeps_looks {
                0
            } else {
                (line.start - margin).count(COLUMN).clamp(0, SPACES.len() as i32)
            };
            let indent = &SPACES[..indent as usize];
            if index > 0 {
                self.out.add(Kind::LineBreak);
            }
            self.out.text(indent);
            let is_different = line.node.look_id() != look
                && line.node.styled_look().text != lines[0].line.node.styled_look().text;
            if is_different {
                let mut own = Look::from(line.node.styled_look().text);
                own.text = own.text.over(&neutral(line.node));
                let own = self.out.look(&own);
                let group = self.out.open(Kind::Group);
                self.out.set_look(group, own);
            }
            for inline in line.node.children() {
                self.out.copy(inline);
                if inline.tag() == Tag::LineBreak {
                    self.out.text(indent);
                }
            }
            if is_different {
                self.out.close();
            }
        }
        self.out.close();
    }
}

/// The base look with everything that it leaves open turned off, to undo another paragraph's look.
fn neutral(node: Node<'_>) -> TextLook {
    let mut off = TextLook::default();
    for switch in [
        &mut off.bold,
        &mut off.italic,
        &mut off.strike,
        &mut off.small_caps,
        &mut off.all_caps,
        &mut off.hidden,
    ] {
        *switch = Some(false);
    }
    off.color = Some(Color::NONE);
    off.background = Some(Color::NONE);
    off.underline = Some(LineStyle::None);
    off.script = Some(Script::Normal);
    node.document().base_look().map_or(off, |base| base.text.over(&off))
}
