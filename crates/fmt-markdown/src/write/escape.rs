//! Keeps text from reading as markup, with no more escapes than it needs.
//!
//! What follows the end of a text is unknown here, so it is taken to be the worst. `<` and `&`
//! become entities, since MkDocs does not take a backslash before them.

use doc_layout::anchors::web_id;
use doc_model::Alert;
use doc_text::{ByteSet, Escapes, GLUE};

use super::inline::Line;
use crate::address;
use crate::admonition::Header;
use crate::flavor::Flavor;
use crate::read::dollars::may_follow_formula;

pub static CONTROLS: Escapes = Escapes::new(&[]);
pub static HTML: Escapes = Escapes::new(&[
    (b'&', "&amp;"),
    (b'<', "&lt;"),
    (b'>', "&gt;"),
    (b'"', "&quot;"),
    (b'\n', " "),
]);
/// For HTML in a list item, in which Python-Markdown reads inline markup.
pub static NESTED_HTML: Escapes = Escapes::new(&[
    (b'&', "&amp;"),
    (b'<', "&lt;"),
    (b'>', "&gt;"),
    (b'"', "&quot;"),
    (b'\n', " "),
    (b'*', "&#42;"),
    (b'[', "&#91;"),
    (b'\\', "&#92;"),
    (b'_', "&#95;"),
    (b'`', "&#96;"),
]);
static SPECIAL: ByteSet = ByteSet::new(b"\\`*_[]<&~$\x7f").with_range(0, 31);

pub fn push_text(line: &mut Line<'_>, mut text: &str) {
    let out = &mut line.text;
    match (out.as_bytes().last(), text.as_bytes().first()) {
        (None | Some(b'\n'), _) => text = text.trim_start_matches(' '),
        (Some(b' '), _) if std::mem::take(&mut line.has_moved_space) => {
            text = text.strip_prefix(' ').unwrap_or(text)
        }
        (Some(b']'), _) => text = guard_after_bracket(out, text),
        _ => {}
    }
    let bytes = text.as_bytes();
    let mut start = 0;
    loop {
        let at = SPECIAL.find(bytes, start);
        out.push_str(&text[start..at]);
        let Some(&byte) = bytes.get(at) else { return };
        let before = &text[..at];
        let rest = &text[at + 1..];
        let is_spaced = before.ends_with(' ') && rest.starts_with(' ');
        start = at + 1;
        match byte {
            b'_' if is_inside_word(before, rest) => {
                start += rest.len() - rest.trim_start_matches('_').len();
                out.push_str(&text[at..start]);
            }
            b'*' | b'_' | b'~' if is_spaced => out.push(char::from(byte)),
            b'~' if !line.has_tilde
                && before.ends_with(|c: char| c != '~')
                && rest.starts_with(|c: char| c != '~') =>
            {
                line.has_tilde = true;
                out.push('~');
            }
            b'\\' if rest.starts_with(|c: char| c > ' ' && !c.is_ascii_punctuation()) => {
                out.push('\\')
            }
            b'$' => {
                let may_close = !out.ends_with([' ', '\n']) && may_follow_formula(rest);
                let is_double = out.ends_with('$') || rest.starts_with('$');
                let is_risky = may_close || is_double || line.has_formulas || out.ends_with('`');
                let is_escaped = std::mem::replace(&mut line.has_dollar, true)
                    && line.guards_dollars
                    && is_risky;
                // Python-Markdown takes no backslash before a dollar.
                out.push_str(match (is_escaped, line.is_own) {
                    (false, _) => "$",
                    (true, true) => "\\$",
                    (true, false) => "&#36;",
                });
            }
            b'[' if !line.references.is_empty()
                && (out.ends_with(']')
                    || rest
                        .split_once(']')
                        .is_none_or(|(label, _)| line.references.defines(label))) =>
            {
                out.push_str("\\[")
            }
            // `[^1][a]` would be a reference link.
            b'[' if ends_with_note(out) => out.push_str("&#91;"),
            b'[' if !line.is_in_link && could_stay_open(out, rest) => out.push('['),
            // After a note's mark, pulldown-cmark misreads an escaped bracket.
            b'[' if out.ends_with("][") => out.push_str("&#91;"),
            b']' if !line.is_in_link => {
                out.push(']');
                start = text.len() - guard_after_bracket(out, rest).len();
            }
            b'<' => out.push_str(if could_start_tag(rest) { "&lt;" } else { "<" }),
            b'&' => out.push_str(if could_start_entity(rest, true) { "&amp;" } else { "&" }),
            b'\n' => out.push_str("&#10;"),
            b'\t' if out.is_empty() || out.ends_with('\n') => out.push_str("&#9;"),
            b'\t' => out.push('\t'),
            0..32 | 0x7f => {}
            _ => out.extend(['\\', char::from(byte)]),
        }
    }
}

