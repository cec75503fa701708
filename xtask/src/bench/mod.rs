//! Times doc-hub beside the peers that are installed, as whole processes, and prints ratios.
//!
//! Times are processor time, the best of several runs, and the yardstick is timed again beside each,
//! since the speed of a shared machine drifts. Only a tree is timed by the clock.

mod baseline;
mod corpus;
mod measure;
mod shapes;

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use self::corpus::{JOININGS, Joining};
use self::measure::{finish, megabytes, memory};
use self::shapes::SHAPES;
use crate::Result;

const MEGABYTE: usize = 1_000_000;
const YARDSTICK: &str = "pulldown-cmark";
const WRITERS: [&str; 13] = [
    "apt",
    "bravo",
    "doc-json",
    "docx",
    "latex",
    "man",
    "markdown",
    "pandoc-json",
    "plain",
    "ptf",
    "qtf",
    "rtf",
    "textframe",
];
/// Other converters to HTML: the format that each reads, and its command.
const PEERS: [(&str, &str); 8] = [
    ("markdown", "cmark"),
    ("markdown", "comrak"),
    ("markdown", "carta -f commonmark -t html"),
    ("markdown", "pandoc -f commonmark"),
    ("rtf", "unrtf --html --nopict"),
    ("rtf", "carta -f rtf -t html"),
    ("rtf", "pandoc -f rtf"),
    ("html", "pandoc -f html"),
];

#[derive(clap::Args)]
pub struct Options {
    /// Folders of documents, told by their extensions
    #[arg(required = true)]
    corpus: Vec<PathBuf>,
    /// Time this program, in place of a new release build
    #[arg(long, value_name = "PATH")]
    binary: Option<PathBuf>,
    /// Also compare each reader and writer with this program, such as an earlier release
    #[arg(long, value_name = "PATH")]
    baseline: Option<PathBuf>,
    /// Another converter to HTML, which gets a file's name after its COMMAND
    #[arg(long, value_name = "FORMAT=COMMAND")]
    peer: Vec<String>,
    /// How often to run each command
    #[arg(long, default_value_t = 9)]
    runs: usize,
    /// Also time documents of 1 and 100 MB and of extreme shapes, to see that time and memory grow linearly
    #[arg(long)]
    linearity: bool,
}

struct Bench {
    hub: PathBuf,
    /// Where the joined documents go.
    scratch: PathBuf,
    runs: usize,
}

/// The documents of one format.
struct Set {
    joining: &'static Joining,
    paths: Vec<PathBuf>,
    files: Vec<Vec<u8>>,
}

pub fn run(root: &Path, options: &Options) -> Result {
    let hub = options.binary.clone().map_or_else(|| build(root), Ok)?;
    let bench = Bench { hub, scratch: root.join("target/bench"), runs: options.runs.max(1) };
    fs::create_dir_all(&bench.scratch)?;
    let mut sets: Vec<Set> =
        JOININGS.iter().map(|joining| Set::find(joining, &options.corpus)).collect();
    sets.retain(|set| !set.paths.is_empty());
    let first = sets.first().ok_or("the corpus has no document of a format that doc-hub reads")?;
    if first.joining.format != "markdown" {
        let path = bench.scratch.join("corpus.md");
        finish(bench.hub(first.joining.format, "markdown", &first.paths).arg("-o").arg(&path))?;
        sets.insert(
            0,
            Set { joining: &JOININGS[0], files: vec![fs::read(&path)?], paths: vec![path] },
        );
    }
    let markdown = bench.document(&sets[0], 10)?;
    if finish(Command::new(YARDSTICK).arg(&markdown)).is_err() {
        return Err(format!("the yardstick is missing: run `cargo install {YARDSTICK}`").into());
    }
    bench.readers(&sets, &markdown)?;
    bench.writers(&sets)?;
    if let Some(baseline) = &options.baseline {
        baseline::compare(&bench, baseline, &sets)?;
    }
    bench.peers(&sets, &options.peer)?;
    bench.small_file(&sets[0])?;
    bench.tree(&sets)?;
    if options.linearity { bench.linearity(&sets).and_then(|()| bench.shapes()) } else { Ok(()) }
}

impl Set {
    fn find(joining: &'static Joining, folders: &[PathBuf]) -> Self {
        let paths = folders.iter().flat_map(|folder| joining.files(folder));
        let files = paths.filter_map(|path| Some((fs::read(&path).ok()?, path)));
        let (files, paths) = files.filter(|(file, _)| joining.takes(file)).unzip();
        Self { joining, paths, files }
    }

    /// Its files over and over, up to about 10 MB or as many as fit on a command line.
    fn repeated_paths(&self) -> Vec<&PathBuf> {
        let bytes: usize = self.files.iter().map(Vec::len).sum();
        let repeats = (10 * MEGABYTE).div_ceil(bytes).min(5000usize.div_ceil(self.paths.len()));
        self.paths.iter().cycle().take(repeats * self.paths.len()).collect()
    }

