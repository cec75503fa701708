//! Writes the records of an enhanced metafile, whose unit is a hundredth of a millimetre.

use doc_layout::metrics::text_width;
use doc_model::{Builder, Family, Length, TextLook};
use image::GrayImage;

const HEADER: i32 = 1;
const END_OF_FILE: i32 = 14;
const SET_BACKGROUND_MODE: i32 = 18;
const SET_TEXT_ALIGN: i32 = 22;
const SET_TEXT_COLOR: i32 = 24;
const SELECT_OBJECT: i32 = 37;
const CREATE_BRUSH: i32 = 39;
const DELETE_OBJECT: i32 = 40;
const BEGIN_PATH: i32 = 59;
const END_PATH: i32 = 60;
const CLOSE_FIGURE: i32 = 61;
const FILL_PATH: i32 = 62;
const STRETCH_BITMAP: i32 = 81;
const CREATE_FONT: i32 = 82;
const TEXT_OUT: i32 = 84;
const MOVE_TO: i32 = 27;
const LINE_TO: i32 = 54;
const CURVE_TO: i32 = 5;

/// The objects that every player has.
const WHITE_BRUSH: i32 = i32::MIN;
const NO_PEN: i32 = i32::MIN + 8;
const SYSTEM_FONT: i32 = i32::MIN + 13;
/// The handles of our own.
const BRUSH: i32 = 1;
const FONT: i32 = 2;

const TRANSPARENT: i32 = 1;
const AT_BASELINE: i32 = 24;
/// The raster operation that leaves white as it was.
const SOURCE_AND: i32 = 0x0088_00c6;
/// Where the header has the size of the file, and then the number of records.
const TOTALS_AT: usize = 48;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Type {
    pub name: String,
    pub family: Family,
    pub size: i32,
    pub is_bold: bool,
    pub is_italic: bool,
    /// Anticlockwise, in degrees.
    pub angle: f64,
}

pub struct Emf {
    bytes: Vec<u8>,
    records: i32,
    bounds: [i32; 4],
    brush: Option<i32>,
    /// The selected font, and the look by which its widths are estimated.
    font: Option<(Type, TextLook)>,
}

impl Emf {
    pub fn new(width: i32, height: i32) -> Self {
        let bounds = [0, 0, width, height];
        let mut emf = Self { bytes: Vec::new(), records: 0, bounds, brush: None, font: None };
        let signature = i32::from_le_bytes(*b" EMF");
        // A device of 25,400 pixels to 254 millimetres makes a pixel our unit.
        let rest = [signature, 0x1_0000, 0, 0, FONT + 1, 0, 0, 0, 25_400, 25_400, 254, 254];
        emf.record(HEADER, &[&bounds[..], &bounds, &rest].concat(), &[]);
        emf.record(SET_BACKGROUND_MODE, &[TRANSPARENT], &[]);
        emf.record(SET_TEXT_ALIGN, &[AT_BASELINE], &[]);
        emf.record(SELECT_OBJECT, &[NO_PEN], &[]);
        emf
    }

    pub fn len(&self) -> usize {
        self.bytes.len()
    }

    pub fn finish(mut self) -> Vec<u8> {
        self.record(END_OF_FILE, &[0, 16, 20], &[]);
        let totals = [self.bytes.len() as i32, self.records].map(i32::to_le_bytes);
        self.bytes[TOTALS_AT..][..8].copy_from_slice(totals.as_flattened());
        self.bytes
    }

    fn record(&mut self, kind: i32, numbers: &[i32], data: &[u8]) {
        let size = 8 + 4 * numbers.len() + data.len().next_multiple_of(4);
        let end = self.bytes.len() + size;
        self.bytes.extend([kind, size as i32].iter().chain(numbers).flat_map(|n| n.to_le_bytes()));
        self.bytes.extend(data);
        self.bytes.resize(end, 0);
        self.records += 1;
    }

