//! The line that starts one of MkDocs' boxes, such as `!!! warning "Hot"`.

/// `???` makes a box that folds.
pub const MARKS: [&str; 2] = ["!!!", "???"];

pub struct Header<'a> {
    pub class: String,
    /// Without one, the class is the title.
    pub title: Option<&'a str>,
}

impl<'a> Header<'a> {
    pub fn parse(line: &'a str) -> Option<Self> {
        let rest = MARKS.iter().find_map(|mark| line.strip_prefix(mark))?;
        let rest = rest.strip_prefix('+').unwrap_or(rest).strip_prefix(' ')?.trim();
        let (classes, title) = match rest.split_once('"') {
            Some((classes, quoted)) => (classes, Some(quoted.strip_suffix('"')?)),
            None => (rest, None),
        };
        let is_plain = classes.chars().all(|c| c.is_ascii_alphanumeric() || " -_".contains(c));
        let class = classes.split(' ').next().filter(|class| is_plain && !class.is_empty())?;
        Some(Self { class: class.to_ascii_lowercase(), title })
    }
}
