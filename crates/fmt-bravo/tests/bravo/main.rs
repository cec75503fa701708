//! The tests of the Bravo reader, writer and disk images.

mod read;
mod write;

const SAMPLE: &[u8] = include_bytes!("../../../../testdata/sample.bravo");
