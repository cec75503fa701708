//! The usual changes to a document, each as one call. A [`Rewriter`] makes any other.

use crate::{Document, Kind, Limits, Link, Node, Result, Rewriter, Tag, Target};

impl Document {
    /// A copy in which each link leads to the address that `rewrite` gives for its target. A link
    /// for which it gives none stays as it is.
    pub fn with_links(
        &self,
        mut rewrite: impl FnMut(Target<'_>) -> Option<String>,
    ) -> Result<Self> {
        let links = self.nodes_of(&[Tag::Link]);
        self.replace(links, &mut |node, out| {
            let Kind::Link(link) = node.kind() else { return Step::Keep };
            let Some(href) = rewrite(link.target) else { return Step::Keep };
            out.at(node.place());
            let opened = out.open(Kind::Link(Link { target: Target::parse(&href), ..link }));
            out.set_look(opened, node.look_id());
            Step::Opened
        })
    }

    /// A copy without `nodes` and all that they hold.
    ///
    /// # Panics
    /// If a node belongs to another document.
    pub fn without<'a>(&'a self, nodes: impl IntoIterator<Item = Node<'a>>) -> Result<Self> {
        self.replace(nodes, &mut |_, _| Step::Drop)
    }

    /// Copies the document, asking `rule` what becomes of each of `nodes`.
    fn replace<'a>(
        &'a self,
        nodes: impl IntoIterator<Item = Node<'a>>,
        rule: &mut Rule<'_, 'a>,
    ) -> Result<Self> {
        let index_of = |node: Node<'a>| {
            assert!(std::ptr::eq(node.document, self), "the node belongs to another document");
            node.index()
        };
        let mut chosen: Vec<usize> = nodes.into_iter().map(index_of).collect();
        chosen.sort_unstable();
        let mut out = Rewriter::new(self, Limits::widest());
        if chosen.first() != Some(&0) {
            copy_children(self.root(), &chosen, rule, &mut out);
        }
        out.finish()
    }
}

type Rule<'r, 'a> = dyn FnMut(Node<'a>, &mut Rewriter<'a>) -> Step + 'r;

/// What a rule did with a node.
enum Step {
    Keep,
    Drop,
    /// It opened another node, which is to get the children.
    Opened,
}

/// `chosen` has the indexes of the nodes for `rule`, sorted.
fn copy_children<'a>(
    parent: Node<'a>,
    chosen: &[usize],
    rule: &mut Rule<'_, 'a>,
    out: &mut Rewriter<'a>,
) {
    for node in parent.children() {
        let ahead = &chosen[chosen.partition_point(|&index| index < node.index())..];
        let step = match ahead.first() {
            Some(&index) if index == node.index() => rule(node, out),
            Some(index) if node.extent().contains(index) => Step::Keep,
            _ => {
                out.copy(node);
                continue;
            }
        };
        match step {
            Step::Drop => continue,
            Step::Keep => _ = out.open_like(node),
            Step::Opened => {}
        }
        copy_children(node, ahead, rule, out);
        out.close();
    }
}
