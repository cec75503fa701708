//! Reads the title block into the metadata, which is plain text.

use std::ops::Range;

use doc_model::{Builder, Grade, Heading, Kind, LossKind, Tag};

use super::scan::trimmed;
use super::{BlockKind, Blocks, Parser, faults};
use crate::syntax::{Dialect, has_words};

/// The keys of the parts, in their order.
const PARTS: [&str; 3] = ["title", "author", "date"];

const MARKUP: LossKind = LossKind::new(
    "apt.title-markup",
    Grade::Look,
    "fonts and links in the title block became plain text",
);

impl Parser<'_> {
    pub(super) fn title(&mut self, text: &str, body: Range<usize>, rest: &Blocks<'_>) {
        let mut parts: [Vec<String>; 3] = Default::default();
        let mut rules = 0;
        let mut extra = String::new();
        let first_anchor = self.names.anchor_count();
        for line in doc_text::lines(&text[body.clone()]) {
            let start = body.start + line.offset;
            let mut range = trimmed(text, start..start + line.text.len());
            if text[range.clone()].starts_with("---") {
                rules += 1;
                let line = &text[range.clone()];
                let start = range.end - line.trim_start_matches('-').len();
                range = trimmed(text, start..range.start + line.trim_end_matches('-').len());
                if !has_words(text.get(range.clone()).unwrap_or("")) {
                    continue;
                }
            }
            if let Some(part) = parts.get_mut(rules - 1) {
                part.push(self.title_line(text, range));
            } else {
                if extra.is_empty() {
                    self.warn(&faults::EXTRA_TITLE_PART, range.start);
                }
                extra.extend([" ", &text[range], "\n"]);
            }
        }
        if rest.is_later_title(body.start) {
            self.add_later_title(parts, text, rest);
        } else {
            self.add_metadata(parts);
        }
        for words in self.names.anchors_from(first_anchor) {
            self.out.add(Kind::Anchor(&self.dialect.id(words)));
        }
        if !extra.is_empty() {
            self.out.add(Kind::Comment(&self.masked.as_written(extra.trim_end())));
        }
    }

    fn add_metadata(&mut self, parts: [Vec<String>; 3]) {
        let metadata = self.out.metadata_mut();
        for (key, lines) in PARTS.into_iter().zip(parts) {
            match (key, self.dialect) {
                ("author", Dialect::Apt) => {
                    for line in lines {
                        metadata.add(key, line);
                    }
                }
                ("author", Dialect::Ptf) => metadata.add(key, lines.join("\n")),
                _ => metadata.add(key, lines.join(" ")),
            }
        }
    }

    /// A document has one title, so that of a later input heads the input's text. Its authors join
    /// the document's, and a second date becomes a comment.
    fn add_later_title(&mut self, parts: [Vec<String>; 3], text: &str, rest: &Blocks<'_>) {
        let [title, authors, date] = parts;
        let title = title.join(" ");
        // Maven shows a title only in the browser's tab, so most pages repeat it as a section.
        let is_repeated =
            rest.clone().find(|block| block.kind != BlockKind::Comment).is_some_and(|next| {
                next.kind == BlockKind::Section(1) && text[next.body].trim() == title
            });
        if !title.is_empty() && !is_repeated {
            let node = self.out.wrap(Kind::Heading(Heading::new(1)), &title);
            self.names.add_heading(node, 1, &title);
            self.level = 1;
        }
        let metadata = self.out.metadata_mut();
        for author in authors {
            if !metadata.all("author").any(|known| known == author) {
                metadata.add("author", author);
            }
        }
        let date = date.join(" ");
        match metadata.get("date") {
            None => metadata.add("date", date),
            Some(known) if known == date || date.is_empty() => {}
            Some(_) => _ = self.out.add(Kind::Comment(&format!(" {date}"))),
        }
    }

    /// The words of one line. Its nodes go into a document of their own, which is thrown away.
    fn title_line(&mut self, text: &str, range: Range<usize>) -> String {
        let line = &text[range.clone()];
        if !line.contains(['<', '{', '\\', '~', '\t']) && !line.contains("  ") {
            return self.masked.as_written(line).into_owned();
        }
        let place = self.place(range.start);
        let document = std::mem::replace(self.out, Builder::new(self.cx.limits()));
        let links = self.names.link_count();
        self.line(Kind::Plain, text, range);
        self.names.forget_links_from(links);
        let Ok(read) = std::mem::replace(self.out, document).finish() else {
            return line.to_owned();
        };
        if read.nodes().any(|node| matches!(node.tag(), Tag::Mark | Tag::Link)) {
            self.cx.lose(&MARKUP, place);
        }
        for comment in read.nodes().filter(|node| node.tag() == Tag::Comment) {
            self.out.add(comment.kind());
        }
        read.root().plain_text().trim_ascii().to_owned()
    }
}
