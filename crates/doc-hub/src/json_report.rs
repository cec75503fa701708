//! The JSON that `--report` writes. docs/reports.md describes it.

use std::path::{Path, PathBuf};

use doc_convert::tree::{FileOutcome, Status};

use doc_model::{Diagnostic, Error, Format, Location, Loss, Report};
use serde_json::{Value, json};

/// Rises only when a key changes its meaning or goes away.
const VERSION: u32 = 1;

/// The entry of one document. `from` is unknown if it failed before that was told.
pub fn of_document(
    sources: &[PathBuf],
    output: Option<&Path>,
    from: Option<&Format>,
    report: &Report,
    error: Option<&Error>,
) -> Value {
    let sources: Vec<_> = sources.iter().map(|path| path.to_string_lossy()).collect();
    let mut file = entry(report, error);
    file["sources"] = json!(sources);
    file["output"] = json!(output.filter(|_| error.is_none()).map(Path::to_string_lossy));
    file["from"] = json!(from.map(|format| format.name));
    file["status"] = json!(if error.is_some() { "failed" } else { "converted" });
    file
}

/// Whether `path` holds the report of an earlier run.
pub fn is_one(path: &Path) -> bool {
    let value = std::fs::read(path).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok());
    value.is_some_and(|value: Value| {
        ["version", "to", "files"].iter().all(|key| value.get(key).is_some())
    })
}

pub fn of_tree_file(outcome: &FileOutcome) -> Value {
    let mut file = entry(&outcome.report, outcome.error.as_ref());
    let sources = (outcome.status != Status::Generated).then(|| outcome.source.to_string_lossy());
    file["sources"] = json!(sources.as_slice());
    file["output"] = json!(outcome.output.as_deref().map(Path::to_string_lossy));
    file["from"] = json!(outcome.format.map(|format| format.name));
    file["status"] = json!(match outcome.status {
        Status::Converted => "converted",
        Status::Copied => "copied",
        Status::Skipped => "skipped",
        Status::Generated => "generated",
        _ => "failed",
    });
    if let Some(facts) = &outcome.facts {
        file["kind"] = json!(facts.kind);
        file["size"] = json!(facts.size);
        file["created"] = json!(facts.created);
        file["sha256"] = json!(facts.sha256);
        file["original"] = json!(facts.original.as_deref().map(Path::to_string_lossy));
    }
    file
}

pub fn whole(target: &str, files: Vec<Value>) -> Vec<u8> {
    format!("{:#}\n", json!({ "version": VERSION, "to": target, "files": files })).into_bytes()
}

/// The diagnostics and losses of one file.
fn entry(report: &Report, error: Option<&Error>) -> Value {
    let diagnostics: Vec<Value> =
        report.diagnostics.iter().chain(error.map(Error::diagnostic)).map(diagnostic).collect();
    let omitted: Vec<Value> = report
        .omitted
        .iter()
        .map(|omitted| json!({ "code": omitted.first.code, "count": omitted.count }))
        .collect();
    json!({ "diagnostics": diagnostics, "omitted": omitted, "losses": report.losses.iter().map(loss).collect::<Vec<Value>>() })
}

fn diagnostic(diagnostic: &Diagnostic) -> Value {
    json!({
        "severity": diagnostic.severity.to_string(),
        "code": diagnostic.code,
        "message": diagnostic.message,
        "hint": diagnostic.hint,
        "place": diagnostic.location.as_ref().map(place),
    })
}

fn loss(loss: &Loss) -> Value {
    json!({
        "grade": loss.kind.grade().to_string(),
        "code": loss.kind.code(),
        "message": loss.kind.message(),
        "count": loss.count,
        "place": loss.location.as_ref().map(place),
    })
}

fn place(location: &Location) -> Value {
    match location.line {
        0 => json!({ "file": location.file }),
        line => json!({ "file": location.file, "line": line, "column": location.column }),
    }
}
