//! Replaces Velocity in a text by stand-ins that no markup gives a meaning to, and puts it back.
//!
//! A stand-in holds its template's number, so it survives being cut out and joined to other text.

use std::borrow::Cow;
use std::fmt::Write;

use doc_model::tree::NEEDLESS_TEMPLATE;
use doc_model::{Builder, Context, Kind, Result};
use doc_text::Mapping;

use super::expression::ESCAPES;
use super::fill::{bare, fill};
use super::scan::is_directive;
use super::{LANGUAGE, Piece, Role, pieces};

/// The character before and after the number in a stand-in.
pub const MARK: char = '\u{2}';

/// A reference, a directive or a comment.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Template {
    /// As it is written.
    pub text: String,
    /// What it does.
    pub role: Role,
}

impl Template {
    /// The piece `text`, which has this role.
    pub fn new(text: impl Into<String>, role: Role) -> Self {
        Self { text: text.into(), role }
    }

    /// Its text for a node within a line. A `##` comment gets its line end, without which it would
    /// swallow whatever a writer puts after it.
    pub fn inline_text(&self) -> Cow<'_, str> {
        if self.text.starts_with("##") {
            format!("{}\n", self.text).into()
        } else {
            (&self.text).into()
        }
    }
}

/// A part of a text that has stand-ins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part<'a> {
    /// Text that stands for itself.
    Literal(&'a str),
    /// What a stand-in stands for.
    Live(&'a Template),
}

/// The templates that have been taken out of a text.
///
/// ```
/// # use doc_maven::velocity::Masked;
/// let (masked, text) = Masked::default().take_from("${name} #[[##]]#1", &mut Default::default())?;
/// assert!(!text.contains('$') && text.ends_with(" ##1"));
/// assert_eq!(masked.write(&text), "${name} #[[##]]#1");
/// # Ok::<(), doc_model::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Masked {
    mark: char,
    templates: Vec<Template>,
    origins: Vec<Mapping>,
    /// The document stays a template.
    is_kept: bool,
    /// The text of the comments at the top of a template that has been filled.
    header: String,
}

impl Default for Masked {
    fn default() -> Self {
        Self::with_mark(MARK)
    }
}

impl Masked {
    /// No templates yet, and stand-ins that have `mark` in place of [`MARK`].
    pub const fn with_mark(mark: char) -> Self {
        Self {
            mark,
            templates: Vec::new(),
            origins: Vec::new(),
            is_kept: false,
            header: String::new(),
        }
    }

    /// Gives `source` with stand-ins for its templates and with literal blocks unwrapped. If the
    /// target holds no templates, all that the known values decide is run first.
    pub fn take_from(mut self, source: &str, cx: &mut Context) -> Result<(Self, String)> {
        let mut text = String::with_capacity(source.len());
        self.append(&mut text, source, 0, cx)?;
        Ok((self, text))
    }

    /// Like [`Masked::take_from`], for one of several sources, which starts at the offset `base`.
    pub fn append(
        &mut self,
        text: &mut String,
        source: &str,
        base: usize,
        cx: &mut Context,
    ) -> Result<()> {
        self.is_kept = !cx.fills_templates();
        if !self.is_kept {
            return fill(source, base, text, self, cx);
        }
        let mut done = 0;
        for Piece { range, role } in pieces(source) {
            self.append_plain(text, &source[done..range.start], base + done);
            done = range.end;
            let written = &source[range];
            match role {
                Role::Literal => text.extend(written[3..written.len() - 3].split(self.mark)),
                _ => self.push(text, Template::new(written, role)),
            }
        }
        self.append_plain(text, &source[done..], base + done);
        Ok(())
    }

    /// Notes a comment from the top of a template that is being filled.
    pub(super) fn add_to_header(&mut self, comment: &str) {
        let inside = match comment.strip_prefix("#*") {
            Some(block) => block.trim_end_matches('#').trim_matches('*'),
            None => comment.trim_start_matches('#'),
        };
        self.header.extend([inside.trim_matches('\n'), "\n"]);
    }

    /// Starts the document of the template that has been taken apart.
    pub fn start_document(&self, out: &mut Builder) {
        out.set_template_language(Some(LANGUAGE));
        if !self.header.trim().is_empty() {
            out.add(Kind::Comment(self.header.trim_end()));
        }
        let is_constant = |template: &Template| {
            template.role == Role::Comment
                || ESCAPES.iter().any(|(name, _)| *name == bare(&template.text))
        };
        if self.is_kept && self.templates.iter().all(is_constant) {
            out.extras_mut().set(NEEDLESS_TEMPLATE, "yes");
        } else {
            out.extras_mut().remove(NEEDLESS_TEMPLATE);
        }
    }

    /// Appends text in which nothing is live, and which starts at the offset `origin`.
    pub fn append_plain(&mut self, text: &mut String, plain: &str, origin: usize) {
        // Each mapping costs a step in the search for every place.
        if doc_text::source_offset(&self.origins, text.len()) != origin {
            self.origins.push(Mapping { in_text: text.len(), in_source: origin });
        }
        text.extend(plain.split(self.mark));
    }

