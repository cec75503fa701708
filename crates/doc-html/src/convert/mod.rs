//! Turns a stream of elements and text into nodes. It takes any nesting, so a parser of HTML or of
//! XML may feed it.

mod blocks;
mod element;
mod flow;
mod inlines;
mod style;
mod tables;

use std::borrow::Cow;

use doc_model::{Builder, Image, Kind, Limits, Link, NodeId, Place, Target};
use rustc_hash::FxHashMap;

use self::blocks::Container;
pub use self::element::Element;
pub use self::flow::Aside;
use self::flow::{Flow, Line, Opened};
use self::style::{Base, Style};
use crate::css::value::MEDIUM;
use crate::css::{Declared, Display, Weighted};

/// The format that the HTML stands in. It takes the nodes, and may have ways of its own.
pub trait Host {
    /// Its parser keeps the line end after `<pre>`, which is not part of the code.
    const KEEPS_FIRST_LINE_END: bool = false;

    /// A cell that spans more than the limit is an error. A browser only cuts it down.
    const REFUSES_HUGE_SPANS: bool = false;

    /// Where the nodes go.
    fn out(&mut self) -> &mut Builder;

    /// Reports something that the model has no place for.
    fn lose(&mut self, dropped: Dropped, place: Place);

    /// The name of the anchor for an `id`, or `None` if it gets none.
    fn anchor(&mut self, id: &str) -> Option<String> {
        Some(id.to_owned())
    }

    /// Opens the node for a link.
    fn open_link(&mut self, href: &str, title: &str) {
        self.out().open(Kind::Link(Link::new(Target::parse(href)).with_title(title)));
    }

    /// Adds a picture, whose source is the `src` as it is written.
    fn add_image(&mut self, image: Image<'_>) {
        self.out().add(Kind::Image(image));
    }
}

/// What the model has no place for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dropped {
    /// A script, a form's field, a drawing or a player.
    Control,
    /// Words or a picture that a browser does not show.
    Hidden,
    /// A tooltip, folding, or an irregular list number.
    Detail,
    /// A property of CSS, such as `float`, or a style sheet in another file.
    Style,
}

/// The attributes of one element.
pub trait Attributes {
    /// The value of the attribute called `name`, with its entities resolved.
    fn get(&self, name: &str) -> Option<&str>;

    /// The names of all, in lower case.
    fn names(&self) -> impl Iterator<Item = &str>;

    /// The trimmed value of an attribute, or nothing.
    fn text(&self, name: &str) -> &str {
        self.get(name).map_or("", str::trim_ascii)
    }

    /// The whole number that an attribute starts with.
    fn number(&self, name: &str) -> Option<u32> {
        self.get(name)?.trim_ascii().split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
    }

    /// Whether `class` is among the element's classes.
    fn has_class(&self, class: &str) -> bool {
        self.text("class").split_ascii_whitespace().any(|own| own == class)
    }
}

/// The attributes of an element that has none.
pub struct NoAttributes;

impl Attributes for NoAttributes {
    fn get(&self, _: &str) -> Option<&str> {
        None
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        std::iter::empty()
    }
}

/// The start of an element.
pub struct Start<'a, A> {
    element: Element,
    name: &'a str,
    attributes: &'a A,
    /// What the style sheet declares for it.
    pub(crate) sheet: Option<&'a Weighted>,
    /// The id of a heading that is only made of its words, and so is no anchor of the author's.
    pub(crate) heading_id: &'a str,
}

impl<'a, A> Start<'a, A> {
    /// An element that is called `name`, in lower case, and acts as `element`.
    pub fn new(element: Element, name: &'a str, attributes: &'a A) -> Self {
        Self { element, name, attributes, sheet: None, heading_id: "" }
    }
}

/// Why content is passed over.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Hidden {
    /// Its style hides it, which is reported once it turns out to have any.
    ByStyle,
    /// Any loss is reported already.
    Silently,
}

/// What holds inside an element, besides its style.
#[derive(Clone, Copy)]
struct Around {
    /// Loose text is a paragraph, not a plain block.
    in_paragraph: bool,
    takes_blocks: bool,
    is_in_table_head: bool,
    is_in_marker: bool,
    hidden: Option<Hidden>,
}

/// What the end of an element has to undo.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ending {
    Nothing,
    /// It ends a line of loose text.
    Line,
    /// It closes the innermost container.
    Container,
    HeldLine,
    /// It adds this closing quotation mark.
    Quotation(&'static str),
    Note,
}

