//! Shows a document as a few lines that can be judged by eye.

use std::fmt::Write;

use doc_layout::numbering;
use doc_model::{Document, ImageSource, Kind, Location, Node, Report, Target};

use crate::look::{describe, words};

/// A document as text: a line for each block, indented under its parent, with its inlines on that
/// line. Text is quoted, an inline that holds others has them in brackets, and looks are in braces.
pub fn outline(document: &Document) -> String {
    let mut out = String::new();
    for (key, value) in document.metadata().iter() {
        _ = writeln!(out, "meta {key} {value:?}");
    }
    for (_, style) in document.styles() {
        _ = writeln!(out, "style {:?}{}", style.name, describe(document, &style.look));
    }
    for block in document.blocks() {
        push_block(&mut out, block, 0);
    }
    out
}

/// A line for each diagnostic and loss, with its code and place but not its wording.
pub fn outline_report(report: &Report) -> String {
    let place = |location: &Option<Location>| match location {
        Some(location) if location.line > 0 => format!(" {}:{}", location.line, location.column),
        _ => String::new(),
    };
    let mut out = String::new();
    for diagnostic in &report.diagnostics {
        _ = writeln!(
            out,
            "{} {}{}",
            diagnostic.severity,
            diagnostic.code,
            place(&diagnostic.location)
        );
    }
    for loss in &report.losses {
        _ = writeln!(out, "lost {} {} x{}", loss.kind.grade(), loss.kind.code(), loss.count);
    }
    out
}

fn push_block(out: &mut String, block: Node<'_>, depth: usize) {
    _ = write!(out, "{}{}", "  ".repeat(depth), label(block));
    for inline in block.children().filter(|child| !child.is_block()) {
        out.push(' ');
        push_inline(out, inline);
    }
    out.push('\n');
    for child in block.children().filter(|child| child.is_block()) {
        push_block(out, child, depth + 1);
    }
}

fn push_inline(out: &mut String, node: Node<'_>) {
    out.push_str(&label(node));
    for (index, child) in node.children().enumerate() {
        out.push(if index == 0 { '[' } else { ' ' });
        push_inline(out, child);
    }
    if !node.is_empty() {
        out.push(']');
    }
}

fn label(node: Node<'_>) -> String {
    let flag = |is_set: bool, name: &str| if is_set { name.to_owned() } else { String::new() };
    let quoted = |text: &str| if text.is_empty() { String::new() } else { format!("{text:?}") };
    let shown = |length: Option<doc_model::Length>| {
        length.map(|length| length.to_string()).unwrap_or_default()
    };
    let mut details: Vec<String> = match node.kind() {
        Kind::Text(text) => return format!("{text:?}{}", describe(node.document(), node.look())),
        Kind::Mark(mark) => return words(&mark) + &describe(node.document(), node.look()),
        Kind::Heading(heading) => vec![
            heading.level.to_string(),
            flag(!heading.id.is_empty(), &format!("#{}", heading.id)),
            flag(heading.unnumbered, "unnumbered"),
        ],
        Kind::CodeBlock(block) => vec![block.language.to_owned(), flag(block.boxed, "boxed")],
        Kind::List(list) => list
            .numbering
            .map(|style| format!("{} from {}", numbering::symbol(style), list.start))
            .into_iter()
            .collect(),
        Kind::Item(item) => item
            .checked
            .map(|done| if done { "done" } else { "open" }.to_owned())
            .into_iter()
            .collect(),
        Kind::Table(table) => {
            let widths: Vec<String> = table.widths.iter().map(u32::to_string).collect();
            vec![widths.join(":"), flag(table.borderless, "borderless")]
        }
        Kind::Row(row) => vec![flag(row.header, "header")],
        Kind::Cell(cell) => vec![
            flag((cell.columns, cell.rows) != (1, 1), &format!("{}x{}", cell.columns, cell.rows)),
            flag(cell.header, "header"),
            cell.align.map(|align| words(&align)).unwrap_or_default(),
        ],
        Kind::Contents(contents) => vec![
            format!("{}-{}", contents.from, contents.to),
            flag(contents.section > 0, &format!("section {}", contents.section)),
        ],
        Kind::Running(running) => vec![
            if running.footer { "footer" } else { "header" }.to_owned(),
            words(&running.pages),
            flag(running.skips_first, "skips-first"),
        ],
        Kind::Tab(stop) => vec![shown(stop)],
        Kind::Link(link) => vec![
            flag(matches!(link.target, Target::Symbol(_)), "symbol"),
            link.target.href().into_owned(),
            quoted(link.title),
            flag(link.templated, "templated"),
        ],
        Kind::Image(image) => vec![
            match image.source {
                ImageSource::Embedded(id) => node.document().resource(id).media_type().to_owned(),
                ImageSource::Linked(path) => path.to_owned(),
                _ => String::new(),
            },
            quoted(image.alt),
            quoted(image.title),
            shown(image.width),
            shown(image.height),
        ],
        Kind::Field(field) => vec![words(&field)],
        Kind::Marker(marker) => vec![
            marker
                .numbering
                .map(|style| numbering::label(style, marker.number))
                .unwrap_or_default(),
            marker.level.map(|level| format!("level {level}")).unwrap_or_default(),
            flag(marker.typed, "typed"),
        ],
        Kind::Formula(formula) => vec![flag(formula.display, "display"), quoted(formula.tex)],
        Kind::Alert(alert) => vec![alert.class.to_owned()],
        Kind::Anchor(name) => vec![name.to_owned()],
        Kind::IndexEntry(text) | Kind::Comment(text) | Kind::Template(text) => vec![quoted(text)],
        Kind::Raw(raw) => vec![raw.format.to_owned(), quoted(raw.text)],
        Kind::Foreign(foreign) => vec![foreign.format.to_owned(), quoted(foreign.name)],
        _ => Vec::new(),
    };
    details.push(flag(node.is_recovered(), "recovered"));
    details.retain(|detail| !detail.is_empty());
    let details = flag(!details.is_empty(), &format!("({})", details.join(" ")));
    words(&node.tag()) + &details + &describe(node.document(), node.look())
}
