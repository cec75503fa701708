//! The options, and the heading ids and macros that differ between renderers.

use doc_layout::anchors::{UniqueIds, push_doxia_id, untrimmed_slug};
use doc_model::{OptionSpec, Options};

pub const FLAVOR: OptionSpec = OptionSpec::choice(
    "flavor",
    &["github", "doxia", "mkdocs", "commonmark"],
    "github is right on GitHub and in MkDocs; doxia is for Maven's site plugin; mkdocs has MkDocs' own forms, and makes a folder a site; commonmark is github without bare addresses, alerts and formulas",
);
pub const TEMPLATES: OptionSpec = OptionSpec::choice(
    "templates",
    &["keep", "fill"],
    "keep writes a Velocity template as one; fill, the default for mkdocs, puts in the values that are known",
);
pub const ANCHORS: OptionSpec = OptionSpec::choice(
    "anchors",
    &["all", "linked"],
    "all keeps every id of the source; linked only those that the page or its folder links to",
);
pub const LANGUAGES: OptionSpec = OptionSpec::choice(
    "languages",
    &["guess", "given"],
    "guess names the language of code from other formats where its text leaves no doubt; given never does",
);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Flavor {
    #[default]
    GitHub,
    Doxia,
    MkDocs,
}

impl Flavor {
    pub fn of(options: &Options) -> Self {
        match options.get(FLAVOR.key) {
            Some("doxia") => Self::Doxia,
            Some("mkdocs") => Self::MkDocs,
            _ => Self::GitHub,
        }
    }
}

/// Whether formulas and alerts have a form. Doxia has none for either.
pub fn has_formulas_and_alerts(options: &Options) -> bool {
    !matches!(options.get(FLAVOR.key), Some("doxia" | "commonmark"))
}

/// Whether an address in the text is a link by itself.
pub fn links_bare_addresses(options: &Options) -> bool {
    matches!(options.get(FLAVOR.key), None | Some("github"))
}

pub fn keeps_templates(options: &Options) -> bool {
    match options.get(TEMPLATES.key) {
        Some(choice) => choice == "keep",
        None => Flavor::of(options) != Flavor::MkDocs,
    }
}

pub fn keeps_only_linked_ids(options: &Options) -> bool {
    options.get(ANCHORS.key) == Some("linked")
}

/// The ids that a renderer gives the headings, one after the other.
pub struct HeadingIds {
    flavor: Flavor,
    taken: UniqueIds,
}

impl HeadingIds {
    pub fn new(flavor: Flavor) -> Self {
        let separator = if flavor == Flavor::GitHub { '-' } else { '_' };
        Self { flavor, taken: UniqueIds::new(separator) }
    }

    pub fn next(&mut self, words: &str) -> String {
        let mut id = String::new();
        match self.flavor {
            Flavor::GitHub => id = untrimmed_slug(words),
            Flavor::Doxia => push_doxia_id(&mut id, words),
            Flavor::MkDocs => id = mkdocs_slug(words),
        }
        self.taken.claim(id)
    }
}

/// Python-Markdown's id for a heading in ASCII. Of other letters it keeps the unaccented base.
pub fn mkdocs_slug(words: &str) -> String {
    let mut kept = words.to_ascii_lowercase();
    kept.retain(|c| c.is_ascii_alphanumeric() || c.is_whitespace() || matches!(c, '_' | '-'));
    let mut id = String::with_capacity(kept.len());
    for c in kept.trim().chars() {
        if c != '-' && !c.is_whitespace() {
            id.push(c);
        } else if !id.ends_with('-') {
            id.push('-');
        }
    }
    id
}

/// The paragraph that MkDocs replaces by the page's contents.
pub const CONTENTS_MARKER: &str = "[TOC]";

/// The comment that calls a macro.
pub fn macro_comment(call: &str) -> String {
    format!("<!-- MACRO{{{}}} -->", call.replace('\n', " ").replace("-->", "--&gt;"))
}

/// The call that an HTML block is, if it is one.
pub fn macro_call(html: &str) -> Option<&str> {
    let comment = html.trim().strip_prefix("<!--")?.strip_suffix("-->")?;
    comment.trim().strip_prefix("MACRO{")?.strip_suffix('}').filter(|call| !call.contains("-->"))
}
