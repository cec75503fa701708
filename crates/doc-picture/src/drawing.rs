//! A Windows metafile as SVG.

use doc_model::{Image, Limits};

use crate::Picture;

/// A drawing that browsers show.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Drawing {
    /// The SVG file.
    pub svg: Vec<u8>,
    /// The texts in it, in the order in which they are drawn.
    pub words: String,
    /// The metafile draws something that the SVG lacks.
    pub is_partial: bool,
}

impl Drawing {
    /// A WMF or EMF picture at the size that `image` asks for. `None` if it is damaged, if it would
    /// unpack to more than the limit, or if the feature `metafiles` is off.
    #[cfg_attr(not(feature = "metafiles"), expect(unused_variables))]
    pub fn of(picture: &Picture<'_>, image: &Image<'_>, limits: &Limits) -> Option<Self> {
        #[cfg(feature = "metafiles")]
        return crate::metafile::convert(picture, image, limits);
        #[cfg(not(feature = "metafiles"))]
        None
    }
}
