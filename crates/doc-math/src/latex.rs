//! Passes a formula to LaTeX, if it is nothing but a formula.
//!
//! TeX can read files and redefine itself in more ways than any list could forbid. So only known
//! commands pass, and only in a formula that parses.

use doc_model::Formula;

use crate::accents::Accent;
use crate::letters::Font;
use crate::mathml::parse_tokens;
use crate::tex::symbols::{self, is_listed};
use crate::tex::{self, Token, argument_length, inner_environment, is_text_command, push_token};
use crate::tree::Math;

/// The commands of LaTeX and `amsmath` that are neither symbols, functions nor accents.
const COMMANDS: &str = "\\ , : ; ! > quad qquad enspace thinspace medspace thickspace negthinspace \
    negmedspace negthickspace hspace kern mkern mskip hskip mspace frac dfrac tfrac cfrac genfrac \
    binom dbinom tbinom over atop choose brace brack sqrt left right middle big Big bigg Bigg bigl \
    Bigl biggl Biggl bigr Bigr biggr Biggr bigm Bigm biggm Biggm limits nolimits displaylimits \
    displaystyle textstyle scriptstyle scriptscriptstyle mathrm mathbf mathit mathsf mathtt mathcal \
    mathbb mathfrak mathnormal boldsymbol pmb rm bf it sf tt cal mathop mathbin mathrel mathord \
    mathopen mathclose mathpunct mathinner mathstrut strut operatorname overset underset stackrel \
    substack sideset xleftarrow xrightarrow not bmod pmod mod pod phantom hphantom vphantom smash \
    boxed hline ensuremath allowbreak nobreak idotsint injlim projlim emph textbackslash \
    textasciicircum textbar textless textgreater textdegree textdollar textunderscore";

/// The commands and environments of other packages.
const PACKAGES: [(&str, &str); 5] = [
    (
        "mathtools",
        "coloneqq eqqcolon Coloneqq vcentcolon prescript overbracket underbracket mathllap \
        mathrlap mathclap xleftrightarrow xLeftarrow xRightarrow xLeftrightarrow xmapsto \
        xhookleftarrow xhookrightarrow xrightleftharpoons xleftrightharpoons dcases rcases drcases",
    ),
    ("bm", "bm"),
    ("cancel", "cancel bcancel xcancel"),
    ("mathrsfs", "mathscr"),
    ("xcolor", "color textcolor"),
];

const ENVIRONMENTS: &str = "aligned alignedat array Bmatrix bmatrix cases gathered matrix pmatrix \
    smallmatrix subarray Vmatrix vmatrix";

/// A formula that is safe to give to LaTeX.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Latex {
    /// The formula on one line, with the commands that start and end it.
    pub text: String,
    /// The packages that it needs besides `amsmath` and `amssymb`.
    pub packages: Vec<&'static str>,
}

/// The formula for LaTeX, unless it has a command that is not known to be harmless. With
/// `is_boxed`, it stands where a display cannot, as in a heading or a cell.
///
/// ```
/// use doc_model::Formula;
///
/// let latex = |tex| doc_math::to_latex(Formula::new(tex, false), false).map(|latex| latex.text);
/// assert_eq!(latex(r"x ≤ \R").as_deref(), Some(r"\(x \leq \mathbb{R}\)"));
/// assert_eq!(latex(r"\input{secret}"), None);
/// ```
pub fn to_latex(formula: Formula<'_>, is_boxed: bool) -> Option<Latex> {
    // Two carets spell any character, a backslash too.
    if formula.tex.contains("^^") {
        return None;
    }
    let tokens = tex::tidy(formula.tex)?;
    parse_tokens(&tokens, formula.display)?;
    let is_display = formula.display && !is_boxed;
    let is_own_display = is_display && is_one_display(&tokens);
    let has_environment = tokens.iter().any(|token| matches!(token, Token::Begin(_)));
    let keeps_numbers = is_own_display || is_display && !has_environment;
    let mut writer = Writer { latex: Latex::default(), is_own_display, keeps_numbers };
    writer.math(&tokens)?;
    let [start, end] = match formula.display {
        _ if is_own_display => ["", ""],
        _ if is_display => ["\\[", "\\]"],
        true => ["\\(\\displaystyle ", "\\)"],
        false => ["\\(", "\\)"],
    };
    writer.latex.text = [start, &writer.latex.text, end].concat();
    Some(writer.latex)
}

