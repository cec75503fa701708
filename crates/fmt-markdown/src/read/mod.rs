//! Turns pulldown-cmark's events into a document.

mod addresses;
mod boxes;
mod colons;
pub(crate) mod dollars;
mod github;
mod notes;
mod prepare;

use doc_maven::macros::Macros;
use doc_model::{
    Align, Builder, Cell, CodeBlock, Contents, Context, Diagnostic, Error, Heading, Image,
    ImageSource, Item, Kind, Link, List, Mark, Metadata, NodeId, Numbering, Raw, Reader, Result,
    Row, Table, Target, typed_metadata,
};
use pulldown_cmark::{Alignment, CodeBlockKind, Event, LinkType, Options, Parser, Tag, TagEnd};

use self::addresses::Addresses;
use self::notes::Notes;
use crate::flavor::{
    CONTENTS_MARKER, Flavor, HeadingIds, has_formulas_and_alerts, links_bare_addresses, macro_call,
};
use crate::forms::{Form, Record};
use crate::typography::{Words, with_dashes};
use crate::{doxia_metadata, extras, front_matter, velocity};

pub struct MarkdownReader;

impl Reader for MarkdownReader {
    fn read(&self, input: &[u8], out: &mut Builder, cx: &mut Context) -> Result<()> {
        let text = doc_text::decode(input, cx)?;
        let text = doc_maven::without_end_mark(&text);
        doc_maven::site::search_resources(cx);
        if doc_maven::velocity::is_template_name(cx.source_name()) {
            return velocity::read(text, out, cx, |masked, origin, out, cx| {
                read_text(masked, text, origin, out, cx)
            });
        }
        read_text(text, text, |offset| offset, out, cx)
    }
}

/// `origin` gives the offset in `source` of an offset in `text`.
fn read_text(
    text: &str,
    source: &str,
    origin: impl Fn(usize) -> usize,
    out: &mut Builder,
    cx: &mut Context,
) -> Result<()> {
    out.extras_mut().set(extras::AS_WRITTEN, "yes");
    let is_mkdocs = Flavor::of(cx.options()) == Flavor::MkDocs;
    let start = read_front_matter(text, out, cx);
    let body = &text[start..];
    // The parser builds a tree of its own before it gives an event, so a flood is refused here.
    const MARKS: doc_text::ByteSet = doc_text::ByteSet::new(b"\n*_`[]<&\\|~");
    cx.limits().check_marks(body.as_bytes(), |byte| MARKS.has(byte))?;
    let mut options =
        Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_TASKLISTS;
    options |= Options::ENABLE_FOOTNOTES;
    options.set(Options::ENABLE_HEADING_ATTRIBUTES, is_mkdocs);
    let is_extended = has_formulas_and_alerts(cx.options());
    options.set(Options::ENABLE_GFM, is_extended);
    // In a template the dollars are Velocity's.
    let has_formulas = is_extended && !doc_maven::velocity::is_template_name(cx.source_name());
    options.set(Options::ENABLE_MATH, has_formulas);
    let prepared = prepare::prepare(body, options);
    let body = &*prepared.text;
    let origin = |offset| origin(start + prepared.origin(offset));
    let parser = Parser::new_ext(body, prepared.options);
    let links_addresses = links_bare_addresses(cx.options());
    let mut walk = Walk::new(source, has_formulas, out, cx);
    walk.note_definitions(parser.reference_definitions(), origin);
    if ["\\://", "&#58;//", "www\\.", "www&#46;"].iter().any(|escape| body.contains(escape)) {
        walk.note_form(Form::Unlinked, "");
    }
    // The parser passes over the cells that a row has more than the header, as GitHub does.
    let mut cell_end = 0;
    let mut surplus = Vec::new();
    // The events of the paragraph that asks for contents become one.
    let mut marker_end = 0;
    let events = Addresses::new(parser.into_offset_iter(), body, links_addresses)
        .inspect(|(event, range)| match event {
            Event::End(TagEnd::TableCell) => cell_end = range.end,
            Event::End(TagEnd::TableRow) => {
                let rest = body.get(cell_end..range.end).unwrap_or_default();
                if rest.contains(|c: char| c != '|' && !c.is_whitespace()) {
                    surplus.push(origin(cell_end));
                }
            }
            _ => {}
        })
        .filter_map(|(event, range)| {
            if is_mkdocs
                && matches!(event, Event::Start(Tag::Paragraph))
                && body[range.clone()].trim() == CONTENTS_MARKER
            {
                marker_end = range.end;
                return Some((Event::Html(CONTENTS_MARKER.into()), origin(range.start)));
            }
            let event = match event {
                Event::InlineMath(_) | Event::DisplayMath(_)
                    if !dollars::is_formula(body, &range) =>
                {
                    Event::Text(body[range.clone()].replace('\n', " ").into())
                }
                event => event,
            };
            (marker_end == 0 || range.end > marker_end || is_container_end(&event))
                .then(|| (event, origin(range.start)))
        });

    // A note is used before it is defined, so only a file with notes has its events stored.
    if memchr::memmem::find(body.as_bytes(), b"[^").is_some() {
        Notes::read(events, &mut walk)?;
    } else {
        for (event, offset) in events {
            walk.event(&event, offset);
        }
    }
    for offset in surplus {
        let message = "this row has more cells than the table's header, so the rest is left out";
        let warning =
            Diagnostic::warning("markdown.surplus-cell", message).at(walk.cx.place(offset));
        walk.cx.report(warning.with_hint("write a `|` within a cell as `\\|`, in code too"));
    }
    walk.forms.finish(walk.out);
    walk.failure.map_or(Ok(()), Err)
}

