//! The options, and what differs in the Markdown that Maven's site plugin reads.

use doc_layout::anchors::{UniqueIds, push_doxia_id, slug};
use doc_model::{OptionSpec, Options};

pub const FLAVOR: OptionSpec = OptionSpec::choice(
    "flavor",
    &["github", "doxia"],
    "github is what GitHub and MkDocs read; doxia is what Maven's site plugin reads",
);
pub const TEMPLATES: OptionSpec = OptionSpec::choice(
    "templates",
    &["keep", "fill"],
    "keep writes a Velocity template as one; fill puts in the values that are known",
);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Flavor {
    #[default]
    GitHub,
    Doxia,
}

impl Flavor {
    pub fn of(options: &Options) -> Self {
        if options.get(FLAVOR.key) == Some("doxia") { Self::Doxia } else { Self::GitHub }
    }
}

/// The ids that a renderer gives the headings, one after the other.
pub struct HeadingIds(Flavor, UniqueIds);

impl HeadingIds {
    pub fn new(flavor: Flavor) -> Self {
        Self(flavor, UniqueIds::new(if flavor == Flavor::Doxia { '_' } else { '-' }))
    }

    pub fn next(&mut self, words: &str) -> String {
        let mut id = String::new();
        match self.0 {
            Flavor::GitHub => id = slug(words),
            Flavor::Doxia => push_doxia_id(&mut id, words),
        }
        self.1.claim(id)
    }
}

/// The comment that calls a macro.
pub fn macro_comment(call: &str) -> String {
    format!("<!-- MACRO{{{}}} -->", call.replace('\n', " ").replace("-->", "--&gt;"))
}

/// The call that an HTML block is, if it is one.
pub fn macro_call(html: &str) -> Option<&str> {
    let comment = html.trim().strip_prefix("<!--")?.strip_suffix("-->")?;
    comment.trim().strip_prefix("MACRO{")?.strip_suffix('}').filter(|call| !call.contains("-->"))
}

/// Escapes, in `text` from `start` on, what Doxia would make curly quotes, dashes, an ellipsis or a
/// wiki link of.
pub fn keep_punctuation(text: &mut String, start: usize) {
    if !text[start..].contains(['"', '-', '.', '[', '>']) {
        return;
    }
    let added = text.split_off(start);
    for (at, c) in added.char_indices() {
        let needs_escape = match c {
            '"' => true,
            '-' | '[' | '>' => text.ends_with(c),
            '.' => text.ends_with('.') && added[at..].starts_with(".."),
            _ => false,
        };
        if needs_escape {
            text.push('\\');
        }
        text.push(c);
    }
}
