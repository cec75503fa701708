//! Lowers what stands within a line. This is the last step, since all the others make inlines.

use doc_model::{
    Context, Document, Feature, Holds, Image, ImageSource, Kind, Link, LossKind, Mark, Node,
    Result, Tag, Target,
};

use super::{is_flat, losses};
use crate::edit::{Edit, Pass};

const FEATURES: [(Tag, Feature); 12] = [
    (Tag::Comment, Feature::Comments),
    (Tag::IndexEntry, Feature::IndexEntries),
    (Tag::Field, Feature::Fields),
    (Tag::Marker, Feature::Markers),
    (Tag::Anchor, Feature::Anchors),
    (Tag::Tab, Feature::Tabs),
    (Tag::LineBreak, Feature::LineBreaks),
    (Tag::Link, Feature::Links),
    (Tag::Image, Feature::Images),
    (Tag::Image, Feature::EmbeddedImages),
    (Tag::Link, Feature::Tooltips),
    (Tag::Image, Feature::Tooltips),
];

pub fn lower(document: Document, holds: Holds, cx: &mut Context) -> Result<Document> {
    let has_all_marks =
        [Mark::Italic, Mark::Bold, Mark::Underline, Mark::Strike, Mark::Subscript, Mark::Code]
            .into_iter()
            .all(|mark| holds.has(feature_of(mark).0));
    let lacking = FEATURES.iter().filter(|&&(_, feature)| !holds.has(feature)).map(|&(tag, _)| tag);
    let doubtful = lacking
        .chain((!has_all_marks).then_some(Tag::Mark))
        .chain((!holds.has(Feature::Anchors)).then_some(Tag::Link));
    let doubtful: Vec<Tag> = doubtful.collect();
    let loses_title = |title: &str| !title.is_empty() && !holds.has(Feature::Tooltips);
    let is_chosen = |node: Node<'_>| match node.kind() {
        Kind::Mark(mark) => !holds.has(feature_of(mark).0),
        Kind::Link(link) => !holds_link(holds, link) || loses_title(link.title),
        Kind::Image(image) => !holds_image(holds, image) || loses_title(image.title),
        _ => true,
    };
    let may_split = may_split(&document, holds);
    let document =
        Pass { tags: &doubtful, is_chosen, state: |_| (), rule }.run(document, holds, &mut *cx)?;
    if !may_split {
        return Ok(document);
    }
    // Splitting a paragraph at its start or end leaves an empty one.
    let is_hollow = |node: Node<'_>| {
        node.descendants().all(|inner| {
            matches!(inner.tag(), Tag::Mark | Tag::SoftBreak | Tag::Group | Tag::Generated)
                || node.tag() != Tag::Mark
                    && inner.text().is_some_and(|text| text.trim_matches(' ').is_empty())
        }) && (node.tag() != Tag::Mark || node.is_empty())
    };
    Pass {
        tags: &[Tag::Paragraph, Tag::Plain, Tag::Mark],
        is_chosen: is_hollow,
        state: |_| (),
        rule: |_, _| Ok(()),
    }
    .run(document, holds, cx)
}

/// Whether a picture or a line break will end the paragraph that it is in.
fn may_split(document: &Document, holds: Holds) -> bool {
    if holds.has(Feature::Images) && holds.has(Feature::LineBreaks) || is_flat(holds) {
        return false;
    }
    let mut nodes = document.nodes();
    while let Some(node) = nodes.next() {
        match node.tag() {
            Tag::Figure
                if holds.has(Feature::LineBreaks)
                    && node.descendants().filter(|inner| inner.tag() == Tag::Image).count()
                        == 1 =>
            {
                nodes.skip_inside(node)
            }
            Tag::Image if !holds.has(Feature::Images) => return true,
            Tag::LineBreak if !holds.has(Feature::LineBreaks) => return true,
            _ => {}
        }
    }
    false
}

fn is_inner(link: Link<'_>) -> bool {
    matches!(link.target, Target::Anchor(_) | Target::Symbol(_))
}

fn holds_link(holds: Holds, link: Link<'_>) -> bool {
    holds.has(Feature::Links) && (!is_inner(link) || holds.has(Feature::Anchors))
}

fn holds_image(holds: Holds, image: Image<'_>) -> bool {
    holds.has(Feature::Images)
        && (holds.has(Feature::EmbeddedImages) || !matches!(image.source, ImageSource::Embedded(_)))
}

/// What the target keeps of the title of `node`.
fn kept_title<'a>(edit: &mut Edit<'a, '_>, node: Node<'a>, title: &'a str) -> &'a str {
    if title.is_empty() || edit.holds.has(Feature::Tooltips) {
        return title;
    }
    edit.lose(&losses::TOOLTIP, node);
    ""
}

fn feature_of(mark: Mark) -> (Feature, &'static LossKind) {
    match mark {
        Mark::Strong | Mark::Bold => (Feature::Bold, &losses::BOLD),
        Mark::Underline => (Feature::Underline, &losses::UNDERLINE),
        Mark::Strike | Mark::Deleted => (Feature::Strike, &losses::STRIKE),
        Mark::Superscript | Mark::Subscript => (Feature::Scripts, &losses::SCRIPT),
        Mark::Code => (Feature::Code, &losses::CODE),
        _ => (Feature::Italic, &losses::ITALIC),
    }
}

