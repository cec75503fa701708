//! Takes the bitmap out of a Windows metafile that does nothing but draw it.
//!
//! WordPad stores every pasted picture that way, and no browser shows a metafile.

const PLACEABLE_MARK: [u8; 4] = [0xd7, 0xcd, 0xc6, 0x9a];
const PLACEABLE_HEADER_BYTES: usize = 22;
const WMF_HEADER_BYTES: usize = 18;
const FILE_HEADER_BYTES: usize = 14;

/// The WMF records that draw a bitmap, with its offset in them.
const WMF_BITMAPS: [(u32, usize); 4] = [(0x0f43, 28), (0x0b41, 26), (0x0940, 22), (0x0d33, 24)];
/// Those that draw text, lines and shapes.
const WMF_DRAWING: [u32; 9] =
    [0x0521, 0x0a32, 0x0213, 0x0324, 0x0325, 0x0538, 0x0418, 0x041b, 0x061c];
const EMF_BITMAP: u32 = 81;

/// A BMP file of the one bitmap that `metafile` draws, if it draws nothing else.
pub fn only_bitmap(metafile: &[u8]) -> Option<Vec<u8>> {
    if metafile.get(40..44) == Some(b" EMF") { in_emf(metafile) } else { in_wmf(metafile) }
}

fn in_wmf(wmf: &[u8]) -> Option<Vec<u8>> {
    let before = if wmf.starts_with(&PLACEABLE_MARK) { PLACEABLE_HEADER_BYTES } else { 0 };
    let mut rest = wmf.get(before + WMF_HEADER_BYTES..)?;
    let mut bitmap = None;
    // A record starts with its size in 16-bit words, and then its type.
    while let Some(words @ 3..) = number(rest, 0, 4) {
        let (record, after) = rest.split_at_checked((words as usize).checked_mul(2)?)?;
        rest = after;
        let kind = number(record, 4, 2)?;
        match WMF_BITMAPS.iter().find(|&&(known, _)| known == kind) {
            Some(&(_, offset)) if bitmap.is_none() => bitmap = record.get(offset..),
            None if !WMF_DRAWING.contains(&kind) => {}
            _ => return None,
        }
    }
    bitmap_file(bitmap?)
}

fn in_emf(mut rest: &[u8]) -> Option<Vec<u8>> {
    let mut bitmap = None;
    // A record starts with its type, and then its size in bytes.
    while let Some(size @ 8..) = number(rest, 4, 4) {
        let (record, after) = rest.split_at_checked(size as usize)?;
        rest = after;
        let part = |at: usize| {
            let offset = number(record, at, 4)?;
            let length = number(record, at + 4, 4)?;
            record.get(offset as usize..)?.get(..length as usize)
        };
        match number(record, 0, 4)? {
            // The offset and length of the bitmap's header are at 48, and of its pixels at 56.
            EMF_BITMAP if bitmap.is_none() => bitmap = Some([part(48)?, part(56)?].concat()),
            // Lines, shapes, text and further bitmaps.
            2..=8 | 42..=47 | 54..=56 | 77..=92 => return None,
            _ => {}
        }
    }
    bitmap_file(&bitmap?)
}

/// Puts a file header before a device-independent bitmap.
pub fn bitmap_file(bitmap: &[u8]) -> Option<Vec<u8>> {
    const BIT_FIELDS: u32 = 3;
    let header = number(bitmap, 0, 4)?;
    let depth = number(bitmap, 14, 2)?;
    let colors = match number(bitmap, 32, 4)? {
        0 if depth <= 8 => 1 << depth,
        used => used,
    };
    // Only the 40-byte header has its three colour masks after it.
    let masks = if header == 40 && number(bitmap, 16, 4)? == BIT_FIELDS { 12 } else { 0 };
    let pixels = colors
        .checked_mul(4)?
        .checked_add(header)?
        .checked_add(masks + FILE_HEADER_BYTES as u32)?;
    let size = u32::try_from(bitmap.len() + FILE_HEADER_BYTES).ok()?;
    Some([&b"BM"[..], &size.to_le_bytes(), &[0; 4], &pixels.to_le_bytes(), bitmap].concat())
}

/// The little-endian number of `length` bytes at `at`.
fn number(bytes: &[u8], at: usize, length: usize) -> Option<u32> {
    Some(bytes.get(at..at + length)?.iter().rev().fold(0, |sum, &byte| sum << 8 | u32::from(byte)))
}
