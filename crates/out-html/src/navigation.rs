//! Gives a tree its theme, and writes the links that a program puts beside a single page.

use doc_model::Target;
use doc_model::theme::Theme;
use doc_model::tree::{MenuItem, Site};

use crate::escape::{TEXT, address};

pub const STYLE: &str = include_str!("style/navigation.css");

/// No line is indented further, so that the labels keep their room.
const DEEPEST: usize = 3;

/// Tells the engine that a tree of pages wants an index and navigation.
pub struct Browsed;

impl Site for Browsed {
    fn is_browsed(&self) -> bool {
        true
    }

    fn theme(&self) -> Option<&'static dyn Theme> {
        Some(&doc_site::Manual { more_style: crate::highlight::BOTH_SCHEMES })
    }
}

pub fn write(out: &mut String, items: &[MenuItem]) {
    if items.is_empty() {
        return;
    }
    out.push_str("<nav class=\"site\" aria-label=\"Site\">\n<ul>\n");
    for item in items {
        out.extend(["<li class=\"depth-", ["0", "1", "2", "3"][item.depth.min(DEEPEST)], "\">"]);
        let is_link = !item.href.is_empty() && !Target::parse(&item.href).runs_code();
        if is_link {
            out.push_str("<a href=\"");
            address(out, &item.href);
            out.push_str(if item.is_current { "\" aria-current=\"page\">" } else { "\">" });
        }
        TEXT.push(out, &item.label);
        out.push_str(if is_link { "</a></li>\n" } else { "</li>\n" });
    }
    out.push_str("</ul>\n</nav>\n");
}
