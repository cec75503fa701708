//! Reads the part of CSS that the model has a place for. What is not understood is skipped.

#[cfg(feature = "parser")]
mod selector;
#[cfg(feature = "parser")]
pub mod sheet;
mod syntax;
pub mod value;

use doc_model::{
    Align, Border, Builder, Color, Font, LineSpacing, LineStyle, Numbering, Script, VerticalAlign,
};

use self::value::Size;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Display {
    None,
    Inline,
    Block,
}

/// What becomes of white space.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum WhiteSpace {
    #[default]
    Collapsed,
    /// Only line ends are kept.
    Lines,
    Kept,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListStyle {
    None,
    Bullets,
    Numbered(Numbering),
}

macro_rules! declared {
    ($($field:ident: $type:ty,)* ; $($sided:ident: $side:ty,)*) => {
        /// The properties that some declarations set. Sides go clockwise from the top.
        #[derive(Clone, Copy, Debug, Default, PartialEq)]
        pub struct Declared {
            $(pub $field: Option<$type>,)*
            $(pub $sided: [Option<$side>; 4],)*
        }

        impl Declared {
            /// Takes over whatever `stronger` sets.
            pub fn apply(&mut self, stronger: &Self) {
                $(self.$field = stronger.$field.or(self.$field);)*
                $(for (own, other) in self.$sided.iter_mut().zip(stronger.$sided) {
                    *own = other.or(*own);
                })*
            }
        }
    };
}

declared! {
    display: Display,
    font: Font,
    size: Size,
    bold: bool,
    italic: bool,
    underline: LineStyle,
    strike: bool,
    small_caps: bool,
    all_caps: bool,
    script: Script,
    color: Color,
    background: Color,
    align: Align,
    right_to_left: bool,
    white_space: WhiteSpace,
    indent: Size,
    line_spacing: LineSpacing,
    width: Size,
    height: Size,
    aspect_ratio: f64,
    vertical_align: VerticalAlign,
    list_style: ListStyle,
    page_break_before: bool,
    word_level: u8,
    has_unread: bool,
    ;
    margins: Size,
    padding: Size,
    borders: Border,
}

/// Declarations by their weight: those marked `!important` outweigh a `style` attribute.
#[derive(Clone, Copy, Debug, Default)]
pub struct Weighted {
    pub normal: Declared,
    pub important: Option<Declared>,
}

impl Weighted {
    /// Reads a `style` attribute or the inside of a rule. Fonts are interned in `out`.
    pub fn parse(text: &str, out: &mut Builder) -> Self {
        let mut weighted = Self::default();
        for declaration in syntax::split(&syntax::without_comments(text), b';') {
            let Some((name, value)) = declaration.split_once(':') else { continue };
            let (declared, value) = match value.rsplit_once('!') {
                Some((value, weight)) if weight.trim().eq_ignore_ascii_case("important") => {
                    (weighted.important.get_or_insert_default(), value)
                }
                _ => (&mut weighted.normal, value),
            };
            declared.declare(&name.trim().to_ascii_lowercase(), value.trim(), out);
        }
        weighted
    }
}

/// An invalid value leaves the earlier one in force.
fn set<T>(property: &mut Option<T>, value: Option<T>) {
    if value.is_some() {
        *property = value;
    }
}

impl Declared {
    fn declare(&mut self, name: &str, written: &str, out: &mut Builder) {
        let lower_case = written.to_ascii_lowercase();
        let text = lower_case.as_str();
        match name {
            "display" => self.display = Some(value::display(text)),
            "font" => self.declare_font(written, out),
            "font-family" => set(&mut self.font, value::font(written, out)),
            "font-size" => set(&mut self.size, value::font_size(text)),
            "font-weight" => set(&mut self.bold, value::is_bold(text)),
            "font-style" if text != "inherit" => self.italic = Some(text != "normal"),
            "font-variant" | "font-variant-caps" => self.small_caps = Some(text == "small-caps"),
            "text-transform" => self.all_caps = Some(text == "uppercase"),
            "text-decoration" | "text-decoration-line" => self.declare_decoration(text),
            "color" => set(&mut self.color, value::color(text)),
            "background" | "background-color" => {
                set(&mut self.background, syntax::words(text).find_map(value::color));
            }
            "text-align" => set(&mut self.align, value::align(text)),
            "vertical-align" => {
                self.script = Some(value::script(text));
                self.vertical_align = value::vertical_align(text);
            }
            "direction" => self.right_to_left = Some(text == "rtl"),
            "white-space" => self.white_space = Some(value::white_space(text)),
            "text-indent" => set(&mut self.indent, value::size(text)),
            "line-height" => set(&mut self.line_spacing, value::line_spacing(text)),
            "width" => set(&mut self.width, value::size(text)),
            "height" => set(&mut self.height, value::size(text)),
            "aspect-ratio" => self.aspect_ratio = value::ratio(text),
            "list-style" | "list-style-type" => {
                set(&mut self.list_style, syntax::words(text).find_map(value::list_style));
            }
            "page-break-before" | "break-before" => {
                self.page_break_before = Some(matches!(text, "always" | "page"));
            }
            "mso-list" => self.word_level = value::word_level(text),
            "margin" => self.margins = value::sides(text),
            "padding" => self.padding = value::sides(text),
            "border" => self.borders = [Some(value::border(text)); 4],
            _ => self.declare_side(name, text),
        }
    }

    fn declare_side(&mut self, name: &str, text: &str) {
        let mut parts = name.splitn(3, '-');
        let property = parts.next().unwrap_or_default();
        let side = parts.next().unwrap_or_default();
        let Some(side) = ["top", "right", "bottom", "left"].iter().position(|&own| own == side)
        else {
            // A browser too ignores what is meant for Word, and most of what is meant for another.
            if !name.starts_with("mso-") && !name.starts_with('-') {
                self.has_unread = Some(true);
            }
            return;
        };
        match (property, parts.next()) {
            ("margin", None) => set(&mut self.margins[side], value::size(text)),
            ("padding", None) => set(&mut self.padding[side], value::size(text)),
            ("border", None) => self.borders[side] = Some(value::border(text)),
            ("border", Some(_)) => {
                value::amend_border(self.borders[side].get_or_insert_default(), text);
            }
            _ => {}
        }
    }

    fn declare_decoration(&mut self, text: &str) {
        let has = |wanted: &str| syntax::words(text).any(|word| word == wanted);
        let pattern =
            syntax::words(text).filter(|&word| word != "none").find_map(value::line_style);
        let underline = pattern.unwrap_or(LineStyle::Solid);
        self.underline = Some(if has("underline") { underline } else { LineStyle::None });
        self.strike = Some(has("line-through"));
    }

    /// The shorthand has any of style, variant and weight, then the size, then the families.
    fn declare_font(&mut self, written: &str, out: &mut Builder) {
        let mut font = Self { bold: Some(false), italic: Some(false), ..Self::default() };
        let mut rest = written;
        while let Some((word, after)) = rest.split_once(|c: char| c.is_ascii_whitespace()) {
            let word = word.to_ascii_lowercase();
            rest = after.trim_start();
            match word.as_str() {
                "italic" | "oblique" => font.italic = Some(true),
                "small-caps" => font.small_caps = Some(true),
                "normal" => {}
                weight if value::is_bold(weight).is_some() => font.bold = value::is_bold(weight),
                size => {
                    font.size = value::font_size(size.split('/').next().unwrap_or(size));
                    font.font = value::font(rest, out);
                    break;
                }
            }
        }
        if font.size.is_some() {
            self.apply(&font);
        }
    }
}
