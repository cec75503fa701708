//! Converts WMF and EMF with `wmf-core` and `emf-core`.
//!
//! Those trust some of a file's numbers, and pass in silence over records that they cannot draw. So
//! the records are surveyed first.

mod bitmap;
mod emf;
mod wmf;

use doc_model::{Image, Length, Limits};
use quick_xml::escape::unescape;
use quick_xml::events::Event;

use crate::{Drawing, Picture, PictureType};

/// What is known of a metafile whose records are sound.
#[derive(Default)]
struct Survey {
    /// The size that it states for itself.
    size: Option<[Length; 2]>,
    is_partial: bool,
    records: usize,
    /// The bytes of all its bitmaps, unpacked.
    bitmap_bytes: usize,
    /// The bytes of its largest brush, font or region, which each later record may repeat.
    repeated_bytes: usize,
    /// How often the state is saved, and how many objects that copies.
    saves: usize,
    objects: usize,
}

impl Survey {
    /// The most memory that converting it takes.
    fn cost(&self) -> usize {
        const RECORD_BYTES: usize = 1024;
        const OBJECT_BYTES: usize = 256;
        let state = self.objects.saturating_mul(OBJECT_BYTES + self.repeated_bytes);
        (self.records.saturating_mul(RECORD_BYTES.saturating_add(self.repeated_bytes)))
            .saturating_add(self.bitmap_bytes.saturating_mul(4))
            .saturating_add(state.saturating_mul(self.saves + 1))
    }
}

pub fn convert(picture: &Picture<'_>, image: &Image<'_>, limits: &Limits) -> Option<Drawing> {
    let data = picture.data();
    let is_enhanced = picture.picture_type() == PictureType::Emf;
    let mut drawn = Vec::new();
    let survey = if is_enhanced { emf::survey(data, &mut drawn)? } else { wmf::survey(data)? };
    if survey.cost() > limits.unpacked_bytes {
        return None;
    }
    let svg = match is_enhanced {
        true => emf_core::converter::convert_to_svg(&drawn[..]).ok()?,
        false => wmf_core::converter::convert_to_svg(data).ok()?,
    };
    let svg = String::from_utf8(svg).ok()?;
    // Without an element inside it, nothing was drawn.
    let rest = svg.strip_prefix("<svg").filter(|rest| rest.matches('<').count() > 1)?;
    let size = image.width.zip(image.height).map(Into::into).or(survey.size);
    // A metafile is stretched to its frame.
    let frame = size.map(|[width, height]| {
        let [width, height] = [width, height].map(Length::to_points);
        format!(r#" width="{width:.1}pt" height="{height:.1}pt" preserveAspectRatio="none""#)
    });
    let svg = ["<svg", &frame.unwrap_or_default(), rest].concat();
    Some(Drawing { words: words(&svg)?, svg: svg.into_bytes(), is_partial: survey.is_partial })
}

fn words(svg: &str) -> Option<String> {
    let mut reader = quick_xml::Reader::from_str(svg);
    let mut text = String::new();
    loop {
        match reader.read_event().ok()? {
            Event::Text(part) => text.push_str(&part),
            Event::GeneralRef(name) => text.push_str(&unescape(&format!("&{};", &*name)).ok()?),
            Event::End(tag) if tag.name().as_ref() == "text" => text.push(' '),
            Event::Eof => return Some(text.split_whitespace().collect::<Vec<_>>().join(" ")),
            _ => {}
        }
    }
}

fn u16_at(bytes: &[u8], at: usize) -> Option<usize> {
    Some(u16::from_le_bytes(*bytes.get(at..)?.first_chunk()?).into())
}

fn u32_at(bytes: &[u8], at: usize) -> Option<usize> {
    u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?).try_into().ok()
}

fn i32_at(bytes: &[u8], at: usize) -> Option<i32> {
    Some(i32::from_le_bytes(*bytes.get(at..)?.first_chunk()?))
}
