//! Writes a file whole or not at all.

use std::fs;
use std::io::{self, Read, Write};
use std::path::{Component, Path};

use doc_model::{Diagnostic, Result};

/// How the name of a temporary file starts.
const TEMPORARY: &str = ".doc-hub-";

/// The permissions of a file that is written.
#[derive(Clone, Debug)]
pub(crate) enum Access {
    /// This Unix mode less the umask, as `cp` gives a new file.
    Mode(#[cfg_attr(not(unix), allow(dead_code))] u32),
    /// Those of the file that it replaces.
    Kept(fs::Permissions),
}

impl Access {
    pub const USUAL: Self = Self::Mode(0o666);

    #[cfg(unix)]
    fn mode_at_creation(&self) -> u32 {
        match self {
            Self::Mode(mode) => *mode,
            Self::Kept(_) => 0o600,
        }
    }

    fn apply(&self, file: &fs::File) -> io::Result<()> {
        match self {
            Self::Mode(_) => Ok(()),
            Self::Kept(permissions) => file.set_permissions(permissions.clone()),
        }
    }
}

/// Writes `bytes` to `path`, making its folder if need be. They go to a temporary file that then
/// takes the name, so a full disk leaves an old file as it was and makes no new one.
pub fn write_file(path: impl AsRef<Path>, bytes: &[u8]) -> Result<()> {
    let path = path.as_ref();
    let written = write_to_open_stream(path, bytes).unwrap_or_else(|| match fs::metadata(path) {
        // A device or a pipe cannot be replaced.
        Ok(old) if !old.is_file() => fs::write(path, bytes),
        Ok(old) => fs::canonicalize(path)
            .and_then(|file| replace(&file, &mut &*bytes, &Access::Kept(old.permissions()))),
        Err(_) => replace(path, &mut &*bytes, &Access::USUAL),
    });
    written.map_err(|error| unwritable(path, &error).into())
}

/// Writes a file that the user did not name, at `path` under `folder`. No symbolic link on the way
/// from `folder` is followed, so the file cannot land elsewhere.
#[doc(hidden)]
pub fn write_file_under(folder: &Path, path: &str, bytes: &[u8]) -> Result<()> {
    let file = folder.join(path);
    let is_link = |part: &&Path| {
        matches!(part.components().next_back(), Some(Component::Normal(_)))
            && folder.join(part).is_symlink()
    };
    let written = match Path::new(path).ancestors().skip(1).find(is_link) {
        Some(link) => {
            Err(io::Error::other(format!("`{}` is a link, not a folder", link.display())))
        }
        None => replace(&file, &mut &*bytes, &Access::USUAL),
    };
    written.map_err(|error| unwritable(&file, &error).into())
}

/// `None` unless `path` names a stream that the process has open. Such a name may lead to a regular
/// file, and to replace that would cut off whoever else writes to the stream.
fn write_to_open_stream(path: &Path, bytes: &[u8]) -> Option<io::Result<()>> {
    let write = |stream: &mut dyn Write| stream.write_all(bytes).and_then(|()| stream.flush());
    let descriptor = match path.to_str()? {
        "/dev/stdout" => "1",
        "/dev/stderr" => "2",
        name => name.strip_prefix("/dev/fd/").or(name.strip_prefix("/proc/self/fd/"))?,
    };
    Some(match descriptor {
        "1" => write(&mut io::stdout()),
        "2" => write(&mut io::stderr()),
        _ => fs::OpenOptions::new().append(true).open(path).and_then(|mut file| write(&mut file)),
    })
}

pub(crate) fn unwritable(path: &Path, error: &io::Error) -> Diagnostic {
    Diagnostic::error("file.unwritable", format!("this cannot be written: {error}"))
        .in_file(path.to_string_lossy())
}

/// Gives `path` a new file. A symbolic link there is replaced, not followed.
pub(crate) fn replace(path: &Path, content: &mut impl Read, access: &Access) -> io::Result<()> {
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    if !folder.is_dir() {
        fs::create_dir_all(folder)?;
    }
    #[cfg(target_os = "linux")]
    if let Some(mut file) = unnamed::create(folder, access.mode_at_creation()) {
        io::copy(content, &mut file)?;
        access.apply(&file)?;
        if unnamed::link(&file, folder, path).is_ok() {
            return Ok(());
        }
        io::Seek::rewind(&mut file)?;
        return replace_by_name(folder, path, &mut file, access);
    }
    replace_by_name(folder, path, content, access)
}

fn replace_by_name(
    folder: &Path,
    path: &Path,
    content: &mut impl Read,
    access: &Access,
) -> io::Result<()> {
    // Unlike a temporary file's usual mode, this one follows the umask.
    let mut options = fs::OpenOptions::new();
    options.write(true).create_new(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, access.mode_at_creation());
    let mut temporary =
        tempfile::Builder::new().prefix(TEMPORARY).make_in(folder, |name| options.open(name))?;
    io::copy(content, temporary.as_file_mut())?;
    access.apply(temporary.as_file())?;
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
    pub fn create(folder: &Path, mode: u32) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
        open(folder, flags, Mode::from_raw_mode(mode)).ok().map(File::from)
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
