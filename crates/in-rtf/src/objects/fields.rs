//! Fields. A link wraps its stored result, a page number replaces it, and most others just show it.

use doc_model::Field;

use super::instruction::{Instruction, to_url};
use crate::story::Progress;
use crate::text::symbols::Glyphs;

/// The value of a form field that has none of its own.
const NO_FORM_VALUE: i32 = 25;

/// The open fields, outermost first.
#[derive(Default)]
pub struct Fields {
    open: Vec<OpenField>,
}

/// A field between its braces.
#[derive(Default)]
struct OpenField {
    instruction: String,
    result_start: Option<Progress>,
    is_replaced: bool,
    value: Option<i32>,
    default_value: i32,
    choices: Vec<String>,
}

/// What becomes of a field's stored result.
pub enum ResultRole {
    Plain,
    /// It is a table of contents.
    Generated,
    Link(String),
    ReplacedBy(Field),
}

/// What a field without a stored result stands for.
pub enum Computed {
    Field(Field),
    /// The instruction of an `EQ` field, without that name.
    Equation(String),
    IndexEntry(String),
    Text(String),
    /// The URL of a picture.
    Picture(String),
    /// A URL, which is also the text of its link.
    Link(String),
}

impl Fields {
    pub fn open(&mut self) {
        self.open.push(OpenField::default());
    }

    pub fn add_instruction(&mut self, text: &str) {
        if let Some(field) = self.open.last_mut() {
            field.instruction.push_str(text);
        }
    }

    pub fn set_form_value(&mut self, value: i32) {
        if let Some(field) = self.open.last_mut() {
            field.value = (value != NO_FORM_VALUE).then_some(value);
        }
    }

    pub fn set_form_default(&mut self, value: i32) {
        if let Some(field) = self.open.last_mut() {
            field.default_value = value;
        }
    }

    pub fn add_form_choice(&mut self, choice: String) {
        if let Some(field) = self.open.last_mut() {
            field.choices.push(choice);
        }
    }

    /// Handles `\fldrslt`. Outside text, as in another field's instruction, a result is plain.
    pub fn start_result(&mut self, now: Progress, is_in_text: bool) -> ResultRole {
        let Some(field) = self.open.last_mut().filter(|field| field.result_start.is_none()) else {
            return ResultRole::Plain;
        };
        field.result_start = Some(now);
        if !is_in_text {
            return ResultRole::Plain;
        }
        let instruction = Instruction::new(&field.instruction);
        let role = match instruction.name().as_str() {
            "TOC" => ResultRole::Generated,
            "PAGE" => ResultRole::ReplacedBy(Field::PageNumber),
            "NUMPAGES" => ResultRole::ReplacedBy(Field::PageCount),
            _ => match instruction.link() {
                url if url.is_empty() => ResultRole::Plain,
                url => ResultRole::Link(url),
            },
        };
        field.is_replaced = matches!(role, ResultRole::ReplacedBy(_));
        role
    }

    /// Ends a field, and gives what it stands for if its result is missing or empty.
    pub fn close(&mut self, now: Progress) -> Option<Computed> {
        let field = self.open.pop()?;
        let has_result = field.is_replaced || field.result_start.is_some_and(|start| start != now);
        if has_result { None } else { field.compute() }
    }
}

impl OpenField {
    fn compute(&self) -> Option<Computed> {
        let instruction = Instruction::new(&self.instruction);
        let argument = instruction.argument();
        let value = self.value.unwrap_or(self.default_value);
        Some(match instruction.name().as_str() {
            "PAGE" => Computed::Field(Field::PageNumber),
            "NUMPAGES" => Computed::Field(Field::PageCount),
            "EQ" => {
                let rest = self.instruction.trim_start().get("EQ".len()..);
                Computed::Equation(rest.unwrap_or_default().to_owned())
            }
            "XE" => Computed::IndexEntry(argument.to_owned()),
            "FORMCHECKBOX" => Computed::Text(if value == 0 { "☐" } else { "☒" }.to_owned()),
            "FORMDROPDOWN" => Computed::Text(self.choices.get(value as usize)?.clone()),
            "INCLUDEPICTURE" if !argument.is_empty() => Computed::Picture(to_url(argument)),
            "SYMBOL" => {
                let glyphs = instruction.switch("f").and_then(|font| Glyphs::of(font, false));
                Computed::Text(symbol(argument, glyphs).filter(|c| !c.is_control())?.into())
            }
            "HYPERLINK" if self.result_start.is_none() => Computed::Link(instruction.link()),
            _ => return None,
        })
    }
}

fn symbol(number: &str, glyphs: Option<Glyphs>) -> Option<char> {
    let value = match number.strip_prefix("0x") {
        Some(hex) => u32::from_str_radix(hex, 16).ok()?,
        None => number.parse().ok()?,
    };
    glyphs.map_or(char::from_u32(value), |glyphs| Some(glyphs.character(value as u8)))
}
