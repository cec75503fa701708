//! Destinations: the words that give a group another purpose than holding text, and what the end
//! of such a group does with what it gathered.

use doc_model::{Result, Running};

use crate::draft::{Block, Content};
use crate::faults;
use crate::fonts::Colors;
use crate::formats::Chars;
use crate::parser::{Parser, Sink};

const INFO_KEYS: [&str; 4] = ["title", "author", "subject", "keywords"];
/// The bookmark at which Word puts the caret.
const CARET_BOOKMARK: &str = "_GoBack";

#[derive(Clone, Copy)]
pub enum Group {
    Skipped,
    /// Known, so not skipped, but with no effect of its own.
    Transparent,
    /// Its words count and its text does not.
    Silent,
    /// `\upr`: a group for old readers, and then the same in Unicode.
    Alternatives,
    Fonts,
    Colors,
    Styles,
    Info(u8),
    /// The value of a property that the author named.
    UserValue,
    List,
    ListLevel,
    LevelText,
    ListOverride,
    OverrideLevel,
    OldList,
    /// Whether it is the text after the number.
    OldListText(bool),
    DrawnMarker,
    Field,
    Instruction,
    FieldResult,
    /// Whether it is a form field's value, and not its default.
    FormValue(bool),
    FormChoice,
    Bookmark,
    IndexEntry,
    Note,
    Comment,
    CommentAuthor,
    /// With the letter that ends the word.
    Header(u8),
    Footer(u8),
    Picture,
    Attachment,
    Drawing,
    PropertyName,
    PropertyValue,
    TextBox,
    ObjectResult,
    NestedRow,
    Equation,
    /// What old programs show in place of an equation.
    EquationPicture,
    MathElement,
}

/// What the end of a group does.
#[derive(Clone, Copy)]
pub enum Ending {
    Nothing,
    Of(Group),
    Style,
    /// With the number of levels before it.
    OverrideLevel(u8),
    Running(Running),
    /// A WinHelp footnote, with its mark.
    Help(u8),
}

