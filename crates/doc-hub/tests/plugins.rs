//! The command line with plugins on PATH, and what it prints about its formats.
#![cfg(all(unix, feature = "html", feature = "qtf"))]

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::Command;

/// Reads any file as one paragraph, and leaves a trace of being run.
const TEA: &str = r#"#!/bin/sh
touch ran
case $1 in
describe) echo '{"doc-json":1,"name":"tea","aliases":["chai"],"extensions":["tea"],"reads":true}' ;;
*) echo {}; echo '{"doc-json":1,"blocks":[{"type":"paragraph","children":["brewed"]}]}' ;;
esac
"#;

/// Runs the hub in `folder`, which is also first on PATH. Gives its status and all that it prints.
fn hub(folder: &Path, arguments: &str, timeout: &str) -> (Option<i32>, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_doc-hub"))
        .args(arguments.split(' '))
        .current_dir(folder)
        .env("PATH", format!("{}:/usr/bin:/bin", folder.display()))
        .env("DOC_HUB_PLUGIN_TIMEOUT", timeout)
        .output()
        .unwrap();
    (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

fn install(folder: &Path, name: &str, script: &str) {
    fs::write(folder.join(name), script).unwrap();
    fs::set_permissions(folder.join(name), fs::Permissions::from_mode(0o755)).unwrap();
}

// One test, because a script cannot be run while another thread's child has it open for writing.
#[test]
fn plugins_are_found_when_they_are_needed_and_only_then() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let check = |arguments: &str, status: i32, part: &str| {
        let (found, text) = hub(folder, arguments, "60");
        assert!(found == Some(status) && text.contains(part), "{arguments}: {found:?}\n{text}");
    };
    install(folder, "doc-hub-tea", TEA);
    for name in ["a.qtf", "a.txt"] {
        fs::write(folder.join(name), "[= centred&]").unwrap();
    }
    fs::write(folder.join("b.tea"), "leaves").unwrap();

    check("a.qtf", 0, "centred");
    check("a.txt -o a.html", 0, "");
    check("--generate bash", 0, "--list-formats");
    check("--generate man", 0, ".TH doc-hub 1");
    assert!(!folder.join("ran").exists(), "a linked format paid for the search");

    check("b.tea --to qtf", 0, "brewed");
    check("a.qtf --from tea", 0, "brewed");
    check("a.qtf --from chai", 0, "brewed");
    check("a.qtf --from tae", 2, "did you mean `tea`?");
    check("a.qtf --to tea", 2, "tea cannot be written");
    check("--list-formats", 0, "doc-hub-tea");
    check("--list-formats", 0, "-O form=auto|topic|bare");

    install(folder, "doc-hub-slow", "#!/bin/sh\nexec sleep 600\n");
    let (status, text) = hub(folder, "a.qtf --from slow", "0.1");
    assert!(status == Some(1) && text.contains("plugin.timeout"), "{text}");
}
