//! An archive of Xerox files, in which names say little and most files are programs or fonts.

use doc_model::archive::Archive;
use doc_model::tree::Site;
use doc_model::{Context, MemoryFiles, Result};

use crate::{container, kinds};

/// What one Xerox format knows of trees.
#[derive(Debug)]
pub struct XeroxSite {
    /// As [`Site::claims`].
    pub claims: fn(&str, &[u8]) -> Option<bool>,
    /// As [`Archive::claims_member`].
    pub claims_member: fn(&str, &[u8]) -> bool,
    /// What a catalogue calls a document of the format that starts with these bytes.
    pub document_kind: fn(&[u8]) -> &'static str,
}

impl Site for XeroxSite {
    fn is_container(&self, name: &str) -> bool {
        container::is_image_name(&kinds::plain_name(name))
    }

    fn unpack(&self, bytes: &[u8], cx: &mut Context) -> Result<MemoryFiles> {
        container::unpack(bytes, cx)
    }

    fn claims(&self, path: &str, head: &[u8]) -> Option<bool> {
        (self.claims)(path, head)
    }

    fn skips(&self, _: &str, is_opaque: bool) -> bool {
        is_opaque
    }

    fn archive(&self) -> Option<&dyn Archive> {
        Some(self)
    }
}

impl Archive for XeroxSite {
    fn container_kind(&self, head: &[u8], size: u64) -> Option<&'static str> {
        container::kind_of(head, size)
    }

    fn claims_member(&self, path: &str, head: &[u8]) -> bool {
        (self.claims_member)(path, head)
    }

    fn document_kind(&self, head: &[u8]) -> &'static str {
        (self.document_kind)(head)
    }

    fn other_kind(&self, path: &str, head: &[u8]) -> &'static str {
        kinds::describe(path, head)
    }
}
