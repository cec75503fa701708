//! Writes a Bravo file: the document profile, then a text and a trailer for each paragraph.
//!
//! A paragraph stays open until the next one starts, because a page break is a character at its
//! end, and what follows the break may belong to it too.

mod looks;
mod losses;
mod paragraph;
mod profile;

use doc_model::{
    Context, Diagnostic, Document, Feature, Field, Holds, Kind, Length, Node, Result, Tag, Writer,
    style_names,
};

use self::looks::{Inherited, Looks};
use self::paragraph::Paragraph;
use crate::char_looks::{CharLooks, UNDERLINE};
use crate::par_looks::{Area, STOP_COUNT, Tabs, micas, position};
use crate::trailer::MARK;
use crate::user_cm::UserCm;
use crate::{NAME, kept};

const MAX_BYTES: usize = 65_536;

const HOLDS: Holds = Holds::new(&[
    Feature::Looks,
    Feature::Markers,
    Feature::Tabs,
    Feature::LineBreaks,
    Feature::PageBreaks,
    Feature::PageSetup,
    Feature::Running,
    Feature::Fields,
    Feature::Heights,
    Feature::LineNumbers,
]);

pub struct BravoWriter;

impl Writer for BravoWriter {
    fn holds(&self, _: &Context) -> Holds {
        HOLDS
    }

    fn write(&self, document: &Document, cx: &mut Context) -> Result<Vec<u8>> {
        doc_layout::direction::report_loss(document, cx);
        let section = kept_value(document, kept::USER_CM);
        let user = UserCm::parse(section.unwrap_or_default().as_bytes());
        let page = profile::paper(document);
        let mut file = File {
            out: String::with_capacity(document.size_hint()),
            looks: Looks::new(document, &user, Area::of(&page, &user.defaults)),
            cx,
            tabs: Tabs::every(user.defaults.tab_interval),
            paragraph: Paragraph::default(),
            space_due: Length::ZERO,
            heads: Vec::new(),
            is_in_profile: true,
            has_quotes: document.styles().any(|(_, style)| style.name == style_names::QUOTE),
            is_from_bravo: section.is_some(),
        };
        profile::write(&mut file, document, &page);
        file.is_in_profile = false;
        file.blocks(document.root(), Inherited::BASE);
        file.end_paragraph();

        let mut out = file.out;
        let is_vanilla = kept_value(document, kept::VANILLA).is_some();
        if is_vanilla && out.find(char::from(MARK)).is_some_and(|mark| mark + 2 == out.len()) {
            out.remove(out.len() - 2);
        }
        if out.len() > MAX_BYTES {
            let message = format!("the output has {} bytes, and Bravo opens 65,536", out.len());
            cx.report(
                Diagnostic::warning("bravo.too-long", message)
                    .with_hint("doc-hub reads it; for an Alto, convert the document in parts"),
            );
        }
        Ok(out.into_bytes())
    }
}

/// What Bravo's reader left with the document under `label`.
fn kept_value<'a>(document: &'a Document, label: &str) -> Option<&'a str> {
    document.extras().all(NAME).find_map(|value| value.strip_prefix(label))
}

struct File<'a> {
    out: String,
    looks: Looks<'a>,
    cx: &'a mut Context,
    /// The settings that the trailers so far have put in force.
    tabs: Tabs,
    paragraph: Paragraph,
    /// Bravo has no space after a paragraph, so it goes before the next.
    space_due: Length,
    /// The headers and footers that the profile has taken, in order.
    heads: Vec<usize>,
    is_in_profile: bool,
    is_from_bravo: bool,
    /// The document has a style for quotations.
    has_quotes: bool,
}

