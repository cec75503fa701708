//! Writes the lines of a paragraph that has a look, with its tab stops.
//!
//! CSS has evenly spaced stops only. For any others, the text before each tab goes into a box that
//! reaches to the stop. Which stop that is follows from an estimate of the text's width.

use std::fmt::Write;

use doc_layout::metrics::text_width_within;
use doc_model::{BlockLook, Kind, Leader, Length, LineStyle, Node, TabAlign, TabStop, Tag};

use crate::body::Body;
use crate::cascade::Role;
use crate::page::text_area_width;
use crate::themed::Across;

const DEFAULT_INTERVAL: Length = Length::points(36);
const BOX: &str = "<span style=\"display:inline-block;text-indent:0;tab-size:1;white-space:pre;";

/// A paragraph's stops.
struct Ruler<'a> {
    block: BlockLook,
    stops: &'a [TabStop],
    width: Length,
}

/// An inline of a line with tabs.
#[derive(Clone, Copy)]
struct Piece<'a> {
    node: Node<'a>,
    /// It belongs to a marker that the source does not hold as text.
    is_generated: bool,
}

impl<'a> Body<'a, '_> {
    #[inline]
    pub fn lines(&mut self, paragraph: Node<'a>) {
        if paragraph.is_empty() {
            self.out.push_str("<br>");
            return;
        }
        let start = self.out.len();
        let has_tab = paragraph.holds(Tag::Tab);
        match has_tab.then(|| self.ruler(paragraph)).flatten() {
            Some(ruler) => self.ruled_lines(paragraph, &ruler),
            None => self.inlines(paragraph),
        }
        // A browser gives no height to an empty paragraph, nor to an empty last line.
        let is_blank = || {
            paragraph.descendants().all(|node| matches!(node.tag(), Tag::Anchor | Tag::IndexEntry))
        };
        if self.out.len() == start
            || self.out.ends_with("<br>")
            || self.out.ends_with("></span>") && is_blank()
        {
            self.out.push_str("<br>");
        }
    }

    /// The stops, if CSS would put one of the tabs elsewhere.
    #[inline(never)]
    fn ruler(&self, paragraph: Node<'a>) -> Option<Ruler<'a>> {
        let mut tabs = paragraph.descendants().filter(|node| node.tag() == Tag::Tab);
        let block = self.cascade.block_look(paragraph.look_id());
        let stops = block.tabs.map_or(&[][..], |id| self.document.tab_stops(id));
        let interval = block.tab_interval.map_or(0, |interval| interval.count(Length::EMU));
        let is_even = stops.is_empty()
            && block.first_line.unwrap_or_default() >= Length::ZERO
            && block.left.unwrap_or_default().count(Length::EMU).checked_rem(interval) == Some(0)
            && tabs.all(|tab| tab.kind() == Kind::Tab(None));
        (!is_even).then(|| Ruler { block, stops, width: text_area_width(self.document) })
    }

    #[inline(never)]
    fn ruled_lines(&mut self, paragraph: Node<'a>, ruler: &Ruler<'_>) {
        let mut pieces: Vec<Piece<'a>> = Vec::with_capacity(paragraph.extent().len());
        for child in paragraph.children() {
            match child.kind() {
                Kind::Marker(marker) => {
                    let is_generated = !marker.typed;
                    pieces.extend(child.children().map(|node| Piece { node, is_generated }));
                }
                _ => pieces.push(Piece { node: child, is_generated: false }),
            }
        }
        let left = ruler.block.left.unwrap_or_default();
        for (index, line) in pieces.split(|piece| piece.node.tag() == Tag::LineBreak).enumerate() {
            if index > 0 {
                self.out.push_str("<br>");
            }
            let indent = ruler.block.first_line.filter(|_| index == 0).unwrap_or_default();
            self.ruled_line(line, left + indent, ruler);
        }
    }

    fn ruled_line(&mut self, mut line: &[Piece<'a>], mut start: Length, ruler: &Ruler<'_>) {
        let before_tab =
            |pieces: &[Piece<'_>]| pieces.iter().position(|piece| piece.node.tag() == Tag::Tab);
        while let Some(at) = before_tab(line) {
            let text = &line[..at];
            let tab = line[at].node;
            line = &line[at + 1..];
            let reached = start + self.width(text);
            let Some(stop) = ruler.stop(tab, reached) else {
                self.pieces(text);
                if reached <= ruler.width
                    && matches!(tab.kind(), Kind::Tab(Some(named)) if named < reached)
                {
                    // A named stop that is already passed is taken on the next line.
                    let left = ruler.block.left.unwrap_or_default();
                    self.out.push_str("\t<span data-generated><br></span>");
                    start = left;
                    if let Some(stop) = ruler.stop(tab, left) {
                        self.tabbed(&[], tab, stop.position - left, stop.leader);
                        start = stop.position;
                    }
                } else {
                    self.run("\t", tab.look_id());
                    start = reached;
                }
                continue;
            };
            if stop.align == TabAlign::Left {
                self.tabbed(text, tab, stop.position - start, stop.leader);
                start = stop.position;
                continue;
            }
            // The box for the text after the tab is a little too wide, and aligns that text.
            let (aligned, rest) = line.split_at(before_tab(line).unwrap_or(line.len()));
            let room = self.width(aligned).scaled(1.12);
            let (reach, side) = if stop.align == TabAlign::Center {
                (room.scaled(0.5), "center")
            } else {
                (room, "right")
            };
            let from = (stop.position - reach).max(reached);
            self.tabbed(text, tab, from - start, stop.leader);
            _ = write!(self.out, "{BOX}min-width:{room};text-align:{side}\">");
            self.pieces(aligned);
            self.out.push_str("</span>");
            line = rest;
            start = from + room;
        }
        self.pieces(line);
    }

    /// Writes `text` and its tab in a box of at least `width`.
    fn tabbed(&mut self, text: &[Piece<'a>], tab: Node<'a>, width: Length, leader: Leader) {
        let (_, look) = self.cascade.dress(self.inherited, tab.look_id(), Role::Run);
        let is_underlined =
            self.cascade.text_look(look).underline.unwrap_or_default() != LineStyle::None;
        let pattern = match leader {
            Leader::Dots => "dotted",
            Leader::Dashes => "dashed",
            Leader::None if !is_underlined => "",
            _ => "solid",
        };
        let clip = if pattern.is_empty() { "" } else { ";overflow-x:clip" };
        self.out.extend([BOX, "text-align:left;min-width:"]);
        _ = write!(self.out, "{}", Across { length: width, is_themed: self.is_themed });
        self.out.extend([clip, "\">"]);
        self.pieces(text);
        if !pattern.is_empty() {
            // A line that takes no room, and that the box cuts off at the stop.
            _ = write!(
                self.out,
                "{BOX}width:20in;margin-right:-20in;border-bottom:1px {pattern}\"></span>"
            );
        }
        self.out.push_str("\t</span>");
    }

    fn pieces(&mut self, pieces: &[Piece<'a>]) {
        for &Piece { node, is_generated } in pieces {
            if is_generated {
                self.generated(|body| body.inline(node));
            } else {
                self.inline(node);
            }
        }
    }

    fn width(&self, pieces: &[Piece<'a>]) -> Length {
        let around = self.cascade.text_look(self.inherited);
        let nodes = pieces.iter().flat_map(|&Piece { node, .. }| {
            std::iter::once(node)
                .chain(node.descendants().take_while(move |_| node.tag() != Tag::Note))
        });
        nodes.fold(Length::ZERO, |sum, node| match node.kind() {
            Kind::Text(text) => sum + text_width_within(text, &node.styled_look().text, around),
            Kind::Image(image) => sum + image.width.unwrap_or_default(),
            _ => sum,
        })
    }
}

impl Ruler<'_> {
    /// The stop, counted from the left, that `tab` reaches from `reached`. There is none once the
    /// line has wrapped, or if the tab names a stop that is passed.
    fn stop(&self, tab: Node<'_>, reached: Length) -> Option<TabStop> {
        if reached > self.width {
            return None;
        }
        if let Kind::Tab(Some(named)) = tab.kind() {
            // The estimate may be a little over.
            return (named >= reached.min(reached.scaled(0.95))).then(|| TabStop::new(named));
        }
        let from_left = self.stops.iter().map(|&stop| {
            let mut placed = stop;
            placed.position = stop.offset(self.width);
            placed
        });
        let hanging = TabStop::new(self.block.left.unwrap_or_default());
        let ahead = from_left.chain([hanging]).filter(|stop| stop.position > reached);
        ahead.min_by_key(|stop| stop.position).or_else(|| {
            let interval = self
                .block
                .tab_interval
                .filter(|&gap| gap > Length::ZERO)
                .unwrap_or(DEFAULT_INTERVAL);
            let passed = reached.count(Length::EMU).div_euclid(interval.count(Length::EMU));
            Some(TabStop::new(Length::new(passed.saturating_add(1), interval)))
        })
    }
}
