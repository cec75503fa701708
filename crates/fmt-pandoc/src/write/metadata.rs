//! Writes pandoc's metadata.

use doc_model::Document;
use doc_model::typed_metadata::{self, Entry, Value, is_always_text, truth};
use serde::de::IgnoredAny;

use super::json::Json;

pub fn write(out: &mut Json, document: &Document) {
    out.raw("\"meta\":");
    map(out, &typed_metadata::entries(document, untyped));
}

/// As in pandoc, `-M toc=false` gives a truth value.
fn untyped(key: &str, texts: &[&str]) -> Value {
    let value = |text: &str| match text {
        "true" | "false" if !is_always_text(key) => Value::Literal(text.to_owned()),
        _ => Value::Text(text.to_owned()),
    };
    match texts {
        [text] if key != "author" => value(text),
        _ => Value::List(texts.iter().map(|text| value(text)).collect()),
    }
}

fn map(out: &mut Json, entries: &[Entry]) {
    let mut sorted: Vec<&Entry> = entries.iter().collect();
    sorted.sort_by_key(|entry| &entry.key);
    out.raw("{");
    for entry in sorted {
        out.key(&entry.key);
        value(out, &entry.value);
    }
    out.end("}");
}

fn value(out: &mut Json, value: &Value) {
    match value {
        Value::Literal(word) if truth(word).is_some() => {
            out.raw("{\"t\":\"MetaBool\",\"c\":");
            out.number(truth(word) == Some(true));
            out.end("}");
        }
        // A stored document may hold anything there.
        Value::Rich { json, .. } if serde_json::from_str::<IgnoredAny>(json).is_ok() => {
            out.raw(json);
            out.raw(",");
        }
        Value::Text(text) | Value::Literal(text) | Value::Rich { text, .. } => {
            out.start("MetaInlines");
            out.words(&text.replace('\n', " "));
            out.end("]}");
        }
        Value::List(items) => {
            out.start("MetaList");
            for item in items {
                self::value(out, item);
            }
            out.end("]}");
        }
        Value::Map(entries) => {
            out.raw("{\"t\":\"MetaMap\",\"c\":");
            map(out, entries);
            out.end("}");
        }
    }
}