impl File<'_> {
    fn blocks(&mut self, parent: Node<'_>, outer: Inherited) {
        for block in parent.children() {
            match block.tag() {
                Tag::PageBreak => self.page_break(),
                Tag::Running if self.heads.binary_search(&block.index()).is_ok() => {}
                Tag::Running => {
                    self.cx.lose(&losses::RUNNING, block.place());
                    self.blocks(block, outer);
                }
                Tag::Paragraph | Tag::Plain => self.line(block, outer),
                _ if block.holds_inlines() => self.line(block, outer),
                _ => {
                    let inner = self.looks.inside(block, outer, self.cx);
                    self.blocks(block, inner);
                }
            }
        }
    }

    fn page_break(&mut self) {
        if !self.paragraph.is_open() {
            self.paragraph.open(Default::default(), self.tabs, self.out.len());
        }
        self.paragraph.push_form_feed(&mut self.out);
    }

    fn line(&mut self, node: Node<'_>, outer: Inherited) {
        let style = node.look().style.map(|style| node.document().style(style).name.as_str());
        let may_be_quoted = self.has_quotes && node.look().block.left.is_some();
        if may_be_quoted
            || matches!(style, Some(style_names::CODE | style_names::QUOTE | style_names::TERM))
        {
            self.cx.lose(&losses::STYLE, node.place());
        }
        let inherited = self.looks.inside(node, outer, self.cx);
        if !(self.looks.shape(node, self.cx).is_continued && self.paragraph.is_open()) {
            self.start_paragraph(node);
            self.paragraph.end_looks = self.looks.of(inherited, false);
        }
        if node.is_empty() && self.looks.shape(node, self.cx).is_ruled {
            self.rule();
        }
        self.inlines(node, inherited);
    }

    fn start_paragraph(&mut self, node: Node<'_>) {
        let follows_body = self.paragraph.is_open();
        self.end_paragraph();
        let shape = self.looks.shape(node, self.cx);
        let mut looks = shape.looks;
        // With this look, the first paragraph of the body would join the profile.
        looks.profile &= follows_body;
        let due = std::mem::replace(&mut self.space_due, shape.after).count(Length::POINT);
        if let Ok(due @ 1..) = u16::try_from(due) {
            looks.leading = Some(looks.leading.unwrap_or(0).saturating_add(due));
        }
        let tabs = if self.is_from_bravo { shape.tabs } else { self.tabs_for(node, shape.tabs) };
        self.paragraph.open(looks, tabs, self.out.len());
    }

    /// A paragraph without a tab needs no settings, and a tab to a fixed place needs a stop there.
    fn tabs_for(&self, node: Node<'_>, mut tabs: Tabs) -> Tabs {
        let mut has_tab = false;
        for tab in node.descendants().filter(|inner| inner.tag() == Tag::Tab) {
            has_tab = true;
            if let Kind::Tab(Some(offset)) = tab.kind() {
                tabs.add_stop(position(micas(self.looks.area.left) + offset));
            }
        }
        if has_tab { tabs } else { self.tabs }
    }

    /// Forms draw a rule as an underlined tab.
    fn rule(&mut self) {
        let area = self.looks.area;
        self.paragraph.tabs = Tabs::every(0);
        self.paragraph.tabs.add_stop(self.paragraph.looks.right.unwrap_or(area.right));
        let looks = CharLooks { switches: UNDERLINE, ..CharLooks::default() };
        self.paragraph.push_codes(&mut self.out, "\t", looks);
    }

    fn inlines(&mut self, parent: Node<'_>, outer: Inherited) {
        for node in parent.children() {
            let inherited = self.looks.inside(node, outer, self.cx);
            let looks = self.looks.of(inherited, false);
            match node.kind() {
                Kind::Text(text) | Kind::Template(text) => self.text(node, text, looks, parent),
                Kind::SoftBreak => self.paragraph.push_codes(&mut self.out, " ", looks),
                Kind::LineBreak => self.paragraph.push_codes(&mut self.out, "\r", looks),
                Kind::Tab(offset) => self.tab(offset, self.looks.of(inherited, true)),
                Kind::Field(Field::PageNumber) if self.is_in_profile => {}
                Kind::Field(_) => {
                    self.cx.lose(&losses::FIELD, node.place());
                    self.paragraph.push_codes(&mut self.out, "#", looks);
                }
                Kind::Marker(marker) if !marker.typed => {
                    self.cx.lose(&losses::LIST, node.place());
                    self.inlines(node, inherited);
                }
                _ => self.inlines(node, inherited),
            }
        }
    }

    #[inline]
    fn text(&mut self, node: Node<'_>, text: &str, looks: CharLooks, parent: Node<'_>) {
        let alphabet = self.looks.user.fonts.alphabet(looks.font);
        // A bullet is not among the words, so any will do.
        let is_bullet = parent.tag() == Tag::Marker && !text.contains(char::is_alphanumeric);
        self.paragraph.push_text(&mut self.out, text, looks, alphabet, |loss| {
            if !(is_bullet && *loss == losses::LOOK_ALIKE) {
                self.cx.lose(loss, node.place());
            }
        });
    }

    fn tab(&mut self, offset: Option<Length>, mut looks: CharLooks) {
        if let Some(offset) = offset {
            let tabs = &self.paragraph.tabs;
            let stop = Some(position(micas(self.looks.area.left) + offset));
            let mut names = [looks.tab_or_color].into_iter().chain(1..=STOP_COUNT as u8);
            looks.tab_or_color = names.find(|&name| tabs.named(name) == stop).unwrap_or(0);
        }
        self.paragraph.push_codes(&mut self.out, "\t", looks);
    }

    fn end_paragraph(&mut self) {
        self.paragraph.close(&mut self.out, &mut self.tabs);
    }
}
