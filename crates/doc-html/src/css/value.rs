//! Reads the values of properties. Keywords are expected in lower case.

use doc_model::{
    Align, Border, Builder, Color, Family, Font, Length, LineSpacing, LineStyle, Numbering, Script,
    VerticalAlign,
};

use super::{Display, ListStyle, WhiteSpace, syntax};

/// A browser's own size of type.
pub const MEDIUM: Length = Length::points(12);
/// The sizes from 1 to 7 of `<font>`, in pixels.
const FONT_SIZES: [i32; 7] = [10, 13, 16, 18, 24, 32, 48];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Size {
    Absolute(Length),
    /// A multiple of the size of type.
    Em(f32),
    Percent(f32),
}

impl Size {
    /// The length, where type has the size `em`. A percentage of a width is not known.
    pub fn length(self, em: Length) -> Option<Length> {
        match self {
            Self::Absolute(length) => Some(length),
            Self::Em(factor) => Some(em.scaled(factor.into())),
            Self::Percent(_) => None,
        }
    }
}

/// The last argument of a function called `name`.
fn last_argument<'a>(text: &'a str, name: &str) -> Option<&'a str> {
    let arguments = text.strip_prefix(name)?.strip_prefix('(')?.strip_suffix(')')?;
    syntax::split(arguments, b',').last()
}

pub fn size(text: &str) -> Option<Size> {
    // These two are how a site that doc-hub wrote adapts a length to the screen.
    let text = last_argument(text, "max").unwrap_or(text);
    let in_points = last_argument(text, "calc").and_then(|it| it.strip_suffix("*var(--point,1pt)"));
    let (number, unit) = match in_points {
        Some(number) => (number, "pt"),
        None => text.split_at(text.trim_end_matches(|c: char| !c.is_ascii_digit()).len()),
    };
    let number: f32 = number.parse().ok().filter(|number: &f32| number.is_finite())?;
    let unit = match unit {
        "px" | "" => Length::PIXEL,
        "pt" => Length::POINT,
        "pc" | "rem" => MEDIUM,
        "in" => Length::INCH,
        "cm" => Length::new(1000, Length::MICA),
        "mm" => Length::new(100, Length::MICA),
        "em" => return Some(Size::Em(number)),
        "ex" | "ch" => return Some(Size::Em(number / 2.0)),
        "%" => return Some(Size::Percent(number)),
        _ => return None,
    };
    Some(Size::Absolute(unit.scaled(number.into())))
}

pub fn font_size(text: &str) -> Option<Size> {
    const NAMES: [&str; 7] =
        ["x-small", "small", "medium", "large", "x-large", "xx-large", "xxx-large"];
    if let Some(index) = NAMES.iter().position(|&name| name == text) {
        return Some(Size::Absolute(Length::new(FONT_SIZES[index], Length::PIXEL)));
    }
    match text {
        "xx-small" => Some(Size::Absolute(Length::new(9, Length::PIXEL))),
        "smaller" => Some(Size::Em(1.0 / 1.2)),
        "larger" => Some(Size::Em(1.2)),
        _ => match size(text)? {
            Size::Percent(percent) => Some(Size::Em(percent / 100.0)),
            size => Some(size),
        },
    }
}

/// The `size` of `<font>`, which with a sign counts from 3.
pub fn legacy_font_size(text: &str) -> Option<Size> {
    let number: i32 = text.trim_end_matches(|c: char| !c.is_ascii_digit()).parse().ok()?;
    let number = if text.starts_with(['+', '-']) { number.saturating_add(3) } else { number };
    Some(Size::Absolute(Length::new(FONT_SIZES[number.clamp(1, 7) as usize - 1], Length::PIXEL)))
}

/// One to four lengths, clockwise from the top.
pub fn sides(text: &str) -> [Option<Size>; 4] {
    let mut words = syntax::words(text).map(size);
    let top = words.next().flatten();
    let right = words.next().unwrap_or(top);
    let bottom = words.next().unwrap_or(top);
    [top, right, bottom, words.next().unwrap_or(right)]
}

pub fn color(text: &str) -> Option<Color> {
    let schemes = text.strip_prefix("light-dark(");
    let text = schemes.and_then(|both| syntax::split(both, b',').next()).unwrap_or(text);
    match text {
        "windowtext" | "canvastext" | "initial" => return Some(Color::BLACK),
        "none" => return Some(Color::NONE),
        // Only an attribute may leave out the `#`.
        _ if text.bytes().all(|byte| byte.is_ascii_hexdigit()) || !text.is_ascii() => return None,
        _ => {}
    }
    let [red, green, blue, alpha] = csscolorparser::parse(text).ok()?.to_rgba8();
    // The model has no transparency, so the colour is mixed with a white page.
    let mixed = |value: u8| 255 - (u32::from(255 - value) * u32::from(alpha) / 255) as u8;
    Some(if alpha == 0 { Color::NONE } else { Color::rgb(mixed(red), mixed(green), mixed(blue)) })
}

/// The colour in an attribute such as `bgcolor`.
pub fn legacy_color(text: &str) -> Option<Color> {
    let text = text.to_ascii_lowercase();
    color(&text).or_else(|| color(&format!("#{text}")).filter(|_| text.len() == 6))
}

