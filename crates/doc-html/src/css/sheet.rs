//! Holds the rules of a page's style sheets, and finds those that apply to an element.

use doc_model::Builder;
use rustc_hash::FxHashMap;

use super::selector::{Selector, Test};
use super::{Declared, Weighted, syntax};
use crate::parse::{Dom, Id};

/// Matching may take this many steps for each byte of the page. Real pages need fewer than one.
const STEPS_PER_BYTE: usize = 20;
const LEAST_STEPS: usize = 10_000_000;
/// Each selector takes hundreds of bytes, so their number has a bound of its own.
const MAX_RULES: usize = 100_000;

struct Rule {
    selector: Selector,
    specificity: [usize; 3],
    /// Its place in [`Sheet::blocks`], which is in the order of the source.
    block: usize,
}

type Index = FxHashMap<String, Vec<usize>>;

#[derive(Default)]
pub struct Sheet {
    rules: Vec<Rule>,
    blocks: Vec<Weighted>,
    by_id: Index,
    by_class: Index,
    by_type: Index,
    for_any: Vec<usize>,
    steps: usize,
    matched: Vec<([usize; 3], usize)>,
}

impl Sheet {
    pub fn new(page_bytes: usize) -> Self {
        let steps = page_bytes.saturating_mul(STEPS_PER_BYTE).max(LEAST_STEPS);
        Self { steps, ..Self::default() }
    }

    /// Whether rules have been passed over, because there were too many to try.
    pub fn is_exhausted(&self) -> bool {
        self.steps == 0 || self.rules.len() >= MAX_RULES
    }

    /// Adds the rules in `text`. At-rules are skipped whole.
    pub fn add(&mut self, text: &str, out: &mut Builder) {
        let text = syntax::without_comments(text);
        let mut rest = &*text;
        while self.rules.len() < MAX_RULES {
            rest = rest.trim_start();
            if let Some(after) = rest.strip_prefix("<!--").or(rest.strip_prefix("-->")) {
                rest = after;
                continue;
            }
            let is_at_rule = rest.starts_with('@');
            let ends_prelude = |byte: u8| byte == b'{' || is_at_rule && byte == b';';
            let Some(start) = syntax::find(rest, ends_prelude) else { return };
            let prelude = &rest[..start];
            let inside = &rest[start + 1..];
            if rest.as_bytes()[start] == b';' {
                rest = inside;
                continue;
            }
            let end = syntax::find(inside, |byte| byte == b'}').unwrap_or(inside.len());
            if !is_at_rule {
                self.add_rule(prelude, Weighted::parse(&inside[..end], out));
            }
            rest = inside.get(end + 1..).unwrap_or("");
        }
    }

    fn add_rule(&mut self, selectors: &str, block: Weighted) {
        if block.normal == Declared::default() && block.important.is_none() {
            return;
        }
        let first = self.rules.len();
        for selector in syntax::split(selectors, b',').filter_map(Selector::parse).take(MAX_RULES) {
            let list = match selector.key() {
                Some(Test::Id(id)) => self.by_id.entry(id.clone()).or_default(),
                Some(Test::Class(class)) => self.by_class.entry(class.clone()).or_default(),
                Some(Test::Type(name)) => self.by_type.entry(name.clone()).or_default(),
                _ => &mut self.for_any,
            };
            list.push(self.rules.len());
            let specificity = selector.specificity();
            self.rules.push(Rule { selector, specificity, block: self.blocks.len() });
        }
        if self.rules.len() > first {
            self.blocks.push(block);
        }
    }

    /// What the rules declare for `element`, if any applies.
    pub fn declared(&mut self, dom: &Dom, element: Id) -> Option<Weighted> {
        if self.rules.is_empty() {
            return None;
        }
        let classes = dom.attribute(element, "class").unwrap_or("").split_ascii_whitespace();
        let by_id = dom.attribute(element, "id").and_then(|id| self.by_id.get(id));
        let lists = [Some(&self.for_any), self.by_type.get(dom.name(element)), by_id];
        let lists = lists.into_iter().chain(classes.map(|class| self.by_class.get(class)));
        self.matched.clear();
        for rule in lists.flatten().flatten().map(|&index| &self.rules[index]) {
            if self.steps == 0 {
                return None;
            }
            if rule.selector.matches(dom, element, &mut self.steps) {
                self.matched.push((rule.specificity, rule.block));
            }
        }
        self.matched.sort_unstable();
        let mut blocks = self.matched.iter().map(|&(_, block)| &self.blocks[block]);
        let mut all = *blocks.next()?;
        for block in blocks {
            all.normal.apply(&block.normal);
            if let Some(important) = &block.important {
                all.important.get_or_insert_default().apply(important);
            }
        }
        Some(all)
    }
}
