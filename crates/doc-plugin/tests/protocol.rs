//! Pins version 1 of the protocol to the samples in testdata/plugin.
#![cfg(unix)]

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::sync::Arc;

use doc_model::{
    Aspect, Context, Feature, Format, Grade, Holds, MemoryFiles, OptionSpec, Options, Report,
    Settings, Source, Wrap,
};
use doc_plugin::Plugin;
use serde_json::Value;

const SAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata/plugin");

// One test, because a script cannot be run while another thread's child has it open for writing.
#[test]
fn the_samples_of_version_1_are_spoken() {
    let folder = tempfile::tempdir().unwrap();
    let (program, request) = (folder.path().join("doc-hub-tea"), folder.path().join("request"));
    let script = format!(
        r#"#!/bin/sh
        if [ $1 = describe ]; then exec cat '{SAMPLES}/description.json'; fi
        head -n 1 > '{}'
        tr -d '\n' < '{SAMPLES}/reply.json'; echo; echo '{{"doc-json":1}}'"#,
        request.display()
    );
    fs::write(&program, script).unwrap();
    fs::set_permissions(&program, fs::Permissions::from_mode(0o755)).unwrap();

    let format = Plugin::load(&program).unwrap().format();
    check_description(format);
    let mut cx = context();
    format.read_all(&[Source::new("menu.tea", "one\ntwo")], &mut cx).unwrap();
    check_request(&request);
    check_reply(&cx.finish());
}

fn check_description(format: &Format) {
    assert_eq!((format.name, format.description), ("tea", "Menus of a tea room"));
    assert_eq!(
        [format.aliases, format.extensions, format.project_markers],
        [["chai"], ["tea"], ["teapot.toml"]]
    );
    assert!(format.is_binary && format.has_control_codes);
    assert_eq!(format.read_options, [OptionSpec::file("blend", "A list of leaves")]);
    let strength = OptionSpec::choice("strength", &["weak", "strong"], "How long to brew");
    assert_eq!(format.write_options, [strength]);
    let holds: Holds = format.writer.unwrap().holds(&Context::default());
    assert!(
        Feature::all().filter(|&it| holds.has(it)).eq([Feature::Headings, Feature::CodeBlocks])
    );
    assert_eq!(
        (holds.heading_levels(), [holds.raw(), holds.foreign()]),
        (3, [&["html"][..], &["tea"]])
    );
}

fn context() -> Context {
    let mut settings = Settings::default();
    settings.encoding = Some("utf-8".into());
    settings.metadata.add("title", "Menu");
    (settings.fragment, settings.embed_resources) = (true, true);
    (settings.wrap, settings.columns) = (Some(Wrap::Auto), Some(60));
    settings.style_sheets.push(Source::new("cafe.css", "p {}"));
    settings.header_includes.push(r#"<meta name="robots" content="none">"#.into());
    settings.output_name = Some("menu.html".into());
    let mut options = Options::default();
    options.set("strength", "weak");
    options.set_file("blend", Source::new("blend.txt", "assam"));
    let mut cx =
        Context::new(settings).with_files(Arc::new(MemoryFiles::default()), "cafe/menu.tea");
    cx.set_options(options);
    cx.set_fills_templates(true);
    cx
}

/// The hub may send more members than the sample has.
fn check_request(sent: &Path) {
    let load = |path: &Path| serde_json::from_slice::<Value>(&fs::read(path).unwrap()).unwrap();
    let (sent, sample) = (load(sent), load(&Path::new(SAMPLES).join("request.json")));
    for (member, value) in sample.as_object().unwrap() {
        assert_eq!(&sent[member], value, "{member}");
    }
}

fn check_reply(report: &Report) {
    let shown: Vec<String> = report.diagnostics.iter().map(ToString::to_string).collect();
    let leaf = "blend.txt:3:2: note: this leaf is unknown";
    assert_eq!(shown, ["menu.tea:2:1: warning: this has gone cold", leaf, leaf]);
    let cold = &report.diagnostics[0];
    assert_eq!((&*cold.code, cold.hint.as_deref()), ("tea.cold", Some("brew it again")));
    let loss = &report.losses[0];
    assert_eq!(
        (loss.kind.code(), loss.kind.grade(), loss.count),
        ("tea.steam", Grade::Structure, 3)
    );
    assert!(loss.kind.affects(Aspect::Headings) && !loss.kind.affects(Aspect::Words));
    assert_eq!(loss.location.as_ref().unwrap().to_string(), "menu.tea:1:2");
    let file = &report.side_files[0];
    assert_eq!((&*file.path, &*file.bytes), ("pictures/pot.txt", &b"tea"[..]));
}
