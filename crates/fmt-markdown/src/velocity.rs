//! Markdown that is a Velocity template.
//!
//! The reader and the writer see only stand-ins, which they take for ordinary words. So a reference
//! is never escaped, and whatever else Velocity would act on, such as `##`, is shielded at the end.

use doc_maven::velocity::{Masked, Part, Role, Template, call_of, pieces, with_moved_fragments};
use doc_model::{
    Builder, Context, Diagnostic, Document, Foreign, ImageSource, Kind, Node, Numbering, Raw,
    Result, Rewriter, Tag, Target,
};
use doc_text::Mapping;

/// Around each stand-in. Unicode keeps it out of documents, and unlike a control character it may
/// stand in a link's address.
const MARK: char = '\u{fdd0}';

/// Reads the template `source` with `read`, which gets Markdown and a map to the source's offsets.
pub fn read(
    source: &str,
    out: &mut Builder,
    cx: &mut Context,
    read: impl FnOnce(&str, &dyn Fn(usize) -> usize, &mut Builder, &mut Context) -> Result<()>,
) -> Result<()> {
    let (masked, text) = Masked::with_mark(MARK).take_from(source, cx)?;
    let (text, origins) = indent_directives(&text, &masked);
    let origin = |offset| {
        doc_text::source_offset(masked.origins(), doc_text::source_offset(&origins, offset))
    };
    let mut plain = Builder::new(cx.limits());
    read(&text, &origin, &mut plain, cx)?;
    let plain = plain.finish()?;
    masked.start_document(out);
    for (key, value) in plain.metadata().iter() {
        out.metadata_mut().add(key, masked.as_written(value));
    }
    for (key, value) in plain.extras().iter() {
        out.extras_mut().add(key, masked.restore(value));
    }
    for block in plain.blocks() {
        unmask(block, &masked, out);
    }
    Ok(())
}

fn is_directive(line: &str, masked: &Masked) -> bool {
    let line = line.trim_matches([' ', '\t']);
    masked
        .leading(line)
        .is_some_and(|(found, length)| found.role != Role::Reference && length == line.len())
}

/// Velocity removes a directive's line, so it ends no list. Indented like the next line, its
/// stand-in ends none either.
fn indent_directives(text: &str, masked: &Masked) -> (String, Vec<Mapping>) {
    const DEEPEST: usize = 40;
    let mut indented = String::with_capacity(text.len());
    let mut origins = Vec::new();
    let mut lines = doc_text::lines(text);
    let mut next = None::<doc_text::Line<'_>>;
    while let Some(line) = lines.next() {
        if line.text.starts_with(MARK) && is_directive(line.text, masked) {
            if next.is_none_or(|next| next.offset < line.offset) {
                let found = lines
                    .clone()
                    .find(|next| !next.text.trim().is_empty() && !is_directive(next.text, masked));
                next = found.or(Some(doc_text::Line { offset: text.len(), text: "" }));
            }
            indented.extend(
                next.iter()
                    .flat_map(|next| next.text.chars().take(DEEPEST).take_while(|&c| c == ' ')),
            );
            origins.push(Mapping { in_text: indented.len(), in_source: line.offset });
        }
        indented.extend([line.text, "\n"]);
    }
    (indented, origins)
}

fn unmask(node: Node<'_>, masked: &Masked, out: &mut Builder) {
    out.at(node.place());
    if !node.is_block() {
        out.start_line();
    } else {
        out.end_line();
    }
    match node.kind() {
        Kind::Text(text) => {
            for part in masked.parts(text) {
                match part {
                    Part::Literal(text) => out.text(text),
                    Part::Live(template) => _ = out.add(Kind::Template(&template.text)),
                };
            }
        }
        Kind::Paragraph
            if node.children().all(|line| {
                line.text().map_or(line.tag() == Tag::SoftBreak, |text| is_directive(text, masked))
            }) =>
        {
            for text in node.children().filter_map(Node::text) {
                out.add(Kind::Template(&masked.restore(text.trim())));
            }
        }
        Kind::Raw(raw) => {
            _ = out.add(Kind::Raw(Raw::new(raw.format, &masked.as_written(raw.text))))
        }
        kind => {
            with_strings(kind, &mut |text| masked.restore(text).into_owned(), |kind| match kind {
                Kind::Heading(heading)
                    if node.descendants().filter_map(Node::text).any(|text| masked.is_in(text)) =>
                {
                    _ = out.open(Kind::Heading(heading.with_id("")));
                }
                kind => _ = out.open(kind),
            });
            for child in node.children() {
                unmask(child, masked, out);
            }
            out.close();
        }
    }
}

