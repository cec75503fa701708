//! The losses that fitting a document to a target can cause. docs/losses.md lists them.

use doc_model::Aspect::{
    Anchors, CodeBlocks, Definitions, Formulas, Headings, Links, Lists, Metadata, Notes, Pictures,
    Quotes, Tables, Words,
};
use doc_model::Grade::{Content, Look, Structure};
use doc_model::LossKind;
pub use doc_model::losses::{CODE_LINK, CODE_MARKS, CODE_PICTURE, TASK};

pub static OBJECT: LossKind = LossKind::new(
    "object",
    Content,
    "objects that only the source format understands became placeholders or comments",
);
pub static RAW: LossKind =
    LossKind::new("raw", Content, "raw markup for another format was left out");
pub static PICTURE: LossKind =
    LossKind::new("picture", Content, "pictures became their description or file name")
        .affecting(Pictures);
pub static EMBEDDED_PICTURE: LossKind = LossKind::new(
    "embedded-picture",
    Content,
    "embedded pictures became placeholders; --extract-media saves them as files",
)
.affecting(Pictures);
pub static INNER_LINK: LossKind =
    LossKind::new("inner-link", Content, "links within the document became plain text")
        .affecting(Links);
pub static HIDDEN: LossKind = LossKind::new("hidden-text", Content, "hidden text was left out");
pub static METADATA: LossKind =
    LossKind::new("metadata", Structure, "the title, authors and date became paragraphs")
        .affecting(Metadata);
pub static OTHER_METADATA: LossKind = LossKind::new(
    "other-metadata",
    Structure,
    "metadata that is not shown on the page was left out",
)
.affecting(Metadata);
pub static HTML: LossKind = LossKind::new(
    "raw-html",
    Structure,
    "raw HTML was reduced to its text and the markup that the target has",
);
pub static TEMPLATE: LossKind = LossKind::new(
    "template",
    Structure,
    "template text without a value is shown as it is; -M NAME=VALUE gives one",
);
pub static RUNNING: LossKind = LossKind::new(
    "running",
    Structure,
    "page headers and footers are kept once, not on every page",
);
pub static NOTE: LossKind =
    LossKind::new("note", Structure, "footnotes became numbered paragraphs at the end")
        .affecting(Notes);
pub static CONTENTS: LossKind =
    LossKind::new("contents", Look, "tables of contents became fixed lists");
pub static COMMENT: LossKind = LossKind::new("comment", Structure, "comments were left out");
pub static HEADING: LossKind =
    LossKind::new("heading", Structure, "headings became bold paragraphs")
        .affecting(Headings)
        .affecting(Anchors);
pub static HEADING_LEVEL: LossKind = LossKind::new(
    "heading-level",
    Structure,
    "deep headings were raised to the deepest level there is",
)
.affecting(Headings);
pub static LIST: LossKind = LossKind::new(
    "list",
    Structure,
    "list items became paragraphs that start with a bullet or number",
)
.affecting(Lists);
pub static LIST_START: LossKind = LossKind::new(
    "list-start",
    Structure,
    "lists that do not start at 1 became paragraphs that start with their numbers",
)
.affecting(Lists);
pub static LIST_NUMBERING: LossKind = LossKind::new(
    "list-numbering",
    Structure,
    "lists numbered by letters or roman numerals got decimal numbers",
)
.affecting(Lists);
pub static ITEM_BLOCKS: LossKind = LossKind::new(
    "item-blocks",
    Structure,
    "later blocks of list items were moved out of their lists",
)
.affecting(Headings)
.affecting(Lists);
pub static DEFINITIONS: LossKind =
    LossKind::new("definitions", Structure, "definition lists became paragraphs under bold terms")
        .affecting(Definitions);
pub static CODE_BLOCK: LossKind =
    LossKind::new("code-block", Structure, "code blocks became paragraphs").affecting(CodeBlocks);
pub static CODE_LANGUAGE: LossKind =
    LossKind::new("code-language", Look, "code blocks lost their language");
pub static QUOTE: LossKind =
    LossKind::new("quote", Structure, "quotations became ordinary paragraphs").affecting(Quotes);
pub static QUOTE_PLACE: LossKind = LossKind::new(
    "quote-place",
    Structure,
    "quotations that do not start with a paragraph look like part of the list next to them",
)
.affecting(Quotes)
.affecting(Lists)
.affecting(Definitions);
pub static TERMLESS: LossKind = LossKind::new(
    "termless-definition",
    Structure,
    "definitions without a term became indented paragraphs",
)
.affecting(Definitions)
.affecting(Lists)
.affecting(Quotes);
pub static LAYOUT_TABLE: LossKind = LossKind::new(
    "layout-table",
    Look,
    "tables of one column were taken for boxes, and became their blocks",
)
.affecting(Tables);
pub static CELL_CODE: LossKind = LossKind::new(
    "cell-code",
    Look,
    "code blocks of one line in table cells became code within a line",
)
.affecting(CodeBlocks);
pub static CITATION: LossKind =
    LossKind::new("citation", Structure, "the sources of quotations became their last paragraphs");
