//! A library without unit tests says `test = false`, which spares compiling it twice.

use std::fs;

use crate::{files_under, repository};

#[test]
fn no_unit_test_is_switched_off() {
    for entry in fs::read_dir(repository().join("crates")).unwrap() {
        let folder = entry.unwrap().path();
        let manifest = fs::read_to_string(folder.join("Cargo.toml")).unwrap();
        if !manifest.contains("[lib]\ntest = false") {
            continue;
        }
        for file in files_under(&folder.join("src")) {
            let source = fs::read(&file).unwrap();
            assert!(
                !String::from_utf8_lossy(&source).contains("#[test]"),
                "{} has a test that is never run; remove `test = false` from its crate's [lib]",
                file.display()
            );
        }
    }
}
