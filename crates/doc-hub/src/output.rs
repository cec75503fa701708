//! Writes to standard output, and works out the paths of output files.

use std::fs;
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};

use doc_model::{Diagnostic, Result};

/// A reader that has gone away wanted no more, which is no failure.
pub fn to_stdout(bytes: &[u8]) -> Result<()> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Diagnostic::error(
            "file.unwritable",
            format!("standard output cannot be written: {error}"),
        )
        .into()),
        _ => Ok(()),
    }
}

/// The canonical path of the file that an output at `path` would replace.
pub fn replaced_file(path: &Path) -> Option<PathBuf> {
    fs::canonicalize(path).ok().filter(|file| file.is_file())
}

pub fn is_file_under(folder: &Path, file: &Path) -> bool {
    let real = |path: &Path| fs::canonicalize(path).ok();
    file.is_file()
        && real(folder).zip(real(file)).is_some_and(|(folder, file)| file.starts_with(folder))
}

/// The path by which a file in `folder` refers to `target`. An absolute target stays as it is.
pub fn relative_path(folder: &Path, target: &Path) -> String {
    let parts = |path: &Path| -> Vec<String> {
        let absolute = std::path::absolute(Path::new(".").join(path)).unwrap_or_default();
        absolute.components().fold(Vec::new(), |mut parts, part| {
            match part {
                Component::ParentDir => _ = parts.pop(),
                _ => parts.push(part.as_os_str().to_string_lossy().into_owned()),
            }
            parts
        })
    };
    if target.is_absolute() && folder.as_os_str().is_empty() {
        return target.to_string_lossy().into_owned();
    }
    let from = parts(folder);
    let to = parts(target);
    let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
    let steps: Vec<&str> = std::iter::repeat_n("..", from.len() - shared)
        .chain(to[shared..].iter().map(String::as_str))
        .collect();
    if steps.is_empty() { ".".to_owned() } else { steps.join("/") }
}
