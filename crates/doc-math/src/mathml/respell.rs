//! Says the common TeX that `math-core` lacks in terms that it has.

use crate::tex::symbols::is_listed;
use crate::tex::{
    Token, argument_length, ends_in_command, inner_environment, is_text_command, push_token,
};

/// A box is asked for as a colour that nobody uses, which [`draw_enclosures`] replaces.
const BOX_COLOR: &str = r#"style="color:#010203;""#;
pub const BOX_STYLE: &str = "border:1px solid;padding:.2em";

pub const MACROS: &[(&str, &str)] = &[
    ("boxed", r"{\color[RGB]{1,2,3}{#1}\mathstrut}"),
    ("substack", r"\begin{subarray}{c}#1\end{subarray}"),
    ("textcolor", r"{\color{#1}#2}"),
    ("pod", r"\quad(#1)"),
];

/// After these, `<` and `>` are angle brackets.
const SIZERS: [&str; 2] = ["\\left", "\\right"];

/// Ends each declaration such as `\color` with its cell. The parser would take the later cells into
/// it, and then panic.
pub fn with_closed_declarations<'a>(tokens: &[Token<'a>]) -> Vec<Token<'a>> {
    const DECLARATIONS: &str = "color rm bf it sf tt cal displaystyle textstyle scriptstyle \
        scriptscriptstyle tiny sixptsize scriptsize footnotesize small normalsize large Large LARGE \
        huge Huge";
    let mut out = Vec::with_capacity(tokens.len());
    let mut outer = Vec::new();
    let mut open = 0;
    for &token in tokens {
        match token {
            Token::Command(name) if is_listed(DECLARATIONS, name) => {
                out.push(Token::Open);
                open += 1;
            }
            Token::Open | Token::Begin(_) | Token::Command("left") => {
                outer.push(std::mem::take(&mut open))
            }
            Token::Close | Token::End(_) | Token::Command("right") => {
                out.extend(std::iter::repeat_n(Token::Close, open));
                open = outer.pop().unwrap_or(0);
            }
            Token::Char('&') | Token::Command("\\" | "middle") => {
                out.extend(std::iter::repeat_n(Token::Close, std::mem::take(&mut open)))
            }
            _ => {}
        }
        out.push(token);
    }
    out.extend(std::iter::repeat_n(Token::Close, open));
    out
}

/// Whether a table's row ends inside a group, as in `{a \\ b}`. TeX refuses that too. The parser
/// would drop the break, or in a debug build panic.
pub fn has_row_end_in_group(tokens: &[Token<'_>]) -> bool {
    let mut are_tables = Vec::new();
    let mut last = None;
    for &token in tokens.iter().filter(|&&token| token != Token::Char(' ')) {
        match token {
            Token::Begin(name) => are_tables.push(environment(name).is_some()),
            Token::Open => are_tables.push(last == Some(Token::Command("substack"))),
            Token::Command("left") => are_tables.push(false),
            Token::Close | Token::End(_) | Token::Command("right") => _ = are_tables.pop(),
            Token::Command("\\")
                if are_tables.last() == Some(&false) && are_tables.contains(&true) =>
            {
                return true;
            }
            _ => {}
        }
        last = Some(token);
    }
    false
}

/// How the cells of a table are told apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cells {
    Separated,
    /// Each is a group, so that one which lacks an argument is an error.
    Grouped,
}

