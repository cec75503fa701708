//! Reads the instruction of Word's `EQ` field, in which a switch such as `\f(1,2)` draws a fraction.

use doc_model::Align;

use crate::accents::{OVERLINE, UNDERLINE};
use crate::letters::Font;
use crate::tex::{self, symbols};
use crate::tree::{Enclosure, Math, Table};

const MAX_DEPTH: usize = 32;

/// The TeX for what follows `EQ`, or `None` if that has a switch that TeX cannot say.
///
/// ```
/// assert_eq!(doc_math::from_eq_field(r"\r(3,\f(x,2))").as_deref(), Some(r"\sqrt[3]{\frac{x}{2}}"));
/// ```
pub fn from_eq_field(instruction: &str) -> Option<String> {
    // Where the comma is the decimal sign, Word parts arguments with a semicolon.
    let separator = if instruction.replace("\\;", "").contains(';') { ';' } else { ',' };
    let mut parser = Parser { rest: instruction, separator, depth: 0 };
    let math = parser.row()?;
    parser.rest.is_empty().then(|| tex::write(&math))
}

struct Parser<'a> {
    rest: &'a str,
    separator: char,
    depth: usize,
}

/// A word such as `\co2` or `\lc\{` between a switch and its arguments.
struct Setting {
    name: String,
    number: Option<usize>,
    sign: Option<char>,
}

