//! What holds for the whole document or a section: code page, defaults, paper, title page.
//!
//! The model has one page set-up, so that of the first section wins.

use doc_model::{Numbering, PageSetup, Pages, Running};
use doc_text::CodePage;

use crate::borders::Side;
use crate::parser::Parser;
use crate::twips;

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
    pub code_page: CodePage,
    /// The user named the code page, and the file is not to change it.
    pub is_told: bool,
    pub language: u16,
    pub tab_interval: i32,
    pub page: Option<PageSetup>,
    pub is_past_first_section: bool,
    /// This section goes on where the last one ended.
    pub is_on_same_page: bool,
    has_facing_pages: bool,
    has_title_page: bool,
}

impl Setup {
    pub fn new(told: Option<CodePage>) -> Self {
        Self {
            code_page: told.unwrap_or(CodePage::WESTERN),
            is_told: told.is_some(),
            language: 0,
            tab_interval: 720,
            page: None,
            is_past_first_section: false,
            is_on_same_page: false,
            has_facing_pages: false,
            has_title_page: false,
        }
    }

    /// Where a header or footer shows, by the last letter of its word. Word keeps some that
    /// no page shows.
    pub fn running(&self, mut running: Running, letter: u8) -> Option<Running> {
        running.pages = match (letter, self.has_facing_pages) {
            (b'f', _) => self.has_title_page.then_some(Pages::First)?,
            (b'l', true) => Pages::Even,
            (b'l', false) => return None,
            (b'r', true) => Pages::Odd,
            _ => Pages::All,
        };
        running.skips_first = self.has_title_page && letter != b'f';
        Some(running)
    }

    fn change_page(&mut self, change: impl FnOnce(&mut PageSetup)) {
        let usual = || {
            let mut page = PageSetup::default();
            (page.margins.left, page.margins.right) = (twips(1800), twips(1800));
            page
        };
        if !self.is_past_first_section {
            change(self.page.get_or_insert_with(usual));
        }
    }
}

impl Parser<'_> {
    pub fn setup_word(&mut self, word: SetupWord, number: Option<i32>) {
        let (value, setup) = (number.unwrap_or(0), &mut self.sheet.setup);
        let length = twips(value.saturating_abs());
        match word {
            SetupWord::CodePage => self.set_code_page(value as u32),
            SetupWord::Platform(page) => self.set_code_page(page.into()),
            SetupWord::Font => self.sheet.fonts.set_default(value),
            SetupWord::Language => setup.language = value as u16,
            SetupWord::Tab if value > 0 => setup.tab_interval = value,
            SetupWord::Width if value > 0 => setup.change_page(|page| page.width = length),
            SetupWord::Height if value > 0 => setup.change_page(|page| page.height = length),
            SetupWord::Margin(side) => setup.change_page(|page| match side {
                Side::Top => page.margins.top = length,
                Side::Right => page.margins.right = length,
                Side::Bottom => page.margins.bottom = length,
                _ => page.margins.left = length,
            }),
            SetupWord::Columns if value > 1 => {
                setup.change_page(|page| page.columns = value.min(45) as u8);
            }
            SetupWord::ColumnGap if setup.page.is_some() => {
                setup.change_page(|page| page.column_gap = length);
            }
            SetupWord::FirstPage if value > 1 => {
                setup.change_page(|page| page.first_number = value as u32);
            }
            SetupWord::PageNumbering(style) => setup.change_page(|page| page.numbering = style),
            SetupWord::FacingPages => setup.has_facing_pages = number != Some(0),
            SetupWord::TitlePage => setup.has_title_page = true,
            SetupWord::ResetSection => {
                (setup.has_title_page, setup.is_on_same_page) = (false, false)
            }
            SetupWord::SamePage => setup.is_on_same_page = true,
            _ => {}
        }
    }

    fn set_code_page(&mut self, number: u32) {
        match CodePage::numbered(number) {
            _ if self.sheet.setup.is_told || number == 0 => {}
            Some(page) => self.sheet.setup.code_page = page,
            None => self.report(crate::faults::unknown_code_page(number)),
        }
    }
}
