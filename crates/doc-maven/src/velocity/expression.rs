//! Works out the expressions of a template. What depends on a name without a value is unknown.

use std::cell::OnceCell;

use doc_model::Context;
use rustc_hash::FxHashMap;

use super::value::Value;
use super::{Role, pieces};
use crate::pom::Pom;

const MAX_DEPTH: usize = 32;

/// What Maven's `$esc` prints.
pub const ESCAPES: [(&str, &str); 10] = [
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

/// The binary operators, from the loosest to the tightest, each with its other spelling.
const OPERATORS: [&[(&str, &str)]; 6] = [
    &[("||", "or")],
    &[("&&", "and")],
    &[("==", "eq"), ("!=", "ne")],
    &[("<=", "le"), (">=", "ge"), ("<", "lt"), (">", "gt")],
    &[("+", "+"), ("-", "-")],
    &[("*", "*"), ("/", "/"), ("%", "%")],
];

/// The names that a template can refer to.
pub struct Scope {
    /// What the template has set. `$foreach.count` and its like are under their whole names.
    pub variables: FxHashMap<String, Value>,
    /// The names that were looked up in vain, since this was last emptied.
    pub missing: Vec<String>,
    pom: OnceCell<Pom>,
    /// How many more bytes the template may make or go through.
    pub room: usize,
}

impl Scope {
    pub fn new(room: usize) -> Self {
        Self { variables: FxHashMap::default(), missing: Vec::new(), pom: OnceCell::new(), room }
    }

    /// Takes `bytes` from the room, and says whether any is left.
    pub fn spend(&mut self, bytes: usize) -> bool {
        self.room = self.room.saturating_sub(bytes);
        self.room > 0
    }

    /// The value of a text that is one expression.
    pub fn evaluate(&mut self, text: &str, cx: &Context) -> Value {
        match self.evaluate_all(text, cx).as_deref() {
            Some([value]) => value.clone(),
            _ => Value::Unknown,
        }
    }

    /// The values of expressions that commas or blanks part, unless they cannot be parsed.
    pub fn evaluate_all(&mut self, text: &str, cx: &Context) -> Option<Vec<Value>> {
        Parser { rest: text, scope: self, cx, depth: 0 }.arguments("")
    }

    fn pom(&self, cx: &Context) -> &Pom {
        self.pom.get_or_init(|| Pom::of(cx))
    }

    /// The value of names joined by dots, of which the first is no variable.
    fn look_up(&mut self, path: &str, cx: &Context) -> Value {
        if let Some(value) = self.variables.get(path) {
            return value.clone();
        }
        if let Some(given) = cx.settings().metadata.get(path) {
            return given.parse().map_or_else(|_| Value::text(given), Value::Truth);
        }
        if let Some((_, text)) = ESCAPES.iter().find(|(name, _)| *name == path) {
            return Value::text(text);
        }
        // To Velocity `$a.b` is a part of `$a`, so it never names a property with a dot.
        let found = match path.contains('.') {
            true => self.pom(cx).value(path),
            false => self.pom(cx).property(path),
        };
        self.value_or_missing(path, found)
    }

    fn value_or_missing(&mut self, name: &str, found: Option<String>) -> Value {
        if found.is_none() {
            self.missing.push(name.to_owned());
        }
        found.map_or(Value::Unknown, |text| Value::text(&text))
    }
}

/// Evaluates as it parses. `None` is a fault of syntax.
struct Parser<'a> {
    rest: &'a str,
    scope: &'a mut Scope,
    cx: &'a Context,
    depth: usize,
}

impl<'a> Parser<'a> {
    /// Takes `mark` if it comes next.
    fn take(&mut self, mark: &str) -> bool {
        let rest = self.rest.strip_prefix(mark);
        self.rest = rest.unwrap_or(self.rest);
        rest.is_some()
    }

    /// Takes `token` if it comes after any blanks.
    fn token(&mut self, token: &str) -> bool {
        self.rest = self.rest.trim_start();
        let is_word = token.starts_with(is_in_name);
        let goes_on = self
            .rest
            .strip_prefix(token)
            .is_some_and(|rest| is_word && rest.starts_with(is_in_name));
        !goes_on && self.take(token)
    }

