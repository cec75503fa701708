//! Converts a folder, showing progress, the first of each kind of message, and a summary.

use std::collections::BTreeMap;
use std::path::Path;

use doc_convert::tree::{Copying, Event, FileOutcome, Inventory, NO_TARGET, Status, Tree};
use doc_convert::{ReadLog, find_reader, read_source};
use doc_model::{Diagnostic, Format, Loss, Registry, Severity, join_path};
use indicatif::{ProgressBar, ProgressStyle};

use crate::args::{self, Args};
use crate::{Failure, checks, json_report, messages, output, plan};

/// How many messages of one code are shown for a whole tree. Errors are all shown.
const SHOWN_WARNINGS: usize = 10;
const SHOWN_NOTES: usize = 3;

pub fn run(args: &Args, registry: &Registry, input: &Path) -> Result<(), Failure> {
    let read_log = ReadLog::default();
    let (tree, to) = plan_tree(args, registry, &read_log).map_err(Failure::Usage)?;
    // It draws itself only on a terminal.
    let bar = if args.quiet { ProgressBar::hidden() } else { ProgressBar::no_length() };
    if let Ok(style) = ProgressStyle::with_template("{msg:>10} [{bar:40}] {pos}/{len}") {
        bar.set_style(style.progress_chars("=> "));
    }
    let mut tally = Tally { is_checking: args.check, ..Tally::default() };
    let mut entries = Vec::new();
    let destination = args.output.as_deref().filter(|_| !args.check);
    let finished = tree.run(input, destination, |event| match event {
        Event::Found { files, .. } => {
            bar.set_length(files as u64);
            bar.set_message("Reading");
        }
        Event::Done(file) => {
            if tally.files() == 0 {
                bar.reset();
                bar.set_message("Converting");
            }
            tally.add(&file, args.quiet, &bar);
            entries.extend(args.report.as_ref().map(|_| json_report::of_tree_file(&file)));
            bar.inc(1);
        }
        _ => bar.inc(1),
    });
    bar.finish_and_clear();
    finished.map_err(|error| match &*error.diagnostic().code {
        "output.is-input" => Failure::Usage(error),
        _ => Failure::Document(error),
    })?;
    if !args.quiet {
        for warning in checks::unused_options(args, registry, &tally.formats, to) {
            messages::show_diagnostic(&warning);
        }
        tally.show();
    }
    if let Some(path) = &args.report {
        checks::check_was_not_read(path, &read_log).map_err(Failure::Usage)?;
        doc_convert::write_file(path, &json_report::whole(to.name, entries))?;
    }
    match tally.failed {
        0 if tally.converted == 0 => found_nothing(args, input),
        0 => Ok(()),
        count => Err(Failure::Document(
            Diagnostic::error("tree.failed", format!("{} failed", counted(count, "file"))).into(),
        )),
    }
}

/// A tree without documents is usually a wrong path, which a check must not pass.
fn found_nothing(args: &Args, input: &Path) -> Result<(), Failure> {
    let mut problem = Diagnostic::warning("tree.empty", "no document was found here")
        .in_file(input.to_string_lossy())
        .with_hint("check the path, and --from if it is given");
    if args.check || args.strict.is_some() {
        problem.severity = Severity::Error;
        return Err(Failure::Document(problem.into()));
    }
    if !args.quiet {
        messages::show_diagnostic(&problem);
    }
    Ok(())
}

fn plan_tree(
    args: &Args,
    registry: &Registry,
    read_log: &ReadLog,
) -> doc_model::Result<(Tree, &'static Format)> {
    if args.output.as_deref().is_none_or(|path| path == Path::new("-")) && !args.check {
        let problem = Diagnostic::error("output.missing", "a tree needs a folder to be written to");
        return Err(problem.with_hint("name one with -o, or use --check").into());
    }
    let to = plan::target(args, registry)?;
    let mut model = plan::conversion(args, registry, to, to, read_log)?;
    model.media_folder = media_folder(args)?;
    // A site gets a copy of each style sheet that the user has as a file.
    let is_browsed = to.site.is_some_and(|site| site.is_browsed()) && !args.fragment;
    let limits = model.settings.limits;
    for sheet in model
        .settings
        .style_sheets
        .iter_mut()
        .filter(|sheet| is_browsed && Path::new(sheet.name()).is_file())
    {
        *sheet = read_source(sheet.name(), &limits)?;
    }
    let mut tree = Tree::new(registry, &model);
    tree.from = args.from.as_deref().map(|name| find_reader(registry, name)).transpose()?;
    tree.root.clone_from(&args.root);
    tree.jobs = args.jobs;
    tree.base_url.clone_from(&args.base_url);
    tree.publishes_originals = args.originals;
    tree.warns_of_dead_links = args.check_links;
    tree.copying = match args.copy {
        args::Copying::Auto => Copying::Auto,
        args::Copying::All => Copying::All,
        args::Copying::Linked => Copying::Linked,
    };
    for (file, url) in &args.inventory {
        tree.inventories.push(Inventory::new(&read_source(file, &model.settings.limits)?, url)?);
    }
    tree.protected = checks::files_read(args, registry);
    if !args.embed_resources {
        // A linked style sheet is not read, and may well be one that the tree copies to that place.
        tree.protected.retain(|file| args.css.iter().all(|sheet| file != sheet));
    }
    args.options.iter().try_for_each(|(key, value)| tree.set_option(key, value))?;
    Ok((tree, to))
}

