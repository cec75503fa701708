//! Carries out on a [`Dom`] what html5ever's tree builder decides.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};

use html5ever::interface::{ElemName, ElementFlags, NodeOrText, QuirksMode, TreeSink};
use html5ever::tendril::StrTendril;
use html5ever::{Attribute, LocalName, Namespace, QualName, local_name, ns};

use super::dom::{Data, Dom, Id, Space};

static HTML: Namespace = ns!(html);
static SVG: Namespace = ns!(svg);
static MATH_ML: Namespace = ns!(mathml);

#[derive(Default)]
pub struct Sink {
    pub dom: RefCell<Dom>,
    /// Where the token at hand starts.
    pub offset: Cell<usize>,
    /// How deep the last node was put.
    pub depth: Cell<usize>,
    /// The size of all attributes. The tree builder repeats those of an element that is left open.
    pub attribute_bytes: Cell<usize>,
    /// The element that was made last.
    pub newest: Cell<Option<Id>>,
}

#[derive(Debug)]
pub struct Name {
    local: LocalName,
    space: Space,
}

impl ElemName for Name {
    #[inline]
    fn ns(&self) -> &Namespace {
        match self.space {
            Space::Html => &HTML,
            Space::Svg => &SVG,
            Space::MathMl => &MATH_ML,
        }
    }

    #[inline]
    fn local_name(&self) -> &LocalName {
        &self.local
    }
}

impl Sink {
    fn add(&self, data: Data) -> Id {
        self.dom.borrow_mut().add(data, self.offset.get())
    }

    fn insert(&self, child: NodeOrText<Id>, parent: Id, sibling: Option<Id>) {
        let mut dom = self.dom.borrow_mut();
        let id = match child {
            NodeOrText::AppendNode(id) => id,
            NodeOrText::AppendText(text) => {
                if let Some(before) = dom.child_before(parent, sibling)
                    && let Data::Text(earlier) = dom.data_mut(before)
                {
                    earlier.push_tendril(&text);
                    return;
                }
                dom.add(Data::Text(text), self.offset.get())
            }
        };
        dom.insert(id, parent, sibling);
        self.depth.set(dom.depth(id));
    }
}

impl TreeSink for Sink {
    type Handle = Id;
    type Output = Dom;
    type ElemName<'a> = Name;

    fn finish(self) -> Dom {
        self.dom.into_inner()
    }

    fn parse_error(&self, _: Cow<'static, str>) {}

    fn get_document(&self) -> Id {
        Id::ROOT
    }

    #[inline]
    fn elem_name(&self, target: &Id) -> Name {
        match self.dom.borrow().data(*target) {
            Data::Element { name, space, .. } => Name { local: name.clone(), space: *space },
            _ => Name { local: local_name!(""), space: Space::Html },
        }
    }

    fn create_element(&self, name: QualName, attributes: Vec<Attribute>, _: ElementFlags) -> Id {
        let space = match name.ns {
            ns!(svg) => Space::Svg,
            ns!(mathml) => Space::MathMl,
            _ => Space::Html,
        };
        let bytes: usize = attributes.iter().map(|attribute| attribute.value.len()).sum();
        self.attribute_bytes.set(self.attribute_bytes.get().saturating_add(bytes));
        let attributes = self.dom.borrow_mut().add_attributes(attributes);
        let id = self.add(Data::Element { name: name.local, space, attributes });
        self.newest.set(Some(id));
        id
    }

    fn create_comment(&self, text: StrTendril) -> Id {
        self.add(Data::Comment(text))
    }

    fn create_pi(&self, _: StrTendril, data: StrTendril) -> Id {
        self.add(Data::Comment(data))
    }

    fn append(&self, parent: &Id, child: NodeOrText<Id>) {
        self.insert(child, *parent, None);
    }

    fn append_based_on_parent_node(&self, element: &Id, previous: &Id, child: NodeOrText<Id>) {
        let parent = self.dom.borrow().parent(*element);
        self.insert(child, parent.unwrap_or(*previous), parent.map(|_| *element));
    }

    fn append_doctype_to_document(&self, _: StrTendril, _: StrTendril, _: StrTendril) {}

    fn get_template_contents(&self, target: &Id) -> Id {
        *target
    }

    fn same_node(&self, one: &Id, other: &Id) -> bool {
        one == other
    }

    fn set_quirks_mode(&self, _: QuirksMode) {}

    fn append_before_sibling(&self, sibling: &Id, child: NodeOrText<Id>) {
        self.append_based_on_parent_node(sibling, sibling, child);
    }

    /// A late `<body>` tag gives its attributes only to a body that has none.
    fn add_attrs_if_missing(&self, target: &Id, late: Vec<Attribute>) {
        let mut dom = self.dom.borrow_mut();
        let range = dom.add_attributes(late);
        if let Data::Element { attributes, .. } = dom.data_mut(*target)
            && attributes.start == attributes.end
        {
            *attributes = range;
        }
    }

    fn remove_from_parent(&self, target: &Id) {
        self.dom.borrow_mut().detach(*target);
    }

    fn reparent_children(&self, node: &Id, new_parent: &Id) {
        let mut dom = self.dom.borrow_mut();
        while let Some(child) = dom.first_child(*node) {
            dom.insert(child, *new_parent, None);
        }
    }

    fn allow_declarative_shadow_roots(&self, _: &Id) -> bool {
        false
    }
}
