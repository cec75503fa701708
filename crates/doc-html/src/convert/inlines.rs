//! What the start of an element within a line adds to the document.

use doc_layout::numbering;
use doc_model::{Image, ImageSource, Item, Kind, Length, Link, Marker, Numbering, Target};

use super::blocks::Container;
use super::flow::{Aside, Wrap};
use super::{
    Attributes, Converter, Dropped, Element, Ending, Hidden, Host, Start, collapsed, or_nothing,
};
use crate::css::Declared;
use crate::css::value::Size;

impl<H: Host> Converter<H> {
    pub(super) fn start_inline(
        &mut self,
        start: &Start<'_, impl Attributes>,
        declared: Option<&Declared>,
    ) -> Ending {
        let attributes = start.attributes;
        if start.element == Element::Link {
            self.link(attributes);
            return Ending::Nothing;
        }
        self.anchor(attributes.get("id").unwrap_or(""));
        match start.element {
            Element::Break if declared.is_some_and(|it| it.page_break_before == Some(true)) => {
                self.leaf(Kind::PageBreak);
            }
            Element::Break => self.line_break(),
            Element::Image => self.image(attributes, &or_nothing(declared)),
            Element::Unseen => self.around.hidden = Some(Hidden::Silently),
            Element::Control if self.check_item(attributes) => {}
            Element::Control | Element::Embedded | Element::Player => {
                self.lose(Dropped::Control);
                self.link_to_played(start);
                self.around.hidden = Some(Hidden::Silently);
            }
            Element::Span | Element::Unknown => return self.span(start),
            _ => {}
        }
        Ending::Nothing
    }

    fn span(&mut self, start: &Start<'_, impl Attributes>) -> Ending {
        for name in start.attributes.names() {
            match name {
                "title" if !start.attributes.text(name).is_empty() => self.lose(Dropped::Detail),
                "data-index" => self.add(Kind::IndexEntry(start.attributes.text(name))),
                "data-generated" => self.start_generated(start.attributes.get("data-marker")),
                _ => {}
            }
        }
        match start.name {
            "q" => {
                self.generate("“");
                return Ending::Quotation("”");
            }
            "button" => self.lose(Dropped::Control),
            _ => {}
        }
        Ending::Nothing
    }

    /// In doc-hub's pages of looks, generated text that starts an item is its bullet or number.
    /// Outside a list, `marker` says so.
    fn start_generated(&mut self, marker: Option<&str>) {
        if let Some(marker) = marker.filter(|_| !self.flow.has_words) {
            self.around.is_in_marker = true;
            self.start_span(Wrap::Marker(stated_marker(marker).unwrap_or_default()));
            return;
        }
        match self.containers.last() {
            Some(Container::List { is_drawn: true, .. }) if !self.flow.has_words => {
                self.around.is_in_marker = true;
                self.start_span(Wrap::Marker(Marker::default()));
            }
            _ => self.start_span(Wrap::Generated),
        }
    }

    /// Whether the open paragraph is an item of one of Word's lists.
    pub fn is_in_word_item(&self) -> bool {
        self.style.word_level.is_some()
    }

    /// Makes the element that has just started the bullet or number `label` of an item of Word's.
    pub fn mark_item(&mut self, label: &str) {
        const MAX_LABEL_BYTES: usize = 32;
        let is_label = (1..=MAX_LABEL_BYTES).contains(&label.len()) && self.around.hidden.is_none();
        let Some(level) = self.style.word_level.filter(|_| is_label) else { return };
        let last = label.rsplit(['.', '(', ')']).find(|part| !part.is_empty()).unwrap_or("");
        let is_punctuated = last.len() < label.len();
        let styles: &[Numbering] = match last.as_bytes() {
            [b'0'..=b'9', ..] => &[Numbering::Decimal],
            // A letter alone is a bullet in a font of symbols.
            _ if !is_punctuated => &[],
            // Word's third level is roman, so only there is `i` or `v` not a letter.
            [_] if level % 3 != 2 && !last.eq_ignore_ascii_case("i") => {
                &[Numbering::LowerAlpha, Numbering::UpperAlpha]
            }
            _ => &[Numbering::LowerRoman, Numbering::UpperRoman, Numbering::LowerAlpha],
        };
        let numbered = |&style: &Numbering| {
            let number = numbering::value(style, last)?;
            (numbering::label(style, number) == last)
                .then(|| Marker::number(style, number, Some(level)))
        };
        let mut marker = styles.iter().find_map(numbered).unwrap_or(Marker::bullet(Some(level)));
        marker.typed = true;
        // The marker must come first in its paragraph, and stand inside nothing.
        if self.flow.has_words
            || self.flow.spans.iter().any(|it| !matches!(it.wrap, Wrap::Anchor(_)))
        {
            return;
        }
        for index in 0..self.flow.spans.len() {
            if let Wrap::Anchor(name) = &mut self.flow.spans[index].wrap
                && let Some(name) = name.take()
            {
                self.aside(Aside::Anchor(name));
            }
        }
        let outer_spans = self.flow.spans.len();
        self.start_span(Wrap::Marker(marker));
        self.text(label);
        self.end_spans(outer_spans);
        // The rest of the element is the no-break spaces with which Word draws a tab.
        self.add(Kind::Tab(None));
        self.around.hidden = Some(Hidden::Silently);
    }

