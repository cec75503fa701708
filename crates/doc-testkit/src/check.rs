//! Compares what a reader makes with an outline, written in the test or kept in a file.

use std::fs;
use std::path::Path;

use doc_model::{Context, Format};

use crate::{outline, outline_report};

/// Reads `input` and compares the [`outline`] of the document and its diagnostics with `expected`.
///
/// # Panics
/// If they differ.
#[track_caller]
pub fn check_read(format: &Format, input: impl AsRef<[u8]>, expected: &str) {
    check_read_with(format, input, Context::default(), expected);
}

/// Like [`check_read`], in a context with options, settings or files.
#[track_caller]
pub fn check_read_with(format: &Format, input: impl AsRef<[u8]>, cx: Context, expected: &str) {
    assert_text(&read_outline(format, input.as_ref(), cx), expected);
}

/// Reads each file in `folder` and compares its outline with the file beside it whose name has
/// `.tree` added. With `UPDATE_GOLDEN=1` in the environment, it writes those files instead.
///
/// # Panics
/// If an outline differs, or the folder has no case.
#[track_caller]
pub fn check_golden(format: &Format, folder: impl AsRef<Path>) {
    let entries = fs::read_dir(folder).expect("the folder of cases can be read");
    let mut cases: Vec<_> = entries.flatten().map(|entry| entry.path()).collect();
    cases.retain(|path| {
        path.is_file() && path.extension().is_none_or(|extension| extension != "tree")
    });
    cases.sort();
    assert!(!cases.is_empty(), "the folder has no case");
    for case in cases {
        let input = fs::read(&case).expect("the case can be read");
        let found = read_outline(format, &input, Context::default());
        let golden = case.with_added_extension("tree");
        if std::env::var_os("UPDATE_GOLDEN").is_some() {
            fs::write(&golden, &found).expect("the golden file can be written");
        }
        println!("comparing with {}; UPDATE_GOLDEN=1 rewrites it", golden.display());
        assert_text(&found, &fs::read_to_string(&golden).unwrap_or_default());
    }
}

/// Compares two texts. `expected` may be indented as a whole and have blank lines around it.
///
/// # Panics
/// If they differ, naming the first line that does.
#[track_caller]
pub fn assert_text(found: &str, expected: &str) {
    let found = dedent(found);
    let expected = dedent(expected);
    if let Some(line) =
        (0..found.len().max(expected.len())).find(|&n| found.get(n) != expected.get(n))
    {
        let wanted = expected.get(line).unwrap_or(&"(the end)");
        let got = found.get(line).unwrap_or(&"(the end)");
        panic!(
            "line {} differs\nexpected: {wanted}\n   found: {got}\n\nall that was found:\n{}\n",
            line + 1,
            found.join("\n")
        );
    }
}

fn read_outline(format: &Format, input: &[u8], mut cx: Context) -> String {
    match format.read(input, &mut cx) {
        Ok(document) => outline(&document) + &outline_report(&cx.finish()),
        Err(error) => {
            cx.report(error.into());
            outline_report(&cx.finish())
        }
    }
}

fn dedent(text: &str) -> Vec<&str> {
    let lines = || text.trim_end().split('\n').skip_while(|line| line.trim().is_empty());
    let indents = lines().filter(|line| !line.trim().is_empty());
    let indent =
        indents.map(|line| line.len() - line.trim_start_matches(' ').len()).min().unwrap_or(0);
    lines().map(|line| line.get(indent..).unwrap_or("")).collect()
}
