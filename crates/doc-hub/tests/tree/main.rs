//! Whole trees, through the command line.

#![cfg(all(
    feature = "apt",
    feature = "bravo",
    feature = "html",
    feature = "markdown",
    feature = "qtf",
    feature = "xdoc"
))]

mod archive;
mod folder;

use std::fs;

use serde_json::Value;

use self::folder::Folder;

fn maven_project() -> Folder {
    Folder::with(&[
        ("pom.xml", "<project><name>Kettle</name><version>1.2</version></project>"),
        (
            "src/site/site.xml",
            r#"<site><body><menu name="Use"><item name="Tea" href="use/tea.html"/><item name="Goals" href="plugin-info.html"/></menu></body></site>"#,
        ),
        (
            "src/site/apt/index.apt.vm",
            "Home\n\n  Version ${project.version}: {{{./use/tea.html#Green tea}tea}}, {{{./faq.html#why}why}}.\n\n* More\n\n  {{{./apidocs/}API}}\n",
        ),
        (
            "src/site/apt/use/tea.apt",
            " ---\n Tea\n\nGreen tea\n\n%{snippet|file=pom.xml}\n\n[../images/pot] A pot\n\n  {{{../}Home}}\n",
        ),
        (
            "src/site/fml/faq.fml",
            r#"<faqs><part><faq id="why"><question>Why?</question><answer>So.</answer></faq></part></faqs>"#,
        ),
        ("src/site/de/apt/index.apt", "Start\n\n[images/pot.png]\n"),
        ("src/site/resources/images/pot.png", "picture"),
        ("src/site/resources/raw.apt", "Not a page"),
    ])
}

#[test]
fn a_maven_site_is_published_with_its_menu_and_values() {
    let folder = maven_project();
    let messages = folder.run("src/site -o out --strict -M project.version=2.0", 0);
    assert!(
        messages.ends_with(
            "4 converted, 3 copied, 0 skipped, 0 failed; 1 link had no target in the source\n"
        ),
        "{messages}"
    );
    assert_eq!(
        folder.list("out"),
        "contents.html de/index.html faq.html images/pot.png index.html raw.apt site.xml use/tea.html"
    );
    folder.check_has(
        "out/index.html",
        &["Version 2.0", "\"use/tea.html#Green_tea\"", "\"./apidocs/\"", "<span>Kettle</span>"],
    );
    folder.check_has(
        "out/use/tea.html",
        &[
            "\"../images/pot.png\"",
            "\"../index.html\"",
            ">name</span>&gt;Kettle",
            "data-page=\"use/tea.html\"",
        ],
    );
    folder.check_has("out/de/index.html", &["lang=\"de\"", "src=\"../images/pot.png\""]);
    let navigation = fs::read_to_string(folder.path("out/site-assets/navigation.js")).unwrap();
    assert!(navigation.contains("\"Tea\",\"use/tea.html\"") && !navigation.contains("Goals"));
}

#[test]
fn a_maven_site_becomes_markdown_for_github() {
    let folder = maven_project();
    folder.run("src/site -t markdown -o out --verify --report report.json", 0);
    assert_eq!(
        folder.list("out"),
        "de/index.md faq.md images/pot.png index.md.vm raw.apt site.xml use/tea.md"
    );
    folder.check_has(
        "out/index.md.vm",
        &["${project.version}", "(use/tea.md#Green_tea)", "(faq.md#why)"],
    );
    folder
        .check_has("out/use/tea.md", &["id=\"Green_tea\"", "(../index.md)", "<name>Kettle</name>"]);

    let report: Value =
        serde_json::from_slice(&fs::read(folder.path("report.json")).unwrap()).unwrap();
    let first = &report["files"][0];
    assert_eq!(first["sources"][0], "src/site/apt/index.apt.vm");
    assert_eq!([&first["output"], &first["status"]], ["out/index.md.vm", "converted"]);
}

