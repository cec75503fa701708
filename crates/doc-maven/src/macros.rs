//! Doxia's macros. Each format spells a call its own way around the same text,
//! `name|key=value|...`, which is the data of a [`Kind::Foreign`] of the format [`FORMAT`].

use doc_model::{Builder, Contents, Context, Diagnostic, Foreign, Kind, Place, Result};

use crate::snippet;

/// The format of the foreign nodes that hold macros.
pub const FORMAT: &str = "doxia";

const DEEPEST_BY_DEFAULT: u8 = 5;

/// A call of a macro.
///
/// ```
/// let call = doc_maven::macros::Call::parse(r"echo|sum=1+1\=2");
/// assert_eq!((call.name.as_str(), call.get("sum")), ("echo", Some("1+1=2")));
/// assert_eq!(call.text(), r"echo|sum=1+1\=2");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Call {
    /// The macro's name.
    pub name: String,
    /// The keys and their values, in order.
    pub parameters: Vec<(String, String)>,
}

impl Call {
    /// Reads `name|key=value|...`, in which `\|` and `\=` are plain characters.
    pub fn parse(text: &str) -> Self {
        let mut call = Self::default();
        let mut characters = text.chars().peekable();
        let mut in_value = false;
        while let Some(c) = characters.next() {
            let escaped = characters.next_if(|next| c == '\\' && matches!(next, '|' | '='));
            match (c, call.parameters.last_mut()) {
                ('|', _) => {
                    call.parameters.push(Default::default());
                    in_value = false;
                }
                ('=', Some(_)) if !in_value => in_value = true,
                (_, None) => call.name.push(escaped.unwrap_or(c)),
                (_, Some((_, value))) if in_value => value.push(escaped.unwrap_or(c)),
                (_, Some((key, _))) => key.push(escaped.unwrap_or(c)),
            }
        }
        call.parameters.retain(|(key, _)| !key.is_empty());
        call
    }

    /// The call that makes this table of contents.
    pub fn of_contents(contents: Contents) -> Self {
        let values = [
            ("section", contents.section, 0),
            ("fromDepth", contents.from.into(), 1),
            ("toDepth", contents.to.into(), DEEPEST_BY_DEFAULT.into()),
        ];
        let unusual = values.into_iter().filter(|(_, value, default)| value != default);
        let parameters = unusual.map(|(key, value, _)| (key.to_owned(), value.to_string()));
        Self { name: "toc".to_owned(), parameters: parameters.collect() }
    }

    /// The text that [`Call::parse`] reads.
    pub fn text(&self) -> String {
        let escaped = |text: &str| text.replace('|', "\\|").replace('=', "\\=");
        let mut text = escaped(&self.name);
        for (key, value) in &self.parameters {
            text.extend(["|", &escaped(key), "=", &escaped(value)]);
        }
        text
    }

    /// The last value of `key`.
    pub fn get(&self, key: &str) -> Option<&str> {
        let found = self.parameters.iter().rfind(|(known, _)| known.trim() == key);
        found.map(|(_, value)| value.trim())
    }

    /// The table of contents that the call asks for, and whether that says all that the call does.
    fn contents(&self) -> (Contents, bool) {
        let number = |key| self.get(key).and_then(|value| value.parse::<u32>().ok());
        let level = |key, default| number(key).map_or(default, |level| level.min(9) as u8);
        let mut contents =
            Contents::new(level("fromDepth", 1).max(1), level("toDepth", DEEPEST_BY_DEFAULT));
        contents.section = number("section").unwrap_or(0);
        let known = ["section", "fromDepth", "toDepth"].into_iter().filter_map(number).count();
        (contents, known == self.parameters.len())
    }
}

/// Runs the macros of one document, and keeps count of what they have read.
#[derive(Debug, Default)]
pub struct Macros {
    bytes_read: usize,
}

impl Macros {
    /// Adds the call `text` to `out`, with its result if it is a `toc` or a `snippet`.
    pub fn run(
        &mut self,
        text: &str,
        place: Place,
        out: &mut Builder,
        cx: &mut Context,
    ) -> Result<()> {
        let call = Call::parse(text);
        let name = format!("{} macro", call.name.trim());
        let foreign = Kind::Foreign(Foreign::new(FORMAT, &name, text.as_bytes()));
        out.at(place);
        match (call.name.trim(), call.contents()) {
            ("toc", (contents, true)) => _ = out.add(Kind::Contents(contents)),
            ("toc", (contents, false)) => {
                out.open(foreign);
                out.add(Kind::Contents(contents));
                out.close();
            }
            ("snippet", _) => {
                out.open(foreign);
                if let Err(problem) = snippet::add(&call, &mut self.bytes_read, out, cx) {
                    cx.report(problem.at(place).into());
                }
                out.close();
            }
            _ => {
                out.add(foreign);
                let message = format!("only Maven can run the {name}, so it is kept as a call");
                cx.report(Diagnostic::note("doxia.unknown-macro", message).at(place));
            }
        }
        cx.limits().check_unpacked(self.bytes_read).map_err(|error| error.at(place))
    }
}
