//! Makes the complete source: the page, the type, the title block, and the sections of the body.

use std::fmt::Write;

use doc_layout::contents::in_title_block;
use doc_layout::metrics::column_width;
use doc_layout::numbering;
use doc_model::{
    Context, Diagnostic, Document, Length, Node, OptionSpec, PageSetup, Pages, Result, Sides,
};
use doc_office::{SectionRunning, Sections};

use crate::body::{Around, Body, Helper};
use crate::syntax::{self, Arguments, length, string};
use crate::{MARGIN, PAPER};

/// Quotation marks are the document's own.
const AS_TYPED: &str = "#set smartquote(enabled: false)\n";
const MEANING: &str = include_str!("helpers/meaning.typ");
const LOOKS: &str = include_str!("helpers/looks.typ");

const PAPERS: [(&str, &str); 7] = [
    ("a3", "297mmx420mm"),
    ("a4", "210mmx297mm"),
    ("a5", "148mmx210mm"),
    ("letter", "8.5inx11in"),
    ("us-letter", "8.5inx11in"),
    ("legal", "8.5inx14in"),
    ("us-legal", "8.5inx14in"),
];

pub fn write(document: &Document, is_compiled: bool, cx: &mut Context) -> Result<String> {
    let page = page_setup(document, cx)?;
    let is_whole = is_compiled || !cx.settings().fragment;
    let mut body = Body::new(document, page, is_compiled, cx);
    let around = Around {
        text: body.looks.base,
        room: column_width(&page),
        blocks: 0,
        inlines: 0,
        is_verbatim: false,
        is_running: false,
        is_reversed: false,
    };
    // A document made of looks draws its own title.
    if !body.is_presentational && !body.cx.settings().fragment {
        title_block(&mut body);
    }
    sections(&mut body, around)?;

    let mut out = String::new();
    if is_whole {
        push_settings(&mut out, &body);
    }
    out.push_str(AS_TYPED);
    if body.helpers.contains(&Helper::Running) && !is_whole {
        _ = writeln!(out, "#let margins = {}", margins(&page));
    }
    for helper in &body.helpers {
        out.extend(["\n", helper.definition()]);
    }
    if !body.style_definitions.is_empty() {
        out.extend(["\n", &body.style_definitions]);
    }
    let settings = body.cx.settings();
    let header = settings.header_includes.iter().filter(|_| is_whole);
    let text = Some(&body.out.text).filter(|text| !text.trim().is_empty());
    for part in header.chain(&settings.before_body).chain(text).chain(&settings.after_body) {
        out.extend(["\n", part.trim_matches('\n').trim_end_matches(' '), "\n"]);
    }
    Ok(out)
}

fn parse_length(text: &str) -> Option<Length> {
    const UNITS: [(&str, f64); 4] =
        [("pt", 1.0), ("mm", 72.0 / 25.4), ("cm", 72.0 / 2.54), ("in", 72.0)];
    let points = UNITS.iter().find_map(|(unit, points)| {
        Some(text.trim().strip_suffix(unit)?.trim().parse::<f64>().ok()? * points)
    })?;
    (0.0..=14_400.0).contains(&points).then(|| Length::POINT.scaled(points))
}

