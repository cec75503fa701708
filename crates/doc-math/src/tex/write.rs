//! Writes a formula as the TeX that an author would type, for LaTeX, MathJax and KaTeX alike.

use doc_model::Align;

use super::symbols;
use super::tokens::{Token, push_token};
use crate::letters::{self, Font};
use crate::tree::{Enclosure, Fenced, Math, Scripts, Table};

pub fn write(math: &Math) -> String {
    let mut tex = Tex(String::new());
    tex.math(math);
    tex.0
}

struct Tex(String);

impl Tex {
    fn command(&mut self, name: &str) {
        push_token(&mut self.0, Token::Command(name));
    }

    fn group(&mut self, math: &Math) {
        self.0.push('{');
        self.math(math);
        self.0.push('}');
    }

    fn call(&mut self, name: &str, arguments: &[&Math]) {
        self.command(name);
        for argument in arguments {
            self.group(argument);
        }
    }

    fn math(&mut self, math: &Math) {
        match math {
            Math::Row(items) => {
                for item in items {
                    self.math(item);
                }
            }
            Math::Symbol { text, font } => self.symbol(text, *font),
            Math::Function(name) => self.function(name, ""),
            Math::Text { text, font } => self.text(text, *font),
            Math::Space { ems } => self.space(*ems),
            Math::Fraction { numerator, denominator, has_bar } => {
                let name = if *has_bar { "frac" } else { "genfrac{}{}{0pt}{}" };
                self.call(name, &[numerator, denominator]);
            }
            Math::Root { radicand, index } => {
                self.command("sqrt");
                if let Some(index) = index.as_deref().map(write) {
                    // A bracket in the index would end it.
                    let [open, close] = if index.contains(']') { ["[{", "}]"] } else { ["[", "]"] };
                    self.0.extend([open, &index, close]);
                }
                self.group(radicand);
            }
            Math::Scripts(scripts) => self.scripts(scripts),
            Math::Accented { base, accent } => {
                let is_narrow = base.only_char().is_some();
                self.call(if is_narrow { accent.narrow } else { accent.wide }, &[base]);
            }
            Math::Fenced(fenced) => self.fenced(fenced),
            Math::Table(table) => self.table(table),
            Math::Enclosed { body, enclosure } => {
                let name = match enclosure {
                    Enclosure::Phantom => "phantom",
                    Enclosure::Box => "boxed",
                    Enclosure::StrikeUp => "cancel",
                    Enclosure::StrikeDown => "bcancel",
                    Enclosure::Cross => "xcancel",
                };
                self.call(name, &[body]);
            }
        }
    }

    fn symbol(&mut self, text: &str, font: Font) {
        let is_latin = text.chars().all(|c| c.is_ascii_alphanumeric());
        let name = match font {
            Font::Usual => {
                self.characters(text);
                return;
            }
            Font::Upright => "mathrm",
            Font::Italic => "mathit",
            Font::Bold if is_latin => "mathbf",
            Font::Bold | Font::BoldItalic => "boldsymbol",
            Font::Script => "mathcal",
            Font::Fraktur => "mathfrak",
            Font::DoubleStruck => "mathbb",
            Font::Sans => "mathsf",
            Font::Mono => "mathtt",
        };
        self.0.extend(["\\", name, "{"]);
        self.characters(text);
        self.0.push('}');
    }

    fn characters(&mut self, text: &str) {
        if let Some(negated) = text.strip_suffix('\u{338}') {
            self.command("not");
            self.characters(negated.trim_end_matches('\u{338}'));
            return;
        }
        for c in text.chars().map(symbols::usual) {
            match (c, symbols::command(c)) {
                ('°', _) => self.0.push_str("{}^{\\circ}"),
                ('″', _) => self.0.push_str("\\prime\\prime"),
                ('‴', _) => self.0.push_str("\\prime\\prime\\prime"),
                ('~', _) => self.command("sim"),
                ('^', _) => self.0.push_str("\\hat{}"),
                // After a script, a typed prime would be a second one.
                ('\'', _) if self.0.ends_with('}') => self.0.push_str("{}'"),
                (_, Some(name)) => self.command(name),
                _ => push_token(&mut self.0, Token::Char(c)),
            }
        }
    }

    fn function(&mut self, name: &str, star: &str) {
        let joined = name.replace(char::is_whitespace, "");
        if symbols::is_function(&joined) && star.is_empty() {
            self.command(&joined);
            return;
        }
        self.0.extend(["\\operatorname", star, "{"]);
        for (index, word) in name.split_whitespace().enumerate() {
            self.0.push_str(if index > 0 { "\\," } else { "" });
            self.characters(word);
        }
        self.0.push('}');
    }

    fn text(&mut self, text: &str, font: Font) {
        self.0.push_str(match font {
            Font::Bold | Font::BoldItalic => "\\textbf{",
            Font::Italic => "\\textit{",
            Font::Sans => "\\textsf{",
            Font::Mono => "\\texttt{",
            _ => "\\text{",
        });
        for c in text.chars() {
            push_text(&mut self.0, c);
        }
        self.0.push('}');
    }

    fn space(&mut self, ems: f32) {
        if ems < 0.0 {
            self.command("!");
            return;
        }
        for space in letters::spaces(ems).chars() {
            self.command(match space {
                '\u{2009}' => ",",
                '\u{2005}' => ":",
                '\u{2004}' => ";",
                '\u{2002}' => "enspace",
                _ => "quad",
            });
        }
    }

