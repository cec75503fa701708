//! How things look: characters, paragraphs, frames, and the named styles that hold them.
//!
//! Every property is an `Option`, because "not set" (inherit) differs from "off".

use std::hash::{Hash, Hasher};

use crate::{Color, Length};

/// An interned string: see [`Builder::name`](crate::Builder::name) and
/// [`Document::name`](crate::Document::name).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Name(pub(crate) u32);

/// An interned [`Look`]. Equal looks of one document have equal ids.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct LookId(pub(crate) u32);

impl LookId {
    /// The look that sets nothing.
    pub const NONE: Self = Self(0);

    /// A number below [`Document::look_count`](crate::Document::look_count), for caches.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A named [`Style`] of one document.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StyleId(pub(crate) u32);

impl StyleId {
    /// The style's position in [`Document::styles`](crate::Document::styles).
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// An interned list of [`TabStop`]s.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TabsId(pub(crate) u32);

/// Everything that a node can say about its appearance.
///
/// A run's appearance is its own look over its style's, over those of the nodes around it, over
/// the document's base look. Only [`Look::text`] passes from a node to its children.
#[doc(alias("formatting", "properties", "attributes"))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Look {
    /// The named style that this look starts from. In a style's own look, its parent.
    pub style: Option<StyleId>,
    /// Characters.
    pub text: TextLook,
    /// A paragraph's shape, or a table's margins.
    pub block: BlockLook,
    /// The box around a paragraph, a table or a cell.
    pub frame: FrameLook,
    /// What only one format understands.
    pub extra: Option<Extra>,
}

impl Look {
    /// Whether the look sets anything that shows.
    pub fn is_visible(&self) -> bool {
        *self != Self { extra: self.extra, ..Self::default() }
    }

    /// This look, with `base` filling in what it does not set. The extra is not inherited.
    #[must_use]
    pub fn over(&self, base: &Self) -> Self {
        Self {
            style: self.style.or(base.style),
            text: self.text.over(&base.text),
            block: self.block.over(&base.block),
            frame: self.frame.over(&base.frame),
            extra: self.extra,
        }
    }
}

impl From<TextLook> for Look {
    fn from(text: TextLook) -> Self {
        Self { text, ..Self::default() }
    }
}

impl Hash for Look {
    // Most looks are runs, which set neither block nor frame.
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.style, self.text, self.extra).hash(state);
        if self.block != BlockLook::default() {
            self.block.hash(state);
        }
        if self.frame != FrameLook::default() {
            self.frame.hash(state);
        }
    }
}

/// Declares a set of optional properties with the two operations that inheritance needs.
macro_rules! properties {
    ($(#[$doc:meta])* $name:ident { $($(#[$field_doc:meta])* $field:ident: $type:ty,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub struct $name { $($(#[$field_doc])* pub $field: Option<$type>,)* }

        impl $name {
            /// These properties, with `base` filling in those that are not set.
            #[must_use]
            #[inline]
            pub fn over(&self, base: &Self) -> Self {
                Self { $($field: self.$field.or(base.$field),)* }
            }

            /// Only the properties that differ from `base`.
            #[must_use]
            #[inline]
            pub fn less(&self, base: &Self) -> Self {
                Self { $($field: self.$field.filter(|_| self.$field != base.$field),)* }
            }
        }
    };
}

properties! {
    /// The look of characters.
    TextLook {
        /// The typeface.
        font: Font,
        /// The type size.
        size: Length,
        /// Bold.
        bold: bool,
        /// Italic.
        italic: bool,
        /// The line under the text; [`LineStyle::None`] turns it off.
        underline: LineStyle,
        /// A line through the text.
        strike: bool,
        /// Small capitals.
        small_caps: bool,
        /// Capitals, whatever was typed.
        all_caps: bool,
        /// Not shown, and taking no room.
        hidden: bool,
        /// Raised or lowered.
        script: Script,
        /// The colour of the characters.
        color: Color,
        /// The colour behind the characters.
        background: Color,
        /// A BCP 47 tag; the empty name means no language.
        language: Name,
    }
}

properties! {
    /// The shape of a paragraph. Horizontal lengths count from the edges of the text area.
    BlockLook {
        /// How lines are aligned.
        align: Align,
        /// The left margin of every line but the first.
        left: Length,
        /// The right margin.
        right: Length,
        /// How far the first line starts right of `left`; negative hangs.
        first_line: Length,
        /// Space above.
        before: Length,
        /// Space below.
        after: Length,
        /// The distance between lines.
        line_spacing: LineSpacing,
        /// Tab stops.
        tabs: TabsId,
        /// The distance between the default stops that follow them.
        tab_interval: Length,
        /// Starts a new page.
        page_break_before: bool,
        /// Is not split between pages.
        keep_together: bool,
        /// Stays on the page of the next block.
        keep_with_next: bool,
        /// Leaves no single line at the top or bottom of a page.
        widow_control: bool,
        /// The heading level, from 1, that the source gives the paragraph in its outline.
        outline_level: u8,
        /// Runs from right to left; in a table, the first column is at the right. Alignment and
        /// margins still name the sides of the page, and without an alignment lines start at the right.
        right_to_left: bool,
        /// How far below the top of the paper the space before it starts, on whatever page it falls.
        /// What follows goes on from there.
        ///
        /// For a writer that holds [`Feature::Frames`](crate::Feature::Frames) it means
        /// a frame instead.
        top: Length,
    }
}

properties! {
    /// The box around a paragraph, a table or a cell.
    FrameLook {
        /// The lines around the box.
        borders: Sides<Border>,
        /// The space inside them.
        padding: Sides<Length>,
        /// The colour that fills the box.
        background: Color,
        /// In a table, the lines between cells.
        grid: Border,
        /// A table's width. Without it, a table with column widths fills the text area.
        width: Length,
        /// A cell's least height.
        min_height: Length,
        /// Where a cell's content sits.
        vertical_align: VerticalAlign,
        /// The corners are round.
        rounded: bool,
    }
}

/// A value for each side of a box.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sides<T> {
    /// Above.
    pub top: T,
    /// To the right.
    pub right: T,
    /// Below.
    pub bottom: T,
    /// To the left.
    pub left: T,
}

