//! The colour table.

use doc_model::Color;

#[derive(Clone, Copy)]
pub enum ColorWord {
    Red,
    Green,
    Blue,
}

#[derive(Default)]
pub struct Colors {
    entries: Vec<Color>,
    /// The components of the entry that is being read, in the order of [`ColorWord`].
    next: Option<[u8; 3]>,
}

impl Colors {
    /// An entry without components, or past the end, is automatic.
    #[inline]
    pub fn get(&self, index: i32) -> Color {
        self.entries.get(index as usize).copied().unwrap_or(Color::NONE)
    }

    /// As a background, 0 is none even where that entry is a colour.
    pub fn fill(&self, index: i32) -> Color {
        if index == 0 { Color::NONE } else { self.get(index) }
    }

    pub fn apply(&mut self, word: ColorWord, number: Option<i32>) {
        self.next.get_or_insert_default()[word as usize] = number.unwrap_or(0) as u8;
    }

    /// Takes text of the table, in which each `;` ends an entry.
    pub fn push_text(&mut self, text: &[u8]) {
        for _ in text.iter().filter(|&&byte| byte == b';') {
            let color = self.next.take().map(|[red, green, blue]| Color::rgb(red, green, blue));
            self.entries.push(color.unwrap_or(Color::NONE));
        }
    }
}
