//! Makes the kind of a node from its properties.

use std::borrow::Cow;
use std::cell::Cell as Slot;

use base64::prelude::{BASE64_STANDARD, Engine};
use doc_model::{
    Alert, Builder, Cell, CodeBlock, Contents, Field, Foreign, Formula, Heading, Image,
    ImageSource, Item, Kind, Length, Link, List, Marker, NodeId, Pages, Raw, ResourceId, Row,
    Running, Table, Tag, Target,
};
use serde::Deserialize;
use serde_json::value::RawValue;

use super::Named;
use super::parse::{Property, Text};
use super::values::length;

/// Opens the node of this type with these properties, if there is such a node.
pub fn open(
    out: &mut Builder,
    tag: Tag,
    of: &Properties<'_, '_>,
    resources: &[ResourceId],
) -> Option<NodeId> {
    let mut open = |kind: Kind<'_>| Some(out.open(kind));
    match tag {
        Tag::Heading => {
            let level = of.get::<u8>("level").unwrap_or(1).clamp(1, 9);
            let id = of.text("id");
            let mut heading = Heading::new(level).with_id(&id);
            heading.unnumbered = of.flag("unnumbered");
            open(Kind::Heading(heading))
        }
        Tag::CodeBlock => {
            let language = of.text("language");
            let mut block = CodeBlock::new(&language);
            block.boxed = of.flag("boxed");
            open(Kind::CodeBlock(block))
        }
        Tag::Table => {
            let widths: Vec<u32> = of.get("widths").unwrap_or_default();
            let mut table = Table::new(&widths);
            table.borderless = of.flag("borderless");
            open(Kind::Table(table))
        }
        Tag::Link => {
            let [address, symbol, path, anchor] =
                ["address", "symbol", "path", "anchor"].map(|key| of.get(key));
            let anchor: Text<'_> = anchor.unwrap_or_default();
            let target = match (&address, &symbol, &path, &anchor) {
                (Some(Text(address)), ..) => Target::Address(address),
                (_, Some(Text(name)), ..) => Target::Symbol(name),
                (_, _, Some(Text(path)), Text(anchor)) => Target::document(path, anchor),
                (.., Text(anchor)) => Target::Anchor(anchor),
            };
            let title = of.text("title");
            let mut link = Link::new(target).with_title(&title);
            link.templated = of.flag("templated");
            open(Kind::Link(link))
        }
        Tag::Image => {
            let [path, alt, title] = ["path", "alt", "title"].map(|key| of.text(key));
            let resource = of.get::<usize>("resource").and_then(|index| resources.get(index));
            let source = of.check("resource", resource).copied().map(ImageSource::Embedded);
            let mut image = Image::new(source.unwrap_or(ImageSource::Linked(&path)));
            image.alt = &alt;
            image.title = &title;
            image.width = of.length("width");
            image.height = of.length("height");
            open(Kind::Image(image))
        }
        Tag::Foreign => {
            let data = of.check("data", BASE64_STANDARD.decode(&*of.text("data")).ok());
            open(Kind::Foreign(Foreign::new(
                &of.text("format"),
                &of.text("name"),
                &data.unwrap_or_default(),
            )))
        }
        Tag::Formula => open(Kind::Formula(Formula::new(&of.text("text"), of.flag("display")))),
        Tag::Alert => open(Kind::Alert(Alert::new(&of.text("class")))),
        Tag::Anchor => open(Kind::Anchor(&of.text("name"))),
        Tag::IndexEntry => open(Kind::IndexEntry(&of.text("text"))),
        Tag::Comment => open(Kind::Comment(&of.text("text"))),
        Tag::Template => open(Kind::Template(&of.text("text"))),
        Tag::Raw => open(Kind::Raw(Raw::new(&of.text("format"), &of.text("text")))),
        _ => open(kind_without_text(tag, of)?),
    }
}

