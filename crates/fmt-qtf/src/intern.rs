//! Gives equal values one small number, so that the format in force is cheap to save and compare.

use std::borrow::Borrow;
use std::hash::Hash;
use std::ops::Index;

use rustc_hash::FxHashMap;

/// Distinct values, numbered from 0 in the order in which they came.
pub struct Interner<T> {
    values: Vec<T>,
    ids: FxHashMap<T, u32>,
}

impl<T: Hash + Eq + Clone> Interner<T> {
    pub fn new(first: impl IntoIterator<Item = T>) -> Self {
        let values: Vec<T> = first.into_iter().collect();
        Self { ids: values.iter().cloned().zip(0..).collect(), values }
    }

    #[inline]
    pub fn id<Q>(&mut self, value: &Q) -> u32
    where
        Q: Hash + Eq + ToOwned<Owned = T> + ?Sized,
        T: Borrow<Q>,
    {
        if let Some(&id) = self.ids.get(value) {
            return id;
        }
        let id = self.values.len() as u32;
        self.values.push(value.to_owned());
        self.ids.insert(value.to_owned(), id);
        id
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }
}

impl<T> Index<u32> for Interner<T> {
    type Output = T;

    #[inline]
    fn index(&self, id: u32) -> &T {
        &self.values[id as usize]
    }
}

/// The texts that codes carry: faces, languages, and what stands around a number.
pub type Words = Interner<String>;

pub const NO_WORD: u32 = 0;
pub const ARIAL: u32 = 1;
pub const ROMAN: u32 = 2;
pub const COURIER: u32 = 3;
pub const ENGLISH: u32 = 4;

impl Default for Words {
    fn default() -> Self {
        Self::new(["", "Arial", "Times New Roman", "Courier New", "en-US"].map(str::to_owned))
    }
}
