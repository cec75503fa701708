//! Tests of the QTF reader and writer.

mod reading;
mod writing;

const CASES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases");

/// The name and bytes of each case.
fn cases() -> Vec<(String, Vec<u8>)> {
    let paths = std::fs::read_dir(CASES).unwrap().map(|entry| entry.unwrap().path());
    let inputs = paths.filter(|path| path.extension().is_some_and(|extension| extension != "tree"));
    inputs
        .map(|path| {
            (path.file_name().unwrap().to_string_lossy().into(), std::fs::read(path).unwrap())
        })
        .collect()
}

fn sample() -> Vec<u8> {
    std::fs::read(concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata/sample.tpp")).unwrap()
}
