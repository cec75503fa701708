//! Filling templates in with the values that Maven would have.

use std::sync::Arc;

use doc_maven::velocity::Masked;
use doc_model::{Builder, Context, MemoryFiles, Result, Settings};

const PARENT: &str = "<project><artifactId>top</artifactId><name>Top</name><version>2</version>\
    <url>https://example.org/</url><properties><java>11</java><lid>grey</lid></properties></project>";
const POM: &str = "<project><parent><artifactId>top</artifactId></parent><artifactId>pot</artifactId>\
    <description><![CDATA[a <b>]]> &amp; c</description><a/><style>x</style>\
    <properties><lid>Red</lid><x.y>z</x.y><shown>${project.artifactId}-${x.y}</shown>\
    <loop>${loop}${loop}</loop></properties></project>";

/// The filled text, with what stays live between `«` and `»`, and the codes of what was reported.
fn fill(source: &str) -> Result<(String, Vec<String>)> {
    let mut settings = Settings::default();
    settings.metadata.add("given.by", "user");
    let files = MemoryFiles::default()
        .with("pom.xml", PARENT)
        .with("pot/pom.xml", POM)
        .with("pot/NOTICE", "$lid")
        .with("pot/src/site/apt/parts/a.txt", "#macro(b $c)<$c>#end$lid #parse('d.txt')")
        .with("pot/src/site/apt/parts/d.txt", "d")
        .with("pot/src/site/apt/self.txt", "#parse('self.txt')");
    let mut cx = Context::new(settings).with_files(Arc::new(files), "pot/src/site/apt/a.apt.vm");
    cx.set_fills_templates(true);
    let (masked, text) = Masked::default().take_from(source, &mut cx)?;
    let parts = masked.parts(&text).map(|part| match part {
        doc_maven::velocity::Part::Literal(text) => text.to_owned(),
        doc_maven::velocity::Part::Live(template) => format!("«{}»", template.text),
    });
    let report = cx.finish();
    let warnings = report.diagnostics.iter().map(|found| found.code.to_string());
    let codes = warnings.chain(report.losses.iter().map(|loss| loss.kind.code().to_owned()));
    Ok((parts.collect(), codes.collect()))
}

#[track_caller]
fn check(source: &str, expected: &str) {
    assert_eq!(fill(source).unwrap().0, expected);
}

#[test]
fn the_pom_is_xml_with_a_parent_and_references() {
    check("$project.description, $shown, $loop", "a <b> & c, pot-z, «$loop»");
    check(
        "$project.name $project.version $java $lid ${project.getUrl()}",
        "pot 2 11 Red https://example.org/pot",
    );
    check("${project.basedir}/a ${given.by}", "./a user");
}

#[test]
fn names_keep_their_case_and_a_dot_is_no_part_of_one() {
    check(
        "#set($home = 'a')$home $HOME $LID $project.artifactid",
        "a «$HOME» «$LID» «$project.artifactid»",
    );
    check("${x.y} $context.get(\"x.y\") $project.properties['x.y']", "«${x.y}» z z");
}

#[test]
fn escapes_and_comments_are_run() {
    let (text, codes) = fill("${esc.d}{a} \\${b} #[[$c]]# ## gone\nd Pot#fill($lid)\ne").unwrap();
    assert_eq!(text, "${a} ${b} $c d Pot#fill(Red)\ne");
    assert_eq!(codes, ["velocity.comment"]);
}

#[test]
fn a_comment_at_the_top_is_kept() {
    let mut cx = Context::default();
    cx.set_fills_templates(true);
    let (masked, _) = Masked::default().take_from("## Free\n## to use\n\na", &mut cx).unwrap();
    let mut out = Builder::default();
    masked.start_document(&mut out);
    let document = out.finish().unwrap();
    assert_eq!(
        document.blocks().next().unwrap().kind(),
        doc_model::Kind::Comment(" Free\n to use")
    );
}

