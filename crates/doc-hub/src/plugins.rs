//! Turns to the plugins on PATH for a format that is not linked in, and only then.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

use doc_convert::tree::Tree;
use doc_convert::{Ranking, format_by_extension};
use doc_model::{Diagnostic, Format, Likeness, Registry, Result, Severity, Source};
use doc_plugin::{Plugin, Search};

use crate::args::Args;
use crate::formats::{OPTIONAL, Optional};
use crate::{Failure, messages, plan};

/// Adds the plugins for the formats that the command names and the registry lacks.
pub fn add_wanted(args: &Args, registry: &mut Registry) -> Result<(), Failure> {
    if let Some(name) = args.from.as_deref().filter(|name| registry.reader(name).is_none()) {
        add_named(name, registry, |registry| registry.reader(name).is_some())?;
    }
    let output = args.output.as_deref().filter(|_| args.to.is_none()).map(Path::to_string_lossy);
    if let Some(path) = output.filter(|path| extension(path).is_some()) {
        if plan::format_of_output(registry, Path::new(&*path)).is_none() {
            let search = Search::on_path();
            let writes =
                |format: &Format| format.writer.is_some() && format.extension_of(&path).is_some();
            match search.all().flatten().find(|plugin| writes(plugin.format())) {
                Some(plugin) => add_all_named(plugin.format().name, &search, registry),
                None => check_left_out(extension(&path)).map_err(Failure::Usage)?,
            }
        }
        if plan::format_of_output(registry, Path::new(&*path)).is_some() {
            return Ok(());
        }
    }
    let name = args.to.as_deref().unwrap_or(plan::DEFAULT_TARGET);
    if registry.writer(name).is_none() {
        add_named(name, registry, |registry| registry.writer(name).is_some())?;
    }
    Ok(())
}

/// Adds the plugins that read the files of a tree which no linked format claims by name, and says
/// what a tree lacks because a format is a plugin or is left out.
pub fn add_for_tree(args: &Args, input: &Path, registry: &mut Registry) {
    let search = Search::on_path();
    let is_linked = |name: &str| registry.reader(name).is_some();
    let may_help = args.from.is_none()
        && (search.has_others(is_linked) || OPTIONAL.iter().any(|format| !format.is_linked));
    let mut names = if may_help { Tree::file_names(input) } else { Vec::new() };
    names.retain(|name| {
        has_telling_extension(name) && format_by_extension(registry.readers(), name).is_none()
    });
    if !names.is_empty() {
        let reads_one = |plugin: &&Plugin| {
            let format = plugin.format();
            format.reader.is_some() && names.iter().any(|name| format.extension_of(name).is_some())
        };
        let wanted: Vec<&Plugin> = search.others(is_linked).flatten().filter(reads_one).collect();
        for plugin in wanted {
            add(plugin, registry);
        }
    }
    if args.quiet {
        return;
    }
    let target = plan::target(args, registry).ok().map(|format| format.name);
    let is_used = |format: &Format| format.reader.is_some() || Some(format.name) == target;
    for plugin in added().iter().filter(|plugin| plugin.lacks_site() && is_used(plugin.format())) {
        let name = plugin.format().name;
        let message = format!(
            "{name} is a plugin, so its own rules for a tree (layout, links, navigation) do not apply"
        );
        let hint = format!("for those, use a doc-hub that has {name} linked in");
        messages::show_diagnostic(&Diagnostic::warning("plugin.no-site", message).with_hint(hint));
    }
    let unread =
        names.iter().filter(|name| format_by_extension(registry.readers(), name).is_none());
    let extensions: BTreeSet<&str> = unread.filter_map(|name| extension(name)).collect();
    let left_out = OPTIONAL.iter().filter(|format| !format.is_linked && format.is_read());
    for format in left_out.filter(|format| extensions.iter().any(|word| format.is_called(word))) {
        let mut problem = left_out_error(format);
        problem.severity = Severity::Warning;
        problem.message = format!("{}, so its files are not converted", problem.message).into();
        messages::show_diagnostic(&problem);
    }
}

/// The plugins that have been added to the registry.
fn added() -> MutexGuard<'static, Vec<&'static Plugin>> {
    static ADDED: Mutex<Vec<&Plugin>> = Mutex::new(Vec::new());
    ADDED.lock().unwrap_or_else(PoisonError::into_inner)
}

