//! Remembers what short sequences of codes made of a format. A document repeats a few of them
//! thousands of times.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

/// How many are remembered. A new one takes the place of an old one with the same hash.
const CAPACITY: usize = 2048;

/// A format of characters, and the codes that follow a bracket up to the next space.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Key {
    chars: u32,
    codes: [u64; 2],
}

impl Key {
    /// There is none if no space comes soon.
    #[inline(always)]
    pub fn new(chars: u32, rest: &[u8]) -> Option<Self> {
        const SPACES: u128 = u128::from_le_bytes([b' '; 16]);
        const ONES: u128 = u128::from_le_bytes([1; 16]);
        let bytes = u128::from_le_bytes(*rest.first_chunk::<16>()?);
        // The lowest bit of `spaces` is the highest of the first byte that is a space.
        let differences = bytes ^ SPACES;
        let spaces = differences.wrapping_sub(ONES) & !differences & ONES << 7;
        let codes = bytes & (spaces ^ spaces.wrapping_sub(1));
        (spaces != 0).then_some(Self { chars, codes: [codes as u64, (codes >> 64) as u64] })
    }

    #[inline(always)]
    fn slot(self) -> usize {
        FxBuildHasher.hash_one((self.chars, self.codes[0], self.codes[1])) as usize % CAPACITY
    }
}

/// What the codes did.
#[derive(Clone, Copy)]
pub struct Shortcut {
    pub chars: u32,
    /// Only if one of them is a code for the paragraph.
    pub shape: Option<ShapeChange>,
    /// Their bytes, with the space that ends them.
    pub length: u8,
}

#[derive(Clone, Copy)]
pub struct ShapeChange {
    pub from: u32,
    pub to: u32,
}

pub struct Shortcuts(Vec<Option<(Key, Shortcut)>>);

impl Default for Shortcuts {
    fn default() -> Self {
        Self(vec![None; CAPACITY])
    }
}

impl Shortcuts {
    /// What the codes do to a paragraph that has `shape`, if that is known.
    #[inline(always)]
    pub fn get(&self, key: Key, shape: u32) -> Option<Shortcut> {
        let (known, shortcut) = self.0[key.slot()].as_ref()?;
        let fits = *known == key && shortcut.shape.is_none_or(|change| change.from == shape);
        fits.then_some(*shortcut)
    }

    pub fn insert(&mut self, key: Key, shortcut: Shortcut) {
        self.0[key.slot()] = Some((key, shortcut));
    }
}
