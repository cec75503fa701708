//! The second pass over one file: it is converted or copied, and written.

use std::io::Read;
use std::path::PathBuf;
use std::sync::Arc;

use doc_model::theme::{Content, SharedFile};
use doc_model::tree::LINKED_ANCHORS;
use doc_model::{
    Context, Diagnostic, Document, Feature, Format, Limits, Report, Result, Settings, Severity,
    Source, Target, join_path,
};

use super::catalogue::{self, FileFacts};
use super::files::TreeFiles;
use super::index::{Entry, Index};
use super::memory::Shares;
use super::output::Output;
use super::site::{BrowsedSite, Kept};
use super::{FileOutcome, Status, Tree, fragments, generator, links};
use crate::disk::unreadable;
use crate::paths::split;
use crate::save::Access;
use crate::{Conversion, Outcome};

/// The folder of the output for pictures that documents hold, unless the user names one.
const MEDIA: &str = "media";

pub struct Publisher<'a> {
    tree: &'a Tree,
    files: &'a Arc<TreeFiles>,
    index: &'a Index,
    shares: &'a Shares,
    output: Option<&'a Output>,
    site: Option<BrowsedSite<'a>>,
    /// The target has a place for a date. In any other, a file's date would be reported as lost.
    holds_dates: bool,
}

impl<'a> Publisher<'a> {
    pub fn new(
        tree: &'a Tree,
        files: &'a Arc<TreeFiles>,
        index: &'a Index,
        shares: &'a Shares,
        output: Option<&'a Output>,
    ) -> Self {
        let site = (!index.kept.contents.is_empty()).then(|| BrowsedSite::new(tree, files, index));
        let mut cx = tree.model.context();
        cx.set_options(tree.model.write_options.clone());
        let holds_dates =
            tree.model.to.writer.is_some_and(|writer| writer.holds(&cx).has(Feature::Metadata));
        Self { tree, files, index, shares, output, site, holds_dates }
    }

    pub fn publish(&self, number: usize) -> FileOutcome {
        let mut outcome = self.convert_or_copy(number);
        let entry = &self.index.files[number];
        let is_catalogued = self.index.archive.is_some() || self.tree.publishes_originals;
        // The input itself is among the files only to bear a warning.
        if !is_catalogued || !entry.path.starts_with(&self.files.prefix) {
            return outcome;
        }
        // What cannot be read has its message already.
        let Ok(mut facts) = FileFacts::of(entry, self.files, self.index.archive) else {
            return outcome;
        };
        if let Some(output) = self.output.filter(|_| !entry.original.is_empty()) {
            let written = self.open(entry).and_then(|mut content| {
                catalogue::write_original(entry, &mut content, self.files, output)
            });
            match written {
                Ok(path) => facts.original = Some(path),
                Err(error) => {
                    outcome.status = Status::Failed;
                    outcome.error.get_or_insert(error);
                }
            }
        }
        if let Some(site) = &self.site {
            site.list(number, facts.listed(entry, &self.files.prefix, outcome.output.is_some()));
        }
        outcome.facts = Some(facts);
        outcome
    }

    fn convert_or_copy(&self, number: usize) -> FileOutcome {
        let entry = &self.index.files[number];
        let source = self.files.shown(&entry.path);
        let about_it = |diagnostic: Diagnostic| diagnostic.in_file(source.to_string_lossy());
        let mut report = Report::default();
        let (status, written) = match (
            &entry.problem,
            entry.format.or(entry.taken.and_then(|taken| taken.format)),
        ) {
            (Some(problem), _) if problem.severity == Severity::Error => {
                (Status::Failed, Err(about_it((**problem).clone()).into()))
            }
            _ if entry.output.is_empty() => {
                let damage =
                    self.files.container(&entry.path).into_iter().flat_map(|own| &own.damage);
                report
                    .diagnostics
                    .extend(damage.chain(entry.problem.as_deref()).cloned().map(about_it));
                let verdict = self.tree.model.judge(&report, &source.to_string_lossy());
                (Status::Skipped, verdict.map(|()| None))
            }
            (_, Some(format)) if !entry.is_copied => {
                (Status::Converted, self.convert(number, format, &mut report))
            }
            _ if entry.placement.is_foreign_page => {
                let message = "the site makes a page of this file, but doc-hub does not read its format, so it is only copied";
                let hint = "convert it with a tool that reads it, such as pandoc";
                report.diagnostics.push(about_it(
                    Diagnostic::warning("tree.unread-page", message).with_hint(hint),
                ));
                let verdict = self.tree.model.judge(&report, &source.to_string_lossy());
                (Status::Copied, verdict.and_then(|()| self.copy(entry)))
            }
            _ => (Status::Copied, self.copy(entry)),
        };
        if entry.is_renamed {
            let message =
                format!("another file gets its usual name, so this one becomes `{}`", entry.output);
            report.diagnostics.push(about_it(Diagnostic::note("tree.renamed", message)));
        }
        if entry.keeps_templates
            && !entry.is_copied
            && let Some(hint) = self.template_hint()
        {
            let message = "this stays a template, so links to it work only once that has been run";
            report
                .diagnostics
                .push(about_it(Diagnostic::note("tree.template", message).with_hint(hint)));
        }
        outcome(source, entry.format, status, written, report)
    }

