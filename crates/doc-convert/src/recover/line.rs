//! Sums up one paragraph: what its text is like, and how it is set.

use doc_model::{Length, Node, Tag};

use super::styles::Named;
use super::survey::{Face, Ink, Shape, Survey};
use super::words;

/// About how far a typed space or tab indents a line.
const SPACE_WIDTH: Length = Length::points(3);
const TAB_WIDTH: Length = Length::points(24);
/// Text of more bytes than this fills a line, as prose does.
const FULL_LINE: u32 = 70;

#[derive(Clone, Copy, Debug)]
pub struct Line<'a> {
    pub node: Node<'a>,
    /// The bytes of its text, blanks at the ends of runs aside.
    pub length: u32,
    /// Its first and last characters that are not blank.
    pub first: char,
    pub last: char,
    /// The switches of [`Face`] that all of its text has.
    pub shared: u8,
    /// The smallest size in it, scripts aside.
    pub size: Length,
    /// The size and the colour of its longest run.
    pub main_size: Length,
    pub color: Option<Ink>,
    /// Its runs differ in weight or colour.
    pub is_mixed: bool,
    /// The margin of its later lines.
    pub left: Length,
    /// Where its first line starts.
    pub start: Length,
    /// The width of the spaces and tabs before its text.
    pub typed_indent: Length,
    /// The line breaks that have text on both sides.
    pub breaks: u32,
    /// The gaps that tabs make between text on one line.
    pub gaps: u32,
    /// How many bytes of its text are in links.
    pub linked: u32,
    /// It holds a picture, a note or an object.
    pub has_objects: bool,
    pub has_anchor: bool,
    has_marker: bool,
    is_centred: bool,
    pub draws_capitals: bool,
    /// Its first two bytes of text, or zeros if something is hidden before them. They tell enough of
    /// most lines, whose text has long left the cache when it is asked for.
    pub opening: [u8; 2],
    pub named: Named,
}

impl<'a> Line<'a> {
    /// The summary of a block that has no text of its own.
    #[inline]
    pub fn empty(node: Node<'a>) -> Self {
        Self {
            node,
            length: 0,
            first: ' ',
            last: ' ',
            shared: u8::MAX,
            size: Length::new(100, Length::INCH),
            main_size: Length::ZERO,
            color: None,
            is_mixed: false,
            left: Length::ZERO,
            start: Length::ZERO,
            typed_indent: Length::ZERO,
            breaks: 0,
            gaps: 0,
            linked: 0,
            has_objects: false,
            has_anchor: false,
            has_marker: false,
            is_centred: false,
            draws_capitals: false,
            opening: [0; 2],
            named: Named::default(),
        }
    }

    #[inline]
    pub fn of(paragraph: Node<'a>, survey: &Survey) -> Self {
        Self::of_part(paragraph, paragraph.children(), survey)
    }

    /// Sums up some of the inlines of a paragraph.
    #[inline]
    pub fn of_part(
        paragraph: Node<'a>,
        inlines: impl Iterator<Item = Node<'a>>,
        survey: &Survey,
    ) -> Self {
        let Shape { named, left, start, is_centred, draws_capitals } = survey.shape(paragraph);
        let mut line =
            Self { named, left, start, is_centred, draws_capitals, ..Self::empty(paragraph) };
        let mut scan = Scan::default();
        let face = survey.face(paragraph, survey.base);
        for inline in inlines {
            line.add(inline, face, &mut scan, survey);
        }
        line.last = last_char(scan.last_run);
        // Raised text alone, as the labels of a form are set, has neither weight nor size.
        if line.length > 0 && scan.longest == 0 {
            line.shared = 0;
            line.size = Length::ZERO;
        }
        line
    }

    #[inline(always)]
    fn add(&mut self, node: Node<'a>, around: Face, scan: &mut Scan<'a>, survey: &Survey) {
        match node.tag() {
            Tag::Text => {
                self.add_run(node.text().unwrap_or_default(), survey.face(node, around), scan)
            }
            Tag::LineBreak => scan.breaks_due += u32::from(self.length > 0),
            Tag::Tab if self.length == 0 => self.typed_indent = self.typed_indent + TAB_WIDTH,
            Tag::Tab => scan.is_gap_due = true,
            Tag::Image | Tag::Formula | Tag::Note | Tag::Foreign | Tag::Field | Tag::Generated => {
                self.has_objects = true
            }
            Tag::Marker => self.has_marker = true,
            _ => self.add_container(node, around, scan, survey),
        }
    }

    #[inline(never)]
    fn add_container(
        &mut self,
        node: Node<'a>,
        around: Face,
        scan: &mut Scan<'a>,
        survey: &Survey,
    ) {
        let before = self.length;
        let face = survey.face(node, around);
        for inner in node.children() {
            self.add(inner, face, scan, survey);
        }
        self.has_anchor |= node.tag() == Tag::Anchor;
        if node.tag() == Tag::Link {
            self.linked += self.length - before;
        }
    }

