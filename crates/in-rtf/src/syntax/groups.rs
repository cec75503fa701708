//! The stack of open groups, and the text that they gather for their ends to use.

use doc_model::Result;

use super::destination::Ending;
use crate::faults;
use crate::formatting::character::{Associated, CharFormat};
use crate::formatting::paragraph::{ParagraphFormat, Position};

/// Groups cost no nesting, only memory, so they have a limit of their own.
const MAX_OPEN_GROUPS: usize = 100_000;

#[derive(Default)]
pub struct Groups {
    /// Of the innermost group.
    pub state: State,
    saved: Vec<State>,
    /// UTF-8. The groups that gather text share it as a stack.
    gathered: Vec<u8>,
}

/// What a group saves and restores.
#[derive(Clone, Copy)]
pub struct State {
    pub chars: CharFormat,
    pub associated: Associated,
    pub paragraph: ParagraphFormat,
    pub position: Position,
    /// An index in the document's links; 0 is none.
    pub link: u32,
    pub sink: Sink,
    /// How many characters follow each `\u` for old readers.
    pub fallback_length: u8,
    pub is_in_nested_row: bool,
    pub is_generated: bool,
    /// What the end of this group does. It is not inherited.
    ending: Ending,
    /// Where in `gathered` the text of the innermost gathering group starts.
    gathered_from: u32,
}

impl Default for State {
    fn default() -> Self {
        Self {
            chars: CharFormat::PLAIN,
            associated: Associated::default(),
            paragraph: ParagraphFormat::default(),
            position: Position::default(),
            link: 0,
            sink: Sink::Text,
            fallback_length: 1,
            is_in_nested_row: false,
            is_generated: false,
            ending: Ending::Nothing,
            gathered_from: 0,
        }
    }
}

/// Where text goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sink {
    /// Into the open story.
    Text,
    /// Into a buffer, for the end of the group to use.
    Gathered,
    /// The same, but as it is even in a symbol font.
    Verbatim,
    FontName,
    /// Each group in it is a style.
    StyleSheet,
    Colors,
    Picture,
    Nowhere,
}

impl Groups {
    /// How many groups are open. The first is the document.
    #[inline]
    pub fn depth(&self) -> usize {
        self.saved.len()
    }

    #[inline]
    pub fn open(&mut self) -> Result<()> {
        if self.saved.len() >= MAX_OPEN_GROUPS {
            return Err(faults::too_many("limit.depth", MAX_OPEN_GROUPS, "open groups").into());
        }
        self.saved.push(self.state);
        self.state.ending = Ending::Nothing;
        Ok(())
    }

    #[inline]
    pub fn close(&mut self) {
        if let Some(outer) = self.saved.pop() {
            self.state = outer;
        }
    }

    /// The state that the end of this group restores.
    pub fn outer(&self) -> Option<&State> {
        self.saved.last()
    }

    pub fn outer_mut(&mut self) -> Option<&mut State> {
        self.saved.last_mut()
    }

    #[inline]
    pub fn has_ending(&self) -> bool {
        !matches!(self.state.ending, Ending::Nothing)
    }

    pub fn set_ending(&mut self, ending: Ending) {
        self.state.ending = ending;
    }

    pub fn take_ending(&mut self) -> Ending {
        std::mem::replace(&mut self.state.ending, Ending::Nothing)
    }

    /// Makes this group gather its text.
    pub fn gather(&mut self, sink: Sink) {
        self.state.sink = sink;
        self.state.gathered_from = self.gathered.len() as u32;
    }

    #[inline]
    pub fn push_gathered(&mut self, text: &[u8]) {
        self.gathered.extend_from_slice(text);
    }

    pub fn has_gathered(&self) -> bool {
        !self.gathered.is_empty()
    }

    /// The text that the innermost gathering group has gathered.
    pub fn take_gathered(&mut self) -> String {
        let start = self.gathered.len().min(self.state.gathered_from as usize);
        String::from_utf8(self.gathered.split_off(start)).unwrap_or_default()
    }
}
