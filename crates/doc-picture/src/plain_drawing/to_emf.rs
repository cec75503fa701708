//! Redraws a plain drawing as an enhanced metafile, since RTF and most readers of DOCX lack SVG.
//!
//! It knows only the SVG that doc-hub's readers write: whole numbers, absolute steps, and each word
//! placed by itself. The class of the root says that a picture is such a one.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use doc_model::Family;
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::emf::{Emf, Type};
use super::plain_drawing;
use crate::convert;

/// The state within a `text` element.
#[derive(Default)]
struct Pen {
    font: Type,
    color: i32,
    position: [i32; 2],
    /// The point about which the line is turned.
    pivot: [i32; 2],
    word: String,
}

/// `None` if `data` is no such drawing, or would need more than `max_bytes`.
pub fn to_emf(data: &[u8], max_bytes: usize) -> Option<Vec<u8>> {
    let mut reader = Reader::from_str(plain_drawing(data)?);
    let Event::Start(root) = reader.read_event().ok()? else { return None };
    value(&root, "class").filter(|class| ["drawing", "facsimile"].contains(&&**class))?;
    let [0, 0, width, height] = numbers(&value(&root, "viewBox")?)[..] else { return None };
    let mut emf = Emf::new(width, height);
    let mut pen = Pen::default();
    while emf.len() <= max_bytes {
        match reader.read_event().ok()? {
            Event::Start(element) | Event::Empty(element) => match element.name().as_ref() {
                "rect" => {
                    let [left, top, width, height] = area(&element)?;
                    let [right, bottom] = [left.checked_add(width)?, top.checked_add(height)?];
                    let corners = [[left, top], [right, top], [right, bottom], [left, bottom]];
                    let steps: Vec<_> = "MLLL".chars().zip(corners.map(Vec::from)).collect();
                    emf.fill(&steps, color(&element));
                }
                "path" => emf.fill(&steps(&value(&element, "d")?), color(&element)),
                "image" => {
                    let png = STANDARD.decode(value(&element, "href")?.split_once(',')?.1).ok()?;
                    emf.bitmap(&convert::decode(&png, max_bytes)?.into_luma8(), area(&element)?);
                }
                "text" => pen.start_line(&element),
                _ => pen.apply(&element),
            },
            Event::Text(text) => pen.word.push_str(&text),
            Event::GeneralRef(name) => {
                pen.word.push_str(quick_xml::escape::resolve_xml_entity(&name)?)
            }
            Event::End(_) => pen.write(&mut emf),
            _ => return Some(emf.finish()),
        }
    }
    None
}

impl Pen {
    fn start_line(&mut self, element: &BytesStart<'_>) {
        let transform = value(element, "transform").unwrap_or_default();
        let mut parts =
            transform.split(['(', ' ', ')']).filter_map(|part| part.parse::<f64>().ok());
        self.font.angle = -parts.next().unwrap_or(0.0);
        self.pivot = [parts.next(), parts.next()].map(|part| part.unwrap_or(0.0) as i32);
    }

    fn apply(&mut self, element: &BytesStart<'_>) {
        self.word.clear();
        if let Some(names) = value(element, "font-family") {
            names.split(',').next().unwrap_or_default().clone_into(&mut self.font.name);
            self.font.family = match names.rsplit(',').next() {
                Some("monospace") => Family::Mono,
                Some("sans-serif") => Family::Sans,
                _ => Family::Serif,
            };
            self.font.size = number(element, "font-size").unwrap_or(0);
            self.font.is_bold = value(element, "font-weight").is_some();
            self.font.is_italic = value(element, "font-style").is_some();
            self.color = color(element);
        }
        for (coordinate, name) in self.position.iter_mut().zip(["x", "y"]) {
            *coordinate = number(element, name).unwrap_or(*coordinate);
        }
    }

    fn write(&mut self, emf: &mut Emf) {
        let word = std::mem::take(&mut self.word);
        if word.trim().is_empty() {
            return;
        }
        let (sine, cosine) = self.font.angle.to_radians().sin_cos();
        let [pivot_x, pivot_y] = self.pivot.map(f64::from);
        let [x, y] = [f64::from(self.position[0]) - pivot_x, f64::from(self.position[1]) - pivot_y];
        let turned = [pivot_x + x * cosine + y * sine, pivot_y - x * sine + y * cosine];
        emf.text(word.trim(), turned.map(|coordinate| coordinate as i32), &self.font, self.color);
    }
}

fn value(element: &BytesStart<'_>, name: &str) -> Option<String> {
    Some(element.try_get_attribute(name).ok()??.value.into_owned())
}

fn number(element: &BytesStart<'_>, name: &str) -> Option<i32> {
    value(element, name)?.parse().ok()
}

fn numbers(text: &str) -> Vec<i32> {
    text.split(' ').filter_map(|number| number.parse().ok()).collect()
}

fn area(element: &BytesStart<'_>) -> Option<[i32; 4]> {
    let [x, y, width, height] = ["x", "y", "width", "height"].map(|name| number(element, name));
    Some([x?, y?, width?, height?])
}

/// Its fill as a metafile has a colour, with red in the low byte.
fn color(element: &BytesStart<'_>) -> i32 {
    let fill = value(element, "fill").unwrap_or_default();
    let rgb = u32::from_str_radix(fill.trim_start_matches('#'), 16).unwrap_or(0);
    (rgb.swap_bytes() >> 8).cast_signed()
}

fn steps(path: &str) -> Vec<(char, Vec<i32>)> {
    let is_letter = |c: char| c.is_ascii_alphabetic();
    path.chars().filter(|&c| is_letter(c)).zip(path.split(is_letter).skip(1).map(numbers)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::PictureType;

    #[test]
    fn a_drawing_becomes_whole_records_and_any_other_picture_does_not() {
        let svg = r##"<svg class="drawing" viewBox="0 0 900 400"><path d="M1 2 L30 40 Z" fill="#ff8000"/>
            <text><tspan font-family="Helvetica,sans-serif" font-size="350" y="300"><tspan x="7">a&lt;</tspan> </tspan></text></svg>"##;
        let emf = to_emf(svg.as_bytes(), usize::MAX).unwrap();
        assert_eq!(PictureType::of(&emf), Some(PictureType::Emf));
        let words: Vec<u32> =
            emf.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word)).collect();
        let mut records = Vec::new();
        let mut rest = &words[..];
        while let [_, size, ..] = *rest {
            let (record, later) = rest.split_at(size as usize / 4);
            records.push(record);
            rest = later;
        }
        assert_eq!(records[0][12..14], [emf.len() as u32, records.len() as u32]);
        assert!(records.contains(&&[39, 24, 1, 0, 0x0080ff, 0][..]), "an orange brush");
        assert!(records.contains(&&[54, 16, 30, 40][..]), "the line");
        let text = records.iter().find(|record| record[0] == 84).unwrap();
        assert_eq!((&text[9..12], text[19]), (&[7, 300, 2][..], u32::from_le_bytes(*b"a\0<\0")));
        assert_eq!(to_emf(svg.replace("drawing", "logo").as_bytes(), usize::MAX), None);
    }
}
