//! Draws marks as SVG: whole pages for a facsimile, and the figures among reflowed text.
//!
//! Each word is placed by itself, since today's fonts have other widths than the printer's.

use std::fmt::Write;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use doc_model::{
    Aspect, Builder, Color, Context, Family, Foreign, Grade, Image, ImageSource, Kind, Length,
    Look, LossKind, PageSetup, Place, Resource, Result, Sides,
};
use doc_text::Escapes;

use crate::file::{Area, Font, Fonts, Form, PAPER, Page, Picture, Run, Shape, Step, micas, steps};
use crate::reflow::spacing::is_word_gap;

pub const CHARACTER: LossKind = LossKind::new(
    "press.character",
    Grade::Content,
    "characters that doc-hub does not know in their font became U+FFFD",
)
.affecting(Aspect::Words)
.affecting_nothing_else();
pub const DRAWING_FONT: LossKind = LossKind::new(
    "press.drawing-font",
    Grade::Content,
    "arrowheads and other pieces of drawings, which only the printer's fonts had, were left out",
)
.affecting_nothing_else();
const PICTURE: LossKind = LossKind::new(
    "press.picture",
    Grade::Content,
    "pictures whose dots are damaged or in another file were left out",
)
.affecting_nothing_else();

static XML: Escapes = Escapes::new(&[(b'&', "&amp;"), (b'<', "&lt;"), (b'>', "&gt;")]);