impl<T: Copy> Sides<T> {
    /// The same value on every side.
    pub const fn all(value: T) -> Self {
        Self { top: value, right: value, bottom: value, left: value }
    }

    /// Each side's name and value, clockwise from the top.
    pub fn named(&self) -> [(&'static str, T); 4] {
        [("top", self.top), ("right", self.right), ("bottom", self.bottom), ("left", self.left)]
    }
}

/// A line at one side of a box. The default is no line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Border {
    /// Its thickness.
    pub width: Length,
    /// Its pattern.
    pub style: LineStyle,
    /// Its colour.
    pub color: Color,
}

impl Border {
    /// A line.
    pub const fn new(width: Length, style: LineStyle, color: Color) -> Self {
        Self { width, style, color }
    }

    /// Whether it takes any room.
    pub fn is_drawn(&self) -> bool {
        self.width > Length::ZERO && self.style != LineStyle::None
    }
}

impl Default for Border {
    fn default() -> Self {
        Self::new(Length::ZERO, LineStyle::None, Color::BLACK)
    }
}

/// The pattern of an underline or a border.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LineStyle {
    /// No line.
    #[default]
    None,
    /// One unbroken line.
    Solid,
    /// Two lines.
    Double,
    /// Dots.
    Dotted,
    /// Dashes.
    Dashed,
    /// A wave.
    Wavy,
}

/// A typeface.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Font {
    /// Its name, such as `Times New Roman`.
    pub name: Name,
    /// What to show where it is not installed.
    pub family: Family,
}

impl Font {
    /// The typeface `name` of `family`.
    pub const fn new(name: Name, family: Family) -> Self {
        Self { name, family }
    }
}

/// A broad class of typefaces.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Family {
    /// The source does not say.
    #[default]
    Unknown,
    /// With serifs.
    Serif,
    /// Without serifs.
    Sans,
    /// Fixed pitch, which marks code.
    Mono,
}

/// The height of characters on the line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Script {
    /// On the baseline.
    #[default]
    Normal,
    /// Raised.
    Super,
    /// Lowered.
    Sub,
}

/// Horizontal alignment.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Align {
    /// Flush left.
    #[default]
    Left,
    /// Centred.
    Center,
    /// Flush right.
    Right,
    /// Flush on both sides.
    Justify,
}

/// Where a cell's content sits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum VerticalAlign {
    /// At the top.
    #[default]
    Top,
    /// In the middle.
    Middle,
    /// At the bottom.
    Bottom,
}

/// The distance between lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LineSpacing {
    /// A percentage of single spacing.
    Percent(u16),
    /// Single spacing plus this leading.
    Leading(Length),
    /// Single spacing, but no less than this.
    AtLeast(Length),
    /// Exactly this.
    Exactly(Length),
}

/// A place that a tab moves to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct TabStop {
    /// The distance from the left edge of the text area, or from the right if `from_right`.
    pub position: Length,
    /// The position counts leftward from the right edge.
    pub from_right: bool,
    /// How the text after the tab lies against the stop.
    pub align: TabAlign,
    /// What fills the gap.
    pub leader: Leader,
}

impl TabStop {
    /// A left stop without a leader.
    pub fn new(position: Length) -> Self {
        Self { position, ..Self::default() }
    }

    /// The distance from the left edge of a text area that is `width` wide.
    pub fn offset(&self, width: Length) -> Length {
        if self.from_right { width - self.position } else { self.position }
    }
}

/// How text lies against a tab stop.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TabAlign {
    /// It starts there.
    #[default]
    Left,
    /// It is centred there.
    Center,
    /// It ends there.
    Right,
    /// Its decimal point is there.
    Decimal,
}

/// What fills the gap that a tab leaves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Leader {
    /// Nothing.
    #[default]
    None,
    /// Dots.
    Dots,
    /// Dashes.
    Dashes,
    /// A solid line.
    Line,
}

/// Data that rides along with a look so that a format written to itself loses nothing.
///
/// Made by [`Builder::extra`](crate::Builder::extra), read by [`Node::extra`](crate::Node::extra).
#[doc(alias("opaque", "passthrough"))]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Extra {
    /// The format that understands it.
    pub format: Name,
    /// The data, in whatever form that format likes.
    pub data: Name,
}

/// A look with a name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Style {
    /// The name that an editor shows. Two styles may share one.
    pub name: String,
    /// What it sets. Its [`Look::style`] is the style that this one inherits from.
    pub look: Look,
    /// It is for runs of characters, not for paragraphs.
    pub for_runs: bool,
}

impl Style {
    /// A paragraph style.
    pub fn new(name: impl Into<String>, look: Look) -> Self {
        Self { name: name.into(), look, for_runs: false }
    }
}
