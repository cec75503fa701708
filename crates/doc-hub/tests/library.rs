//! The library as a program uses it, on the samples.

#![cfg(all(feature = "apt", feature = "bravo", feature = "html", feature = "markdown"))]
#![cfg(all(feature = "qtf", feature = "rtf", feature = "pandoc-json"))]

use std::fs;
use std::path::{Path, PathBuf};

use doc_convert::tree::{Event, Tree};
use doc_convert::{Conversion, Filter, recover_structure};
use doc_hub as _;
use doc_model::{Context, Document, Format, MemoryFiles, Registry, Tag};
use doc_testkit::outline;

const MADE_OF_LOOKS: [(&str, &str); 3] =
    [("qtf", "sample.tpp"), ("rtf", "sample.rtf"), ("bravo", "sample.bravo")];

fn testdata() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../testdata")
}

fn reader(name: &str) -> &'static Format {
    Registry::linked().unwrap().reader(name).unwrap()
}

fn read(format: &str, source: impl Into<Vec<u8>>) -> Document {
    let mut cx = Context::default();
    let document = reader(format).read(source.into(), &mut cx).unwrap();
    recover_structure(document, &mut cx).unwrap()
}

fn sample(format: &str, name: &str) -> Document {
    read(format, fs::read(testdata().join(name)).unwrap())
}

fn written(to: &'static Format, document: Document) -> String {
    String::from_utf8(Conversion::writing(to).convert_document(document).output.unwrap()).unwrap()
}

fn markdown(document: Document) -> String {
    written(&fmt_markdown::FORMAT, document)
}

fn headings(document: &Document) -> Vec<String> {
    document.nodes_of(&[Tag::Heading]).map(|heading| heading.plain_text()).collect()
}

#[test]
fn the_headings_of_the_samples_are_those_of_their_markdown() {
    for (format, name) in MADE_OF_LOOKS {
        let direct = Conversion::new(reader(format), &fmt_markdown::FORMAT);
        let direct = direct.convert(fs::read(testdata().join(name)).unwrap()).output.unwrap();
        let (found, expected) =
            (headings(&sample(format, name)), headings(&read("markdown", direct)));
        assert!(!found.is_empty(), "{name}");
        assert_eq!(found, expected, "{name}");
    }
}

#[test]
fn recovering_twice_adds_nothing() {
    for (format, name) in MADE_OF_LOOKS {
        let once = sample(format, name);
        let twice = recover_structure(once.clone(), &mut Context::default()).unwrap();
        assert_eq!(outline(&twice), outline(&once), "{name}");
    }
}

#[test]
fn a_filter_that_changes_nothing_gives_the_usual_bytes() {
    for (format, name) in MADE_OF_LOOKS {
        for to in [&fmt_markdown::FORMAT, &out_html::FORMAT] {
            let mut conversion = Conversion::new(reader(format), to);
            let usual = conversion.convert_file(testdata().join(name)).output.unwrap();
            conversion.filters.push(Filter::from_fn(|document, _| document.with_links(|_| None)));
            assert_eq!(conversion.convert_file(testdata().join(name)).output.unwrap(), usual);
        }
    }
}

#[test]
#[cfg(unix)]
fn functions_and_programs_run_in_order() {
    let folder = tempfile::tempdir().unwrap();
    let program = folder.path().join("rename");
    fs::write(&program, "#!/bin/sh\nexec sed s/green/black/\n").unwrap();
    fs::set_permissions(&program, std::os::unix::fs::PermissionsExt::from_mode(0o755)).unwrap();
    let mut conversion = Conversion::new(&fmt_qtf::FORMAT, &fmt_markdown::FORMAT);
    conversion.filters = vec![
        Filter::from_fn(|document, _| {
            assert_eq!(headings(&document), ["Tea"]);
            document.with_links(|_| Some("green.html".to_owned()))
        }),
        Filter::new(program, &Registry::linked().unwrap()).unwrap(),
        Filter::from_fn(|document, _| document.with_links(|old| Some(format!("/{}", old.href())))),
    ];
    let output = conversion.convert("[*5 Tea&]Serve it [^x^ hot].").output.unwrap();
    assert_eq!(String::from_utf8(output).unwrap(), "# Tea\n\nServe it [hot](/black.html).\n");
}

#[test]
fn every_node_is_a_child_of_its_parent() {
    let document = sample("apt", "sample.apt");
    assert!(document.root().parent().is_none());
    for node in document.nodes() {
        assert!(node.parent().unwrap().children().any(|child| child.index() == node.index()));
    }
}

#[test]
fn a_section_ends_with_its_container_or_at_a_heading_as_high() {
    let document = read("markdown", "## A\n### B\ntext\n> ## C\n> quoted\n\nmore\n# D\nlast");
    let sections: Vec<usize> =
        document.nodes_of(&[Tag::Heading]).map(|heading| heading.section().count()).collect();
    assert_eq!(sections, [5, 4, 2, 2]);
    assert_eq!(document.root().section().count(), 0);
}

#[test]
fn nodes_are_dropped_and_links_rewritten_at_any_depth() {
    let document = read("markdown", "- *a [b](c \"d\")*[^1] `e`\n\n[^1]: [f](g)");
    let changed = document.with_links(|target| Some(target.href().to_uppercase())).unwrap();
    assert_eq!(markdown(changed), "- *a [b](C \"d\")*[^1] `e`\n\n[^1]: [f](G)\n");
    let without_notes = document.without(document.nodes_of(&[Tag::Note])).unwrap();
    assert_eq!(markdown(without_notes), "- *a [b](c \"d\")* `e`\n");
}

