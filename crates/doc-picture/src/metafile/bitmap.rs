//! Checks a device-independent bitmap in a metafile.

use super::{i32_at, u16_at, u32_at};

const INFO_HEADER_BYTES: usize = 40;
const UNCOMPRESSED: usize = 0;

/// The size of a bitmap in true colour, if it has all the pixels that its header promises. `header`
/// includes the palette, and `pixels` is the number of bytes for those, unless they follow it.
pub fn unpacked_bytes(header: &[u8], pixels: Option<usize>) -> Option<usize> {
    let header_bytes =
        u32_at(header, 0).filter(|bytes| (INFO_HEADER_BYTES..=header.len()).contains(bytes))?;
    let width = usize::try_from(i32_at(header, 4)?).ok().filter(|&width| width > 0)?;
    let height = i32_at(header, 8)?.unsigned_abs() as usize;
    let depth = u16_at(header, 14)?;
    let colors = match u32_at(header, 32)? {
        0 if depth <= 8 => 1 << depth,
        used @ ..=256 => used,
        _ => return None,
    };
    let pixels = pixels.unwrap_or(header.len().saturating_sub(header_bytes + colors * 4));
    let stated = u32_at(header, 20)?;
    let needed = width.checked_mul(depth)?.div_ceil(32).checked_mul(4)?.checked_mul(height)?;
    // The converter looks up a palette's colours row by row, so such rows must not be packed.
    let has_rows = colors == 0 || u32_at(header, 16)? == UNCOMPRESSED;
    let is_whole = has_rows && needed <= pixels && stated <= header.len().max(pixels);
    is_whole.then_some(width.checked_mul(height)?.checked_mul(4)?.max(pixels))
}
