//! Tells how much one line of text reads as a program or a command, whatever its font.

use doc_text::find_by;

/// Programs whose names start no English sentence.
const PROGRAMS: &[&str] = &[
    "apt", "apt-get", "brew", "cd", "chmod", "chown", "clang", "cmake", "cp", "curl", "dnf",
    "dpkg", "g++", "gcc", "git", "gzip", "ln", "ls", "mkdir", "mv", "mvn", "npm", "pacman", "pip",
    "rm", "rpm", "ssh", "sudo", "svn", "tar", "unzip", "wget", "yum",
];
const DIRECTIVES: &[&str] =
    &["#!/", "#define", "#else", "#endif", "#if", "#import", "#include", "#pragma", "#undef"];
const DECLARING: &[&str] = &[
    "bool",
    "class",
    "const",
    "double",
    "enum",
    "friend",
    "int",
    "namespace",
    "operator",
    "static",
    "struct",
    "template",
    "typedef",
    "union",
    "using",
    "virtual",
    "void",
];
/// Words that stand alone between two samples, and belong to neither.
const CONNECTIVES: &[&str] = &["and", "becomes", "gives", "into", "or", "then", "to", "with"];
/// This many ordinary words in a row are prose.
const PROSE_WORDS: usize = 5;
/// The first byte of `←`, with which programs on the Alto assign.
pub const ARROW_START: u8 = 0xe2;

/// From the least like code to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reading {
    Prose,
    /// It could be a line of a program, but proves nothing.
    Fragment,
    /// It is lined up with runs of spaces.
    Aligned,
    /// It has the shape of a command, with a name that nobody would say aloud.
    Invocation,
    /// It is a part of a drawn tree or diagram.
    Drawing,
    Command,
    Statement,
}

/// Reads one line, which is trimmed.
pub fn read(line: &str) -> Reading {
    let starts_with_sign = !line.starts_with(|c: char| c.is_ascii_alphanumeric());
    if starts_with_sign && is_drawing(line) {
        return Reading::Drawing;
    }
    if line.starts_with('#') && DIRECTIVES.iter().any(|directive| line.starts_with(directive)) {
        return Reading::Statement;
    }
    if starts_with_sign && ["//", "/*", "-- "].iter().any(|comment| line.starts_with(comment)) {
        return Reading::Fragment;
    }
    if is_wordy(line) || is_phrase(line) {
        return if is_aligned(line) { Reading::Aligned } else { Reading::Prose };
    }
    // `contains` is much the cheaper, and few lines have a comment.
    let comment = if line.contains('/') { line.split_once(" //") } else { None };
    let code = comment.map_or(line, |(code, _)| code.trim_end());
    if is_statement(code) {
        Reading::Statement
    } else if let Some(reading) = read_command(code) {
        reading
    } else if is_aligned(line) {
        Reading::Aligned
    } else if is_fragment(code) {
        Reading::Fragment
    } else {
        Reading::Prose
    }
}

/// Whether `text` declares something in C++. A reference page sets the parts of one in different
/// looks, so `is_mixed` stands in for its punctuation.
pub fn is_declaration(text: &str, is_mixed: bool) -> bool {
    let word = text.split(|c: char| !c.is_alphanumeric()).next().unwrap_or_default();
    DECLARING.contains(&word) && (is_mixed || text.contains(['<', '(', ':', '=']))
        || is_mixed && has_call(text)
}

pub fn is_drawing(line: &str) -> bool {
    let branch = line.trim_start_matches(['|', ' ', '\t', '\u{a0}']);
    let has_trunk = line.starts_with('|');
    line.starts_with(|c| matches!(c, '\u{2500}'..='\u{257f}'))
        || has_trunk && (branch.is_empty() || branch.starts_with(['-', '_']) || line.ends_with('|'))
        || ["+--", "`--", "\\--", "+- ", "\\- "].iter().any(|fork| branch.starts_with(fork))
}

/// Whether a run of spaces parts two columns. Two spaces may just end a sentence.
pub fn is_aligned(line: &str) -> bool {
    has_three_spaces(line.as_bytes()) && !line.contains('\t')
}

/// Lines are short, and `contains` takes longer to prepare than this takes to look.
pub fn has_three_spaces(line: &[u8]) -> bool {
    const NO_BREAK_SPACES: &[u8] = "\u{a0}\u{a0}\u{a0}".as_bytes();
    let may_start =
        |byte: u8, next: u8| (byte == b' ') & (next == b' ') | (byte == NO_BREAK_SPACES[0]);
    let mut from = 0;
    while from < line.len() {
        let at = find_by(line, from..line.len(), may_start);
        if line[at..].starts_with(b"   ") || line[at..].starts_with(NO_BREAK_SPACES) {
            return true;
        }
        from = at + 1;
    }
    false
}

