//! Turns to the plugins on PATH for a format that is not linked in, and only then.

use std::path::Path;

use doc_convert::format_by_extension;
use doc_model::{Diagnostic, Format, Likeness, Registry, Result, Source};
use doc_plugin::{Plugin, Search};

use crate::args::Args;
use crate::formats::OPTIONAL;
use crate::{Failure, messages, plan};

/// How much of a file sniffers get.
const HEAD_BYTES: usize = 64 * 1024;

/// Adds the plugins for the formats that the command names and the registry lacks.
pub fn add_wanted(args: &Args, registry: &mut Registry) -> Result<(), Failure> {
    if let Some(name) = args.from.as_deref().filter(|name| registry.reader(name).is_none()) {
        add_named(name, registry, |registry| registry.reader(name).is_some())?;
    }
    let output = args.output.as_deref().filter(|_| args.to.is_none()).map(Path::to_string_lossy);
    if let Some(path) = output.filter(|path| extension(path).is_some()) {
        if format_by_extension(registry.writers(), &path).is_none() {
            let search = Search::on_path();
            let writes =
                |format: &Format| format.writer.is_some() && format.extension_of(&path).is_some();
            match search.all().flatten().find(|plugin| writes(plugin.format())) {
                Some(plugin) => add_all_named(plugin.format().name, &search, registry),
                None => check_left_out(extension(&path)).map_err(Failure::Usage)?,
            }
        }
        if format_by_extension(registry.writers(), &path).is_some() {
            return Ok(());
        }
    }
    let name = args.to.as_deref().unwrap_or(plan::DEFAULT_TARGET);
    if registry.writer(name).is_none() {
        add_named(name, registry, |registry| registry.writer(name).is_some())?;
    }
    Ok(())
}

fn add_named(
    name: &str,
    registry: &mut Registry,
    is_enough: impl Fn(&Registry) -> bool,
) -> Result<(), Failure> {
    let search = Search::on_path();
    search.named(name)?.into_iter().for_each(|plugin| _ = add(plugin, registry));
    if !is_enough(registry) {
        // It may be an alias, or a slip for which the others give a hint.
        search.all().flatten().for_each(|plugin| _ = add(plugin, registry));
    }
    if is_enough(registry) { Ok(()) } else { check_left_out(Some(name)).map_err(Failure::Usage) }
}

fn add_all_named(name: &str, search: &Search, registry: &mut Registry) {
    let plugins = search.all().flatten().filter(|plugin| plugin.format().name == name);
    plugins.for_each(|plugin| _ = add(plugin, registry));
}

/// Adds every plugin that works, warns of the others, and gives those that added something.
pub fn add_all(registry: &mut Registry) -> Vec<&'static Plugin> {
    let mut added = Vec::new();
    for plugin in Search::on_path().all() {
        match plugin {
            Ok(plugin) => added.extend(add(plugin, registry).then_some(plugin)),
            Err(error) => {
                let mut problem = Diagnostic::from(error);
                problem.severity = doc_model::Severity::Warning;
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
    (format.reader.is_some() || format.writer.is_some())
        && registry.add(Box::leak(Box::new(format))).is_ok()
}

/// The plugin that reads `source`, if its name or content says so and no linked format has a good
/// claim.
pub fn detect(registry: &Registry, source: &Source) -> Result<Option<&'static Format>> {
    let (name, head) = (source.name(), &source.bytes()[..source.bytes().len().min(HEAD_BYTES)]);
    if format_by_extension(registry.readers(), name).is_some() {
        return Ok(None);
    }
    let claims = registry.readers().filter_map(|format| Some(format.sniffer?(head)));
    let linked = claims.max().unwrap_or(Likeness::Unlike);
    if linked >= if extension(name).is_some() { Likeness::Strong } else { Likeness::Probable } {
        return Ok(None);
    }
    let search = Search::on_path();
    let is_new = |plugin: &&Plugin| {
        plugin.format().reader.is_some() && registry.reader(plugin.format().name).is_none()
    };
    let readers: Vec<&'static Plugin> = search.all().flatten().filter(is_new).collect();
    if let Some(format) = format_by_extension(readers.iter().map(|plugin| plugin.format()), name) {
        return Ok(Some(format));
    }
    check_left_out(extension(name)).map_err(|error| Diagnostic::from(error).in_file(name))?;
    let claims = readers.into_iter().map(|plugin| (plugin.sniff(source), plugin.format()));
    let best = claims.rev().max_by_key(|&(likeness, _)| likeness);
    Ok(best.filter(|&(likeness, _)| likeness > linked).map(|(_, format)| format))
}

fn extension(path: &str) -> Option<&str> {
    Path::new(path).extension()?.to_str()
}

/// Fails if `word` is the name or extension of a format that this build was made without.
fn check_left_out(word: Option<&str>) -> Result<()> {
    let word = word.unwrap_or_default().to_lowercase();
    let mut absent = OPTIONAL.iter().filter(|format| !format.is_linked);
    let Some(format) =
        absent.find(|format| format.feature == word || format.words.contains(&&*word))
    else {
        return Ok(());
    };
    let (feature, crates) = (format.feature, format.crates.join(" ").replace('_', "-"));
    let hint = format!(
        "add it as a plugin with `cargo install {crates}`, from the same source as doc-hub, or install doc-hub again with `--features {feature}`"
    );
    let message = format!("this doc-hub was built without {feature}");
    Err(Diagnostic::error("format.left-out", message).with_hint(hint).into())
}