    fn name(&mut self) -> Option<&'a str> {
        let (name, rest) =
            self.rest.split_at(self.rest.find(|c| !is_in_name(c)).unwrap_or(self.rest.len()));
        self.rest = rest;
        (!name.is_empty()).then_some(name)
    }

    /// The values up to `closer`, or if that is empty, up to the end.
    fn arguments(&mut self, closer: &str) -> Option<Vec<Value>> {
        let mut values = Vec::new();
        while !(self.token(closer) && (!closer.is_empty() || self.rest.is_empty())) {
            values.push(self.binary(0)?);
            self.token(",");
        }
        Some(values)
    }

    fn binary(&mut self, level: usize) -> Option<Value> {
        let Some(operators) = OPERATORS.get(level) else { return self.operand() };
        let mut value = self.binary(level + 1)?;
        while let Some((operator, _)) =
            operators.iter().find(|(mark, word)| self.token(mark) || self.token(word))
        {
            let right = self.binary(level + 1)?;
            self.scope.spend(value.size() + right.size()).then_some(())?;
            value = apply(operator, &value, &right).unwrap_or(Value::Unknown);
        }
        Some(value)
    }

    fn operand(&mut self) -> Option<Value> {
        self.depth += 1;
        let value = if self.depth > MAX_DEPTH { None } else { self.unguarded_operand() };
        self.depth -= 1;
        value.filter(|value| self.scope.spend(value.size()))
    }

    fn unguarded_operand(&mut self) -> Option<Value> {
        if self.token("!") || self.token("not") {
            return Some(
                self.operand()?.truth().map_or(Value::Unknown, |truth| Value::Truth(!truth)),
            );
        }
        if self.token("(") {
            return self.binary(0).filter(|_| self.token(")"));
        }
        if self.token("[") {
            return self.list();
        }
        if self.rest.starts_with('$') {
            let written = self.rest;
            return Some(match self.reference()? {
                Value::Unknown => Value::Partial(written[..written.len() - self.rest.len()].into()),
                value => value,
            });
        }
        if self.rest.starts_with(['"', '\'']) {
            return self.string();
        }
        let is_negative = self.take("-");
        let word = self.name()?;
        let number =
            word.parse::<i64>().ok().map(|number| if is_negative { -number } else { number });
        number.map(Value::Number).or_else(|| word.parse().ok().map(Value::Truth))
    }

    /// A list or a range, after its `[`.
    fn list(&mut self) -> Option<Value> {
        if self.token("]") {
            return Some(Value::List([].into()));
        }
        let first = self.binary(0)?;
        if self.token("..") {
            let last = self.binary(0).filter(|_| self.token("]"))?;
            let (Value::Number(first), Value::Number(last)) = (first, last) else {
                return Some(Value::Unknown);
            };
            let count = usize::try_from(first.abs_diff(last)).ok()?;
            self.scope.spend(count.saturating_mul(size_of::<Value>())).then_some(())?;
            let mut numbers: Vec<Value> =
                (first.min(last)..=first.max(last)).map(Value::Number).collect();
            if first > last {
                numbers.reverse();
            }
            return Some(Value::List(numbers.into()));
        }
        self.token(",");
        let mut items = vec![first];
        items.append(&mut self.arguments("]")?);
        // Lists of lists could be made to nest without bound.
        let is_flat = !items.iter().any(|item| matches!(item, Value::List(_)));
        Some(if is_flat { Value::List(items.into()) } else { Value::Unknown })
    }

    fn string(&mut self) -> Option<Value> {
        let quote = &self.rest[..1];
        self.take(quote);
        let mut text = String::new();
        loop {
            let (part, rest) = self.rest.split_once(quote)?;
            self.rest = rest;
            text.push_str(part);
            // A doubled quotation mark stands for itself.
            if !self.take(quote) {
                break;
            }
            text.push_str(quote);
        }
        if quote == "'" { Some(Value::text(&text)) } else { self.interpolated(&text) }
    }

    fn interpolated(&mut self, text: &str) -> Option<Value> {
        let mut out = String::new();
        let mut is_partial = false;
        let mut done = 0;
        for piece in pieces(text).filter(|piece| piece.role != Role::Comment) {
            let written = &text[piece.range.clone()];
            if !written.starts_with('$') {
                return Some(Value::Unknown);
            }
            let value = Parser { rest: written, scope: self.scope, cx: self.cx, depth: self.depth }
                .operand();
            let printed = value.as_ref().and_then(Value::printed);
            is_partial |= printed.is_none();
            let shown = if let Some(Value::Partial(partial)) = &value { partial } else { written };
            out.extend([&text[done..piece.range.start], printed.as_deref().unwrap_or(shown)]);
            done = piece.range.end;
        }
        out.push_str(&text[done..]);
        Some(if is_partial { Value::Partial(out.into()) } else { Value::text(&out) })
    }

    fn reference(&mut self) -> Option<Value> {
        self.take("$");
        self.take("!");
        let has_brace = self.take("{");
        let mut path = self.name()?.to_owned();
        // There is none while the reference is only names joined by dots.
        let mut value = self.scope.variables.get(&path).cloned();
        loop {
            let (member, arguments) = if self.take("[") {
                ("get", Some(self.arguments("]")?))
            } else if self
                .rest
                .strip_prefix('.')
                .is_some_and(|rest| rest.starts_with(char::is_alphabetic))
            {
                self.take(".");
                let name = self.name()?;
                (name, if self.take("(") { Some(self.arguments(")")?) } else { None })
            } else {
                break;
            };
            value = self.member(&mut path, value, member, arguments.as_deref());
        }
        (!has_brace || self.take("}"))
            .then(|| value.unwrap_or_else(|| self.scope.look_up(&path, self.cx)))
    }

    /// The value of a member of `owner`, or without an owner, of `path`. There is none if the member
    /// only makes the path longer.
    fn member(
        &mut self,
        path: &mut String,
        owner: Option<Value>,
        member: &str,
        arguments: Option<&[Value]>,
    ) -> Option<Value> {
        let getter = member
            .strip_prefix("get")
            .filter(|name| name.starts_with(|c: char| c.is_ascii_uppercase()));
        let has_properties = matches!(path.as_str(), "context" | "project.properties");
        match (&owner, arguments, getter) {
            (None, None, _) => path.extend([".", member]),
            (None, Some([]), Some(name)) => {
                path.extend([".", &name[..1].to_ascii_lowercase(), &name[1..]])
            }
            (None, Some([Value::Text(name)]), _)
                if has_properties && matches!(member, "get" | "getProperty") =>
            {
                let found = self.scope.pom(self.cx).property(name);
                return Some(self.scope.value_or_missing(name, found));
            }
            _ => {
                let owner = owner.unwrap_or_else(|| self.scope.look_up(path, self.cx));
                let is_affordable = self.scope.spend(owner.size());
                let arguments = arguments.filter(|_| is_affordable);
                let result =
                    arguments.and_then(|arguments| owner.call(member, arguments, self.scope.room));
                return Some(result.unwrap_or(Value::Unknown));
            }
        }
        None
    }
}

