//! Works out an element's look: a browser's defaults, then attributes, the sheet and `style`.
//!
//! In a document of meaning the target sets the type, so a look holds only what stands out from
//! the page's own, and bold and its like are marks. In a document of looks it holds everything.

use doc_model::{
    Align, BlockLook, Color, Family, Length, LineStyle, Look, LookId, Mark, Script, Sides, TextLook,
};

use super::flow::Wrap;
use super::{Attributes, Converter, Element, Host, Start};
use crate::css::value::{self, MEDIUM, Size};
use crate::css::{Declared, Display, Weighted, WhiteSpace};

/// Distinct `style` attributes that are remembered as parsed.
const MAX_REMEMBERED: usize = 4096;
/// The size of type and the margins of each heading, as multiples.
const HEADINGS: [(f32, f32); 6] =
    [(2.0, 0.67), (1.5, 0.83), (1.17, 1.0), (1.0, 1.33), (0.83, 1.67), (0.67, 2.33)];

/// What an element passes to its content.
#[derive(Clone, Copy, Default)]
pub struct Style {
    pub text: TextLook,
    /// The size of type, also where `text` leaves it to the target.
    pub em: Length,
    pub block: BlockLook,
    /// The alignment comes from an attribute, so it does not pass into a table.
    pub is_align_legacy: bool,
    /// The background of the blocks around, which lines and cells paint for them.
    pub fill: Option<Color>,
    /// The colour behind the text, unless that is the page.
    ground: Option<Color>,
    pub white_space: WhiteSpace,
    /// The level of the item of Word's that this is in.
    pub word_level: Option<u8>,
    run_look: Option<LookId>,
    line_look: Option<LookId>,
}

impl Style {
    /// Says that a cell has painted the background, so that its lines need not.
    pub fn end_fill(&mut self) {
        if self.fill.take().is_some() {
            self.line_look = None;
        }
    }
}

/// The look of the page itself.
#[derive(Clone, Copy, Default)]
pub struct Base {
    text: TextLook,
    ground: Option<Color>,
}

/// The marks that stand for one property, of which the first is used for a style.
const PROPERTIES: [&[Mark]; 7] = [
    &[Mark::Strike, Mark::Deleted],
    &[Mark::Underline],
    &[Mark::Bold, Mark::Strong],
    &[Mark::Italic, Mark::Emphasis],
    &[Mark::Superscript],
    &[Mark::Subscript],
    &[Mark::Code],
];

fn brightness(color: Color) -> Option<u32> {
    let [red, green, blue] = color.components()?.map(u32::from);
    Some((299 * red + 587 * green + 114 * blue) / 1000)
}

fn is_dark(color: Option<Color>) -> bool {
    color.and_then(brightness).is_some_and(|brightness| brightness < 128)
}

impl<H: Host> Converter<H> {
    /// All that is declared for an element, if anything is.
    #[inline]
    pub(super) fn declared(&mut self, start: &Start<'_, impl Attributes>) -> Option<Declared> {
        let is_look = |name: &str| {
            !matches!(name, "href" | "id" | "class" | "src" | "alt" | "title" | "name")
        };
        let has_defaults = match start.element {
            Element::Span => matches!(start.name, "small" | "big" | "mark"),
            Element::Division => matches!(start.name, "center" | "address"),
            Element::Body => true,
            Element::Table | Element::Cell { .. } => self.style.block != BlockLook::default(),
            Element::Heading(_) => self.style.text.size.is_some(),
            Element::Preformatted { .. } | Element::Mark(Mark::Code) => {
                self.style.text.size.is_some() || self.style.text.font.is_some()
            }
            Element::Link => self.style.text.color.is_some(),
            _ => false,
        };
        let is_plain = !has_defaults && !self.is_of_looks && start.sheet.is_none();
        if is_plain && self.style.fill.is_none() && !start.attributes.names().any(is_look) {
            return None;
        }
        Some(self.cascade(start))
    }

