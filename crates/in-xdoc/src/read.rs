//! Walks the XML's events and keeps the stack of open elements.
//!
//! XML that is not well formed is read as a browser would read it, with a warning.

use doc_html::convert::{Aside, Converter, Element as Html, collapsed};
use doc_layout::anchors::UniqueIds;
use doc_maven::macros::{Call, Macros};
use doc_maven::velocity::{self, Masked};
use doc_model::{Builder, Context, Diagnostic, Heading, Kind, NodeId, Place, Raw, Reader, Result};
use quick_xml::events::{BytesStart, Event};

use crate::elements::{Element, local_name};
use crate::entities::{Entities, Entity};
use crate::host::{XdocHost, id_of};
use crate::{faq, prolog};

pub struct XdocReader;

impl Reader for XdocReader {
    fn read(&self, input: &[u8], out: &mut Builder, cx: &mut Context) -> Result<()> {
        let source = doc_text::decode_declared(input, prolog::declared_encoding(input), cx)?;
        let source = doc_maven::without_end_mark(&source);
        doc_maven::site::search_resources(cx);
        if !velocity::is_template_name(cx.source_name()) {
            return read_text(source, &Masked::default(), out, cx);
        }
        let (masked, text) = Masked::default().take_from(source, cx)?;
        masked.start_document(out);
        read_text(&text, &masked, out, cx)
    }
}

fn read_text(text: &str, masked: &Masked, out: &mut Builder, cx: &mut Context) -> Result<()> {
    match prolog::root(text) {
        Some((name, _)) if name == "faqs" => {
            let mut questions = Builder::new(cx.limits());
            Parser::new(text, masked, &mut questions, cx).read(text)?;
            faq::copy_with_index(&questions.finish()?, out);
            Ok(())
        }
        Some((name, rest)) if Element::named(&name) == Element::UNKNOWN => {
            let message = format!("this is not an XDoc or FML page: its root element is `{name}`");
            let place =
                cx.place(doc_text::source_offset(masked.origins(), text.len() - rest.len()));
            let hint = "a page starts with <document> or <faqs>";
            Err(Diagnostic::error("xdoc.not-xdoc", message).at(place).with_hint(hint).into())
        }
        _ => Parser::new(text, masked, out, cx).read(text),
    }
}

/// What the end of an element has to do, besides ending what it started in the converter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Nothing,
    Heading { node: NodeId, level: u8, anchors: usize },
    Fact(&'static str),
    Macro,
}

pub struct Frame {
    pub element: Element,
    /// A list of questions is open in it.
    pub has_questions: bool,
    ending: Ending,
    /// Where its name starts in [`Parser::names`].
    name: usize,
    offset: usize,
    /// How many elements the converter had open before it.
    html_depth: usize,
}

/// A heading that gets its id at the end, when all anchors are known.
struct PendingHeading {
    node: NodeId,
    level: u8,
    /// The id that its words give, which may be taken.
    id: String,
}

pub struct Parser<'a> {
    pub html: Converter<XdocHost<'a>>,
    pub masked: &'a Masked,
    pub entities: Entities,
    pub stack: Vec<Frame>,
    /// The names of the open elements, end to end.
    names: String,
    /// The offset of the event being read.
    pub offset: usize,
    /// The text of a title, an author or a date, while it is being read.
    pub fact: Option<String>,
    pub call: Call,
    macros: Macros,
    headings: Vec<PendingHeading>,
}

impl<'a> Parser<'a> {
    fn new(text: &str, masked: &'a Masked, out: &'a mut Builder, cx: &'a mut Context) -> Self {
        let limits = cx.limits();
        let host = XdocHost { out, cx, masked, ids: UniqueIds::new('_'), anchors: 0 };
        Self {
            html: Converter::new(host, limits),
            masked,
            entities: Entities::new(text.len()),
            stack: Vec::new(),
            names: String::new(),
            offset: 0,
            fact: None,
            call: Call::default(),
            macros: Macros::default(),
            headings: Vec::new(),
        }
    }

    fn read(mut self, text: &str) -> Result<()> {
        self.events(text, 0).map_err(|error| error.at(self.place()))?;
        self.end_unclosed(0)?;
        self.html.finish();
        // Anchors have the first claim on a name.
        let XdocHost { out, mut ids, .. } = self.html.host;
        for PendingHeading { node, level, id } in self.headings {
            out.amend(node, Kind::Heading(Heading::new(level).with_id(&ids.claim(id))));
        }
        Ok(())
    }

