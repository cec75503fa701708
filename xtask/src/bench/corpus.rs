//! Sorts a folder's documents by format, and joins them into one document of any size.

use std::fs;
use std::path::{Path, PathBuf};

/// How documents of one format are joined.
pub struct Joining {
    pub format: &'static str,
    extensions: &'static [&'static str],
    /// The part of a file that can stand inside another, if it has one.
    body: fn(&[u8]) -> Option<&[u8]>,
    /// What comes first, after each body, and last.
    glue: [&'static str; 3],
}

const LINES: [&str; 3] = ["", "\n\n", ""];

pub const JOININGS: [Joining; 9] = [
    Joining { format: "markdown", extensions: &["md"], body: |file| Some(file), glue: LINES },
    Joining { format: "apt", extensions: &["apt"], body: utf8, glue: LINES },
    Joining { format: "ptf", extensions: &["ptf"], body: utf8, glue: LINES },
    Joining { format: "textframe", extensions: &["textframe"], body: utf8, glue: LINES },
    Joining {
        format: "bravo",
        extensions: &["bravo"],
        body: |file| Some(file),
        glue: ["", "\x1a\r", ""],
    },
    Joining { format: "qtf", extensions: &["qtf", "tpp"], body: qtf_body, glue: ["", "&", ""] },
    Joining {
        format: "rtf",
        extensions: &["rtf"],
        body: |file| Some(file),
        glue: ["{\\rtf1", "\\par", "}"],
    },
    Joining {
        format: "xdoc",
        extensions: &["xml"],
        body: xdoc_body,
        glue: ["<document><body>", "\n", "</body></document>"],
    },
    Joining { format: "html", extensions: &["html"], body: html_body, glue: LINES },
];

impl Joining {
    /// Its files under `folder`, in a fixed order.
    pub fn files(&self, folder: &Path) -> Vec<PathBuf> {
        let entries = fs::read_dir(folder).into_iter().flatten().flatten();
        let mut paths: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
        paths.sort();
        let is_own = |path: &Path| {
            path.extension().is_some_and(|end| self.extensions.iter().any(|known| end == *known))
        };
        let inside = |path: PathBuf| match path.is_dir() {
            true => self.files(&path),
            false => is_own(&path).then_some(path).into_iter().collect(),
        };
        paths.into_iter().flat_map(inside).collect()
    }

    /// Whether `file` can be a part of a joined document.
    pub fn takes(&self, file: &[u8]) -> bool {
        (self.body)(file).is_some_and(|body| !body.is_empty())
    }

    /// One document of at least `size` bytes, made of `files` over and over.
    pub fn join(&self, files: &[Vec<u8>], size: usize) -> Vec<u8> {
        let [start, between, end] = self.glue.map(str::as_bytes);
        let mut document = start.to_vec();
        for body in files.iter().filter_map(|file| (self.body)(file)).cycle() {
            if document.len() >= size {
                break;
            }
            document.extend_from_slice(body);
            document.extend_from_slice(between);
        }
        document.extend_from_slice(end);
        document
    }
}

/// A macro such as `toc` would list the whole joined document at every repeat.
fn utf8(file: &[u8]) -> Option<&[u8]> {
    str::from_utf8(file).ok().filter(|text| !text.contains("%{")).map(str::as_bytes)
}

/// A topic that is not packed and has no pictures, without its title.
fn qtf_body(file: &[u8]) -> Option<&[u8]> {
    let text = str::from_utf8(file).ok().filter(|text| text.starts_with("topic"))?;
    let body = text.split_once('\n')?.1;
    (!body.contains("@@")).then_some(body.as_bytes())
}

fn xdoc_body(file: &[u8]) -> Option<&[u8]> {
    let text = str::from_utf8(file).ok().filter(|text| !text.contains("<macro"))?;
    Some(text.split_once("<body>")?.1.rsplit_once("</body>")?.0.as_bytes())
}

/// The body of a page that closes its containers, which would otherwise nest ever deeper.
fn html_body(file: &[u8]) -> Option<&[u8]> {
    let text = str::from_utf8(file).ok()?.to_ascii_lowercase();
    let body = text.find("<body").and_then(|start| Some(start + text[start..].find('>')? + 1))?;
    let is_closed = |name: &&str| {
        text.matches(&format!("<{name}")).count() == text.matches(&format!("</{name}")).count()
    };
    let is_whole = ["table", "div", "font", "blockquote", "ul", "dl"].iter().all(is_closed);
    file.get(body..text.rfind("</body")?).filter(|_| is_whole)
}
