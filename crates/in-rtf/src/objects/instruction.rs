//! Parses the instruction of a field, such as `HYPERLINK "page.html" \l "top"`.

/// The switches that take the next argument as their value.
const VALUE_SWITCHES: &str = "lotfs*";

/// An instruction, split into its name, its arguments and its switches.
pub struct Instruction {
    tokens: Vec<Token>,
}

struct Token {
    text: String,
    is_switch: bool,
}

impl Instruction {
    pub fn new(text: &str) -> Self {
        let mut tokens = Vec::new();
        let mut chars = text.chars().peekable();
        while let Some(first) = chars.find(|c| !c.is_whitespace()) {
            let is_quoted = matches!(first, '"' | '“');
            // Two backslashes start a network path.
            let is_switch = first == '\\' && chars.peek() != Some(&'\\');
            let mut text = String::new();
            if first != '\\' && !is_quoted {
                text.push(first);
            }
            let goes_on = |&c: &char| match is_quoted {
                true => c != '"' && (first, c) != ('“', '”'),
                false => !c.is_whitespace() && c != '"',
            };
            while let Some(c) = chars.next_if(goes_on) {
                let escaped = chars.next_if(|&next| c == '\\' && matches!(next, '\\' | '"'));
                let c = escaped.unwrap_or(c);
                if !c.is_control() {
                    text.push(c);
                }
            }
            if is_quoted {
                chars.next();
            }
            tokens.push(Token { text, is_switch });
        }
        Self { tokens }
    }

    pub fn name(&self) -> String {
        self.tokens.first().map(|token| token.text.to_ascii_uppercase()).unwrap_or_default()
    }

    /// The first argument that does not belong to a switch.
    pub fn argument(&self) -> &str {
        let takes_value = |token: &Token| token.is_switch && VALUE_SWITCHES.contains(&token.text);
        let pair = self.tokens.windows(2).find(|pair| !pair[1].is_switch && !takes_value(&pair[0]));
        pair.map_or("", |pair| &pair[1].text)
    }

    /// What follows the switch `name`, if it is there.
    pub fn switch(&self, name: &str) -> Option<&str> {
        let at = self.tokens.iter().position(|token| token.is_switch && token.text == name)?;
        Some(
            self.tokens
                .get(at + 1)
                .filter(|token| !token.is_switch)
                .map_or("", |token| &token.text),
        )
    }

    /// Where the field links to, or nothing.
    pub fn link(&self) -> String {
        match (self.name().as_str(), self.switch("l")) {
            ("HYPERLINK", None | Some("")) => to_url(self.argument()),
            ("HYPERLINK", Some(name)) => format!("{}#{name}", to_url(self.argument())),
            ("REF" | "PAGEREF" | "NOTEREF", _) if self.switch("h").is_some() => {
                format!("#{}", self.argument())
            }
            _ => String::new(),
        }
    }
}

/// A path or URL as a URL: Word links to files by their Windows paths.
pub fn to_url(written: &str) -> String {
    let written = written.trim();
    match written.as_bytes() {
        [drive, b':', b'\\' | b'/', ..] if drive.is_ascii_alphabetic() => {
            format!("file:///{}", written.replace('\\', "/"))
        }
        [b'\\', ..] => format!("file://{}", written.trim_start_matches('\\').replace('\\', "/")),
        _ if doc_model::Target::scheme(written).is_some_and(|scheme| scheme != "file") => {
            written.to_owned()
        }
        _ => written.replace('\\', "/"),
    }
}
