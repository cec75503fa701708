//! What a format knows about whole folders of its documents: their layout, their links and the
//! files that hold them. The engine that converts a tree asks through [`Site`], and so needs no
//! case for any format.

use std::ops::Range;

use crate::{Context, Document, Files, MemoryFiles, Options, Result, Target};

/// Among a document's extras, the key of each name that another page of its tree links to. They are
/// there only for a target that asks for them.
#[doc(hidden)]
pub const LINKED_ANCHORS: &str = "tree.linked-anchor";

/// Among a document's extras, the key of each [`Fragment`] that its tree converts along with it: the
/// name by which the source includes it, a line feed, and the name by which the output must.
#[doc(hidden)]
pub const MOVED_FRAGMENTS: &str = "tree.moved-fragment";

/// Among a document's extras, the key that says that a template has nothing to run, so that its page
/// in another format need not be one.
#[doc(hidden)]
pub const NEEDLESS_TEMPLATE: &str = "tree.needless-template";

/// A format's knowledge of trees. Every method has a default that claims nothing.
///
/// Paths are those of the [`Files`] that a document may read, so they may start above the folder
/// being converted, at its project.
///
/// ```
/// use doc_model::tree::{Followed, PageIndex, Site};
/// use doc_model::{Format, Target};
///
/// struct Wiki;
///
/// impl Site for Wiki {
///     /// `wiki:Tea` leads to `Tea.wiki`, in whatever folder.
///     fn follow(&self, target: Target<'_>, _from: usize, pages: &dyn PageIndex) -> Followed {
///         let Target::Address(address) = target else { return Followed::NotOurs };
///         let Some(name) = address.strip_prefix("wiki:") else { return Followed::NotOurs };
///         let found = pages.pages_called(&format!("{name}.wiki"));
///         found.first().map_or(Followed::Nowhere, |&page| Followed::page(page, ""))
///     }
/// }
///
/// static FORMAT: Format = Format::new("wiki", "A wiki").with_site(&Wiki);
/// ```
pub trait Site: Sync {
    /// Whether a file of this name holds other files, and is to be read as a folder.
    fn is_container(&self, _name: &str) -> bool {
        false
    }

    /// The files in a container. Damage that can be worked around is reported to `cx`.
    fn unpack(&self, _bytes: &[u8], _cx: &mut Context) -> Result<MemoryFiles> {
        Ok(MemoryFiles::default())
    }

    /// What it knows of archives, if its documents are found in them.
    #[doc(hidden)]
    fn archive(&self) -> Option<&dyn crate::archive::Archive> {
        None
    }

    /// Whether a file that starts with `head` is a document of this format, where its extension
    /// and the sniffer would mislead.
    fn claims(&self, _path: &str, _head: &[u8]) -> Option<bool> {
        None
    }

    /// Whether a file that is no document is left out of a tree whose documents are mostly of this
    /// format. `is_opaque` says that it is neither text nor a picture nor a PDF.
    fn skips(&self, _path: &str, _is_opaque: bool) -> bool {
        false
    }

    /// Where a file stands in the published tree. A folder is asked about with a final `/`.
    fn placement(&self, _path: &str, _files: &dyn Files) -> Option<Placement> {
        None
    }

    /// Follows a link of the format's own kind from the page numbered `from`.
    fn follow(&self, _target: Target<'_>, _from: usize, _pages: &dyn PageIndex) -> Followed {
        Followed::NotOurs
    }

    /// Reads the [`Placement::menu_file`] that `cx` is set to.
    fn menu(&self, _cx: &Context) -> Menu {
        Menu::default()
    }

    /// The files whose text `document`, a template that is kept, takes in when it is run.
    fn fragments(&self, _document: &Document) -> Vec<Fragment> {
        Vec::new()
    }

    /// As a target: the site generator for which these options make the output a whole project.
    fn generator(&self, _options: &Options) -> Option<&'static dyn Generator> {
        None
    }

    /// As a target: whether under these options its writer must know which of a page's anchors the
    /// other pages link to. That costs one more reading of the tree.
    fn wants_linked_anchors(&self, _options: &Options) -> bool {
        false
    }

    /// As a target: the folder in which a site generator looks for pages of this format, if under
    /// these options they are its sources. The source's layout is then kept, and links name the
    /// HTML pages that the generator will make.
    fn source_folder(&self, _options: &Options) -> Option<&'static str> {
        None
    }

    /// As a target: whether its pages are browsed, and so get an index and navigation.
    fn is_browsed(&self) -> bool {
        false
    }

    /// As a browsed target: what makes its pages a site. Without one, each page gets
    /// [`Settings::navigation`](crate::Settings::navigation).
    #[doc(hidden)]
    fn theme(&self) -> Option<&'static dyn crate::theme::Theme> {
        None
    }

    /// How navigation shows a folder of this name: a rank, by which it comes before its
    /// neighbours, and a label.
    fn folder_title(&self, _name: &str) -> Option<(u8, &'static str)> {
        None
    }

    /// Whether this file shows that a tree whose documents are mostly of this format is a code
    /// base, of which only the documents and what they link to are published.
    fn marks_code_base(&self, _path: &str) -> bool {
        false
    }

    /// As a target: the path, with its extension, that a document must have under these options.
    fn output_path(&self, _page: &Destination<'_>, _options: &Options) -> Option<String> {
        None
    }

    /// As a target: the address by which a link names the document that was written to `path` in
    /// `folder`, if under these options a relative path would not reach it.
    fn address(&self, _folder: &str, _path: &str, _options: &Options) -> Option<String> {
        None
    }
}