/// The first of a list of families, with the class that any of them tells.
pub fn font(list: &str, out: &mut Builder) -> Option<Font> {
    let names = || syntax::split(list, b',').map(|name| name.trim_matches(['"', '\'']));
    let generic = |name: &str| match name.to_ascii_lowercase().as_str() {
        "monospace" | "ui-monospace" | "var(--mono)" => Some((Family::Mono, "Courier New")),
        "sans-serif" | "system-ui" | "var(--sans)" => Some((Family::Sans, "Arial")),
        "serif" => Some((Family::Serif, "Times New Roman")),
        _ => None,
    };
    let first = names().next().filter(|name| !matches!(*name, "" | "inherit" | "initial"))?;
    if let Some((family, name)) = generic(first) {
        return Some(out.font(name, family));
    }
    if first.contains('(') {
        return None;
    }
    let class = |name: &str| generic(name).map_or(doc_layout::fonts::family_of(name), |it| it.0);
    let family = names().map(class).find(|&family| family != Family::Unknown);
    let is_mono = names().any(|name| class(name) == Family::Mono);
    Some(out.font(first, if is_mono { Family::Mono } else { family.unwrap_or_default() }))
}

pub fn is_bold(text: &str) -> Option<bool> {
    match text {
        "bold" | "bolder" => Some(true),
        "normal" | "lighter" => Some(false),
        _ => Some(text.parse::<u16>().ok()? >= 600),
    }
}

pub fn display(text: &str) -> Display {
    match text {
        "none" => Display::None,
        _ if text.starts_with("inline") || text == "contents" => Display::Inline,
        _ => Display::Block,
    }
}

pub fn align(text: &str) -> Option<Align> {
    match text.trim_start_matches("-webkit-") {
        "left" | "start" => Some(Align::Left),
        "center" | "middle" => Some(Align::Center),
        "right" | "end" => Some(Align::Right),
        "justify" => Some(Align::Justify),
        _ => None,
    }
}

pub fn vertical_align(text: &str) -> Option<VerticalAlign> {
    match text {
        "top" => Some(VerticalAlign::Top),
        "middle" => Some(VerticalAlign::Middle),
        "bottom" => Some(VerticalAlign::Bottom),
        _ => None,
    }
}

pub fn script(text: &str) -> Script {
    let rise = size(text).and_then(|size| size.length(MEDIUM)).unwrap_or_default();
    match text {
        _ if text == "super" || rise > Length::ZERO => Script::Super,
        _ if text == "sub" || rise < Length::ZERO => Script::Sub,
        _ => Script::Normal,
    }
}

pub fn white_space(text: &str) -> WhiteSpace {
    match text {
        "pre" | "pre-wrap" | "break-spaces" => WhiteSpace::Kept,
        "pre-line" => WhiteSpace::Lines,
        _ => WhiteSpace::Collapsed,
    }
}

pub fn line_spacing(text: &str) -> Option<LineSpacing> {
    /// The height of a line of single spacing, as a multiple of the size of type.
    const SINGLE: f32 = 1.25;
    let factor = match (text.parse::<f32>(), size(text)?) {
        (Ok(factor), _) | (_, Size::Em(factor)) => factor,
        (_, Size::Percent(percent)) => percent / 100.0,
        (_, Size::Absolute(height)) => return Some(LineSpacing::AtLeast(height)),
    };
    // Tighter lines only serve to space boxes.
    Some(LineSpacing::Percent((factor.max(1.0) / SINGLE * 100.0).round() as u16))
}

pub fn list_style(word: &str) -> Option<ListStyle> {
    Some(ListStyle::Numbered(match word {
        "none" => return Some(ListStyle::None),
        "disc" | "circle" | "square" => return Some(ListStyle::Bullets),
        "decimal" | "decimal-leading-zero" => Numbering::Decimal,
        "lower-alpha" | "lower-latin" => Numbering::LowerAlpha,
        "upper-alpha" | "upper-latin" => Numbering::UpperAlpha,
        "lower-roman" => Numbering::LowerRoman,
        "upper-roman" => Numbering::UpperRoman,
        _ => return None,
    }))
}

/// The level, from 0, in Word's `mso-list`.
pub fn word_level(text: &str) -> Option<u8> {
    let level: u8 =
        syntax::words(text).find_map(|word| word.strip_prefix("level"))?.parse().ok()?;
    Some(level.clamp(1, 9) - 1)
}

pub fn line_style(word: &str) -> Option<LineStyle> {
    match word {
        "none" | "hidden" => Some(LineStyle::None),
        "solid" | "inset" | "outset" | "groove" | "ridge" => Some(LineStyle::Solid),
        "double" => Some(LineStyle::Double),
        "dotted" => Some(LineStyle::Dotted),
        "dashed" => Some(LineStyle::Dashed),
        "wavy" => Some(LineStyle::Wavy),
        _ => None,
    }
}

pub fn border(text: &str) -> Border {
    let mut border = Border::new(Length::PIXEL, LineStyle::None, Color::BLACK);
    amend_border(&mut border, text);
    border
}

/// Sets whichever of width, style and colour `text` has.
pub fn amend_border(border: &mut Border, text: &str) {
    for word in syntax::words(text) {
        if let Some(style) = line_style(word) {
            border.style = style;
        } else if let Some(width) = size(word).and_then(|size| size.length(MEDIUM)) {
            border.width = width;
        } else if let Some(color) = color(word) {
            border.color = color;
        }
    }
}

pub fn ratio(text: &str) -> Option<f64> {
    let (width, height) = text.split_once('/').unwrap_or((text, "1"));
    let ratio = width.trim().parse::<f64>().ok()? / height.trim().parse::<f64>().ok()?;
    (ratio.is_normal() && ratio > 0.0).then_some(ratio)
}
