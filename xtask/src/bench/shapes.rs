//! Documents of the shapes that turn parsers quadratic.

/// A piece that is repeated between a start and an end. A `§` in it becomes the repeat's number.
pub struct Shape {
    pub format: &'static str,
    pub name: &'static str,
    parts: [&'static str; 3],
}

impl Shape {
    pub fn document(&self, repeats: usize) -> String {
        let [start, piece, end] = self.parts;
        let pieces = (0..repeats).map(|number| piece.replace('§', &number.to_string()));
        [start, &pieces.collect::<String>(), end].concat()
    }
}

const fn shape(format: &'static str, name: &'static str, parts: [&'static str; 3]) -> Shape {
    Shape { format, name, parts }
}

const XDOC_START: &str = "<document><body>";
const XDOC_END: &str = "</body></document>";

#[rustfmt::skip]
pub const SHAPES: &[Shape] = &[
    shape("apt", "one paragraph", ["T\n\n", "  tea <<and>> cake\n", ""]),
    shape("apt", "one line", ["T\n\n  ", "tea <<and>> cake ", ""]),
    shape("apt", "one table", ["T\n\n*--+--+\n", "tea | cake\n*--+--+\n", ""]),
    shape("apt", "unclosed openers", ["T\n\n  ", "<<a {{b {c <<<d ", ""]),
    shape("apt", "anchors", ["T\n\n", "  {pot §} {{pot §}}\n\n", ""]),
    shape("apt", "equal headings", ["", "Tea\n\n  a\n\n", ""]),
    shape("ptf", "anchors", ["T\n\n", "  {pot §} {{Pot§}}\n\n", ""]),
    shape("qtf", "one paragraph", ["", "tea [* and] cake ", ""]),
    shape("qtf", "one table", ["{{1:1 ", "tea:: cake:: ", "}}"]),
    shape("qtf", "unclosed openers", ["", "[* a [/ b ", ""]),
    shape("qtf", "styles", ["", "[* $$§,0:s§][s§; tea&]", ""]),
    shape("qtf", "anchors", ["", "[:pot§: [^#pot§^ tea]&]", ""]),
    shape("qtf", "equal headings", ["", "[*6 Tea&][2 Serve it hot, with cake.&]", ""]),
    shape("bravo", "one paragraph", ["", "tea and cake\r", "\x1a\r"]),
    shape("bravo", "runs", ["tea\x1a\\", "b1B1", "\r"]),
    shape("bravo", "equal headings", ["", "Tea\x1a\\b\rServe it hot.\x1a\r", ""]),
    shape("textframe", "one paragraph", ["", "    tea *and* cake\n", ""]),
    shape("textframe", "unclosed openers", ["    ", "*a _b <c \"d `e ", ""]),
    shape("textframe", "anchors", ["", "    <pot § | http://a/§> <pot §>\n\n", ""]),
    shape("textframe", "equal headings", ["", "Tea\n\n    a\n\n", ""]),
    shape("rtf", "one paragraph", ["{\\rtf1 ", "tea {\\b and} cake ", "}"]),
    shape("rtf", "one table", ["{\\rtf1 ", "\\trowd\\cellx900\\cellx1800\\intbl a\\cell b\\cell\\row ", "}"]),
    shape("rtf", "unclosed openers", ["{\\rtf1 ", "{\\b a ", ""]),
    shape("rtf", "styles", ["{\\rtf1{\\stylesheet", "{\\s§\\b s§;}", "}\\s1 tea\\par}"]),
    shape("rtf", "anchors", ["{\\rtf1 ", "{\\*\\bkmkstart p§}a{\\*\\bkmkend p§}\\par ", "}"]),
    shape("xdoc", "one paragraph", [XDOC_START, "tea <b>and</b> cake ", XDOC_END]),
    shape("xdoc", "one table", ["<document><body><table>", "<tr><td>a</td><td>b</td></tr>", "</table></body></document>"]),
    shape("xdoc", "equal headings", [XDOC_START, "<section name='Tea'>a</section>", XDOC_END]),
    shape("html", "one paragraph", ["", "tea <b>and</b> cake ", ""]),
    shape("html", "one table", ["<table>", "<tr><td>a<td>b", ""]),
    shape("html", "unclosed openers", ["", "<div><font size=§><b>a ", ""]),
    shape("html", "stray end tags", ["", "<span>a</p></i></li>", ""]),
    shape("html", "styles", ["", "<style>.c§{color:red}</style><p class=c§>a", ""]),
    shape("markdown", "one line", ["", "tea *and* cake ", ""]),
    shape("markdown", "one table", ["a|b\n-|-\n", "tea|cake\n", ""]),
    shape("markdown", "unclosed openers", ["", "*a [b <c _d ", ""]),
    shape("markdown", "equal headings", ["", "# Tea\n\na\n\n", ""]),
];