/// The document's own page, with what the options change.
fn page_setup(document: &Document, cx: &Context) -> Result<PageSetup> {
    let refusal = |option: &OptionSpec, value: &str| {
        Diagnostic::error("option.value", format!("`{}` cannot be `{value}`", option.key))
            .with_hint(option.help)
    };
    let has_room = |page: &PageSetup| {
        column_width(page) >= Length::points(18)
            && page.height - page.margins.top - page.margins.bottom >= Length::points(18)
    };
    let mut page = document.page().copied().filter(has_room).unwrap_or_default();
    if let Some(value) = cx.options().get(PAPER.key) {
        let size = PAPERS
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(value))
            .map_or(value, |(_, size)| size);
        let sides = size
            .split_once('x')
            .and_then(|(width, height)| parse_length(width).zip(parse_length(height)));
        let (width, height) = sides.ok_or_else(|| refusal(&PAPER, value))?;
        // A named paper keeps the way that the document lies on it.
        let is_turned = page.width > page.height && size != value;
        page.width = if is_turned { height } else { width };
        page.height = if is_turned { width } else { height };
    }
    if let Some(value) = cx.options().get(MARGIN.key) {
        page.margins = Sides::all(parse_length(value).ok_or_else(|| refusal(&MARGIN, value))?);
    }
    if !has_room(&page) {
        let problem = Diagnostic::error("option.value", "the margins leave no room on this paper");
        return Err(problem
            .with_hint("give a smaller `-O margin=`, or a larger `-O paper=`")
            .into());
    }
    Ok(page)
}

/// Always as a dictionary, which `running` takes apart.
fn margins(page: &PageSetup) -> String {
    let sides = page.margins.named().map(|(side, margin)| (side, length(margin.max(Length::ZERO))));
    Arguments(sides.into()).in_brackets()
}

/// Numbers the pages, unless there is only one. Typst passes the total to a footer's numbering,
/// and not to that of the contents.
const NUMBER_UNLESS_ALONE: &str = "(page, ..total) => if total.pos() != (1,) { str(page) }";

fn push_settings(out: &mut String, body: &Body<'_, '_>) {
    let metadata = body.document.metadata();
    let mut about = Arguments::default();
    about.0.extend(metadata.get("title").map(|title| ("title", string(title))));
    let authors: String = metadata.all("author").map(|author| string(author) + ", ").collect();
    if !authors.is_empty() {
        about.set("author", format!("({})", authors.trim_end()));
    }
    // The clock must not show in the output. PDF/A demands a date, and gets the one that Typst is told.
    let needs_date =
        body.cx.options().get(crate::pdf::STANDARD.key).is_some_and(|name| name.starts_with("a-"));
    about.set(
        "date",
        metadata
            .get("date")
            .and_then(datetime)
            .unwrap_or_else(|| if needs_date { "auto" } else { "none" }.to_owned()),
    );
    _ = writeln!(out, "#set document{}", about.in_brackets());

    let page = &body.page;
    let mut paper = Arguments::default();
    paper.set("width", length(page.width));
    paper.set("height", length(page.height));
    paper.set("margin", "margins");
    if page.columns > 1 {
        paper.set("columns", page.columns.to_string());
    }
    // A document that describes its paper also says whether its pages show numbers.
    if body.document.page().is_none() {
        paper.set("numbering", NUMBER_UNLESS_ALONE);
    }
    _ = writeln!(out, "#let margins = {}\n#set page{}", margins(page), paper.in_brackets());
    if page.columns > 1 {
        _ = writeln!(out, "#set columns(gutter: {})", length(page.column_gap));
    }
    if let Some(numbers) = page.line_numbers {
        let [skipped, every] = [numbers.first.saturating_sub(1), numbers.every.max(1)];
        let scope = if numbers.restarts { "page" } else { "document" };
        _ = writeln!(
            out,
            "#set par.line(numbering-scope: \"{scope}\", numbering: n => \
            if calc.rem(n + {skipped}, {every}) == 0 {{ text(size: 8pt, str(n + {skipped})) }})"
        );
    }
    let mut text = body.looks.text(&body.looks.base);
    text.0.retain(|(_, value)| !["\"regular\"", "\"normal\"", "black", "none"].contains(&&**value));
    _ = writeln!(out, "#set text{}", text.in_brackets());
    out.push_str(if body.is_presentational { LOOKS } else { MEANING });
}

