//! Runs the `doc-hub` commands that the manual shows, and follows its links.

use std::fs;
use std::path::{Path, PathBuf};

use crate::{files_under, repository, run_in};

/// Flags whose value is no input.
const OTHER_VALUES: &[&str] = &[
    "-o",
    "-f",
    "-t",
    "-M",
    "--from",
    "--to",
    "--report",
    "--extract-media",
    "--generate",
    "--columns",
];

fn pages() -> Vec<PathBuf> {
    let mut pages = files_under(&repository().join("docs"));
    pages.retain(|page| page.extension().is_some_and(|extension| extension == "md"));
    pages.extend(
        ["README.md", "ARCHITECTURE.md", "CHANGELOG.md"].map(|name| repository().join(name)),
    );
    pages
}

/// Makes a file or folder like the one that a command calls `name`.
pub fn stage(folder: &Path, name: &str) {
    let sample = |extension: &str| {
        fs::read(repository().join(format!("testdata/sample.{extension}"))).unwrap()
    };
    let (path, bytes) = match (name, name.rsplit('.').next().unwrap()) {
        ("src/site", _) => ("src/site/apt/index.apt", b"Tea\n\n  Text.\n".to_vec()),
        ("docs", _) => ("docs/index.apt", b"Tea\n\n  Text.\n".to_vec()),
        ("uppsrc", _) => ("uppsrc/Core/src.tpp/Pot_en-us.tpp", sample("tpp")),
        ("archive", _) => ("archive/Memo", sample("bravo")),
        ("Memo", _) => (name, sample("bravo")),
        (_, "Cm") => (name, b"[BRAVO]\rFONT:0 GACHA 10 GACHA 10\r".to_vec()),
        (_, "c" | "h") => (name, b"/**\nTea\n\n  Text.\n*/\n".to_vec()),
        ("page.html", _) => (name, sample("html")),
        (_, "png") => (name, b"\x89PNG".to_vec()),
        (_, "css") => (name, b"p{}".to_vec()),
        (_, "qtf") => (name, b"[* Tea]".to_vec()),
        (_, "dsk" | "gz") => (name, fs::read(repository().join("testdata/sample.dsk.gz")).unwrap()),
        (_, "json") => (name, sample("doc.json")),
        (
            _,
            extension @ ("apt" | "ptf" | "tpp" | "bravo" | "press" | "tedit" | "mail" | "textframe"
            | "rtf" | "md" | "xml" | "fml"),
        ) => (name, sample(extension)),
        _ => return,
    };
    fs::create_dir_all(folder.join(path).parent().unwrap()).unwrap();
    fs::write(folder.join(path), bytes).unwrap();
}

#[test]
fn every_command_in_the_manual_succeeds() {
    let mut count = 0;
    // The commands of two pages need a plugin installed first, so they are among the walkthroughs.
    for page in pages()
        .into_iter()
        .filter(|page| !page.ends_with("new-format.md") && !page.ends_with("plugins.md"))
    {
        let text = fs::read_to_string(&page).unwrap();
        let blocks = text.split("```sh\n").skip(1).map(|rest| rest.split("```").next().unwrap());
        // What comes from or goes to another program is that program's matter.
        let commands = blocks
            .flat_map(str::lines)
            .filter_map(|line| line.strip_prefix("doc-hub ")?.split(['#', '|', '>']).next());
        for command in commands {
            let folder = tempfile::tempdir().unwrap();
            let args: Vec<&str> = command.split_whitespace().collect();
            for (index, arg) in args.iter().enumerate() {
                if index == 0 || !OTHER_VALUES.contains(&args[index - 1]) {
                    stage(folder.path(), arg.rsplit('=').next().unwrap());
                }
            }
            let run = run_in(folder.path(), &args, "");
            assert_eq!(run.status, 0, "{}: doc-hub {command}\n{}", page.display(), run.stderr);
            count += 1;
        }
    }
    assert!(count > 20);
}

#[test]
fn every_link_in_the_manual_leads_to_a_file() {
    for page in pages() {
        let document =
            fmt_markdown::FORMAT.read(fs::read(&page).unwrap(), &mut Default::default()).unwrap();
        for node in document.nodes() {
            if let doc_model::Kind::Link(doc_model::Link {
                target: doc_model::Target::Document { path, .. },
                ..
            }) = node.kind()
            {
                assert!(page.with_file_name(path).exists(), "{}: {path}", page.display());
            }
        }
    }
}
