//! Gives a C++ label back the form by which TheIDE finds it, after it has been an id in Markdown.
//!
//! An id has `.HH` for each sign, and `_` for a space as well as for itself. In a label a space
//! stands only after a few keywords and between two signs, so those tell the two apart.

use std::borrow::Cow;

use doc_layout::anchors::split_escaped_sign;

/// The words that a space follows in a signature. `pick_` and `rval_` are macros of U++.
const KEYWORDS: [&str; 14] = [
    "const", "volatile", "unsigned", "signed", "long", "short", "struct", "class", "enum", "union",
    "typename", "operator", "pick_", "rval_",
];
/// What may follow one of them in a single name.
const NAME_ENDINGS: [&str; 3] = ["iterator", "reference", "pointer"];

/// The label that `id` was made of, or `id` itself if it is no escaped signature.
pub fn restore(id: &str) -> Cow<'_, str> {
    // Every signature has an opening bracket, and an escaped heading such as "Tea (green)" has a
    // space before that.
    let is_escaped =
        |sign: &str| id.find(sign).is_some_and(|at| id.contains("::") || !id[..at].ends_with('_'));
    let is_signature =
        (is_escaped(".28") || id.contains("::") && is_escaped(".3C")) && !id.contains(['(', ' ']);
    if !is_signature {
        return id.into();
    }
    let mut label = String::with_capacity(id.len());
    let mut rest = id;
    while let Some(c) = rest.chars().next() {
        let escaped = split_escaped_sign(rest);
        rest = escaped.map_or(&rest[c.len_utf8()..], |(_, after)| after);
        label.push(match escaped {
            Some((sign, _)) => sign,
            None if c == '_' && is_space(&label, rest) => ' ',
            None => c,
        });
    }
    label.into()
}

fn is_space(before: &str, after: &str) -> bool {
    let is_in_name = |c: char| c.is_alphanumeric() || c == '_';
    let word = &before[before.trim_end_matches(is_in_name).len()..];
    if word.is_empty() {
        return before.ends_with(['>', '*', '&', ')']) && !after.starts_with('_');
    }
    KEYWORDS.contains(&word)
        && (after.starts_with(is_in_name) || after.starts_with("::"))
        && !NAME_ENDINGS.iter().any(|ending| after.starts_with(ending))
}

#[cfg(test)]
mod tests {
    use doc_layout::anchors::web_id;

    use super::*;

    #[test]
    fn signatures_come_back_and_other_ids_stay() {
        for label in [
            "Pot::Fill(int)",
            "Upp::Pot::Fill(const Vector<T>&,unsigned long,size_t)const",
            "Pot::Pot(pick_ Pot&,const_iterator,std::initializer_list<T>)",
            "Pot::operator const char*()const",
            "Pot<F(Args...)> ::operator=(Pot&&)",
            "brew_tea(double)",
        ] {
            assert_eq!(restore(&web_id(label)), label);
        }
        for id in ["Tea_.28green.29", "v1.20", "Pot::class"] {
            assert_eq!(restore(id), id);
        }
    }
}
