//! Finds formats by the names that users type, and suggests the nearest for a slip.

use doc_model::{Diagnostic, Error, Format, Registry, Result};

/// The format that reads under `name`. The error suggests the nearest name.
pub fn find_reader(registry: &Registry, name: &str) -> Result<&'static Format> {
    registry
        .reader(name)
        .ok_or_else(|| missing(name, "read", registry.readers(), registry.writer(name)))
}

/// The format that writes under `name`. The error suggests the nearest name.
pub fn find_writer(registry: &Registry, name: &str) -> Result<&'static Format> {
    registry
        .writer(name)
        .ok_or_else(|| missing(name, "written", registry.writers(), registry.reader(name)))
}

fn missing(
    name: &str,
    verb: &str,
    able: impl Iterator<Item = &'static Format> + Clone,
    reverse: Option<&Format>,
) -> Error {
    let names: Vec<&str> = able.clone().map(|format| format.name).collect();
    let all = format!("these can be {verb}: {}", names.join(", "));
    if let Some(format) = reverse {
        return Diagnostic::error("format.direction", format!("{} cannot be {verb}", format.name))
            .with_hint(all)
            .into();
    }
    let spellings = able.flat_map(|format| format.aliases.iter().copied().chain([format.name]));
    let hint = nearest(name, spellings).map_or(all, |near| format!("did you mean `{near}`?"));
    Diagnostic::error("format.unknown", format!("there is no format called `{name}`"))
        .with_hint(hint)
        .into()
}

/// The known name that `typed` is most likely a slip for.
pub(crate) fn nearest<'a>(typed: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let typed = typed.to_lowercase();
    let distance = |name: &str| match strsim::damerau_levenshtein(&typed, name) {
        _ if typed.len() > 2 && name.starts_with(&typed) => 1,
        distance => distance,
    };
    let (distance, name) = known.map(|name| (distance(name), name)).min()?;
    (distance <= (name.len() / 3).max(1)).then_some(name)
}
