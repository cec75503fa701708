//! The jobs that need only HTML's tokens, and no tree.

use std::convert::Infallible;
use std::ops::Range;

use html5gum::emitters::callback::{CallbackEmitter, CallbackEvent};
use html5gum::{Span, Tokenizer};

/// The attributes whose value is one URL.
const REFERENCES: [&[u8]; 3] = [b"href", b"src", b"poster"];

/// Calls `take` with each part of a token and the offset at which that starts. It is not generic,
/// so that the tokenizer is compiled once for all jobs.
fn scan(html: &str, take: &mut dyn FnMut(CallbackEvent<'_>, usize)) {
    let mut emitter = CallbackEmitter::new(|event: CallbackEvent<'_>, span: Span<usize>| {
        take(event, span.start);
        None::<Infallible>
    });
    // The text of a script holds no tags.
    emitter.naively_switch_states(true);
    let Ok(()) = Tokenizer::new_with_emitter(html, emitter).finish();
}

/// Appends the text of `html`, less that of scripts and style sheets.
pub fn push_text(out: &mut String, html: &str) {
    let mut is_shown = true;
    scan(html, &mut |event, _| match event {
        CallbackEvent::OpenStartTag { name } => is_shown = name != b"script" && name != b"style",
        CallbackEvent::EndTag { .. } => is_shown = true,
        CallbackEvent::String { value } if is_shown => {
            out.push_str(&String::from_utf8_lossy(value))
        }
        _ => {}
    });
}

/// Whether `html` starts as only a whole page does: with HTML's doctype, `<html>` or `<head>`.
pub fn starts_as_page(html: &str) -> bool {
    let mut verdict = None;
    scan(html, &mut |event, _| {
        verdict = verdict.or(match event {
            CallbackEvent::Doctype { name, .. } => Some(name == b"html"),
            CallbackEvent::OpenStartTag { name } => Some(name == b"html" || name == b"head"),
            CallbackEvent::String { value } if !value.trim_ascii().is_empty() => Some(false),
            _ => None,
        });
    });
    verdict.unwrap_or(false)
}

/// The charset that the XML declaration or the first `<meta>` with one names.
pub fn declared_charset(html: &str) -> Option<String> {
    let declaration = html.strip_prefix("<?xml").and_then(|rest| rest.split('>').next());
    let mut charset = declaration.and_then(|declaration| value_after(declaration, "encoding"));
    let mut is_in_meta = false;
    let mut attribute = Vec::new();
    scan(html, &mut |event, _| match event {
        CallbackEvent::OpenStartTag { name } => is_in_meta = name == b"meta",
        CallbackEvent::AttributeName { name } => name.clone_into(&mut attribute),
        CallbackEvent::AttributeValue { value } if is_in_meta && charset.is_none() => {
            let value = String::from_utf8_lossy(value).to_ascii_lowercase();
            charset = match &attribute[..] {
                b"charset" => Some(value.trim().to_owned()),
                b"content" => value_after(&value, "charset"),
                _ => None,
            };
        }
        _ => {}
    });
    charset
}

/// The value in `key=value`, which may be in quotes.
fn value_after(text: &str, key: &str) -> Option<String> {
    let value = text.split_once(key)?.1.trim_start().strip_prefix('=')?;
    value.split([' ', '"', '\'', ';', '?']).find(|word| !word.is_empty()).map(str::to_owned)
}

/// `html` with each `href`, `src` and `poster` for which `rewrite` gives a new URL replaced. Every
/// other byte stays as it is.
pub fn rewrite_references(html: &str, rewrite: &mut dyn FnMut(&str) -> Option<String>) -> String {
    let mut rewritten = String::with_capacity(html.len());
    let mut copied = 0;
    // Where the name of the attribute at hand starts, if it is a reference.
    let mut reference = None;
    scan(html, &mut |event, offset| match event {
        CallbackEvent::AttributeName { name } => {
            reference = REFERENCES.contains(&name).then_some(offset);
        }
        CallbackEvent::AttributeValue { value } => {
            if let Some(range) = reference.take().and_then(|name| value_range(html, name))
                && range.start >= copied
                && let Some(url) = rewrite(String::from_utf8_lossy(value).trim_ascii())
            {
                let url = url.replace('&', "&amp;").replace('"', "%22").replace('\'', "%27");
                let is_quoted = html[..range.start].ends_with(['"', '\'']);
                let quote = if is_quoted { "" } else { "\"" };
                rewritten.extend([&html[copied..range.start], quote, &url, quote]);
                copied = range.end;
            }
        }
        _ => {}
    });
    rewritten + &html[copied..]
}

/// Where the value lies, without its quotes, of the attribute whose name starts at `name`.
fn value_range(html: &str, name: usize) -> Option<Range<usize>> {
    let written = html.get(name..)?.split_once('=')?.1.trim_ascii_start();
    let start = html.len() - written.len();
    match written.chars().next()? {
        quote @ ('"' | '\'') => Some(start + 1..start + 1 + written[1..].find(quote)?),
        _ => Some(start..start + written.find(|c: char| c == '>' || c.is_ascii_whitespace())?),
    }
}
