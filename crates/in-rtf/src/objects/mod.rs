//! What stands in a paragraph and is no plain text: fields, pictures, drawings and equations.

pub mod drawing;
pub mod fields;
pub mod images;
mod instruction;
pub mod math;
mod metafile;
pub mod picture;
