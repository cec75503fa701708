//! Estimates how tall a block is on the page.

use doc_layout::metrics::{DEFAULT_SIZE, column_width, text_width_within};
use doc_model::{Length, LineSpacing, Look, Node, PageSetup, Tag};

/// The height of a line, as a multiple of its type size.
const SINGLE_SPACING: f64 = 1.2;

/// The space before it does not count, but that before the blocks in it does.
pub fn of(node: Node<'_>, page: &PageSetup, base: &Look) -> Length {
    if node.tag() == Tag::Running {
        return Length::ZERO;
    }
    if !node.holds_inlines() {
        let with_space = |child: Node<'_>| {
            child.styled_look().block.before.unwrap_or_default() + of(child, page, base)
        };
        return node.children().map(with_space).fold(Length::ZERO, |sum, height| sum + height);
    }
    let block = node.styled_look().block.over(&base.block);
    let around = node.styled_look().text.over(&base.text);
    let indents = block.left.unwrap_or_default() + block.right.unwrap_or_default();
    let room = (column_width(page) - indents).max(Length::points(36)).to_points();
    let line_height = |size: Option<Length>| {
        let single = size.or(around.size).unwrap_or(DEFAULT_SIZE).scaled(SINGLE_SPACING);
        match block.line_spacing {
            Some(LineSpacing::Leading(leading)) => single + leading - Length::POINT,
            Some(LineSpacing::Percent(percent)) => single.scaled(f64::from(percent) / 100.0),
            Some(LineSpacing::AtLeast(least)) => single.max(least),
            Some(LineSpacing::Exactly(height)) => height,
            _ => single,
        }
    };
    let mut height = block.after.unwrap_or_default();
    let mut width = Length::ZERO;
    let mut size = None;
    // `None` stands for the end of the last line.
    for inline in node.descendants().map(Some).chain([None]) {
        if let Some(inline) = inline.filter(|inline| inline.tag() != Tag::LineBreak) {
            let own = &inline.styled_look().text;
            if let Some(text) = inline.text() {
                width = width + text_width_within(text, own, &around);
            }
            size = size.max(own.size.or(around.size));
        } else {
            let lines = (width.to_points() / room).ceil().max(1.0);
            height = height + line_height(size.take()).scaled(lines);
            width = Length::ZERO;
        }
    }
    height
}
