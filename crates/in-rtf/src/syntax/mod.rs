//! RTF's syntax: control words, groups and destinations.

pub mod destination;
pub mod groups;
pub mod lexer;
pub mod words;

use doc_model::{Context, Diagnostic, LossKind, Place};

use self::lexer::Lexer;

/// The lexer with the context, so that a message can name the place that is being read.
pub struct Input<'a> {
    pub lexer: Lexer<'a>,
    cx: &'a mut Context,
}

impl<'a> Input<'a> {
    pub fn new(bytes: &'a [u8], start: usize, cx: &'a mut Context) -> Self {
        Self { lexer: Lexer::new(bytes, start), cx }
    }

    pub fn cx(&mut self) -> &mut Context {
        self.cx
    }

    /// The place of the last byte that was read.
    #[inline]
    pub fn place(&self) -> Place {
        self.place_before(1)
    }

    /// The place of the last `length` bytes that were read.
    #[inline]
    pub fn place_before(&self, length: usize) -> Place {
        self.cx.place(self.lexer.offset().saturating_sub(length))
    }

    #[cold]
    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.cx.report(diagnostic.at(self.place()));
    }

    pub fn lose(&mut self, kind: &LossKind) {
        self.cx.lose(kind, self.place());
    }
}
