//! Takes the nodes of XDoc's XHTML, with Doxia's ids and Velocity's references in its attributes.

use doc_html::convert::{Dropped, Host, collapsed};
use doc_layout::anchors::{UniqueIds, push_doxia_id};
use doc_maven::velocity::Masked;
use doc_model::{Builder, Context, Grade, Image, ImageSource, Kind, Link, LossKind, Place, Target};

const STYLING: LossKind = LossKind::new(
    "xdoc.styling",
    Grade::Look,
    "styles that no other format has, such as `float`, were dropped",
);
const DETAIL: LossKind = LossKind::new(
    "xdoc.detail",
    Grade::Structure,
    "tooltips, folding and irregular list numbers were dropped",
);
const CONTROL: LossKind = LossKind::new(
    "xdoc.control",
    Grade::Content,
    "image maps, form fields and other elements that need a browser were dropped",
);
const HIDDEN: LossKind = LossKind::new(
    "xdoc.hidden",
    Grade::Content,
    "words and pictures that the page hides were left out",
);

pub struct XdocHost<'a> {
    pub out: &'a mut Builder,
    pub cx: &'a mut Context,
    pub masked: &'a Masked,
    pub ids: UniqueIds,
    /// How many anchors the author has named so far.
    pub anchors: usize,
}

impl Host for XdocHost<'_> {
    const KEEPS_FIRST_LINE_END: bool = true;
    const REFUSES_HUGE_SPANS: bool = true;

    #[inline]
    fn out(&mut self) -> &mut Builder {
        self.out
    }

    fn lose(&mut self, dropped: Dropped, place: Place) {
        let kind = match dropped {
            Dropped::Control => &CONTROL,
            Dropped::Hidden => &HIDDEN,
            Dropped::Detail => &DETAIL,
            Dropped::Style => &STYLING,
        };
        self.cx.lose(kind, place);
    }

    /// A name that is taken gets no second anchor.
    fn anchor(&mut self, name: &str) -> Option<String> {
        let id = id_of(&self.masked.restore(name));
        self.anchors += 1;
        (!self.ids.contains(&id)).then(|| self.ids.claim(id))
    }

    fn open_link(&mut self, href: &str, title: &str) {
        let templated = self.masked.is_in(href);
        let href = collapsed(href);
        let href = self.masked.restore(&href);
        let title = self.masked.restore(title);
        let mut buffer = String::new();
        let mut link = Link::new(target(&href, templated, &mut buffer)).with_title(&title);
        link.templated = templated;
        self.out.open(Kind::Link(link));
    }

    fn add_image(&mut self, image: Image<'_>) {
        let ImageSource::Linked(source) = image.source else { return };
        let [source, alt, title] =
            [source, image.alt, image.title].map(|text| self.masked.restore(text));
        let mut image = image;
        image.source = ImageSource::Linked(&source);
        image.alt = &alt;
        image.title = &title;
        self.out.add(Kind::Image(image));
    }
}

pub fn id_of(words: &str) -> String {
    let mut id = String::new();
    push_doxia_id(&mut id, words);
    id
}

/// Doxia makes an id of the fragment, unless the link leads outside the site.
fn target<'a>(href: &'a str, templated: bool, buffer: &'a mut String) -> Target<'a> {
    match Target::parse(href) {
        _ if templated && href.starts_with('$') => Target::Address(href),
        Target::Anchor(name) if !templated => {
            push_doxia_id(buffer, name);
            Target::Anchor(buffer)
        }
        Target::Document { .. } if !templated => doc_maven::links::local(href, buffer),
        other => other,
    }
}
