//! Writes pandoc's JSON.

mod inline;
mod json;
mod metadata;
mod table;

use doc_layout::anchors::web_id;
use doc_model::{Alert, Context, Document, Feature, Holds, Kind, List, Node, Result, Tag, Writer};

use self::json::Json;
use crate::syntax::{
    ALERT, API_VERSION, CHECK_BOXES, GENERATED, NUMBERINGS, TITLE, UNNUMBERED, name_of,
};

const HOLDS: Holds = Holds::new(&[
    Feature::Metadata,
    Feature::OtherMetadata,
    Feature::Headings,
    Feature::Lists,
    Feature::ListStart,
    Feature::ListNumbering,
    Feature::Tasks,
    Feature::ItemBlocks,
    Feature::Definitions,
    Feature::CodeBlocks,
    Feature::CodeLanguage,
    Feature::Quotes,
    Feature::Tables,
    Feature::TableSpans,
    Feature::NestedTables,
    Feature::CellBlocks,
    Feature::TableCaptions,
    Feature::Figures,
    Feature::Images,
    Feature::EmbeddedImages,
    Feature::Rules,
    Feature::Notes,
    Feature::Comments,
    Feature::Anchors,
    Feature::Links,
    Feature::LineBreaks,
    Feature::Italic,
    Feature::Bold,
    Feature::Underline,
    Feature::Strike,
    Feature::Scripts,
    Feature::Code,
    Feature::NestedNotes,
    Feature::Tooltips,
    Feature::Formulas,
    Feature::Alerts,
    Feature::Metafiles,
])
.with_heading_levels(9)
.with_raw(&["*"]);

pub struct PandocWriter;

impl Writer for PandocWriter {
    fn holds(&self, _: &Context) -> Holds {
        HOLDS
    }

    fn write(&self, document: &Document, cx: &mut Context) -> Result<Vec<u8>> {
        let mut walk = Walk { out: Json(String::with_capacity(document.size_hint() * 5)), cx };
        walk.out.raw("{\"pandoc-api-version\":[");
        for part in API_VERSION.iter() {
            walk.out.number(part);
        }
        walk.out.end("]");
        metadata::write(&mut walk.out, document);
        walk.out.raw("\"blocks\":");
        walk.block_array(document.root())?;
        walk.out.0.pop();
        walk.out.raw("}\n");
        Ok(doc_text::escape_terminal_controls_in_json(walk.out.0.into_bytes()))
    }
}

struct Walk<'c> {
    out: Json,
    cx: &'c mut Context,
}

