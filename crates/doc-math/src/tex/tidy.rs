//! Checks that a formula's groups match and are not too deep, and respells the forms that MathJax
//! takes and stricter readers do not.

use super::symbols;
use super::tokens::{Token, tokens};

/// No formula that a person reads is longer.
const MAX_BYTES: usize = 64 << 10;
/// The parser recurses for each open group, and may for each command with arguments in it.
const MAX_DEPTH: usize = 32;

pub fn is_text_command(name: &str) -> bool {
    matches!(
        name.strip_prefix("text"),
        Some("" | "rm" | "bf" | "it" | "sf" | "tt" | "up" | "normal")
    ) || matches!(name, "mbox" | "hbox")
}

/// For an environment that is a display by itself, the one that can stand within a formula.
pub fn inner_environment(name: &str) -> Option<&'static str> {
    match name.trim_end_matches('*') {
        "align" | "flalign" | "eqnarray" => Some("aligned"),
        "alignat" => Some("alignedat"),
        "equation" | "displaymath" | "gather" | "multline" => Some("gathered"),
        _ => None,
    }
}

/// The tokens of a well-nested formula. Mathematics within text is moved out of it, and lines that
/// stand in no environment get one.
pub fn tidy(tex: &str) -> Option<Vec<Token<'_>>> {
    if tex.len() > MAX_BYTES {
        return None;
    }
    let mut tokens = without_dollars(tokens(tex)?)?;
    if let Some(environment) = check_nesting(&tokens)?.missing_environment() {
        tokens.insert(0, Token::Begin(environment));
        tokens.push(Token::End(environment));
    }
    (!has_fraction_across_cells(&tokens)).then_some(tokens)
}

/// Whether `\over` or its like stands in a group that has cells. The parser would take all of them
/// into the fraction, and then panic.
fn has_fraction_across_cells(tokens: &[Token<'_>]) -> bool {
    #[derive(Default)]
    struct Group {
        has_cells: bool,
        has_fraction: bool,
    }
    let mut outer = Vec::new();
    let mut group = Group::default();
    tokens.iter().any(|token| {
        match token {
            Token::Open | Token::Begin(_) => outer.push(std::mem::take(&mut group)),
            Token::Close | Token::End(_) => group = outer.pop().unwrap_or_default(),
            Token::Char('&') | Token::Command("\\") => group.has_cells = true,
            Token::Command("over" | "atop" | "choose" | "brace" | "brack") => {
                group.has_fraction = true
            }
            _ => {}
        }
        group.has_cells && group.has_fraction
    })
}

/// Turns `\text{a $b$ c}` into `\text{a }{b}\text{ c}`. Any other dollar would end the formula.
fn without_dollars(tokens: Vec<Token<'_>>) -> Option<Vec<Token<'_>>> {
    #[derive(Clone, Copy)]
    enum Group<'a> {
        Other,
        Text(&'a str),
        /// Between the dollars in such a text.
        Math(&'a str),
    }
    let mut out: Vec<Token<'_>> = Vec::with_capacity(tokens.len());
    let mut groups = Vec::new();
    for token in tokens {
        match token {
            Token::Open => groups.push(match out.iter().rfind(|last| **last != Token::Char(' ')) {
                Some(Token::Command(name)) if is_text_command(name) => Group::Text(name),
                _ => Group::Other,
            }),
            Token::Close if matches!(groups.pop()?, Group::Math(_)) => return None,
            Token::Char('$') => {
                match groups.pop()? {
                    Group::Text(name) => {
                        out.extend([Token::Close, Token::Open]);
                        groups.push(Group::Math(name));
                    }
                    Group::Math(name) => {
                        out.extend([Token::Close, Token::Command(name), Token::Open]);
                        groups.push(Group::Text(name));
                    }
                    Group::Other => return None,
                }
                continue;
            }
            _ => {}
        }
        out.push(token);
    }
    Some(out)
}

/// What stands in a formula outside every group.
#[derive(Default)]
struct Outermost {
    has_lines: bool,
    has_columns: bool,
}

impl Outermost {
    fn missing_environment(&self) -> Option<&'static str> {
        if self.has_columns { Some("aligned") } else { self.has_lines.then_some("gathered") }
    }
}

fn check_nesting(tokens: &[Token<'_>]) -> Option<Outermost> {
    struct Group<'a> {
        end: Token<'a>,
        depth_outside: usize,
    }
    let mut outermost = Outermost::default();
    let mut groups: Vec<Group<'_>> = Vec::new();
    let mut depth = 0;
    for (at, &token) in tokens.iter().enumerate() {
        let end = match token {
            Token::Open => Some(Token::Close),
            Token::Begin(name) => Some(Token::End(name)),
            Token::Command("left") => Some(Token::Command("right")),
            _ => None,
        };
        match token {
            _ if end.is_some() => {
                groups.extend(end.map(|end| Group { end, depth_outside: depth }));
                depth += 1;
            }
            Token::Close | Token::End(_) | Token::Command("right") => {
                depth = groups.pop().filter(|group| group.end == token)?.depth_outside;
            }
            Token::Command("\\") | Token::Char('&') if groups.is_empty() => {
                outermost.has_lines = true;
                outermost.has_columns |= token == Token::Char('&');
            }
            Token::Command("\\") | Token::Char('&') => {
                let environment = groups.last().filter(|group| matches!(group.end, Token::End(_)));
                if environment.is_none() && token == Token::Char('&') {
                    return None;
                }
                depth = environment.map_or(depth, |group| group.depth_outside + 1);
            }
            // It belongs directly between `\left` and `\right`, and is no argument.
            Token::Command("middle") => {
                groups.last().filter(|group| group.end == Token::Command("right"))?;
                let before = tokens[..at].iter().rfind(|token| **token != Token::Char(' '));
                if matches!(before, Some(Token::Command(name)) if name.starts_with("math")) {
                    return None;
                }
            }
            Token::Command(name) if may_nest(name, &tokens[at + 1..]) => depth += 1,
            Token::Char('^' | '_') if may_nest("^", &tokens[at + 1..]) => depth += 1,
            _ => {}
        }
        if depth > MAX_DEPTH {
            return None;
        }
    }
    groups.is_empty().then_some(outermost)
}

/// Whether what follows a command, outside any group, may be parsed within it.
fn may_nest(name: &str, rest: &[Token<'_>]) -> bool {
    let is_spacing = matches!(name, "," | ":" | ";" | "!" | " " | "quad" | "qquad");
    if is_spacing || symbols::is_symbol(name) || symbols::is_function(name) {
        return false;
    }
    // These are done once each argument is a group, a letter, a digit or a symbol.
    let arguments = match name {
        "frac" | "dfrac" | "tfrac" | "binom" | "overset" | "underset" | "stackrel" => 2,
        "^" | "sqrt" | "operatorname" | "boldsymbol" => 1,
        _ if name.starts_with("math") || is_text_command(name) => 1,
        _ if crate::accents::Accent::is_command(name) => 1,
        _ => return true,
    };
    let mut rest = rest;
    (0..arguments).any(|_| {
        let (argument, after) = rest.split_at(super::argument_length(rest));
        rest = after;
        match argument.last() {
            Some(Token::Close) => false,
            Some(Token::Char(c)) => matches!(c, '[' | '^' | '_' | '*'),
            Some(Token::Command(name)) => !symbols::is_symbol(name),
            _ => true,
        }
    })
}
