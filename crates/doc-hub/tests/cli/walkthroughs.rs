//! Follows the manual's pages in a shell, with the other programs that they name.
//!
//! These take minutes and need bash, git, jq, python3, pandoc, groff and mkdocs, so they run only
//! with `--ignored`. What they install is the last commit, built without optimizing.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use doc_model::Kind;

use crate::docs::stage;
use crate::repository;

/// A code block, and the file that it shows if it is included from one.
struct Block {
    language: String,
    file: Option<String>,
    text: String,
}

fn blocks(page: &str) -> Vec<Block> {
    let source = fs::read(repository().join(page)).unwrap();
    let document = fmt_markdown::FORMAT.read(source, &mut Default::default()).unwrap();
    let (mut blocks, mut file) = (Vec::new(), None);
    for node in document.blocks() {
        match node.kind() {
            Kind::Raw(raw) => file = raw.text.split(' ').nth(2).map(str::to_owned),
            Kind::CodeBlock(code) => blocks.push(Block {
                language: code.language.to_owned(),
                file: file.take(),
                text: node.code_text().into_owned() + "\n",
            }),
            _ => {}
        }
    }
    blocks
}

fn texts(page: &str, language: &str) -> Vec<String> {
    let blocks = blocks(page).into_iter().filter(|block| block.language == language);
    blocks.map(|block| block.text).collect()
}

/// The commands that write `text` to `path`.
fn saving(path: &str, text: &str) -> String {
    format!("cat > {path} <<'END OF FILE'\n{text}END OF FILE\n")
}

/// A new user's home. Its `bin` is first on PATH, and is where cargo installs.
struct Home(tempfile::TempDir);

impl Home {
    fn with_hub() -> Self {
        let home = Self(tempfile::tempdir().unwrap());
        home.run(&format!("mkdir bin; ln -s '{}' bin", env!("CARGO_BIN_EXE_doc-hub")));
        home
    }

    fn with_checkout() -> Self {
        let home = Self(tempfile::tempdir().unwrap());
        home.run(&format!("git clone --quiet '{}' doc-hub", repository().display()));
        home
    }

    fn path(&self) -> &Path {
        self.0.path()
    }

