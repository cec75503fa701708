//! Reads an output back and compares it with the document that it was made from.
//!
//! There are two comparisons, so that a loss excuses no more than it explains: the document as it
//! was read with the one that the writer got, and that with the one read back.

mod facts;
mod formulas;
mod layers;
mod pictures;
mod references;
mod shapes;
mod words;

use std::sync::Arc;

use doc_model::{
    Aspect, Context, Diagnostic, Document, Format, Grade, Loss, Place, Result, Settings, Source,
};
use memchr::memmem;

use self::facts::{Facts, Side};
use self::layers::{LAYERED, Rigour};
use crate::recover::named;

/// What a document said before it was fitted to the target.
pub struct Original(Facts);

impl Original {
    pub fn of(document: &Document, cx: &Context) -> Result<Self> {
        let restored = named::restore(document, cx.limits())?;
        Ok(Self(Facts::of(restored.as_ref().unwrap_or(document), Side::Expected)))
    }
}

struct Difference {
    aspect: Aspect,
    place: Place,
    expected: String,
    found: String,
}

impl From<Difference> for doc_model::Error {
    fn from(difference: Difference) -> Self {
        let Difference { aspect, place, expected, found } = difference;
        let what = match aspect {
            Aspect::Headings => "a heading",
            Aspect::Anchors => "an anchor",
            Aspect::Links => "a link",
            Aspect::Metadata => "the metadata",
            Aspect::Pictures => "a picture",
            Aspect::Lists => "a list",
            Aspect::Tables => "a table",
            Aspect::CodeBlocks => "a code block",
            Aspect::Quotes => "a quotation",
            Aspect::Definitions => "a definition list",
            Aspect::Notes => "a note",
            Aspect::Formulas => "a formula",
            _ => "the words",
        };
        let message = format!(
            "the output differs in {what}, and no reported loss explains it\nsource: {expected}\noutput: {found}"
        );
        Diagnostic::error("verify.difference", message).at(place).into()
    }
}

/// Gives `output` back if it passes. The losses in `cx` after the first `earlier_losses` are
/// those that the writer reported.
///
/// A document and its facts each take several times the size of the input, so this owns them and
/// drops each as soon as it can.
pub fn verify(
    original: Original,
    written: Document,
    mut output: Vec<u8>,
    writer: &Format,
    reader: &Format,
    earlier_losses: usize,
    cx: &Context,
) -> Result<Vec<u8>> {
    let (earlier, own) = cx.losses().split_at(earlier_losses);
    let in_metadata = |expected: &Facts, found: &Facts, losses: &[Loss]| {
        let is_compared = !cx.settings().fragment && !explains(losses, Aspect::Metadata);
        references::metadata(expected, found).filter(|_| is_compared)
    };
    output.shrink_to_fit();
    let written = restored(written, cx)?;
    let lowered = Facts::of(&written, Side::Found);
    let difference = by_engine(&original.0, &lowered, earlier)
        .or_else(|| in_metadata(&original.0, &lowered, earlier));
    if let Some(difference) = difference {
        return Err(difference.into());
    }
    drop((original, lowered));

    // Raw HTML may put what stands between its pieces into a table or a list, as it will be read.
    let written = crate::lower::convert_html(written, &mut Context::new(cx.settings().clone()))?;
    let expected = Facts::of(&written, Side::Expected);
    let suffix = if written.template_language().is_some() { ".vm" } else { "" };
    drop(written);
    let name = format!("output.{}{suffix}", reader.extensions.first().unwrap_or(&reader.name));
    let output = Arc::new(output);
    let own_part = writer.places_body_includes.then(|| without_includes(&output, cx.settings()));
    let own_part = own_part.flatten().map_or_else(|| output.clone(), Arc::new);
    let source = Source::shared(cx.settings().output_name.as_deref().unwrap_or(&name), own_part);
    let found = Facts::of(&restored(read_back(source, reader, cx)?, cx)?, Side::Found);
    // A loss that put the metadata into the text has already explained its absence.
    let difference =
        by_writer(&expected, &found, own).or_else(|| in_metadata(&expected, &found, cx.losses()));
    difference.map_or_else(|| Ok(Arc::unwrap_or_clone(output)), |difference| Err(difference.into()))
}

