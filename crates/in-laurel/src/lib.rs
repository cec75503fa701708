//! The mailboxes of Laurel on the Alto, and of Lafite in Interlisp.
//!
//! Each message becomes a section: its subject as the heading, its header fields, and its body.
//!
//! ```
//! use doc_model::Context;
//!
//! let mailbox = "*start*\r00043 00024 US \rSubject: Tea\r\rHot.\r";
//! let document = in_laurel::FORMAT.read(mailbox, &mut Context::default())?;
//! assert_eq!(document.blocks().next().unwrap().plain_text(), "Tea");
//! # Ok::<(), doc_model::Error>(())
//! ```

mod mailbox;
mod message;

use doc_alto::site::XeroxSite;
use doc_model::{Format, Likeness};

/// The format.
pub static FORMAT: Format = Format::new("laurel", "A mailbox of Laurel or Lafite")
    .with_aliases(&["lafite"])
    .with_sniffer(|head| if is_mailbox(head) { Likeness::Certain } else { Likeness::Unlike })
    .with_site(&SITE)
    .with_reader(&mailbox::MailboxReader);

doc_model::register!(FORMAT);

static SITE: XeroxSite = XeroxSite {
    claims: |_, head| is_mailbox(head).then_some(true),
    claims_member: |_, head| is_mailbox(head),
    document_kind: |_| "mailbox",
};

fn is_mailbox(head: &[u8]) -> bool {
    head.starts_with(mailbox::START)
}
