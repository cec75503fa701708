//! Tells how many rows head a table, from how its first rows differ from those below.

use doc_model::{Color, Kind, Length, Node, Row, Tag};

use crate::recover::line::Line;
use crate::recover::survey::{Face, Ink, Survey};
use crate::recover::words;

/// No more rows than this are found to be a head, and no more than that are looked at.
const MAX_HEADER_ROWS: usize = 3;
pub const SAMPLE_ROWS: usize = 8;
/// The name of a column has no more words.
const LONGEST_NAME: usize = 8;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Content {
    #[default]
    Empty,
    Number,
    /// A few words, which could name a column.
    Name,
    Text,
}

/// How the text of a cell is set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Type {
    switches: u8,
    size: Length,
    color: Option<Ink>,
}

/// What is seen of one cell.
#[derive(Clone, Copy, Debug, Default)]
pub struct CellSummary {
    content: Content,
    words: usize,
    is_capitals: bool,
    is_capitalised: bool,
    text: Type,
    fill: Option<Color>,
    has_rule_above: bool,
    /// An empty line under typed columns counts as a rule.
    pub has_rule_below: bool,
    spans_rows: bool,
}

impl CellSummary {
    /// Sums up a cell that holds `text`, set as `line` is.
    pub fn of_text(line: &Line<'_>, text: &str) -> Self {
        let text = text.trim();
        if text.is_empty() {
            return Self::default();
        }
        let words = text.split_whitespace().count();
        let letters = text.chars().filter(|c| c.is_alphabetic()).count();
        let digits = text.chars().filter(char::is_ascii_digit).count();
        // A unit may follow a number, but `N=86` and `Q1` are names.
        let starts_with_letter = text.trim_start_matches('(').starts_with(char::is_alphabetic);
        let content = if digits > 0 && letters <= 3 && !starts_with_letter {
            Content::Number
        } else if words > LONGEST_NAME || words::ends_like_prose(text, 2) {
            Content::Text
        } else {
            Content::Name
        };
        let switches = line.shared & (Face::BOLD | Face::ITALIC | Face::UNDERLINE | Face::MONO);
        Self {
            content,
            words,
            is_capitals: words::is_capitals(text, 3),
            is_capitalised: line.first.is_uppercase() && line.last.is_alphanumeric(),
            text: Type { switches, size: line.main_size, color: line.color },
            ..Self::default()
        }
    }

    fn of_cell(cell: Node<'_>, survey: &Survey) -> Self {
        let paragraphs = cell.children().filter(|block| block.tag() == Tag::Paragraph);
        let line = paragraphs.map(|node| Line::of(node, survey)).find(|line| line.length > 0);
        let mut summary = match line {
            // No more of a long cell need be read.
            Some(line) if cell.extent().len() > 64 => {
                Self { content: Content::Text, ..Self::of_text(&line, &line.node.plain_text()) }
            }
            Some(line) => Self::of_text(&line, &cell.plain_text()),
            None => Self::default(),
        };
        let borders = cell.styled_look().frame.borders.unwrap_or_default();
        summary.fill = super::fill(cell);
        summary.has_rule_above = borders.top.is_drawn();
        summary.has_rule_below = borders.bottom.is_drawn();
        summary.spans_rows = spans_rows(cell);
        summary
    }

    fn is_filled(&self) -> bool {
        self.content != Content::Empty
    }
}

/// How many rows head `table`, whether it says so or not.
pub fn of_table(table: Node<'_>, survey: &Survey) -> usize {
    let rows = || table.children();
    let summary =
        |row: Node<'_>| row.children().map(|cell| CellSummary::of_cell(cell, survey)).collect();
    let sample: Vec<Vec<CellSummary>> = rows().take(SAMPLE_ROWS).map(summary).collect();
    match rows().take_while(|row| row.kind() == Kind::Row(Row::new(true))).count() {
        0 => count(&sample),
        _ if is_data_like_the_next(&sample) => 0,
        1 => count(&sample).max(1),
        stated if stated < rows().count() => stated + rows_under_spans(&sample, stated),
        // Every row is marked, so the mark tells nothing.
        _ => count(&sample).max(1),
    }
}

/// Whether a row of a head only makes room or draws a rule, and no cell reaches into it.
pub fn is_spacer(row: Node<'_>, table: Node<'_>, index: usize) -> bool {
    let is_space = |node: Node<'_>| {
        matches!(node.tag(), Tag::Cell | Tag::Paragraph)
            || node.text().is_some_and(|text| text.trim().is_empty())
    };
    row.descendants().all(is_space)
        && index < SAMPLE_ROWS
        && !table.children().take(index + 1).flat_map(Node::children).any(spans_rows)
}

fn spans_rows(cell: Node<'_>) -> bool {
    matches!(cell.kind(), Kind::Cell(cell) if cell.rows > 1)
}

/// How many of the first `rows` are a head.
pub fn count(rows: &[Vec<CellSummary>]) -> usize {
    let mut found = 0;
    for length in 1..rows.len().min(MAX_HEADER_ROWS + 1) {
        let (head, body) = rows.split_at(length);
        let last = &head[length - 1];
        if length > 1 && !is_one_head(&head[length - 2], last, &body[0]) {
            break;
        }
        if is_marked(last, body) || has_names(last) && is_named(last, body) {
            found = length;
        }
    }
    found
}

/// How many rows, after the `stated` ones, name the columns that those span.
fn rows_under_spans(rows: &[Vec<CellSummary>], stated: usize) -> usize {
    let Some((head, body)) = rows.split_at_checked(stated) else { return 0 };
    let last = head.iter().rfind(|row| filled(row).next().is_some());
    let is_divided = last.zip(body.first()).is_some_and(|(last, next)| last.len() < next.len());
    if is_divided { count(body) } else { 0 }
}

