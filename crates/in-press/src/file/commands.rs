//! Runs the commands of a page.
//!
//! A page is data, then entities. An entity is commands that take their characters, outlines and
//! pictures from the data, and a trailer. Entities can be found only from the end backwards.

use doc_alto::bytes::Cursor;
use doc_model::Color;

use super::font::Fonts;
use super::marks::{Area, Form, Page, Run, Shape};
use super::outline::steps;
use super::picture::Picture;

const TRAILER_BYTES: usize = 24;
/// Far beyond the paper, and small enough to add up without overflow.
const MAX_POSITION: i32 = 1 << 20;

pub struct Entities<'a> {
    /// Each with its trailer, the last first.
    all: Vec<&'a [u8]>,
    pub is_whole: bool,
}

pub fn entities(part: &[u8]) -> Entities<'_> {
    let mut all = Vec::new();
    let mut rest = part;
    loop {
        let length = rest.last_chunk().map_or(0, |&word| 2 * usize::from(u16::from_be_bytes(word)));
        if length < TRAILER_BYTES || length > rest.len() {
            return Entities { all, is_whole: length == 0 };
        }
        let (before, entity) = rest.split_at(rest.len() - length);
        all.push(entity);
        rest = before;
    }
}

/// Adds the marks of `part` to `page`, up to just over `max_marks`, and says whether it was sound.
pub fn run<'a>(part: &'a [u8], fonts: &Fonts, max_marks: usize, page: &mut Page<'a>) -> bool {
    let Entities { all, mut is_whole } = entities(part);
    // Entities that all showed the same data could make a small page endless.
    let mut room = 4 * part.len();
    page.runs.reserve((part.len() / 12).min(max_marks));
    for entity in all.into_iter().rev() {
        let (commands, trailer) = entity.split_at(entity.len() - TRAILER_BYTES);
        let ran = Printer::new(part, trailer, fonts, room).and_then(|mut printer| {
            let ran = printer.run(Cursor::new(commands, 0), max_marks, page);
            room = printer.room;
            ran
        });
        is_whole &= ran.is_some();
    }
    is_whole
}

/// The state within one entity.
struct Printer<'a, 'f> {
    fonts: &'f Fonts,
    data: Cursor<'a>,
    /// How many more bytes of data may be used.
    room: usize,
    origin: [i32; 2],
    x: i32,
    y: i32,
    is_placed: bool,
    font_set: u8,
    font: u16,
    /// How far a blank advances, if not as far as the font's own.
    blank: Option<i16>,
    brightness: u8,
    hue: u8,
    saturation: u8,
    color: Color,
    /// One of a group of alternatives has been run.
    has_alternative: bool,
    /// What follows is for another copy than the first.
    is_muted: bool,
}

impl<'a, 'f> Printer<'a, 'f> {
    fn new(part: &'a [u8], trailer: &[u8], fonts: &'f Fonts, room: usize) -> Option<Self> {
        let mut cursor = Cursor::new(trailer, 1);
        let font_set = cursor.u8()?;
        let data = Cursor::new(part, cursor.u32()? as usize);
        // Sound files get this wrong.
        let _data_length = cursor.u32()?;
        let origin = [cursor.i16()?.into(), cursor.i16()?.into()];
        Some(Self {
            fonts,
            data,
            room,
            origin,
            x: origin[0],
            y: origin[1],
            is_placed: true,
            font_set,
            font: fonts.position(font_set, 0),
            blank: None,
            brightness: 0,
            hue: 0,
            saturation: 0,
            color: Color::BLACK,
            has_alternative: false,
            is_muted: false,
        })
    }

    fn run(
        &mut self,
        mut commands: Cursor<'a>,
        max_marks: usize,
        page: &mut Page<'a>,
    ) -> Option<()> {
        while let Some(code) = commands.u8() {
            if page.runs.len() + page.shapes.len() > max_marks {
                break;
            }
            let short_count = usize::from(code & 0x1f) + 1;
            match code {
                0x00..=0x1f => self.show_data(short_count, page)?,
                0x20..=0x3f => self.skip(short_count)?,
                0x40..=0x5f => {
                    self.show_data(short_count, page)?;
                    self.skip(1)?;
                }
                0x60..=0x67 => self.blank = Some(i16::from_be_bytes([code & 7, commands.u8()?])),
                // A blank's advance up the page, which matters only to rotated text.
                0x68..=0x6f => _ = commands.u8()?,
                0xf5 => _ = commands.u16()?,
                0x70..=0x7f => self.font = self.fonts.position(self.font_set, code & 15),
                0x80..=0xea | 0xff => {}
                0xeb => {
                    let count = commands.u8()?;
                    commands.take(count.into())?;
                }
                0xec => self.alternative(&mut commands)?,
                0xed => self.is_muted = commands.u8()? > 1,
                0xee => {
                    self.x = self.origin[0] + i32::from(commands.i16()?);
                    self.is_placed = true;
                }
                0xef => self.y = self.origin[1] + i32::from(commands.i16()?),
                0xf0 => self.show_data(commands.u8()?.into(), page)?,
                0xf1 => self.skip(commands.u8()?.into())?,
                0xf2 => {
                    self.skip(commands.u16()?.into())?;
                    let _owner = commands.u8()?;
                }
                0xf3 => self.show(commands.take(1)?, page),
                0xf4 => self.blank = Some(commands.i16()?),
                0xf6 => self.blank = None,
                0xf7 => self.show(b" ", page),
                0xf8..=0xfa => self.set_color(code, commands.u8()?),
                0xfb => self.outline(commands.u16()?.into(), page)?,
                0xfc | 0xfd => self.picture(commands.u32()? as usize, code == 0xfd, page)?,
                0xfe => {
                    let area = self.area_here([commands.u16()?.into(), commands.u16()?.into()]);
                    self.draw(Form::Rectangle, area, page);
                }
            }
        }
        Some(())
    }

