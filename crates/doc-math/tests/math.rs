//! Formulas go to each notation and come back, and faulty ones are refused without a panic.

use doc_math::{
    Element, from_eq_field, from_mathml, from_office, to_latex, to_mathml, to_office, to_typst,
};
use doc_model::Formula;

fn displayed(tex: &str) -> Formula<'_> {
    Formula::new(tex, true)
}

fn through_office(tex: &str) -> String {
    from_office(&to_office(displayed(tex)).expect(tex).value)
}

#[test]
fn office_math_reads_back_as_it_was_written() {
    for tex in [
        r"x=\frac{-b\pm\sqrt{b^2-4ac}}{2a}",
        r"\sum_{i=1}^n\int_0^{\infty}f\,dx",
        r"\lim_{n\to0}\sqrt[3]{\sin x}",
        r"\begin{cases} 1 & \text{if a\&b} \\ 0 & x \end{cases}",
        r"\begin{aligned} a & =b \\ c & \leq d \end{aligned}",
        r"\begin{pmatrix} a & b \\ c & d \end{pmatrix}\binom{n}{k}",
        r"\hat{x}\overline{AB}\underbrace{a+b}_n\overset{f}{\to}",
        r"\mathbb{R}\mathcal{L}\mathbf{x}\boldsymbol{\alpha}\mathrm{d}",
        r"\left\langle a\middle|b\right.\boxed{x}\cancel{y}\phantom{z}",
        r"{}_6^{14}Cf'w^{*}",
    ] {
        assert_eq!(through_office(tex), tex);
    }
}

#[test]
fn the_spellings_of_mathjax_are_understood() {
    for (tex, plain) in [
        (r"a \\ b", r"\begin{matrix} a \\ b \end{matrix}"),
        (r"\text{if $x$ is}", r"\text{if }x\text{ is}"),
        (
            r"\begin{align} a &= b \label{c} \tag{1} \\[2pt] \end{align}",
            r"\begin{aligned} a & =b\quad\quad\text{(1)} \end{aligned}",
        ),
        (
            r"\begin{matrix} \displaystyle a & \rm b \end{matrix}",
            r"\begin{matrix} a & \mathrm{b} \end{matrix}",
        ),
        (
            r"\left< \mbox{a} \right> \alpha*\mathfrak{I}",
            r"\left\langle\text{a}\right\rangle\alpha*\Im",
        ),
    ] {
        assert_eq!(through_office(tex), plain);
    }
}

#[test]
fn brackets_that_libreoffice_cannot_show_alone_are_paired() {
    assert_eq!(through_office("(a)^2|b|[0,1)"), r"\left(a\right)^2\left|b\right|\left[0,1\right)");
    assert_eq!(through_office("P(a|b)"), r"P(a\mid b)");
}

#[test]
fn mathml_without_its_tex_is_translated() {
    let xml = r#"<math><mfenced><mi>a</mi><mn>2</mn></mfenced><mo>&#x2264;</mo><mi mathvariant="bold">v</mi>
        <mmultiscripts><mi>C</mi><mprescripts/><mn>6</mn><none/></mmultiscripts><mtext>50%</mtext></math>"#;
    let math = Element::parse(xml).unwrap();
    assert_eq!(from_mathml(&math), r"\left(a,2\right)\leq\mathbf{v}{}_6C\text{50\%}");
}

#[test]
fn equation_fields_become_tex() {
    for (field, tex) in [
        (r"\f(1;2,5)", r"\frac{1}{2,5}"),
        (r"\i\su(i=1,n,x\s\do4(i))", r"\sum_{i=1}^nx_i"),
        (r"\b\bc\[(\a\co2(1,2,3,4))", r"\begin{bmatrix} 1 & 2 \\ 3 & 4 \end{bmatrix}"),
        (r"\x\to(AB) \f(miles,h)", r"\overline{AB}\frac{\text{miles}}{h}"),
    ] {
        assert_eq!(from_eq_field(field).as_deref(), Some(tex));
    }
    assert_eq!(from_eq_field(r"\f(1,"), None);
}

#[test]
fn text_stays_text_in_typst_and_in_html() {
    let formula = Formula::new(r"\#\text{\#a<b}", false);
    assert_eq!(to_typst(formula).unwrap().value, r##"$\##[];"#a<b"$"##);
    assert!(!to_mathml(formula).unwrap().contains("<b"));
}

#[test]
fn latex_gets_a_display_only_where_one_can_stand() {
    let formula = displayed(r"\begin{align} \cancel{a} &= b \notag \end{align}");
    let latex = to_latex(formula, false).unwrap();
    assert_eq!(latex.text, formula.tex);
    assert_eq!(latex.packages, ["cancel"]);
    let boxed = to_latex(formula, true).unwrap().text;
    assert_eq!(boxed, r"\(\displaystyle \begin{aligned} \cancel{a} &= b  \end{aligned}\)");
}

#[test]
fn latex_gets_nothing_but_a_formula() {
    for tex in [
        r"\include{a}",
        r"\csname input\endcsname{a}",
        r"\newcommand{\a}{b}",
        r"a $ b",
        r"a \] b",
        r"a } b {",
        r"\end{document}",
        r"\begin{filecontents}{a}b\end{filecontents}",
        r"\text{^^5cinput a}",
        r"\tag{\input{a}}",
    ] {
        assert!(to_latex(displayed(tex), false).is_none(), "{tex}");
    }
    assert_eq!(
        to_latex(displayed("a \\label{\\input{b}} % \\input{c}"), false).unwrap().text,
        r"\[a \]"
    );
}

#[test]
fn what_would_break_the_parser_is_refused() {
    let deep = ["{".repeat(5000), "}".repeat(5000)].concat();
    let chained = r"\sqrt".repeat(5000) + " x";
    for tex in [&deep, &chained, "a_&b", r"a \over b & c", r"\mathop\middle|", r"{a & b}"] {
        assert_eq!(to_mathml(displayed(tex)), None, "{tex}");
    }
    let deepest = [r"\frac{a}{".repeat(31), "}".repeat(31)].concat();
    assert_eq!(through_office(&deepest), deepest);
    assert!(to_mathml(displayed(r"a &' \\ ^b")).is_some());
}

#[test]
fn a_row_that_ends_inside_a_group_is_refused() {
    for cell in [r"{{\\}j}", r"\mathrm{i \\ j}", r"\left( a \\ b \right)", r"\substack{{i \\ j} k}"]
    {
        let tex = format!(r"\begin{{matrix}} {cell} \end{{matrix}}");
        assert_eq!(to_mathml(displayed(&tex)), None, "{tex}");
    }
    assert!(to_mathml(displayed(r"a_{\substack {i \\ j}} \\ b")).is_some());
}
