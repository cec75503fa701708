//! Turns nested marks into the looks of flat runs.

use doc_model::{Kind, LineStyle, Look, LookId, Mark, Node, Result, Script, Tag};

use super::styles::Role;
use super::{Dresser, Setting};

/// The marks around a run, and whether a link is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Marks(u32);

impl Marks {
    const LINK: u32 = 1 << 31;

    pub fn with(self, mark: Mark) -> Self {
        Self(self.0 | 1 << mark as u32)
    }

    pub fn linked(self) -> Self {
        Self(self.0 | Self::LINK)
    }

    fn has(self, marks: &[Mark]) -> Option<bool> {
        marks.iter().any(|&mark| self.0 & 1 << mark as u32 != 0).then_some(true)
    }
}

impl<'a> Dresser<'a, '_> {
    pub(super) fn inlines(&mut self, parent: Node<'a>, marks: Marks) -> Result<()> {
        for node in parent.children() {
            self.out.at(node.place());
            match node.kind() {
                Kind::Text(text) => {
                    let look = self.run_look(node.look_id(), marks);
                    let mut start = 0;
                    for tab in memchr::memchr_iter(b'\t', text.as_bytes()) {
                        self.out.run(&text[start..tab], look);
                        self.out.add(Kind::Tab(None));
                        start = tab + 1;
                    }
                    self.out.run(&text[start..], look);
                }
                Kind::SoftBreak => {
                    let look = self.run_look(node.look_id(), marks);
                    self.out.run(" ", look);
                }
                Kind::Mark(mark) => self.inlines(node, marks.with(mark))?,
                _ if node.is_empty() => self.out.copy(node),
                _ => {
                    self.out.open_like(node);
                    let has_looks = node.document().base_look().is_some();
                    match node.tag() {
                        Tag::Note => self.blocks(
                            node,
                            Setting {
                                is_dressed: !has_looks,
                                role: Some(Role::Note),
                                ..Setting::default()
                            },
                        )?,
                        Tag::Link if !has_looks => self.inlines(node, marks.linked())?,
                        _ => self.inlines(node, marks)?,
                    }
                    self.out.close();
                }
            }
        }
        Ok(())
    }

    pub(super) fn run_look(&mut self, own: LookId, marks: Marks) -> LookId {
        if marks == Marks::default() {
            return own;
        }
        if let Some(&known) = self.run_looks.get(&(own, marks)) {
            return known;
        }
        let mut look = Look::default();
        if marks.has(&[Mark::Code]).is_some() {
            let code = self.styles.id(&mut self.out, Role::InlineCode);
            look.style = Some(code);
            look.text = self.out.style_mut(code).look.text;
        }
        if marks.0 & Marks::LINK != 0 {
            look.style = Some(self.styles.id(&mut self.out, Role::Link));
        }
        look.text.bold = marks.has(&[Mark::Bold, Mark::Strong]);
        look.text.italic = marks.has(&[Mark::Italic, Mark::Emphasis]);
        look.text.strike = marks.has(&[Mark::Strike, Mark::Deleted]);
        look.text.underline = marks.has(&[Mark::Underline]).map(|_| LineStyle::Solid);
        let raised = marks.has(&[Mark::Superscript]).map(|_| Script::Super);
        look.text.script = raised.or(marks.has(&[Mark::Subscript]).map(|_| Script::Sub));
        let look = self.out.look_of(own).over(&look);
        let id = self.out.look(&look);
        self.run_looks.insert((own, marks), id);
        id
    }
}
