//! Paths within a tree of files, which have `/` between their parts on every system.

/// The folder of `path` with its final slash, and the name in it.
pub fn split(path: &str) -> (&str, &str) {
    path.split_at(path.rfind('/').map_or(0, |slash| slash + 1))
}

/// What the path of every file in the folder at `path` starts with.
pub fn as_prefix(path: &str) -> String {
    if path.is_empty() { String::new() } else { format!("{path}/") }
}

/// The relative reference by which the page at `from` names `to`.
pub fn relative(from: &str, to: &str) -> String {
    let (folder, _) = split(from);
    let same = folder.bytes().zip(to.bytes()).take_while(|(a, b)| a == b).count();
    let shared = folder.as_bytes()[..same]
        .iter()
        .rposition(|&byte| byte == b'/')
        .map_or(0, |slash| slash + 1);
    let is_barred = |c: char| matches!(c, '%' | '#' | '?' | ' ' | ':' | '\\');
    "../".repeat(folder[shared..].matches('/').count())
        + &doc_text::encode_percent(&to[shared..], is_barred)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn references_climb_no_further_than_they_must() {
        assert_eq!(relative("a/b/c.md", "a/bb/d e#.md"), "../bb/d%20e%23.md");
        assert_eq!(relative("é/a.md", "è/a.md"), "../è/a.md");
        assert_eq!(relative("a.md", "b/c.md"), "b/c.md");
    }
}
