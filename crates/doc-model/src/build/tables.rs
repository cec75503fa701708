//! The builder's calls for what nodes point to, and for the facts about the whole document.

use std::hash::Hash;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Builder;
use crate::store::MAX_LOOKS;
use crate::{
    Diagnostic, Extra, Family, Font, Look, LookId, Metadata, Name, PageSetup, Resource, ResourceId,
    Style, StyleId, TabStop, TabsId,
};

/// Finds the id of a value that is already in the tables. A rewritten document starts with full
/// tables and most passes add nothing to them, so each map catches up only when it is asked.
#[derive(Debug, Default)]
pub(super) struct Interned {
    looks: FxHashMap<Look, LookId>,
    names: FxHashMap<Arc<str>, Name>,
    tabs: FxHashMap<Arc<[TabStop]>, TabsId>,
    resource_bytes: usize,
}

fn catch_up<K: Clone + Eq + Hash, V>(map: &mut FxHashMap<K, V>, table: &[K], id: fn(u32) -> V) {
    let known = map.len();
    if known < table.len() {
        map.extend(table[known..].iter().cloned().zip((known as u32..).map(id)));
    }
}

impl Builder {
    /// Interns a look. This hashes it, so a reader that changes looks every few bytes keeps its
    /// own map from its compact state to the id.
    pub fn look(&mut self, look: &Look) -> LookId {
        catch_up(&mut self.interned.looks, &self.tables.looks, LookId);
        if let Some(&id) = self.interned.looks.get(look) {
            return id;
        }
        if !self.has_room_for(self.tables.looks.len(), "looks") {
            return LookId::NONE;
        }
        let id = LookId(self.tables.looks.len() as u32);
        self.tables.looks.push(*look);
        self.interned.looks.insert(*look, id);
        id
    }

    /// The look that an id stands for.
    pub fn look_of(&self, id: LookId) -> &Look {
        &self.tables.looks[id.index()]
    }

    /// Interns a string: a font's name, a language.
    pub fn name(&mut self, text: &str) -> Name {
        catch_up(&mut self.interned.names, &self.tables.names, Name);
        if let Some(&name) = self.interned.names.get(text) {
            return name;
        }
        if !self.has_room_for(self.tables.names.len(), "fonts and languages") {
            return Name(0);
        }
        let name = Name(self.tables.names.len() as u32);
        let text = Arc::<str>::from(text);
        self.tables.names.push(text.clone());
        self.interned.names.insert(text, name);
        name
    }

    /// The typeface called `name`.
    pub fn font(&mut self, name: &str, family: Family) -> Font {
        Font::new(self.name(name), family)
    }

    /// Data for [`Look::extra`] that only `format` understands.
    pub fn extra(&mut self, format: &str, data: &str) -> Extra {
        Extra { format: self.name(format), data: self.name(data) }
    }

    /// Interns a list of tab stops.
    pub fn tab_stops(&mut self, stops: &[TabStop]) -> TabsId {
        catch_up(&mut self.interned.tabs, &self.tables.tabs, TabsId);
        if let Some(&id) = self.interned.tabs.get(stops) {
            return id;
        }
        let id = TabsId(self.tables.tabs.len() as u32);
        self.count_resource_bytes(size_of_val(stops) + size_of::<Look>());
        if self.failure.is_some() && !self.tables.tabs.is_empty() {
            return TabsId(0);
        }
        let stops = Arc::<[TabStop]>::from(stops);
        self.tables.tabs.push(stops.clone());
        self.interned.tabs.insert(stops, id);
        id
    }

    /// Defines a named style.
    pub fn add_style(&mut self, style: Style) -> StyleId {
        if !self.has_room_for(self.tables.styles.len(), "styles") {
            return StyleId(0);
        }
        self.tables.styled_looks.clear();
        self.tables.styles.push(style);
        StyleId(self.tables.styles.len() as u32 - 1)
    }

    /// A style, to change it: a format may name a parent before it defines it.
    pub fn style_mut(&mut self, id: StyleId) -> &mut Style {
        self.tables.styled_looks.clear();
        &mut self.tables.styles[id.index()]
    }

    /// Embeds a file.
    pub fn add_resource(&mut self, resource: Resource) -> ResourceId {
        self.count_resource_bytes(resource.data().len() + size_of::<Resource>());
        let kept = if self.failure.is_none() { resource } else { Resource::new("", Vec::new()) };
        self.tables.resources.push(kept);
        ResourceId(self.tables.resources.len() as u32 - 1)
    }

    /// The title, authors and the like.
    pub fn metadata_mut(&mut self) -> &mut Metadata {
        &mut self.tables.metadata
    }

    /// What formats leave with the whole document, each under the format's name.
    pub fn extras_mut(&mut self) -> &mut Metadata {
        &mut self.tables.extras
    }

    /// Describes the paper.
    pub fn set_page(&mut self, page: Option<PageSetup>) {
        self.tables.page = page;
    }

    /// Says that the document is made of looks, and which look all others start from.
    /// See [`Document::base_look`](crate::Document::base_look).
    pub fn set_base_look(&mut self, look: Option<&Look>) {
        self.tables.base_look = look.map(|look| self.look(look));
    }

    /// Says which engine must run on the document before it is final, such as `velocity`.
    pub fn set_template_language(&mut self, language: Option<&str>) {
        self.tables.template_language = language.map(str::to_owned);
    }

    fn has_room_for(&mut self, count: usize, what: &str) -> bool {
        let most = self.limits.looks.clamp(1, MAX_LOOKS);
        if count >= most {
            let message =
                format!("the document has more than {most} distinct {what}, which is the limit");
            self.fail(Diagnostic::error("limit.looks", message));
        }
        count < most
    }

    fn count_resource_bytes(&mut self, bytes: usize) {
        self.interned.resource_bytes += bytes;
        if self.interned.resource_bytes > self.limits.unpacked_bytes {
            self.fail(self.limits.too_much_text());
        }
    }
}
