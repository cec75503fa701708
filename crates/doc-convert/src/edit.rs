//! Rewrites chosen nodes of a document and copies the rest in bulk.
//!
//! A pass that chooses no node costs at most one scan, and makes no copy.

use doc_model::{Context, Document, Holds, Kind, LossKind, Node, Result, Rewriter, Tag};

/// What a pass does with a node that it chose.
pub type Rule<S> = for<'a, 'c> fn(&mut Edit<'a, 'c, S>, Node<'a>) -> Result<()>;

/// A pass under way, with a state of its own.
pub struct Edit<'a, 'c, S = ()> {
    pub out: Rewriter<'a>,
    pub cx: &'c mut Context,
    pub holds: Holds,
    pub state: S,
    /// The nodes that are open in the copy as they were in the source, outermost first.
    pub path: Vec<Node<'a>>,
    chosen: Vec<u32>,
    rule: Rule<S>,
}

/// Chooses every node of the kinds that are asked for.
pub fn every(_: Node<'_>) -> bool {
    true
}

/// A change to some of the nodes of a document.
pub struct Pass<'t, S, C, M>
where
    C: Fn(Node<'_>) -> bool,
    M: FnOnce(&Document) -> S,
{
    /// The kinds of node that it may choose.
    pub tags: &'t [Tag],
    pub is_chosen: C,
    /// Makes [`Edit::state`], only if any node is chosen.
    pub state: M,
    pub rule: Rule<S>,
}

impl<S, C: Fn(Node<'_>) -> bool, M: FnOnce(&Document) -> S> Pass<'_, S, C, M> {
    pub fn run(self, document: Document, holds: Holds, cx: &mut Context) -> Result<Document> {
        let chosen: Vec<u32> = document
            .nodes_of(self.tags)
            .filter(|&node| (self.is_chosen)(node))
            .map(|node| node.index() as u32)
            .collect();
        if chosen.is_empty() {
            return Ok(document);
        }
        let out = Rewriter::new(&document, cx.limits());
        let state = (self.state)(&document);
        let mut edit = Edit { out, cx, holds, state, path: Vec::new(), chosen, rule: self.rule };
        edit.children(document.root())?;
        edit.out.finish()
    }
}

impl<'a, S> Edit<'a, '_, S> {
    pub fn node(&mut self, node: Node<'a>) -> Result<()> {
        let next = self.chosen.partition_point(|&index| (index as usize) < node.index());
        self.node_from(node, next)
    }

    pub fn children(&mut self, parent: Node<'a>) -> Result<()> {
        let mut next = self.chosen.partition_point(|&index| index as usize <= parent.index());
        for child in parent.children() {
            while self.chosen.get(next).is_some_and(|&index| (index as usize) < child.index()) {
                next += 1;
            }
            self.node_from(child, next)?;
        }
        self.out.check()
    }

    /// `next` is the position in `chosen` of the first node that is not before `node`.
    #[inline]
    fn node_from(&mut self, node: Node<'a>, next: usize) -> Result<()> {
        match self.chosen.get(next).map(|&index| index as usize) {
            Some(index) if index == node.index() => {
                self.out.at(node.place());
                (self.rule)(self, node)
            }
            Some(index) if index < node.extent().end => self.keep(node),
            _ => {
                self.out.copy(node);
                Ok(())
            }
        }
    }

    /// Keeps a node as it is, and goes on inside it.
    pub fn keep(&mut self, node: Node<'a>) -> Result<()> {
        self.out.open_like(node);
        self.path.push(node);
        self.children(node)?;
        self.path.pop();
        self.out.close();
        Ok(())
    }

    /// Puts the children of `node` into a node of another kind with the same look.
    pub fn recast(&mut self, node: Node<'a>, kind: Kind<'_>) -> Result<()> {
        self.inside(kind, |edit| edit.children(node))
            .map(|id| self.out.set_look(id, node.look_id()))
    }

    /// Opens a node, runs `fill`, and closes it.
    pub fn inside(
        &mut self,
        kind: Kind<'_>,
        fill: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<doc_model::NodeId> {
        let id = self.out.open(kind);
        fill(self)?;
        self.out.close();
        Ok(id)
    }

    /// Adds words that the source does not hold, within a line.
    pub fn generate(&mut self, text: &str) {
        self.out.start_line();
        self.out.wrap(Kind::Generated, text);
    }

    pub fn lose(&mut self, kind: &LossKind, node: Node<'a>) {
        self.cx.lose(kind, node.place());
    }

    pub fn is_within(&self, tag: Tag) -> bool {
        self.path.iter().any(|node| node.tag() == tag)
    }

    /// Adds the inlines of all the blocks in `parent` to the open line, with a break between
    /// blocks and a generated marker for each list item.
    pub fn flatten(&mut self, parent: Node<'a>, separator: Kind<'_>) -> Result<()> {
        self.flatten_blocks(parent.children(), separator, &mut true)
    }

    /// Like [`Edit::flatten`]; `is_fresh` says that no separator is due yet.
    pub fn flatten_blocks(
        &mut self,
        blocks: impl Iterator<Item = Node<'a>>,
        separator: Kind<'_>,
        is_fresh: &mut bool,
    ) -> Result<()> {
        for block in blocks {
            self.out.at(block.place());
            match block.kind() {
                Kind::List(list) => {
                    for (number, item) in (list.start..=u32::MAX).zip(block.children()) {
                        self.separate(separator, is_fresh);
                        self.generate(&item_label(list, number));
                        *is_fresh = true;
                        self.flatten_blocks(item.children(), separator, is_fresh)?;
                        *is_fresh = false;
                    }
                }
                Kind::CodeBlock(_) => self.flatten_code(block, separator, is_fresh),
                Kind::Table(_) => self.flatten_blocks(caption_first(block), separator, is_fresh)?,
                Kind::Anchor(name) => {
                    self.out.start_line();
                    self.out.add(Kind::Anchor(name));
                    self.flatten_blocks(block.children(), separator, is_fresh)?;
                }
                Kind::Comment(_) | Kind::Raw(_) | Kind::Template(_) => {
                    self.out.start_line();
                    self.out.add(block.kind());
                }
                Kind::Heading(heading)
                    if !heading.id.is_empty() && self.holds.has(doc_model::Feature::Anchors) =>
                {
                    self.separate(separator, is_fresh);
                    self.out.start_line();
                    self.out.add(Kind::Anchor(heading.id));
                    self.children(block)?;
                }
                Kind::Running(_) => {}
                Kind::Generated => {
                    self.out.start_line();
                    self.inside(Kind::Generated, |edit| {
                        edit.flatten_blocks(block.children(), separator, is_fresh)
                    })?;
                }
                _ if block.holds_inlines() => {
                    self.separate(separator, is_fresh);
                    self.children(block)?;
                }
                _ => self.flatten_blocks(block.children(), separator, is_fresh)?,
            }
        }
        Ok(())
    }

    fn flatten_code(&mut self, block: Node<'a>, separator: Kind<'_>, is_fresh: &mut bool) {
        for line in block.code_text().lines().map(str::trim).filter(|line| !line.is_empty()) {
            self.separate(separator, is_fresh);
            self.out.wrap(Kind::Mark(doc_model::Mark::Code), &line.replace('\t', " "));
        }
    }

    fn separate(&mut self, separator: Kind<'_>, is_fresh: &mut bool) {
        if !std::mem::take(is_fresh) {
            self.out.add(separator);
        }
    }
}

/// `• ` or `3. `.
pub fn item_label(list: doc_model::List, number: u32) -> String {
    list.numbering.map_or("• ".to_owned(), |style| {
        format!("{}. ", doc_layout::numbering::label(style, number))
    })
}

/// The children of a table in reading order.
pub fn caption_first(table: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let captions = table.children().filter(|child| child.tag() == Tag::Caption);
    captions.chain(table.children().filter(|child| child.tag() != Tag::Caption))
}
