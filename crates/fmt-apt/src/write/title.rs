//! Writes the title block. An anchor at the very start of the document goes back into the title
//! whose words name it.

use std::ops::Range;

use doc_maven::velocity;
use doc_model::{Children, Kind, Place};

use super::inline::Setting;
use super::{Printer, losses};
use crate::syntax::Dialect;

const RULE: &str = " ------\n";

impl<'a> Printer<'a, '_> {
    pub(super) fn title_block(&mut self, blocks: &mut Children<'a>) {
        let metadata = self.document.metadata();
        let mut authors: Vec<String> = metadata.all("author").map(str::to_owned).collect();
        let are_joined = match self.dialect {
            Dialect::Apt => authors.iter().any(|author| author.contains('\n')),
            Dialect::Ptf => authors.len() > 1,
        };
        if are_joined {
            self.lose(&losses::AUTHORS, Place::NONE);
        }
        if self.dialect == Dialect::Ptf {
            authors = authors.iter().flat_map(|author| author.lines()).map(str::to_owned).collect();
        }
        let single = |key| metadata.get(key).map(str::to_owned).into_iter().collect();
        let parts: [Vec<String>; 3] = [single("title"), authors, single("date")];
        let Some(last) = parts.iter().rposition(|lines| !lines.is_empty()) else { return };
        for lines in &parts[..=last] {
            self.out.push_str(RULE);
            for line in lines.iter() {
                self.title_line(line, blocks);
            }
        }
        self.out.push_str(RULE);
    }

    fn title_line(&mut self, mut value: &str, blocks: &mut Children<'a>) {
        self.line.start(Setting::Block, None);
        while let Some(node) = blocks.peek().filter(|node| node.is_empty())
            && let Kind::Anchor(name) = node.kind()
            && let Some(words) = self.words_named(value, name)
        {
            self.title_text(&value[..words.start]);
            self.braced(Some((name, node.place())), |printer| {
                printer.title_text(&value[words.clone()])
            });
            value = &value[words.end..];
            blocks.next();
        }
        self.title_text(value);
        let text = self.line.finish().replace(doc_text::GLUE, " ");
        if !text.is_empty() {
            self.out.extend([if text.starts_with("---") { " \\" } else { " " }, &text, "\n"]);
        }
    }

    /// In a template, the metadata holds its references as they were written.
    fn title_text(&mut self, text: &str) {
        let mut done = 0;
        for piece in velocity::pieces(if self.is_template() { text } else { "" }) {
            self.line.push_text(&text[done..piece.range.start]);
            done = piece.range.end;
            self.template(&text[piece.range]);
        }
        self.line.push_text(&text[done..]);
    }

    /// The run of words in `text` that an anchor called `name` would hold.
    fn words_named(&self, text: &str, name: &str) -> Option<Range<usize>> {
        const MAX_WORDS: usize = 20;
        let spaces = || text.match_indices(' ').map(|(at, _)| at).take(MAX_WORDS);
        let starts = [0].into_iter().chain(spaces().map(|at| at + 1));
        let mut runs =
            starts.flat_map(|start| spaces().chain([text.len()]).map(move |end| start..end));
        runs.find(|run| run.start < run.end && self.dialect.id(&text[run.clone()]) == name)
    }
}