struct Frame {
    ending: Ending,
    outer: Around,
    /// How many spans were started before it.
    spans: usize,
    has_style: bool,
    undoes_marks: bool,
}

/// Makes nodes of the elements and text that it is given.
pub struct Converter<H> {
    /// What takes the nodes.
    pub host: H,
    /// The words of the last heading, term or caption.
    pub held_words: String,
    limits: Limits,
    place: Place,
    /// The result is a document of looks.
    is_of_looks: bool,
    /// Paragraphs and headings have no look of their own, as in doc-hub's pages of looks.
    is_reset: bool,
    frames: Vec<Frame>,
    containers: Vec<Container>,
    around: Around,
    flow: Flow,
    /// The lines that notes have interrupted.
    outer_flows: Vec<Flow>,
    style: Style,
    outer_styles: Vec<Style>,
    base: Base,
    parsed_styles: FxHashMap<Box<str>, Weighted>,
    last_line: Option<Opened>,
    /// How many lines and containers have been opened.
    blocks: usize,
    /// Whether the open code block is boxed.
    is_code_boxed: bool,
}

impl<H: Host> Converter<H> {
    /// A converter that adds blocks to a document of meaning.
    pub fn new(host: H, limits: Limits) -> Self {
        let mut style = Style::default();
        style.em = MEDIUM;
        Self {
            host,
            held_words: String::new(),
            limits,
            place: Place::NONE,
            is_of_looks: false,
            is_reset: false,
            frames: Vec::new(),
            containers: Vec::new(),
            around: Around {
                in_paragraph: true,
                takes_blocks: true,
                is_in_table_head: false,
                is_in_marker: false,
                hidden: None,
            },
            flow: Flow::default(),
            outer_flows: Vec::new(),
            style,
            outer_styles: Vec::new(),
            base: Base::default(),
            parsed_styles: FxHashMap::default(),
            last_line: None,
            blocks: 0,
            is_code_boxed: false,
        }
    }

    /// Makes the result a document of looks.
    pub fn use_looks(&mut self) {
        self.is_of_looks = true;
    }

    /// Takes from paragraphs and headings the looks that a browser gives them.
    pub fn reset_blocks(&mut self) {
        self.is_reset = true;
    }

    /// Makes the node that the host has open the line, for good.
    pub fn stay_in_line(&mut self, is_code: bool) {
        self.hold(if is_code { Line::Code } else { Line::Held });
    }

    /// Sets the place in the source of what follows.
    #[inline]
    pub fn at(&mut self, place: Place) {
        self.place = place;
        self.host.out().at(place);
    }

    /// Whether a browser shows what comes now.
    pub fn is_shown(&self) -> bool {
        self.around.hidden.is_none()
    }

    /// How many elements are open.
    pub fn depth(&self) -> usize {
        self.frames.len()
    }

    /// The paragraph, heading or the like that was opened last.
    pub fn last_line(&self) -> Option<NodeId> {
        self.last_line.map(|line| line.node)
    }

    /// Starts an element, which [`Converter::end`] ends.
    pub fn start<A: Attributes>(&mut self, mut start: Start<'_, A>) {
        let mut frame = self.frame();
        let declared = if self.around.hidden.is_some() { None } else { self.declared(&start) };
        match (declared.as_ref().and_then(|declared| declared.display), start.element) {
            // A page that hides itself until a script has run is still meant to be read.
            (_, Element::Body) => {}
            (Some(Display::None), _) => self.around.hidden = Some(Hidden::ByStyle),
            (Some(Display::Inline), Element::Division | Element::Paragraph) => {
                start.element = Element::Span;
            }
            (Some(Display::Block), Element::Span | Element::Unknown) => {
                start.element = Element::Division;
            }
            (Some(Display::Block), Element::Link | Element::Mark(_) | Element::Image) => {
                self.end_line();
                frame.ending = Ending::Line;
            }
            _ => {}
        }
        if self.around.hidden.is_some() {
            self.start_hidden(&start);
            self.frames.push(frame);
            return;
        }
        if !start.element.is_inline() {
            self.end_line();
        }
        if let Some(declared) = &declared {
            if declared.has_unread == Some(true) {
                self.lose(Dropped::Style);
            }
            frame.has_style = true;
            self.enter_style(&start, declared);
        }
        let is_block_code = self.is_code_in_block(&start);
        match (&declared, start.element) {
            _ if self.is_of_looks || is_block_code => {}
            (Some(declared), element) => frame.undoes_marks = self.enter_marks(element, declared),
            (None, Element::Mark(mark)) => self.start_span(flow::Wrap::Mark(mark)),
            _ => {}
        }
        let ending = if start.element.is_inline() {
            self.start_inline(&start, declared.as_ref())
        } else {
            self.start_block_element(&start, declared.as_ref())
        };
        if ending != Ending::Nothing {
            frame.ending = ending;
        }
        self.frames.push(frame);
    }

