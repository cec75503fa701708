//! Pictures, and the shapes and objects that may hold one.
//!
//! A shape's geometry is not read: only its picture and its text are.

use doc_model::{Image, ImageSource, Length, Resource, ResourceId};
use doc_picture::{Picture as File, PictureType};
use rustc_hash::FxHashMap;

use crate::draft::{Content, Picture};
use crate::parser::{Parser, Sink};
use crate::{faults, metafile, twips};

/// The properties of a shape that hold its picture, its description and its WordArt.
const PICTURE: &str = "pib";
const DESCRIPTION: &str = "wzDescription";
const WORD_ART: &str = "gtextUNICODE";

const NOT_HEX: u8 = 0xff;
const HEX_VALUES: [u8; 256] = {
    let (mut values, mut byte) = ([NOT_HEX; 256], 0);
    while byte < 128 {
        if let Some(value) = (byte as u8 as char).to_digit(16) {
            values[byte] = value as u8;
        }
        byte += 1;
    }
    values
};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Encoding {
    /// A PNG or JPEG file.
    #[default]
    File,
    Metafile,
    /// A Windows bitmap without its file header.
    Bitmap,
    Other,
}

/// The words that measure a picture carry 0 for its width and 1 for its height.
#[derive(Clone, Copy)]
pub enum PictureWord {
    Type(Encoding),
    Size(u8),
    Goal(u8),
    Scale(u8),
}

#[derive(Default)]
pub struct OpenPicture {
    encoding: Encoding,
    data: Vec<u8>,
    high_digit: Option<u8>,
    size: [i32; 2],
    goal: [i32; 2],
    scale: [i32; 2],
}

impl OpenPicture {
    pub fn word(&mut self, word: PictureWord, number: Option<i32>) {
        let value = number.unwrap_or(0);
        match word {
            PictureWord::Type(encoding) => self.encoding = encoding,
            PictureWord::Size(axis) => self.size[usize::from(axis)] = value,
            PictureWord::Goal(axis) => self.goal[usize::from(axis)] = value,
            PictureWord::Scale(axis) => self.scale[usize::from(axis)] = value,
        }
    }

    pub fn push_binary(&mut self, data: &[u8]) {
        self.data.extend_from_slice(data);
    }

    pub fn push_hex(&mut self, mut text: &[u8]) {
        let value = |digit: u8| HEX_VALUES[usize::from(digit)];
        self.data.reserve(text.len() / 2);
        while let [first, rest @ ..] = text {
            if self.high_digit.is_none()
                && let Some((digits, rest)) = text.split_first_chunk::<16>()
                && let values = digits.map(value)
                && values.iter().fold(0, |all, value| all | value) != NOT_HEX
            {
                let byte = |at: usize| values[2 * at] << 4 | values[2 * at + 1];
                self.data.extend_from_slice(&std::array::from_fn::<u8, 8, _>(byte));
                text = rest;
                continue;
            }
            match (value(*first), self.high_digit.take()) {
                (NOT_HEX, high) => self.high_digit = high,
                (low, Some(high)) => self.data.push(high << 4 | low),
                (high, None) => self.high_digit = Some(high),
            }
            text = rest;
        }
    }

    /// The length along one axis. A metafile's own size is in hundredths of a millimetre.
    fn length(&self, axis: usize) -> Option<Length> {
        let unit = if self.encoding == Encoding::Metafile { Length::MICA } else { Length::PIXEL };
        let length = match (self.goal[axis], self.scale[axis]) {
            (goal @ 1.., _) => twips(goal),
            (_, 0 | 100) if self.encoding == Encoding::File => return None,
            _ => Length::new(self.size[axis], unit),
        };
        let scale = if self.scale[axis] > 0 { f64::from(self.scale[axis]) / 100.0 } else { 1.0 };
        Some(length.scaled(scale)).filter(|&length| length > Length::ZERO)
    }
}

/// What is known of the shape or object that is being read.
#[derive(Default)]
pub struct Drawing {
    /// The name of the property whose value comes next.
    pub property: String,
    /// How many pictures and texts have been taken from drawings.
    pub shown: usize,
    description: String,
    /// For each open drawing, `shown` and the sizes of the draft at its start.
    starts: Vec<(usize, usize, usize)>,
    /// How many bytes of pictures have been made from bitmaps.
    converted_bytes: usize,
    /// The files of a bundle that have been asked for.
    attachments: FxHashMap<String, Option<ResourceId>>,
}

impl Drawing {
    pub fn wants_value(&self) -> bool {
        [PICTURE, DESCRIPTION, WORD_ART].contains(&self.property.trim())
    }
}

