//! Everything that the reader warns of, with its wording.

use doc_model::{Diagnostic, Severity};

use super::Parser;
use crate::syntax::Dialect;

/// A fault in the source, and what is done about it.
pub struct Fault {
    code: &'static str,
    message: &'static str,
    hint: &'static str,
    /// It is only Doxia that gets this wrong, so in PTF there is nothing to say.
    only_in_doxia: bool,
}

const fn damage(code: &'static str, message: &'static str, hint: &'static str) -> Fault {
    Fault { code, message, hint, only_in_doxia: false }
}

const fn in_doxia(code: &'static str, message: &'static str, hint: &'static str) -> Fault {
    Fault { code, message, hint, only_in_doxia: true }
}

pub const UNCLOSED_FONT: Fault = damage(
    "unclosed-font",
    "this font never ends, so its angle brackets are shown as text",
    "end it with as many `>` as it has `<`, or write `\\<` for the character",
);
pub const UNCLOSED_ANCHOR: Fault = damage(
    "unclosed-anchor",
    "this anchor never ends, so its brace is shown as text",
    "end it with `}`, or write `\\{` for the character",
);
pub const UNCLOSED_LINK: Fault = damage(
    "unclosed-link",
    "this link never ends, so its braces are shown as text",
    "a link is written {{target}} or {{{target}text}}",
);
pub const HALF_CLOSED_LINK: Fault = damage(
    "unclosed-link",
    "this link has no `}}`, so it ends at the next `}`",
    "a link is written {{target}} or {{{target}text}}",
);
pub const OVERLAP: Fault = damage(
    "overlap",
    "a font and a link or anchor overlap here, so one of them is fitted into the other",
    "close the one that was opened last first",
);
pub const UNCLOSED_BRACKET: Fault = damage(
    "unclosed-bracket",
    "this bracket never closes, so the block is shown as a paragraph",
    "close it, or write `\\[` for the character",
);
pub const UNCLOSED_MACRO: Fault = damage(
    "unclosed-macro",
    "this macro does not end on its line, so it is shown as a paragraph",
    "a macro is written %{name|key=value}, on one line",
);
pub const UNCLOSED_VERBATIM: Fault = damage(
    "unclosed-verbatim",
    "this verbatim block never ends, so the rest of the text is shown as code",
    "end it with a line that starts with the same three characters",
);
pub const UNCLOSED_TABLE: Fault = damage(
    "unclosed-table",
    "this table has no row between two rules, so its lines are taken as they stand",
    "put a line that starts with `*--` at the margin above and below each row",
);
pub const SHORT_RULE: Fault = damage(
    "short-rule",
    "this rule has too few columns, so the others keep their alignment",
    "end each column with `*`, `+` or `:`",
);
pub const EXTRA_CELL: Fault = damage(
    "extra-cell",
    "this cell lies beyond the last column, so the table is widened",
    "add a column to the first rule, or write `\\|` for a bar",
);
pub const EXTRA_TITLE_PART: Fault = damage(
    "extra-title-part",
    "a title block has only a title, authors and a date, so this part becomes a comment",
    "move it into the text, after a blank line",
);
pub const SKIPPED_LEVEL: Fault = in_doxia(
    "skipped-level",
    "this section skips a level, which Maven refuses; it keeps the level of its stars",
    "give it at most one star more than the section before it",
);
pub const HIDDEN_TEXT: Fault = in_doxia(
    "hidden-text",
    "Maven drops text that follows this mark without a blank line; it is kept here",
    "put a blank line between them",
);
pub const SPLIT_LIST: Fault = in_doxia(
    "split-list",
    "Maven ends the list here and starts another; here the list goes on",
    "move this line out of the list",
);
pub const PROPERTY: Fault = in_doxia(
    "property-braces",
    "Maven takes the braces of `${...}` for an anchor and hides them; they are shown here",
    "write `$\\{name\\}` to show it; only in a `.vm` file, and unescaped, is it filled in",
);
pub const EMPTY_ANCHOR: Fault = in_doxia(
    "empty-anchor",
    "an anchor needs a name, so these braces are shown as text",
    "write `\\{\\}` for the characters",
);
pub const INLINE_COMMENT: Fault = in_doxia(
    "inline-comment",
    "the rest of this line is a comment, though Maven shows it",
    "put the comment on a line of its own, or write `\\~~` for the characters",
);
pub const CELL_BACKSLASH: Fault = in_doxia(
    "cell-backslash",
    "in a table Maven turns this backslash into a space; it is kept here",
    "write `\\\\` for the character",
);
pub const BARE_PATH: Fault = in_doxia(
    "bare-path",
    "Maven takes this target for an anchor, which the page lacks; it is read as an address",
    "start a path with `./`, and an outside address with its scheme",
);
pub const INEXACT_LINK: Fault = in_doxia(
    "inexact-link",
    "this link is dead in Maven, as it is not spelt like its anchor; it leads there all the same",
    "give it the anchor's exact text, without `#`",
);
pub const SPLIT_BY_DIRECTIVE: Fault = damage(
    "template-branch",
    "this directive's branch shares a block with text outside it, so the block is cut in two",
    "put a blank line before or after the directive, and check the result",
);

impl Parser<'_> {
    #[cold]
    pub(super) fn warn(&mut self, fault: &Fault, offset: usize) {
        if fault.only_in_doxia && self.dialect == Dialect::Ptf {
            return;
        }
        let code = [self.dialect.name(), ".", fault.code].concat();
        let diagnostic = Diagnostic::new(Severity::Warning, code, fault.message);
        self.cx.report(diagnostic.with_hint(fault.hint).at(self.place(offset)));
    }
}
