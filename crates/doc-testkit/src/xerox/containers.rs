//! Makes disk images, dump archives and the files of Unix `compress`.

use std::collections::HashMap;

use super::{CREATED, words};

const RECORD: usize = 534;

fn address(record: usize) -> u16 {
    ((record % 12) << 12 | (record / 24) << 3 | (record / 12 % 2) << 2) as u16
}

/// A little-endian image of `records` records, whose files have every third one from `first` on.
pub fn disk(records: usize, first: usize, files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut image = vec![0xff; records * RECORD];
    for (record, bytes) in image.chunks_mut(RECORD).enumerate() {
        bytes[..6].copy_from_slice([0, 0, address(record)].map(u16::to_le_bytes).as_flattened());
    }
    let mut record = first;
    for (serial, (name, content)) in files.iter().enumerate() {
        let times = [CREATED, 0, 0].map(u32::to_be_bytes);
        let mut leader =
            [times.as_flattened(), &[name.len() as u8 + 1], name.as_bytes(), b"."].concat();
        leader.resize(512, 0);
        let mut pages: Vec<&[u8]> = [&leader[..]].into_iter().chain(content.chunks(512)).collect();
        if content.len() % 512 == 0 {
            pages.push(&[]);
        }
        for (number, page) in pages.iter().enumerate() {
            let next = if number + 1 < pages.len() { address(record + 3) } else { 0 };
            let label = [next, 0, 0, page.len() as u16, number as u16, 1, 0, serial as u16];
            let bytes = &mut image[record * RECORD..][..RECORD];
            bytes[6..22].copy_from_slice(label.map(u16::to_le_bytes).as_flattened());
            for (at, &byte) in page.iter().enumerate() {
                bytes[22 + (at ^ 1)] = byte;
            }
            record += 3;
        }
    }
    image
}

/// A dump archive of these members.
pub fn dump(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut out = Vec::new();
    for (name, content) in files {
        out.extend(
            [b"\xff\0\0", name.as_bytes(), b"\0\xfb", &CREATED.to_be_bytes(), b"\0\0"].concat(),
        );
        for block in content.chunks(256) {
            let count = block.len() as i32;
            let sum: i32 =
                block.as_chunks().0.iter().map(|&word| i32::from(u16::from_be_bytes(word))).sum();
            out.extend([&[0xfe], &*words(&[count, count + sum]), block].concat());
        }
    }
    out.push(0xfc);
    out
}

/// `bytes` as `compress -b 12` packs them, but that a full table is always cleared.
pub fn compress(bytes: &[u8]) -> Vec<u8> {
    const MAX_WIDTH: usize = 12;
    const CLEAR: usize = 256;
    let mut out = vec![0x1f, 0x9d, 0x80 | MAX_WIDTH as u8];
    let mut table: HashMap<(usize, u8), usize> = HashMap::new();
    let mut codes = Vec::new();
    let mut width = 9;
    let Some((&first, rest)) = bytes.split_first() else { return out };
    let mut prefix = usize::from(first);
    for &byte in rest {
        if let Some(&code) = table.get(&(prefix, byte)) {
            prefix = code;
            continue;
        }
        codes.push(prefix);
        let next = CLEAR + 1 + table.len();
        table.insert((prefix, byte), next);
        prefix = byte.into();
        if next >= 1 << width {
            let is_full = width == MAX_WIDTH;
            codes.extend(is_full.then_some(CLEAR));
            codes.resize(codes.len().next_multiple_of(8), 0);
            push_codes(&mut out, &std::mem::take(&mut codes), width);
            width = if is_full { 9 } else { width + 1 };
            table.retain(|_, _| !is_full);
        }
    }
    codes.push(prefix);
    push_codes(&mut out, &codes, width);
    out
}

fn push_codes(out: &mut Vec<u8>, codes: &[usize], width: usize) {
    for group in codes.chunks(8) {
        let bits = group.iter().rev().fold(0, |bits, &code| bits << width | code as u128);
        out.extend(&bits.to_le_bytes()[..(group.len() * width).div_ceil(8)]);
    }
}