fn add_named(
    name: &str,
    registry: &mut Registry,
    is_enough: impl Fn(&Registry) -> bool,
) -> Result<(), Failure> {
    let search = Search::on_path();
    for plugin in search.named(name)? {
        add(plugin, registry);
    }
    if !is_enough(registry) {
        // It may be an alias, or a slip for which the others give a hint.
        for plugin in search.all().flatten() {
            add(plugin, registry);
        }
    }
    if is_enough(registry) { Ok(()) } else { check_left_out(Some(name)).map_err(Failure::Usage) }
}

fn add_all_named(name: &str, search: &Search, registry: &mut Registry) {
    let plugins = search.all().flatten().filter(|plugin| plugin.format().name == name);
    for plugin in plugins {
        add(plugin, registry);
    }
}

/// Adds every plugin that works, warns of the others, and gives those that added something.
pub fn add_all(registry: &mut Registry) -> Vec<&'static Plugin> {
    let mut added = Vec::new();
    for plugin in Search::on_path().all() {
        match plugin {
            Ok(plugin) => added.extend(add(plugin, registry).then_some(plugin)),
            Err(error) => {
                let mut problem = Diagnostic::from(error);
                problem.severity = Severity::Warning;
                messages::show_diagnostic(&problem);
            }
        }
    }
    added
}

/// Adds the directions that the registry lacks, and says whether there is one.
fn add(plugin: &'static Plugin, registry: &mut Registry) -> bool {
    let mut format = *plugin.format();
    format.reader = format.reader.filter(|_| registry.reader(format.name).is_none());
    format.writer = format.writer.filter(|_| registry.writer(format.name).is_none());
    let is_added = (format.reader.is_some() || format.writer.is_some())
        && registry.add(Box::leak(Box::new(format))).is_ok();
    if is_added {
        added().push(plugin);
    }
    is_added
}

/// The plugin that reads `source`: the one that has its extension, or else one that its content is
/// more like than any linked format.
pub fn detect(registry: &Registry, source: &Source) -> Result<Option<&'static Format>> {
    let name = source.name();
    if format_by_extension(registry.readers(), name).is_some() {
        return Ok(None);
    }
    let linked = Ranking::of_file(registry, source.bytes()).likeness;
    let has_good_claim =
        linked >= if extension(name).is_some() { Likeness::Strong } else { Likeness::Probable };
    if has_good_claim && !has_telling_extension(name) {
        return Ok(None);
    }
    let search = Search::on_path();
    let is_new = |plugin: &&Plugin| {
        plugin.format().reader.is_some() && registry.reader(plugin.format().name).is_none()
    };
    let readers: Vec<&'static Plugin> =
        search.others(|name| registry.reader(name).is_some()).flatten().filter(is_new).collect();
    if let Some(format) = format_by_extension(readers.iter().map(|plugin| plugin.format()), name) {
        return Ok(Some(format));
    }
    if linked == Likeness::Certain {
        return Ok(None);
    }
    check_left_out(extension(name)).map_err(|error| Diagnostic::from(error).in_file(name))?;
    if has_good_claim {
        return Ok(None);
    }
    let ranking = Ranking::of(readers.iter().map(|plugin| (plugin.format(), plugin.sniff(source))));
    Ok(ranking.best.first().copied().filter(|_| ranking.likeness > linked))
}

fn extension(path: &str) -> Option<&str> {
    Path::new(path).extension()?.to_str()
}

/// Whether the name of a file could say its format. Any text may be saved as `.txt`.
fn has_telling_extension(path: &str) -> bool {
    extension(path).is_some_and(|extension| !extension.eq_ignore_ascii_case("txt"))
}

/// Fails if `word` is the name or extension of a format that this build was made without.
fn check_left_out(word: Option<&str>) -> Result<()> {
    let mut absent = OPTIONAL.iter().filter(|format| !format.is_linked);
    match absent.find(|format| format.is_called(word.unwrap_or_default())) {
        Some(format) => Err(left_out_error(format).into()),
        None => Ok(()),
    }
}

/// The crates are on no registry, so the commands name their folders in a checkout.
fn left_out_error(format: &Optional) -> Diagnostic {
    let install =
        |name: &&str| format!("`cargo install --locked --path crates/{}`", name.replace('_', "-"));
    let commands: Vec<String> = format.crates.iter().map(install).collect();
    let hint = format!(
        "in a checkout of doc-hub, add it as a plugin with {}, or install every format with {}",
        commands.join(" and "),
        install(&"doc-hub"),
    );
    let message = format!("this doc-hub was built without {}", format.feature);
    Diagnostic::error("format.left-out", message).with_hint(hint)
}