    /// Whether the writers are timed from it. There is a format of each kind, since what a writer
    /// must first rewrite depends on the source.
    fn is_source(&self) -> bool {
        ["markdown", "apt", "qtf"].contains(&self.joining.format)
    }
}

impl Bench {
    fn hub(&self, from: &str, to: &str, inputs: &[impl AsRef<OsStr>]) -> Command {
        let mut command = Command::new(&self.hub);
        command.args(["--quiet", "--from", from, "--to", to]).args(inputs);
        command
    }

    fn document(&self, set: &Set, megabytes: usize) -> Result<PathBuf> {
        let path = self.scratch.join(format!("{megabytes}mb.{}", set.joining.format));
        fs::write(&path, set.joining.join(&set.files, megabytes * MEGABYTE))?;
        Ok(path)
    }

    /// The least time that each command takes. They take turns.
    fn seconds<const N: usize>(
        &self,
        runs: usize,
        mut commands: [&mut Command; N],
    ) -> Result<[f64; N]> {
        let mut best = [f64::INFINITY; N];
        for _ in 0..runs {
            for (best, command) in best.iter_mut().zip(&mut commands) {
                *best = best.min(finish(command)?);
            }
        }
        Ok(best)
    }

    fn readers(&self, sets: &[Set], markdown: &Path) -> Result {
        header(&[
            "To HTML",
            "10 MB document, MB/s",
            "Times the yardstick",
            "Corpus files, times the yardstick",
            "Peak memory, times the input",
        ]);
        for set in sets {
            let format = set.joining.format;
            let path = self.document(set, 10)?;
            let bytes: usize = set.files.iter().map(Vec::len).sum();
            let inputs = set.repeated_paths();
            let repeats = inputs.len() / set.paths.len();
            let mut one = self.hub(format, "html", &[&path]);
            let mut many = self.hub(format, "html", &inputs);
            let [own, files, yardstick] = self
                .seconds(self.runs, [&mut one, &mut many, Command::new(YARDSTICK).arg(markdown)])?;
            let speed = megabytes(&path) / own;
            let yardstick = megabytes(markdown) / yardstick;
            let files = (repeats * bytes) as f64 / MEGABYTE as f64 / files;
            let ratio = speed / yardstick;
            let files = files / yardstick;
            let memory = memory(&one, &path);
            println!("| {format} | {speed:.0} | {ratio:.2} | {files:.2} | {memory} |");
        }
        let mut yardstick = Command::new(YARDSTICK);
        let [seconds] = self.seconds(self.runs, [yardstick.arg(markdown)])?;
        println!(
            "| {YARDSTICK} | {:.0} | 1 | | {} |",
            megabytes(markdown) / seconds,
            memory(&yardstick, markdown)
        );
        Ok(())
    }

    fn writers(&self, sets: &[Set]) -> Result {
        let sources = sets.iter().filter(|set| set.is_source());
        let sources: Vec<(&str, PathBuf)> = sources
            .map(|set| Ok((set.joining.format, self.document(set, 10)?)))
            .collect::<Result<_>>()?;
        let names = sources.iter().map(|&(from, _)| from);
        header(&["Times the speed to HTML, from"].into_iter().chain(names).collect::<Vec<_>>());
        for to in WRITERS {
            print!("| to {to} |");
            for (from, path) in &sources {
                let [mut own, mut html] = [to, "html"].map(|to| self.hub(from, to, &[path]));
                let [own, html] = self.seconds(self.runs, [own.args(["-o", "-"]), &mut html])?;
                print!(" {:.2} |", html / own);
            }
            println!();
        }
        Ok(())
    }

    fn peers(&self, sets: &[Set], others: &[String]) -> Result {
        header(&["Peer, on 1 MB", "Reads", "MB/s", "doc-hub's speed, times its own"]);
        let others =
            others.iter().map(|peer| peer.split_once('=').ok_or("--peer needs FORMAT=COMMAND"));
        for peer in PEERS.map(Ok).into_iter().chain(others) {
            let (format, line) = peer?;
            let Some(set) = sets.iter().find(|set| set.joining.format == format) else { continue };
            let path = self.document(set, 1)?;
            let words = line.split(' ').collect::<Vec<_>>();
            let [own] = self.seconds(self.runs, [&mut self.hub(format, "html", &[&path])])?;
            // One that is not installed, or that refuses the document, is left out.
            if let Ok([peer]) =
                self.seconds(2, [Command::new(words[0]).args(&words[1..]).arg(&path)])
            {
                println!(
                    "| {} | {format} | {:.1} | {:.1} |",
                    words[0],
                    megabytes(&path) / peer,
                    peer / own
                );
            }
        }
        Ok(())
    }

