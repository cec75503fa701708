//! Makes one text of the inputs. Each is a template or not by its own name, and may start with a
//! title block of its own.

use std::borrow::Cow;

use doc_maven::velocity::{MARK, Masked, is_template_name};
use doc_model::{Context, Result, Source};

use super::{BlockKind, Blocks};
use crate::syntax::Dialect;

/// The control-Z with which DOS editors end a file.
const END_MARK: u8 = 0x1a;

pub struct Joined<'t> {
    pub text: Cow<'t, str>,
    pub masked: Masked,
    pub is_template: bool,
    /// The offsets in `text` of the title blocks of the inputs after the first.
    pub titles: Vec<usize>,
}

impl<'t> Joined<'t> {
    /// `text` is the last `count` sources of `cx`, with a line feed after each but a lone one.
    pub fn of(text: &'t str, count: usize, cx: &mut Context) -> Result<Self> {
        let mut joined = Self {
            text: doc_maven::without_end_mark(text).into(),
            masked: Masked::default(),
            is_template: false,
            titles: Vec::new(),
        };
        if count > 1 {
            joined.join(text, count, cx)?;
        } else if is_template_name(cx.source_name()) {
            let mut masked_text = String::with_capacity(text.len());
            joined.masked.append(&mut masked_text, &joined.text, 0, cx)?;
            joined.text = masked_text.into();
            joined.is_template = true;
        }
        Ok(joined)
    }

    fn join(&mut self, text: &str, count: usize, cx: &mut Context) -> Result<()> {
        let sources: Vec<Source> =
            cx.sources().skip(cx.sources().count() - count).cloned().collect();
        let has_marks = memchr::memchr2(MARK as u8, END_MARK, text.as_bytes()).is_some();
        if !has_marks && !sources.iter().any(|source| is_template_name(source.name())) {
            self.find_titles(text, &sources);
            return Ok(());
        }
        let mut out = String::with_capacity(text.len());
        let mut base = 0;
        for source in sources {
            let start = out.len();
            let input = &text[base..base + source.bytes().len()];
            let shown = doc_maven::without_end_mark(input);
            // The line end before a final control-Z already parts this input from the next.
            let shown =
                if shown.len() < input.len() { shown.trim_end_matches('\n') } else { shown };
            if is_template_name(source.name()) {
                cx.turn_to(cx.place(base));
                self.masked.append(&mut out, shown, base, cx)?;
                self.is_template = true;
            } else {
                self.masked.append_plain(&mut out, shown, base);
            }
            out.push('\n');
            if base > 0 {
                self.titles.extend(title_offset(&out[start..], &self.masked).map(|at| start + at));
            }
            base += input.len() + 1;
        }
        self.text = out.into();
        Ok(())
    }

    /// All that is left to do for inputs that need no change, and so no copy.
    fn find_titles(&mut self, text: &str, sources: &[Source]) {
        let mut start = 0;
        for source in sources {
            let end = start + source.bytes().len() + 1;
            if start > 0 {
                self.titles
                    .extend(title_offset(&text[start..end], &self.masked).map(|at| start + at));
            }
            start = end;
        }
    }
}

fn title_offset(text: &str, masked: &Masked) -> Option<usize> {
    let first = Blocks::new(text, Dialect::Apt, masked)
        .find(|block| !matches!(block.kind, BlockKind::Comment | BlockKind::Directive))?;
    (first.kind == BlockKind::Title).then_some(first.start)
}
