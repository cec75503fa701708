//! Tells a picture's type from its first bytes.

/// A picture file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PictureType {
    /// PNG.
    Png,
    /// JPEG.
    Jpeg,
    /// GIF.
    Gif,
    /// A Windows bitmap file.
    Bmp,
    /// WebP.
    Webp,
    /// SVG.
    Svg,
    /// A Windows enhanced metafile.
    Emf,
    /// A Windows metafile.
    Wmf,
}

const NAMES: [(PictureType, &str, &str); 8] = [
    (PictureType::Png, "image/png", "png"),
    (PictureType::Jpeg, "image/jpeg", "jpg"),
    (PictureType::Gif, "image/gif", "gif"),
    (PictureType::Bmp, "image/bmp", "bmp"),
    (PictureType::Webp, "image/webp", "webp"),
    (PictureType::Svg, "image/svg+xml", "svg"),
    (PictureType::Emf, "image/emf", "emf"),
    (PictureType::Wmf, "image/wmf", "wmf"),
];

impl PictureType {
    /// The type of the file that `data` holds.
    pub fn of(data: &[u8]) -> Option<Self> {
        let has = |offset: usize, mark: &[u8]| {
            data.get(offset..).is_some_and(|rest| rest.starts_with(mark))
        };
        Some(match data {
            [0x89, b'P', b'N', b'G', ..] => Self::Png,
            [0xff, 0xd8, 0xff, ..] => Self::Jpeg,
            [b'G', b'I', b'F', b'8', ..] => Self::Gif,
            [b'B', b'M', ..] if data.len() > 26 => Self::Bmp,
            [0xd7, 0xcd, 0xc6, 0x9a, ..] | [1 | 2, 0, 9, 0, ..] => Self::Wmf,
            _ if has(0, b"RIFF") && has(8, b"WEBP") => Self::Webp,
            _ if has(40, b" EMF") => Self::Emf,
            _ if data[..data.len().min(2048)].windows(4).any(|tag| tag == b"<svg") => Self::Svg,
            _ => return None,
        })
    }

    /// The type that has this media type.
    pub fn from_media_type(media_type: &str) -> Option<Self> {
        NAMES.iter().find(|names| names.1 == media_type).map(|names| names.0)
    }

    /// Its media type, such as `image/png`.
    pub fn media_type(self) -> &'static str {
        NAMES[self as usize].1
    }

    /// Its usual extension, without the dot.
    pub fn extension(self) -> &'static str {
        NAMES[self as usize].2
    }

    /// Whether browsers show it.
    pub fn is_for_the_web(self) -> bool {
        !matches!(self, Self::Emf | Self::Wmf)
    }
}
