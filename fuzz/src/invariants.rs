//! What must hold of every document and every output, whatever the input was.

use doc_convert::Conversion;
use doc_model::{Document, ImageSource, Kind, Node, Tag};

pub fn check_document(document: &Document) {
    check_children(document.root(), false);
    for (_, style) in document.styles() {
        document.apply_style(&style.look);
    }
}

fn check_children(parent: Node<'_>, is_in_code: bool) {
    let holds_blocks = parent.children().next().is_some_and(Node::is_block);
    for node in parent.children() {
        assert_eq!(node.is_block(), holds_blocks, "{parent:?} mixes blocks and inlines");
        check_node(node, parent.tag(), is_in_code);
        check_children(node, node.tag() == Tag::CodeBlock || is_in_code && !node.is_block());
    }
}

fn check_node(node: Node<'_>, parent: Tag, is_in_code: bool) {
    match node.kind() {
        Kind::Text(text) => {
            assert!(!text.is_empty(), "a text is empty");
            assert!(is_in_code || !text.contains('\n'), "{text:?} has a line feed outside code");
        }
        Kind::Heading(heading) => assert!((1..=9).contains(&heading.level), "{heading:?}"),
        Kind::Item(_) => assert_eq!(parent, Tag::List),
        Kind::Row(_) => assert_eq!(parent, Tag::Table),
        Kind::Cell(cell) => assert!(parent == Tag::Row && cell.columns > 0 && cell.rows > 0),
        Kind::Image(image) => {
            if let ImageSource::Embedded(id) = image.source {
                node.document().resource(id);
            }
        }
        _ => {}
    }
    // Each of these panics on an id that the document does not have.
    let document = node.document();
    let look = node.styled_look();
    look.text.font.map(|font| document.name(font.name));
    look.block.tabs.map(|tabs| document.tab_stops(tabs));
    look.style.map(|style| document.style(style));
}

pub fn check_output(output: &[u8], conversion: &Conversion) {
    if conversion.to.is_binary {
        return;
    }
    let text = str::from_utf8(output).expect("text output is UTF-8");
    match conversion.to.name {
        "html" if conversion.safe => {
            assert!(!text.contains("<script") && !text.contains("href=\"javascript:"), "{text}");
        }
        "rtf" => assert!(text.is_ascii() && braces_balance(text), "{text}"),
        _ => {}
    }
    if !conversion.to.has_control_codes {
        assert!(!text.contains('\u{1b}'), "an escape character reaches {}", conversion.to.name);
    }
}

/// Whether the first group ends at the last brace, and not before.
fn braces_balance(rtf: &str) -> bool {
    let mut bytes = rtf.trim_end().bytes();
    let mut depth = 0;
    while let Some(byte) = bytes.next() {
        match byte {
            b'\\' => _ = bytes.next(),
            b'{' => depth += 1,
            b'}' => depth -= 1,
            _ => {}
        }
        if depth == 0 {
            return bytes.len() == 0;
        }
    }
    false
}
