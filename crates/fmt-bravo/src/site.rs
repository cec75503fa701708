//! Says which files of a tree are Bravo's. Plain text is too, since Bravo was how it was read.

use doc_alto::kinds::{is_scratch, is_text, plain_name};
use doc_alto::site::XeroxSite;
use doc_model::Likeness;

use crate::sniff::{has_trailers, is_mailbox, sniff};

pub static SITE: XeroxSite = XeroxSite { claims, claims_member, document_kind };

fn claims(path: &str, head: &[u8]) -> Option<bool> {
    let name = plain_name(path);
    if name == "user.cm" || is_scratch(&name) {
        return Some(false);
    }
    if is_of_other_format(path, head) {
        return None;
    }
    let is_named = name.trim_end_matches('$').ends_with(".bravo") && is_text(head);
    (is_named || sniff(head) >= Likeness::Probable).then_some(true)
}

/// On an Alto's disk no other kind of text is found, so its line ends do not matter.
fn claims_member(path: &str, head: &[u8]) -> bool {
    claims(path, head).unwrap_or_else(|| !is_of_other_format(path, head) && is_text(head))
}

/// Mailboxes are text, and so is the start of a TEdit or Press file that has lost its end.
fn is_of_other_format(path: &str, head: &[u8]) -> bool {
    let name = plain_name(path);
    is_mailbox(head) || name.ends_with(".tedit") || name.ends_with(".press")
}

fn document_kind(head: &[u8]) -> &'static str {
    if has_trailers(head) { "Bravo document" } else { "text" }
}