    fn frame(&self) -> Frame {
        Frame {
            ending: Ending::Nothing,
            outer: self.around,
            spans: self.flow.spans.len(),
            has_style: false,
            undoes_marks: false,
        }
    }

    /// Starts a footnote, which ends like an element.
    pub fn start_note(&mut self) {
        self.start_content();
        self.host.out().open(Kind::Note);
        self.frames.push(Frame { ending: Ending::Note, has_style: true, ..self.frame() });
        self.outer_flows.push(std::mem::take(&mut self.flow));
        self.containers.push(Container::Other);
        self.enter_page_style();
        self.around.in_paragraph = false;
        self.around.takes_blocks = true;
    }

    /// Ends the innermost element.
    pub fn end(&mut self) {
        let Some(frame) = self.frames.pop() else { return };
        match frame.ending {
            Ending::Quotation(mark) => self.generate(mark),
            Ending::Note => {
                self.start_block();
                self.host.out().close();
                self.containers.pop();
                self.flow = self.outer_flows.pop().unwrap_or_default();
            }
            _ => {}
        }
        self.end_spans(frame.spans);
        match frame.ending {
            Ending::Line => self.end_line(),
            Ending::Container => self.end_container(),
            Ending::HeldLine => self.release(),
            _ => {}
        }
        if frame.undoes_marks {
            self.resume_marks();
        }
        if frame.has_style
            && let Some(outer) = self.outer_styles.pop()
        {
            self.style = outer;
        }
        self.around = frame.outer;
    }

    /// Ends all but the first `depth` open elements.
    pub fn end_to(&mut self, depth: usize) {
        while self.frames.len() > depth {
            self.end();
        }
    }

    /// Ends every element, and adds whatever still waits for a place.
    pub fn finish(&mut self) {
        self.end_to(0);
        if self.is_held() { self.flush() } else { self.start_block() }
    }

    /// Adds a comment, unless it is one of those that Microsoft's programs take for markup.
    pub fn comment(&mut self, text: &str) {
        let is_markup = text.starts_with("[if") || text.ends_with("[endif]");
        let is_clipboard_mark = matches!(text.trim(), "StartFragment" | "EndFragment");
        if self.around.hidden.is_none() && !is_markup && !is_clipboard_mark {
            self.aside(Aside::Comment(text.to_owned()));
        }
    }

    /// Adds an anchor at the next place where it may stand.
    pub fn anchor(&mut self, id: &str) {
        if !id.is_empty()
            && let Some(name) = self.host.anchor(id)
        {
            self.aside(Aside::Anchor(name));
        }
    }

    fn lose(&mut self, dropped: Dropped) {
        self.host.lose(dropped, self.place);
    }

    /// A link may still lead to what is not shown.
    fn start_hidden(&mut self, start: &Start<'_, impl Attributes>) {
        self.anchor(start.attributes.get("id").unwrap_or(""));
        match start.element {
            Element::Link => self.anchor(start.attributes.get("name").unwrap_or("")),
            Element::Image => self.hide(true),
            Element::Player => self.link_to_played(start),
            Element::Unseen | Element::Embedded => self.around.hidden = Some(Hidden::Silently),
            _ => {}
        }
    }

    fn hide(&mut self, has_content: bool) {
        if has_content && self.around.hidden == Some(Hidden::ByStyle) {
            self.lose(Dropped::Hidden);
            self.around.hidden = Some(Hidden::Silently);
        }
    }
}

/// What is declared for an element of which nothing is.
fn or_nothing(declared: Option<&Declared>) -> Cow<'_, Declared> {
    declared.map_or_else(Cow::default, Cow::Borrowed)
}

/// `text` on one line, with single spaces.
pub fn collapsed(text: &str) -> Cow<'_, str> {
    let is_gap = |byte: u8, next: u8| (byte < b' ') | (byte == b' ') & (next == b' ');
    if doc_text::find_by(text.as_bytes(), 0..text.len(), is_gap) + 1 >= text.len() {
        return text.trim_ascii().into();
    }
    text.split_ascii_whitespace().collect::<Vec<_>>().join(" ").into()
}
