//! WinHelp sources, which say with footnotes and hidden text what a help compiler is to do.
//!
//! A file is taken for one from its first footnote whose mark is a typed `#`, `$`, `K` or `+` at
//! the start of a paragraph.

use doc_model::{Color, LineStyle};
use doc_text::Span;
use rustc_hash::FxHashMap;

use crate::definitions::Definitions;
use crate::faults;
use crate::formatting::character::{HIDDEN, STRIKE};
use crate::formatting::paragraph::{KEEP_NEXT, ParagraphFormat};
use crate::story::Stories;
use crate::story::draft::{Content, Draft, Piece};
use crate::syntax::Input;

/// The marks of a topic's id, title, keywords and browse sequence.
const FIRST_MARKS: &[u8] = b"#$K+";
/// Those of its other keywords, macros, window, comment and build tag.
const OTHER_MARKS: &[u8] = b"A!>@*";
/// How far the end of a command for a picture is looked for.
const MAX_COMMAND_BYTES: usize = 300;

#[derive(Default)]
pub struct WinHelp {
    is_active: bool,
    /// How many pieces the paragraph had at its last `\chftn`.
    note_mark_at: Option<usize>,
    /// The title of the topic that has just begun.
    title: Option<String>,
    /// The compiler ignores case, so each id is spelt as it was first.
    ids: FxHashMap<String, String>,
    has_reported_footnotes: bool,
}

/// A footnote that adds something to its paragraph.
pub enum Footnote<'a> {
    TopicId(String),
    /// Separated by semicolons.
    Keywords(&'a str),
    Comment(&'a str),
}

/// A command such as `\{bmc file.bmp\}`.
pub struct PictureCommand {
    pub path: String,
    /// Its length in the file, after the `\{`.
    pub length: usize,
}

impl WinHelp {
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

    #[inline]
    pub fn is_active(&self) -> bool {
        self.is_active
    }

    /// Handles `\chftn`. A footnote that follows it is an ordinary one.
    pub fn saw_note_mark(&mut self, stories: &Stories) {
        self.note_mark_at = Some(stories.open_pieces().len());
    }

    /// If the footnote that starts here is for the help compiler, takes its mark out of the text.
    pub fn take_mark(&mut self, stories: &mut Stories) -> Option<u8> {
        let pieces = stories.open_pieces();
        let (&(mut last), earlier) = pieces.split_last()?;
        let Content::Text(span) = last.content else { return None };
        let text = stories.draft().text[span.range()].trim_ascii_end();
        let (&mark, before) = text.split_last()?;
        let is_alone = before.trim_ascii().is_empty();
        let is_for_help = match self.is_active {
            true => FIRST_MARKS.contains(&mark) || OTHER_MARKS.contains(&mark),
            false => {
                FIRST_MARKS.contains(&mark)
                    && is_alone
                    && earlier.iter().rev().all(|piece| !piece.content.is_shown())
            }
        };
        if !is_for_help || self.note_mark_at == Some(pieces.len()) {
            return None;
        }
        let start = span.range().start;
        last.content = Content::Text(Span::new(start, start + before.len()));
        stories.open_pieces_mut().pop();
        if !is_alone {
            stories.push_piece(last);
        }
        self.is_active = true;
        Some(mark)
    }

    /// Reads the text of a footnote with this mark.
    pub fn footnote<'a>(
        &mut self,
        mark: u8,
        text: &'a str,
        input: &mut Input<'_>,
    ) -> Option<Footnote<'a>> {
        // Word repeats the mark inside the footnote. A letter may also start the first keyword.
        let is_repeated = |rest: &&str| !mark.is_ascii_alphabetic() || rest.starts_with(' ');
        let text = text.trim_start();
        let text = text.strip_prefix(char::from(mark)).filter(is_repeated).unwrap_or(text).trim();
        match mark {
            b'#' => return Some(Footnote::TopicId(self.id(text))),
            b'K' | b'A' => return Some(Footnote::Keywords(text)),
            b'@' => return Some(Footnote::Comment(text)),
            b'$' => self.title = Some(text.to_owned()),
            _ if self.has_reported_footnotes => {}
            _ => {
                self.has_reported_footnotes = true;
                input.report(faults::help_footnote());
            }
        }
        None
    }

    /// Makes links of a paragraph's hot spots, and a heading of a topic's first words. Gives the
    /// topic's title if those are other words, so that it can go into the index.
    #[inline]
    pub fn end_paragraph(
        &mut self,
        format: &mut ParagraphFormat,
        stories: &mut Stories,
        definitions: &mut Definitions,
    ) -> Option<String> {
        self.note_mark_at = None;
        if !self.is_active {
            return None;
        }
        self.link_hot_spots(stories, definitions);
        let shown = text_of(stories.open_pieces(), stories.draft());
        let title = self.title.take_if(|_| !shown.trim().is_empty())?;
        let is_title = shown.trim().to_lowercase() == title.to_lowercase();
        // Keeping a paragraph with the next puts it in the region that does not scroll.
        if is_title || format.switches & KEEP_NEXT != 0 {
            format.outline = format.outline.max(1);
        }
        (!is_title).then_some(title)
    }

    /// A hot spot is underlined or struck text, and the hidden text after it is its target.
    fn link_hot_spots(&mut self, stories: &mut Stories, definitions: &mut Definitions) {
        let pieces = std::mem::take(stories.open_pieces_mut());
        let mut rest = &pieces[..];
        while let [first, after @ ..] = rest {
            let is_hidden = |piece: &&Piece| {
                matches!(piece.content, Content::Text(_))
                    && definitions.formats.chars[piece.chars].has(HIDDEN)
            };
            let count = rest.iter().take_while(is_hidden).count();
            if count == 0 {
                stories.push_piece(*first);
                rest = after;
                continue;
            }
            let (hidden, after) = rest.split_at(count);
            rest = after;
            let url = self.link(&text_of(hidden, stories.draft()));
            let kept = stories.open_pieces_mut();
            if !url.is_some_and(|url| link_last_pieces(kept, url, definitions)) {
                kept.extend(hidden);
            }
        }
    }
}

