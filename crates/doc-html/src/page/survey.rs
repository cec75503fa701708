//! Finds out what must be known of a page before its body is read: its metadata and style sheets,
//! its notes, and which program made it.

use doc_model::Metadata;
use html5ever::local_name;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::convert::{Attributes, collapsed};
use crate::parse::{Data, Dom, Id};

/// Names in `<meta>` that speak to a browser or an editor, and not of the document.
const TECHNICAL: [&str; 14] = [
    "viewport",
    "generator",
    "progid",
    "originator",
    "robots",
    "theme-color",
    "color-scheme",
    "supported-color-schemes",
    "format-detection",
    "x-apple-disable-message-reformatting",
    "referrer",
    "resource-type",
    "distribution",
    "title",
];
/// Parts of the generators' names of programs that draw a document's structure with looks.
const WORD_PROCESSORS: [&str; 5] =
    ["microsoft", "libreoffice", "openoffice", "staroffice", "cocoa"];

const MAX_BASE_BYTES: usize = 512;

#[derive(Default)]
pub struct Survey<'a> {
    /// The `style` elements that apply on a screen.
    pub sheets: Vec<Id>,
    /// The `link` elements that name a style sheet, which is never fetched.
    pub linked_sheets: Vec<Id>,
    /// The URL of `base`.
    pub base: Option<&'a str>,
    /// The element around the text, on one of doc-hub's own pages of looks.
    pub looks_root: Option<Id>,
    /// The level of the heading that each id is on or in.
    pub heading_levels: FxHashMap<&'a str, u8>,
    language: &'a str,
    title: Option<Id>,
    metas: Vec<Id>,
    /// The title block of doc-hub's, which repeats the metadata.
    title_block: Option<Id>,
    /// On a page of a site of doc-hub's, the link with the site's name.
    site_name: Option<Id>,
    /// On such a page, `main` and the elements around it. Whatever else they hold is the site's.
    frame: Vec<Id>,
    /// The items of the lists of notes, by their ids, until they are referred to.
    notes: FxHashMap<&'a str, Id>,
    /// The lists of notes that are all referred to.
    left_out: FxHashSet<Id>,
    is_from_word_processor: bool,
    has_headings: bool,
    has_sized_fonts: bool,
    has_layout_tables: bool,
}

impl<'a> Survey<'a> {
    pub fn of(dom: &'a Dom) -> Self {
        let mut survey = Self::default();
        let mut main = None;
        let mut note_lists = Vec::new();
        let mut referred = FxHashSet::default();
        for (id, name) in dom.elements() {
            let attribute = |name: &str| dom.attribute(id, name).unwrap_or("");
            match *name {
                local_name!("html") => survey.language = attribute("lang"),
                local_name!("title") => survey.title = survey.title.or(Some(id)),
                local_name!("meta") => survey.add_meta(dom, id),
                local_name!("style") if is_for_screen(attribute("media")) => survey.sheets.push(id),
                local_name!("link") if attribute("rel").eq_ignore_ascii_case("stylesheet") => {
                    survey.linked_sheets.push(id);
                }
                local_name!("base") => {
                    // Each link repeats it, so a longer one would multiply the page's size.
                    let url = dom.attribute(id, "href").filter(|url| url.len() <= MAX_BASE_BYTES);
                    survey.base = survey.base.or(url.map(str::trim));
                }
                local_name!("main") => main = main.or(Some(id)),
                local_name!("font") => survey.has_sized_fonts |= !attribute("size").is_empty(),
                local_name!("table") => survey.add_table(dom, id),
                local_name!("header") if attribute("class") == "title-block" => {
                    survey.title_block = survey.title_block.or(Some(id));
                }
                local_name!("div") if attribute("class") == "looks" => {
                    survey.looks_root = survey.looks_root.or(Some(id));
                }
                local_name!("section") if attribute("role") == "doc-endnotes" => {
                    note_lists.push(id)
                }
                local_name!("a") if attribute("class") == "site-name" => {
                    survey.site_name = Some(id)
                }
                local_name!("a") => referred.extend(note_reference(dom, id)),
                local_name!("p") | local_name!("b") => {
                    survey.is_from_word_processor |= attribute("class").starts_with("Mso")
                        || attribute("id").starts_with("docs-internal-guid");
                }
                local_name!("body") => survey.is_from_word_processor |= is_google_export(dom, id),
                _ => survey.add_heading(dom, id),
            }
        }
        if let Some(main) = main.filter(|&main| is_in_site_page(dom, main)) {
            survey.frame = std::iter::once(main).chain(dom.ancestors(main)).collect();
        }
        for list in note_lists {
            survey.add_notes(dom, list, &referred);
        }
        survey
    }

    fn add_meta(&mut self, dom: &Dom, id: Id) {
        let attributes = dom.attributes(id);
        if attributes.text("name").eq_ignore_ascii_case("generator") {
            let maker = attributes.text("content").to_ascii_lowercase();
            self.is_from_word_processor |= WORD_PROCESSORS.iter().any(|name| maker.contains(name));
        }
        self.metas.push(id);
    }

