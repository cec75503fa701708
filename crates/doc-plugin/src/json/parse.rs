//! Parses the nodes into one flat list, in one pass.
//!
//! A node's `children` may come before its `type`, so nothing can be built until its object ends.
//! Properties stay unparsed slices of the input, which also gives each its place.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use serde::Deserialize;
use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

/// A string that is borrowed from the input unless it has escapes.
#[derive(Default, Deserialize)]
pub struct Text<'a>(#[serde(borrow)] pub Cow<'a, str>);

pub type Property<'a> = (Cow<'a, str>, &'a RawValue);

pub enum Step<'a> {
    Text(Cow<'a, str>),
    /// The start of a node, with its stretch of the properties.
    Open(Range<u32>),
    Close,
}

#[derive(Default)]
pub struct Nodes<'a> {
    pub steps: Vec<Step<'a>>,
    pub properties: Vec<Property<'a>>,
    /// The properties of the objects that are open.
    pending: Vec<Property<'a>>,
    /// The depth at which parsing stopped, if it was past the limit.
    pub too_deep: Option<usize>,
}

impl<'a> Nodes<'a> {
    /// Parses a list of nodes that nest at most `depth` deep.
    pub fn parse(&mut self, list: &'a str, depth: usize) -> serde_json::Result<()> {
        let mut parser = serde_json::Deserializer::from_str(list);
        parser.disable_recursion_limit();
        List(Node { nodes: self, depth: 0, max_depth: depth }).deserialize(&mut parser)
    }
}

struct Node<'n, 'a> {
    nodes: &'n mut Nodes<'a>,
    depth: usize,
    max_depth: usize,
}

struct List<'n, 'a>(Node<'n, 'a>);

impl<'a> DeserializeSeed<'a> for List<'_, 'a> {
    type Value = ();

    fn deserialize<D: de::Deserializer<'a>>(self, parser: D) -> Result<(), D::Error> {
        parser.deserialize_seq(self)
    }
}

impl<'a> Visitor<'a> for List<'_, 'a> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list of nodes")
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut list: A) -> Result<(), A::Error> {
        let Node { nodes, depth, max_depth } = self.0;
        while list.next_element_seed(Node { nodes, depth, max_depth })?.is_some() {}
        Ok(())
    }
}

impl<'a> DeserializeSeed<'a> for Node<'_, 'a> {
    type Value = ();

    fn deserialize<D: de::Deserializer<'a>>(self, parser: D) -> Result<(), D::Error> {
        parser.deserialize_any(self)
    }
}

impl<'a> Visitor<'a> for Node<'_, 'a> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a node, which is a string or an object")
    }

    fn visit_borrowed_str<E>(self, text: &'a str) -> Result<(), E> {
        self.nodes.steps.push(Step::Text(text.into()));
        Ok(())
    }

    fn visit_str<E>(self, text: &str) -> Result<(), E> {
        self.nodes.steps.push(Step::Text(text.to_owned().into()));
        Ok(())
    }

    fn visit_map<A: MapAccess<'a>>(self, mut object: A) -> Result<(), A::Error> {
        let Node { nodes, depth, max_depth } = self;
        if depth > max_depth {
            nodes.too_deep = Some(depth);
            return Err(de::Error::custom("too deep"));
        }
        let step = nodes.steps.len();
        let first = nodes.pending.len();
        nodes.steps.push(Step::Close);
        while let Some(Text(key)) = object.next_key()? {
            if key == "children" {
                object.next_value_seed(List(Node { nodes, depth: depth + 1, max_depth }))?;
            } else {
                nodes.pending.push((key, object.next_value()?));
            }
        }
        let start = nodes.properties.len() as u32;
        nodes.properties.extend(nodes.pending.drain(first..));
        nodes.steps[step] = Step::Open(start..nodes.properties.len() as u32);
        nodes.steps.push(Step::Close);
        Ok(())
    }
}
