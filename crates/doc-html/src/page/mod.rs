//! Reads a whole page, or a fragment as the body of one.

mod host;
mod survey;

use doc_layout::anchors::{PUBLISHED_NAMES, UniqueIds, push_doxia_id};
use doc_model::{Builder, Contents, Context, Diagnostic, Heading, Kind, Place, Result};
use doc_text::Mapping;

use self::host::{NESTING, PageHost, STYLE};
use self::survey::Survey;
use crate::convert::{Attributes, Converter, Element, Host};
use crate::css::sheet::Sheet;
use crate::formulas;
use crate::parse::{Data, Dom, Id, Parser};
use crate::walk::{self, Next, Visitor};

/// Adds a page or a fragment of HTML to `out`, with its metadata and looks.
///
/// Offsets in `html` are taken to be those of the source that `cx` has open. Nothing is fetched.
/// It fails only past a limit.
pub fn read_page(html: &str, out: &mut Builder, cx: &mut Context) -> Result<()> {
    read_page_with(html, Origin::default(), out, cx)
}

/// What the caller knows of where a page comes from.
#[derive(Clone, Copy, Debug, Default)]
pub struct Origin<'a> {
    /// If it was taken out of the source, where each of its pieces came from.
    pub offsets: &'a [Mapping],
    /// It is a page of a Maven site, whose headings get ids by Doxia's rule.
    pub is_in_maven_site: bool,
}

/// Like [`read_page`], for a page of which more is known.
pub fn read_page_with(
    html: &str,
    origin: Origin<'_>,
    out: &mut Builder,
    cx: &mut Context,
) -> Result<()> {
    let start = cx.place(0);
    let place = |offset: usize| start.after(doc_text::source_offset(origin.offsets, offset));
    let mut parser = Parser::new(cx.limits(), is_xhtml(html, cx.source_name()));
    parser.push(html, 0);
    let parsed = parser.finish().map_err(|failure| failure.error.at(place(failure.offset)))?;
    if let Some(offset) = parsed.flattened_at {
        cx.lose(&NESTING, place(offset));
    }
    let dom = &parsed.dom;
    let survey = Survey::of(dom);
    survey.add_metadata(dom, out.metadata_mut());
    out.extras_mut().set(PUBLISHED_NAMES, "yes");
    for &link in &survey.linked_sheets {
        cx.lose(&STYLE, place(dom.offset(link)));
    }
    let mut sheet = Sheet::new(html.len());
    for text in survey.sheets.iter().flat_map(|&element| dom.own_text(element)) {
        sheet.add(text, out);
    }

    let is_of_looks = match cx.options().get("looks") {
        Some("all") => true,
        Some("notable") => false,
        _ => survey.is_of_looks(),
    };
    let limits = cx.limits();
    let mut converter = Converter::new(PageHost::new(out, cx, survey.base), limits);
    if is_of_looks {
        converter.use_looks();
    }
    let doxia_ids = origin.is_in_maven_site.then(|| taken_ids(dom));
    let mut page = Page { dom, survey, sheet, converter, place: &place, doxia_ids };
    walk::walk(dom, Id::ROOT, &mut page)?;
    page.converter.finish();
    if page.sheet.is_exhausted() {
        let message = "the style sheet has too many rules to try, so some looks are missing";
        cx.report(Diagnostic::warning("html.style-sheet", message).at(start));
    }
    Ok(())
}

/// Whether the page is XML. Servers send most XHTML as HTML, but in neither does an author mean
/// `<script/>` or `<a name="x"/>` to take in the rest of the page.
fn is_xhtml(html: &str, name: &str) -> bool {
    let start = &html[..html.floor_char_boundary(1024)];
    name.ends_with(".xhtml")
        || start.trim_start().starts_with("<?xml")
        || start.contains("http://www.w3.org/1999/xhtml")
}

struct Page<'a> {
    dom: &'a Dom,
    survey: Survey<'a>,
    sheet: Sheet,
    converter: Converter<PageHost<'a>>,
    place: &'a dyn Fn(usize) -> Place,
    /// In a Maven site, the ids that a heading can no longer get.
    doxia_ids: Option<UniqueIds>,
}

