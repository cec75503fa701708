//! Refuses a command that would cost the user a file, or that was surely meant another way.

use std::fs;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use doc_convert::tree::Tree;
use doc_convert::{ReadLog, format_by_extension};
use doc_model::{Diagnostic, Error, Format, OptionSpec, Registry, Result, Source};

use crate::args::{Args, Copying, Grade};
use crate::{json_report, output, plan};

pub fn check(args: &Args, registry: &Registry) -> Result<()> {
    check_grade(args)?;
    check_folders(args)?;
    check_outputs(args, registry)
}

/// With no argument at all, a user at a terminal wants help, not a program that waits for input.
pub fn check_has_input(argument_count: usize) -> Result<()> {
    if argument_count > 0 || !io::stdin().is_terminal() {
        return Ok(());
    }
    let hint = "name a file, as in `doc-hub guide.apt -o guide.html`; `doc-hub --help` has the flags, and `doc-hub -` reads what you type";
    Err(Diagnostic::error("input.missing", "there is nothing to convert").with_hint(hint).into())
}

fn refusal(code: &'static str, message: &'static str, path: &Path, hint: String) -> Error {
    Diagnostic::error(code, message).in_file(path.to_string_lossy()).with_hint(hint).into()
}

/// In `--strict look`, the grade is taken for an input.
fn check_grade(args: &Args) -> Result<()> {
    const MESSAGE: &str = "there is no such input";
    let is_absent = |path: &&PathBuf| path.as_os_str() != "-" && !path.exists();
    for path in args.inputs.iter().filter(|_| args.strict.is_some()).filter(is_absent) {
        let word = path.to_string_lossy();
        if Grade::from_str(&word, true).is_ok() {
            let hint = format!("a grade needs an equals sign: --strict={word}");
            return Err(refusal("input.missing", MESSAGE, path, hint));
        }
    }
    Ok(())
}

fn check_folders(args: &Args) -> Result<()> {
    let searched = plan::resource_path(args);
    let roots = args.root.iter().map(|folder| (folder, "--root"));
    let mut folders = roots.chain(searched.iter().map(|folder| (folder, "--resource-path")));
    match folders.find(|(folder, _)| !folder.is_dir()) {
        Some((folder, flag)) => {
            let hint = format!("check the path after {flag}");
            Err(refusal("file.unreadable", "this is not a folder", folder, hint))
        }
        None => Ok(()),
    }
}

/// The files that the command reads besides its inputs.
pub fn files_read(args: &Args, registry: &Registry) -> Vec<PathBuf> {
    let specs = registry.iter().flat_map(|format| [format.read_options, format.write_options]);
    let file_keys: Vec<&str> =
        specs.flatten().filter(|spec| spec.is_file).map(|spec| spec.key).collect();
    let names_file = |key: &str| file_keys.contains(&option_name(key));
    let of_options = args.options.iter().filter(|(key, _)| names_file(key)).map(|(_, path)| path);
    let lists = [
        &args.include_in_header,
        &args.include_before_body,
        &args.include_after_body,
        &args.metadata_file,
        &args.filter,
    ];
    let mut files: Vec<PathBuf> = lists.into_iter().flatten().cloned().collect();
    files.extend(
        args.css
            .iter()
            .chain(of_options)
            .chain(args.inventory.iter().map(|(file, _)| file))
            .map(PathBuf::from),
    );
    files
}

/// The key of a `-O` option without the format that may stand before it, as in `markdown.flavor`.
fn option_name(key: &str) -> &str {
    key.rsplit('.').next().unwrap_or(key)
}

fn check_outputs(args: &Args, registry: &Registry) -> Result<()> {
    let document = args.output.as_deref();
    let report = args.report.as_deref();
    if document.is_none() && report.is_none() {
        return Ok(());
    }
    let is_read = |path: &&Path| is_input(args, registry, path);
    let is_in_tree = |path: &&Path| {
        args.inputs.iter().any(|input| output::is_file_under(input, path))
            && !json_report::is_one(path)
    };
    let input =
        document.into_iter().chain(report).find(is_read).or_else(|| report.filter(is_in_tree));
    if let Some(path) = input {
        return Err(input_refusal(path));
    }
    if let Some(path) = document.into_iter().chain(report).find(|path| is_picture(path)) {
        let message = "this is a picture, and would be overwritten";
        return Err(refusal("output.is-input", message, path, "choose another name".to_owned()));
    }
    if let Some(path) = report.filter(|path| is_other_document(args, registry, path)) {
        let message = "this is a document, and the report would replace it";
        let hint = "name a file for the report, as in --report report.json".to_owned();
        return Err(refusal("output.is-input", message, path, hint));
    }
    let whole = |path: &Path| std::path::absolute(path).ok();
    match (document, report) {
        (Some(document), Some(report)) if whole(document) == whole(report) => {
            let message = "the report would replace the output";
            Err(refusal("output.is-report", message, report, "give each its own name".to_owned()))
        }
        _ => Ok(()),
    }
}

/// A document may show a picture without reading it, and no output is one.
fn is_picture(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    ["bmp", "gif", "jpeg", "jpg", "png", "svg", "webp"]
        .iter()
        .any(|known| extension.eq_ignore_ascii_case(known))
        && path.is_file()
        && fs::read(path).is_ok_and(|bytes| doc_picture::PictureType::of(&bytes).is_some())
}

