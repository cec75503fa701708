//! Finds meaning in looks: headings, lists and code.
//!
//! It only adds nodes, marked as recovered. Every look, and every typed bullet or number, stays;
//! the strip pass takes them away for a target that cannot hold them.

mod code;
mod headings;
mod line;
mod lists;
mod plan;
mod split;
mod styles;
pub mod survey;

use doc_layout::anchors::UniqueIds;
use doc_model::{
    CodeBlock, Context, Document, Feature, Heading, Holds, Item, Kind, Node, Result, Rewriter, Tag,
};

use self::headings::Levels;
use self::lists::Start;
use self::plan::{Planned, Role, plan};
pub use self::styles::stated_level;
use self::survey::Survey;
use crate::adjust::{heading_id, taken_ids};

/// What to look for, which depends on what the target can make of it.
#[derive(Clone, Copy, Debug)]
struct Wanted {
    headings: bool,
    lists: bool,
    code: bool,
    /// The looks will be shown, so nothing may be joined that looks different.
    keeps_looks: bool,
}

pub fn recover(document: Document, holds: Holds, cx: &mut Context) -> Result<Document> {
    let keeps_looks = holds.has(Feature::Looks);
    let wants = |feature: Feature| !keeps_looks || holds.has(feature);
    let wanted = Wanted {
        headings: wants(Feature::Headings),
        lists: wants(Feature::Lists),
        code: wants(Feature::CodeBlocks),
        keeps_looks,
    };
    if document.base_look().is_none() {
        return Ok(document);
    }
    let document = if keeps_looks { document } else { split::split_paragraphs(document, cx)? };
    let mut recoverer = Recoverer {
        out: Rewriter::new(&document, cx.limits()),
        survey: Survey::of(&document),
        wanted,
        levels: Levels::default(),
        ids: None,
        spare: Vec::new(),
        text: String::new(),
    };
    recoverer.blocks(document.root());
    recoverer.out.finish()
}

struct Recoverer<'a> {
    out: Rewriter<'a>,
    survey: Survey,
    wanted: Wanted,
    levels: Levels,
    ids: Option<UniqueIds>,
    /// Room for the plans of cells, which are many and small.
    spare: Vec<Planned<'a>>,
    /// Room for the words of a heading.
    text: String,
}

impl<'a> Recoverer<'a> {
    fn blocks(&mut self, parent: Node<'a>) {
        let mut planned = std::mem::take(&mut self.spare);
        plan(parent, &self.survey, self.wanted, &mut planned);
        // The last item of each list that is open, outermost first.
        let mut open: Vec<Start> = Vec::new();
        let mut rest = &planned[..];
        while let Some(first) = rest.first() {
            self.out.at(first.node.place());
            let mut taken = 1;
            self.close_lists(&mut open, first.depth);
            match first.role {
                Role::Item(start) => self.item(first, start, &mut open),
                Role::Heading(prominence) => {
                    let level = self.levels.next(prominence);
                    self.heading(first.node, level);
                }
                Role::Code => {
                    taken = self.code_length(rest);
                    self.code_block(&rest[..taken]);
                }
                Role::Blank | Role::Prose => self.out.copy(first.node),
                Role::Other => self.other(first.node),
            }
            rest = &rest[taken..];
        }
        self.close_lists(&mut open, 0);
        planned.clear();
        self.spare = planned;
    }

    fn other(&mut self, node: Node<'a>) {
        match node.tag() {
            Tag::Table | Tag::Row => {
                self.out.open_like(node);
                node.children().for_each(|part| self.other(part));
                self.out.close();
            }
            Tag::Cell | Tag::Group if !node.is_empty() => {
                self.out.open_like(node);
                self.blocks(node);
                self.out.close();
            }
            _ => self.out.copy(node),
        }
    }

    /// Makes a heading of a paragraph, or of the one with text inside a band.
    fn heading(&mut self, node: Node<'a>, level: u8) {
        if node.tag() == Tag::Paragraph {
            self.text.clear();
            node.push_plain_text(&mut self.text);
            if self.text.trim().is_empty() {
                return self.out.copy(node);
            }
        }
        let id = self.out.open_like(node);
        if node.tag() == Tag::Paragraph {
            let taken = self.ids.get_or_insert_with(|| taken_ids(node.document()));
            let name = heading_id(taken, &self.text);
            self.out.amend(id, Kind::Heading(Heading::new(level).with_id(&name)));
            self.out.set_recovered(id);
            node.children().for_each(|inline| self.out.copy(inline));
        } else {
            node.children().for_each(|part| self.heading(part, level));
        }
        self.out.close();
    }

    fn close_lists(&mut self, open: &mut Vec<Start>, depth: usize) {
        while open.len() > depth {
            open.pop();
            if self.wanted.lists {
                self.out.close();
                self.out.close();
            }
        }
    }

    fn item(&mut self, planned: &Planned<'a>, mut start: Start, open: &mut Vec<Start>) {
        let is_next =
            open.len() == planned.depth && open.last().is_some_and(|last| start.follows(last));
        if is_next {
            open.pop();
        } else {
            self.close_lists(open, planned.depth - 1);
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
        start.marker.level = start.marker.level.or(Some((planned.depth - 1).min(8) as u8));
        self.out.open_like(planned.node);
        if start.marker.typed && !self.wanted.keeps_looks {
            self.typed_line(planned.node, start);
        } else {
            for inline in planned.node.children() {
                if inline.tag() == Tag::Marker && !self.wanted.lists {
                    let marker = self.out.open_like(inline);
                    self.out.amend(marker, Kind::Marker(start.marker));
                    inline.children().for_each(|part| self.out.copy(part));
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
        let mut due = start.typed_length;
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
    fn code_length(&self, blocks: &[Planned<'a>]) -> usize {
        let first = blocks[0].node.styled_look();
        let is_flush = first.block.before.unwrap_or_default()
            + first.block.after.unwrap_or_default()
            <= doc_model::Length::ZERO;
        let is_output = |block: &Planned<'a>| self.survey.named(block.node).is_output;
        let mut length = 1;
        for (index, block) in blocks.iter().enumerate().skip(1) {
            let look = block.node.styled_look();
            let is_same = block.node.look_id() == blocks[0].node.look_id();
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
                Role::Blank if index < length + 3 => {}
                _ => break,
            }
        }
        length
    }

    fn code_block(&mut self, lines: &[Planned<'a>]) {
        const SPACES: &str = "                                        ";
        const COLUMN: doc_model::Length = doc_model::Length::points(6);
        let look = lines[0].node.look_id();
        let block = self.out.open(Kind::CodeBlock(CodeBlock::default()));
        self.out.set_look(block, look);
        self.out.set_recovered(block);
        let margin = lines
            .iter()
            .filter(|line| matches!(line.role, Role::Code))
            .map(|line| line.start)
            .min()
            .unwrap_or_default();
        for (index, line) in lines.iter().enumerate() {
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
                && line.node.styled_look().text != lines[0].node.styled_look().text;
            if is_different {
                let mut own = doc_model::Look::from(line.node.styled_look().text);
                own.text = own.text.over(&neutral(line.node));
                let (group, own) = (self.out.open(Kind::Group), self.out.look(&own));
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
fn neutral(node: Node<'_>) -> doc_model::TextLook {
    let mut off = doc_model::TextLook::default();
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
    (off.color, off.background) = (Some(doc_model::Color::NONE), Some(doc_model::Color::NONE));
    (off.underline, off.script) =
        (Some(doc_model::LineStyle::None), Some(doc_model::Script::Normal));
    node.document().base_look().map_or(off, |base| base.text.over(&off))
}
