//! The limits and guarantees of docs/limits.md, tried on the command line.
//!
//! Every run has 2 GB of address space, so a refusal that comes too late shows as a crash.

#![cfg(unix)]

use std::fs;
use std::io::{ErrorKind, Read};
use std::net::TcpListener;
use std::os::unix::fs::symlink;
use std::path::PathBuf;
use std::process::{Command, Stdio};

const TARGETS: [&str; 15] = [
    "html",
    "markdown",
    "apt",
    "ptf",
    "qtf",
    "bravo",
    "textframe",
    "rtf",
    "docx",
    "latex",
    "man",
    "plain",
    "typst",
    "pandoc-json",
    "doc-json",
];

struct Folder(tempfile::TempDir);

struct Run {
    /// `None` if a signal ended it.
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
        self
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// doc-hub, after the shell commands in `setup`.
    fn command(&self, setup: &str, args: &str) -> Command {
        let mut command = Command::new("sh");
        let script =
            format!("ulimit -c 0; ulimit -v 2000000 2>/dev/null; {setup} exec \"$0\" \"$@\"");
        command.args(["-c", &script, env!("CARGO_BIN_EXE_doc-hub")]).args(args.split(' '));
        command.current_dir(self.0.path()).stdin(Stdio::null());
        command
    }

    fn run_after(&self, setup: &str, args: &str) -> Run {
        let output = self.command(setup, args).output().unwrap();
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Run {
            status: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }

    fn run(&self, args: &str) -> Run {
        self.run_after("", args)
    }

    fn names(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder)).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }
}

#[track_caller]
fn check_refused(name: &str, content: impl AsRef<[u8]>, code: &str) {
    let run = Folder::new().with(name, content).run(name);
    assert!(
        run.status == Some(1) && run.stderr.contains(code),
        "{name}: {:?} {}",
        run.status,
        run.stderr
    );
    assert_eq!(run.stdout, "");
}

