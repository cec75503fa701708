//! Turns looks into CSS declarations.
//!
//! Each function writes only what differs from what the element has anyway.

use std::fmt::{Display, Write};

use doc_layout::direction::start;
use doc_model::{
    Align, BlockLook, Border, Color, Document, Family, FrameLook, Length, LineSpacing, LineStyle,
    Sides, TextLook, VerticalAlign,
};

use crate::escape::css_string;

/// The height of a line of single spacing, as a multiple of the type size.
pub const SINGLE_SPACING: f64 = 1.25;

const BORDERS: [&str; 4] = ["border-top", "border-right", "border-bottom", "border-left"];

/// A list of declarations.
#[derive(Debug, Default)]
pub struct Css(pub String);

impl Css {
    pub fn set(&mut self, property: &str, value: impl Display) {
        self.start(property);
        _ = write!(self.0, "{value}");
    }

    /// Starts a declaration, up to its value.
    fn start(&mut self, property: &str) -> &mut String {
        if self.0.is_empty() {
            self.0.reserve(128);
        } else {
            self.0.push(';');
        }
        self.0.push_str(property);
        self.0.push(':');
        &mut self.0
    }

    fn border(&mut self, property: &str, border: Option<Border>, paint: fn(Color) -> String) {
        let Some(Border { width, style, color, .. }) = border else {
            self.set(property, "none");
            return;
        };
        self.set(property, format_args!("{width} {} {}", line_style(style), paint(color)));
    }

    /// Appends the `style` attribute, if there is anything in it.
    pub fn push_attribute(&self, out: &mut String) {
        if !self.0.is_empty() {
            out.extend([" style=\"", &self.0, "\""]);
        }
    }

    fn switch(
        &mut self,
        property: &str,
        want: Option<bool>,
        have: Option<bool>,
        [on, off]: [&str; 2],
    ) {
        if let Some(is_on) = changed(want, have) {
            self.start(property).push_str(if is_on { on } else { off });
        }
    }

    /// The properties of text that CSS inherits.
    pub fn text(&mut self, document: &Document, want: &TextLook, have: &TextLook) {
        if let Some(font) = want.font.filter(|_| want.font != have.font) {
            let value = self.start("font-family");
            css_string(value, document.name(font.name));
            *value += match font.family {
                Family::Mono => ",monospace",
                Family::Sans => ",sans-serif",
                _ => ",serif",
            };
        }
        if let Some(size) = want.size.filter(|_| want.size != have.size) {
            self.set("font-size", size.max(Length::ZERO));
        }
        self.switch("font-weight", want.bold, have.bold, ["bold", "normal"]);
        self.switch("font-style", want.italic, have.italic, ["italic", "normal"]);
        self.switch("font-variant", want.small_caps, have.small_caps, ["small-caps", "normal"]);
        self.switch("text-transform", want.all_caps, have.all_caps, ["uppercase", "none"]);
        let ink = |look: &TextLook| {
            look.color.filter(|&color| color != Color::NONE).unwrap_or(Color::BLACK)
        };
        if ink(want) != ink(have) {
            self.set("color", ink(want));
        }
    }

    /// The properties of text that a child could not cancel, so that only runs may have them.
    pub fn decoration(&mut self, look: &TextLook) {
        let underline = look.underline.unwrap_or_default();
        let lines = match (underline != LineStyle::None, look.strike == Some(true)) {
            (true, true) => "underline line-through",
            (true, false) => "underline",
            (false, true) => "line-through",
            (false, false) => "",
        };
        match underline {
            _ if lines.is_empty() => {}
            LineStyle::None | LineStyle::Solid => self.set("text-decoration", lines),
            pattern => self.set("text-decoration", format_args!("{lines} {}", line_style(pattern))),
        }
        if let Some(color) = look.background.filter(|&color| color != Color::NONE) {
            self.set("background", color);
        }
    }

