use doc_model::Context;

#[track_caller]
fn check(input: &str, expected: &str) {
    crate::check_files(&[("page.apt.vm", input)], Context::default(), expected);
}

#[test]
fn references_are_live_and_escaped_ones_are_text() {
    check(
        "For ${p.name}\n\n  $a.b(\"<\") <<<$\\{x\\}>>> ${esc.d}{y} {{{${p.url}/a}b}} <c",
        r#"
        heading(1) "For " template("${p.name}")
        paragraph template("$a.b(\"<\")") " " code["${x}"] " " template("${esc.d}") "{y} " link(${p.url}/a templated)["b"] " <c"
        warning apt.unclosed-font 3:56
    "#,
    );
}

#[test]
fn directives_at_the_margin_are_no_titles() {
    check(
        "## a\n## b\n ---\n T $v\n\n#{if}($a)\n  x\n#else\n* Y\n#end\n\n#set($b = '${c}')  $b",
        r###"
        meta title "T $v"
        template("## a\n## b")
        template("#{if}($a)")
        paragraph "x"
        template("#else")
        heading(2 #Y) "Y"
        template("#end")
        template("#set($b = '${c}')")
        paragraph template("$b")
        warning apt.skipped-level 9:1
    "###,
    );
}

#[test]
fn directives_stay_inside_a_block_that_holds_both_halves() {
    check(
        "  a\n#if($b)\n  c\n#end\n  d\n\n---\n#[[## e]]#\n#if($f)\n#end\n---",
        r###"
        paragraph "a" soft-break template("#if($b)") soft-break "c" soft-break template("#end") soft-break "d"
        code-block "## e\n" template("#if($f)") "\n" template("#end")
    "###,
    );
}

#[test]
fn a_branch_that_cuts_a_block_is_reported() {
    check(
        "#if($a)\n  b\n#end\n  c",
        r##"
        template("#if($a)")
        paragraph "b"
        template("#end")
        paragraph "c"
        warning apt.template-branch 3:1
    "##,
    );
}