/// Some editors mark the first row of every table to repeat, whatever it holds.
fn is_data_like_the_next(rows: &[Vec<CellSummary>]) -> bool {
    let [first, second, ..] = rows else { return false };
    let look_alike = first.len() == second.len()
        && first.iter().zip(second).all(|(a, b)| a.text == b.text && a.fill == b.fill);
    let is_uneven = filled(first).any(|cell| first[0].is_filled() && cell.text != first[0].text);
    look_alike && (is_uneven || first.iter().any(|cell| cell.content == Content::Text))
}

fn filled(row: &[CellSummary]) -> impl Iterator<Item = &CellSummary> + Clone {
    row.iter().filter(|cell| cell.is_filled())
}

/// Whether most cells have text, which those of a title or of a group's label have not.
fn is_full(row: &[CellSummary]) -> bool {
    let named = row.iter().skip(1).filter(|cell| cell.is_filled()).count();
    named > 0 && named * 2 >= row.len() - 1
}

fn has_names(row: &[CellSummary]) -> bool {
    is_full(row) && filled(row).all(|cell| cell.content == Content::Name)
}

/// Whether `lower` goes on with the head that `upper` starts: it divides its columns, or is set
/// just like it and unlike the row `below`.
fn is_one_head(upper: &[CellSummary], lower: &[CellSummary], below: &[CellSummary]) -> bool {
    let divides = filled(upper).count() + 1 < filled(lower).count()
        || upper.len() < lower.len()
        || upper.iter().any(|cell| cell.spans_rows);
    let type_of = |row: &[CellSummary]| filled(row).last().map(|cell| (cell.text, cell.fill));
    let is_alike = type_of(upper) == type_of(lower);
    let is_unruled = !is_ruled(upper, lower) && is_ruled(lower, below);
    filled(lower).all(|cell| cell.content != Content::Text)
        && (divides && (is_alike || has_names(lower))
            || is_alike
                && (type_of(lower) != type_of(below) && is_emphatic(lower)
                    || is_unruled && has_names(lower)))
}

fn is_emphatic(row: &[CellSummary]) -> bool {
    filled(row).all(|cell| cell.text.switches & Face::BOLD != 0 || cell.fill.is_some())
}

fn is_ruled(upper: &[CellSummary], lower: &[CellSummary]) -> bool {
    upper.iter().all(|cell| cell.has_rule_below) || lower.iter().all(|cell| cell.has_rule_above)
}

/// Whether looks set `row` apart from the `body` under it.
fn is_marked(row: &[CellSummary], body: &[Vec<CellSummary>]) -> bool {
    let below = &body[0];
    if !is_full(row) {
        return false;
    }
    let alone_has =
        |has: &dyn Fn(&CellSummary) -> bool| filled(row).all(has) && !filled(below).all(has);
    // In a striped table the colour comes back.
    let is_colored = row
        .iter()
        .zip(below)
        .skip(1)
        .all(|(cell, below)| cell.fill.is_some() && cell.fill != below.fill)
        && below.len() > 1
        && (row[0].fill.is_some() || !row[0].is_filled())
        && body
            .get(1)
            .and_then(|third| third.last())
            .is_none_or(|cell| cell.fill != row[row.len() - 1].fill);
    if is_colored || alone_has(&|cell| cell.text.switches & Face::BOLD != 0) {
        return true;
    }
    let later_rules = body.windows(2).filter(|pair| is_ruled(&pair[0], &pair[1])).count();
    let is_only_rule = is_ruled(row, below)
        && body.get(1).is_some_and(|third| !is_ruled(below, third))
        && later_rules * 3 < body.len();
    let own = row[row.len() - 1].text;
    let has_own_type = filled(row).all(|cell| cell.text == own)
        && own.switches & Face::MONO == 0
        && filled(below).next().is_some()
        && body
            .iter()
            .flat_map(|row| filled(row))
            .all(|cell| cell.text != own && cell.text.size <= own.size);
    filled(row).all(|cell| cell.content != Content::Text)
        && (is_only_rule || has_own_type || has_names(row) && alone_has(&|cell| cell.is_capitals))
}

/// Whether the words of `row` name what is under them: numbers, sentences or a matrix.
fn is_named(row: &[CellSummary], body: &[Vec<CellSummary>]) -> bool {
    let is_above = |content: Content, column: usize, at_least: usize| {
        // Columns are counted from the right, as a cell that spans rows is mostly at the left.
        let from_right = row.len() - column;
        let cells = body.iter().filter(|below| below.len() >= row.len());
        let cells =
            cells.map(|below| &below[below.len() - from_right]).filter(|cell| cell.is_filled());
        let matching = cells.clone().filter(|cell| cell.content == content).count();
        row[column].is_filled() && matching >= at_least && matching * 4 >= cells.count() * 3
    };
    let switches = row[row.len() - 1].text.switches;
    if filled(row).any(|cell| (cell.text.switches ^ switches) & Face::MONO != 0) {
        return false;
    }
    let is_terse =
        row.iter().all(|cell| cell.is_capitalised && cell.words <= 2 && cell.text == row[0].text);
    let is_matrix = row.len() >= 3
        && !row[0].is_filled()
        && row[1..].iter().all(CellSummary::is_filled)
        && body.iter().all(|below| below.first().is_some_and(CellSummary::is_filled));
    is_matrix
        || (0..row.len()).any(|column| {
            is_above(Content::Number, column, body.len().min(2))
                || is_terse && is_above(Content::Text, column, 2)
        })
}