/// Whether the whole formula is one environment such as `align`, which starts a display itself.
fn is_one_display(tokens: &[Token<'_>]) -> bool {
    let is_display = |token: &Token<'_>| matches!(token, Token::Begin(name) if inner_environment(name).is_some());
    match tokens {
        [first @ Token::Begin(name), inside @ .., Token::End(last)] => {
            is_display(first)
                && name == last
                && !name.ends_with("**")
                && !inside.iter().any(is_display)
        }
        _ => false,
    }
}

struct Writer {
    latex: Latex,
    is_own_display: bool,
    /// Labels and tags are allowed here.
    keeps_numbers: bool,
}

impl Writer {
    fn push(&mut self, token: Token<'_>) {
        push_token(&mut self.latex.text, token);
    }

    /// Appends TeX of our own making.
    fn push_tex(&mut self, tex: &str) {
        let mut chars = tex.chars();
        if let Some(first) = chars.next() {
            self.push(Token::Char(first));
        }
        self.latex.text.push_str(chars.as_str());
    }

    fn math(&mut self, mut rest: &[Token<'_>]) -> Option<()> {
        while let Some(&token) = rest.split_off_first() {
            match token {
                Token::Command(name @ ("label" | "tag")) => {
                    rest = rest.strip_prefix(&[Token::Char('*')]).unwrap_or(rest);
                    self.number(name, rest.split_off(..argument_length(rest))?)?
                }
                Token::Command("notag" | "nonumber") if !self.keeps_numbers => {}
                Token::Command("notag" | "nonumber") => self.push(token),
                Token::Command(name) if is_text_command(name) || name == "fbox" => {
                    self.push(token);
                    self.text(rest.split_off(..argument_length(rest))?)?;
                }
                Token::Command(name) if self.knows(name) => self.push(token),
                Token::Command(_) => self.respell(token)?,
                Token::Begin(name) => {
                    self.environment(name).map(|name| self.push(Token::Begin(name)))?
                }
                Token::End(name) => {
                    self.environment(name).map(|name| self.push(Token::End(name)))?
                }
                Token::Char('#') => return None,
                Token::Char(c) if !c.is_ascii() => self.character(c),
                _ => self.push(token),
            }
        }
        Some(())
    }

    fn number(&mut self, name: &str, argument: &[Token<'_>]) -> Option<()> {
        let is_plain = |token: &Token<'_>| match token {
            Token::Char(c) => c.is_ascii_alphanumeric() || " :._-".contains(*c),
            other => matches!(other, Token::Open | Token::Close),
        };
        match (name, self.keeps_numbers) {
            ("label", true) if argument.iter().all(is_plain) => {
                self.push(Token::Command(name));
                for &token in argument {
                    self.push(token);
                }
            }
            ("label", _) => {}
            (_, true) => {
                self.push(Token::Command(name));
                self.text(argument)?;
            }
            (_, false) => {
                self.push_tex("\\qquad\\text{(");
                self.text(argument)?;
                self.push_tex(")}");
            }
        }
        Some(())
    }

    fn text(&mut self, tokens: &[Token<'_>]) -> Option<()> {
        for &token in tokens {
            match token {
                Token::Char(c @ ('#' | '&' | '_' | '^')) => tex::push_text(&mut self.latex.text, c),
                Token::Command("'" | "\"" | "`" | "^" | "~") => self.push(token),
                Token::Command(name) if is_text_command(name) || self.knows(name) => {
                    self.push(token)
                }
                Token::Command(_) | Token::Begin(_) | Token::End(_) => return None,
                _ => self.push(token),
            }
        }
        Some(())
    }

    fn knows(&mut self, name: &str) -> bool {
        self.load(name)
            || name == " "
            || is_listed(COMMANDS, name)
            || symbols::is_symbol(name)
            || symbols::is_function(name)
            || Accent::is_command(name)
    }

    /// Notes the package that has `name`, and says whether there is one.
    fn load(&mut self, name: &str) -> bool {
        let package = PACKAGES.iter().find(|(_, names)| is_listed(names, name));
        if let Some(&(package, _)) = package
            && !self.latex.packages.contains(&package)
        {
            self.latex.packages.push(package);
        }
        package.is_some()
    }

    fn environment<'a>(&mut self, name: &'a str) -> Option<&'a str> {
        match inner_environment(name) {
            Some(_) if self.is_own_display => Some(name),
            Some(inner) => Some(inner),
            // `split` works only in a display.
            None if name == "split" => Some(if self.is_own_display { name } else { "aligned" }),
            None => (self.load(name) || is_listed(ENVIRONMENTS, name)).then_some(name),
        }
    }

    /// Writes a symbol or function that only MathJax or KaTeX has, such as `\R`, in LaTeX's terms.
    fn respell(&mut self, command: Token<'_>) -> Option<()> {
        let math = parse_tokens(&[command], false)?.value;
        let tex = tex::write(&math);
        let is_simple = matches!(math, Math::Symbol { .. } | Math::Function(_));
        (is_simple && tex.is_ascii()).then(|| self.push_tex(&tex))
    }

    fn character(&mut self, c: char) {
        let tex = tex::write(&Math::typed(&c.to_string(), Font::Usual));
        if tex.is_ascii() { self.push_tex(&tex) } else { self.push_tex(&format!("\\text{{{c}}}")) }
    }
}
