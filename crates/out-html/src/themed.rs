//! Fits a document's own looks to a site's theme: to both colour schemes, a phone and a screen's
//! smallest legible type. Each distinct look becomes a class, which the theme's rules can outweigh.

use std::fmt::{self, Write};

use doc_model::{BlockLook, Color, Document, FrameLook, Length, Look, Node, Script, TextLook};
use doc_site::colors;
use rustc_hash::FxHashMap;

use crate::cascade::{Role, Surrounding};
use crate::css::Css;

/// The fonts that only stand for their kind, for which the theme has better ones.
const USUAL_FONTS: [(&str, &str); 4] = [
    ("Arial", "var(--sans)"),
    ("Helvetica", "var(--sans)"),
    ("Courier New", "var(--mono)"),
    ("Courier", "var(--mono)"),
];

/// A distance across the page. In a site it shrinks on a narrow screen.
pub struct Across {
    pub length: Length,
    pub is_themed: bool,
}

impl fmt::Display for Across {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.is_themed {
            true => write!(f, "calc({:.1}*var(--point,1pt))", self.length.to_points()),
            false => self.length.fmt(f),
        }
    }
}

/// The classes of one page.
#[derive(Debug, Default)]
pub struct Classes {
    numbers: FxHashMap<String, usize>,
    pub rules: String,
}

impl Classes {
    /// The class that has these declarations, or nothing if there are none.
    pub fn name(&mut self, css: Css) -> String {
        if css.0.is_empty() {
            return String::new();
        }
        let next = self.numbers.len();
        let number = self.numbers.entry(css.0).or_insert_with_key(|declarations| {
            _ = writeln!(self.rules, ".k{next}{{{declarations}}}");
            next
        });
        format!("k{number}")
    }
}

/// What an element with `look` must declare inside `outer`, and what its children then stand in.
pub fn declarations(
    document: &Document,
    look: &Look,
    base: &BlockLook,
    outer: &Surrounding,
    role: Role,
) -> (Css, Surrounding) {
    let mut css = Css::default();
    let text = look.text.over(&outer.text);
    let mut frame = look.frame;
    if let Role::Cell(table) = role {
        let table = document.styled_look(table).frame;
        frame = crate::cascade::with_grid(frame, table.grid.unwrap_or_default());
        frame.background = frame.background.or(table.background);
    }
    let fill = match role {
        Role::Run => text.background,
        Role::Span => None,
        _ => frame.background,
    };
    let fill = fill.filter(|&fill| fill != Color::NONE);
    let ground = fill.map_or(outer.ground, |fill| colors::own_ground(Some(fill)));
    let inner = Surrounding { text, ground };
    push_text(&mut css, document, &inner, outer, role);
    if ground != outer.ground {
        css.set("background", colors::ground(ground.unwrap_or(Color::WHITE)));
        let hides_links = ground.is_some_and(colors::hides_links);
        css.set("--link", if hides_links { "currentcolor" } else { "var(--accent)" });
    }
    match role {
        Role::Run => {
            let mut lines = text;
            lines.background = None;
            css.decoration(&lines);
        }
        Role::Span => {}
        Role::Cell(_) => push_frame(&mut css, frame),
        Role::Paragraph | Role::Display => {
            push_block(&mut css, look.block.over(base));
            push_frame(&mut css, frame);
        }
    }
    (css, inner)
}

pub fn push_text(
    css: &mut Css,
    document: &Document,
    inner: &Surrounding,
    outer: &Surrounding,
    role: Role,
) {
    let mut rest = inner.text;
    let font = rest.font.filter(|_| rest.font != outer.text.font);
    let name = font.map(|font| document.name(font.name));
    if let Some((_, family)) = USUAL_FONTS.iter().find(|(usual, _)| Some(*usual) == name) {
        css.set("font-family", family);
        rest.font = outer.text.font;
    }
    let is_script = role == Role::Run && rest.script.unwrap_or_default() != Script::Normal;
    match rest.size {
        _ if is_script => css.set("font-size", ".75em"),
        Some(size) if rest.size != outer.text.size => {
            css.set("font-size", format_args!("max(13px,{})", size.max(Length::ZERO)));
        }
        _ => {}
    }
    let ink = colors::ink(rest.color, inner.ground);
    if ink != colors::ink(outer.text.color, outer.ground) {
        css.set("color", ink);
    }
    rest.size = outer.text.size;
    rest.color = outer.text.color;
    css.text(document, &rest, &outer.text);
}

fn push_block(css: &mut Css, mut block: BlockLook) {
    for (property, length) in [
        ("margin-left", block.left.take()),
        ("margin-right", block.right.take()),
        ("text-indent", block.first_line.take()),
    ] {
        if let Some(length) = length.filter(|&length| length != Length::ZERO) {
            // The site's page has no margin for a line to reach into.
            let is_outdent = property != "text-indent" && length < Length::ZERO;
            css.set(
                property,
                Across { length: if is_outdent { Length::ZERO } else { length }, is_themed: true },
            );
        }
    }
    css.block(&block, &BlockLook::default());
}

/// All of a frame but its fill, which goes with the colour of the text on it.
pub fn push_frame(css: &mut Css, mut frame: FrameLook) {
    frame.background = None;
    css.frame_with(&frame, &FrameLook::default(), colors::line);
}

/// How much to enlarge a document whose body type is small for a screen.
pub fn zoom(document: &Document, base: &TextLook) -> f64 {
    const COMFORTABLE_POINTS: f64 = 12.0;
    const MOST: f64 = 1.2;
    let mut bytes_by_size: FxHashMap<Option<Length>, usize> = FxHashMap::default();
    let mut block_size = base.size;
    for node in document.nodes() {
        let own = |node: Node<'_>| node.styled_look().text.size;
        match node.text() {
            Some(text) => *bytes_by_size.entry(own(node).or(block_size)).or_default() += text.len(),
            None if node.is_block() => block_size = own(node).or(base.size),
            None => {}
        }
    }
    let body = bytes_by_size.into_iter().max_by_key(|&(size, bytes)| (bytes, size));
    let points = body.and_then(|(size, _)| size).map_or(COMFORTABLE_POINTS, Length::to_points);
    (COMFORTABLE_POINTS / points.max(1.0)).clamp(1.0, MOST)
}
