//! The options that a format declares, and the values that a user gives them.

use crate::Source;

/// One `-O key=value` option. The same definition feeds checking, help and the docs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OptionSpec {
    /// Its name.
    pub key: &'static str,
    /// What it does, in one line.
    pub help: &'static str,
    /// The values that it takes, the default first; empty if it takes any.
    pub choices: &'static [&'static str],
    /// Its value is a path, and the format gets that file.
    pub is_file: bool,
}

impl OptionSpec {
    /// An option that takes any text.
    pub const fn text(key: &'static str, help: &'static str) -> Self {
        Self { key, help, choices: &[], is_file: false }
    }

    /// An option that takes one of `choices`, of which the first is the default.
    pub const fn choice(
        key: &'static str,
        choices: &'static [&'static str],
        help: &'static str,
    ) -> Self {
        Self { key, help, choices, is_file: false }
    }

    /// An option that names a file. The user chose it, so it may lie anywhere.
    pub const fn file(key: &'static str, help: &'static str) -> Self {
        Self { key, help, choices: &[], is_file: true }
    }
}

/// The values of one format's options.
///
/// ```
/// let mut options = doc_model::Options::default();
/// options.set("flavor", "doxia");
/// assert_eq!((options.get("flavor"), options.get("form")), (Some("doxia"), None));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Options(Vec<(String, Source)>);

impl Options {
    /// Sets `key` to `value`.
    pub fn set(&mut self, key: &str, value: &str) {
        self.set_file(key, Source::new(value, Vec::new()));
    }

    /// Sets `key` to a file, whose name is the value.
    pub fn set_file(&mut self, key: &str, file: Source) {
        self.0.retain(|(known, _)| known != key);
        self.0.push((key.to_owned(), file));
    }

    /// The value of `key`, if it was given.
    pub fn get(&self, key: &str) -> Option<&str> {
        self.file(key).map(Source::name)
    }

    /// The file that `key` names, if it was given.
    pub fn file(&self, key: &str) -> Option<&Source> {
        self.0.iter().find_map(|(known, file)| (known == key).then_some(file))
    }

    /// Every key that was given, with its value.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(key, file)| (key.as_str(), file.name()))
    }
}
