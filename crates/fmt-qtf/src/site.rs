//! A tree of U++ topics, each at `PACKAGE/GROUP.tpp/NAME_ll-cc.tpp`, and the links between them.
//!
//! Most links name no topic at all, but a C++ entity whose label may be in any of them.

use doc_model::tree::{Destination, Followed, PageIndex, Placement, Site};
use doc_model::{Files, Likeness, Options, Target};

use crate::sniff::sniff;
use crate::topic::is_topic;

const EXTENSION: &str = ".tpp";
/// What may stand between a topic's name and its language.
const SEPARATORS: [char; 3] = ['_', '$', '.'];
/// What a label may have before and after the C++ name that it defines.
const SCOPES: [&str; 3] = ["", "Upp::", "::"];
const KINDS: [&str; 6] = ["::class", "::struct", "::union", "::typedef", "::enum", ""];
/// The language in which the reference is written, and to which a translation may link.
const ORIGINAL: &str = "en-US";

/// The group of a package's guides.
const GUIDES: &str = "srcdoc";
/// The usual groups of topics, in the order in which a reader needs them.
const GROUPS: [(&str, &str); 5] = [
    (GUIDES, "Guides"),
    ("src", "Reference"),
    ("app", "Help"),
    ("appdoc", "Manual"),
    ("srcimp", "Internals"),
];

pub struct Topics;

impl Site for Topics {
    /// C++ projects use the extension for template code too.
    fn claims(&self, path: &str, head: &[u8]) -> Option<bool> {
        if is_build_product(path) {
            return Some(false);
        }
        if path.ends_with(EXTENSION) {
            let starts_as_topic = || is_topic(doc_text::decode_quietly(head).as_bytes());
            return Some(path.contains(".tpp/") || starts_as_topic());
        }
        // Read as QTF, a licence or a makefile would lose its line ends and brackets.
        let is_named = path.to_ascii_lowercase().ends_with(".qtf");
        (!is_named && sniff(head) == Likeness::Unlike).then_some(false)
    }

    fn skips(&self, path: &str, _: bool) -> bool {
        is_build_product(path)
    }

    fn marks_code_base(&self, path: &str) -> bool {
        [".upp", ".cpp", ".h"].iter().any(|extension| path.ends_with(extension))
    }

    fn folder_title(&self, name: &str) -> Option<(u8, &'static str)> {
        let group = name.strip_suffix(EXTENSION)?;
        (0..)
            .zip(GROUPS)
            .find(|(_, (known, _))| *known == group)
            .map(|(rank, (_, title))| (rank, title))
    }

    /// TheIDE lists only `NAME_ll-cc.tpp`, and only in a folder `GROUP.tpp`.
    fn output_path(&self, page: &Destination<'_>, options: &Options) -> Option<String> {
        if !writes_topics(options) {
            return None;
        }
        let (folder, name) = page.stem.split_at(page.stem.rfind('/').map_or(0, |slash| slash + 1));
        let is_in_group = [page.folder, folder].concat().ends_with(".tpp/");
        let folder = match folder.trim_end_matches('/') {
            _ if is_in_group => folder.to_owned(),
            "" => format!("{GUIDES}{EXTENSION}/"),
            other => format!("{}{EXTENSION}/", other.replace('/', "_")),
        };
        let language = doc_text::languages::with_region(page.language).unwrap_or(ORIGINAL);
        Some(match split_language(name) {
            Some(_) => format!("{folder}{name}{EXTENSION}"),
            None => format!("{folder}{name}_{}{EXTENSION}", language.to_lowercase()),
        })
    }

    fn address(&self, folder: &str, path: &str, options: &Options) -> Option<String> {
        let path = path.strip_suffix(EXTENSION).filter(|_| writes_topics(options))?;
        // If the output is a package or a group, the path lacks those, and its folder has them.
        let mut parts: Vec<&str> = path.split('/').collect();
        let missing = 3usize.saturating_sub(parts.len());
        parts.splice(
            0..0,
            folder
                .split_terminator('/')
                .rev()
                .take(missing)
                .collect::<Vec<&str>>()
                .into_iter()
                .rev(),
        );
        let [package @ .., group, name] = &parts[..] else { return None };
        Some(format!("topic://{}/{}/{name}", package.join("/"), group.strip_suffix(EXTENSION)?))
    }

