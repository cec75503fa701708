//! Reads pandoc's metadata.

use std::collections::BTreeMap;

use doc_model::Result;
use doc_model::typed_metadata::{self, Entry, Value};

use super::{Element, Elements, Walk};

impl<'a> Walk<'a, '_> {
    pub(super) fn metadata(&mut self, map: BTreeMap<String, Element<'a>>) -> Result<()> {
        let mut entries = self.entries(map, 0)?;
        entries.sort_by_key(|entry| entry.key != "title");
        for (key, text) in typed_metadata::flatten(&entries).iter() {
            self.out.metadata_mut().add(key, text);
        }
        typed_metadata::keep(&entries, self.out);
        Ok(())
    }

    fn entries(&mut self, map: BTreeMap<String, Element<'a>>, depth: usize) -> Result<Vec<Entry>> {
        let entry = |(key, element)| Ok(Entry { key, value: self.value(element, depth)? });
        map.into_iter().map(entry).collect()
    }

    fn value(&mut self, element: Element<'a>, depth: usize) -> Result<Value> {
        self.cx.limits().check_depth(depth)?;
        let text = match element.name {
            "MetaBool" => return Ok(Value::Literal(self.content::<bool>(element)?.to_string())),
            "MetaList" => {
                let items = self.content::<Elements<'a>>(element)?.into_iter();
                return items
                    .map(|item| self.value(item, depth + 1))
                    .collect::<Result<_>>()
                    .map(Value::List);
            }
            "MetaMap" => {
                let map = self.content(element)?;
                return self.entries(map, depth + 1).map(Value::Map);
            }
            "MetaString" => self.content::<String>(element)?,
            "MetaBlocks" => {
                let blocks: Elements<'a> = self.content(element)?;
                self.plain_text(|walk| walk.blocks(&blocks))?
            }
            name => {
                let inlines: Elements<'a> = self.content(element)?;
                let text = self.plain_text(|walk| walk.inlines(&inlines))?;
                let is_words = inlines.iter().all(|inline| matches!(inline.name, "Str" | "Space"));
                if is_words || name != "MetaInlines" {
                    return Ok(Value::Text(text));
                }
                text
            }
        };
        let content = element.content.map_or("null", |content| content.get());
        Ok(Value::Rich { text, json: format!(r#"{{"t":"{}","c":{content}}}"#, element.name) })
    }
}