/// Returns the offset of the body.
fn read_front_matter(text: &str, out: &mut Builder, cx: &mut Context) -> usize {
    let is_doxia = Flavor::of(cx.options()) == Flavor::Doxia;
    if is_doxia && let Some((metadata, end)) = doxia_metadata::parse_leading(text) {
        add_metadata(&metadata, out);
        return end;
    }
    let Some((yaml, end)) = front_matter::split(text) else { return 0 };
    let parsed = if is_doxia {
        Ok(doxia_metadata::parse(yaml))
    } else {
        front_matter::parse(yaml).map(|entries| {
            typed_metadata::keep(&entries, out);
            typed_metadata::flatten(&entries)
        })
    };
    match parsed {
        Ok(metadata) => {
            add_metadata(&metadata, out);
            out.extras_mut().add(extras::FRONT_MATTER, yaml);
            end
        }
        Err(error) => {
            let mut lines = doc_text::lines(text).skip_while(|line| line.text.trim().is_empty());
            let line = lines.nth(error.marker().line()).map_or(0, |line| line.offset);
            let message = format!(
                "this looks like front matter but is not YAML ({}), so it is read as text",
                error.info()
            );
            let warning =
                Diagnostic::warning("markdown.bad-front-matter", message).at(cx.place(line));
            cx.report(warning.with_hint(
                "put a value that holds `: ` or starts with punctuation in double quotes",
            ));
            0
        }
    }
}

/// Of several inputs, the first that has a key gives its values.
fn add_metadata(metadata: &Metadata, out: &mut Builder) {
    let earlier = out.metadata_mut().clone();
    for (key, value) in metadata.iter().filter(|(key, _)| earlier.get(key).is_none()) {
        out.metadata_mut().add(key, value);
    }
}

struct Walk<'b> {
    out: &'b mut Builder,
    cx: &'b mut Context,
    source: &'b str,
    forms: Record,
    has_formulas: bool,
    /// The fence that is being gathered is a formula.
    is_in_formula: bool,
    ids: HeadingIds,
    /// In Doxia's flavour, what runs the macros.
    macros: Option<Macros>,
    failure: Option<Error>,
    /// Where the last event that was not gathered starts.
    offset: usize,
    /// The open heading and its level.
    heading: Option<(NodeId, u8)>,
    heading_text: Words,
    /// The heading's last event was text, so a quotation mark that starts the next was escaped.
    follows_text: bool,
    /// The id that the open heading names itself.
    heading_id: Option<String>,
    /// Gathers the text of a code block, an HTML block or a picture's description.
    gathered: String,
    is_gathering: bool,
    /// The address and title of the outermost open picture, and how many are open.
    picture: (String, String, usize),
    item: Option<NodeId>,
    aligns: Vec<Option<Align>>,
    column: usize,
    is_in_head: bool,
}

