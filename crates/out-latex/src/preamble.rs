//! Makes a complete document around the body.

use std::collections::BTreeSet;
use std::fmt::Write;

use doc_layout::contents::in_title_block;
use doc_model::{Context, Diagnostic, Document};

use crate::escape::push_text;

const PACKAGES: &str = r"\documentclass{article}
\usepackage{iftex}
\ifPDFTeX
  \usepackage[T1]{fontenc}
  \usepackage{lmodern,textcomp}
\else
  \usepackage{fontspec}
\fi
\usepackage[margin=1in]{geometry}
\usepackage{amssymb,array,booktabs,float,graphicx,longtable,parskip}
";

const SETTINGS: &str = r"\usepackage[colorlinks,allcolors=blue]{hyperref}
\setcounter{secnumdepth}{0}
\setlength{\emergencystretch}{3em}
";

/// Characters that pdfLaTeX lacks in text but has in formulas.
const SYMBOLS: &str = "α alpha β beta γ gamma δ delta ε epsilon ζ zeta η eta θ theta ι iota κ kappa λ lambda μ mu \
    ν nu ξ xi π pi ρ rho σ sigma τ tau υ upsilon φ phi χ chi ψ psi ω omega Γ Gamma Δ Delta Θ Theta Λ Lambda Ξ Xi \
    Π Pi Σ Sigma Φ Phi Ψ Psi Ω Omega ≤ leq ≥ geq ≠ neq ≈ approx ≡ equiv ∞ infty ∀ forall ∃ exists ∈ in ∩ cap ∪ cup \
    ⊂ subset ⊃ supset ∂ partial ∇ nabla ⇒ Rightarrow ⇐ Leftarrow ↔ leftrightarrow ✓ checkmark ▪ blacksquare □ square";

pub fn wrap(
    document: &Document,
    body: &str,
    has_index: bool,
    math_packages: &BTreeSet<&str>,
    cx: &mut Context,
) -> String {
    let title = title(document);
    let mut out = String::with_capacity(body.len() + 2048);
    out.push_str(PACKAGES);
    push_language(&mut out, document);
    for &package in math_packages {
        // A small installation lacks these two, and then gets the nearest thing.
        let fallback = match package {
            "cancel" => r"\let\cancel\not\let\bcancel\not\let\xcancel\not",
            "mathrsfs" => r"\let\mathscr\mathcal",
            _ => "",
        };
        let options = if package == "xcolor" { "[dvipsnames]" } else { "" };
        let command = format!("\\usepackage{options}{{{package}}}");
        _ = match fallback {
            "" => writeln!(out, "{command}"),
            _ => writeln!(out, "\\IfFileExists{{{package}.sty}}{{{command}}}{{{fallback}}}"),
        };
    }
    if body.contains("matrix}") && !math_packages.is_empty() {
        // `amsmath` stops at a matrix of more than ten columns.
        out.push_str("\\setcounter{MaxMatrixCols}{64}\n");
    }
    if body.contains("\\sout{") {
        out.push_str(
            "\\IfFileExists{ulem.sty}{\\usepackage[normalem]{ulem}}{\\let\\sout\\underline}\n",
        );
    }
    if has_index {
        out.push_str("\\usepackage{makeidx}\n\\makeindex\n");
    }
    out.push_str(SETTINGS);
    declare_characters(&mut out, &[&title, body], cx);
    for include in &cx.settings().header_includes {
        out.extend([include.trim_end(), "\n"]);
    }
    out.extend([
        title.as_str(),
        "\n\\begin{document}\n\n",
        if title.is_empty() { "" } else { "\\maketitle\n\n" },
    ]);
    // A document without a page gives no file.
    out.push_str(if body.is_empty() { "\\mbox{}\n" } else { body });
    out.extend([if has_index { "\n\\printindex\n" } else { "" }, "\n\\end{document}\n"]);
    out
}

