//! doc-hub in the browser: what the page's worker calls. `cargo xtask web` builds the page.
//!
//! Requests and answers are JSON. Files stay in the module's memory, and the page fetches only what
//! it shows.

mod catalogue;
mod convert;
mod view;

#[cfg(target_arch = "wasm32")]
mod panics;

use std::io::{Cursor, Write};

use doc_hub as _;
use doc_model::{MemoryFiles, Registry};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen::prelude::wasm_bindgen;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use self::convert::{Converted, Request};

/// One conversion: its input, and then its output. An error is a message for the user.
#[cfg_attr(target_arch = "wasm32", wasm_bindgen)]
pub struct Job {
    registry: Registry,
    input: MemoryFiles,
    /// The files that options name, by those names.
    option_files: MemoryFiles,
    converted: Converted,
}

#[cfg_attr(target_arch = "wasm32", wasm_bindgen)]
impl Job {
    /// A job without files.
    pub fn create() -> Result<Job, String> {
        Ok(Self {
            registry: Registry::linked().map_err(|error| error.to_string())?,
            input: MemoryFiles::default(),
            option_files: MemoryFiles::default(),
            converted: Converted::default(),
        })
    }

    /// The formats and their options, and the limit on the size of a file.
    pub fn catalogue(&self) -> String {
        catalogue::of(&self.registry).to_string()
    }

    /// Adds a file to the input.
    pub fn add_file(&mut self, path: &str, bytes: Vec<u8>) {
        self.input.insert(path, bytes);
    }

    /// Adds a file that an option names.
    pub fn add_option_file(&mut self, name: &str, bytes: Vec<u8>) {
        self.option_files.insert(name, bytes);
    }

    /// Converts the input, and gives the paths of the output with the report.
    pub fn convert(&mut self, request: &str) -> Result<String, String> {
        let request: Request = serde_json::from_str(request).map_err(|error| error.to_string())?;
        self.converted = request
            .run(&self.registry, &self.input, &self.option_files)
            .map_err(|error| error.diagnostic().message.to_string())?;
        Ok(self.converted.summary().to_string())
    }

    /// The bytes of a file of the output.
    pub fn output(&self, path: &str) -> Option<Vec<u8>> {
        self.converted.files.get(path).map(<[u8]>::to_vec)
    }

    /// The whole output as a zip archive.
    pub fn zip(&self) -> Result<Vec<u8>, String> {
        zipped(&self.converted.files).map_err(|error| error.to_string())
    }

    /// A screenful of lines around `line` of an input file, unless it is no text.
    pub fn source_lines(&self, path: &str, line: usize) -> Option<String> {
        Some(view::lines_around(self.input.get(path)?, line)?.to_string())
    }

    /// The first lines of a file of the output, unless it is no text.
    pub fn output_lines(&self, path: &str) -> Option<String> {
        Some(view::lines_around(self.converted.files.get(path)?, 1)?.to_string())
    }

    /// A file of the output as HTML, if there is a way to show it.
    pub fn output_page(&self, path: &str) -> Option<String> {
        Some(view::page(&self.registry, &self.converted, &self.input, path)?.to_string())
    }
}

fn zipped(files: &MemoryFiles) -> zip::result::ZipResult<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for path in files.paths() {
        archive.start_file(path, SimpleFileOptions::default())?;
        archive.write_all(files.get(path).unwrap_or_default())?;
    }
    Ok(archive.finish()?.into_inner())
}
