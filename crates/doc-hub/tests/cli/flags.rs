//! Flags, messages and exit statuses.

use std::fs;

use doc_testkit::assert_text;

use crate::{repository, run, run_in};

#[test]
fn a_mistyped_name_gets_the_nearest() {
    for (args, near) in [
        ("-f qft", "`qtf`"),
        ("-f apt -t markdwon", "`markdown`"),
        ("-f ptf -O coments=c", "`comments`"),
        ("--fragmnet", "--fragment"),
    ] {
        let run = run(args, "");
        assert!(run.status == 2 && run.stderr.contains(near), "{args}: {}", run.stderr);
    }
}

#[test]
fn a_diagnostic_shows_the_place_the_line_and_a_hint() {
    let run = run("-f qtf --fragment", "one&\ntwo ] three");
    assert_eq!(run.status, 0);
    for part in ["warning[qtf.", "<stdin>:2:5", "two ] three", "^", "hint: "] {
        assert!(run.stderr.contains(part), "{part}: {}", run.stderr);
    }
}

#[test]
fn the_column_is_right_far_into_a_long_line() {
    assert!(run("-f qtf", &format!("{}]", "é".repeat(300))).stderr.contains("<stdin>:1:301\n"));
}

#[test]
fn quiet_strict_and_check_treat_a_warning_differently() {
    let outcome = |flag: &str| {
        let run = run(&format!("-f qtf {flag}"), "a ] b");
        (run.status, run.stdout.is_empty(), run.stderr.is_empty())
    };
    assert_eq!(
        [outcome("-q"), outcome("--strict"), outcome("--check")],
        [(0, false, true), (1, true, false), (1, true, false)]
    );
}

#[test]
fn check_finds_a_dead_link() {
    assert!(run("-f markdown --check", "# A\n\n[a](#a) [b](#b)").stderr.contains("link.no-anchor"));
    assert_eq!(run("-f markdown --check", "# A\n\n[a](#a) <a id=b></a>[b](#b)").status, 0);
}

#[test]
fn the_format_is_told_by_content() {
    assert!(run("-t plain", "{\\rtf1 tea\\par}").stdout.contains("tea"));
    let run = run("-t plain", "\u{1}\u{2}\0\0");
    assert!(run.status == 1 && run.stderr.contains("--from"), "{}", run.stderr);
}

#[test]
fn an_unknown_extension_of_the_output_is_pointed_out() {
    assert!(run("-f markdown -o a.page", "tea").stderr.contains("output.unknown-extension"));
    assert_eq!(run("-f markdown -o a.htm", "tea").stderr, "");
}

#[test]
fn headings_are_shifted_numbered_and_listed() {
    let run = run(
        "-f markdown -t markdown --shift-heading-level-by -1 -N --toc --toc-depth 1",
        "# Tea\n## Green\n### Sencha\n## Black",
    );
    let contents = "\n- [1 Green](#green)\n- [2 Black](#black)\n\n</nav>";
    assert!(
        run.stdout.starts_with("---\ntitle: Tea\n---\n") && run.stdout.contains(contents),
        "{}",
        run.stdout
    );
    assert!(run.stdout.contains("\n## 1.1 Sencha\n"), "{}", run.stdout);
}

#[test]
fn metadata_and_head_reach_the_page() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("head.html"), "<meta name=\"x\">\n").unwrap();
    let args =
        ["-f", "markdown", "-M", "title=Tea", "-M", "lang:fr", "--css", "a.css", "-H", "head.html"];
    let page = run_in(folder.path(), &args, "x").stdout;
    for part in
        ["<title>Tea</title>", "<html lang=\"fr\">", "href=\"a.css\"", "<meta name=\"x\">\n</head>"]
    {
        assert!(page.contains(part), "{part}: {page}");
    }
}

#[test]
fn safe_shows_raw_html_as_text() {
    assert_text(
        &run("-f markdown --fragment --safe", "<script>x</script>").stdout,
        "<p>&lt;script&gt;x&lt;/script&gt;</p>",
    );
}

#[test]
fn lines_are_wrapped_and_ended_as_asked() {
    assert_eq!(
        run("-f markdown -t markdown --columns 10 --eol crlf", "green tea leaves").stdout,
        "green tea\r\nleaves\r\n"
    );
}

