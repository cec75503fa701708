//! The command line.

mod formats;

fn main() {}