/// The folder of `--extract-media` within the output, where alone a tree writes.
fn media_folder(args: &Args) -> doc_model::Result<Option<String>> {
    let Some(folder) = &args.extract_media else { return Ok(None) };
    let leaves = |path: &str| Path::new(path).is_absolute() || join_path("", path).is_none();
    let from_output = args.output.as_deref().map(|output| output::relative_path(output, folder));
    let as_given = folder.to_string_lossy().into_owned();
    if let Some(inside) = from_output.into_iter().chain([as_given]).find(|path| !leaves(path)) {
        return Ok(Some(inside));
    }
    let problem = Diagnostic::error("output.outside", "a tree writes nothing outside its output")
        .in_file(folder.to_string_lossy())
        .with_hint("give --extract-media a folder within the output, such as `pictures`");
    Err(problem.into())
}

#[derive(Default)]
struct Tally {
    is_checking: bool,
    converted: usize,
    copied: usize,
    skipped: usize,
    failed: usize,
    codes: BTreeMap<String, Count>,
    losses: Vec<Loss>,
    /// The formats of the documents, each once.
    formats: Vec<&'static Format>,
}

/// How often the diagnostics of one code came, and how many of them were shown.
struct Count {
    severity: Severity,
    total: usize,
    shown: usize,
}

impl Tally {
    fn files(&self) -> usize {
        self.converted + self.copied + self.skipped + self.failed
    }

    fn add(&mut self, file: &FileOutcome, is_quiet: bool, bar: &ProgressBar) {
        match file.status {
            Status::Converted => self.converted += 1,
            Status::Copied => self.copied += 1,
            Status::Skipped => self.skipped += 1,
            Status::Failed => self.failed += 1,
            _ => {}
        }
        let is_new = |new: &&Format| self.formats.iter().all(|known| known.name != new.name);
        self.formats.extend(file.format.filter(is_new));
        let kept = file.report.diagnostics.iter().map(|diagnostic| (diagnostic, 1));
        for (diagnostic, count) in
            kept.chain(file.report.omitted.iter().map(|omitted| (&omitted.first, omitted.count)))
        {
            let none = Count { severity: diagnostic.severity, total: 0, shown: 0 };
            let Count { total, shown, .. } =
                self.codes.entry(diagnostic.code.to_string()).or_insert(none);
            *total += count;
            let most = match diagnostic.severity {
                Severity::Advice => SHOWN_NOTES,
                // A note on a whole file, such as its encoding, is much the same for the next.
                Severity::Note
                    if diagnostic.location.as_ref().is_none_or(|place| place.line == 0) =>
                {
                    1
                }
                // Finding them is what a check is for.
                _ if self.is_checking => usize::MAX,
                Severity::Warning => SHOWN_WARNINGS,
                _ => SHOWN_NOTES,
            };
            if *shown < most && !is_quiet {
                *shown += 1;
                bar.suspend(|| messages::show_diagnostic(diagnostic));
            }
        }
        if let Some(error) = &file.error {
            bar.suspend(|| messages::show_diagnostic(error.diagnostic()));
        }
        for loss in &file.report.losses {
            match self.losses.iter_mut().find(|known| known.kind.code() == loss.kind.code()) {
                Some(known) => known.count += loss.count,
                None => self.losses.push(loss.clone()),
            }
        }
    }

    fn show(&mut self) {
        for (code, Count { severity, total, shown }) in
            self.codes.iter().filter(|(_, count)| count.total > count.shown)
        {
            messages::show_line(&format!(
                "{severity}[{code}]: and {} more like it (see --report)",
                total - shown
            ));
        }
        self.losses.sort_by_key(|loss| std::cmp::Reverse(loss.kind.grade()));
        messages::show_losses(&self.losses);
        let Self { converted, copied, skipped, failed, .. } = *self;
        let mut summary = match self.is_checking {
            true => format!("{converted} passed, {failed} failed"),
            false => format!(
                "{converted} converted, {copied} copied, {skipped} skipped, {failed} failed"
            ),
        };
        if let Some(&Count { total: dead, .. }) = self.codes.get(NO_TARGET) {
            summary += &format!("; {} had no target in the source", counted(dead, "link"));
        }
        messages::show_line(&summary);
    }
}

fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}
