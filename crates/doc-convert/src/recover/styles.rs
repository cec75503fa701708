//! Tells what a paragraph is from the name of its style.

use doc_model::{Look, Node};

const HEADING: &[&str] = &["title", "subtitle", "heading", "section", "subsection", "chapter"];
const DOUBTFUL: &[&str] = &["caption", "header"];
const NO_HEADING: &[&str] = &[
    "item",
    "class",
    "codeitem",
    "structitem",
    "param",
    "tparam",
    "code",
    "author",
    "date",
    "definition term",
    "image caption",
];
const CODE: &[&str] =
    &["code", "result", "result-line", "source code", "preformatted text", "html preformatted"];

/// What the name of a style says.
#[derive(Clone, Copy, Debug, Default)]
pub struct Named {
    /// The level of heading that it states.
    pub level: Option<u8>,
    /// It marks a heading without saying its level.
    pub is_heading: bool,
    /// It marks a heading in some programs and something else in others.
    pub is_doubtful: bool,
    /// Its paragraphs may be bold or large and yet are no headings.
    pub is_no_heading: bool,
    pub is_code: bool,
    /// It marks what a program prints.
    pub is_output: bool,
}

impl Named {
    pub fn of(name: &str) -> Self {
        let is_among = |names: &[&str]| names.iter().any(|known| name.eq_ignore_ascii_case(known));
        let is_contents = name.get(..3).is_some_and(|start| start.eq_ignore_ascii_case("toc"));
        Self {
            level: level_in(name),
            is_heading: is_among(HEADING),
            is_doubtful: is_among(DOUBTFUL),
            is_no_heading: is_contents || is_among(NO_HEADING),
            is_code: is_among(CODE),
            is_output: name.starts_with("result"),
        }
    }

    /// The same for a paragraph whose look may have an outline level, which overrides the name's.
    pub fn with_outline_level(self, look: &Look) -> Self {
        let level = look.block.outline_level.or(self.level);
        Self { level: level.filter(|level| (1..=9).contains(level)), ..self }
    }
}

/// The level that a paragraph's outline level or style name states.
pub fn stated_level(paragraph: Node<'_>) -> Option<u8> {
    let name = paragraph.look().style.map(|style| &paragraph.document().style(style).name);
    let named = Named { level: name.and_then(|name| level_in(name)), ..Named::default() };
    named.with_outline_level(paragraph.styled_look()).level
}

fn level_in(name: &str) -> Option<u8> {
    let (word, number) = name.split_at_checked("heading".len())?;
    word.eq_ignore_ascii_case("heading").then(|| number.trim().parse().ok())?
}
