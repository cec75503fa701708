//! Unpacks the `.Z` files of Unix `compress`.
//!
//! It is LZW with a quirk that libraries for GIF and TIFF lack: codes come in groups of eight, and
//! the rest of a group is skipped when their width changes.

use std::ops::Range;

pub const MAGIC: &[u8] = b"\x1f\x9d";

const FIRST_WIDTH: usize = 9;
const MAX_WIDTH: usize = 16;
const WIDTH_MASK: u8 = 0x1f;
/// The flag that says that [`CLEAR`] is in use.
const BLOCK_MODE: u8 = 0x80;
const CLEAR: usize = 256;

/// Unpacks `packed` into `out`, until that has more than `max_bytes`. `None` at damage.
pub fn unpack(packed: &[u8], max_bytes: usize, out: &mut Vec<u8>) -> Option<()> {
    let (&flags, mut rest) = packed.strip_prefix(MAGIC)?.split_first()?;
    let max_width = usize::from(flags & WIDTH_MASK);
    if !(FIRST_WIDTH..=MAX_WIDTH).contains(&max_width) {
        return None;
    }
    let has_clear = flags & BLOCK_MODE != 0;
    let first_code = CLEAR + usize::from(has_clear);
    // Where the string of each code from `first_code` on has already been written.
    let mut strings: Vec<Range<usize>> = Vec::new();
    let mut previous: Option<Range<usize>> = None;
    let mut width = FIRST_WIDTH;
    while !rest.is_empty() && out.len() <= max_bytes {
        let (group, later) = rest.split_at(width.min(rest.len()));
        rest = later;
        for code in codes(group, width) {
            if has_clear && code == CLEAR {
                strings.clear();
                previous = None;
                width = FIRST_WIDTH;
                break;
            }
            if let Some(previous) = previous.filter(|_| first_code + strings.len() < 1 << max_width)
            {
                strings.push(previous.start..previous.end + 1);
            }
            let start = out.len();
            match u8::try_from(code) {
                Ok(byte) => out.push(byte),
                Err(_) => {
                    // The newest string ends in its own first byte, which is only now written.
                    let string = strings.get(code - first_code)?;
                    out.extend_from_within(string.start..string.end - 1);
                    out.push(out[string.end - 1]);
                }
            }
            previous = Some(start..out.len());
            if width < max_width && first_code + strings.len() >= 1 << width {
                width += 1;
                break;
            }
        }
    }
    Some(())
}

/// The codes of one group, which has them low bit first.
fn codes(group: &[u8], width: usize) -> impl Iterator<Item = usize> {
    let mut padded = [0; MAX_WIDTH];
    padded[..group.len()].copy_from_slice(group);
    let bits = u128::from_le_bytes(padded);
    (0..group.len() * 8 / width)
        .map(move |index| (bits >> (index * width)) as usize & ((1 << width) - 1))
}