/// In `--report *.apt`, the first of the documents is taken for the report's name.
fn is_other_document(args: &Args, registry: &Registry, report: &Path) -> bool {
    let extension = report.extension();
    let is_like_input = |input: &PathBuf| input.extension() == extension && input.is_file();
    let is_named_as_one = || {
        args.inputs.iter().any(is_like_input)
            || format_by_extension(registry.readers(), &report.to_string_lossy()).is_some()
    };
    extension.is_none_or(|extension| extension != "json")
        && fs::metadata(report).is_ok_and(|file| file.is_file() && file.len() > 0)
        && is_named_as_one()
        && !json_report::is_one(report)
}

/// Whether `path` is a file that the command names for reading.
fn is_input(args: &Args, registry: &Registry, path: &Path) -> bool {
    let Some(replaced) = output::replaced_file(path) else { return false };
    let is_replaced = |input: &PathBuf| fs::canonicalize(input).is_ok_and(|file| file == replaced);
    args.inputs.iter().chain(&files_read(args, registry)).any(is_replaced)
}

fn input_refusal(path: &Path) -> Error {
    let message = "this is an input, and would be overwritten";
    refusal("output.is-input", message, path, "choose another name".to_owned())
}

/// Refuses an output over a file that a document has read, which only converting it can tell.
pub fn check_was_not_read(path: &Path, read_log: &ReadLog) -> Result<()> {
    match output::replaced_file(path) {
        Some(replaced) if read_log.contains(&replaced) => Err(ReadLog::refusal(path)),
        _ => Ok(()),
    }
}

/// Refuses to put `bytes` beside the output, at `path`, if that changes a file that was read.
pub fn check_side_file(
    args: &Args,
    registry: &Registry,
    path: &Path,
    bytes: &[u8],
    read_log: &ReadLog,
) -> Result<()> {
    // A picture that an earlier run extracted may be read and extracted again.
    if !path.is_file() || fs::read(path).is_ok_and(|old| old == bytes) {
        return Ok(());
    }
    if is_input(args, registry, path) {
        return Err(input_refusal(path));
    }
    check_was_not_read(path, read_log)
}

/// The advice for `doc-hub a.apt out.md`, if `path` is the last input and could be an output.
pub fn output_hint(args: &Args, registry: &Registry, path: &str) -> Option<String> {
    let is_last = args.inputs.len() > 1 && args.inputs.last().is_some_and(|last| last == path);
    let could_be_written = Path::new(path).extension().is_none()
        || format_by_extension(registry.writers(), path).is_some();
    (is_last && args.output.is_none() && could_be_written)
        .then(|| format!("if this is the output, put -o before it: -o {path}"))
}

/// Refuses a folder or a disk image among several inputs. `read` is what reading `path` gave, so
/// that thousands of inputs are not each opened twice.
pub fn check_is_document(
    args: &Args,
    registry: &Registry,
    path: &Path,
    read: &Result<Source>,
) -> Result<()> {
    let is_tree = || match read {
        Ok(source) => Tree::takes_file(registry, source.name(), source.bytes()),
        Err(_) => Tree::takes(registry, path),
    };
    // A single input has been looked at already.
    if args.inputs.len() < 2 || !is_tree() {
        return Ok(());
    }
    let problem =
        Diagnostic::error("input.folder", "a folder or disk image must be the only input");
    let last = args.inputs.last().map(|last| last.to_string_lossy()).unwrap_or_default();
    let hint = output_hint(args, registry, &last)
        .unwrap_or_else(|| "convert each by itself, or the folder that holds them all".to_owned());
    Err(problem.with_hint(hint).into())
}

/// A warning for each flag that only a tree takes, for a command that converts one document.
pub fn unused_tree_flags(args: &Args) -> impl Iterator<Item = Diagnostic> {
    let flags = [
        ("--originals", args.originals),
        ("--base-url", args.base_url.is_some()),
        ("--inventory", !args.inventory.is_empty()),
        ("--copy", !matches!(args.copy, Copying::Auto)),
    ];
    flags.into_iter().filter(|&(_, is_given)| is_given).map(|(flag, _)| {
        Diagnostic::warning("option.unused", format!("{flag} does nothing for a single document"))
            .with_hint("give a folder or a disk image as the input")
    })
}

/// A warning for each option that neither the target nor a format in `read` takes.
pub fn unused_options(
    args: &Args,
    registry: &Registry,
    read: &[&Format],
    to: &Format,
) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for (key, _) in &args.options {
        let name = option_name(key);
        let has_it = |specs: &[OptionSpec]| specs.iter().any(|spec| spec.key == name);
        if has_it(to.write_options) || read.iter().any(|format| has_it(format.read_options)) {
            continue;
        }
        let message = format!("-O {key} does nothing for these documents and {}", to.name);
        let warning = Diagnostic::warning("option.unused", message);
        warnings.push(match registry.writers().find(|format| has_it(format.write_options)) {
            Some(format) => {
                warning.with_hint(format!("add --to {}, if you meant that", format.name))
            }
            None => warning,
        });
    }
    warnings
}