impl<'b> Walk<'b> {
    fn new(source: &'b str, has_formulas: bool, out: &'b mut Builder, cx: &'b mut Context) -> Self {
        let flavor = Flavor::of(cx.options());
        Self {
            out,
            cx,
            source,
            forms: Record::default(),
            has_formulas,
            is_in_formula: false,
            ids: HeadingIds::new(flavor),
            macros: (flavor == Flavor::Doxia).then(Macros::default),
            failure: None,
            offset: 0,
            heading: None,
            heading_text: Words::default(),
            follows_text: false,
            heading_id: None,
            gathered: String::new(),
            is_gathering: false,
            picture: Default::default(),
            item: None,
            aligns: Vec::new(),
            column: 0,
            is_in_head: false,
        }
    }

    #[inline(always)]
    fn event(&mut self, event: &Event<'_>, offset: usize) {
        if self.is_gathering {
            self.gather(event);
            return;
        }
        self.offset = offset;
        self.out.at(self.cx.place(offset));
        if self.heading.is_some() {
            self.add_to_heading(event);
        }
        match event {
            Event::Text(text) => self.out.text(text),
            Event::SoftBreak => _ = self.out.add(Kind::SoftBreak),
            Event::Start(tag) => self.start(tag),
            Event::End(TagEnd::Heading(_)) => self.end_heading(),
            Event::End(_) => self.out.close(),
            Event::Code(text) => _ = self.out.wrap(Kind::Mark(Mark::Code), text),
            Event::HardBreak => _ = self.out.add(Kind::LineBreak),
            Event::Rule => _ = self.out.add(Kind::Rule),
            Event::Html(marker) if &**marker == CONTENTS_MARKER => {
                _ = self.out.add(Kind::Contents(Contents::new(1, 6)))
            }
            Event::InlineHtml(html) | Event::Html(html) => {
                self.out.start_line();
                self.out.add(Kind::Raw(Raw::new("html", html)));
            }
            Event::TaskListMarker(is_done) => {
                if let Some(item) = self.item {
                    self.out.amend(item, Kind::Item(Item::task(*is_done)));
                }
            }
            Event::FootnoteReference(label) => self.out.text(&format!("[^{label}]")),
            Event::InlineMath(inside) => self.formula(inside, false),
            Event::DisplayMath(inside) => self.formula(inside, true),
        }
    }

    #[inline]
    fn start(&mut self, tag: &Tag<'_>) {
        let out = &mut *self.out;
        match tag {
            Tag::Paragraph => _ = out.open(Kind::Paragraph),
            Tag::Heading { level, id, .. } => {
                self.heading_id = id.as_deref().map(str::to_owned);
                self.heading = Some((out.open(Kind::Heading(Heading::new(1))), *level as u8))
            }
            Tag::BlockQuote(alert) => {
                out.open(Kind::Quote);
                if let Some(kind) = alert {
                    self.alert(*kind);
                }
            }
            Tag::CodeBlock(CodeBlockKind::Fenced(info))
                if &**info == "math" && self.has_formulas =>
            {
                self.is_in_formula = true;
                self.is_gathering = true;
            }
            Tag::CodeBlock(kind) => {
                let info = if let CodeBlockKind::Fenced(info) = kind { &**info } else { "" };
                let mut block = CodeBlock::new(info);
                block.boxed = self.macros.is_some() && !info.is_empty();
                out.open(Kind::CodeBlock(block));
                self.is_gathering = true;
            }
            Tag::HtmlBlock => self.is_gathering = true,
            Tag::List(None) => _ = out.open(Kind::List(List::bullets())),
            Tag::List(Some(start)) => {
                _ = out.open(Kind::List(List::numbered(Numbering::Decimal, *start as u32)))
            }
            Tag::Item => self.item = Some(out.open(Kind::Item(Item::default()))),
            Tag::DefinitionList => {
                out.extras_mut().set(extras::DEFINITIONS, "yes");
                out.open(Kind::Definitions);
            }
            Tag::DefinitionListTitle => _ = out.open(Kind::Term),
            Tag::DefinitionListDefinition => _ = out.open(Kind::Definition),
            Tag::Table(aligns) => {
                self.aligns = aligns.iter().map(|&alignment| align(alignment)).collect();
                out.open(Kind::Table(Table::default()));
            }
            Tag::TableHead | Tag::TableRow => {
                self.column = 0;
                self.is_in_head = *tag == Tag::TableHead;
                out.open(Kind::Row(Row::new(self.is_in_head)));
            }
            Tag::TableCell => {
                let mut cell = Cell::default();
                cell.header = self.is_in_head;
                cell.align = self.aligns.get(self.column).copied().flatten();
                self.column += 1;
                out.open(Kind::Cell(cell));
            }
            Tag::Emphasis => _ = out.open(Kind::Mark(Mark::Emphasis)),
            Tag::Strong => _ = out.open(Kind::Mark(Mark::Strong)),
            Tag::Strikethrough => _ = out.open(Kind::Mark(Mark::Deleted)),
            Tag::Link { link_type: LinkType::Email, dest_url, .. } => {
                out.open(Kind::Link(Link::new(Target::Address(&format!("mailto:{dest_url}")))));
            }
            Tag::Link { link_type, dest_url, title, id } => {
                out.open(Kind::Link(Link::new(Target::parse(dest_url)).with_title(title)));
                self.note_link(*link_type, id);
            }
            Tag::Image { link_type, dest_url, title, id } => {
                self.note_link(*link_type, id);
                self.picture = (dest_url.to_string(), title.to_string(), 1);
                self.is_gathering = true;
            }
            _ => _ = out.open(Kind::Group),
        }
    }

