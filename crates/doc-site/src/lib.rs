//! Makes HTML pages a site: a theme, navigation, search and an index of symbols.
//!
//! The `out-html` crate uses this for each tree that it writes, so nothing here is called directly.
//!
//! A site is static files that work from `file://`. A page is complete without scripts, and holds
//! only its own surroundings. The whole navigation and the search index are scripts that all pages
//! share, so a page is no larger in a large site than in a small one.

// All of this serves `out-html` alone, and may change in any release.
#[doc(hidden)]
pub mod colors;
#[doc(hidden)]
pub mod frame;

mod catalogue;
mod contents;
mod markup;
mod scripts;
mod summary;
mod symbols;

use doc_model::theme::{Content, SharedFile, SiteMap, Summary, Theme};
use doc_model::{Context, Document, OptionSpec, Result};

/// The option that names the site.
#[doc(hidden)]
pub const NAME: OptionSpec = OptionSpec::text(
    "site-name",
    "For a tree, the name of the site; by default that of its folder or project",
);
/// The option that gives the site a logo.
#[doc(hidden)]
pub const LOGO: OptionSpec =
    OptionSpec::file("site-logo", "For a tree, a picture to show beside the site's name");

const STYLE: [&str; 4] = [
    include_str!("assets/frame.css"),
    include_str!("assets/document.css"),
    include_str!("assets/looks.css"),
    include_str!("assets/print.css"),
];
const SCRIPT: &str = include_str!("assets/site.js");
const SEARCH_SCRIPT: &str = include_str!("assets/search.js");

/// The theme.
#[doc(hidden)]
#[derive(Debug)]
pub struct Manual {
    /// The rules for what only the writer knows, such as its classes for highlighted code.
    pub more_style: &'static str,
}

impl Theme for Manual {
    fn summarize(&self, document: &Document, text_bytes: usize) -> Summary {
        summary::summarize(document, text_bytes)
    }

    fn shared_files(
        &self,
        map: &SiteMap,
        summaries: &[Option<Summary>],
        cx: &Context,
    ) -> Result<Vec<SharedFile>> {
        let asset = |name: &str, bytes: Vec<u8>| SharedFile {
            path: format!("{}{name}", map.assets),
            content: Content::Bytes(bytes),
        };
        let page = |path: &str, document: Document| SharedFile {
            path: path.to_owned(),
            content: Content::Page(Box::new(document)),
        };
        let symbols = symbols::index(map, summaries, cx.limits())?;
        let has_symbols = symbols.is_some();
        let list = match map.catalogue.is_empty() {
            true => contents::list(map, has_symbols, cx)?,
            false => catalogue::list(map, cx)?,
        };
        let mut files = vec![
            page(&map.contents, list),
            asset("site.css", (STYLE.concat() + self.more_style).into_bytes()),
            asset("site.js", SCRIPT.into()),
            asset("navigation.js", scripts::navigation(map, has_symbols).into_bytes()),
            asset(
                "search.js",
                (SEARCH_SCRIPT.to_owned() + &scripts::search_index(map, summaries)).into_bytes(),
            ),
        ];
        files.extend(symbols.map(|index| page(&map.symbols, index)));
        files.extend(logo(cx).map(|(name, bytes)| asset(&name, bytes.to_vec())));
        Ok(files)
    }
}

fn site_name<'a>(map: &'a SiteMap, cx: &'a Context) -> &'a str {
    cx.options().get(NAME.key).unwrap_or(&map.title)
}

/// The logo's name among the theme's files, and its bytes.
fn logo(cx: &Context) -> Option<(String, &[u8])> {
    let file = cx.options().file(LOGO.key)?;
    let extension = std::path::Path::new(file.name()).extension().unwrap_or_default();
    Some((format!("logo.{}", extension.to_string_lossy().to_lowercase()), file.bytes()))
}
