//! Resolves `&name;`: characters by number, HTML's names, and what the document's own DTD defines.
//!
//! Nothing is ever loaded. An external entity is only remembered, so that a warning can name it.

use std::borrow::Cow;
use std::rc::Rc;

use doc_model::{Diagnostic, Result};
use rustc_hash::FxHashMap;

/// How deeply entities may refer to entities.
const DEEPEST: usize = 16;
/// What an expansion costs beyond its text, so that empty ones count too.
const OVERHEAD: usize = 16;

pub enum Entity {
    Characters(Cow<'static, str>),
    /// Text that may hold markup and other entities.
    Internal(Rc<str>),
    External,
    Unknown,
}

pub struct Entities {
    /// An external entity has no text.
    defined: FxHashMap<String, Option<Rc<str>>>,
    allowed: usize,
    spent: usize,
}

impl Entities {
    /// No entities yet. They may add ten times the size of the input, or a mebibyte.
    pub fn new(input_bytes: usize) -> Self {
        let allowed = input_bytes.saturating_mul(10).max(1 << 20);
        Self { defined: FxHashMap::default(), allowed, spent: 0 }
    }

    /// Learns the general entities of a document type declaration.
    pub fn define(&mut self, mut dtd: &str) {
        while let Some((_, rest)) = dtd.split_once("<!") {
            dtd = rest;
            if let Some(comment) = rest.strip_prefix("--") {
                dtd = comment.split_once("-->").map_or("", |(_, rest)| rest);
            } else if let Some(entity) = rest.strip_prefix("ENTITY") {
                let Some((name, rest)) = entity.trim_start().split_once(char::is_whitespace) else {
                    return;
                };
                dtd = rest.trim_start();
                let quote = dtd.chars().next().filter(|c| matches!(c, '"' | '\''));
                let value = quote.and_then(|quote| dtd[1..].split_once(quote));
                dtd = value.map_or(dtd, |(_, rest)| rest);
                self.defined.entry(name.to_owned()).or_insert(value.map(|(value, _)| value.into()));
            }
        }
    }

    /// What `&name;` stands for, `depth` entities deep. It fails if entities have added too much.
    pub fn resolve(&mut self, name: &str, depth: usize) -> Result<Entity> {
        if let Some(number) = name.strip_prefix('#') {
            let known = character(number).map(|c| Entity::Characters(c.to_string().into()));
            return Ok(known.unwrap_or(Entity::Unknown));
        }
        if let Some(text) = quick_xml::escape::resolve_xml_entity(name) {
            return Ok(Entity::Characters(text.into()));
        }
        match self.defined.get(name) {
            None => {
                let known = quick_xml::escape::resolve_html5_entity(name);
                Ok(known.map_or(Entity::Unknown, |text| Entity::Characters(text.into())))
            }
            Some(None) => Ok(Entity::External),
            Some(Some(text)) => {
                self.spent += text.len() + OVERHEAD;
                if self.spent <= self.allowed && depth < DEEPEST {
                    return Ok(Entity::Internal(text.clone()));
                }
                let message = format!(
                    "entities nest more than {DEEPEST} deep or add more than {} bytes, which is the limit",
                    self.allowed
                );
                Err(Diagnostic::error("limit.entities", message).into())
            }
        }
    }

    /// Appends an attribute's value with its entities resolved. Unknown ones stay as written.
    pub fn push_value(&mut self, out: &mut String, mut value: &str, depth: usize) -> Result<()> {
        while let Some((before, rest)) = value.split_once('&') {
            out.push_str(before);
            let length = rest.find([';', '&', ' ']).filter(|&at| rest.as_bytes()[at] == b';');
            let entity = length.map(|length| self.resolve(&rest[..length], depth)).transpose()?;
            value = &rest[length.map_or(0, |length| length + 1)..];
            match entity {
                Some(Entity::Characters(text)) => out.push_str(&text),
                Some(Entity::Internal(text)) => self.push_value(out, &text, depth + 1)?,
                _ => {
                    out.push('&');
                    value = rest;
                }
            }
        }
        out.push_str(value);
        Ok(())
    }
}

fn character(number: &str) -> Option<char> {
    let code = match number.strip_prefix(['x', 'X']) {
        Some(digits) => u32::from_str_radix(digits, 16),
        None => number.parse(),
    };
    char::from_u32(code.ok()?).filter(|&c| c >= ' ' || matches!(c, '\t' | '\n' | '\r'))
}