    fn cascade(&mut self, start: &Start<'_, impl Attributes>) -> Declared {
        let mut declared = self.defaults(start.element, start.name);
        self.add_attributes(&mut declared, start);
        if let Some(sheet) = start.sheet {
            declared.apply(&self.without_theme(sheet.normal, start.element));
        }
        let own = start.attributes.get("style").map(|text| self.parse_style(text));
        if let Some(own) = &own {
            declared.apply(&own.normal);
        }
        for weighted in [start.sheet, own.as_ref()].into_iter().flatten() {
            if let Some(important) = &weighted.important {
                declared.apply(important);
            }
        }
        declared
    }

    fn parse_style(&mut self, text: &str) -> Weighted {
        if let Some(known) = self.parsed_styles.get(text) {
            return *known;
        }
        let parsed = Weighted::parse(text, self.host.out());
        if self.parsed_styles.len() < MAX_REMEMBERED {
            self.parsed_styles.insert(text.into(), parsed);
        }
        parsed
    }

    /// Leaves out how a sheet draws what the target has its own way to draw.
    fn without_theme(&self, mut sheet: Declared, element: Element) -> Declared {
        if element == Element::Link && !is_dark(sheet.background.or(self.style.ground)) {
            sheet.color = None;
        }
        if self.is_of_looks {
            return sheet;
        }
        let is_label = matches!(
            element,
            Element::Heading(_)
                | Element::Preformatted { .. }
                | Element::Term
                | Element::Caption
                | Element::Cell { header: true }
        );
        if is_label {
            sheet.bold = None;
            sheet.italic = None;
        }
        if is_label || element == Element::Mark(Mark::Code) {
            sheet.size = None;
            sheet.font = None;
        }
        if element == Element::Figure {
            sheet.align = None;
        }
        sheet.background = sheet.background.filter(|&fill| brightness(fill) < Some(240));
        sheet.margins = [None; 4];
        sheet
    }

    /// What a browser's own sheet says.
    fn defaults(&mut self, element: Element, name: &str) -> Declared {
        let mut declared = Declared::default();
        match name {
            "small" => declared.size = value::font_size("smaller"),
            "big" => declared.size = value::font_size("larger"),
            "mark" => declared.background = Some(Color::hex(0xff_ff00)),
            "address" => declared.italic = Some(true),
            _ => {}
        }
        if !self.is_of_looks {
            return declared;
        }
        let mut spacing = None;
        match element {
            Element::Paragraph | Element::Heading(_) | Element::Preformatted { .. }
                if self.is_reset =>
            {
                declared.white_space = Some(WhiteSpace::Kept);
            }
            Element::Paragraph => spacing = Some(Size::Em(1.0)),
            Element::Heading(level) => {
                let (size, margin) = HEADINGS[usize::from(level.clamp(1, 6)) - 1];
                declared.size = Some(Size::Em(size));
                declared.bold = Some(true);
                spacing = Some(Size::Em(margin));
            }
            Element::Preformatted { .. } | Element::Mark(Mark::Code) => {
                declared.font = value::font("monospace", self.host.out());
                spacing = Some(Size::Em(1.0));
            }
            Element::Cell { header: true } | Element::Mark(Mark::Bold | Mark::Strong) => {
                declared.bold = Some(true);
            }
            Element::Mark(Mark::Italic | Mark::Emphasis) => declared.italic = Some(true),
            Element::Mark(Mark::Underline) => declared.underline = Some(LineStyle::Solid),
            Element::Mark(Mark::Strike | Mark::Deleted) => declared.strike = Some(true),
            Element::Mark(Mark::Superscript) => declared.script = Some(Script::Super),
            Element::Mark(Mark::Subscript) => declared.script = Some(Script::Sub),
            _ => {}
        }
        declared.margins = [spacing, None, spacing, None];
        declared
    }

