//! Adds the index of a FAQ, which stands under its title and lists the questions that follow.

use doc_layout::anchors;
use doc_model::{Builder, Document, Item, Kind, Link, List, Mark, Node, Numbering, Tag, Target};

/// Copies `faq` into `out`, with the index after its first heading.
pub fn copy_with_index(faq: &Document, out: &mut Builder) {
    for (key, value) in faq.metadata().iter() {
        out.metadata_mut().add(key, value);
    }
    out.extras_mut().set(doc_maven::FAQ, "yes");
    let mut blocks = faq.blocks();
    let mut has_index = false;
    while let Some(block) = blocks.next() {
        copy(block, out, |_| true);
        if block.tag() == Tag::Heading && !std::mem::replace(&mut has_index, true) {
            out.open(Kind::Generated);
            for block in blocks.clone() {
                add_to_index(block, out);
            }
            out.close();
        }
    }
}

fn add_to_index(block: Node<'_>, out: &mut Builder) {
    match block.tag() {
        Tag::Heading => {
            out.open(Kind::Paragraph);
            add_label(Kind::Mark(Mark::Strong), block, out);
            out.close();
        }
        Tag::Definitions => {
            out.open(Kind::List(List::numbered(Numbering::Decimal, 1)));
            for question in block.children().filter(|child| child.tag() == Tag::Term) {
                let link = anchors::of_heading(question).map(|id| Link::new(Target::Anchor(id)));
                out.open(Kind::Item(Item::default()));
                out.start_line();
                add_label(link.map_or(Kind::Group, Kind::Link), question, out);
                out.close();
            }
            out.close();
        }
        _ => {}
    }
}

/// Adds the words and marks of `line` inside a node of this kind.
fn add_label(kind: Kind<'_>, line: Node<'_>, out: &mut Builder) {
    let shows = |tag| !matches!(tag, Tag::Anchor | Tag::Link | Tag::Comment);
    out.open(kind);
    for child in line.children() {
        copy(child, out, shows);
    }
    out.close();
}

/// Copies `node`. Of the nodes that are not wanted, only the children are copied.
fn copy(node: Node<'_>, out: &mut Builder, is_wanted: fn(Tag) -> bool) {
    out.at(node.place());
    match node.kind() {
        Kind::Text(text) => out.text(text),
        _ if !is_wanted(node.tag()) => {
            for child in node.children() {
                copy(child, out, is_wanted);
            }
        }
        kind => {
            out.open(kind);
            for child in node.children() {
                copy(child, out, is_wanted);
            }
            out.close();
        }
    }
}
