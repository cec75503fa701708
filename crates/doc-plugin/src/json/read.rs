//! Builds a document from its JSON.
//!
//! The builder puts any sequence of nodes in order, so a program may leave out wrappers such as
//! `plain`, `item` and `cell`.

use std::borrow::Cow;
use std::collections::BTreeMap;

use base64::prelude::{BASE64_STANDARD, Engine};
use doc_model::{
    Builder, Context, Diagnostic, Error, Grade, Kind, Look, LookId, LossKind, PageSetup, Place,
    Resource, ResourceId, Result, Style, Tag,
};
use serde::Deserialize;
use serde_json::Value;
use serde_json::value::RawValue;

use super::nodes::{self, Properties};
use super::parse::{Nodes, Step};
use super::values::{Tables, Wire};
use super::{Named, check_version};

const UNKNOWN_NODE: LossKind = LossKind::new(
    "doc-json.unknown-node",
    Grade::Structure,
    "nodes of a type that this release does not know became their content",
);

/// What the places of nodes and faults refer to.
#[derive(Clone, Copy)]
pub enum Places {
    /// The JSON is the source.
    InJson,
    /// Each node's `at` counts from this place.
    From(Place),
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
struct StyleEntry {
    name: String,
    #[serde(default)]
    for_runs: bool,
    #[serde(default)]
    look: Value,
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
struct ResourceEntry<'a> {
    media_type: String,
    #[serde(borrow)]
    data: Cow<'a, str>,
}

struct Reading<'a, 'b> {
    input: &'a [u8],
    places: Places,
    cx: &'b mut Context,
    tables: Tables<'b>,
    looks: Vec<LookId>,
    resources: Vec<ResourceId>,
}

pub fn read_with(input: &[u8], places: Places, out: &mut Builder, cx: &mut Context) -> Result<()> {
    let tables = Tables { out, styles: Vec::new() };
    let mut reading =
        Reading { input, places, cx, tables, looks: Vec::new(), resources: Vec::new() };
    let members: BTreeMap<String, &RawValue> =
        serde_json::from_slice(input).map_err(|error| reading.syntax_error(input, &error))?;
    let member = |key: &str| members.get(key).copied();
    check_version(reading.parse(member("doc-json"))?.as_ref(), "this document")?;
    reading.facts(member)?;

    let mut nodes = Nodes::default();
    let limits = reading.cx.limits();
    let blocks = member("blocks").map_or("[]", RawValue::get);
    if let Err(error) = nodes.parse(blocks, limits.depth) {
        let error = reading.syntax_error(blocks.as_bytes(), &error);
        let too_deep = limits.check_depth(nodes.too_deep.unwrap_or(0)).err();
        return Err(too_deep.map_or(error.clone(), |limit| limit.at(error.diagnostic().place)));
    }
    reading.build(&nodes)
}

impl<'a> Reading<'a, '_> {
    /// The place of a slice of the input.
    fn place(&self, part: &[u8]) -> Place {
        match self.places {
            Places::InJson => {
                self.cx.place(part.as_ptr().addr().wrapping_sub(self.input.as_ptr().addr()))
            }
            Places::From(_) => Place::NONE,
        }
    }

    fn syntax_error(&self, part: &[u8], error: &serde_json::Error) -> Error {
        let lines =
            part.split_inclusive(|&byte| byte == b'\n').take(error.line().saturating_sub(1));
        let offset = lines.map(<[u8]>::len).sum::<usize>() + error.column().saturating_sub(1);
        let cause = error.to_string();
        let cause = cause.rsplit_once(" at line ").map_or(&*cause, |(cause, _)| cause);
        let cause: String = cause.chars().take(200).collect();
        let problem =
            Diagnostic::error("doc-json.bad-json", format!("this is not doc-json: {cause}"));
        problem.at(self.place(&part[offset.min(part.len())..])).into()
    }

