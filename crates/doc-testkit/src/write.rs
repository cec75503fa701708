//! Checks what a writer makes, after the same passes that the command line runs.

use doc_convert::Conversion;
use doc_model::{Context, Document, Format, Report};

use crate::{assert_text, generate, generate_looks, outline};

/// Stands for the reader of a document that no reader made.
static MODEL: Format = Format::new("model", "A document made in a test");

/// How many generated documents a round trip tries, unless `ROUND_TRIP_CASES` says otherwise.
const CASES: u64 = 150;

/// Converts `input` to a fragment, and compares that with `expected`.
///
/// # Panics
/// If the conversion fails or the text differs.
#[track_caller]
pub fn check_convert(
    from: &'static Format,
    to: &'static Format,
    input: impl AsRef<[u8]>,
    expected: &str,
) {
    let mut conversion = Conversion::new(from, to);
    conversion.settings.fragment = true;
    let output =
        conversion.convert(input.as_ref()).output.unwrap_or_else(|error| panic!("{error}"));
    assert_text(&String::from_utf8_lossy(&output), expected);
}

/// Writes a document as a complete one of `format`, and gives the bytes and the report.
///
/// # Panics
/// If the conversion fails.
#[track_caller]
pub fn write(format: &'static Format, document: Document) -> (Vec<u8>, Report) {
    let mut cx = Context::default();
    let output = Conversion::new(&MODEL, format)
        .write(document, &mut cx)
        .unwrap_or_else(|error| panic!("{error}"));
    (output, cx.finish())
}

/// Writes `input` in its own format, and checks that it reads back as the same document, and that
/// writing it once more changes no byte.
///
/// # Panics
/// If either differs.
#[track_caller]
pub fn check_rewrite(format: &'static Format, input: impl AsRef<[u8]>) {
    let rewrite = |bytes: &[u8]| {
        Conversion::new(format, format)
            .convert(bytes)
            .output
            .unwrap_or_else(|error| panic!("{error}"))
    };
    let read = |bytes: &[u8]| {
        outline(
            &format.read(bytes, &mut Context::default()).unwrap_or_else(|error| panic!("{error}")),
        )
    };
    let once = rewrite(input.as_ref());
    println!("written:\n{}", String::from_utf8_lossy(&once));
    assert_text(&read(&once), &read(input.as_ref()));
    assert_eq!(
        rewrite(&once).escape_ascii().to_string(),
        once.escape_ascii().to_string(),
        "a second writing differs"
    );
}

/// Writes generated documents, full of every format's special characters, with `writer`, and reads
/// them back with `reader`, which is usually the same format. Only reported losses may differ.
///
/// It tries documents of structure and documents of looks, and compares what `--verify` does.
///
/// # Panics
/// On the first document that differs, showing it and the output.
#[track_caller]
pub fn check_round_trip(writer: &'static Format, reader: &'static Format) {
    let cases = std::env::var("ROUND_TRIP_CASES")
        .ok()
        .and_then(|count| count.parse().ok())
        .unwrap_or(CASES);
    let mut conversion = Conversion::new(&MODEL, writer);
    conversion.verify_with = Some(reader);
    for seed in 0..cases {
        for make in [generate, generate_looks] {
            let Err(error) = conversion.write(make(seed), &mut Context::default()) else {
                continue;
            };
            let output = Conversion::new(&MODEL, writer).write(make(seed), &mut Context::default());
            panic!(
                "the document:\n{}\nits {}:\n{}\nseed {seed}: {error}",
                outline(&make(seed)),
                writer.name,
                String::from_utf8_lossy(&output.unwrap_or_default())
            );
        }
    }
}
