//! Lowers what concerns a whole document: metadata, the page, contents and notes.

use doc_layout::contents::{self, Entry};
use doc_layout::numbering::first_page_number;
use doc_model::{
    Context, Document, Feature, Field, Holds, Item, Kind, Link, List, Mark, Node, Place, Result,
    Rewriter, Tag, Target,
};
use rustc_hash::FxHashSet;

use super::{embedded, is_flat, losses};
use crate::edit::{Edit, Pass, every};

/// The keys that a title block shows.
pub const SHOWN_KEYS: [&str; 3] = ["title", "author", "date"];

pub fn lower_facts(mut document: Document, holds: Holds, cx: &mut Context) -> Result<Document> {
    if document.page().is_some() && !holds.has(Feature::PageSetup) {
        cx.lose(&losses::PAGE_SETUP, Place::NONE);
    }
    if document.page().is_some_and(|page| page.line_numbers.is_some())
        && !holds.has(Feature::LineNumbers)
        && !holds.is_whole_model()
    {
        cx.lose(&losses::LINE_NUMBERS, Place::NONE);
    }
    if document.template_language().is_some() && !holds.has(Feature::Templates) {
        let old = std::mem::take(document.metadata_mut());
        for (key, value) in old.iter() {
            let filled = embedded::fill(value, &cx.settings().metadata);
            document.metadata_mut().add(key, filled.as_deref().unwrap_or(value));
        }
    }
    if !holds.has(Feature::Running)
        && document.has(Tag::Running)
        && document.blocks().any(|block| block.tag() == Tag::Running)
    {
        document = lower_running(&document, holds, cx)?;
    }
    lower_metadata(document, holds, cx)
}

fn lower_metadata(mut document: Document, holds: Holds, cx: &mut Context) -> Result<Document> {
    if !holds.has(Feature::OtherMetadata) {
        let old = std::mem::take(document.metadata_mut());
        for (key, value) in old.iter() {
            if SHOWN_KEYS.contains(&key) || key == "lang" {
                document.metadata_mut().add(key, value);
            } else if cx.settings().metadata.get(key).is_none() {
                cx.lose(&losses::OTHER_METADATA, Place::NONE);
            }
        }
    }
    let metadata = document.metadata();
    if holds.has(Feature::Metadata)
        || cx.settings().fragment
        || SHOWN_KEYS.iter().all(|key| metadata.get(key).is_none())
    {
        return Ok(document);
    }
    let has_only_title =
        SHOWN_KEYS.iter().all(|&key| key == "title" || metadata.get(key).is_none());
    if has_only_title && holds.has_title() {
        return Ok(document);
    }
    // A document made of looks draws its own title, and dressing gives one to any other.
    if document.base_look().is_some() {
        // The format that the document came from may have a place of its own for the title.
        let is_own = document.extras().iter().any(|(format, _)| holds.has_foreign(format));
        if !is_own || !has_only_title {
            cx.lose(&losses::OTHER_METADATA, Place::NONE);
        }
        return Ok(document);
    }
    cx.lose(&losses::METADATA, Place::NONE);
    if is_flat(holds) {
        return Ok(document);
    }
    let mut out = Rewriter::new(&document, cx.limits());
    for key in SHOWN_KEYS {
        out.metadata_mut().remove(key);
        for value in contents::in_title_block(&document, key) {
            out.open(Kind::Paragraph);
            out.open(Kind::Generated);
            let is_bold = key == "title" && holds.has(Feature::Bold);
            out.wrap(
                if is_bold { Kind::Mark(Mark::Strong) } else { Kind::Group },
                &value.replace('\n', " "),
            );
            out.close_all();
        }
    }
    for block in document.blocks() {
        out.copy(block);
    }
    out.finish()
}

/// Keeps the words of headers and footers where they least disturb the text. Footers come last.
fn lower_running(document: &Document, holds: Holds, cx: &mut Context) -> Result<Document> {
    let mut out = Rewriter::new(document, cx.limits());
    let mut seen = FxHashSet::default();
    let mut footers: Vec<(String, Place)> = Vec::new();
    let has_keys = holds.has(Feature::OtherMetadata) && !cx.settings().fragment;
    let add = |out: &mut Rewriter<'_>, key: &str, text: &str| {
        if has_keys {
            out.metadata_mut().add(key, text);
        } else if holds.has(Feature::Comments) {
            out.add(Kind::Comment(&format!("{key}: {text}")));
        } else {
            out.open(Kind::Paragraph);
            out.wrap(Kind::Generated, text);
            out.close();
        }
    };
    for block in document.blocks() {
        let Kind::Running(running) = block.kind() else {
            out.copy(block);
            continue;
        };
        if block.plain_text().trim().is_empty() {
            cx.lose(&losses::PAGE_SETUP, block.place());
            continue;
        }
        cx.lose(&losses::RUNNING, block.place());
        let text = running_text(block);
        if !seen.insert(text.clone()) {
            continue;
        }
        if running.footer {
            footers.push((text, block.place()));
        } else {
            out.at(block.place());
            add(&mut out, "header", &text);
        }
    }
    for (text, place) in footers {
        out.at(place);
        add(&mut out, "footer", &text);
    }
    out.finish()
}

