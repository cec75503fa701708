//! Reads pandoc's inlines.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use doc_model::{Formula, Image, ImageSource, Kind, Length, Link, Mark, Resource, Result, Target};
use serde::de::IgnoredAny;

use super::{ATTRIBUTES, Attributes, Element, Elements, Text, Walk};
use crate::syntax::{MARKS, value_of};

impl<'a> Walk<'a, '_> {
    pub(super) fn inlines(&mut self, inlines: &[Element<'a>]) -> Result<()> {
        self.each(inlines, Self::inline)
    }

    fn inline(&mut self, element: Element<'a>) -> Result<()> {
        let place = self.cx.place(self.offset(element.name));
        self.out.start_line();
        match element.name {
            "Str" => self.content::<Text<'a>>(element).map(|word| self.words(&word.0))?,
            "Space" => self.out.text(" "),
            "SoftBreak" => _ = self.out.add(Kind::SoftBreak),
            "LineBreak" => _ = self.out.add(Kind::LineBreak),
            "Code" => {
                let (attributes, code): (Attributes, Text<'a>) = self.content(element)?;
                self.anchor(&attributes);
                self.out.wrap(Kind::Mark(Mark::Code), &code.0.replace('\n', " "));
            }
            "Math" => {
                let (kind, tex): (Element<'a>, Text<'a>) = self.content(element)?;
                self.out.add(Kind::Formula(Formula::new(&tex.0, kind.name == "DisplayMath")));
            }
            "Quoted" => {
                let (kind, inlines): (Element<'a>, Elements<'a>) = self.content(element)?;
                let (open, close) =
                    if kind.name == "SingleQuote" { ("‘", "’") } else { ("“", "”") };
                self.out.text(open);
                self.inlines(&inlines)?;
                self.out.text(close);
            }
            "Cite" => self
                .content::<(IgnoredAny, Elements<'a>)>(element)
                .and_then(|(_, inlines)| self.inlines(&inlines))?,
            "SmallCaps" => {
                self.cx.lose(&ATTRIBUTES, place);
                self.content::<Elements<'a>>(element).and_then(|inlines| self.inlines(&inlines))?;
            }
            "RawInline" => self.raw(element)?,
            "Link" => {
                let (attributes, inlines, (href, title)): (
                    Attributes,
                    Elements<'a>,
                    (String, String),
                ) = self.content(element)?;
                self.anchor(&attributes);
                self.line(
                    Kind::Link(Link::new(Target::parse(&href)).with_title(&title)),
                    &inlines,
                )?;
            }
            "Image" => self.image(element)?,
            "Note" => self
                .content::<Elements<'a>>(element)
                .and_then(|blocks| self.inside(Kind::Note, |walk| walk.blocks(&blocks)))?,
            "Span" => {
                let (attributes, inlines): (Attributes, Elements<'a>) = self.content(element)?;
                self.group(element, &attributes, |walk| walk.inlines(&inlines))?;
            }
            name => match value_of(MARKS, name) {
                Some(mark) => self
                    .content::<Elements<'a>>(element)
                    .and_then(|inlines| self.line(Kind::Mark(mark), &inlines))?,
                None => self.unknown(element),
            },
        }
        Ok(())
    }

    pub(super) fn words(&mut self, text: &str) {
        if text.contains('\n') {
            self.out.text(&text.replace('\n', " "))
        } else {
            self.out.text(text)
        }
    }

    fn image(&mut self, element: Element<'a>) -> Result<()> {
        let (attributes, inlines, (source, title)): (Attributes, Elements<'a>, (String, String)) =
            self.content(element)?;
        let alt = self.plain_text(|walk| walk.inlines(&inlines))?;
        let embedded = source.strip_prefix("data:").and_then(|rest| rest.split_once(";base64,"));
        let resource = embedded.and_then(|(media_type, data)| {
            Some(Resource::new(media_type, STANDARD.decode(data).ok()?))
        });
        let mut image = Image::new(resource.map_or(ImageSource::Linked(&source), |file| {
            ImageSource::Embedded(self.out.add_resource(file))
        }));
        image.alt = &alt;
        image.title = &title;
        image.width = attributes.get("width").and_then(length);
        image.height = attributes.get("height").and_then(length);
        self.anchor(&attributes);
        self.out.add(Kind::Image(image));
        Ok(())
    }
}

fn length(text: &str) -> Option<Length> {
    let number = text.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let unit = match &text[number.len()..] {
        "" | "px" => Length::PIXEL,
        "pt" => Length::POINT,
        "in" => Length::INCH,
        "cm" => Length::new(1000, Length::MICA),
        "mm" => Length::new(100, Length::MICA),
        _ => return None,
    };
    Some(unit.scaled(number.parse().ok()?))
}
