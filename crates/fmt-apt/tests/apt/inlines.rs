use crate::check;

#[test]
fn the_first_possible_closer_ends_a_font() {
    check(
        "  <a> <<b <c>> <<<<x>>>> Pour<Style>s <<<{y}>>>",
        r#"
        paragraph italic["a"] " " bold["b <c"] " " code["<x"] "> Pour" italic["Style"] "s " code[anchor(y)["y"]]
    "#,
    );
}

#[test]
fn escapes_and_white_space() {
    check(
        "  \\<\\{\\\\ \\q \\251\\xA9\\u00a9 \\uD83C\\uDF75 a\\ b  \t c\\\n  d",
        r#"
        paragraph "<{\\ \\q ©©© 🍵 a\u{a0}b c" line-break "d"
    "#,
    );
}

#[test]
fn targets_are_external_local_or_anchors() {
    check(
        "  {{http://a.b/#x y}}{{{./c.html#D e}1}}{{{../f.html##g(h)}2}}{{{Tea pot}3}}{{{#z}4}}{Tea <pot>}",
        r#"
        paragraph link(http://a.b/#x y)["http://a.b/#x y"] link(./c.html#D_e)["1"] link(../f.html#g(h))["2"] link(#Tea_pot)["3"] link(#z)["4"] anchor(Tea_pot)["Tea " italic["pot"]]
    "#,
    );
}

#[test]
fn a_path_without_a_dot_is_a_link_unless_an_anchor_has_its_name() {
    check(
        "  {{{use.html}1}}{{{a/b.html#C d}2}}{{pot.xml}}{pot.xml}",
        r#"
        paragraph link(use.html)["1"] link(a/b.html#C_d)["2"] link(#pot.xml)["pot.xml"] anchor(pot.xml)["pot.xml"]
        warning apt.bare-path 1:3
        warning apt.bare-path 1:18
    "#,
    );
}

#[test]
fn a_link_finds_the_anchor_that_was_meant() {
    check(
        "Tea Pot\n\n  {{{#Tea Pot}1}}{{teapot}}",
        r#"
        heading(1 #Tea_Pot) "Tea Pot"
        paragraph link(#Tea_Pot)["1"] link(#Tea_Pot)["teapot"]
        warning apt.inexact-link 3:3
        warning apt.inexact-link 3:18
    "#,
    );
}

#[test]
fn braces_that_are_no_anchor_stay() {
    check(
        "  ${home} {} { {a}",
        r#"
        paragraph "${home} {} { " anchor(a)["a"]
        warning apt.property-braces 1:4
        warning apt.empty-anchor 1:11
        warning apt.unclosed-anchor 1:14
    "#,
    );
}

#[test]
fn tildes_start_a_comment_outside_markup() {
    check(
        "  a ~~ note\n  <<<b~~c>>> \\~~",
        r#"
        paragraph "a " comment(" note") soft-break code["b~~c"] " ~~"
        warning apt.inline-comment 1:5
    "#,
    );
}

#[test]
fn unclosed_markup_is_text() {
    check(
        "  a < b\n\n  {{c\n\n  {{{./d}e} f",
        r#"
        paragraph "a < b"
        paragraph "{{c"
        paragraph link(./d)["e"] " f"
        warning apt.unclosed-font 1:5
        warning apt.unclosed-link 3:3
        warning apt.unclosed-link 5:3
    "#,
    );
}

#[test]
fn overlapping_markup_is_nested() {
    check(
        "  {{{./a}b <c}} d> <e {{{./f}g> h}} i",
        r#"
        paragraph link(./a)["b " italic["c"]] italic[" d"] " " italic["e " link(./f)["g h"]] " i"
        warning apt.overlap 1:14
        warning apt.overlap 1:31
    "#,
    );
}
