//! The choices that are not special to one format.

use crate::tree::MenuItem;
use crate::{Limits, Metadata, Source};

/// The choices that any reader or writer may honour.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The bounds on what a document may cost.
    pub limits: Limits,
    /// The encoding of text input, as a WHATWG label. `None` tells it from the bytes.
    pub encoding: Option<String>,
    /// Values that replace the document's metadata, and that templates may refer to.
    pub metadata: Metadata,
    /// Write only the body, without what makes a complete document of it.
    pub fragment: bool,
    /// How lines of prose are broken. `None` leaves it to the format: see [`Settings::wrap_or`].
    pub wrap: Option<Wrap>,
    /// The width to wrap at. `None` leaves it to the format.
    pub columns: Option<usize>,
    /// Style sheets for the page. Each is linked by its name, or if resources are embedded and it
    /// has bytes, included.
    pub style_sheets: Vec<Source>,
    /// Text for the output's head or preamble, as it is.
    pub header_includes: Vec<String>,
    /// Markup for the start of the output's body, as it is.
    pub before_body: Vec<String>,
    /// Markup for the end of the output's body, as it is.
    pub after_body: Vec<String>,
    /// Put linked pictures into the output.
    pub embed_resources: bool,
    /// The style in which to highlight code, by pandoc's name for it, or `none`. `None` leaves it
    /// to the format.
    pub highlighting: Option<String>,
    /// For a page of a site that has a theme, where it stands.
    #[doc(hidden)]
    pub position: Option<crate::theme::Position>,
    /// Only the text and the anchors are wanted, so a reader need not unpack pictures.
    #[doc(hidden)]
    pub skips_pictures: bool,
    /// For a page of a tree, the links to show beside it.
    pub navigation: Vec<MenuItem>,
    /// The name of the file being written, whose extension may choose a form of the format.
    pub output_name: Option<String>,
}

impl Settings {
    /// How to break lines in a format that by itself does as `usual` says. To give a width is to
    /// ask for filled lines.
    pub fn wrap_or(&self, usual: Wrap) -> Wrap {
        self.wrap.unwrap_or(if self.columns.is_some() { Wrap::Auto } else { usual })
    }

    /// The width to fill lines to, in a format that has these habits. It is `usize::MAX` if lines
    /// are not filled.
    ///
    /// ```
    /// use doc_model::{Settings, Wrap};
    ///
    /// let mut settings = Settings::default();
    /// assert_eq!(settings.fill_width(Wrap::Auto, 78), 78);
    /// assert_eq!(settings.fill_width(Wrap::Preserve, 78), usize::MAX);
    /// settings.columns = Some(60);
    /// assert_eq!(settings.fill_width(Wrap::Preserve, 78), 60);
    /// ```
    pub fn fill_width(&self, usual: Wrap, usual_columns: usize) -> usize {
        match self.wrap_or(usual) {
            Wrap::Auto => self.columns.unwrap_or(usual_columns),
            Wrap::None | Wrap::Preserve => usize::MAX,
        }
    }
}

/// How a text writer breaks lines of prose.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Wrap {
    /// Fill lines up to the width.
    Auto,
    /// One line for each paragraph.
    None,
    /// Break where the source did.
    Preserve,
}
