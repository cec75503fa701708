//! Runs the cases in `tests/cases`, each of which is one file of inputs, commands and outputs.
//!
//! ```text
//! Words before the first marker say what is tested, and why.
//!
//! === tea.apt
//!  Warm the pot.
//! $ doc-hub tea.apt -t plain
//! Warm the pot.
//! $ doc-hub absent.apt
//! error[file.unreadable]: [..]
//! ...
//! [status 1]
//! ```
//!
//! `=== NAME` starts a file, which is executable if it starts with `#!`. `$ ` starts a command for
//! `sh`, and what it must print follows, with standard error in its place. There `[..]` stands for
//! any part of a line and `...` for any lines. The case's folder is on `PATH`, so a file there can
//! be a plugin, and `$TESTDATA` is the folder of samples. `CASE=word` runs only the files whose
//! names hold that word.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::{files_under, repository};

/// A line that starts a file or a command, and the lines after it.
struct Section<'a> {
    head: &'a str,
    lines: Vec<&'a str>,
}

fn sections(case: &str) -> Vec<Section<'_>> {
    let mut sections: Vec<Section<'_>> = Vec::new();
    for line in case.lines() {
        if line.starts_with("=== ") || line.starts_with("$ ") {
            sections.push(Section { head: line, lines: Vec::new() });
        } else if let Some(section) = sections.last_mut() {
            section.lines.push(line);
        }
    }
    for section in &mut sections {
        while section.lines.pop_if(|line| line.is_empty()).is_some() {}
    }
    sections
}

fn line_matches(pattern: &str, line: &str) -> bool {
    let Some((start, rest)) = pattern.split_once("[..]") else { return pattern == line };
    let Some(line) = line.strip_prefix(start) else { return false };
    (0..=line.len()).any(|skipped| line.get(skipped..).is_some_and(|line| line_matches(rest, line)))
}

fn matches(patterns: &[&str], lines: &[&str]) -> bool {
    match (patterns, lines) {
        ([], _) => lines.is_empty(),
        (["...", rest @ ..], _) => {
            (0..=lines.len()).any(|skipped| matches(rest, &lines[skipped..]))
        }
        ([pattern, rest @ ..], [line, others @ ..]) => {
            line_matches(pattern, line) && matches(rest, others)
        }
        (_, []) => false,
    }
}

/// Writes through a child, since a program that any thread here has open for writing cannot be run.
fn save(folder: &Path, name: &str, text: &str) {
    let path = folder.join(name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    if !text.starts_with("#!") {
        return fs::write(path, text).unwrap();
    }
    Command::new("sh")
        .args(["-c", "printf %s \"$1\" > \"$0\""])
        .arg(&path)
        .arg(text)
        .status()
        .unwrap();
    fs::set_permissions(path, fs::Permissions::from_mode(0o755)).unwrap();
}

/// What the command printed, and its exit status.
fn run(folder: &Path, command: &str) -> (String, i32) {
    // The hub is linked into a folder of its own, so that it finds no plugin in Cargo's.
    let programs = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink(env!("CARGO_BIN_EXE_doc-hub"), programs.path().join("doc-hub"))
        .unwrap();
    let output = Command::new("sh")
        .args(["-c", &format!("exec 2>&1; umask 022; {command}")])
        .current_dir(folder)
        .env("PATH", format!("{}:{}:/usr/bin:/bin", programs.path().display(), folder.display()))
        .env("TESTDATA", repository().join("testdata"))
        .env_remove("CLICOLOR_FORCE")
        .stdin(Stdio::null())
        .output()
        .unwrap();
    (String::from_utf8_lossy(&output.stdout).into_owned(), output.status.code().unwrap_or(-1))
}

/// Describes each command of the case that gave something else.
fn check(case: &Path) -> Vec<String> {
    let text = fs::read_to_string(case).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let mut failures = Vec::new();
    assert!(text.contains("\n$ "), "{} has no command", case.display());
    for Section { head, mut lines } in sections(&text) {
        let Some(command) = head.strip_prefix("$ ") else {
            save(folder.path(), &head["=== ".len()..], &(lines.join("\n") + "\n"));
            continue;
        };
        let due = lines.pop_if(|line| line.starts_with("[status ")).unwrap_or("[status 0]");
        let (printed, status) = run(folder.path(), command);
        let printed_lines: Vec<&str> = printed.trim_end().lines().map(str::trim_end).collect();
        if due != format!("[status {status}]") || !matches(&lines, &printed_lines) {
            let (name, expected) = (case.file_name().unwrap().display(), lines.join("\n"));
            failures.push(format!(
                "{name}: {head}\n--- expected\n{expected}\n{due}\n--- found\n{printed}[status {status}]"
            ));
        }
    }
    failures
}

#[test]
fn every_case_gives_its_output() {
    let wanted = std::env::var("CASE").unwrap_or_default();
    let mut cases = files_under(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases"));
    cases.retain(|case| case.file_name().unwrap().to_string_lossy().contains(&wanted));
    assert!(!cases.is_empty());
    let failures: Vec<String> = cases.iter().flat_map(|case| check(case)).collect();
    assert!(failures.is_empty(), "\n{}\n", failures.join("\n\n"));
}

#[test]
fn wildcards_match_no_more_than_they_say() {
    assert!(matches(&["a[..]c", "...", "e"], &["abc", "d", "d", "e"]));
    assert!(!matches(&["a[..]c"], &["abcd"]));
    assert!(!matches(&["a", "..."], &["b", "a"]));
    assert!(!matches(&["a"], &["a", "b"]));
}
