//! Reads the size that an SVG picture states.

use quick_xml::Reader;
use quick_xml::events::Event;

/// The pixels in each of CSS's absolute units.
const UNITS: [(&str, f64); 7] = [
    ("", 1.0),
    ("px", 1.0),
    ("pt", 96.0 / 72.0),
    ("pc", 16.0),
    ("in", 96.0),
    ("cm", 96.0 / 2.54),
    ("mm", 96.0 / 25.4),
];

/// Its width and height in pixels. Its `viewBox` supplies what `width` and `height` leave open.
pub(crate) fn size(data: &[u8]) -> Option<(u32, u32)> {
    let mut reader = Reader::from_reader(data);
    let root = loop {
        match reader.read_event().ok()? {
            Event::Start(element) | Event::Empty(element) => break element,
            Event::Eof => return None,
            _ => {}
        }
    };
    let text = |name: &str| Some(root.try_get_attribute(name).ok()??.value.into_owned());
    let length = |name: &str| pixels(&text(name)?);
    let view = text("viewBox").and_then(|view| {
        let mut numbers = view.split([' ', ',']).filter(|number| !number.is_empty()).skip(2);
        Some((pixels(numbers.next()?)?, pixels(numbers.next()?)?))
    });
    let (width, height) = match (length("width"), length("height"), view) {
        (Some(width), Some(height), _) => (width, height),
        (Some(width), None, Some((across, down))) => (width, width * down / across),
        (None, Some(height), Some((across, down))) => (height * across / down, height),
        (_, _, view) => view?,
    };
    Some((width.ceil() as u32, height.ceil() as u32))
}

fn pixels(length: &str) -> Option<f64> {
    let length = length.trim();
    let number = length.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let (_, unit) = UNITS.iter().find(|(name, _)| *name == &length[number.len()..])?;
    Some(number.parse::<f64>().ok()? * unit).filter(|pixels| *pixels > 0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_size_comes_from_the_attributes_or_the_view_box() {
        assert_eq!(
            size(br#"<?xml version="1.0"?><svg width="120" height="15pt"/>"#),
            Some((120, 20))
        );
        assert_eq!(size(br#"<svg width="1in" viewBox="0 0 8,2"></svg>"#), Some((96, 24)));
        assert_eq!(size(br#"<svg width="100%" viewBox="0 0 80 20"/>"#), Some((80, 20)));
        assert_eq!(size(b"<svg/>"), None);
    }
}
