//! Writes what is in a paragraph.
//!
//! At most two brackets are open in it, a link's and a run's. Each opens only when something comes
//! that needs it.

use doc_model::{Field, Image, ImageSource, Kind, Link, Node, Tag, Target};
use doc_picture::{Picture, PictureType};

use super::blocks::Flow;
use super::styles::Named;
use super::{labels, losses};
use crate::cursor::{Cursor, write_argument};
use crate::object::Header;
use crate::read::link_target;
use crate::{NAME, dots, in_dots};

/// What U++ shows in a `rawimage`.
const PICTURE_TYPES: [PictureType; 4] =
    [PictureType::Png, PictureType::Jpeg, PictureType::Gif, PictureType::Svg];
/// The width of U++'s default page, in dots.
const PAGE_WIDTH: i32 = 3968;
/// The room that a run should find on its line, besides its codes.
const SHORT_RUN: usize = 8;

/// The lines of a paragraph that follow a line break. Each is written as a paragraph.
#[derive(Clone, Copy)]
pub struct LaterLines {
    pub style: Named,
    /// The format of all but the last.
    pub middle: Named,
    /// The format of the last.
    pub last: Named,
    /// How many are still to come.
    pub count: usize,
}

/// The state of the paragraph that is being written.
#[derive(Default)]
pub struct Line<'a> {
    pub is_bracketed: bool,
    pub has_content: bool,
    /// The index of the node that the paragraph's codes draw.
    pub drawn_marker: usize,
    pub later: Option<LaterLines>,
    /// The characters of the paragraph, and those inside each bracket that is open.
    chars: u32,
    link_chars: Option<u32>,
    run_chars: Option<u32>,
    /// The code of the link that is being written, or nothing.
    link: String,
    is_link_one_run: bool,
    index_entry: Option<&'a str>,
}

impl Line<'_> {
    pub fn start(&mut self, chars: u32, is_bracketed: bool) {
        self.chars = chars;
        self.is_bracketed = is_bracketed;
        self.has_content = false;
    }
}