#[test]
fn a_maven_site_becomes_markdown_for_maven() {
    let folder = maven_project();
    folder.add("src/site/markdown/kept.md", b"Kept   *as*\nit is\n===\n");
    folder.run("src/site -t markdown -O flavor=doxia -o out --verify", 0);
    assert_eq!(
        folder.list("out"),
        "de/markdown/index.md markdown/faq.md markdown/index.md.vm markdown/kept.md markdown/use/tea.md \
         resources/images/pot.png resources/raw.apt site.xml"
    );
    folder.check_has("out/markdown/index.md.vm", &["(use/tea.html#Green_tea)"]);
    folder.check_has(
        "out/markdown/use/tea.md",
        &["<!-- MACRO{snippet|file=pom.xml} -->", "(../images/pot.png)"],
    );
    folder.check_has("out/markdown/kept.md", &["Kept   *as*\n"]);
}

#[test]
fn topics_link_by_address_and_by_name_within_their_language() {
    let links = "[^topic`:`/`/Tea`/src`/Pot`$en`-us`#Pot`:`:Fill`(int`)^ a] [^Pot^ b] [^size`_t^ c] [^topic`:`/`/No`/src`/X`_en`-us^ d]";
    let pot = "topic \"Pot\";[:Upp`:`:Pot`:`:class: Pot&][:Pot`:`:Fill`(int`): Fill]";
    let folder = Folder::with(&[
        ("in/Tea/src.tpp/Pot_en-us.tpp", pot),
        ("in/Tea/src.tpp/Pot_cs-cz.tpp", pot),
        ("in/Tea/srcdoc.tpp/Use_en-us.tpp", &format!("topic \"Use\";{links}")),
        ("in/Tea/srcdoc.tpp/Use_cs-cz.tpp", &format!("topic \"Use\";{links}")),
        ("in/Tea/src.tpp/Pot_en-us.tppi", "TITLE(\"Pot\")"),
        ("in/Tea/src.tpp/all.i", "TOPIC(\"Pot\")"),
        ("in/Tea/list.tpp", "template <class T> struct List;"),
    ]);
    let messages = folder.run("in -o out", 0);
    assert!(messages.contains("4 converted, 1 copied, 2 skipped, 0 failed; 2 links"), "{messages}");
    let english = [
        "\"../src.tpp/Pot_en-us.html#Pot::Fill.28int.29\"",
        "\"../src.tpp/Pot_en-us.html#Upp::Pot::class\"",
    ];
    folder.check_has("out/Tea/srcdoc.tpp/Use_en-us.html", &english);
    folder.check_has("out/Tea/srcdoc.tpp/Use_cs-cz.html", &["Pot_cs-cz.html#Upp::Pot::class"]);
    folder.check_has("out/Tea/src.tpp/Pot_en-us.html", &["id=\"Pot::Fill.28int.29\""]);
    folder.check_has("out/index.html", &["Čeština", "\"Tea/srcdoc.tpp/Use_en-us.html\">Use<"]);
}

#[test]
fn bravo_files_are_found_by_content() {
    let folder = Folder::with(&[
        ("in/Memo.bravo!3", "Tea\x1ac\\f1\r"),
        ("in/Pot.mesa", "Pot: PROGRAM =\rBEGIN END.\r"),
        ("in/User.Cm", "[BRAVO]\rFONT:1 HELVETICA 8\r"),
        ("in/Bravo.run", "\0\x01\0\0\x02\x03"),
        ("in/broken.dsk", "no disk"),
    ]);
    let messages = folder.run("in -o out", 0);
    assert!(messages.contains("2 converted, 1 copied, 2 skipped, 0 failed"), "{messages}");
    assert!(messages.contains("warning[bravo.not-a-disk]"), "{messages}");
    assert_eq!(folder.list("out"), "Memo.bravo!3.html Pot.mesa.html User.Cm index.html");
    folder.check_has("out/Memo.bravo!3.html", &["var(--sans)"]);
}

