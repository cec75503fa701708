//! Reads the little that pages need from a project's `pom.xml` and `site.xml`.

use doc_model::Context;
use doc_model::tree::{Menu, MenuItem};
use doc_text::html::{Token, tokens};
use rustc_hash::FxHashMap;

use crate::site::project_folder;
use crate::velocity::Masked;

/// No value that a page refers to lies deeper in a POM.
const DEEPEST: usize = 4;

/// The text of an XML file, with an end tag for each empty element.
fn read_xml(cx: &Context, name: &str) -> String {
    let bytes = cx.read_file(name).unwrap_or_default();
    doc_text::decode_quietly(&bytes).replace("/>", "></empty>")
}

/// The values in the project's own `pom.xml`, by the references that name them, in lower case.
pub(crate) fn values(cx: &Context) -> FxHashMap<String, String> {
    let pom = read_xml(cx, &format!("{}/pom.xml", project_folder(cx)));
    let (mut values, mut path) = (FxHashMap::<String, String>::default(), Vec::new());
    for token in tokens(&pom) {
        match token {
            Token::Start(element) => path.push(element.name().to_owned()),
            Token::End(_) => _ = path.pop(),
            Token::Text(text) if path.len() <= DEEPEST && !text.trim().is_empty() => {
                let name = path.join(".");
                let name = name.strip_prefix("project.properties.").unwrap_or(&name);
                let words = text.split_whitespace().collect::<Vec<_>>().join(" ");
                values.entry(name.to_owned()).or_insert(words);
            }
            _ => {}
        }
    }
    for inherited in ["version", "groupid"] {
        if let Some(value) = values.get(&format!("project.parent.{inherited}")).cloned() {
            values.entry(format!("project.{inherited}")).or_insert(value);
        }
    }
    // Only Maven can work out a value that refers to others.
    values.retain(|_, value| !value.contains("${"));
    values
}

/// The name and the menus in the `site.xml` that `cx` is set to.
pub(crate) fn menu(cx: &Context) -> Menu {
    let site = format!("${{project.name}}\n{}", read_xml(cx, &format!("/{}", cx.path())));
    let (masked, site) = Masked::default().take_from(&site, cx);
    let (name, site) = site.split_once('\n').unwrap_or_default();
    let (mut menu, mut depth, mut menu_depth) = (Menu::default(), 0, None);
    if !masked.is_in(name) {
        name.clone_into(&mut menu.title);
    }
    for token in tokens(site) {
        match token {
            Token::Start(element) => {
                let value =
                    |key| masked.restore(&element.attribute(key).unwrap_or_default()).into_owned();
                match (element.name(), menu_depth) {
                    ("site" | "project", _) if depth == 0 && !value("name").is_empty() => {
                        menu.title = value("name")
                    }
                    ("menu", _) => {
                        menu_depth = Some(depth);
                        menu.items.push(MenuItem::new(0, value("name"), ""));
                    }
                    ("item", Some(top)) => {
                        menu.items.push(MenuItem::new(depth - top, value("name"), value("href")))
                    }
                    _ => {}
                }
                depth += 1;
            }
            Token::End(_) => {
                depth = depth.saturating_sub(1);
                menu_depth = menu_depth.filter(|&top| top < depth);
            }
            _ => {}
        }
    }
    menu
}