    fn add_attributes(&mut self, declared: &mut Declared, start: &Start<'_, impl Attributes>) {
        let attributes = start.attributes;
        let color = |name: &str| value::legacy_color(attributes.text(name));
        for name in attributes.names() {
            match name {
                "color" if start.name == "font" => declared.color = color(name),
                "text" if start.element == Element::Body => declared.color = color(name),
                "bgcolor" => declared.background = color(name),
                "face" => declared.font = value::font(attributes.text(name), self.host.out()),
                "size" if start.name == "font" => {
                    declared.size = value::legacy_font_size(attributes.text(name));
                }
                "width" => declared.width = value::size(attributes.text(name)),
                "height" => declared.height = value::size(attributes.text(name)),
                "valign" => {
                    let text = attributes.text(name).to_ascii_lowercase();
                    declared.vertical_align = value::vertical_align(&text);
                }
                "dir" if !attributes.text(name).eq_ignore_ascii_case("auto") => {
                    declared.right_to_left =
                        Some(attributes.text(name).eq_ignore_ascii_case("rtl"));
                }
                // A document of looks has a place for hidden words within a line.
                "hidden" if !(self.is_of_looks && start.element.is_inline()) => {
                    declared.display = Some(Display::None);
                }
                _ => {}
            }
        }
    }

    /// Makes the style of an element the current one.
    pub(super) fn enter_style(&mut self, start: &Start<'_, impl Attributes>, declared: &Declared) {
        self.outer_styles.push(self.style);
        self.style.run_look = None;
        self.enter_text_style(start, declared);
        if let Some(white_space) = declared.white_space {
            self.style.white_space = white_space;
        }
        let background = declared.background.filter(|&fill| fill != Color::NONE);
        if start.element == Element::Body {
            self.enter_body(background);
        } else if background.is_some() {
            self.style.ground = background;
            let painted = background.filter(|&fill| fill != Color::WHITE);
            self.style.text.background = painted.filter(|_| start.element.is_inline());
            if !start.element.is_inline() {
                self.style.fill = painted;
            }
        }
        if !start.element.is_inline() {
            self.enter_block_style(start, declared);
        }
    }

    /// Makes the style of the page itself the current one.
    pub(super) fn enter_page_style(&mut self) {
        let em = self.base.text.size.unwrap_or(MEDIUM);
        let page = Style { text: self.base.text, em, ..Style::default() };
        self.outer_styles.push(std::mem::replace(&mut self.style, page));
    }

    fn enter_text_style(&mut self, start: &Start<'_, impl Attributes>, declared: &Declared) {
        let style = &mut self.style;
        let is_on = |own: Option<bool>, outer: Option<bool>| own.or(outer).filter(|&is_on| is_on);
        let script =
            declared.script.filter(|&it| it != Script::Normal && start.element.is_inline());
        let is_display =
            matches!(start.element, Element::Heading(_) | Element::Preformatted { .. });
        if is_display && !self.is_of_looks {
            style.text.size = None;
        }
        // Code has a font of its own, whatever is around it.
        if matches!(start.element, Element::Preformatted { .. } | Element::Mark(Mark::Code)) {
            style.text.font = None;
        }
        // A writer makes raised and lowered text smaller by itself.
        let is_script = script.is_some()
            || matches!(start.element, Element::Mark(Mark::Superscript | Mark::Subscript));
        if let Some(size) = declared.size.and_then(|size| size.length(style.em))
            && size > Length::ZERO
            && !is_script
        {
            style.em = size;
            style.text.size = Some(size);
        }
        let is_link = start.element == Element::Link && start.attributes.get("href").is_some();
        style.text.color = declared.color.or(style.text.color.filter(|_| !is_link));
        style.text.small_caps = is_on(declared.small_caps, style.text.small_caps);
        style.text.all_caps = is_on(declared.all_caps, style.text.all_caps);
        // Within a line of a document of meaning, fixed pitch is the mark of code.
        let is_mark = |family: Family| {
            family == Family::Mono && !self.is_of_looks && (start.element.is_inline() || is_display)
        };
        style.text.font = declared.font.filter(|font| !is_mark(font.family)).or(style.text.font);
        if !self.is_of_looks {
            return;
        }
        style.text.bold = is_on(declared.bold, style.text.bold);
        style.text.italic = is_on(declared.italic, style.text.italic);
        style.text.script = script.or(style.text.script);
        // The lines of an outer element are drawn whatever an inner one says.
        let underline = declared.underline.filter(|&line| line != LineStyle::None && !is_link);
        style.text.underline = underline.or(style.text.underline);
        style.text.strike = is_on(declared.strike, None).or(style.text.strike);
        if start.attributes.get("hidden").is_some() {
            style.text.hidden = Some(true);
        }
        if let Some(language) = start.attributes.get("lang") {
            style.text.language = Some(self.host.out().name(language));
        }
    }

