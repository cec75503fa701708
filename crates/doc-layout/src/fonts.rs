//! Tells a typeface's family by its name, for formats that give only the name or give the family
//! wrongly.

use doc_model::Family;

/// Parts of names, in small letters. The first that a name holds decides.
const HINTS: [(Family, &[&str]); 3] = [
    (
        Family::Mono,
        &["courier", "consol", "menlo", "monaco", "monospace", "fixedsys", "sans typewriter"],
    ),
    (
        Family::Sans,
        &[
            "sans",
            "arial",
            "helv",
            "verdana",
            "tahoma",
            "calibri",
            "segoe",
            "trebuchet",
            "geneva",
            "lucida grande",
            "lucidagrande",
            "aptos",
            "roboto",
            "ubuntu",
        ],
    ),
    (
        Family::Serif,
        &["serif", "times", "roman", "georgia", "cambria", "garamond", "palatino", "book"],
    ),
];

/// The family that the name of a typeface suggests.
///
/// ```
/// use doc_layout::fonts::family_of;
/// use doc_model::Family;
/// assert_eq!(family_of("DejaVu Sans Mono"), Family::Mono);
/// assert_eq!(family_of("Monotype Corsiva"), Family::Unknown);
/// ```
pub fn family_of(name: &str) -> Family {
    let name = name.to_ascii_lowercase();
    let mut words = name.split(|c: char| !c.is_ascii_alphabetic());
    if words.any(|word| word.ends_with("mono") || word == "code") {
        return Family::Mono;
    }
    let hint = HINTS.iter().find(|(_, parts)| parts.iter().any(|part| name.contains(part)));
    hint.map_or(Family::Unknown, |&(family, _)| family)
}