/// A document in each format that nests `depth` deep, in each way that the format can.
fn nested(depth: usize) -> Vec<(&'static str, String)> {
    let around =
        |open: &str, close: &str| format!("{}x{}", open.repeat(depth), close.repeat(depth));
    let steps = |line: &str| {
        (0..depth.min(500)).map(|at| format!("{}{line}", "  ".repeat(at + 1))).collect()
    };
    let xdoc = |body: String| format!("<document><body>{body}</body></document>");
    let quote = r#"{"t":"BlockQuote","c":["#.repeat(depth) + &"]}".repeat(depth);
    vec![
        ("quotes.md", around("> ", "")),
        ("lists.md", around("- ", "")),
        ("html.md", around("<blockquote>", "</blockquote>")),
        ("lists.apt", steps("* x\n\n")),
        ("quotes.textframe", around(">   ", "")),
        ("lists.textframe", steps("*   x\n")),
        ("tables.qtf", around("{{1 ", "}}")),
        ("brackets.qtf", around("[* ", "]")),
        ("tables.xml", xdoc(around("<table><tr><td>", "</td></tr></table>"))),
        ("marks.xml", xdoc(around("<b><i>", "</i></b>"))),
        ("notes.rtf", format!("{{\\rtf1 {}}}", around("{\\footnote ", "}"))),
        ("tables.rtf", format!("{{\\rtf1\\intbl\\itap{depth} x\\nestcell}}")),
        (
            "quotes.json",
            format!(r#"{{"pandoc-api-version":[1,23],"meta":{{}},"blocks":[{quote}]}}"#),
        ),
    ]
}

#[test]
fn too_large_an_input_is_refused_before_it_is_read() {
    let folder = Folder::new();
    fs::File::create(folder.path("huge.apt")).unwrap().set_len(3 << 30).unwrap();
    let run = folder.run("huge.apt");
    assert!(run.status == Some(1) && run.stderr.contains("limit.input-size"), "{}", run.stderr);
}

#[test]
fn endless_nesting_is_refused_or_flattened() {
    for (name, content) in nested(20_000) {
        let run = Folder::new().with(name, content).run(&format!("{name} -t plain"));
        let is_refused = run.status == Some(1) && run.stderr.contains("limit.depth");
        assert!(is_refused || run.status == Some(0), "{name}: {:?} {}", run.status, run.stderr);
    }
}

#[test]
fn no_pass_or_writer_overflows_the_stack_near_the_limit_on_depth() {
    // Tables take three levels each, lists two, and the rest one.
    let mut folder = Folder::new();
    for depth in [64, 97, 196] {
        for (name, content) in nested(depth) {
            folder =
                folder.with(&format!("in/{depth}-{}", name.replace('.', "-of-its-kind.")), content);
        }
    }
    for target in TARGETS {
        let run = folder.run(&format!("in -t {target} -o out-{target} --jobs 2"));
        let mut errors = run.stderr.lines().filter(|line| line.starts_with("error["));
        let is_expected = |line: &str| line.contains("limit.depth") || line.contains("[tree.");
        assert!(
            matches!(run.status, Some(0 | 1)) && errors.all(is_expected),
            "{target}: {}",
            run.stderr
        );
        assert!(folder.names(&format!("out-{target}")).len() > 15, "{target}: {}", run.stderr);
    }
}

#[test]
fn a_flood_of_elements_is_refused_before_a_reader_has_listed_it() {
    check_refused("flood.md", "a\n\n".repeat(6_100_000), "limit.nodes");
    check_refused("flood.textframe", "_ ".repeat(12_100_000), "limit.nodes");
}

#[test]
fn huge_spans_and_tables_are_refused() {
    let table = |rows: String| format!("<document><body><table>{rows}</table></body></document>");
    check_refused(
        "span.xml",
        table(r#"<tr><td colspan="2000000">x</td></tr>"#.into()),
        "limit.span",
    );
    let wide = format!("<tr>{}</tr>", r#"<td colspan="1000">x</td>"#.repeat(100));
    let run = Folder::new()
        .with("cells.xml", table(wide + &"<tr><td>x</td></tr>".repeat(100)))
        .run("cells.xml -t rtf");
    assert!(run.status == Some(1) && run.stderr.contains("limit.table-cells"), "{}", run.stderr);
}

#[test]
fn what_unpacks_without_end_is_refused() {
    let mut entities = format!(r#"<!ENTITY e0 "{}">"#, "x".repeat(60_000));
    for level in 1..8 {
        entities += &format!(r#"<!ENTITY e{level} "{}">"#, format!("&e{};", level - 1).repeat(10));
    }
    let document =
        format!("<!DOCTYPE document [{entities}]><document><body><p>&e7;</p></body></document>");
    check_refused("entities.xml", document, "limit.entities");
}

#[test]
fn a_flood_of_warnings_is_counted() {
    let run = Folder::new().with("a.bravo", "x\x1ah\r".repeat(5000)).run("a.bravo");
    assert!(run.status == Some(0) && run.stderr.contains("and 4990 more"), "{}", run.stderr);
    assert!(run.stderr.lines().count() < 200);
}

#[test]
fn a_document_reads_nothing_outside_its_tree() {
    let png = b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01\0\0\0\x01 SECRET";
    let folder = Folder::new().with("secret.txt", "SECRET").with("secret.png", png);
    let absolute = folder.path("secret.txt").display().to_string();
    let apt = ["../secret.txt", "link.txt", "up/secret.txt", &absolute]
        .map(|file| format!("%{{snippet|file={file}}}\n\n"))
        .concat();
    let xdoc = format!(
        r#"<!DOCTYPE d [<!ENTITY s SYSTEM "{absolute}">]><document><body>&s;</body></document>"#
    );
    let folder =
        folder.with("in/a.apt", apt + "[../secret.png]\n\n[link.png]\n").with("in/b.xml", xdoc);
    symlink("..", folder.path("in/up")).unwrap();
    symlink("../secret.txt", folder.path("in/link.txt")).unwrap();
    symlink("../secret.png", folder.path("in/link.png")).unwrap();
    for args in ["in/a.apt --embed-resources", "in/a.apt -t rtf", "in/b.xml"] {
        let Run { status, stdout, stderr } = folder.run(args);
        // As text, in hexadecimal, and the start of a PNG file in Base64.
        let leaks =
            ["SECRET", "534543524554", "iVBORw0K"].iter().any(|trace| stdout.contains(trace));
        assert!(status == Some(0) && !leaks && stderr.contains("warning"), "{args}: {stderr}");
    }
}

#[test]
fn a_document_writes_nothing_outside_the_output() {
    let folder = Folder::new()
        .with("site/in/a.md", "![a](../../b.png) ![c](c.png)")
        .with("b.png", "b")
        .with("site/in/c.png", "c");
    let folder = folder.with("site/kept.txt", "kept");
    fs::create_dir(folder.path("site/out")).unwrap();
    symlink("../kept.txt", folder.path("site/out/a.html")).unwrap();
    assert_eq!(folder.run("site/in -o site/out").status, Some(0));
    assert_eq!(fs::read(folder.path("site/kept.txt")).unwrap(), b"kept");
    assert_eq!(
        (folder.names("."), folder.names("site").len()),
        (vec!["b.png".into(), "site".into()], 3)
    );
}

#[test]
fn a_document_cannot_make_doc_hub_use_the_network() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    listener.set_nonblocking(true).unwrap();
    let url = format!("http://{}/a", listener.local_addr().unwrap());
    let xdoc = format!(
        r#"<!DOCTYPE d SYSTEM "{url}.dtd"><document><body><img src="{url}.png"/></body></document>"#
    );
    let folder = Folder::new()
        .with("a.apt", format!("%{{snippet|url={url}}}\n\n[{url}.png]\n"))
        .with("b.xml", xdoc);
    for args in ["a.apt --embed-resources", "a.apt -t docx", "b.xml -t rtf"] {
        assert_eq!(folder.run(args).status, Some(0), "{args}");
    }
    assert_eq!(listener.accept().unwrap_err().kind(), ErrorKind::WouldBlock);
}

#[test]
fn raw_html_passes_unless_the_run_is_safe() {
    let folder = Folder::new()
        .with("a.textframe", "|   <script>a</script>")
        .with("a.md", "<script>a</script>");
    for name in ["a.textframe", "a.md"] {
        assert!(folder.run(name).stdout.contains("<script>a"));
        assert!(folder.run(&format!("{name} --safe")).stdout.contains("&lt;script&gt;a"));
    }
}

#[test]
fn messages_carry_no_escape_sequence_of_a_document() {
    let folder =
        Folder::new().with("\u{1b}[2J.apt", "  {{{#\u{1b}[2J}a}} <<\u{1b}]0;title\u{7}\u{9b}\n");
    let run = folder.run_after("export CLICOLOR_FORCE=1;", "\u{1b}[2J.apt --check");
    assert!(run.stderr.contains("warning"), "{}", run.stderr);
    assert!(
        ["\u{1b}[2J", "\u{1b}]", "\u{7}", "\u{9b}"].iter().all(|code| !run.stderr.contains(code))
    );
}

#[test]
fn what_a_writer_copies_carries_no_escape_sequence() {
    let source =
        "---\ntitle: a\u{1b}[2J\n---\n\n<p>\u{1b}[2J</p>\n\n<!-- \u{1b}[2J -->\n\n    \u{1b}[2J\n";
    let folder = Folder::new().with("a.md", source);
    for target in TARGETS.iter().filter(|target| **target != "docx") {
        let run = folder.run(&format!("a.md -t {target}"));
        assert!(run.status == Some(0) && !run.stdout.contains('\u{1b}'), "{target}");
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::new().with("a.apt", "  Some words.\n\n".repeat(20_000));
    let mut child =
        folder.command("", "a.apt").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

/// A limit on the size of files stands for a full disk. Its signal stands for Ctrl-C, as it ends
/// the process in the middle of a write.
#[test]
fn a_full_disk_or_a_signal_leaves_no_partial_file() {
    let folder =
        Folder::new().with("a.apt", "  Some words.\n\n".repeat(20_000)).with("old.html", "old");
    for output in ["old.html", "new.html"] {
        let run = folder.run_after("trap '' XFSZ; ulimit -f 8;", &format!("a.apt -o {output}"));
        assert!(run.status == Some(1) && run.stderr.contains("file.unwritable"), "{}", run.stderr);
        assert_eq!(folder.names("."), ["a.apt", "old.html"]);
    }
    for output in ["old.html", "new.html"] {
        assert_eq!(folder.run_after("ulimit -f 8;", &format!("a.apt -o {output}")).status, None);
    }
    let mut names = folder.names(".");
    names.retain(|name| cfg!(target_os = "linux") || !name.starts_with(".doc-hub-"));
    assert_eq!(names, ["a.apt", "old.html"]);
    assert_eq!(fs::read(folder.path("old.html")).unwrap(), b"old");
}
