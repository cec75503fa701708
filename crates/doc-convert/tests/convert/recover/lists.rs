//! Lists that are typed, and their nesting.

use super::{from_qtf, from_rtf};

#[test]
fn typed_contents_are_a_nested_list() {
    assert_eq!(
        from_qtf("[^http://a^ 1. Fill]&___[^http://b^ 1.1 Water]&[^http://c^ 2. Pour]&TEXT"),
        "- [1. Fill](http://a)\n    - [1.1 Water](http://b)\n- [2. Pour](http://c)\n\nTEXT"
    );
}

#[test]
fn contents_with_page_numbers_are_a_nested_list() {
    assert_eq!(
        from_rtf(r"TEXT\par 1. Fill\tab 2\par 1.1 Water\tab 3\par Index\tab 9\par"),
        "TEXT\n\n- 1\\. Fill 2\n    - 1.1 Water 3\n- Index 9"
    );
}

#[test]
fn one_link_is_no_list() {
    assert_eq!(from_qtf("TEXT&[^http://a^ More]&TEXT"), "TEXT\n\n[More](http://a)\n\nTEXT");
}

#[test]
fn a_number_needs_no_space_after_it() {
    assert_eq!(from_qtf("1)fill&2)boil"), "1. fill\n2. boil");
    assert_eq!(from_qtf("1.txt&2.txt"), "1.txt\n\n2.txt");
}

#[test]
fn the_indents_of_text_edit_nest() {
    let outer = r"\pard\tx220\tx720\li720\fi-720 \tab\bullet\tab";
    let inner = r"\pard\tx940\tx1440\li1440\fi-1440 \tab\bullet\tab";
    assert_eq!(
        from_rtf(&format!(r"{outer} Fruit\par{inner} Pears\par{outer} Bread\par")),
        "- Fruit\n    - Pears\n- Bread"
    );
}

#[test]
fn another_kind_of_marker_at_the_same_indent_is_a_sub_list() {
    assert_eq!(
        from_rtf(r"1. fill\par - cold\par - fresh\par 2. boil\par"),
        "1. fill\n    - cold\n    - fresh\n2. boil"
    );
}

#[test]
fn a_series_goes_on_after_long_text() {
    let found = from_qtf(&format!("1) TEXT&2) TEXT&{}3) TEXT", "TEXT&".repeat(40)));
    assert!(found.ends_with("\n3. TEXT"), "{found}");
}
