//! recto beside the tools that people use for the same jobs, on the same files in one run.
//!
//! `cargo bench --bench peers`; docs/speed.md has the figures. A peer that is not on the PATH is
//! left out, with a line that says how to install it.

mod support;

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs};

use serde_json::json;
use support::records;
use support::session::{self, Session};

const RECORDS: usize = 100_000;
const CTRL_END: &str = "\x1b[1;5F";

fn main() {
    let folder = tempfile::tempdir().unwrap();
    let [csv, xlsx] = records::write_both(folder.path(), RECORDS);
    if is_installed("vd", "pip install visidata openpyxl") {
        open(&csv);
        open(&xlsx);
    }
    if is_installed("frictionless", "pip install frictionless") {
        check(&csv);
    }
    if is_installed("fzf", "apt install fzf") && is_installed("zstd", "apt install zstd") {
        search(folder.path());
    }
    if is_installed("soffice", "apt install libreoffice-calc") {
        edit_one_cell(&xlsx);
    }
}

/// From launch until the last record is on screen, or VisiData has counted it.
fn open(sheet: &Path) {
    let format = sheet.extension().unwrap().to_string_lossy();
    let start = Instant::now();
    let mut peer = Session::start_program("vd", &["-N", "--motd-url="], sheet);
    if format == "xlsx" {
        // A workbook opens on a list of its worksheets.
        peer.until("nRows");
        peer.rest();
        peer.send("\r");
    }
    peer.until(&format!("{RECORDS} rows"));
    let (theirs, their_memory) = (start.elapsed(), peer.peak_megabytes());
    drop(peer);

    let start = Instant::now();
    let mut editor = Session::start(sheet);
    editor.until("No. 000000");
    // Ctrl-End goes to the last record that has loaded, so it is pressed until that is the last.
    editor.press_until(CTRL_END, &format!("{:06}", RECORDS - 1));
    compare(
        &format!("open {format}"),
        start.elapsed(),
        "VisiData",
        theirs,
    );
    editor.rest();
    println!(
        "open {format}: {} MB once checked, VisiData {their_memory} MB",
        editor.peak_megabytes()
    );
}

/// Every rule of the profile, against a schema of presence, two patterns and one key.
fn check(sheet: &Path) {
    let folder = sheet.parent().unwrap();
    let field = |name: &str| {
        let constraints = match name {
            "Title" => json!({"required": true, "pattern": r"\S.*\S"}),
            "Decade" => json!({"required": true, "pattern": r"\d{3}0-\d{3}9"}),
            "Upload File Name" => json!({"required": true, "unique": true}),
            _ => json!({}),
        };
        json!({"name": name, "type": "string", "constraints": constraints})
    };
    let mut reader = csv::Reader::from_path(sheet).unwrap();
    let fields: Vec<_> = reader.headers().unwrap().iter().map(field).collect();
    let schema = json!({ "fields": fields }).to_string();
    fs::write(folder.join("schema.json"), schema).unwrap();
    let theirs = time(
        Command::new("frictionless")
            .current_dir(folder)
            .arg("validate")
            .arg(sheet.file_name().unwrap())
            .args(["--schema", "schema.json", "--json"]),
    );
    let ours = time(session::command(folder).arg("check").arg(sheet));
    compare("check", ours, "Frictionless", theirs);
}

fn search(folder: &Path) {
    let list = Path::new(env!("CARGO_MANIFEST_DIR")).join("vocab/lcsh.tsv.zst");
    let list = Command::new("zstd").arg("-dc").arg(list).output().unwrap();
    let labels: String = String::from_utf8_lossy(&list.stdout)
        .lines()
        .filter_map(|line| Some(format!("{}\n", line.split_once('\t')?.0)))
        .collect();
    let path = folder.join("lcsh.txt");
    fs::write(&path, labels).unwrap();
    let (mut ours, mut theirs) = (Duration::ZERO, Duration::ZERO);
    for query in ["c", "windmills", "cottn gins", "civil war 1861"] {
        ours += time(session::command(folder).args(["vocab", "search", "lcsh", query]));
        let labels = fs::File::open(&path).unwrap();
        theirs += time(Command::new("fzf").args(["--filter", query]).stdin(labels));
    }
    compare("four searches of LCSH", ours, "fzf", theirs);
}

/// LibreOffice only opens and saves the workbook, which is the least that an edit costs it.
fn edit_one_cell(workbook: &Path) {
    let theirs = time(
        Command::new("soffice")
            .args(["--headless", "--convert-to", "xlsx", "--outdir"])
            .args([&workbook.with_file_name("saved"), workbook]),
    );
    let ours = session::edit_one_cell(workbook);
    compare("edit one cell", ours, "LibreOffice", theirs);
}

fn is_installed(program: &str, remedy: &str) -> bool {
    let folders = env::var_os("PATH").unwrap_or_default();
    let found = env::split_paths(&folders).any(|folder| folder.join(program).is_file());
    if !found {
        println!("{program} is left out; to compare with it: {remedy}");
    }
    found
}

fn time(command: &mut Command) -> Duration {
    let start = Instant::now();
    let status = command.stdout(Stdio::null()).status().unwrap();
    // 1 means that the sheet has errors, or that nothing matched.
    assert!(
        matches!(status.code(), Some(0 | 1)),
        "{command:?}: {status}"
    );
    start.elapsed()
}

fn compare(work: &str, ours: Duration, peer: &str, theirs: Duration) {
    let ratio = theirs.div_duration_f64(ours);
    println!("{work}: {ours:.2?}, {peer} {theirs:.2?}, {ratio:.1}x");
}
