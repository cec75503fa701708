//! The JSON of plain values, looks and page set-ups. One table or list of fields drives both ways.

use doc_model::{
    Align, Aspect, BlockLook, Border, Builder, Color, Document, Extra, Family, Field, Font,
    FrameLook, Grade, Leader, Length, Likeness, LineNumbers, LineSpacing, LineStyle, Look, Mark,
    Name, Numbering, PageSetup, Pages, Script, Severity, Sides, StyleId, TabAlign, TabStop, TabsId,
    TextLook, VerticalAlign, Wrap,
};
use serde_json::{Map, Value, json};

/// An enum whose variants have names in JSON.
pub trait Named: Copy + PartialEq + 'static {
    const NAMES: &'static [(Self, &'static str)];

    fn name(self) -> &'static str {
        Self::NAMES.iter().find(|entry| entry.0 == self).unwrap_or(&Self::NAMES[0]).1
    }

    fn named(name: &str) -> Option<Self> {
        Self::NAMES.iter().find(|entry| entry.1 == name).map(|entry| entry.0)
    }
}

macro_rules! named {
    ($($type:ident { $($variant:ident $name:literal),* })*) => {$(
        impl Named for $type {
            const NAMES: &'static [(Self, &'static str)] = &[$((Self::$variant, $name)),*];
        }
    )*};
}

named! {
    Align { Left "left", Center "center", Right "right", Justify "justify" }
    Aspect { Words "words", Headings "headings", Anchors "anchors", Links "links", Metadata "metadata",
        Pictures "pictures", Lists "lists", Tables "tables", CodeBlocks "code-blocks", Quotes "quotes",
        Definitions "definitions", Notes "notes", Formulas "formulas" }
    Family { Unknown "unknown", Serif "serif", Sans "sans", Mono "mono" }
    Field { PageNumber "page-number", PageCount "page-count" }
    Grade { Content "content", Structure "structure", Look "look" }
    Leader { None "none", Dots "dots", Dashes "dashes", Line "line" }
    Likeness {
        Unlike "unlike", Possible "possible", Probable "probable", Strong "strong", Certain "certain"
    }
    LineStyle {
        None "none", Solid "solid", Double "double", Dotted "dotted", Dashed "dashed", Wavy "wavy"
    }
    Mark {
        Emphasis "emphasis", Strong "strong", Italic "italic", Bold "bold", Underline "underline",
        Strike "strike", Deleted "deleted", Superscript "superscript", Subscript "subscript",
        Code "code"
    }
    Numbering { Decimal "1", LowerAlpha "a", UpperAlpha "A", LowerRoman "i", UpperRoman "I" }
    Pages { All "all", First "first", Odd "odd", Even "even" }
    Script { Normal "normal", Super "super", Sub "sub" }
    Severity { Warning "warning", Advice "advice", Note "note", Error "error" }
    TabAlign { Left "left", Center "center", Right "right", Decimal "decimal" }
    VerticalAlign { Top "top", Middle "middle", Bottom "bottom" }
    Wrap { Auto "auto", None "none", Preserve "preserve" }
}

/// Where the strings and styles that a look points to are kept while it is read.
pub struct Tables<'a> {
    pub out: &'a mut Builder,
    pub styles: Vec<StyleId>,
}

/// A value with a JSON form. One that cannot be read counts as not given.
pub trait Wire: Sized {
    fn put(&self, document: &Document) -> Value;
    fn get(value: &Value, tables: &mut Tables<'_>) -> Option<Self>;
}

/// Implements [`Wire`] by two expressions.
macro_rules! wire {
    ($type:ty, |$this:ident, $document:pat_param| $put:expr, |$value:ident, $tables:pat_param| $get:expr) => {
        impl Wire for $type {
            fn put(&self, $document: &Document) -> Value {
                let $this = self;
                $put
            }

            fn get($value: &Value, $tables: &mut Tables<'_>) -> Option<Self> {
                $get
            }
        }
    };
}

/// Implements [`Wire`] as an object, in which a field at its default is left out.
macro_rules! object {
    ($type:ty { $($field:ident $key:literal),* }) => {
        wire!($type, |this, document| {
            let (mut object, default) = (Map::new(), Self::default());
            $(if this.$field != default.$field {
                object.insert($key.to_owned(), this.$field.put(document));
            })*
            object.into()
        }, |value, tables| {
            let (object, mut this) = (value.as_object()?, Self::default());
            $(if let Some(field) = object.get($key).and_then(|field| Wire::get(field, tables)) {
                this.$field = field;
            })*
            Some(this)
        });
    };
}

impl<T: Named> Wire for T {
    fn put(&self, _: &Document) -> Value {
        self.name().into()
    }

