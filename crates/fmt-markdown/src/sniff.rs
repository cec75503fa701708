//! Tells Markdown by the marks that APT and textframe lack.

use doc_model::Likeness;

pub fn sniff(head: &[u8]) -> Likeness {
    let text = doc_text::decode_quietly(head);
    let text = doc_maven::without_end_mark(&text);
    if text.contains(['\0', '\u{1a}']) {
        return Likeness::Unlike;
    }
    let mut headings = 0;
    let mut fences = 0;
    let mut links = 0;
    let mut follows_blank = true;
    for line in text.lines() {
        // APT's fences hold shell scripts, whose comments look like headings.
        if line.starts_with("+--") || line.starts_with("~~ ") {
            return Likeness::Unlike;
        }
        let title = line.trim_start_matches('#');
        let is_heading =
            title.len() < line.len() && title.starts_with(' ') && !title.starts_with("  ");
        headings += usize::from(is_heading && follows_blank);
        fences += usize::from(line.starts_with("```"));
        links += usize::from(
            line.split_once("](")
                .is_some_and(|(before, after)| before.contains('[') && after.contains(')')),
        );
        follows_blank = line.trim().is_empty();
    }
    let has_front_matter = crate::front_matter::split(text).is_some();
    match [headings > 0, fences > 1, links > 0, has_front_matter]
        .into_iter()
        .filter(|&has| has)
        .count()
    {
        0 => Likeness::Unlike,
        1 if text.starts_with('#') || headings == 0 => Likeness::Probable,
        1 => Likeness::Possible,
        _ => Likeness::Strong,
    }
}
