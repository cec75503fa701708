//! Lowers what came from outside the model: templates, foreign objects, and raw markup.

use doc_model::{
    Context, Document, Feature, Holds, Image, ImageSource, Kind, Metadata, Node, Result, Tag,
    Target,
};

use super::losses;
use crate::edit::{Edit, Pass};

pub fn lower(
    document: Document,
    holds: Holds,
    is_safe: bool,
    cx: &mut Context,
) -> Result<Document> {
    let fills = !holds.has(Feature::Templates);
    let is_template = fills && document.template_language().is_some();
    let is_chosen = |node: Node<'_>| match node.kind() {
        Kind::Raw(raw) => is_safe || raw.format != "html" && !holds.has_raw(raw.format),
        Kind::Foreign(foreign) => !holds.has_foreign(foreign.format),
        Kind::Link(link) => link.templated && fills,
        Kind::Image(_) => is_template,
        _ => fills,
    };
    let tags = [Tag::Raw, Tag::Template, Tag::Foreign, Tag::Link, Tag::Image];
    Pass { tags: &tags, is_chosen, state: |_| is_safe, rule }.run(document, holds, cx)
}

fn rule<'a>(edit: &mut Edit<'a, '_, bool>, node: Node<'a>) -> Result<()> {
    let is_safe = edit.state;
    match node.kind() {
        Kind::Raw(raw) if is_safe => show(edit, node, raw.text),
        Kind::Raw(_) => edit.lose(&losses::RAW, node),
        Kind::Template(text) => {
            let filled = fill(text, &edit.cx.settings().metadata);
            if filled.is_none() {
                edit.lose(&losses::TEMPLATE, node);
            }
            show(edit, node, filled.as_deref().unwrap_or(text));
        }
        Kind::Link(mut link) => {
            let href = link.target.href();
            let filled = fill(&href, &edit.cx.settings().metadata);
            link.target = Target::parse(filled.as_deref().unwrap_or(&href));
            link.templated = false;
            edit.recast(node, Kind::Link(link))?;
        }
        Kind::Image(image @ Image { source: ImageSource::Linked(path), .. }) => {
            let filled = fill(path, &edit.cx.settings().metadata);
            let mut image = image;
            image.source = ImageSource::Linked(filled.as_deref().unwrap_or(path));
            edit.recast(node, Kind::Image(image))?;
        }
        Kind::Foreign(foreign) if node.is_empty() => {
            edit.lose(&losses::OBJECT, node);
            let placeholder = format!("[{}]", foreign.name);
            let call = str::from_utf8(foreign.data).ok().filter(|call| call.len() < 2000);
            if let Some(call) =
                call.filter(|_| node.is_block() && edit.holds.has(Feature::Comments))
            {
                // Whoever edits the output can still see what was asked for.
                edit.out.add(Kind::Comment(&format!("{}: {call}", foreign.name)));
            } else if node.is_block() {
                edit.out.open(Kind::Paragraph);
            }
            // A word processor shows a comment in the margin, where it is not taken for the text.
            if super::is_flat(edit.holds) && edit.holds.has(Feature::Comments) {
                edit.out.start_line();
                edit.out.add(Kind::Comment(&placeholder));
            } else {
                edit.generate(&placeholder);
            }
            if node.is_block() {
                edit.out.close();
            }
        }
        Kind::Foreign(_) => edit.children(node)?,
        _ => edit.out.copy(node),
    }
    Ok(())
}

/// Adds `text` as words in place of `node`.
fn show<'a, S>(edit: &mut Edit<'a, '_, S>, node: Node<'a>, text: &str) {
    if node.is_block() {
        edit.out.wrap(Kind::Paragraph, text.replace('\n', " ").trim());
    } else if edit.is_within(Tag::CodeBlock) {
        edit.out.run(text, node.look_id());
    } else {
        edit.out.run(&text.replace('\n', " "), node.look_id());
    }
}

/// `text` with each `${name}` and `$name` that has a value replaced; `None` if none has.
pub fn fill(text: &str, values: &Metadata) -> Option<String> {
    let mut pieces = text.split('$');
    let mut filled = pieces.next()?.to_owned();
    let mut is_changed = false;
    for piece in pieces {
        let reference = piece.strip_prefix('!').unwrap_or(piece);
        let (name, rest) = reference
            .strip_prefix('{')
            .and_then(|inner| inner.split_once('}'))
            .unwrap_or_else(|| {
                let end = reference
                    .find(|c: char| !c.is_alphanumeric() && !"._-".contains(c))
                    .unwrap_or(reference.len());
                reference.split_at(reference[..end].trim_end_matches('.').len())
            });
        match values.get(name) {
            Some(value) => filled.extend([value, rest]),
            None => filled.extend(["$", piece]),
        }
        is_changed |= values.get(name).is_some();
    }
    is_changed.then_some(filled)
}
