//! The marks that stand over or under a part of a formula.

#[derive(Debug, PartialEq, Eq)]
pub struct Accent {
    /// Its command in TeX over one letter.
    pub narrow: &'static str,
    /// And over more.
    pub wide: &'static str,
    /// The characters that stand for it, of which the first is written.
    chars: &'static str,
    pub shape: Shape,
    pub is_under: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Mark,
    Line,
    /// A brace, or another sign that spans its base.
    Span,
}

const fn over(
    narrow: &'static str,
    wide: &'static str,
    chars: &'static str,
    shape: Shape,
) -> Accent {
    Accent { narrow, wide, chars, shape, is_under: false }
}

const fn under(name: &'static str, chars: &'static str, shape: Shape) -> Accent {
    Accent { narrow: name, wide: name, chars, shape, is_under: true }
}

pub static OVERLINE: Accent = over("overline", "overline", "\u{332}_", Shape::Line);
pub static UNDERLINE: Accent = under("underline", "\u{332}_¯‾\u{331}\u{305}", Shape::Line);

static OTHERS: [Accent; 20] = [
    over("hat", "widehat", "\u{302}ˆ^", Shape::Mark),
    over("tilde", "widetilde", "\u{303}˜~", Shape::Mark),
    over("bar", "overline", "\u{304}\u{305}¯‾ˉ", Shape::Mark),
    over("vec", "overrightarrow", "\u{20d7}→", Shape::Mark),
    over("overleftarrow", "overleftarrow", "\u{20d6}←", Shape::Mark),
    over("overleftrightarrow", "overleftrightarrow", "\u{20e1}↔", Shape::Mark),
    over("dot", "dot", "\u{307}˙", Shape::Mark),
    over("ddot", "ddot", "\u{308}¨", Shape::Mark),
    over("dddot", "dddot", "\u{20db}", Shape::Mark),
    over("ddddot", "ddddot", "\u{20dc}", Shape::Mark),
    over("check", "check", "\u{30c}ˇ", Shape::Mark),
    over("breve", "breve", "\u{306}˘", Shape::Mark),
    over("acute", "acute", "\u{301}´ˊ", Shape::Mark),
    over("grave", "grave", "\u{300}`ˋ", Shape::Mark),
    over("mathring", "mathring", "\u{30a}˚", Shape::Mark),
    over("overbrace", "overbrace", "⏞︷", Shape::Span),
    under("underbrace", "⏟︸", Shape::Span),
    under("underrightarrow", "→\u{20ef}", Shape::Span),
    under("underleftarrow", "←\u{20ee}", Shape::Span),
    under("underleftrightarrow", "↔\u{34d}", Shape::Span),
];

impl Accent {
    fn all() -> impl Iterator<Item = &'static Self> {
        [&OVERLINE, &UNDERLINE].into_iter().chain(&OTHERS)
    }

    pub fn of(mark: char, is_under: bool) -> Option<&'static Self> {
        Self::all().find(|accent| accent.is_under == is_under && accent.chars.contains(mark))
    }

    pub fn is_command(name: &str) -> bool {
        Self::all().any(|accent| accent.narrow == name || accent.wide == name)
    }

    pub fn mark(&self) -> char {
        self.chars.chars().next().unwrap_or_default()
    }

    /// Whether it is a brace, beyond which a script is its label.
    pub fn takes_label(&self) -> bool {
        self.wide.ends_with("brace")
    }
}
