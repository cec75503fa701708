//! Plans every link before any is written.
//!
//! A link can leave its URI to the end of the document only if no other link has the same text
//! and another URI, since a reader takes the first URI that it meets.

use doc_layout::anchors::{UniqueIds, name_of, slug, web_id};
use doc_model::{Context, Document, Kind, Node, Tag, Target};
use doc_text::Fill;
use rustc_hash::{FxHashMap, FxHashSet};

use super::losses;
use crate::NAME;
use crate::inline::{Inline, SharedLinks, is_uri_after_bar, is_uri_alone, punctuated, resolve};

/// How a link is written.
#[derive(Debug)]
pub enum Form {
    /// In angle brackets.
    Native { text: String, uri: String },
    /// As raw HTML, because its text has a bar or a bracket.
    Html { uri: String },
}

#[derive(Default)]
pub struct Links<'a> {
    /// By the index of the link, or of the citation that holds it.
    forms: FxHashMap<usize, Form>,
    /// What a reader will find for each text.
    pub shared: SharedLinks,
    /// The texts that lead to more than one place.
    ambiguous: FxHashSet<String>,
    /// In the order of first use.
    texts: Vec<String>,
    /// The names that links lead to.
    targets: FxHashSet<&'a str>,
    /// The id that a reader will give the heading that has, or holds, each name.
    heading_ids: FxHashMap<&'a str, String>,
}

impl<'a> Links<'a> {
    pub fn plan(document: &'a Document, cx: &mut Context) -> Self {
        let mut links = Self::default();
        let mut all = Vec::new();
        let mut passed = 0;
        for node in document.nodes_of(&[Tag::Link, Tag::Citation, Tag::CodeBlock]) {
            let first_link = match node.tag() {
                _ if node.index() < passed => continue,
                Tag::Link => Some(node),
                Tag::Citation => node.descendants().find(|inner| inner.tag() == Tag::Link),
                _ => None,
            };
            passed = node.extent().end;
            if let Some(Kind::Link(link)) = first_link.map(Node::kind) {
                if let Target::Anchor(name) | Target::Symbol(name) = link.target {
                    links.targets.insert(name);
                }
                all.push((node, link.target));
            }
        }
        if !links.targets.is_empty() {
            links.name_headings(document);
        }
        for (node, target) in all {
            match links.form(node, target, cx) {
                Some(form) => _ = links.forms.insert(node.index(), form),
                None => cx.lose(&losses::LINK, node.place()),
            }
        }
        links.keep_unused(document);
        links
    }

    fn name_headings(&mut self, document: &'a Document) {
        let mut ids = UniqueIds::new('-');
        for heading in document.nodes_of(&[Tag::Heading]) {
            let id = slug(&heading_words(heading));
            if id.is_empty() {
                continue;
            }
            let id = ids.claim(id);
            for name in std::iter::once(heading).chain(heading.descendants()).filter_map(name_of) {
                self.heading_ids.entry(name).or_insert_with(|| id.clone());
            }
        }
    }

    fn form(&mut self, node: Node<'_>, target: Target<'_>, cx: &mut Context) -> Option<Form> {
        let typed = words(node);
        let uri = self.uri(target)?;
        if typed.is_empty() {
            return None;
        }
        if typed == uri && is_uri_alone(&uri) && !uri.contains('|') {
            return Some(Form::Native { text: String::new(), uri });
        }
        let is_citation = node.tag() == Tag::Citation;
        let typed = if is_citation { citable(&typed) } else { typed };
        let mut after_openers = typed.split('<').skip(1);
        if typed.contains(['|', '>'])
            || typed.starts_with('<')
            || after_openers.any(|rest| !rest.starts_with(' '))
        {
            return (!target.runs_code()).then_some(Form::Html { uri });
        }
        let text = punctuated(typed.as_str().into()).into_owned();
        if text != typed {
            cx.lose(&losses::PUNCTUATION, node.place());
        }
        self.share(&text, &uri);
        Some(Form::Native { text, uri })
    }

