//! Puts one document after another. Each has its own looks, styles and files, which are carried over.

use std::collections::{HashMap, HashSet};

use crate::{
    Builder, Document, Font, Image, ImageSource, Kind, Limits, Link, Look, LookId, Node,
    ResourceId, Result, Rewriter, StyleId, Tag, Target, TextLook,
};

impl Document {
    /// This document followed by `next`, with the metadata and the paper of this one.
    ///
    /// An id that both use is numbered in `next`, and the links of `next` follow it. The nodes of
    /// `next` have no place, since they come from another source.
    ///
    /// Structure is recovered only in a document that is all made of looks. So if only one of the
    /// two has a [`Document::base_look`], recover its structure first.
    pub fn joined(&self, next: &Self) -> Result<Self> {
        let mut out = Rewriter::new(self, Limits::widest());
        let shared_base = self.base_look().filter(|_| next.base_look().is_some());
        out.set_base_look(shared_base);
        if self.template_language().is_none() {
            out.set_template_language(next.template_language());
        }
        let shared_text = shared_base.map(|base| base.text).unwrap_or_default();

        let own_text = base_text(self).less(&shared_text);
        for block in self.blocks() {
            let opened = out.open_like(block);
            let look = inheriting(block.look(), block.styled_look(), &own_text);
            let look = out.look(&look);
            out.set_look(opened, look);
            for child in block.children() {
                out.copy(child);
            }
            out.close();
        }

        out.at(Default::default());
        let import = Import::new(self, next, &mut out);
        let next_base = import.look(&Look::from(base_text(next)), &mut out);
        let next_text = next_base.text.less(&shared_text);
        for block in next.blocks() {
            let own = import.look(block.look(), &mut out);
            let look = inheriting(&own, &import.look(block.styled_look(), &mut out), &next_text);
            let look = out.look(&look);
            import.node(block, look, &mut out);
        }
        out.finish()
    }
}

fn base_text(document: &Document) -> TextLook {
    document.base_look().map(|base| base.text).unwrap_or_default()
}

/// The look of a top-level block that no longer gets `inherited` from its document's base look.
fn inheriting(own: &Look, styled: &Look, inherited: &TextLook) -> Look {
    if *inherited == TextLook::default() {
        return *own;
    }
    Look { text: styled.text.over(inherited), ..*own }
}

/// What the ids of a document become in another.
struct Import<'a> {
    source: &'a Document,
    /// The source's styles follow those that were there, in their order.
    first_style: u32,
    looks: Vec<LookId>,
    resources: Vec<ResourceId>,
    /// The new name of each place whose name was taken.
    renamed: HashMap<&'a str, String>,
}

impl<'a> Import<'a> {
    fn new(first: &Document, source: &'a Document, out: &mut Builder) -> Self {
        let mut import = Self {
            source,
            first_style: first.styles().len() as u32,
            looks: Vec::new(),
            resources: source.resources().map(|(_, file)| out.add_resource(file.clone())).collect(),
            renamed: rename_shared_ids(first, source),
        };
        for (_, style) in source.styles() {
            let mut style = style.clone();
            style.look = import.look(&style.look, out);
            out.add_style(style);
        }
        for id in source.look_ids() {
            let look = import.look(source.look(id), out);
            import.looks.push(out.look(&look));
        }
        import
    }

    fn look(&self, look: &Look, out: &mut Builder) -> Look {
        let source = self.source;
        let mut look = *look;
        look.style = look.style.map(|style| StyleId(self.first_style + style.0));
        look.text.font =
            look.text.font.map(|font| Font::new(out.name(source.name(font.name)), font.family));
        look.text.language = look.text.language.map(|language| out.name(source.name(language)));
        look.block.tabs = look.block.tabs.map(|tabs| out.tab_stops(source.tab_stops(tabs)));
        look.extra =
            look.extra.map(|extra| out.extra(source.name(extra.format), source.name(extra.data)));
        look
    }

    fn node(&self, node: Node<'a>, look: LookId, out: &mut Builder) {
        if let Some(text) = node.text() {
            out.run(text, look);
            return;
        }
        if node.is_block() {
            out.end_line();
        } else {
            out.start_line();
        }
        let opened = out.open(self.kind(node.kind()));
        out.set_look(opened, look);
        if node.is_recovered() {
            out.set_recovered(opened);
        }
        for child in node.children() {
            self.node(child, self.looks[child.look_id().index()], out);
        }
        out.close();
    }

    fn kind(&self, kind: Kind<'a>) -> Kind<'_> {
        let id = |name: &'a str| self.renamed.get(name).map_or(name, String::as_str);
        match kind {
            Kind::Anchor(name) => Kind::Anchor(id(name)),
            Kind::Heading(heading) => Kind::Heading(heading.with_id(id(heading.id))),
            Kind::Link(link @ Link { target: Target::Anchor(name) | Target::Symbol(name), .. })
                if self.renamed.contains_key(name) =>
            {
                Kind::Link(Link { target: Target::Anchor(id(name)), ..link })
            }
            Kind::Image(image @ Image { source: ImageSource::Embedded(file), .. }) => {
                let source = ImageSource::Embedded(self.resources[file.index()]);
                Kind::Image(Image { source, ..image })
            }
            other => other,
        }
    }
}

fn ids(document: &Document) -> impl Iterator<Item = &str> {
    let id_of = |node| match Node::kind(node) {
        Kind::Anchor(name) => Some(name),
        Kind::Heading(heading) => Some(heading.id),
        _ => None,
    };
    document.nodes_of(&[Tag::Anchor, Tag::Heading]).filter_map(id_of).filter(|id| !id.is_empty())
}

fn rename_shared_ids<'a>(first: &Document, next: &'a Document) -> HashMap<&'a str, String> {
    let in_first: HashSet<&str> = ids(first).collect();
    let in_next: HashSet<&str> = ids(next).collect();
    let is_free = |id: &String| !in_first.contains(&**id) && !in_next.contains(&**id);
    let renamed =
        |id: &'a str| Some((id, (1..).map(|count| format!("{id}-{count}")).find(is_free)?));
    in_next.iter().copied().filter(|id| in_first.contains(id)).filter_map(renamed).collect()
}