/// The TeX to give the parser, or `None` if it would take a command for something else.
pub fn for_parser(tokens: &[Token<'_>], cells: Cells) -> Option<String> {
    let mut out = String::new();
    let mut rest = tokens;
    // How many tokens follow the argument of the last `\mathfrak`.
    let mut after_fraktur = usize::MAX;
    while let Some((&token, after)) = rest.split_first() {
        rest = after;
        if matches!(token, Token::Command("mathfrak" | "frak")) {
            after_fraktur = after_fraktur.min(rest.len() - argument_length(rest));
        }
        match token {
            // The parser has the wrong letter for this one.
            Token::Char('I') if rest.len() >= after_fraktur => out.push('ℑ'),
            Token::Char('*') if out.ends_with("\\hspace") => {}
            // It would take the star for a part of any command's name.
            Token::Char('*') if ends_in_command(&out) && !out.ends_with("\\operatorname") => {
                out.push_str(" *")
            }
            // A reference has nothing to lead to, as each formula is converted by itself.
            Token::Command("eqref") => return None,
            Token::Command(name @ ("tag" | "fbox")) => {
                rest = rest.strip_prefix(&[Token::Char('*')]).unwrap_or(rest);
                let [open, close] =
                    if name == "tag" { [r"\qquad\text{(", ")}"] } else { [r"\boxed{\text{", "}}"] };
                out.push_str(open);
                for &token in rest.split_off(..argument_length(rest))? {
                    push_token(&mut out, token);
                }
                out.push_str(close);
            }
            Token::Command("label") => rest = &rest[argument_length(rest)..],
            Token::Command("\\") => {
                rest = without_line_spacing(rest);
                // TeX makes no empty last row.
                if !matches!(rest, [Token::End(_), ..] | [Token::Char(' '), Token::End(_), ..]) {
                    push_separator(&mut out, "\\\\ ", rest, cells);
                }
            }
            Token::Char('&') => push_separator(&mut out, "&", rest, cells),
            Token::Command("hline" | "hdashline") if cells == Cells::Grouped => {}
            Token::Begin(name) if cells == Cells::Grouped => {
                if matches!(
                    name.trim_end_matches('*'),
                    "array" | "darray" | "subarray" | "alignat" | "alignedat"
                ) {
                    rest = &rest[argument_length(rest)..];
                }
                out.push_str("{{");
            }
            Token::End(_) if cells == Cells::Grouped => out.push_str("}}"),
            Token::Char(angle @ ('<' | '>'))
                if SIZERS.iter().any(|sizer| out.trim_end().ends_with(sizer)) =>
            {
                push_token(&mut out, Token::Command(if angle == '<' { "langle" } else { "rangle" }))
            }
            Token::Command(name) => {
                if let Some(name) = command(name) {
                    push_token(&mut out, Token::Command(name));
                }
            }
            Token::Begin(name) if name.starts_with("eqnarray") => {
                out.push_str(r"\begin{darray}{rcl}")
            }
            Token::End(name) if name.starts_with("eqnarray") => out.push_str(r"\end{darray}"),
            Token::Begin(name) => {
                if name.starts_with("alignat") || name == "alignedat" {
                    rest = &rest[argument_length(rest)..];
                }
                push_token(&mut out, environment(name).map_or(Token::Open, Token::Begin));
            }
            Token::End(name) => {
                push_token(&mut out, environment(name).map_or(Token::Close, Token::End))
            }
            _ => push_token(&mut out, token),
        }
    }
    Some(out)
}

fn push_separator(out: &mut String, separator: &str, rest: &[Token<'_>], cells: Cells) {
    out.push_str(if cells == Cells::Grouped { "}{" } else { separator });
    // The parser would take the separator for the base of a script.
    let is_silent = |token: &&Token<'_>| match token {
        Token::Command(name) => command(name).is_none(),
        other => **other == Token::Char(' '),
    };
    let next = rest.iter().find(|token| !is_silent(token));
    if matches!(
        next,
        Some(Token::Char('^' | '_' | '\'' | '′'..='‷' | '⁗') | Token::Command("label"))
    ) {
        out.push_str("{}");
    }
}

/// The parser's name for a command, or nothing for one that changes too little to matter.
fn command(name: &str) -> Option<&str> {
    Some(match name {
        "ensuremath" | "smash" | "mathnormal" | "mathllap" | "mathrlap" | "mathclap" | "notag"
        | "nonumber" | "allowbreak" | "nobreak" | "relax" | "strut" => return None,
        "textrm" | "textup" | "textnormal" => "text",
        _ if is_text_command(name) && !name.starts_with("text") => "text",
        "dotsb" | "dotsi" | "dotsm" => "cdots",
        "dotsc" | "dotso" => "ldots",
        "pmb" | "mathbfit" => "boldsymbol",
        "mathds" => "mathbb",
        "mathup" => "mathrm",
        "smallsetminus" => "setminus",
        ">" => ":",
        _ => name,
    })
}

/// The parser's name for an environment, or nothing for one that is only a group.
fn environment(name: &str) -> Option<&str> {
    match inner_environment(name).unwrap_or(name) {
        _ if name.starts_with("equation") || name == "displaymath" => None,
        "split" | "alignedat" => Some("aligned"),
        "smallmatrix" => Some("matrix"),
        other => Some(other),
    }
}

/// Passes the `[2pt]` that may follow the end of a line.
fn without_line_spacing<'t, 'a>(tokens: &'t [Token<'a>]) -> &'t [Token<'a>] {
    let [Token::Char('['), Token::Char('0'..='9' | '.' | '-'), rest @ ..] = tokens else {
        return tokens;
    };
    let is_part =
        |token: &&Token<'_>| matches!(token, Token::Char('0'..='9' | 'a'..='z' | '.' | ' '));
    match rest.split_at(rest.iter().take_while(is_part).count()) {
        ([.., Token::Char('a'..='z')], [Token::Char(']'), after @ ..]) => after,
        _ => tokens,
    }
}

/// Gives boxes and strokes a style, since Chromium draws no `menclose`.
pub fn draw_enclosures(mathml: &str) -> String {
    let mut out = mathml.replace(BOX_COLOR, &format!(r#"style="{BOX_STYLE}""#));
    if !out.contains("<menclose") {
        return out;
    }
    let stroke = |corner: &str| {
        format!(
            "linear-gradient(to top {corner},transparent calc(50% - 1px),currentcolor,\
             transparent calc(50% + 1px))"
        )
    };
    let strokes = [
        ("updiagonalstrike", stroke("left")),
        ("downdiagonalstrike", stroke("right")),
        ("updiagonalstrike downdiagonalstrike", [stroke("left"), stroke("right")].join(",")),
    ];
    for (notation, image) in strokes {
        let start = format!(r#"<menclose notation="{notation}""#);
        out = out.replace(&start, &format!(r#"{start} style="background:{image}""#));
    }
    out
}
