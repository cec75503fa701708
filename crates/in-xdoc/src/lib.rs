//! XDoc and FML, the XML formats of Maven sites, with their Velocity templates.
//!
//! ```
//! use doc_model::Context;
//!
//! let page = r#"<document><body><section name="Tea">Serve it&nbsp;hot.</section></body></document>"#;
//! let document = in_xdoc::FORMAT.read(page, &mut Context::default())?;
//! assert_eq!(document.root().plain_text(), "Tea Serve it\u{a0}hot.");
//! # Ok::<(), doc_model::Error>(())
//! ```

mod elements;
mod entities;
mod faq;
mod host;
mod prolog;
mod read;
mod start;
mod text;

use doc_model::Format;

/// The format. One reader takes both, by the root element.
pub static FORMAT: Format = Format::new("xdoc", "XDoc and FML, the XML formats of Maven sites")
    .with_aliases(&["fml"])
    .with_extensions(&["xml", "fml", "xdoc", "xml.vm", "fml.vm"])
    .with_project_markers(doc_maven::site::PROJECT_MARKERS)
    .with_sniffer(prolog::likeness)
    .with_site(&doc_maven::site::MavenSite::reading(prolog::claims))
    .with_reader(&read::XdocReader);

doc_model::register!(FORMAT);
