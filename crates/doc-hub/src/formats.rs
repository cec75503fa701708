//! Links the format crates in. The linker drops a crate that nothing names, so each is named here.

#[cfg(feature = "apt")]
use fmt_apt as _;
#[cfg(feature = "bravo")]
use fmt_bravo as _;
#[cfg(feature = "doc-json")]
use fmt_json as _;
#[cfg(feature = "markdown")]
use fmt_markdown as _;
#[cfg(feature = "pandoc-json")]
use fmt_pandoc as _;
#[cfg(feature = "ptf")]
use fmt_ptf as _;
#[cfg(feature = "qtf")]
use fmt_qtf as _;
#[cfg(feature = "textframe")]
use fmt_textframe as _;
#[cfg(feature = "rtf")]
use in_rtf as _;
#[cfg(feature = "xdoc")]
use in_xdoc as _;
#[cfg(feature = "docx")]
use out_docx as _;
#[cfg(feature = "html")]
use out_html as _;
#[cfg(feature = "latex")]
use out_latex as _;
#[cfg(feature = "man")]
use out_man as _;
#[cfg(feature = "plain")]
use out_plain as _;
#[cfg(feature = "rtf")]
use out_rtf as _;
