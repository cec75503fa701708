//! Writes JSON straight into one string.

use doc_text::Escapes;

static STRING: Escapes =
    Escapes::new(&[(b'"', "\\\""), (b'\\', "\\\\"), (b'\n', "\\n"), (b'\t', "\\t")]);

/// Every value is followed by a comma, which the end of its array or object takes back.
#[derive(Debug, Default)]
pub struct Json(pub String);

impl Json {
    #[inline]
    pub fn raw(&mut self, json: &str) {
        self.0.push_str(json);
    }

    #[inline]
    pub fn string(&mut self, text: &str) {
        self.0.push('"');
        STRING.push(&mut self.0, text);
        self.0.push_str("\",");
    }

    pub fn number(&mut self, number: impl std::fmt::Display) {
        use std::fmt::Write;
        _ = write!(self.0, "{number},");
    }

    pub fn key(&mut self, key: &str) {
        self.string(key);
        self.0.pop();
        self.0.push(':');
    }

    /// Closes arrays and objects with `brackets`.
    #[inline]
    pub fn end(&mut self, brackets: &str) {
        if self.0.ends_with(',') {
            self.0.pop();
        }
        self.0.push_str(brackets);
        self.0.push(',');
    }

    /// An element without content.
    pub fn unit(&mut self, name: &str) {
        self.0.extend(["{\"t\":\"", name, "\"},"]);
    }

    /// Starts an element whose content is an array. `end("]}")` ends it.
    pub fn start(&mut self, name: &str) {
        self.0.extend(["{\"t\":\"", name, "\",\"c\":["]);
    }

    pub fn attributes(&mut self, id: &str, classes: &[&str], pairs: &[(&str, String)]) {
        self.raw("[");
        self.string(id);
        self.raw("[");
        for class in classes.iter() {
            self.string(class);
        }
        self.end("]");
        self.raw("[");
        for (key, value) in pairs {
            self.raw("[");
            self.string(key);
            self.string(value);
            self.end("]");
        }
        self.end("]]");
    }

    /// Text as pandoc has it: a `Str` for each word and a `Space` between.
    pub fn words(&mut self, text: &str) {
        let mut start = 0;
        for end in text
            .bytes()
            .enumerate()
            .filter(|&(_, byte)| byte == b' ')
            .map(|(at, _)| at)
            .chain([text.len()])
        {
            if end > start {
                self.raw("{\"t\":\"Str\",\"c\":\"");
                STRING.push(&mut self.0, &text[start..end]);
                self.raw("\"},");
            }
            if end < text.len() {
                self.raw("{\"t\":\"Space\"},");
            }
            start = end + 1;
        }
    }
}
