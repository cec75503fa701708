//! A set of strings that lie in one buffer, for the many thousand ids of a large document.

use std::hash::BuildHasher;
use std::ops::Index;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// Distinct strings, numbered from 0 in the order in which they came. Adding one allocates nothing
/// of its own, and no string is hashed again when the set grows.
///
/// ```
/// let mut ids = doc_text::StringSet::default();
/// assert_eq!(["tea", "milk", "tea"].map(|id| ids.insert(id).is_new), [true, true, false]);
/// assert_eq!(ids.number_of("milk"), Some(1));
/// assert_eq!(&ids[1], "milk");
/// ```
#[derive(Clone, Debug, Default)]
pub struct StringSet {
    text: String,
    /// Where each string ends in `text`.
    ends: Vec<usize>,
    table: HashTable<Entry>,
}

/// What [`StringSet::insert`] did.
#[derive(Clone, Copy, Debug)]
pub struct Insertion {
    /// The string's number.
    pub number: u32,
    /// The set lacked it.
    pub is_new: bool,
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    hash: u32,
    number: u32,
}

impl StringSet {
    /// The number of `string`, if the set has it.
    pub fn number_of(&self, string: &str) -> Option<u32> {
        self.find(string, hash_of(string))
    }

    /// Adds `string`, unless the set has it.
    pub fn insert(&mut self, string: &str) -> Insertion {
        let hash = hash_of(string);
        if let Some(number) = self.find(string, hash) {
            return Insertion { number, is_new: false };
        }
        let number = self.ends.len() as u32;
        self.text.push_str(string);
        self.ends.push(self.text.len());
        self.table.insert_unique(widen(hash), Entry { hash, number }, |entry| widen(entry.hash));
        Insertion { number, is_new: true }
    }

    #[inline]
    fn find(&self, string: &str, hash: u32) -> Option<u32> {
        let is_same = |entry: &Entry| entry.hash == hash && self[entry.number] == *string;
        self.table.find(widen(hash), is_same).map(|entry| entry.number)
    }
}

impl Index<u32> for StringSet {
    type Output = str;

    #[inline]
    fn index(&self, number: u32) -> &str {
        let start = number.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.text[start..self.ends[number as usize]]
    }
}

#[inline]
fn hash_of(string: &str) -> u32 {
    FxBuildHasher.hash_one(string) as u32
}

/// The table uses both the lowest and the highest bits of a hash.
#[inline]
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
