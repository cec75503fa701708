//! How the author wrote what Markdown has several forms for. The model has no place for that, so
//! the reader leaves it among the document's extras, by the place of each node.
//!
//! A form is only a wish. The writer checks that it still says what the node does.

use doc_model::{Builder, Document, Node, Place};
use rustc_hash::FxHashMap;

/// Its values are lines of a place, a form's name and its text, parted by tabs.
const EXTRA: &str = "markdown.forms";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    /// A link that is only its address.
    Bare,
    /// `[text][label]`, with the label.
    Reference,
    /// `[label][]`.
    Collapsed,
    /// `[label]`.
    Shortcut,
    /// The definition of a label: the label, the address and the title, parted by tabs.
    Definition,
    /// A footnote, with its label.
    Note,
    /// A formula in a `math` fence.
    Fence,
    /// A formula between dollars and backticks.
    Backticks,
    /// A formula between pairs of dollars, with the white space inside them as `s` and `n`, and a
    /// bar where the formula is.
    Padding,
    /// An alert, with its first line.
    Header,
    /// An empty line follows that.
    Gap,
    /// The text has addresses that are escaped so as to be no links.
    Unlinked,
}

const NAMES: [(Form, &str); 12] = [
    (Form::Bare, "bare"),
    (Form::Reference, "reference"),
    (Form::Collapsed, "collapsed"),
    (Form::Shortcut, "shortcut"),
    (Form::Definition, "definition"),
    (Form::Note, "note"),
    (Form::Fence, "fence"),
    (Form::Backticks, "backticks"),
    (Form::Padding, "padding"),
    (Form::Header, "header"),
    (Form::Gap, "gap"),
    (Form::Unlinked, "unlinked"),
];

/// A place as a number, which grows along the source.
pub fn position(place: Place) -> usize {
    place.offset_from(Place::NONE).unwrap_or(0)
}

/// The forms that a reader has met.
#[derive(Default)]
pub struct Record(String);

impl Record {
    pub fn add(&mut self, place: Place, form: Form, text: &str) {
        if !text.contains('\n') {
            doc_text::push_number(&mut self.0, position(place) as u64);
            self.0.extend(["\t", NAMES[form as usize].1, "\t", text, "\n"]);
        }
    }

    pub fn finish(self, out: &mut Builder) {
        out.extras_mut().add(EXTRA, self.0);
    }
}

#[derive(PartialEq, Eq, Hash)]
struct Key {
    /// Where in the source the form was used.
    position: usize,
    form: Form,
}

/// The forms of a document.
#[derive(Default)]
pub struct Forms<'a> {
    texts: FxHashMap<Key, &'a str>,
}

impl<'a> Forms<'a> {
    pub fn of(document: &'a Document) -> Self {
        let parse = |line: &'a str| {
            let (position, rest) = line.split_once('\t')?;
            let (name, text) = rest.split_once('\t')?;
            let (form, _) = NAMES.iter().find(|(_, known)| *known == name)?;
            Some((Key { position: position.parse().ok()?, form: *form }, text))
        };
        Self {
            texts: document.extras().all(EXTRA).flat_map(str::lines).filter_map(parse).collect(),
        }
    }

    /// The text of a form, if `node` had that form.
    pub fn get(&self, node: Node<'_>, form: Form) -> Option<&'a str> {
        self.texts.get(&Key { position: position(node.place()), form }).copied()
    }

    pub fn has(&self, node: Node<'_>, form: Form) -> bool {
        self.get(node, form).is_some()
    }

    /// The position and text of each use of a form, in the order of the source.
    pub fn all(&self, form: Form) -> Vec<(usize, &'a str)> {
        let uses = self.texts.iter().filter(|(key, _)| key.form == form);
        let mut uses: Vec<_> = uses.map(|(key, &text)| (key.position, text)).collect();
        uses.sort_unstable();
        uses
    }
}
