//! Takes out of a page all that is not text, along with the labels of its drawings.
//!
//! Shapes at about the same height are one band. A band of level strokes is rules, and any other is
//! a figure, unless it only frames running text.

use doc_model::{Context, Grade, LossKind};

use crate::draw::DRAWING_FONT;
use crate::file::{Area, Fonts, Form, PAPER, Page, Run, Shape};

const RULING: LossKind = LossKind::new(
    "press.ruling",
    Grade::Look,
    "specks, short rules, and lines beside or around running text, were left out",
);

/// In micas: the thickest stroke, and how far apart the parts of one figure may be.
const MAX_STROKE: i32 = 150;
const MAX_GAP: i32 = 700;
/// How far beside a figure its labels may stand.
const LABEL_REACH: i32 = 2500;

/// What stands between paragraphs.
pub struct Display<'a> {
    pub area: Area,
    /// The marks of a figure. A rule has none.
    pub marks: Option<Page<'a>>,
}

#[derive(Clone, Copy)]
struct Band {
    area: Area,
    /// It has more than level strokes.
    is_drawn: bool,
    /// It has more than rectangles.
    is_picture: bool,
    /// How many characters are in it, and how many of those in lines of prose.
    characters: usize,
    prose: usize,
}

impl Band {
    fn new(area: Area, is_picture: bool) -> Self {
        let is_drawn = is_picture || area.height() > MAX_STROKE;
        Self { area, is_drawn, is_picture, characters: 0, prose: 0 }
    }

    fn is_figure(&self) -> bool {
        const MIN_WIDTH: i32 = 500;
        const MIN_PROSE: usize = 300;
        let frames_text = self.prose >= MIN_PROSE && self.prose * 2 > self.characters;
        let is_speck = self.area.width().max(self.area.height()) <= MAX_STROKE;
        self.is_picture && !is_speck
            || self.is_drawn && self.area.width() >= MIN_WIDTH && !frames_text
    }
}

pub fn take_out<'a>(page: &mut Page<'a>, fonts: &Fonts, cx: &mut Context) -> Vec<Display<'a>> {
    let is_drawn = |run: &Run<'_>| fonts[run.font].is_for_drawing || fonts[run.font].is_rotated();
    if page.shapes.is_empty() && !page.runs.iter().any(is_drawn) {
        return Vec::new();
    }
    let is_underline = mark_underlines(page, fonts);
    let shapes = page.shapes.iter().zip(&is_underline).filter(|(_, is_underline)| !**is_underline);
    let shapes =
        shapes.map(|(shape, _)| Band::new(shape.area, !matches!(shape.form, Form::Rectangle)));
    let glyphs = page.runs.iter().filter(|run| is_drawn(run));
    let mut bands =
        join(shapes.chain(glyphs.map(|run| Band::new(area_of(run, fonts), true))).collect());
    count_text(&mut bands, &page.runs);
    bands.retain(Band::is_figure);

    let mut figures: Vec<Display<'a>> = bands
        .iter()
        .map(|band| Display {
            area: band.area,
            marks: Some(Page { offset: page.offset, ..Page::default() }),
        })
        .collect();
    let mut rules = Vec::new();
    let mut text = Vec::with_capacity(page.runs.len());
    let mut shapes = page.shapes.iter().zip(is_underline).peekable();
    // One more turn than there are runs takes the shapes after the last.
    for index in 0..=page.runs.len() {
        while let Some((shape, is_underline)) =
            shapes.next_if(|(shape, _)| shape.runs_before <= index)
        {
            match band_at(&bands, shape.area.left, shape.area.bottom) {
                Some(band) => figures[band].add_shape(*shape),
                None if is_underline => {}
                None if is_rule(shape) => rules.push(Display { area: shape.area, marks: None }),
                None => cx.lose(&RULING, cx.place(page.offset)),
            }
        }
        let Some(run) = page.runs.get(index) else { break };
        match band_at(&bands, run.x, run.y) {
            Some(band) => figures[band].add_run(*run, fonts),
            None if fonts[run.font].is_for_drawing => cx.lose(&DRAWING_FONT, cx.place(page.offset)),
            None => text.push(*run),
        }
    }
    page.runs = text;
    figures.append(&mut rules);
    figures.sort_by_key(|display| -display.area.top);
    figures
}