/// `](` would end a link, and `]:` a definition. Returns what is left of `rest`.
fn guard_after_bracket<'t>(out: &mut String, rest: &'t str) -> &'t str {
    let replacement = match rest.as_bytes().first() {
        Some(b'(') => "\\(",
        Some(b':') if out.starts_with('[') => "&#58;",
        _ => return rest,
    };
    out.push_str(replacement);
    &rest[1..]
}

/// Keeps the addresses in `out` from `start` on from being links: with `is_all` each, and otherwise
/// those in which GitHub would take an escape for a part of the address.
pub fn unlink_addresses(out: &mut String, start: usize, is_all: bool) {
    let added = &out[start..];
    if memchr::memchr3(b'\\', b'&', if is_all { b'.' } else { b'&' }, added.as_bytes()).is_none() {
        return;
    }
    let mut unlinked = String::new();
    let mut done = 0;
    for at in address::starts(added) {
        let Some(found) = address::leading(&added[at..]).filter(|_| at >= done) else { continue };
        let word = &added[at..added.floor_char_boundary(at + found.len() + 8)];
        let word = word.split(' ').next().unwrap_or_default();
        let has_escape =
            word.contains('\\') || ["&#", "&amp;", "&lt;"].iter().any(|it| word.contains(it));
        let mark = if found.starts_with("www.") {
            Some((3, "&#46;"))
        } else {
            found.find("://").map(|at| (at, "&#58;"))
        };
        if let Some((offset, reference)) = mark.filter(|_| is_all || has_escape) {
            unlinked.extend([&added[done..at + offset], reference]);
            done = at + offset + 1;
        }
    }
    out.replace_range(start..start + done, &unlinked);
}

/// The longest label that a footnote keeps.
pub const MAX_LABEL_BYTES: usize = 60;

pub fn ends_with_note(out: &str) -> bool {
    let label = out.strip_suffix(']');
    let last = |label: &str| {
        label.bytes().rev().take(MAX_LABEL_BYTES + 2).position(|byte| b"[] ".contains(&byte))
    };
    label.is_some_and(|label| {
        last(label).is_some_and(|back| label[label.len() - back - 1..].starts_with("[^"))
    })
}

/// Whether a `[` starts no note, no alert and no check box.
fn could_stay_open(out: &str, rest: &str) -> bool {
    let is_check_box =
        out.is_empty() && matches!(rest.as_bytes(), [b' ' | b'x' | b'X', b']', ..] | [_]);
    let class = rest.strip_prefix('!').and_then(|rest| rest.trim_end().strip_suffix(']'));
    let is_alert = out.is_empty()
        && class.is_some_and(|class| {
            Alert::CLASSES.iter().any(|known| known.eq_ignore_ascii_case(class))
        });
    !rest.is_empty() && !rest.starts_with('^') && !is_check_box && !is_alert
}

fn is_inside_word(before: &str, rest: &str) -> bool {
    before.ends_with(char::is_alphanumeric)
        && rest.trim_start_matches('_').starts_with(char::is_alphanumeric)
}

fn could_start_tag(rest: &str) -> bool {
    // A mail address in angle brackets is a link too.
    let stop = rest.bytes().take(80).find(|byte| b" <>@".contains(byte));
    rest.starts_with(|c: char| c.is_ascii_alphabetic() || "/!?".contains(c))
        || matches!(stop, None | Some(b'@'))
}

/// With `may_continue`, more text may follow `rest`.
fn could_start_entity(rest: &str, may_continue: bool) -> bool {
    let length = rest
        .bytes()
        .take(40)
        .take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'#')
        .count();
    rest.as_bytes().get(length).map_or(may_continue, |&next| next == b';' && length > 0)
}

/// Appends an address, a title or an info string, with a backslash before each of `special`.
pub fn push_literal(out: &mut String, text: &str, special: &str) {
    for (at, c) in text.char_indices() {
        let rest = &text[at + c.len_utf8()..];
        match c {
            '&' if could_start_entity(rest, false) => out.push_str("&amp;"),
            '\\' if rest.starts_with(|c: char| !c.is_ascii_punctuation()) => out.push(c),
            _ if c == '\\' || special.contains(c) => out.extend(['\\', c]),
            '\n' => out.push_str("&#10;"),
            _ if c.is_ascii_control() && c != GLUE => {}
            _ => out.push(c),
        }
    }
}

pub fn push_code(out: &mut String, code: &str) {
    let fence = "`".repeat(longest_run(code, '`') + 1);
    let is_blank = |c: char| c == ' ' || c == '\n';
    let loses_spaces =
        code.starts_with(is_blank) && code.ends_with(is_blank) && !code.chars().all(is_blank);
    out.push_str(&fence);
    let padding = (loses_spaces || code.starts_with('`') || code.ends_with('`')).then_some(GLUE);
    out.extend(padding);
    for (index, word) in code.split(is_blank).enumerate() {
        out.extend((index > 0).then_some(GLUE));
        out.push_str(word);
    }
    out.extend(padding);
    out.push_str(&fence);
}

