//! Tests of the JSON form.

use doc_model::{Context, Document};
use doc_testkit::{assert_text, check_damaged, check_read, check_rewrite, generate, outline};
use fmt_json::FORMAT;

const TESTDATA: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata");

fn sample(extension: &str) -> Vec<u8> {
    std::fs::read(format!("{TESTDATA}/sample.{extension}")).unwrap()
}

#[track_caller]
fn check_blocks(blocks: &str, expected: &str) {
    check_read(&FORMAT, format!("{{\"doc-json\":1,\"blocks\":[\n{blocks}]}}"), expected);
}

#[track_caller]
fn check_whole(document: &Document) {
    let json = FORMAT.write(document, &mut Context::default()).unwrap();
    let mut cx = Context::default();
    let again = FORMAT.read(json.clone(), &mut cx).unwrap();
    assert_text(&outline(&again), &outline(document));
    assert_eq!((again.page(), again.extras()), (document.page(), document.extras()));
    assert!(again.resources().eq(document.resources()));
    assert_eq!(FORMAT.write(&again, &mut cx).unwrap(), json);
    assert_eq!(cx.finish().diagnostics, []);
}

#[test]
fn the_sample_of_version_1_loads() {
    let mut cx = Context::default();
    let document = FORMAT.read(sample("doc.json"), &mut cx).unwrap();
    let found = outline(&document);
    assert!(
        found.contains(r#"paragraph{style=Tip} "Never"{bold color=#b03000} " boil green tea.""#)
    );
    assert!(found.contains(r#"image(image/svg+xml "a green dot" 9pt 9pt)"#));
    assert_eq!(document.blocks().count(), 9);
    let report = cx.finish();
    assert_eq!((report.diagnostics, report.losses), (vec![], vec![]));
    check_rewrite(&FORMAT, sample("doc.json"));
    check_damaged(&FORMAT, sample("doc.json"));
}

#[test]
fn the_whole_model_survives() {
    (0..300).for_each(|seed| check_whole(&generate(seed)));
    for (format, extension) in [(&fmt_qtf::FORMAT, "tpp"), (&in_rtf::FORMAT, "rtf")] {
        check_whole(&format.read(sample(extension), &mut Context::default()).unwrap());
    }
}

#[test]
fn members_may_come_in_any_order_and_looks_may_be_inline() {
    check_blocks(
        r#"{"children": ["a\nb"], "level": 2, "look": {"text": {"italic": true, "glow": 3}}, "type": "heading"}"#,
        r#"heading(2){italic} "a" soft-break "b""#,
    );
}

#[test]
fn an_unknown_node_leaves_its_content() {
    check_blocks(
        r#"{"type": "aside", "side": [1], "children": [{"type": "paragraph", "children": ["kept ", {"type": "math", "text": "x"}]}]}"#,
        "paragraph \"kept x\"\nlost structure doc-json.unknown-node x2",
    );
}

#[test]
fn a_bad_property_is_reported_at_its_place() {
    check_blocks(
        r#"{"type": "heading", "level": "two", "children": [{"type": "image", "resource": 7}]}"#,
        "heading(1) image\nwarning doc-json.bad-property 2:30\nwarning doc-json.bad-property 2:80",
    );
}

#[test]
fn what_is_not_doc_json_is_refused() {
    check_blocks("\"a\", 7", "error doc-json.bad-json 2:6");
    check_read(&FORMAT, "{\n  tea", "error doc-json.bad-json 2:3");
    check_read(&FORMAT, r#"{"blocks": []}"#, "error doc-json.version");
    check_read(&FORMAT, r#"{"blocks": 0, "doc-json": 2}"#, "error doc-json.version");
}

#[test]
fn nesting_is_limited_by_the_model_and_not_by_the_stack() {
    let nested = |depth: usize| {
        let (open, close) = (r#"{"type":"quote","children":["#.repeat(depth), "]}".repeat(depth));
        FORMAT
            .read(format!(r#"{{"doc-json":1,"blocks":[{open}{close}]}}"#), &mut Context::default())
    };
    assert_eq!(nested(190).unwrap().nodes().count(), 190);
    assert_eq!(nested(100_000).unwrap_err().diagnostic().code, "limit.depth");
}

#[cfg(feature = "plugin")]
#[test]
fn the_executable_does_what_the_library_does() {
    let plugin = doc_plugin::Plugin::load(env!("CARGO_BIN_EXE_doc-hub-doc-json")).unwrap();
    assert_eq!(plugin.format().extensions, FORMAT.extensions);
    let convert = |format: &doc_model::Format| {
        let cx = &mut Context::default();
        format.write(&format.read(sample("doc.json"), cx).unwrap(), cx).unwrap()
    };
    assert_eq!(convert(plugin.format()), convert(&FORMAT));
    check_read(plugin.format(), "{\n  tea", "error doc-json.bad-json 2:3");
    let unknown = r#"{"doc-json":1,"blocks":[{"type":"aside","text":"kept"}]}"#;
    check_read(plugin.format(), unknown, "plain \"kept\"\nlost structure doc-json.unknown-node x1");
}

#[test]
fn a_code_block_within_a_line_gives_its_lines() {
    let json = r#"{"doc-json":1,"blocks":[{"type":"paragraph","children":[
        {"type":"code-block","children":["tea\ncake"]}]}]}"#;
    let document = FORMAT.read(json, &mut Context::default()).unwrap();
    assert_eq!(document.root().plain_text(), "tea cake");
}