    /// Fills a path of steps, each `M`, `L` or `C` with its coordinates, even-odd.
    pub fn fill(&mut self, steps: &[(char, Vec<i32>)], color: i32) {
        if self.brush != Some(color) {
            if self.brush.replace(color).is_some() {
                self.record(SELECT_OBJECT, &[WHITE_BRUSH], &[]);
                self.record(DELETE_OBJECT, &[BRUSH], &[]);
            }
            self.record(CREATE_BRUSH, &[BRUSH, 0, color, 0], &[]);
            self.record(SELECT_OBJECT, &[BRUSH], &[]);
        }
        let bounds = self.bounds;
        self.record(BEGIN_PATH, &[], &[]);
        for (letter, numbers) in steps {
            match (letter, numbers.len()) {
                ('M', 2) => self.record(MOVE_TO, numbers, &[]),
                ('L', 2) => self.record(LINE_TO, numbers, &[]),
                ('C', 6) => self.record(CURVE_TO, &[&bounds[..], &[3], numbers].concat(), &[]),
                _ => {}
            }
        }
        self.record(CLOSE_FIGURE, &[], &[]);
        self.record(END_PATH, &[], &[]);
        self.record(FILL_PATH, &bounds, &[]);
    }

    pub fn text(&mut self, text: &str, [x, y]: [i32; 2], font: &Type, color: i32) {
        /// The bytes of the record before its characters.
        const FIXED_PART: i32 = 76;
        let look = self.select_font(font);
        let mut units = Vec::new();
        let mut advances = Vec::new();
        for c in text.chars() {
            let mut advance = text_width(c.encode_utf8(&mut [0; 4]), &look).count(Length::MICA);
            for unit in c.encode_utf16(&mut [0; 2]) {
                units.extend(unit.to_le_bytes());
                advances.extend(std::mem::take(&mut advance).to_le_bytes());
            }
        }
        let count = units.len() as i32 / 2;
        units.resize(units.len().next_multiple_of(4), 0);
        let scale = 1_f32.to_bits().cast_signed();
        let advances_at = FIXED_PART + units.len() as i32;
        let numbers = [1, scale, scale, x, y, count, FIXED_PART, 0, 0, 0, -1, -1, advances_at];
        self.record(SET_TEXT_COLOR, &[color], &[]);
        self.record(TEXT_OUT, &[&self.bounds[..], &numbers].concat(), &[units, advances].concat());
    }

    fn select_font(&mut self, font: &Type) -> TextLook {
        /// A name of 32 units, and the fields after it that players expect.
        const NAME_AND_REST: usize = 292;
        const DEFAULT_CHARSET: i32 = 1 << 24;
        match &self.font {
            Some((known, look)) if known == font => return *look,
            Some(_) => {
                self.record(SELECT_OBJECT, &[SYSTEM_FONT], &[]);
                self.record(DELETE_OBJECT, &[FONT], &[]);
            }
            None => {}
        }
        let mut name: Vec<u8> =
            font.name.encode_utf16().take(31).flat_map(u16::to_le_bytes).collect();
        name.resize(NAME_AND_REST, 0);
        let tenths = (font.angle * 10.0) as i32;
        let weight = if font.is_bold { 700 } else { 400 };
        let flags = i32::from(font.is_italic) | DEFAULT_CHARSET;
        let numbers = [FONT, font.size.saturating_neg(), 0, tenths, tenths, weight, flags, 0];
        self.record(CREATE_FONT, &numbers, &name);
        self.record(SELECT_OBJECT, &[FONT], &[]);
        let mut look = TextLook::default();
        look.font = Some(Builder::default().font(&font.name, font.family));
        look.size = Some(Length::new(font.size, Length::MICA));
        look.bold = Some(font.is_bold);
        self.font = Some((font.clone(), look));
        look
    }

    /// Draws `pixels` in the box at `x` and `y`.
    pub fn bitmap(&mut self, pixels: &GrayImage, [x, y, width, height]: [i32; 4]) {
        /// The bytes of the record before the bitmap's header, and those of that with its 256 greys.
        const FIXED_PART: i32 = 80;
        const INFO: i32 = 40 + 256 * 4;
        let [columns, rows] = [pixels.width() as i32, pixels.height() as i32];
        let mut bits = Vec::new();
        for row in pixels.chunks(pixels.width().max(1) as usize).rev() {
            bits.extend(row);
            bits.resize(bits.len().next_multiple_of(4), 0);
        }
        let size = bits.len() as i32;
        let mut numbers = self.bounds.to_vec();
        numbers.extend([x, y, 0, 0, columns, rows, FIXED_PART, INFO, FIXED_PART + INFO, size]);
        numbers.extend([0, SOURCE_AND, width, height]);
        // One plane of eight bits.
        numbers.extend([40, columns, rows, 8 << 16 | 1, 0, size, 0, 0, 256, 0]);
        numbers.extend((0..256).map(|grey| grey * 0x01_0101));
        self.record(STRETCH_BITMAP, &numbers, &bits);
    }
}
