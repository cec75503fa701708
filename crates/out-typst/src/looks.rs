//! Turns looks into the arguments of Typst's `text`, and of our own `para`.
//!
//! Each list of arguments is complete, so what an element must state is the difference of two.

use doc_layout::metrics::DEFAULT_SIZE;
use doc_model::{
    Align, BlockLook, Color, Document, Family, Font, FrameLook, Length, LineSpacing, LineStyle,
    Script, TextLook,
};

use crate::syntax::{self, Arguments, length, string};

/// The height of a single line as a multiple of the type size, as in the usual fonts of word processors.
pub const LINE_HEIGHT: f64 = 1.15;
/// The type size of a document that has no looks.
const PLAIN_SIZE: Length = Length::points(11);
/// The font that Typst has built in, and uses unless it is told another.
const BUILT_IN_FONT: &str = "Libertinus Serif";

/// For each family, the free font that has the widths of its usual one, and a last resort.
pub fn substitutes(family: Family) -> [&'static str; 2] {
    match family {
        Family::Mono => ["Liberation Mono", "DejaVu Sans Mono"],
        Family::Serif => ["Liberation Serif", BUILT_IN_FONT],
        _ => ["Liberation Sans", "Arial"],
    }
}

pub struct Looks<'a> {
    document: &'a Document,
    /// The look of text that sets nothing.
    pub base: TextLook,
    pub base_block: BlockLook,
    main_font: Option<MainFont>,
}

/// The font that the user wants in place of the document's main one.
struct MainFont {
    name: String,
    replaced: Option<Font>,
}

impl<'a> Looks<'a> {
    pub fn new(document: &'a Document, main_font: Option<&str>) -> Self {
        let look = document.base_look().copied().unwrap_or_default();
        let mut base = look.text;
        base.size.get_or_insert(if document.base_look().is_some() {
            DEFAULT_SIZE
        } else {
            PLAIN_SIZE
        });
        let main_font = main_font.map(|name| MainFont {
            name: name.to_owned(),
            replaced: most_used_font(document, base.font),
        });
        Self { document, base, base_block: look.block, main_font }
    }

    fn font(&self, font: Option<Font>) -> String {
        match (&self.main_font, font) {
            (Some(main), _) if font.is_none() || font == main.replaced => string(&main.name),
            (_, Some(font)) => {
                let own = self.document.name(font.name);
                let mut names: Vec<&str> = substitutes(font.family).into();
                names.retain(|name| *name != own);
                names.splice(0..0, Some(own).filter(|own| !own.trim().is_empty()));
                format!("({})", names.into_iter().map(string).collect::<Vec<String>>().join(", "))
            }
            (_, None) => string(BUILT_IN_FONT),
        }
    }

    /// What Typst passes on to the text inside an element.
    pub fn text(&self, look: &TextLook) -> Arguments {
        let mut arguments = Arguments::default();
        arguments.set("font", self.font(look.font));
        arguments.set("size", length(look.size.unwrap_or(DEFAULT_SIZE).max(Length::POINT)));
        arguments.set("weight", if look.bold == Some(true) { "\"bold\"" } else { "\"regular\"" });
        arguments.set("style", if look.italic == Some(true) { "\"italic\"" } else { "\"normal\"" });
        let ink = look.color.filter(|&color| color != Color::NONE && color != Color::BLACK);
        arguments.set("fill", ink.map_or("black".to_owned(), syntax::color));
        let own = look.language.map(|name| self.document.name(name));
        let tag = own
            .filter(|tag| !tag.is_empty())
            .or(self.document.metadata().get("lang"))
            .unwrap_or("en");
        let is_code = |part: &&str, most: usize| {
            (2..=most).contains(&part.len()) && part.bytes().all(|byte| byte.is_ascii_alphabetic())
        };
        let mut parts = tag.split(['-', '_']);
        arguments.set(
            "lang",
            string(&parts.next().filter(|part| is_code(part, 3)).unwrap_or("en").to_lowercase()),
        );
        arguments
            .set("region", parts.find(|part| is_code(part, 2)).map_or("none".to_owned(), string));
        arguments
    }

