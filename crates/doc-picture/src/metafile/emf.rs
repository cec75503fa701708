//! Surveys the records of an enhanced metafile.

use doc_model::Length;

use super::{Survey, bitmap, i32_at, u16_at, u32_at};

const END: usize = 14;
const SAVE_DC: usize = 33;
const CLIP_REGION: usize = 75;
const BIT_BLT: usize = 76;
const STRETCH_DIBITS: usize = 81;
const FONT: usize = 82;
const TEXT: usize = 84;
/// The records that make or delete the object whose number they start with.
const OBJECTS: [usize; 10] = [38, 39, 40, 49, FONT, 93, 94, 95, 99, 122];
/// The two that make a brush of a bitmap.
const BITMAP_BRUSHES: [usize; 2] = [93, 94];
/// What `emf-core` does not draw: some polygons, arcs, fills, bitmaps and texts.
const NOT_DRAWN: [usize; 26] = [
    8, 15, 41, 44, 45, 46, 47, 53, 55, 56, 71, 72, 73, 74, 77, 78, 79, 80, 83, 92, 96, 97, 108,
    114, 116, 118,
];

/// `drawn` gets the file without the records that would not be drawn.
pub fn survey(data: &[u8], drawn: &mut Vec<u8>) -> Option<Survey> {
    let side = |at: usize| {
        let hundredths = i32_at(data, at + 8)?.checked_sub(i32_at(data, at)?)?;
        (hundredths > 0).then(|| Length::new(hundredths, Length::MICA))
    };
    let size = side(24).zip(side(28)).map(Into::into);
    let mut survey = Survey { size, objects: u16_at(data, 56)?, ..Survey::default() };
    let mut rest = data;
    loop {
        let length = u32_at(rest, 4).filter(|&length| length >= 8)?;
        let record = rest.split_off(..length)?;
        let kind = u32_at(record, 0)?;
        survey.records += 1;
        if OBJECTS.contains(&kind) && u32_at(record, 8)? > survey.objects {
            return None;
        }
        if NOT_DRAWN.contains(&kind) || kind == TEXT && !has_spacing(record)? {
            survey.is_partial = true;
            continue;
        }
        match kind {
            // The converter does not clip, and fails on any region that has a shape.
            CLIP_REGION => {}
            FONT => add_font(record, drawn),
            _ => drawn.extend_from_slice(record),
        }
        match kind {
            END => return Some(survey),
            SAVE_DC => survey.saves += 1,
            // It is drawn only as a fill, without a bitmap.
            BIT_BLT => survey.is_partial |= u32_at(record, 96)? > 0,
            STRETCH_DIBITS => {
                survey.bitmap_bytes = survey.bitmap_bytes.saturating_add(bitmap_at(record, 48)?)
            }
            _ if BITMAP_BRUSHES.contains(&kind) => {
                survey.repeated_bytes = survey.repeated_bytes.max(bitmap_at(record, 16)?)
            }
            _ => {}
        }
    }
}

/// A font may end after its name, but the converter wants the optional fields that follow it.
fn add_font(record: &[u8], drawn: &mut Vec<u8>) {
    const FULL_BYTES: u32 = 332;
    let start = drawn.len();
    drawn.extend_from_slice(record);
    if record.len() < FULL_BYTES as usize {
        drawn.resize(start + FULL_BYTES as usize, 0);
        drawn[start + 4..start + 8].copy_from_slice(&FULL_BYTES.to_le_bytes());
    }
}

/// The unpacked size of the bitmap whose offsets and lengths stand at `at`.
fn bitmap_at(record: &[u8], at: usize) -> Option<usize> {
    let part = |at: usize| record.get(u32_at(record, at)?..)?.get(..u32_at(record, at + 4)?);
    bitmap::unpacked_bytes(part(at)?, Some(part(at + 8)?.len()))
}

/// Whether a text is followed by the widths of its letters, without which it cannot be converted.
fn has_spacing(record: &[u8]) -> Option<bool> {
    const WITH_RECTANGLE_BYTES: usize = 76;
    const SHORT_BYTES: usize = 60;
    let start = u32_at(record, 48).filter(|&start| start >= SHORT_BYTES)?;
    let end = start.checked_add(u32_at(record, 44)?.checked_mul(2)?)?;
    let widths = u32_at(record, if start >= WITH_RECTANGLE_BYTES { 72 } else { 56 })?;
    Some((end..=record.len()).contains(&widths))
}

#[cfg(test)]
mod tests {
    use super::*;

    const HEADER: usize = 1;
    const SELECT: usize = 37;
    const BOUNDS: &[u32] = &[0, 0, 200, 100];

    fn record(kind: usize, parts: &[&[u32]]) -> Vec<u8> {
        let fields = parts.concat();
        let start = [kind as u32, fields.len() as u32 * 4 + 8];
        start.iter().chain(&fields).flat_map(|field| field.to_le_bytes()).collect()
    }

    #[test]
    fn a_clipping_region_and_a_short_font_are_converted() {
        let mark = u32::from_le_bytes(*b" EMF");
        let counts = [mark, 0x10000, 380, 6, 2, 0, 0, 0];
        let mut name = [0; 16];
        name[0] = u32::from('F');
        let letter = [u32::from('P'), 8];
        let file = [
            record(HEADER, &[BOUNDS, BOUNDS, &counts, &[1000, 1000, 250, 250]]),
            record(CLIP_REGION, &[&[48, 1, 32, 1, 1, 16], BOUNDS, BOUNDS]),
            record(FONT, &[&[1, 12, 0, 0, 0, 400, 0, 0], &name]),
            record(SELECT, &[&[1]]),
            record(TEXT, &[BOUNDS, &[1, 0, 0, 20, 40, 1, 76, 0], BOUNDS, &[80], &letter]),
            record(END, &[&[0, 16, 20]]),
        ];
        let mut drawn = Vec::new();
        assert!(!survey(&file.concat(), &mut drawn).unwrap().is_partial);
        let svg = emf_core::converter::convert_to_svg(&drawn[..]).unwrap();
        assert!(String::from_utf8(svg).unwrap().contains(">P</text>"));
    }
}