fn is_in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

fn apply(operator: &str, left: &Value, right: &Value) -> Option<Value> {
    use Value::{Number, Text, Truth};
    let is_either = |truth: bool| left.truth() == Some(truth) || right.truth() == Some(truth);
    Some(match (operator, left, right) {
        // One known side may decide it.
        ("||", ..) if is_either(true) => Truth(true),
        ("&&", ..) if is_either(false) => Truth(false),
        ("||" | "&&", ..) => Truth(left.truth()? & right.truth()?),
        ("==", ..) => Truth(left.printed()? == right.printed()?),
        ("!=", ..) => Truth(left.printed()? != right.printed()?),
        ("+", Text(_), _) | ("+", _, Text(_)) => {
            Value::text(&(left.printed()? + &right.printed()?))
        }
        (_, Number(left), Number(right)) => match operator {
            "<" => Truth(left < right),
            "<=" => Truth(left <= right),
            ">" => Truth(left > right),
            ">=" => Truth(left >= right),
            "+" => Number(left.checked_add(*right)?),
            "-" => Number(left.checked_sub(*right)?),
            "*" => Number(left.checked_mul(*right)?),
            "/" => Number(left.checked_div(*right)?),
            _ => Number(left.checked_rem(*right)?),
        },
        _ => return None,
    })
}