    fn enter_body(&mut self, background: Option<Color>) {
        let text = &mut self.style.text;
        if self.is_of_looks {
            text.size = text.size.or(Some(MEDIUM));
            text.font = text.font.or_else(|| value::font("serif", self.host.out()));
        }
        self.base.ground = background.or(self.base.ground);
        self.base.text.size = text.size;
        self.base.text.language = text.language;
        self.base.text.font = text.font.filter(|it| self.is_of_looks || it.family != Family::Mono);
        if self.is_of_looks {
            self.host.out().set_base_look(Some(&self.base.text.into()));
        }
        // Like the page's background, the colour of its text gives way to the target's.
        self.base.text.color = text.color;
    }

    fn enter_block_style(&mut self, start: &Start<'_, impl Attributes>, declared: &Declared) {
        let style = &mut self.style;
        style.line_look = None;
        let block = &mut style.block;
        if start.element == Element::Table && style.is_align_legacy {
            block.align = None;
        }
        let legacy = match start.element {
            Element::Table | Element::Body | Element::Caption | Element::Rule => None,
            _ if start.name == "center" => Some(Align::Center),
            _ => value::align(&start.attributes.text("align").to_ascii_lowercase()),
        };
        if let Some(align) = declared.align.or(legacy) {
            block.align = Some(align);
            style.is_align_legacy = declared.align.is_none() && align != Align::Justify;
        }
        block.right_to_left = declared.right_to_left.or(block.right_to_left).filter(|&is| is);
        style.word_level = declared.word_level;

        let length = |size: Option<Size>| size?.length(style.em);
        let some = |length: Length| (length != Length::ZERO).then_some(length);
        let [top, right, bottom, left] = declared.margins.map(length);
        block.first_line = length(declared.indent).or(block.first_line).and_then(some);
        if matches!(start.element, Element::Paragraph | Element::Division | Element::Heading(_)) {
            block.left = some(block.left.unwrap_or_default() + left.unwrap_or_default());
            block.right = some(block.right.unwrap_or_default() + right.unwrap_or_default());
        } else if matches!(start.element, Element::Cell { .. } | Element::Item) {
            block.left = None;
            block.right = None;
            block.first_line = None;
        }
        if self.is_of_looks {
            let is_body = start.element == Element::Body;
            block.before = top.and_then(some).filter(|_| !is_body);
            block.after = bottom.and_then(some).filter(|_| !is_body);
            block.line_spacing = declared.line_spacing.filter(|_| !is_body).or(block.line_spacing);
            block.page_break_before =
                declared.page_break_before.filter(|&is| is && start.element != Element::Division);
        }
    }

