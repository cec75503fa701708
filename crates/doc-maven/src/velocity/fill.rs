//! Runs as much of a template as the known values decide, for a target that holds no templates.
//!
//! Velocity takes an unknown name for false. Here such a condition stays as it is, with all its
//! branches, since the name may well have a value in the real build.

use std::ops::Range;

use doc_model::Context;
use rustc_hash::FxHashMap;

use super::{Piece, Role, pieces};

/// What Maven's `$esc` prints.
const ESCAPES: [(&str, &str); 10] = [
    ("esc.d", "$"),
    ("esc.dollar", "$"),
    ("esc.h", "#"),
    ("esc.hash", "#"),
    ("esc.b", "\\"),
    ("esc.backslash", "\\"),
    ("esc.q", "\""),
    ("esc.s", "'"),
    ("esc.e", "!"),
    ("esc.n", "\n"),
];

/// What becomes of a stretch of the source.
pub(super) enum Step {
    Keep(Role),
    Print(String),
}

/// The state of an open `#if` or other body.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Body {
    /// Its directives stay in the text.
    Undecided,
    Taking,
    Seeking,
    /// A branch has been taken, or the whole lies in one that is not.
    Done,
}

struct Filler<'a> {
    source: &'a str,
    cx: &'a Context,
    /// By names in lower case. A name that `#set` gave an unknown value has none.
    set: FxHashMap<String, Option<String>>,
    project: FxHashMap<String, String>,
    bodies: Vec<Body>,
    undecided: usize,
    /// How many more bytes values may add, since `#set` can double one again and again.
    room: usize,
}

/// The stretches of `source` that do not stand for themselves, in order.
pub(super) fn steps(source: &str, cx: &Context) -> Vec<(Range<usize>, Step)> {
    let mut filler = Filler {
        source,
        cx,
        set: FxHashMap::default(),
        project: crate::project::values(cx),
        bodies: Vec::new(),
        undecided: 0,
        room: source.len().saturating_mul(10).max(1 << 20),
    };
    let (mut steps, mut done) = (Vec::new(), 0);
    for Piece { mut range, role } in pieces(source) {
        let was_skipping = filler.is_skipping();
        let step = filler.step(range.clone(), role);
        if matches!(step, Step::Print(_)) && !matches!(role, Role::Reference | Role::Literal) {
            range.end = after_line_end(source, range.end);
        }
        if was_skipping {
            range.start = done;
        }
        done = range.end;
        steps.push((range, step));
    }
    steps
}

/// Velocity removes the line end after a directive.
fn after_line_end(source: &str, end: usize) -> usize {
    let rest = source[end..].trim_start_matches([' ', '\t']).strip_prefix('\n');
    rest.map_or(end, |rest| source.len() - rest.len())
}

