//! Runs as much of a template as the known values decide, for a target that holds no templates.
//!
//! Velocity takes an unknown name for false. Here such a condition stays as it is, with all its
//! branches, since the name may well have a value in the real build.

use std::rc::Rc;

use doc_model::{Context, Diagnostic, Grade, LossKind, Result};
use rustc_hash::{FxHashMap, FxHashSet};

use super::expression::Scope;
use super::outline::{Branch, Directive, Node, Span, outline};
use super::value::Value;
use super::{Masked, Role, Template, call_of, pieces};
use crate::site::project_folder;

/// How deeply bodies, macros and files may lie within each other when they are run.
const MAX_DEPTH: usize = 100;
/// What a template may make or go through besides [`ROOM_PER_BYTE`] times its files.
const BASE_ROOM: usize = 16 << 20;
const ROOM_PER_BYTE: usize = 32;
/// What running a node costs beyond its text, so that empty loops count too.
const NODE_COST: usize = 16;

const LOOP_NAMES: [&str; 6] = [
    "foreach.index",
    "foreach.count",
    "velocityCount",
    "foreach.first",
    "foreach.last",
    "foreach.hasNext",
];

static COMMENT: LossKind =
    LossKind::new("velocity.comment", Grade::Look, "Velocity's comments were left out");

struct Macro {
    parameters: Vec<String>,
    body: Rc<[Node]>,
}

/// What comes after a node has been run.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Flow {
    Next,
    /// `#break` ends the innermost loop, macro or file.
    Break,
    Stop,
}

struct Filler<'a> {
    out: &'a mut String,
    masked: &'a mut Masked,
    cx: &'a mut Context,
    scope: Scope,
    macros: FxHashMap<String, Rc<Macro>>,
    /// The names that need no further note for having no value.
    noted: FxHashSet<String>,
    /// The text of each file that has been read, by its path.
    files: FxHashMap<String, Rc<str>>,
    /// The folder of the file being run, as a start of names for the context; empty for the page.
    folder: String,
    /// How many directives whose outcome is unknown lie around the node being run.
    undecided: usize,
    depth: usize,
    /// The offset of the node being run.
    origin: usize,
    /// Nothing but comments and blank lines has come so far.
    is_at_top: bool,
}

/// Appends to `out` what `source`, which starts at the offset `base`, prints. What cannot be run
/// becomes stand-ins of `masked`.
pub(super) fn fill(
    source: &str,
    base: usize,
    out: &mut String,
    masked: &mut Masked,
    cx: &mut Context,
) -> Result<()> {
    let room = source.len().saturating_mul(ROOM_PER_BYTE).saturating_add(BASE_ROOM);
    let mut filler = Filler {
        out,
        masked,
        cx,
        scope: Scope::new(room),
        macros: FxHashMap::default(),
        noted: LOOP_NAMES.into_iter().map(str::to_owned).collect(),
        files: FxHashMap::default(),
        folder: String::new(),
        undecided: 0,
        depth: 0,
        origin: base,
        is_at_top: base == 0,
    };
    filler.run_file(&outline(source, &|offset| base + offset))?;
    filler.note_missing();
    Ok(())
}

