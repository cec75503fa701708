//! Shows a look in a few words.

use std::fmt::{Debug, Display};

use doc_model::{Border, Document, Leader, Length, LineSpacing, Look, Sides, TabAlign, TabStop};

/// `{bold size=12pt}`, or nothing for a look that sets nothing.
pub fn describe(document: &Document, look: &Look) -> String {
    let Look { text, block, frame, .. } = look;
    let stops = |id| document.tab_stops(id).iter().map(tab_stop).collect::<Vec<_>>().join(",");
    let parts = [
        value("style", look.style.map(|id| &document.style(id).name)),
        value("font", text.font.map(|font| document.name(font.name))),
        value("size", text.size),
        switch("bold", text.bold),
        switch("italic", text.italic),
        choice("underline", text.underline),
        switch("strike", text.strike),
        switch("small-caps", text.small_caps),
        switch("all-caps", text.all_caps),
        switch("hidden", text.hidden),
        choice("script", text.script),
        value("color", text.color),
        value("background", text.background),
        value("language", text.language.map(|name| document.name(name))),
        choice("align", block.align),
        value("left", block.left),
        value("right", block.right),
        value("first-line", block.first_line),
        value("before", block.before),
        value("after", block.after),
        value("line-spacing", block.line_spacing.map(line_spacing)),
        value("tabs", block.tabs.map(stops)),
        value("tab-interval", block.tab_interval),
        switch("page-break-before", block.page_break_before),
        switch("keep-together", block.keep_together),
        switch("keep-with-next", block.keep_with_next),
        switch("widow-control", block.widow_control),
        value("outline-level", block.outline_level),
        switch("right-to-left", block.right_to_left),
        value("top", block.top),
        value("borders", frame.borders.map(|all| sides(all, border))),
        value("padding", frame.padding.map(|all| sides(all, |length: Length| length.to_string()))),
        value("fill", frame.background),
        value("grid", frame.grid.map(border)),
        value("width", frame.width),
        value("min-height", frame.min_height),
        choice("vertical-align", frame.vertical_align),
        switch("rounded", frame.rounded),
        look.extra.map(|extra| {
            format!("{}:{:?}", document.name(extra.format), document.name(extra.data))
        }),
    ];
    let parts: Vec<String> = parts.into_iter().flatten().collect();
    if parts.is_empty() { String::new() } else { format!("{{{}}}", parts.join(" ")) }
}

/// A variant's name as `two-words`.
pub fn words(variant: &impl Debug) -> String {
    let mut text = String::new();
    for c in format!("{variant:?}").chars() {
        if c.is_uppercase() && !text.is_empty() {
            text.push('-');
        }
        text.push(c.to_ascii_lowercase());
    }
    text
}

fn value(name: &str, value: Option<impl Display>) -> Option<String> {
    value.map(|value| format!("{name}={value}"))
}

fn choice(name: &str, variant: Option<impl Debug>) -> Option<String> {
    value(name, variant.map(|variant| words(&variant)))
}

fn switch(name: &str, is_on: Option<bool>) -> Option<String> {
    is_on.map(|is_on| if is_on { name.to_owned() } else { format!("no-{name}") })
}

fn sides<T: Copy + PartialEq>(sides: Sides<T>, show: fn(T) -> String) -> String {
    if sides == Sides::all(sides.top) {
        show(sides.top)
    } else {
        sides.named().map(|(_, side)| show(side)).join(",")
    }
}

fn border(border: Border) -> String {
    if border.is_drawn() {
        format!("{}/{}/{}", border.width, words(&border.style), border.color)
    } else {
        "none".to_owned()
    }
}

fn line_spacing(spacing: LineSpacing) -> String {
    match spacing {
        LineSpacing::Percent(percent) => format!("{percent}%"),
        LineSpacing::Leading(length) => format!("+{length}"),
        LineSpacing::AtLeast(length) => format!(">={length}"),
        LineSpacing::Exactly(length) => length.to_string(),
        other => words(&other),
    }
}

fn tab_stop(stop: &TabStop) -> String {
    let mut text = format!("{}{}", if stop.from_right { "right-" } else { "" }, stop.position);
    if stop.align != TabAlign::Left {
        text += &format!("/{}", words(&stop.align));
    }
    if stop.leader != Leader::None {
        text += &format!("/{}", words(&stop.leader));
    }
    text
}
