//! Finds the parts of a text that Velocity acts on. What it would refuse is left as plain text.

use std::ops::Range;

use rustc_hash::FxHashSet;

/// What a piece of Velocity does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// It prints something: `$name`, `${a.b("c")}`, or either with backslashes before it.
    Reference,
    /// It starts a body: `#if`, `#foreach`, `#macro`, `#define`.
    Open,
    /// It starts another branch: `#else`, `#elseif`.
    Branch,
    /// It ends a body: `#end`.
    Close,
    /// Any other directive, such as `#set`, or the call of a macro.
    Statement,
    /// `## comment` without its line end, or `#* comment *#`.
    Comment,
    /// `#[[ text ]]#`, which prints its inside untouched.
    Literal,
}

/// Each directive's name, its role, and whether it takes arguments.
const DIRECTIVES: &[(&str, Role, bool)] = &[
    ("if", Role::Open, true),
    ("foreach", Role::Open, true),
    ("macro", Role::Open, true),
    ("define", Role::Open, true),
    ("elseif", Role::Branch, true),
    ("else", Role::Branch, false),
    ("end", Role::Close, false),
    ("set", Role::Statement, true),
    ("include", Role::Statement, true),
    ("parse", Role::Statement, true),
    ("evaluate", Role::Statement, true),
    ("break", Role::Statement, false),
    ("stop", Role::Statement, false),
];

pub(super) fn is_directive(name: &str) -> bool {
    DIRECTIVES.iter().any(|(known, ..)| *known == name)
}

/// A part of a text that Velocity acts on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece {
    /// Where it is.
    pub range: Range<usize>,
    /// What it does.
    pub role: Role,
}

/// The pieces of a text, in order.
#[derive(Debug)]
pub struct Pieces<'a> {
    text: &'a str,
    at: usize,
    /// The names that `#macro` has defined. `Tea#brew()` is a call only if `brew` is one.
    macros: FxHashSet<&'a str>,
    /// Any `#name(...)` within a line may be a call, since another file may define it.
    takes_any_call: bool,
    /// How many more bytes may be searched in vain for closers, which keeps the time linear.
    patience: usize,
}

/// The references, directives, comments and literal blocks of `text`.
pub fn pieces(text: &str) -> Pieces<'_> {
    Pieces {
        text,
        at: 0,
        macros: FxHashSet::default(),
        takes_any_call: false,
        patience: text.len().saturating_mul(32),
    }
}

/// The name of a directive or of the macro that it calls, and what stands in its parentheses. Both
/// are empty for any other piece.
pub fn call_of(piece: &str) -> (&str, &str) {
    let Some(call) = piece
        .trim_start_matches('\\')
        .strip_prefix('#')
        .filter(|call| !call.starts_with(['#', '*', '[']))
    else {
        return ("", "");
    };
    let (name, arguments) = call.split_once('(').unwrap_or((call, ")"));
    (
        name.trim_matches(['{', '}', '@', ' ', '\t']),
        arguments.strip_suffix(')').unwrap_or(arguments),
    )
}

impl Iterator for Pieces<'_> {
    type Item = Piece;

    fn next(&mut self) -> Option<Piece> {
        let bytes = self.text.as_bytes();
        loop {
            let from = self.at;
            let sign = from + memchr::memchr2(b'$', b'#', &bytes[from..])?;
            self.at = sign + 1;
            let found = match bytes[sign] {
                b'$' => self.reference_end(sign + 1).map(|end| (end, Role::Reference)),
                _ => self.after_hash(sign),
            };
            let Some((mut end, mut role)) = found else { continue };
            let mut start = sign;
            if !matches!(role, Role::Comment | Role::Literal) {
                start -= bytes[from..sign].iter().rev().take_while(|&&byte| byte == b'\\').count();
                if role != Role::Reference && (sign - start) % 2 == 1 {
                    end = self.directive_name(sign + 1).map_or(end, |(_, end)| end);
                    role = Role::Reference;
                }
            }
            self.at = end;
            return Some(Piece { range: start..end, role });
        }
    }
}

impl<'a> Pieces<'a> {
    pub(super) fn with_any_call(mut self) -> Self {
        self.takes_any_call = true;
        self
    }

    /// Whether parentheses open at `open` and close soon, on their line, around no directive.
    fn has_short_arguments(&mut self, open: usize) -> bool {
        self.byte(open) == b'('
            && self.closed(open, b')').is_some_and(|end| {
                self.patience = self.patience.saturating_sub(end - open);
                !self.text[open..end].contains(['\n', '#'])
            })
    }

    fn byte(&self, at: usize) -> u8 {
        self.text.as_bytes().get(at).copied().unwrap_or(0)
    }

    fn name_end(&self, start: usize) -> Option<usize> {
        let first = self.byte(start);
        let is_in_name = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
        (first.is_ascii_alphabetic() || first == b'_').then(|| {
            start + self.text[start..].bytes().take_while(|&byte| is_in_name(byte)).count()
        })
    }