    fn scripts(&mut self, scripts: &Scripts) {
        let Scripts { base, lower, upper, is_stacked } = scripts;
        let needs_telling = *is_stacked && !base.takes_limits();
        match base {
            Math::Function(name) if needs_telling => self.function(name, "*"),
            _ if needs_telling && base.is_large_operator() => {
                self.math(base);
                self.command("limits");
            }
            _ if needs_telling => {
                self.stack(scripts);
                return;
            }
            Math::Row(_) | Math::Scripts(_) | Math::Space { .. } => self.group(base),
            Math::Symbol { text, .. } if text.contains(['°', '\'']) => self.group(base),
            Math::Accented { accent, .. } if accent.takes_label() && !is_stacked => {
                self.group(base)
            }
            _ => self.math(base),
        }
        if let Some(lower) = lower {
            self.script('_', lower);
        }
        match upper.as_ref().map(|upper| (upper, upper.only_char())) {
            Some((_, Some('′'))) => self.0.push('\''),
            Some((_, Some('″'))) => self.0.push_str("''"),
            Some((_, Some('°'))) => self.0.push_str("^{\\circ}"),
            Some((upper, _)) => self.script('^', upper),
            None => {}
        }
    }

    fn script(&mut self, sign: char, script: &Math) {
        let tex = write(script);
        self.0.push(sign);
        if tex.len() == 1 && tex.starts_with(char::is_alphanumeric) {
            self.0.push_str(&tex);
        } else {
            self.0.extend(["{", &tex, "}"]);
        }
    }

    fn stack(&mut self, scripts: &Scripts) {
        let mut depth = 0;
        for (name, script) in [("underset", &scripts.lower), ("overset", &scripts.upper)] {
            if let Some(script) = script {
                self.call(name, &[script]);
                self.0.push('{');
                depth += 1;
            }
        }
        self.math(&scripts.base);
        self.0.push_str(&"}".repeat(depth));
    }

    fn fenced(&mut self, fenced: &Fenced) {
        let ends = (fenced.open.map(symbols::usual), fenced.close.map(symbols::usual));
        match (&fenced.parts[..], ends) {
            (
                [Math::Fraction { numerator, denominator, has_bar: false }],
                (Some('('), Some(')')),
            ) => {
                self.call("binom", &[numerator, denominator]);
                return;
            }
            ([Math::Table(table)], ends) => {
                if let Some(name) = fenced_environment(table, ends) {
                    self.environment(name, "", table);
                    return;
                }
            }
            _ => {}
        }
        // TeX stops at a delimiter that cannot grow, so such a one stands inside.
        let grows = |c: &char| "()[]{}|‖∥∣/\\⟨⟩⌈⌉⌊⌋↑↓↕⇑⇓⇕".contains(*c);
        self.delimiter("left", ends.0.filter(grows));
        self.characters(&String::from_iter(ends.0.filter(|c| !grows(c))));
        for (index, part) in fenced.parts.iter().enumerate() {
            if index > 0 && grows(&fenced.separator) {
                self.delimiter("middle", Some(fenced.separator));
            } else if index > 0 {
                self.characters(&fenced.separator.to_string());
            }
            self.math(part);
        }
        self.characters(&String::from_iter(ends.1.filter(|c| !grows(c))));
        self.delimiter("right", ends.1.filter(grows));
    }

    fn delimiter(&mut self, side: &str, delimiter: Option<char>) {
        self.command(side);
        let delimiter = match delimiter {
            Some('∥') => '‖',
            Some('∣') => '|',
            other => other.unwrap_or('.'),
        };
        self.characters(&delimiter.to_string());
    }

    fn table(&mut self, table: &Table) {
        if table.has_equations() {
            self.environment("aligned", "", table);
            return;
        }
        if is_all(table, Align::Center) {
            self.environment("matrix", "", table);
            return;
        }
        let letters = table.aligns.iter().map(|align| match align {
            Align::Left => 'l',
            Align::Right => 'r',
            _ => 'c',
        });
        self.environment("array", &format!("{{{}}}", String::from_iter(letters)), table);
    }

    fn environment(&mut self, name: &str, columns: &str, table: &Table) {
        self.0.extend(["\\begin{", name, "}", columns, " "]);
        for (index, row) in table.rows.iter().enumerate() {
            self.0.push_str(if index > 0 { " \\\\ " } else { "" });
            let cells: Vec<String> = row.iter().map(write).collect();
            let line = cells.join(" & ");
            // There a bracket or a star would belong to the command before it.
            self.0.extend([if line.starts_with(['[', '*']) { "{}" } else { "" }, &line]);
        }
        self.0.extend([" \\end{", name, "}"]);
    }
}

fn is_all(table: &Table, align: Align) -> bool {
    table.aligns.iter().all(|&own| own == align)
}

fn fenced_environment(table: &Table, ends: (Option<char>, Option<char>)) -> Option<&'static str> {
    Some(match ends {
        (Some('{'), None) if table.aligns.len() <= 2 && is_all(table, Align::Left) => "cases",
        _ if !is_all(table, Align::Center) => return None,
        (Some('('), Some(')')) => "pmatrix",
        (Some('['), Some(']')) => "bmatrix",
        (Some('{'), Some('}')) => "Bmatrix",
        (Some('|'), Some('|')) => "vmatrix",
        (Some('‖'), Some('‖')) => "Vmatrix",
        _ => return None,
    })
}

/// Appends a character within `\text`.
pub fn push_text(out: &mut String, c: char) {
    match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => out.extend(['\\', c]),
        '\\' => out.push_str("\\textbackslash{}"),
        '^' => out.push_str("\\textasciicircum{}"),
        '~' => out.push('∼'),
        _ if c.is_whitespace() => out.push(' '),
        _ => out.push(c),
    }
}
