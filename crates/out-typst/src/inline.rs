//! Writes what stands within a line.

use doc_model::losses::SCRIPT_LINK;
use doc_model::{Color, Field, Formula, Kind, Link, Mark, Node, Result, Tag, Target, TextLook};

use crate::body::{Around, Body, Helper};
use crate::syntax::{label, string, with_carets};
use crate::{looks, losses, page};

/// Typst refuses a longer address.
const LONGEST_URL: usize = 8000;
/// The colour of a link in a document of looks that was not laid out for paper.
const LINK_COLOR: Color = Color::hex(0x0b57b0);

impl<'a> Body<'a, '_> {
    pub fn inlines(&mut self, parent: Node<'a>, around: Around) -> Result<()> {
        self.inlines_in(parent, &around.text, around)
    }

    /// `inherited` is the look that the children start from. Typst has only `around.text` in force.
    fn inlines_in(&mut self, parent: Node<'a>, inherited: &TextLook, around: Around) -> Result<()> {
        let mut children = parent.children();
        while let Some(node) = children.next() {
            self.inline(node, children.peek(), inherited, around)?;
        }
        Ok(())
    }

    fn note(&mut self, note: Node<'a>, around: Around) -> Result<()> {
        let inside = Around { text: self.looks.base, is_verbatim: false, inlines: 0, ..around };
        self.out.code(&["#footnote"]);
        let mut blocks = note.children();
        let is_set_as_block = |first: &Node<'a>| {
            matches!(first.tag(), Tag::Paragraph | Tag::Plain)
                && (self.is_presentational || first.look().is_visible())
        };
        let Some(first) = blocks.peek().filter(is_set_as_block) else {
            return self.content(blocks, inside);
        };
        // As a block, the first paragraph would start on the line below the note's number.
        blocks.next();
        self.out.code(&["["]);
        self.inlines_in(first, &self.look_inside(first, &inside.text), inside.in_block())?;
        self.block_list(blocks, inside.in_block())?;
        self.out.code(&["]"]);
        Ok(())
    }

    /// The look of the text in `node`.
    pub fn look_inside(&self, node: Node<'a>, inherited: &TextLook) -> TextLook {
        let mut own = node.styled_look().text;
        if node.tag() == Tag::Link && self.is_presentational && self.document.page().is_none() {
            own.color.get_or_insert(LINK_COLOR);
        }
        own.over(inherited)
    }

    pub fn inline(
        &mut self,
        node: Node<'a>,
        next: Option<Node<'a>>,
        inherited: &TextLook,
        around: Around,
    ) -> Result<()> {
        self.cx
            .limits()
            .check_output(self.out.text.len())
            .map_err(|error| error.at(node.place()))?;
        let look = self.look_inside(node, inherited);
        match node.kind() {
            Kind::Text(text) if look.hidden == Some(true) => {
                if !text.trim().is_empty() {
                    self.cx.lose(&losses::HIDDEN, node.place());
                }
            }
            Kind::Text(text) | Kind::Template(text) => {
                self.run(&look, around, |body| body.text(text, around))
            }
            Kind::SoftBreak
                if self.keeps_soft_breaks
                    && self.out.width.is_some()
                    && self.out.has_words_on_line() =>
            {
                self.out.new_line()
            }
            Kind::SoftBreak => self.out.words(" ", false),
            Kind::LineBreak => self.line_break(),
            Kind::Tab(_) => self.out.code(&["#h(2em)"]),
            Kind::Field(Field::PageCount) => self.run(&look, around, |body| {
                body.out.code(&["#context counter(page).final().first();"])
            }),
            Kind::Field(_) => {
                self.run(&look, around, |body| body.out.code(&[&page::page_number(&body.page)]))
            }
            Kind::Image(image) => self.image(node, &image, around),
            Kind::Formula(formula) => self.run(&look, around, |body| body.formula(node, formula)),
            Kind::Comment(text) => {
                let text = text
                    .replace("*/", "* /")
                    .replace("/*", "/ *")
                    .replace(|c: char| c.is_control(), " ");
                // After an asterisk or a slash, its own signs would read otherwise.
                self.out.code(&["#[/* ", text.trim(), " */]"]);
            }
            Kind::Raw(raw) => self.out.code(&[raw.text]),
            Kind::Anchor(_) => {
                self.label(node, false, around);
                self.inlines_in(node, &look, around)?;
            }
            Kind::Note => self.note(node, around)?,
            Kind::Mark(_) | Kind::Link(_) if around.is_too_deep() && around.inlines > 0 => {
                self.cx.lose(&losses::DEPTH, node.place());
                self.inlines_in(node, &look, around)?;
            }
            Kind::Mark(mark) => self.mark(node, mark, next, &look, around)?,
            Kind::Link(link) => {
                let is_open = self.open_link(node, link);
                self.inlines_in(node, &look, around.in_inline())?;
                self.out.code(&[if is_open { "]" } else { "" }]);
            }
            _ => self.inlines_in(node, &look, around)?,
        }
        Ok(())
    }

    fn formula(&mut self, node: Node<'a>, formula: Formula<'a>) {
        let Some(math) = doc_math::to_typst(formula) else {
            self.cx.lose(&doc_math::UNKNOWN, node.place());
            self.out.code(&["#raw(", &string(&doc_math::source(formula)), ")"]);
            return;
        };
        if math.is_simplified {
            self.cx.lose(&doc_math::SIMPLIFIED, node.place());
        }
        self.out.code(&[&math.value]);
    }

    pub fn line_break(&mut self) {
        if self.out.width.is_none() {
            self.out.code(&["#linebreak()"]);
            return;
        }
        self.out.code(&[if self.out.text.ends_with([' ', '[']) { "\\" } else { " \\" }]);
        self.out.new_line();
    }

    fn text(&mut self, text: &str, around: Around) {
        if !around.is_verbatim {
            self.out.words(text, self.is_presentational);
            return;
        }
        for (position, line) in doc_text::expand_tabs(text, 4).split('\n').enumerate() {
            if position > 0 {
                self.line_break();
            }
            self.out.words(line, true);
        }
    }

    /// Runs `write` inside the calls that give it `look`.
    fn run(&mut self, look: &TextLook, around: Around, write: impl FnOnce(&mut Self)) {
        let mut calls = looks::decorations(look);
        if *look != around.text {
            let own = self.looks.text(look).less(&self.looks.text(&around.text));
            calls.splice(0..0, (!own.0.is_empty()).then(|| format!("text{}", own.in_brackets())));
        }
        for call in &calls {
            self.out.code(&["#", call, "["]);
        }
        write(self);
        if !calls.is_empty() {
            self.out.code(&[&"]".repeat(calls.len())]);
        }
    }

    fn mark(
        &mut self,
        node: Node<'a>,
        mark: Mark,
        next: Option<Node<'a>>,
        look: &TextLook,
        around: Around,
    ) -> Result<()> {
        let only_text = node.only_child().and_then(Node::text).filter(|_| *look == around.text);
        let (call, sign) = match (mark, only_text) {
            (Mark::Code, Some(text)) if !around.is_verbatim => {
                let is_plain = !text.contains(|c: char| c == '`' || c.is_control())
                    && !self.out.text.ends_with('`');
                let code = if is_plain {
                    format!("`{}`", with_carets(text))
                } else {
                    format!("#raw({})", string(text))
                };
                self.out.code(&[&code]);
                return Ok(());
            }
            (Mark::Code, _) if around.is_verbatim => return self.inlines_in(node, look, around),
            (Mark::Code, _) => {
                self.helpers.insert(Helper::Code);
                ("code", "")
            }
            (Mark::Emphasis | Mark::Italic, _) => ("emph", "_"),
            (Mark::Strong | Mark::Bold, _) => ("strong", "*"),
            (Mark::Underline, _) => ("underline", ""),
            (Mark::Strike | Mark::Deleted, _) => ("strike", ""),
            (Mark::Superscript, _) => ("super", ""),
            (Mark::Subscript, _) => ("sub", ""),
            _ => return self.inlines_in(node, look, around),
        };
        // A sign counts only at the edge of a word.
        let is_word = |text: &str| {
            text.starts_with(char::is_alphanumeric) && text.ends_with(char::is_alphanumeric)
        };
        let ends_word = next.is_some_and(|next| {
            next.tag() == Tag::SoftBreak
                || next.text().is_some_and(|text| text.starts_with([' ', ',', '.', ')']))
        });
        let starts_word = self.out.text.ends_with([' ', '\n']) || self.out.text.is_empty();
        if !sign.is_empty()
            && only_text.is_some_and(is_word)
            && starts_word
            && ends_word
            && around.inlines == 0
        {
            self.out.text.push_str(sign);
            self.inlines_in(node, look, around.in_inline())?;
            self.out.text.push_str(sign);
        } else {
            self.out.code(&["#", call, "["]);
            self.inlines_in(node, look, around.in_inline())?;
            self.out.code(&["]"]);
        }
        Ok(())
    }

    /// Starts a link, and says whether it did. A link to a label that is not there would be an error.
    pub fn open_link(&mut self, node: Node<'a>, link: Link<'_>) -> bool {
        let destination = match link.target {
            target if target.runs_code() => Err(&SCRIPT_LINK),
            Target::Anchor(name) | Target::Symbol(name) if self.has_label(name) => Ok(label(name)),
            Target::Anchor("" | "top") => Ok("(page: 1, x: 0pt, y: 0pt)".to_owned()),
            Target::Anchor(name) if self.has_label(&doc_text::decode_percent(name)) => {
                Ok(label(&doc_text::decode_percent(name)))
            }
            Target::Anchor(_) | Target::Symbol(_) => Err(&losses::LINK),
            target => {
                let url = doc_text::encode_percent(target.href().trim(), |c| !c.is_ascii_graphic());
                if (1..LONGEST_URL).contains(&url.len()) {
                    Ok(string(&url))
                } else {
                    Err(&losses::LINK)
                }
            }
        };
        match &destination {
            Ok(destination) => self.out.code(&["#link(", destination, ")["]),
            Err(loss) => self.cx.lose(loss, node.place()),
        }
        destination.is_ok()
    }
}
