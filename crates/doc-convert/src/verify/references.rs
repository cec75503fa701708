//! Compares what a document is known and reached by: metadata, headings, anchors and links.

use doc_model::{Aspect, Place};

use super::Difference;
use super::facts::{Anchor, Destination, Facts, GAP, Heading, Link};
use super::words::mismatch;

/// The first of `expected` that is not in `found` in the same order, and what `found` has in
/// its place.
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
    let Heading { level, text, place } = expected.headings.iter().find(|wanted| {
        let pattern = format!("{GAP}{}{GAP}", wanted.text);
        !rest.any(|other| wanted.level == other.level && mismatch(&pattern, &other.text).is_none())
    })?;
    let text = text.replace(GAP, "");
    let namesake = found.headings.iter().find(|other| other.text.contains(text.trim()));
    let found = namesake.map_or("no such heading".to_owned(), |other| {
        format!("level {}, {}", other.level, other.text)
    });
    Some(Difference {
        aspect: Aspect::Headings,
        place: *place,
        expected: format!("level {level}, {text}"),
        found,
    })
}

/// A format may have to rename an anchor, so a new name makes up for a missing one.
pub fn anchors(expected: &Facts, found: &Facts) -> Option<Difference> {
    let mut missing: Vec<&Anchor> = expected
        .anchors
        .iter()
        .filter(|anchor| !anchor.name.is_empty() && !found.names.contains(&anchor.name))
        .collect();
    missing.sort();
    missing.dedup_by_key(|anchor| &anchor.name);
    let renamed =
        found.anchors.iter().filter(|anchor| !expected.names.contains(&anchor.name)).count();
    let Anchor { name, place } =
        missing.iter().min_by_key(|anchor| anchor.place).filter(|_| missing.len() > renamed)?;
    Some(Difference {
        aspect: Aspect::Anchors,
        place: *place,
        expected: name.clone(),
        found: "no such anchor".to_owned(),
    })
}

pub fn links(expected: &Facts, found: &Facts) -> Option<Difference> {
    let leads_alike = |wanted: &Link, other: &Link| match (&wanted.destination, &other.destination)
    {
        (Destination::Inside(name), Destination::Inside(other)) => {
            !expected.names.contains(name) || found.names.contains(other)
        }
        _ => wanted.destination == other.destination,
    };
    let (wanted, next) = first_missing(&expected.links, &found.links, leads_alike)?;
    let show = |link: &Link| match &link.destination {
        Destination::Outside(address) => address.clone(),
        Destination::Inside(name) => format!("#{name}"),
    };
    let found = next
        .map_or("no further link".to_owned(), |next| format!("the next link is {}", show(next)));
    Some(Difference { aspect: Aspect::Links, place: wanted.place, expected: show(wanted), found })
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