fn rule<'a>(edit: &mut Edit<'a, '_>, node: Node<'a>) -> Result<()> {
    match node.kind() {
        Kind::Comment(_) => edit.lose(&losses::COMMENT, node),
        Kind::IndexEntry(_) => edit.lose(&losses::INDEX_ENTRY, node),
        Kind::Field(_) => {
            edit.lose(&losses::FIELD, node);
            edit.generate("#");
        }
        Kind::Marker(marker) if marker.typed => edit.children(node)?,
        Kind::Marker(_) => _ = edit.inside(Kind::Generated, |edit| edit.children(node))?,
        Kind::Anchor(_) => {
            edit.lose(&losses::ANCHOR, node);
            edit.children(node)?;
        }
        Kind::Tab(_) if edit.is_within(Tag::CodeBlock) => edit.out.text("\t"),
        Kind::Tab(_) => {
            edit.lose(&losses::TAB, node);
            edit.out.run(" ", node.look_id());
        }
        Kind::LineBreak if edit.is_within(Tag::CodeBlock) => edit.out.text("\n"),
        Kind::LineBreak => {
            edit.lose(&losses::LINE_BREAK, node);
            if !split_paragraph(edit, |_| ()) {
                edit.out.space();
            }
        }
        Kind::Mark(mark) => {
            edit.lose(feature_of(mark).1, node);
            edit.children(node)?;
        }
        Kind::Link(link) => lower_link(edit, node, link)?,
        Kind::Image(image) => lower_image(edit, node, image),
        _ => edit.keep(node)?,
    }
    Ok(())
}

fn lower_link<'a>(edit: &mut Edit<'a, '_>, node: Node<'a>, link: Link<'a>) -> Result<()> {
    let link = link.with_title(kept_title(edit, node, link.title));
    if holds_link(edit.holds, link) {
        let id = edit.out.open_like(node);
        edit.out.amend(id, Kind::Link(link));
        edit.path.push(node);
        edit.children(node)?;
        edit.path.pop();
        edit.out.close();
        return Ok(());
    }
    edit.lose(if is_inner(link) { &losses::INNER_LINK } else { &losses::LINK }, node);
    edit.children(node)?;
    let href = link.target.href();
    if !is_inner(link)
        && href.trim_start_matches("mailto:") != node.plain_text().trim_start_matches("mailto:")
    {
        edit.out.open(Kind::Generated);
        edit.out.run(&format!(" ({href})"), node.look_id());
        edit.out.close();
    }
    Ok(())
}

fn lower_image<'a>(edit: &mut Edit<'a, '_>, node: Node<'a>, mut image: Image<'a>) {
    image.title = kept_title(edit, node, image.title);
    let add = |edit: &mut Edit<'a, '_>| {
        let id = edit.out.add(Kind::Image(image));
        edit.out.set_look(id, node.look_id());
    };
    if holds_image(edit.holds, image) {
        add(edit);
        return;
    }
    let path = match image.source {
        ImageSource::Linked(path) => Some(path),
        _ => None,
    };
    let is_storable = path.is_some() || edit.holds.has(Feature::EmbeddedImages);
    if is_storable && edit.holds.has(Feature::Figures) {
        let is_whole_figure = matches!(edit.path[..], [.., figure, line]
            if figure.tag() == Tag::Figure && line.only_child().is_some() && line.tag() != Tag::Caption);
        if is_whole_figure {
            add(edit);
            return;
        }
        let is_alone =
            edit.path.last().is_some_and(|line| line.is_block() && line.only_child().is_some());
        let figure = |edit: &mut Edit<'a, '_>| {
            edit.out.open(Kind::Figure);
            add(edit);
            edit.out.close();
        };
        if !edit.is_within(Tag::Link)
            && !edit.is_within(Tag::Figure)
            && split_paragraph(edit, figure)
        {
            if !is_alone {
                edit.lose(&losses::PICTURE_PLACE, node);
            }
            return;
        }
    }
    let could_be_saved = edit.holds.has(Feature::Images) || edit.holds.has(Feature::Figures);
    edit.lose(
        if !is_storable && could_be_saved { &losses::EMBEDDED_PICTURE } else { &losses::PICTURE },
        node,
    );
    let path = path.filter(|path| !path.is_empty() && !path.starts_with("data:"));
    let words = format!(
        "[{}]",
        Some(image.alt).filter(|alt| !alt.is_empty()).or(path).unwrap_or("picture")
    );
    edit.out.open(Kind::Generated);
    match path.filter(|_| edit.holds.has(Feature::Links)) {
        Some(path) => _ = edit.out.wrap(Kind::Link(Link::new(Target::parse(path))), &words),
        None => edit.out.run(&words, node.look_id()),
    }
    edit.out.close();
}

/// Ends the open paragraph, runs `between`, and goes on in a like paragraph. Says whether the
/// target can hold more blocks at this place.
fn split_paragraph<'a, S>(
    edit: &mut Edit<'a, '_, S>,
    between: impl FnOnce(&mut Edit<'a, '_, S>),
) -> bool {
    let Some(line) = edit.path.iter().rposition(|node| node.is_block()) else { return false };
    let is_blocked = |tag: Tag, feature: Feature| edit.is_within(tag) && !edit.holds.has(feature);
    if !matches!(edit.path[line].tag(), Tag::Paragraph | Tag::Plain)
        || is_blocked(Tag::Cell, Feature::CellBlocks)
        || is_blocked(Tag::Item, Feature::ItemBlocks)
        || edit.is_within(Tag::Figure)
        || edit.out.depth() != edit.path.len()
    {
        return false;
    }
    let open: Vec<Node<'a>> = edit.path[line..].to_vec();
    for _ in open.iter() {
        edit.out.close();
    }
    between(edit);
    for node in open {
        // An anchor names one place, so its second half only keeps the nesting.
        _ = if node.tag() == Tag::Anchor {
            edit.out.open(Kind::Group)
        } else {
            edit.out.open_like(node)
        };
    }
    true
}
