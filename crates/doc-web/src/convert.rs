//! Runs the conversion that the page asks for, with the settings that the command line would use.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use doc_convert::tree::{Event, Tree};
use doc_convert::{Conversion, detect, find_reader, find_writer};
use doc_hub::json_report;
use doc_model::{Format, MemoryFiles, Options, Registry, Report, Result, Source};
use serde::Deserialize;
use serde_json::{Value, json};

/// As `--toc-depth` by default.
const CONTENTS_DEPTH: u8 = 3;

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Request {
    /// The path of a file or a folder among the input's files, or nothing for all of them.
    input: String,
    /// The source format, unless it is to be detected.
    from: Option<String>,
    to: String,
    read_options: BTreeMap<String, String>,
    write_options: BTreeMap<String, String>,
    contents: bool,
    number_sections: bool,
}

#[derive(Default)]
pub struct Converted {
    pub files: MemoryFiles,
    pub to: Option<&'static Format>,
    /// The source of each file of the output that is a converted document.
    pub origins: BTreeMap<String, Origin>,
    /// The entries of the JSON report.
    entries: Vec<Value>,
    is_tree: bool,
}

pub struct Origin {
    pub path: String,
    pub format: &'static Format,
}

impl Converted {
    pub fn summary(&self) -> Value {
        json!({
            "isTree": self.is_tree,
            "paths": self.files.paths().collect::<Value>(),
            "files": self.entries,
        })
    }
}

impl Request {
    pub fn run(
        &self,
        registry: &Registry,
        input: &MemoryFiles,
        option_files: &MemoryFiles,
    ) -> Result<Converted> {
        let from = self.from.as_deref().map(|name| find_reader(registry, name)).transpose()?;
        let mut conversion = Conversion::writing(find_writer(registry, &self.to)?);
        conversion.read_options = options(&self.read_options, option_files);
        conversion.write_options = options(&self.write_options, option_files);
        conversion.contents_depth = self.contents.then_some(CONTENTS_DEPTH);
        conversion.number_sections = self.number_sections;
        match input.get(&self.input) {
            Some(bytes) if !Tree::takes_file(registry, &self.input, bytes) => {
                Ok(convert_file(registry, from, conversion, Source::new(&*self.input, bytes)))
            }
            _ => self.convert_tree(registry, from, &conversion, input),
        }
    }

    fn convert_tree(
        &self,
        registry: &Registry,
        from: Option<&'static Format>,
        model: &Conversion,
        input: &MemoryFiles,
    ) -> Result<Converted> {
        let mut tree = Tree::new(registry, model);
        tree.from = from;
        let mut converted = Converted { to: Some(model.to), is_tree: true, ..Converted::default() };
        converted.files = tree.run_in_memory(&self.input, input.clone(), |event| {
            let Event::Done(file) = event else { return };
            converted.entries.push(json_report::of_tree_file(&file));
            if let Some((output, format)) = file.output.zip(file.format) {
                let origin = Origin { path: file.source.to_string_lossy().into(), format };
                converted.origins.insert(output.to_string_lossy().into(), origin);
            }
        })?;
        Ok(converted)
    }
}

fn options(values: &BTreeMap<String, String>, files: &MemoryFiles) -> Options {
    let mut options = Options::default();
    for (key, value) in values {
        match files.get(value) {
            Some(bytes) => options.set_file(key, Source::new(value, bytes)),
            None => options.set(key, value),
        }
    }
    options
}

/// As `doc-hub NAME -o STEM.EXTENSION` does.
fn convert_file(
    registry: &Registry,
    from: Option<&'static Format>,
    mut conversion: Conversion,
    source: Source,
) -> Converted {
    let path = source.name().to_owned();
    let from = from.map_or_else(|| detect(registry, &source), Ok);
    let format = from.as_ref().ok().copied();
    let stem = stem(&path, format);
    let name = format!("{stem}.{}", conversion.to.extensions.first().unwrap_or(&"json"));
    conversion.settings.output_name = Some(name.clone());
    conversion.fallback_media_folder = Some(format!("{stem}-media"));

    let mut report = Report::default();
    let output = from.and_then(|from| {
        conversion.from = from;
        let outcome = conversion.convert_in(vec![source], conversion.context());
        report = outcome.report;
        outcome.output
    });
    let sources = [PathBuf::from(&path)];
    let entry = json_report::of_document(
        &sources,
        Some(Path::new(&name)),
        format,
        &report,
        output.as_ref().err(),
    );
    let mut converted =
        Converted { to: Some(conversion.to), entries: vec![entry], ..Converted::default() };
    if let Some((bytes, format)) = output.ok().zip(format) {
        for file in report.side_files {
            converted.files.insert(file.path, file.bytes);
        }
        converted.files.insert(&name, bytes);
        converted.origins.insert(name, Origin { path, format });
    }
    converted
}

/// `name` without the longest extension of its format, such as `.apt.vm`, or else its last.
fn stem<'a>(name: &'a str, format: Option<&Format>) -> &'a str {
    let extensions = format.map_or(&[][..], |format| format.extensions);
    let stems = extensions.iter().filter_map(|end| name.strip_suffix(end)?.strip_suffix('.'));
    let stem = stems.min_by_key(|stem| stem.len()).or_else(|| Some(name.rsplit_once('.')?.0));
    stem.filter(|stem| !stem.is_empty()).unwrap_or(name)
}
