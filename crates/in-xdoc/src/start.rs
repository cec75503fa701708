//! What the start of each element adds to the document. XHTML's own are left to `doc-html`.

use std::borrow::Cow;

use doc_html::convert::{Attributes, Element as Html, NoAttributes, Start};
use doc_model::Result;
use quick_xml::events::BytesStart;

use crate::elements::{Element, local_name, lower_case};
use crate::host::id_of;
use crate::read::{Ending, Parser};

/// An attribute with its entities resolved.
struct Attribute<'t> {
    name: Cow<'t, str>,
    value: Cow<'t, str>,
}

struct TagAttributes<'t>(Vec<Attribute<'t>>);

impl TagAttributes<'_> {
    /// Removes the `id`, and gives its value or nothing.
    fn take_id(&mut self) -> String {
        let id = self.text("id").to_owned();
        self.0.retain(|attribute| attribute.name != "id");
        id
    }
}

impl Attributes for TagAttributes<'_> {
    fn get(&self, name: &str) -> Option<&str> {
        let attribute = self.0.iter().find(|attribute| attribute.name == name)?;
        Some(attribute.value.trim_ascii())
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|attribute| &*attribute.name)
    }
}

impl Parser<'_> {
    pub fn start(&mut self, element: Element, tag: &BytesStart<'_>) -> Result<Ending> {
        let mut attributes = self.attributes(tag)?;
        let html = match element {
            Element::Head | Element::Fact(_) | Element::Meta | Element::Parameter => {
                self.html.anchor(attributes.text("id"));
                return Ok(self.fact(element, &attributes));
            }
            Element::Html(Html::Heading(level)) => {
                // The anchor stands before the heading, which so keeps the id of its words too.
                self.html.end_line();
                self.html.anchor(&attributes.take_id());
                return Ok(self.heading(level, &attributes));
            }
            Element::Html(html) => html,
            // It has no content here, so there is no raw HTML to keep.
            Element::Embedded => Html::Control,
            _ if self.html.is_held() => Html::Division,
            Element::Section(_) | Element::Faqs => return self.section(element, attributes),
            Element::Macro => {
                self.html.end_line();
                self.html.anchor(attributes.text("id"));
                self.html.start_block();
                attributes.text("name").clone_into(&mut self.call.name);
                return Ok(Ending::Macro);
            }
            Element::Part | Element::Faq => Html::Division,
        };
        let name = lower_case(local_name(tag));
        self.html.start(Start::new(html, &name, &attributes));
        Ok(Ending::Nothing)
    }

    fn attributes<'t>(&mut self, tag: &'t BytesStart<'_>) -> Result<TagAttributes<'t>> {
        /// No element has a use for more, and each is looked for among all.
        const MAX_ATTRIBUTES: usize = 100;
        let mut found = Vec::new();
        if !tag.attributes_raw().is_empty() {
            let written = tag.html_attributes().with_checks(false).clone();
            for attribute in written.flatten().take(MAX_ATTRIBUTES) {
                let mut value = attribute.value;
                let is_plain = memchr::memchr2(b'&', b'\n', value.as_bytes()).is_none();
                if !is_plain && value.contains('&') {
                    let mut resolved = String::new();
                    self.entities.push_value(&mut resolved, &value, 0)?;
                    value = resolved.into();
                }
                // In XML a line end in a value is a space.
                if !is_plain && value.contains('\n') {
                    value = value.replace('\n', " ").into();
                }
                found.push(Attribute { name: lower_case(attribute.key.into_inner()), value });
            }
        }
        Ok(TagAttributes(found))
    }

    fn fact(&mut self, element: Element, attributes: &TagAttributes<'_>) -> Ending {
        let parent = self.stack.last().map(|frame| frame.element);
        match element {
            Element::Fact("title") if parent == Some(Element::Part) && !self.html.is_held() => {
                return self.heading(1, &NoAttributes);
            }
            Element::Fact(key) if self.fact.is_none() => {
                self.set_fact("email", attributes.text("email"));
                self.fact = Some(String::new());
                return Ending::Fact(key);
            }
            Element::Meta if !attributes.text("name").is_empty() => {
                self.set_fact(attributes.text("name"), attributes.text("content"));
            }
            Element::Parameter if parent == Some(Element::Macro) => {
                let [name, value] = ["name", "value"].map(|key| attributes.text(key).to_owned());
                self.call.parameters.push((name, value));
            }
            _ => {}
        }
        Ending::Nothing
    }

    fn heading(&mut self, level: u8, attributes: &impl Attributes) -> Ending {
        let was_held = self.html.is_held();
        self.html.start(Start::new(Html::Heading(level), "", attributes));
        // Within another heading, or where it is hidden, it opens no node.
        match self.html.last_line().filter(|_| !was_held && self.html.is_held()) {
            Some(node) => Ending::Heading { node, level, anchors: self.html.host.anchors },
            None => Ending::Nothing,
        }
    }

    fn section(&mut self, element: Element, mut attributes: TagAttributes<'_>) -> Result<Ending> {
        let own_id = attributes.take_id();
        let (level, title, id) = match element {
            Element::Section(level) => (level, attributes.text("name"), own_id.as_str()),
            _ => (1, attributes.get("title").unwrap_or("FAQ"), "top"),
        };
        if element == Element::Faqs {
            self.set_fact("title", title);
        }
        // Loose text in a section is a paragraph.
        self.html.start(Start::new(Html::Paragraph, "section", &attributes));
        if id_of(id) != id_of(title) {
            self.html.anchor(id);
        }
        if !title.is_empty() {
            let heading = self.heading(level, &NoAttributes);
            self.text(title);
            self.html.end();
            self.end(heading, 0)?;
        }
        Ok(Ending::Nothing)
    }

    /// Opens the list of a part's questions at the first, and closes it at the part's title.
    pub fn gather_questions(&mut self, next: Element) {
        let Some(part) = self.stack.last_mut().filter(|_| !self.html.is_held()) else { return };
        match next {
            Element::Faq if !part.has_questions => {
                part.has_questions = true;
                self.html.start(Start::new(Html::Definitions, "dl", &NoAttributes));
            }
            Element::Fact("title") if part.has_questions => {
                part.has_questions = false;
                self.html.end();
            }
            _ => {}
        }
    }
}
