//! Writes Gemtext. It has no escapes, so text that starts like markup gets a space before it.

use doc_model::{
    Aspect, Context, Document, Feature, Grade, Holds, Kind, LossKind, Node, Result, Tag, Writer,
};

const INLINE_LINK: LossKind =
    LossKind::new("gemtext.inline-link", Grade::Structure, "links in text got lines of their own")
        .affecting(Aspect::Words)
        .affecting_nothing_else();
const LIST: LossKind = LossKind::new(
    "gemtext.list",
    Grade::Structure,
    "numbered and nested lists became plain bullets",
)
.affecting(Aspect::Lists);
const QUOTE: LossKind = LossKind::new(
    "gemtext.quote",
    Grade::Structure,
    "quotations kept only their paragraphs inside",
)
.affecting(Aspect::Quotes);
const FENCE: LossKind = LossKind::new(
    "gemtext.fence",
    Grade::Look,
    "lines of code that start like a fence got a space",
)
.affecting(Aspect::CodeBlocks);

pub struct GemtextWriter;

impl Writer for GemtextWriter {
    fn holds(&self, _: &Context) -> Holds {
        use Feature::{CodeBlocks, CodeLanguage, Headings, Links, Lists, Quotes};
        Holds::new(&[Headings, Lists, Quotes, CodeBlocks, CodeLanguage, Links])
            .with_heading_levels(3)
    }

    fn write(&self, document: &Document, cx: &mut Context) -> Result<Vec<u8>> {
        let mut out = String::new();
        for block in document.blocks() {
            out.push_str(if out.is_empty() { "" } else { "\n" });
            write_block(block, "", &mut out, cx);
        }
        Ok(out.into_bytes())
    }
}

fn write_block(block: Node<'_>, prefix: &str, out: &mut String, cx: &mut Context) {
    // A line has one prefix, so nothing nests.
    if prefix == "> " && !matches!(block.tag(), Tag::Paragraph | Tag::Plain) {
        cx.lose(&QUOTE, block.place());
    }
    if let Kind::List(list) = block.kind()
        && (list.numbering.is_some() || prefix == "* ")
    {
        cx.lose(&LIST, block.place());
    }
    match block.kind() {
        Kind::Heading(heading) => {
            write_line(block, &"### "[3 - usize::from(heading.level)..], out, cx)
        }
        Kind::Paragraph | Kind::Plain => write_line(block, prefix, out, cx),
        Kind::CodeBlock(code) => {
            let text = format!("\n{}", block.code_text());
            cx.lose_many(&FENCE, block.place(), text.matches("\n```").count());
            out.extend(["```", code.language, &text.replace("\n```", "\n ```"), "\n```\n"]);
            write_links(block, out, cx);
        }
        Kind::Item(_) => block.children().for_each(|child| write_block(child, "* ", out, cx)),
        Kind::Quote => block.children().for_each(|child| write_block(child, "> ", out, cx)),
        _ => block.children().for_each(|child| write_block(child, prefix, out, cx)),
    }
}

fn write_line(block: Node<'_>, prefix: &str, out: &mut String, cx: &mut Context) {
    let text = block.plain_text();
    if let (Some(Kind::Link(link)), "") = (block.only_child().map(Node::kind), prefix) {
        return out.extend(["=> ", &link.target.href().replace(' ', "%20"), " ", &text, "\n"]);
    }
    let is_like_markup = ["#", "* ", ">", "=>", "```"].iter().any(|mark| text.starts_with(mark));
    out.extend([if prefix.is_empty() && is_like_markup { " " } else { prefix }, &text, "\n"]);
    write_links(block, out, cx);
}

fn write_links(block: Node<'_>, out: &mut String, cx: &mut Context) {
    for node in block.descendants().filter(|node| node.tag() == Tag::Link) {
        if let Kind::Link(link) = node.kind() {
            out.extend([
                "=> ",
                &link.target.href().replace(' ', "%20"),
                " ",
                &node.plain_text(),
                "\n",
            ]);
            cx.lose(&INLINE_LINK, node.place());
        }
    }
}
