//! Turns one message into a heading, its header fields and its body.

use doc_alto::charset::{Alphabet, decode};
use doc_model::{
    Builder, CodeBlock, Context, Diagnostic, Grade, Heading, Kind, LossKind, Mark, Place,
};

const LOOKS: LossKind = LossKind::new(
    "laurel.looks",
    Grade::Look,
    "messages with Bravo or TEdit looks became plain text",
);

/// A blank at which Laurel folded a line.
const FOLD: u8 = 0xa0;
/// It starts the trailer of a Bravo paragraph.
const CONTROL_Z: u8 = 0x1a;

pub fn add(bytes: &[u8], place: Place, out: &mut Builder, cx: &mut Context) {
    let without_table = without_tedit_table(bytes);
    let bytes = without_table.unwrap_or(bytes);
    if bytes.iter().any(|&byte| byte > 0x7f && byte != FOLD) {
        let message = "this message has bytes above 127, which are read without their high bit";
        cx.report(Diagnostic::note("laurel.high-bit", message).at(place));
    }
    let Decoded { text, has_trailers } = to_text(bytes);
    if has_trailers || without_table.is_some() {
        cx.lose(&LOOKS, place);
    }
    let mut lines = text.trim_start_matches('\n').lines().peekable();
    let mut fields: Vec<(&str, String)> = Vec::new();
    while let Some((name, value)) = lines.peek().and_then(|line| split_field(line)) {
        lines.next();
        let mut value = value.trim().to_owned();
        while let Some(more) = lines.next_if(|line| is_indented(line) && !line.trim().is_empty()) {
            value.extend([" ", more.trim()]);
        }
        fields.push((name, value));
    }
    let subject = fields
        .iter()
        .position(|(name, value)| name.eq_ignore_ascii_case("subject") && !value.is_empty());
    out.open(Kind::Heading(Heading::new(1)));
    match subject {
        Some(index) => out.text(&fields.remove(index).1.replace('\t', " ")),
        None => _ = out.wrap(Kind::Generated, "(no subject)"),
    }
    out.close();
    add_fields(&fields, out);
    let body: Vec<&str> = lines.map(str::trim_end).collect();
    for block in body.split(|line| line.is_empty()).filter(|block| !block.is_empty()) {
        add_block(block, out);
    }
}

/// Lafite keeps a formatted body as a whole TEdit file, whose last eight bytes give the length of
/// its text.
fn without_tedit_table(message: &[u8]) -> Option<&[u8]> {
    let &[a, b, c, d, _, _, 0x7a, 0xb7..=0xba] = message.trim_ascii_end().last_chunk()? else {
        return None;
    };
    let header = message.windows(2).position(|pair| matches!(pair, b"\r\r" | b"\n\n"))? + 2;
    message.get(..header.checked_add(u32::from_be_bytes([a, b, c, d]) as usize)?)
}

struct Decoded {
    /// The message, with line feeds for line ends.
    text: String,
    /// Bravo trailers were taken out of it.
    has_trailers: bool,
}

fn to_text(bytes: &[u8]) -> Decoded {
    let mut text = String::with_capacity(bytes.len());
    let mut has_trailers = false;
    let mut rest = bytes;
    loop {
        let is_plain = |byte: &u8| matches!(byte, b' '..=b']' | b'`'..=b'~' | b'\t');
        let (plain, later) = rest.split_at(rest.iter().take_while(|byte| is_plain(byte)).count());
        text.push_str(str::from_utf8(plain).unwrap_or_default());
        let Some((&byte, later)) = later.split_first() else {
            return Decoded { text, has_trailers };
        };
        rest = later;
        match byte & 0x7f {
            0 => {}
            b'\r' if rest.first() == Some(&b'\n') => {}
            b'\r' | b'\n' | b'\x0c' => text.push('\n'),
            CONTROL_Z => {
                let is_look = |byte: &&u8| byte.is_ascii_alphanumeric() || b"(), \\".contains(byte);
                let looks = rest.iter().take_while(is_look).count();
                if matches!(rest.get(looks), Some(b'\r' | b'\n')) {
                    rest = &rest[looks..];
                    has_trailers = true;
                }
            }
            code => text.push(decode(code, false, Alphabet::Latin)),
        }
    }
}

fn split_field(line: &str) -> Option<(&str, &str)> {
    let is_name = |name: &str| {
        !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
    };
    line.split_once(':').filter(|(name, _)| is_name(name))
}

fn is_indented(line: &str) -> bool {
    line.starts_with([' ', '\t'])
}

fn add_fields(fields: &[(&str, String)], out: &mut Builder) {
    if fields.is_empty() {
        return;
    }
    out.open(Kind::Paragraph);
    for (index, (name, value)) in fields.iter().enumerate() {
        if index > 0 {
            out.add(Kind::LineBreak);
        }
        out.wrap(Kind::Mark(Mark::Strong), &format!("{name}:"));
        if !value.is_empty() {
            out.text(" ");
            out.text(&value.replace('\t', " "));
        }
    }
    out.close();
}

/// Lines that were laid out with tabs or blanks keep them, as preformatted text.
fn add_block(lines: &[&str], out: &mut Builder) {
    // Prose has no line ends within its paragraphs, so its lines are longer than any that were typed.
    const MAX_TYPED_LINE: usize = 100;
    let has_columns = |line: &&str| line.trim().contains('\t') || line.trim().contains("    ");
    let is_laid_out =
        lines[1..].iter().any(|line| is_indented(line)) || lines.iter().any(has_columns);
    if is_laid_out && lines.iter().all(|line| line.len() <= MAX_TYPED_LINE) {
        out.wrap(Kind::CodeBlock(CodeBlock::default()), &lines.join("\n"));
        return;
    }
    out.open(Kind::Paragraph);
    for (index, line) in lines.iter().enumerate() {
        if index > 0 {
            out.add(Kind::LineBreak);
        }
        out.text(&line.trim_start().replace('\t', " "));
    }
    out.close();
}