    fn add_to_heading(&mut self, event: &Event<'_>) {
        let follows_text =
            std::mem::replace(&mut self.follows_text, matches!(event, Event::Text(_)));
        match event {
            // Only Doxia's flavour has macros.
            Event::Text(text) if self.macros.is_some() => {
                let (escaped, rest) =
                    text.split_at(usize::from(follows_text && text.starts_with(['"', '\''])));
                self.heading_text.push_literal(escaped);
                self.heading_text.push_prose(&with_dashes(rest));
            }
            Event::Text(text) | Event::Code(text) | Event::InlineMath(text) => {
                self.heading_text.push_literal(text)
            }
            Event::SoftBreak | Event::HardBreak => self.heading_text.push_literal(" "),
            _ => {}
        }
    }

    fn end_heading(&mut self) {
        if let Some((node, level)) = self.heading.take() {
            let words = std::mem::take(&mut self.heading_text).finish();
            let id = self.heading_id.take().unwrap_or_else(|| self.ids.next(&words));
            self.out.amend(node, Kind::Heading(Heading::new(level).with_id(&id)));
        }
        self.out.close();
    }

    fn gather(&mut self, event: &Event<'_>) {
        let text = self.gathered.strip_suffix('\n').unwrap_or(&self.gathered);
        match event {
            Event::Text(text) | Event::Code(text) | Event::Html(text) | Event::InlineHtml(text) => {
                self.gathered.push_str(text);
                return;
            }
            Event::SoftBreak | Event::HardBreak => {
                self.gathered.push(' ');
                return;
            }
            Event::InlineMath(tex) | Event::DisplayMath(tex) => {
                self.gathered.extend(["$", tex, "$"]);
                return;
            }
            Event::Start(Tag::Image { .. }) => return self.picture.2 += 1,
            Event::End(TagEnd::Image) if self.picture.2 > 1 => return self.picture.2 -= 1,
            Event::End(TagEnd::Image) => {
                let mut image = Image::new(ImageSource::Linked(&self.picture.0));
                image.alt = text;
                image.title = &self.picture.1;
                self.out.add(Kind::Image(image));
            }
            Event::End(TagEnd::CodeBlock) if self.is_in_formula => {
                self.is_in_formula = false;
                let tex = std::mem::take(&mut self.gathered);
                self.fenced_formula(&tex);
            }
            Event::End(TagEnd::CodeBlock) => {
                self.out.text(text);
                self.out.close();
            }
            Event::End(TagEnd::HtmlBlock) => {
                self.out.end_line();
                match (&mut self.macros, macro_call(text)) {
                    (Some(macros), Some(call)) if self.failure.is_none() => {
                        self.failure =
                            macros.run(call, self.cx.place(self.offset), self.out, self.cx).err();
                    }
                    _ => _ = self.out.add(Kind::Raw(Raw::new("html", text))),
                }
            }
            _ => return,
        }
        self.gathered.clear();
        self.is_gathering = false;
    }
}

/// Whether an event ends something that a paragraph can be the last block of.
fn is_container_end(event: &Event<'_>) -> bool {
    matches!(event, Event::End(end) if !matches!(end, TagEnd::Paragraph | TagEnd::Link))
}

fn align(alignment: Alignment) -> Option<Align> {
    match alignment {
        Alignment::None => None,
        Alignment::Left => Some(Align::Left),
        Alignment::Center => Some(Align::Center),
        Alignment::Right => Some(Align::Right),
    }
}
