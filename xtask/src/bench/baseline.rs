//! Compares doc-hub with another build of it, on the same commands.

use std::path::Path;
use std::process::Command;

use super::{Bench, Set, WRITERS, header};
use crate::Result;

pub fn compare(bench: &Bench, baseline: &Path, sets: &[Set]) -> Result {
    // A format that the baseline lacks makes it fail.
    let speed = |mut own: Command| {
        own.args(["-o", "-"]);
        let mut other = Command::new(baseline);
        other.args(own.get_args());
        let seconds = bench.seconds(bench.runs, [&mut own, &mut other]);
        seconds.map_or("failed".to_owned(), |[own, other]| format!("{:.2}", other / own))
    };

    header(&["To HTML, times the baseline's speed", "10 MB document", "Corpus files"]);
    for set in sets {
        let format = set.joining.format;
        let joined = speed(bench.hub(format, "html", &[bench.document(set, 10)?]));
        let separate = speed(bench.hub(format, "html", &set.repeated_paths()));
        println!("| {format} | {joined} | {separate} |");
    }

    let sources: Vec<&Set> = sets.iter().filter(|set| set.is_source()).collect();
    let names = sources.iter().map(|set| set.joining.format);
    header(&["Times the baseline's speed, from"].into_iter().chain(names).collect::<Vec<_>>());
    for to in WRITERS {
        print!("| to {to} |");
        for set in &sources {
            print!(" {} |", speed(bench.hub(set.joining.format, to, &[bench.document(set, 10)?])));
        }
        println!();
    }
    Ok(())
}
