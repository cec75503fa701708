//! Runs plugins that are shell scripts, sound and faulty.
#![cfg(unix)]

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::sync::{Arc, Mutex};

use doc_model::{Context, Error, Format, Likeness, MemoryFiles, Source};
use doc_plugin::{Plugin, Search};

const DESCRIPTION: &str =
    r#"{"doc-json":1,"name":"tea","reads":true,"writes":true,"sniffs":true,"asks-for-files":true}"#;

/// A script cannot be run while another thread's child still has it open for writing.
static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());

/// Gives `test` the plugin that answers `describe` with `description`, and else runs `script`.
fn with_plugin<T>(
    description: &str,
    script: &str,
    test: impl FnOnce(Result<&Plugin, Error>) -> T,
) -> T {
    let _guard = ONE_AT_A_TIME.lock();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("doc-hub-tea");
    let script =
        format!("#!/bin/sh\nif [ $1 = describe ]; then echo '{description}'; exit; fi\n{script}\n");
    fs::write(&path, script).unwrap();
    fs::set_permissions(&path, fs::Permissions::from_mode(0o755)).unwrap();
    fs::write(folder.path().join("doc-hub-notes"), "not a program").unwrap();
    let search = Search::in_folders(folder.path().as_os_str());
    assert_eq!(search.all().count(), 1);
    test(search.named("tea").map(|plugins| plugins[0]))
}

fn read_error(description: &str, script: &str) -> (String, String) {
    let read = |format: &Format| format.read(vec![b'x'; 1 << 20], &mut Context::default());
    let error = with_plugin(description, script, |plugin| read(plugin?.format())).unwrap_err();
    (error.diagnostic().code.to_string(), error.diagnostic().message.to_string())
}

#[test]
fn a_plugin_reads_and_reports_at_places_in_the_input() {
    let script = r#"
        echo '{"diagnostics":[{"severity":"warning","code":"tea.cold","message":"cold\u001b","at":5}]}'
        echo '{"doc-json":1,"blocks":[{"type":"paragraph","at":4,"children":["hot"]}]}'"#;
    with_plugin(DESCRIPTION, script, |plugin| {
        let mut cx = Context::default();
        let document = plugin.unwrap().format().read("one\ntwo", &mut cx).unwrap();
        let paragraph = document.blocks().next().unwrap();
        assert_eq!(paragraph.plain_text(), "hot");
        assert_eq!(cx.locate(paragraph.place()).unwrap().to_string(), "input:2:1");
        assert_eq!(cx.finish().diagnostics[0].to_string(), "input:2:2: warning: cold ");
    });
}

#[test]
fn a_plugin_gets_only_the_files_that_the_document_may_read() {
    let script = r#"
        read request; while read line && [ "$line" != ']}' ]; do :; done
        echo '{"ask":{"path":"a/pot.txt","content":true}}'; read inside
        echo '{"ask":{"path":"../pot.txt","content":true}}'; read outside
        echo '{}'; echo "$inside"; echo "$outside""#;
    with_plugin(DESCRIPTION, script, |plugin| {
        let files = Arc::new(MemoryFiles::default().with("a/pot.txt", "tea"));
        let mut cx = Context::default().with_files(files, "a/index.tea");
        let document = doc_model::Builder::default().finish().unwrap();
        let output =
            String::from_utf8(plugin.unwrap().format().write(&document, &mut cx).unwrap()).unwrap();
        let (inside, outside) = output.split_once('\n').unwrap();
        assert_eq!(inside, r#"{"data":"dGVh","error":null}"#);
        assert!(outside.starts_with(r#"{"data":"","error":"it lies outside"#), "{outside}");
    });
}

#[test]
fn a_plugin_may_tell_its_format_by_content() {
    with_plugin(DESCRIPTION, r#"echo '{"likeness":"strong"}'"#, |plugin| {
        assert_eq!(plugin.unwrap().sniff(&Source::new("a", "tea")), Likeness::Strong);
    });
}

#[test]
fn each_way_of_failing_has_its_error() {
    let (code, message) = read_error(DESCRIPTION, "echo out of tea >&2; exit 3");
    assert_eq!(code, "plugin.failed");
    assert!(message.contains("doc-hub-tea") && message.ends_with("out of tea"), "{message}");
    let side_file = r#"echo '{"side-files":[["../x",""]]}'"#;
    let own_error = r#"echo '{"diagnostics":[{"severity":"error","code":"tea.none"}]}'"#;
    for (description, script, code) in [
        (DESCRIPTION, "kill -9 $$", "plugin.failed"),
        (DESCRIPTION, "echo hello", "plugin.protocol"),
        (DESCRIPTION, side_file, "plugin.protocol"),
        (DESCRIPTION, "echo {}; echo [", "doc-json.bad-json"),
        (DESCRIPTION, own_error, "tea.none"),
        (r#"{"doc-json":2,"name":[]}"#, "", "doc-json.version"),
        (r#"{"doc-json":1}"#, "", "plugin.protocol"),
    ] {
        assert_eq!(read_error(description, script).0, code, "{script}");
    }
}