    fn get(value: &Value, _: &mut Tables<'_>) -> Option<Self> {
        Self::named(value.as_str()?)
    }
}

impl<T: Wire> Wire for Option<T> {
    fn put(&self, document: &Document) -> Value {
        self.as_ref().map_or(Value::Null, |value| value.put(document))
    }

    fn get(value: &Value, tables: &mut Tables<'_>) -> Option<Self> {
        Some(T::get(value, tables))
    }
}

/// Clockwise from the top.
impl<T: Wire + Copy> Wire for Sides<T> {
    fn put(&self, document: &Document) -> Value {
        self.named().iter().map(|(_, side)| side.put(document)).collect()
    }

    fn get(value: &Value, tables: &mut Tables<'_>) -> Option<Self> {
        let mut side = |index: usize| T::get(value.get(index)?, tables);
        Some(Self { top: side(0)?, right: side(1)?, bottom: side(2)?, left: side(3)? })
    }
}

pub fn length(emus: f64) -> Length {
    Length::EMU.scaled(emus)
}

wire!(bool, |this, _| (*this).into(), |value, _| value.as_bool());
wire!(u8, |this, _| (*this).into(), |value, _| value.as_u64()?.try_into().ok());
wire!(u32, |this, _| (*this).into(), |value, _| value.as_u64()?.try_into().ok());
wire!(Length, |this, _| this.count(Length::EMU).into(), |value, _| value.as_f64().map(length));
wire!(Name, |this, document| document.name(*this).into(), |value, tables| {
    Some(tables.out.name(value.as_str()?))
});
wire!(StyleId, |this, _| this.index().into(), |value, tables| {
    tables.styles.get(usize::try_from(value.as_u64()?).ok()?).copied()
});
wire!(Color, |this, _| this.to_string().into(), |value, _| match value.as_str()? {
    "transparent" => Some(Color::NONE),
    text => {
        let digits = text.strip_prefix('#').filter(|digits| digits.len() == 6)?;
        u32::from_str_radix(digits, 16).ok().map(Color::hex)
    }
});
wire!(
    Font,
    |this, document| json!({ "name": document.name(this.name), "family": this.family.name() }),
    |value, tables| {
        let family = Family::get(&value["family"], tables).unwrap_or_default();
        Some(tables.out.font(value["name"].as_str()?, family))
    }
);
wire!(
    Extra,
    |this, document| json!({ "format": document.name(this.format), "data": document.name(this.data) }),
    |value, tables| Some(tables.out.extra(value["format"].as_str()?, value["data"].as_str()?))
);
wire!(
    TabsId,
    |this, document| document.tab_stops(*this).iter().map(|stop| stop.put(document)).collect(),
    |value, tables| {
        let stops = value.as_array()?.iter().filter_map(|stop| TabStop::get(stop, tables));
        let stops: Vec<TabStop> = stops.collect();
        Some(tables.out.tab_stops(&stops))
    }
);
wire!(
    LineSpacing,
    |this, document| match this {
        Self::Leading(length) => json!({ "leading": length.put(document) }),
        Self::AtLeast(length) => json!({ "at-least": length.put(document) }),
        Self::Exactly(length) => json!({ "exactly": length.put(document) }),
        Self::Percent(percent) => json!({ "percent": percent }),
        _ => Value::Null,
    },
    |value, _| value.as_object()?.iter().find_map(|(key, amount)| {
        let amount = amount.as_f64()?;
        match key.as_str() {
            "leading" => Some(Self::Leading(length(amount))),
            "at-least" => Some(Self::AtLeast(length(amount))),
            "exactly" => Some(Self::Exactly(length(amount))),
            "percent" => Some(Self::Percent(amount as u16)),
            _ => None,
        }
    })
);

object!(Border { width "width", style "style", color "color" });
object!(TabStop { position "position", from_right "from-right", align "align", leader "leader" });
object!(Look { style "style", text "text", block "block", frame "frame", extra "extra" });
object!(TextLook {
    font "font", size "size", bold "bold", italic "italic", underline "underline", strike "strike",
    small_caps "small-caps", all_caps "all-caps", hidden "hidden", script "script", color "color",
    background "background", language "language"
});
object!(BlockLook {
    align "align", left "left", right "right", first_line "first-line", before "before",
    after "after", line_spacing "line-spacing", tabs "tabs", tab_interval "tab-interval",
    page_break_before "page-break-before", keep_together "keep-together",
    keep_with_next "keep-with-next", widow_control "widow-control", outline_level "outline-level",
    right_to_left "right-to-left", top "top"
});
object!(FrameLook {
    borders "borders", padding "padding", background "background", grid "grid", width "width",
    min_height "min-height", vertical_align "vertical-align", rounded "rounded"
});
object!(PageSetup {
    width "width", height "height", margins "margins", first_number "first-number",
    numbering "numbering", columns "columns", column_gap "column-gap",
    line_numbers "line-numbers"
});
object!(LineNumbers { every "every", first "first", restarts "restarts" });
