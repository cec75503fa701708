//! Turns the raw HTML in a document into nodes.
//!
//! A start tag and its end tag are often separate raw nodes with ordinary ones between them. So
//! all the children of one node are parsed together, with a slot standing for each ordinary one,
//! and elements close with that parent at the latest.

use doc_model::{
    Builder, Context, Document, Kind, Limits, LookId, LossKind, Node, Place, Result, Rewriter, Tag,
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
        if node.descendants().any(is_html) {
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
        let children: Vec<Node<'a>> = parent.children().collect();
        // Offsets count in the children laid end to end, so that each leads back to its child.
        let mut starts = Vec::with_capacity(children.len());
        let mut offset = 0;
        let mut parser = Parser::new(self.limits, false);
        parser.start_body();
        for (number, &child) in (0..).zip(&children) {
            starts.push(offset);
            match html_of(child) {
                Some(html) => parser.push(html, offset),
                None => parser.push_slot(number, child.is_block(), offset),
            }
            offset += html_of(child).map_or(0, str::len) + 1;
        }
        let pieces = Pieces { children, starts };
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

/// The children of one node, and the offset at which each starts.
struct Pieces<'a> {
    children: Vec<Node<'a>>,
    starts: Vec<usize>,
}

impl Pieces<'_> {
    fn place(&self, offset: usize) -> Place {
        let after = self.starts.partition_point(|&start| start <= offset);
        self.children[after.saturating_sub(1)].place()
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
            let node = self.pieces.children[number as usize];
            node.text().map_or_else(|| node.plain_text(), str::to_owned)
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
            Data::Slot(number) => self.slot(self.pieces.children[*number as usize])?,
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
