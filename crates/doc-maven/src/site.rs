//! The layout of `src/site`. Links and pictures are relative to the built site, in which each
//! format's folder and `resources` are merged.

use doc_model::tree::{Fragment, Menu, Placement, Site};
use doc_model::{Context, Document, Files, Options};

/// The paths that mark the root of a Maven project.
pub const PROJECT_MARKERS: &[&str] = &["pom.xml", "src/site"];

/// The folders of `src/site` that hold pages.
pub(crate) const PAGE_FOLDERS: [&str; 6] = ["apt", "xdoc", "fml", "markdown", "xhtml", "xhtml5"];

/// The folders of Doxia's other modules, each with the extensions of its pages.
const FOREIGN_FOLDERS: [(&str, &[&str]); 6] = [
    ("asciidoc", &["adoc", "asciidoc", "ad"]),
    ("confluence", &["confluence"]),
    ("docbook", &["xml"]),
    ("twiki", &["twiki"]),
    ("xhtml", &["xhtml", "html"]),
    ("xhtml5", &["xhtml", "html"]),
];

/// The folder whose files are copied to the root of the built site.
const RESOURCES: &str = "resources";

/// Pages in a site are in Doxia's dialect of whatever format has several.
const DOXIA: &[(&str, &str)] = &[("flavor", "doxia")];

/// What a format of Maven sites knows about trees.
#[derive(Clone, Copy, Debug)]
pub struct MavenSite {
    claims: fn(&str, &[u8]) -> Option<bool>,
    source_folder: fn(&Options) -> Option<&'static str>,
}

impl MavenSite {
    /// For a format that is only read, with its [`Site::claims`].
    pub const fn reading(claims: fn(&str, &[u8]) -> Option<bool>) -> Self {
        Self { claims, source_folder: |_| None }
    }

    /// For a format that is also written, with its [`Site::source_folder`].
    pub const fn writing(source_folder: fn(&Options) -> Option<&'static str>) -> Self {
        Self { claims: |_, _| None, source_folder }
    }
}

impl Site for MavenSite {
    fn claims(&self, path: &str, head: &[u8]) -> Option<bool> {
        (self.claims)(path, head)
    }

    fn placement(&self, path: &str, files: &dyn Files) -> Option<Placement> {
        let root = site_root(path, files)?;
        let (first, rest) = path[root.len()..].split_once('/').unwrap_or(("", ""));
        let locale = if is_locale(first) { first } else { "" };
        let base = &path[..root.len() + if locale.is_empty() { 0 } else { locale.len() + 1 }];
        let (folder, rest) = if locale.is_empty() {
            (first, rest)
        } else {
            rest.split_once('/').unwrap_or(("", ""))
        };
        let holds_pages = PAGE_FOLDERS.contains(&folder);
        let mut placement = Placement::new(if holds_pages || folder == RESOURCES {
            [base, rest].concat()
        } else {
            path.to_owned()
        });
        placement.is_resource = !holds_pages;
        let extension = rest.strip_suffix(".vm").unwrap_or(rest).rsplit('.').next().unwrap_or("");
        placement.is_foreign_page = FOREIGN_FOLDERS
            .iter()
            .any(|(name, extensions)| *name == folder && extensions.contains(&extension));
        if holds_pages {
            let menus = [format!("{root}site_{locale}.xml"), format!("{root}site.xml")];
            placement.menu_file = menus.into_iter().find(|file| files.is_file(file));
            placement.root = base.to_owned();
            placement.format_folder = Some(base.len()..base.len() + folder.len());
            placement.language = locale.replace('_', "-");
            placement.fallback_root = (!locale.is_empty()).then(|| root.to_owned());
            placement.read_options = DOXIA;
        }
        Some(placement)
    }

    fn menu(&self, cx: &Context) -> Menu {
        crate::menu::read(cx)
    }

    fn fragments(&self, document: &Document) -> Vec<Fragment> {
        crate::velocity::fragments(document)
    }

    fn source_folder(&self, options: &Options) -> Option<&'static str> {
        (self.source_folder)(options)
    }
}

/// The start of `path` that is a site's folder: one called `src/site`, or one with a `site.xml`
/// beside the folder of pages or resources that `path` is in.
fn site_root<'a>(path: &'a str, files: &dyn Files) -> Option<&'a str> {
    let starts = || [0].into_iter().chain(path.match_indices('/').map(|(at, _)| at + 1));
    if let Some(start) = starts().rfind(|&start| path[start..].starts_with("src/site/")) {
        return Some(&path[..start + "src/site/".len()]);
    }
    let is_known = |folder: &str| folder == RESOURCES || PAGE_FOLDERS.contains(&folder);
    let is_root = |&start: &usize| {
        let mut folders = path[start..].split_terminator('/');
        folders.next().is_some_and(|first| {
            is_known(first) || is_locale(first) && folders.next().is_some_and(is_known)
        }) && files.is_file(&format!("{}site.xml", &path[..start]))
    };
    starts().find(is_root).map(|start| &path[..start])
}

/// Whether a folder is named like `de` or `pt_BR`.
fn is_locale(name: &str) -> bool {
    let (language, country) = name.split_once('_').unwrap_or((name, "XX"));
    language.len() == 2
        && language.bytes().all(|byte| byte.is_ascii_lowercase())
        && country.len() == 2
        && country.bytes().all(|byte| byte.is_ascii_uppercase())
}

/// Splits a page's path around its format's folder: what is before it, and the path in the site.
///
/// ```
/// let parts = doc_maven::site::split("src/site/de/apt/tea/green.apt");
/// assert_eq!(parts, Some(("src/site/de/", "tea/green.apt")));
/// ```
pub fn split(path: &str) -> Option<(&str, &str)> {
    let mut start = path.rfind("src/site/").unwrap_or(0);
    while let Some((folder, rest)) = path[start..].split_once('/') {
        if PAGE_FOLDERS.contains(&folder) {
            return Some((&path[..start], rest));
        }
        start += folder.len() + 1;
    }
    None
}

/// Lets the document find its pictures under `resources`, where the site keeps them.
pub fn search_resources(cx: &mut Context) {
    let path = cx.path().to_owned();
    let Some((site, page)) = split(&path) else { return };
    let folder = page.rsplit_once('/').map_or("", |(folder, _)| folder);
    cx.add_search_folder(&format!("{site}resources/{folder}"));
    // A translation is built in a folder of the site, and also gets a copy of the site's resources.
    if let Some(end) = site.rfind("src/site/").filter(|_| !site.ends_with("src/site/")) {
        let (root, locale) = site.split_at(end + "src/site/".len());
        cx.add_search_folder(&format!("{root}resources/{locale}{folder}"));
        cx.add_search_folder(&format!("{root}resources/{folder}"));
    }
}

/// The folder of the document's project, as a name that [`Context::read_file`] takes.
pub(crate) fn project_folder(cx: &Context) -> String {
    let path = cx.path();
    let mut folders = path.rmatch_indices('/').map(|(end, _)| &path[..end]).chain([""]);
    let with_pom = folders.find(|folder| cx.find_file(&format!("/{folder}/pom.xml")).is_some());
    let with_site = || path.rfind("src/site/").map(|end| &path[..end]);
    format!("/{}", with_pom.or_else(with_site).unwrap_or(cx.root_of_input()))
}
