//! Writes HTML5: a complete page that is good to look at, or only its body.
//!
//! ```
//! use doc_model::{Builder, Context, Kind, Settings};
//!
//! let mut out = Builder::default();
//! out.wrap(Kind::Paragraph, "Tea & cake");
//! let mut settings = Settings::default();
//! settings.fragment = true;
//! let html = out_html::FORMAT.write(&out.finish()?, &mut Context::new(settings))?;
//! assert_eq!(html, b"<p>Tea &amp; cake</p>\n");
//! # Ok::<(), doc_model::Error>(())
//! ```

mod block;
mod body;
mod cascade;
mod css;
mod escape;
mod inline;
mod navigation;
mod page;
mod table;
mod tabs;

use doc_model::{Context, Document, Feature, Format, Holds, Result, Writer};

/// The format.
pub static FORMAT: Format = Format::new("html", "HTML5")
    .with_aliases(&["html5"])
    .with_extensions(&["html", "htm"])
    .with_site(&navigation::Browsed)
    .with_writer(&HtmlWriter);

doc_model::register!(FORMAT);

struct HtmlWriter;

impl Writer for HtmlWriter {
    fn holds(&self, _: &Context) -> Holds {
        Holds::EVERYTHING.without(&[Feature::Templates]).with_heading_levels(6).with_raw(&["html"])
    }

    fn write(&self, document: &Document, cx: &mut Context) -> Result<Vec<u8>> {
        let mut body = body::Body::new(document, cx);
        if body.cx.settings().fragment {
            body.write();
        } else {
            page::write(&mut body);
        }
        Ok(body.out.into_bytes())
    }
}
