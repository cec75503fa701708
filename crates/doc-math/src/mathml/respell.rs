//! Says the common TeX that `math-core` lacks in terms that it has.

use crate::tex::{Token, argument_length, inner_environment, is_text_command, push_token};

/// `\boxed` borrows `\sout`, which is no command of formulas, and [`draw_enclosures`] finishes it.
pub const MACROS: &[(&str, &str)] = &[
    ("boxed", r"\sout{#1}"),
    ("fbox", r"\sout{\text{#1}}"),
    ("substack", r"\begin{subarray}{c}#1\end{subarray}"),
    ("textcolor", r"{\color{#1}#2}"),
    ("shownTag", r"\qquad\text{(#1)}"),
    ("pod", r"\quad(#1)"),
];

/// The TeX to give the parser, or `None` if it would take a command for something else.
pub fn for_parser(tokens: &[Token<'_>]) -> Option<String> {
    let mut out = String::new();
    let mut rest = tokens;
    while let Some((&token, after)) = rest.split_first() {
        rest = after;
        match token {
            // A reference has nothing to lead to, as each formula is converted by itself.
            Token::Command("sout" | "eqref" | "shownTag") => return None,
            Token::Command("label") => rest = &rest[argument_length(rest)..],
            Token::Command("\\" | "cr") => {
                rest = without_line_spacing(rest);
                // TeX makes no empty last row.
                if !matches!(rest, [Token::End(_), ..] | [Token::Char(' '), Token::End(_), ..]) {
                    out.push_str("\\\\ ");
                }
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

/// The parser's name for a command, or nothing for one that changes too little to matter.
fn command(name: &str) -> Option<&str> {
    Some(match name {
        "ensuremath" | "smash" | "mathnormal" | "mathllap" | "mathrlap" | "mathclap" | "notag"
        | "nonumber" | "allowbreak" | "nobreak" | "relax" | "strut" => return None,
        "textrm" | "textup" | "textnormal" => "text",
        _ if is_text_command(name) && !name.starts_with("text") => "text",
        "tag" => "shownTag",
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
    if !mathml.contains("<menclose") {
        return mathml.to_owned();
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
    let mut out = mathml
        .replace(
            r#"<menclose notation="horizontalstrike">"#,
            r#"<mrow style="border:1px solid;padding:.2em">"#,
        )
        .replace(r#"<mrow class="menclose-horizontalstrike"></mrow></menclose>"#, "</mrow>");
    for (notation, image) in strokes {
        let start = format!(r#"<menclose notation="{notation}""#);
        out = out.replace(&start, &format!(r#"{start} style="background:{image}""#));
    }
    out
}