    fn placement(&self, path: &str, _: &dyn Files) -> Option<Placement> {
        let (_, tag) = split_language(path.strip_suffix(EXTENSION)?)?;
        let mut placement = Placement::new(path);
        placement.language = tag[..3].to_ascii_lowercase() + &tag[3..].to_ascii_uppercase();
        Some(placement)
    }

    fn follow(&self, target: Target<'_>, from: usize, pages: &dyn PageIndex) -> Followed {
        let found = match target {
            Target::Symbol(name) => definition(name, from, pages),
            Target::Address(address) => match address.strip_prefix("topic://") {
                Some(link) => topic(link, from, pages),
                None => return Followed::NotOurs,
            },
            _ => return Followed::NotOurs,
        };
        found.map_or(Followed::Nowhere, |(page, label)| Followed::page(page, label))
    }
}

fn writes_topics(options: &Options) -> bool {
    options.get(crate::write::FORM.key) == Some("topic")
}

fn is_build_product(path: &str) -> bool {
    path.ends_with(".tppi") || path == "all.i" || path.ends_with("/all.i")
}

/// A topic's name and its language, such as `en-us`.
fn split_language(name: &str) -> Option<(&str, &str)> {
    let (name, tag) = name.rsplit_once(SEPARATORS)?;
    let is_tag = matches!(tag.as_bytes(), [a, b, b'-', c, d] if [a, b, c, d].iter().all(|byte| byte.is_ascii_alphabetic()));
    is_tag.then_some((name, tag))
}

/// Follows `PACKAGE/GROUP/NAME_ll-cc#label`. The tree may start above or inside the package.
fn topic(link: &str, from: usize, pages: &dyn PageIndex) -> Option<(usize, String)> {
    let (path, label) = link.split_once('#').unwrap_or((link, ""));
    let (folder, name) = path.rsplit_once('/')?;
    let folder = format!("/{folder}{EXTENSION}");
    let own_tag = pages.language(from).to_ascii_lowercase();
    let (stem, tag) = split_language(name).unwrap_or((name, &own_tag));
    let names = SEPARATORS.iter().map(|separator| format!("{stem}{separator}{tag}{EXTENSION}"));
    let candidates =
        names.chain([format!("{name}{EXTENSION}")]).flat_map(|name| pages.pages_called(&name));
    let shared = |page: usize| {
        let own =
            pages.path(page).rsplit_once('/').map_or(String::new(), |(own, _)| format!("/{own}"));
        (own.ends_with(&folder) || folder.ends_with(&own)).then_some(own.len().min(folder.len()))
    };
    let (_, page) = candidates.filter_map(|page| Some((shared(page)?, page))).max()?;
    if label.is_empty() || pages.pages_with_anchor(label).contains(&page) {
        return Some((page, label.to_owned()));
    }
    // Labels have gained and lost their `Upp::` over the years, and links have not followed.
    let name = KINDS.iter().find_map(|kind| label.strip_suffix(kind)).unwrap_or(label);
    definition(name, page, pages)
        .filter(|(found, _)| *found == page)
        .or(Some((page, label.to_owned())))
}

/// The page and the label that define a C++ name: in the link's own language if it can be, in the
/// reference, and as near to the link as can be.
fn definition(name: &str, from: usize, pages: &dyn PageIndex) -> Option<(usize, String)> {
    let name = name.trim_start_matches("::");
    let name = name.strip_prefix("Upp::").unwrap_or(name);
    let labels = KINDS.iter().flat_map(|kind| SCOPES.map(|scope| [scope, name, kind].concat()));
    let found = labels.flat_map(|label| {
        pages.pages_with_anchor(&label).into_iter().map(move |page| (page, label.clone()))
    });
    let own_language = pages.language(from);
    let own_path = pages.path(from);
    let may_be_read = |page: usize| [own_language, ORIGINAL, ""].contains(&pages.language(page));
    found.filter(|&(page, _)| may_be_read(page) || own_language.is_empty()).min_by_key(
        |&(page, _)| {
            let path = pages.path(page);
            let shared =
                path.split('/').zip(own_path.split('/')).take_while(|(a, b)| a == b).count();
            (pages.language(page) != own_language, !path.contains("src.tpp/"), usize::MAX - shared)
        },
    )
}
