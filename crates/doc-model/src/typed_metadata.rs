//! Metadata with its types and its nesting, as YAML and pandoc have it.
//!
//! The model's metadata is flat text. A reader adds that, and keeps the whole values among the
//! document's extras. A writer gets one back only if the flat text still says the same.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Builder, Document, Metadata};

/// The key of the extras, each of which is one step of a walk through the values.
const EXTRA: &str = "typed-metadata";
/// A longer path is cut, since each value below it repeats it.
const MAX_KEY_BYTES: usize = 200;
/// How deep lists and maps may nest.
pub const MAX_DEPTH: usize = 32;

/// One value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    /// Words.
    Text(String),
    /// A truth value or a number, spelled as it was in YAML.
    Literal(String),
    /// Words that are more in pandoc's JSON: marked text, blocks or a bare string.
    Rich {
        /// The words alone.
        text: String,
        /// The whole element.
        json: String,
    },
    /// Values in order.
    List(Vec<Value>),
    /// Values under keys.
    Map(Vec<Entry>),
}

/// A value under its key.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    /// Its key.
    pub key: String,
    /// Its value.
    pub value: Value,
}

/// The truth value that YAML's readers take a word for.
pub fn truth(word: &str) -> Option<bool> {
    let is_among = |words: [&str; 3]| words.iter().any(|known| word.eq_ignore_ascii_case(known));
    if is_among(["true", "yes", "on"]) {
        Some(true)
    } else {
        is_among(["false", "no", "off"]).then_some(false)
    }
}

/// Whether a key names words, even if they spell a truth value, as Norwegian's `no` does.
pub fn is_always_text(key: &str) -> bool {
    matches!(key, "title" | "subtitle" | "author" | "date" | "lang")
}

/// Every text under its key. A list repeats its key, and nested keys are joined by dots. The `name`
/// of an author is the author.
pub fn flatten(entries: &[Entry]) -> Metadata {
    let mut flat = Metadata::default();
    for entry in entries {
        entry.value.flatten(&entry.key, &mut flat);
    }
    flat
}

impl Value {
    fn flatten(&self, key: &str, flat: &mut Metadata) {
        let key = &key[..key.floor_char_boundary(MAX_KEY_BYTES)];
        match self {
            Self::Text(text) | Self::Literal(text) | Self::Rich { text, .. } => flat.add(key, text),
            Self::List(items) => {
                for item in items {
                    item.flatten(key, flat);
                }
            }
            Self::Map(entries) => {
                for entry in entries {
                    match (key, entry.key.as_str()) {
                        ("author", "name") => flat.add(key, entry.value.as_name()),
                        (_, inner) => entry.value.flatten(&format!("{key}.{inner}"), flat),
                    }
                }
            }
        }
    }

    /// A name, which may come in parts such as `given` and `family`.
    fn as_name(&self) -> String {
        let mut parts = Metadata::default();
        self.flatten("", &mut parts);
        if let Some(whole) = parts.get(".literal") {
            return whole.to_owned();
        }
        let mut parts: Vec<(&str, &str)> = parts.iter().collect();
        parts.sort_by_key(|(key, _)| matches!(*key, ".family" | ".surname" | ".last"));
        parts.iter().map(|(_, part)| *part).collect::<Vec<_>>().join(" ")
    }

    fn store(&self, extras: &mut Metadata) {
        let mut step = |sign: char, text: &str| extras.add(EXTRA, format!("{sign}{text}"));
        match self {
            Self::Text(text) => step('"', text),
            Self::Literal(text) => step('=', text),
            Self::Rich { text, json } => {
                step('*', text);
                step('*', json);
            }
            Self::List(items) => {
                step('[', "");
                for item in items {
                    item.store(extras);
                }
                extras.add(EXTRA, "]");
            }
            Self::Map(entries) => {
                step('{', "");
                for entry in entries {
                    entry.store(extras);
                }
                extras.add(EXTRA, "}");
            }
        }
    }

