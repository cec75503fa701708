//! What a conversion could not carry over.

use std::borrow::Cow;
use std::fmt;

use crate::{Location, Place};

/// How much a loss matters. The gravest is the greatest, as with [`Severity`](crate::Severity).
#[doc(alias = "severity")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Grade {
    /// Only how it looks.
    Look,
    /// What a thing is: a heading, a list, a table's shape.
    Structure,
    /// Words, a picture or a link's target.
    Content,
}

impl fmt::Display for Grade {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Content => "content",
            Self::Structure => "structure",
            Self::Look => "look",
        })
    }
}

/// A part of a document that verifying compares, and in which a loss may excuse a difference.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Aspect {
    /// The words and their order.
    Words,
    /// Which text is a heading, and of what level.
    Headings,
    /// The places that links can name.
    Anchors,
    /// The links and their targets.
    Links,
    /// The title, authors and date.
    Metadata,
    /// The pictures, their order, and which file each shows.
    Pictures,
    /// Which text is in a list item, how deep, and under what number.
    Lists,
    /// The row and column of each cell, and its spans.
    Tables,
    /// Which text is a code block, with its line breaks and spacing.
    CodeBlocks,
    /// Which text is in a quotation, and how deep.
    Quotes,
    /// Which text is a term, and which its definition.
    Definitions,
    /// Which text is a footnote, and what it follows.
    Notes,
    /// The formulas, their order, and which are displayed.
    Formulas,
}

/// In a set of aspects, the mark of a set that is complete.
const COMPLETE: u32 = 1 << 31;

/// One kind of loss, usually a constant beside the code that causes it.
///
/// ```
/// use doc_model::{Aspect, Grade, LossKind, Place};
/// const CHARACTER: LossKind =
///     LossKind::new("ascii.character", Grade::Content, "characters outside ASCII became `?`")
///         .affecting(Aspect::Words);
///
/// # let mut cx = doc_model::Context::default();
/// cx.lose(&CHARACTER, Place::NONE);
/// assert_eq!(cx.finish().losses[0].count, 1);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LossKind {
    code: Cow<'static, str>,
    grade: Grade,
    message: Cow<'static, str>,
    aspects: u32,
}

impl LossKind {
    /// A kind with a stable `code`, and a `message` in the plural that says what became of what.
    pub const fn new(code: &'static str, grade: Grade, message: &'static str) -> Self {
        Self { code: Cow::Borrowed(code), grade, message: Cow::Borrowed(message), aspects: 0 }
    }

    /// Like [`LossKind::new`], for text that is known only at run time.
    pub fn owned(code: String, grade: Grade, message: String) -> Self {
        Self { code: code.into(), grade, message: message.into(), aspects: 0 }
    }

    /// Says that the output, read back, differs from the document in `aspect`.
    #[must_use]
    pub const fn affecting(mut self, aspect: Aspect) -> Self {
        self.aspects |= 1 << aspect as u32;
        self
    }

    /// Says that the output differs in no aspect but those that [`LossKind::affecting`] names.
    ///
    /// Without this, a loss of structure or content that names no aspect, or names
    /// [`Aspect::Words`] and none from [`Aspect::Pictures`] on, may stand for a lost picture, list
    /// or the like. A writer made for release 0.1.0 has no other way to report those.
    #[must_use]
    pub const fn affecting_nothing_else(mut self) -> Self {
        self.aspects |= COMPLETE;
        self
    }

    /// Whether it leaves open what it does to [`Aspect::Pictures`] and the aspects after that.
    #[doc(hidden)]
    pub fn is_unspecific(&self) -> bool {
        self.aspects < 1 << Aspect::Pictures as u32
            && (self.aspects == 0 || self.affects(Aspect::Words))
    }

    /// Its stable name.
    pub fn code(&self) -> &str {
        &self.code
    }

    /// How much it matters.
    pub fn grade(&self) -> Grade {
        self.grade
    }

    /// What became of what.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Whether it explains a difference in `aspect`.
    pub fn affects(&self, aspect: Aspect) -> bool {
        self.aspects & 1 << aspect as u32 != 0
    }
}

/// Every loss of one kind in a conversion.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Loss {
    /// What was lost.
    pub kind: LossKind,
    /// How often.
    pub count: usize,
    /// Where first.
    pub place: Place,
    /// That place as people name it, which the context fills in.
    pub location: Option<Location>,
}
