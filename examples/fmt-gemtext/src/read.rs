//! Reads Gemtext, in which the start of a line says what the line is.

use doc_model::{
    Builder, CodeBlock, Context, Diagnostic, Heading, Item, Kind, Link, List, Reader, Result,
    Target,
};

pub struct GemtextReader;

impl Reader for GemtextReader {
    fn read(&self, input: &[u8], out: &mut Builder, cx: &mut Context) -> Result<()> {
        let text = doc_text::decode(input, cx)?;
        let mut lines = doc_text::lines(&text).peekable();
        while let Some(line) = lines.next() {
            let place = cx.place(line.offset);
            out.at(place);
            if let Some(language) = line.text.strip_prefix("```") {
                let code =
                    std::iter::from_fn(|| lines.next_if(|line| !line.text.starts_with("```")));
                let code: Vec<&str> = code.map(|line| line.text).collect();
                out.wrap(Kind::CodeBlock(CodeBlock::new(language.trim())), &code.join("\n"));
                if lines.next().is_none() {
                    let message = "this fence never ends, so the rest is shown as code";
                    let warning = Diagnostic::warning("gemtext.unclosed-fence", message);
                    cx.report(warning.at(place).with_hint("end it with three backticks"));
                }
            } else if line.text.starts_with("* ") {
                out.open(Kind::List(List::bullets()));
                let others =
                    std::iter::from_fn(|| lines.next_if(|line| line.text.starts_with("* ")));
                for item in [line].into_iter().chain(others) {
                    out.wrap(Kind::Item(Item::default()), item.text[2..].trim());
                }
            } else {
                read_line(line.text, out);
            }
            out.close_all();
        }
        Ok(())
    }
}

fn read_line(line: &str, out: &mut Builder) {
    let level = line.bytes().take(3).take_while(|&byte| byte == b'#').count();
    if level > 0 {
        out.wrap(Kind::Heading(Heading::new(level as u8)), line[level..].trim());
    } else if let Some(link) = line.strip_prefix("=>").map(str::trim) {
        let (address, label) = link.split_once([' ', '\t']).unwrap_or((link, link));
        out.open(Kind::Paragraph);
        out.wrap(Kind::Link(Link::new(Target::parse(address))), label.trim());
    } else if let Some(quoted) = line.strip_prefix('>') {
        out.open(Kind::Quote);
        out.wrap(Kind::Paragraph, quoted.trim());
    } else if !line.trim().is_empty() {
        out.wrap(Kind::Paragraph, line.trim());
    }
}
