//! Writes a file whole or not at all.

use std::fs;
use std::io::{self, Read};
use std::path::Path;

use doc_model::{Diagnostic, Result};

/// How the name of a temporary file starts.
const TEMPORARY: &str = ".doc-hub-";

/// Writes `bytes` to `path`, making its folder if need be. They go to a temporary file that then
/// takes the name, so a full disk leaves an old file as it was and makes no new one.
pub fn write_file(path: impl AsRef<Path>, bytes: &[u8]) -> Result<()> {
    let path = path.as_ref();
    let written = match fs::metadata(path) {
        // A device or a pipe cannot be replaced.
        Ok(old) if !old.is_file() => fs::write(path, bytes),
        Ok(old) => fs::canonicalize(path)
            .and_then(|file| replace(&file, &mut &*bytes, Some(old.permissions()))),
        Err(_) => replace(path, &mut &*bytes, None),
    };
    written.map_err(|error| unwritable(path, &error).into())
}

pub(crate) fn unwritable(path: &Path, error: &io::Error) -> Diagnostic {
    Diagnostic::error("file.unwritable", format!("this cannot be written: {error}"))
        .in_file(path.to_string_lossy())
}

/// Gives `path` a new file. A symbolic link there is replaced, not followed.
pub(crate) fn replace(
    path: &Path,
    content: &mut impl Read,
    permissions: Option<fs::Permissions>,
) -> io::Result<()> {
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    if !folder.is_dir() {
        fs::create_dir_all(folder)?;
    }
    #[cfg(target_os = "linux")]
    if let Some(mut file) = unnamed::create(folder) {
        io::copy(content, &mut file)?;
        permissions.clone().map_or(Ok(()), |permissions| file.set_permissions(permissions))?;
        if unnamed::link(&file, folder, path).is_ok() {
            return Ok(());
        }
        io::Seek::rewind(&mut file)?;
        return replace_by_name(folder, path, &mut file, permissions);
    }
    replace_by_name(folder, path, content, permissions)
}

fn replace_by_name(
    folder: &Path,
    path: &Path,
    content: &mut impl Read,
    permissions: Option<fs::Permissions>,
) -> io::Result<()> {
    // Unlike a temporary file's usual mode, this one follows the umask.
    let create = |name: &Path| fs::OpenOptions::new().write(true).create_new(true).open(name);
    let mut temporary = tempfile::Builder::new().prefix(TEMPORARY).make_in(folder, create)?;
    io::copy(content, temporary.as_file_mut())?;
    if let Some(permissions) = permissions {
        temporary.as_file().set_permissions(permissions)?;
    }
    temporary.persist(path).map(drop).map_err(|failure| failure.error)
}

/// A file that has no name until it is whole, so that not even a killed process leaves a part.
#[cfg(target_os = "linux")]
mod unnamed {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::path::Path;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, open};

    /// `None` if the file system has no such files.
    pub fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
        open(folder, flags, Mode::from_raw_mode(0o666)).ok().map(File::from)
    }

    pub fn link(file: &File, folder: &Path, path: &Path) -> io::Result<()> {
        let handle = format!("/proc/self/fd/{}", file.as_raw_fd());
        let link = |name: &Path| Ok(linkat(CWD, &handle, CWD, name, AtFlags::SYMLINK_FOLLOW)?);
        // A link cannot replace a file, but a rename can.
        link(path).or_else(|_: io::Error| {
            let temporary =
                tempfile::Builder::new().prefix(super::TEMPORARY).make_in(folder, link)?;
            temporary.persist(path).map_err(|failure| failure.error)
        })
    }
}