pub static TABLE: LossKind =
    LossKind::new("table", Structure, "tables became a paragraph for each row or cell")
        .affecting(Tables);
pub static TABLE_SPAN: LossKind =
    LossKind::new("table-span", Structure, "merged cells were split, with the text in the first")
        .affecting(Tables);
pub static NESTED_TABLE: LossKind =
    LossKind::new("nested-table", Structure, "tables inside cells became paragraphs")
        .affecting(Tables);
pub static CELL_BLOCKS: LossKind =
    LossKind::new("cell-blocks", Structure, "the blocks in table cells became lines of text")
        .affecting(Headings)
        .affecting(Anchors)
        .affecting(Links)
        .affecting(Lists)
        .affecting(CodeBlocks)
        .affecting(Quotes)
        .affecting(Definitions)
        .affecting(Tables);
pub static CAPTION: LossKind = LossKind::new("caption", Structure, "captions became paragraphs");
pub static PICTURE_PLACE: LossKind = LossKind::new(
    "picture-place",
    Structure,
    "pictures within text became figures between paragraphs",
);
pub static RULE: LossKind = LossKind::new("rule", Structure, "horizontal rules were left out");
pub static PAGE_BREAK: LossKind = LossKind::new("page-break", Look, "page breaks were left out");
pub static PAGE_SETUP: LossKind =
    LossKind::new("page-setup", Look, "the paper size and margins were left out");
pub static FIELD: LossKind = LossKind::new("field", Structure, "page numbers became `#`");
pub static INDEX_ENTRY: LossKind =
    LossKind::new("index-entry", Structure, "index entries were left out");
pub static ANCHOR: LossKind =
    LossKind::new("anchor", Structure, "anchors were left out").affecting(Anchors);
pub static LINK: LossKind =
    LossKind::new("link", Structure, "links became their text with the address after it")
        .affecting(Links)
        .affecting(Headings);
pub static LINE_BREAK: LossKind =
    LossKind::new("line-break", Structure, "line breaks became new paragraphs or spaces");
pub static TAB: LossKind = LossKind::new("tabs", Look, "tabs became spaces");
pub static ITALIC: LossKind = LossKind::new("italic", Look, "italic text became plain");
pub static BOLD: LossKind = LossKind::new("bold", Look, "bold text became plain");
pub static UNDERLINE: LossKind = LossKind::new("underline", Look, "underlined text became plain");
pub static STRIKE: LossKind = LossKind::new("strike", Structure, "struck-out text became plain");
pub static SCRIPT: LossKind =
    LossKind::new("script", Structure, "superscripts and subscripts went onto the line");
pub static CODE: LossKind = LossKind::new("code", Look, "code within lines became plain text");
pub static FONTS: LossKind = LossKind::new("fonts", Look, "typefaces and sizes were left out");
pub static COLORS: LossKind = LossKind::new("colors", Look, "colours were left out");
pub static LAYOUT: LossKind =
    LossKind::new("layout", Look, "alignment, margins and spacing were left out");
pub static BORDERS: LossKind = LossKind::new("borders", Look, "borders and boxes were left out");
pub static NESTED_NOTE: LossKind = LossKind::new(
    "nested-note",
    Structure,
    "footnotes inside footnotes or page headers were put in parentheses",
)
.affecting(Words)
.affecting(Headings)
.affecting(Anchors)
.affecting(Links)
.affecting(Lists)
.affecting(CodeBlocks)
.affecting(Quotes)
.affecting(Definitions)
.affecting(Tables)
.affecting(Notes);
pub static TOOLTIP: LossKind =
    LossKind::new("tooltip", Structure, "the titles of links and pictures were left out");
pub static FORMULA: LossKind =
    LossKind::new("formula", Structure, "formulas are shown as their TeX").affecting(Formulas);
pub static ALERT: LossKind =
    LossKind::new("alert", Look, "alerts became quotations under a bold title");
pub static HEIGHT: LossKind = LossKind::new(
    "height",
    Look,
    "paragraphs that stand at a height on the page follow the text before them",
);
pub static LINE_NUMBERS: LossKind =
    LossKind::new("line-numbers", Look, "line numbers were left out");