impl<'a> Parser<'a> {
    fn take_while(&mut self, is_part: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) =
            self.rest.split_at(self.rest.find(|c| !is_part(c)).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn take(&mut self, c: char) -> bool {
        self.rest.strip_prefix(c).map(|rest| self.rest = rest).is_some()
    }

    fn next(&mut self) -> Option<char> {
        let c = self.rest.chars().next()?;
        self.take(c).then_some(c)
    }

    /// Reads up to the end of an argument.
    fn row(&mut self) -> Option<Math> {
        let mut items = Vec::new();
        let mut text = String::new();
        let mut parentheses = 0;
        while let Some(c) = self.rest.chars().next() {
            if self.depth > 0 && parentheses == 0 && (c == ')' || c == self.separator) {
                break;
            }
            self.take(c);
            match c {
                '\\' if self.take('*') => self.skip_format(),
                '\\' if self.rest.starts_with(|c: char| c.is_ascii_alphabetic()) => {
                    items.push(words(&std::mem::take(&mut text)));
                    let before = Math::row(std::mem::take(&mut items));
                    items.push(self.switch(before)?);
                }
                '\\' => text.push(self.next()?),
                _ => {
                    parentheses += i32::from(c == '(') - i32::from(c == ')');
                    text.push(c);
                }
            }
        }
        items.push(words(&text));
        Some(Math::row(items))
    }

    /// Passes the word after `\*`, which names a font or a size.
    fn skip_format(&mut self) {
        self.take_while(char::is_whitespace);
        if self.take('"') {
            self.take_while(|c| c != '"');
            self.take('"');
        } else {
            self.take_while(|c| !c.is_whitespace() && c != '\\');
        }
    }

    fn settings(&mut self) -> Option<Vec<Setting>> {
        let mut settings = Vec::new();
        loop {
            self.take_while(char::is_whitespace);
            if !self.take('\\') {
                return Some(settings);
            }
            let name = self.take_while(|c| c.is_ascii_alphabetic()).to_ascii_lowercase();
            self.take_while(char::is_whitespace);
            let number = self.take_while(|c| c.is_ascii_digit() || c == '-').parse().ok();
            let has_sign = matches!(&*name, "lc" | "rc" | "bc" | "fc" | "vc") && self.take('\\');
            let sign = if has_sign { Some(self.next()?) } else { None };
            settings.push(Setting { name, number, sign });
        }
    }

    fn arguments(&mut self) -> Option<Vec<Math>> {
        if !self.take('(') || self.depth == MAX_DEPTH {
            return None;
        }
        self.depth += 1;
        let mut arguments = vec![self.row()?];
        while self.take(self.separator) {
            arguments.push(self.row()?);
        }
        self.depth -= 1;
        self.take(')').then_some(arguments)
    }

    /// Reads a switch, and gives it with what stands `before` it, to which a script belongs.
    fn switch(&mut self, before: Math) -> Option<Math> {
        let name = self.take_while(|c| c.is_ascii_alphabetic()).to_ascii_lowercase();
        let settings = self.settings()?;
        let setting = |name: &str| settings.iter().find(|setting| setting.name == name);
        let has = |name: &str| setting(name).is_some();
        let sign = |name: &str| setting(name).and_then(|setting| setting.sign);
        let arguments = self.arguments()?;
        let math = match (&*name, &arguments[..]) {
            ("f", [above, below]) => Math::fraction(above.clone(), below.clone(), true),
            ("r", [radicand]) => Math::root(radicand.clone(), Math::EMPTY),
            ("r", [index, radicand]) => Math::root(radicand.clone(), index.clone()),
            ("s", [lower]) if has("do") => return Some(with_scripts(before, lower, &Math::EMPTY)),
            ("s", [upper]) => return Some(with_scripts(before, &Math::EMPTY, upper)),
            ("s", [upper, lower]) => return Some(with_scripts(before, lower, upper)),
            ("i", [lower, upper, operand]) => {
                let named = [("su", '∑'), ("pr", '∏')].into_iter().find(|(name, _)| has(name));
                let operator = sign("fc").or(sign("vc")).or(named.map(|(_, sign)| sign));
                let is_stacked = operator.is_some() && !has("in");
                let operator = Math::symbol(operator.unwrap_or('∫'));
                Math::row([
                    Math::scripts(operator, lower.clone(), upper.clone(), is_stacked),
                    operand.clone(),
                ])
            }
            ("b", _) => {
                let both = sign("bc").or((!has("lc") && !has("rc")).then_some('('));
                Math::fenced(sign("lc").or(both), list(arguments), sign("rc").or(both.map(closing)))
            }
            ("a", _) => {
                let columns = setting("co").and_then(|setting| setting.number).unwrap_or(1).max(1);
                let sides = [("al", Align::Left), ("ar", Align::Right)];
                let align = sides
                    .into_iter()
                    .find(|(name, _)| has(name))
                    .map_or(Align::Center, |(_, side)| side);
                Math::Table(Table::new(
                    arguments.chunks(columns).map(<[Math]>::to_vec).collect(),
                    |_| align,
                ))
            }
            ("x", _) => match (has("to"), has("bo"), has("le") || has("ri")) {
                (true, false, false) => {
                    Math::Accented { base: list(arguments).into(), accent: &OVERLINE }
                }
                (false, true, false) => {
                    Math::Accented { base: list(arguments).into(), accent: &UNDERLINE }
                }
                _ => list(arguments).enclosed(Enclosure::Box),
            },
            ("o", [first, second]) => {
                overstruck(first, second).or_else(|| overstruck(second, first))?
            }
            ("l", _) => list(arguments),
            ("d", _) => Math::row([Math::Space { ems: 0.278 }, list(arguments)]),
            _ => return None,
        };
        Some(Math::row([before, math]))
    }
}

/// Single letters are variables, and longer words are text.
fn words(text: &str) -> Math {
    let is_word = |word: &str| word.chars().count() > 2 && word.chars().all(char::is_alphabetic);
    let text = text.trim();
    if text.split_whitespace().any(|word| is_word(word) && !symbols::is_function(word)) {
        return Math::Text { text: text.to_owned(), font: Font::Usual };
    }
    Math::row(text.split_whitespace().map(|word| match symbols::is_function(word) {
        true => Math::Function(word.to_owned()),
        false => Math::typed(word, Font::Usual),
    }))
}

fn with_scripts(before: Math, lower: &Math, upper: &Math) -> Math {
    let mut items = match before {
        Math::Row(items) => items,
        other => vec![other],
    };
    // A script after a script stands on nothing, so that a run of them does not nest.
    let base = items.pop_if(|last| !matches!(last, Math::Scripts(_))).unwrap_or(Math::EMPTY);
    items.push(Math::scripts(base, lower.clone(), upper.clone(), false));
    Math::row(items)
}

/// `base` with `mark` drawn on it, if that is a raised or lowered text, an accent or a stroke.
fn overstruck(mark: &Math, base: &Math) -> Option<Math> {
    let base = base.clone();
    match mark {
        Math::Scripts(scripts) if scripts.base == Math::EMPTY => {
            let script = |script: &Option<Math>| script.clone().unwrap_or(Math::EMPTY);
            Some(Math::scripts(base, script(&scripts.lower), script(&scripts.upper), true))
        }
        _ if mark.only_char() == Some('/') => Some(base.enclosed(Enclosure::StrikeUp)),
        _ => {
            let accent = crate::accents::Accent::of(mark.only_char()?, false)?;
            Some(Math::Accented { base: base.into(), accent })
        }
    }
}

fn list(arguments: Vec<Math>) -> Math {
    let items = arguments.into_iter().flat_map(|argument| [Math::symbol(","), argument]);
    Math::row(items.skip(1))
}

fn closing(open: char) -> char {
    match open {
        '(' => ')',
        '[' => ']',
        '{' => '}',
        '<' => '>',
        other => other,
    }
}
