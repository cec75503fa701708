//! Runs `cargo fuzz` on each parser in turn, seeded with the samples.
//!
//! No parser, pass or writer has unsafe code, so no sanitizer is needed and stable Rust will do.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::Result;

/// Each parser that `fuzz/src/main.rs` knows, with the files that it starts from.
const PARSERS: [(&str, &[&str]); 15] = [
    ("apt", &["testdata/sample.apt"]),
    ("ptf", &["testdata/sample.ptf"]),
    ("qtf", &["testdata/sample.tpp"]),
    ("bravo", &["testdata/sample.bravo"]),
    ("alto-disk", &["fuzz/seeds/alto.dsk", "fuzz/seeds/alto.dm", "fuzz/seeds/alto.dm.Z"]),
    ("press", &["testdata/sample.press"]),
    ("tedit", &["testdata/sample.tedit"]),
    ("laurel", &["testdata/sample.mail"]),
    ("textframe", &["testdata/sample.textframe"]),
    (
        "rtf",
        &[
            "testdata/sample.rtf",
            "fuzz/seeds/outlook.rtf",
            "fuzz/seeds/formulas.rtf",
            "fuzz/seeds/wmf.rtf",
            "fuzz/seeds/emf.rtf",
        ],
    ),
    ("html", &["testdata/sample.html", "fuzz/seeds/word.html"]),
    ("xdoc", &["testdata/sample.xml", "testdata/sample.fml"]),
    ("markdown", &["testdata/sample.md", "fuzz/seeds/formulas.md", "fuzz/seeds/formulas-more.md"]),
    ("pandoc-json", &["fuzz/seeds/pandoc.json"]),
    ("doc-json", &["testdata/sample.doc.json"]),
];

/// Fuzzes the parsers in `names`, or all, and stops at the first finding.
pub fn run(root: &Path, names: &[String], seconds: u32) -> Result {
    let known = PARSERS.map(|(name, _)| name);
    if let Some(name) = names.iter().find(|name| !known.contains(&name.as_str())) {
        return Err(format!("there is no parser `{name}`; choose from {}", known.join(", ")).into());
    }
    if !Command::new("cargo").args(["fuzz", "--version"]).output()?.status.success() {
        return Err("cargo fuzz is missing; get it with `cargo install cargo-fuzz`".into());
    }
    let is_chosen = |name: &str| names.is_empty() || names.iter().any(|chosen| chosen == name);
    for (name, samples) in PARSERS.into_iter().filter(|(name, _)| is_chosen(name)) {
        let corpus = root.join("fuzz/corpus").join(name);
        fs::create_dir_all(&corpus)?;
        for sample in samples {
            fs::copy(root.join(sample), corpus.join(sample.replace('/', "-")))?;
        }
        let status = Command::new("cargo")
            .args(["fuzz", "run", "--sanitizer", "none", "--codegen-units", "16", "convert"])
            .arg(&corpus)
            .args(["--", "-max_len=4096", "-timeout=10", &format!("-max_total_time={seconds}")])
            .env("DOC_HUB_FUZZ", name)
            .current_dir(root)
            .status()?;
        if !status.success() {
            return Err(format!("fuzzing {name} failed; any finding is in fuzz/artifacts").into());
        }
    }
    Ok(())
}
