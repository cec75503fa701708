//! The table that `--list-formats` prints.

use std::fmt::Write;

use doc_model::Registry;

pub fn table(registry: &Registry) -> String {
    let mut out = String::new();
    for format in registry.iter() {
        let able = |is_able: bool, word: &'static str| if is_able { word } else { "" };
        let (reads, writes) =
            (able(format.reader.is_some(), "read"), able(format.writer.is_some(), "write"));
        _ = writeln!(out, "{:12} {reads:4} {writes:5}  {}", format.name, format.description);
    }
    out
}
