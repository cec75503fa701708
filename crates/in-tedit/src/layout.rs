//! Reads the page layout: the paper, and where the text, the running heads and the page number go.

use doc_model::{Align, Length, Numbering, PageSetup};

use crate::lisp::{self, Value};

/// What stands at the top or the bottom of a page.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Margin<'a> {
    /// The names of running heads.
    pub headings: Vec<&'a [u8]>,
    pub page_number: Option<Align>,
}

#[derive(Clone, Debug, Default)]
pub struct Page<'a> {
    pub header: Margin<'a>,
    pub footer: Margin<'a>,
}

#[derive(Debug, Default)]
pub struct Layout<'a> {
    pub setup: Option<PageSetup>,
    pub first: Page<'a>,
    pub even: Page<'a>,
    pub odd: Page<'a>,
}

/// A page or a part of one, printed as `(KIND NIL properties (left bottom width height) parts)`.
struct Region<'v, 'a> {
    kind: &'a [u8],
    properties: &'v Value<'a>,
    left: Length,
    bottom: Length,
    width: Length,
    height: Length,
    parts: &'v [Value<'a>],
}

impl<'v, 'a> Region<'v, 'a> {
    fn of(value: &'v Value<'a>) -> Option<Self> {
        let [kind, _, properties, area, parts] = value.items() else { return None };
        let length = |index: usize| Some(Length::POINT.scaled(area.items().get(index)?.number()?));
        Some(Self {
            kind: kind.name(),
            properties,
            left: length(0)?,
            bottom: length(1)?,
            width: length(2)?,
            height: length(3)?,
            parts: parts.items(),
        })
    }

    fn parts(&self) -> impl Iterator<Item = Self> {
        // A page has a few, and the bound keeps the search for a heading's name short.
        const MAX_PARTS: usize = 32;
        self.parts.iter().take(MAX_PARTS).filter_map(Self::of)
    }
}

impl<'a> Layout<'a> {
    pub fn parse(printed: &'a [u8]) -> Self {
        let value = lisp::parse(printed);
        let mut pages = Vec::new();
        find_pages(&value, &mut pages);
        let (Some(first), Some(last)) = (pages.first(), pages.last()) else {
            return Self::default();
        };
        Self {
            setup: setup(first, last),
            first: page(first),
            even: page(pages.get(1).unwrap_or(first)),
            odd: page(last),
        }
    }

    /// Whether some page has a place for the running head of this name.
    pub fn places(&self, name: &[u8]) -> bool {
        let pages = [&self.first, &self.even, &self.odd];
        let mut margins = pages.into_iter().flat_map(|page| [&page.header, &page.footer]);
        margins.any(|margin| margin.headings.contains(&name))
    }
}

/// Old files list the first, the left and the right page, and new ones nest them in that order.
fn find_pages<'v, 'a>(value: &'v Value<'a>, pages: &mut Vec<Region<'v, 'a>>) {
    match Region::of(value).filter(|region| region.kind == b"PAGE") {
        Some(page) => pages.push(page),
        None => {
            for item in value.items() {
                find_pages(item, pages);
            }
        }
    }
}

fn setup(first: &Region<'_, '_>, usual: &Region<'_, '_>) -> Option<PageSetup> {
    let columns: Vec<Region<'_, '_>> = usual.parts().filter(|part| part.kind == b"TEXT").collect();
    let left = columns.first()?;
    let right = columns.last()?;
    let mut setup = PageSetup::default();
    setup.width = usual.width;
    setup.height = usual.height;
    setup.margins.left = left.left.max(Length::ZERO);
    setup.margins.right = (usual.width - right.left - right.width).max(Length::ZERO);
    setup.margins.bottom = left.bottom.max(Length::ZERO);
    setup.margins.top = (usual.height - left.bottom - left.height).max(Length::ZERO);
    if let Some(second) = columns.get(1).filter(|second| second.left >= left.left + left.width) {
        setup.columns = columns.len() as u8;
        setup.column_gap = second.left - left.left - left.width;
    }
    let number = first.properties.property(b"STARTINGPAGE#").and_then(Value::number);
    setup.first_number = number.map_or(1, |number| number as u32);
    let style = first.properties.property(b"FOLIOINFO").and_then(|info| info.items().first());
    setup.numbering = match style.map(Value::name) {
        Some(b"LOWERROMAN") => Numbering::LowerRoman,
        Some(b"UPPERROMAN") => Numbering::UpperRoman,
        _ => Numbering::Decimal,
    };
    let text_height = setup.height - setup.margins.top - setup.margins.bottom;
    (setup.text_width().min(text_height) >= Length::INCH).then_some(setup)
}

fn page<'a>(region: &Region<'_, 'a>) -> Page<'a> {
    let mut page = Page::default();
    for part in region.parts() {
        let is_low = part.bottom < region.height.scaled(0.5);
        let margin = if is_low { &mut page.footer } else { &mut page.header };
        match part.kind {
            b"HEADING" => {
                margin.headings.extend(part.properties.property(b"HEADINGTYPE").map(Value::name));
            }
            b"FOLIO" => {
                let looks = part.properties.property(b"PARALOOKS");
                let quad = looks.and_then(|looks| looks.property(b"QUAD"));
                margin.page_number = Some(match quad.map(Value::name) {
                    Some(b"RIGHT") => Align::Right,
                    Some(b"CENTERED") => Align::Center,
                    _ => Align::Left,
                });
            }
            _ => {}
        }
    }
    page
}
