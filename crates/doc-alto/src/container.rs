//! Tells a container by its content, and takes off the gzip or `compress` around it.

use std::borrow::Cow;
use std::io::Read;

use doc_model::{Context, Diagnostic, MemoryFiles, Result};
use flate2::read::MultiGzDecoder;

use crate::{compress, disk, dump};

const GZIP: &[u8] = b"\x1f\x8b";
/// A file is sometimes packed again by whoever archives it. The bound ends one that holds itself.
const MAX_LAYERS: usize = 3;
/// How much of a packed file is unpacked to tell what it is.
const PEEK_BYTES: usize = 16 * 1024;
/// A Trident has 815 cylinders, 5 or 19 heads, 9 sectors, and records of 2,074 bytes.
const TRIDENT_SIZES: [u64; 2] = [815 * 5 * 9 * 2074, 815 * 19 * 9 * 2074];
/// Images of Trident disks, and the forms that other emulators and CopyDisk keep.
const UNREAD_EXTENSIONS: [&str; 5] = ["dsk80", "dsk300", "bfs", "altodisk", "copydisk"];

/// The files in a disk image or a dump archive, which may be packed by gzip or `compress`.
///
/// Each name is safe as one part of a path, and differs from the others in more than case. Of a
/// damaged file, the part before the damage is kept, with a warning to `cx`. It fails if `bytes`
/// unpack to more than the limit, or hold no file.
pub fn unpack(bytes: &[u8], cx: &mut Context) -> Result<MemoryFiles> {
    let bytes = unwrap(bytes, cx)?;
    if dump::is_dump(&bytes) {
        return Ok(dump::read(&bytes, cx));
    }
    if TRIDENT_SIZES.contains(&(bytes.len() as u64)) {
        let message = "this is the image of a Trident disk, which doc-hub cannot open";
        let hint = "copy its files to a Diablo disk or a dump archive in an emulator";
        return Err(Diagnostic::error("alto.trident", message).with_hint(hint).into());
    }
    disk::read(&bytes, cx)
}

/// The files on the Diablo disk whose image is `bytes`, as in a `.dsk`, `.dsk.gz` or `.dsk.Z` file.
///
/// Each name is safe as one part of a path, and differs from the others in more than case. Of a
/// damaged file, the pages before the damage are kept, with a warning to `cx`. It fails if the
/// image unpacks to more than the limit, or holds no file.
pub fn read_disk(bytes: &[u8], cx: &mut Context) -> Result<MemoryFiles> {
    disk::read(&unwrap(bytes, cx)?, cx)
}

/// What a catalogue calls the container of `size` bytes that starts with `head`, if it is one.
pub fn kind_of(head: &[u8], size: u64) -> Option<&'static str> {
    let mut head = Cow::from(head);
    for _ in 0..MAX_LAYERS {
        let Some(inner) = peel(&head, PEEK_BYTES) else { break };
        head = inner.bytes.into();
    }
    if dump::is_dump(&head) {
        Some("dump archive")
    } else {
        (disk::starts_image(&head) || TRIDENT_SIZES.contains(&size)).then_some("disk image")
    }
}

/// Whether a name, in small letters and without a version, is that of a disk image.
pub fn is_image_name(name: &str) -> bool {
    let name = name.strip_suffix(".gz").or(name.strip_suffix(".z")).unwrap_or(name);
    name.rsplit_once('.').is_some_and(|(_, extension)| {
        ["dsk", "dsk44"].contains(&extension) || UNREAD_EXTENSIONS.contains(&extension)
    })
}

fn unwrap<'a>(bytes: &'a [u8], cx: &mut Context) -> Result<Cow<'a, [u8]>> {
    let mut bytes = Cow::from(bytes);
    for _ in 0..MAX_LAYERS {
        let Some(inner) = peel(&bytes, cx.limits().unpacked_bytes) else { break };
        cx.limits().check_unpacked(inner.bytes.len())?;
        if let Some(cause) = inner.damage {
            let message = format!("the image does not unpack ({cause}), so only its start is read");
            cx.report(Diagnostic::warning("bravo.cut-disk", message).with_hint("copy it again"));
        }
        bytes = inner.bytes.into();
    }
    Ok(bytes)
}

struct Peeled {
    bytes: Vec<u8>,
    damage: Option<String>,
}

/// Takes off one layer of packing, if there is one, and stops soon after `max_bytes`.
fn peel(packed: &[u8], max_bytes: usize) -> Option<Peeled> {
    let mut bytes = Vec::new();
    let damage = if packed.starts_with(GZIP) {
        let mut decoder = MultiGzDecoder::new(packed).take((max_bytes as u64).saturating_add(1));
        let error = decoder.read_to_end(&mut bytes).err();
        // A tape or a file server may have padded the file after its last member.
        let is_padding = decoder.get_ref().header().is_none() && !bytes.is_empty();
        error.filter(|_| !is_padding).map(|error| error.to_string())
    } else if packed.starts_with(compress::MAGIC) {
        let is_whole = compress::unpack(packed, max_bytes, &mut bytes).is_some();
        (!is_whole).then(|| "a code is not defined".to_owned())
    } else {
        return None;
    };
    Some(Peeled { bytes, damage })
}
