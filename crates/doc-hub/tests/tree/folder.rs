//! A scratch folder in which to run the command.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

pub struct Folder(TempDir);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        files.iter().for_each(|(path, text)| folder.add(path, text.as_bytes()));
        folder
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.0.path().join(path)
    }

    pub fn add(&self, path: &str, bytes: &[u8]) {
        fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        fs::write(self.path(path), bytes).unwrap();
    }

    /// Runs the command, checks its exit status, and gives its messages.
    #[track_caller]
    pub fn run(&self, arguments: &str, status: i32) -> String {
        let mut command = Command::new(env!("CARGO_BIN_EXE_doc-hub"));
        let output =
            command.args(arguments.split(' ')).current_dir(self.0.path()).output().unwrap();
        let messages = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(status), "{messages}");
        messages
    }

    /// The paths of the files under `folder`, sorted, with spaces between them. A theme's own files
    /// are left out.
    pub fn list(&self, folder: &str) -> String {
        fn walk(folder: &Path, prefix: &str, paths: &mut Vec<String>) {
            for entry in fs::read_dir(folder).unwrap().flatten() {
                let path = format!("{prefix}{}", entry.file_name().to_string_lossy());
                if entry.file_type().unwrap().is_dir() {
                    walk(&entry.path(), &(path + "/"), paths)
                } else {
                    paths.push(path)
                }
            }
        }
        let mut paths = Vec::new();
        walk(&self.path(folder), "", &mut paths);
        paths.retain(|path| !path.starts_with("site-assets/"));
        paths.sort();
        paths.join(" ")
    }

    #[track_caller]
    pub fn check_has(&self, path: &str, wanted: &[&str]) {
        let text = fs::read_to_string(self.path(path)).unwrap();
        wanted.iter().for_each(|wanted| assert!(text.contains(wanted), "no {wanted} in:\n{text}"));
    }
}
