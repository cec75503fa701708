//! Tasks for doc-hub's developers.

fn main() {}
