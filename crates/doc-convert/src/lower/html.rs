//! Turns raw HTML into nodes, for a target that cannot pass it through.
//!
//! A start tag and its end tag are often separate raw nodes with ordinary ones between them, so
//! elements stay open across siblings, and close with their parent at the latest.

use doc_model::{
    Align, Cell, CodeBlock, Context, Document, Heading, Image, ImageSource, Item, Kind, Length,
    Link, List, Mark, Node, Numbering, Result, Rewriter, Row, Table, Tag, Target,
};
use doc_text::html::{Element, Token, tokens};

use super::losses;

const POINTS_PER_PIXEL: f64 = 0.75;
/// Elements that show another file, of which only a link can be kept.
const PLAYERS: [&str; 5] = ["audio", "embed", "iframe", "source", "video"];

pub fn convert_html(document: Document, cx: &mut Context) -> Result<Document> {
    if !document.nodes_of(&[Tag::Raw]).any(is_html) {
        return Ok(document);
    }
    let mut converter = Converter { out: Rewriter::new(&document, cx.limits()), cx };
    converter.children(document.root())?;
    converter.out.finish()
}

fn is_html(node: Node<'_>) -> bool {
    node.tag() == Tag::Raw && matches!(node.kind(), Kind::Raw(raw) if raw.format == "html")
}

struct Converter<'a, 'c> {
    out: Rewriter<'a>,
    cx: &'c mut Context,
}

/// The names of the elements that are open as nodes, outermost first.
type Open = Vec<String>;

impl<'a> Converter<'a, '_> {
    fn children(&mut self, parent: Node<'a>) -> Result<()> {
        let mut open = Open::new();
        for node in parent.children() {
            if let Kind::Raw(raw) = node.kind()
                && is_html(node)
            {
                self.out.at(node.place());
                self.html(node, raw.text, &mut open)?;
            } else if node.descendants().any(is_html) {
                self.out.open_like(node);
                self.children(node)?;
                self.out.close();
            } else {
                self.out.copy(node);
            }
        }
        open.iter().for_each(|_| self.out.close());
        Ok(())
    }

    fn html(&mut self, node: Node<'a>, html: &str, open: &mut Open) -> Result<()> {
        let mut is_reduced = false;
        for token in tokens(html) {
            match token {
                Token::Text(text) if open.iter().any(|name| name == "pre") => self.out.text(&text),
                Token::Text(text) => self.prose(&text),
                Token::Comment(text) => _ = self.out.add(Kind::Comment(text.trim())),
                Token::Start(element)
                    if element.name() == "code"
                        && open.last().is_some_and(|name| name == "pre") => {}
                Token::Start(element) => {
                    is_reduced |=
                        !self.start(&element, open) || element.attribute("style").is_some();
                }
                Token::End(name) => self.end(&name, open),
                _ => is_reduced = true,
            }
            self.out.check()?;
        }
        if node.is_block() {
            self.out.end_line();
        }
        if is_reduced {
            self.cx.lose(&losses::HTML, node.place());
        }
        Ok(())
    }

    fn prose(&mut self, text: &str) {
        for (index, word) in text.split(|c: char| c.is_ascii_whitespace()).enumerate() {
            if index > 0 && self.out.is_in_line() {
                self.out.space();
            }
            self.out.text(word);
        }
    }

    fn end(&mut self, name: &str, open: &mut Open) {
        match open.iter().rposition(|known| known == name) {
            Some(depth) => open.drain(depth..).for_each(|_| self.out.close()),
            None if !self.out.is_in_line()
                || matches!(name, "div" | "details" | "summary" | "center") =>
            {
                self.out.end_line()
            }
            None => {}
        }
    }

    /// Whether the model has a form for the element.
    fn start(&mut self, element: &Element<'_>, open: &mut Open) -> bool {
        let name = element.name();
        let peers: &[&str] = match name {
            "p" => &["p"],
            "li" => &["li"],
            "dt" | "dd" => &["dt", "dd"],
            "td" | "th" => &["td", "th"],
            "tr" => &["td", "th", "tr"],
            _ => &[],
        };
        while open.pop_if(|last| peers.contains(&last.as_str())).is_some() {
            self.out.close();
        }
        let text = |key: &str| element.attribute(key).unwrap_or_default();
        let number = |key: &str| text(key).parse::<u32>().ok();
        let span = |key: &str| number(key).unwrap_or(1).clamp(1, self.cx.limits().span);
        let (href, source, alt, id) = (text("href"), text("src"), text("alt"), text("id"));
        let id = if id.is_empty() && name == "a" { text("name") } else { id };
        let title = text("title");
        let pixels = |key: &str| {
            number(key).map(|count| Length::POINT.scaled(f64::from(count) * POINTS_PER_PIXEL))
        };
        let holds_no_words = matches!(name, "table" | "tr" | "ul" | "ol" | "dl");
        if !id.is_empty() && (holds_no_words && name != "tr" || name == "img") {
            self.out.add(Kind::Anchor(&id));
        }
        if PLAYERS.contains(&name) && !source.is_empty() {
            self.out.open(Kind::Link(Link::new(Target::parse(&source))));
            self.out.wrap(Kind::Generated, &format!("[{source}]"));
            self.out.close();
        }
        let kind = match name {
            "a" if !href.is_empty() => {
                Some(Kind::Link(Link::new(Target::parse(&href)).with_title(&title)))
            }
            "br" => Some(Kind::LineBreak),
            "hr" => Some(Kind::Rule),
            "img" => {
                let mut image = Image::new(ImageSource::Linked(&source));
                (image.alt, image.title) = (&alt, &title);
                (image.width, image.height) = (pixels("width"), pixels("height"));
                Some(Kind::Image(image))
            }
            "ol" => {
                let style =
                    text("type").chars().next().and_then(doc_layout::numbering::from_symbol);
                Some(Kind::List(List::numbered(
                    style.unwrap_or(Numbering::Decimal),
                    number("start").unwrap_or(1),
                )))
            }
            "td" | "th" => {
                let mut cell = Cell::spanning(span("colspan"), span("rowspan"));
                cell.header = name == "th";
                cell.align = match &*text("align").to_ascii_lowercase() {
                    "center" => Some(Align::Center),
                    "right" => Some(Align::Right),
                    _ => None,
                };
                Some(Kind::Cell(cell))
            }
            _ => plain_kind(name),
        };
        if let Some(kind) = kind {
            self.out.open(kind);
        } else if matches!(name, "div" | "details" | "summary" | "center" | "nav") {
            self.out.end_line();
        }
        if !id.is_empty() && !holds_no_words && name != "img" {
            self.out.add(Kind::Anchor(&id));
        }
        match kind {
            Some(Kind::LineBreak | Kind::Rule | Kind::Image(_)) => self.out.close(),
            Some(_) => open.push(name.to_owned()),
            None => return matches!(name, "a" | "thead" | "tbody"),
        }
        true
    }
}

