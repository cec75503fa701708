//! Spells looks as control words, and collects the tables of fonts and colours that they name.

use doc_model::{
    Align, BlockLook, Border, Color, Document, Family, Font, FrameLook, Leader, Length,
    LineSpacing, LineStyle, Script, TabAlign, TabStop, TextLook,
};
use doc_office::Sheet;
use doc_text::languages;
use rustc_hash::FxHashMap;

use crate::words::Rtf;

/// The number that stands for no language.
const NO_LANGUAGE: u16 = 1024;

/// The fonts and colours in use.
pub struct Palette<'a> {
    document: &'a Document,
    fonts: FxHashMap<Font, u32>,
    colors: FxHashMap<Color, u32>,
    pub font_table: String,
    pub color_table: String,
}

impl<'a> Palette<'a> {
    /// Font 0 is the font of text that names none.
    pub fn new(document: &'a Document, base: Option<Font>) -> Self {
        let (fonts, colors, font_table) = Default::default();
        let mut palette = Self { document, fonts, colors, font_table, color_table: ";".into() };
        let (name, family) =
            base.map_or(Sheet::DEFAULT_FONT, |font| (document.name(font.name), font.family));
        palette.define_font(0, name, family);
        palette.fonts.extend(base.map(|font| (font, 0)));
        palette
    }

    fn define_font(&mut self, number: u32, name: &str, family: Family) {
        self.font_table.word("{\\f", number);
        self.font_table.push_str(match family {
            Family::Serif => "\\froman\\fcharset0\\fprq2 ",
            Family::Sans => "\\fswiss\\fcharset0\\fprq2 ",
            Family::Mono => "\\fmodern\\fcharset0\\fprq1 ",
            _ => "\\fnil\\fcharset0 ",
        });
        self.font_table.text(&name.replace(|c: char| c == ';' || c.is_control(), " "));
        self.font_table.push_str(";}");
    }

    fn font(&mut self, font: Font) -> u32 {
        if let Some(&number) = self.fonts.get(&font) {
            return number;
        }
        let number = self.fonts.len() as u32 + 1;
        self.fonts.insert(font, number);
        self.define_font(number, self.document.name(font.name), font.family);
        number
    }

    /// The colour's number; 0 is no colour.
    pub fn color(&mut self, color: Color) -> u32 {
        let Some([red, green, blue]) = color.components() else { return 0 };
        let next = self.colors.len() as u32 + 1;
        *self.colors.entry(color).or_insert_with(|| {
            self.color_table.word("\\red", red);
            self.color_table.word("\\green", green);
            self.color_table.word("\\blue", blue);
            self.color_table.push(';');
            next
        })
    }

    /// Appends what `text` sets.
    pub fn push_text(&mut self, out: &mut String, text: &TextLook) {
        if let Some(font) = text.font {
            let number = self.font(font);
            if font.family == Family::Mono {
                // East Asian text has a font of its own, and in code that must be fixed-pitch too.
                out.word("\\dbch\\af", number);
                out.push_str("\\loch");
            }
            out.word("\\f", number);
        }
        if let Some(size) = text.size {
            out.word("\\fs", size.count(Length::HALF_POINT).clamp(2, 3276));
        }
        push_switches(
            out,
            &[
                ("\\b", text.bold),
                ("\\i", text.italic),
                ("\\strike", text.strike),
                ("\\scaps", text.small_caps),
                ("\\caps", text.all_caps),
                ("\\v", text.hidden),
            ],
        );
        out.extend(text.underline.map(|line| match line {
            LineStyle::None => "\\ulnone",
            LineStyle::Double => "\\uldb",
            LineStyle::Dotted => "\\uld",
            LineStyle::Dashed => "\\uldash",
            LineStyle::Wavy => "\\ulwave",
            _ => "\\ul",
        }));
        out.extend(text.script.map(|script| match script {
            Script::Normal => "\\nosupersub",
            Script::Super => "\\super",
            Script::Sub => "\\sub",
        }));
        if let Some(color) = text.color {
            out.word("\\cf", self.color(color));
        }
        if let Some(color) = text.background {
            out.word("\\chcbpat", self.color(color));
        }
        match text.language.map(|name| self.document.name(name)) {
            Some("") => out.word("\\lang", NO_LANGUAGE),
            tag => {
                if let Some(id) = tag.and_then(languages::to_lcid) {
                    out.word("\\lang", id);
                }
            }
        }
    }

