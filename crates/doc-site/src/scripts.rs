//! Writes the navigation and the search index as scripts. A page opened from `file://` cannot
//! fetch JSON, but it can load a script. `assets/site.js` and `assets/search.js` name the fields.

use doc_model::Target;
use doc_model::theme::{SiteMap, Summary};
use doc_text::Escapes;

use crate::markup::href_of;
use crate::{contents, symbols};

static STRING: Escapes =
    Escapes::new(&[(b'"', "\\\""), (b'\\', "\\\\"), (b'\n', " "), (b'\t', " ")]);

/// Appends strings with a comma after each.
fn push_strings(out: &mut String, strings: &[&str]) {
    for string in strings {
        out.push('"');
        STRING.push(out, string);
        out.push_str("\",");
    }
}

pub fn navigation(map: &SiteMap, has_symbols: bool) -> String {
    let mut out = "docHub.showNavigation([\n".to_owned();
    let mut push_line = |depth: usize, label: &str, href: &str| {
        out.extend(["[", &depth.to_string(), ","]);
        push_strings(&mut out, &[label, if Target::parse(href).runs_code() { "" } else { href }]);
        out.push_str("],\n");
    };
    for line in &map.lines {
        push_line(line.depth, &line.label, &line.href);
    }
    if has_symbols {
        push_line(0, symbols::TITLE, &href_of(&map.symbols));
    }
    push_line(0, contents::TITLE, &href_of(&map.contents));
    out + "]);\n"
}

pub fn search_index(map: &SiteMap, summaries: &[Option<Summary>]) -> String {
    let mut out = "docHub.setIndex([\n".to_owned();
    for (page, summary) in map.pages.iter().zip(summaries) {
        let Some(summary) = summary else { continue };
        let parent = |&line: &usize| map.lines[line].parent;
        let above = std::iter::successors(parent(&page.line), parent);
        let mut trail: Vec<&str> = above.map(|line| &*map.lines[line].label).collect();
        trail.reverse();
        out.push('[');
        push_strings(
            &mut out,
            &[&href_of(&page.path), &page.title, &trail.join(" › "), &page.language],
        );
        out.push('[');
        for section in &summary.sections {
            out.push('[');
            push_strings(
                &mut out,
                &[&section.id, &section.title, &section.signature, section.text.trim_end()],
            );
            out.push_str("],");
        }
        out.push_str("]],\n");
    }
    out + "]);\n"
}