impl Parser<'_> {
    /// Follows a word that names a destination.
    pub fn start(&mut self, group: Group, number: Option<i32>) -> Result<()> {
        match group {
            Group::Skipped => self.skip_group(),
            Group::Equation => self.equation.is_read = false,
            Group::EquationPicture if self.equation.is_read => self.skip_group(),
            Group::Transparent | Group::EquationPicture => {}
            Group::Silent => self.state.sink = Sink::Nowhere,
            Group::Alternatives => self.skip_first_alternative(),
            Group::Styles => self.state.sink = Sink::StyleSheet,
            Group::Colors => {
                (self.state.sink, self.sheet.colors) = (Sink::Colors, Colors::default())
            }
            Group::FieldResult => self.start_field_result(),
            Group::FormValue(is_own) => self.set_form_value(is_own, number.unwrap_or(0)),
            Group::NestedRow => self.state.is_in_nested_row = true,
            Group::ObjectResult => self.state.sink = Sink::Text,
            Group::Header(letter) => self.start_running(Running::HEADER, letter)?,
            Group::Footer(letter) => self.start_running(Running::FOOTER, letter)?,
            _ => self.start_with_ending(group)?,
        }
        Ok(())
    }

    fn start_with_ending(&mut self, group: Group) -> Result<()> {
        let is_wanted = match group {
            Group::Note => self.state.sink == Sink::Text,
            Group::PropertyValue => self.drawing.wants_value(),
            _ => true,
        };
        if !is_wanted {
            return self.start(Group::Skipped, None);
        }
        self.end_group()?;
        self.state.ending = Ending::Of(group);
        match group {
            Group::Fonts => self.gather(Sink::FontName),
            Group::List | Group::ListLevel | Group::ListOverride | Group::OldList => {
                self.state.sink = Sink::Nowhere;
            }
            Group::OverrideLevel => {
                self.state.ending = Ending::OverrideLevel(self.lists.level_count() as u8);
            }
            Group::DrawnMarker | Group::Comment | Group::IndexEntry => self.gather(Sink::Gathered),
            Group::Field => self.fields.push(Default::default()),
            Group::Note => match self.help_mark() {
                Some(mark) => {
                    self.state.ending = Ending::Help(mark);
                    self.gather(Sink::Verbatim);
                }
                None => self.start_story()?,
            },
            Group::TextBox => self.start_story()?,
            Group::Picture => self.start_picture(),
            Group::Attachment => {
                self.picture = Default::default();
                self.gather(Sink::Verbatim);
            }
            Group::Drawing => self.start_drawing(),
            _ => self.gather(Sink::Verbatim),
        }
        Ok(())
    }

    /// Moves to the end of the group.
    pub fn skip_group(&mut self) {
        // The document's own group is never a destination.
        if self.saved.len() > 1 {
            self.lexer.skip_to_close();
        }
    }

    fn skip_first_alternative(&mut self) {
        let rest = self.lexer.rest().trim_ascii_start();
        if rest.starts_with(b"{") {
            self.lexer.at = self.lexer.bytes.len() - rest.len() + 1;
            self.lexer.skip_to_close();
            self.lexer.take();
        }
    }

    pub fn gather(&mut self, sink: Sink) {
        (self.state.sink, self.state.gathered_from) = (sink, self.gathered.len() as u32);
    }

    /// Starts a group in the style sheet.
    pub fn start_style(&mut self) {
        self.gather(Sink::Verbatim);
        (self.state.chars, self.state.shape) = (Chars::PLAIN, Default::default());
        (self.state.ending, self.parent_style) = (Ending::Style, None);
    }

    fn start_running(&mut self, running: Running, letter: u8) -> Result<()> {
        match self.sheet.setup.running(running, letter).filter(|_| self.outer_stories.is_empty()) {
            Some(running) => {
                self.end_group()?;
                self.state.ending = Ending::Running(running);
                self.start_story()
            }
            None => {
                self.skip_group();
                Ok(())
            }
        }
    }

    /// Does what the end of the group has to do, while its state is still in force.
    pub fn end_group(&mut self) -> Result<()> {
        match std::mem::replace(&mut self.state.ending, Ending::Nothing) {
            Ending::Nothing => {}
            Ending::Of(group) => self.end(group)?,
            Ending::Style => {
                let name = self.take_gathered();
                let name = name.split(';').next().unwrap_or_default().trim();
                let (chars, shape) = (&self.state.chars, &self.state.shape);
                // A table's or a section's style has been skipped before its name.
                if !name.is_empty() {
                    self.sheet.add_style(name, chars, shape, self.parent_style, self.emitter.out);
                }
            }
            Ending::OverrideLevel(before) => {
                if self.lists.level_count() == usize::from(before) {
                    self.lists.end_level(&self.state.shape, None);
                }
            }
            Ending::Running(running) => {
                let story = self.end_story()?;
                self.margins.push(Block::Running(running, story));
            }
            Ending::Help(mark) => self.end_help_footnote(mark),
        }
        Ok(())
    }

    fn end(&mut self, group: Group) -> Result<()> {
        match group {
            Group::Fonts => self.end_font(),
            Group::List => self.lists.end_list(),
            Group::ListOverride => self.lists.end_override(self.state.position.list),
            Group::ListLevel => {
                let glyphs = self.sheet.fonts.get(self.state.chars.font).glyphs;
                self.lists.end_level(&self.state.shape, glyphs);
            }
            Group::OldList => {
                let index = self.lists.end_old_list();
                if let Some(outer) = self.saved.last_mut() {
                    outer.position.old_list = index;
                }
            }
            Group::Field => self.end_field(),
            Group::MathElement => self.end_math_element(),
            Group::Picture => self.end_picture(),
            Group::Drawing => self.end_drawing(),
            Group::Note => {
                let story = self.end_story()?;
                self.draft.trim_start(story);
                self.add_in_outer_format(Content::Note(story));
            }
            Group::TextBox => {
                let story = self.end_story()?;
                self.story.floating.push(Block::TextBox(story));
                self.drawing.shown += 1;
                self.cx.lose(&faults::TEXT_BOX, self.place());
            }
            _ => {
                let text = self.take_gathered();
                self.use_gathered(group, text);
            }
        }
        Ok(())
    }

    fn use_gathered(&mut self, group: Group, text: String) {
        let line = || text.replace(char::is_control, " ").trim().to_owned();
        match group {
            Group::Info(index) => {
                let (key, metadata) =
                    (INFO_KEYS[usize::from(index)], self.emitter.out.metadata_mut());
                if metadata.get(key).is_none() {
                    metadata.add(key, line());
                }
            }
            Group::UserValue if self.drawing.property.trim() == "date" => {
                self.emitter.out.metadata_mut().set("date", line());
            }
            Group::LevelText => self.lists.set_template(&text),
            Group::OldListText(is_after) => self.lists.set_old_text(is_after, &text),
            Group::DrawnMarker => self.story.drawn_marker = text,
            Group::Instruction => self.add_instruction(&text),
            Group::FormChoice => self.add_form_choice(line()),
            Group::Bookmark if text != CARET_BOOKMARK => self.add_named(Content::Anchor, &line()),
            Group::IndexEntry => self.add_named(Content::IndexEntry, &line()),
            Group::CommentAuthor => self.comment_author = line(),
            Group::Comment => {
                let author = std::mem::take(&mut self.comment_author);
                let colon = if author.is_empty() { "" } else { ": " };
                let text = text.replace(|c: char| c.is_control() && c != '\n', " ");
                self.add_named(Content::Comment, &[&author, colon, text.trim()].concat());
            }
            Group::Attachment => self.add_attachment(&line()),
            Group::PropertyName => self.drawing.property = text,
            Group::PropertyValue => self.set_property(line()),
            _ => {}
        }
    }

    /// Adds a piece that carries `text` and shows nothing.
    pub fn add_named(&mut self, content: fn(doc_text::Span) -> Content, text: &str) {
        if !text.is_empty() {
            let span = self.draft.add_text(text);
            self.add(content(span));
        }
    }

    /// Adds a piece in the format of the text around the group that is ending.
    pub fn add_in_outer_format(&mut self, content: Content) {
        let outer = self.saved.last().copied().unwrap_or(self.state);
        let inner = std::mem::replace(&mut self.state, outer);
        self.add(content);
        self.state = inner;
    }
}
