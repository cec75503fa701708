//! Reads the objects whose bytes lie among the text: rules and bitmaps. Others are only named.

use doc_alto::bytes::Cursor;
use doc_model::Length;
use doc_picture::{Samples, encode_samples};

use crate::lisp;

pub enum Object<'a> {
    /// A rule of this thickness.
    Rule(Length),
    Bitmap(Bitmap<'a>),
    /// It shows these characters.
    Text(&'a [u8]),
    /// A mark for the tools that make an index, which shows nothing.
    IndexMark,
    /// What a placeholder calls it.
    Other(&'static str),
}

pub struct Bitmap<'a> {
    width: u16,
    height: u16,
    /// Each is padded to a word.
    rows: &'a [u8],
    scale: f64,
}

/// The object that the Lisp function of this name reads from `bytes`.
pub fn parse<'a>(function: &[u8], bytes: &'a [u8]) -> Object<'a> {
    let bitmap =
        |parsed: Option<Bitmap<'a>>| parsed.map_or(Object::Other("Bitmap"), Object::Bitmap);
    match function {
        b"HRULE.GETFN" => Object::Rule(thickness(bytes)),
        b"BMOBJ.GETFN3" => bitmap(scaled_first(bytes.strip_prefix(b"\r").unwrap_or(bytes))),
        b"BMOBJ.GETFN5" => bitmap(scaled_last(bytes)),
        b"IM.INDEX.GETFN" | b"IM.CHAP.GETFN" => Object::IndexMark,
        b"DOCOBJ-FILESTAMP-GETFN" => match bytes.split(|&byte| byte == b'"').nth(1) {
            Some(name) => Object::Text(name),
            None => Object::Other("File name"),
        },
        b"DOCOBJ-TIMESTAMP-GETFN" => Object::Other("Date"),
        _ if function.starts_with(b"SKIO.") => Object::Other("Sketch"),
        _ => Object::Other("Object"),
    }
}

/// A rule is one thickness in points, or a list of those of black and white stripes.
fn thickness(bytes: &[u8]) -> Length {
    let values = lisp::parse(bytes);
    let points = values.items().first().map_or(1.0, |value| {
        let black = value.items().iter().step_by(2).filter_map(lisp::Value::number);
        value.number().unwrap_or_else(|| black.sum())
    });
    Length::POINT.scaled(points.clamp(0.25, 72.0))
}

fn scaled_first(bytes: &[u8]) -> Option<Bitmap<'_>> {
    let mut cursor = Cursor::new(bytes, 0);
    let scale = f64::from(cursor.u16()?) + f64::from(cursor.u16()?) / 32_768.0;
    let _descent = cursor.u16()?;
    Some(Bitmap { scale, ..Bitmap::parse(&mut cursor)? })
}

fn scaled_last(bytes: &[u8]) -> Option<Bitmap<'_>> {
    let mut cursor = Cursor::new(bytes, 0);
    let bitmap = Bitmap::parse(&mut cursor)?;
    let scale = lisp::parse(cursor.rest()).items().first().and_then(lisp::Value::number);
    Some(Bitmap { scale: scale.unwrap_or(1.0), ..bitmap })
}

impl<'a> Bitmap<'a> {
    fn parse(cursor: &mut Cursor<'a>) -> Option<Self> {
        let width = cursor.u16().filter(|&width| width > 0)?;
        let height = cursor.u16().filter(|&height| height > 0)?;
        cursor.u16().filter(|&bits_per_pixel| bits_per_pixel == 1)?;
        let rows = cursor.take(Self::stride(width) * usize::from(height))?;
        Some(Self { width, height, rows, scale: 1.0 })
    }

    fn stride(width: u16) -> usize {
        usize::from(width).div_ceil(16) * 2
    }

    pub fn to_png(&self) -> Option<Vec<u8>> {
        let used = usize::from(self.width).div_ceil(8);
        let rows: Vec<&[u8]> =
            self.rows.chunks(Self::stride(self.width)).map(|row| &row[..used]).collect();
        encode_samples(self.width.into(), self.height.into(), Samples::BlackOnWhite, &rows.concat())
    }

    /// Its width and height on paper, where a pixel is a point until it is scaled.
    pub fn size(&self) -> [Length; 2] {
        let scale = if self.scale > 0.0 { self.scale } else { 1.0 };
        [self.width, self.height].map(|pixels| Length::POINT.scaled(f64::from(pixels) * scale))
    }
}
