//! Writes a document as JSON. A property at its default is left out.

use base64::prelude::{BASE64_STANDARD, Engine};
use doc_model::{Document, ImageSource, Kind, Length, LookId, Metadata, Node, Place, Target};
use serde::Serialize;
use serde_json::{Value, json};

use super::values::Wire;
use super::{Named, VERSION};

/// With an `origin`, nodes say how far after it they are in the source.
pub fn write_with(document: &Document, origin: Option<Place>) -> Vec<u8> {
    let mut json = Json { out: Vec::with_capacity(document.size_hint() * 2), origin };
    json.raw("{\"doc-json\":");
    json.value(&VERSION);
    let pairs = |metadata: &Metadata| metadata.iter().map(|pair| json!(pair)).collect();
    json.lines("metadata", pairs(document.metadata()));
    json.lines("extras", pairs(document.extras()));
    json.some("template-language", document.template_language());
    json.some("page", document.page().map(|page| page.put(document)));
    json.some("base-look", document.base_look().map(|look| look.put(document)));
    let styles = document.styles().map(|(_, style)| {
        json!({ "name": style.name, "for-runs": style.for_runs, "look": style.look.put(document) })
    });
    json.lines("styles", styles.collect());
    if document.look_count() > 1 {
        json.lines(
            "looks",
            document.look_ids().map(|id| document.look(id).put(document)).collect(),
        );
    }
    let resources = document.resources().map(|(_, file)| {
        json!({ "media-type": file.media_type(), "data": BASE64_STANDARD.encode(file.data()) })
    });
    json.lines("resources", resources.collect());
    json.raw(",\n\"blocks\":[");
    for (index, block) in document.blocks().enumerate() {
        json.raw(if index == 0 { "\n" } else { ",\n" });
        json.node(block);
    }
    json.raw("\n]}\n");
    json.out
}

struct Json {
    out: Vec<u8>,
    origin: Option<Place>,
}

impl Json {
    fn raw(&mut self, text: &str) {
        self.out.extend_from_slice(text.as_bytes());
    }

    fn value(&mut self, value: &(impl Serialize + ?Sized)) {
        // Strings, numbers and lists of them cannot fail to go into a vector.
        _ = serde_json::to_writer(&mut self.out, value);
    }

    fn field(&mut self, key: &str, value: impl Serialize) {
        self.raw(",\"");
        self.raw(key);
        self.raw("\":");
        self.value(&value);
    }

    fn some(&mut self, key: &str, value: Option<impl Serialize>) {
        if let Some(value) = value {
            self.field(key, value);
        }
    }

    fn unless<T: Serialize + PartialEq>(&mut self, key: &str, value: T, default: T) {
        self.some(key, (value != default).then_some(value));
    }

    fn flag(&mut self, key: &str, is_set: bool) {
        self.unless(key, is_set, false);
    }

    fn length(&mut self, key: &str, length: Option<Length>) {
        self.some(key, length.map(|length| length.count(Length::EMU)));
    }

    /// A list with a line for each item.
    fn lines(&mut self, key: &str, items: Vec<Value>) {
        for (index, item) in items.iter().enumerate() {
            self.raw(&if index == 0 { format!(",\n\"{key}\":[\n") } else { ",\n".to_owned() });
            self.value(item);
        }
        self.raw(if items.is_empty() { "" } else { "\n]" });
    }

    fn node(&mut self, node: Node<'_>) {
        let look = (node.look_id() != LookId::NONE).then(|| node.look_id().index());
        if let (Some(text), None) = (node.text(), look) {
            self.value(text);
            return;
        }
        self.raw("{\"type\":\"");
        self.raw(node.tag().name());
        self.raw("\"");
        self.properties(node.kind());
        self.some("look", look);
        self.flag("recovered", node.is_recovered());
        self.some("at", self.origin.and_then(|origin| node.place().offset_from(origin)));
        for (index, child) in node.children().enumerate() {
            self.raw(if index == 0 { ",\"children\":[" } else { "," });
            self.node(child);
        }
        self.raw(if node.is_empty() { "}" } else { "]}" });
    }

    fn properties(&mut self, kind: Kind<'_>) {
        match kind {
            Kind::Text(text)
            | Kind::IndexEntry(text)
            | Kind::Comment(text)
            | Kind::Template(text) => {
                self.field("text", text);
            }
            Kind::Heading(heading) => {
                self.field("level", heading.level);
                self.unless("id", heading.id, "");
                self.flag("unnumbered", heading.unnumbered);
            }
            Kind::CodeBlock(block) => {
                self.unless("language", block.language, "");
                self.flag("boxed", block.boxed);
            }
            Kind::List(list) => {
                self.some("numbering", list.numbering.map(Named::name));
                self.unless("start", list.start, 1);
            }
            Kind::Item(item) => self.some("checked", item.checked),
            Kind::Table(table) => {
                self.unless("widths", table.widths, &[]);
                self.flag("borderless", table.borderless);
            }
            Kind::Row(row) => self.flag("header", row.header),
            Kind::Cell(cell) => {
                self.unless("columns", cell.columns, 1);
                self.unless("rows", cell.rows, 1);
                self.flag("header", cell.header);
                self.some("align", cell.align.map(Named::name));
            }
            Kind::Contents(contents) => {
                self.field("from", contents.from);
                self.field("to", contents.to);
                self.unless("section", contents.section, 0);
            }
            Kind::Running(running) => {
                self.flag("footer", running.footer);
                self.unless("pages", running.pages.name(), "all");
                self.flag("skips-first", running.skips_first);
            }
            Kind::Tab(position) => self.length("position", position),
            Kind::Mark(mark) => self.field("mark", mark.name()),
            Kind::Link(link) => {
                self.target(link.target);
                self.unless("title", link.title, "");
                self.flag("templated", link.templated);
            }
            Kind::Image(image) => {
                match image.source {
                    ImageSource::Embedded(id) => self.field("resource", id.index()),
                    ImageSource::Linked(path) => self.field("path", path),
                    _ => {}
                }
                self.unless("alt", image.alt, "");
                self.unless("title", image.title, "");
                self.length("width", image.width);
                self.length("height", image.height);
            }
            Kind::Field(field) => self.field("field", field.name()),
            Kind::Marker(marker) => {
                self.some("numbering", marker.numbering.map(Named::name));
                self.unless("number", marker.number, 0);
                self.some("level", marker.level);
                self.flag("typed", marker.typed);
            }
            Kind::Formula(formula) => {
                // A release that does not know the node shows its `text`.
                self.field("text", formula.tex);
                self.flag("display", formula.display);
            }
            Kind::Alert(alert) => self.field("class", alert.class),
            Kind::Anchor(name) => self.field("name", name),
            Kind::Raw(raw) => {
                self.field("format", raw.format);
                self.field("text", raw.text);
            }
            Kind::Foreign(foreign) => {
                self.field("format", foreign.format);
                self.field("name", foreign.name);
                self.unless("data", BASE64_STANDARD.encode(foreign.data), String::new());
            }
            _ => {}
        }
    }

    fn target(&mut self, target: Target<'_>) {
        match target {
            Target::Anchor(name) => self.field("anchor", name),
            Target::Symbol(name) => self.field("symbol", name),
            Target::Document { path, anchor, .. } => {
                self.field("path", path);
                self.unless("anchor", anchor, "");
            }
            _ => self.field("address", target.href()),
        }
    }
}
