//! The state of one walk through a document, and what follows its last block.

use std::borrow::Cow;
use std::fmt::Write;
use std::ops::Range;

use doc_layout::anchors::{PUBLISHED_NAMES, names_in, push_web_id, web_id};
use doc_model::{Context, Document, Node};
use doc_text::StringSet;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::cascade::{Cascade, Inherited};
use crate::css::Css;
use crate::escape::{PlainStretch, attribute};
use crate::highlight::Highlighter;
use crate::table::TableKey;

pub struct Body<'a, 'c> {
    pub document: &'a Document,
    pub cx: &'c mut Context,
    pub out: String,
    pub cascade: Cascade<'a>,
    /// The text look of the element being written.
    pub inherited: Inherited,
    /// The document is made of looks, so its blocks get no default margins or fonts.
    pub is_presentational: bool,
    /// Where the last run lies in `out`, with its tags, so that a like run can continue it.
    pub last_run: Range<usize>,
    pub plain: PlainStretch,
    pub notes: Vec<Node<'a>>,
    pub footers: Vec<Node<'a>>,
    pub table_styles: FxHashMap<TableKey, Css>,
    pub highlighter: Highlighter,
    /// The page is part of a site.
    pub is_themed: bool,
    /// In a site, the lines of API declarations by their positions, each with its label if it has one.
    pub signatures: FxHashMap<usize, Option<&'a str>>,
    /// The title block, if it has to wait for the heading that holds the title.
    pub title_block: Option<TitleBlock>,
    /// How many tables are open.
    pub table_depth: usize,
    /// How many items of lists are open.
    pub item_depth: usize,
    /// Some paragraph or table runs from right to left.
    pub has_right_to_left: bool,
    /// Other pages may link to the names of anchors just as they are written.
    has_published_names: bool,
    ids: StringSet,
    anchors: Option<FxHashSet<&'a str>>,
}

pub struct TitleBlock {
    /// The index of the heading that it follows.
    pub after: usize,
    pub html: String,
}

impl<'a, 'c> Body<'a, 'c> {
    pub fn new(document: &'a Document, cx: &'c mut Context) -> Self {
        let is_presentational = document.base_look().is_some();
        let is_themed = cx.settings().position.is_some() && !cx.settings().fragment;
        Self {
            document,
            // Looks take room, and pages that are never written to cost nothing.
            out: String::with_capacity(
                document.size_hint() * if is_presentational { 3 } else { 1 } + 8192,
            ),
            cascade: Cascade::new(document, !cx.settings().fragment, is_themed),
            highlighter: Highlighter::new(cx),
            is_themed,
            signatures: FxHashMap::default(),
            title_block: None,
            table_depth: 0,
            item_depth: 0,
            has_right_to_left: document
                .look_ids()
                .any(|id| document.styled_look(id).block.right_to_left == Some(true)),
            cx,
            inherited: Inherited::BASE,
            is_presentational,
            last_run: 0..0,
            plain: PlainStretch::default(),
            notes: Vec::new(),
            footers: Vec::new(),
            table_styles: FxHashMap::default(),
            has_published_names: document.extras().get(PUBLISHED_NAMES).is_some(),
            ids: StringSet::default(),
            anchors: None,
        }
    }

    pub fn write(&mut self) {
        if self.is_presentational {
            self.out.push_str("<div class=\"looks\"");
            self.cascade.push_base_attributes(&mut self.out);
            self.out.push_str(">\n");
        }
        self.top_blocks();
        self.write_notes();
        // A footer may hold notes and further footers.
        let mut written = 0;
        while let Some(&footer) = self.footers.get(written) {
            self.container("<footer class=\"running\">\n", footer, "</footer>\n");
            written += 1;
        }
        if self.is_presentational {
            self.out.push_str("</div>\n");
        }
    }

    fn write_notes(&mut self) {
        if self.notes.is_empty() {
            return;
        }
        self.out.push_str("<section class=\"footnotes\" role=\"doc-endnotes\">\n<ol>\n");
        let mut number = 0;
        while let Some(&note) = self.notes.get(number) {
            number += 1;
            _ = write!(self.out, "<li id=\"fn{number}\">");
            self.blocks(note);
            let end = if self.out.ends_with("</p>\n") { "</p>\n" } else { "" };
            self.out.truncate(self.out.len() - end.len());
            _ = writeln!(
                self.out,
                " <a href=\"#fnref{number}\" role=\"doc-backlink\" data-generated>↩</a>{end}</li>"
            );
        }
        self.out.push_str("</ol>\n</section>\n");
    }

    /// Writes the `id` attribute for an anchor's name, unless an earlier element has it.
    pub fn id(&mut self, name: &'a str) {
        if !name.is_empty() {
            let start = self.out.len();
            self.out.push_str(" id=\"");
            let id_start = self.out.len();
            // Such an id needs no escapes.
            push_web_id(&mut self.out, name);
            if self.ids.insert(&self.out[id_start..]).is_new {
                self.out.push('"');
            } else {
                self.out.truncate(start);
            }
        }
    }

    /// Keeps a name that is no valid id as a second target, if other pages may already link to it.
    pub fn published_name(&mut self, name: &'a str) {
        if self.has_published_names && web_id(name) != name && self.ids.insert(name).is_new {
            self.out.push_str("<a");
            attribute(&mut self.out, "name", name);
            self.out.push_str("></a>");
        }
    }

    /// The fragment that reaches `name`. A name that the document does not define may be an id in
    /// raw markup, so it stays as it is.
    pub fn fragment(&mut self, name: &'a str) -> Cow<'a, str> {
        let id = web_id(name);
        if id == name {
            return id;
        }
        let anchors = self.anchors.get_or_insert_with(|| names_in(self.document).collect());
        if anchors.contains(name) { id } else { name.into() }
    }
}
