//! What Markdown knows about trees: it is a format of Maven sites, and MkDocs builds sites from it.

use doc_maven::site::MavenSite;
use doc_model::tree::{Fragment, Generator, Menu, Placement, Site};
use doc_model::{Context, Document, Files, Options};

use crate::flavor::{Flavor, keeps_only_linked_ids};
use crate::mkdocs::MkDocs;

const MAVEN: MavenSite =
    MavenSite::writing(|options| (Flavor::of(options) == Flavor::Doxia).then_some("markdown"));

pub struct MarkdownSite;

impl Site for MarkdownSite {
    fn placement(&self, path: &str, files: &dyn Files) -> Option<Placement> {
        MAVEN.placement(path, files)
    }

    fn menu(&self, cx: &Context) -> Menu {
        MAVEN.menu(cx)
    }

    fn fragments(&self, document: &Document) -> Vec<Fragment> {
        MAVEN.fragments(document)
    }

    fn source_folder(&self, options: &Options) -> Option<&'static str> {
        MAVEN.source_folder(options)
    }

    fn generator(&self, options: &Options) -> Option<&'static dyn Generator> {
        (Flavor::of(options) == Flavor::MkDocs).then_some(&MkDocs)
    }

    fn wants_linked_anchors(&self, options: &Options) -> bool {
        keeps_only_linked_ids(options)
    }
}
