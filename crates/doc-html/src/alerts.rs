//! Finds alerts, as GitHub, doc-hub, MkDocs and Sphinx write them.

use doc_model::{Alert, Kind};

use crate::convert::{Attributes, Converter, Host};
use crate::parse::{Data, Dom, Id};

/// What kind of alert an element is, if it is one.
pub fn class_of(dom: &Dom, id: Id) -> Option<&str> {
    let mut classes = dom.attribute(id, "class")?.split_ascii_whitespace();
    let class = match classes.next()? {
        "markdown-alert" => classes.next()?.strip_prefix("markdown-alert-")?,
        "admonition" => classes.next()?,
        _ => return None,
    };
    class.bytes().all(|byte| byte.is_ascii_lowercase()).then_some(class)
}

/// Adds the title that an element is, and says whether it is one. A title with markup in it stays a
/// paragraph.
pub fn convert_title(converter: &mut Converter<impl Host>, dom: &Dom, id: Id) -> bool {
    let title = || {
        let attributes = dom.attributes(id);
        if !matches!(attributes.text("class"), "markdown-alert-title" | "admonition-title") {
            return None;
        }
        let parent = dom.parent(id)?;
        let is_blank =
            |node: Id| matches!(dom.data(node), Data::Text(text) if text.trim().is_empty());
        let is_first = dom.children(parent).find(|&child| !is_blank(child)) == Some(id);
        let is_words =
            |child: Id| matches!(dom.data(child), Data::Text(_)) || dom.name(child) == "svg";
        let alert = Alert::new(class_of(dom, parent)?);
        (is_first && dom.children(id).all(is_words)).then_some(alert)
    };
    let Some(alert) = title().filter(|_| converter.is_shown() && !converter.is_held()) else {
        return false;
    };
    let text: String = dom.own_text(id).collect();
    let text = crate::convert::collapsed(&text);
    converter.start_block();
    converter.count_block();
    let out = converter.host.out();
    out.open(Kind::Alert(alert));
    if text != alert.default_title() {
        out.text(&text);
    }
    out.close();
    true
}
