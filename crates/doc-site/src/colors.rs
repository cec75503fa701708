//! Gives a document's own colours a legible form in the light scheme and in the dark one.
//!
//! A colour keeps its hue. A light ground turns dark in the dark scheme, and a dark one stays. Text
//! is then moved toward black or white only as far as it must be to stand out from its ground.

use std::fmt;

use doc_model::Color;

/// A little over the ratio of 4.5 that WCAG asks for, to allow for rounding.
const CONTRAST: f64 = 4.6;
/// The darkest that the page is in the light scheme and the lightest in the dark: `--panel`.
const PAGE: Pair = Pair { light: Rgb::of(0xf3, 0xf5, 0xf7), dark: Rgb::of(0x22, 0x27, 0x2e) };
/// A ground with more luminance than this counts as light.
const LIGHT_GROUND: f64 = 0.3;

/// Each part is from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Rgb([f64; 3]);

const BLACK: Rgb = Rgb([0.0; 3]);
const WHITE: Rgb = Rgb([1.0; 3]);

#[derive(Clone, Copy, Debug, PartialEq)]
struct Pair {
    light: Rgb,
    dark: Rgb,
}

/// The ground that text stands on, where it is not the page's own.
pub fn own_ground(color: Option<Color>) -> Option<Color> {
    color.filter(|&color| color != Color::NONE && color != Color::WHITE)
}

/// The CSS colour for a ground.
pub fn ground(color: Color) -> String {
    if own_ground(Some(color)).is_none() {
        "var(--paper)".to_owned()
    } else {
        ground_pair(color).to_string()
    }
}

/// Whether the theme's colour for links would be too faint on this ground.
pub fn hides_links(ground: Color) -> bool {
    Rgb::from(ground).luminance() < 0.75
}

/// The CSS colour for text on a ground, or on the page.
pub fn ink(color: Option<Color>, ground: Option<Color>) -> String {
    let color = color.filter(|&color| color != Color::NONE).unwrap_or(Color::BLACK);
    if color == Color::BLACK && ground.is_none() {
        return "var(--ink)".to_owned();
    }
    let ink = Rgb::from(color);
    let ground = ground.map_or(PAGE, ground_pair);
    let in_the_dark = if ground.light == ground.dark { ink } else { ink.lightened() };
    Pair { light: ink.legible_on(ground.light), dark: in_the_dark.legible_on(ground.dark) }
        .to_string()
}

/// The CSS colour for a border.
pub fn line(color: Color) -> String {
    let line = Rgb::from(color);
    match color {
        Color::NONE => color.to_string(),
        Color::WHITE => "var(--paper)".to_owned(),
        _ if line.0.iter().all(|part| *part == line.0[0]) => "var(--line)".to_owned(),
        _ => Pair { light: line, dark: line.mixed(PAGE.dark, 0.4) }.to_string(),
    }
}

fn ground_pair(color: Color) -> Pair {
    let light = Rgb::from(color);
    if light.luminance() <= LIGHT_GROUND {
        return Pair { light, dark: light };
    }
    // What sets it apart from white is laid over the dark page.
    let darkest = light.0.into_iter().fold(1.0, f64::min);
    let tint =
        |part: usize| PAGE.dark.0[part] + (light.0[part] - darkest) * 0.22 + (1.0 - darkest) * 0.1;
    Pair { light, dark: Rgb([tint(0), tint(1), tint(2)]) }
}

impl From<Color> for Rgb {
    fn from(color: Color) -> Self {
        let [red, green, blue] = color.components().unwrap_or([255; 3]);
        Self::of(red, green, blue)
    }
}

impl Rgb {
    const fn of(red: u8, green: u8, blue: u8) -> Self {
        Self([red as f64 / 255.0, green as f64 / 255.0, blue as f64 / 255.0])
    }

    /// Relative luminance, as WCAG defines it.
    fn luminance(self) -> f64 {
        let linear = |part: f64| {
            if part <= 0.04045 { part / 12.92 } else { ((part + 0.055) / 1.055).powf(2.4) }
        };
        let [red, green, blue] = self.0.map(linear);
        0.2126 * red + 0.7152 * green + 0.0722 * blue
    }

    fn contrast(self, other: Self) -> f64 {
        let ratio = (self.luminance() + 0.05) / (other.luminance() + 0.05);
        ratio.max(1.0 / ratio)
    }

    fn mixed(self, other: Self, share: f64) -> Self {
        Self([0, 1, 2].map(|part| self.0[part] + (other.0[part] - self.0[part]) * share))
    }

    /// The same hue as a pale colour, which is how dark ink reads on a dark ground.
    fn lightened(self) -> Self {
        let least = self.0.into_iter().fold(1.0, f64::min);
        let most = self.0.into_iter().fold(0.0, f64::max);
        if most - least < 0.1 {
            // Black is the strongest grey on white, so it becomes the lightest.
            return Self([0.88 - 0.5 * most; 3]);
        }
        Self(self.0.map(|part| 0.55 + 0.4 * (part - least) / (most - least)))
    }

    fn legible_on(self, ground: Self) -> Self {
        const STEPS: u8 = 20;
        let extreme = if BLACK.contrast(ground) > WHITE.contrast(ground) { BLACK } else { WHITE };
        let mut steps =
            (0..STEPS).map(|step| self.mixed(extreme, f64::from(step) / f64::from(STEPS)));
        steps.find(|ink| ink.contrast(ground) >= CONTRAST).unwrap_or(extreme)
    }
}

impl fmt::Display for Rgb {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.0.map(|part| (part * 255.0).round() as u8);
        Color::rgb(red, green, blue).fmt(f)
    }
}

impl fmt::Display for Pair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.light == self.dark {
            return self.light.fmt(f);
        }
        write!(f, "light-dark({},{})", self.light, self.dark)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The colours of a CSS value in the light scheme and in the dark one.
    fn parse(value: &str) -> [Rgb; 2] {
        let colors: Vec<Rgb> = value
            .split('#')
            .skip(1)
            .map(|digits| u32::from_str_radix(&digits[..6], 16).unwrap().to_be_bytes())
            .map(|[_, red, green, blue]| Rgb::of(red, green, blue))
            .collect();
        [colors[0], colors[colors.len() - 1]]
    }

    #[test]
    fn any_ink_is_legible_on_any_ground_in_both_schemes() {
        const LEVELS: [u8; 5] = [0, 64, 128, 192, 254];
        let colors: Vec<Color> = (0..125)
            .map(|n| Color::rgb(LEVELS[n % 5], LEVELS[n / 5 % 5], LEVELS[n / 25]))
            .collect();
        for &behind in &colors {
            let grounds = parse(&ground(behind));
            assert!(grounds[1].luminance() <= LIGHT_GROUND);
            for &color in &colors {
                let inks = parse(&ink(Some(color), Some(behind)));
                let least = inks[0].contrast(grounds[0]).min(inks[1].contrast(grounds[1]));
                assert!(least >= 4.5, "{color} on {behind}: {least}");
            }
        }
    }

    #[test]
    fn a_legible_colour_is_kept() {
        assert!(ink(Some(Color::rgb(0, 0, 255)), None).starts_with("light-dark(#0000ff,"));
        assert_eq!(ink(Some(Color::WHITE), Some(Color::rgb(113, 42, 0))), "#ffffff");
    }
}
