//! Makes the crate for a new format from the templates, and registers it with the hub.

use std::fs;
use std::path::Path;

use crate::{Result, read, readme, write};

/// The files of the crate, with their templates.
const FILES: [(&str, &str); 7] = [
    ("src/lib.rs", include_str!("../templates/lib.rs.in")),
    ("src/main.rs", include_str!("../templates/main.rs.in")),
    ("src/read.rs", include_str!("../templates/read.rs.in")),
    ("src/write.rs", include_str!("../templates/write.rs.in")),
    ("tests/@NAME@.rs", include_str!("../templates/tests.rs.in")),
    ("tests/cases/sample.@NAME@", SAMPLE),
    ("tests/cases/sample.@NAME@.tree", include_str!("../templates/sample.tree.in")),
];
const SAMPLE: &str = include_str!("../templates/sample.in");
const PAGE: &str = include_str!("../templates/page.md.in");
const MANIFEST: &str = include_str!("../templates/Cargo.toml.in");

/// For a crate outside the workspace: a second program, which is doc-hub with the format linked in.
const HUB: &str = include_str!("../templates/hub.rs.in");
const HUB_TARGET: &str = r#"[[bin]]
name = "@NAME@-hub"
path = "src/hub.rs"
required-features = ["hub"]
test = false
doc = false

[features]
# All of doc-hub, with this format linked in.
hub = ["dep:doc-hub"]
"#;

const INHERITED: [&str; 6] =
    ["version", "edition", "rust-version", "license", "keywords", "categories"];
const STANDALONE: &str = r#"# This crate is a workspace by itself, wherever it lies.
[workspace]

[lints.rust]
# `inventory`, which registers the format, names a target that the compiler does not know.
unexpected_cfgs = { level = "warn", check-cfg = ['cfg(target_os, values("qnx"))'] }"#;
const FORMAT_LIST: &str = "crates/doc-hub/src/formats.rs";

pub fn run(root: &Path, name: &str, out: Option<&Path>) -> Result {
    let is_in_name = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '-';
    if !name.starts_with(|c: char| c.is_ascii_lowercase()) || !name.chars().all(is_in_name) {
        return Err(
            "a format's name starts with a small letter, and has only those, digits and hyphens"
                .into(),
        );
    }
    if name == "default" || read(&root.join(FORMAT_LIST))?.contains(&format!("\"{name}\"")) {
        return Err(format!("the name `{name}` is taken").into());
    }
    let folder = out.map_or(root.join(format!("crates/fmt-{name}")), Path::to_path_buf);
    if fs::read_dir(&folder).is_ok_and(|mut entries| entries.next().is_some()) {
        return Err(format!("{} is not empty; name a new folder", folder.display()).into());
    }
    let fill =
        |template: &str| template.replace("@NAME@", name).replace("@CRATE@", &crate_name(name));
    for (path, template) in FILES {
        write(&folder.join(fill(path)), &fill(template))?;
    }
    if out.is_some() {
        write(&folder.join("Cargo.toml"), &fill(&outside_manifest(root, &folder)?))?;
        write(&folder.join("src/hub.rs"), &fill(HUB))?;
        write(&folder.join("README.md"), &fill(PAGE))?;
        write(&folder.join(".gitignore"), "/target\n")?;
        // The same releases of every dependency as doc-hub itself is tested with.
        for file in ["Cargo.lock", "rustfmt.toml"] {
            fs::copy(root.join(file), folder.join(file))?;
        }
        let folder = folder.display();
        eprintln!(
            "Made {folder}. In it, run `cargo test`. Then `cargo install --path .` adds {name} to \
             doc-hub as a plugin, and with `--features hub` also gives {name}-hub, a doc-hub of your own."
        );
    } else {
        write(&folder.join("Cargo.toml"), &fill(&member_manifest()))?;
        write(&folder.join("README.md"), &readme::of(&folder)?)?;
        readme::check_licences(&folder, false)?;
        write(&root.join(format!("docs/formats/{name}.md")), &fill(PAGE))?;
        write(&root.join(format!("testdata/sample.{name}")), SAMPLE)?;
        register(root, name)?;
        eprintln!(
            "Made crates/fmt-{name}. Run `cargo test -p fmt-{name}`, and `cargo xtask docs` to list it."
        );
    }
    Ok(())
}

fn crate_name(name: &str) -> String {
    format!("fmt_{}", name.replace('-', "_"))
}

fn member_manifest() -> String {
    let package = INHERITED.map(|key| format!("{key}.workspace = true")).join("\n");
    let manifest =
        MANIFEST.replace("@PACKAGE@", &package).replace("@WORKSPACE@", "[lints]\nworkspace = true");
    with_dependencies(manifest, |name| match name {
        "doc-testkit" => "path = \"../doc-testkit\"".to_owned(),
        _ => "workspace = true".to_owned(),
    })
}

