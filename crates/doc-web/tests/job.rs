//! What the page's worker calls, without a browser.

use std::io::{Cursor, Read};

use doc_web::Job;
use serde_json::{Value, json};

fn convert(files: &[(&str, &[u8])], request: Value) -> (Job, Value) {
    let mut job = Job::create().unwrap();
    files.iter().for_each(|(path, bytes)| job.add_file(path, bytes.to_vec()));
    let summary = job.convert(&request.to_string()).unwrap();
    (job, parse(Some(summary)))
}

fn parse(json: Option<String>) -> Value {
    serde_json::from_str(&json.unwrap()).unwrap()
}

#[test]
fn a_file_is_detected_and_named_for_its_target() {
    let request =
        json!({ "input": "tea.apt.vm", "to": "markdown", "writeOptions": { "templates": "fill" } });
    let (job, summary) = convert(&[("tea.apt.vm", b"  Serve it <<hot>>.")], request);
    assert_eq!(
        (&summary["paths"], &summary["files"][0]["from"]),
        (&json!(["tea.md"]), &json!("apt"))
    );
    assert_eq!(job.output("tea.md").unwrap(), b"Serve it **hot**.\n");
    let page = parse(job.output_page("tea.md"));
    assert!(page["html"].as_str().unwrap().contains("<strong>hot</strong>"));
    assert_eq!(page["basis"], "read-back");
}

#[test]
fn a_bad_file_gives_a_report_and_no_output() {
    let (_, summary) = convert(
        &[("tea.json", b"{\n[")],
        json!({ "input": "tea.json", "from": "doc-json", "to": "html" }),
    );
    assert_eq!((&summary["paths"], &summary["files"][0]["status"]), (&json!([]), &json!("failed")));
    assert_eq!(summary["files"][0]["diagnostics"][0]["place"]["line"], 2);
}

#[test]
fn a_folder_becomes_a_zip() {
    let files: [(&str, &[u8]); 2] = [("docs/a.qtf", b"[^b.qtf^ Next]"), ("docs/b.qtf", b"Tea")];
    let (job, summary) = convert(&files, json!({ "input": "docs", "to": "markdown" }));
    assert_eq!((&summary["isTree"], &summary["paths"]), (&json!(true), &json!(["a.md", "b.md"])));
    let mut archive = zip::ZipArchive::new(Cursor::new(job.zip().unwrap())).unwrap();
    let mut text = String::new();
    archive.by_name("a.md").unwrap().read_to_string(&mut text).unwrap();
    assert_eq!(text, "[Next](b.md)\n");
}

#[test]
fn a_large_file_is_shown_in_part() {
    let text: String = (1..=50_000).map(|line| format!("- line {line}\n")).collect();
    let (job, _) = convert(&[("a.md", text.as_bytes())], json!({ "input": "a.md", "to": "html" }));
    let lines = parse(job.source_lines("a.md", 40_000));
    assert!(lines["text"].as_str().unwrap().starts_with("- line 39900\n"));
    assert_eq!((&lines["firstLine"], &lines["isEditable"]), (&json!(39_900), &json!(false)));
    assert_eq!(parse(job.output_page("a.html"))["isWhole"], false);
}

#[test]
fn only_formats_that_need_no_program_are_offered() {
    let catalogue = parse(Some(Job::create().unwrap().catalogue()));
    let has = |name: &str| {
        catalogue["writers"].as_array().unwrap().iter().any(|format| format["name"] == name)
    };
    assert!(has("typst") && !has("pdf"));
}
