//! Takes the nodes of a page: embeds its `data:` pictures and reports its losses.

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use doc_model::{
    Builder, Context, Grade, Image, ImageSource, Kind, LossKind, Place, Resource, ResourceId,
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
pub const NESTING: LossKind = LossKind::new(
    "html.nesting",
    Grade::Look,
    "the looks of elements that nest past the limit were dropped",
);

pub struct PageHost<'a> {
    out: &'a mut Builder,
    cx: &'a mut Context,
    /// The pictures by their URLs, so that one which is shown twice is stored once.
    embedded: FxHashMap<String, ResourceId>,
}

impl<'a> PageHost<'a> {
    pub fn new(out: &'a mut Builder, cx: &'a mut Context) -> Self {
        Self { out, cx, embedded: FxHashMap::default() }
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
        };
        self.cx.lose(kind, place);
    }

    fn add_image(&mut self, mut image: Image<'_>) {
        if let ImageSource::Linked(url) = image.source
            && let Some(id) = self.embed(url)
        {
            image.source = ImageSource::Embedded(id);
        }
        self.out.add(Kind::Image(image));
    }
}
