//! The named styles that structure becomes. The names are those that Word and pandoc know.

use doc_model::{Align, Builder, Family, Length, LineStyle, Look, Style, StyleId, style_names};
use doc_office::Sheet;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Body,
    Compact,
    Title,
    Author,
    Date,
    Heading(u8),
    CodeLine,
    Quote,
    ListItem,
    Term,
    Caption,
    Figure,
    Note,
    InlineCode,
    Link,
}

/// Defines each style when it is first used.
#[derive(Debug, Default)]
pub struct Styles(Vec<(Role, StyleId)>);

impl Styles {
    pub fn id(&mut self, out: &mut Builder, role: Role) -> StyleId {
        if let Some(&(_, id)) = self.0.iter().find(|(known, _)| *known == role) {
            return id;
        }
        let style = style(out, role);
        let id = out.add_style(style);
        self.0.push((role, id));
        id
    }
}

impl Role {
    /// The role of a style that dressing made, as a reader gives it back.
    pub fn of(style: &Style) -> Option<Self> {
        const PARAGRAPHS: [Role; 12] = [
            Role::Title,
            Role::Author,
            Role::Date,
            Role::Body,
            Role::Compact,
            Role::CodeLine,
            Role::Quote,
            Role::ListItem,
            Role::Term,
            Role::Caption,
            Role::Figure,
            Role::Note,
        ];
        let level = style.name.strip_prefix("heading ").and_then(|level| level.parse().ok());
        let named = || PARAGRAPHS.into_iter().find(|role| role.design().name == style.name);
        let role = level.map(Role::Heading).or_else(named)?;
        // A format's units round a length.
        let is_about = |length: Option<Length>, points: i32| {
            (length.unwrap_or_default().to_points() - f64::from(points)).abs() < 0.2
        };
        let block = &style.look.block;
        let is_ours = is_about(block.before, role.design().before)
            && is_about(block.after, role.design().after)
            && is_about(block.left, 0);
        is_ours.then_some(role)
    }

    /// Whether this style shows that dressing made the document. The others have so little spacing,
    /// or so common a name, that another program's may be the same.
    pub fn is_telling(self) -> bool {
        !matches!(self, Role::Compact | Role::Heading(_) | Role::Note | Role::Author)
    }

    fn design(self) -> Design {
        let (name, size, before, after) = match self {
            Role::Body => ("Body Text", 0, 0, 8),
            Role::Compact => ("Compact", 0, 0, 0),
            Role::Title => ("Title", 24, 0, 12),
            Role::Author => ("Author", 0, 0, 2),
            Role::Date => ("Date", 0, 0, 12),
            Role::Heading(1) => ("heading", 18, 18, 6),
            Role::Heading(2) => ("heading", 15, 15, 6),
            Role::Heading(3) => ("heading", 13, 12, 6),
            Role::Heading(_) => ("heading", 12, 12, 3),
            Role::CodeLine => (style_names::CODE, 9, 0, 0),
            Role::Quote => (style_names::QUOTE, 0, 0, 8),
            Role::ListItem => ("List Paragraph", 0, 0, 3),
            Role::Term => (style_names::TERM, 0, 3, 2),
            Role::Caption => ("Image Caption", 10, 3, 8),
            Role::Figure => ("Figure", 0, 6, 6),
            Role::Note => ("footnote text", 10, 0, 2),
            Role::InlineCode => ("Verbatim Char", 0, 0, 0),
            Role::Link => ("Hyperlink", 0, 0, 0),
        };
        Design { name, size, before, after }
    }
}

/// A style's name, and in points its size and the space around it; 0 leaves one unset.
struct Design {
    name: &'static str,
    size: i32,
    before: i32,
    after: i32,
}

fn style(out: &mut Builder, role: Role) -> Style {
    let Design { name, size, before, after } = role.design();
    let points = |count: i32| (count > 0).then(|| Length::points(count));
    let mut style = Style::new(name, Look::default());
    let Look { text, block, .. } = &mut style.look;
    text.size = points(size);
    block.before = points(before);
    block.after = points(after);
    match role {
        Role::Title => {
            text.bold = Some(true);
            block.align = Some(Align::Center);
        }
        Role::Author | Role::Date | Role::Figure => block.align = Some(Align::Center),
        Role::Heading(level) => {
            text.bold = Some(true);
            block.keep_with_next = Some(true);
            block.outline_level = Some(level);
            text.italic = (level > 4).then_some(true);
            style.name = format!("{name} {level}");
        }
        Role::CodeLine | Role::InlineCode => {
            text.font = Some(out.font("Courier New", Family::Mono))
        }
        Role::Term => {
            text.bold = Some(true);
            block.keep_with_next = Some(true);
        }
        Role::Caption => {
            text.italic = Some(true);
            block.align = Some(Align::Center);
        }
        Role::Link => {
            text.color = Some(Sheet::LINK_COLOR);
            text.underline = Some(LineStyle::Solid);
        }
        _ => {}
    }
    style.for_runs = matches!(role, Role::InlineCode | Role::Link);
    style
}
