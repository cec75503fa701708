//! What holds for the whole document or a section: code page, defaults, paper, title page.
//!
//! The model has one page set-up, so that of the first section wins.

use doc_model::{Numbering, PageSetup, Pages, Running};
use doc_text::CodePage;

use super::fonts::Fonts;
use crate::formatting::borders::Side;
use crate::syntax::Input;
use crate::syntax::destination::HeaderPages;
use crate::{faults, twips};

#[derive(Clone, Copy)]
pub enum SetupWord {
    CodePage,
    Platform(u16),
    Font,
    Language,
    Tab,
    Width,
    Height,
    Margin(Side),
    Columns,
    ColumnGap,
    FirstPage,
    PageNumbering(Numbering),
    FacingPages,
    TitlePage,
    ResetSection,
    SamePage,
}

pub struct Setup {
    code_page: CodePage,
    /// The user named the code page, and the file is not to change it.
    is_code_page_forced: bool,
    language: u16,
    tab_interval: i32,
    page: Option<PageSetup>,
    is_past_first_section: bool,
    /// A section has ended, and the next has no block yet.
    follows_section: bool,
    /// This section goes on where the last one ended.
    is_on_same_page: bool,
    has_facing_pages: bool,
    has_title_page: bool,
}

impl Setup {
    pub fn new(forced_page: Option<CodePage>) -> Self {
        Self {
            code_page: forced_page.unwrap_or(CodePage::WESTERN),
            is_code_page_forced: forced_page.is_some(),
            language: 0,
            tab_interval: 720,
            page: None,
            is_past_first_section: false,
            follows_section: false,
            is_on_same_page: false,
            has_facing_pages: false,
            has_title_page: false,
        }
    }

    pub fn code_page(&self) -> CodePage {
        self.code_page
    }

    pub fn is_code_page_forced(&self) -> bool {
        self.is_code_page_forced
    }

    pub fn language(&self) -> u16 {
        self.language
    }

    pub fn tab_interval(&self) -> i32 {
        self.tab_interval
    }

    pub fn page(&self) -> Option<PageSetup> {
        self.page
    }

    pub fn end_section(&mut self) {
        self.follows_section = true;
        self.is_past_first_section = true;
    }

    /// Whether the next block of the body is the first of a section that starts a page. That is
    /// not known at `\sect`, since the words of the new section come after it.
    #[inline]
    pub fn take_page_break(&mut self) -> bool {
        std::mem::take(&mut self.follows_section) && !self.is_on_same_page
    }

    /// Where a header or footer shows. Word keeps some that no page shows.
    pub fn running(&self, mut running: Running, pages: HeaderPages) -> Option<Running> {
        running.pages = match pages {
            HeaderPages::First => self.has_title_page.then_some(Pages::First)?,
            HeaderPages::Left => self.has_facing_pages.then_some(Pages::Even)?,
            HeaderPages::Right if self.has_facing_pages => Pages::Odd,
            HeaderPages::Right | HeaderPages::All => Pages::All,
        };
        running.skips_first = self.has_title_page && pages != HeaderPages::First;
        Some(running)
    }

    fn change_page(&mut self, change: impl FnOnce(&mut PageSetup)) {
        let usual = || {
            let mut page = PageSetup::default();
            page.margins.left = twips(1800);
            page.margins.right = twips(1800);
            page
        };
        if !self.is_past_first_section {
            change(self.page.get_or_insert_with(usual));
        }
    }

    pub fn apply(
        &mut self,
        word: SetupWord,
        number: Option<i32>,
        fonts: &mut Fonts,
        input: &mut Input<'_>,
    ) {
        let value = number.unwrap_or(0);
        let length = twips(value.saturating_abs());
        match word {
            SetupWord::CodePage => self.set_code_page(value as u32, input),
            SetupWord::Platform(page) => self.set_code_page(page.into(), input),
            SetupWord::Font => fonts.set_default(value),
            SetupWord::Language => self.language = value as u16,
            SetupWord::Tab if value > 0 => self.tab_interval = value,
            SetupWord::Width if value > 0 => self.change_page(|page| page.width = length),
            SetupWord::Height if value > 0 => self.change_page(|page| page.height = length),
            SetupWord::Margin(side) => self.change_page(|page| match side {
                Side::Top => page.margins.top = length,
                Side::Right => page.margins.right = length,
                Side::Bottom => page.margins.bottom = length,
                _ => page.margins.left = length,
            }),
            SetupWord::Columns if value > 1 => {
                self.change_page(|page| page.columns = value.min(45) as u8);
            }
            SetupWord::ColumnGap if self.page.is_some() => {
                self.change_page(|page| page.column_gap = length);
            }
            SetupWord::FirstPage if value > 1 => {
                self.change_page(|page| page.first_number = value as u32);
            }
            SetupWord::PageNumbering(style) => self.change_page(|page| page.numbering = style),
            SetupWord::FacingPages => self.has_facing_pages = number != Some(0),
            SetupWord::TitlePage => self.has_title_page = true,
            SetupWord::ResetSection => {
                self.has_title_page = false;
                self.is_on_same_page = false;
            }
            SetupWord::SamePage => self.is_on_same_page = true,
            _ => {}
        }
    }

    fn set_code_page(&mut self, number: u32, input: &mut Input<'_>) {
        match CodePage::numbered(number) {
            _ if self.is_code_page_forced || number == 0 => {}
            Some(page) => self.code_page = page,
            None => input.report(faults::unknown_code_page(number)),
        }
    }
}
