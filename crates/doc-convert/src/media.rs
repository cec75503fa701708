//! Moves embedded pictures into files.

use doc_model::{Context, Document, Holds, ImageSource, Kind, Node, Result, Tag};
use doc_picture::PictureType;
use rustc_hash::FxHashMap;

use crate::edit::Pass;

/// Saves each embedded picture in `folder`, and links to it.
pub fn extract(document: Document, folder: &str, cx: &mut Context) -> Result<Document> {
    let is_embedded = |node: Node<'_>| matches!(node.kind(), Kind::Image(image) if matches!(image.source, ImageSource::Embedded(_)));
    let state = |_: &Document| {
        (folder.trim_end_matches('/').to_owned(), FxHashMap::<usize, String>::default())
    };
    Pass {
        tags: &[Tag::Image],
        is_chosen: is_embedded,
        state,
        rule: |edit, node| {
            let Kind::Image(mut image) = node.kind() else { return Ok(()) };
            let ImageSource::Embedded(id) = image.source else { return Ok(()) };
            let (folder, saved) = &mut edit.state;
            let path = saved.entry(id.index()).or_insert_with(|| {
                let resource = node.document().resource(id);
                let kind = PictureType::from_media_type(resource.media_type());
                let path = format!("{folder}/{}", doc_picture::file_name(resource.data(), kind));
                edit.cx.save_file(path.clone(), resource.data().to_vec());
                path
            });
            let path = path.clone();
            image.source = ImageSource::Linked(&path);
            edit.recast(node, Kind::Image(image))
        },
    }
    .run(document, Holds::EVERYTHING, cx)
}