    fn parse<T: Deserialize<'a>>(&self, member: Option<&'a RawValue>) -> Result<Option<T>> {
        let text = member.map_or("null", RawValue::get);
        serde_json::from_str(text).map_err(|error| self.syntax_error(text.as_bytes(), &error))
    }

    fn list<T: Deserialize<'a>>(&self, member: Option<&'a RawValue>) -> Result<Vec<T>> {
        Ok(self.parse(member)?.unwrap_or_default())
    }

    /// Reads everything but the nodes.
    fn facts(&mut self, member: impl Fn(&str) -> Option<&'a RawValue>) -> Result<()> {
        for (key, value) in self.list::<(String, String)>(member("metadata"))? {
            self.tables.out.metadata_mut().add(key, value);
        }
        for (key, value) in self.list::<(String, String)>(member("extras"))? {
            self.tables.out.extras_mut().add(key, value);
        }
        if let Some(language) = self.parse::<String>(member("template-language"))? {
            self.tables.out.set_template_language(Some(&language));
        }
        // A style may name a later one as its parent.
        let styles: Vec<StyleEntry> = self.list(member("styles"))?;
        for entry in &styles {
            let mut style = Style::new(&entry.name, Look::default());
            style.for_runs = entry.for_runs;
            self.tables.styles.push(self.tables.out.add_style(style));
        }
        self.tables.out.check()?;
        for (index, entry) in styles.iter().enumerate() {
            let look = Look::get(&entry.look, &mut self.tables).unwrap_or_default();
            self.tables.out.style_mut(self.tables.styles[index]).look = look;
        }
        for look in self.list::<Value>(member("looks"))? {
            let id = self.intern(&look);
            self.looks.push(id);
        }
        if let Some(look) = self.parse::<Value>(member("base-look"))? {
            let look = Look::get(&look, &mut self.tables);
            self.tables.out.set_base_look(look.as_ref());
        }
        if let Some(page) = self.parse::<Value>(member("page"))? {
            let page = PageSetup::get(&page, &mut self.tables).filter(|page| page.columns > 0);
            self.tables.out.set_page(page);
        }
        for entry in self.list::<ResourceEntry<'_>>(member("resources"))? {
            let data = BASE64_STANDARD.decode(&*entry.data).map_err(|error| {
                Diagnostic::error("doc-json.bad-json", format!("a resource is not base64: {error}"))
            })?;
            self.resources
                .push(self.tables.out.add_resource(Resource::new(entry.media_type, data)));
        }
        self.tables.out.check()
    }

    fn intern(&mut self, look: &Value) -> LookId {
        let look = Look::get(look, &mut self.tables).unwrap_or_default();
        self.tables.out.look(&look)
    }

    fn build(&mut self, nodes: &Nodes<'a>) -> Result<()> {
        // For each open node, whether the builder has it and whether it is in a code block.
        let mut open = vec![(false, false)];
        for step in &nodes.steps {
            let is_in_code = open.last().is_some_and(|&(_, is_in_code)| is_in_code);
            match step {
                Step::Text(text) => self.text(text, LookId::NONE, is_in_code),
                Step::Open(range) => {
                    let list = &nodes.properties[range.start as usize..range.end as usize];
                    let tag = self.node(&Properties { list, faulty: None.into() }, is_in_code);
                    open.push((tag.is_some(), is_in_code || self.tables.out.is_in_code_block()));
                    self.tables.out.check()?;
                }
                Step::Close if open.pop().is_some_and(|(is_built, _)| is_built) => {
                    self.tables.out.close()
                }
                Step::Close => {}
            }
        }
        Ok(())
    }

    /// Outside code, a line feed is a soft break.
    fn text(&mut self, text: &str, look: LookId, is_in_code: bool) {
        if is_in_code {
            self.tables.out.run(text, look);
            return;
        }
        for (index, line) in text.split('\n').enumerate() {
            if index > 0 {
                self.tables.out.add(Kind::SoftBreak);
            }
            self.tables.out.run(line, look);
        }
    }

    /// Starts a node, and gives its tag if it is now open.
    fn node(&mut self, properties: &Properties<'a, '_>, is_in_code: bool) -> Option<Tag> {
        let place = match (self.places, properties.list.first()) {
            (Places::From(origin), _) => properties.get("at").map(|offset| origin.after(offset)),
            (_, first) => first.map(|(_, value)| self.place(value.get().as_bytes())),
        };
        if let Some(place) = place {
            self.tables.out.at(place);
        }
        let look = match properties.get("look") {
            Some(Value::Number(index)) => {
                let look =
                    index.as_u64().and_then(|index| self.looks.get(usize::try_from(index).ok()?));
                properties.check("look", look.copied()).unwrap_or_default()
            }
            Some(look) => self.intern(&look),
            None => LookId::NONE,
        };
        let tag = Tag::named(&properties.text("type"));
        let node =
            tag.and_then(|tag| nodes::open(self.tables.out, tag, properties, &self.resources));
        if let Some(node) = node {
            self.tables.out.set_look(node, look);
            if properties.flag("recovered") {
                self.tables.out.set_recovered(node);
            }
        } else {
            self.text(&properties.text("text"), look, is_in_code);
            if tag != Some(Tag::Text) {
                self.cx.lose(&UNKNOWN_NODE, place.unwrap_or_default());
            }
        }
        if let Some((key, value)) = properties.faulty.get() {
            let message = format!("`{key}` cannot have this value, so it is ignored");
            let place = self.place(value.get().as_bytes());
            self.cx.report(Diagnostic::warning("doc-json.bad-property", message).at(place));
        }
        node.and(tag)
    }
}