    #[inline(always)]
    fn add_run(&mut self, run: &'a str, face: Face, scan: &mut Scan<'a>) {
        if face.bits() & Face::HIDDEN != 0 {
            scan.has_hidden_text = true;
            return;
        }
        let trimmed = trim(run);
        if self.length == 0 {
            self.add_opening(run, trimmed, scan);
        }
        // The limits keep all the text of a document within 32 bits.
        let length = trimmed.len() as u32;
        if length == 0 {
            return;
        }
        self.length += length;
        self.breaks += scan.breaks_due;
        self.gaps += u32::from(scan.is_gap_due && scan.breaks_due == 0);
        scan.breaks_due = 0;
        scan.is_gap_due = false;
        scan.last_run = trimmed;
        if face.bits() & (Face::SUPER | Face::SUB) != 0 {
            return;
        }
        if scan.longest > 0 {
            self.is_mixed |=
                (self.shared ^ face.bits()) & Face::BOLD != 0 || self.color != face.color();
        }
        self.shared &= face.bits();
        self.size = self.size.min(face.size());
        if length > scan.longest {
            scan.longest = length;
            self.main_size = face.size();
            self.color = face.color();
        }
    }

    #[inline(always)]
    fn add_opening(&mut self, run: &str, trimmed: &str, scan: &Scan<'_>) {
        if let Some(opening) = trimmed.as_bytes().first_chunk().filter(|_| !scan.has_hidden_text) {
            self.opening = *opening;
        }
        for c in run.chars() {
            self.first = c;
            if !c.is_whitespace() {
                break;
            }
            self.typed_indent = self.typed_indent + SPACE_WIDTH;
        }
    }

    pub fn is_blank(&self) -> bool {
        self.length == 0 && !self.has_objects && self.marker().is_none()
    }

    pub fn is_all(&self, switch: u8) -> bool {
        self.length > 0 && self.shared & switch != 0
    }

    pub fn is_centred(&self) -> bool {
        self.is_centred
    }

    pub fn is_long(&self) -> bool {
        self.length > FULL_LINE
    }

    /// Whether it is nothing but a link, a typed number or a stray letter aside.
    pub fn is_link(&self) -> bool {
        self.linked > 0 && u64::from(self.linked) * 5 >= u64::from(self.length) * 4
    }

    /// Whether it ends so that the next block goes on with its sentence.
    pub fn is_unfinished(&self) -> bool {
        words::is_colon(self.last) || self.is_long() && self.last.is_lowercase()
    }

    /// Where its first character stands.
    pub fn text_start(&self) -> Length {
        self.start + self.typed_indent
    }

    /// The bullet or number that the format draws before it.
    #[inline]
    pub fn marker(&self) -> Option<Node<'a>> {
        // Most lines have none, and their nodes have long left the cache.
        if !self.has_marker {
            return None;
        }
        let is_marker = |child: &Node<'_>| child.tag() == Tag::Marker;
        let shown = self.node.children().filter(|child| child.tag() != Tag::Anchor);
        shown.take(3).find(is_marker)
    }

    /// Its text with its tabs and line breaks, in `buffer` if it is not one run.
    pub fn text<'b>(&self, buffer: &'b mut String) -> &'b str
    where
        'a: 'b,
    {
        if let Some(text) = self.node.only_child().and_then(Node::text) {
            return trim(text);
        }
        buffer.clear();
        let mut nodes = self.node.descendants();
        while let Some(node) = nodes.next() {
            match node.tag() {
                Tag::Tab => buffer.push('\t'),
                Tag::LineBreak => buffer.push('\n'),
                Tag::SoftBreak => buffer.push(' '),
                Tag::Note => nodes.skip_inside(node),
                _ => buffer.push_str(node.text().unwrap_or_default()),
            }
        }
        trim(buffer)
    }
}

/// What is known only while the runs of a paragraph are read.
#[derive(Default)]
struct Scan<'a> {
    /// The last run that is not blank, trimmed.
    last_run: &'a str,
    has_hidden_text: bool,
    longest: u32,
    breaks_due: u32,
    is_gap_due: bool,
}

#[inline(always)]
fn last_char(trimmed: &str) -> char {
    trimmed.chars().next_back().unwrap_or(' ')
}

/// As [`str::trim`], which is slow to find that there is nothing more to take off.
#[inline(always)]
pub fn trim(text: &str) -> &str {
    let trimmed = text.trim_ascii();
    match trimmed.as_bytes() {
        [b'!'..=b'~'] | [b'!'..=b'~', .., b'!'..=b'~'] | [] => trimmed,
        _ => trimmed.trim(),
    }
}
