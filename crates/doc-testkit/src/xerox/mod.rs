//! Makes the binary files of the Xerox formats, for doc-hub's own tests and benchmarks.

mod containers;
pub mod press;
pub mod tedit;

pub use containers::{compress, disk, dump};

/// Noon on 15 June 1978, as the Alto counts: the date of every file that is made here.
pub const CREATED: u32 = 2_444_212_800;

/// `bytes` as a careless copy leaves them, with CR and LF exchanged.
pub fn exchanged(bytes: &[u8]) -> Vec<u8> {
    let other =
        |&byte: &u8| if matches!(byte, b'\r' | b'\n') { byte ^ b'\r' ^ b'\n' } else { byte };
    bytes.iter().map(other).collect()
}

/// The bytes of `words`, high byte first.
pub fn words(words: &[i32]) -> Vec<u8> {
    words.iter().flat_map(|&word| (word as u16).to_be_bytes()).collect()
}

/// Compares the file at `path` with `bytes`, or with `UPDATE_GOLDEN=1` writes it.
///
/// # Panics
/// If they differ.
#[track_caller]
pub fn check_sample(path: &str, bytes: &[u8]) {
    if std::env::var_os("UPDATE_GOLDEN").is_some() {
        std::fs::write(path, bytes).expect("the sample can be written");
    }
    assert!(std::fs::read(path).is_ok_and(|kept| kept == bytes), "UPDATE_GOLDEN=1 rewrites {path}");
}
