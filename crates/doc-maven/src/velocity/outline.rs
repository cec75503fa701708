//! Nests the pieces of a template, so that the body of a directive can be run once, often or never.

use std::rc::Rc;

use super::{Role, pieces};

/// Deeper directives are left as they are written. This bounds the recursion of whatever runs them.
const MAX_DEPTH: usize = 40;

/// A stretch of a template.
#[derive(Debug)]
pub struct Span {
    pub text: String,
    /// Its offset in the page's source. In another file, that of the directive that took it in.
    pub origin: usize,
}

#[derive(Debug)]
pub struct Directive {
    pub span: Span,
    pub role: Role,
    /// The blanks and the line end after it, which Velocity removes along with it.
    pub line_end: String,
    pub starts_line: bool,
}

#[derive(Debug)]
pub struct Branch {
    pub start: Directive,
    pub body: Rc<[Node]>,
}

#[derive(Debug)]
pub enum Node {
    Text(Span),
    /// A reference, a comment, a literal block, or a directive without a body.
    Single(Directive),
    /// A directive with a body, its other branches, and its `#end` if it has one.
    Nested(Vec<Branch>, Option<Directive>),
}

/// A directive whose `#end` has not come yet.
struct Unfinished {
    /// The nodes before it.
    outer: Vec<Node>,
    branches: Vec<Branch>,
    start: Directive,
}

impl Unfinished {
    /// The nodes around the directive, with the directive as the last.
    fn finish(mut self, body: Vec<Node>, end: Option<Directive>) -> Vec<Node> {
        self.branches.push(Branch { start: self.start, body: body.into() });
        self.outer.push(Node::Nested(self.branches, end));
        self.outer
    }
}

/// `origin` gives the offset in the page's source for one in `source`.
pub fn outline(source: &str, origin: &dyn Fn(usize) -> usize) -> Rc<[Node]> {
    let span = |start: usize, end: usize| Span {
        text: source[start..end].to_owned(),
        origin: origin(start),
    };
    let mut nodes = Vec::new();
    let mut open: Vec<Unfinished> = Vec::new();
    let mut too_deep = 0usize;
    let mut done = 0;
    for piece in pieces(source).with_any_call() {
        if done < piece.range.start {
            nodes.push(Node::Text(span(done, piece.range.start)));
        }
        let takes_line_end = match piece.role {
            Role::Reference | Role::Literal => false,
            Role::Comment => source[piece.range.clone()].starts_with("##"),
            _ => true,
        };
        done =
            if takes_line_end { after_line_end(source, piece.range.end) } else { piece.range.end };
        let directive = Directive {
            span: span(piece.range.start, piece.range.end),
            role: piece.role,
            line_end: source[piece.range.end..done].to_owned(),
            starts_line: piece.range.start == 0 || source[..piece.range.start].ends_with('\n'),
        };
        match piece.role {
            Role::Open if open.len() == MAX_DEPTH => {
                too_deep += 1;
                nodes.push(Node::Single(directive));
            }
            Role::Branch | Role::Close if too_deep > 0 => {
                too_deep -= usize::from(piece.role == Role::Close);
                nodes.push(Node::Single(directive));
            }
            Role::Open => {
                let outer = std::mem::take(&mut nodes);
                open.push(Unfinished { outer, branches: Vec::new(), start: directive });
            }
            Role::Branch | Role::Close => match open.pop() {
                Some(last) if piece.role == Role::Close => {
                    nodes = last.finish(nodes, Some(directive))
                }
                Some(mut last) => {
                    let start = std::mem::replace(&mut last.start, directive);
                    last.branches.push(Branch { start, body: std::mem::take(&mut nodes).into() });
                    open.push(last);
                }
                None => nodes.push(Node::Single(directive)),
            },
            _ => nodes.push(Node::Single(directive)),
        }
    }
    nodes.push(Node::Text(span(done, source.len())));
    while let Some(last) = open.pop() {
        nodes = last.finish(nodes, None);
    }
    nodes.into()
}

fn after_line_end(source: &str, end: usize) -> usize {
    let rest = source[end..].trim_start_matches([' ', '\t']).strip_prefix('\n');
    rest.map_or(end, |rest| source.len() - rest.len())
}
