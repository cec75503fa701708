//! Writes `mkdocs.yml`, and a home page for a site that has none.

use std::collections::HashSet;

use doc_model::tree::{Generator, Menu, MenuItem};
use doc_model::{Builder, Context, Diagnostic, Heading, Item, Kind, Link, List, Result, Target};

use crate::front_matter::push_scalar;

const PAGES: &str = "docs/";
const HOME: &str = "index.md";

/// All that the output may use, with nothing that needs more than pymdown-extensions.
const SETTINGS: &str = "
# Pages keep their addresses, such as usage.html.
use_directory_urls: false

markdown_extensions:
  - admonition
  - attr_list
  - def_list
  - footnotes
  - md_in_html
  - sane_lists
  - tables
  - toc
  - pymdownx.highlight:
      use_pygments: false
  - pymdownx.superfences
  - pymdownx.tasklist
  - pymdownx.tilde:
      subscript: false
";

pub struct MkDocs;

impl Generator for MkDocs {
    fn pages_folder(&self) -> &'static str {
        PAGES
    }

    fn built_path(&self, path: &str) -> String {
        let stem = path.rsplit_once('.').map_or(path, |(stem, _)| stem);
        match folder_of_readme(stem) {
            Some(folder) => format!("{folder}index.html"),
            None => format!("{stem}.html"),
        }
    }

    fn save_project(&self, menu: &Menu, files: &[MenuItem], cx: &mut Context) -> Result<()> {
        let mut yaml = String::from("site_name: ");
        push_scalar(&mut yaml, &menu.title);
        yaml.push('\n');
        yaml.push_str(SETTINGS);
        if files.iter().any(|file| file.href.starts_with("templates/")) {
            yaml.push_str(
                "\n# MkDocs leaves out a folder of this name unless it is told not to.\n",
            );
            yaml.push_str("exclude_docs: \"!/templates/\"\n");
        }
        warn_of_hidden_readmes(files, cx);
        let is_home = |file: &MenuItem| {
            self.built_path(&file.href).eq_ignore_ascii_case("index.html")
                && (is_page(file) || file.href == "index.html")
        };
        let needs_home = !files.iter().any(is_home);
        // Without `nav`, MkDocs lists every page by itself.
        if !menu.items.is_empty() {
            yaml.push_str("\nnav:\n");
            if needs_home {
                push_entry(&mut yaml, 0, "Home", HOME);
            }
            push_navigation(&mut yaml, &menu.items);
        }
        cx.save_file("mkdocs.yml", yaml.into_bytes());
        if needs_home {
            let page = home_page(&menu.title, files, cx)?;
            cx.save_file(format!("{PAGES}{HOME}"), page);
        }
        Ok(())
    }
}

fn is_page(file: &MenuItem) -> bool {
    file.href.ends_with(".md") || file.href.ends_with(".markdown")
}

/// The folder of a README, with its final `/`. `stem` is a path without its extension.
fn folder_of_readme(stem: &str) -> Option<&str> {
    stem.strip_suffix("README").filter(|folder| folder.is_empty() || folder.ends_with('/'))
}

/// MkDocs builds a README as the index of its folder, and leaves it out if there is one already.
fn warn_of_hidden_readmes(files: &[MenuItem], cx: &mut Context) {
    let pages: HashSet<&str> = files.iter().map(|file| &*file.href).collect();
    for file in files {
        let Some(folder) = file.href.strip_suffix(".md").and_then(folder_of_readme) else {
            continue;
        };
        if pages.contains(&*format!("{folder}{HOME}")) {
            let message = format!("MkDocs leaves out `{}`, since `{HOME}` is beside it", file.href);
            let warning = Diagnostic::warning("mkdocs.readme", message);
            cx.report(warning.with_hint("rename its source, and the links to it"));
        }
    }
}

fn push_navigation(yaml: &mut String, items: &[MenuItem]) {
    // The depths of the items that head the current one.
    let mut open: Vec<usize> = Vec::new();
    for (index, item) in items.iter().enumerate() {
        open.retain(|&depth| depth < item.depth);
        if items.get(index + 1).is_some_and(|next| next.depth > item.depth) {
            push_entry(yaml, open.len(), &item.label, "");
            open.push(item.depth);
        }
        // A section of MkDocs is no link, so its own page comes first in it.
        if !item.href.is_empty() {
            push_entry(yaml, open.len(), &item.label, &item.href);
        }
    }
}

fn push_entry(yaml: &mut String, depth: usize, label: &str, href: &str) {
    yaml.extend([&"    ".repeat(depth), "  - "]);
    push_scalar(yaml, label);
    yaml.push(':');
    if !href.is_empty() {
        yaml.push(' ');
        push_scalar(yaml, href);
    }
    yaml.push('\n');
}

/// A list of all pages.
fn home_page(title: &str, files: &[MenuItem], cx: &mut Context) -> Result<Vec<u8>> {
    let mut out = Builder::new(cx.limits());
    out.wrap(Kind::Heading(Heading::new(1)), title);
    out.open(Kind::List(List::bullets()));
    for page in files.iter().filter(|file| is_page(file)) {
        let path = doc_text::encode_percent(&page.href, |c| matches!(c, '%' | '#' | '?' | ':'));
        let label = if page.label.is_empty() { &page.href } else { &page.label };
        out.open(Kind::Item(Item::default()));
        out.wrap(Kind::Link(Link::new(Target::document(&path, ""))), label);
        if let Some((folder, _)) = page.href.rsplit_once('/') {
            out.text(&format!(" ({folder})"));
        }
        out.close();
    }
    crate::FORMAT.write(&out.finish()?, cx)
}