/// The output less what the user had the writer put around the body, if there is any. The document
/// does not hold that.
fn without_includes(output: &[u8], settings: &Settings) -> Option<Vec<u8>> {
    if settings.before_body.is_empty() && settings.after_body.is_empty() {
        return None;
    }
    let mut rest = output.to_vec();
    for include in settings.before_body.iter().map(|include| include.trim_end().as_bytes()) {
        let start = memmem::find(&rest, include)?;
        rest.drain(start..start + include.len());
    }
    for include in settings.after_body.iter().rev().map(|include| include.trim_end().as_bytes()) {
        let start = memmem::rfind(&rest, include)?;
        rest.drain(start..start + include.len());
    }
    Some(rest)
}

/// A document made of looks counts with the structure that doc-hub's own styles stand for.
fn restored(document: Document, cx: &Context) -> Result<Document> {
    Ok(named::restore(&document, cx.limits())?.unwrap_or(document))
}

fn read_back(source: Source, reader: &Format, cx: &Context) -> Result<Document> {
    let mut settings = Settings::default();
    settings.limits = cx.limits();
    settings.limits.input_bytes = settings.limits.input_bytes.max(source.bytes().len());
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

/// Compares the document as it was read with the one that the writer got.
fn by_engine(original: &Facts, lowered: &Facts, losses: &[Loss]) -> Option<Difference> {
    let in_words = words::letters(original, &lowered.words);
    let rigour = if in_words.is_some() { Rigour::Order } else { Rigour::Kept };
    let in_layers =
        (0..LAYERED.len()).filter_map(|index| layers::compare(index, original, lowered, rigour));
    let lost = lost_pictures(losses);
    let in_pictures = || pictures::compare(&original.pictures, &lowered.pictures, lost);
    (in_words.into_iter().chain(in_references(original, lowered)).chain(in_layers))
        .find(|difference| !explains(losses, difference.aspect))
        .or_else(in_pictures)
        .or_else(|| formulas::compare(&original.formulas, &lowered.formulas, losses))
}

/// Compares the document that the writer got with the one read back.
fn by_writer(expected: &Facts, found: &Facts, losses: &[Loss]) -> Option<Difference> {
    let in_words = words::words(expected, &found.words);
    let are_words_same = in_words.is_none();
    let mut in_text = in_words.into_iter().chain(in_references(expected, found));
    if let Some(difference) = in_text.find(|difference| !explains(losses, difference.aspect)) {
        return Some(difference);
    }
    let in_layer = |index: usize| {
        let compare = |rigour: Rigour| layers::compare(index, expected, found, rigour);
        if !are_words_same {
            return compare(Rigour::Order);
        }
        // What is missing from a structure makes a better message than what came after it.
        compare(Rigour::Everywhere).map(|anywhere| compare(Rigour::Inside).unwrap_or(anywhere))
    };
    let unspecific = |grade: Grade| {
        losses.iter().filter(move |loss| loss.kind.is_unspecific() && loss.kind.grade() >= grade)
    };
    let count = |grade: Grade| unspecific(grade).map(|loss| loss.count).sum::<usize>();
    let lost = lost_pictures(losses) + count(Grade::Content);
    // Each loss that does not say what it affects may stand for one kind of structure.
    let unexplained = (0..LAYERED.len()).filter(|&index| !explains(losses, LAYERED[index]));
    pictures::compare(&expected.pictures, &found.pictures, lost)
        .or_else(|| formulas::compare(&expected.formulas, &found.formulas, losses))
        .or_else(|| unexplained.filter_map(in_layer).nth(count(Grade::Structure)))
}

fn in_references<'a>(
    expected: &'a Facts,
    found: &'a Facts,
) -> impl Iterator<Item = Difference> + 'a {
    [references::headings, references::anchors, references::links]
        .into_iter()
        .filter_map(move |compare| compare(expected, found))
}

fn explains(losses: &[Loss], aspect: Aspect) -> bool {
    losses.iter().any(|loss| loss.kind.affects(aspect))
}

/// A loss excuses only as many pictures as it counts.
fn lost_pictures(losses: &[Loss]) -> usize {
    losses.iter().filter(|loss| loss.kind.affects(Aspect::Pictures)).map(|loss| loss.count).sum()
}