/// The words of a header or footer on one line. The target is one long page, so that a page
/// counter reads "1 of 1".
fn running_text(running: Node<'_>) -> String {
    let mut text = String::new();
    for node in running.descendants() {
        match node.kind() {
            Kind::Text(words) | Kind::Template(words) => text.push_str(words),
            Kind::Field(Field::PageNumber) => text += &first_page_number(running.document()),
            Kind::Field(_) => text.push('1'),
            Kind::SoftBreak | Kind::LineBreak | Kind::Tab(_) | Kind::Note => text.push(' '),
            _ if node.is_block() => text.push(' '),
            _ => {}
        }
    }
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

pub fn lower_contents(document: Document, holds: Holds, cx: &mut Context) -> Result<Document> {
    Pass {
        tags: &[Tag::Contents],
        is_chosen: every,
        state: |_| (),
        rule: |edit, node| {
            if let Kind::Contents(wanted) = node.kind() {
                edit.lose(&losses::CONTENTS, node);
                edit.out.open(Kind::Generated);
                contents_list(edit, &contents::entries(node.document(), wanted));
                edit.out.close();
            }
            edit.out.check()
        },
    }
    .run(document, holds, cx)
}

fn contents_list(edit: &mut Edit<'_, '_>, entries: &[Entry<'_>]) {
    let can_link = edit.holds.has(Feature::Links) && edit.holds.has(Feature::Anchors);
    let mut open_lists = 0;
    for entry in entries {
        if entry.depth == open_lists {
            edit.out.open(Kind::List(List::bullets()));
        } else {
            for _ in 0..(open_lists - entry.depth) * 2 - 1 {
                edit.out.close();
            }
        }
        open_lists = entry.depth + 1;
        edit.out.open(Kind::Item(Item::default()));
        let text = entry.heading.plain_text();
        match entry.anchor.filter(|_| can_link) {
            Some(anchor) => {
                _ = edit.out.wrap(Kind::Link(Link::new(Target::Anchor(anchor))), text.trim())
            }
            None => edit.out.text(text.trim()),
        }
    }
    for _ in 0..open_lists * 2 {
        edit.out.close();
    }
}

/// Leaves `[1]` in the text, and puts the notes after the last block.
pub fn lower_notes(document: Document, _: Holds, cx: &mut Context) -> Result<Document> {
    fn copy<'a>(out: &mut Rewriter<'a>, node: Node<'a>, notes: &mut Vec<Node<'a>>) {
        if node.tag() == Tag::Note {
            notes.push(node);
            out.start_line();
            out.wrap(Kind::Generated, &format!("[{}]", notes.len()));
        } else if node.descendants().any(|inner| inner.tag() == Tag::Note) {
            out.open_like(node);
            for child in node.children() {
                copy(out, child, notes);
            }
            out.close();
        } else {
            out.copy(node);
        }
    }

    let mut out = Rewriter::new(&document, cx.limits());
    let mut notes: Vec<Node<'_>> = Vec::new();
    for block in document.blocks() {
        copy(&mut out, block, &mut notes);
    }
    let mut number = 0;
    while let Some(&note) = notes.get(number) {
        number += 1;
        cx.lose(&losses::NOTE, note.place());
        let mut blocks = note.children();
        let first =
            blocks.peek().filter(|first| matches!(first.tag(), Tag::Paragraph | Tag::Plain));
        out.at(note.place());
        let paragraph = out.open(Kind::Paragraph);
        out.wrap(Kind::Generated, &format!("[{number}] "));
        if let Some(first) = first.and_then(|_| blocks.next()) {
            out.set_look(paragraph, first.look_id());
            for inline in first.children() {
                copy(&mut out, inline, &mut notes);
            }
        }
        out.close();
        for block in blocks {
            copy(&mut out, block, &mut notes);
        }
    }
    out.finish()
}

/// Puts a note that stands in another, or in a header, between parentheses, where it is.
pub fn lower_nested_notes(document: Document, holds: Holds, cx: &mut Context) -> Result<Document> {
    // A note that was flattened is not on the path, but the outermost always is.
    Pass {
        tags: &[Tag::Note],
        is_chosen: every,
        state: |_| (),
        rule: |edit, note| {
            if !edit.is_within(Tag::Note) && !edit.is_within(Tag::Running) {
                return edit.keep(note);
            }
            edit.lose(&losses::NESTED_NOTE, note);
            edit.generate(" (");
            edit.flatten(note, Kind::SoftBreak)?;
            edit.generate(")");
            Ok(())
        },
    }
    .run(document, holds, cx)
}