    /// The writer's advice on a template that is kept, unless a site generator will run it.
    fn template_hint(&self) -> Option<&'static str> {
        let model = &self.tree.model;
        let hint = model.to.writer?.template_hint(&model.write_options);
        hint.filter(|_| self.tree.source_folder().is_none())
    }

    /// Writes what the pages of a browsed site share, once they are all written.
    pub fn publish_shared_files(&mut self) -> Vec<FileOutcome> {
        let Some(site) = self.site.as_mut().filter(|_| self.output.is_some()) else {
            return Vec::new();
        };
        let mut cx = self.tree.model.context();
        cx.set_options(self.tree.model.write_options.clone());
        let shared = site.shared_files(&mut cx);
        let mut report = Some(cx.finish());
        let written = match shared {
            Ok(files) => files.into_iter().map(|file| self.write_shared(file)).collect(),
            Err(error) => vec![Err(error)],
        };
        let conclude = |written: Result<Option<PathBuf>>| {
            let report = report.take().unwrap_or_default();
            outcome(self.files.shown(""), None, Status::Generated, written, report)
        };
        written.into_iter().map(conclude).collect()
    }

    fn write_shared(&self, file: SharedFile) -> Result<Option<PathBuf>> {
        let bytes = match file.content {
            Content::Bytes(bytes) => bytes,
            Content::Page(document) => {
                let model = &self.tree.model;
                let mut conversion = Conversion::new(model.to, model.to);
                conversion.settings = model.settings.clone();
                conversion.write_options = model.write_options.clone();
                conversion.line_end = model.line_end;
                self.place(&file.path, None, &mut conversion.settings);
                conversion.write(*document, &mut conversion.context())?
            }
        };
        self.write(&file.path, &bytes, &Access::USUAL)
    }

    /// Writes the files that the target's site generator needs, if it has one.
    pub fn publish_project(&self) -> Vec<FileOutcome> {
        let (Some(generator), Some(output)) = (self.tree.generator(), self.output) else {
            return Vec::new();
        };
        let mut report = Report::default();
        let written = match generator::project_files(generator, self.tree, self.files, self.index) {
            Ok(project) => {
                report = project;
                std::mem::take(&mut report.side_files)
                    .iter()
                    .map(|file| output.write_at_top(&file.path, &mut &*file.bytes, &Access::USUAL))
                    .collect()
            }
            Err(error) => vec![Err(error)],
        };
        // The first file gets what was reported.
        let conclude = |written: Result<PathBuf>| {
            let report = std::mem::take(&mut report);
            outcome(self.files.shown(""), None, Status::Generated, written.map(Some), report)
        };
        written.into_iter().map(conclude).collect()
    }

    fn write(&self, path: &str, mut bytes: &[u8], access: &Access) -> Result<Option<PathBuf>> {
        self.output.map(|output| output.write(path, &mut bytes, access)).transpose()
    }

    fn open(&self, entry: &Entry) -> Result<Box<dyn Read + '_>> {
        self.files.stream(&entry.path).map_err(|error| {
            let problem = unreadable(&error, &self.tree.model.settings.limits);
            problem.in_file(self.files.shown(&entry.path).to_string_lossy()).into()
        })
    }

    fn copy(&self, entry: &Entry) -> Result<Option<PathBuf>> {
        let Some(output) = self.output else { return Ok(None) };
        let mut content = self.open(entry)?;
        let access = entry.mode.map_or(Access::USUAL, Access::Mode);
        output.write(&entry.output, &mut content, &access).map(Some)
    }

    fn convert(
        &self,
        number: usize,
        format: &'static Format,
        report: &mut Report,
    ) -> Result<Option<PathBuf>> {
        let entry = &self.index.files[number];
        let (Outcome { output, report: concluded }, kept) = self.shares.run(
            entry.size,
            |limits| self.convert_within(limits, number, format),
            |(outcome, _)| outcome.output.as_ref().err(),
        );
        *report = concluded;
        let side_files = std::mem::take(&mut report.side_files);
        let output = output?;
        for file in side_files {
            if let Some(path) = join_path(split(&entry.output).0, &file.path) {
                self.write(&path, &file.bytes, &Access::USUAL)?;
            }
        }
        // A private document stays private, but its page is no program and its owner may edit it.
        let access = entry.mode.map_or(Access::USUAL, |mode| Access::Mode(mode & 0o666 | 0o600));
        let written = self.write(&entry.output, &output, &access)?;
        if let Some((site, kept)) = self.site.as_ref().zip(kept) {
            site.keep(number, kept);
        }
        Ok(written)
    }

    fn convert_within(
        &self,
        limits: Limits,
        number: usize,
        format: &'static Format,
    ) -> (Outcome, Option<Kept>) {
        let entry = &self.index.files[number];
        let mut conversion = self.conversion(number, format);
        conversion.settings.limits = limits;
        let mut cx = conversion.context().with_files(self.files.clone(), &entry.path);
        let document =
            fragments::read(&conversion, self.files, entry, &mut cx).and_then(|mut document| {
                fragments::announce(&mut document, self.index, entry);
                for name in self.index.linked.get(&number).into_iter().flatten() {
                    document.extras_mut().add(LINKED_ANCHORS, name);
                }
                if !entry.placement.language.is_empty() && self.tree.is_browsed() {
                    document.metadata_mut().set("lang", &entry.placement.language);
                }
                let from = entry.taken.map_or(number, |taken| taken.page);
                links::rewrite(document, self.tree, self.index, from, &mut cx)
            });
        let mut kept = None;
        let summarize = |document: &Document, cx: &Context| {
            let site = self.site.as_ref().filter(|_| self.output.is_some());
            kept = site.and_then(|site| site.summarize(document, cx));
        };
        let output =
            document.and_then(|document| conversion.write_observed(document, &mut cx, summarize));
        (conversion.finish(output, cx), kept)
    }

    fn conversion(&self, number: usize, format: &'static Format) -> Conversion {
        let entry = &self.index.files[number];
        let mut conversion = self.tree.conversion(format, entry.placement.read_options);
        if let Some(created) = self.files.created(&entry.path)
            && conversion.default_metadata.get("date").is_none()
            && self.holds_dates
        {
            conversion.default_metadata.set("date", created.date());
        }
        let to_root = "../".repeat(entry.output.matches('/').count());
        let media = conversion.media_folder.as_deref().and_then(|folder| join_path("", folder));
        let extracts =
            media.is_some() || self.tree.is_browsed() && !conversion.settings.embed_resources;
        let folder = format!("{to_root}{}", media.as_deref().unwrap_or(MEDIA));
        conversion.media_folder = extracts.then(|| folder.clone());
        conversion.fallback_media_folder = Some(folder);

        let suffix = entry.taken.map_or("", |taken| taken.template_suffix);
        self.place(&[&entry.output, suffix].concat(), Some(number), &mut conversion.settings);
        conversion.settings.fragment |= entry.taken.is_some();
        conversion
    }

    /// Makes `settings` those of the page at `path`, whose source is the file of this number.
    fn place(&self, path: &str, number: Option<usize>, settings: &mut Settings) {
        settings.output_name = Some(path.to_owned());
        if let Some(site) = &self.site {
            site.place(path, number, settings);
        }
        let to_root = "../".repeat(path.matches('/').count());
        // A style sheet is named as the top of the output sees it.
        for sheet in &mut settings.style_sheets {
            if matches!(Target::parse(sheet.name()), Target::Document { path, .. } if !path.starts_with('/'))
            {
                *sheet = Source::new(format!("{to_root}{}", sheet.name()), sheet.bytes());
            }
        }
    }
}

fn outcome(
    source: PathBuf,
    format: Option<&'static Format>,
    status: Status,
    written: Result<Option<PathBuf>>,
    report: Report,
) -> FileOutcome {
    match written {
        Ok(output) => {
            FileOutcome { source, output, format, status, report, error: None, facts: None }
        }
        Err(error) => FileOutcome {
            source,
            output: None,
            format,
            status: Status::Failed,
            report,
            error: Some(error),
            facts: None,
        },
    }
}
