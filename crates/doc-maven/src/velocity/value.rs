//! The values of a template's expressions, with the methods of Java's strings and lists that pages
//! commonly call.

use std::rc::Rc;

use super::outline::Node;

#[derive(Clone, Debug)]
pub enum Value {
    Text(Rc<str>),
    Number(i64),
    Truth(bool),
    /// The items, none of which is a list.
    List(Rc<[Value]>),
    /// A part of the template, which is run where it is printed.
    Block(Rc<[Node]>),
    /// Text with references that have no value here, as they were written.
    Partial(Rc<str>),
    Unknown,
}

impl Value {
    pub fn text(text: &str) -> Self {
        Self::Text(text.into())
    }

    /// What it prints as, if that is known.
    pub fn printed(&self) -> Option<String> {
        match self {
            Self::Text(text) => Some(text.to_string()),
            Self::Number(number) => Some(number.to_string()),
            Self::Truth(truth) => Some(truth.to_string()),
            Self::List(items) => {
                let items: Option<Vec<String>> = items.iter().map(Self::printed).collect();
                Some(format!("[{}]", items?.join(", ")))
            }
            Self::Block(_) | Self::Partial(_) | Self::Unknown => None,
        }
    }

    pub fn truth(&self) -> Option<bool> {
        match self {
            Self::Text(text) => Some(!text.is_empty()),
            Self::Number(number) => Some(*number != 0),
            Self::Truth(truth) => Some(*truth),
            Self::List(items) => Some(!items.is_empty()),
            Self::Block(_) => Some(true),
            Self::Partial(_) | Self::Unknown => None,
        }
    }

    /// About how many bytes it takes to go through it.
    pub fn size(&self) -> usize {
        match self {
            Self::Text(text) | Self::Partial(text) => text.len() + 1,
            Self::List(items) => items.iter().map(Self::size).sum(),
            _ => size_of::<Self>(),
        }
    }

    /// The result of a method. None is larger than `max_bytes`.
    pub fn call(&self, method: &str, arguments: &[Self], max_bytes: usize) -> Option<Self> {
        match (self, method, arguments) {
            (_, "toString", []) => Some(Self::text(&self.printed()?)),
            (_, "equals", [other]) => Some(Self::Truth(self.printed()? == other.printed()?)),
            (Self::Text(text), ..) => call_on_text(text, method, arguments, max_bytes),
            (Self::List(items), "size", []) => Some(Self::Number(items.len() as i64)),
            (Self::List(items), "isEmpty", []) => Some(Self::Truth(items.is_empty())),
            (Self::List(items), "get", [Self::Number(index)]) => {
                items.get(usize::try_from(*index).ok()?).cloned()
            }
            (Self::List(items), "contains", [wanted]) => {
                let items: Option<Vec<String>> = items.iter().map(Self::printed).collect();
                Some(Self::Truth(items?.contains(&wanted.printed()?)))
            }
            _ => None,
        }
    }
}

fn call_on_text(text: &str, method: &str, arguments: &[Value], max_bytes: usize) -> Option<Value> {
    use Value::{Number, Text, Truth};
    // Java counts in units of UTF-16, which are bytes only in ASCII.
    let offset = |number: i64| usize::try_from(number).ok().filter(|_| text.is_ascii());
    Some(match (method, arguments) {
        ("toLowerCase", []) => Value::text(&text.to_lowercase()),
        ("toUpperCase", []) => Value::text(&text.to_uppercase()),
        ("trim", []) => Value::text(text.trim_ascii()),
        ("isEmpty", []) => Truth(text.is_empty()),
        ("length", []) => Number(text.encode_utf16().count() as i64),
        ("contains", [Text(part)]) => Truth(text.contains(&**part)),
        ("startsWith", [Text(part)]) => Truth(text.starts_with(&**part)),
        ("endsWith", [Text(part)]) => Truth(text.ends_with(&**part)),
        ("indexOf", [Text(part)]) if text.is_ascii() => {
            Number(text.find(&**part).map_or(-1, |at| at as i64))
        }
        ("substring", [Number(start)]) => Value::text(text.get(offset(*start)?..)?),
        ("substring", [Number(start), Number(end)]) => {
            Value::text(text.get(offset(*start)?..offset(*end)?)?)
        }
        ("replace", [Text(old), Text(new)])
            if text.matches(&**old).count().saturating_mul(new.len()) <= max_bytes =>
        {
            Value::text(&text.replace(&**old, new))
        }
        ("split", [Text(pattern)])
            if text.len().saturating_mul(size_of::<Value>()) <= max_bytes =>
        {
            let separator = plain_pattern(pattern)?;
            let parts = text.trim_end_matches(separator).split(separator);
            Value::List(parts.map(Value::text).collect())
        }
        _ => return None,
    })
}

/// The text that a regular expression matches, if it is one plain text.
fn plain_pattern(pattern: &str) -> Option<&str> {
    let is_special = |c: char| r"\.[]{}()*+?^$|".contains(c);
    match pattern.strip_prefix('\\') {
        Some(escaped) => (escaped.len() == 1 && escaped.starts_with(is_special)).then_some(escaped),
        None => (!pattern.is_empty() && !pattern.contains(is_special)).then_some(pattern),
    }
}
