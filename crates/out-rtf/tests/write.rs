//! The RTF writer, judged by its control words, by our reader, and by `rtf-parser`.

use doc_model::{
    Builder, Cell, Color, Contents, Context, Field, Foreign, Heading, Image, ImageSource, Item,
    Kind, Link, List, Look, Mark, Marker, Numbering, Report, Resource, Row, Running, Table, Tag,
    Target,
};
use doc_testkit::{check_round_trip, generate, write};
use out_rtf::FORMAT;
use rtf_parser::{Lexer, Parser};

fn written(build: impl FnOnce(&mut Builder)) -> (String, Report) {
    let mut out = Builder::default();
    build(&mut out);
    let (rtf, report) = write(&FORMAT, out.finish().unwrap());
    assert!(rtf.is_ascii() && rtf.starts_with(br"{\rtf1") && rtf.ends_with(b"}\n"));
    (String::from_utf8(rtf).unwrap(), report)
}

/// Checks that `pieces` are in the output in this order, and gives it.
#[track_caller]
fn check(build: impl FnOnce(&mut Builder), pieces: &[&str]) -> String {
    let (rtf, _) = written(build);
    let mut rest = &*rtf;
    for piece in pieces {
        rest =
            rest.split_once(piece).unwrap_or_else(|| panic!("no {piece} in its place in\n{rtf}")).1;
    }
    rtf
}

/// The text of each node with this tag, as our reader finds it.
fn read_back(rtf: &str, tag: Tag) -> Vec<String> {
    let document = in_rtf::FORMAT.read(rtf, &mut Context::default()).unwrap();
    let found = document.nodes().filter(|node| node.tag() == tag);
    found.map(|node| node.plain_text().trim().to_owned()).collect()
}

fn link(href: &str) -> Kind<'_> {
    Kind::Link(Link::new(Target::parse(href)))
}

#[test]
fn a_second_reader_finds_the_same_text_and_weights() {
    let (rtf, _) = written(|out| {
        out.text("{Thé}\\");
        out.wrap(Kind::Mark(Mark::Strong), "茶🍵");
        out.wrap(Kind::Mark(Mark::Emphasis), "hot");
    });
    assert!(rtf.contains(r"\u-10180\'3f\u-8331\'3f"));
    let document = Parser::new(Lexer::scan(&rtf).unwrap()).parse().unwrap();
    let runs =
        document.body.iter().map(|run| (run.text.trim(), run.painter.bold, run.painter.italic));
    let runs: Vec<_> = runs.filter(|(text, ..)| !text.is_empty()).collect();
    assert_eq!(runs, [("{Thé}\\", false, false), ("茶🍵", true, false), ("hot", false, true)]);
}

#[test]
fn a_second_reader_accepts_generated_documents() {
    for seed in 0..40 {
        let rtf = String::from_utf8(write(&FORMAT, generate(seed)).0).unwrap();
        let parsed = Lexer::scan(&rtf).map(|tokens| Parser::new(tokens).parse());
        assert!(matches!(parsed, Ok(Ok(_))), "seed {seed}: {parsed:?}\n{rtf}");
    }
}

#[test]
fn generated_documents_survive() {
    check_round_trip(&FORMAT, &in_rtf::FORMAT);
}