/// Whether it has a stretch of ordinary words outside quotation marks and before any comment.
/// Most lines are prose, so this looks at each byte once and stops early.
fn is_wordy(line: &str) -> bool {
    let mut in_a_row = 0;
    let mut is_quoted = false;
    for word in line.as_bytes().split(u8::is_ascii_whitespace) {
        let rest = match word {
            [] => continue,
            [b'/', b'/', ..] => return false,
            [_, rest @ .., b',' | b'.' | b':' | b';'] | [_, rest @ ..] => rest,
        };
        let is_ordinary = (word[0].is_ascii_alphabetic() || !word[0].is_ascii())
            && rest.iter().all(|byte| byte.is_ascii_lowercase() || !byte.is_ascii());
        if is_ordinary && !is_quoted {
            in_a_row += 1;
            if in_a_row == PROSE_WORDS {
                return true;
            }
        } else {
            in_a_row = 0;
            is_quoted ^= word.iter().filter(|&&byte| byte == b'"').count() % 2 == 1;
        }
    }
    false
}

/// Whether it is several words, the first with a capital, and has no sign of a program.
fn is_phrase(line: &str) -> bool {
    line.starts_with(|c: char| c.is_uppercase() || c.is_numeric())
        && line.contains(' ')
        && !line.bytes().any(|byte| matches!(byte, b'(' | b'=' | b';' | b'{' | b'}' | ARROW_START))
}

fn is_statement(code: &str) -> bool {
    match code.as_bytes() {
        [.., b'{'] | [b'}', ..] => true,
        [b'\\', b'a'..=b'z', .., b'}' | b']'] => true,
        [b'<', .., b'>'] => code.contains("</") || code.contains("=\"") || code.ends_with("/>"),
        [.., b'}'] => code.contains(';'),
        [.., b';'] => {
            has_call(code)
                || ["=", "::", "->", "<<", "←", "++"].iter().any(|sign| code.contains(sign))
        }
        _ => false,
    }
}

/// Prose has a space before a parenthesis.
fn has_call(code: &str) -> bool {
    let bytes = code.as_bytes();
    memchr::memchr_iter(b'(', bytes)
        .any(|at| bytes[..at].last().is_some_and(u8::is_ascii_alphanumeric))
}

fn read_command(code: &str) -> Option<Reading> {
    let mut words = code.split_whitespace();
    let program = words.next()?;
    let ends_sentence =
        code.ends_with([',', ':', ';', '.']) && !code.ends_with(" .") && !code.ends_with("..");
    if ends_sentence || program.ends_with([',', ':']) || code.contains('\t') {
        return None;
    }
    let has_arguments = words.clone().next().is_some();
    if program.starts_with("./") || has_arguments && PROGRAMS.contains(&program) {
        return Some(Reading::Command);
    }
    if program == "$" {
        return words.next()?.starts_with(char::is_lowercase).then_some(Reading::Command);
    }
    if !program.starts_with(|c: char| c.is_ascii_lowercase()) || program.contains("://") {
        return None;
    }
    let is_option = |word: &str| {
        word.starts_with('-') && word.trim_start_matches('-').starts_with(char::is_alphabetic)
    };
    if words.clone().next().is_some_and(is_option) {
        return Some(Reading::Command);
    }
    words.any(|word| is_option(word) || is_technical(word)).then_some(Reading::Invocation)
}

/// Whether a word is a path, a file name or an identifier.
fn is_technical(word: &str) -> bool {
    word.contains(['/', '\\', '_', '='])
        || word.as_bytes().windows(2).any(|pair| {
            pair[0].is_ascii_lowercase() && pair[1].is_ascii_uppercase()
                || pair[0] == b'.' && pair[1].is_ascii_alphabetic()
        })
}

fn is_fragment(code: &str) -> bool {
    if !code.contains(char::is_whitespace) {
        let is_name =
            code.starts_with(|c: char| c.is_ascii_lowercase()) && !CONNECTIVES.contains(&code);
        let is_bracket = matches!(code.trim_end_matches(['.', ';']), "" | "BEGIN" | "END");
        return is_bracket
            || !code.ends_with('.') && (is_name || is_technical(code) || has_call(code));
    }
    !code.ends_with(['.', ':'])
        && (code.ends_with(';')
            || has_call(code)
            || code.contains(['=', '←'])
            || is_declaration(code, true)
            || ["if ", "for ", "while ", "else "].iter().any(|word| code.starts_with(word))
                && code.ends_with(')'))
}
