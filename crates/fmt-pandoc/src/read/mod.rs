//! Reads pandoc's JSON.
//!
//! Each element's content stays a slice of the input until it is needed, so memory does not grow
//! with a tree of values, and every node knows its place.

mod inline;
mod metadata;
mod table;

use std::borrow::Cow;
use std::collections::BTreeMap;

use doc_model::{
    Alert, Builder, CodeBlock, Context, Diagnostic, Error, Grade, Heading, Item, Kind, List,
    LossKind, Numbering, Raw, Reader, Result,
};
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::value::RawValue;

use crate::syntax::{
    ALERT, API_VERSION, CHECK_BOXES, GENERATED, NUMBERINGS, TITLE, UNNUMBERED, value_of,
};

static ATTRIBUTES: LossKind =
    LossKind::new("pandoc-json.attributes", Grade::Look, "classes and attributes were left out");

pub struct PandocReader;

#[derive(Deserialize)]
struct File<'a> {
    #[serde(rename = "pandoc-api-version")]
    version: Vec<u32>,
    #[serde(borrow)]
    meta: BTreeMap<String, Element<'a>>,
    #[serde(borrow)]
    blocks: Elements<'a>,
}

#[derive(Clone, Copy, Deserialize)]
struct Element<'a> {
    #[serde(rename = "t")]
    name: &'a str,
    #[serde(rename = "c", borrow)]
    content: Option<&'a RawValue>,
}

type Elements<'a> = Vec<Element<'a>>;

/// An id, classes, and other pairs.
#[derive(Deserialize)]
struct Attributes(String, Vec<String>, Vec<(String, String)>);

impl Attributes {
    fn get(&self, key: &str) -> Option<&str> {
        self.2.iter().find(|(known, _)| known == key).map(|(_, value)| value.as_str())
    }

    /// What a `Div` with these is an alert of, if it is one.
    fn alert(&self) -> Option<Alert<'_>> {
        let classes: Vec<&str> = self.1.iter().map(String::as_str).collect();
        match classes[..] {
            [class] if Alert::CLASSES.contains(&class) => Some(Alert::new(class)),
            [class, ALERT | "alert"] | [ALERT | "alert", class] => Some(Alert::new(class)),
            _ => None,
        }
    }
}

/// A string, which is copied only if it has escapes.
#[derive(Deserialize)]
struct Text<'a>(#[serde(borrow)] Cow<'a, str>);

impl Reader for PandocReader {
    fn read(&self, input: &[u8], out: &mut Builder, cx: &mut Context) -> Result<()> {
        let text = doc_text::decode(input, cx)?;
        let mut walk = Walk { text: &text, out, cx, depth: 0 };
        let file: File<'_> = walk.parse(&text)?;
        if file.version.first() != Some(&API_VERSION[0])
            || file.version.get(1).is_none_or(|&minor| minor < 22)
        {
            let version: Vec<String> = file.version.iter().map(u32::to_string).collect();
            let message = format!(
                "this is version {} of pandoc's JSON, and 1.22 or a later 1.x is needed",
                version.join(".")
            );
            return Err(Diagnostic::error("pandoc-json.version", message)
                .with_hint("write it with pandoc 2.11 or later")
                .into());
        }
        walk.metadata(file.meta)?;
        walk.blocks(&file.blocks)
    }
}

struct Walk<'a, 'b> {
    text: &'a str,
    out: &'b mut Builder,
    cx: &'b mut Context,
    depth: usize,
}

