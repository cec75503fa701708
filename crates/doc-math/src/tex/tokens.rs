//! Splits TeX into tokens, and joins them again.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token<'a> {
    /// Without its backslash.
    Command(&'a str),
    Begin(&'a str),
    End(&'a str),
    Open,
    Close,
    /// Any other character; each kind of ASCII white space is a space.
    Char(char),
}

/// The tokens of `tex` without its comments, or `None` if it ends within one.
pub fn tokens(tex: &str) -> Option<Vec<Token<'_>>> {
    let mut tokens = Vec::new();
    let mut rest = tex;
    while let Some(c) = rest.chars().next() {
        rest = &rest[c.len_utf8()..];
        match c {
            '\\' => tokens.push(command(&mut rest)?),
            '%' => rest = rest.split_once('\n').map_or("", |(_, after)| after),
            '{' => tokens.push(Token::Open),
            '}' => tokens.push(Token::Close),
            _ if c.is_control() || c == ' ' => {
                if tokens.last().is_some_and(|last| *last != Token::Char(' ')) {
                    tokens.push(Token::Char(' '));
                }
            }
            _ => tokens.push(Token::Char(c)),
        }
    }
    tokens.pop_if(|last| *last == Token::Char(' '));
    Some(tokens)
}

/// Takes what follows a backslash.
fn command<'a>(rest: &mut &'a str) -> Option<Token<'a>> {
    let letters = rest.bytes().take_while(u8::is_ascii_alphabetic).count();
    let length = if letters > 0 { letters } else { rest.chars().next()?.len_utf8() };
    let name = &rest[..length];
    *rest = &rest[length..];
    match name {
        "begin" | "end" => {}
        "cr" | "newline" => return Some(Token::Command("\\")),
        _ => return Some(Token::Command(if name.trim_ascii().is_empty() { " " } else { name })),
    }
    let (environment, after) = rest.trim_start().strip_prefix('{')?.split_once('}')?;
    *rest = after;
    Some(if name == "begin" { Token::Begin(environment) } else { Token::End(environment) })
}

/// Appends a token so that it does not run into a command before it.
pub fn push_token(out: &mut String, token: Token<'_>) {
    match token {
        Token::Command(name) => out.extend(["\\", name]),
        Token::Begin(name) => out.extend(["\\begin{", name, "}"]),
        Token::End(name) => out.extend(["\\end{", name, "}"]),
        Token::Open => out.push('{'),
        Token::Close => out.push('}'),
        Token::Char(c) => {
            if c.is_alphabetic() && ends_in_command(out) {
                out.push(' ');
            }
            out.push(c);
        }
    }
}

pub fn ends_in_command(tex: &str) -> bool {
    /// No command has a longer name, so a long word costs no more than this.
    const LONGEST: usize = 32;
    let letters = tex.bytes().rev().take(LONGEST).take_while(u8::is_ascii_alphabetic).count();
    letters > 0 && tex[..tex.len() - letters].ends_with('\\')
}

/// How many of `tokens` make the argument that they start with: a group, or one token.
pub fn argument_length(tokens: &[Token<'_>]) -> usize {
    let mut depth = 0usize;
    for (at, token) in tokens.iter().enumerate() {
        match token {
            Token::Open => depth += 1,
            Token::Close => depth = depth.saturating_sub(1),
            Token::Char(' ') => continue,
            _ => {}
        }
        if depth == 0 {
            return at + 1;
        }
    }
    tokens.len()
}

pub fn without_comment(line: &str) -> &str {
    let mut is_escaped = false;
    for (at, byte) in line.bytes().enumerate() {
        if byte == b'%' && !is_escaped {
            return &line[..at];
        }
        is_escaped = byte == b'\\' && !is_escaped;
    }
    line
}
