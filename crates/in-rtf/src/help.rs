//! WinHelp sources, which say with footnotes and hidden text what a help compiler is to do.
//!
//! A file is taken for one from its first footnote whose mark is a typed `#`, `$`, `K` or `+` at
//! the start of a paragraph.

use doc_model::{Color, LineStyle};
use doc_text::Span;
use rustc_hash::FxHashMap;

use crate::draft::{Content, Piece};
use crate::faults;
use crate::formats::{HIDDEN, STRIKE, Shape};
use crate::parser::{Parser, Sink};

/// The marks of a topic's id, title, keywords and browse sequence.
const FIRST_MARKS: &[u8] = b"#$K+";
/// Those of its other keywords, macros, window, comment and build tag.
const OTHER_MARKS: &[u8] = b"A!>@*";

#[derive(Default)]
pub struct Help {
    pub is_active: bool,
    /// How many pieces the paragraph had at its last `\chftn`.
    pub note_mark_at: Option<usize>,
    /// The title of the topic that has just begun.
    title: Option<String>,
    /// The compiler ignores case, so each id is spelt as it was first.
    ids: FxHashMap<String, String>,
    has_told_footnotes: bool,
}

impl Help {
    fn id(&mut self, written: &str) -> String {
        self.ids.entry(written.to_lowercase()).or_insert_with(|| written.to_owned()).clone()
    }

    /// The link of a hot spot's hidden text: `id`, then perhaps `@file` and `>window`.
    fn link(&mut self, hidden: &str) -> Option<String> {
        let hidden = hidden.trim().trim_start_matches(['%', '*']);
        let id =
            hidden.split(['@', '>']).next().filter(|id| !id.is_empty() && !id.starts_with('!'))?;
        Some(match hidden.split_once('@').and_then(|(_, file)| file.split('>').next()) {
            Some(file) => format!("{file}#{id}"),
            None => format!("#{}", self.id(id)),
        })
    }
}

impl Parser<'_> {
    /// If the footnote that starts here is for the help compiler, takes its mark out of the text.
    pub fn help_mark(&mut self) -> Option<u8> {
        let pieces = &mut self.story.pieces;
        let (last, earlier) = pieces.split_last()?;
        let Content::Text(span) = last.content else { return None };
        let text = self.draft.text[span.range()].trim_ascii_end();
        let (&mark, before) = text.split_last()?;
        let is_for_help = match self.help.is_active {
            true => FIRST_MARKS.contains(&mark) || OTHER_MARKS.contains(&mark),
            false => {
                FIRST_MARKS.contains(&mark)
                    && before.trim_ascii().is_empty()
                    && earlier.iter().rev().all(|piece| !piece.content.is_shown())
            }
        };
        if !is_for_help || self.help.note_mark_at == Some(pieces.len()) {
            return None;
        }
        let (start, mut last) = (span.range().start, *last);
        pieces.pop();
        if !before.trim_ascii().is_empty() {
            last.content = Content::Text(Span::new(start, start + before.len()));
            pieces.push(last);
        }
        self.help.is_active = true;
        Some(mark)
    }

    pub fn end_help_footnote(&mut self, mark: u8) {
        let text = self.take_gathered().replace(char::is_control, " ");
        // Word repeats the mark inside the footnote. A letter may also start the first keyword.
        let is_repeated = |rest: &&str| !mark.is_ascii_alphabetic() || rest.starts_with(' ');
        let text = text.trim_start();
        let text = text.strip_prefix(char::from(mark)).filter(is_repeated).unwrap_or(text).trim();
        match mark {
            b'#' => {
                let id = self.help.id(text);
                self.add_named(Content::Anchor, &id);
            }
            b'$' => self.help.title = Some(text.to_owned()),
            b'K' | b'A' => {
                text.split(';').for_each(|key| self.add_named(Content::IndexEntry, key.trim()));
            }
            b'@' => self.add_named(Content::Comment, text),
            _ if std::mem::replace(&mut self.help.has_told_footnotes, true) => {}
            _ => self.report(faults::help_footnote()),
        }
    }

    /// Reads `bmc file.bmp\}` or one of its like, if that is what follows `\{`.
    pub fn help_picture(&mut self) -> bool {
        let rest = self.lexer.rest();
        let rest = &rest[..rest.len().min(300)];
        let [b'b', b'm', b'c' | b'l' | b'r', ..] = rest else { return false };
        let Some(end) = memchr::memmem::find(rest, b"\\}") else { return false };
        let command = String::from_utf8_lossy(&rest[..end]).replace(['\r', '\n'], "");
        let path = command.split_once(' ').map(|(_, path)| path.trim().replace("\\\\", "/"));
        let Some(path) = path.filter(|path| !path.contains(['\\', '{', '}'])) else { return false };
        self.decode();
        self.lexer.at += end + 2;
        if self.state.sink == Sink::Text {
            self.add_linked_picture(&path);
        }
        true
    }

    /// Makes links of a paragraph's hot spots, and a heading of a topic's first words.
    pub fn finish_help_paragraph(&mut self, shape: &mut Shape) {
        let pieces = std::mem::take(&mut self.story.pieces);
        let is_hidden = |parser: &Self, piece: &Piece| {
            matches!(piece.content, Content::Text(_))
                && parser.sheet.formats.chars[piece.chars].has(HIDDEN)
        };
        let mut rest = &pieces[..];
        while let [first, after @ ..] = rest {
            let count = rest.iter().take_while(|piece| is_hidden(self, piece)).count();
            if count == 0 {
                self.story.pieces.push(*first);
                rest = after;
                continue;
            }
            let hidden;
            (hidden, rest) = rest.split_at(count);
            if !self.link_hot_spot(&self.text_of(hidden)) {
                self.story.pieces.extend(hidden);
            }
        }
        let shown = self.text_of(&self.story.pieces);
        if let Some(title) = self.help.title.take_if(|_| !shown.trim().is_empty()) {
            let is_title = shown.trim().to_lowercase() == title.to_lowercase();
            if is_title || shape.switches & crate::formats::KEEP_NEXT != 0 {
                shape.outline = shape.outline.max(1);
            }
            if !is_title {
                self.add_named(Content::IndexEntry, &title);
            }
        }
    }

    /// Links the underlined pieces that end the paragraph so far. Says whether there are any.
    fn link_hot_spot(&mut self, hidden: &str) -> bool {
        let Some(link) = self.help.link(hidden) else { return false };
        let (link, formats) = (self.sheet.links.id(&link), &mut self.sheet.formats.chars);
        let mut is_linked = false;
        for piece in self.story.pieces.iter_mut().rev() {
            let mut chars = formats[piece.chars];
            if piece.link != 0 || chars.underline == LineStyle::None && !chars.has(STRIKE) {
                break;
            }
            // These only marked the hot spot.
            (chars.underline, chars.ink) = (LineStyle::None, Color::NONE);
            chars.switches &= !STRIKE;
            (piece.chars, piece.link, is_linked) = (formats.id(&chars), link, true);
        }
        is_linked
    }

    fn text_of(&self, pieces: &[Piece]) -> String {
        let texts = pieces.iter().map(|piece| match piece.content {
            Content::Text(span) => self.draft.text(span),
            _ => "",
        });
        texts.collect()
    }
}