impl Filler<'_> {
    /// A macro may be called above its definition.
    fn run_file(&mut self, nodes: &[Node]) -> Result<Flow> {
        for node in nodes {
            if let Node::Nested(branches, _) = node {
                self.define_macro(&branches[0]);
            }
        }
        self.run(nodes)
    }

    fn run(&mut self, nodes: &[Node]) -> Result<Flow> {
        self.depth += 1;
        let mut flow = Flow::Next;
        self.spend(NODE_COST)?;
        for node in nodes {
            flow = match node {
                Node::Text(span) => self.print(&span.text, span.origin).map(|()| Flow::Next)?,
                Node::Single(directive) => self.single(directive)?,
                Node::Nested(branches, end) => self.nested(branches, end.as_ref())?,
            };
            if flow != Flow::Next {
                break;
            }
        }
        self.depth -= 1;
        self.spend(0)?;
        Ok(flow)
    }

    fn spend(&mut self, bytes: usize) -> Result<()> {
        let place = self.cx.place(self.origin);
        if self.scope.spend(bytes) && self.depth <= MAX_DEPTH {
            return self
                .cx
                .limits()
                .check_unpacked(self.out.len())
                .map_err(|error| error.at(place));
        }
        let message = "this template repeats or calls itself too often to be filled in";
        let hint = "look for a macro or a file that takes itself in, or a very long loop";
        Err(Diagnostic::error("limit.template", message).at(place).with_hint(hint).into())
    }

    fn print(&mut self, text: &str, origin: usize) -> Result<()> {
        self.is_at_top &= text.trim().is_empty();
        self.masked.append_plain(self.out, text, origin);
        self.spend(text.len() + NODE_COST)
    }

    /// Leaves a piece as it is written.
    fn keep(&mut self, text: &str, role: Role, origin: usize) -> Result<()> {
        self.print("", origin)?;
        self.is_at_top = false;
        self.masked.push(self.out, Template::new(text, role));
        self.spend(text.len())
    }

    fn keep_directive(&mut self, directive: &Directive) -> Result<()> {
        let Span { text, origin } = &directive.span;
        self.keep(text, directive.role, *origin)?;
        self.print(&directive.line_end, origin + text.len())
    }

    /// Names the variables without a value in the directive that was started last, each once.
    fn note_missing(&mut self) {
        for name in self.scope.missing.drain(..) {
            if self.noted.insert(name.clone()) {
                let note = Diagnostic::note("velocity.no-value", format!("`{name}` has no value"))
                    .at(self.cx.place(self.origin))
                    .with_hint(format!("give it one with -M {name}=VALUE"));
                self.cx.report(note);
            }
        }
    }

    /// The name and the arguments of a directive that is about to be run.
    fn start<'d>(&mut self, directive: &'d Directive) -> Result<(&'d str, &'d str)> {
        self.note_missing();
        self.origin = directive.span.origin;
        self.spend(directive.span.text.len() + NODE_COST)?;
        Ok(call_of(&directive.span.text))
    }

    fn single(&mut self, directive: &Directive) -> Result<Flow> {
        let (name, arguments) = self.start(directive)?;
        let text = directive.span.text.as_str();
        let is_decided = self.undecided == 0;
        match (directive.role, name) {
            (Role::Reference, _) => return self.reference(text),
            (Role::Literal, _) => self.print(&text[3..text.len() - 3], self.origin + 3)?,
            // At the top it is nearly always the licence.
            (Role::Comment, _) if self.is_at_top && self.depth == 1 => {
                self.masked.add_to_header(text)
            }
            (Role::Comment, _) => self.cx.lose(&COMMENT, self.cx.place(self.origin)),
            (Role::Statement, "set") if self.assign(arguments) => {}
            (Role::Statement, "break") if is_decided => return Ok(Flow::Break),
            (Role::Statement, "stop") if is_decided => return Ok(Flow::Stop),
            (Role::Statement, "parse" | "include") => {
                return self.take_in(directive, name, arguments);
            }
            (Role::Statement, _) if self.macros.contains_key(name) => {
                return self.call(directive, None);
            }
            // As in `Pot#fill($water)`, which is a link to a method.
            (Role::Statement, _) if !directive.starts_line && !super::scan::is_directive(name) => {
                let origin = self.origin;
                let (start, rest) = text.split_at(text.find('#').unwrap_or(0) + 1);
                self.print(start, origin)?;
                return self.run(&outline(&format!("{rest}{}", directive.line_end), &|_| origin));
            }
            _ => self.keep_directive(directive)?,
        }
        Ok(Flow::Next)
    }

    fn reference(&mut self, written: &str) -> Result<Flow> {
        let origin = self.origin;
        let reference = written.trim_start_matches('\\');
        let backslashes = written.len() - reference.len();
        let value = if backslashes % 2 == 1 {
            Value::text(reference)
        } else {
            self.scope.evaluate(reference, self.cx)
        };
        let kept_backslashes = &written[..backslashes / 2];
        match (&value, value.printed()) {
            (_, Some(text)) => self.print(&[kept_backslashes, &text].concat(), origin)?,
            (Value::Block(body), _) => return self.run(body),
            (Value::Partial(text), _) if **text != *reference => {
                let mut done = 0;
                for piece in pieces(text).filter(|piece| piece.role == Role::Reference) {
                    self.print(&text[done..piece.range.start], origin)?;
                    done = piece.range.end;
                    self.keep(&text[piece.range], Role::Reference, origin)?;
                }
                self.print(&text[done..], origin)?;
            }
            _ => self.keep(written, Role::Reference, origin)?,
        }
        Ok(Flow::Next)
    }

    /// Returns whether the value is known.
    fn assign(&mut self, assignment: &str) -> bool {
        let Some((name, expression)) = assignment.split_once('=') else { return false };
        let value = if self.undecided == 0 {
            self.scope.evaluate(expression, self.cx)
        } else {
            Value::Unknown
        };
        let is_known = !matches!(value, Value::Unknown);
        self.scope.variables.insert(bare(name).to_owned(), value);
        is_known
    }

    fn nested(&mut self, branches: &[Branch], end: Option<&Directive>) -> Result<Flow> {
        let first = &branches[0];
        let (name, arguments) = self.start(&first.start)?;
        match name {
            "if" => return self.choose(branches, end),
            "foreach" => {
                if let Some((variable, items)) = self.items(arguments) {
                    return self.repeat(bare(variable), &items, branches);
                }
                // It is the list that lacks a value, and not the loop's variable.
                let variable = arguments.split_whitespace().next().unwrap_or_default();
                self.noted.insert(bare(variable).to_owned());
            }
            "macro" if self.define_macro(first) => return Ok(Flow::Next),
            "define" if self.undecided == 0 => {
                self.scope
                    .variables
                    .insert(bare(arguments).to_owned(), Value::Block(first.body.clone()));
                return Ok(Flow::Next);
            }
            _ if self.macros.contains_key(name) => {
                return self.call(&first.start, Some(first.body.clone()));
            }
            _ => {}
        }
        self.keep_branches(branches, end)
    }

    fn keep_branches(&mut self, branches: &[Branch], end: Option<&Directive>) -> Result<Flow> {
        self.undecided += 1;
        for branch in branches {
            self.keep_directive(&branch.start)?;
            self.run(&branch.body)?;
        }
        self.undecided -= 1;
        end.map_or(Ok(()), |end| self.keep_directive(end))?;
        Ok(Flow::Next)
    }

    fn choose(&mut self, branches: &[Branch], end: Option<&Directive>) -> Result<Flow> {
        for (index, branch) in branches.iter().enumerate() {
            let (name, condition) = self.start(&branch.start)?;
            match if name == "else" {
                Some(true)
            } else {
                self.scope.evaluate(condition, self.cx).truth()
            } {
                Some(true) => return self.run(&branch.body),
                Some(false) => {}
                None => return self.keep_branches(&branches[index..], end),
            }
        }
        Ok(Flow::Next)
    }

    /// The variable and the items of `$item in $list`, if the list is known.
    fn items<'t>(&mut self, arguments: &'t str) -> Option<(&'t str, Rc<[Value]>)> {
        let (variable, rest) = arguments.trim_start().split_once(char::is_whitespace)?;
        match self.scope.evaluate(rest.trim_start().strip_prefix("in")?, self.cx) {
            Value::List(items) => Some((variable, items)),
            _ => None,
        }
    }

    fn repeat(&mut self, variable: &str, items: &[Value], branches: &[Branch]) -> Result<Flow> {
        if let ([], Some(otherwise)) = (items, branches.get(1)) {
            return self.run(&otherwise.body);
        }
        for (index, item) in items.iter().enumerate() {
            let count = Value::Number(index as i64 + 1);
            let is_last = index + 1 == items.len();
            let facts = [
                Value::Number(index as i64),
                count.clone(),
                count,
                Value::Truth(index == 0),
                Value::Truth(is_last),
                Value::Truth(!is_last),
            ];
            let bindings = LOOP_NAMES.into_iter().zip(facts).chain([(variable, item.clone())]);
            match self.run_with(bindings.collect(), &branches[0].body)? {
                Flow::Next => {}
                Flow::Break => break,
                Flow::Stop => return Ok(Flow::Stop),
            }
        }
        Ok(Flow::Next)
    }

    /// Runs `body` with these variables, which then get their old values back.
    fn run_with(&mut self, bindings: Vec<(&str, Value)>, body: &[Node]) -> Result<Flow> {
        self.spend(bindings.len() * NODE_COST)?;
        let mut outer = Vec::new();
        for (name, value) in bindings {
            outer.push((name, self.scope.variables.insert(name.to_owned(), value)));
        }
        let flow = self.run(body)?;
        for (name, value) in outer.into_iter().rev() {
            match value {
                Some(value) => self.scope.variables.insert(name.to_owned(), value),
                None => self.scope.variables.remove(name),
            };
        }
        Ok(flow)
    }

    /// Returns whether `branch` is the definition of a macro.
    fn define_macro(&mut self, branch: &Branch) -> bool {
        let (directive, arguments) = call_of(&branch.start.span.text);
        let mut words = arguments.split([' ', '\t', '\n', ',']).filter(|word| !word.is_empty());
        // Parameters with default values are not run.
        let Some(name) = words.next().filter(|_| directive == "macro" && !arguments.contains('='))
        else {
            return false;
        };
        let parameters = words.map(|word| bare(word).to_owned()).collect();
        self.macros
            .insert(name.to_owned(), Rc::new(Macro { parameters, body: branch.body.clone() }));
        true
    }

    /// `content` is the body of a call that starts with `#@`.
    fn call(&mut self, directive: &Directive, content: Option<Rc<[Node]>>) -> Result<Flow> {
        let (name, arguments) = call_of(&directive.span.text);
        let (Some(called), Some(values)) =
            (self.macros.get(name).cloned(), self.scope.evaluate_all(arguments, self.cx))
        else {
            self.keep_directive(directive)?;
            return content.map_or(Ok(Flow::Next), |body| self.run(&body));
        };
        let parameters = called.parameters.iter().map(String::as_str);
        let bindings =
            parameters.zip(values).chain(content.map(|body| ("bodyContent", Value::Block(body))));
        self.run_with(bindings.collect(), &called.body).map(Flow::past_break)
    }

    /// Runs `#parse` or `#include`.
    fn take_in(&mut self, directive: &Directive, name: &str, arguments: &str) -> Result<Flow> {
        let values = self.scope.evaluate_all(arguments, self.cx);
        let names =
            values.and_then(|values| values.iter().map(Value::printed).collect::<Option<Vec<_>>>());
        let found = names
            .and_then(|names| names.iter().map(|file| self.read(file)).collect::<Option<Vec<_>>>());
        let Some(files) = found else { return self.keep_directive(directive).map(|()| Flow::Next) };
        let origin = self.origin;
        for (path, text) in files {
            if name == "include" {
                self.print(&text, origin)?;
                continue;
            }
            self.spend(text.len())?;
            let folder = path[..path.rfind('/').map_or(0, |slash| slash + 1)].to_owned();
            let outer = std::mem::replace(&mut self.folder, folder);
            let flow = self.run_file(&outline(&text, &|_| origin))?;
            self.folder = outer;
            if flow == Flow::Stop {
                return Ok(flow);
            }
        }
        Ok(Flow::Next)
    }

    /// The path and the text of a file that lies beside the one being run, or in the project.
    fn read(&mut self, name: &str) -> Option<(String, Rc<str>)> {
        let places = [
            format!("{}{name}", self.folder),
            name.to_owned(),
            format!("{}/{name}", project_folder(self.cx)),
        ];
        // Looking at the disk takes far longer than running a node.
        self.scope.spend(NODE_COST * 64);
        let path =
            places.iter().find_map(|place| self.cx.find_file(place)).map(|path| format!("/{path}"));
        if let Some((path, text)) = path.as_ref().and_then(|path| self.files.get_key_value(path)) {
            return Some((path.clone(), text.clone()));
        }
        let path = path.unwrap_or_else(|| name.to_owned());
        match self.cx.read_file(&path) {
            Ok(bytes) => {
                let text: Rc<str> = doc_text::decode_quietly(&bytes).into();
                self.scope.room =
                    self.scope.room.saturating_add(text.len().saturating_mul(ROOM_PER_BYTE));
                self.files.insert(path.clone(), text.clone());
                Some((path, text))
            }
            Err(error) => {
                let warning = Diagnostic::warning(
                    "velocity.missing-file",
                    format!("`{name}` cannot be taken in: {error}"),
                );
                let hint = "it must lie beside the page, or be named from the folder of pom.xml";
                self.cx.report(warning.at(self.cx.place(self.origin)).with_hint(hint));
                None
            }
        }
    }
}

impl Flow {
    /// The flow after something that `#break` ends.
    fn past_break(self) -> Self {
        if self == Self::Break { Self::Next } else { self }
    }
}

/// A reference without its `$`, `!` and braces.
pub(super) fn bare(reference: &str) -> &str {
    let name = reference.trim().trim_start_matches(['$', '!']);
    name.strip_prefix('{').and_then(|name| name.strip_suffix('}')).unwrap_or(name)
}
