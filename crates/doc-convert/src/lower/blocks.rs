//! Lowers blocks other than lists and tables.
//!
//! For a flat target most of them are left to dressing, which loses nothing that shows.

use doc_model::{Context, Document, Feature, Holds, Kind, Mark, Node, Result, Tag};

use super::tables::caption_paragraph;
use super::{is_flat, losses};
use crate::edit::{Edit, Pass};

pub const CONCERNS: &[(Tag, Feature)] = &[
    (Tag::Heading, Feature::Headings),
    (Tag::Definitions, Feature::Definitions),
    (Tag::CodeBlock, Feature::CodeBlocks),
    (Tag::CodeBlock, Feature::CodeLanguage),
    (Tag::Quote, Feature::Quotes),
    (Tag::Citation, Feature::Citations),
    (Tag::Figure, Feature::Figures),
    (Tag::Rule, Feature::Rules),
    (Tag::PageBreak, Feature::PageBreaks),
    (Tag::Running, Feature::Running),
];

pub fn lower(document: Document, holds: Holds, cx: &mut Context) -> Result<Document> {
    let lacks = |feature: Feature| !holds.has(feature) && !is_flat(holds);
    let is_chosen = |node: Node<'_>| match node.kind() {
        Kind::Heading(heading) => {
            lacks(Feature::Headings) || heading.level > holds.heading_levels()
        }
        Kind::Definitions => lacks(Feature::Definitions),
        Kind::CodeBlock(code) => {
            lacks(Feature::CodeBlocks)
                || !code.language.is_empty() && !holds.has(Feature::CodeLanguage)
        }
        Kind::Quote => lacks(Feature::Quotes),
        Kind::Citation => lacks(Feature::Citations) || lacks(Feature::Quotes),
        Kind::Figure => lacks(Feature::Figures),
        Kind::Rule => lacks(Feature::Rules),
        Kind::PageBreak => lacks(Feature::PageBreaks),
        Kind::Running(_) => !holds.has(Feature::Running),
        _ => false,
    };
    // A target that holds headings may lack their level, and one that holds citations their quotation.
    let may_change = |&&(tag, feature): &&(Tag, Feature)| {
        !holds.has(feature) || matches!(tag, Tag::Heading | Tag::Citation)
    };
    let tags: Vec<Tag> = CONCERNS.iter().filter(may_change).map(|&(tag, _)| tag).collect();
    Pass { tags: &tags, is_chosen, state: |_| (), rule }.run(document, holds, cx)
}

fn rule<'a>(edit: &mut Edit<'a, '_>, node: Node<'a>) -> Result<()> {
    let keeps = |feature: Feature| edit.holds.has(feature) || is_flat(edit.holds);
    match node.kind() {
        Kind::Heading(heading) if keeps(Feature::Headings) => {
            edit.lose(&losses::HEADING_LEVEL, node);
            edit.recast(node, Kind::Heading(heading.with_level(edit.holds.heading_levels())))?;
        }
        Kind::Heading(heading) => {
            edit.lose(&losses::HEADING, node);
            bold_paragraph(edit, node, heading.id)?;
        }
        Kind::Definitions => definitions(edit, node)?,
        Kind::CodeBlock(mut code) if keeps(Feature::CodeBlocks) => {
            edit.lose(&losses::CODE_LANGUAGE, node);
            code.language = "";
            edit.recast(node, Kind::CodeBlock(code))?;
        }
        Kind::CodeBlock(_) => code_paragraph(edit, node),
        Kind::Quote => {
            edit.lose(&losses::QUOTE, node);
            edit.children(node)?;
        }
        Kind::Citation => {
            edit.lose(&losses::CITATION, node);
            edit.out.open(Kind::Paragraph);
            edit.generate("— ");
            edit.children(node)?;
            edit.out.close();
        }
        Kind::Figure => {
            for part in node.children() {
                match part.tag() {
                    Tag::Caption => caption_paragraph(edit, part)?,
                    _ => as_paragraph(edit, part)?,
                }
            }
        }
        Kind::Rule => edit.lose(&losses::RULE, node),
        Kind::PageBreak => edit.lose(&losses::PAGE_BREAK, node),
        _ => {
            edit.lose(&losses::RUNNING, node);
            edit.recast(node, Kind::Generated)?;
        }
    }
    Ok(())
}

/// Adds a block that has lost the container in which it needed no space around it.
pub fn as_paragraph<'a, S>(edit: &mut Edit<'a, '_, S>, block: Node<'a>) -> Result<()> {
    if block.tag() == Tag::Plain { edit.recast(block, Kind::Paragraph) } else { edit.node(block) }
}

fn bold_paragraph<'a>(edit: &mut Edit<'a, '_>, node: Node<'a>, id: &str) -> Result<()> {
    edit.out.open(Kind::Paragraph);
    if !id.is_empty() && edit.holds.has(Feature::Anchors) {
        edit.out.add(Kind::Anchor(id));
    }
    let is_bold = |inner: Node<'_>| matches!(inner.kind(), Kind::Mark(Mark::Bold | Mark::Strong));
    if edit.holds.has(Feature::Bold) && !node.is_empty() && !node.descendants().any(is_bold) {
        edit.recast(node, Kind::Mark(Mark::Strong))?;
    } else {
        edit.children(node)?;
    }
    edit.out.close();
    Ok(())
}

fn definitions<'a>(edit: &mut Edit<'a, '_>, list: Node<'a>) -> Result<()> {
    edit.lose(&losses::DEFINITIONS, list);
    for entry in list.children() {
        edit.out.at(entry.place());
        match entry.tag() {
            Tag::Term => bold_paragraph(edit, entry, "")?,
            _ => entry.children().try_for_each(|block| as_paragraph(edit, block))?,
        }
    }
    Ok(())
}

fn code_paragraph<'a>(edit: &mut Edit<'a, '_>, node: Node<'a>) {
    edit.lose(&losses::CODE_BLOCK, node);
    edit.out.open(Kind::Paragraph);
    let text = node.code_text();
    for (index, line) in
        doc_text::expand_tabs(&text, 8).lines().filter(|line| !line.trim().is_empty()).enumerate()
    {
        if index > 0 {
            edit.out.add(Kind::LineBreak);
        }
        let code = line.trim_start_matches(' ');
        edit.out.wrap(
            Kind::Mark(Mark::Code),
            &("\u{a0}".repeat(line.len() - code.len()) + code.trim_end()),
        );
    }
    edit.out.close();
}
