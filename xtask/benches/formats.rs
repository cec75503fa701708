//! Every reader and writer in process, beside pulldown-cmark's own HTML.
//!
//! The inputs are the samples in `testdata`, or the documents under `DOC_HUB_CORPUS`, joined.

#[path = "../src/bench/corpus.rs"]
mod corpus;

use std::path::PathBuf;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use doc_convert::Conversion;
use doc_model::Format;
use pulldown_cmark::{Options, Parser, html};

const SIZE: usize = 500_000;

static FORMATS: [&Format; 17] = [
    &fmt_apt::FORMAT,
    &fmt_bravo::FORMAT,
    &fmt_json::FORMAT,
    &fmt_markdown::FORMAT,
    &fmt_pandoc::FORMAT,
    &fmt_ptf::FORMAT,
    &fmt_qtf::FORMAT,
    &fmt_textframe::FORMAT,
    &in_html::FORMAT,
    &in_rtf::FORMAT,
    &in_xdoc::FORMAT,
    &out_docx::FORMAT,
    &out_html::FORMAT,
    &out_latex::FORMAT,
    &out_man::FORMAT,
    &out_plain::FORMAT,
    &out_rtf::FORMAT,
];

/// A document of the format called `name`, if there are files to make one of.
fn joined(name: &str) -> Option<Vec<u8>> {
    let joining = corpus::JOININGS.iter().find(|joining| joining.format == name)?;
    let samples = PathBuf::from(concat!(env!("CARGO_MANIFEST_DIR"), "/../testdata"));
    let mut folders =
        std::env::var_os("DOC_HUB_CORPUS").map(PathBuf::from).into_iter().chain([samples]);
    folders.find_map(|folder| {
        let files = joining.files(&folder).into_iter().filter_map(|path| std::fs::read(path).ok());
        let files: Vec<Vec<u8>> = files.filter(|file| joining.takes(file)).collect();
        (!files.is_empty()).then(|| joining.join(&files, SIZE))
    })
}

fn convert(from: &'static Format, to: &'static Format, input: &[u8]) -> Vec<u8> {
    Conversion::new(from, to).convert(input).output.expect("the document converts")
}

fn conversions(criterion: &mut Criterion) {
    // glibc keeps freed memory only after it has seen a large block go, so the first benchmark
    // would otherwise pay for fresh pages and the later ones not.
    drop(std::hint::black_box(vec![0_u8; 30 << 20]));
    let markdown = joined("markdown").expect("there is a Markdown sample");
    let mut group = criterion.benchmark_group("to-html");
    group.throughput(Throughput::Bytes(markdown.len() as u64));
    let text = String::from_utf8_lossy(&markdown);
    // Those that our reader sets.
    let options = Options::ENABLE_TABLES
        | Options::ENABLE_STRIKETHROUGH
        | Options::ENABLE_TASKLISTS
        | Options::ENABLE_FOOTNOTES
        | Options::ENABLE_DEFINITION_LIST;
    group.bench_function("pulldown-cmark", |bencher| {
        bencher.iter(|| {
            let mut out = String::with_capacity(text.len() * 3 / 2);
            html::push_html(&mut out, Parser::new_ext(&text, options));
            out
        });
    });
    for from in FORMATS.into_iter().filter(|format| format.reader.is_some()) {
        let input =
            joined(from.name).unwrap_or_else(|| convert(&fmt_markdown::FORMAT, from, &markdown));
        group.throughput(Throughput::Bytes(input.len() as u64));
        group.bench_function(from.name, |bencher| {
            bencher.iter(|| convert(from, &out_html::FORMAT, &input))
        });
    }
    group.finish();

    let mut group = criterion.benchmark_group("from-markdown");
    group.throughput(Throughput::Bytes(markdown.len() as u64));
    for to in FORMATS.into_iter().filter(|format| format.writer.is_some()) {
        group.bench_function(to.name, |bencher| {
            bencher.iter(|| convert(&fmt_markdown::FORMAT, to, &markdown))
        });
    }
    group.finish();
}

criterion_group!(benches, conversions);
criterion_main!(benches);