    /// The value that starts with `step`, or `None` at the end of a list.
    fn load(step: &str, rest: &mut dyn Iterator<Item = &str>, depth: usize) -> Option<Self> {
        let (sign, text) = step.split_at_checked(1).filter(|_| depth <= MAX_DEPTH)?;
        Some(match sign {
            "\"" => Self::Text(text.to_owned()),
            "=" => Self::Literal(text.to_owned()),
            "*" => Self::Rich { text: text.to_owned(), json: rest.next()?.get(1..)?.to_owned() },
            "[" => Self::List(
                std::iter::from_fn(|| Self::load(rest.next()?, rest, depth + 1)).collect(),
            ),
            "{" => Self::Map(std::iter::from_fn(|| Entry::load(rest, depth + 1)).collect()),
            _ => return None,
        })
    }
}

impl Entry {
    fn store(&self, extras: &mut Metadata) {
        extras.add(EXTRA, format!(":{}", self.key));
        self.value.store(extras);
    }

    fn load(steps: &mut dyn Iterator<Item = &str>, depth: usize) -> Option<Self> {
        let key = steps.next()?.strip_prefix(':')?.to_owned();
        Some(Self { key, value: Value::load(steps.next()?, steps, depth)? })
    }
}

/// Keeps the values whose flat text the reader has added to the document.
pub fn keep(entries: &[Entry], out: &mut Builder) {
    let is_plain =
        |entry: &&Entry| matches!(&entry.value, Value::Text(text) if truth(text).is_none());
    for entry in entries.iter().filter(|entry| !is_plain(entry)) {
        entry.store(out.extras_mut());
    }
}

/// A document's metadata in its order: each value as it was read if it is unchanged, and otherwise
/// what `untyped` makes of a key and its texts.
pub fn entries(document: &Document, untyped: impl Fn(&str, &[&str]) -> Value) -> Vec<Entry> {
    merge(document.metadata(), &mut document.extras().all(EXTRA), untyped)
}

/// The same for a format without nesting, in which every value is made by `untyped`.
pub fn flat_entries(metadata: &Metadata, untyped: impl Fn(&str, &[&str]) -> Value) -> Vec<Entry> {
    merge(metadata, &mut std::iter::empty(), untyped)
}

fn merge(
    metadata: &Metadata,
    steps: &mut dyn Iterator<Item = &str>,
    untyped: impl Fn(&str, &[&str]) -> Value,
) -> Vec<Entry> {
    let mut flat = group(metadata);
    // Several inputs may each have the same key.
    let mut keys = FxHashSet::default();
    let mut placed: Vec<(usize, Entry)> = Vec::new();
    while let Some(entry) = Entry::load(steps, 0) {
        let own = flatten(std::slice::from_ref(&entry));
        let own = group(&own);
        let is_unchanged = |(key, group): (&&str, &Group<'_>)| {
            flat.get(*key).is_some_and(|now| now.texts == group.texts)
        };
        let is_replaced = flat.contains_key(&*entry.key) && !own.contains_key(&*entry.key);
        if own.iter().all(is_unchanged) && !is_replaced && keys.insert(entry.key.clone()) {
            let positions =
                own.keys().filter_map(|key| flat.remove(*key)).map(|group| group.position);
            placed.push((positions.min().unwrap_or(usize::MAX), entry));
        }
    }
    for (key, group) in flat {
        placed.push((
            group.position,
            Entry { key: key.to_owned(), value: untyped(key, &group.texts) },
        ));
    }
    placed.sort_by_key(|(position, _)| *position);
    placed.into_iter().map(|(_, entry)| entry).collect()
}

/// The texts of one key, and where the first stands.
struct Group<'a> {
    position: usize,
    texts: Vec<&'a str>,
}

fn group(metadata: &Metadata) -> FxHashMap<&str, Group<'_>> {
    let mut groups = FxHashMap::default();
    for (position, (key, text)) in metadata.iter().enumerate() {
        groups.entry(key).or_insert(Group { position, texts: Vec::new() }).texts.push(text);
    }
    groups
}
