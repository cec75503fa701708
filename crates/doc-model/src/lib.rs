//! The document model of doc-hub, and the traits that a format implements.
//!
//! A [`Reader`] turns bytes into calls on a [`Builder`]. The result is a [`Document`], which a
//! [`Writer`] walks through [`Node`] views. Both get one [`Context`] for options, other files,
//! diagnostics and losses. A [`Format`] names the pair, and [`register!`] makes it known to any
//! program that links the crate.
//!
//! ```
//! use doc_model::{Builder, Heading, Kind, Mark};
//!
//! let mut out = Builder::default();
//! out.wrap(Kind::Heading(Heading::new(1)), "Tea");
//! out.open(Kind::Paragraph);
//! out.text("Serve it ");
//! out.wrap(Kind::Mark(Mark::Emphasis), "hot");
//! out.close();
//! let document = out.finish()?;
//!
//! let texts: Vec<String> = document.blocks().map(|block| block.plain_text()).collect();
//! assert_eq!(texts, ["Tea", "Serve it hot"]);
//! # Ok::<(), doc_model::Error>(())
//! ```
//!
//! # Meaning and looks
//!
//! A format that says what a thing *is* builds headings, lists and [`Mark`]s. A format that says
//! how it *looks* calls [`Builder::set_base_look`], and builds flat paragraphs of runs that point
//! to a [`Look`]. The `doc-convert` crate turns either kind into what a writer [`Holds`].
//!
//! # Compatibility
//!
//! What this documentation shows stays compatible. Items hidden from it serve doc-hub's own crates,
//! and may change in any release. A `#[non_exhaustive]` struct is made by its constructor or
//! `Default`, after which its fields can be set. A later release may add fields, variants, and trait
//! methods that have a default, so a `match` needs an arm for the rest.

mod amend;
#[doc(hidden)]
pub mod archive;
mod budget;
mod build;
mod context;
mod diagnostic;
mod document;
mod edit;
mod files;
mod format;
mod holds;
mod join;
mod kind;
mod limits;
mod link;
mod look;
mod lookup;
mod loss;
#[doc(hidden)]
pub mod losses;
mod meta;
mod node;
mod options;
mod properties;
mod registry;
mod relatives;
mod rewrite;
mod settings;
mod source;
mod store;
#[doc(hidden)]
pub mod style_names;
// For doc-hub's own crates, and free to change.
#[doc(hidden)]
pub mod theme;
pub mod tree;
#[doc(hidden)]
pub mod typed_metadata;
mod units;

#[doc(hidden)]
pub use amend::Amendments;
#[doc(hidden)]
pub use build::Checkpoint;
pub use build::{Builder, NodeId};
pub use context::{Context, Omitted, Report, SideFile};
pub use diagnostic::{Diagnostic, Error, Result, Severity};
pub use document::Document;
pub use files::{Files, MemoryFiles, join_path};
#[doc(hidden)]
pub use format::Bundle;
#[doc(hidden)]
pub use format::Typesetter;
pub use format::{Format, Likeness, Reader, Writer};
pub use holds::{Feature, Holds};
pub use kind::{Kind, Tag};
pub use limits::Limits;
pub use link::{Link, Target};
pub use look::{
    Align, BlockLook, Border, Extra, Family, Font, FrameLook, Leader, LineSpacing, LineStyle, Look,
    LookId, Name, Script, Sides, Style, StyleId, TabAlign, TabStop, TabsId, TextLook,
    VerticalAlign,
};
pub use loss::{Aspect, Grade, Loss, LossKind};
pub use meta::{LineNumbers, Metadata, PageSetup, Resource, ResourceId};
pub use node::{Children, Descendants, Node};
pub use options::{OptionSpec, Options};
pub use properties::{
    Alert, Cell, CodeBlock, Contents, Field, Foreign, Formula, Heading, Image, ImageSource, Item,
    List, Mark, Marker, Numbering, Pages, Raw, Row, Running, Table,
};
pub use registry::Registry;
pub use rewrite::Rewriter;
pub use settings::{Settings, Wrap};
pub use source::{Location, Place, Source};
pub use units::{Color, Length};

// For `register!` alone.
#[doc(hidden)]
pub use {inventory, registry::Registration};
