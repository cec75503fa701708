//! Writes pictures. Typst reads only files under its source's folder, and stops at a damaged one, so
//! each is checked and then saved beside the source.

use std::io::Cursor;

use doc_model::{Context, Image, ImageSource, Length, Limits, Node, Target};
use doc_picture::{Picture, PictureType};
use quick_xml::events::Event;
use rustc_hash::FxHashMap;

use crate::body::{Around, Body, Helper};
use crate::losses;
use crate::syntax::{Arguments, length, string};

const TYPES: [PictureType; 4] =
    [PictureType::Png, PictureType::Jpeg, PictureType::Gif, PictureType::Svg];

/// The folder beside the source that gets its pictures. Standard output has none.
pub fn folder(cx: &Context, is_compiled: bool) -> Option<String> {
    if is_compiled {
        return Some("media".to_owned());
    }
    let name = cx
        .settings()
        .output_name
        .as_deref()
        .filter(|name| *name != "-" && !name.starts_with("/dev/"))?;
    Some(format!("{}-media", std::path::Path::new(name).file_stem()?.to_string_lossy()))
}

pub struct Pictures {
    folder: Option<String>,
    /// `None` for a picture that cannot be shown.
    known: FxHashMap<Key, Option<Saved>>,
}

/// Which picture an image shows.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Key {
    /// The number of an embedded picture.
    resource: Option<usize>,
    /// The path of a linked picture, or else empty.
    path: String,
}

#[derive(Clone)]
struct Saved {
    path: String,
    own_width: Length,
    own_height: Length,
}

impl Pictures {
    pub fn new(cx: &Context, is_compiled: bool) -> Self {
        Self { folder: folder(cx, is_compiled), known: FxHashMap::default() }
    }
}

impl<'a> Body<'a, '_> {
    pub fn image(&mut self, node: Node<'a>, image: &Image<'_>, around: Around) {
        let key = match image.source {
            ImageSource::Embedded(id) => Key { resource: Some(id.index()), path: String::new() },
            ImageSource::Linked(path) => Key { resource: None, path: path.to_owned() },
            _ => Key { resource: None, path: String::new() },
        };
        let saved = match self.pictures.known.get(&key) {
            Some(saved) => saved.clone(),
            None => {
                let saved = self.save(node, image, &key.path);
                self.pictures.known.insert(key.clone(), saved.clone());
                saved
            }
        };
        let Some(Saved { path, own_width, own_height }) = saved else {
            self.cx.lose(&losses::PICTURE, node.place());
            self.helpers.insert(Helper::Placeholder);
            let name = key
                .path
                .rsplit('/')
                .next()
                .filter(|name| !name.is_empty() && !key.path.starts_with("data:"));
            self.out.code(&["#placeholder["]);
            self.out.words(
                if image.alt.is_empty() { name.unwrap_or("picture") } else { image.alt },
                false,
            );
            self.out.code(&["]"]);
            return;
        };
        let shape = own_height.to_points() / own_width.to_points();
        let width = image
            .width
            .or(image.height.map(|height| height.scaled(1.0 / shape)))
            .unwrap_or(own_width)
            .max(Length::POINT);
        let height = image.height.unwrap_or(width.scaled(shape)).max(Length::POINT);
        if self.covers_page(image, around) {
            let size = ["width: ", &length(width), ", height: ", &length(height)].concat();
            self.out.code(&["#place(top, image(", &string(&path), ", ", &size, "))"]);
            return;
        }
        // It must fit the line and the page.
        let max_height =
            (self.page.height - self.page.margins.top - self.page.margins.bottom).scaled(0.92);
        let scale = (around.room.max(Length::points(18)).to_points() / width.to_points())
            .min(max_height.to_points() / height.to_points())
            .min(1.0);
        let mut arguments = Arguments::default();
        arguments.set("width", length(width.scaled(scale)));
        if image.width.is_some() && image.height.is_some() {
            arguments.set("height", length(height.scaled(scale)));
            arguments.set("fit", "\"stretch\"");
        }
        if !image.alt.is_empty() {
            arguments.set("alt", string(image.alt));
        }
        self.out.code(&["#box(image(", &string(&path), ", ", &arguments.joined(), "))"]);
    }

    /// Whether it is the picture of a whole page, which is laid over that and takes no room.
    pub fn covers_page(&self, image: &Image<'_>, around: Around) -> bool {
        [image.width, image.height] == [Some(self.page.width), Some(self.page.height)]
            && around.room == self.page.width
    }

    /// `name` is the path by which the document names it, or nothing.
    fn save(&mut self, node: Node<'a>, image: &Image<'_>, name: &str) -> Option<Saved> {
        let extracted = self.cx.saved_file(name).map(<[u8]>::to_vec).and_then(Picture::new);
        let picture =
            extracted.or_else(|| Picture::load(self.document, image, node.place(), self.cx))?;
        let own_type = picture.picture_type();
        let limits = self.cx.limits();
        let picture =
            picture.into_one_of(&TYPES, &limits).filter(|picture| is_whole(picture, &limits))?;
        let (width, height) = picture.size(&Image::new(image.source), Length::points(10_000));
        let path = match &self.pictures.folder {
            Some(folder) => {
                let path = format!(
                    "{folder}/{}",
                    doc_picture::file_name(picture.data(), Some(picture.picture_type()))
                );
                self.cx.save_file(&path, picture.data().to_vec());
                path
            }
            None if own_type == picture.picture_type()
                && matches!(Target::parse(name), Target::Document { .. }) =>
            {
                doc_text::decode_percent(name)
            }
            None => return None,
        };
        Some(Saved {
            path,
            own_width: width.max(Length::PIXEL),
            own_height: height.max(Length::PIXEL),
        })
    }
}