/// Calls `then` with `kind` after `change` has been applied to the strings in it that may hold
/// template text.
fn with_strings(
    kind: Kind<'_>,
    change: &mut dyn FnMut(&str) -> String,
    then: impl FnOnce(Kind<'_>),
) {
    match kind {
        Kind::Link(mut link) => {
            let old = link.target.href();
            let title = change(link.title);
            let href = change(&old);
            link.title = &title;
            if href != old {
                link.target = if href.starts_with('$') {
                    Target::Address(&href)
                } else {
                    Target::parse(&href)
                };
                link.templated = true;
            }
            then(Kind::Link(link));
        }
        Kind::Image(mut image) => {
            let ImageSource::Linked(path) = image.source else {
                then(kind);
                return;
            };
            let [path, alt, title] = [path, image.alt, image.title].map(change);
            image.source = ImageSource::Linked(&path);
            image.alt = &alt;
            image.title = &title;
            then(Kind::Image(image));
        }
        Kind::Comment(text) => then(Kind::Comment(&change(text))),
        Kind::Raw(raw) => then(Kind::Raw(Raw::new(raw.format, &change(raw.text)))),
        Kind::Foreign(foreign) => {
            let data = change(&String::from_utf8_lossy(foreign.data));
            then(Kind::Foreign(Foreign::new(foreign.format, foreign.name, data.as_bytes())));
        }
        _ => then(kind),
    }
}

/// Writes `document` as a template with `write`, which gets a document that has only stand-ins.
/// Unless the document `is_live`, all of its text is shielded, in comments and titles too.
pub fn write(
    document: &Document,
    is_live: bool,
    cx: &mut Context,
    write: impl FnOnce(&Document, &mut Context) -> Result<String>,
) -> Result<String> {
    let out = Rewriter::new(document, cx.limits());
    let mut masker = Masker {
        out,
        cx,
        stand_ins: StandIns { masked: Masked::with_mark(MARK), is_live },
        bodies: Vec::new(),
    };
    *masker.out.metadata_mut() = doc_model::Metadata::default();
    for (key, value) in document.metadata().iter() {
        masker.out.metadata_mut().add(key, masker.stand_ins.within(value));
    }
    for block in document.blocks() {
        masker.copy(block, 0);
    }
    let Masker { out, stand_ins: StandIns { masked, .. }, .. } = masker;
    let text = write(&out.finish()?, cx)?;
    Ok(masked.write(&place_directives(&text, &masked)))
}

/// Velocity removes the line end after a directive, but not the indent before it.
fn place_directives(text: &str, masked: &Masked) -> String {
    let mut placed = String::with_capacity(text.len());
    let mut lines = doc_text::lines(text).map(|line| line.text).peekable();
    while let Some(line) = lines.next() {
        if is_directive(line, masked) {
            placed.extend([line.trim_start(), "\n"]);
            continue;
        }
        let ends_in_directive = || matches!(masked.parts(line).last(), Some(Part::Live(last)) if last.role != Role::Reference);
        let needs_room = line.ends_with(MARK) && lines.peek() == Some(&"") && ends_in_directive();
        placed.extend([line, if needs_room { "\n\n" } else { "\n" }]);
    }
    placed
}

struct StandIns {
    masked: Masked,
    is_live: bool,
}

impl StandIns {
    fn of(&mut self, text: &str) -> String {
        let mut stand_in = String::new();
        self.masked.push(&mut stand_in, Template::new(text, role_of(text)));
        stand_in
    }

    /// `text`, which is as the template had it, with stand-ins. A `##` in it is not kept alive, since
    /// it would swallow the markup that now follows on its line.
    fn within(&mut self, text: &str) -> String {
        if !self.is_live {
            return text.replace(MARK, "");
        }
        let mut masked = String::new();
        let mut done = 0;
        for piece in pieces(text).filter(|piece| piece.role != Role::Comment) {
            masked.extend(text[done..piece.range.start].split(MARK));
            done = piece.range.end;
            masked.push_str(&self.of(&text[piece.range]));
        }
        masked.extend(text[done..].split(MARK));
        masked
    }
}

/// Whether a directive's arguments hold a link or a font of APT.
fn has_apt_markup(arguments: &str) -> bool {
    let holds = |opener: &str, closer: &str| {
        arguments.split_once(opener).is_some_and(|(_, rest)| rest.contains(closer))
    };
    // `<a>` alone is italic in APT, and with `</a>` it is XML for a code sample.
    holds("{{", "}}")
        || holds("<<", ">>")
        || holds("<", ">") && !arguments.contains("</") && !arguments.contains("/>")
}

fn role_of(template: &str) -> Role {
    pieces(template).next().map_or(Role::Reference, |piece| piece.role)
}

struct Masker<'a, 'c> {
    out: Rewriter<'a>,
    cx: &'c mut Context,
    stand_ins: StandIns,
    /// For each open directive, the index of the list or table around it that needs end tags.
    bodies: Vec<usize>,
}

impl<'a> Masker<'a, '_> {
    fn copy(&mut self, node: Node<'a>, element: usize) {
        self.out.at(node.place());
        if node.is_block() {
            self.out.end_line();
        } else {
            self.out.start_line();
        }
        match node.kind() {
            Kind::Text(text) => {
                for text in text.split(MARK) {
                    self.out.text(text);
                }
            }
            Kind::Template(text) => {
                self.check_branch(node, role_of(text), element);
                let text = self.carried_over(node, text);
                let stand_in = &self.stand_ins.of(&text);
                if node.is_block() {
                    _ = self.out.add(Kind::Template(stand_in))
                } else {
                    self.out.text(stand_in)
                }
            }
            kind => {
                let is_literal = matches!(kind, Kind::Link(link) if !link.templated);
                let mut change = |text: &str| {
                    if is_literal { text.to_owned() } else { self.stand_ins.within(text) }
                };
                with_strings(kind, &mut change, |kind| _ = self.out.open(kind));
                let is_lettered = matches!(kind, Kind::List(list) if list.numbering.is_some_and(|style| style != Numbering::Decimal));
                let has_tags = is_lettered || matches!(kind, Kind::Definitions | Kind::Table(_));
                for child in node.children() {
                    self.copy(child, if has_tags { node.index() } else { element })
                }
                self.out.close();
            }
        }
    }

    /// A directive as the output has it. Velocity puts strings, macros and other files into the page
    /// as they are, so each that may still be in the source's markup gets a warning.
    fn carried_over(&mut self, node: Node<'a>, text: &str) -> String {
        let document = node.document();
        if document.extras().get(crate::extras::AS_WRITTEN).is_some() {
            return text.to_owned();
        }
        let (name, arguments) = call_of(text);
        let moved = with_moved_fragments(text, document);
        let (code, message, hint) = match name {
            _ if moved.is_none() => (
                "markdown.template-fragment",
                format!("the file that this `#{name}` takes in is not converted with the page"),
                "convert the site's folder; a file that is not named by a plain string, relative to the page, must be converted by hand",
            ),
            "macro" | "define" => (
                "markdown.template-markup",
                format!("the body of this `#{name}` is converted as blocks, wherever it is used"),
                "if it is used within a line, make it one line of Markdown by hand",
            ),
            "if" | "elseif" => return text.to_owned(),
            _ if has_apt_markup(arguments) => (
                "markdown.template-markup",
                "a string in this directive looks like APT, and is not converted".to_owned(),
                "rewrite it as Markdown by hand",
            ),
            _ => return moved.unwrap_or_default(),
        };
        self.cx.report(Diagnostic::warning(code, message).at(node.place()).with_hint(hint));
        text.to_owned()
    }

    fn check_branch(&mut self, node: Node<'a>, role: Role, element: usize) {
        let opened_in = match role {
            Role::Open => {
                self.bodies.push(element);
                return;
            }
            Role::Branch => self.bodies.last().copied(),
            Role::Close => self.bodies.pop(),
            _ => return,
        };
        if opened_in.is_some_and(|opened_in| opened_in != element) {
            let message = "the branch that ends here holds only a part of a list or table, so leaving it out may break that";
            let problem = Diagnostic::warning("markdown.template-branch", message).at(node.place());
            self.cx.report(problem.with_hint(
                "check the result, and move the directive inside or outside of the whole",
            ));
        }
    }
}
