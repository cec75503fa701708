//! Writes Markdown that a maintainer would commit untouched, and that GitHub and MkDocs both read.

mod alert;
mod block;
mod code;
mod contents;
mod doxia;
mod emphasis;
mod escape;
mod formula;
mod heading;
mod html;
mod inline;
mod link;
mod list;
mod mkdocs;
mod names;
mod notes;
mod references;
mod table;

use doc_maven::velocity::{LANGUAGE, is_template_name, may_write_template};
use doc_model::{Context, Document, Feature, Holds, Result, Tag, Wrap, Writer};
use doc_text::Prefixes;

use self::inline::Line;
use self::names::Names;
use self::notes::Notes;
use self::references::References;
use crate::flavor::{
    Flavor, LANGUAGES, has_formulas_and_alerts, keeps_templates, links_bare_addresses,
};
use crate::forms::{Form, Forms};
use crate::{extras, front_matter, velocity};

const DEFAULT_COLUMNS: usize = 80;

const HOLDS: Holds = Holds::new(&[
    Feature::Metadata,
    Feature::OtherMetadata,
    Feature::Headings,
    Feature::Lists,
    Feature::ListStart,
    Feature::ListNumbering,
    Feature::Tasks,
    Feature::ItemBlocks,
    Feature::Definitions,
    Feature::CodeBlocks,
    Feature::CodeLanguage,
    Feature::CodeMarkup,
    Feature::Quotes,
    Feature::Tables,
    Feature::TableSpans,
    Feature::NestedTables,
    Feature::CellBlocks,
    Feature::Images,
    Feature::EmbeddedImages,
    Feature::Rules,
    Feature::Contents,
    Feature::Notes,
    Feature::Comments,
    Feature::Anchors,
    Feature::Links,
    Feature::LineBreaks,
    Feature::Italic,
    Feature::Bold,
    Feature::Underline,
    Feature::Strike,
    Feature::Scripts,
    Feature::Code,
    Feature::NestedNotes,
    Feature::Tooltips,
])
.with_raw(&["html"])
.with_foreign(&[doc_maven::macros::FORMAT]);

pub struct MarkdownWriter;

impl Writer for MarkdownWriter {
    fn template_hint(&self, options: &doc_model::Options) -> Option<&'static str> {
        let hint = "for a site that runs no templates, fill them in with `-O templates=fill`";
        options.get(crate::flavor::TEMPLATES.key).is_none().then_some(hint)
    }

    fn holds(&self, cx: &Context) -> Holds {
        // GitHub shows no picture from a `data:` address, so those are for output that has no folder.
        let has_folder = cx.settings().output_name.as_deref().is_some_and(|name| name != "-");
        let mut holds = HOLDS;
        if has_folder && !cx.settings().embed_resources {
            holds = holds.without(&[Feature::EmbeddedImages]);
        }
        if may_write_template(cx) && keeps_templates(cx.options()) {
            holds = holds.with(&[Feature::Templates]);
        }
        if has_formulas_and_alerts(cx.options()) {
            holds = holds.with(&[Feature::Alerts, Feature::Formulas]);
        }
        // In a template the dollars are Velocity's.
        if cx.settings().output_name.as_deref().is_some_and(is_template_name) {
            holds = holds.without(&[Feature::Formulas]);
        }
        holds
    }

    fn write(&self, document: &Document, cx: &mut Context) -> Result<Vec<u8>> {
        let is_live = document.template_language() == Some(LANGUAGE)
            && self.holds(cx).has(Feature::Templates);
        let is_named = cx.settings().output_name.as_deref().is_some_and(is_template_name);
        let text = if is_live || is_named {
            velocity::write(document, is_live, cx, |document, cx| write_page(document, true, cx))
        } else {
            write_page(document, false, cx)
        };
        text.map(String::into_bytes)
    }
}