    fn small_file(&self, markdown: &Set) -> Result {
        let text = markdown.joining.join(&markdown.files, 5000);
        let path = self.scratch.join("small.md");
        fs::write(&path, &text[..text[..5000].iter().rposition(u8::is_ascii).unwrap_or(0)])?;
        let commands = [&mut self.hub("markdown", "html", &[&path]), &mut Command::new(YARDSTICK)];
        commands[1].arg(&path);
        let [own, yardstick] = self.seconds(self.runs * 40, commands)?;
        println!(
            "\nA 5 KB file takes {:.2} ms, which is {:.2} times the yardstick's time.",
            own * 1000.0,
            own / yardstick
        );
        Ok(())
    }

    fn tree(&self, sets: &[Set]) -> Result {
        let [tree, out] = ["tree", "tree-out"].map(|name| self.scratch.join(name));
        _ = fs::remove_dir_all(&tree);
        fs::create_dir_all(&tree)?;
        let paths = sets.iter().flat_map(|set| &set.paths).enumerate();
        for (index, path) in paths.clone() {
            fs::copy(
                path,
                tree.join(index.to_string()).with_extension(path.extension().unwrap_or_default()),
            )?;
        }
        let [mut one, mut two] = ["1", "2"].map(|jobs| {
            let mut command = Command::new(&self.hub);
            command.args(["--quiet", "--jobs", jobs, "-o"]).args([&out, &tree]);
            command
        });
        let mut best = [f64::INFINITY; 2];
        for _ in 0..self.runs * 3 {
            for (best, command) in best.iter_mut().zip([&mut one, &mut two]) {
                // Replacing a file waits for the disk.
                _ = fs::remove_dir_all(&out);
                let start = Instant::now();
                finish(command)?;
                *best = best.min(start.elapsed().as_secs_f64());
            }
        }
        let [one, two] = best;
        let count = paths.count();
        println!(
            "A tree of {count} documents takes {one:.2} s, and goes {:.2} times as fast on two cores.",
            one / two
        );
        Ok(())
    }

    /// Each shape goes to a writer of each kind, as the passes and writers could be quadratic too.
    fn shapes(&self) -> Result {
        const REPEATS: usize = 10_000;
        const TARGETS: [&str; 4] = ["html", "markdown", "rtf", "apt"];
        header(&["Format", "Shape", "Time for four times the input, to html, markdown, rtf, apt"]);
        let paths = ["short", "long"].map(|name| self.scratch.join(name));
        for shape in SHAPES {
            fs::write(&paths[0], shape.document(REPEATS))?;
            fs::write(&paths[1], shape.document(4 * REPEATS))?;
            let factors = TARGETS.map(|to| {
                let [mut short, mut long] =
                    paths.each_ref().map(|path| self.hub(shape.format, to, &[path]));
                let seconds = self.seconds(3, [&mut short, &mut long]);
                seconds.map_or("refused".to_owned(), |[short, long]| format!("{:.1}", long / short))
            });
            println!("| {} | {} | {} |", shape.format, shape.name, factors.join(", "));
        }
        Ok(())
    }

    fn linearity(&self, sets: &[Set]) -> Result {
        header(&["To HTML", "MB/s at 1, 10 and 100 MB", "Peak memory, times the input"]);
        for set in sets {
            let mut speeds = Vec::new();
            let mut memories = Vec::new();
            for size in [1, 10, 100] {
                let path = self.document(set, size)?;
                let mut command = self.hub(set.joining.format, "html", &[&path]);
                let seconds = self.seconds(2, [&mut command]);
                speeds.push(seconds.map_or("refused".to_owned(), |[time]| {
                    format!("{:.0}", megabytes(&path) / time)
                }));
                memories.push(memory(&command, &path));
                if size == 100 {
                    fs::remove_file(path)?;
                }
            }
            println!(
                "| {} | {} | {} |",
                set.joining.format,
                speeds.join(", "),
                memories.join(", ")
            );
        }
        Ok(())
    }
}

fn build(root: &Path) -> Result<PathBuf> {
    let cargo = std::env::var_os("CARGO").unwrap_or("cargo".into());
    let status = Command::new(cargo)
        .args(["build", "--release", "--package", "doc-hub"])
        .current_dir(root)
        .status()?;
    let target = std::env::var_os("CARGO_TARGET_DIR").map_or(root.join("target"), PathBuf::from);
    status
        .success()
        .then(|| target.join("release/doc-hub"))
        .ok_or("doc-hub could not be built".into())
}

fn header(columns: &[&str]) {
    println!("\n| {} |\n|{}", columns.join(" | "), " --- |".repeat(columns.len()));
}