/// Links the underlined pieces at the end. Says whether there are any.
fn link_last_pieces(pieces: &mut [Piece], url: String, definitions: &mut Definitions) -> bool {
    let link = definitions.links.id(&url);
    let formats = &mut definitions.formats.chars;
    let mut is_linked = false;
    for piece in pieces.iter_mut().rev() {
        let mut chars = formats[piece.chars];
        if piece.link != 0 || chars.underline == LineStyle::None && !chars.has(STRIKE) {
            break;
        }
        // These only marked the hot spot.
        chars.underline = LineStyle::None;
        chars.color = Color::NONE;
        chars.switches &= !STRIKE;
        piece.chars = formats.id(&chars);
        piece.link = link;
        is_linked = true;
    }
    is_linked
}

fn text_of(pieces: &[Piece], draft: &Draft) -> String {
    let texts = pieces.iter().map(|piece| match piece.content {
        Content::Text(span) => draft.text(span),
        _ => "",
    });
    texts.collect()
}

/// The command for a picture that `rest` starts with, after a `\{`.
pub fn picture_command(rest: &[u8]) -> Option<PictureCommand> {
    let rest = &rest[..rest.len().min(MAX_COMMAND_BYTES)];
    // The picture is set as a character, at the left or at the right.
    let [b'b', b'm', b'c' | b'l' | b'r', ..] = rest else { return None };
    let end = memchr::memmem::find(rest, br"\}")?;
    let command = String::from_utf8_lossy(&rest[..end]).replace(['\r', '\n'], "");
    let (_, path) = command.split_once(' ')?;
    let path = path.trim().replace(r"\\", "/");
    let length = end + br"\}".len();
    (!path.contains(['\\', '{', '}'])).then_some(PictureCommand { path, length })
}
