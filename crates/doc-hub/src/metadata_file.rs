//! Reads the file that `--metadata-file` names: YAML, of which JSON is a part.

use doc_model::{Context, Diagnostic, Metadata, Result, Source};
use yaml_rust2::parser::{Event, Parser};
use yaml_rust2::scanner::Marker;

/// A mapping or sequence that is being read.
struct Level {
    /// The key of its values. Nested keys are joined by dots, as in `project.version`.
    key: String,
    /// In a mapping, the key whose value comes next, once it is read.
    member: Option<String>,
    is_mapping: bool,
}

/// Values are kept as they were typed, so that a version `1.10` does not become a number.
pub fn read(source: &Source) -> Result<Metadata> {
    let mut cx = Context::default();
    cx.open_source(source);
    let text = doc_text::decode(source.bytes(), &mut cx)?;
    parse(&text).map_err(|(marker, cause)| {
        let offset = text.char_indices().nth(marker.index()).map_or(text.len(), |(at, _)| at);
        let message = format!("this is no metadata in YAML or JSON: {cause}");
        cx.locate_error(Diagnostic::error("metadata.invalid", message).at(cx.place(offset)).into())
    })
}

fn parse(text: &str) -> Result<Metadata, (Marker, String)> {
    let mut parser = Parser::new_from_str(text);
    let mut metadata = Metadata::default();
    let mut levels: Vec<Level> = Vec::new();
    loop {
        let (event, marker) =
            parser.next_token().map_err(|error| (*error.marker(), error.info().to_owned()))?;
        let refuse = |cause: &str| Err((marker, cause.to_owned()));
        match (event, levels.last_mut()) {
            (Event::StreamEnd, _) => return Ok(metadata),
            (Event::Alias(_), _) => return refuse("an alias is not followed; repeat its value"),
            (Event::MappingEnd | Event::SequenceEnd, _) => _ = levels.pop(),
            (Event::MappingStart(..), None) => {
                levels.push(Level { key: String::new(), member: None, is_mapping: true });
            }
            // The `---` that ends front matter starts an empty document.
            (Event::Scalar(value, ..), None) if matches!(&*value, "" | "~") => {}
            (Event::Scalar(..) | Event::SequenceStart(..), None) => {
                return refuse("it must consist of `key: value` pairs");
            }
            (Event::Scalar(key, ..), Some(level)) if level.is_mapping && level.member.is_none() => {
                level.member = Some(key);
            }
            (Event::Scalar(value, ..), Some(level)) => {
                let key = level.next_key();
                if !matches!(&*value, "~" | "null") {
                    // An author may be a mapping with a name and an affiliation.
                    let key = if key == "author.name" { "author" } else { &key };
                    metadata.add(key, value.trim());
                }
            }
            (event @ (Event::MappingStart(..) | Event::SequenceStart(..)), Some(level)) => {
                let key = level.next_key();
                let is_mapping = matches!(event, Event::MappingStart(..));
                levels.push(Level { key, member: None, is_mapping });
            }
            _ => {}
        }
    }
}

impl Level {
    /// The key of the value that comes next.
    fn next_key(&mut self) -> String {
        match self.member.take() {
            Some(member) if self.key.is_empty() => member,
            Some(member) => format!("{}.{member}", self.key),
            None => self.key.clone(),
        }
    }
}