fn outside_manifest(root: &Path, folder: &Path) -> Result<String> {
    let manifest = MANIFEST
        .replace("@PACKAGE@", "version = \"0.1.0\"\nedition = \"2024\"")
        .replace("@WORKSPACE@", STANDALONE)
        .replace("[features]\n", HUB_TARGET)
        .replace("[dependencies]\n", "[dependencies]\ndoc-hub = { @doc-hub@, optional = true }\n");
    // A relative path stays true when both folders move, and tells nothing of the author's disk.
    let crates = pathdiff::diff_paths(root.canonicalize()?.join("crates"), folder.canonicalize()?)
        .ok_or("no relative path leads from the new crate to doc-hub")?;
    let crates = crates.to_string_lossy().replace('\\', "/");
    Ok(with_dependencies(manifest, |name| format!("path = {:?}", format!("{crates}/{name}"))))
}

fn with_dependencies(manifest: String, source: impl Fn(&str) -> String) -> String {
    let names = ["doc-hub", "doc-model", "doc-plugin", "doc-testkit", "doc-text"];
    names
        .iter()
        .fold(manifest, |manifest, name| manifest.replace(&format!("@{name}@"), &source(name)))
}

/// Gives the hub a feature for the format, on by default, and links its crate.
fn register(root: &Path, name: &str) -> Result {
    let workspace = "Cargo.toml";
    let hub = "crates/doc-hub/Cargo.toml";
    let source =
        format!("path = \"crates/fmt-{name}\", version = \"{}\"", env!("CARGO_PKG_VERSION"));
    let edits = [
        (
            workspace,
            "\nfmt-apt = {",
            format!("\nfmt-{name} = {{ {source}, default-features = false }}"),
        ),
        (hub, "\"apt\", ", format!("\"{name}\", ")),
        (hub, "\napt = [", format!("\n{name} = [\"dep:fmt-{name}\"]")),
        (hub, "\nfmt-apt = {", format!("\nfmt-{name} = {{ workspace = true, optional = true }}")),
        (FORMAT_LIST, "\n    \"apt\": ", format!("\n    \"{name}\": {} [];", crate_name(name))),
    ];
    for (file, first_entry, entry) in edits {
        let mut text = read(&root.join(file))?;
        let start =
            text.find(first_entry).ok_or(format!("{file} has no `{}`", first_entry.trim()))?;
        text.insert_str(start + sorted_place(&text[start..], &entry), &entry);
        write(&root.join(file), &text)?;
    }
    Ok(())
}

/// Where `entry` belongs in the sorted entries that start `list`. They are lines if it is one.
fn sorted_place(list: &str, entry: &str) -> usize {
    let is_earlier = |other: &str| other < entry.trim_start_matches('\n');
    match list.strip_prefix('\n') {
        Some(lines) => {
            let earlier = lines.split('\n').take_while(|line| line.len() > 1 && is_earlier(line));
            earlier.map(|line| line.len() + 1).sum()
        }
        None => {
            let earlier = list
                .split_inclusive(", ")
                .take_while(|item| !item.contains(']') && is_earlier(item));
            earlier.map(str::len).sum()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::root;

    #[test]
    fn a_crate_outside_finds_doc_hub_by_a_relative_path() {
        let both = tempfile::tempdir().unwrap();
        let hub = both.path().join("hub");
        let out = both.path().join("mine/fmt-tea");
        for file in [FORMAT_LIST, "Cargo.lock", "rustfmt.toml"] {
            write(&hub.join(file), "").unwrap();
        }
        run(&hub, "tea", Some(&out)).unwrap();
        let manifest = read(&out.join("Cargo.toml")).unwrap();
        assert!(
            manifest.contains("doc-hub = { path = \"../../hub/crates/doc-hub\", optional = true }")
        );
        assert!(!manifest.contains("\"/") && !manifest.contains('@'), "{manifest}");
        assert!(read(&out.join("src/hub.rs")).unwrap().contains("use fmt_tea as _;"));
    }

    #[test]
    fn a_format_is_registered_in_order() {
        let copy = tempfile::tempdir().unwrap();
        for file in ["Cargo.toml", "crates/doc-hub/Cargo.toml", FORMAT_LIST] {
            write(&copy.path().join(file), &read(&root().join(file)).unwrap()).unwrap();
        }
        run(copy.path(), "b-2", None).unwrap();
        let text = |file: &str| read(&copy.path().join(file)).unwrap();
        assert!(text(FORMAT_LIST).contains("fmt_apt [];\n    \"b-2\": fmt_b_2 [];\n    \"bravo\""));
        assert!(text("crates/doc-hub/Cargo.toml").contains("[\"apt\", \"b-2\", \"bravo\""));
        assert!(text("crates/doc-hub/Cargo.toml").contains("\nb-2 = [\"dep:fmt-b-2\"]\nbravo"));
        assert!(text("Cargo.toml").contains("\nfmt-b-2 = { path = \"crates/fmt-b-2\""));
        assert!(!text("crates/fmt-b-2/Cargo.toml").contains('@'));
        assert!(run(copy.path(), "b-2", None).unwrap_err().to_string().contains("taken"));
        assert!(run(copy.path(), "../b", None).is_err());
    }
}