    /// All the arguments of `para` for a paragraph with these looks, in a text area that is `room` wide.
    pub fn paragraph(
        &self,
        text: &TextLook,
        block: &BlockLook,
        frame: &FrameLook,
        room: Length,
    ) -> Arguments {
        let mut arguments = Arguments::default();
        // Margins that leave no room would make a line of each letter.
        let left = block.left.unwrap_or_default().min(room.scaled(0.9));
        let right = block.right.unwrap_or_default().min((room - left).scaled(0.9));
        let space = |space: Option<Length>| length(space.unwrap_or_default().max(Length::ZERO));
        arguments.set("left", length(left));
        arguments.set("right", length(right));
        arguments.set("first", length(block.first_line.unwrap_or_default()));
        arguments.set("above", space(block.before));
        arguments.set("below", space(block.after));
        arguments
            .set("leading", length(leading(block.line_spacing, text.size.unwrap_or(DEFAULT_SIZE))));
        let is_reversed = block.right_to_left == Some(true);
        arguments.set(
            "side",
            match block.align {
                Some(Align::Center) => "center",
                Some(Align::Right) => "right",
                Some(Align::Left) if is_reversed => "left",
                _ => "start",
            },
        );
        arguments.set("justify", (block.align == Some(Align::Justify)).to_string());
        arguments.set("shade", syntax::color(frame.background.unwrap_or(Color::NONE)));
        arguments.set("border", syntax::sides(frame.borders.unwrap_or_default(), syntax::stroke));
        arguments.set("padding", syntax::sides(frame.padding.unwrap_or_default(), length));
        arguments.set("sticky", (block.keep_with_next == Some(true)).to_string());
        arguments.set("dir", if is_reversed { "rtl" } else { "ltr" });
        arguments.0.extend(self.text(text).0);
        arguments
    }
}

fn most_used_font(document: &Document, base: Option<Font>) -> Option<Font> {
    let mut bytes: Vec<(Option<Font>, usize)> = Vec::new();
    let mut block_font = base;
    for node in document.nodes() {
        let own = node.styled_look().text.font;
        if node.is_block() {
            block_font = own.or(base);
        }
        let font = own.or(block_font);
        match bytes.iter().take(64).position(|(known, _)| *known == font) {
            Some(position) => bytes[position].1 += node.text_bytes().len(),
            None if bytes.len() < 64 => bytes.push((font, node.text_bytes().len())),
            None => {}
        }
    }
    bytes.into_iter().max_by_key(|(_, count)| *count)?.0
}

/// The space to add between lines of type of this size.
fn leading(spacing: Option<LineSpacing>, size: Length) -> Length {
    let single = size.scaled(LINE_HEIGHT);
    match spacing {
        Some(LineSpacing::Percent(percent)) => single.scaled(f64::from(percent) / 100.0 - 1.0),
        Some(LineSpacing::Leading(leading)) => leading,
        Some(LineSpacing::AtLeast(least)) => (least - single).max(Length::ZERO),
        // The runs may be smaller than the paragraph says, and lines must not overlap.
        Some(LineSpacing::Exactly(height)) => (height - single).max(size.scaled(-0.15)),
        _ => Length::ZERO,
    }
}

/// The calls that draw what Typst's `text` cannot, and what an inner element could not turn off.
pub fn decorations(look: &TextLook) -> Vec<String> {
    let mut calls: Vec<String> = Vec::new();
    let mut add = |is_on: bool, call: &str| calls.extend(is_on.then(|| call.to_owned()));
    let fill = look.background.filter(|&fill| fill != Color::NONE && fill != Color::WHITE);
    add(
        fill.is_some(),
        &format!("highlight(fill: {})", syntax::color(fill.unwrap_or(Color::NONE))),
    );
    match look.underline.unwrap_or_default() {
        LineStyle::None => {}
        LineStyle::Dotted => add(true, "underline(stroke: (dash: \"dotted\"))"),
        LineStyle::Dashed => add(true, "underline(stroke: (dash: \"dashed\"))"),
        _ => add(true, "underline"),
    }
    add(look.strike == Some(true), "strike");
    add(look.script == Some(Script::Super), "super");
    add(look.script == Some(Script::Sub), "sub");
    add(look.small_caps == Some(true), "smallcaps");
    add(look.all_caps == Some(true), "upper");
    calls
}