pub fn longest_run(text: &str, mark: char) -> usize {
    if memchr::memchr(mark as u8, text.as_bytes()).is_none() {
        return 0;
    }
    text.split(|c: char| c != mark).map(str::len).max().unwrap_or(0)
}

pub fn push_anchor(out: &mut String, name: &str, space: &str) {
    push_named(out, "a", name, space);
}

/// An empty element with the id for `name`.
pub fn push_named(out: &mut String, element: &str, name: &str, space: &str) {
    out.extend(["<", element, space, "id=\"", &web_id(name), "\"></", element, ">"]);
}

/// Whether `html` starts with a tag that cannot interrupt a paragraph.
pub fn is_phrasing_tag(html: &str) -> bool {
    let name = html
        .trim_start_matches(['<', '/'])
        .split(|c: char| !c.is_ascii_alphanumeric())
        .next()
        .unwrap_or("");
    [
        "a", "b", "i", "u", "em", "strong", "span", "img", "code", "kbd", "sup", "sub", "br",
        "del", "ins",
    ]
    .contains(&name)
}

/// Hashes at the end of a heading would be taken for its closing marks, and in MkDocs' flavour a
/// brace for the end of its attributes.
pub fn guard_heading_end(text: &mut String, flavor: Flavor) {
    if flavor == Flavor::MkDocs && text.ends_with('}') {
        text.insert(text.len() - 1, '\\');
    }
    let start = text.trim_end_matches('#').len();
    if start < text.len() && (start == 0 || text[..start].ends_with([' ', '\t'])) {
        text.replace_range(start..=start, if flavor == Flavor::Doxia { "&#35;" } else { "\\#" });
    }
}

/// Whether the filler may start a line with this word, however that line ends.
pub fn may_start_line(text: &str) -> bool {
    let word = text.split([' ', '\n']).next().unwrap_or("");
    block_mark(word).is_none()
        && !word.starts_with(['<', '|'])
        && !word.starts_with("```")
        && !crate::admonition::MARKS.iter().any(|mark| word.starts_with(mark))
        && !word.starts_with("[^")
}

/// Escapes whatever would start a block at the start of a line, by a character reference if
/// `avoids_backslash`.
pub fn guard_line_starts(text: String, avoids_backslash: bool) -> String {
    let mut guarded = String::new();
    let mut copied = 0;
    for line in doc_text::lines(&text) {
        let indent = line.text.len() - line.text.trim_start_matches(' ').len();
        let mark = block_mark(&line.text[indent..]);
        if indent > 0 || mark.is_some() {
            guarded.push_str(&text[copied..line.offset]);
            copied = line.offset + indent;
        }
        if let Some(at) = mark.map(|at| line.offset + indent + at) {
            guarded.push_str(&text[copied..at]);
            // Python-Markdown takes no backslash before these.
            if avoids_backslash || text[at..].starts_with([':', '=', '?']) {
                guarded.push_str(&format!("&#{};", text.as_bytes()[at]));
                copied = at + 1;
            } else {
                guarded.push('\\');
                copied = at;
            }
        }
    }
    if copied == 0 && guarded.is_empty() { text } else { guarded + &text[copied..] }
}

/// The offset of the character to escape, if `line` would start a block or change the one above.
pub fn block_mark(line: &str) -> Option<usize> {
    let bytes = line.as_bytes();
    let ends_word = |at: usize| matches!(bytes.get(at), None | Some(b' ' | b'\t' | 1));
    let run = |is_part: fn(&u8) -> bool| bytes.iter().take_while(|byte| is_part(byte)).count();
    let is_block = match bytes.first()? {
        // Python-Markdown needs no space after the hash of a heading.
        b'>' | b'#' => true,
        b'+' | b'*' | b'_' | b'~' => ends_word(1),
        b'-' | b'|' | b':' => {
            ends_word(1) && bytes[0] != b'|'
                || line.contains('-') && run(|byte| b"-|: \t\x01".contains(byte)) == bytes.len()
        }
        b'!' | b'?' => Header::parse(line).is_some(),
        b'=' => line.trim_end_matches([' ', GLUE]).bytes().all(|byte| byte == b'='),
        b'0'..=b'9' => {
            let digits = run(u8::is_ascii_digit);
            return (digits < 10
                && matches!(bytes.get(digits), Some(b'.' | b')'))
                && ends_word(digits + 1))
            .then_some(digits);
        }
        _ => false,
    };
    is_block.then_some(0)
}