#[test]
fn pictures_are_extracted_where_the_page_finds_them() {
    let folder = tempfile::tempdir().unwrap();
    let sample = repository().join("testdata/sample.tpp");
    assert_eq!(
        run_in(
            folder.path(),
            &[sample.to_str().unwrap(), "-o", "out/a.html", "--extract-media", "media"],
            ""
        )
        .status,
        0
    );
    let page = fs::read_to_string(folder.path().join("out/a.html")).unwrap();
    let source = page.split("<img src=\"").nth(1).unwrap().split('"').next().unwrap();
    assert!(
        source.starts_with("../media/") && folder.path().join("out").join(source).is_file(),
        "{source}"
    );
}

#[test]
fn an_input_is_never_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.md"), "Tea\n===").unwrap();
    assert_eq!(run_in(folder.path(), &["a.md", "-o", "./a.md"], "").status, 2);
    assert_eq!(fs::read_to_string(folder.path().join("a.md")).unwrap(), "Tea\n===");
}

#[test]
fn the_report_has_the_form_of_the_sample() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("menu.qtf"), "Tea ] [@R hot]&[Itea; ]").unwrap();
    run_in(folder.path(), &["menu.qtf", "-o", "menu.md", "--report", "report.json"], "");
    let report = fs::read_to_string(folder.path().join("report.json")).unwrap();
    assert_text(&report, &fs::read_to_string(repository().join("testdata/report.json")).unwrap());
}

#[cfg(unix)]
#[test]
fn a_filter_changes_the_document_and_its_failure_is_an_error() {
    use std::os::unix::fs::PermissionsExt;
    let folder = tempfile::tempdir().unwrap();
    let script = folder.path().join("swap");
    fs::write(&script, "#!/bin/sh\nsed \"s/coffee/$1/\"\n").unwrap();
    fs::set_permissions(&script, fs::Permissions::from_mode(0o755)).unwrap();
    assert_eq!(
        run_in(folder.path(), &["-f", "markdown", "-t", "plain", "--filter", "swap"], "coffee")
            .stdout,
        "plain\n"
    );
    let run = run("-f markdown --filter false", "tea");
    assert!(run.status == 1 && run.stderr.contains("filter.failed"), "{}", run.stderr);
}

#[test]
fn formats_that_are_left_to_pandoc_say_so() {
    for args in ["-f markdown -o a.epub -q", "-f markdown -t odt", "-f docx"] {
        let run = run(args, "tea");
        assert!(run.status == 2 && run.stderr.contains("through pandoc"), "{args}: {}", run.stderr);
    }
}

#[test]
fn a_value_with_a_dotted_name_is_no_metadata() {
    let run = run("-f markdown -t markdown -M project.version=2 -M edition=3", "tea");
    assert!(run.stdout.contains("edition") && !run.stdout.contains("project"), "{}", run.stdout);
}

#[test]
fn a_link_shows_in_rtf_unless_a_page_layout_says_otherwise() {
    let is_underlined = |from: &str, input: &str| {
        let rtf = run(&format!("-f {from} -t rtf"), input).stdout;
        rtf.split_once("\\fldrslt").unwrap().1.contains("\\ul")
    };
    assert!(is_underlined("qtf", "[^https://example.org^ tea]"));
    let plain =
        r#"{\rtf1\paperw9000{\field{\*\fldinst HYPERLINK "https://example.org"}{\fldrslt tea}}}"#;
    assert!(!is_underlined("rtf", plain));
}

#[test]
#[cfg(target_os = "linux")]
fn a_terminal_gets_a_hint_in_place_of_a_wait_or_binary_output() {
    use rustix::pty::{OpenptFlags, ioctl_tiocgptpeer, openpt, unlockpt};

    let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY;
    let terminal = openpt(flags).unwrap();
    unlockpt(&terminal).unwrap();
    let peer = || ioctl_tiocgptpeer(&terminal, flags).unwrap();
    for (args, code) in [(&[][..], "input.missing"), (&["-t", "docx"], "output.terminal")] {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_doc-hub"));
        let output = command.args(args).stdin(peer()).stdout(peer()).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(2) && message.contains(code), "{message}");
    }
}