    /// In a document of meaning, starts the marks that an element's style turns on and holds back
    /// those that it turns off. It says whether any is held back.
    pub(super) fn enter_marks(&mut self, element: Element, declared: &Declared) -> bool {
        let script = declared.script.filter(|_| element.is_inline());
        let is_mono = declared.font.map(|font| font.family == Family::Mono);
        let switches = [
            declared.strike,
            declared.underline.map(|it| it != LineStyle::None && element != Element::Link),
            declared.bold,
            declared.italic,
            script.map(|script| script == Script::Super),
            script.map(|script| script == Script::Sub),
            is_mono.filter(|&is_mono| !is_mono || element.is_inline() && !self.is_in_code()),
        ];
        let mut undoes = false;
        for (marks, switch) in PROPERTIES.into_iter().zip(switches) {
            let own = match element {
                Element::Mark(mark) if marks.contains(&mark) => Some(mark),
                _ => None,
            };
            let is_it = |wrap: &Wrap| matches!(wrap, Wrap::Mark(mark) if marks.contains(mark));
            let outer =
                || self.flow.spans.iter().position(|it| it.undone_by.is_none() && is_it(&it.wrap));
            match (switch, own) {
                (Some(true) | None, Some(mark)) => self.start_span(Wrap::Mark(mark)),
                (Some(true), None) if outer().is_none() => self.start_span(Wrap::Mark(marks[0])),
                // Lines and the height on the line are not inherited, so they cannot be undone.
                (Some(false), _) if matches!(marks[0], Mark::Bold | Mark::Italic | Mark::Code) => {
                    let Some(first) = outer() else { continue };
                    self.close_spans(first);
                    for span in self.flow.spans.iter_mut().filter(|span| is_it(&span.wrap)) {
                        span.undone_by.get_or_insert(self.frames.len());
                    }
                    undoes = true;
                }
                _ => {}
            }
        }
        undoes
    }

    /// Lets the marks go on that the element which has just ended held back.
    pub(super) fn resume_marks(&mut self) {
        let depth = Some(self.frames.len());
        for index in 0..self.flow.spans.len() {
            if self.flow.spans[index].undone_by == depth {
                self.close_spans(index);
                self.flow.spans[index].undone_by = None;
            }
        }
    }

    /// The look of text here.
    #[inline]
    pub fn run_look(&mut self) -> LookId {
        match self.style.run_look {
            Some(look) => look,
            None => self.intern_run_look(),
        }
    }

    fn intern_run_look(&mut self) -> LookId {
        let Style { text, ground, .. } = self.style;
        let mut own = text.less(&self.base.text);
        own.color = own.color.filter(|&color| color != Color::BLACK && color != Color::NONE);
        // The page's colours are not kept, yet light text must stay on something dark.
        if is_dark(self.base.ground) {
            if ground.is_none() && own.color.is_some() && !is_dark(own.color) {
                own.background = self.base.ground;
            } else if is_dark(ground) {
                own.color = text.color;
            }
        }
        let is_plain = own == TextLook::default();
        let look = if is_plain { LookId::NONE } else { self.host.out().look(&own.into()) };
        *self.style.run_look.insert(look)
    }

    /// The look of a line here.
    #[inline]
    pub(super) fn line_look(&mut self) -> LookId {
        match self.style.line_look {
            Some(look) => look,
            None => self.intern_line_look(),
        }
    }

    fn intern_line_look(&mut self) -> LookId {
        let mut look = Look::default();
        look.block = self.style.block;
        look.block.align = look
            .block
            .align
            .filter(|&align| align != Align::Left || look.block.right_to_left.is_some());
        look.frame.background = self.style.fill;
        let id = if look.is_visible() { self.host.out().look(&look) } else { LookId::NONE };
        *self.style.line_look.insert(id)
    }
}

/// The four sides, if any is declared.
pub fn sides<T: Copy + Default>(declared: [Option<T>; 4]) -> Option<Sides<T>> {
    let [top, right, bottom, left] = declared.map(Option::unwrap_or_default);
    declared.iter().any(Option::is_some).then_some(Sides { top, right, bottom, left })
}
