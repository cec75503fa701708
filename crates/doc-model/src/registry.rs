//! The formats that are linked into the program.

use crate::{Diagnostic, Format, Result};

/// Makes a [`Format`] in a `static` known to [`Registry::linked`].
///
/// The linker drops a crate that nothing names, so a program needs `use the_crate as _;`.
#[macro_export]
macro_rules! register {
    ($format:path) => {
        $crate::inventory::submit! { $crate::Registration::new(&$format) }
    };
}

/// What [`register!`] submits to `inventory`.
#[derive(Debug)]
pub struct Registration(&'static Format);

impl Registration {
    /// The entry for `format`.
    pub const fn new(format: &'static Format) -> Self {
        Self(format)
    }
}

inventory::collect!(Registration);

/// A set of formats, sorted by name. One name may get its reader from one [`Format`] and its
/// writer from another.
#[derive(Clone, Debug, Default)]
pub struct Registry(Vec<&'static Format>);

impl Registry {
    /// Every registered format. It fails if two read, or two write, under one name.
    pub fn linked() -> Result<Self> {
        let mut registry = Self::default();
        for registration in inventory::iter::<Registration> {
            registry.add(registration.0)?;
        }
        Ok(registry)
    }

    /// Adds a format. It fails if another reads, or writes, under the same name.
    pub fn add(&mut self, format: &'static Format) -> Result<()> {
        if format.reader.is_some() && self.reader(format.name).is_some()
            || format.writer.is_some() && self.writer(format.name).is_some()
        {
            let message = format!("two crates register the format `{}`", format.name);
            return Err(Diagnostic::error("format.duplicate", message).into());
        }
        // Link order differs between builds, so it must not show.
        let key = |format: &Format| (format.name, format.reader.is_none());
        let index = self.0.partition_point(|known| key(known) < key(format));
        self.0.insert(index, format);
        Ok(())
    }

    /// Every format.
    pub fn iter(&self) -> impl Iterator<Item = &'static Format> + Clone {
        self.0.iter().copied()
    }

    /// The formats that can be read.
    pub fn readers(&self) -> impl Iterator<Item = &'static Format> + Clone {
        self.iter().filter(|format| format.reader.is_some())
    }

    /// The formats that can be written.
    pub fn writers(&self) -> impl Iterator<Item = &'static Format> + Clone {
        self.iter().filter(|format| format.writer.is_some())
    }

    /// The format that reads under this name or alias.
    pub fn reader(&self, name: &str) -> Option<&'static Format> {
        self.readers().find(|format| format.is_called(name))
    }

    /// The format that writes under this name or alias.
    pub fn writer(&self, name: &str) -> Option<&'static Format> {
        self.writers().find(|format| format.is_called(name))
    }
}