impl Walk<'_> {
    fn block_array(&mut self, parent: Node<'_>) -> Result<()> {
        self.out.raw("[");
        self.blocks(parent)?;
        self.out.end("]");
        Ok(())
    }

    fn blocks(&mut self, parent: Node<'_>) -> Result<()> {
        parent
            .children()
            .filter(|block| block.tag() != Tag::Caption)
            .try_for_each(|block| self.block(block, ""))
    }

    /// A line of text starts with `check_box`.
    fn block(&mut self, node: Node<'_>, check_box: &str) -> Result<()> {
        match node.kind() {
            Kind::Paragraph | Kind::Plain | Kind::Citation => {
                self.out.start(if node.tag() == Tag::Plain { "Plain" } else { "Para" });
                self.out.words(check_box);
                self.inlines(node, false)?;
            }
            Kind::Heading(heading) => {
                self.out.start("Header");
                self.out.number(heading.level);
                let is_named_inside =
                    node.descendants().any(|inner| inner.kind() == Kind::Anchor(heading.id));
                self.out.attributes(
                    &web_id(if is_named_inside { "" } else { heading.id }),
                    if heading.unnumbered { &[UNNUMBERED] } else { &[] },
                    &[],
                );
                self.inline_array(node, false)?;
            }
            Kind::CodeBlock(code) => {
                self.out.start("CodeBlock");
                self.out.attributes("", &code.language.split_whitespace().collect::<Vec<_>>(), &[]);
                self.out.string(&node.code_text());
            }
            Kind::Quote => self.quote(node)?,
            Kind::Alert(alert) => self.alert_title(node, alert)?,
            Kind::List(list) => self.list(node, list)?,
            Kind::Definitions => self.definitions(node)?,
            Kind::Table(table) => self.table(node, table)?,
            Kind::Figure => {
                self.out.start("Figure");
                self.out.attributes("", &[], &[]);
                self.caption(node)?;
                self.block_array(node)?;
            }
            Kind::Rule => {
                self.out.unit("HorizontalRule");
                return Ok(());
            }
            Kind::Comment(_) | Kind::Raw(_) => self.raw("RawBlock", node),
            Kind::Anchor(_) | Kind::Generated => {
                self.group("Div", node);
                self.block_array(node)?;
            }
            _ => return self.blocks(node),
        }
        self.out.end("]}");
        Ok(())
    }

    fn quote(&mut self, node: Node<'_>) -> Result<()> {
        let Some(Kind::Alert(alert)) = node.children().next().map(Node::kind) else {
            self.out.start("BlockQuote");
            return self.blocks(node);
        };
        let classes = [alert.class, ALERT];
        let is_known = Alert::CLASSES.contains(&alert.class);
        self.out.start("Div");
        self.out.attributes("", if is_known { &classes[..1] } else { &classes }, &[]);
        self.block_array(node)
    }

    fn alert_title(&mut self, node: Node<'_>, alert: Alert<'_>) -> Result<()> {
        self.out.start("Div");
        self.out.attributes("", &[TITLE], &[]);
        self.out.raw("[");
        self.out.start("Para");
        if node.is_empty() {
            self.out.words(&alert.default_title());
        }
        self.inlines(node, false)?;
        self.out.end("]}]");
        Ok(())
    }

    /// Starts a `Div` or `Span` for an anchor or for generated text.
    fn group(&mut self, name: &str, node: Node<'_>) {
        self.out.start(name);
        match node.kind() {
            Kind::Anchor(anchor) => self.out.attributes(&web_id(anchor), &[], &[]),
            _ => self.out.attributes("", &[], &[(GENERATED, "true".to_owned())]),
        }
    }

    fn raw(&mut self, name: &str, node: Node<'_>) {
        self.out.start(name);
        match node.kind() {
            Kind::Raw(raw) => {
                for part in [raw.format, raw.text] {
                    self.out.string(part);
                }
            }
            Kind::Comment(text) => {
                for part in ["html", &format!("<!--{}-->", doc_text::html_comment(text))] {
                    self.out.string(part);
                }
            }
            _ => {}
        }
    }

    fn caption(&mut self, parent: Node<'_>) -> Result<()> {
        self.out.raw("[null,[");
        for caption in parent.children().filter(|child| child.tag() == Tag::Caption) {
            self.out.start("Plain");
            self.inlines(caption, false)?;
            self.out.end("]}");
        }
        self.out.end("]]");
        Ok(())
    }

    fn list(&mut self, node: Node<'_>, list: List) -> Result<()> {
        self.out.start(if list.numbering.is_some() { "OrderedList" } else { "BulletList" });
        if let Some(style) = list.numbering {
            self.out.raw("[");
            self.out.number(list.start);
            self.out.unit(name_of(NUMBERINGS, style).unwrap_or("Decimal"));
            self.out.unit("Period");
            self.out.end("]");
            self.out.raw("[");
        }
        for item in node.children() {
            let mut check_box = match item.kind() {
                Kind::Item(item) => {
                    item.checked.map(|is_done| format!("{} ", CHECK_BOXES[usize::from(is_done)]))
                }
                _ => None,
            };
            self.out.raw("[");
            item.children()
                .try_for_each(|block| self.block(block, &check_box.take().unwrap_or_default()))?;
            self.out.end("]");
        }
        if list.numbering.is_some() {
            self.out.end("]");
        }
        Ok(())
    }

    fn definitions(&mut self, node: Node<'_>) -> Result<()> {
        self.out.start("DefinitionList");
        let mut entries = node.children().peekable();
        while entries.peek().is_some() {
            self.out.raw("[");
            match entries.next_if(|entry| entry.tag() == Tag::Term) {
                Some(term) => self.inline_array(term, false)?,
                None => self.out.raw("[],"),
            }
            self.out.raw("[");
            while let Some(definition) = entries.next_if(|entry| entry.tag() != Tag::Term) {
                self.block_array(definition)?;
            }
            self.out.end("]]");
        }
        Ok(())
    }
}
