//! Makes a complete page around the body: its head, style sheet and title block.

use std::fmt::Write;

use doc_code::api;
use doc_layout::contents;
use doc_model::{Document, Length, Tag};
use doc_site::frame::Frame;

use crate::body::{Body, TitleBlock};
use crate::escape::{TEXT, address, attribute};
use crate::{highlight, navigation};

const COMMON: &str = include_str!("style/common.css");
const MEANING: &str = include_str!("style/meaning.css");
/// The rules that only a page with such a node needs.
const BY_NODE: [(Tag, &str); 2] = [
    (Tag::Alert, include_str!("style/alerts.css")),
    (Tag::Formula, include_str!("style/formulas.css")),
];
const DRAWINGS: &str = include_str!("style/drawings.css");
const LOOKS: &str = include_str!("style/looks.css");

/// The width of the text, where the source does not describe its paper.
const DEFAULT_WIDTH: Length = Length::points(570);

pub fn text_area_width(document: &Document) -> Length {
    let width = document.page().map(|page| page.text_width());
    width.filter(|&width| width > Length::INCH).unwrap_or(DEFAULT_WIDTH)
}

pub fn write(body: &mut Body<'_, '_>) {
    let document = body.document;
    let base_language = || Some(document.name(document.base_look()?.text.language?));
    // An empty language says that it is unknown, which is better than a wrong one.
    body.out.push_str("<!DOCTYPE html>\n<html lang=\"");
    TEXT.push(&mut body.out, document.metadata().get("lang").or_else(base_language).unwrap_or(""));
    body.out.push_str("\">\n<head>\n<meta charset=\"utf-8\">\n");
    body.out.push_str("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n");
    head(body);
    // A site's rules for looks are known only once the body is written.
    let rules_offset = body.out.len();
    user_head(body);
    body.out.push_str("</head>\n");
    match Frame::of(body.cx) {
        Some(frame) => frame.push_body_tag(&mut body.out),
        None => body.out.push_str("<body>\n"),
    }
    push_includes(&mut body.out, &body.cx.settings().before_body);
    match Frame::of(body.cx) {
        Some(frame) => frame.push_before_main(&mut body.out),
        None => navigation::write(&mut body.out, &body.cx.settings().navigation),
    }
    let entries = if body.is_themed { api::entries(document) } else { Vec::new() };
    for entry in &entries {
        body.signatures.extend(entry.lines.iter().map(|line| (line.index(), None)));
        let labelled = entry.declarations.iter().map(|own| (own.line.index(), Some(own.label)));
        body.signatures.extend(labelled);
    }
    main(body);
    if let Some(frame) = Frame::of(body.cx) {
        frame.push_after_main(&mut body.out, document, &entries);
    }
    push_includes(&mut body.out, &body.cx.settings().after_body);
    body.out.push_str("</body>\n</html>\n");
    if let Some(classes) = body.cascade.themed.as_ref().filter(|classes| !classes.rules.is_empty())
    {
        body.out.insert_str(rules_offset, &format!("<style>\n{}</style>\n", classes.rules));
    }
}

fn main(body: &mut Body<'_, '_>) {
    body.out.push_str("<main>\n");
    // A document made of looks draws its own title.
    if !body.is_presentational {
        let block = title_block(body.document);
        match contents::heading_with_title(body.document) {
            Some(heading) => {
                body.title_block = Some(TitleBlock { after: heading.index(), html: block })
            }
            None => body.out.push_str(&block),
        }
    }
    body.write();
    body.out.push_str("</main>\n");
}

pub fn push_includes(out: &mut String, includes: &[String]) {
    for include in includes {
        out.extend([include.trim_end(), "\n"]);
    }
}

fn head(body: &mut Body<'_, '_>) {
    let Body { document, out, cx, cascade, .. } = body;
    let first_heading =
        || contents::headings(document).next().map(|(heading, _)| heading.plain_text());
    let title = document.metadata().get("title").map(str::to_owned).or_else(first_heading);
    let file_name = Some(document.source_name(cx)).filter(|name| !name.is_empty());
    let title = title.as_deref().map(str::trim).filter(|title| !title.is_empty());
    let title = title.or(file_name).unwrap_or("Untitled");
    let frame = Frame::of(cx);
    out.push_str("<title>");
    TEXT.push(out, &frame.as_ref().map_or_else(|| title.to_owned(), |frame| frame.title(title)));
    out.push_str("</title>\n");
    for (key, value) in
        document.metadata().iter().filter(|(key, _)| !matches!(*key, "title" | "lang"))
    {
        out.push_str("<meta");
        attribute(out, "name", key);
        attribute(out, "content", value);
        out.push_str(">\n");
    }

    if let Some(frame) = frame {
        frame.push_head(out);
        return;
    }
    let settings = cx.settings();
    out.push_str("<style>\n");
    let is_presentational = document.base_look().is_some();
    if settings.style_sheets.is_empty() {
        out.extend([COMMON, if is_presentational { "" } else { MEANING }]);
        let needed = BY_NODE.iter().filter(|(tag, _)| document.nodes_of(&[*tag]).next().is_some());
        out.extend(needed.map(|(_, rules)| *rules));
    }
    if settings.style_sheets.is_empty() && !settings.navigation.is_empty() {
        out.push_str(navigation::STYLE);
    }
    if document.has(Tag::Foreign) {
        out.push_str(DRAWINGS);
    }
    if is_presentational {
        out.push_str(LOOKS);
        _ = writeln!(out, "main{{max-width:{}}}", text_area_width(document));
    }
    if let Some(page) = document.page() {
        let [top, right, bottom, left] = page.margins.named().map(|(_, margin)| margin);
        _ = writeln!(
            out,
            "@page{{size:{} {};margin:{top} {right} {bottom} {left}}}",
            page.width, page.height
        );
    }
    cascade.push_rules(out);
    out.extend([highlight::style(settings), "</style>\n"]);
}

/// The user's style sheets and includes, which come last so that they win.
fn user_head(body: &mut Body<'_, '_>) {
    let Body { out, cx, .. } = body;
    let settings = cx.settings();
    for sheet in &settings.style_sheets {
        if settings.embed_resources && !sheet.bytes().is_empty() {
            out.extend([
                "<style>\n",
                &doc_text::decode_quietly(sheet.bytes()).replace("</", "<\\/"),
                "</style>\n",
            ]);
        } else {
            out.push_str("<link rel=\"stylesheet\" href=\"");
            address(out, sheet.name());
            out.push_str("\">\n");
        }
    }
    push_includes(out, &settings.header_includes);
}

/// The title block, or nothing if it would be empty.
fn title_block(document: &Document) -> String {
    let mut lines = String::new();
    for key in ["title", "subtitle", "author", "date"] {
        for value in contents::in_title_block(document, key) {
            lines.extend(["<p class=\"", key, "\">"]);
            TEXT.push(&mut lines, value);
            lines.push_str("</p>\n");
        }
    }
    if lines.is_empty() {
        lines
    } else {
        format!("<header class=\"title-block\">\n{lines}</header>\n")
    }
}
