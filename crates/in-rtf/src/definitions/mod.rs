//! What a document defines once and its text refers to: fonts, colours, styles, lists, defaults.

pub mod colors;
pub mod fonts;
pub mod lists;
mod looks;
pub mod setup;

use doc_model::{Limits, Result};
use doc_text::{CodePage, Interner};

use self::colors::Colors;
use self::fonts::Fonts;
use self::looks::Styles;
use self::setup::Setup;
use crate::faults;
use crate::formatting::Formats;

pub struct Definitions {
    pub setup: Setup,
    pub fonts: Fonts,
    pub colors: Colors,
    pub formats: Formats,
    /// The URLs of links. Number 0 is none.
    pub links: Interner<String>,
    styles: Styles,
    shows_revisions: bool,
}

impl Definitions {
    pub fn new(forced_page: Option<CodePage>, shows_revisions: bool) -> Self {
        Self {
            setup: Setup::new(forced_page),
            fonts: Fonts::default(),
            colors: Colors::default(),
            formats: Formats::default(),
            links: Interner::new([String::new()]),
            styles: Styles::default(),
            shows_revisions,
        }
    }

    /// Each format and font may become a look, so the limit on looks holds for them too.
    pub fn check_size(&self, limits: &Limits) -> Result<()> {
        let formats = self.formats.chars.count().max(self.formats.cells.count());
        if formats.max(self.fonts.len()) > limits.looks {
            return Err(faults::too_many("limit.looks", limits.looks, "distinct looks").into());
        }
        Ok(())
    }
}