    /// Adds text that a browser shows though the source does not hold it.
    pub(super) fn generate(&mut self, text: &str) {
        self.start_content();
        self.host.out().wrap(Kind::Generated, text);
    }

    fn link(&mut self, attributes: &impl Attributes) {
        let id = attributes.get("id");
        for id in [attributes.get("name").filter(|&name| Some(name) != id), id] {
            if let Some(name) = id.filter(|id| !id.is_empty()).and_then(|id| self.host.anchor(id)) {
                self.start_span(Wrap::Anchor(Some(name)));
            }
        }
        if let Some(href) = attributes.get("href") {
            let title = collapsed(attributes.text("title")).into_owned();
            self.start_span(Wrap::Link { href: url(href), title });
        }
    }

    pub(super) fn link_to_played(&mut self, start: &Start<'_, impl Attributes>) {
        let source =
            url(start.attributes.text(if start.name == "object" { "data" } else { "src" }));
        let plays = start.element == Element::Player || start.name == "object";
        if plays && !source.is_empty() && !Target::parse(&source).runs_code() {
            self.start_content();
            self.host.out().open(Kind::Link(Link::new(Target::parse(&source))));
            self.host.out().wrap(Kind::Generated, &format!("[{source}]"));
            self.host.out().close();
        }
    }

    fn image(&mut self, attributes: &impl Attributes, declared: &Declared) {
        // A picture may name only its sizes' files, or one that a script would load late.
        let first_size = attributes.text("srcset").split_ascii_whitespace().next().unwrap_or("");
        let sources =
            [attributes.text("src"), first_size.trim_end_matches(','), attributes.text("data-src")];
        let source = url(sources.into_iter().find(|it| !it.is_empty()).unwrap_or(""));
        let [alt, title] = ["alt", "title"].map(|name| collapsed(attributes.text(name)));
        let length =
            |size: Option<Size>| size?.length(self.style.em).filter(|&it| it > Length::ZERO);
        let mut image = Image::new(ImageSource::Linked(&source));
        image.alt = &alt;
        image.title = &title;
        image.width = length(declared.width);
        let by_ratio = image.width.zip(declared.aspect_ratio);
        image.height =
            length(declared.height).or(by_ratio.map(|(width, ratio)| width.scaled(1.0 / ratio)));
        self.start_content();
        self.host.add_image(image);
    }

    /// Makes a task of the item that a check box starts, and says whether it did.
    fn check_item(&mut self, attributes: &impl Attributes) -> bool {
        let Some(&Container::List { item: Some(item), blocks_before_item, .. }) =
            self.containers.last()
        else {
            return false;
        };
        let is_task = attributes.text("type").eq_ignore_ascii_case("checkbox")
            && self.blocks == blocks_before_item;
        if is_task {
            self.host
                .out()
                .amend(item, Kind::Item(Item::task(attributes.get("checked").is_some())));
        }
        is_task
    }
}

/// The number in a `data-marker` such as `a3`: the `type` of an `ol`, then the value.
fn stated_marker(text: &str) -> Option<Marker> {
    let (symbol, number) = text.split_at_checked(1)?;
    let style = numbering::from_symbol(symbol.chars().next()?)?;
    Some(Marker::number(style, number.parse().ok()?, None))
}

/// A URL as a browser takes it from an attribute.
fn url(written: &str) -> String {
    let trimmed = written.trim_ascii();
    if trimmed.bytes().all(|byte| byte >= b' ') {
        return trimmed.to_owned();
    }
    trimmed.replace(['\n', '\r', '\t'], "")
}
