//! Writing HTML.

use std::sync::Arc;

use doc_model::{Builder, Context, Family, Kind, Look, MemoryFiles, Settings, Source, Style};
use doc_testkit::{check_convert, write};
use out_html::FORMAT;

fn check(markdown: &str, expected: &str) {
    check_convert(&fmt_markdown::FORMAT, &FORMAT, markdown, expected);
}

fn page(qtf: &str) -> String {
    let document = fmt_qtf::FORMAT.read(qtf, &mut Context::default()).unwrap();
    String::from_utf8(FORMAT.write(&document, &mut Context::default()).unwrap()).unwrap()
}

#[test]
fn blocks_are_their_elements() {
    check(
        "# A\n\n3. x\n   - y\n\n```c\n<z>\n```",
        "<h1 id=\"a\">A</h1>\n<ol start=\"3\">\n<li>x\n<ul>\n<li>y</li>\n</ul>\n</li>\n</ol>\n<pre><code class=\"language-c\">&lt;z&gt;\n</code></pre>",
    );
}

#[test]
fn links_that_run_scripts_are_not_live() {
    check(
        "[a](<JaVa&#9;Script:x>) [b](data:text/html,x) [c](<a b\"> 't\"')",
        "<p><a>a</a> <a>b</a> <a href=\"a%20b%22\" title=\"t&quot;\">c</a></p>",
    );
}

#[test]
fn names_and_comments_cannot_end_their_markup() {
    let evil = "x'\"}</style><script>-->";
    let mut out = Builder::default();
    out.set_base_look(Some(&Look::default()));
    out.metadata_mut().add("title", evil);
    let mut look = Look::default();
    (look.text.font, look.text.language) =
        (Some(out.font(evil, Family::Serif)), Some(out.name(evil)));
    look.style = Some(out.add_style(Style::new(evil, look)));
    let (paragraph, look) = (out.wrap(Kind::Paragraph, evil), out.look(&look));
    out.set_look(paragraph, look);
    out.add(Kind::Anchor(evil));
    let html = String::from_utf8(write(&FORMAT, out.finish().unwrap()).0).unwrap();
    assert!(!html.contains("<script") && html.matches("</style>").count() == 1, "{html}");
    assert_eq!(doc_text::html_comment("--><b>"), " - -><b> ");
}

#[test]
fn a_named_style_is_a_class_with_a_rule() {
    let html = page("[*l600 $$1,0:Big Note][s1; a [* b]&]");
    assert!(html.contains(".s-big-note{font-weight:bold;margin-left:72pt}"), "{html}");
    assert!(
        html.contains("<p class=\"s-big-note\">a <span style=\"font-weight:normal\">b</span></p>"),
        "{html}"
    );
}

#[test]
fn an_underline_is_on_runs_so_that_it_can_be_switched_off() {
    let html = page("[_ a[_ b]&]");
    assert!(html.contains("<p><span style=\"text-decoration:underline\">a</span>b</p>"), "{html}");
}

#[test]
fn text_before_a_tab_fills_a_box_up_to_the_stop() {
    let html = page("[~1200 a-|b&]");
    assert!(html.contains("min-width:144pt\">a\t</span>b"), "{html}");
}

#[test]
fn a_label_gives_one_id_and_its_links_reach_it() {
    let html = page("[:f(a b): x&][:f(a b): y&][^#f(a b)^ z]");
    assert_eq!(
        (html.matches("id=\"f.28a_b.29\"").count(), html.matches("href=\"#f.28a_b.29\"").count()),
        (1, 1)
    );
}

#[test]
fn resources_are_embedded_on_request() {
    let mut settings = Settings::default();
    (settings.embed_resources, settings.style_sheets) =
        (true, vec![Source::new("a.css", "p{color:red}")]);
    let mut cx = Context::new(settings)
        .with_files(Arc::new(MemoryFiles::default().with("a.gif", "GIF89a")), "a.md");
    let document = fmt_markdown::FORMAT.read("![](a.gif) ![](gone.png)", &mut cx).unwrap();
    let html = String::from_utf8(FORMAT.write(&document, &mut cx).unwrap()).unwrap();
    assert!(
        html.contains("src=\"data:image/gif;base64,R0lGODlh\"") && html.contains("p{color:red}"),
        "{html}"
    );
    assert_eq!(cx.finish().diagnostics[0].code, "picture.unavailable");
}
