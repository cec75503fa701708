//! Recognises, measures and converts the pictures in and beside documents.
//!
//! ```
//! use doc_picture::{Picture, PictureType};
//!
//! let png = doc_picture::encode_png(2, 1, &[255, 0, 0, 0, 0, 255]).ok_or("wrong size")?;
//! let picture = Picture::new(png).ok_or("no picture")?;
//! assert_eq!((picture.picture_type(), picture.pixels()), (PictureType::Png, Some((2, 1))));
//! # Ok::<(), &str>(())
//! ```

mod convert;
mod drawing;
mod kind;
#[cfg(feature = "metafiles")]
mod metafile;
mod picture;
mod plain_drawing;
mod svg;

pub use convert::encode_png;
pub use kind::PictureType;
pub use picture::Picture;
// For doc-hub's own crates, and free to change.
#[doc(hidden)]
pub use convert::{Samples, encode_samples};
#[doc(hidden)]
pub use drawing::Drawing;
#[doc(hidden)]
pub use picture::{file_name, find_variant};
#[doc(hidden)]
pub use plain_drawing::{PLAIN_DRAWING, plain_drawing};