    #[inline]
    pub fn place(&self) -> Place {
        self.place_of(self.offset)
    }

    #[inline]
    fn place_of(&self, offset: usize) -> Place {
        self.html.host.cx.place(doc_text::source_offset(self.masked.origins(), offset))
    }

    #[cold]
    pub fn warn(&mut self, code: &'static str, offset: usize, message: String, hint: &'static str) {
        let warning = Diagnostic::warning(code, message).at(self.place_of(offset));
        self.html.host.cx.report(warning.with_hint(hint));
    }

    /// Reads the document, or at a `depth` above 0 the text of an entity.
    fn events(&mut self, text: &str, depth: usize) -> Result<()> {
        let mut base = 0;
        let mut reader = xml_reader(text);
        loop {
            let start = base + reader.buffer_position() as usize;
            if depth == 0 {
                self.offset = start;
                self.html.at(self.place());
            }
            let rest = text.get(start..).unwrap_or("");
            if is_stray_bracket(rest) {
                let message = "this `<` starts no tag, so it is shown as text".to_owned();
                self.warn("xdoc.bad-xml", self.offset, message, "write `&lt;`");
                self.text("<");
                base = start + 1;
                reader = xml_reader(&rest[1..]);
                continue;
            }
            match reader.read_event() {
                Ok(Event::Eof) => return Ok(()),
                Ok(Event::Start(tag)) => match Element::named(local_name(&tag)) {
                    Element::Embedded => {
                        let length = self.embedded(rest, tag.name().as_ref());
                        base = start + length;
                        reader = xml_reader(&rest[length..]);
                    }
                    element => self.enter(element, &tag, element.is_void())?,
                },
                Ok(Event::Empty(tag)) => {
                    self.enter(Element::named(local_name(&tag)), &tag, true)?
                }
                Ok(Event::End(tag)) => self.end_tag(tag.name().as_ref())?,
                Ok(Event::Text(text)) => self.text(&text),
                Ok(Event::CData(text)) => self.text(&text),
                Ok(Event::GeneralRef(name)) => self.entity(&name, depth)?,
                Ok(Event::Comment(text)) => {
                    self.html.aside(Aside::Comment(self.masked.as_written(&text).into_owned()));
                }
                Ok(Event::DocType(dtd)) => self.entities.define(&dtd),
                Ok(Event::Decl(_) | Event::PI(_)) => {}
                Err(error) => {
                    let message =
                        format!("the XML breaks off here, so the rest is shown as text ({error})");
                    self.warn(
                        "xdoc.bad-xml",
                        self.offset,
                        message,
                        "close the tag, quote or comment",
                    );
                    self.text(rest);
                    return Ok(());
                }
            }
            self.html.host.out.check()?;
        }
    }

    fn entity(&mut self, name: &str, depth: usize) -> Result<()> {
        let (code, why, hint) = match self.entities.resolve(name, depth)? {
            Entity::Characters(text) => {
                self.text(&text);
                return Ok(());
            }
            Entity::Internal(text) => return self.events(&text, depth + 1),
            Entity::External => (
                "xdoc.external-entity",
                "names another file, which is never loaded",
                "put that file's text here",
            ),
            Entity::Unknown => {
                ("xdoc.unknown-entity", "is not defined", "write `&amp;` for an ampersand")
            }
        };
        self.warn(code, self.offset, format!("this entity {why}, so its name is shown"), hint);
        self.text(&format!("&{name};"));
        Ok(())
    }

    /// Keeps the element that starts `rest` as raw HTML, and gives its length.
    fn embedded(&mut self, rest: &str, name: &str) -> usize {
        let end_tag = format!("</{name}>");
        let length = rest.find(&end_tag).map_or(rest.len(), |at| at + end_tag.len());
        if !rest[..length].ends_with(&end_tag) {
            let message = format!("this `{name}` never ends, so it takes the rest of the page");
            self.warn("xdoc.bad-xml", self.offset, message, "add its end tag");
        }
        let html = rest[..length].replace("<![CDATA[", "").replace("]]>", "");
        if self.html.is_in_line() {
            // This adds the space that is due before it.
            self.html.start_content();
        } else {
            self.html.start_block();
        }
        self.html.host.out.add(Kind::Raw(Raw::new("html", &self.masked.as_written(&html))));
        length
    }

