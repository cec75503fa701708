//! Writes the docs that are made from code, or checks that they are up to date.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::{Result, read, readme, write};

/// In a page, this and a path precede a fenced block that is a copy of that file.
const INCLUDE: &str = "<!-- include ";

const FORMATS_HEAD: &str = "\
<!-- Written by `cargo xtask docs`. -->

# Formats

Any format that is read converts to any that is written. `doc-hub --list-formats` shows the same for
your own build, with its [plugins](../installing.md).

";

pub fn run(root: &Path, only_checks: bool) -> Result {
    let mut pages = vec![(root.join("docs/formats/README.md"), format_table(root)?)];
    for path in entries(&root.join("docs"))?
        .into_iter()
        .filter(|path| path.extension().is_some_and(|end| end == "md"))
    {
        pages.push((path.clone(), with_includes(root, &read(&path)?)?));
    }
    for folder in entries(&root.join("crates"))? {
        pages.push((folder.join("README.md"), readme::of(&folder)?));
        readme::check_licences(&folder, only_checks)?;
    }
    pages.retain(|(path, text)| read(path).ok().as_ref() != Some(text));
    for (path, text) in &pages {
        let name = path.strip_prefix(root).unwrap_or(path).display();
        if only_checks {
            eprintln!("{name} is out of date");
        } else {
            write(path, text)?;
            eprintln!("wrote {name}");
        }
    }
    if only_checks && !pages.is_empty() { Err("run `cargo xtask docs`".into()) } else { Ok(()) }
}

fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut paths: Vec<PathBuf> =
        fs::read_dir(folder)?.flatten().map(|entry| entry.path()).collect();
    paths.sort();
    Ok(paths)
}

/// The hub's own table. A format without a page of its name gets no link.
fn format_table(root: &Path) -> Result<String> {
    let output = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()))
        .args(["run", "--quiet", "--package", "doc-hub", "--", "--generate", "formats"])
        .current_dir(root)
        .stderr(Stdio::inherit())
        .output()?;
    if !output.status.success() {
        return Err("doc-hub could not print its formats".into());
    }
    let mut page = FORMATS_HEAD.to_owned();
    for line in String::from_utf8(output.stdout)?.split_inclusive('\n') {
        match line.strip_prefix("| [").and_then(|rest| rest.split_once(']')) {
            Some((name, _)) if !root.join(format!("docs/formats/{name}.md")).exists() => {
                page += &line.replacen(&format!("[{name}]({name}.md)"), name, 1);
            }
            _ => page += line,
        }
    }
    Ok(page)
}

/// The page with a fresh copy in each block that includes a file.
fn with_includes(root: &Path, page: &str) -> Result<String> {
    let mut out = String::new();
    let mut lines = page.split_inclusive('\n');
    while let Some(line) = lines.next() {
        out += line;
        let Some(path) =
            line.trim_end().strip_prefix(INCLUDE).and_then(|rest| rest.strip_suffix(" -->"))
        else {
            continue;
        };
        let opening = lines.next().filter(|line| line.starts_with("```"));
        let opening = opening.ok_or(format!("no fenced block follows the include of {path}"))?;
        let fence = &opening[..opening.len() - opening.trim_start_matches('`').len()];
        let closing = lines.find(|line| line.trim_end() == fence);
        out.extend([
            opening,
            &read(&root.join(path))?,
            closing.ok_or(format!("the block of {path} never ends"))?,
        ]);
    }
    Ok(out)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::root;

    #[test]
    fn the_tutorial_shows_the_code_that_is_compiled() {
        let page = read(&root().join("docs/new-format.md")).unwrap();
        assert!(page.matches(INCLUDE).count() >= 4);
        assert!(with_includes(root(), &page).unwrap() == page, "run `cargo xtask docs`");
    }

    #[test]
    fn an_included_block_is_replaced_up_to_its_own_fence() {
        let page = "<!-- include rustfmt.toml -->\n````toml\n```\nold\n````\nafter\n";
        let fresh = page.replace("```\nold\n", &read(&root().join("rustfmt.toml")).unwrap());
        assert_eq!(with_includes(root(), page).unwrap(), fresh);
    }
}
