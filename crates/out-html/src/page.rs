//! Makes a complete page around the body: its head, style sheet and title block.

use std::fmt::Write;

use doc_layout::contents;
use doc_model::{Document, Length, Tag};

use crate::body::Body;
use crate::escape::{TEXT, address, attribute};
use crate::navigation;

const COMMON: &str = include_str!("style/common.css");
const MEANING: &str = include_str!("style/meaning.css");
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
    body.out.push_str("</head>\n<body>\n");
    push_includes(&mut body.out, &body.cx.settings().before_body);
    navigation::write(&mut body.out, &body.cx.settings().navigation);
    body.out.push_str("<main>\n");
    // A document made of looks draws its own title.
    if !body.is_presentational {
        title_block(&mut body.out, document);
    }
    body.write();
    body.out.push_str("</main>\n");
    push_includes(&mut body.out, &body.cx.settings().after_body);
    body.out.push_str("</body>\n</html>\n");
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
    out.push_str("<title>");
    TEXT.push(
        out,
        title
            .as_deref()
            .map(str::trim)
            .filter(|title| !title.is_empty())
            .or(file_name)
            .unwrap_or("Untitled"),
    );
    out.push_str("</title>\n");
    for (key, value) in
        document.metadata().iter().filter(|(key, _)| !matches!(*key, "title" | "lang"))
    {
        out.push_str("<meta");
        attribute(out, "name", key);
        attribute(out, "content", value);
        out.push_str(">\n");
    }

    let settings = cx.settings();
    out.push_str("<style>\n");
    let is_presentational = document.base_look().is_some();
    if settings.style_sheets.is_empty() {
        out.extend([COMMON, if is_presentational { "" } else { MEANING }]);
    }
    if settings.style_sheets.is_empty() && !settings.navigation.is_empty() {
        out.push_str(navigation::STYLE);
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
    out.push_str("</style>\n");
    for sheet in &settings.style_sheets {
        if settings.embed_resources && !sheet.bytes().is_empty() {
            out.extend([
                "<style>\n",
                &String::from_utf8_lossy(sheet.bytes()).replace("</", "<\\/"),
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

fn title_block(out: &mut String, document: &Document) {
    let (metadata, keys) = (document.metadata(), ["title", "subtitle", "author", "date"]);
    // A title alone need not stand right above a heading that says the same.
    let first = document.blocks().find(|block| !matches!(block.tag(), Tag::Comment | Tag::Anchor));
    let heading = first.filter(|block| block.tag() == Tag::Heading).map(|block| block.plain_text());
    let is_repeated = heading.is_some() && heading.as_deref() == metadata.get("title");
    if keys[usize::from(is_repeated)..].iter().all(|key| metadata.get(key).is_none()) {
        return;
    }
    out.push_str("<header class=\"title-block\">\n");
    for key in keys {
        for value in metadata.all(key) {
            out.extend(["<p class=\"", key, "\">"]);
            TEXT.push(out, value);
            out.push_str("</p>\n");
        }
    }
    out.push_str("</header>\n");
}
