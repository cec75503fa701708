//! The words of a heading as Doxia shows them, with curled quotes, ellipses and dashes. It makes the
//! heading's id of those.

#[derive(Default)]
pub struct Words {
    text: String,
    /// The offsets of the quotation marks that may be curled.
    quotes: Vec<usize>,
}

impl Words {
    /// Adds text that stays as it is: code, or an escaped character.
    pub fn push_literal(&mut self, text: &str) {
        self.text.push_str(text);
    }

    pub fn push_prose(&mut self, text: &str) {
        let start = self.text.len();
        self.text.push_str(&text.replace("...", "…").replace(". . .", "…"));
        let quotes = self.text[start..].match_indices(['"', '\'']);
        self.quotes.extend(quotes.map(|(at, _)| start + at));
    }

    /// The text, with each pair of quotation marks curled.
    pub fn finish(self) -> String {
        let mut curled: Vec<(usize, char)> = Vec::new();
        for (straight, left, right) in [('"', '“', '”'), ('\'', '‘', '’')] {
            let mut open = Vec::new();
            for &at in self.quotes.iter().filter(|&&at| self.text[at..].starts_with(straight)) {
                let before = self.text[..at].chars().next_back().unwrap_or(' ');
                let after = self.text[at + 1..].chars().next().unwrap_or(' ');
                let may_close = !before.is_whitespace() && !after.is_alphanumeric();
                if let Some(opener) = open.pop_if(|_| may_close) {
                    curled.extend([(opener, left), (at, right)]);
                } else if !before.is_alphanumeric() && !after.is_whitespace() {
                    open.push(at);
                }
            }
        }
        if curled.is_empty() {
            return self.text;
        }
        curled.sort_unstable();
        let mut out = String::new();
        let mut done = 0;
        for (at, quote) in curled {
            out.push_str(&self.text[done..at]);
            out.push(quote);
            done = at + 1;
        }
        out + &self.text[done..]
    }
}

/// `text` with the dashes that Doxia makes of hyphens that are not escaped.
pub fn with_dashes(text: &str) -> String {
    text.replace("---", "—").replace("--", "–")
}
