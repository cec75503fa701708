//! Reads and matches selectors made of types, classes and ids, joined by spaces and `>`.

use crate::parse::{Dom, Id};

/// A longer selector is taken for one that is not understood, since matching recurses.
const MAX_COMPOUNDS: usize = 16;

/// One condition on an element.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    Id(String),
    Class(String),
    Type(String),
    /// `:not` around a list of types.
    OtherType(Vec<String>),
    Attribute(String),
}

#[derive(Debug, Default)]
struct Compound {
    tests: Vec<Test>,
    /// The compound before it must match the parent, and not just any ancestor.
    is_child: bool,
}

#[derive(Debug)]
pub struct Selector(Vec<Compound>);

impl Selector {
    /// `None` for a selector that is not understood, which must then match nothing.
    pub fn parse(text: &str) -> Option<Self> {
        let mut compounds = vec![Compound::default()];
        let mut rest = text;
        while !rest.is_empty() && compounds.len() <= MAX_COMPOUNDS {
            let after = rest.trim_start_matches(|c: char| c == '>' || c.is_ascii_whitespace());
            if after.len() < rest.len() {
                let is_child = rest[..rest.len() - after.len()].contains('>');
                compounds.push(Compound { tests: Vec::new(), is_child });
            }
            rest = match after.strip_prefix('*') {
                Some(rest) => rest,
                None => {
                    let (test, rest) = test(after)?;
                    compounds.last_mut()?.tests.push(test);
                    rest
                }
            };
        }
        (rest.is_empty() && !text.is_empty()).then_some(Self(compounds))
    }

    /// The numbers of its ids, classes and types.
    pub fn specificity(&self) -> [usize; 3] {
        let mut counts = [0; 3];
        for test in self.0.iter().flat_map(|compound| &compound.tests) {
            counts[rank(test)] += 1;
        }
        counts
    }

    /// The rarest thing that an element must have to match, by which to look the selector up.
    pub fn key(&self) -> Option<&Test> {
        let is_key = |test: &&Test| matches!(test, Test::Id(_) | Test::Class(_) | Test::Type(_));
        self.0.last()?.tests.iter().filter(is_key).min_by_key(|test| rank(test))
    }

    /// It gives up, as no match, when `steps` runs out.
    pub fn matches(&self, dom: &Dom, element: Id, steps: &mut usize) -> bool {
        matches(&self.0, dom, element, steps)
    }
}

fn rank(test: &Test) -> usize {
    match test {
        Test::Id(_) => 0,
        Test::Class(_) | Test::Attribute(_) => 1,
        Test::Type(_) | Test::OtherType(_) => 2,
    }
}

/// The test that starts `text`, and what follows it.
fn test(text: &str) -> Option<(Test, &str)> {
    if let Some(rest) = text.strip_prefix(":not(") {
        let (list, rest) = rest.split_once(')')?;
        let whole = |item: &str| Some(name(item.trim()).filter(|it| it.1.is_empty())?.0);
        let types = list.split(',').map(whole).collect::<Option<_>>()?;
        return Some((Test::OtherType(types), rest));
    }
    if let Some(rest) = text.strip_prefix(":link") {
        return Some((Test::Attribute("href".to_owned()), rest));
    }
    if let Some(rest) = text.strip_prefix('[') {
        let (name, rest) = name(rest)?;
        return Some((Test::Attribute(name), rest.strip_prefix(']')?));
    }
    match text.strip_prefix(['.', '#']).and_then(name) {
        Some((name, rest)) if text.starts_with('.') => Some((Test::Class(name), rest)),
        Some((name, rest)) => Some((Test::Id(name), rest)),
        None => name(text).map(|(name, rest)| (Test::Type(name.to_ascii_lowercase()), rest)),
    }
}

fn name(text: &str) -> Option<(String, &str)> {
    let rest = text.trim_start_matches(|c: char| c.is_alphanumeric() || c == '-' || c == '_');
    (rest.len() < text.len()).then(|| (text[..text.len() - rest.len()].to_owned(), rest))
}

fn matches(compounds: &[Compound], dom: &Dom, element: Id, steps: &mut usize) -> bool {
    let Some((last, outer)) = compounds.split_last() else { return true };
    *steps = steps.saturating_sub(1);
    if *steps == 0 || !last.tests.iter().all(|test| passes(test, dom, element, steps)) {
        return false;
    }
    let reach = if last.is_child { 1 } else { usize::MAX };
    outer.is_empty()
        || dom.ancestors(element).take(reach).any(|above| matches(outer, dom, above, steps))
}

fn passes(test: &Test, dom: &Dom, element: Id, steps: &mut usize) -> bool {
    let (passes, work) = match test {
        Test::Id(id) => (dom.attribute(element, "id") == Some(id), 1),
        Test::Class(class) => {
            let length = dom.attribute(element, "class").map_or(0, str::len);
            (dom.has_class(element, class), 1 + length / 16)
        }
        Test::Type(name) => (dom.name(element) == name, 1),
        Test::OtherType(names) => (names.iter().all(|name| dom.name(element) != name), names.len()),
        Test::Attribute(name) => (dom.attribute(element, name).is_some(), 1),
    };
    *steps = steps.saturating_sub(work);
    passes && *steps > 0
}
