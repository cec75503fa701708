//! Reads an output back and compares it with the document that it was made from.
//!
//! There are two comparisons, so that a loss excuses no more than it explains: the document as it
//! was read with the one that the writer got, and that with the one read back.

mod facts;

use doc_model::{
    Aspect, Context, Diagnostic, Document, Format, Loss, Place, Result, Settings, Source,
};

use self::facts::{Destination, Facts, GAP, Side};

/// What a document said before it was fitted to the target.
pub struct Original(Facts);

impl Original {
    pub fn of(document: &Document) -> Self {
        Self(Facts::of(document, Side::Expected))
    }
}

struct Difference {
    aspect: Aspect,
    place: Place,
    expected: String,
    found: String,
}

/// The losses in `cx` after the first `earlier_losses` are those that the writer reported.
pub fn verify(
    original: &Original,
    written: &Document,
    output: &[u8],
    reader: &Format,
    earlier_losses: usize,
    cx: &mut Context,
) -> Result<()> {
    let read_back = read_back(written, output, reader, cx)?;
    let explains =
        |losses: &[Loss], aspect: Aspect| losses.iter().any(|loss| loss.kind.affects(aspect));
    let (earlier, own) = cx.losses().split_at(earlier_losses);
    let compares_metadata = !cx.settings().fragment;

    let (expected, found) =
        (Facts::of(written, Side::Expected), Facts::of(&read_back, Side::Found));
    let by_writer = differences(&expected, &found, true).filter(|difference| {
        // A loss that put the metadata into the text has already explained its absence.
        let losses = if difference.aspect == Aspect::Metadata { cx.losses() } else { own };
        !explains(losses, difference.aspect)
    });
    let lowered = Facts::of(written, Side::Found);
    let by_engine = differences(&original.0, &lowered, false)
        .filter(|difference| !explains(earlier, difference.aspect));
    let Some(difference) = by_engine
        .chain(by_writer)
        .find(|found| compares_metadata || found.aspect != Aspect::Metadata)
    else {
        return Ok(());
    };
    let what = match difference.aspect {
        Aspect::Headings => "a heading",
        Aspect::Anchors => "an anchor",
        Aspect::Links => "a link",
        Aspect::Metadata => "the metadata",
        _ => "the words",
    };
    let Difference { expected, found, place, .. } = difference;
    let message = format!(
        "the output differs in {what}, and no reported loss explains it\nsource: {expected}\noutput: {found}"
    );
    Err(Diagnostic::error("verify.difference", message).at(place).into())
}

fn read_back(written: &Document, output: &[u8], reader: &Format, cx: &Context) -> Result<Document> {
    let mut settings = Settings::default();
    settings.limits = cx.limits();
    settings.limits.input_bytes = settings.limits.input_bytes.max(output.len());
    let suffix = if written.template_language().is_some() { ".vm" } else { "" };
    let fallback = format!("output.{}{suffix}", reader.extensions.first().unwrap_or(&reader.name));
    let source = Source::new(cx.settings().output_name.as_deref().unwrap_or(&fallback), output);
    // Files beside the source may decide what its format's codes mean.
    let mut reading = Context::new(settings).beside(cx);
    // The writer's options may choose a dialect that its reader must know of.
    reading.set_options(cx.options().clone());
    let document = reader
        .read_all(&[source], &mut reading)
        .and_then(|document| crate::lower::convert_html(document, &mut reading));
    document.map_err(|error| {
        Diagnostic::error("verify.unreadable", format!("the output cannot be read back\n{error}"))
            .into()
    })
}

/// With `is_exact`, nothing may be added outside the gaps.
fn differences<'a>(
    expected: &'a Facts,
    found: &'a Facts,
    is_exact: bool,
) -> impl Iterator<Item = Difference> + 'a {
    let words =
        if is_exact { words(expected, &found.words) } else { letters(expected, &found.words) };
    let others: [fn(&Facts, &Facts) -> Option<Difference>; 4] =
        [headings, anchors, links, metadata];
    words.into_iter().chain(others.into_iter().filter_map(move |compare| compare(expected, found)))
}

/// The offsets in `pattern` and `text` at which they part, if they do. A gap matches any text.
fn mismatch(pattern: &str, text: &str) -> Option<(usize, usize)> {
    let (mut at, mut offset) = (0, 0);
    let last = pattern.matches(GAP).count();
    for (index, stretch) in pattern.split(GAP).enumerate() {
        let (wanted, rest) = (stretch.trim(), &text[at..]);
        let start = match index {
            0 => (rest.starts_with(wanted) && (last > 0 || rest.trim_end() == wanted)).then_some(0),
            _ if index == last => rest.trim_end().strip_suffix(wanted).map(str::len),
            _ => memchr::memmem::find(rest.as_bytes(), wanted.as_bytes()),
        };
        let Some(start) = start else {
            // The stretch starts where its first few words do.
            let opening = &wanted.as_bytes()[..wanted.len().min(24)];
            let start = if index == 0 {
                0
            } else {
                memchr::memmem::find(rest.as_bytes(), opening).unwrap_or(0)
            };
            let same =
                wanted.bytes().zip(rest.bytes().skip(start)).take_while(|(a, b)| a == b).count();
            return Some((
                offset + stretch.len() - stretch.trim_start().len() + same,
                at + start + same,
            ));
        };
        at += start + wanted.len();
        offset += stretch.len() + GAP.len_utf8();
    }
    None
}

fn excerpt(text: &str, at: usize) -> String {
    let (start, end) =
        (text.floor_char_boundary(at.saturating_sub(30)), text.ceil_char_boundary(at + 40));
    format!("…{}…", text[start..end].replace(GAP, "").trim())
}

fn words(expected: &Facts, found: &str) -> Option<Difference> {
    let (in_source, in_output) = mismatch(&expected.words, found)?;
    let place = expected.place_of(in_source);
    Some(Difference {
        aspect: Aspect::Words,
        place,
        expected: excerpt(&expected.words, in_source),
        found: excerpt(found, in_output),
    })
}

/// Lowering adds words anywhere, so the source's characters need only all be there, in order.
fn letters(expected: &Facts, found: &str) -> Option<Difference> {
    let mut rest = found.chars();
    let (offset, _) = expected
        .words
        .char_indices()
        .find(|&(_, c)| c != ' ' && c != GAP && !rest.any(|other| other == c))?;
    let (place, expected) = (expected.place_of(offset), excerpt(&expected.words, offset));
    Some(Difference {
        aspect: Aspect::Words,
        place,
        expected,
        found: "(words are missing at or before this place)".to_owned(),
    })
}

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

fn headings(expected: &Facts, found: &Facts) -> Option<Difference> {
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
fn anchors(expected: &Facts, found: &Facts) -> Option<Difference> {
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

fn links(expected: &Facts, found: &Facts) -> Option<Difference> {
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

fn metadata(expected: &Facts, found: &Facts) -> Option<Difference> {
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
