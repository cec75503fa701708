//! Makes pictures of the objects that are pictures, and keeps the others for the QTF writer.
//!
//! The commonest type, `image`, is U++'s own: a short header and a zlib stream of pixels.

use std::io::Read;

use doc_model::{Image, ImageSource, Place, Resource, Result};
use doc_picture::PictureType;
use flate2::read::ZlibDecoder;

use super::emit::Emitter;
use super::{diagram, faults};
use crate::cursor::write_argument;
use crate::dots;
use crate::object::{Header, PICTURE_FILE};

/// An object, or a field that a program would fill in.
#[derive(Default)]
pub struct Object {
    pub image: Option<Image<'static>>,
    /// Its header, if the image holds its data and it is not written the usual way.
    pub header: Option<String>,
    /// All of it, if no image holds its data.
    pub foreign: Option<Packed>,
    /// For a diagram, the words in its shapes, if there are any.
    pub words: Option<String>,
    /// It has no size or no shape, so that U++ shows nothing.
    pub is_invisible: bool,
    pub place: Place,
}

/// An object as QTF's writer needs it to write it back.
pub struct Packed {
    /// What other formats call it.
    pub name: String,
    pub qtf: Vec<u8>,
}

impl Object {
    pub fn new(
        header: &Header<'_>,
        data: Vec<u8>,
        place: Place,
        emitter: &mut Emitter<'_>,
    ) -> Result<Self> {
        let foreign = |data: &[u8]| {
            Some(Packed { name: format!("{} object", header.kind), qtf: header.pack(data) })
        };
        let mut object = Self { place, ..Self::default() };
        if emitter.cx.settings().skips_pictures {
            return Ok(object);
        }
        if header.kind == diagram::KIND {
            let texts = diagram::shape_texts(&data);
            object.is_invisible =
                texts.as_ref().is_some_and(Vec::is_empty) || header.width.max(header.height) == 0;
            let texts = texts.unwrap_or_default().into_iter().filter(|text| !text.is_empty());
            object.words =
                Some(texts.collect::<Vec<String>>().join("; ")).filter(|words| !words.is_empty());
        }
        let is_file = matches!(header.kind, PICTURE_FILE | "PNG" | "PING");
        let file = match PictureType::of(&data).filter(|_| is_file) {
            Some(kind) => {
                let usual =
                    Header { width: header.width, height: header.height, ..Header::PICTURE };
                object.header = (*header != usual || header.width.min(header.height) == 0)
                    .then(|| header.text());
                Some((kind, data))
            }
            None => {
                object.foreign = foreign(&data);
                let png = (header.kind == "image").then(|| pixels_as_png(&data, emitter));
                let png = png.transpose().map_err(|error| error.at(place))?;
                png.flatten().map(|png| (PictureType::Png, png))
            }
        };
        if let Some((kind, data)) = file {
            let id = emitter.out.add_resource(Resource::new(kind.media_type(), data));
            let mut image = Image::new(ImageSource::Embedded(id));
            image.width = (header.width > 0).then(|| dots(header.width));
            image.height = (header.height > 0).then(|| dots(header.height));
            object.image = Some(image);
        } else if is_file || header.kind == "image" {
            emitter.cx.report(faults::bad_picture(header.kind).at(place));
        }
        Ok(object)
    }

    pub fn field(kind: &str, parameter: &str, place: Place) -> Self {
        let mut qtf = "{:".to_owned();
        write_argument(&mut qtf, kind, ':');
        write_argument(&mut qtf, parameter, ':');
        qtf.push('}');
        let foreign = Some(Packed { name: format!("{kind} field"), qtf: qtf.into_bytes() });
        Self { foreign, place, ..Self::default() }
    }
}

/// All pictures of a document share one budget, since each can unpack to a thousand times its size.
fn pixels_as_png(data: &[u8], emitter: &mut Emitter<'_>) -> Result<Option<Vec<u8>>> {
    const HEADER_BYTES: usize = 13;
    let Some((header, packed)) = data.split_first_chunk::<HEADER_BYTES>() else { return Ok(None) };
    let [channels @ (3 | 4), w0, w1, h0, h1, ..] = *header else { return Ok(None) };
    let width = u16::from_le_bytes([w0, w1]);
    let height = u16::from_le_bytes([h0, h1]);
    let size = u64::from(width) * u64::from(height) * u64::from(channels);
    let room = emitter.limits.unpacked_bytes.saturating_sub(emitter.pixel_bytes) as u64;
    let mut pixels = Vec::with_capacity(size.min(packed.len() as u64 * 64) as usize);
    // A short stream is told by the number of pixels.
    _ = ZlibDecoder::new(packed).take(size.min(room + 1)).read_to_end(&mut pixels);
    emitter.pixel_bytes += pixels.len();
    emitter.limits.check_unpacked(emitter.pixel_bytes)?;
    if pixels.len() as u64 != size {
        return Ok(None);
    }
    if channels == 4 {
        for pixel in pixels.as_chunks_mut().0 {
            undo_premultiplying(pixel);
        }
    }
    Ok(doc_picture::encode_png(width.into(), height.into(), &pixels))
}

fn undo_premultiplying([red, green, blue, alpha]: &mut [u8; 4]) {
    if let opacity @ 1..255 = u32::from(*alpha) {
        for channel in [red, green, blue] {
            *channel = ((u32::from(*channel) * 255 + opacity / 2) / opacity).min(255) as u8;
        }
    }
}
