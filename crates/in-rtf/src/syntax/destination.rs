//! Destinations: the words that give a group another purpose than holding text.

use doc_model::Running;

#[derive(Clone, Copy)]
pub enum Destination {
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
    Info(Info),
    /// The value of a property that the author named.
    UserValue,
    List,
    ListLevel,
    LevelText,
    ListOverride,
    OverrideLevel,
    OldList,
    /// The text around the number of an old list.
    OldTextBefore,
    OldTextAfter,
    /// A list marker as it is drawn for old readers.
    DrawnMarker,
    Field,
    Instruction,
    FieldResult,
    FormValue,
    FormDefault,
    FormChoice,
    Bookmark,
    IndexEntry,
    Note,
    Comment,
    CommentAuthor,
    Header(HeaderPages),
    Footer(HeaderPages),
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
    Of(Destination),
    Style,
    OverrideLevel { levels_before: u8 },
    Running(Running),
    HelpFootnote { mark: u8 },
}

/// A property in `\info`.
#[derive(Clone, Copy)]
pub enum Info {
    Title,
    Author,
    Subject,
    Keywords,
}

impl Info {
    /// Its key in the document's metadata.
    pub fn key(self) -> &'static str {
        match self {
            Self::Title => "title",
            Self::Author => "author",
            Self::Subject => "subject",
            Self::Keywords => "keywords",
        }
    }
}

/// The pages that a header or footer is meant for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum HeaderPages {
    All,
    Left,
    Right,
    First,
}