    fn enter(&mut self, element: Element, tag: &BytesStart<'_>, is_empty: bool) -> Result<()> {
        if element == Element::UNKNOWN && !self.is_in(Element::Head) {
            let message = format!(
                "`{}` is not an element of XDoc, so only its text is kept",
                tag.name().as_ref()
            );
            let note = Diagnostic::note("xdoc.unknown-element", message).at(self.place());
            self.html.host.cx.report(note);
        }
        let is_sibling = |frame: &Frame| frame.element == element;
        if matches!(element, Element::Html(Html::Item | Html::Row | Html::Cell { .. }))
            && self.stack.last().is_some_and(is_sibling)
        {
            self.end_unclosed(self.stack.len() - 1)?;
        }
        self.gather_questions(element);
        let html_depth = self.html.depth();
        let ending = self.start(element, tag)?;
        self.stack.push(Frame {
            element,
            ending,
            has_questions: false,
            name: self.names.len(),
            offset: self.offset,
            html_depth,
        });
        self.names.push_str(tag.name().as_ref());
        self.html.host.cx.limits().check_depth(self.stack.len())?;
        if is_empty { self.leave() } else { Ok(()) }
    }

    pub fn is_in(&self, element: Element) -> bool {
        self.stack.iter().any(|frame| frame.element == element)
    }

    fn end_tag(&mut self, name: &str) -> Result<()> {
        let mut end = self.names.len();
        let found = self.stack.iter().rposition(|frame| {
            let range = frame.name..std::mem::replace(&mut end, frame.name);
            self.names[range].eq_ignore_ascii_case(name)
        });
        let Some(index) = found else {
            if !Element::named(name).is_void() {
                let message = format!("no `{name}` is open here, so this end tag is ignored");
                self.warn("xdoc.bad-xml", self.offset, message, "remove it, or add its start tag");
            }
            return Ok(());
        };
        self.end_unclosed(index + 1)?;
        self.leave()
    }

    /// Ends all but the first `kept` open elements, which lack their end tags.
    #[inline]
    fn end_unclosed(&mut self, kept: usize) -> Result<()> {
        while let Some(frame) = self.stack.get(kept..).and_then(<[Frame]>::last) {
            let message = format!(
                "this `{}` has no end tag, so it ends where it must",
                &self.names[frame.name..]
            );
            self.warn("xdoc.bad-xml", frame.offset, message, "add its end tag");
            self.leave()?;
        }
        Ok(())
    }

    fn leave(&mut self) -> Result<()> {
        let Some(frame) = self.stack.pop() else { return Ok(()) };
        self.names.truncate(frame.name);
        self.html.end_to(frame.html_depth);
        self.end(frame.ending, frame.offset)
    }

    pub fn end(&mut self, ending: Ending, offset: usize) -> Result<()> {
        match ending {
            Ending::Nothing => {}
            Ending::Heading { node, level, anchors } => {
                let words = &self.html.held_words;
                let id = id_of(words);
                if anchors == self.html.host.anchors && !id.is_empty() && !self.masked.is_in(words)
                {
                    self.headings.push(PendingHeading { node, level, id });
                }
            }
            Ending::Fact(key) => {
                let text = self.fact.take().unwrap_or_default();
                self.set_fact(key, &text);
            }
            Ending::Macro => {
                let call = self.masked.restore(&std::mem::take(&mut self.call).text()).into_owned();
                let place = self.place_of(offset);
                self.macros.run(&call, place, self.html.host.out, self.html.host.cx)?;
                self.html.count_block();
            }
        }
        Ok(())
    }

    pub fn set_fact(&mut self, key: &str, text: &str) {
        let metadata = self.html.host.out.metadata_mut();
        if key != "title" || metadata.get(key).is_none() {
            metadata.add(key, self.masked.as_written(&collapsed(text)));
        }
    }
}

fn xml_reader(text: &str) -> quick_xml::Reader<&[u8]> {
    let mut reader = quick_xml::Reader::from_str(text);
    let config = reader.config_mut();
    config.allow_dangling_amp = true;
    config.allow_unmatched_ends = true;
    config.check_end_names = false;
    reader
}

#[inline]
fn is_stray_bracket(text: &str) -> bool {
    let starts_markup =
        |byte: &u8| byte.is_ascii_alphabetic() || matches!(byte, b'/' | b'!' | b'?' | b'_');
    matches!(text.as_bytes(), [b'<', rest @ ..] if !rest.first().is_some_and(starts_markup))
}
