//! Changes the properties of some nodes in place, which spares a copy of the whole document.

use crate::store::Store;
use crate::{Document, Kind, Limits, Node, Result};

/// New properties for some nodes of one document. They are gathered while it is read, and
/// [`Document::amend`] then puts them in.
///
/// ```
/// use doc_model::{Amendments, Builder, Kind, Limits};
/// let mut out = Builder::default();
/// out.add(Kind::Anchor("tea"));
/// let mut document = out.finish()?;
///
/// let mut amendments = Amendments::new(Limits::default());
/// for anchor in document.blocks() {
///     amendments.set(anchor, Kind::Anchor("milk"))?;
/// }
/// document.amend(amendments);
/// assert_eq!(document.blocks().next().unwrap().kind(), Kind::Anchor("milk"));
/// # Ok::<(), doc_model::Error>(())
/// ```
#[derive(Debug)]
pub struct Amendments {
    limits: Limits,
    /// The document's store with the new properties, once there are any.
    store: Option<Store>,
    changes: Vec<Change>,
}

#[derive(Debug)]
struct Change {
    index: usize,
    data: u32,
}

impl Amendments {
    /// No changes yet.
    pub fn new(limits: Limits) -> Self {
        Self { limits, store: None, changes: Vec::new() }
    }

    /// Gives `node` the properties of `kind`. It fails if the new text is beyond the limits.
    ///
    /// # Panics
    /// If the node is of another kind, or is text.
    pub fn set(&mut self, node: Node<'_>, kind: Kind<'_>) -> Result<()> {
        assert!(node.tag() == kind.tag() && !node.slot().has_text(), "only properties can change");
        let old = &node.document.store;
        let store = self.store.get_or_insert_with(|| old.clone());
        let data = store.pack(kind).data;
        // Slots hold offsets in 32 bits.
        let most = old.len().saturating_add(self.limits.unpacked_bytes).min(u32::MAX as usize / 2);
        if store.len() > most {
            return Err(self.limits.too_much_text().at(node.place()).into());
        }
        self.changes.push(Change { index: node.index(), data });
        Ok(())
    }
}

impl Document {
    /// Puts in the changes, which must be to nodes of this document.
    #[doc(hidden)]
    pub fn amend(&mut self, amendments: Amendments) {
        if let Some(store) = amendments.store {
            self.store = store;
        }
        for Change { index, data } in amendments.changes {
            self.slots[index].data = data;
        }
    }
}