/// Whether a picture can be decoded to its end.
fn is_whole(picture: &Picture<'_>, limits: &Limits) -> bool {
    if picture.picture_type() == PictureType::Svg {
        return is_self_contained_svg(picture.data());
    }
    let Ok(mut reader) = image::ImageReader::new(Cursor::new(picture.data())).with_guessed_format()
    else {
        return false;
    };
    let mut most = image::Limits::default();
    most.max_alloc = Some(limits.unpacked_bytes as u64);
    reader.limits(most);
    reader.decode().is_ok()
}

/// Whether it is well-formed SVG with a size, and shows no picture from another file.
fn is_self_contained_svg(data: &[u8]) -> bool {
    let Ok(text) = str::from_utf8(data) else { return false };
    let mut reader = quick_xml::Reader::from_str(text);
    let mut depth: usize = 0;
    let mut has_root = false;
    loop {
        let Ok(event) = reader.read_event() else { return false };
        match &event {
            Event::Start(element) | Event::Empty(element) => {
                let Ok(attributes) = element.attributes().collect::<Result<Vec<_>, _>>() else {
                    return false;
                };
                let has = |name: &str, test: fn(&str) -> bool| {
                    attributes.iter().any(|attribute| {
                        attribute.key.local_name().as_ref() == name && test(&attribute.value)
                    })
                };
                let is_image = element.local_name().as_ref() == "image";
                if is_image && has("href", |href| !href.starts_with("data:")) {
                    return false;
                }
                if depth == 0 {
                    let is_zero = |size: &str| {
                        size.trim_end_matches(char::is_alphabetic)
                            .parse::<f64>()
                            .is_ok_and(|size| size <= 0.0)
                    };
                    has_root = element.local_name().as_ref() == "svg"
                        && text.contains("http://www.w3.org/2000/svg")
                        && !has("width", is_zero)
                        && !has("height", is_zero);
                }
                depth += usize::from(matches!(event, Event::Start(_)));
            }
            Event::End(_) => depth = depth.saturating_sub(1),
            Event::Eof => return has_root && depth == 0,
            _ => {}
        }
    }
}
