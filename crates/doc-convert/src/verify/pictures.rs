//! Compares the pictures of two documents.

use std::hash::BuildHasher;

use doc_model::{Aspect, Document, Image, ImageSource, Place};
use rustc_hash::FxBuildHasher;

use super::Difference;
use super::facts::plain_address;

/// Which file a picture shows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Picture {
    Linked(String),
    Embedded(Data),
    /// At a `data:` URL, or at one that a template fills in.
    Unnamed,
}

/// An embedded file, in a few bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Data {
    media_type: u64,
    content: u64,
    length: usize,
}

/// The embedded files of a document, so that each is hashed once however often it is shown.
pub fn embedded_files(document: &Document) -> Vec<Data> {
    let files = document.resources().map(|(_, file)| Data {
        media_type: FxBuildHasher.hash_one(file.media_type()),
        content: FxBuildHasher.hash_one(file.data()),
        length: file.data().len(),
    });
    files.collect()
}

impl Picture {
    pub fn of(image: Image<'_>, files: &[Data]) -> Self {
        match image.source {
            ImageSource::Embedded(id) => Self::Embedded(files[id.index()]),
            ImageSource::Linked(url) if !url.starts_with("data:") && !url.contains('$') => {
                Self::Linked(plain_address(url))
            }
            _ => Self::Unnamed,
        }
    }

    /// A conversion may embed a file, extract one, or convert it to another type.
    fn is_met_by(&self, found: &Self) -> bool {
        match (self, found) {
            (Self::Linked(url), Self::Linked(other)) => url == other,
            (Self::Embedded(data), Self::Embedded(other)) => {
                data == other || data.media_type != other.media_type
            }
            _ => true,
        }
    }

    fn describe(&self) -> String {
        match self {
            Self::Linked(url) => url.clone(),
            Self::Embedded(data) => format!("an embedded picture of {} bytes", data.length),
            Self::Unnamed => "a picture".to_owned(),
        }
    }
}

/// The first picture that is missing or changed, beyond the `lost` ones that losses account for.
pub fn compare(
    expected: &[(Picture, Place)],
    found: &[(Picture, Place)],
    lost: usize,
) -> Option<Difference> {
    if lost > 0 && found.len() + lost >= expected.len() {
        return None;
    }
    let mut rest = found.iter();
    for (number, (wanted, place)) in (1..).zip(expected) {
        let next = rest.clone().next();
        if !rest.any(|(other, _)| wanted.is_met_by(other)) {
            return Some(Difference {
                aspect: Aspect::Pictures,
                place: *place,
                expected: format!(
                    "picture {number} of {} is {}",
                    expected.len(),
                    wanted.describe()
                ),
                found: next.map_or("no further picture".to_owned(), |(next, _)| {
                    format!("the next picture is {}", next.describe())
                }),
            });
        }
    }
    None
}
