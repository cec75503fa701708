//! Writing LaTeX.

use std::sync::Arc;

use doc_model::{Builder, Context, Image, ImageSource, Kind, MemoryFiles};
use doc_testkit::{check_convert, write};
use out_latex::FORMAT;

fn check(markdown: &str, expected: &str) {
    check_convert(&fmt_markdown::FORMAT, &FORMAT, markdown, expected);
}

#[test]
fn text_never_becomes_a_command_or_a_ligature() {
    check(
        r"\\input{x} $1 ^^5c --all",
        r"\textbackslash{}input\{x\} \$1 \textasciicircum{}\textasciicircum{}5c -{}-all",
    );
}

#[test]
fn code_cannot_end_its_own_environment() {
    check("    \\end{verbatim}", r"\mbox{}\texttt{\textbackslash{}end\{verbatim\}}");
}

#[test]
fn links_are_escaped_and_cannot_run_programs() {
    check(
        "# Care\n\n[a](#care) [b](http://x/%7E#y}) [c](run:rm)",
        "\\section{Care}\\label{care}\n\n\\hyperref[care]{a} \\href{http://x/\\%7E\\#y\\%7D}{b} c",
    );
}

#[test]
fn an_anchor_is_a_label_and_an_index_entry() {
    let mut out = Builder::default();
    out.open(Kind::Paragraph);
    out.wrap(Kind::Anchor("pot"), "Pot!");
    let latex = String::from_utf8(write(&FORMAT, out.finish().unwrap()).0).unwrap();
    assert!(
        latex.contains("\\phantomsection\\label{pot}\\index{Pot\"!}Pot!")
            && latex.contains("\\printindex"),
        "{latex}"
    );
}

#[test]
fn a_figure_takes_the_file_that_tex_can_read() {
    let mut out = Builder::default();
    out.add(Kind::Image(Image::new(ImageSource::Linked("pot.gif"))));
    let files = MemoryFiles::default().with("pot.gif", "GIF89a").with("pot.eps", "%!PS");
    let latex = FORMAT
        .write(&out.finish().unwrap(), &mut Context::default().with_files(Arc::new(files), "a.apt"))
        .unwrap();
    assert!(String::from_utf8(latex).unwrap().contains("\\includegraphics{pot.eps}"));
}

#[test]
fn characters_that_pdflatex_lacks_are_declared() {
    let mut out = Builder::default();
    out.text("é π 茶");
    let (latex, report) = write(&FORMAT, out.finish().unwrap());
    let latex = String::from_utf8(latex).unwrap();
    assert!(
        latex.contains("{03C0}{\\ensuremath{\\pi}}")
            && latex.contains("{8336}")
            && !latex.contains("00E9")
    );
    assert_eq!(report.diagnostics[0].code, "latex.character");
}

fn latex_of(markdown: &str) -> String {
    let document = fmt_markdown::FORMAT.read(markdown.as_bytes(), &mut Context::default()).unwrap();
    String::from_utf8(write(&FORMAT, document).0).unwrap().replace('\n', " ")
}

#[test]
fn notes_get_out_of_boxes() {
    let latex = latex_of("T[^a][^b]\n: ~~d[^c]~~\n\n[^a]: A\n[^b]: B\n[^c]: C");
    let term = r"\item[{T\footnotemark{}\footnotemark{}}]\addtocounter{footnote}{-1}\footnotetext{A}\stepcounter{footnote}\footnotetext{B}";
    assert!(latex.contains(term), "{latex}");
    assert!(latex.contains(r"\sout{d\footnotemark{}}\footnotetext{C}"), "{latex}");
}

#[test]
fn a_long_underline_can_break() {
    let latex = latex_of("<u>one two three four five six seven eight</u> <u>a b</u>");
    assert!(latex.contains(r"\underline{seven} \underline{eight} \underline{a b}"), "{latex}");
}

#[test]
fn only_captioned_tables_are_counted_and_a_caption_keeps_its_note() {
    let table =
        |caption: &str| format!("<table><caption>\n\n{caption}\n\n</caption><tr><td>x</table>\n\n");
    let latex = latex_of(&format!("{}{}[^a]: A", table("One[^a]"), table("Two")));
    assert!(latex.contains(r"One\footnote{A} \begin{longtable}"), "{latex}");
    assert!(
        latex.contains(r"\addtocounter{table}{-1} \begin{longtable}{l} \caption{Two}"),
        "{latex}"
    );
}

#[test]
fn an_encoded_fragment_finds_its_heading() {
    assert!(latex_of("# é\n\n[a](#%C3%A9)").contains(r"\hyperref[+C3+A9]{a}"));
}

#[test]
fn a_second_definition_is_an_item_of_its_own() {
    check("T\n: a\n: b", "\\begin{description}\n\\item[{T}]\na\n\\item[]\nb\n\\end{description}");
}

#[test]
fn a_picture_keeps_its_description() {
    check(
        "![A pot](pot.png) ![A cup](cup.svg)",
        r"\includegraphics[draft,alt={A pot}]{pot.png} \fbox{A cup}",
    );
}
