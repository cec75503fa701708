//! The codes of diagnostics and losses are stable. `codes.txt` lists all that the sources have, so
//! that a code which is renamed or dropped shows in a diff. `UPDATE_GOLDEN=1` rewrites it.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use doc_convert::tree::{Event, Tree};
use doc_convert::{Conversion, detect};
use doc_model::{Format, Likeness, Registry, Source};

use crate::{files_under, repository};

/// What a code starts with, if not with the name of a format.
const AREAS: &str = "check doxia engine file filter flag format input inventory limit link metadata option \
    output picture plugin strict text tree velocity verify";

/// Codes that no test can bring about, with the reason.
const UNTESTABLE: [(&str, &str); 1] =
    [("docx.archive", "writing an archive to memory cannot fail")];

/// A source file's code without comments, and its unit tests.
fn split_source(text: &str) -> (String, &str) {
    let (code, tests) = text.split_once("#[cfg(test)]").unwrap_or((text, ""));
    let lines = code.lines().filter(|line| !line.trim_start().starts_with("//"));
    (lines.map(str::trim).collect(), tests)
}

fn is_in_code(c: char) -> bool {
    c.is_ascii_lowercase() || c.is_ascii_digit() || matches!(c, '.' | '-')
}

/// The string literals in `source` that are codes.
fn codes_in(source: &str, areas: &[&str]) -> Vec<String> {
    let mut codes = Vec::new();
    for (start, _) in source.match_indices('"') {
        let (before, rest) = (&source[..start], &source[start + 1..]);
        let literal = &rest[..rest.find(|c| !is_in_code(c)).unwrap_or(rest.len())];
        if literal.is_empty() || !rest[literal.len()..].starts_with('"') {
            continue;
        }
        let is_made = ["LossKind::new(", "::error(", "::warning(", "::note(", "::advice("]
            .iter()
            .any(|call| before.ends_with(call));
        let has_area = literal.split_once('.').is_some_and(|(area, name)| {
            areas.contains(&area) && !["", "vm", "xml", "js", "ts", "tsv"].contains(&name)
        });
        // A constant with such a name is a key among a document's extras.
        let is_key = before.ends_with("&str = ") && !before.ends_with("NO_TARGET: &str = ");
        if is_made || has_area && !is_key {
            codes.push(literal.to_owned());
        } else if before.ends_with("= damage(") || before.ends_with("= in_doxia(") {
            // APT and PTF share a reader, which puts the format's name first.
            codes.push(format!("apt.{literal}"));
        }
    }
    codes
}

#[test]
fn every_code_is_listed_and_appears_in_a_test() {
    let registry = Registry::linked().unwrap();
    let areas: Vec<&str> =
        AREAS.split(' ').chain(registry.iter().map(|format| format.name)).collect();
    let snapshot = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/codes.txt");
    let mut codes = BTreeSet::new();
    // That checks a hub with fewer features.
    let mut tests = fs::read_to_string(repository().join(".ci/run")).unwrap();
    for path in files_under(&repository().join("crates")) {
        let Ok(text) = fs::read_to_string(&path) else { continue };
        let inside = path.strip_prefix(repository()).unwrap();
        if inside.iter().any(|part| part == "tests") {
            tests += if path.ends_with("tests/codes.txt") { "" } else { &text };
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let (source, unit_tests) = split_source(&text);
            codes.extend(codes_in(&source, &areas));
            tests += unit_tests;
        }
    }
    let listed: String = codes.iter().map(|code| format!("{code}\n")).collect();
    if std::env::var_os("UPDATE_GOLDEN").is_some() {
        fs::write(&snapshot, &listed).unwrap();
    }
    doc_testkit::assert_text(&listed, &fs::read_to_string(&snapshot).unwrap());

    let words: BTreeSet<&str> = tests.split(|c| !is_in_code(c)).collect();
    let is_tested =
        |code: &&String| words.contains(&***code) || UNTESTABLE.iter().any(|(own, _)| own == code);
    let untested: Vec<&String> = codes.iter().filter(|code| !is_tested(code)).collect();
    assert!(untested.is_empty(), "add a line for each to tests/cases/codes.txt: {untested:?}");
}

#[test]
fn two_formats_may_share_neither_a_name_nor_a_file() {
    const fn like_markdown(name: &'static str) -> Format {
        let mut format = Format::new(name, "").with_sniffer(|_| Likeness::Strong);
        format.reader = fmt_markdown::FORMAT.reader;
        format
    }
    static FORMATS: [Format; 2] = [like_markdown("one"), like_markdown("two")];
    let mut registry = Registry::default();
    registry.add(&FORMATS[0]).unwrap();
    registry.add(&FORMATS[1]).unwrap();
    assert_eq!(registry.add(&FORMATS[1]).unwrap_err().diagnostic().code, "format.duplicate");
    let error = detect(&registry, &Source::new("tea", "Tea")).unwrap_err();
    assert_eq!(error.diagnostic().code, "format.ambiguous");
}

#[test]
fn a_site_says_that_its_search_index_is_cut() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("docs")).unwrap();
    fs::write(folder.path().join("docs/tea.md"), "word ".repeat(1000) + "last\n\n# Heading")
        .unwrap();
    let mut conversion = Conversion::new(&fmt_markdown::FORMAT, &out_html::FORMAT);
    conversion.settings.limits.unpacked_bytes = 16_000;
    let mut codes = Vec::new();
    let observe = |event| {
        if let Event::Done(file) = event {
            codes.extend(file.report.diagnostics.into_iter().map(|diagnostic| diagnostic.code));
        }
    };
    let tree = Tree::new(&Registry::linked().unwrap(), &conversion);
    tree.run(folder.path().join("docs"), Some(&folder.path().join("site")), observe).unwrap();
    assert_eq!(codes, ["tree.search-cut"]);
    let index = fs::read_to_string(folder.path().join("site/site-assets/search.js")).unwrap();
    assert!(
        index.contains("word word")
            && !index.contains("word last")
            && index.contains("\"heading\",\"Heading\"")
    );
}

#[test]
#[cfg(target_os = "linux")]
fn a_name_that_is_not_unicode_fails_only_its_file() {
    use std::os::unix::ffi::OsStrExt;

    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(std::ffi::OsStr::from_bytes(b"th\xe9.md")), "Tea").unwrap();
    fs::write(folder.path().join("tea.md"), "Tea").unwrap();
    let run = crate::run_in(folder.path(), &[".", "--check"], "");
    assert!(
        run.stderr.contains("tree.bad-name") && run.stderr.contains("1 passed, 1 failed"),
        "{}",
        run.stderr
    );
}
