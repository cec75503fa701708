//! Goes through a tree in document order, without recursion.

use doc_model::Result;

use crate::alerts;
use crate::convert::{Converter, Element, Host, Start};
use crate::css::Weighted;
use crate::parse::{Data, Dom, Id, Space};

/// What a walk does after a node.
pub enum Next {
    /// Nothing was started, and the node's content is passed over.
    Sibling,
    /// One element was started, which ends after the children of this node.
    Inside(Id),
}

/// Something that takes the nodes of a tree.
pub trait Visitor {
    fn enter(&mut self, id: Id) -> Result<Next>;
    fn leave(&mut self);
}

/// Visits what is inside `top`.
pub fn walk(dom: &Dom, top: Id, visitor: &mut impl Visitor) -> Result<()> {
    // For each started element, the node that follows it.
    let mut resumptions: Vec<Option<Id>> = Vec::new();
    let mut current = dom.first_child(top);
    loop {
        current = match current {
            Some(id) => match visitor.enter(id)? {
                Next::Sibling => dom.next(id),
                Next::Inside(parent) => {
                    resumptions.push(dom.next(id));
                    dom.first_child(parent)
                }
            },
            None => {
                let Some(next) = resumptions.pop() else { return Ok(()) };
                visitor.leave();
                next
            }
        };
    }
}

/// What an element does to the document.
pub fn element_of(dom: &Dom, id: Id) -> Element {
    let Data::Element { name, space, .. } = dom.data(id) else { return Element::Unknown };
    match (space, &**name) {
        (Space::Html, "source") if dom.attribute(id, "src").is_none() => Element::Unseen,
        (Space::Html, "div") if alerts::class_of(dom, id).is_some() => Element::Quote,
        (Space::Html, name) => Element::named(name),
        (Space::Svg, _) => Element::Embedded,
        (Space::MathMl, "annotation" | "annotation-xml") => Element::Unseen,
        (Space::MathMl, _) => Element::Span,
    }
}

/// Gives a node of any kind but a slot to the converter, an element as `element`.
pub fn convert(
    converter: &mut Converter<impl Host>,
    dom: &Dom,
    id: Id,
    element: Element,
    sheet: Option<&Weighted>,
) -> Next {
    match dom.data(id) {
        Data::Text(text) => converter.text(text),
        Data::Comment(text) => converter.comment(text),
        Data::Element { .. }
            if element == Element::Paragraph && alerts::convert_title(converter, dom, id) => {}
        Data::Element { name, .. } => {
            let attributes = dom.attributes(id);
            let mut start = Start::new(element, name, &attributes);
            start.sheet = sheet;
            if let Element::Heading(_) = element {
                start.heading_id = automatic_id(dom, id).unwrap_or("");
            }
            converter.start(start);
            return Next::Inside(id);
        }
        Data::Root | Data::Slot(_) => {}
    }
    Next::Sibling
}

/// A heading's id, if that is what a generator makes of its words.
fn automatic_id(dom: &Dom, heading: Id) -> Option<&str> {
    let id = dom.attribute(heading, "id")?;
    (doc_layout::anchors::slug(&dom.short_text(heading)) == id).then_some(id)
}