    fn add_table(&mut self, dom: &Dom, id: Id) {
        let is_borderless = || dom.attributes(id).number("border").unwrap_or(0) == 0;
        let is_old = || ["cellpadding", "width"].iter().any(|it| dom.attribute(id, it).is_some());
        let is_nested = || dom.ancestors(id).any(|above| dom.name(above) == "table");
        self.has_layout_tables = self.has_layout_tables
            || dom.attribute(id, "role") == Some("presentation")
            || is_borderless() && is_old() && is_nested();
    }

    fn add_heading(&mut self, dom: &'a Dom, id: Id) {
        if let [b'h', digit @ b'1'..=b'6'] = dom.name(id).as_bytes() {
            self.has_headings = true;
            for named in std::iter::once(id).chain(dom.children(id)) {
                self.heading_levels.extend(dom.attribute(named, "id").map(|id| (id, digit - b'0')));
            }
        }
    }

    /// A list with a note that nothing refers to stays a list, so that no words are lost.
    fn add_notes(&mut self, dom: &'a Dom, section: Id, referred: &FxHashSet<&str>) {
        let is_blank = |id: Id| match dom.data(id) {
            Data::Text(text) => text.trim().is_empty(),
            _ => dom.name(id) == "hr",
        };
        let parts = |parent: Id| dom.children(parent).filter(|&id| !is_blank(id));
        let [list] = parts(section).collect::<Vec<_>>()[..] else { return };
        let named = |item: Id| {
            let id = dom.attribute(item, "id");
            Some((id.filter(|id| referred.contains(id) && !self.notes.contains_key(id))?, item))
        };
        if let Some(notes) = parts(list).map(named).collect::<Option<Vec<_>>>()
            && !notes.is_empty()
        {
            self.notes.extend(notes);
            self.left_out.insert(section);
        }
    }

    /// Whether the page draws its structure with looks, so that recovery has to find it.
    pub fn is_of_looks(&self) -> bool {
        self.looks_root.is_some()
            || self.is_from_word_processor
            || self.has_layout_tables
            || self.has_sized_fonts && !self.has_headings
    }

    /// Whether a node belongs to the frame that a site puts around its documents.
    #[inline]
    pub fn is_around_document(&self, dom: &Dom, id: Id) -> bool {
        let [_, around @ ..] = &self.frame[..] else { return false };
        dom.parent(id).is_some_and(|parent| around.contains(&parent)) && !self.frame.contains(&id)
    }

    /// Whether a node is read in another way, or is not part of the document.
    #[inline]
    pub fn is_left_out(&self, dom: &Dom, id: Id) -> bool {
        Some(id) == self.title_block
            || !self.left_out.is_empty() && self.left_out.contains(&id)
            || self.is_around_document(dom, id)
    }

    /// The note that a link refers to, or that the only link in a `sup` does, the first time.
    #[inline]
    pub fn take_note(&mut self, dom: &Dom, id: Id) -> Option<Id> {
        if self.notes.is_empty() {
            return None;
        }
        let only_child = dom.first_child(id).filter(|&child| dom.next(child).is_none());
        let link = only_child.filter(|_| dom.name(id) == "sup").unwrap_or(id);
        self.notes.remove(note_reference(dom, link)?)
    }

    pub fn add_metadata(&self, dom: &Dom, metadata: &mut Metadata) {
        let text = |id: Id| collapsed(&dom.own_text(id).collect::<String>()).into_owned();
        let mut lines = self.title_block.into_iter().flat_map(|block| dom.children(block));
        let shown = lines.find(|&line| dom.has_class(line, "title"));
        let mut title = shown.or(self.title).map(text).unwrap_or_default();
        let site = self.site_name.filter(|_| shown.is_none()).map(|name| dom.short_text(name));
        if let Some(own) = site.and_then(|site| title.strip_suffix(&format!(" · {site}"))) {
            title.truncate(own.len());
        }
        // Of several inputs, the first names the document.
        for (key, value) in [("title", title.as_str()), ("lang", self.language)] {
            if metadata.get(key).is_none() {
                metadata.add(key, value);
            }
        }
        for meta in self.metas.iter().map(|&id| dom.attributes(id)) {
            let key = meta.text("name").to_ascii_lowercase();
            if !key.is_empty() && !TECHNICAL.contains(&key.as_str()) {
                metadata.add(key, meta.text("content"));
            }
        }
    }
}

fn is_for_screen(media: &str) -> bool {
    let is_screen =
        |name: &str| ["", "all", "screen"].iter().any(|it| name.eq_ignore_ascii_case(it));
    media.split(',').map(str::trim).any(is_screen)
}

/// The id of the note that a link refers to.
fn note_reference(dom: &Dom, link: Id) -> Option<&str> {
    dom.attribute(link, "role").filter(|&role| role == "doc-noteref")?;
    dom.attribute(link, "href")?.strip_prefix('#')
}

/// Google Docs names no generator, but numbers its classes: `c1`, `c2`.
fn is_google_export(dom: &Dom, body: Id) -> bool {
    let is_numbered =
        |class: &str| class.strip_prefix('c').is_some_and(|it| it.parse::<u16>().is_ok());
    dom.attributes(body).text("class").split_ascii_whitespace().any(is_numbered)
}

fn is_in_site_page(dom: &Dom, main: Id) -> bool {
    dom.parent(main).is_some_and(|parent| dom.attribute(parent, "id") == Some("site-main"))
}
