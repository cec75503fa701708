//! The layout of `src/site`. Links and pictures are relative to the built site, in which each
//! format's folder and `resources` are merged.

use doc_model::Context;

/// The paths that mark the root of a Maven project.
pub const PROJECT_MARKERS: &[&str] = &["pom.xml", "src/site"];

/// The folders of `src/site` that hold pages.
pub const PAGE_FOLDERS: [&str; 4] = ["apt", "xdoc", "fml", "markdown"];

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
    // A locale falls back on the site's own resources.
    if let Some(end) = site.rfind("src/site/").filter(|_| !site.ends_with("src/site/")) {
        cx.add_search_folder(&format!("{}src/site/resources/{folder}", &site[..end]));
    }
}

/// The folder of the document's project, as a name that [`Context::read_file`] takes.
pub(crate) fn project_folder(cx: &Context) -> String {
    let path = cx.path();
    let mut folders = path.rmatch_indices('/').map(|(end, _)| &path[..end]).chain([""]);
    let with_pom = folders.find(|folder| cx.find_file(&format!("/{folder}/pom.xml")).is_some());
    let with_site = || path.rfind("src/site/").map(|end| &path[..end]);
    format!("/{}", with_pom.or_else(with_site).unwrap_or(""))
}
