//! Gives each crate what a registry wants: a README made of its own docs, and the licence files.

use std::path::Path;

use crate::{Result, read};

const LICENCES: [&str; 2] = ["LICENSE-APACHE", "LICENSE-MIT"];

/// The README of the crate in `folder`.
pub fn of(folder: &Path) -> Result<String> {
    let manifest = read(&folder.join("Cargo.toml"))?;
    let values = |key: &'static str| {
        manifest.lines().filter_map(move |line| {
            line.strip_prefix(key)?.strip_prefix(" = \"")?.strip_suffix('"')
        })
    };
    let mut names = values("name");
    let name = names.next().ok_or(format!("{} has no name", folder.display()))?;
    let description = values("description").next().unwrap_or_default();
    let mut page =
        format!("<!-- Written by `cargo xtask docs`. -->\n\n# {name}\n\n{description}.\n\n");
    page += &crate_docs(&read(&folder.join("src/lib.rs"))?);
    if let Some(program) = names.find(|name| name.starts_with("doc-hub-")) {
        page += &format!(
            "\n## As a plugin\n\nInstalling this crate with `cargo install` gives `{program}`, which an installed\n\
             `doc-hub` finds on `PATH`. As a library it needs none of that: set `default-features = false`.\n"
        );
    }
    Ok(page + "\n## Licence\n\nMIT or Apache-2.0, at your option.\n")
}

/// The `//!` comment as plain Markdown: without hidden lines of code, or links that need rustdoc.
fn crate_docs(source: &str) -> String {
    let mut out = String::new();
    let mut is_in_code = false;
    for line in source.lines().map_while(|line| line.strip_prefix("//!")) {
        let line = line.strip_prefix(' ').unwrap_or(line);
        if let Some(language) = line.strip_prefix("```") {
            is_in_code = !is_in_code;
            out.extend([
                "```",
                if is_in_code && matches!(language, "" | "no_run") { "rust" } else { language },
            ]);
        } else if !is_in_code {
            out.extend([if line.starts_with('#') { "#" } else { "" }, &without_item_links(line)]);
        } else if line == "#" || line.starts_with("# ") {
            continue;
        } else {
            out += line;
        }
        out.push('\n');
    }
    out
}

fn without_item_links(mut line: &str) -> String {
    let mut out = String::new();
    while let Some((before, rest)) = line.split_once("[`")
        && let Some((name, after)) = rest.split_once("`]")
    {
        out.extend([before, "`", name, "`"]);
        line = after
            .strip_prefix('(')
            .and_then(|path| path.split_once(')'))
            .map_or(after, |(_, after)| after);
    }
    out + line
}

/// Makes sure that the crate in `folder` has the workspace's licences.
pub fn check_licences(folder: &Path, only_checks: bool) -> Result {
    for licence in LICENCES.into_iter().filter(|licence| !folder.join(licence).exists()) {
        if only_checks {
            return Err(
                format!("{} lacks {licence}; run `cargo xtask docs`", folder.display()).into()
            );
        }
        let original = Path::new("../..").join(licence);
        #[cfg(unix)]
        std::os::unix::fs::symlink(original, folder.join(licence))?;
        #[cfg(not(unix))]
        std::fs::copy(folder.join(original), folder.join(licence))?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    #[test]
    fn rustdoc_becomes_plain_markdown() {
        let source = "//! A [`Pot`](crate::Pot) and [`Cup`].\n//!\n//! # Use\n//! ```\n//! # hidden();\n//! pour();\n//! ```\nmod pot;\n//! not this";
        assert_eq!(
            super::crate_docs(source),
            "A `Pot` and `Cup`.\n\n## Use\n```rust\npour();\n```\n"
        );
    }
}
