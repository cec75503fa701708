//! Cuts a mailbox into messages. Each starts with a stamp that gives its length.

use doc_model::{Builder, Context, Diagnostic, Reader, Result};

use crate::message;

pub const START: &[u8] = b"*start*";
/// Lafite's stamp is the longest, with 30 bytes.
const MAX_STAMP: usize = 48;

pub struct MailboxReader;

struct Stamp {
    /// How many bytes it takes.
    length: usize,
    /// How many the message takes with it.
    message_length: usize,
}

impl Reader for MailboxReader {
    fn read(&self, input: &[u8], out: &mut Builder, cx: &mut Context) -> Result<()> {
        let padding = input.iter().rev().take_while(|&&byte| byte == 0).count();
        let input = &input[..input.len() - padding];
        // Otherwise the subject of the first message would stand for them all.
        let name = cx.path().rsplit('/').next().unwrap_or_default();
        if out.metadata_mut().get("title").is_none() {
            out.metadata_mut().add("title", name);
        }
        let mut start = 0;
        while start < input.len() {
            let rest = &input[start..];
            let stamp = parse_stamp(rest);
            let body = stamp.as_ref().map_or(0, |stamp| stamp.length);
            let leads_on = |&end: &usize| {
                let next = rest.get(end..);
                end >= body && next.is_some_and(|next| next.is_empty() || next.starts_with(START))
            };
            let end =
                stamp.map(|stamp| stamp.message_length).filter(leads_on).unwrap_or_else(|| {
                    let message =
                        "this message lacks a stamp with its length, so it is read up to the next";
                    cx.report(Diagnostic::warning("laurel.bad-stamp", message).at(cx.place(start)));
                    next_stamp(rest, body.max(1)).unwrap_or(rest.len())
                });
            out.at(cx.place(start));
            message::add(&rest[body..end], cx.place(start), out, cx);
            out.check()?;
            start += end;
        }
        Ok(())
    }
}

/// Where the first stamp at or after `from` is. A `*start*` without a length is a message's text.
fn next_stamp(bytes: &[u8], from: usize) -> Option<usize> {
    memchr::memmem::find_iter(&bytes[from..], START)
        .map(|found| from + found)
        .find(|&start| parse_stamp(&bytes[start..]).is_some())
}

/// A stamp is `*start*` and a line with the message's length, its own length and three flags.
fn parse_stamp(bytes: &[u8]) -> Option<Stamp> {
    let is_line_end = |byte: &u8| matches!(byte, b'\r' | b'\n');
    let bytes = &bytes[..bytes.len().min(MAX_STAMP)];
    let line = bytes.strip_prefix(START)?.trim_ascii_start();
    let line_length = line.iter().position(is_line_end)?;
    let first_number = line.split(|&byte| byte == b' ').next()?;
    Some(Stamp {
        length: bytes.len() - line.len() + line_length + 1,
        message_length: str::from_utf8(first_number).ok()?.parse().ok()?,
    })
}
