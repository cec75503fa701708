//! The data and the size of a `\pict` group.

use doc_model::{Image, ImageSource, Length, ResourceId};

use super::metafile;
use crate::twips;

const NOT_HEX: u8 = 0xff;
const HEX_VALUES: [u8; 256] = {
    let mut values = [NOT_HEX; 256];
    let mut byte = 0;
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

#[derive(Clone, Copy)]
pub enum Axis {
    X,
    Y,
}

#[derive(Clone, Copy)]
pub enum PictureWord {
    Type(Encoding),
    Size(Axis),
    Goal(Axis),
    Scale(Axis),
}

#[derive(Default)]
pub struct OpenPicture {
    encoding: Encoding,
    data: Vec<u8>,
    high_digit: Option<u8>,
    width: Extent,
    height: Extent,
}

/// What a picture says of its width or its height.
#[derive(Clone, Copy, Default)]
struct Extent {
    /// In the picture's own unit.
    size: i32,
    /// In twips.
    goal: i32,
    /// In percent.
    scale: i32,
}

impl OpenPicture {
    pub fn apply(&mut self, word: PictureWord, number: Option<i32>) {
        let value = number.unwrap_or(0);
        match word {
            PictureWord::Type(encoding) => self.encoding = encoding,
            PictureWord::Size(axis) => self.extent(axis).size = value,
            PictureWord::Goal(axis) => self.extent(axis).goal = value,
            PictureWord::Scale(axis) => self.extent(axis).scale = value,
        }
    }

    fn extent(&mut self, axis: Axis) -> &mut Extent {
        match axis {
            Axis::X => &mut self.width,
            Axis::Y => &mut self.height,
        }
    }

    pub fn push_binary(&mut self, data: &[u8]) {
        self.data.extend_from_slice(data);
    }

    pub fn push_hex(&mut self, mut text: &[u8]) {
        let value = |digit: u8| HEX_VALUES[usize::from(digit)];
        self.data.reserve(text.len() / 2);
        while let [first, rest @ ..] = text {
            // Sixteen digits at a time. `NOT_HEX` has every bit set, so one such byte shows in
            // the union of them all.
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

    pub fn is_in_old_format(&self) -> bool {
        self.encoding == Encoding::Other
    }

    /// The picture as a BMP file, if it is nothing but a bitmap.
    pub fn bitmap(&self) -> Option<Vec<u8>> {
        match self.encoding {
            Encoding::Bitmap => metafile::bitmap_file(&self.data),
            Encoding::Metafile => metafile::only_bitmap(&self.data),
            Encoding::File | Encoding::Other => None,
        }
    }

    pub fn take_data(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.data)
    }

    /// The resource `id`, shown at this picture's size.
    pub fn image(&self, id: ResourceId) -> Image<'static> {
        let mut image = Image::new(ImageSource::Embedded(id));
        image.width = self.length(self.width);
        image.height = self.length(self.height);
        image
    }

    /// The length along one axis. A metafile's own size is in hundredths of a millimetre.
    fn length(&self, extent: Extent) -> Option<Length> {
        let unit = if self.encoding == Encoding::Metafile { Length::MICA } else { Length::PIXEL };
        let length = match (extent.goal, extent.scale) {
            (goal @ 1.., _) => twips(goal),
            (_, 0 | 100) if self.encoding == Encoding::File => return None,
            _ => Length::new(extent.size, unit),
        };
        let scale = if extent.scale > 0 { f64::from(extent.scale) / 100.0 } else { 1.0 };
        Some(length.scaled(scale)).filter(|&length| length > Length::ZERO)
    }
}