impl<'a> Flow<'a, '_> {
    pub fn inlines(&mut self, parent: Node<'a>, outer: u32) {
        for node in parent.children() {
            // A look or a link may be long, and is written again for each run.
            if !self.cx.allows_output(self.out.qtf.len(), node.place()) {
                return;
            }
            let chars = self.formats.run(node, outer);
            if self.formats.chars[chars].is_hidden()
                && node.is_empty()
                && node.tag() != Tag::LineBreak
            {
                self.cx.lose(&losses::HIDDEN, node.place());
                continue;
            }
            match node.kind() {
                Kind::Text(text) => self.text(text, chars),
                Kind::SoftBreak => self.text(" ", chars),
                Kind::LineBreak => self.break_line(),
                Kind::Tab(_) => self.command("-|", chars),
                Kind::Field(Field::PageCount) => self.command("{:VALUE:PAGECOUNT:}", chars),
                Kind::Field(_) => self.command("{:VALUE:PAGENUMBER:}", chars),
                Kind::Link(link) => self.link(node, link, chars),
                Kind::Image(image) => self.image(node, image, chars),
                Kind::Marker(_) if node.index() == self.line.drawn_marker => {}
                Kind::Foreign(foreign) if foreign.format == NAME => {
                    self.foreign(foreign.data, chars)
                }
                Kind::IndexEntry(entry) => {
                    self.write_lone_index_entry();
                    self.line.index_entry = Some(entry);
                }
                _ => self.inlines(node, chars),
            }
        }
    }

    #[inline]
    fn text(&mut self, text: &str, chars: u32) {
        self.enter(chars);
        let mut start = 0;
        for tab in memchr::memchr_iter(b'\t', text.as_bytes()) {
            self.out.text(&text[start..tab]);
            self.out.command("-|");
            start = tab + 1;
        }
        self.out.text(&text[start..]);
    }

    fn command(&mut self, command: &str, chars: u32) {
        self.enter(chars);
        self.out.command(command);
    }

    /// Puts `chars` in force, with the link and the index entry that are due.
    #[inline]
    fn enter(&mut self, chars: u32) {
        self.line.has_content = true;
        if !self.line.link.is_empty() && self.line.link_chars.is_none() {
            self.close_run();
            let inner = if self.line.is_link_one_run { chars } else { self.line.chars };
            let codes = self.formats.change(self.line.chars, inner);
            self.out.make_room(self.line.link.len() + codes.len() + SHORT_RUN);
            self.out.qtf.extend(["[", &self.line.link, codes, " "]);
            self.line.link_chars = Some(inner);
        }
        let outer = self.line.link_chars.unwrap_or(self.line.chars);
        if chars == self.line.run_chars.unwrap_or(outer) && self.line.index_entry.is_none() {
            return;
        }
        self.close_run();
        if chars != outer || self.line.index_entry.is_some() {
            let codes = self.formats.change(outer, chars);
            self.out.make_room(codes.len() + SHORT_RUN);
            self.out.qtf.push('[');
            if let Some(entry) = self.line.index_entry.take() {
                self.out.qtf.push('I');
                write_argument(&mut self.out.qtf, entry, ';');
            }
            self.out.qtf.push_str(codes);
            self.out.qtf.push(' ');
            self.line.run_chars = Some(chars);
        }
    }

    fn close_run(&mut self) {
        if self.line.run_chars.take().is_some() {
            self.out.qtf.push(']');
        }
    }

    fn close_link(&mut self) {
        if self.line.link_chars.take().is_some() {
            self.close_run();
            self.out.qtf.push(']');
        }
    }

    pub fn close_brackets(&mut self) {
        self.close_link();
        self.write_lone_index_entry();
        self.close_run();
    }

    /// Writes an entry that no text follows.
    fn write_lone_index_entry(&mut self) {
        if let Some(entry) = self.line.index_entry.take() {
            self.out.qtf.push_str("[I");
            write_argument(&mut self.out.qtf, entry, ';');
            self.out.qtf.push_str(" ]");
            self.line.has_content = true;
        }
    }

    fn link(&mut self, node: Node<'a>, link: Link<'_>, chars: u32) {
        let mut written = match link.target {
            Target::Symbol(name) => name.into(),
            Target::Anchor(name) => format!("#{}", labels::restore(name)).into(),
            Target::Address(address) if address.starts_with("topic://") => {
                match address.split_once('#') {
                    Some((topic, name)) => format!("{topic}#{}", labels::restore(name)).into(),
                    None => address.into(),
                }
            }
            target => target.href(),
        };
        // A file without an extension would be read as a C++ name.
        let is_misread = matches!(link.target, Target::Document { .. })
            && matches!(link_target(&written), Target::Symbol(_));
        if is_misread {
            written = format!("./{written}").into();
        }
        let mut shown = node.children().filter(|child| child.tag() != Tag::IndexEntry);
        self.line.is_link_one_run = shown.nth(1).is_none();
        self.line.link.push('^');
        write_argument(&mut self.line.link, &written, '^');
        self.inlines(node, chars);
        if is_misread || self.line.link_chars.is_none() {
            self.cx.lose(&losses::LINK, node.place());
        }
        self.close_link();
        self.line.link.clear();
    }

    fn image(&mut self, node: Node<'a>, image: Image<'_>, chars: u32) {
        let own = node.extra(NAME).and_then(|header| Header::read(&mut Cursor::on(header)));
        let limits = self.cx.limits();
        let is_own = self.formats.is_own;
        let picture = Picture::load(self.formats.document, &image, node.place(), self.cx);
        let picture = picture.and_then(|file| {
            if is_own { Some(file) } else { file.into_one_of(&PICTURE_TYPES, &limits) }
        });
        let Some(picture) = picture else {
            self.cx.lose(&losses::PICTURE, node.place());
            let name = match image.source {
                ImageSource::Linked(path) if image.alt.is_empty() => path,
                _ if image.alt.is_empty() => "picture",
                _ => image.alt,
            };
            self.text(&format!("[{name}]"), chars);
            return;
        };
        if !image.alt.is_empty() {
            self.cx.lose(&losses::DESCRIPTION, node.place());
        }
        let (width, height) = picture.size(&image, dots(PAGE_WIDTH));
        let [width, height] = match own {
            Some(_) => [image.width, image.height].map(in_dots),
            None => [width, height].map(|length| in_dots(Some(length)).max(1)),
        };
        self.object(
            &Header { width, height, ..own.unwrap_or(Header::PICTURE) },
            picture.data(),
            chars,
        );
    }

    /// Writes an object or a field that the reader kept as it was.
    fn foreign(&mut self, data: &[u8], chars: u32) {
        match Header::unpack(data) {
            Some((header, data)) => self.object(&header, data, chars),
            None => self.command(&String::from_utf8_lossy(data), chars),
        }
    }

    fn object(&mut self, header: &Header<'_>, data: &[u8], chars: u32) {
        self.enter(chars);
        self.out.guard("@@");
        header.write(data, &mut self.out.qtf);
        self.out.find_line_start();
    }
}