    /// Gives what the script prints. Every command in it must succeed.
    #[track_caller]
    fn run(&self, script: &str) -> String {
        let own = |variable: &str, folder: &str| {
            let usual = || std::env::home_dir().unwrap().join(folder);
            std::env::var_os(variable).map_or_else(usual, PathBuf::from)
        };
        let path = format!("{}/bin:{}", self.path().display(), std::env::var("PATH").unwrap());
        let output = Command::new("bash")
            .args(["-e", "-o", "pipefail", "-c", script])
            .current_dir(self.path())
            .env("PATH", path)
            .env("CARGO_HOME", own("CARGO_HOME", ".cargo"))
            .env("RUSTUP_HOME", own("RUSTUP_HOME", ".rustup"))
            .env("CARGO_TARGET_DIR", self.path().join("doc-hub/target"))
            .envs(["HOME", "CARGO_INSTALL_ROOT", "TMPDIR"].map(|name| (name, self.path())))
            .envs([("CARGO_PROFILE_RELEASE_OPT_LEVEL", "0"), ("CARGO_PROFILE_RELEASE_LTO", "off")])
            .envs(["GIT_AUTHOR_NAME", "GIT_COMMITTER_NAME", "EMAIL"].map(|name| (name, "test")))
            .output()
            .unwrap();
        assert!(output.status.success(), "{script}\n{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8_lossy(&output.stdout).into_owned()
    }
}

#[test]
#[ignore = "needs pandoc and groff"]
fn pipes_to_and_from_other_programs() {
    let home = Home::with_hub();
    for name in ["guide.apt", "guide.ptf", "guide.tpp"] {
        stage(home.path(), name);
    }
    home.run("doc-hub guide.apt -o report.docx; ln -s \"$(command -v cat)\" my-filter");
    let pages = ["doc-json", "man", "pandoc-json"].map(|name| format!("docs/formats/{name}.md"));
    let printed = home.run(&pages.iter().flat_map(|page| texts(page, "sh")).collect::<String>());
    assert!(printed.contains("</html>") && printed.contains("(5)"));
    home.run("test -s guide.epub; test -s report.qtf");
}

#[test]
#[ignore = "needs python3"]
fn a_plugin_in_python() {
    let (home, page) = (Home::with_hub(), "docs/plugins.md");
    stage(home.path(), "guide.apt");
    home.run(&(saving("bin/doc-hub-rot13", &texts(page, "python")[0]) + "chmod +x bin/*13"));
    assert!(home.run(&texts(page, "sh").concat()).contains("\n# "));
}

#[test]
#[ignore = "needs git, jq and mkdocs"]
fn moving_a_maven_site() {
    let (home, page) = (Home::with_hub(), "docs/guides/maven.md");
    stage(home.path(), "src/site");
    home.run(&saving("mkdocs.yml", &format!("site_name: Tea\n{}", texts(page, "yaml")[0])));
    home.run("git init --quiet; git add src; git commit --quiet -m First");
    home.run(&texts(page, "sh").concat());
    home.run(
        "test -s site/index.html; test -s public/index.html; test ! -e src/site/apt/index.apt",
    );
    home.run("test -s new/site/index.html");
    let history = home.run("git log --follow --format=%s src/site/markdown/index.md");
    assert_eq!(history.lines().last(), Some("First"));
}

#[test]
#[ignore = "builds doc-hub"]
fn builds_by_the_readme_and_then_the_tutorial() {
    let home = Home::with_checkout();
    // Its last command is the one that runs the other tests.
    let start = texts("README.md", "sh")[0].replace("cargo test", "# cargo test");
    home.run(&format!("cd doc-hub\n{start}test -s sample.html"));

    let mut script = "cd doc-hub\n".to_owned();
    let mut outline = String::new();
    for Block { language, file, text } in blocks("docs/new-format.md") {
        match file.as_deref().and_then(|file| file.strip_prefix("examples/fmt-gemtext/")) {
            Some(file) if file.ends_with(".tree") => outline = text,
            Some(file) => script += &saving(file, &text),
            None if language == "sh" => script += &text,
            None => {}
        }
    }
    let printed = home.run(&script);
    assert!(!outline.is_empty() && printed.contains(&outline), "{printed}");
    assert!(printed.contains("# Tea\n\nServe it hot.\n"), "{printed}");
    assert!(printed.contains("[The tea room](https://example.org/tea)"), "{printed}");
}

#[test]
#[ignore = "builds doc-hub several times"]
fn builds_in_every_way_to_install() {
    let (home, page) = (Home::with_checkout(), "docs/installing.md");
    let url = format!("file://{}/doc-hub", home.path().display());
    let scripts: Vec<String> = texts(page, "sh").iter().map(|sh| sh.replace("URL", &url)).collect();
    let [everything, some_formats, plugin, completions, packaged] = &scripts[..] else {
        panic!("the page has other sections than this test");
    };
    let converts = |name: &str| {
        stage(home.path(), name);
        home.run(&format!("doc-hub {name} || true")).contains("</html>")
    };
    home.run(everything);
    assert!(converts("guide.tpp") && converts("memo.bravo"));
    home.run(some_formats);
    assert!(converts("guide.tpp") && !converts("memo.bravo"));
    home.run(plugin);
    assert!(converts("memo.bravo"));
    home.run(completions);
    home.run(&format!("rm -r bin .crates*; cd doc-hub\n{packaged}"));
    assert!(converts("guide.tpp"));

    let manifest = "[package]\nname = \"tea\"\nedition = \"2024\"\n".to_owned()
        + &texts(page, "toml")[0].replace("URL", &url);
    let files = saving("Cargo.toml", &manifest) + &saving("src/main.rs", &texts(page, "rust")[0]);
    assert!(home.run(&format!("mkdir -p tea/src; cd tea\n{files}cargo run")).contains("hot"));
}