    fn share(&mut self, text: &str, uri: &str) {
        match self.shared.get(text) {
            Some(known) if known == uri => {}
            Some(_) => _ = self.ambiguous.insert(text.to_owned()),
            None => {
                self.shared.add(text, uri);
                self.texts.push(text.to_owned());
            }
        }
    }

    fn uri(&self, target: Target<'_>) -> Option<String> {
        let href = match target {
            Target::Anchor(name) | Target::Symbol(name) => match self.heading_ids.get(name) {
                Some(id) => format!("#{id}").into(),
                None => format!("#{name}").into(),
            },
            _ => target.href(),
        };
        let is_inner = href.starts_with('#');
        let is_barred = |c: char| c <= ' ' || matches!(c, '<' | '>');
        if is_inner && href.contains(is_barred) {
            return Some(format!("#{}", web_id(&href[1..])));
        }
        let uri = doc_text::encode_percent(href.trim(), is_barred);
        match is_uri_after_bar(&uri) {
            true => Some(uri),
            false => {
                (!uri.is_empty() && Target::scheme(&uri).is_none()).then(|| format!("./{uri}"))
            }
        }
    }

    /// Adds the definitions that textframe's reader met and that no link uses.
    fn keep_unused(&mut self, document: &Document) {
        let mut inline = Inline::default();
        let none = SharedLinks::default();
        for block in document.extras().all(NAME) {
            for (text, uri) in inline.definitions(block).map(|link| resolve(link, &none)) {
                if self.shared.get(&text).is_none() {
                    self.share(&text, &uri);
                }
            }
        }
    }

    pub fn form_of(&self, node: Node<'_>) -> Option<&Form> {
        self.forms.get(&node.index())
    }

    /// Whether a link leads to the anchor, which no heading's id stands in for.
    pub fn needs_anchor(&self, name: &str) -> bool {
        self.targets.contains(name) && !self.heading_ids.contains_key(name)
    }

    fn is_shared(&self, text: &str) -> bool {
        !self.ambiguous.contains(text) && !is_uri_alone(text)
    }

    /// Appends a link in its brackets.
    pub fn push(&self, out: &mut String, text: &str, uri: &str) {
        match text {
            "" => out.extend(["<", uri, ">"]),
            _ if self.is_shared(text) => out.extend(["<", text, ">"]),
            _ => out.extend(["<", text, " | ", uri, ">"]),
        }
    }

    /// The lines that give each shared text its URI.
    pub fn definitions(&self, width: usize) -> String {
        let mut out = String::new();
        for text in self.texts.iter().filter(|text| self.is_shared(text)) {
            let uri = self.shared.get(text).unwrap_or_default();
            if doc_text::width(text) + doc_text::width(uri) + "< | >".len() <= width {
                out.extend(["<", text, " | ", uri, ">\n"]);
            } else {
                Fill::new(width, "", "    ").push(&mut out, &format!("<{text} |"));
                out.extend(["    ", uri, "\n>\n"]);
            }
        }
        out
    }
}

/// A node's text with single spaces between its words.
pub fn words(node: Node<'_>) -> String {
    single_spaced(node.plain_text())
}

/// The words from which a reader makes a heading's id.
fn heading_words(heading: Node<'_>) -> String {
    let mut text = String::new();
    for node in heading.descendants() {
        match node.kind() {
            Kind::Raw(raw) => doc_html::scan::push_text(&mut text, raw.text),
            _ if node.is_empty() => node.push_plain_text(&mut text),
            _ => {}
        }
    }
    single_spaced(text)
}

fn single_spaced(mut text: String) -> String {
    text.retain(|c| c >= ' ' || c.is_whitespace());
    let is_uneven = |byte: u8, next: u8| (byte < b' ') | (byte == b' ') & (next == b' ');
    if doc_text::find_by(text.as_bytes(), 0..text.len(), is_uneven) == text.len()
        && text.trim_matches(' ').len() == text.len()
    {
        return text;
    }
    let words = text.split(|c: char| c <= ' ').filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ")
}

/// `text` with look-alikes for what a citation's brackets cannot hold.
pub fn citable(text: &str) -> String {
    text.replace('<', "‹").replace('>', "›").replace('|', "¦")
}
