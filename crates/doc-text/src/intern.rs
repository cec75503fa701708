//! Small stand-ins for values and text, so that the format in force is cheap to save and compare.

use std::borrow::Borrow;
use std::hash::Hash;
use std::ops::{Index, Range};

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// Distinct values, numbered from 0 in the order in which they came.
///
/// ```
/// let mut faces = doc_text::Interner::new(["Arial".to_owned()]);
/// assert_eq!(["Optima", "Arial", "Optima"].map(|face| faces.id(face)), [1, 0, 1]);
/// assert_eq!(faces[1], "Optima");
/// ```
#[derive(Clone, Debug)]
pub struct Interner<T> {
    values: IndexSet<T, FxBuildHasher>,
}

impl<T: Hash + Eq + Clone> Interner<T> {
    /// Starts with these distinct values.
    pub fn new(first: impl IntoIterator<Item = T>) -> Self {
        Self { values: first.into_iter().collect() }
    }

    /// The number of `value`, which is added if it is new.
    #[inline]
    pub fn id<Q>(&mut self, value: &Q) -> u32
    where
        Q: Hash + Eq + ToOwned<Owned = T> + ?Sized,
        T: Borrow<Q>,
    {
        let known = self.values.get_index_of(value);
        known.unwrap_or_else(|| self.values.insert_full(value.to_owned()).0) as u32
    }

    /// How many values there are.
    pub fn count(&self) -> usize {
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

/// A stretch of a buffer, in eight bytes that can be copied.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    start: u32,
    end: u32,
}

impl Span {
    /// From `start` up to `end`, which the limits on input keep below 4 GiB.
    #[inline]
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    /// Its offsets, to index the buffer with.
    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// Whether it holds nothing.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.start == self.end
    }
}