/// Sets hyphenation and words such as "Contents". Babel's own files for each language are in every
/// installation, unlike the packages that its usual options load.
fn push_language(out: &mut String, document: &Document) {
    /// Languages in Latin script, which the default fonts have.
    const NAMES: &str = "ca catalan cs czech da danish de german en english es spanish et estonian \
        eu basque fi finnish fr french hr croatian hu hungarian id indonesian is icelandic it italian \
        lt lithuanian lv latvian nb norwegian nl dutch nn nynorsk pl polish pt portuguese ro romanian \
        sk slovak sl slovenian sv swedish tr turkish";
    let of_looks = || Some(document.name(document.base_look()?.text.language?));
    let Some(tag) = document.metadata().get("lang").or_else(of_looks) else { return };
    if tag.is_empty() || !tag.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-') {
        return;
    }
    let language = tag.split('-').next().unwrap_or(tag).to_ascii_lowercase();
    let words: Vec<&str> = NAMES.split(' ').collect();
    if let Some(pair) = words.chunks(2).find(|pair| pair[0] == language) {
        _ = writeln!(
            out,
            "\\usepackage{{babel}}\n\\babelprovide[import={language},main]{{{}}}",
            pair[1]
        );
    }
    _ = writeln!(out, "\\PassOptionsToPackage{{pdflang={tag}}}{{hyperref}}");
}

fn title(document: &Document) -> String {
    const KEYS: [&str; 3] = ["title", "author", "date"];
    let mut out = String::new();
    if KEYS.iter().all(|key| in_title_block(document, key).next().is_none()) {
        return out;
    }
    for key in KEYS {
        out.extend(["\\", key, "{"]);
        for (index, value) in in_title_block(document, key).enumerate() {
            out.push_str(match index {
                0 => "",
                _ if key == "author" => " \\and ",
                _ => " ",
            });
            push_text(&mut out, value, false);
        }
        out.push_str("}\n");
    }
    out
}

/// pdfLaTeX stops at a character that its fonts lack, so each doubtful one gets a stand-in.
fn declare_characters(out: &mut String, texts: &[&str], cx: &mut Context) {
    let is_sure =
        |c: char| c <= '\u{17f}' && !"ĦħĸĿŀŉŦŧſ".contains(c) || "–—‘’“”•…€™←→↑↓".contains(c);
    let mut doubtful = BTreeSet::<char>::new();
    for text in texts {
        let mut at = 0;
        loop {
            at = doc_text::find_by(text.as_bytes(), at..text.len(), |byte, _| byte >= 0x80);
            let Some(c) = text[at..].chars().next() else { break };
            doubtful.insert(c);
            at += c.len_utf8();
        }
    }
    doubtful.retain(|&c| !is_sure(c));
    if doubtful.is_empty() {
        return;
    }
    let words: Vec<&str> = SYMBOLS.split(' ').collect();
    let mut lacking: Option<char> = None;
    out.push_str("\\ifPDFTeX\n");
    for c in doubtful {
        let code = format!("{:04X}", u32::from(c));
        let stand_in = match words.chunks(2).find(|pair| pair[0].starts_with(c)) {
            Some(pair) => format!("\\ensuremath{{\\{}}}", pair[1]),
            None if c.is_whitespace() => "\\ ".to_owned(),
            None => {
                lacking = lacking.or(Some(c));
                format!("{{\\tiny U+{code}}}")
            }
        };
        _ = writeln!(out, "  \\DeclareUnicodeCharacter{{{code}}}{{{stand_in}}}");
    }
    out.push_str("\\fi\n");
    if let Some(c) = lacking {
        let message = format!(
            "pdfLaTeX has no `{c}`, and will print the number of each character that it lacks"
        );
        cx.report(
            Diagnostic::note("latex.character", message)
                .with_hint("use XeLaTeX or LuaLaTeX, and name a font that has them with -H"),
        );
    }
}
