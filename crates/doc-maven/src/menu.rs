//! Reads the name and the menus of a `site.xml`.

use doc_model::Context;
use doc_model::tree::{Menu, MenuItem};

use crate::pom::Pom;
use crate::xml::{self, Token};

/// Reads the file that `cx` is set to.
pub fn read(cx: &Context) -> Menu {
    let pom = Pom::of(cx);
    // Maven puts its own values into this file. Velocity does not run on it.
    let filled =
        |text: &str| xml::collapsed(&pom.expanded(text).unwrap_or_else(|| text.to_owned()));
    let mut menu = Menu::default();
    let mut path: Vec<String> = Vec::new();
    // How many elements lie around the open menu.
    let mut menu_depth = None;
    let mut banner = String::new();
    xml::read(cx, &format!("/{}", cx.path()), |token| match token {
        Token::Start(element) => {
            let name = element.attribute("name");
            match (element.name.as_str(), menu_depth) {
                ("site" | "project", _) if path.is_empty() => {
                    menu.title = pom.expanded(name).unwrap_or_default()
                }
                ("bannerLeft", _) => name.clone_into(&mut banner),
                ("menu", _) => {
                    menu_depth = Some(path.len());
                    menu.items.push(MenuItem::new(0, filled(name), ""));
                }
                ("item", Some(top)) => {
                    let href = filled(element.attribute("href"));
                    menu.items.push(MenuItem::new(path.len() - top, filled(name), href));
                }
                _ => {}
            }
            path.push(element.name);
        }
        Token::Text(text) => {
            if matches!(&path[..], [_, outer, inner] if outer == "bannerLeft" && inner == "name") {
                banner.push_str(&text);
            }
        }
        Token::End => {
            path.pop();
            menu_depth = menu_depth.filter(|&top| top < path.len());
        }
    });
    if menu.title.is_empty() {
        let title = pom.value("project.name").or_else(|| pom.expanded(&banner));
        menu.title = xml::collapsed(&title.unwrap_or_default());
    }
    menu
}
