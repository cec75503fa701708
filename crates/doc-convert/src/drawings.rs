//! Makes SVG of WMF and EMF pictures, for a target that cannot show those.

use doc_model::{
    Context, Document, Grade, Holds, Image, ImageSource, Kind, LossKind, Node, Resource,
    ResourceId, Result, Tag,
};
use doc_picture::{Drawing, Picture, PictureType};
use rustc_hash::FxHashMap;

use crate::edit::{Edit, Pass};

static UNCONVERTED: LossKind = LossKind::new(
    "metafile",
    Grade::Content,
    "WMF and EMF drawings could not be converted, and the target does not show them",
)
.affecting_nothing_else();
static PARTIAL: LossKind = LossKind::new(
    "metafile-part",
    Grade::Content,
    "WMF and EMF drawings lost some of what they draw",
)
.affecting_nothing_else();

/// A longer text is no description of its drawing.
const MAX_DESCRIPTION_BYTES: usize = 400;

#[derive(Clone)]
struct Converted {
    svg: ResourceId,
    description: String,
    is_partial: bool,
}

#[derive(PartialEq, Eq, Hash)]
enum Origin {
    Embedded(ResourceId),
    Linked(String),
}

struct Drawings {
    /// A new picture has a place in the output: within it, or in a folder beside it.
    can_store: bool,
    known: FxHashMap<Origin, Option<Converted>>,
}

/// With `is_own`, the source has the target's format, and the files that it links to are its
/// author's choice.
pub fn convert(
    document: Document,
    holds: Holds,
    can_store: bool,
    is_own: bool,
    cx: &mut Context,
) -> Result<Document> {
    let is_chosen = |node: Node<'_>| match node.kind() {
        Kind::Image(Image { source: ImageSource::Embedded(id), .. }) => {
            PictureType::from_media_type(node.document().resource(id).media_type())
                .is_some_and(|kind| !kind.is_for_the_web())
        }
        Kind::Image(Image { source: ImageSource::Linked(path), .. }) if !is_own => {
            let extension = path.rsplit_once('.').map_or("", |(_, extension)| extension);
            ["wmf", "emf"].iter().any(|known| extension.eq_ignore_ascii_case(known))
        }
        _ => false,
    };
    let state = |_: &Document| Drawings { can_store, known: FxHashMap::default() };
    Pass { tags: &[Tag::Image], is_chosen, state, rule }.run(document, holds, cx)
}

fn rule<'a>(edit: &mut Edit<'a, '_, Drawings>, node: Node<'a>) -> Result<()> {
    let Kind::Image(image) = node.kind() else { return Ok(()) };
    let origin = match image.source {
        ImageSource::Embedded(id) => Origin::Embedded(id),
        ImageSource::Linked(path) => Origin::Linked(path.to_owned()),
        _ => return Ok(()),
    };
    let converted = match edit.state.known.get(&origin) {
        Some(known) => known.clone(),
        None if matches!(origin, Origin::Linked(_)) && !edit.state.can_store => None,
        None => to_svg(edit, node, &image),
    };
    edit.state.known.insert(origin, converted.clone());
    let Some(Converted { svg, description, is_partial }) = converted else {
        edit.lose(&UNCONVERTED, node);
        edit.out.copy(node);
        return Ok(());
    };
    if is_partial {
        edit.lose(&PARTIAL, node);
    }
    let mut shown = image;
    shown.source = ImageSource::Embedded(svg);
    if shown.alt.is_empty() {
        shown.alt = &description;
    }
    edit.recast(node, Kind::Image(shown))
}

fn to_svg<'a>(
    edit: &mut Edit<'a, '_, Drawings>,
    node: Node<'a>,
    image: &Image<'_>,
) -> Option<Converted> {
    let picture = Picture::load(node.document(), image, node.place(), edit.cx)?;
    let Drawing { svg, words, is_partial, .. } = Drawing::of(&picture, image, &edit.cx.limits())?;
    // All the drawings of a document share the budget of its output.
    edit.cx.allows_copy(svg.len(), node.place()).then(|| Converted {
        svg: edit.out.add_resource(Resource::new(PictureType::Svg.media_type(), svg)),
        description: words[..words.floor_char_boundary(MAX_DESCRIPTION_BYTES)].to_owned(),
        is_partial,
    })
}