fn write_page(document: &Document, is_template: bool, cx: &mut Context) -> Result<String> {
    let flavor = Flavor::of(cx.options());
    let wrap = cx.settings().wrap_or(Wrap::Preserve);
    let is_own = document.extras().get(extras::AS_WRITTEN).is_some();
    let forms = Forms::of(document);
    let mut line = Line::default();
    line.references = References::of(document, &forms);
    line.guards_dollars = has_formulas_and_alerts(cx.options()) && !is_template;
    line.links_addresses = links_bare_addresses(cx.options());
    line.unlinks_addresses = !forms.all(Form::Unlinked).is_empty();
    let mut page = Page {
        document,
        out: String::with_capacity(document.size_hint()),
        width: cx.settings().fill_width(wrap, DEFAULT_COLUMNS),
        keeps_soft_breaks: wrap == Wrap::Preserve,
        flavor,
        is_template,
        is_own,
        guesses_languages: !is_own && cx.options().get(LANGUAGES.key) != Some("given"),
        names: Names::new(document, flavor, cx.options()),
        is_faq: document.extras().get(doc_maven::FAQ).is_some(),
        has_definition_syntax: flavor != Flavor::GitHub
            || document.extras().get(extras::DEFINITIONS).is_some(),
        cx,
        prefixes: Prefixes::default(),
        is_blank_due: false,
        last_list: None,
        has_formulas: document.nodes_of(&[Tag::Formula]).next().is_some(),
        line,
        forms,
        notes: Notes::default(),
    };
    if !page.cx.settings().fragment {
        front_matter::write(
            &mut page.out,
            document,
            document.extras().get(extras::FRONT_MATTER),
            flavor,
        );
        page.is_blank_due = !page.out.is_empty();
    }
    page.blocks(document.root(), false)?;
    page.write_definitions(usize::MAX);
    page.write_notes()?;
    Ok(page.out)
}

struct Page<'a, 'c> {
    document: &'a Document,
    cx: &'c mut Context,
    out: String,
    width: usize,
    keeps_soft_breaks: bool,
    flavor: Flavor,
    is_template: bool,
    /// The document was read from Markdown.
    is_own: bool,
    guesses_languages: bool,
    /// A definition list here is one of questions and answers.
    is_faq: bool,
    has_definition_syntax: bool,
    has_formulas: bool,
    prefixes: Prefixes,
    is_blank_due: bool,
    /// The kind of marker of the list that was the last thing written, which another could continue.
    last_list: Option<char>,
    line: Line<'a>,
    forms: Forms<'a>,
    names: Names<'a>,
    notes: Notes<'a>,
}

impl<'a> Page<'a, '_> {
    /// Writes the blank line that is due before a block.
    fn begin_block(&mut self) {
        if std::mem::take(&mut self.is_blank_due) {
            self.prefixes.push_blank_line(&mut self.out);
        }
        self.last_list = None;
    }

    /// Writes lines as they are.
    fn verbatim(&mut self, text: &str) {
        for line in doc_text::split_lines(text) {
            self.prefixes.push_line(&mut self.out, line);
        }
    }

    /// Writes a block that is these lines.
    fn verbatim_block(&mut self, text: &str) {
        self.begin_block();
        self.verbatim(text);
        self.is_blank_due = true;
    }

    /// Writes rendered inlines, filled to `width`.
    fn filled(&mut self, text: &str, width: usize) {
        self.prefixes.fill(&mut self.out, text, width, escape::may_start_line);
    }

    /// Runs `write` with `marker` before the next line and `indent` before the later ones.
    fn indented(
        &mut self,
        marker: &str,
        indent: &str,
        write: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.begin_block();
        let depth = self.prefixes.hang(marker, indent);
        write(self)?;
        self.prefixes.end(depth, &mut self.out);
        self.is_blank_due = true;
        self.last_list = None;
        Ok(())
    }

    fn write_notes(&mut self) -> Result<()> {
        let mut number = 0;
        while let Some((label, note)) = self.notes.listed.get(number).cloned() {
            number += 1;
            self.indented(&format!("[^{label}]: "), "    ", |page| page.blocks(note, false))?;
        }
        Ok(())
    }
}