#[test]
fn verifying_reads_the_output_with_the_same_user_cm() {
    let folder =
        Folder::with(&[("in/Memo", "c\x1a\\f3\r"), ("in/User.Cm", "[BRAVO]\rFONT:3 MATH 10\r")]);
    folder.run("in -t bravo --verify -o out", 0);
    folder.run("out -o site", 0);
    folder.check_has("site/Memo.html", &["©"]);
}

#[test]
fn a_disk_image_is_a_folder() {
    // The words of a sector: one spare, two of header, eight of label, and the data.
    let sector = |number: u16, next: u16, data: &[u8]| {
        let used = if number == 0 { 512 } else { data.len() as u16 };
        let label = [0, 0, 0, next << 12, 0, 0, used, number, 1, 0, 100];
        let mut data = data.to_vec();
        data.resize(512, 0);
        let words = data.chunks(2).map(|pair| u16::from_be_bytes([pair[0], pair[1]]));
        label.into_iter().chain(words).flat_map(u16::to_le_bytes).collect::<Vec<u8>>()
    };
    let image = [
        sector(1, 0, b""),
        sector(0, 2, b"\0\0\0\0\0\0\0\0\0\0\0\0\x05Memo."),
        sector(1, 0, b"Tea\x1ac\r"),
    ];
    let folder = Folder::with(&[]);
    folder.add("in/a.dsk", &image.concat());
    folder.run("in/a.dsk -o one", 0);
    folder.run("in -o all", 0);
    assert_eq!(
        [folder.list("one"), folder.list("all")],
        ["Memo.html index.html", "a.dsk/Memo.html index.html"]
    );
    folder.check_has("one/Memo.html", &[">Tea<"]);
}

#[test]
fn namesakes_are_all_kept_and_one_bad_file_stops_nothing() {
    let folder = Folder::with(&[
        ("in/a.apt", "  {{{./a.md}other}}"),
        ("in/a.md", "Text"),
        ("in/A.html", "copied"),
        ("in/bad.fml", "<project/>"),
        ("in/data.xml", "<data/>"),
    ]);
    let messages = folder.run("in -o out --jobs 3", 1);
    assert_eq!(folder.list("out"), "A.html a.apt.html a.md.html data.xml index.html");
    folder.check_has("out/a.apt.html", &["href=\"a.md.html\">other"]);
    assert_eq!(folder.run("in -o out --jobs 1", 1), messages);
}

#[test]
fn a_check_writes_nothing_and_fails_only_on_damage() {
    let folder = Folder::with(&[("in/a.apt", "  {{{./b.html}b}} {{nowhere}}")]);
    assert!(folder.run("in --check", 0).contains("2 links had no target"));
    folder.add("in/b.apt", b"  <open");
    assert!(folder.run("in --check -o out", 1).contains("1 passed, 1 failed"));
    assert_eq!(folder.list(""), "in/a.apt in/b.apt");
    folder.run("in", 2);
    assert!(folder.run("in in/a.apt -o out", 2).contains("input.folder"));
}

#[test]
fn sources_are_never_overwritten() {
    let folder =
        Folder::with(&[("in/a.apt", "A"), ("in/md/a.md", "source"), ("in/in/md/a.apt", "B")]);
    folder.run("in -t markdown -o in", 2);
    folder.run("in -t markdown -o in/md", 2);
    folder.run("in -t markdown -o .", 1);
    folder.check_has("in/md/a.md", &["source"]);
    folder.run("in -t markdown -o in/new", 0);
    folder.run("in -t markdown -o in/new", 0);
    assert_eq!(folder.list("in/new"), ".doc-hub-output a.md in/md/a.md md/a.md");
}

