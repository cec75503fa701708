//! Measures the time and memory of one process.

use std::ffi::OsStr;
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use wait4::Wait4;

use super::MEGABYTE;
use crate::Result;

/// Runs a command without its output, and gives the seconds of processor time that it took.
pub fn finish(command: &mut Command) -> Result<f64> {
    let wait4::ResUse { status, rusage } = command
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()?
        .wait4()?;
    let words: Vec<_> = command.get_args().take(6).map(OsStr::to_string_lossy).collect();
    let failure = || format!("{} {} failed", command.get_program().display(), words.join(" "));
    Ok(status.success().then(|| (rusage.utime + rusage.stime).as_secs_f64()).ok_or_else(failure)?)
}

pub fn megabytes(path: &Path) -> f64 {
    fs::metadata(path).map_or(0, |metadata| metadata.len()) as f64 / MEGABYTE as f64
}

/// The command's peak memory over the size of `input`, if GNU time is there to tell.
pub fn memory(command: &Command, input: &Path) -> String {
    let mut timed = Command::new("time");
    timed
        .args(["-f", "%M"])
        .arg(command.get_program())
        .args(command.get_args())
        .stdout(Stdio::null());
    let report = timed.output().map(|output| output.stderr).unwrap_or_default();
    let kibibytes =
        String::from_utf8_lossy(&report).lines().last().and_then(|line| line.parse::<f64>().ok());
    kibibytes.map_or("?".to_owned(), |size| {
        format!("{:.1}", size * 1024.0 / MEGABYTE as f64 / megabytes(input))
    })
}