    fn skip(&mut self, count: usize) -> Option<()> {
        self.data.take(count).map(drop)
    }

    #[inline]
    fn take_data(&mut self, count: usize) -> Option<&'a [u8]> {
        self.room = self.room.checked_sub(count)?;
        self.data.take(count)
    }

    #[inline]
    fn show_data(&mut self, count: usize, page: &mut Page<'a>) -> Option<()> {
        let codes = self.take_data(count)?;
        self.show(codes, page);
        Some(())
    }

    #[inline]
    fn show(&mut self, codes: &'a [u8], page: &mut Page<'a>) {
        let font = &self.fonts[self.font];
        let blank = self.blank.unwrap_or_else(|| font.own_blank());
        let width = font.width(codes, blank);
        let bounded = |position: i32| position.clamp(-MAX_POSITION, MAX_POSITION);
        let end = bounded(self.x + width);
        if !self.is_muted && !codes.is_empty() {
            let Self { x, y, font, color, is_placed, .. } = *self;
            page.runs.push(Run {
                codes,
                x,
                y,
                end,
                blank,
                font,
                color,
                is_placed,
                is_underlined: false,
            });
            self.is_placed = false;
        }
        if font.is_rotated() {
            let (sine, cosine) = font.rotation.to_radians().sin_cos();
            self.x = bounded(self.x + (f64::from(width) * cosine) as i32);
            self.y = bounded(self.y + (f64::from(width) * sine) as i32);
        } else {
            self.x = end;
        }
    }

    /// A group of alternatives offers one figure in several forms, and ends in an empty one. The
    /// first is the best, and running more would draw the figure twice.
    fn alternative(&mut self, commands: &mut Cursor<'a>) -> Option<()> {
        let kinds = commands.u16()?;
        let command_bytes = commands.u32()? as usize;
        let data_bytes = commands.u32()? as usize;
        let is_end = kinds == 0 && command_bytes == 0 && data_bytes == 0;
        if self.has_alternative {
            commands.take(command_bytes)?;
            self.skip(data_bytes)?;
        }
        self.has_alternative = !is_end;
        Some(())
    }

    fn set_color(&mut self, code: u8, value: u8) {
        match code {
            0xf8 => self.brightness = value,
            0xf9 => self.hue = value,
            _ => self.saturation = value,
        }
        // Hues go round in 240 steps: red, yellow, green, cyan, blue, magenta.
        let channel = |sixth: f64| {
            let turn = (sixth + f64::from(self.hue) / 40.0) % 6.0;
            let absent = turn.min(4.0 - turn).clamp(0.0, 1.0) * f64::from(self.saturation) / 255.0;
            (f64::from(self.brightness) * (1.0 - absent)).round() as u8
        };
        self.color = Color::rgb(channel(5.0), channel(3.0), channel(1.0));
    }

    fn outline(&mut self, words: usize, page: &mut Page<'a>) -> Option<()> {
        let data = self.take_data(2 * words)?;
        let mut area: Option<Area> = None;
        let mut count = 0;
        for step in steps(data, self.origin) {
            count += 1;
            for point in step.points() {
                let [x, y] = point.map(|coordinate| coordinate as i32);
                let point = Area { left: x, bottom: y, right: x, top: y };
                area = Some(area.map_or(point, |area| area.union(point)));
            }
        }
        // A lone move draws nothing.
        if let Some(area) = area.filter(|_| count > 1) {
            self.draw(Form::Outline { data, origin: self.origin }, area, page);
        }
        Some(())
    }

    fn picture(&mut self, words: usize, is_opaque: bool, page: &mut Page<'a>) -> Option<()> {
        let data = self.take_data(words.saturating_mul(2).min(self.data.rest().len()))?;
        let area = self.area_here(Picture::parse(data).size);
        self.draw(Form::Picture { data, is_opaque }, area, page);
        Some(())
    }

    fn area_here(&self, [width, height]: [i32; 2]) -> Area {
        Area { left: self.x, bottom: self.y, right: self.x + width, top: self.y + height }
    }

    fn draw(&self, form: Form<'a>, area: Area, page: &mut Page<'a>) {
        if !self.is_muted {
            page.shapes.push(Shape { form, area, color: self.color, runs_before: page.runs.len() });
        }
    }
}
