//! Surveys the records of a Windows metafile.

use doc_model::Length;

use super::{Survey, bitmap, u16_at, u32_at};

const PLACEABLE_MARK: [u8; 4] = [0xd7, 0xcd, 0xc6, 0x9a];
const PLACEABLE_BYTES: usize = 22;
const HEADER_BYTES: usize = 18;

const END: usize = 0;
const SAVE_DC: usize = 0x001e;
const CREATE_REGION: usize = 0x06ff;
const DIB_PATTERN_BRUSH: usize = 0x0142;
/// The records that draw a device-independent bitmap, with its offset in them.
const BITMAPS: [(usize, usize); 4] = [(0x0f43, 28), (0x0b41, 26), (0x0940, 22), (0x0d33, 24)];
/// Those with a bitmap for one device, whose colours are not known: `BitBlt`, `StretchBlt` and
/// `CreatePatternBrush`.
const DEVICE_BITMAPS: [usize; 3] = [0x0922, 0x0b23, 0x01f9];
/// The two flood fills, for which SVG has nothing.
const NOT_DRAWN: [usize; 2] = [0x0419, 0x0548];

pub fn survey(data: &[u8]) -> Option<Survey> {
    let mut survey = Survey::default();
    let start = if data.starts_with(&PLACEABLE_MARK) { PLACEABLE_BYTES } else { 0 };
    if start > 0 {
        survey.size = placed_size(data);
    }
    survey.objects = u16_at(data, start + 10)?;
    let mut rest = data.get(start + HEADER_BYTES..)?;
    loop {
        let words = u32_at(rest, 0).filter(|&words| words >= 3)?;
        let record = rest.split_off(..words.checked_mul(2)?)?;
        let kind = u16_at(record, 4)?;
        // A record that may have a bitmap has none if it is only as long as its kind says.
        let has_bitmap = words != (kind >> 8) + 3;
        survey.records += 1;
        match kind {
            END => return Some(survey),
            SAVE_DC => survey.saves += 1,
            CREATE_REGION => survey.repeated_bytes = survey.repeated_bytes.max(record.len() * 16),
            DIB_PATTERN_BRUSH => {
                let bytes = bitmap::unpacked_bytes(record.get(10..)?, None)?;
                survey.repeated_bytes = survey.repeated_bytes.max(bytes);
            }
            _ if DEVICE_BITMAPS.contains(&kind) && has_bitmap => return None,
            _ => survey.is_partial |= NOT_DRAWN.contains(&kind),
        }
        if let Some(&(_, offset)) = BITMAPS.iter().find(|(known, _)| *known == kind && has_bitmap) {
            let bytes = bitmap::unpacked_bytes(record.get(offset..)?, None)?;
            survey.bitmap_bytes = survey.bitmap_bytes.saturating_add(bytes);
        }
    }
}

/// The size in the header that a file on disk has.
fn placed_size(data: &[u8]) -> Option<[Length; 2]> {
    let per_inch = u16_at(data, 14).filter(|&units| units > 0)? as f64;
    let edge = |at: usize| Some(f64::from(u16_at(data, at)? as i16));
    let side = |at: usize| Some(Length::INCH.scaled((edge(at + 4)? - edge(at)?).abs() / per_inch));
    Some([side(6)?, side(8)?])
}