/// The node for an element whose attributes do not matter.
fn plain_kind(name: &str) -> Option<Kind<'static>> {
    Some(match name {
        "p" => Kind::Paragraph,
        "h1" | "h2" | "h3" | "h4" | "h5" | "h6" => {
            Kind::Heading(Heading::new(name.as_bytes()[1] - b'0'))
        }
        "pre" => Kind::CodeBlock(CodeBlock::default()),
        "blockquote" => Kind::Quote,
        "ul" => Kind::List(List::bullets()),
        "li" => Kind::Item(Item::default()),
        "dl" => Kind::Definitions,
        "dt" => Kind::Term,
        "dd" => Kind::Definition,
        "table" => Kind::Table(Table::default()),
        "tr" => Kind::Row(Row::default()),
        "figure" => Kind::Figure,
        "caption" | "figcaption" => Kind::Caption,
        "em" => Kind::Mark(Mark::Emphasis),
        "strong" => Kind::Mark(Mark::Strong),
        "i" | "cite" | "var" => Kind::Mark(Mark::Italic),
        "b" => Kind::Mark(Mark::Bold),
        "u" | "ins" => Kind::Mark(Mark::Underline),
        "s" | "strike" => Kind::Mark(Mark::Strike),
        "del" => Kind::Mark(Mark::Deleted),
        "sup" => Kind::Mark(Mark::Superscript),
        "sub" => Kind::Mark(Mark::Subscript),
        "code" | "tt" | "kbd" | "samp" => Kind::Mark(Mark::Code),
        _ => return None,
    })
}
