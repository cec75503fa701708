//! Makes resources of the document from its pictures, and from the files of its bundle.

use doc_model::{Builder, Image, Limits, Resource, ResourceId};
use doc_picture::{Picture, PictureType};
use rustc_hash::FxHashMap;

use super::picture::OpenPicture;
use crate::syntax::Input;
use crate::{BUNDLE, faults};

const BYTES_PER_PIXEL: usize = 4;

#[derive(Default)]
pub struct Images {
    /// How many bytes of pictures have been made from bitmaps.
    converted_bytes: usize,
    /// The files of a bundle that have been asked for.
    attachments: FxHashMap<String, Option<ResourceId>>,
}

impl Images {
    /// Takes the data of `picture`. Gives `None` if it is of no known type.
    pub fn embed(
        &mut self,
        picture: &mut OpenPicture,
        limits: Limits,
        out: &mut Builder,
    ) -> Option<Image<'static>> {
        let png = picture.bitmap().and_then(|bitmap| self.convert_to_png(bitmap, limits));
        let data = png.unwrap_or_else(|| picture.take_data());
        Some(picture.image(out.add_resource(resource(data)?)))
    }

    /// All pictures share one budget, since a run-length bitmap can unpack to any size.
    fn convert_to_png(&mut self, bitmap: Vec<u8>, mut limits: Limits) -> Option<Vec<u8>> {
        let file = Picture::new(bitmap)?;
        let (width, height) = file.pixels()?;
        limits.unpacked_bytes = limits.unpacked_bytes.checked_sub(self.converted_bytes)?;
        let pixels = (width as usize).saturating_mul(height as usize);
        let bytes = pixels.saturating_mul(BYTES_PER_PIXEL);
        self.converted_bytes = self.converted_bytes.saturating_add(bytes);
        Some(file.into_one_of(&[PictureType::Png], &limits)?.data().to_vec())
    }

    /// A picture of the bundle that is being read. It is a part of the document.
    pub fn attachment(
        &mut self,
        name: &str,
        input: &mut Input<'_>,
        out: &mut Builder,
    ) -> Option<ResourceId> {
        let place = input.place();
        let cx = input.cx();
        BUNDLE.of_main_file(cx.source_name())?;
        if let Some(&known) = self.attachments.get(name) {
            return known;
        }
        let file = cx.read_file(name).ok().filter(|data| cx.allows_copy(data.len(), place));
        let id = file.and_then(resource).map(|resource| out.add_resource(resource));
        if id.is_none() {
            input.lose(&faults::ATTACHMENT);
        }
        self.attachments.insert(name.to_owned(), id);
        id
    }
}

fn resource(data: Vec<u8>) -> Option<Resource> {
    Some(Resource::new(PictureType::of(&data)?.media_type(), data))
}
