//! Gives an API reference the structure that its looks only draw.
//!
//! For a target without looks, each entry gets a short heading, its declarations become code, and
//! its parameters a list.

use doc_code::api::{self, Entry};
use doc_layout::anchors::{UniqueIds, names_in, slug};
use doc_model::{
    Amendments, CodeBlock, Context, Document, Family, Feature, Heading, Holds, Item, Kind, Link,
    List, Look, Node, Result, Rewriter, Tag, Target,
};
use rustc_hash::FxHashSet;

/// The extra in which a reader names the programming language that its document is about.
const CODE_LANGUAGE: &str = "code-language";
/// The language of declarations.
const CPP: &str = "cpp";
/// The styles of a paragraph that is a parameter's name, a tab and an explanation.
const PARAMETER_STYLES: [&str; 2] = ["param", "tparam"];

/// Gives the document's programming language to each recovered block of code that reads like it,
/// and not like a program's output or a command.
pub fn name_code_language(mut document: Document, holds: Holds, cx: &Context) -> Result<Document> {
    let language =
        document.extras().get(CODE_LANGUAGE).filter(|_| holds.has(Feature::CodeLanguage));
    let Some(language) = language else { return Ok(document) };
    let mut amendments = Amendments::new(cx.limits());
    for node in document.nodes_of(&[Tag::CodeBlock]).filter(|node| node.is_recovered()) {
        if let Kind::CodeBlock(mut code) = node.kind()
            && has_statements(&node.code_text())
        {
            code.language = language;
            amendments.set(node, Kind::CodeBlock(code))?;
        }
    }
    document.amend(amendments);
    Ok(document)
}

/// Whether a third of the lines end or start as only those of the C family do.
fn has_statements(code: &str) -> bool {
    const DIRECTIVES: [&str; 5] = ["#include", "#define", "#if", "#endif", "template"];
    let lines = code.lines().map(|line| without_comment(line).trim());
    let lines: Vec<&str> = lines.filter(|line| !line.is_empty()).collect();
    let is_statement = |line: &&&str| {
        line.ends_with([';', '{'])
            || **line == "}"
            || DIRECTIVES.iter().any(|start| line.starts_with(start))
    };
    // SQL ends its statements with a semicolon too.
    let is_sql = |line: &&str| {
        let starts = ["select ", "create table ", "insert into ", "update "];
        let head = |start: &str| line.get(..start.len()).unwrap_or_default();
        starts.iter().any(|start| head(start).eq_ignore_ascii_case(start))
    };
    !lines.is_empty()
        && lines.iter().filter(is_statement).count() * 3 >= lines.len()
        && !lines.iter().any(is_sql)
}

fn without_comment(line: &str) -> &str {
    let mut slashes = memchr::memchr_iter(b'/', line.as_bytes());
    slashes.find(|&at| line[at..].starts_with("//")).map_or(line, |at| &line[..at])
}

pub fn set_out_entries(document: Document, holds: Holds, cx: &mut Context) -> Result<Document> {
    let entries = api::entries(&document);
    if entries.is_empty() {
        return Ok(document);
    }
    let mut ids = UniqueIds::new('-');
    for name in names_in(&document) {
        ids.claim_numbered(name);
    }
    let mut writer = Writer {
        out: Rewriter::new(&document, cx.limits()),
        entries: &entries,
        ids,
        level: 1,
        holds,
    };
    writer.blocks(document.root());
    writer.out.finish()
}

struct Writer<'a, 'e> {
    out: Rewriter<'a>,
    /// Those that are still to come.
    entries: &'e [Entry<'a>],
    ids: UniqueIds,
    /// That of the last heading of the document's own.
    level: u8,
    holds: Holds,
}

