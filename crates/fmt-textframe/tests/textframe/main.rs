//! The tests of the textframe reader and writer.

mod blocks;
mod inlines;
mod write;

const SAMPLE: &str = include_str!("../../../../testdata/sample.textframe");
