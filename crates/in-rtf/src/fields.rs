//! Fields. A link wraps its stored result, a page number replaces it, and most others just show it.

use doc_model::{Field, Image, ImageSource};

use crate::draft::{Content, Picture};
use crate::parser::{Parser, Sink};
use crate::symbols::Glyphs;

/// The value of a form field that has none of its own.
const NO_FORM_VALUE: i32 = 25;

/// A field between its braces.
#[derive(Default)]
pub struct OpenField {
    instruction: String,
    /// Where the draft stood when its result began.
    result_start: Option<(usize, usize)>,
    is_done: bool,
    value: Option<i32>,
    default_value: i32,
    choices: Vec<String>,
}

/// An instruction, split into its name, its arguments and its switches.
struct Instruction(Vec<Token>);

struct Token {
    text: String,
    is_switch: bool,
}

impl Instruction {
    fn new(text: &str) -> Self {
        let (mut tokens, mut chars) = (Vec::new(), text.chars().peekable());
        while let Some(first) = chars.find(|c| !c.is_whitespace()) {
            let is_quoted = matches!(first, '"' | '“');
            let is_switch = first == '\\' && chars.peek() != Some(&'\\');
            let mut text: String =
                (first != '\\' && !is_quoted).then_some(first).into_iter().collect();
            let goes_on = |&c: &char| match is_quoted {
                true => c != '"' && (first, c) != ('“', '”'),
                false => !c.is_whitespace() && c != '"',
            };
            while let Some(c) = chars.next_if(goes_on) {
                let escaped = chars.next_if(|&next| c == '\\' && matches!(next, '\\' | '"'));
                text.extend([escaped.unwrap_or(c)].into_iter().filter(|c| !c.is_control()));
            }
            if is_quoted {
                chars.next();
            }
            tokens.push(Token { text, is_switch });
        }
        Self(tokens)
    }

    fn name(&self) -> String {
        self.0.first().map(|token| token.text.to_ascii_uppercase()).unwrap_or_default()
    }

    /// The first argument that does not belong to a switch.
    fn argument(&self) -> &str {
        let takes_value = |token: &Token| token.is_switch && "lotfs*".contains(&token.text);
        let pair = self.0.windows(2).find(|pair| !pair[1].is_switch && !takes_value(&pair[0]));
        pair.map_or("", |pair| &pair[1].text)
    }

    /// What follows the switch `name`, if it is there.
    fn switch(&self, name: &str) -> Option<&str> {
        let at = self.0.iter().position(|token| token.is_switch && token.text == name)?;
        Some(self.0.get(at + 1).filter(|token| !token.is_switch).map_or("", |token| &token.text))
    }

    /// Where the field links to, or nothing.
    fn link(&self) -> String {
        match (self.name().as_str(), self.switch("l")) {
            ("HYPERLINK", None | Some("")) => address(self.argument()),
            ("HYPERLINK", Some(name)) => format!("{}#{name}", address(self.argument())),
            ("REF" | "PAGEREF" | "NOTEREF", _) if self.switch("h").is_some() => {
                format!("#{}", self.argument())
            }
            _ => String::new(),
        }
    }
}

/// An address as a URI reference: Word links to files by their Windows paths.
fn address(written: &str) -> String {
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

impl Parser<'_> {
    pub fn add_instruction(&mut self, text: &str) {
        if let Some(field) = self.fields.last_mut() {
            field.instruction.push_str(text);
        }
    }

    pub fn set_form_value(&mut self, is_own: bool, value: i32) {
        match self.fields.last_mut() {
            Some(field) if is_own => field.value = (value != NO_FORM_VALUE).then_some(value),
            Some(field) => field.default_value = value,
            None => {}
        }
    }

    pub fn add_form_choice(&mut self, choice: String) {
        if let Some(field) = self.fields.last_mut() {
            field.choices.push(choice);
        }
    }

    pub fn start_field_result(&mut self) {
        let start = (self.story.pieces.len(), self.emitter.blocks_built + self.draft.pieces.len());
        let Some(field) = self.fields.last_mut().filter(|field| field.result_start.is_none())
        else {
            return;
        };
        field.result_start = Some(start);
        if self.state.sink != Sink::Text {
            return;
        }
        let instruction = Instruction::new(&field.instruction);
        match instruction.name().as_str() {
            "TOC" => self.state.is_generated = true,
            "PAGE" | "NUMPAGES" => {
                field.is_done = true;
                self.add_computed(&instruction, &OpenField::default());
                self.skip_group();
            }
            _ => match instruction.link() {
                link if link.is_empty() => {}
                link => self.state.link = self.sheet.links.id(&link),
            },
        }
    }

    pub fn end_field(&mut self) {
        let Some(field) = self.fields.pop().filter(|field| !field.is_done) else { return };
        let now = (self.story.pieces.len(), self.emitter.blocks_built + self.draft.pieces.len());
        if self.state.sink == Sink::Text && field.result_start.is_none_or(|start| start == now) {
            self.add_computed(&Instruction::new(&field.instruction), &field);
        }
    }

    /// Adds what a field stands for, in place of a stored result.
    fn add_computed(&mut self, instruction: &Instruction, field: &OpenField) {
        let (argument, value) =
            (instruction.argument(), field.value.unwrap_or(field.default_value));
        match instruction.name().as_str() {
            "PAGE" => self.add(Content::Field(Field::PageNumber)),
            "NUMPAGES" => self.add(Content::Field(Field::PageCount)),
            "EQ" => {
                self.add_equation_field(field.instruction.trim_start().get(2..).unwrap_or_default())
            }
            "XE" => self.add_named(Content::IndexEntry, argument),
            "FORMCHECKBOX" => self.put(if value == 0 { "☐" } else { "☒" }.as_bytes()),
            "FORMDROPDOWN" => {
                self.put(field.choices.get(value as usize).map_or(&[], String::as_bytes))
            }
            "INCLUDEPICTURE" if !argument.is_empty() => self.add_linked_picture(&address(argument)),
            "SYMBOL" => {
                let glyphs = instruction.switch("f").and_then(|font| Glyphs::of(font, false));
                let shown = symbol(argument, glyphs).filter(|c| !c.is_control());
                self.put(shown.map(String::from).unwrap_or_default().as_bytes());
            }
            "HYPERLINK" if field.result_start.is_none() => {
                let link = instruction.link();
                self.state.link = self.sheet.links.id(&link);
                self.put(link.as_bytes());
            }
            _ => {}
        }
    }

    pub fn add_linked_picture(&mut self, path: &str) {
        let image = Some(Image::new(ImageSource::Linked("")));
        let picture = Picture { image, path: path.to_owned(), description: String::new() };
        self.add(Content::Picture(self.draft.pictures.len() as u32));
        self.draft.pictures.push(picture);
    }
}

fn symbol(number: &str, glyphs: Option<Glyphs>) -> Option<char> {
    let value = match number.strip_prefix("0x") {
        Some(hex) => u32::from_str_radix(hex, 16).ok()?,
        None => number.parse().ok()?,
    };
    glyphs.map_or(char::from_u32(value), |glyphs| Some(glyphs.character(value as u8)))
}