impl Filler<'_> {
    fn is_skipping(&self) -> bool {
        matches!(self.bodies.last(), Some(Body::Seeking | Body::Done))
    }

    fn step(&mut self, range: Range<usize>, role: Role) -> Step {
        let written = &self.source[range];
        let (name, arguments) = written.split_once('(').unwrap_or((written, ")"));
        let name = name.trim_matches(|c: char| !c.is_ascii_alphabetic());
        let arguments = arguments.strip_suffix(')').unwrap_or(arguments);
        let is_run = match role {
            Role::Open => self.open(name, arguments),
            Role::Branch => self.branch(name, arguments),
            Role::Close => match self.bodies.pop() {
                Some(Body::Undecided) => {
                    self.undecided -= 1;
                    false
                }
                body => body.is_some(),
            },
            _ if self.is_skipping() => true,
            Role::Comment => true,
            Role::Statement => name == "set" && self.assign(arguments),
            Role::Reference => return self.print(written).map_or(Step::Keep(role), Step::Print),
            Role::Literal => false,
        };
        if is_run { Step::Print(String::new()) } else { Step::Keep(role) }
    }

    fn open(&mut self, name: &str, condition: &str) -> bool {
        let body = match self.is_skipping() {
            true => Body::Done,
            false if name == "if" => self.test(condition),
            false => Body::Undecided,
        };
        self.bodies.push(body);
        self.undecided += usize::from(body == Body::Undecided);
        body != Body::Undecided
    }

    fn branch(&mut self, name: &str, condition: &str) -> bool {
        let next = match self.bodies.last() {
            None | Some(Body::Undecided) => return false,
            Some(Body::Seeking) if name == "else" => Body::Taking,
            Some(Body::Seeking) => self.test(condition),
            Some(_) => Body::Done,
        };
        self.bodies.pop();
        self.bodies.push(next);
        self.undecided += usize::from(next == Body::Undecided);
        next != Body::Undecided
    }

    fn test(&mut self, condition: &str) -> Body {
        match self.truth(condition) {
            Some(true) => Body::Taking,
            Some(false) => Body::Seeking,
            None => Body::Undecided,
        }
    }

    /// Knows `||`, `&&`, `==`, `!=` and `!`, but no parentheses.
    fn truth(&mut self, condition: &str) -> Option<bool> {
        let mut any = false;
        for alternative in condition.split("||") {
            let mut all = true;
            for term in alternative.split("&&").map(str::trim) {
                all &= match (term.split_once("=="), term.split_once("!=")) {
                    (Some((left, right)), _) => self.value(left)? == self.value(right)?,
                    (_, Some((left, right))) => self.value(left)? != self.value(right)?,
                    _ => {
                        let value = self.value(term.strip_prefix('!').unwrap_or(term))?;
                        matches!(value.as_str(), "" | "false") == term.starts_with('!')
                    }
                };
            }
            any |= all;
        }
        Some(any)
    }

    fn assign(&mut self, assignment: &str) -> bool {
        let Some((name, value)) = assignment.split_once('=') else { return false };
        let value = self.value(value).filter(|_| self.undecided == 0);
        let is_known = value.is_some();
        self.set.insert(bare(name.trim()).to_ascii_lowercase(), value);
        is_known
    }

    /// The value of a string, a number, a truth or one reference.
    fn value(&mut self, expression: &str) -> Option<String> {
        let text = expression.trim();
        let inside = |quote| {
            text.strip_prefix(quote)?.strip_suffix(quote).filter(|inside| !inside.contains(quote))
        };
        if let Some(plain) = inside('\'') {
            return Some(plain.to_owned());
        }
        if matches!(text, "true" | "false") || text.parse::<i64>().is_ok() {
            return Some(text.to_owned());
        }
        let Some(string) = inside('"') else {
            return pieces(text)
                .next()
                .filter(|piece| piece.range == (0..text.len()))
                .and_then(|_| self.print(text));
        };
        let (mut value, mut done) = (String::new(), 0);
        for piece in pieces(string) {
            value.extend([
                &string[done..piece.range.start],
                &self.print(&string[piece.range.clone()])?,
            ]);
            done = piece.range.end;
        }
        Some(value + &string[done..])
    }

    fn print(&mut self, written: &str) -> Option<String> {
        let reference = written.trim_start_matches('\\');
        let backslashes = written.len() - reference.len();
        let value = if backslashes % 2 == 1 {
            reference.to_owned()
        } else {
            self.look_up(bare(reference))?
        };
        self.room = self.room.checked_sub(value.len())?;
        Some("\\".repeat(backslashes / 2) + &value)
    }

    fn look_up(&self, name: &str) -> Option<String> {
        if let Some(name) = name.strip_suffix(".toLowerCase()") {
            return Some(self.known(name)?.to_lowercase());
        }
        if let Some(name) = name.strip_suffix(".toUpperCase()") {
            return Some(self.known(name)?.to_uppercase());
        }
        let argument = name.strip_prefix("context.get(").and_then(|rest| rest.strip_suffix(')'));
        self.known(argument.map_or(name, |quoted| quoted.trim_matches(['"', '\'', ' '])))
            .map(str::to_owned)
    }

    fn known(&self, name: &str) -> Option<&str> {
        let lower = name.to_ascii_lowercase();
        if let Some(value) = self.set.get(&lower) {
            return value.as_deref();
        }
        let escape = || ESCAPES.iter().find(|(known, _)| *known == name).map(|(_, text)| *text);
        let given = self.cx.settings().metadata.get(name);
        given.or_else(|| self.project.get(&lower).map(String::as_str)).or_else(escape)
    }
}

/// A reference without its `$`, `!` and braces.
fn bare(reference: &str) -> &str {
    let name = reference.trim_start_matches(['$', '!']);
    name.strip_prefix('{').and_then(|name| name.strip_suffix('}')).unwrap_or(name)
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use doc_model::{MemoryFiles, Settings};

    use super::*;
    use crate::velocity::Masked;

    #[track_caller]
    fn check(source: &str, expected: &str) {
        let pom = "<project><parent><version>2</version></parent><name>Pot</name><a/>\
                   <properties><lidColour>Red</lidColour><x.y>z</x.y></properties></project>";
        let mut settings = Settings::default();
        settings.metadata.add("project.name", "Kettle");
        let files = Arc::new(MemoryFiles::default().with("pom.xml", pom));
        let mut cx = Context::new(settings).with_files(files, "src/site/apt/a.apt.vm");
        cx.set_fills_templates(true);
        let (masked, text) = Masked::default().take_from(source, &cx);
        assert_eq!(masked.restore(&text), expected);
    }

    #[test]
    fn values_come_from_the_user_and_then_the_project() {
        check(
            "${project.name} $project.version ${lidColour.toLowerCase()} $context.get(\"x.y\")",
            "Kettle 2 red z",
        );
        check("${esc.d}{a} \\${b} $c ## gone\n#set($c = \"$lidColour!\")\n$c", "${a} ${b} $c Red!");
    }

    #[test]
    fn a_condition_is_run_only_if_its_values_are_known() {
        check(
            "#if($project.name == 'Pot')\na#if($b)c#end\n#elseif(!false)\nd\n#else\ne\n#end\nf",
            "d\nf",
        );
        check(
            "#if($b)\n#set($c = 1)$c\n#else\n$x.y\n#end",
            "#if($b)\n#set($c = 1)$c\n#else\nz\n#end",
        );
    }

    #[test]
    fn a_value_cannot_grow_without_end() {
        let source = format!("#set($a = 'x'){}", "#set($a = \"$a$a\")".repeat(60));
        let steps = steps(&source, &Context::default());
        assert!(matches!(steps.last(), Some((_, Step::Keep(Role::Statement)))));
    }
}