    pub fn block(&mut self, want: &BlockLook, have: &BlockLook) {
        // Where nothing aligns them, lines follow the element's own direction.
        let given = have.align.filter(|&align| align != start(have)).unwrap_or(start(want));
        let align = want.align.unwrap_or(start(want));
        if align != given {
            self.set("text-align", align_name(align));
        }
        self.margins(want, have);
        if let Some(indent) = changed(want.first_line, have.first_line) {
            self.set("text-indent", indent);
        }
        let spacing = |look: &BlockLook| look.line_spacing.unwrap_or(LineSpacing::Percent(100));
        match spacing(want) {
            same if same == spacing(have) => {}
            LineSpacing::Percent(percent) => {
                self.set("line-height", SINGLE_SPACING * f64::from(percent) / 100.0)
            }
            LineSpacing::Leading(leading) => {
                self.set("line-height", format_args!("calc(1.15em + {leading})"))
            }
            LineSpacing::AtLeast(least) => {
                self.set("line-height", format_args!("max({SINGLE_SPACING}em,{least})"))
            }
            LineSpacing::Exactly(height) => self.set("line-height", height),
            _ => {}
        }
        if let Some(interval) = want.tab_interval.filter(|_| want.tab_interval != have.tab_interval)
        {
            self.set("tab-size", interval);
        }
        self.breaks(want, have);
    }

    pub fn margins(&mut self, want: &BlockLook, have: &BlockLook) {
        for (property, want, have) in [
            ("margin-top", want.before, have.before),
            ("margin-right", want.right, have.right),
            ("margin-bottom", want.after, have.after),
            ("margin-left", want.left, have.left),
        ] {
            if let Some(margin) = changed(want, have) {
                self.set(property, margin);
            }
        }
    }

    pub fn breaks(&mut self, want: &BlockLook, have: &BlockLook) {
        self.switch(
            "break-before",
            want.page_break_before,
            have.page_break_before,
            ["page", "auto"],
        );
        self.switch("break-inside", want.keep_together, have.keep_together, ["avoid", "auto"]);
        self.switch("break-after", want.keep_with_next, have.keep_with_next, ["avoid", "auto"]);
    }

    pub fn frame(&mut self, want: &FrameLook, have: &FrameLook) {
        self.frame_with(want, have, |color| color.to_string());
    }

    /// `paint` gives the CSS colour of a line.
    pub fn frame_with(&mut self, want: &FrameLook, have: &FrameLook, paint: fn(Color) -> String) {
        if want == have {
            return;
        }
        let drawn = |look: &FrameLook| {
            look.borders.unwrap_or_default().named().map(|(_, line)| shown(line))
        };
        let lines = drawn(want);
        let old_lines = drawn(have);
        if lines != old_lines && lines.iter().all(|line| *line == lines[0]) {
            self.border("border", lines[0], paint);
        } else {
            for (index, side) in BORDERS.into_iter().enumerate() {
                if lines[index] != old_lines[index] {
                    self.border(side, lines[index], paint);
                }
            }
        }
        if let Some(Sides { top, right, bottom, left }) = changed(want.padding, have.padding) {
            if (top, right) == (bottom, left) {
                self.set("padding", format_args!("{top} {right}"));
            } else {
                self.set("padding", format_args!("{top} {right} {bottom} {left}"));
            }
        }
        let fill = |look: &FrameLook| look.background.unwrap_or(Color::NONE);
        if fill(want) != fill(have) {
            self.set("background", fill(want));
        }
        if let Some(height) = changed(want.min_height, have.min_height) {
            self.set("height", height);
        }
        match want.vertical_align.filter(|_| want.vertical_align != have.vertical_align) {
            None => {}
            Some(VerticalAlign::Middle) => self.set("vertical-align", "middle"),
            Some(VerticalAlign::Bottom) => self.set("vertical-align", "bottom"),
            Some(_) => self.set("vertical-align", "top"),
        }
        self.switch("border-radius", want.rounded, have.rounded, ["6pt", "0"]);
    }
}

/// The wanted value if it is not what is there already, where "not set" is the default.
fn changed<T: Default + PartialEq>(want: Option<T>, have: Option<T>) -> Option<T> {
    Some(want.unwrap_or_default()).filter(|want| *want != have.unwrap_or_default())
}

pub fn align_name(align: Align) -> &'static str {
    match align {
        Align::Center => "center",
        Align::Right => "right",
        Align::Justify => "justify",
        _ => "left",
    }
}

/// The line as CSS can draw it, if there is one.
fn shown(mut border: Border) -> Option<Border> {
    if border.style == LineStyle::Wavy {
        border.style = LineStyle::Solid;
    }
    border.is_drawn().then_some(border)
}

fn line_style(style: LineStyle) -> &'static str {
    match style {
        LineStyle::Double => "double",
        LineStyle::Dotted => "dotted",
        LineStyle::Dashed => "dashed",
        LineStyle::Wavy => "wavy",
        _ => "solid",
    }
}
