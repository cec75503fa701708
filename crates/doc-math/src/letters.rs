//! Unicode's mathematical alphabets and spaces.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Font {
    /// Italic for letters, and upright for the rest and in text.
    Usual,
    Upright,
    Italic,
    Bold,
    BoldItalic,
    Script,
    Fraktur,
    DoubleStruck,
    Sans,
    Mono,
}

/// The spaces that stand for TeX's, with their widths in ems.
pub const SPACES: [(char, f32); 5] = [
    ('\u{2009}', 0.167),
    ('\u{2005}', 0.222),
    ('\u{2004}', 0.278),
    ('\u{2002}', 0.5),
    ('\u{2001}', 1.0),
];

/// The ordinary character and the font that a styled one, such as ℝ, stands for. Bold script and
/// its like count as their family.
pub fn plain(c: char) -> Option<(char, Font)> {
    use Font::{Bold, BoldItalic, DoubleStruck, Fraktur, Italic, Mono, Sans, Script};
    const LATIN: [Font; 13] = [
        Bold,
        Italic,
        BoldItalic,
        Script,
        Script,
        Fraktur,
        DoubleStruck,
        Fraktur,
        Sans,
        Sans,
        Sans,
        Sans,
        Mono,
    ];
    const GREEK: [Font; 5] = [Bold, Italic, BoldItalic, Bold, BoldItalic];
    const DIGITS: [Font; 5] = [Bold, DoubleStruck, Sans, Sans, Mono];
    let font = match (c, c as usize) {
        (_, code @ 0x1d400..0x1d6a4) => LATIN[(code - 0x1d400) / 52],
        (_, code @ 0x1d6a8..0x1d7ca) => GREEK[(code - 0x1d6a8) / 58],
        (_, code @ 0x1d7ce..0x1d800) => DIGITS[(code - 0x1d7ce) / 10],
        ('ℂ' | 'ℍ' | 'ℕ' | 'ℙ' | 'ℚ' | 'ℝ' | 'ℤ', _) => DoubleStruck,
        ('ℬ' | 'ℰ' | 'ℱ' | 'ℋ' | 'ℐ' | 'ℒ' | 'ℳ' | 'ℛ' | 'ℯ' | 'ℊ' | 'ℴ', _) => {
            Script
        }
        ('ℭ' | 'ℌ' | 'ℨ', _) => Fraktur,
        ('ℎ' | 'ⅆ' | 'ⅇ' | 'ⅈ' | 'ⅉ', _) => Italic,
        _ => return None,
    };
    let mut base = c;
    unicode_normalization::char::decompose_compatible(c, |part| base = part);
    // Decomposing goes on to the usual form of the six variant letters that end a Greek alphabet.
    if let code @ 0x1d6a8..0x1d7ca = c as usize
        && let Some(variant) = ((code - 0x1d6a8) % 58).checked_sub(52)
    {
        base = ['ϵ', 'ϑ', 'ϰ', 'ϕ', 'ϱ', 'ϖ'][variant];
    }
    Some((base, font))
}

/// The character that is `c` in `font`, if Unicode has one.
pub fn styled(c: char, font: Font) -> Option<char> {
    let mut known = ('\u{2102}'..='\u{2134}').chain('\u{1d49c}'..='\u{1d56b}').chain('𝟘'..='𝟡');
    let fraktur =
        [('I', 'ℑ'), ('R', 'ℜ')].into_iter().find(|(own, _)| (*own, font) == (c, Font::Fraktur));
    fraktur
        .map(|(_, styled)| styled)
        .or_else(|| known.find(|&styled| plain(styled) == Some((c, font))))
}

/// Whether TeX sets it upright by itself.
pub fn is_upright(c: char) -> bool {
    !c.is_alphabetic() || matches!(c, 'Α'..='Ω' | '\u{2100}'..)
}

/// Whether it only steers a renderer, as an invisible times and a variation selector do.
pub fn is_invisible(c: char) -> bool {
    matches!(c, '\u{200b}' | '\u{2060}'..='\u{2064}' | '\u{fe00}'..='\u{fe0f}' | '\u{feff}')
        || c.is_control() && !c.is_whitespace()
}

/// The width in ems of a space that is meant to be seen.
pub fn space_width(c: char) -> Option<f32> {
    let usual = match c {
        '\u{2006}' | '\u{200a}' | '\u{202f}' => '\u{2009}',
        '\u{205f}' | '\u{a0}' => '\u{2005}',
        '\u{2000}' => '\u{2002}',
        '\u{2003}' => '\u{2001}',
        _ => c,
    };
    SPACES.iter().find(|(space, _)| *space == usual).map(|&(_, ems)| ems)
}

/// The spaces that are nearest to a width.
pub fn spaces(ems: f32) -> String {
    /// A wider space would not fit a page.
    const MAX_EMS: f32 = 40.0;
    if ems <= 0.0 {
        return String::new();
    }
    let distance = |width: f32| (width - ems.min(1.0)).abs();
    let nearest = SPACES.into_iter().min_by(|a, b| distance(a.1).total_cmp(&distance(b.1)));
    let count = ems.clamp(1.0, MAX_EMS).round() as usize;
    nearest.map(|(space, _)| space.to_string().repeat(count)).unwrap_or_default()
}