#[cfg(unix)]
#[test]
fn symbolic_links_lead_neither_round_nor_out() {
    use std::os::unix::fs::symlink;
    let folder = Folder::with(&[
        ("in/a/b.apt", "B"),
        ("in/c/d.apt", "D"),
        ("private/e.apt", "E"),
        ("out/keep", ""),
    ]);
    symlink("..", folder.path("in/a/loop")).unwrap();
    symlink("../private", folder.path("in/far")).unwrap();
    symlink("a/b.apt", folder.path("in/near.apt")).unwrap();
    symlink("../private", folder.path("out/c")).unwrap();
    symlink("../private/e.apt", folder.path("out/near.html")).unwrap();
    assert!(folder.run("in -o out", 1).contains("2 converted, 0 copied, 2 skipped, 1 failed"));
    assert_eq!(folder.list("out"), "a/b.html c index.html keep near.html");
    assert_eq!(
        (folder.list("private"), fs::read(folder.path("private/e.apt")).unwrap()),
        ("e.apt".into(), b"E".into())
    );
}

#[test]
fn the_report_tells_of_every_failure() {
    let folder = Folder::with(&[("a.md", "Tea"), ("data", "\0\x01"), ("taken/file", "")]);
    for (arguments, code) in [
        ("a.md -o taken", "file.unwritable"),
        ("missing.md", "file.unreadable"),
        ("data", "format.undetected"),
    ] {
        folder.run(&format!("{arguments} --report r.json"), 1);
        folder.check_has("r.json", &[code, r#""status": "failed""#, r#""output": null"#]);
    }
}

#[test]
fn a_report_replaces_only_an_earlier_report() {
    let folder = Folder::with(&[("in/a.md", "Tea")]);
    assert!(folder.run("in -o out --report in/a.md", 2).contains("output.is-input"));
    assert!(folder.run("in/a.md -o b.md --report ./b.md", 2).contains("output.is-report"));
    folder.check_has("in/a.md", &["Tea"]);
    for _ in 0..2 {
        folder.run("in --check --report in/r.json", 0);
    }
}

#[test]
fn a_wrong_path_does_not_pass_quietly() {
    let folder =
        Folder::with(&[("in/notes.dat", "Tea"), ("a.md", "Tea"), ("a.docx", "PK\x03\x04\0")]);
    assert!(folder.run("in -o out", 0).contains("warning[tree.empty]"));
    assert!(folder.run("in --check", 1).contains("error[tree.empty]"));
    assert!(folder.run("a.md --root nowhere", 2).contains("nowhere"));
    assert!(folder.run("a.docx", 1).contains("through pandoc"));
}

#[test]
fn plain_files_among_topics_are_copied() {
    let licence = "Copyright\nAll rights reserved.\n";
    let folder =
        Folder::with(&[("in/Copying", licence), ("in/a.qtf", "Tea"), ("in/b", "[* Tea&]")]);
    folder.run("in --from qtf --to markdown -o out", 0);
    assert_eq!(folder.list("out"), "Copying a.md b.md");
}

#[test]
fn templates_that_nothing_will_run_are_pointed_out() {
    let folder = maven_project();
    assert!(folder.run("src/site -t markdown -o a", 0).contains("tree.template"));
    for option in ["flavor=doxia", "templates=fill", "templates=keep"] {
        let messages = folder.run(&format!("src/site -t markdown -O {option} -o b"), 0);
        assert!(!messages.contains("tree.template"), "{messages}");
    }
}

#[test]
fn a_damaged_disk_fails_a_strict_run() {
    let image = fs::read(concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata/sample.dsk.gz"));
    let (folder, image) = (Folder::with(&[]), image.unwrap());
    folder.add("cut.dsk.gz", &image[..image.len() / 2]);
    assert!(folder.run("cut.dsk.gz -o out", 0).contains("bravo.cut-disk"));
    assert!(folder.run("cut.dsk.gz -o out --strict", 1).contains("strict.warning"));
    assert!(folder.run("cut.dsk.gz --check", 1).contains("check.failed"));
}

#[test]
fn a_disk_image_under_another_name_is_no_document() {
    let mut image = vec![0; 4872 * 534];
    // The second record leads a file: a full page, and version 1.
    (image[534 + 13], image[534 + 16]) = (2, 1);
    let folder = Folder::with(&[]);
    folder.add("disk.img", &image);
    assert!(folder.run("disk.img --from bravo", 1).contains("bravo.disk-image"));
}
