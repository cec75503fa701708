//! Reading and writing pandoc's JSON.

use doc_testkit::{check_convert, check_damaged, check_read, check_round_trip, generate, write};
use fmt_pandoc::FORMAT;

fn file(blocks: &str) -> String {
    format!(r#"{{"pandoc-api-version":[1,23,1],"meta":{{}},"blocks":[{blocks}]}}"#)
}

#[test]
fn what_the_model_lacks_keeps_its_words() {
    let inlines = r#"{"t":"Quoted","c":[{"t":"DoubleQuote"},[{"t":"Str","c":"a"}]]},{"t":"Math","c":[{"t":"InlineMath"},"x^2"]},{"t":"Novelty"}"#;
    check_read(
        &FORMAT,
        file(&format!(r#"{{"t":"Para","c":[{inlines}]}}"#)),
        "paragraph \"“a”\" formula(\"x^2\")\nwarning pandoc-json.unknown-element 1:182",
    );
}

#[test]
fn a_task_is_read_and_written_as_pandoc_has_it() {
    let json = file(
        r#"{"t":"BulletList","c":[[{"t":"Plain","c":[{"t":"Str","c":"☒"},{"t":"Space"},{"t":"Str","c":"Boil"}]}]]}"#,
    );
    check_read(&FORMAT, &json, "list\n  item(done)\n    plain \"Boil\"");
    check_convert(&FORMAT, &FORMAT, &json, &json);
}

#[test]
fn other_json_and_old_versions_are_refused() {
    check_read(&FORMAT, "{\n\"blocks\": 3}", "error pandoc-json.bad-json 2:11");
    check_read(&FORMAT, file("").replace("23", "17"), "error pandoc-json.version");
}

#[test]
fn deep_nesting_is_refused() {
    let nested = r#"{"t":"SmallCaps","c":["#.repeat(300) + &"]}".repeat(300);
    let error = FORMAT
        .read(file(&format!(r#"{{"t":"Para","c":[{nested}]}}"#)), &mut Default::default())
        .unwrap_err();
    assert_eq!(error.diagnostic().code, "limit.depth");
}

#[test]
fn generated_documents_read_back() {
    check_round_trip(&FORMAT, &FORMAT);
    check_damaged(&FORMAT, write(&FORMAT, generate(3)).0);
}

#[test]
fn code_in_a_caption_is_put_on_its_line() {
    let code = r#"{"t":"CodeBlock","c":[["",[],[]],"tea\ncake"]}"#;
    let json = file(&format!(r#"{{"t":"Figure","c":[["",[],[]],[null,[{code}]],[]]}}"#));
    check_read(&FORMAT, json, "figure\n  caption \"tea cake\"");
}
