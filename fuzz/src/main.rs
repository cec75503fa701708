//! Reads arbitrary bytes with one parser, checks the document, and takes it to a writer.
//!
//! `DOC_HUB_FUZZ` names the parser, so that one build serves them all. The input's length picks
//! the writer and the flags, which lets any real document be a seed as it is.

#![no_main]

mod invariants;

use std::sync::LazyLock;

use doc_convert::Conversion;
use doc_model::{Context, Format, Options, Settings, Source};

static WRITERS: [&Format; 15] = [
    &out_html::FORMAT,
    &fmt_markdown::FORMAT,
    &fmt_apt::FORMAT,
    &fmt_ptf::FORMAT,
    &fmt_qtf::FORMAT,
    &fmt_bravo::FORMAT,
    &fmt_textframe::FORMAT,
    &out_rtf::FORMAT,
    &out_docx::FORMAT,
    &out_latex::FORMAT,
    &out_man::FORMAT,
    &out_plain::FORMAT,
    &out_typst::FORMAT,
    &fmt_pandoc::FORMAT,
    &fmt_json::FORMAT,
];

static PARSER: LazyLock<String> =
    LazyLock::new(|| std::env::var("DOC_HUB_FUZZ").expect("DOC_HUB_FUZZ names a parser"));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // A Press file has one of few lengths, so its first bytes choose in their place.
    let start = || bytes.first_chunk().map_or(0, |&start| u16::from_be_bytes(start).into());
    let choice: usize = if *PARSER == "press" { start() } else { bytes.len() };
    let (writer, flags) = (WRITERS[choice % WRITERS.len()], choice / WRITERS.len());
    let has = |bit: u32| flags >> bit & 1 == 1;
    let (mut cx, mut options, mut name) = (Context::new(settings()), Options::default(), "input");
    let reader = match &**PARSER {
        "apt" => {
            name = if has(4) { "input.apt.vm" } else { name };
            &fmt_apt::FORMAT
        }
        "ptf" => {
            if has(4) {
                options.set("comments", "c");
            }
            &fmt_ptf::FORMAT
        }
        "bravo" => {
            if has(4) {
                options.set_file("profile", Source::new("User.Cm", bytes));
            }
            &fmt_bravo::FORMAT
        }
        "alto-disk" => {
            // Telling a container has a parser of its own.
            let site = fmt_bravo::FORMAT.site.and_then(|site| site.archive());
            site.map(|archive| archive.container_kind(bytes, bytes.len() as u64));
            return drop(doc_alto::unpack(bytes, &mut cx));
        }
        "press" => {
            if has(4) {
                options.set("view", "facsimile");
            }
            &in_press::FORMAT
        }
        "tedit" => &in_tedit::FORMAT,
        "laurel" => &in_laurel::FORMAT,
        "qtf" => &fmt_qtf::FORMAT,
        "textframe" => &fmt_textframe::FORMAT,
        "rtf" => &in_rtf::FORMAT,
        "html" => &in_html::FORMAT,
        "xdoc" => &in_xdoc::FORMAT,
        "markdown" => &fmt_markdown::FORMAT,
        "pandoc-json" => &fmt_pandoc::FORMAT,
        "doc-json" => &fmt_json::FORMAT,
        other => panic!("there is no parser called {other}"),
    };
    reader.sniffer.map(|sniff| sniff(bytes));
    cx.set_options(options);
    let Ok(document) = reader.read_all(&[Source::new(name, bytes)], &mut cx) else { return };
    invariants::check_document(&document);

    let mut conversion = Conversion::new(reader, writer);
    (conversion.safe, conversion.check) = (has(0), has(1));
    (conversion.contents_depth, conversion.number_sections) = (has(2).then_some(3), has(3));
    match conversion.write(document, &mut cx) {
        Ok(output) => invariants::check_output(&output, &conversion),
        Err(error) => assert!(error.diagnostic().code.starts_with("limit."), "{error}"),
    }
    cx.finish();
});

/// Small limits, so that whatever expands without a budget shows as a finding.
fn settings() -> Settings {
    let mut settings = Settings::default();
    settings.limits.unpacked_bytes = 4 << 20;
    settings.limits.nodes = 100_000;
    settings.limits.table_cells = 50_000;
    settings
}
