//! Works out the format of each node from its look and from the codes that the reader left with it.

use doc_model::{Document, Look, LookId, Node};
use doc_text::Interner;
use rustc_hash::FxHashMap;

use crate::NAME;
use crate::chars::{self, Chars};
use crate::cursor::Cursor;
use crate::shape::{self, Bullet, Shape};
use crate::words::{self, Words};

/// What a paragraph's look or a style's comes to.
#[derive(Clone, Copy)]
pub struct Worked {
    pub chars: u32,
    pub shape: u32,
    /// Its bullet and number are those that a QTF source gave it.
    pub has_own_codes: bool,
    /// Its label says that it has none.
    pub is_unlabelled: bool,
    /// It has a box or a fill, which QTF lacks.
    pub has_frame: bool,
}

/// A look, inside a node whose character format has the id `outer`.
#[derive(PartialEq, Eq, Hash)]
struct Nested {
    look: LookId,
    outer: u32,
}

/// A change from one character format to another, by their ids.
#[derive(PartialEq, Eq, Hash)]
struct Change {
    old: u32,
    new: u32,
}

pub struct Formats<'a> {
    pub document: &'a Document,
    /// The document was read from QTF.
    pub is_own: bool,
    pub words: Words,
    pub chars: Interner<Chars>,
    pub shapes: Interner<Shape>,
    /// The characters of the document's base look.
    pub base: u32,
    paragraphs: FxHashMap<Nested, Worked>,
    runs: FxHashMap<Nested, u32>,
    /// The codes between two formats of characters.
    changes: FxHashMap<Change, String>,
}

impl<'a> Formats<'a> {
    pub fn new(document: &'a Document) -> Self {
        let is_own = document.extras().get(NAME).is_some();
        let mut words = words::standard();
        let mut base = Chars::START;
        if let Some(tag) = document.metadata().get("lang").filter(|_| !is_own) {
            base.language = chars::language_of(tag, &mut words);
        }
        if let Some(look) = document.base_look() {
            base.dress(&look.text, document, &mut words, is_own);
        }
        let mut chars = Interner::new([Chars::START]);
        Self {
            document,
            is_own,
            words,
            base: chars.id(&base),
            chars,
            shapes: Interner::new([Shape::START]),
            paragraphs: FxHashMap::default(),
            runs: FxHashMap::default(),
            changes: FxHashMap::default(),
        }
    }

    /// The characters of a node inside one whose characters are `outer`.
    #[inline]
    pub fn run(&mut self, node: Node<'_>, outer: u32) -> u32 {
        if node.look_id() == LookId::NONE {
            return outer;
        }
        *self.runs.entry(Nested { look: node.look_id(), outer }).or_insert_with(|| {
            let mut chars = self.chars[outer];
            chars.dress(&node.styled_look().text, self.document, &mut self.words, self.is_own);
            // Other extras, such as an object's header, do not end so.
            if let Some(codes) = node.extra(NAME).filter(|codes| codes.ends_with(';')) {
                chars.forget_unseen();
                let cursor = &mut Cursor::on(codes);
                while let Some(code) = cursor.take() {
                    chars.read_unseen(code, cursor, &mut self.words);
                }
            }
            self.chars.id(&chars)
        })
    }

    #[inline]
    pub fn paragraph(&mut self, node: Node<'_>, outer: u32) -> Worked {
        let key = Nested { look: node.look_id(), outer };
        if let Some(&worked) = self.paragraphs.get(&key) {
            return worked;
        }
        let (worked, _) = self.work_out(node.styled_look(), outer);
        self.paragraphs.insert(key, worked);
        worked
    }

    /// The format of a look with its style applied, and what follows the codes in its extra.
    pub fn work_out(&mut self, look: &Look, outer: u32) -> (Worked, &'a str) {
        let document = self.document;
        let mut chars = self.chars[outer];
        chars.dress(&look.text, document, &mut self.words, self.is_own);
        let mut whole = *look;
        let interval = document.base_look().and_then(|base| base.block.tab_interval);
        whole.block.tab_interval = look.block.tab_interval.or(interval);
        let mut shape = Shape::of(&whole, document);
        let extra = document.look_extra(look, NAME);
        let cursor = &mut Cursor::on(extra.unwrap_or_default());
        let mut is_unlabelled = false;
        while let Some(code) = cursor.take().filter(|&code| code != b' ') {
            if code == b':' {
                is_unlabelled = !cursor.text(b':').is_empty();
            } else if shape::CODES.has(code) {
                shape.read(code, cursor, &mut self.words);
            } else {
                chars.read_unseen(code, cursor, &mut self.words);
            }
        }
        shape.breaks_page &= !shape.first_on_page;
        let has_own_codes = self.is_own && extra.is_some();
        if !has_own_codes && shape.indent < 0 {
            shape.bullet = Bullet::Text;
        }
        if shape.hangs() {
            shape.hang();
        }
        let sides = look.frame.borders.unwrap_or_default();
        let has_frame = [sides.left, sides.bottom, sides.right].iter().any(|side| side.is_drawn())
            || look.frame.background.is_some_and(|fill| fill.components().is_some());
        let chars = self.chars.id(&chars);
        let shape = self.shapes.id(&shape);
        let rest = extra.and_then(|extra| extra.get(cursor.at..)).unwrap_or_default();
        (Worked { chars, shape, has_own_codes, is_unlabelled, has_frame }, rest)
    }

    /// The codes that make `new` of `old`.
    #[inline]
    pub fn change(&mut self, old: u32, new: u32) -> &str {
        if old == new {
            return "";
        }
        self.changes.entry(Change { old, new }).or_insert_with(|| {
            let mut codes = String::new();
            self.chars[new].write(&self.chars[old], &self.words, &mut codes);
            codes
        })
    }

    /// The same characters in another language.
    pub fn in_language(&mut self, chars: u32, language: u32) -> u32 {
        let mut chars = self.chars[chars];
        chars.language = language;
        self.chars.id(&chars)
    }

    pub fn reshape(&mut self, shape: u32, change: impl FnOnce(&mut Shape)) -> u32 {
        let mut shape = self.shapes[shape].clone();
        change(&mut shape);
        self.shapes.id(&shape)
    }
}
