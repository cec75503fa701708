//! Writes formulas in a form that GitHub reads as one.

use doc_model::{Formula, Kind, Node};
use doc_text::GLUE;

use super::inline::Mode;
use super::{Page, escape};
use crate::forms::Form;
use crate::read::dollars::{may_follow_formula, may_precede_formula};

impl<'a> Page<'a, '_> {
    /// Writes a paragraph as a block of TeX if it is one displayed formula, and says whether it is.
    pub(super) fn formula_block(&mut self, paragraph: Node<'a>) -> bool {
        let Some(node) = paragraph.only_child() else { return false };
        let Kind::Formula(Formula { tex, display: true, .. }) = node.kind() else { return false };
        let tex = without_controls(tex.trim_ascii());
        let fits_dollars = fits_dollars(&tex) && !self.forms.has(node, Form::Fence);
        if fits_dollars && self.forms.has(node, Form::Padding) && has_plain_lines(&tex, 1) {
            return false;
        }
        let fence = "`".repeat(escape::longest_run(&tex, '`').max(2) + 1);
        // After a check box only a paragraph can follow.
        let is_task = self.prefixes.pending().is_some_and(|prefix| prefix.ends_with("] "));
        match fits_dollars && has_plain_lines(&tex, 0) {
            _ if is_task => return false,
            true => self.verbatim_block(&format!("$$\n{tex}\n$$")),
            false => self.verbatim_block(&format!("{fence}math\n{tex}\n{fence}")),
        }
        true
    }

    /// `next` is the node after it, if that is known.
    pub(super) fn formula(&mut self, node: Node<'a>, formula: Formula<'a>, next: Option<Node<'a>>) {
        let mut tex = without_controls(formula.tex.trim_ascii());
        let mut padding = self.forms.get(node, Form::Padding).unwrap_or("|").replace('s', " ");
        let keeps_lines = self.line.mode == Mode::Paragraph
            && has_plain_lines(&tex, usize::from(!padding.starts_with('n')));
        padding = padding.replace('n', if keeps_lines { "\n" } else { " " });
        if !keeps_lines || tex.ends_with('\\') {
            tex = doc_math::on_one_line(&tex);
        }
        if !fits_dollars(&tex) || !self.line.is_prose() {
            self.cx.lose(&doc_math::UNKNOWN, node.place());
            self.line.push_code(&doc_math::source(formula));
            return;
        }
        let following = next.and_then(Node::text).unwrap_or_default();
        let is_before_formula = next.is_some_and(|next| matches!(next.kind(), Kind::Formula(_)));
        let out = self.line.settled();
        let stands_free =
            may_precede_formula(out) && may_follow_formula(following) && !is_before_formula;
        let is_quoted = !formula.display && (!stands_free || self.forms.has(node, Form::Backticks));
        // Nothing shows a comment, and it parts the dollars from their neighbours.
        let gap = |is_needed: bool| if is_needed { "<!---->" } else { "" };
        let (open, close) = if is_quoted {
            ("$`", "`$")
        } else if formula.display {
            ("$$", "$$")
        } else {
            ("$", "$")
        };
        let (before, after) =
            padding.split_once('|').filter(|_| formula.display).unwrap_or_default();
        let inside = [before, &tex, after].concat().replace(' ', &GLUE.to_string());
        out.push_str(gap(out.ends_with('$') || !is_quoted && !may_precede_formula(out)));
        out.extend([open, &inside, close]);
        out.push_str(gap(!is_quoted && !may_follow_formula(following)));
    }
}

fn without_controls(tex: &str) -> String {
    tex.replace(|c: char| c.is_control() && c != '\n', " ")
}

/// Whether dollars around it are read as its ends: its braces match, and hold any dollar of its own.
fn fits_dollars(tex: &str) -> bool {
    let mut depth = 0usize;
    let mut bytes = tex.bytes();
    while let Some(byte) = bytes.next() {
        match byte {
            b'\\' => _ = bytes.next(),
            b'{' => depth += 1,
            b'}' if depth > 0 => depth -= 1,
            b'$' if depth > 0 => {}
            b'}' | b'$' | b'`' => return false,
            _ => {}
        }
    }
    depth == 0 && !tex.is_empty()
}

/// Whether no line, after the first `skipped`, would end a paragraph.
fn has_plain_lines(tex: &str, skipped: usize) -> bool {
    let is_plain = |line: &str| {
        !line.is_empty()
            && escape::block_mark(line).is_none()
            && !line.starts_with(['<', '~', '|'])
            && !line.starts_with("[^")
    };
    tex.lines().skip(skipped).map(str::trim_start).all(is_plain)
}