impl Visitor for Page<'_> {
    fn enter(&mut self, id: Id) -> Result<Next> {
        let dom = self.dom;
        self.converter.at((self.place)(dom.offset(id)));
        if let Data::Text(text) = dom.data(id) {
            if !self.survey.is_around_document(dom, id) {
                self.converter.text(text);
            }
            return Ok(Next::Sibling);
        }
        self.converter.host.out().check()?;
        if self.survey.is_left_out(dom, id)
            || formulas::convert(&mut self.converter, dom, id, &|_| String::new())
        {
            return Ok(Next::Sibling);
        }
        let attributes = dom.attributes(id);
        let mut element = walk::element_of(dom, id);
        match (element, attributes.get("role")) {
            (Element::Link, Some("doc-backlink")) => return Ok(Next::Sibling),
            (Element::Link | Element::Mark(_), _) => {
                if let Some(note) = self.survey.take_note(dom, id) {
                    self.converter.start_note();
                    return Ok(Next::Inside(note));
                }
            }
            (Element::Division, Some("doc-toc")) if attributes.has_class("contents") => {
                self.converter.add_block(Kind::Contents(self.contents(id)));
                return Ok(Next::Sibling);
            }
            (Element::Paragraph, _) if attributes.get("data-signature") == Some("code") => {
                element = Element::Preformatted { boxed: false };
            }
            (Element::Division, _) if Some(id) == self.survey.looks_root => {
                self.converter.reset_blocks();
                element = Element::Body;
            }
            _ => {}
        }
        let declared = self.sheet.declared(dom, id);
        let was_held = self.converter.is_held();
        let next = walk::convert(&mut self.converter, dom, id, element, declared.as_ref());
        if let Element::Heading(level) = element
            && !was_held
        {
            self.name_as_doxia(id, level);
        }
        if element == Element::Span
            && self.converter.is_in_word_item()
            && is_word_marker(attributes.text("style"))
        {
            self.converter.mark_item(&dom.short_text(id));
        }
        Ok(next)
    }

    fn leave(&mut self) {
        self.converter.end();
    }
}

impl Page<'_> {
    /// Gives the heading that has just started the id that Maven would, unless its author named it.
    fn name_as_doxia(&mut self, heading: Id, level: u8) {
        let Some(ids) = &mut self.doxia_ids else { return };
        let mut parts = std::iter::once(heading).chain(self.dom.children(heading));
        let is_named = parts.any(|part| names_of(self.dom, part).next().is_some());
        let mut id = String::new();
        push_doxia_id(&mut id, &self.dom.short_text(heading));
        if let Some(node) = self.converter.last_line()
            && self.converter.is_held()
            && !is_named
            && !id.is_empty()
        {
            let id = ids.claim(id);
            self.converter.host.out().amend(node, Kind::Heading(Heading::new(level).with_id(&id)));
        }
    }

    /// The levels that a table of contents of doc-hub's lists.
    fn contents(&self, nav: Id) -> Contents {
        let level = |link: Id| {
            let id = self.dom.attribute(link, "href")?.strip_prefix('#')?;
            self.survey.heading_levels.get(id).copied()
        };
        let levels = || self.dom.descendants(nav).filter_map(level);
        Contents::new(levels().min().unwrap_or(1), levels().max().unwrap_or(3))
    }
}

fn names_of(dom: &Dom, element: Id) -> impl Iterator<Item = &str> {
    let name = dom.attribute(element, "name").filter(|_| dom.name(element) == "a");
    dom.attribute(element, "id").into_iter().chain(name)
}

fn taken_ids(dom: &Dom) -> UniqueIds {
    let mut ids = UniqueIds::new('_');
    for name in dom.elements().flat_map(|(element, _)| names_of(dom, element)) {
        if !ids.contains(name) {
            ids.claim(name.to_owned());
        }
    }
    ids
}

fn is_word_marker(style: &str) -> bool {
    style.split_once("mso-list:").is_some_and(|(_, value)| value.trim_start().starts_with("Ignore"))
}