#[test]
fn a_condition_is_run_only_if_its_values_are_known() {
    check(
        "#if($lid == 'Blue')\na#if($b)c#end\n#elseif(!(1 + 1 > 2) and ($b || true))\nd\n#else\ne\n#end\nf",
        "d\nf",
    );
    check(
        "#if($b)\n#set($c = 1)$c\n#else\n$lid\n#end",
        "«#if($b)»\n«#set($c = 1)»«$c»\n«#else»\nRed\n«#end»",
    );
    check("#set($a = \"$lid.toLowerCase()/${b}\")$a", "red/«${b}»");
}

#[test]
fn loops_run_over_known_lists() {
    check(
        "#foreach($a in ['b', $lid])$foreach.count$a#if($foreach.hasNext), #end#end $a",
        "1b, 2Red «$a»",
    );
    check("#foreach($a in [3..1])#if($a == 1)#break#end$a#end", "32");
    check("#set($a = '1.2')#foreach($b in $a.split('\\.'))($b)#end", "(1)(2)");
    check("#foreach($a in $b)c#end", "«#foreach($a in $b)»c«#end»");
}

#[test]
fn macros_are_run_wherever_they_are_defined() {
    check("a #b('c' $d) #macro(b $e $f)$e-$f#end", "a c-«$d» ");
    check("#macro(b)[$bodyContent]#end#@b()$lid#end", "[Red]");
    check("#define($a)$b#end#set($b = 1)$a", "1");
}

#[test]
fn files_are_taken_in_from_beside_the_page_or_from_the_project() {
    check("#parse('parts/a.txt') #b(1) #include(\"${project.basedir}/NOTICE\")", "Red d <1> $lid");
    let (text, codes) = fill("#include('../../../../../secret')").unwrap();
    assert_eq!(text, "«#include('../../../../../secret')»");
    assert_eq!(codes, ["velocity.missing-file"]);
}

#[test]
fn a_template_cannot_run_without_end() {
    for source in [
        format!("#set($a = 'x'){}", "#set($a = \"$a$a\")".repeat(60)),
        "#parse('self.txt')".to_owned(),
        "#macro(a)#a()#a()#end#a()".to_owned(),
        "#define($a)$a#end$a".to_owned(),
        "#foreach($a in [1..9999])#foreach($b in [1..9999])#end#end".to_owned(),
        "#foreach($a in [1..9999999999])#end".to_owned(),
    ] {
        assert_eq!(fill(&source).unwrap_err().diagnostic().code, "limit.template", "{source}");
    }
    let deep = format!("{}a{}", "#if(true)".repeat(5000), "#end".repeat(5000));
    assert!(fill(&deep).unwrap().0.contains('a'));
    check(
        &format!("#if({}1)#end", "!".repeat(5000)),
        &format!("«#if({}1)»«#end»", "!".repeat(5000)),
    );
}

#[test]
fn scraps_of_syntax_cause_no_panic() {
    let scraps = [
        "#if(",
        "#else",
        "#elseif(",
        "#end",
        "#set(",
        "#foreach(",
        "#macro(",
        "#define(",
        "#parse(",
        "#@a(",
        "#a(",
        "a",
        "$a",
        "${a",
        "$!",
        " in ",
        "=",
        "==",
        "(",
        ")",
        ")",
        ")",
        "[",
        "]",
        "..",
        "1",
        "-",
        ",",
        "'",
        "\"",
        "\\",
        ".",
        ".split(",
        ".substring(",
        ".getÉ(",
        "é",
        "}",
        "\n",
        " ",
        "##",
        "#*",
        "*#",
        "#[[",
        "]]#",
        "#break",
        "!",
        "/",
        "0",
    ];
    let mut state = 1u64;
    for _ in 0..4000 {
        let mut source = String::new();
        for _ in 0..14 {
            state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            source.push_str(scraps[(state >> 33) as usize % scraps.len()]);
        }
        match fill(&format!("first {source}")) {
            Ok((text, _)) => assert!(text.starts_with("first "), "{source}"),
            Err(error) => assert_eq!(error.diagnostic().code, "limit.template", "{source}"),
        }
    }
}
