//! The order of the passes between a reader and a writer.

use doc_layout::anchors::names_in;
use doc_model::{Context, Diagnostic, Document, Feature, Holds, Kind, Result, Tag, Target};
use rustc_hash::FxHashSet;

use crate::verify::{Original, verify};
use crate::{
    Conversion, Filter, LineEnd, adjust, budget, controls, drawings, includes, lower, media,
    recover, reference, strip,
};

impl Conversion {
    /// Takes a document that is already read through the passes and the writer.
    pub fn write(&self, document: Document, cx: &mut Context) -> Result<Vec<u8>> {
        self.write_observed(document, cx, |_, _| {})
    }

    /// Like [`Conversion::write`]; `observe` sees the document as the writer gets it.
    pub(crate) fn write_observed(
        &self,
        document: Document,
        cx: &mut Context,
        observe: impl FnOnce(&Document, &Context),
    ) -> Result<Vec<u8>> {
        cx.set_options(self.write_options.clone());
        let Some(writer) = self.to.writer else { return self.to.write(&document, cx) };
        let holds = writer.holds(cx);
        if self.check && !self.is_in_tree {
            check_links(&document, cx);
        }
        if !self.is_in_tree {
            crate::own_links::report(&document, self, holds, cx);
        }
        // A program's turn comes before recovery for the target, since it has its own for pandoc's
        // JSON. The functions after the last program see what the writer will.
        let last_program = self.filters.iter().rposition(Filter::is_program);
        let (early, late) = self.filters.split_at(last_program.map_or(0, |last| last + 1));
        let document = self.filter_early(document, early, cx)?;
        let document = self.prepare(document, late, holds, cx)?;
        let original = self.verify_with.map(|_| Original::of(&document, cx)).transpose()?;
        let document = self.fit(document, holds, cx)?;
        budget::check_indents(&document, cx)?;
        let document = includes::add_around_body(document, self.to, holds, cx)?;

        observe(&document, cx);
        let earlier_losses = cx.losses().len();
        let earlier_files = cx.saved_files_mut().len();
        let mut output = self.to.write(&document, cx)?;
        if let Some(engine) = self.engine() {
            let files = cx.saved_files_mut().split_off(earlier_files);
            output = engine.run(&output, &files, &document, cx)?;
        }
        if let Some((original, reader)) = original.zip(self.verify_with) {
            output = verify(original, document, output, self.to, reader, earlier_losses, cx)?;
        }
        let is_text = !self.to.is_binary && !self.to.has_control_codes;
        let output = if is_text { controls::replace_escapes(output, cx) } else { output };
        Ok(if self.line_end == LineEnd::CrLf && !self.to.is_binary {
            with_returns(&output)
        } else {
            output
        })
    }

    fn filter_early(
        &self,
        mut document: Document,
        filters: &[Filter],
        cx: &mut Context,
    ) -> Result<Document> {
        if self.recover_structure && filters.first().is_some_and(|first| !first.is_program()) {
            document = recover::recover_structure(document, cx)?;
        }
        filters.iter().try_fold(document, |document, filter| filter.apply(document, self, cx))
    }

    /// Adds to the document: the structure in its looks, and what the user asked for.
    fn prepare(
        &self,
        document: Document,
        filters: &[Filter],
        holds: Holds,
        cx: &mut Context,
    ) -> Result<Document> {
        let mut document = lower::resolve_embedded(document, holds, self.safe, cx)?;
        budget::check_contents(&document, cx)?;
        let is_adjusted =
            self.contents_depth.is_some() || self.number_sections || self.heading_shift != 0;
        // A target that holds the whole model passes the document on, to be recovered later.
        let is_passed_on = holds.is_whole_model();
        if is_passed_on && document.metadata().get("title").is_none() {
            let name = document.source_name(cx).to_owned();
            document.extras_mut().set("source", name);
        }
        let is_kept = self.from.name == self.to.name || is_passed_on;
        if self.recover_structure && (!is_kept || is_adjusted || !filters.is_empty()) {
            document = recover::recover(document, holds, cx)?;
            document = reference::name_code_language(document, holds, cx)?;
            if !holds.has(Feature::Looks) {
                document = reference::set_out_entries(document, holds, cx)?;
            }
        }
        for filter in filters {
            document = filter.apply(document, self, cx)?;
        }
        if cx.settings().position.is_some() {
            // In a site every heading can be linked to and searched for.
            document = adjust::name_headings(document, cx)?;
        }
        if self.heading_shift != 0 {
            document = adjust::shift_headings(document, self.heading_shift, cx)?;
        }
        if let Some(depth) = self.contents_depth {
            document = adjust::add_contents(&adjust::name_headings(document, cx)?, depth, cx)?;
        }
        if self.number_sections {
            document = adjust::number_sections(document, cx)?;
        }
        Ok(document)
    }

    /// Takes from the document what the target cannot hold.
    fn fit(&self, mut document: Document, holds: Holds, cx: &mut Context) -> Result<Document> {
        document = crate::place::place(document, holds, cx)?;
        if !holds.has(Feature::Looks) {
            document = strip::strip(document, holds, self.recover_structure, cx)?;
        }
        let links_pictures = !holds.has(Feature::EmbeddedImages)
            && (holds.has(Feature::Images) || holds.has(Feature::Figures));
        let folder = self
            .media_folder
            .as_ref()
            .or(self.fallback_media_folder.as_ref().filter(|_| links_pictures));
        if !holds.has(Feature::Metafiles) && !holds.is_whole_model() {
            let can_store = folder.is_some() || holds.has(Feature::EmbeddedImages);
            let is_own = self.from.name == self.to.name;
            document = drawings::convert(document, holds, can_store, is_own, cx)?;
        }
        if let Some(folder) = folder.filter(|_| document.resources().len() > 0) {
            document = media::extract(document, folder, cx)?;
        }
        lower::lower(document, holds, cx)
    }
}

/// Warns of links to places that the document lacks, unless its reader has.
fn check_links(document: &Document, cx: &mut Context) {
    let Ok(document) =
        lower::convert_html(document.clone(), &mut Context::new(cx.settings().clone()))
    else {
        return;
    };
    let names: FxHashSet<&str> = names_in(&document).collect();
    for node in document.nodes_of(&[Tag::Link]) {
        if let Kind::Link(link) = node.kind()
            && let Target::Anchor(name) = link.target
            && !(name.is_empty() || name == "top" || link.templated || names.contains(name))
            && !names.contains(&*doc_text::decode_percent(name))
            && !cx.diagnostics().iter().any(|known| known.place == node.place())
        {
            let message =
                format!("nothing in the document is called `{name}`, so this link leads nowhere");
            cx.report(Diagnostic::warning("link.no-anchor", message).at(node.place()));
        }
    }
}

fn with_returns(text: &[u8]) -> Vec<u8> {
    let mut out = Vec::with_capacity(text.len() + text.len() / 16);
    for line in text.split_inclusive(|&byte| byte == b'\n') {
        match line.strip_suffix(b"\n").filter(|line| !line.ends_with(b"\r")) {
            Some(line) => out.extend(line.iter().chain(b"\r\n")),
            None => out.extend_from_slice(line),
        }
    }
    out
}
