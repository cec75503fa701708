//! Reads HTML and XHTML, whole pages and fragments, with their looks.
//!
//! ```
//! use doc_model::Context;
//!
//! let page = "<title>Tea</title><p>Serve it <b>hot</b>, caf&eacute; style.";
//! let document = in_html::FORMAT.read(page, &mut Context::default())?;
//! assert_eq!(document.metadata().get("title"), Some("Tea"));
//! assert_eq!(document.root().plain_text(), "Serve it hot, café style.");
//! # Ok::<(), doc_model::Error>(())
//! ```

use doc_html::{Origin, scan};
use doc_model::{Builder, Context, Format, Likeness, OptionSpec, Reader, Result};

/// How far into a file its charset is looked for. Word puts it first, but a licence may come before.
const HEAD_BYTES: usize = 4096;

const LOOKS: OptionSpec = OptionSpec::choice(
    "looks",
    &["auto", "all", "notable"],
    "Which looks to read: all, from which structure is then recovered, or only those that stand out",
);

/// The format.
pub static FORMAT: Format = Format::new("html", "HTML5")
    .with_aliases(&["html5", "xhtml"])
    .with_extensions(&["html", "htm", "xhtml"])
    .with_read_options(&[LOOKS])
    .with_project_markers(doc_maven::site::PROJECT_MARKERS)
    .with_sniffer(sniff)
    .with_files_copied_in_trees()
    .with_reader(&HtmlReader);

doc_model::register!(FORMAT);

struct HtmlReader;

impl Reader for HtmlReader {
    fn read(&self, input: &[u8], out: &mut Builder, cx: &mut Context) -> Result<()> {
        let charset = scan::declared_charset(&String::from_utf8_lossy(head(input)));
        let text = doc_text::decode_declared(input, charset.as_deref(), cx)?;
        let is_in_maven_site = doc_maven::site::split(cx.path())
            .is_some_and(|(site, _)| cx.path()[site.len()..].starts_with("xhtml"));
        if is_in_maven_site {
            doc_maven::site::search_resources(cx);
        }
        doc_html::read_page_with(&text, Origin { is_in_maven_site, ..Origin::default() }, out, cx)
    }
}

fn head(input: &[u8]) -> &[u8] {
    &input[..input.len().min(HEAD_BYTES)]
}

/// Only a whole page tells itself apart: a fragment may as well be Markdown.
fn sniff(input: &[u8]) -> Likeness {
    let is_page = scan::starts_as_page(&doc_text::decode_quietly(head(input)));
    if is_page { Likeness::Certain } else { Likeness::Unlike }
}
