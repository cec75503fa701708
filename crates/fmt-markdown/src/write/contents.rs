//! Writes a table of contents: as a request to the renderer, or as a list of links.

use doc_layout::anchors::web_id;
use doc_layout::contents::{self, Entry};
use doc_maven::macros::Call;
use doc_model::{Contents, Document, Target};

use super::Page;
use crate::flavor::{CONTENTS_MARKER, Flavor, macro_comment};

/// MkDocs' marker lists every heading, so it serves where no more than the page's title is left out.
pub fn is_made_by_renderer(document: &Document, wanted: Contents, flavor: Flavor) -> bool {
    match flavor {
        Flavor::Doxia => true,
        Flavor::GitHub => false,
        Flavor::MkDocs => {
            let levels: Vec<u8> = contents::headings(document).map(|(_, level)| level).collect();
            let has_title = levels.first() == Some(&1) && !levels[1..].contains(&1);
            let left_out = levels.len() - contents::entries(document, wanted).len();
            left_out == 0 || left_out == 1 && has_title && wanted.from > 1
        }
    }
}

impl<'a> Page<'a, '_> {
    pub(super) fn contents(&mut self, wanted: Contents) {
        if self.flavor == Flavor::Doxia {
            self.verbatim_block(&macro_comment(&Call::of_contents(wanted).text()));
            return;
        }
        if is_made_by_renderer(self.document, wanted, self.flavor) {
            self.verbatim_block(CONTENTS_MARKER);
            return;
        }
        let entries = contents::entries(self.document, wanted);
        if entries.is_empty() {
            return;
        }
        // Markdown that gains a table of contents stays Markdown, with links that any parser finds.
        if (self.flavor == Flavor::MkDocs || self.is_own) && !self.prefixes.is_nested() {
            self.verbatim_block("<nav markdown=\"1\">");
            self.begin_block();
            for entry in entries {
                let label = self.render_entry(entry.heading, entry.anchor.map(Target::Anchor));
                self.filled(&format!("{}- {label}", "    ".repeat(entry.depth)), usize::MAX);
            }
            self.is_blank_due = true;
            self.verbatim_block("</nav>");
        } else {
            self.begin_block();
            self.html_contents(&entries);
            self.is_blank_due = true;
        }
    }

    /// GitHub reads Markdown inside `nav` and MkDocs does not, so this is HTML throughout.
    pub(super) fn html_contents(&mut self, entries: &[Entry<'a>]) {
        // Indented lines would be code to Python-Markdown in a list item.
        let step = if !self.prefixes.is_nested() { "  " } else { "" };
        self.verbatim("<nav>\n<ul>");
        for (index, entry) in entries.iter().enumerate() {
            let mut line = format!("{}<li>", step.repeat(entry.depth + 1));
            let words = self.html_text(entry.heading.plain_text().trim());
            match entry.anchor {
                Some(name) => line.extend(["<a href=\"#", &web_id(name), "\">", &words, "</a>"]),
                None => line.push_str(&words),
            }
            let next_depth = entries.get(index + 1).map_or(0, |next| next.depth);
            if next_depth > entry.depth {
                line.push_str("<ul>");
            } else {
                line.push_str("</li>");
                line.push_str(&"</ul></li>".repeat(entry.depth - next_depth));
            }
            self.verbatim(&line);
        }
        self.verbatim("</ul>\n</nav>");
    }
}
