//! Puts what fields, pictures and equations stand for into the open paragraph.

use doc_model::{Image, ImageSource, Result};

use super::Parser;
use crate::faults;
use crate::objects::fields::{Computed, ResultRole};
use crate::story::draft::{Content, Picture};
use crate::syntax::destination::{Destination, Ending};
use crate::syntax::groups::Sink;

impl Parser<'_> {
    pub(super) fn start_field_result(&mut self) {
        let is_in_text = self.groups.state.sink == Sink::Text;
        match self.fields.start_result(self.stories.progress(), is_in_text) {
            ResultRole::Plain => {}
            ResultRole::Generated => self.groups.state.is_generated = true,
            ResultRole::Link(url) => self.groups.state.link = self.definitions.links.id(&url),
            ResultRole::ReplacedBy(field) => {
                self.add(Content::Field(field));
                self.skip_group();
            }
        }
    }

    pub(super) fn end_field(&mut self) {
        let computed = self.fields.close(self.stories.progress());
        match computed.filter(|_| self.groups.state.sink == Sink::Text) {
            Some(Computed::Field(field)) => self.add(Content::Field(field)),
            Some(Computed::Equation(instruction)) => self.add_equation_field(&instruction),
            Some(Computed::IndexEntry(entry)) => self.add_named(Content::IndexEntry, &entry),
            Some(Computed::Text(text)) => self.put(text.as_bytes()),
            Some(Computed::Picture(path)) => self.add_linked_picture(&path),
            Some(Computed::Link(url)) => {
                self.groups.state.link = self.definitions.links.id(&url);
                self.put(url.as_bytes());
            }
            None => {}
        }
    }

    pub(super) fn end_picture(&mut self) {
        let mut picture = std::mem::take(&mut self.picture);
        let description = self.drawings.take_description();
        // Such as the picture of a list's bullet, or one in a field's instruction.
        let is_outside_text = self.groups.outer().is_some_and(|outer| outer.sink != Sink::Text);
        if is_outside_text && !self.drawings.is_open() {
            return;
        }
        let image = self.images.embed(&mut picture, self.limits, self.emitter.out());
        if image.is_none() && !picture.is_in_old_format() {
            self.input.report(faults::bad_picture());
            return;
        }
        self.drawings.count_shown();
        self.add_picture(Picture { image, description, ..Picture::default() });
    }

    pub(super) fn end_drawing(&mut self) {
        if self.drawings.close(&mut self.stories) {
            self.input.lose(&faults::DRAWING);
        }
    }

    /// Adds a picture of an `.rtfd` bundle.
    pub(super) fn add_attachment(&mut self, name: &str) {
        let name = name.trim_end_matches(['¬', '\u{fffc}']).trim_end();
        match self.images.attachment(name, &mut self.input, self.emitter.out()) {
            Some(id) => {
                let image = Some(self.picture.image(id));
                self.add_picture(Picture { image, ..Picture::default() });
            }
            None => self.add_linked_picture(name),
        }
        // A placeholder byte follows in the group around this one, if that is not the document.
        if self.groups.depth() > 2
            && let Some(outer) = self.groups.outer_mut()
        {
            outer.sink = Sink::Nowhere;
        }
    }

    pub(super) fn add_linked_picture(&mut self, path: &str) {
        let image = Some(Image::new(ImageSource::Linked("")));
        self.add_picture(Picture { image, path: path.to_owned(), ..Picture::default() });
    }

    fn add_picture(&mut self, picture: Picture) {
        let index = self.stories.store_picture(picture);
        self.add(Content::Picture(index));
    }

    /// Handles the word of Office Math that the lexer has just passed.
    pub(super) fn math_word(&mut self, number: Option<i32>) -> Result<()> {
        let word = self.input.lexer.last_word();
        // Without its `m`, the word is the name of the element in Office Math.
        let name = &word.name[1..];
        let is_element = match self.equation.is_open() {
            true => word.opens_group && number.is_none(),
            false => name.starts_with("oMath") && self.groups.state.sink == Sink::Text,
        };
        if is_element {
            return self.start_math_element(name);
        }
        self.equation.add_property(name, number);
        Ok(())
    }

    fn start_math_element(&mut self, name: &str) -> Result<()> {
        self.equation.count_element(&self.limits)?;
        self.end_destination()?;
        if self.equation.is_open() {
            self.equation.add_text(&self.groups.take_gathered());
        }
        self.equation.open_element(name);
        self.groups.set_ending(Ending::Of(Destination::MathElement));
        self.groups.gather(Sink::Gathered);
        Ok(())
    }

    pub(super) fn end_math_element(&mut self) {
        self.equation.add_text(&self.groups.take_gathered());
        if self.equation.is_in_run() && self.is_dropped_revision() {
            self.equation.discard_element();
            return;
        }
        let Some(math) = self.equation.close_element() else { return };
        let tex = doc_math::from_office(&math);
        if !tex.is_empty() {
            let tex = self.stories.store_text(&tex);
            self.add_in_outer_format(Content::Formula { tex, display: math.name == "oMathPara" });
        }
    }

    /// Adds what an `EQ` field draws, or else its instruction.
    fn add_equation_field(&mut self, instruction: &str) {
        match doc_math::from_eq_field(instruction) {
            Some(tex) if tex.is_empty() => {}
            Some(tex) => {
                let tex = self.stories.store_text(&tex);
                self.add(Content::Formula { tex, display: false });
            }
            None => {
                self.input.lose(&faults::EQUATION_FIELD);
                self.put(instruction.replace(char::is_control, " ").trim().as_bytes());
            }
        }
    }
}