#[test]
fn headings_have_styles_and_bookmarks_that_links_reach() {
    let build = |out: &mut Builder| {
        out.add(Kind::Contents(Contents::new(1, 3)));
        out.wrap(Kind::Heading(Heading::new(2).with_id("2-care")), "Care");
        out.wrap(link("#2-care"), "up");
    };
    let jump = r#"HYPERLINK \\l "a2_care""#;
    check(
        build,
        &["heading 2;", r#"TOC \\o "1-3""#, jump, r"\outlinelevel1", r"\bkmkstart a2_care}", jump],
    );
}

#[test]
fn a_heading_found_by_its_looks_keeps_them() {
    let build = |out: &mut Builder| {
        out.set_base_look(Some(&Look::default()));
        out.wrap(Kind::Heading(Heading::new(1)), "Light");
    };
    check(build, &["heading 1;", r"\s1", r"\b0 Light"]);
}

#[test]
fn lists_count_by_themselves_and_each_starts_afresh() {
    let build = |out: &mut Builder| {
        for start in [1, 1] {
            out.open(Kind::List(List::numbered(Numbering::LowerRoman, start)));
            out.open(Kind::Item(Item::default()));
            out.text("first");
            out.wrap(Kind::List(List::bullets()), "inner");
            out.close();
            out.wrap(Kind::Item(Item::default()), "second");
            out.close();
        }
    };
    let rtf = check(
        build,
        &[
            r"\levelnfc2",
            r"\leveltext\'02\'00.;",
            r"\ls1\ilvl0",
            r"\ls1\ilvl1",
            r"\ls1\ilvl0",
            r"\ls2\ilvl0",
        ],
    );
    assert_eq!(read_back(&rtf, Tag::Marker), ["i.", "◦", "ii.", "i.", "◦", "ii."]);
}

#[test]
fn labels_of_several_levels_and_gaps_in_the_count_are_kept() {
    let labels =
        [("1.", 1, 0), ("1.1)", 1, 1), ("1.2)", 2, 1), ("2.", 2, 0), ("2.1)", 1, 1), ("7.", 7, 0)];
    let build = |out: &mut Builder| {
        out.set_base_look(Some(&Look::default()));
        for (label, number, level) in labels {
            out.open(Kind::Paragraph);
            out.wrap(Kind::Marker(Marker::number(Numbering::Decimal, number, Some(level))), label);
            out.text("item");
            out.close();
        }
    };
    let rtf = check(build, &[r"\leveltext\'04\'00.\'01);}{\levelnumbers\'01\'03;}"]);
    assert_eq!(read_back(&rtf, Tag::Marker), labels.map(|(label, ..)| label));
}

#[test]
fn cells_merge_and_tables_nest() {
    let build = |out: &mut Builder| {
        out.open(Kind::Table(Table::default()));
        out.open(Kind::Row(Row::new(true)));
        out.wrap(Kind::Cell(Cell::spanning(1, 2)), "tall");
        out.wrap(Kind::Cell(Cell::spanning(2, 1)), "wide");
        out.close();
        out.wrap(Kind::Cell(Cell::default()), "left");
        out.open(Kind::Cell(Cell::default()));
        out.wrap(Kind::Table(Table::default()), "inner");
    };
    let rtf = check(
        build,
        &[
            r"\trhdr",
            r"\clvmgf",
            r"\clvmrg",
            r"\itap2",
            r"inner\nestcell",
            r"\nestrow",
            r"\cell",
            r"\row",
        ],
    );
    assert_eq!(read_back(&rtf, Tag::Cell), ["tall", "wide", "left", "inner", "inner"]);
}

#[test]
fn a_page_break_before_a_table_stays_outside_it() {
    let build = |out: &mut Builder| {
        out.wrap(Kind::Paragraph, "before");
        out.add(Kind::PageBreak);
        out.wrap(Kind::Table(Table::default()), "cell");
        out.wrap(Kind::Table(Table::default()), "next");
    };
    let rtf = check(build, &["before", r"\pagebb", r"\trowd"]);
    assert_eq!((rtf.matches(r"\page").count(), read_back(&rtf, Tag::Table).len()), (1, 2));
}

#[test]
fn headers_notes_and_index_entries_are_native() {
    let build = |out: &mut Builder| {
        let mut footer = Running::FOOTER;
        footer.skips_first = true;
        out.open(Kind::Running(footer));
        out.add(Kind::Field(Field::PageNumber));
        out.close();
        out.add(Kind::IndexEntry("tea:green"));
        out.wrap(Kind::Note, "Steep it.");
        out.wrap(Kind::Running(Running::HEADER), "Later");
    };
    let pieces = [
        r"\titlepg",
        r"{\footer ",
        "PAGE",
        r"{\xe{\v tea\:green}}",
        r"{\footnote ",
        r"\sect",
        r"{\header ",
    ];
    assert_eq!(read_back(&check(build, &pieces), Tag::Note), ["Steep it."]);
}

#[test]
fn looks_use_the_tables_of_colours_and_the_languages() {
    let build = |out: &mut Builder| {
        let mut look = Look::default();
        out.set_base_look(Some(&look));
        look.text.background = Some(Color::hex(0xffff00));
        look.text.language = Some(out.name("de"));
        let look = out.look(&look);
        out.run("Tee", look);
    };
    check(build, &[r"{\colortbl;\red255\green255\blue0;}", r"{\chcbpat1\lang1031 Tee}"]);
}

#[test]
fn text_cannot_leave_a_field() {
    let build = |out: &mut Builder| {
        out.wrap(link("x://a\"} \\t"), "odd");
        out.wrap(link("javascript:go()"), "script");
    };
    assert!(
        !check(build, &[r#"HYPERLINK "x://a%22\}%20\\\\t"}"#, "script"]).contains("javascript")
    );
}

#[test]
fn pictures_are_embedded_and_what_is_missing_is_marked() {
    let (rtf, report) = written(|out| {
        let png = doc_picture::encode_png(2, 1, &[0; 6]).unwrap();
        let resource = out.add_resource(Resource::new("image/png", png));
        out.add(Kind::Image(Image::new(ImageSource::Embedded(resource))));
        out.add(Kind::Image(Image::new(ImageSource::Linked("gone.png"))));
        out.add(Kind::Foreign(Foreign::new("other", "chart", b"")));
    });
    assert!(rtf.contains("\\pngblip\\picw2\\pich1\\picwgoal30\\pichgoal15\n89504e47"));
    assert!(rtf.contains(r"{\sv gone.png}") && rtf.contains(r"\annotation\pard\plain [chart]"));
    assert_eq!(report.diagnostics[0].code, "picture.unavailable");
    let losses: Vec<_> = report.losses.iter().map(|loss| loss.kind.code()).collect();
    assert_eq!(losses, ["object", "picture-placeholder"]);
}

#[test]
fn a_broken_line_of_a_justified_paragraph_is_not_stretched() {
    let build = |out: &mut Builder| {
        let mut look = Look::default();
        look.block.align = Some(doc_model::Align::Justify);
        out.set_base_look(Some(&look));
        out.text("short");
        out.add(Kind::LineBreak);
    };
    check(build, &[r"\qj", r"short\tab \line "]);
}

#[test]
fn control_characters_that_part_words_still_part_them() {
    check(|out| out.text("a\rb\u{c}c\u{1}d"), &["a b cd"]);
}

#[test]
fn notes_within_a_note_keep_their_words() {
    let (rtf, report) = written(|out| {
        for words in ["one", "two", "three"] {
            out.open(Kind::Note);
            out.text(words);
        }
    });
    assert_eq!(read_back(&rtf, Tag::Note), ["one (two (three))"]);
    assert_eq!(report.losses[0].kind.code(), "nested-note");
}

#[test]
fn a_picture_keeps_its_title() {
    let (rtf, _) = written(|out| {
        let mut image = Image::new(ImageSource::Linked("pot.png"));
        image.alt = "A pot";
        image.title = "Ours";
        out.add(Kind::Image(image));
    });
    assert!(
        rtf.contains(r"{\sp{\sn wzDescription}{\sv A pot}}{\sp{\sn wzName}{\sv Ours}}}"),
        "{rtf}"
    );
}