#[test]
fn joined_documents_keep_their_own_ids_and_links() {
    let one = read("apt", "  {top}Up {{{top}here}}.");
    let both = outline(&one.joined(&one).unwrap());
    assert_eq!(both, outline(&one) + &outline(&one).replace("top)", "top-1)"));
}

#[test]
fn joined_documents_keep_their_looks_styles_and_pictures() {
    let (first, second) = (sample("rtf", "sample.rtf"), sample("qtf", "sample.tpp"));
    let both = first.joined(&second).unwrap();
    // What a reader sees of each run, with the ids of its own document resolved.
    let seen = |document: &Document| -> Vec<String> {
        let runs = document.nodes_of(&[Tag::Text, Tag::Image]).map(|node| {
            let around = std::iter::successors(Some(node), |node| node.parent());
            let looks = around.map(|node| node.styled_look()).chain(document.base_look());
            let look =
                looks.fold(doc_model::TextLook::default(), |inner, outer| inner.over(&outer.text));
            let font = look.font.map(|font| document.name(font.name));
            let picture = match node.kind() {
                doc_model::Kind::Image(doc_model::Image {
                    source: doc_model::ImageSource::Embedded(id),
                    ..
                }) => document.resource(id).data().len(),
                _ => 0,
            };
            format!(
                "{:?} {font:?} {:?} {:?} {picture}",
                node.text(),
                look.size,
                look.color.filter(|color| *color != doc_model::Color::BLACK)
            )
        });
        runs.collect()
    };
    assert_eq!(seen(&both), [seen(&first), seen(&second)].concat());
    assert_eq!(both.styles().len(), first.styles().len() + second.styles().len());
    assert_eq!(headings(&both), [headings(&first), headings(&second)].concat());
}

fn load(folder: &Path, prefix: &str, files: &mut MemoryFiles) {
    for entry in fs::read_dir(folder).unwrap().flatten() {
        let path = format!("{prefix}{}", entry.file_name().to_string_lossy());
        match entry.path().is_dir() {
            true => load(&entry.path(), &(path + "/"), files),
            false => files.insert(path, fs::read(entry.path()).unwrap()),
        }
    }
}

fn tree(to: &'static Format) -> Tree {
    Tree::new(&Registry::linked().unwrap(), &Conversion::writing(to))
}

#[test]
fn a_tree_in_memory_gives_the_bytes_of_one_on_disk() {
    let mut all = MemoryFiles::default();
    load(&testdata(), "testdata/", &mut all);
    for input in ["kitchen", "sample.dsk.gz"] {
        for to in [&out_html::FORMAT, &fmt_markdown::FORMAT] {
            let (folder, mut on_disk) = (tempfile::tempdir().unwrap(), MemoryFiles::default());
            tree(to).run(testdata().join(input), Some(folder.path()), |_| {}).unwrap();
            load(folder.path(), "", &mut on_disk);
            let in_memory =
                tree(to).run_in_memory(&format!("testdata/{input}"), all.clone(), |_| {});
            let in_memory = in_memory.unwrap();
            assert!(
                on_disk.paths().count() > 1 && on_disk.paths().eq(in_memory.paths()),
                "{input}"
            );
            for path in on_disk.paths() {
                assert!(on_disk.get(path) == in_memory.get(path), "{input}: {path}");
            }
        }
    }
}

#[test]
fn a_tree_in_memory_reads_its_project_and_nothing_else() {
    let page = "%{snippet|file=src/Tea.java}\n\n%{snippet|file=../secret.txt}\n";
    let files = MemoryFiles::default()
        .with("secret.txt", "hidden")
        .with("tea/pom.xml", "<project/>")
        .with("tea/src/Tea.java", "class Tea {}")
        .with("tea/src/site/apt/index.apt", page)
        .with("tea/src/site/apt/index.apt~", "old")
        .with("tea/src/site/.git/config", "hidden");
    let mut sources = Vec::new();
    let output = tree(&fmt_markdown::FORMAT).run_in_memory("tea/src/site", files, |event| {
        if let Event::Done(file) = event {
            sources.push(file.source);
        }
    });
    let texts: Vec<u8> = output.unwrap().into_files().flat_map(|(_, bytes)| bytes).collect();
    let text = String::from_utf8(texts).unwrap();
    assert!(text.contains("class Tea {}") && !text.contains("hidden"), "{text}");
    assert_eq!(sources, [Path::new("tea/src/site/apt/index.apt")]);
}

#[test]
fn a_tree_in_memory_gives_no_path_that_leads_out() {
    let files = MemoryFiles::default().with("../up.md", "Up").with("/a/./b.md", "B");
    let output = tree(&fmt_markdown::FORMAT).run_in_memory("", files.clone(), |_| {}).unwrap();
    assert_eq!(output.paths().collect::<Vec<_>>(), [".._up.md", "a/b.md"]);
    let missing = tree(&fmt_markdown::FORMAT).run_in_memory("c", files, |_| {}).unwrap_err();
    assert_eq!(missing.diagnostic().code, "file.unreadable");
}
