//! Parses the date of printing, which programs wrote as `June 15, 1979` or as `15-Jun-79`.

const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/// The day that `text` names, as in `1979-06-15`.
pub fn parse(text: &str) -> Option<String> {
    let text = text.to_ascii_lowercase();
    let words = || text.split([' ', ',', '-']);
    let month = words().find_map(|word| MONTHS.iter().position(|month| word.starts_with(month)))?;
    let mut numbers = words().filter_map(|word| word.parse::<u16>().ok());
    let day = numbers.next().filter(|day| (1..=31).contains(day))?;
    let year = match numbers.next()? {
        year @ 73..=99 => 1900 + year,
        year @ 1973..=2099 => year,
        _ => return None,
    };
    Some(format!("{year}-{:02}-{day:02}", month + 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_style_gives_the_day() {
        for text in ["June 5, 1980  3:35 PM", " 5-Jun-80 14:50:37 EDT", "Thursday June 5 1980"] {
            assert_eq!(parse(text).as_deref(), Some("1980-06-05"));
        }
        assert_eq!(parse("5-Jun-16 1:00"), None);
        assert_eq!(parse(""), None);
    }
}
