//! Tells a file's format from its name, and else from its content.

use doc_model::{Diagnostic, Format, Likeness, Registry, Result, Source};

use crate::lookup::{how_to_read, is_pandoc_format};

/// How much of a file's end [`Format::end_signature`] gets.
pub(crate) const TAIL_BYTES: usize = 512;

/// The format whose signature ends a file of `size` bytes. `tail` is all of the file, or its end.
pub(crate) fn format_by_end(
    registry: &Registry,
    tail: &[u8],
    size: u64,
) -> Option<&'static Format> {
    let tail = &tail[tail.len().saturating_sub(TAIL_BYTES)..];
    registry.readers().find(|format| format.end_signature.is_some_and(|test| test(tail, size)))
}

/// The format among `formats` with the longest extension that ends `file_name`.
pub fn format_by_extension(
    formats: impl IntoIterator<Item = &'static Format>,
    file_name: &str,
) -> Option<&'static Format> {
    let claims = formats
        .into_iter()
        .filter_map(|format| Some((format, format.extension_of(file_name)?.len())));
    claims.min_by_key(|&(_, length)| usize::MAX - length).map(|(format, _)| format)
}

/// The format that reads `source`: by a signature at its end, by its extension, or else the one that
/// its content is most like. It fails, naming the candidates, if several are equally likely.
pub fn detect(registry: &Registry, source: &Source) -> Result<&'static Format> {
    let signed = format_by_end(registry, source.bytes(), source.bytes().len() as u64);
    if let Some(format) = signed.or_else(|| format_by_extension(registry.readers(), source.name()))
    {
        return Ok(format);
    }
    let candidates = Ranking::of_file(registry, source.bytes()).best;
    let names: Vec<&str> = candidates.iter().map(|format| format.name).collect();
    let extension = source.name().rsplit_once('.').map_or("", |(_, extension)| extension);
    let problem = match candidates[..] {
        [format] => return Ok(format),
        [] if is_pandoc_format(extension) => {
            Diagnostic::error("format.direction", format!("{extension} cannot be read"))
                .with_hint(how_to_read(extension))
        }
        [] => {
            let all: Vec<&str> = registry.readers().map(|format| format.name).collect();
            Diagnostic::error(
                "format.undetected",
                "neither the name nor the content tells the format",
            )
            .with_hint(format!("name it with --from: {}", all.join(", ")))
        }
        _ => Diagnostic::error("format.ambiguous", format!("this could be {}", names.join(" or ")))
            .with_hint(format!("say which, as in --from {}", names[0])),
    };
    Err(problem.in_file(source.name()).into())
}

/// The formats that a file is most like.
#[derive(Debug)]
pub struct Ranking {
    /// How much it is like them.
    pub likeness: Likeness,
    /// Those that share the strongest claim, if any format has one.
    pub best: Vec<&'static Format>,
}

impl Ranking {
    /// Ranks what the sniffers of some formats said.
    pub fn of(claims: impl IntoIterator<Item = (&'static Format, Likeness)>) -> Self {
        let mut ranking = Self { likeness: Likeness::Unlike, best: Vec::new() };
        for (format, likeness) in claims {
            if likeness > ranking.likeness {
                ranking = Self { likeness, best: vec![format] };
            } else if likeness == ranking.likeness && likeness != Likeness::Unlike {
                ranking.best.push(format);
            }
        }
        ranking
    }

    /// Asks every sniffer in `registry` about a file.
    pub fn of_file(registry: &Registry, file: &[u8]) -> Self {
        let head = Likeness::head(file);
        Self::of(registry.readers().filter_map(|format| Some((format, format.sniffer?(head)))))
    }
}
