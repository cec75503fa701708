//! A picture's bytes, wherever a document keeps them.

use std::borrow::Cow;

use doc_model::{
    Context, Diagnostic, Document, Grade, Image, ImageSource, Length, Limits, LossKind, Place,
    Target,
};

use doc_text::decode_percent;

use crate::{PictureType, convert, plain_drawing, svg};

/// A picture file of a known type.
#[doc(alias = "image")]
#[derive(Clone, Debug)]
pub struct Picture<'a> {
    kind: PictureType,
    data: Cow<'a, [u8]>,
}

impl<'a> Picture<'a> {
    /// The picture in `data`, if its type is known.
    pub fn new(data: impl Into<Cow<'a, [u8]>>) -> Option<Self> {
        let data = data.into();
        Some(Self { kind: PictureType::of(&data)?, data })
    }

    /// The picture that an image node shows, from the document or from a file beside it. If there
    /// is none, a warning at `place` says why. An address on the network is never fetched.
    /// Each call counts as one copy in the output: see [`Context::allows_copy`].
    pub fn load(
        document: &'a Document,
        image: &Image<'_>,
        place: Place,
        cx: &mut Context,
    ) -> Option<Self> {
        if !cx.allows_copy(0, place) {
            return None;
        }
        let (name, data): (&str, Result<Cow<'a, [u8]>, String>) = match image.source {
            ImageSource::Embedded(id) => ("embedded", Ok(document.resource(id).data().into())),
            ImageSource::Linked(path) if matches!(Target::parse(path), Target::Address(_)) => {
                (path, Err("addresses are never fetched".to_owned()))
            }
            ImageSource::Linked(path) => {
                let file = cx
                    .read_file(path)
                    .or_else(|error| cx.read_file(&decode_percent(path)).map_err(|_| error));
                (path, file.map(Cow::Owned).map_err(|error| error.to_string()))
            }
            _ => return None,
        };
        let picture =
            data.and_then(|data| Self::new(data).ok_or_else(|| "its type is unknown".to_owned()));
        let warn = |cause: String| {
            let name: String = name.chars().take(100).collect();
            let message = format!("the picture `{name}` cannot be included: {cause}");
            cx.report(Diagnostic::warning("picture.unavailable", message).at(place));
        };
        let picture = picture.map_err(warn).ok()?;
        cx.allows_copy(picture.data.len(), place).then_some(picture)
    }

    /// Like [`Picture::load`], in one of `types`. In place of a picture that is missing or cannot
    /// be converted there is a crossed-out box, and the second result is `false`.
    #[doc(hidden)]
    pub fn load_as(
        types: &[PictureType],
        document: &'a Document,
        image: &Image<'_>,
        place: Place,
        cx: &mut Context,
    ) -> (Self, bool) {
        const LOSS: LossKind = LossKind::new(
            "picture-placeholder",
            Grade::Content,
            "pictures that are missing, or of a type that the target lacks, became placeholders",
        )
        .affecting(doc_model::Aspect::Pictures);
        let picture = Self::load(document, image, place, cx);
        if let Some(picture) = picture.and_then(|picture| picture.into_one_of(types, &cx.limits()))
        {
            return (picture, true);
        }
        cx.lose(&LOSS, place);
        (Self { kind: PictureType::Png, data: convert::placeholder().into() }, false)
    }

    /// Its type.
    pub fn picture_type(&self) -> PictureType {
        self.kind
    }

    /// Its bytes.
    pub fn data(&self) -> &[u8] {
        &self.data
    }

    /// Its width and height in pixels, if it is made of pixels.
    pub fn pixels(&self) -> Option<(u32, u32)> {
        let size = imagesize::blob_size(&self.data).ok()?;
        // A bitmap that is stored from its top row down states a negative height.
        let [width, height] = [size.width, size.height].map(|side| (side as i32).unsigned_abs());
        (width > 0 && height > 0).then_some((width, height))
    }

    /// The size to draw it at: what `image` asks for, else its own at 96 pixels to the inch, but
    /// then no wider than `max_width`.
    pub fn size(&self, image: &Image<'_>, max_width: Length) -> (Length, Length) {
        let stated = || (self.kind == PictureType::Svg).then(|| svg::size(&self.data)).flatten();
        let (width, height) = self.pixels().or_else(stated).unwrap_or((320, 240));
        let shape = f64::from(height) / f64::from(width);
        match (image.width, image.height) {
            (Some(width), Some(height)) => (width, height),
            (None, Some(height)) => (height.scaled(1.0 / shape), height),
            (asked, None) => {
                let width = asked.unwrap_or(Length::PIXEL.scaled(width.into()).min(max_width));
                (width, width.scaled(shape))
            }
        }
    }

    /// The same picture in one of `types`: as it is, or else converted. Pixels are converted to PNG, and
    /// the drawings that doc-hub's own readers make to EMF.
    ///
    /// ```
    /// use doc_picture::{Picture, PictureType};
    ///
    /// let picture = Picture::new(doc_picture::encode_png(1, 1, &[0; 3]).unwrap()).unwrap();
    /// assert!(picture.into_one_of(&[PictureType::Jpeg], &Default::default()).is_none());
    /// ```
    pub fn into_one_of(self, types: &[PictureType], limits: &Limits) -> Option<Self> {
        if types.contains(&self.kind) {
            return Some(self);
        }
        if self.kind == PictureType::Svg && types.contains(&PictureType::Emf) {
            let emf = plain_drawing::to_emf(&self.data, limits.unpacked_bytes)?;
            return Some(Self { kind: PictureType::Emf, data: emf.into() });
        }
        if !types.contains(&PictureType::Png) {
            return None;
        }
        let png = convert::to_png(&self.data, limits.unpacked_bytes)?;
        Some(Self { kind: PictureType::Png, data: png.into() })
    }
}

/// A name for a picture's file that follows from its content, so that documents can share a folder
/// and never overwrite another picture.
pub fn file_name(data: &[u8], kind: Option<PictureType>) -> String {
    // FNV-1a, which is the same in every build.
    let hash = data.iter().fold(0xcbf2_9ce4_8422_2325_u64, |hash, &byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    });
    format!("{hash:016x}.{}", kind.map_or("bin", PictureType::extension))
}

/// The name of a file beside the document that shows the picture at `path` in one of the types
/// that `extensions` name: `path` itself, or the same name with the first extension that exists.
pub fn find_variant(path: &str, extensions: &[&str], cx: &Context) -> Option<String> {
    let path = decode_percent(path);
    let (stem, own) =
        path.rsplit_once('.').filter(|(_, own)| !own.contains('/')).unwrap_or((&path, ""));
    let own = extensions.iter().any(|known| known.eq_ignore_ascii_case(own)).then(|| path.clone());
    let variants = extensions.iter().map(|extension| format!("{stem}.{extension}"));
    own.into_iter().chain(variants).find(|name| cx.find_file(name).is_some())
}
