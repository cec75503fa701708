//! Makes PNG files, which every target that holds pictures can hold.

use std::io::Cursor;

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{DynamicImage, ExtendedColorType, ImageEncoder, ImageReader};

/// A PNG file of RGB or RGBA rows, top first. `None` if `pixels` has the length of neither.
pub fn encode_png(width: u32, height: u32, pixels: &[u8]) -> Option<Vec<u8>> {
    let count = (width as usize).checked_mul(height as usize).filter(|&count| count > 0)?;
    let color = match (pixels.len() / count, pixels.len() % count) {
        (3, 0) => ExtendedColorType::Rgb8,
        (4, 0) => ExtendedColorType::Rgba8,
        _ => return None,
    };
    let mut png = Vec::new();
    let encoder = PngEncoder::new_with_quality(&mut png, CompressionType::Level(2), FilterType::Up);
    encoder.write_image(pixels, width, height, color).ok()?;
    Some(png)
}

/// What the rows of a picture without colours hold. Each row starts on a byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Samples {
    /// A bit for each pixel, high bit first. 1 is black, and 0 white.
    BlackOnWhite,
    /// The same, but 0 is transparent.
    BlackOnClear,
    /// A byte for each pixel, from 0 for black.
    Grey,
}

/// A PNG file of such rows, top first. `None` if `rows` has another length than they need.
pub fn encode_samples(width: u32, height: u32, samples: Samples, rows: &[u8]) -> Option<Vec<u8>> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width, height);
    encoder.set_deflate_compression(png::DeflateCompression::Level(1));
    encoder.set_filter(png::Filter::NoFilter);
    if samples != Samples::Grey {
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_depth(png::BitDepth::One);
        encoder.set_palette(&[255, 255, 255, 0, 0, 0][..]);
    }
    if samples == Samples::BlackOnClear {
        encoder.set_trns(&[0][..]);
    }
    let mut writer = encoder.write_header().ok()?;
    writer.write_image_data(rows).ok()?;
    writer.finish().ok()?;
    Some(file)
}

/// A GIF or BMP file as PNG, if it can be decoded within `max_bytes`.
pub(crate) fn to_png(data: &[u8], max_bytes: usize) -> Option<Vec<u8>> {
    let pixels = decode(data, max_bytes)?.into_rgba8();
    encode_png(pixels.width(), pixels.height(), &pixels)
}

pub(crate) fn decode(data: &[u8], max_bytes: usize) -> Option<DynamicImage> {
    let mut reader = ImageReader::new(Cursor::new(data)).with_guessed_format().ok()?;
    let mut limits = image::Limits::default();
    limits.max_alloc = Some(max_bytes as u64);
    reader.limits(limits);
    reader.decode().ok()
}

/// A small grey box with a cross in it, as a PNG file.
pub(crate) fn placeholder() -> &'static [u8] {
    const SIDE: u32 = 32;
    static PNG: std::sync::LazyLock<Vec<u8>> = std::sync::LazyLock::new(|| {
        let pixel = |at: u32| {
            let x = at % SIDE;
            let y = at / SIDE;
            let is_line = x == y
                || x + y == SIDE - 1
                || x.is_multiple_of(SIDE - 1)
                || y.is_multiple_of(SIDE - 1);
            [if is_line { 0x99 } else { 0xf0 }; 3]
        };
        let pixels: Vec<u8> = (0..SIDE * SIDE).flat_map(pixel).collect();
        encode_png(SIDE, SIDE, &pixels).unwrap_or_default()
    });
    &PNG
}