impl<'a> Walk<'a, '_> {
    fn offset(&self, piece: &str) -> usize {
        piece.as_ptr().addr().saturating_sub(self.text.as_ptr().addr()).min(self.text.len())
    }

    fn parse<T: Deserialize<'a>>(&self, json: &'a str) -> Result<T> {
        serde_json::from_str(json).map_err(|error| {
            let line = doc_text::lines(json)
                .nth(error.line().saturating_sub(1))
                .map_or(0, |line| line.offset);
            let place = self.cx.place(self.offset(json) + line + error.column().saturating_sub(1));
            let cause = error.to_string();
            let cause: String =
                cause.split(" at line ").next().unwrap_or("").chars().take(200).collect();
            Error::from(
                Diagnostic::error(
                    "pandoc-json.bad-json",
                    format!("this is not pandoc's JSON: {cause}"),
                )
                .at(place),
            )
        })
    }

    fn content<T: Deserialize<'a>>(&mut self, element: Element<'a>) -> Result<T> {
        let place = self.cx.place(self.offset(element.name));
        self.out.at(place);
        self.out.check()?;
        self.parse(element.content.map_or(element.name, RawValue::get))
    }

    fn inside(&mut self, kind: Kind<'_>, fill: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.out.open(kind);
        fill(self)?;
        self.out.close();
        Ok(())
    }

    fn unknown(&mut self, element: Element<'a>) {
        let name: String = element.name.chars().take(40).collect();
        let message =
            format!("`{name}` is no element of pandoc's that can stand here, so it is left out");
        self.cx.report(
            Diagnostic::warning("pandoc-json.unknown-element", message)
                .at(self.cx.place(self.offset(element.name))),
        );
    }

    /// The words of what `read` adds, which goes nowhere else.
    fn plain_text(&mut self, read: impl FnOnce(&mut Walk<'a, '_>) -> Result<()>) -> Result<String> {
        let mut words = Builder::new(self.cx.limits());
        read(&mut Walk { text: self.text, out: &mut words, cx: self.cx, depth: self.depth })?;
        Ok(words.finish()?.root().plain_text())
    }

    /// Some elements add no node, so the builder's limit does not bound the recursion.
    fn each(
        &mut self,
        elements: &[Element<'a>],
        read: fn(&mut Self, Element<'a>) -> Result<()>,
    ) -> Result<()> {
        self.depth += 1;
        self.cx.limits().check_depth(self.depth)?;
        elements.iter().try_for_each(|&element| read(self, element))?;
        self.depth -= 1;
        Ok(())
    }

    fn blocks(&mut self, blocks: &[Element<'a>]) -> Result<()> {
        self.each(blocks, Self::block)
    }

    fn line(&mut self, kind: Kind<'_>, inlines: &[Element<'a>]) -> Result<()> {
        self.inside(kind, |walk| walk.inlines(inlines))
    }

    fn block(&mut self, element: Element<'a>) -> Result<()> {
        match element.name {
            "Para" => self
                .content::<Elements<'a>>(element)
                .and_then(|inlines| self.line(Kind::Paragraph, &inlines))?,
            "Plain" => self
                .content::<Elements<'a>>(element)
                .and_then(|inlines| self.line(Kind::Plain, &inlines))?,
            "LineBlock" => {
                let lines: Vec<Elements<'a>> = self.content(element)?;
                self.inside(Kind::Paragraph, |walk| walk.joined(&lines))?;
            }
            "Header" => {
                let (level, attributes, inlines): (i64, Attributes, Elements<'a>) =
                    self.content(element)?;
                let mut heading = Heading::new(level.clamp(1, 9) as u8).with_id(&attributes.0);
                heading.unnumbered = attributes.1.iter().any(|class| class == UNNUMBERED);
                self.line(Kind::Heading(heading), &inlines)?;
            }
            "CodeBlock" => {
                let (attributes, code): (Attributes, Text<'a>) = self.content(element)?;
                self.anchor(&attributes);
                let language = attributes.1.first().map_or("", String::as_str);
                self.out.open(Kind::CodeBlock(CodeBlock::new(language)));
                // A caption holds only a line.
                if self.out.is_in_code_block() {
                    self.out.text(&code.0)
                } else {
                    self.words(&code.0)
                }
                self.out.close();
            }
            "RawBlock" => self.raw(element)?,
            "BlockQuote" => self
                .content::<Elements<'a>>(element)
                .and_then(|blocks| self.inside(Kind::Quote, |walk| walk.blocks(&blocks)))?,
            "BulletList" => self
                .content::<Vec<Elements<'a>>>(element)
                .and_then(|items| self.list(List::bullets(), &items))?,
            "OrderedList" => {
                let ((start, style, _), items): (
                    (i64, Element<'a>, IgnoredAny),
                    Vec<Elements<'a>>,
                ) = self.content(element)?;
                let style = value_of(NUMBERINGS, style.name).unwrap_or(Numbering::Decimal);
                self.list(List::numbered(style, u32::try_from(start).unwrap_or(1)), &items)?;
            }
            "DefinitionList" => self.definitions(element)?,
            "HorizontalRule" => _ = self.out.add(Kind::Rule),
            "Table" => self.table(element)?,
            "Figure" => self.figure(element)?,
            "Div" => {
                let (attributes, blocks): (Attributes, Elements<'a>) = self.content(element)?;
                match attributes.alert() {
                    Some(alert) => self.alert(alert, &attributes, &blocks)?,
                    None => self.group(element, &attributes, |walk| walk.blocks(&blocks))?,
                }
            }
            "Null" => {}
            _ => self.unknown(element),
        }
        Ok(())
    }

    /// Adds lines with a break between them.
    fn joined(&mut self, lines: &[Elements<'a>]) -> Result<()> {
        for (index, line) in lines.iter().enumerate() {
            if index > 0 {
                self.out.add(Kind::LineBreak);
            }
            self.inlines(line)?;
        }
        Ok(())
    }

    fn anchor(&mut self, attributes: &Attributes) {
        if !attributes.0.is_empty() {
            self.out.add(Kind::Anchor(&attributes.0));
        }
    }

    fn alert(
        &mut self,
        alert: Alert<'_>,
        attributes: &Attributes,
        blocks: &[Element<'a>],
    ) -> Result<()> {
        let mut title = None;
        if let Some(&first) = blocks.first().filter(|first| first.name == "Div") {
            let (attributes, lines): (Attributes, Elements<'a>) = self.content(first)?;
            if let [line @ Element { name: "Para" | "Plain", .. }] = lines[..]
                && attributes.1 == [TITLE]
            {
                title = Some(self.content::<Elements<'a>>(line)?);
            }
        }
        let words = title.as_deref().unwrap_or_default();
        let is_default = match words {
            [word @ Element { name: "Str", .. }] => {
                self.content::<Text<'a>>(*word)?.0 == alert.default_title()
            }
            _ => false,
        };
        self.anchor(attributes);
        self.inside(Kind::Quote, |walk| {
            walk.line(Kind::Alert(alert), if is_default { &[] } else { words })?;
            walk.blocks(&blocks[usize::from(title.is_some())..])
        })
    }

    /// A `Div` or a `Span`.
    fn group(
        &mut self,
        element: Element<'a>,
        attributes: &Attributes,
        fill: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        if !attributes.1.is_empty() || attributes.2.iter().any(|(key, _)| key != GENERATED) {
            self.cx.lose(&ATTRIBUTES, self.cx.place(self.offset(element.name)));
        }
        let kind = match attributes.get(GENERATED) {
            _ if !attributes.0.is_empty() && element.name == "Span" => Kind::Anchor(&attributes.0),
            Some(_) => Kind::Generated,
            None => Kind::Group,
        };
        if element.name == "Div" {
            self.anchor(attributes);
        }
        self.inside(kind, fill)
    }

    fn raw(&mut self, element: Element<'a>) -> Result<()> {
        let (format, text): (String, String) = self.content(element)?;
        let comment = text
            .strip_prefix("<!--")
            .and_then(|rest| rest.strip_suffix("-->"))
            .filter(|inside| !inside.contains("-->"));
        self.out.add(match (format.as_str(), comment) {
            ("html" | "html4" | "html5", Some(comment)) => {
                Kind::Comment(comment.strip_prefix(' ').unwrap_or(comment).trim_end())
            }
            ("html4" | "html5", _) => Kind::Raw(Raw::new("html", &text)),
            ("tex", _) => Kind::Raw(Raw::new("latex", &text)),
            (format, _) => Kind::Raw(Raw::new(format, &text)),
        });
        Ok(())
    }

    fn list(&mut self, list: List, items: &[Elements<'a>]) -> Result<()> {
        self.out.open(Kind::List(list));
        for blocks in items {
            let item = self.out.open(Kind::Item(Item::default()));
            let mut rest = &blocks[..];
            if let Some(&first) =
                blocks.first().filter(|first| matches!(first.name, "Plain" | "Para"))
            {
                let inlines: Elements<'a> = self.content(first)?;
                let word = inlines
                    .first()
                    .filter(|word| word.name == "Str")
                    .map(|&word| self.content::<Text<'a>>(word))
                    .transpose()?;
                let state =
                    word.and_then(|word| CHECK_BOXES.iter().position(|&mark| mark == word.0));
                if let Some(state) = state {
                    self.out.amend(item, Kind::Item(Item::task(state == 1)));
                }
                let skipped = state.map_or(0, |_| {
                    1 + usize::from(inlines.get(1).is_some_and(|next| next.name == "Space"))
                });
                self.line(
                    if first.name == "Para" { Kind::Paragraph } else { Kind::Plain },
                    &inlines[skipped..],
                )?;
                rest = &blocks[1..];
            }
            self.blocks(rest)?;
            self.out.close();
        }
        self.out.close();
        Ok(())
    }

    fn definitions(&mut self, element: Element<'a>) -> Result<()> {
        let entries: Vec<(Elements<'a>, Vec<Elements<'a>>)> = self.content(element)?;
        self.out.open(Kind::Definitions);
        for (term, definitions) in &entries {
            self.line(Kind::Term, term)?;
            definitions
                .iter()
                .try_for_each(|blocks| self.inside(Kind::Definition, |walk| walk.blocks(blocks)))?;
        }
        self.out.close();
        Ok(())
    }
}
