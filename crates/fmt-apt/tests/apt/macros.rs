use std::sync::Arc;

use doc_model::{Context, MemoryFiles};

use crate::{check, check_files};

#[track_caller]
fn check_in_project(page: &str, expected: &str) {
    let code = "a\n  // START SNIPPET: pot-lid\n  b\n  // START SNIPPET: pot\n  c\n    d\n  // END SNIPPET: pot\n";
    let files = MemoryFiles::default()
        .with("secret", "no")
        .with("tea/pom.xml", "")
        .with("tea/Pot.java", code)
        .with("tea/note.html", "<b>x</b>\n")
        .with("tea/src/site/apt/use/near.gif", "")
        .with("tea/src/site/resources/images/far.png", "");
    let cx = Context::default().with_files(Arc::new(files), "tea/src/site/apt/use/page.apt");
    check_files(&[("page.apt", page)], cx, expected);
}

#[test]
fn toc_is_a_table_of_contents_and_other_macros_are_kept() {
    check(
        "%{toc}\n%{toc|section=2|fromDepth=2|toDepth=3}\n%{toc|class=x}\n%{echo|a=b}",
        r#"
        contents(1-5)
        contents(2-3 section 2)
        foreign(doxia "toc macro")
          contents(1-5)
        foreign(doxia "echo macro")
        note doxia.unknown-macro 4:1
    "#,
    );
}

#[test]
fn a_snippet_is_relative_to_the_project() {
    check_in_project(
        "%{snippet|id=pot|file=Pot.java}\n%{snippet|file=note.html|source=false}\n%{snippet|file=note.html|verbatim=false}",
        r#"
        foreign(doxia "snippet macro")
          generated
            code-block(boxed) "c\n  d"
        foreign(doxia "snippet macro")
          generated
            code-block "<b>x</b>"
        foreign(doxia "snippet macro")
          generated
            raw(html "<b>x</b>\n")
    "#,
    );
}

#[test]
fn a_snippet_that_cannot_be_had_is_reported() {
    check_in_project(
        "%{snippet|file=../../secret}\n%{snippet|url=http://example.org/}\n%{snippet|id=no|file=Pot.java}",
        r#"
        foreign(doxia "snippet macro")
        foreign(doxia "snippet macro")
        foreign(doxia "snippet macro")
        warning doxia.missing-snippet 1:1
        warning doxia.missing-snippet 2:1
        warning doxia.missing-snippet 3:1
    "#,
    );
}

#[test]
fn a_figure_without_an_extension_is_looked_for() {
    check_in_project(
        "[near] A <pot>\n\n[../images/far]\n\n[absent]",
        r#"
        figure
          plain image(near.gif)
          caption "A " italic["pot"]
        figure
          plain image(../images/far.png)
        figure
          plain image(absent)
    "#,
    );
}

#[test]
fn a_translation_finds_the_pictures_of_the_site() {
    let files = Arc::new(MemoryFiles::default().with("src/site/resources/pot.png", ""));
    let cx = Context::default().with_files(files, "src/site/de/apt/page.apt");
    check_files(
        &[("page.apt", "[../pot]\n\n[pot]")],
        cx,
        "
        figure
          plain image(../pot.png)
        figure
          plain image(pot.png)
    ",
    );
}
