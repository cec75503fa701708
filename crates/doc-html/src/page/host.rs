//! Takes the nodes of a page: embeds its `data:` pictures and reports its losses.

use std::borrow::Cow;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use doc_model::{
    Builder, Context, Grade, Image, ImageSource, Kind, Link, LossKind, Place, Resource, ResourceId,
    Target,
};
use rustc_hash::FxHashMap;

use crate::convert::{Dropped, Host};

const CONTROL: LossKind = LossKind::new(
    "html.control",
    Grade::Content,
    "scripts, form fields, drawings, players and other things that need a browser were left out",
);
const HIDDEN: LossKind = LossKind::new(
    "html.hidden",
    Grade::Content,
    "words and pictures that the page hides were left out",
);
const DETAIL: LossKind = LossKind::new(
    "html.detail",
    Grade::Structure,
    "tooltips, folding and irregular list numbers were dropped",
);
pub const STYLE: LossKind = LossKind::new(
    "html.css",
    Grade::Look,
    "style sheets in other files, and styles that no other format has, were left out",
);
pub const NESTING: LossKind = LossKind::new(
    "html.nesting",
    Grade::Look,
    "the looks of elements that nest past the limit were dropped",
);

pub struct PageHost<'a> {
    out: &'a mut Builder,
    cx: &'a mut Context,
    /// The URL that the page's relative ones start from, if it names one.
    base: Option<&'a str>,
    /// The pictures by their URLs, so that one which is shown twice is stored once.
    embedded: FxHashMap<String, ResourceId>,
}

impl<'a> PageHost<'a> {
    pub fn new(out: &'a mut Builder, cx: &'a mut Context, base: Option<&'a str>) -> Self {
        Self { out, cx, base, embedded: FxHashMap::default() }
    }

    /// `url` as it must be written once the page's `base` is gone.
    fn resolve<'u>(&self, url: &'u str) -> Cow<'u, str> {
        match (self.base, Target::parse(url)) {
            (Some(base), Target::Document { .. }) => join(base, url).into(),
            _ => url.into(),
        }
    }

    fn embed(&mut self, url: &str) -> Option<ResourceId> {
        let content = url.strip_prefix("data:")?;
        if let Some(&known) = self.embedded.get(url) {
            return Some(known);
        }
        let id = self.out.add_resource(decode(content)?);
        self.embedded.insert(url.to_owned(), id);
        Some(id)
    }
}

/// Joins a relative URL to a base. A browser takes the dot segments out of the result.
fn join(base: &str, relative: &str) -> String {
    let base = base.split(['?', '#']).next().unwrap_or(base);
    let host_start = base.find("//").map(|at| at + "//".len());
    let path_start =
        host_start.map_or(0, |start| base[start..].find('/').map_or(base.len(), |at| start + at));
    let (origin, path) = base.split_at(path_start);
    match path.rfind('/') {
        _ if relative.starts_with('/') => format!("{origin}{relative}"),
        _ if relative.starts_with('?') => format!("{base}{relative}"),
        Some(end) => format!("{origin}{}{relative}", &path[..=end]),
        None if origin.is_empty() => relative.to_owned(),
        None => format!("{origin}/{relative}"),
    }
}

/// The picture in what follows `data:`.
fn decode(content: &str) -> Option<Resource> {
    let (head, data) = content.split_once(',')?;
    let media_type = head.split(';').next().filter(|name| name.starts_with("image/"))?;
    let mut bytes = doc_text::decode_percent(data).into_bytes();
    if head.ends_with(";base64") {
        bytes.retain(|&byte| byte != b'=' && byte != b' ');
        bytes = STANDARD_NO_PAD.decode(bytes).ok()?;
    }
    Some(Resource::new(media_type, bytes))
}

impl Host for PageHost<'_> {
    #[inline]
    fn out(&mut self) -> &mut Builder {
        self.out
    }

    fn lose(&mut self, dropped: Dropped, place: Place) {
        let kind = match dropped {
            Dropped::Control => &CONTROL,
            Dropped::Hidden => &HIDDEN,
            Dropped::Detail => &DETAIL,
            Dropped::Style => &STYLE,
        };
        self.cx.lose(kind, place);
    }

    fn open_link(&mut self, href: &str, title: &str) {
        // A fragment is escaped, and the id that it names is not.
        let url = if href.starts_with('#') {
            doc_text::decode_percent(href).into()
        } else {
            self.resolve(href)
        };
        self.out.open(Kind::Link(Link::new(Target::parse(&url)).with_title(title)));
    }

    fn add_image(&mut self, image: Image<'_>) {
        let ImageSource::Linked(written) = image.source else { return };
        let url = self.resolve(written);
        let mut image = image;
        image.source = self.embed(written).map_or(ImageSource::Linked(&url), ImageSource::Embedded);
        self.out.add(Kind::Image(image));
    }
}