/// Gives each page as a picture of the whole paper.
pub fn facsimile(
    pages: &[Page<'_>],
    fonts: &Fonts,
    out: &mut Builder,
    cx: &mut Context,
) -> Result<()> {
    let mut setup = PageSetup::default();
    setup.margins = Sides::all(Length::ZERO);
    out.set_page(Some(setup));
    // A document of looks gets no title block and no spacing of a writer's own.
    out.set_base_look(Some(&Look::default()));
    for (index, page) in pages.iter().enumerate() {
        out.at(cx.place(page.offset));
        if index > 0 {
            out.add(Kind::PageBreak);
        }
        let drawing = Drawing::new(page, PAPER, true, fonts, cx)?;
        out.open(Kind::Paragraph);
        drawing.add_to(out, [PAPER.width(), PAPER.height()].map(micas));
        out.close();
        out.check()?;
    }
    Ok(())
}

/// Adds the part of a page that has only the marks of one figure, no larger than `room`.
pub fn figure(
    marks: &Page<'_>,
    area: Area,
    room: [Length; 2],
    fonts: &Fonts,
    out: &mut Builder,
    cx: &mut Context,
) -> Result<()> {
    // More targets hold a bitmap than a drawing.
    if let ([], [Shape { form: Form::Picture { data, .. }, area, .. }]) =
        (&*marks.runs, &*marks.shapes)
    {
        if let Some(png) = to_png(data, true, cx.place(marks.offset), cx) {
            add_image(Resource::new("image/png", png), "", fitted(*area, room), out);
        }
    } else {
        Drawing::new(marks, area, false, fonts, cx)?.add_to(out, fitted(area, room));
    }
    Ok(())
}

fn fitted(area: Area, room: [Length; 2]) -> [Length; 2] {
    let size = [area.width(), area.height()].map(|side| micas(side.max(1)));
    let share = |axis: usize| room[axis].to_points() / size[axis].to_points();
    size.map(|side| side.scaled(share(0).min(share(1)).min(1.0)))
}

fn add_image(resource: Resource, alt: &str, size: [Length; 2], out: &mut Builder) {
    let mut image = Image::new(ImageSource::Embedded(out.add_resource(resource)));
    image.alt = alt;
    [image.width, image.height] = size.map(Some);
    out.add(Kind::Image(image));
}

fn to_png(data: &[u8], is_opaque: bool, place: Place, cx: &mut Context) -> Option<Vec<u8>> {
    if cx.settings().skips_pictures {
        return None;
    }
    let png = Picture::parse(data).to_png(is_opaque, cx.limits().unpacked_bytes);
    if png.is_none() {
        cx.lose(&PICTURE, place);
    }
    png
}

struct Drawing {
    svg: String,
    /// Its words in the order of the file, for those who cannot see it.
    words: String,
    /// What it shows. SVG counts from the top left of that, and downwards.
    area: Area,
    place: Place,
}

impl Drawing {
    fn new(
        marks: &Page<'_>,
        area: Area,
        is_page: bool,
        fonts: &Fonts,
        cx: &mut Context,
    ) -> Result<Self> {
        let mut drawing =
            Self { svg: String::new(), words: String::new(), area, place: cx.place(marks.offset) };
        let [width, height] = [area.width().max(1), area.height().max(1)];
        _ = writeln!(
            drawing.svg,
            r#"<svg xmlns="http://www.w3.org/2000/svg" class="{}" width="{:.1}pt" height="{:.1}pt" viewBox="0 0 {width} {height}">"#,
            if is_page { "facsimile" } else { "drawing" },
            micas(width).to_points(),
            micas(height).to_points(),
        );
        drawing.rectangle(area, Color::WHITE);
        let mut drawn = 0;
        for shape in &marks.shapes {
            drawing.runs(&marks.runs[drawn..shape.runs_before], fonts, cx)?;
            drawn = shape.runs_before;
            drawing.shape(shape, cx);
        }
        drawing.runs(&marks.runs[drawn..], fonts, cx)?;
        drawing.svg.push_str("</svg>\n");
        Ok(drawing)
    }

    /// A writer that knows a plain drawing shows it as part of the page, where its text can be
    /// searched. Others get the picture.
    fn add_to(self, out: &mut Builder, size: [Length; 2]) {
        let svg = self.svg.into_bytes();
        out.start_line();
        out.open(Kind::Foreign(Foreign::new(doc_picture::PLAIN_DRAWING, "Drawing", &svg)));
        add_image(Resource::new("image/svg+xml", svg), self.words.trim(), size, out);
        out.close();
    }

    fn shape(&mut self, shape: &Shape<'_>, cx: &mut Context) {
        match shape.form {
            Form::Rectangle => self.rectangle(shape.area, shape.color),
            Form::Outline { data, origin } => {
                self.svg.push_str(r#"<path fill-rule="evenodd" d=""#);
                for (index, step) in steps(data, origin).enumerate() {
                    self.step(step, index == 0);
                }
                self.svg.push_str("Z\"");
                self.fill(shape.color);
                self.svg.push_str("/>\n");
            }
            Form::Picture { data, is_opaque } => {
                let Some(png) = to_png(data, is_opaque, self.place, cx) else { return };
                self.svg.push_str(r#"<image preserveAspectRatio="none""#);
                self.box_attributes(shape.area);
                self.svg.push_str(r#" href="data:image/png;base64,"#);
                STANDARD.encode_string(png, &mut self.svg);
                self.svg.push_str("\"/>\n");
            }
        }
    }

    fn step(&mut self, step: Step, is_first: bool) {
        self.svg.push_str(match step {
            Step::Move(_) => "M",
            Step::Line(_) if is_first => "M",
            Step::Line(_) => "L",
            Step::Curve(_) if is_first => "M0 0C",
            Step::Curve(_) => "C",
        });
        for [x, y] in step.points() {
            self.number(x.round() as i32 - self.area.left);
            self.svg.push(' ');
            self.number(self.area.top - y.round() as i32);
            self.svg.push(' ');
        }
    }

    fn rectangle(&mut self, area: Area, color: Color) {
        self.svg.push_str("<rect");
        self.box_attributes(area);
        self.fill(color);
        self.svg.push_str("/>\n");
    }

    fn box_attributes(&mut self, area: Area) {
        self.attribute("x", area.left - self.area.left);
        self.attribute("y", self.area.top - area.top);
        self.attribute("width", area.width());
        self.attribute("height", area.height());
    }

    fn fill(&mut self, color: Color) {
        if color != Color::BLACK {
            _ = write!(self.svg, r#" fill="{color}""#);
        }
    }

    fn attribute(&mut self, name: &str, value: i32) {
        self.svg.extend([" ", name, "=\""]);
        self.number(value);
        self.svg.push('"');
    }

    fn number(&mut self, value: i32) {
        if value < 0 {
            self.svg.push('-');
        }
        doc_text::push_number(&mut self.svg, value.unsigned_abs().into());
    }

    /// A line is one element, so that a search finds a phrase in it.
    fn runs(&mut self, runs: &[Run<'_>], fonts: &Fonts, cx: &mut Context) -> Result<()> {
        let goes_on = |a: &Run<'_>, b: &Run<'_>| {
            let is_level = !fonts[a.font].is_rotated() && !fonts[b.font].is_rotated();
            is_level && b.x >= a.x && (a.y - b.y).abs() < fonts[a.font].size / 2
        };
        for line in runs.chunk_by(goes_on) {
            self.svg.push_str("<text");
            let rotation = fonts[line[0].font].rotation;
            if rotation != 0.0 {
                let [x, y] = [line[0].x - self.area.left, self.area.top - line[0].y];
                _ = write!(self.svg, r#" transform="rotate({} {x} {y})""#, -rotation);
            }
            self.svg.push('>');
            let mut previous: Option<&Run<'_>> = None;
            for alike in line.chunk_by(|a, b| (a.font, a.color, a.y) == (b.font, b.color, b.y)) {
                let font = &fonts[alike[0].font];
                if font.is_for_drawing {
                    cx.lose_many(&DRAWING_FONT, self.place, alike.len());
                    continue;
                }
                self.open_font(font, &alike[0]);
                for run in alike {
                    if previous.is_some_and(|previous| is_word_gap(previous, run, font)) {
                        self.blank();
                    }
                    let unknown = self.words_of(run, font);
                    cx.lose_many(&CHARACTER, self.place, unknown);
                    previous = Some(run);
                    cx.limits().check_unpacked(self.svg.len())?;
                }
                self.svg.push_str("</tspan>");
            }
            self.blank();
            self.svg.push_str("</text>\n");
        }
        Ok(())
    }

    fn open_font(&mut self, font: &Font, first: &Run<'_>) {
        self.svg.push_str(match font.typeface.family {
            Family::Mono => {
                r#"<tspan font-family="Courier New,Liberation Mono,DejaVu Sans Mono,monospace""#
            }
            Family::Sans => r#"<tspan font-family="Helvetica,Arial,Liberation Sans,sans-serif""#,
            _ => r#"<tspan font-family="Times New Roman,Liberation Serif,Libertinus Serif,serif""#,
        });
        self.attribute("font-size", font.size);
        self.attribute("letter-spacing", font.letter_spacing());
        self.attribute("y", self.area.top - first.y);
        if font.is_bold {
            self.svg.push_str(r#" font-weight="bold""#);
        }
        if font.is_italic {
            self.svg.push_str(r#" font-style="italic""#);
        }
        self.fill(first.color);
        self.svg.push('>');
    }

    /// Says how many of its characters are not known.
    fn words_of(&mut self, run: &Run<'_>, font: &Font) -> usize {
        let mut unknown = 0;
        let mut x = run.x;
        for (index, word) in run.codes.split(|&code| code == b' ').enumerate() {
            if index > 0 {
                self.blank();
            }
            if !word.is_empty() {
                self.svg.push_str("<tspan");
                self.attribute("x", x - self.area.left);
                self.svg.push('>');
                let start = self.words.len();
                unknown += font.push_text(&mut self.words, word);
                XML.push(&mut self.svg, &self.words[start..]);
                self.svg.push_str("</tspan>");
            }
            x += font.width(word, 0) + i32::from(run.blank);
        }
        unknown
    }

    fn blank(&mut self) {
        if !self.words.ends_with(' ') {
            self.words.push(' ');
            self.svg.push(' ');
        }
    }
}
