//! Includes pictures, choosing among a figure's files by what TeX can read.

use std::fmt::Write;

use doc_model::{Diagnostic, Grade, Image, ImageSource, Length, LossKind, Node, Target};
use doc_picture::{Picture, PictureType, find_variant};

use crate::block::{Body, glued};
use crate::escape::push_text;

const EXTENSIONS: &[&str] = &["eps", "pdf", "png", "jpg", "jpeg"];
const LINE_WIDTH: Length = Length::points(430);
const PAGE_HEIGHT: Length = Length::points(560);

static PICTURE: LossKind = LossKind::new(
    "latex.picture",
    Grade::Content,
    "pictures that TeX cannot read became their description or name in a box",
);

impl<'a> Body<'a, '_> {
    pub fn picture(&mut self, node: Node<'a>, image: Image<'a>) {
        let ImageSource::Linked(path) = image.source else { return };
        let is_local = !matches!(Target::parse(path), Target::Address(_)) && !path.starts_with('/');
        let found = is_local
            .then(|| find_variant(path, EXTENSIONS, self.cx).or_else(|| self.converted(path)))
            .flatten();
        let name = found.as_deref().unwrap_or(path);
        let has_known_type = EXTENSIONS.iter().any(|known| {
            name.rsplit('.').next().is_some_and(|own| own.eq_ignore_ascii_case(known))
        });
        if !is_local
            || !has_known_type
            || !name.chars().all(|c| c.is_alphanumeric() || "-_./ +,()@".contains(c))
        {
            self.cx.lose(&PICTURE, node.place());
            self.out.push_str("\\fbox{");
            let name = &path[..path.floor_char_boundary(80)];
            push_text(&mut self.out, if image.alt.is_empty() { name } else { image.alt }, false);
            self.out.push('}');
            return;
        }
        let is_there = found.is_some() || self.cx.saved_file(path).is_some();
        if !is_there {
            let message =
                format!("the picture `{path}` is not there, so TeX will draw an empty frame");
            self.cx.report(Diagnostic::warning("picture.unavailable", message).at(node.place()));
        }
        let data =
            self.cx.saved_file(name).map(<[u8]>::to_vec).or_else(|| self.cx.read_file(name).ok());
        let size = data.and_then(Picture::new).map(|picture| picture.size(&image, LINE_WIDTH));
        self.out.push_str("\\includegraphics[");
        match size {
            _ if !is_there => self.out.push_str("draft"),
            Some((_, height)) if height > PAGE_HEIGHT => {
                self.out.push_str("width=\\linewidth,height=0.85\\textheight,keepaspectratio")
            }
            Some((width, _)) if width < LINE_WIDTH && self.is_in_table => {
                let width = glued(&format!("{} ", width.max(Length::POINT)));
                _ = write!(self.out, "width=\\ifdim\\linewidth<{width}\\linewidth\\else{width}\\fi")
            }
            Some((width, _)) if width < LINE_WIDTH => {
                _ = write!(self.out, "width={}", width.max(Length::POINT))
            }
            Some(_) => self.out.push_str("width=\\linewidth"),
            None => {}
        }
        if !image.alt.is_empty() {
            self.out.push_str(if self.out.ends_with('[') { "alt={" } else { ",alt={" });
            push_text(&mut self.out, image.alt, false);
            self.out.push('}');
        }
        if self.out.ends_with('[') {
            _ = self.out.pop()
        } else {
            self.out.push(']')
        }
        self.out.extend(["{", &glued(name), "}"]);
    }

    /// The name of a PNG made from a GIF or BMP, if the output has a folder to keep it in.
    fn converted(&mut self, path: &str) -> Option<String> {
        self.cx.settings().output_name.as_ref()?;
        let picture = Picture::new(self.cx.read_file(path).ok()?)?
            .into_one_of(&[PictureType::Png], &self.cx.limits())?;
        let name = format!(
            "media/{}",
            doc_picture::file_name(picture.data(), Some(picture.picture_type()))
        );
        self.cx.save_file(name.clone(), picture.data().to_vec());
        Some(name)
    }
}