    fn reference_end(&mut self, mut at: usize) -> Option<usize> {
        at += usize::from(self.byte(at) == b'!');
        if self.byte(at) == b'{' {
            self.name_end(at + 1)?;
            return self.closed(at, b'}');
        }
        at = self.name_end(at)?;
        loop {
            let next = match self.byte(at) {
                b'.' => self.name_end(at + 1).map(|end| match self.byte(end) {
                    b'(' => self.closed(end, b')').unwrap_or(end),
                    _ => end,
                }),
                b'[' if matches!(self.byte(at + 1), b'0'..=b'9' | b'$' | b'"' | b'\'') => {
                    self.closed(at, b']')
                }
                _ => None,
            };
            let Some(next) = next else { return Some(at) };
            at = next;
        }
    }

    fn after_hash(&mut self, sign: usize) -> Option<(usize, Role)> {
        let rest = &self.text[sign + 1..];
        if rest.starts_with('#') {
            return Some((sign + 1 + rest.find('\n').unwrap_or(rest.len()), Role::Comment));
        }
        if rest.starts_with('*') {
            return self.after(sign + 2, "*#").map(|end| (end, Role::Comment));
        }
        if rest.starts_with("[[") {
            return self.after(sign + 3, "]]#").map(|end| (end, Role::Literal));
        }
        let has_body = rest.starts_with('@');
        let (name, end) = self.directive_name(sign + 1 + usize::from(has_body))?;
        let starts_line = sign == 0 || self.byte(sign - 1) == b'\n';
        let role = match DIRECTIVES.iter().find(|(known, ..)| *known == name) {
            Some(&(_, role, false)) => return Some((end, role)),
            Some(&(_, role, true)) => role,
            None if has_body => Role::Open,
            None if self.macros.contains(name) => Role::Statement,
            None if starts_line && self.byte(end) == b'(' => Role::Statement,
            None if self.takes_any_call && self.has_short_arguments(end) => Role::Statement,
            None => return None,
        };
        let open = self.after_blanks(end);
        let end = (self.byte(open) == b'(').then(|| self.closed(open, b')'))??;
        if name == "macro" {
            let start = self.after_blanks(open + 1);
            self.macros.extend(self.name_end(start).map(|end| &self.text[start..end]));
        }
        Some((end, role))
    }

    /// The name at `at`, with or without braces, and where it ends.
    fn directive_name(&self, at: usize) -> Option<(&'a str, usize)> {
        let brace = usize::from(self.byte(at) == b'{');
        let end = self.name_end(at + brace)?;
        (brace == 0 || self.byte(end) == b'}').then(|| (&self.text[at + brace..end], end + brace))
    }

    fn after_blanks(&self, at: usize) -> usize {
        self.text.len() - self.text[at..].trim_start_matches([' ', '\t']).len()
    }

    /// The offset after the next `closer`.
    fn after(&mut self, from: usize, closer: &str) -> Option<usize> {
        let rest = &self.text.as_bytes()[from..];
        let rest = &rest[..rest.len().min(self.patience)];
        let found = memchr::memmem::find(rest, closer.as_bytes());
        self.patience -= if found.is_none() { rest.len() } else { 0 };
        Some(from + found? + closer.len())
    }

    /// The offset after the bracket that matches the one at `open`. Only parentheses span lines.
    fn closed(&mut self, open: usize, closer: u8) -> Option<usize> {
        let opener = self.byte(open);
        let mut depth = 0usize;
        let mut quote = None;
        let mut searched = 0;
        for &byte in self.text.as_bytes()[open..].iter().take(self.patience) {
            searched += 1;
            match byte {
                b'\n' if closer != b')' => break,
                _ if quote.is_some() => quote = quote.filter(|&quote| quote != byte),
                b'"' | b'\'' => quote = Some(byte),
                _ if byte == opener => depth += 1,
                _ if byte == closer && depth == 1 => return Some(open + searched),
                _ if byte == closer => depth -= 1,
                _ => {}
            }
        }
        self.patience -= searched;
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(text: &str, expected: &[&str]) {
        assert_eq!(pieces(text).map(|piece| &text[piece.range]).collect::<Vec<_>>(), expected);
    }

    #[test]
    fn references_end_where_velocity_ends_them() {
        check("$a.b. $!c, ${d.e(\"}\")}x", &["$a.b", "$!c", "${d.e(\"}\")}"]);
        check("$list[0].get('x)') \\${shown}", &["$list[0].get('x)')", "\\${shown}"]);
        check("$5 $\\{x\\} ${ } ${open", &[]);
    }

    #[test]
    fn only_known_names_are_directives() {
        check("#{if}($a)b#else c#end #endless Tea#brew()", &["#{if}($a)", "#else", "#end"]);
        check("#macro( brew )#end Tea#brew()", &["#macro( brew )", "#end", "#brew()"]);
        check(
            "a ## b\n#* c *# #[[$d]]# \\#if($e)",
            &["## b", "#* c *#", "#[[$d]]#", "\\#if", "$e"],
        );
    }
}