fn kind_without_text(tag: Tag, of: &Properties<'_, '_>) -> Option<Kind<'static>> {
    Some(match tag {
        Tag::List => {
            let mut list = List::bullets();
            list.numbering = of.choice("numbering");
            list.start = of.get("start").unwrap_or(1);
            Kind::List(list)
        }
        Tag::Cell => {
            let span = |key| of.get::<u32>(key).unwrap_or(1).max(1);
            let mut cell = Cell::spanning(span("columns"), span("rows"));
            cell.header = of.flag("header");
            cell.align = of.choice("align");
            Kind::Cell(cell)
        }
        Tag::Contents => {
            let mut contents =
                Contents::new(of.get("from").unwrap_or(1), of.get("to").unwrap_or(3));
            contents.section = of.get("section").unwrap_or(0);
            Kind::Contents(contents)
        }
        Tag::Running => {
            let mut running = if of.flag("footer") { Running::FOOTER } else { Running::HEADER };
            running.pages = of.choice("pages").unwrap_or(Pages::All);
            running.skips_first = of.flag("skips-first");
            Kind::Running(running)
        }
        Tag::Marker => {
            let mut marker = Marker::bullet(of.get("level"));
            marker.numbering = of.choice("numbering");
            marker.number = of.get("number").unwrap_or(0);
            marker.typed = of.flag("typed");
            Kind::Marker(marker)
        }
        Tag::Item => Kind::Item(of.get("checked").map_or(Item::default(), Item::task)),
        Tag::Row => Kind::Row(Row::new(of.flag("header"))),
        Tag::Tab => Kind::Tab(of.length("position")),
        Tag::Mark => Kind::Mark(Named::named(&of.text("mark"))?),
        Tag::Field => Kind::Field(Field::named(&of.text("field"))?),
        Tag::Paragraph => Kind::Paragraph,
        Tag::Plain => Kind::Plain,
        Tag::Quote => Kind::Quote,
        Tag::Citation => Kind::Citation,
        Tag::Definitions => Kind::Definitions,
        Tag::Term => Kind::Term,
        Tag::Definition => Kind::Definition,
        Tag::Figure => Kind::Figure,
        Tag::Caption => Kind::Caption,
        Tag::Rule => Kind::Rule,
        Tag::PageBreak => Kind::PageBreak,
        Tag::SoftBreak => Kind::SoftBreak,
        Tag::LineBreak => Kind::LineBreak,
        Tag::Note => Kind::Note,
        Tag::Generated => Kind::Generated,
        Tag::Group => Kind::Group,
        _ => return None,
    })
}

/// The properties of one node, which remember one that had a value that it cannot have.
pub struct Properties<'a, 'p> {
    pub list: &'p [Property<'a>],
    pub faulty: Slot<Option<(&'static str, &'a RawValue)>>,
}

impl<'a> Properties<'a, '_> {
    fn find(&self, key: &str) -> Option<&'a RawValue> {
        let property = self.list.iter().find(|(known, _)| known == key);
        property.map(|&(_, value)| value).filter(|value| value.get() != "null")
    }

    /// Passes on what the property came to. If that is nothing, and it was given, it is faulty.
    pub fn check<T>(&self, key: &'static str, value: Option<T>) -> Option<T> {
        if value.is_none()
            && let Some(given) = self.find(key)
        {
            self.faulty.set(Some((key, given)));
        }
        value
    }

    pub fn get<T: Deserialize<'a>>(&self, key: &'static str) -> Option<T> {
        self.check(key, serde_json::from_str(self.find(key)?.get()).ok())
    }

    pub fn text(&self, key: &'static str) -> Cow<'a, str> {
        self.get::<Text<'a>>(key).unwrap_or_default().0
    }

    pub fn flag(&self, key: &'static str) -> bool {
        self.get(key).unwrap_or(false)
    }

    fn length(&self, key: &'static str) -> Option<Length> {
        self.get(key).map(length)
    }

    fn choice<T: Named>(&self, key: &'static str) -> Option<T> {
        self.check(key, T::named(&self.text(key)))
    }
}
