//! Says what each file of an archive is, and publishes its bytes as they are.

use std::fmt::Write;
use std::io::{self, Read};
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use doc_model::Result;
use doc_model::archive::Archive;
use doc_model::theme::Listed;
use sha2::{Digest, Sha256};

use super::files::TreeFiles;
use super::index::Entry;
use super::output::Output;
use crate::save::Access;

/// What a catalogue says of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FileFacts {
    /// What it is, in a word or two for people: `text`, `Press file`, `font`, `disk image`.
    pub kind: &'static str,
    /// Its size in bytes.
    pub size: u64,
    /// When it was made: as its container says, like `1978-06-15T12:00:00Z`, or else the date that
    /// the document states.
    pub created: Option<String>,
    /// Its SHA-256, in hexadecimal.
    pub sha256: String,
    /// The copy that [`Tree::publishes_originals`](super::Tree::publishes_originals) made.
    pub original: Option<PathBuf>,
}

impl FileFacts {
    pub(super) fn of(
        entry: &Entry,
        files: &TreeFiles,
        archive: Option<&dyn Archive>,
    ) -> io::Result<Self> {
        let mut stream = files.stream(&entry.path)?;
        let mut hasher = Sha256::new();
        let mut kind = None;
        let mut size = 0;
        let mut chunk = Vec::with_capacity(doc_model::Likeness::HEAD_BYTES);
        loop {
            chunk.clear();
            size += stream
                .by_ref()
                .take(doc_model::Likeness::HEAD_BYTES as u64)
                .read_to_end(&mut chunk)? as u64;
            hasher.update(&chunk);
            let kind = *kind.get_or_insert_with(|| kind_of(entry, &chunk, archive));
            if chunk.len() < doc_model::Likeness::HEAD_BYTES {
                let mut sha256 = String::new();
                for byte in hasher.finalize() {
                    _ = write!(sha256, "{byte:02x}");
                }
                let stated = Some(entry.date.clone()).filter(|date| !date.is_empty());
                let created = files.created(&entry.path).map(|time| time.to_string()).or(stated);
                return Ok(Self { kind, size, created, sha256, original: None });
            }
        }
    }

    /// The line for the site's catalogue. `is_written` says that the file's page or copy exists.
    pub(super) fn listed(&self, entry: &Entry, prefix: &str, is_written: bool) -> Listed {
        Listed {
            path: entry.path.strip_prefix(prefix).unwrap_or(&entry.path).to_owned(),
            published: if is_written { entry.published.clone() } else { String::new() },
            original: if self.original.is_some() { entry.original.clone() } else { String::new() },
            kind: self.kind,
            size: self.size,
            created: self.created.clone().unwrap_or_default(),
            sha256: self.sha256.clone(),
        }
    }
}

fn kind_of(entry: &Entry, head: &[u8], archive: Option<&dyn Archive>) -> &'static str {
    match (entry.container_kind, entry.format) {
        (Some(kind), _) => kind,
        (None, Some(format)) => match format.site.and_then(|site| site.archive()) {
            Some(own) => own.document_kind(head),
            None => format.name,
        },
        (None, None) => archive.map_or("file", |archive| archive.other_kind(&entry.path, head)),
    }
}

/// Writes `content`, the bytes of a file, and gives the copy the file's date.
pub fn write_original(
    entry: &Entry,
    content: &mut impl Read,
    files: &TreeFiles,
    output: &Output,
) -> Result<PathBuf> {
    // Its owner must be able to date it.
    let access = entry.mode.map_or(Access::USUAL, |mode| Access::Mode(mode | 0o600));
    let written = output.write_at_top(&entry.original, content, &access)?;
    let created = files.created(&entry.path).and_then(|time| u64::try_from(time.unix_seconds).ok());
    let created = created.map(|seconds| SystemTime::UNIX_EPOCH + Duration::from_secs(seconds));
    if let Some(time) = created.or_else(|| files.attributes(&entry.path)?.modified) {
        output.set_modified(&entry.original, time)?;
    }
    Ok(written)
}
