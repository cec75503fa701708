//! Compares what a document is known and reached by: metadata, headings, anchors and links.

use doc_model::{Aspect, Place};

use super::Difference;
use super::facts::{Destination, Facts, GAP};
use super::words::mismatch;

/// The first of `expected` that is not in `found` in the same order.
fn first_missing<'a, E, F>(
    expected: &'a [E],
    found: &'a [F],
    matches: impl Fn(&E, &F) -> bool,
) -> Option<(&'a E, Option<&'a F>)> {
    let mut at = 0;
    expected.iter().find_map(|wanted| {
        // Not past the match: neighbours that are alike may have been joined.
        match found[at..].iter().position(|candidate| matches(wanted, candidate)) {
            Some(skipped) => at += skipped,
            None => return Some((wanted, found.get(at + usize::from(at > 0)))),
        }
        None
    })
}

pub fn headings(expected: &Facts, found: &Facts) -> Option<Difference> {
    let mut rest = found.headings.iter();
    let (level, text, place) = expected.headings.iter().find(|(level, text, _)| {
        let pattern = format!("{GAP}{text}{GAP}");
        !rest.any(|(other_level, other, _)| {
            level == other_level && mismatch(&pattern, other).is_none()
        })
    })?;
    let text = text.replace(GAP, "");
    let namesake = found.headings.iter().find(|(_, other, _)| other.contains(text.trim()));
    let found = namesake
        .map_or("no such heading".to_owned(), |(level, text, _)| format!("level {level}, {text}"));
    Some(Difference {
        aspect: Aspect::Headings,
        place: *place,
        expected: format!("level {level}, {text}"),
        found,
    })
}

/// A format may have to rename an anchor, so a new name makes up for a missing one.
pub fn anchors(expected: &Facts, found: &Facts) -> Option<Difference> {
    let mut missing: Vec<&(String, Place)> = expected
        .anchors
        .iter()
        .filter(|(name, _)| !name.is_empty() && !found.names.contains(name))
        .collect();
    missing.sort();
    missing.dedup_by_key(|(name, _)| name);
    let renamed = found.anchors.iter().filter(|(name, _)| !expected.names.contains(name)).count();
    let (name, place) =
        missing.iter().min_by_key(|(_, place)| *place).filter(|_| missing.len() > renamed)?;
    Some(Difference {
        aspect: Aspect::Anchors,
        place: *place,
        expected: name.clone(),
        found: "no such anchor".to_owned(),
    })
}

pub fn links(expected: &Facts, found: &Facts) -> Option<Difference> {
    let leads_alike = |(wanted, _): &(Destination, Place), (other, _): &(Destination, Place)| match (
        wanted, other,
    ) {
        (Destination::Inside(name), Destination::Inside(other)) => {
            !expected.names.contains(name) || found.names.contains(other)
        }
        _ => wanted == other,
    };
    let ((wanted, place), next) = first_missing(&expected.links, &found.links, leads_alike)?;
    let show = |destination: &Destination| match destination {
        Destination::Outside(address) => address.clone(),
        Destination::Inside(name) => format!("#{name}"),
    };
    let found = next.map_or("no further link".to_owned(), |(next, _)| {
        format!("the next link is {}", show(next))
    });
    Some(Difference { aspect: Aspect::Links, place: *place, expected: show(wanted), found })
}

pub fn metadata(expected: &Facts, found: &Facts) -> Option<Difference> {
    let letters = |facts: &Facts, key: &str| -> String {
        facts.metadata.all(key).flat_map(str::chars).filter(|c| c.is_alphanumeric()).collect()
    };
    let shown = |facts: &Facts, key: &str| {
        format!("{key}: {}", facts.metadata.all(key).collect::<Vec<_>>().join("; "))
    };
    let key = ["title", "author", "date"].into_iter().find(|key| {
        expected.metadata.get(key).is_some_and(|value| !value.contains('$'))
            && letters(expected, key) != letters(found, key)
    })?;
    Some(Difference {
        aspect: Aspect::Metadata,
        place: Place::NONE,
        expected: shown(expected, key),
        found: shown(found, key),
    })
}
