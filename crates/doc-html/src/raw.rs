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
use crate::parse::{Data, Dom, Id, Part, parse_parts};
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
        let pieces = Pieces::of(parent);
        let parts = pieces.0.iter().map(|piece| piece.part);
        let parsed =
            parse_parts(parts, self.limits).map_err(|it| it.error.at(pieces.place(it.offset)))?;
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
    part: Part<'a>,
    /// It stands between the tags of a script, a menu or the like, so it is not text of the page.
    is_unseen: bool,
}

/// The children of one node.
struct Pieces<'a>(Vec<Piece<'a>>);

impl<'a> Pieces<'a> {
    fn of(parent: Node<'a>) -> Self {
        let mut pieces = Vec::new();
        let mut offset = 0;
        let mut rest = parent.children();
        while let Some(first) = rest.peek() {
            let nodes = rest.clone();
            let html = html_of(first);
            let part = match html {
                Some(text) => Part::Html { text, offset },
                None => {
                    Part::Slot { number: pieces.len() as u32, is_block: first.is_block(), offset }
                }
            };
            let count = match html {
                Some(_) => 1,
                None => nodes.clone().take_while(|&node| !is_html(node)).count(),
            };
            rest.nth(count - 1);
            let nodes = nodes.take(count);
            pieces.push(Piece { nodes, place: first.place(), part, is_unseen: false });
            offset += html.map_or(0, str::len) + 1;
        }
        mark_unseen(&mut pieces);
        Self(pieces)
    }

    fn place(&self, offset: usize) -> Place {
        let after = self.0.partition_point(|piece| piece.part.offset() <= offset);
        self.0[after.saturating_sub(1)].place
    }

    fn in_slot(&self, number: u32) -> Take<Children<'a>> {
        self.0[number as usize].nodes.clone()
    }
}

/// Within a line, Markdown has each tag as a raw node and the content of a script as ordinary text.
/// Prose may also just mention `<script>`, so text is unseen only if the end tag follows.
fn mark_unseen(pieces: &mut [Piece<'_>]) {
    let mut open: Option<(usize, &str)> = None;
    for index in 0..pieces.len() {
        let Part::Html { text: tag, .. } = pieces[index].part else { continue };
        match open {
            None => open = name_of_unseen(tag).map(|name| (index, name)),
            Some((start, name)) if is_end_tag(tag, name) => {
                for piece in &mut pieces[start..index] {
                    piece.is_unseen = matches!(piece.part, Part::Slot { is_block: false, .. });
                }
                open = None;
            }
            Some(_) => {}
        }
    }
}

/// The name in `html`, if that is only the start tag of an element whose text is not the page's.
fn name_of_unseen(html: &str) -> Option<&'static str> {
    let written = html.strip_prefix('<')?.split(|c: char| !c.is_ascii_alphabetic()).next()?;
    let name = ["script", "select", "style", "svg", "textarea"]
        .into_iter()
        .find(|name| name.eq_ignore_ascii_case(written))?;
    // MathJax shows a script of this type as a formula.
    (!html.contains("</") && !html.contains("math/tex")).then_some(name)
}

fn is_end_tag(html: &str, name: &str) -> bool {
    let written = html.strip_prefix("</").and_then(|rest| rest.strip_suffix('>'));
    written.is_some_and(|written| written.trim_end().eq_ignore_ascii_case(name))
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
            // The element around it has been reported.
            Data::Slot(number) if self.pieces.0[*number as usize].is_unseen => {}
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