impl<'a> Display<'a> {
    fn add_shape(&mut self, shape: Shape<'a>) {
        if let Some(marks) = &mut self.marks {
            marks.shapes.push(Shape { runs_before: marks.runs.len(), ..shape });
        }
    }

    fn add_run(&mut self, run: Run<'a>, fonts: &Fonts) {
        if let Some(marks) = &mut self.marks {
            marks.runs.push(run);
            self.area = self.area.union(area_of(&run, fonts));
        }
    }
}

fn is_rule(shape: &Shape<'_>) -> bool {
    shape.area.height() <= MAX_STROKE && shape.area.width() > PAPER.width() / 4
}

fn area_of(run: &Run<'_>, fonts: &Fonts) -> Area {
    let font = &fonts[run.font];
    if font.is_for_drawing {
        return Area { left: run.x, bottom: run.y, right: run.x, top: run.y };
    }
    let around = |x: i32, y: i32| {
        let side = if font.is_rotated() { font.size } else { font.size / 8 };
        let below = if font.is_rotated() { font.size } else { font.size / 3 };
        Area { left: x - side, bottom: y - below, right: x + side, top: y + font.size }
    };
    let (sine, cosine) = font.rotation.to_radians().sin_cos();
    let width = f64::from(run.end - run.x);
    around(run.x, run.y)
        .union(around(run.x + (width * cosine) as i32, run.y + (width * sine) as i32))
}

/// Marks the runs that have a thin rectangle just under them, and says of each shape whether it is one.
fn mark_underlines(page: &mut Page<'_>, fonts: &Fonts) -> Vec<bool> {
    const MAX_THICKNESS: i32 = 60;
    /// A line of text has fewer underlines, and the bound keeps the time linear.
    const MAX_TRIED: usize = 64;
    let mut is_underline = vec![false; page.shapes.len()];
    let is_thin = |&index: &usize| {
        let shape = &page.shapes[index];
        matches!(shape.form, Form::Rectangle) && shape.area.height() <= MAX_THICKNESS
    };
    let mut thin: Vec<usize> = (0..page.shapes.len()).filter(is_thin).collect();
    thin.sort_by_key(|&index| page.shapes[index].area.bottom);
    for run in &mut page.runs {
        let size = fonts[run.font].size;
        let first =
            thin.partition_point(|&index| page.shapes[index].area.bottom < run.y - size / 3);
        let near = thin[first..].iter().take(MAX_TRIED);
        for &index in near.take_while(|&&index| page.shapes[index].area.bottom < run.y) {
            let area = page.shapes[index].area;
            let covered = area.right.min(run.end) - area.left.max(run.x);
            if covered * 2 > run.end - run.x {
                run.is_underlined = true;
                is_underline[index] = true;
            }
        }
    }
    is_underline
}

/// Joins the bands that touch, and orders them from the bottom up.
fn join(mut parts: Vec<Band>) -> Vec<Band> {
    parts.sort_by_key(|part| part.area.bottom);
    let mut bands: Vec<Band> = Vec::new();
    for part in parts {
        match bands.last_mut().filter(|band| part.area.bottom <= band.area.top + MAX_GAP) {
            Some(band) => {
                band.area = band.area.union(part.area);
                band.is_drawn |= part.is_drawn;
                band.is_picture |= part.is_picture;
            }
            None => bands.push(part),
        }
    }
    bands
}

fn count_text(bands: &mut [Band], runs: &[Run<'_>]) {
    const MIN_PROSE_LINE: usize = 50;
    for line in runs.chunk_by(|a, b| a.y == b.y && (b.x - a.end).abs() < MAX_GAP) {
        if let Some(band) = band_at(bands, line[0].x, line[0].y) {
            let count = line.iter().map(|run| run.codes.len()).sum();
            bands[band].characters += count;
            bands[band].prose += if count >= MIN_PROSE_LINE { count } else { 0 };
        }
    }
}

fn band_at(bands: &[Band], x: i32, y: i32) -> Option<usize> {
    let index = bands.partition_point(|band| band.area.top + MAX_GAP / 4 < y);
    let area = bands.get(index)?.area;
    let is_beside = x < area.left - LABEL_REACH || x > area.right + LABEL_REACH;
    (y >= area.bottom - MAX_GAP / 2 && !is_beside).then_some(index)
}
