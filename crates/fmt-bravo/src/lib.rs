//! Bravo, the editor of the Xerox Alto.
//!
//! A Bravo file is a series of paragraphs. Each ends in a trailer: a control-Z, the looks of the
//! paragraph, a backslash, the looks of its runs of characters, and a carriage return.
//!
//! ```
//! use doc_model::{Align, Context};
//!
//! let document = fmt_bravo::FORMAT.read("Tea for two\x1ac\\b3B\r", &mut Context::default())?;
//! let title = document.blocks().next().unwrap();
//! assert_eq!(title.look().block.align, Some(Align::Center));
//!
//! let first_run = title.children().next().unwrap();
//! assert_eq!((first_run.text(), first_run.look().text.bold), (Some("Tea"), Some(true)));
//! # Ok::<(), doc_model::Error>(())
//! ```

mod char_looks;
mod charset;
mod fonts;
mod kept;
mod par_looks;
mod read;
mod site;
mod sniff;
mod trailer;
mod user_cm;
mod write;

use doc_model::{Context, Format, MemoryFiles, OptionSpec, Result};

/// The files on the Diablo disk whose image is `bytes`. See [`doc_alto::read_disk`].
pub fn read_disk(bytes: &[u8], cx: &mut Context) -> Result<MemoryFiles> {
    doc_alto::read_disk(bytes, cx)
}

/// The format's name, which also tags what it leaves in a document for its own writer.
const NAME: &str = "bravo";

/// The format.
pub static FORMAT: Format = Format::new(NAME, "Bravo, the editor of the Xerox Alto")
    .with_extensions(&["bravo"])
    .with_read_options(&[OptionSpec::file(
        user_cm::OPTION,
        "The User.Cm that gives fonts and defaults; without it, the one beside the document",
    )])
    .with_control_codes()
    .with_sniffer(sniff::sniff)
    .with_site(&site::SITE)
    .with_reader(&read::BravoReader)
    .with_writer(&write::BravoWriter);

doc_model::register!(FORMAT);