/// Where a document of a tree would be written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Destination<'a> {
    /// The output folder as an absolute path with a final `/`, or nothing if none is written.
    pub folder: &'a str,
    /// The document's path in it, without an extension.
    pub stem: &'a str,
    /// The document's language as a BCP 47 tag, or nothing.
    pub language: &'a str,
}

/// A site generator, which needs the pages in a folder of their own and some files beside it.
pub trait Generator: Sync {
    /// The folder of the output that holds the pages and all that they use, with a final `/`.
    fn pages_folder(&self) -> &'static str;

    /// The path of what the generator makes of the page at `path`. Links in raw markup and in code,
    /// which a generator leaves as they are, name that.
    fn built_path(&self, path: &str) -> String;

    /// Gives the other files of the project to [`Context::save_file`], by their paths in the output.
    ///
    /// `menu` has no items if the tree has no menu. `files` are all that lie in the pages' folder,
    /// with the title of each page as its label. A local `href` in either is a path in that folder.
    fn save_project(&self, menu: &Menu, files: &[MenuItem], cx: &mut Context) -> Result<()>;
}

/// A file whose text a template takes in.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fragment {
    /// Its name in the template, which is relative to that.
    pub name: String,
    /// It is taken into a code block, so it is not markup.
    pub is_code: bool,
    /// If it is run as a template too, the ending of a file's name that makes it one.
    pub template_suffix: &'static str,
}

impl Fragment {
    /// A file of markup that is no template.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), is_code: false, template_suffix: "" }
    }
}

/// Where a file stands in the published tree.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Placement {
    /// Its path there, which its links are relative to. A document keeps its extension.
    pub address: String,
    /// It is copied, whatever it holds.
    pub is_resource: bool,
    /// The site's own build makes a page of it, from a format that may have no reader here.
    pub is_foreign_page: bool,
    /// The part of its path that names its format, as in `src/site/FORMAT/a.md`.
    pub format_folder: Option<Range<usize>>,
    /// Its language as a BCP 47 tag, or nothing.
    pub language: String,
    /// The folder of the published tree at which the pages of its language start, with a final `/`
    /// unless it is the top. The links of its menu are relative to that.
    pub root: String,
    /// For a translation, the folder in which to look for what [`Placement::root`] lacks.
    pub fallback_root: Option<String>,
    /// The path of the file that holds its menu.
    pub menu_file: Option<String>,
    /// Keys and values for its reader, which apply if that has them and the user has not set them.
    pub read_options: &'static [(&'static str, &'static str)],
}

impl Placement {
    /// A file at `address`, of which nothing else is known.
    pub fn new(address: impl Into<String>) -> Self {
        Self { address: address.into(), ..Self::default() }
    }
}

/// The documents of a tree, by number. The engine implements it, and a [`Site`] asks it. A number
/// that did not come from the engine may cause a panic.
pub trait PageIndex {
    /// A page's path.
    fn path(&self, page: usize) -> &str;

    /// A page's language, or nothing.
    fn language(&self, page: usize) -> &str;

    /// The pages whose file has this name, in any folder.
    fn pages_called(&self, name: &str) -> Vec<usize>;

    /// The pages that have an anchor of this name.
    fn pages_with_anchor(&self, name: &str) -> Vec<usize>;
}

/// Where a link leads.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Followed {
    /// The format has no rule for it.
    NotOurs,
    /// To a page of the tree. [`Followed::page`] makes one.
    #[non_exhaustive]
    Page {
        /// Its number in the [`PageIndex`].
        page: usize,
        /// A place in it, or nothing.
        anchor: String,
    },
    /// Nowhere in this tree.
    Nowhere,
}

impl Followed {
    /// To the place `anchor`, which may be empty, in the page of this number.
    pub fn page(page: usize, anchor: impl Into<String>) -> Self {
        Self::Page { page, anchor: anchor.into() }
    }
}

/// A site's own navigation.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Menu {
    /// The name of the site, or nothing.
    pub title: String,
    /// Its lines, in order.
    pub items: Vec<MenuItem>,
}

/// One line of navigation.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct MenuItem {
    /// How far it is indented, from 0.
    pub depth: usize,
    /// Its words.
    pub label: String,
    /// Where it leads, as a URI reference; nothing for a line that heads others.
    pub href: String,
    /// It leads to the page that shows it.
    pub is_current: bool,
}

impl MenuItem {
    /// A line that is not the current one.
    pub fn new(depth: usize, label: impl Into<String>, href: impl Into<String>) -> Self {
        Self { depth, label: label.into(), href: href.into(), is_current: false }
    }
}
