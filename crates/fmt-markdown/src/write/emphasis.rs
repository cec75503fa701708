//! Chooses the delimiters of emphasis once the characters on both sides are known.
//!
//! Whether `*` opens or closes depends on its neighbours. So each end of a span is first one
//! placeholder byte, and where no delimiter would be read rightly the span becomes HTML.

use doc_text::GLUE;

const PLACEHOLDER: char = '\u{2}';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Span {
    Emphasis,
    Strong,
    Deleted,
}

#[derive(Clone, Copy, Debug)]
struct Placed {
    span: Span,
    start: usize,
    end: usize,
    /// The character that delimits it, if one can.
    mark: Option<char>,
}

#[derive(Debug, Default)]
pub struct Spans(Vec<Placed>);

impl Spans {
    pub fn open(&mut self, text: &mut String, span: Span) -> usize {
        self.0.push(Placed { span, start: text.len(), end: 0, mark: None });
        text.push(PLACEHOLDER);
        self.0.len() - 1
    }

    /// Moves the span's ends inside any blanks, which cannot be next to a delimiter.
    pub fn close(&mut self, text: &mut String, index: usize) {
        const BLANKS: [char; 3] = [' ', '\n', GLUE];
        let start = self.0[index].start;
        let inside = &text[start + 1..];
        let leading = inside.len() - inside.trim_start_matches(BLANKS).len();
        if leading == inside.len() {
            text.remove(start);
            self.0.truncate(index);
            return;
        }
        if leading > 0 {
            let moved = format!("{}{PLACEHOLDER}", &inside[..leading]);
            text.replace_range(start..=start + leading, &moved);
        }
        let end = text.trim_end_matches(BLANKS).len();
        text.insert(end, PLACEHOLDER);
        self.0[index].start = start + leading;
        self.0[index].end = end;
    }

    pub fn resolve(&mut self, text: String) -> String {
        if self.0.is_empty() {
            return text;
        }
        let mut out = String::with_capacity(text.len() + self.0.len() * 4);
        let mut open: Vec<Placed> = Vec::new();
        let mut last = Delimiter::default();
        let mut spans = self.0.drain(..).peekable();
        loop {
            let is_next_inside = spans
                .peek()
                .is_some_and(|next| open.last().is_none_or(|outer| next.start < outer.end));
            let (placed, at) = match spans.next_if(|_| is_next_inside) {
                Some(mut placed) => {
                    placed.mark = choose(&text, placed, &open, last);
                    open.push(placed);
                    (placed, placed.start)
                }
                None => match open.pop() {
                    Some(placed) => (placed, placed.end),
                    None => return out + &text[last.end..],
                },
            };
            out.push_str(&text[last.end..at]);
            push_delimiter(&mut out, placed, at == placed.start);
            last = Delimiter { end: at + 1, mark: placed.mark };
        }
    }
}

fn push_delimiter(out: &mut String, placed: Placed, opens: bool) {
    let (count, element) = match placed.span {
        Span::Emphasis => (1, "em"),
        Span::Strong => (2, "strong"),
        Span::Deleted => (2, "del"),
    };
    match placed.mark {
        Some(mark) => out.extend(std::iter::repeat_n(mark, count)),
        None => out.extend([if opens { "<" } else { "</" }, element, ">"]),
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Class {
    Space,
    Punctuation,
    Word,
    /// Punctuation in some versions of CommonMark only.
    Symbol,
}

fn class(c: Option<char>) -> Class {
    match c {
        None | Some(GLUE) => Class::Space,
        Some(c) if c.is_whitespace() => Class::Space,
        Some(c) if c.is_alphanumeric() => Class::Word,
        Some(c) if c.is_ascii() => Class::Punctuation,
        Some(
            '\u{2010}'..='\u{2027}'
            | '«'
            | '»'
            | '¡'
            | '¿'
            | '、'
            | '。'
            | '，'
            | '：'
            | '（'
            | '）',
        ) => Class::Punctuation,
        Some(_) => Class::Symbol,
    }
}

#[derive(Clone, Copy, Default)]
struct Delimiter {
    /// The offset after it.
    end: usize,
    mark: Option<char>,
}

fn choose(text: &str, placed: Placed, open: &[Placed], last: Delimiter) -> Option<char> {
    let before = |at: usize| class(text[..at].chars().next_back());
    let after = |at: usize| class(text[at + 1..].chars().next());
    let ends =
        [(before(placed.start), after(placed.start)), (after(placed.end), before(placed.end))];
    let is_apart = |outside: Class| matches!(outside, Class::Space | Class::Punctuation);
    if !ends.iter().all(|&(outside, inside)| {
        inside == Class::Word || inside != Class::Space && is_apart(outside)
    }) {
        return None;
    }
    let (outside, inside) = ends[0];
    let could_close =
        outside != Class::Space && (outside != Class::Punctuation || inside != Class::Word);
    let is_usable = |&mark: &char| {
        let touches_its_like = last.end == placed.start && last.mark == Some(mark)
            || open
                .last()
                .is_some_and(|outer| outer.end == placed.end + 1 && outer.mark == Some(mark));
        let would_close_outer = could_close && open.iter().any(|outer| outer.mark == Some(mark));
        !touches_its_like
            && !would_close_outer
            && (mark == '*' || ends.iter().all(|&(outside, _)| is_apart(outside)))
    };
    let marks: &[char] = if placed.span == Span::Deleted { &['~'] } else { &['*', '_'] };
    marks.iter().copied().find(is_usable)
}