/// A date that starts as `2026-01-31` does.
fn datetime(date: &str) -> Option<String> {
    let mut parts = date.get(..10)?.split('-').map(|part| part.parse::<u32>().ok());
    let year = parts.next()??;
    let month = parts.next()??;
    let day = parts.next()??;
    let last_day = match month {
        2 => 28 + u32::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    };
    ((1..=9999).contains(&year) && (1..=12).contains(&month) && (1..=last_day).contains(&day))
        .then(|| format!("datetime(year: {year}, month: {month}, day: {day})"))
}

fn title_block(body: &mut Body<'_, '_>) {
    let start = body.out.text.len();
    for (key, call) in
        [("title", "#text(size: 2em, weight: \"bold\")["), ("author", "#text["), ("date", "#text[")]
    {
        for line in in_title_block(body.document, key) {
            body.out.code(&[if body.out.text.len() == start {
                "#align(center, block(below: 2em)["
            } else {
                " \\"
            }]);
            body.out.new_line();
            body.out.code(&["  ", call]);
            body.out.words(line.trim(), false);
            body.out.code(&["]"]);
        }
    }
    if body.out.text.len() > start {
        body.out.new_line();
        body.out.code(&["])"]);
    }
}

/// Writes the body. Headers and footers can change only on a new page, so each section starts one.
fn sections<'a>(body: &mut Body<'a, '_>, around: Around) -> Result<()> {
    let sections = Sections::of(body.document);
    let blocks: Vec<Node<'a>> = body.document.blocks().collect();
    // For the header and the footer, what the odd, the even and the first pages show.
    let mut in_force: [[Option<Node<'a>>; 3]; 2] = Default::default();
    for (position, section) in sections.all.iter().enumerate() {
        for SectionRunning { is_footer, pages, node } in section.runnings() {
            let kind = [Pages::Odd, Pages::Even, Pages::First].iter().position(|own| *own == pages);
            in_force[usize::from(is_footer)][kind.unwrap_or(0)] = Some(node);
        }
        let end = sections.all.get(position + 1).map_or(usize::MAX, |next| next.start);
        let own = &blocks[blocks.partition_point(|block| block.index() < section.start)
            ..blocks.partition_point(|block| block.index() < end)];
        if in_force.iter().flatten().all(Option::is_none) {
            body.block_list(own.iter().copied(), around)?;
            continue;
        }
        body.helpers.insert(Helper::Running);
        body.start_block();
        body.out.code(&["#running("]);
        for (name, [odd, even, first]) in ["header", "footer"].into_iter().zip(in_force) {
            let mut kinds =
                vec![("odd", odd), ("even", if sections.has_facing_pages { even } else { odd })];
            kinds.extend(section.has_title_page.then_some(("first", first)));
            running(body, name, &kinds, around)?;
        }
        body.out.code(&["\n)["]);
        body.block_list(own.iter().copied(), around)?;
        body.out.new_line();
        body.out.code(&["]"]);
    }
    Ok(())
}

fn running<'a>(
    body: &mut Body<'a, '_>,
    name: &str,
    kinds: &[(&str, Option<Node<'a>>)],
    around: Around,
) -> Result<()> {
    if kinds.iter().all(|(_, node)| node.is_none()) {
        return Ok(());
    }
    let around = Around { room: body.page.text_width(), is_running: true, ..around.in_block() };
    body.out.code(&["\n  ", name, ": ("]);
    for &(pages, node) in kinds {
        // Even pages show what odd ones do, unless they have their own.
        if pages == "even" && node.map(Node::index) == kinds[0].1.map(Node::index) {
            continue;
        }
        body.out.code(&[pages, ": ["]);
        if let Some(node) = node {
            body.blocks(node, around)?;
        }
        body.out.code(&["], "]);
    }
    body.out.code(&["),"]);
    Ok(())
}

/// The expression for the number of the page that it stands on.
pub fn page_number(page: &PageSetup) -> String {
    let symbol = syntax::string(&numbering::symbol(page.numbering).to_string());
    match page.first_number {
        1 => format!("#context numbering({symbol}, here().page());"),
        first => format!("#context numbering({symbol}, here().page() + {first} - 1);"),
    }
}
