//! Writes runs, links, notes, fields and pictures.
//!
//! A run is a group that holds only how it differs from its paragraph.

use doc_layout::direction::Stretch;
use doc_model::{Children, Image, ImageSource, Kind, Length, Link, Node, Result};
use doc_office::{BlockWriter, Inherited, LinkTarget};
use doc_picture::{Picture, PictureType};

use crate::blocks::Body;
use crate::words::{Rtf, push_hex};

const PICTURE_TYPES: [PictureType; 4] =
    [PictureType::Png, PictureType::Jpeg, PictureType::Emf, PictureType::Wmf];
/// A metafile on disk starts with this and 18 more bytes, which RTF leaves out.
const PLACEABLE: &[u8] = b"\xd7\xcd\xc6\x9a";

/// What decides the words that start a run.
#[derive(PartialEq, Eq, Hash)]
pub struct RunKey {
    /// The look of its paragraph.
    line: Inherited,
    inherited: Inherited,
    style: Option<usize>,
}

impl<'a> Body<'a, '_> {
    /// `line` is the look of the paragraph, and `outer` that of what is directly around `nodes`.
    pub fn inlines(
        &mut self,
        nodes: Children<'a>,
        line: Inherited,
        outer: Inherited,
    ) -> Result<()> {
        let mut breaks = self.state.breaks();
        for node in nodes {
            let due = breaks.before(node);
            if due.tab {
                self.out.push_str("\\tab ");
            }
            let inherited = self.state.sheet.inside(node, outer);
            if due.line_break {
                self.out.push_str("\\line ");
            }
            if let Some(stretches) = self.state.directions.of_text(node).map(<[Stretch]>::to_vec) {
                self.directed_run(node, line, inherited, &stretches);
                continue;
            }
            let mut run = |words: &str, text: &str| {
                let is_group = self.start_run(node, line, inherited);
                self.out.push_str(words);
                self.out.text(text);
                self.out.push_str(if is_group { "}" } else { "" });
            };
            match node.kind() {
                Kind::Text(text) if due.line_break => run("", text.trim_start()),
                Kind::Text(text) | Kind::Template(text) => run("", text),
                Kind::SoftBreak => run(" ", ""),
                Kind::LineBreak => run("\\line ", ""),
                Kind::Tab(_) => run("\\tab ", ""),
                Kind::Field(field) => {
                    let name = doc_office::page_instruction(field);
                    run(&["{\\field{\\*\\fldinst ", name, "}{\\fldrslt 1}}"].concat(), "");
                }
                Kind::IndexEntry(entry) => self.index_entry(entry),
                Kind::Comment(text) => {
                    self.out.push_str(
                        "{\\*\\atnid }{\\*\\atnauthor }\\chatn{\\*\\annotation\\pard\\plain ",
                    );
                    self.out.text(text.trim());
                    self.out.push('}');
                }
                Kind::Link(link) => self.link(node, link, line, inherited)?,
                Kind::Image(image) => self.picture(node, &image)?,
                Kind::Formula(formula) => self.formula(node, formula),
                Kind::Note => {
                    self.out.push_str("{\\super\\chftn}{\\footnote ");
                    self.story(Some(node), self.state.note_story(), Inherited::BASE)?;
                    self.out.push('}');
                }
                _ => {
                    self.bookmark(node);
                    self.inlines(node.children(), line, inherited)?;
                }
            }
        }
        Ok(())
    }

    /// Writes a text of which some part runs from right to left.
    fn directed_run(
        &mut self,
        node: Node<'_>,
        line: Inherited,
        inherited: Inherited,
        stretches: &[Stretch],
    ) {
        let is_group = self.start_run(node, line, inherited);
        let mut rest = node.text().unwrap_or_default();
        for stretch in stretches {
            if stretch.is_right_to_left {
                self.out.push('{');
                self.palette.push_right_to_left(&mut self.out, self.state.sheet.text(inherited));
            }
            self.out.text(&rest[..stretch.length]);
            self.out.push_str(if stretch.is_right_to_left { "}" } else { "" });
            rest = &rest[stretch.length..];
        }
        self.out.push_str(if is_group { "}" } else { "" });
    }

    /// Opens a group if the run needs one, and tells whether it did.
    #[inline]
    fn start_run(&mut self, node: Node<'_>, line: Inherited, inherited: Inherited) -> bool {
        let style = self.state.sheet.run_style(node);
        if inherited == line && style.is_none() {
            return false;
        }
        let words = self.runs.entry(RunKey { line, inherited, style }).or_insert_with(|| {
            let mut words = String::new();
            let text = self.state.sheet.text(inherited);
            if let Some(style) = style {
                words.word("\\cs", style as u32);
            }
            self.palette.push_text(
                &mut words,
                &self.state.sheet.run_look(text, self.state.sheet.text(line), style),
            );
            if words.is_empty() { words } else { ["{", &words, " "].concat() }
        });
        self.out.push_str(words);
        !words.is_empty()
    }

    /// Opens a field and its result; two closing braces end it.
    pub fn start_field(&mut self, instruction: &str) {
        self.out.push_str("{\\field");
        self.out.group("\\*\\fldinst", instruction);
        self.out.push_str("{\\fldrslt ");
    }

    fn link(
        &mut self,
        node: Node<'a>,
        link: Link<'_>,
        line: Inherited,
        outer: Inherited,
    ) -> Result<()> {
        let mut instruction = match self.state.link_target(node, link.target, self.cx) {
            Some(LinkTarget::Bookmark(name)) => format!("HYPERLINK \\l \"{name}\""),
            Some(LinkTarget::Url(url)) => {
                format!("HYPERLINK {}", doc_office::quoted(&doc_office::escape_url(&url)))
            }
            None => return self.inlines(node.children(), line, outer),
        };
        if !link.title.is_empty() {
            instruction.extend([" \\o ", &doc_office::quoted(link.title)]);
        }
        self.start_field(&instruction);
        self.inlines(node.children(), line, outer)?;
        self.out.push_str("}}");
        Ok(())
    }

    fn index_entry(&mut self, entry: &str) {
        self.out.push_str("{\\xe{\\v ");
        for (index, level) in entry.replace(char::is_control, " ").split(':').enumerate() {
            self.out.push_str(if index > 0 { "\\:" } else { "" });
            self.out.text(level);
        }
        self.out.push_str("}}");
    }

    fn picture(&mut self, node: Node<'a>, image: &Image<'_>) -> Result<()> {
        let (picture, is_found) =
            Picture::load_as(&PICTURE_TYPES, node.document(), image, node.place(), self.cx);
        let (width, height) = picture.size(image, self.state.story.room);
        let description = match image.source {
            ImageSource::Linked(path) if !is_found && image.alt.is_empty() => path,
            _ => image.alt,
        };
        self.out.push_str("{\\pict");
        let properties = [("wzDescription", description), ("wzName", image.title)];
        if properties.iter().any(|(_, value)| !value.is_empty()) {
            self.out.push_str("{\\*\\picprop");
            for (name, value) in properties.into_iter().filter(|(_, value)| !value.is_empty()) {
                self.out.extend(["{\\sp{\\sn ", name, "}"]);
                self.out.group("\\sv", value);
                self.out.push('}');
            }
            self.out.push('}');
        }
        let (kind, data) = match (picture.picture_type(), picture.data()) {
            (PictureType::Jpeg, data) => ("\\jpegblip", data),
            (PictureType::Emf, data) => ("\\emfblip", data),
            (PictureType::Wmf, data) if data.starts_with(PLACEABLE) => {
                ("\\wmetafile8", data.get(22..).unwrap_or_default())
            }
            (PictureType::Wmf, data) => ("\\wmetafile8", data),
            (_, data) => ("\\pngblip", data),
        };
        // A metafile is measured in hundredths of a millimetre, which are micas.
        let micas = |length: Length| length.count(Length::MICA).unsigned_abs();
        let (across, down) = picture.pixels().unwrap_or((micas(width), micas(height)));
        self.out.push_str(kind);
        self.out.word("\\picw", across);
        self.out.word("\\pich", down);
        self.out.twips("\\picwgoal", width.max(Length::PIXEL));
        self.out.twips("\\pichgoal", height.max(Length::PIXEL));
        push_hex(&mut self.out, data);
        self.out.push('}');
        self.check_size(node)
    }
}