    /// Appends a stand-in for `template` to `out`. It is about as wide, so that columns line up.
    pub fn push(&mut self, out: &mut String, template: Template) {
        const WIDEST: usize = 80;
        let mark = self.mark;
        let digits = template.text.len().clamp(2, WIDEST) - 2;
        _ = write!(out, "{mark}{:0digits$}{mark}", self.templates.len());
        self.templates.push(template);
    }

    /// Whether there is no template.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.templates.is_empty()
    }

    /// Where each piece of the text that [`Masked::take_from`] gave came from.
    pub fn origins(&self) -> &[Mapping] {
        &self.origins
    }

    /// The template whose stand-in starts `text`, and the length of that stand-in.
    #[inline]
    pub fn leading(&self, text: &str) -> Option<(&Template, usize)> {
        if self.is_empty() { None } else { self.read_stand_in(text) }
    }

    fn read_stand_in(&self, text: &str) -> Option<(&Template, usize)> {
        let rest = text.strip_prefix(self.mark)?;
        let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
        let template = self.templates.get(rest[..digits].parse::<usize>().ok()?)?;
        rest[digits..]
            .starts_with(self.mark)
            .then_some((template, digits + 2 * self.mark.len_utf8()))
    }

    /// The literal and live parts of `text`.
    pub fn parts<'a>(&'a self, mut text: &'a str) -> impl Iterator<Item = Part<'a>> {
        std::iter::from_fn(move || {
            let first = text.chars().next()?.len_utf8();
            let (part, length) = match self.leading(text) {
                Some((template, length)) => (Part::Live(template), length),
                None if self.is_empty() => (Part::Literal(text), text.len()),
                None => {
                    let length = text[first..].find(self.mark).map_or(text.len(), |at| first + at);
                    (Part::Literal(&text[..length]), length)
                }
            };
            text = &text[length..];
            Some(part)
        })
    }

    /// How many bodies of directives are open after `text`, if `depth` were before it.
    pub fn depth_after(&self, text: &str, depth: usize) -> usize {
        self.parts(text).fold(depth, |depth, part| match part {
            Part::Live(Template { role: Role::Open, .. }) => depth + 1,
            Part::Live(Template { role: Role::Close, .. }) => depth.saturating_sub(1),
            _ => depth,
        })
    }

    /// Whether `text` has a stand-in.
    #[inline]
    pub fn is_in(&self, text: &str) -> bool {
        !self.is_empty() && text.contains(self.mark)
    }

    /// `text` with its templates as they were written, for a value that cannot hold nodes.
    pub fn restore<'a>(&self, text: &'a str) -> Cow<'a, str> {
        if !self.is_in(text) {
            return text.into();
        }
        let written = self.parts(text).map(|part| match part {
            Part::Literal(text) => text,
            Part::Live(template) => &template.text,
        });
        written.collect::<String>().into()
    }

    /// Like [`Masked::restore`], for a comment or a title. A writer of templates takes those as they
    /// are, so what the source shielded is shielded again.
    pub fn as_written<'a>(&self, text: &'a str) -> Cow<'a, str> {
        if self.is_kept { self.write(text).into() } else { self.restore(text) }
    }

    /// Makes a template of `text`: stand-ins come alive, and Velocity prints the rest as it is.
    pub fn write(&self, text: &str) -> String {
        let mut out = String::with_capacity(text.len());
        let mut parts = self.parts(text).peekable();
        while let Some(part) = parts.next() {
            match part {
                Part::Live(template) => out.push_str(&template.text),
                Part::Literal(text) => push_shielded(&mut out, text, parts.peek().is_some()),
            }
        }
        out
    }
}

/// Wraps in `#[[ ]]#` each run of signs at which Velocity would start to act.
fn push_shielded(out: &mut String, mut text: &str, precedes_template: bool) {
    let is_sign = |c: char| matches!(c, '$' | '#' | '\\');
    while let Some(start) = text.find(is_sign) {
        let mut rest = text[start..].trim_start_matches(is_sign);
        let signs = &text[start..text.len() - rest.len()];
        out.push_str(&text[..start]);
        if signs.contains("##") || acts(signs, rest) || rest.is_empty() && precedes_template {
            // A whole `${name}` reads better than a shielded dollar sign.
            let name = rest
                .bytes()
                .take_while(|byte| byte.is_ascii_alphanumeric() || b"{._-".contains(byte))
                .count();
            let is_whole =
                signs.ends_with('$') && rest.starts_with('{') && rest[name..].starts_with('}');
            let (name, after) = rest.split_at(if is_whole { name + 1 } else { 0 });
            out.extend(["#[[", signs, name, "]]#"]);
            rest = after;
        } else {
            out.push_str(signs);
        }
        text = rest;
    }
    out.push_str(text);
}

/// Whether the last of `signs` starts a reference or a directive with the `rest` of the text.
fn acts(signs: &str, rest: &str) -> bool {
    if signs.ends_with('$') {
        let name = rest.strip_prefix('!').unwrap_or(rest);
        return name.starts_with(|c: char| c.is_ascii_alphabetic() || matches!(c, '_' | '{'));
    }
    let after = rest.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
    let name = &rest[..rest.len() - after.len()];
    signs.ends_with('#')
        && (rest.starts_with(['*', '{', '@', '['])
            || is_directive(name)
            || after.starts_with('(') && !name.is_empty())
}
