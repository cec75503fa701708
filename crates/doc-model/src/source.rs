//! Input files, and places in them.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

/// An input: a name for messages, and its bytes. Cloning it does not copy them.
#[derive(Clone)]
pub struct Source {
    name: Arc<str>,
    buffer: Arc<dyn AsRef<[u8]> + Send + Sync>,
    /// Its bytes in `buffer`, which it may share with other inputs.
    range: Range<usize>,
}

impl Source {
    /// An input called `name`. A `Vec<u8>` or a `String` is taken without copying.
    pub fn new(name: impl AsRef<str>, bytes: impl Into<Vec<u8>>) -> Self {
        Self::shared(name.as_ref(), Arc::new(bytes.into()))
    }

    /// An input whose bytes the caller keeps too.
    #[doc(hidden)]
    pub fn shared(name: &str, bytes: Arc<Vec<u8>>) -> Self {
        let range = 0..bytes.len();
        Self::part(name, bytes, range)
    }

    /// An input that is one `range` of a buffer.
    #[doc(hidden)]
    pub fn part(name: &str, buffer: Arc<Vec<u8>>, range: Range<usize>) -> Self {
        Self { name: name.into(), buffer, range }
    }

    pub(crate) fn replace(&mut self, bytes: Arc<dyn AsRef<[u8]> + Send + Sync>) {
        self.range = 0..(*bytes).as_ref().len();
        self.buffer = bytes;
    }

    /// Its name, usually a path.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its bytes.
    pub fn bytes(&self) -> &[u8] {
        &(*self.buffer).as_ref()[self.range.clone()]
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({} bytes)", self.name, self.bytes().len())
    }
}

/// A file and a byte in it, in four bytes. [`Context::place`](crate::Context::place) makes one and
/// [`Context::locate`](crate::Context::locate) reads it.
#[doc(alias("position", "offset", "span"))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place(pub(crate) u32);

impl Place {
    /// No place in particular.
    pub const NONE: Self = Self(0);

    /// The place `offset` bytes further on.
    #[must_use]
    pub fn after(self, offset: usize) -> Self {
        Self(self.0.saturating_add(offset.try_into().unwrap_or(u32::MAX)))
    }

    /// How many bytes after `origin` it is, unless it is before that or nowhere.
    pub fn offset_from(self, origin: Self) -> Option<usize> {
        Some(self.0.checked_sub(origin.0).filter(|_| self != Self::NONE)? as usize)
    }
}

/// A place as people name it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The name of the source.
    pub file: String,
    /// The line, from 1; 0 if the whole file is meant.
    pub line: usize,
    /// The character in the line, from 1.
    pub column: usize,
    /// The line, or the part of a long one around the place, with control characters replaced.
    pub excerpt: String,
    /// The byte of `excerpt` at which the place is.
    pub excerpt_offset: usize,
}

impl Location {
    /// A whole file.
    pub fn file(name: impl Into<String>) -> Self {
        Self { file: name.into(), line: 0, column: 0, excerpt: String::new(), excerpt_offset: 0 }
    }

    fn within(source: &Source, offset: usize) -> Self {
        const CONTEXT_BYTES: usize = 60;
        let (before, after) = source.bytes().split_at(offset.min(source.bytes().len()));
        let line_start = memchr::memrchr2(b'\n', b'\r', before).map_or(0, |end| end + 1);
        let lone_returns = memchr::memchr_iter(b'\r', before)
            .filter(|&at| source.bytes().get(at + 1) != Some(&b'\n'));
        let head = &before[line_start..];
        let tail = &after[..memchr::memchr2(b'\n', b'\r', after).unwrap_or(after.len())];
        let mut excerpt = printable(&head[head.len().saturating_sub(CONTEXT_BYTES)..]);
        let excerpt_offset = excerpt.len();
        excerpt += &printable(&tail[..tail.len().min(CONTEXT_BYTES)]);
        Self {
            file: source.name().to_owned(),
            line: 1 + memchr::memchr_iter(b'\n', before).count() + lone_returns.count(),
            column: 1 + head.iter().filter(|&&byte| byte & 0xc0 != 0x80).count(),
            excerpt,
            excerpt_offset,
        }
    }
}

/// A document must not be able to send escape sequences to a terminal.
fn printable(bytes: &[u8]) -> String {
    let shown = |c: char| match c {
        '\t' => ' ',
        '\0'..='\x1f' => char::from_u32(0x2400 + c as u32).unwrap_or(' '),
        _ if c.is_control() => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    String::from_utf8_lossy(bytes).chars().map(shown).collect()
}

/// Shows `file:line:column`.
impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            0 => f.write_str(&self.file),
            line => write!(f, "{}:{line}:{}", self.file, self.column),
        }
    }
}

/// Lays sources end to end, one byte apart, so that one number names a byte in any of them.
#[derive(Debug, Default)]
pub(crate) struct SourceMap(Vec<(u32, Source)>);

impl SourceMap {
    /// Adds a source and returns the place of its first byte.
    pub fn add(&mut self, source: Source) -> Place {
        let end = |(start, last): &(u32, Source)| start.saturating_add(last.bytes().len() as u32);
        let start = self.0.last().map_or(0, end).saturating_add(1);
        self.0.push((start, source));
        Place(start)
    }

    pub fn last_mut(&mut self) -> Option<&mut Source> {
        self.0.last_mut().map(|(_, source)| source)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Source> {
        self.0.iter().map(|(_, source)| source)
    }

    pub fn last(&self) -> Option<&Source> {
        self.0.last().map(|(_, source)| source)
    }

    /// The source that holds `place`, with the place of its first byte.
    pub fn at(&self, place: Place) -> Option<(Place, &Source)> {
        let index = self.0.partition_point(|(start, _)| *start <= place.0).checked_sub(1)?;
        let (start, source) = &self.0[index];
        Some((Place(*start), source))
    }

    /// The source that holds `place`, with all the places that are its own.
    pub fn span_at(&self, place: Place) -> Option<(Range<Place>, &Source)> {
        let (start, source) = self.at(place)?;
        // The byte between two sources belongs to the first.
        Some((start..start.after(source.bytes().len() + 1), source))
    }

    pub fn locate(&self, place: Place) -> Option<Location> {
        let (start, source) = self.at(place)?;
        Some(Location::within(source, (place.0 - start.0) as usize))
    }
}