    /// Starts right-to-left text, which has a font, a size and a weight of its own. `text` is complete.
    pub fn push_right_to_left(&mut self, out: &mut String, text: &TextLook) {
        let font = text.font.map_or(0, |font| self.font(font));
        out.word("\\rtlch\\fcs1\\af", font);
        if let Some(size) = text.size {
            out.word("\\afs", size.count(Length::HALF_POINT).clamp(2, 3276));
        }
        push_switches(out, &[("\\ab", text.bold), ("\\ai", text.italic)]);
        out.push(' ');
    }

    /// Appends a paragraph's borders and fill.
    pub fn push_frame(&mut self, out: &mut String, frame: &FrameLook) {
        let sides = frame.borders.unwrap_or_default().named().into_iter();
        let words = ["\\brdrt", "\\brdrr", "\\brdrb", "\\brdrl"];
        let padding = frame.padding.unwrap_or_default().named();
        for (((_, border), word), (_, padding)) in sides.zip(words).zip(padding) {
            if border.is_drawn() {
                self.push_border(out, word, border);
                out.twips("\\brsp", padding.clamp(Length::ZERO, Length::points(31)));
            }
        }
        if let Some(fill) = frame.background.filter(|&fill| fill != Color::NONE) {
            out.word("\\cbpat", self.color(fill));
        }
    }

    pub fn push_border(&mut self, out: &mut String, side: &str, border: Border) {
        out.push_str(side);
        out.push_str(match border.style {
            LineStyle::Double => "\\brdrdb",
            LineStyle::Dotted => "\\brdrdot",
            LineStyle::Dashed => "\\brdrdash",
            LineStyle::Wavy => "\\brdrwavy",
            _ => "\\brdrs",
        });
        out.word("\\brdrw", border.width.count(Length::TWIP).clamp(1, 255));
        out.word("\\brdrcf", self.color(border.color));
    }
}

fn push_switches(out: &mut String, switches: &[(&str, Option<bool>)]) {
    for &(word, is_on) in switches {
        out.extend(is_on.map(|is_on| [word, if is_on { "" } else { "0" }]).into_iter().flatten());
    }
}

/// Appends what `block` sets, but for its tabs.
pub fn push_block(out: &mut String, block: &BlockLook) {
    out.extend(block.right_to_left.map(|is_on| if is_on { "\\rtlpar" } else { "\\ltrpar" }));
    out.extend(block.align.map(|align| match align {
        Align::Center => "\\qc",
        Align::Right => "\\qr",
        Align::Justify => "\\qj",
        _ => "\\ql",
    }));
    let lengths = [
        ("\\li", block.left),
        ("\\ri", block.right),
        ("\\fi", block.first_line),
        ("\\sb", block.before),
        ("\\sa", block.after),
    ];
    for (word, length) in lengths {
        if let Some(length) = length {
            out.twips(word, length);
        }
    }
    if let Some(spacing) = block.line_spacing.map(doc_office::line_spacing) {
        let is_multiple = matches!(spacing, LineSpacing::Percent(_));
        match spacing {
            LineSpacing::Percent(percent) => out.word("\\sl", u32::from(percent) * 240 / 100),
            LineSpacing::Exactly(height) => out.twips("\\sl", -height),
            LineSpacing::AtLeast(height) => out.twips("\\sl", height),
            _ => {}
        }
        out.word("\\slmult", is_multiple);
    }
    push_switches(
        out,
        &[
            ("\\pagebb", block.page_break_before),
            ("\\keep", block.keep_together),
            ("\\keepn", block.keep_with_next),
        ],
    );
    out.extend(
        block.widow_control.map(|is_on| if is_on { "\\widctlpar" } else { "\\nowidctlpar" }),
    );
    if let Some(level) = block.outline_level {
        out.word("\\outlinelevel", level.clamp(1, 9) - 1);
    }
}

/// In right-to-left text Word takes `\lin` for the margin where lines start, and others take `\li`.
pub fn push_mirrored_margins(out: &mut String, block: &BlockLook) {
    if block.right_to_left == Some(true) {
        let [start, end] = [block.right, block.left].map(Option::unwrap_or_default);
        for (word, margin) in [("\\li", start), ("\\ri", end), ("\\lin", start), ("\\rin", end)] {
            out.twips(word, margin);
        }
    }
}

pub fn push_stops(out: &mut String, stops: &[TabStop]) {
    for stop in stops {
        out.push_str(match stop.align {
            TabAlign::Center => "\\tqc",
            TabAlign::Right => "\\tqr",
            TabAlign::Decimal => "\\tqdec",
            _ => "",
        });
        out.push_str(match stop.leader {
            Leader::Dots => "\\tldot",
            Leader::Dashes => "\\tlhyph",
            Leader::Line => "\\tlul",
            _ => "",
        });
        out.twips("\\tx", stop.position);
    }
}
