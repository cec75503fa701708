//! Shapes and embedded objects. Their geometry is not read: only their pictures and text are.

use crate::story::Stories;
use crate::story::draft::Draft;

/// The properties of a shape that hold its picture, its description and its WordArt.
const PICTURE: &str = "pib";
const DESCRIPTION: &str = "wzDescription";
const WORD_ART: &str = "gtextUNICODE";

#[derive(Default)]
pub struct Drawings {
    open: Vec<Start>,
    /// The name of the property whose value comes next.
    property: String,
    description: String,
    /// How many pictures, text boxes and losses have come from drawings.
    shown: usize,
}

/// How things stood when a drawing began.
struct Start {
    shown: usize,
    text_length: usize,
    picture_count: usize,
}

impl Drawings {
    pub fn is_open(&self) -> bool {
        !self.open.is_empty()
    }

    pub fn open(&mut self, draft: &Draft) {
        self.open.push(Start {
            shown: self.shown,
            text_length: draft.text.len(),
            picture_count: draft.pictures.len(),
        });
    }

    /// Gives the drawing's description to its first picture. Says whether the drawing is lost,
    /// because nothing of it shows.
    pub fn close(&mut self, stories: &mut Stories) -> bool {
        let Some(start) = self.open.pop() else { return false };
        let description = self.take_description();
        if !description.is_empty()
            && let Some(picture) = stories.picture_mut(start.picture_count)
        {
            picture.description = description;
            return false;
        }
        let is_lost = start.shown == self.shown && start.text_length == stories.draft().text.len();
        if is_lost {
            // So that the drawings around it are not reported as well.
            self.count_shown();
        }
        is_lost
    }

    pub fn count_shown(&mut self) {
        self.shown += 1;
    }

    pub fn take_description(&mut self) -> String {
        std::mem::take(&mut self.description)
    }

    /// The name of the property whose value comes next, be it a shape's or the document's.
    pub fn property(&self) -> &str {
        self.property.trim()
    }

    pub fn set_property(&mut self, name: String) {
        self.property = name;
    }

    pub fn wants_value(&self) -> bool {
        [PICTURE, DESCRIPTION, WORD_ART].contains(&self.property())
    }

    /// Takes the value of the property. It is given back if it is text to show.
    pub fn take_value(&mut self, value: String) -> Option<String> {
        match self.property() {
            DESCRIPTION => self.description = value,
            WORD_ART => return Some(value),
            _ => {}
        }
        None
    }
}
