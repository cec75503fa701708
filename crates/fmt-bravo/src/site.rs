//! An archive of Alto files, in which names say little and most files are programs or fonts.

use doc_model::tree::Site;
use doc_model::{Context, Likeness, MemoryFiles, Result};

use crate::{disk, sniff};

pub struct Archive;

impl Site for Archive {
    fn is_container(&self, name: &str) -> bool {
        let name = name.to_ascii_lowercase();
        name.ends_with(".dsk") || name.ends_with(".dsk.gz")
    }

    fn unpack(&self, bytes: &[u8], cx: &mut Context) -> Result<MemoryFiles> {
        disk::read_disk(bytes, cx)
    }

    fn claims(&self, path: &str, head: &[u8]) -> Option<bool> {
        // A file server adds `!` and a version to each name.
        let name = path.rsplit('/').next()?.split('!').next()?.to_ascii_lowercase();
        if name == "user.cm" {
            return Some(false);
        }
        let is_named = name.trim_end_matches('$').ends_with(".bravo") && !head.contains(&0);
        (is_named || sniff::sniff(head) >= Likeness::Probable).then_some(true)
    }

    fn skips(&self, _: &str, is_opaque: bool) -> bool {
        is_opaque
    }
}
