//! Finds the entries of an API reference: paragraphs that are labelled with what they declare.
//!
//! Such a label is a C++ signature (`Pot::Fill(int)const`) or a qualified name (`Pot::size`), and
//! that of a type ends in its kind (`Pot::class`).

use doc_model::{Document, Kind, Node, Tag};

/// The styles of declarations in the reference of U++.
const STYLES: [&str; 4] = ["class", "item", "codeitem", "structitem"];
/// What a label has after the name of a type.
const KINDS: [&str; 5] = ["::class", "::struct", "::union", "::typedef", "::enum"];
/// The namespace that the same reference gives some labels and not others.
const IMPLIED_NAMESPACE: &str = "Upp::";
/// In any other style, a longer paragraph is prose that merely carries a label.
const LONGEST_UNSTYLED: usize = 200;

/// One thing that an entry declares.
#[derive(Clone, Debug)]
pub struct Declaration<'a> {
    /// The paragraph.
    pub line: Node<'a>,
    /// The name of its anchor.
    pub label: &'a str,
    /// The name with its classes, as in `Pot::Fill`.
    pub name: String,
}

impl Declaration<'_> {
    /// The name without its classes, as in `Fill`.
    pub fn short_name(&self) -> &str {
        split_scope(&self.name).1
    }
}

/// Declarations that stand together over one description.
#[derive(Clone, Debug, Default)]
pub struct Entry<'a> {
    /// Its paragraphs, with those that have no label, such as `template <class T>`.
    pub lines: Vec<Node<'a>>,
    /// At least one.
    pub declarations: Vec<Declaration<'a>>,
}

/// The entries of a document made of looks, in order.
pub fn entries(document: &Document) -> Vec<Entry<'_>> {
    let mut entries = Vec::new();
    if document.base_look().is_some() && document.has(Tag::Anchor) {
        collect(document.root(), &mut entries);
    }
    entries
}

fn collect<'a>(parent: Node<'a>, entries: &mut Vec<Entry<'a>>) {
    let mut open = Entry::default();
    for block in parent.children() {
        let declaration = declaration(block);
        if declaration.is_some() || continues_declaration(block) {
            open.lines.push(block);
            open.declarations.extend(declaration);
            continue;
        }
        close(&mut open, entries);
        if !block.holds_inlines() {
            collect(block, entries);
        }
    }
    close(&mut open, entries);
}

fn close<'a>(open: &mut Entry<'a>, entries: &mut Vec<Entry<'a>>) {
    if open.declarations.is_empty() {
        open.lines.clear();
    } else {
        entries.push(std::mem::take(open));
    }
}

/// The name of a block's paragraph style, or nothing.
pub fn style_name(block: Node<'_>) -> &str {
    block.look().style.map_or("", |id| &block.document().style(id).name)
}

/// Whether a block without a label belongs to the declaration beside it.
fn continues_declaration(block: Node<'_>) -> bool {
    if block.tag() != Tag::Paragraph {
        return false;
    }
    let mut texts = block.descendants().filter_map(Node::text).map(str::trim);
    let Some(first) = texts.find(|text| !text.is_empty()) else { return false };
    STYLES.contains(&style_name(block))
        || first.starts_with("template") && block.plain_text().trim_end().ends_with('>')
}

fn declaration(block: Node<'_>) -> Option<Declaration<'_>> {
    if !matches!(block.tag(), Tag::Paragraph | Tag::CodeBlock) {
        return None;
    }
    // A list's marker may stand before the anchor.
    let label = block.children().take(2).find_map(|child| match child.kind() {
        Kind::Anchor(name) => Some(name),
        _ => None,
    })?;
    let is_styled = STYLES.contains(&style_name(block));
    if !is_styled && !label.contains("::") && !label.contains('(') {
        return None;
    }
    let name = declared_name(label)?;
    let text = block.plain_text();
    let short_name = split_scope(&name).1;
    let word = if short_name.starts_with("operator") { "operator" } else { short_name };
    let is_declaration = if is_styled {
        !text.trim().is_empty()
    } else {
        text.contains(word) && text.len() <= LONGEST_UNSTYLED && !text.trim_end().ends_with('.')
    };
    is_declaration.then_some(Declaration { line: block, label, name })
}

/// The qualified name that a label declares.
///
/// ```
/// use doc_code::api::declared_name;
/// assert_eq!(declared_name("Upp::Pot<T>::Fill(int)const").as_deref(), Some("Pot::Fill"));
/// assert_eq!(declared_name("::Pot::operator()(int)").as_deref(), Some("Pot::operator()"));
/// assert_eq!(declared_name("Pot::class").as_deref(), Some("Pot"));
/// assert_eq!(declared_name("3.2"), None);
/// ```
pub fn declared_name(label: &str) -> Option<String> {
    let label = label.trim().trim_start_matches("::");
    let label = label.strip_prefix(IMPLIED_NAMESPACE).unwrap_or(label);
    let label = KINDS.iter().find_map(|kind| label.strip_suffix(kind)).unwrap_or(label);
    let mut name = String::with_capacity(label.len());
    let mut open_angles: usize = 0;
    for (at, c) in label.char_indices() {
        let starts_name = open_angles == 0 && (name.is_empty() || name.ends_with("::"));
        if let Some(operator) = operator_name(&label[at..]).filter(|_| starts_name) {
            return Some(name + operator);
        }
        match c {
            '<' => open_angles += 1,
            '>' => open_angles = open_angles.saturating_sub(1),
            _ if open_angles > 0 || c == ' ' => {}
            '(' => break,
            _ if c.is_ascii_alphanumeric() || matches!(c, '_' | ':' | '~') => name.push(c),
            _ => return None,
        }
    }
    let is_name = split_scope(&name).1.starts_with(|c: char| !c.is_ascii_digit() && c != ':');
    is_name.then_some(name)
}

/// `operator+=` or `operator bool`, if `text` starts with such a name.
fn operator_name(text: &str) -> Option<&str> {
    const WORD: &str = "operator";
    let rest = text.strip_prefix(WORD)?;
    if rest.starts_with(|c: char| c.is_ascii_alphanumeric() || c == '_') {
        return None;
    }
    // The brackets of the call operator come before those of its parameters.
    let skipped = WORD.len() + if rest.starts_with("()") { 2 } else { 0 };
    Some(&text[..text[skipped..].find('(').map_or(text.len(), |end| skipped + end)])
}

/// The classes of a qualified name, and the name in them.
pub fn split_scope(name: &str) -> (&str, &str) {
    // The type after `operator` may be qualified too.
    let conversion = if name.contains(' ') { name.find("operator ") } else { None };
    let searched = &name.as_bytes()[..conversion.unwrap_or(name.len())];
    // Names are short, and `rfind` takes longer to prepare than this takes to look.
    let separator = searched.windows(2).rposition(|pair| pair == b"::");
    separator.map_or(("", name), |end| (&name[..end], &name[end + 2..]))
}
