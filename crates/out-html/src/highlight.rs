//! Colours code by its syntax. The classes are those that pandoc uses.
//!
//! The grammars are unpacked when the first block needs one, so other documents pay nothing.

use doc_model::{Context, Settings};

use crate::escape::push_text;

/// Declares the colours of each class on a light ground and on a dark one.
macro_rules! palette {
    ($($class:literal $light:literal $dark:literal,)*) => {
        const LIGHT: &str = concat!($("pre .", $class, "{color:", $light, "}",)* "\n");
        const DARK: &str = concat!(
            "pre:has(.highlighted){background:#22272e;color:#dde2e8}",
            $("pre .", $class, "{color:", $dark, "}",)* "\n"
        );
        /// For a site, which has both schemes.
        pub const BOTH_SCHEMES: &str =
            concat!($("pre .", $class, " { color: light-dark(", $light, ", ", $dark, "); }\n",)*);
    };
}

palette! {
    "kw" "#a3216b" "#f59bc4",
    "dt" "#0a5bb5" "#8cc0ff",
    "st" "#1a6b2c" "#8fd69b",
    "dv" "#9a4a00" "#f5b573",
    "fu" "#6035b5" "#c6adff",
    "at" "#7a5200" "#e6c878",
    "pp" "#006670" "#74d3dd",
    "co" "#5b6570" "#9ea9b5",
}

const MONOCHROME: &str = "pre .kw,pre .pp{font-weight:700}pre .co{font-style:italic}\n";

/// Grammars are regular expressions, whose time can grow faster than a line. So a long line or
/// block is left plain, and so is all of a document's code past a total.
const LONGEST_LINE: usize = 500;
const LONGEST_BLOCK: usize = 64 << 10;
const MAX_PER_DOCUMENT: usize = 1 << 20;

/// The rules for the style that `settings` ask for on a single page.
pub fn style(settings: &Settings) -> &'static str {
    match settings.highlighting.as_deref() {
        None | Some("none") => "",
        Some("monochrome") => MONOCHROME,
        Some("breezedark" | "espresso" | "zenburn") => DARK,
        Some(_) => LIGHT,
    }
}

/// Highlights the blocks of one document.
pub struct Highlighter {
    /// How many more bytes of code may be highlighted.
    room: usize,
}

impl Highlighter {
    /// A site is highlighted unless the user says no, and a single page if they ask.
    pub fn new(cx: &mut Context) -> Self {
        let settings = cx.settings();
        let is_asked = settings.highlighting.as_deref().map(|style| style != "none");
        let is_wanted = is_asked.unwrap_or(settings.position.is_some());
        if is_asked == Some(true) && !cfg!(feature = "highlight") {
            let message =
                "this doc-hub was built without the feature `highlight`, so code is plain";
            cx.report(doc_model::Diagnostic::warning("option.unused", message));
        }
        Self { room: if is_wanted { MAX_PER_DOCUMENT } else { 0 } }
    }

    pub fn is_on(&self) -> bool {
        self.room > 0
    }

    /// `code` as markup, unless it is to stay plain.
    pub fn markup(&mut self, language: &str, code: &str) -> Option<String> {
        let is_short = code.lines().all(|line| line.len() <= LONGEST_LINE);
        if code.len() > self.room.min(LONGEST_BLOCK) || !is_short {
            return None;
        }
        let spans = grammars::spans(language, code)?;
        self.room -= code.len();
        let mut out = "<span class=\"highlighted\">".to_owned();
        let mut start = 0;
        for Span { end, class } in spans {
            if !class.is_empty() {
                out.extend(["<span class=\"", class, "\">"]);
            }
            push_text(&mut out, &code[start..end]);
            out.push_str(if class.is_empty() { "" } else { "</span>" });
            start = end;
        }
        Some(out + "</span>")
    }
}

/// A stretch of code, which starts where the one before it ends.
struct Span {
    end: usize,
    /// Empty for plain code.
    class: &'static str,
}

#[cfg(not(feature = "highlight"))]
mod grammars {
    use super::Span;

    pub fn spans(_language: &str, _code: &str) -> Option<Vec<Span>> {
        None
    }
}

#[cfg(feature = "highlight")]
mod grammars {
    use std::sync::LazyLock;

    use syntect::parsing::{ParseState, Scope, ScopeStack, SyntaxSet};

    use super::Span;

    static GRAMMARS: LazyLock<SyntaxSet> = LazyLock::new(SyntaxSet::load_defaults_newlines);

    /// The class for each kind of scope. The first that matches wins.
    static CLASSES: LazyLock<Vec<(Scope, &str)>> = LazyLock::new(|| {
        let classes = [
            ("comment", "co"),
            ("string", "st"),
            ("constant", "dv"),
            ("keyword.operator", ""),
            ("keyword.control.import", "pp"),
            ("keyword", "kw"),
            ("storage.type", "dt"),
            ("storage", "kw"),
            ("entity.name.tag", "dt"),
            ("entity.other.attribute-name", "at"),
            ("entity.name", "fu"),
            ("variable.function", "fu"),
            ("variable.parameter.option", "at"),
            ("support.function", "fu"),
            ("support.type", "dt"),
            ("support.class", "dt"),
        ];
        classes.iter().filter_map(|&(name, class)| Some((Scope::new(name).ok()?, class))).collect()
    });

    /// Cuts `code` into spans of one class each. `None` for an unknown language.
    pub fn spans(language: &str, code: &str) -> Option<Vec<Span>> {
        let token = match language {
            "" | "text" | "txt" | "plain" | "none" => return None,
            "shell" | "console" | "shell-session" => "sh",
            "csharp" => "cs",
            other => other,
        };
        let mut parser = ParseState::new(GRAMMARS.find_syntax_by_token(token)?);
        let mut scopes = ScopeStack::new();
        let mut spans: Vec<Span> = Vec::new();
        let mut end_span = |end: usize, scopes: &ScopeStack| {
            let class = class_of(scopes);
            match spans.last_mut() {
                Some(last) if last.end == end => {}
                Some(last) if last.class == class => last.end = end,
                _ if end > 0 => spans.push(Span { end, class }),
                _ => {}
            }
        };
        let mut line_start = 0;
        for line in code.split('\n') {
            // The grammars expect each line to end in a line feed.
            for (offset, change) in parser.parse_line(&format!("{line}\n"), &GRAMMARS).ok()? {
                end_span((line_start + offset).min(code.len()), &scopes);
                scopes.apply(&change).ok()?;
            }
            line_start += line.len() + 1;
        }
        end_span(code.len(), &scopes);
        Some(spans)
    }

    fn class_of(scopes: &ScopeStack) -> &'static str {
        let class = |scope: &Scope| CLASSES.iter().find(|(kind, _)| kind.is_prefix_of(*scope));
        scopes.as_slice().iter().rev().find_map(class).map_or("", |&(_, class)| class)
    }
}
