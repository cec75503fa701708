//! The changes that a user asks for: shifted and numbered headings, and a table of contents.

use doc_layout::anchors::{self, UniqueIds};
use doc_model::{Amendments, Contents, Context, Document, Holds, Kind, Result, Rewriter, Tag};

use crate::edit::{Pass, every};

/// As in pandoc, a heading that would rise above level 1 becomes a paragraph, or if it is the
/// first block and lands just above, the title. That is only where the title would lose nothing.
pub fn shift_headings(document: Document, shift: i8, cx: &mut Context) -> Result<Document> {
    Pass {
        tags: &[Tag::Heading],
        is_chosen: every,
        state: |_| shift,
        rule: |edit, node| {
            let Kind::Heading(heading) = node.kind() else { return Ok(()) };
            let is_first = || {
                node.document()
                    .blocks()
                    .take_while(|block| block.index() < node.index())
                    .all(|block| block.tag() == Tag::Comment)
            };
            let fits_title = || {
                let title = node.document().metadata().get("title");
                title.is_none_or(|title| title == node.plain_text())
                    && !node.descendants().any(|inner| {
                        matches!(inner.tag(), Tag::Note | Tag::Link | Tag::Image | Tag::Formula)
                    })
            };
            match i16::from(heading.level) + i16::from(edit.state) {
                0 if edit.path.is_empty()
                    && is_first()
                    && fits_title()
                    && node.document().base_look().is_none() =>
                {
                    edit.out.metadata_mut().set("title", node.plain_text());
                    Ok(())
                }
                ..=0 => edit.recast(node, Kind::Paragraph),
                level => {
                    let id = edit.out.open_like(node);
                    edit.out.amend(id, Kind::Heading(heading.with_level(level.min(9) as u8)));
                    edit.children(node).map(|()| edit.out.close())
                }
            }
        },
    }
    .run(document, Holds::EVERYTHING, cx)
}

pub fn number_sections(document: Document, cx: &mut Context) -> Result<Document> {
    let top = |document: &Document| {
        doc_layout::contents::headings(document).map(|(_, level)| level).min().unwrap_or(1)
    };
    Pass {
        tags: &[Tag::Heading],
        is_chosen: every,
        state: |document| (top(document), Vec::<u32>::new()),
        rule: |edit, node| {
            let Kind::Heading(heading) = node.kind() else { return Ok(()) };
            if heading.unnumbered || edit.is_within(Tag::Note) || edit.is_within(Tag::Running) {
                return edit.keep(node);
            }
            let (top, counters) = &mut edit.state;
            let depth = usize::from(heading.level.saturating_sub(*top));
            counters.resize(depth + 1, 0);
            counters[depth] += 1;
            let label = counters.iter().map(u32::to_string).collect::<Vec<_>>().join(".");
            edit.out.open_like(node);
            edit.generate(&format!("{label} "));
            edit.children(node).map(|()| edit.out.close())
        },
    }
    .run(document, Holds::EVERYTHING, cx)
}

/// Puts the contents before the first block that shows.
pub fn add_contents(document: &Document, depth: u8, cx: &mut Context) -> Result<Document> {
    let mut out = Rewriter::new(document, cx.limits());
    let mut blocks = document.blocks().peekable();
    while let Some(block) =
        blocks.next_if(|block| matches!(block.tag(), Tag::Comment | Tag::Running))
    {
        out.copy(block);
    }
    if doc_layout::contents::headings(document).next().is_some() {
        out.add(Kind::Contents(Contents::new(1, depth)));
    }
    for block in blocks {
        out.copy(block);
    }
    out.finish()
}

/// Gives an id to each heading that no link could reach.
pub fn name_headings(mut document: Document, cx: &Context) -> Result<Document> {
    let mut amendments = Amendments::new(cx.limits());
    let mut ids = None;
    for node in document.nodes_of(&[Tag::Heading]) {
        if let Kind::Heading(heading) = node.kind()
            && anchors::of_heading(node).is_none()
        {
            let id =
                heading_id(ids.get_or_insert_with(|| taken_ids(&document)), &node.plain_text());
            amendments.set(node, Kind::Heading(heading.with_id(&id)))?;
        }
    }
    document.amend(amendments);
    Ok(document)
}

pub fn taken_ids(document: &Document) -> UniqueIds {
    let mut ids = UniqueIds::new('-');
    for name in anchors::names_in(document) {
        // A name with a capital or a colon cannot clash with a slug.
        if !name.bytes().any(|byte| byte.is_ascii_uppercase() || byte == b':') {
            ids.reserve(name);
        }
    }
    ids
}

pub fn heading_id(taken: &mut UniqueIds, text: &str) -> String {
    let text = text.trim();
    let is_evenly_spaced =
        text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) && !text.contains("  ");
    let slug = match is_evenly_spaced {
        true => anchors::slug(text),
        false => anchors::slug(&text.split_whitespace().collect::<Vec<_>>().join(" ")),
    };
    taken.claim(if slug.is_empty() { "section".to_owned() } else { slug })
}
