//! Turns the raw HTML in a document into nodes.
//!
//! A start tag and its end tag are often separate raw nodes with ordinary ones between them. So
//! all the children of one node are parsed together, with a slot standing for each run of ordinary
//! ones, and elements close with that parent at the latest.

use std::iter::Take;

use doc_model::{
    Builder, Children, Context, Document, Kind, Limits, LookId, LossKind, Node, Place, Result,
    Rewriter, Tag,
};

use crate::convert::{Attributes, Converter, Dropped, Element, Host};
use crate::formulas;
use crate::parse::{Data, Dom, Id, Parser};
use crate::walk::{self, Next, Visitor};

/// The document with nodes in place of its raw HTML. Each raw node that has more than the model
/// holds is reported as `loss`. A document without raw HTML is given back as it is.
pub fn convert_raw(document: Document, loss: &LossKind, cx: &mut Context) -> Result<Document> {
    if !document.nodes_of(&[Tag::Raw]).any(is_html) {
        return Ok(document);
    }
    let limits = cx.limits();
    let out = Rewriter::new(&document, limits);
    let mut copy = NewDocument { out, cx, limits, loss, last_loss: None };
    copy.children(document.root())?;
    copy.out.finish()
}

fn is_html(node: Node<'_>) -> bool {
    html_of(node).is_some()
}

fn html_of(node: Node<'_>) -> Option<&str> {
    match (node.tag() == Tag::Raw).then(|| node.kind())? {
        Kind::Raw(raw) if raw.format == "html" => Some(raw.text),
        _ => None,
    }
}

struct NewDocument<'a, 'c> {
    out: Rewriter<'a>,
    cx: &'c mut Context,
    limits: Limits,
    loss: &'c LossKind,
    last_loss: Option<Place>,
}

impl<'a> NewDocument<'a, '_> {
    fn node(&mut self, node: Node<'a>) -> Result<()> {
        if node.holds(Tag::Raw) {
            self.out.open_like(node);
            self.children(node)?;
            self.out.close();
        } else {
            self.out.copy(node);
        }
        Ok(())
    }

    fn children(&mut self, parent: Node<'a>) -> Result<()> {
        if !parent.children().any(is_html) {
            return parent.children().try_for_each(|child| self.node(child));
        }
        let mut pieces = Pieces(Vec::new());
        let mut offset = 0;
        let mut parser = Parser::new(self.limits, false);
        parser.start_body();
        let mut rest = parent.children();
        while let Some(first) = rest.peek() {
            let nodes = rest.clone();
            let html = html_of(first);
            let count = match html {
                Some(html) => {
                    parser.push(html, offset);
                    1
                }
                None => {
                    parser.push_slot(pieces.0.len() as u32, first.is_block(), offset);
                    nodes.clone().take_while(|&node| !is_html(node)).count()
                }
            };
            rest.nth(count - 1);
            pieces.0.push(Piece { nodes: nodes.take(count), place: first.place(), start: offset });
            offset += html.map_or(0, str::len) + 1;
        }
        let parsed = parser.finish().map_err(|it| it.error.at(pieces.place(it.offset)))?;
        if let Some(offset) = parsed.flattened_at {
            self.report(pieces.place(offset));
        }

        let is_in_line = self.out.is_in_line();
        let is_in_code = self.out.is_in_code_block();
        let limits = self.limits;
        let mut converter = Converter::new(self, limits);
        if is_in_line {
            converter.stay_in_line(is_in_code);
        }
        let mut siblings = Siblings { dom: &parsed.dom, pieces, converter, is_in_line };
        walk::walk(&parsed.dom, Id::ROOT, &mut siblings)?;
        siblings.converter.finish();
        Ok(())
    }

    /// One raw node counts once.
    fn report(&mut self, place: Place) {
        if self.last_loss.replace(place) != Some(place) {
            self.cx.lose(self.loss, place);
        }
    }
}

impl Host for &mut NewDocument<'_, '_> {
    fn out(&mut self) -> &mut Builder {
        &mut self.out
    }

    fn lose(&mut self, _: Dropped, place: Place) {
        self.report(place);
    }
}

/// One raw node, or the ordinary nodes between two.
struct Piece<'a> {
    nodes: Take<Children<'a>>,
    place: Place,
    /// Offsets count in the pieces laid end to end, so that each leads back to its piece.
    start: usize,
}

/// The children of one node.
struct Pieces<'a>(Vec<Piece<'a>>);

impl<'a> Pieces<'a> {
    fn place(&self, offset: usize) -> Place {
        let after = self.0.partition_point(|piece| piece.start <= offset);
        self.0[after.saturating_sub(1)].place
    }

    fn in_slot(&self, number: u32) -> Take<Children<'a>> {
        self.0[number as usize].nodes.clone()
    }
}

struct Siblings<'s, 'a, 'c> {
    dom: &'s Dom,
    pieces: Pieces<'a>,
    converter: Converter<&'s mut NewDocument<'a, 'c>>,
    is_in_line: bool,
}

impl<'a> Siblings<'_, 'a, '_> {
    fn slot(&mut self, node: Node<'a>) -> Result<()> {
        if node.is_block() && self.converter.is_held() {
            // A heading or a code block takes only the words, on a line of their own.
            self.converter.end_line();
            self.converter.start_content();
            self.converter.host.node(node)?;
            self.converter.end_line();
            return Ok(());
        }
        if node.is_block() {
            self.converter.start_block();
            self.converter.count_block();
            return self.converter.host.node(node);
        }
        self.converter.start_content();
        let look = self.converter.run_look();
        if look == LookId::NONE {
            return self.converter.host.node(node);
        }
        let copy = &mut self.converter.host;
        let group = copy.out.open(Kind::Group);
        copy.out.set_look(group, look);
        copy.node(node)?;
        copy.out.close();
        Ok(())
    }
}

impl Visitor for Siblings<'_, '_, '_> {
    fn enter(&mut self, id: Id) -> Result<Next> {
        let place = self.pieces.place(self.dom.offset(id));
        self.converter.at(place);
        self.converter.host.out.check()?;
        let slot = |number: u32| {
            let text_of =
                |node: Node<'_>| node.text().map_or_else(|| node.plain_text(), str::to_owned);
            self.pieces.in_slot(number).map(text_of).collect()
        };
        if formulas::convert(&mut self.converter, self.dom, id, &slot) {
            return Ok(Next::Sibling);
        }
        let element = match walk::element_of(self.dom, id) {
            // The parser supplies these, and a link without an address adds nothing.
            Element::Body => Element::Link,
            element => element,
        };
        match self.dom.data(id) {
            Data::Slot(number) => {
                for node in self.pieces.in_slot(*number) {
                    self.converter.at(node.place());
                    self.slot(node)?;
                }
            }
            Data::Comment(text) => {
                self.converter.comment(text.trim());
                return Ok(Next::Sibling);
            }
            // The parser supplies an empty head.
            Data::Element { name, .. } if &**name != "head" => {
                let is_formless = matches!(
                    element,
                    Element::Division | Element::Span | Element::Unseen | Element::Unknown
                );
                let is_flattened = self.is_in_line && !element.is_inline();
                if is_formless || is_flattened || self.dom.attributes(id).get("style").is_some() {
                    self.converter.host.report(place);
                }
            }
            _ => {}
        }
        Ok(walk::convert(&mut self.converter, self.dom, id, element, None))
    }

    fn leave(&mut self) {
        self.converter.end();
    }
}