impl Parser<'_> {
    pub fn start_picture(&mut self) {
        (self.state.sink, self.picture) = (Sink::Picture, OpenPicture::default());
    }

    pub fn end_picture(&mut self) {
        let mut picture = std::mem::take(&mut self.picture);
        let description = std::mem::take(&mut self.drawing.description);
        // Such as the picture of a list's bullet, or one in a field's instruction.
        if self.drawing.starts.is_empty() && self.saved.last().is_some_and(|s| s.sink != Sink::Text)
        {
            return;
        }
        let data = std::mem::take(&mut picture.data);
        let bitmap = match picture.encoding {
            Encoding::Bitmap => metafile::bitmap_file(&data),
            Encoding::Metafile => metafile::only_bitmap(&data),
            _ => None,
        };
        let data = bitmap.and_then(|bitmap| self.as_png(bitmap)).unwrap_or(data);
        let image = PictureType::of(&data).map(|kind| {
            let id = self.emitter.out.add_resource(Resource::new(kind.media_type(), data));
            let mut image = Image::new(ImageSource::Embedded(id));
            (image.width, image.height) = (picture.length(0), picture.length(1));
            image
        });
        if image.is_none() && picture.encoding != Encoding::Other {
            return self.report(faults::bad_picture());
        }
        self.drawing.shown += 1;
        self.add(Content::Picture(self.draft.pictures.len() as u32));
        self.draft.pictures.push(Picture { image, path: String::new(), description });
    }

    /// All pictures share one budget, since a run-length bitmap can unpack to any size.
    fn as_png(&mut self, bitmap: Vec<u8>) -> Option<Vec<u8>> {
        let (file, mut limits) = (File::new(bitmap)?, self.limits);
        let (width, height) = file.pixels()?;
        limits.unpacked_bytes = limits.unpacked_bytes.checked_sub(self.drawing.converted_bytes)?;
        let bytes = (width as usize).saturating_mul(height as usize).saturating_mul(4);
        self.drawing.converted_bytes = self.drawing.converted_bytes.saturating_add(bytes);
        Some(file.into_one_of(&[PictureType::Png], &limits)?.data().to_vec())
    }

    /// Adds a picture of an `.rtfd` bundle. A placeholder byte follows its group.
    pub fn add_attachment(&mut self, name: &str) {
        let name = name.trim_end_matches(['¬', '\u{fffc}']).trim_end();
        match self.attachment(name) {
            Some(id) => {
                let mut image = Image::new(ImageSource::Embedded(id));
                image.width = self.picture.length(0);
                image.height = self.picture.length(1);
                self.add(Content::Picture(self.draft.pictures.len() as u32));
                let picture =
                    Picture { image: Some(image), path: String::new(), description: String::new() };
                self.draft.pictures.push(picture);
            }
            None => self.add_linked_picture(name),
        }
        if self.saved.len() > 2
            && let Some(outer) = self.saved.last_mut()
        {
            outer.sink = Sink::Nowhere;
        }
    }

    /// A picture of the bundle that is being read. It is a part of the document.
    fn attachment(&mut self, name: &str) -> Option<ResourceId> {
        crate::BUNDLE.of_main_file(self.cx.source_name())?;
        if let Some(&known) = self.drawing.attachments.get(name) {
            return known;
        }
        let place = self.place();
        let file =
            self.cx.read_file(name).ok().filter(|data| self.cx.allows_copy(data.len(), place));
        let resource =
            file.and_then(|data| Some(Resource::new(PictureType::of(&data)?.media_type(), data)));
        if resource.is_none() {
            self.cx.lose(&faults::ATTACHMENT, self.place());
        }
        let id = resource.map(|resource| self.emitter.out.add_resource(resource));
        *self.drawing.attachments.entry(name.to_owned()).or_insert(id)
    }

    pub fn start_drawing(&mut self) {
        let start = (self.drawing.shown, self.draft.text.len(), self.draft.pictures.len());
        self.drawing.starts.push(start);
        self.state.sink = Sink::Nowhere;
    }

    pub fn end_drawing(&mut self) {
        let Some((shown, text, pictures)) = self.drawing.starts.pop() else { return };
        let description = std::mem::take(&mut self.drawing.description);
        match self.draft.pictures.get_mut(pictures) {
            Some(picture) if !description.is_empty() => picture.description = description,
            _ if (shown, text) != (self.drawing.shown, self.draft.text.len()) => {}
            _ => {
                self.drawing.shown += 1;
                self.cx.lose(&faults::DRAWING, self.place());
            }
        }
    }

    pub fn set_property(&mut self, value: String) {
        match self.drawing.property.trim() {
            DESCRIPTION => self.drawing.description = value,
            WORD_ART => self.add_named(Content::Text, &value),
            _ => {}
        }
    }
}
