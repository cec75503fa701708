//! Cuts a page into the sections that a search can lead to.

use std::iter::Peekable;
use std::vec::IntoIter;

use doc_code::api::{self, Entry};
use doc_layout::anchors::{of_heading, web_id};
use doc_model::theme::{Section, Summary};
use doc_model::{Document, Kind, Node, Tag};

/// A heading or a signature is cut to this length, since all are kept for the whole run.
const LONGEST_LINE: usize = 300;

struct Summarizer<'a> {
    summary: Summary,
    entries: Peekable<IntoIter<Entry<'a>>>,
    /// The position in the document at which the lines of the last entry end.
    entry_end: usize,
    /// How many more bytes of text may be kept.
    room: usize,
}

pub fn summarize(document: &Document, text_bytes: usize) -> Summary {
    let mut summarizer = Summarizer {
        summary: Summary { sections: vec![Section::default()], is_cut: false },
        entries: api::entries(document).into_iter().peekable(),
        entry_end: 0,
        room: text_bytes,
    };
    summarizer.blocks(document.root());
    summarizer.summary
}

impl<'a> Summarizer<'a> {
    fn blocks(&mut self, parent: Node<'a>) {
        for block in parent.children() {
            if let Some(entry) =
                self.entries.next_if(|entry| entry.lines[0].index() == block.index())
            {
                self.start_entry(&entry);
            }
            match block.tag() {
                _ if block.index() < self.entry_end => {}
                Tag::Running => {}
                Tag::Heading if of_heading(block).is_some() => {
                    self.summary.sections.push(Section {
                        id: web_id(of_heading(block).unwrap_or_default()).into_owned(),
                        title: line_of(block),
                        ..Section::default()
                    })
                }
                _ if block.holds_inlines() => self.add_text(block),
                _ => self.blocks(block),
            }
        }
    }

    fn start_entry(&mut self, entry: &Entry<'a>) {
        self.entry_end = entry.lines.last().map_or(0, |last| last.extent().end);
        self.summary.sections.extend(entry.declarations.iter().map(|declaration| Section {
            id: web_id(declaration.label).into_owned(),
            title: declaration.name.clone(),
            signature: line_of(declaration.line),
            text: String::new(),
        }));
    }

    fn add_text(&mut self, block: Node<'a>) {
        let Some(section) = self.summary.sections.last_mut() else { return };
        let start = section.text.len();
        push_words(&mut section.text, block);
        if section.text.len() - start > self.room {
            section.text.truncate(section.text.floor_char_boundary(start + self.room));
            section.text.shrink_to_fit();
            self.summary.is_cut = true;
        }
        self.room -= section.text.len() - start;
    }
}

fn line_of(block: Node<'_>) -> String {
    let mut line = String::new();
    push_words(&mut line, block);
    line[..line.floor_char_boundary(LONGEST_LINE)].trim_end().to_owned()
}

/// Appends the words that show in `block`, notes included, with one space after each run of them.
fn push_words(out: &mut String, block: Node<'_>) {
    let push_space = |out: &mut String| {
        if !out.is_empty() && !out.ends_with(' ') {
            out.push(' ');
        }
    };
    let is_hidden = |node: Node<'_>, around: bool| node.styled_look().text.hidden.unwrap_or(around);
    let is_block_hidden = is_hidden(block, false);
    for node in block.descendants() {
        match node.kind() {
            Kind::Text(_) if is_hidden(node, is_block_hidden) => {}
            Kind::Text(text) => {
                for (position, word) in text.split(char::is_whitespace).enumerate() {
                    if position > 0 {
                        push_space(out);
                    }
                    out.push_str(word);
                }
            }
            // The words of a drawing are those of the picture that stands for it.
            Kind::Foreign(_) => {
                if let Some(Kind::Image(image)) = node.only_child().map(Node::kind) {
                    out.push_str(image.alt);
                }
            }
            Kind::SoftBreak | Kind::LineBreak | Kind::Tab(_) | Kind::Note => push_space(out),
            _ if node.is_block() => push_space(out),
            _ => {}
        }
    }
    push_space(out);
}
