//! Finds the stops under which a word processor's tabs go where the model's do.
//!
//! It has one interval for the whole document, and no tab that names its stop.

use doc_model::{BlockLook, Document, Kind, Length, Node, TabStop, Tag};

/// Word keeps no more for one paragraph.
const MAX_STOPS: usize = 64;

/// The interval of the first paragraph that has a tab and an interval, or else half an inch.
pub fn default_tab_interval(document: &Document) -> Length {
    let has_tab = |node: &Node<'_>| node.children().any(|inner| inner.tag() == Tag::Tab);
    let mut lines = document.nodes().filter(|node| node.tag() == Tag::Paragraph).filter(has_tab);
    let first = || lines.find_map(|line| line.styled_look().block.tab_interval);
    let interval = document.base_look().and_then(|look| look.block.tab_interval).or_else(first);
    interval.filter(|&interval| interval > Length::POINT).unwrap_or(Length::points(36))
}

/// The stops of a paragraph of the shape `block` in a text area that is `room` wide, in order and
/// measured from the left. `interval` is the document's.
pub fn tab_stops(
    paragraph: Node<'_>,
    block: &BlockLook,
    room: Length,
    interval: Length,
) -> Vec<TabStop> {
    let own = block.tabs.map_or(&[][..], |id| paragraph.document().tab_stops(id));
    let mut stops: Vec<TabStop> = own.to_vec();
    for stop in &mut stops {
        stop.position = stop.offset(room);
        stop.from_right = false;
    }
    let mut named = Vec::new();
    let mut has_plain_tab = false;
    for tab in paragraph.descendants().filter(|node| node.tag() == Tag::Tab) {
        match tab.kind() {
            Kind::Tab(Some(position)) => named.push(position),
            _ => has_plain_tab = true,
        }
    }
    if !has_plain_tab && !named.is_empty() {
        // Any other stop could catch a tab on its way.
        stops.retain(|stop| named.contains(&stop.position));
    }
    stops.extend(named.into_iter().map(TabStop::new));
    if let Some(step) =
        block.tab_interval.filter(|&step| has_plain_tab && step != interval && step > Length::POINT)
    {
        let last = stops.iter().map(|stop| stop.position).max().unwrap_or_default();
        let all = (1_u32..)
            .map(|count| step.scaled(count.into()))
            .take_while(|&position| position < room);
        stops.extend(all.take(4 * MAX_STOPS).filter(|&position| position > last).map(TabStop::new));
    }
    stops.sort_by_key(|stop| stop.position);
    stops.dedup_by_key(|stop| stop.position);
    stops.truncate(MAX_STOPS);
    stops
}
