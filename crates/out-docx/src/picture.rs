//! Writes pictures. Each file goes into the package once, however often it is shown.

use doc_model::{Image, ImageSource, Length, Node};
use doc_picture::{Picture, PictureType};
use rustc_hash::FxHashMap;

use crate::blocks::Body;
use crate::xml::Xml;

const TYPES: [PictureType; 6] = [
    PictureType::Png,
    PictureType::Jpeg,
    PictureType::Gif,
    PictureType::Bmp,
    PictureType::Emf,
    PictureType::Wmf,
];

/// The pictures in the package.
#[derive(Default)]
pub struct Media<'a>(FxHashMap<Key, Stored<'a>>);

/// Which picture an image shows.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    /// The number of an embedded picture.
    resource: Option<usize>,
    /// The path of a linked picture, or else empty.
    path: String,
}

struct Stored<'a> {
    name: String,
    picture: Picture<'a>,
    is_placeholder: bool,
}

impl<'a> Body<'a, '_> {
    pub fn picture(&mut self, node: Node<'a>, image: &Image<'_>) {
        let (resource, path) = match image.source {
            ImageSource::Embedded(id) => (Some(id.index()), ""),
            ImageSource::Linked(path) => (None, path),
            _ => (None, ""),
        };
        let number = self.media.0.len() + 1;
        let key = Key { resource, path: path.to_owned() };
        let stored = self.media.0.entry(key).or_insert_with(|| {
            let (picture, is_found) =
                Picture::load_as(&TYPES, self.document, image, node.place(), self.cx);
            let name = format!("media/image{number}.{}", picture.picture_type().extension());
            self.package.add_file(
                format!("word/{name}"),
                picture.picture_type().media_type(),
                picture.data().to_vec(),
            );
            Stored { name, picture, is_placeholder: !is_found }
        });
        self.last_id += 1;
        let (width, height) = stored.picture.size(image, self.state.story.room);
        let [width, height] =
            [width, height].map(|side| side.max(Length::PIXEL).count(Length::EMU).to_string());
        let description =
            if stored.is_placeholder && image.alt.is_empty() { path } else { image.alt };
        let id = self.last_id.to_string();
        let name = format!("Picture {}", self.last_id);
        let label = [("id", &*id), ("name", &name), ("descr", description), ("title", image.title)];
        let extent = [("cx", &*width), ("cy", &height)];
        let target = self.part.refer("image", &stored.name);
        self.part.xml.nest(&["w:r", "w:drawing", "wp:inline"], |xml| {
            xml.empty("wp:extent", &extent);
            xml.empty("wp:docPr", if image.title.is_empty() { &label[..3] } else { &label });
            xml.open("a:graphic");
            xml.open_with(
                "a:graphicData",
                &[("uri", "http://schemas.openxmlformats.org/drawingml/2006/picture")],
            );
            xml.nest(&["pic:pic"], |xml| push_picture(xml, &label[..2], &target, &extent));
            xml.close("a:graphicData");
            xml.close("a:graphic");
        });
    }
}

fn push_picture(xml: &mut Xml, label: &[(&str, &str)], target: &str, extent: &[(&str, &str)]) {
    xml.nest(&["pic:nvPicPr"], |xml| {
        xml.empty("pic:cNvPr", label);
        xml.empty("pic:cNvPicPr", &[]);
    });
    xml.nest(&["pic:blipFill"], |xml| {
        xml.empty("a:blip", &[("r:embed", target)]);
        xml.nest(&["a:stretch"], |xml| xml.empty("a:fillRect", &[]));
    });
    xml.nest(&["pic:spPr"], |xml| {
        xml.nest(&["a:xfrm"], |xml| {
            xml.empty("a:off", &[("x", "0"), ("y", "0")]);
            xml.empty("a:ext", extent);
        });
        xml.empty("a:prstGeom", &[("prst", "rect")]);
    });
}
