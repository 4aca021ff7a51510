//! The time and peak memory of `recto convert` to each format, on a large sheet.
//!
//! `cargo bench --bench exports [FORMAT...]`; docs/speed.md has the figures. `BASELINE=PATH` times an
//! earlier release too, and `SHEET=PATH` converts that sheet instead of a generated one.

mod support;

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use support::{records, session};

const RECORDS: usize = 100_000;
const FORMATS: [&str; 7] = ["xlsx", "csv", "tsv", "json", "oai-dc", "mods", "untl"];

fn main() {
    let folder = tempfile::tempdir().unwrap();
    let sheet = env::var_os("SHEET").map(PathBuf::from).unwrap_or_else(|| {
        let path = folder.path().join("big.csv");
        records::write(&path, RECORDS);
        path
    });
    let is_named = |format: &&str| env::args().any(|arg| arg == *format);
    let is_wanted = |format: &&str| is_named(format) || !FORMATS.iter().any(is_named);
    for format in FORMATS.into_iter().filter(is_wanted) {
        let ours = || session::command(folder.path());
        let (time, memory) = best(&ours, &sheet, format).expect("the export failed");
        print!("{format}: {time:.2?}, {memory} MB");
        let baseline = env::var_os("BASELINE").and_then(|program| {
            let command = || {
                let mut command = Command::new(&program);
                command.envs(ours().get_envs().filter_map(|it| Some((it.0, it.1?))));
                command
            };
            best(&command, &sheet, format)
        });
        if let Some((before, memory)) = baseline {
            let ratio = before.div_duration_f64(time);
            print!("; baseline {before:.2?}, {memory} MB, {ratio:.1}x");
        }
        println!();
    }
}

/// The quickest of three runs, or one run of a format that writes a file for each record.
fn best(command: &dyn Fn() -> Command, sheet: &Path, format: &str) -> Option<(Duration, u64)> {
    let runs = if format == "untl" { 1 } else { 3 };
    (0..runs).map(|_| convert(command(), sheet, format)).min()?
}

/// The time and the peak megabytes. `None` if the program fails, as one without the format does.
fn convert(mut command: Command, sheet: &Path, format: &str) -> Option<(Duration, u64)> {
    let folder = tempfile::tempdir().unwrap();
    command.arg("convert").arg(sheet).stderr(Stdio::null());
    (command.args(["--to", format, "-o"])).arg(folder.path().join("out"));
    let (start, mut child, mut peak) = (Instant::now(), command.spawn().unwrap(), 0);
    loop {
        if let Some(status) = child.try_wait().unwrap() {
            return status.success().then(|| (start.elapsed(), peak));
        }
        peak = peak_megabytes(child.id()).unwrap_or(peak);
        thread::sleep(Duration::from_millis(3));
    }
}

fn peak_megabytes(process: u32) -> Option<u64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kilobytes = status.split_once("VmHWM:")?.1.split_whitespace().next()?;
    Some(kilobytes.parse::<u64>().ok()? / 1024)
}
