//! Starts each destination, and at its end gives what it gathered to the part that wants it.

use doc_model::{Result, Running};

use super::Parser;
use crate::definitions::colors::Colors;
use crate::faults;
use crate::formatting::character::CharFormat;
use crate::formatting::paragraph::ParagraphFormat;
use crate::objects::picture::OpenPicture;
use crate::story::draft::Content;
use crate::syntax::destination::{Destination, Ending, HeaderPages};
use crate::syntax::groups::Sink;
use crate::winhelp::{self, Footnote};

/// The bookmark at which Word puts the caret.
const CARET_BOOKMARK: &str = "_GoBack";

impl Parser<'_> {
    pub(super) fn start_destination(
        &mut self,
        destination: Destination,
        number: Option<i32>,
    ) -> Result<()> {
        let state = &mut self.groups.state;
        match destination {
            Destination::Skipped => self.skip_group(),
            Destination::Note if state.sink != Sink::Text => self.skip_group(),
            Destination::PropertyValue if !self.drawings.wants_value() => self.skip_group(),
            Destination::Equation => self.equation.start(),
            Destination::EquationPicture if self.equation.is_read() => self.skip_group(),
            Destination::Transparent | Destination::EquationPicture => {}
            Destination::Silent => state.sink = Sink::Nowhere,
            Destination::Alternatives => self.input.lexer.skip_next_group(),
            Destination::Styles => state.sink = Sink::StyleSheet,
            Destination::Colors => {
                state.sink = Sink::Colors;
                self.definitions.colors = Colors::default();
            }
            Destination::FieldResult => self.start_field_result(),
            Destination::FormValue => self.fields.set_form_value(number.unwrap_or(0)),
            Destination::FormDefault => self.fields.set_form_default(number.unwrap_or(0)),
            Destination::NestedRow => state.is_in_nested_row = true,
            Destination::ObjectResult => state.sink = Sink::Text,
            Destination::Header(pages) => self.start_running(Running::HEADER, pages)?,
            Destination::Footer(pages) => self.start_running(Running::FOOTER, pages)?,
            _ => self.start_with_ending(destination)?,
        }
        Ok(())
    }

    fn start_with_ending(&mut self, destination: Destination) -> Result<()> {
        // A group has one ending, so a second destination in it ends the first.
        self.end_destination()?;
        self.groups.set_ending(Ending::Of(destination));
        match destination {
            Destination::Fonts => self.groups.gather(Sink::FontName),
            Destination::List
            | Destination::ListLevel
            | Destination::ListOverride
            | Destination::OldList => self.groups.state.sink = Sink::Nowhere,
            Destination::OverrideLevel => {
                let levels_before = self.lists.level_count() as u8;
                self.groups.set_ending(Ending::OverrideLevel { levels_before });
            }
            Destination::DrawnMarker | Destination::Comment | Destination::IndexEntry => {
                self.groups.gather(Sink::Gathered);
            }
            Destination::Field => self.fields.open(),
            Destination::Note => match self.winhelp.take_mark(&mut self.stories) {
                Some(mark) => {
                    self.groups.set_ending(Ending::HelpFootnote { mark });
                    self.groups.gather(Sink::Verbatim);
                }
                None => self.start_story()?,
            },
            Destination::TextBox => self.start_story()?,
            Destination::Picture => {
                self.picture = OpenPicture::default();
                self.groups.state.sink = Sink::Picture;
            }
            Destination::Attachment => {
                self.picture = OpenPicture::default();
                self.groups.gather(Sink::Verbatim);
            }
            Destination::Drawing => {
                self.drawings.open(self.stories.draft());
                self.groups.state.sink = Sink::Nowhere;
            }
            _ => self.groups.gather(Sink::Verbatim),
        }
        Ok(())
    }

    /// Moves to the end of the group.
    pub(super) fn skip_group(&mut self) {
        // The document's own group is never a destination.
        if self.groups.depth() > 1 {
            self.input.lexer.skip_to_close();
        }
    }

    /// Starts a group in the style sheet.
    pub(super) fn start_style(&mut self) {
        self.groups.gather(Sink::Verbatim);
        self.groups.set_ending(Ending::Style);
        self.groups.state.chars = CharFormat::PLAIN;
        self.groups.state.paragraph = ParagraphFormat::default();
        self.definitions.set_parent_style(None);
    }

    /// Starts a header or a footer.
    fn start_running(&mut self, running: Running, pages: HeaderPages) -> Result<()> {
        match self.definitions.setup.running(running, pages) {
            Some(running) if self.stories.is_in_body() => {
                self.end_destination()?;
                self.groups.set_ending(Ending::Running(running));
                self.start_story()?;
            }
            _ => self.skip_group(),
        }
        Ok(())
    }

    /// Does what the end of the group has to do, while its state is still in force.
    pub(super) fn end_destination(&mut self) -> Result<()> {
        match self.groups.take_ending() {
            Ending::Nothing => {}
            Ending::Of(destination) => self.end(destination)?,
            Ending::Style => self.end_style(),
            Ending::OverrideLevel { levels_before } => {
                // Without a `\listlevel` of its own, it only gives a start.
                if self.lists.level_count() == usize::from(levels_before) {
                    self.lists.end_level(&self.groups.state.paragraph, None);
                }
            }
            Ending::Running(running) => {
                let story = self.end_story()?;
                self.stories.push_running(running, story);
            }
            Ending::HelpFootnote { mark } => self.end_help_footnote(mark),
        }
        Ok(())
    }

    fn end(&mut self, destination: Destination) -> Result<()> {
        let state = &self.groups.state;
        match destination {
            Destination::Fonts => self.end_font(),
            Destination::List => self.lists.end_list(),
            Destination::ListOverride => self.lists.end_override(state.position.list),
            Destination::ListLevel => {
                let glyphs = self.definitions.fonts.get(state.chars.font).glyphs();
                self.lists.end_level(&state.paragraph, glyphs);
            }
            Destination::OldList => {
                // It describes the paragraph around its group.
                let index = self.lists.end_old_list();
                if let Some(outer) = self.groups.outer_mut() {
                    outer.position.old_list = index;
                }
            }
            Destination::Field => self.end_field(),
            Destination::MathElement => self.end_math_element(),
            Destination::Picture => self.end_picture(),
            Destination::Drawing => self.end_drawing(),
            Destination::Note => {
                let story = self.end_story()?;
                self.stories.trim_note(story);
                self.add_in_outer_format(Content::Note(story));
            }
            Destination::TextBox => {
                let story = self.end_story()?;
                self.stories.push_text_box(story);
                self.drawings.count_shown();
                self.input.lose(&faults::TEXT_BOX);
            }
            _ => {
                let text = self.groups.take_gathered();
                self.use_gathered(destination, text);
            }
        }
        Ok(())
    }

    fn use_gathered(&mut self, destination: Destination, text: String) {
        let line = || text.replace(char::is_control, " ").trim().to_owned();
        match destination {
            Destination::Info(info) => {
                let metadata = self.emitter.out().metadata_mut();
                if metadata.get(info.key()).is_none() {
                    metadata.add(info.key(), line());
                }
            }
            Destination::UserValue if self.drawings.property() == "date" => {
                self.emitter.out().metadata_mut().set("date", line());
            }
            Destination::LevelText => self.lists.set_template(&text),
            Destination::OldTextBefore => self.lists.set_old_text_before(&text),
            Destination::OldTextAfter => self.lists.set_old_text_after(&text),
            Destination::DrawnMarker => self.stories.set_drawn_marker(text),
            Destination::Instruction => self.fields.add_instruction(&text),
            Destination::FormChoice => self.fields.add_form_choice(line()),
            Destination::Bookmark if text != CARET_BOOKMARK => {
                self.add_named(Content::Anchor, &line());
            }
            Destination::IndexEntry => self.add_named(Content::IndexEntry, &line()),
            Destination::CommentAuthor => self.comment_author = line(),
            Destination::Comment => {
                let author = std::mem::take(&mut self.comment_author);
                let colon = if author.is_empty() { "" } else { ": " };
                let text = text.replace(|c: char| c.is_control() && c != '\n', " ");
                self.add_named(Content::Comment, &[&author, colon, text.trim()].concat());
            }
            Destination::Attachment => self.add_attachment(&line()),
            Destination::PropertyName => self.drawings.set_property(text),
            Destination::PropertyValue => {
                if let Some(word_art) = self.drawings.take_value(line()) {
                    self.add_named(Content::Text, &word_art);
                }
            }
            _ => {}
        }
    }

    /// Takes the text gathered since `\f` as the font's name.
    pub(super) fn end_font(&mut self) {
        let name = self.groups.take_gathered();
        self.definitions.fonts.end_font(name);
    }

    fn end_style(&mut self) {
        let name = self.groups.take_gathered();
        let name = name.split(';').next().unwrap_or_default().trim();
        // A table's or a section's style has been skipped before its name.
        if !name.is_empty() {
            let state = &self.groups.state;
            self.definitions.add_style(name, &state.chars, &state.paragraph, self.emitter.out());
        }
    }

    fn end_help_footnote(&mut self, mark: u8) {
        let text = self.groups.take_gathered().replace(char::is_control, " ");
        match self.winhelp.footnote(mark, &text, &mut self.input) {
            Some(Footnote::TopicId(id)) => self.add_named(Content::Anchor, &id),
            Some(Footnote::Keywords(keywords)) => {
                for keyword in keywords.split(';') {
                    self.add_named(Content::IndexEntry, keyword.trim());
                }
            }
            Some(Footnote::Comment(comment)) => self.add_named(Content::Comment, comment),
            None => {}
        }
    }

    /// Reads WinHelp's command for a picture, and says whether that is what follows `\{`.
    pub(super) fn read_help_picture(&mut self) -> bool {
        let Some(command) = winhelp::picture_command(self.input.lexer.rest()) else { return false };
        self.decode();
        self.input.lexer.advance(command.length);
        if self.groups.state.sink == Sink::Text {
            self.add_linked_picture(&command.path);
        }
        true
    }
}
