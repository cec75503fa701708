//! PTF ("Poor Text Format"), the ancestor of APT, in files of its own or in the documentation
//! comments of C and C++ sources.
//!
//! ```
//! use doc_model::{Context, Options};
//!
//! let mut options = Options::default();
//! options.set("comments", "c");
//! let mut cx = Context::default();
//! cx.set_options(options);
//! let document = fmt_ptf::FORMAT.read("/** Boils the <<water>>. */\nvoid boil(void);", &mut cx)?;
//! assert_eq!(document.root().plain_text(), "Boils the water.");
//! # Ok::<(), doc_model::Error>(())
//! ```

mod comments;

use doc_model::{Builder, Context, Diagnostic, Format, OptionSpec, Reader, Result, Source};

/// The format. It has no sniffer, as nothing in a file tells it from APT.
pub static FORMAT: Format = Format::new("ptf", "PTF, the ancestor of APT")
    .with_extensions(&["ptf"])
    .with_read_options(&[COMMENTS])
    .with_reader(&PtfReader)
    .with_writer(fmt_apt::ptf::WRITER);

doc_model::register!(FORMAT);

const COMMENTS: OptionSpec = OptionSpec::choice(
    "comments",
    &["none", "c"],
    "with c, read the documentation comments of C and C++ sources as one manual",
);

struct PtfReader;

impl Reader for PtfReader {
    fn read(&self, input: &[u8], out: &mut Builder, cx: &mut Context) -> Result<()> {
        read_text(&doc_text::decode(input, cx)?, out, cx)
    }

    fn read_all(&self, inputs: &[Source], out: &mut Builder, cx: &mut Context) -> Result<()> {
        read_text(&doc_text::decode_all(inputs, cx)?, out, cx)
    }
}

fn read_text(text: &str, out: &mut Builder, cx: &mut Context) -> Result<()> {
    if cx.options().get(COMMENTS.key) != Some("c") {
        return fmt_apt::ptf::read(text, &[], out, cx);
    }
    let manual = comments::extract(text);
    if let Some(offset) = manual.unclosed {
        let message = "this comment never ends, so it takes the rest of the source";
        let problem = Diagnostic::warning("ptf.unclosed-comment", message);
        cx.report(problem.at(cx.place(offset)).with_hint("end it with `*/`"));
    } else if manual.text.trim().is_empty() {
        let message = "there is no documentation comment, so the manual is empty";
        let hint = "such a comment starts with `/**`, `/*!`, `///` or `//!`";
        cx.report(Diagnostic::warning("ptf.no-comments", message).with_hint(hint));
    }
    fmt_apt::ptf::read(&manual.text, &manual.origins, out, cx)
}