impl<'a> Writer<'a, '_> {
    fn blocks(&mut self, parent: Node<'a>) {
        let blocks: Vec<Node<'a>> = parent.children().collect();
        let mut rest = &blocks[..];
        while let Some(&block) = rest.first() {
            let next = self.entries.first();
            let next_start = next.map_or(usize::MAX, |entry| entry.lines[0].index());
            let gap = rest.iter().take_while(|&&block| is_blank(block)).count();
            let parameters = rest.iter().take_while(|&&block| is_parameter(block)).count();
            let count = match next {
                Some(entry) if block.index() == next_start => {
                    self.entries = &self.entries[1..];
                    self.entry(entry, parent.tag() == Tag::Document);
                    entry.lines.len()
                }
                // The heading stands for the empty lines and the rule between entries.
                _ if gap > 0 && rest.get(gap).is_some_and(|after| after.index() == next_start) => {
                    gap
                }
                _ if gap > 0 => {
                    for &blank in &rest[..gap] {
                        self.out.copy(blank);
                    }
                    gap
                }
                _ if parameters > 0 => {
                    self.parameters(&rest[..parameters]);
                    parameters
                }
                _ => {
                    self.other(block, next_start);
                    1
                }
            };
            rest = &rest[count..];
        }
    }

    fn other(&mut self, block: Node<'a>, next_start: usize) {
        if let Some(Kind::Heading(heading)) = std::iter::once(block)
            .chain(block.descendants())
            .map(Node::kind)
            .find(|kind| kind.tag() == Tag::Heading)
        {
            self.level = heading.level;
        }
        if block.extent().contains(&next_start) {
            self.out.open_like(block);
            self.blocks(block);
            self.out.close();
        } else {
            self.out.copy(block);
        }
    }

    fn entry(&mut self, entry: &Entry<'a>, is_in_outline: bool) {
        self.out.at(entry.lines[0].place());
        let inlines = || entry.lines.iter().flat_map(|line| line.descendants());
        for node in inlines().filter(|node| matches!(node.tag(), Tag::Anchor | Tag::Comment)) {
            self.out.add(node.kind());
        }
        if is_in_outline {
            self.heading(entry);
        }
        let code = self.out.open(Kind::CodeBlock(CodeBlock::new(
            if self.holds.has(Feature::CodeLanguage) { CPP } else { "" },
        )));
        self.out.set_recovered(code);
        for (position, &line) in entry.lines.iter().enumerate() {
            if position > 0 {
                self.out.add(Kind::LineBreak);
            }
            self.without_links(line);
        }
        self.out.close();
        self.links(inlines());
    }

    fn heading(&mut self, entry: &Entry<'a>) {
        let mut names: Vec<&str> = entry.declarations.iter().map(|own| own.short_name()).collect();
        names.dedup();
        const MAX_NAMES: usize = 3;
        let more = if names.len() > MAX_NAMES { ", …" } else { "" };
        let title = names[..names.len().min(MAX_NAMES)].join(", ") + more;
        // A page that describes one class has its name as its title already.
        let is_title =
            entry.declarations[0].line.document().metadata().get("title") == Some(&title);
        if is_title && self.level == 1 && !entry.declarations[0].label.contains('(') {
            return;
        }
        let id = self.ids.claim(slug(&title));
        let heading = self.out.open(Kind::Heading(
            Heading::new((self.level + 1).min(self.holds.heading_levels())).with_id(&id),
        ));
        self.out.set_recovered(heading);
        self.out.wrap(Kind::Generated, &title);
        self.out.close();
    }

    fn without_links(&mut self, parent: Node<'a>) {
        for node in parent.children() {
            match node.tag() {
                Tag::Link | Tag::Anchor => self.without_links(node),
                Tag::Comment => {}
                _ => self.out.copy(node),
            }
        }
    }

    /// Fenced code holds no link, so those of a declaration follow it, each once.
    fn links(&mut self, inlines: impl Iterator<Item = Node<'a>>) {
        let mut seen: FxHashSet<Target<'a>> = FxHashSet::default();
        for node in inlines {
            // A symbol that no tree has resolved leads nowhere.
            let Kind::Link(link @ Link { target, .. }) = node.kind() else { continue };
            if matches!(target, Target::Symbol(_)) {
                continue;
            }
            let words = node.plain_text();
            if words.trim().is_empty() || !seen.insert(target) {
                continue;
            }
            if seen.len() == 1 {
                self.out.open(Kind::Paragraph);
                self.out.open(Kind::Generated);
            }
            self.out.text(if seen.len() == 1 { "→ " } else { ", " });
            self.out.wrap(Kind::Link(link), words.trim());
        }
        if !seen.is_empty() {
            self.out.close();
            self.out.close();
        }
    }

    fn parameters(&mut self, lines: &[Node<'a>]) {
        let mut code = Look::default();
        code.text.font = Some(self.out.font("Courier New", Family::Mono));
        let code = self.out.look(&code);
        self.out.at(lines[0].place());
        self.out.open(Kind::List(List::bullets()));
        for &line in lines {
            self.out.open(Kind::Item(Item::default()));
            self.out.open_like(line);
            let mut inlines = line.children();
            let name: String = inlines.by_ref().map_while(Node::text).collect();
            // A few words, such as "Return value", are a label and no name.
            let is_name = !name.trim().contains(char::is_whitespace);
            self.out.run(name.trim(), if is_name { code } else { doc_model::LookId::NONE });
            if !name.trim_end().ends_with(':') {
                self.out.wrap(Kind::Generated, ":");
            }
            self.out.text(" ");
            for inline in inlines {
                self.out.copy(inline);
            }
            self.out.close();
            self.out.close();
        }
        self.out.close();
    }
}

fn is_blank(block: Node<'_>) -> bool {
    let is_space = |node: Node<'_>| node.text().is_some_and(|text| text.trim().is_empty());
    block.tag() == Tag::Paragraph && block.children().all(is_space)
}

/// Whether a paragraph is a name, a tab and an explanation, in a style for parameters or with a
/// name of one word in fixed pitch.
fn is_parameter(block: Node<'_>) -> bool {
    let mut words = block.children().take_while(|node| node.tag() == Tag::Text);
    let Some(first) =
        words.next().filter(|first| first.text().is_some_and(|text| !text.trim().is_empty()))
    else {
        return false;
    };
    let is_before_tab =
        block.children().nth(1 + words.count()).is_some_and(|next| next.tag() == Tag::Tab);
    let is_code = first.styled_look().text.font.is_some_and(|font| font.family == Family::Mono);
    let is_styled = PARAMETER_STYLES.contains(&api::style_name(block));
    block.tag() == Tag::Paragraph
        && is_before_tab
        && (is_styled || is_code && api::style_name(block) == "desc")
}
