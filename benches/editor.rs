//! The real editor in a pseudo-terminal, timed from a key to what it puts on screen.
//!
//! `cargo bench --bench editor`; docs/speed.md has the figures. `RECTO` names another binary.

mod support;

use std::time::Duration;
use std::{fs, thread};

use support::session::{self, Session};
use support::{records, report};

const BIG: usize = 100_000;
const DOWN: &str = "\x1b[B";
const PALETTE: &str = "\x10";

fn main() {
    let folder = tempfile::tempdir().unwrap();
    let small = folder.path().join("small.csv");
    records::write(&small, 3000);
    let [csv, xlsx] = records::write_both(folder.path(), BIG);

    for path in [&small, &csv, &xlsx] {
        let times = (0..7)
            .map(|_| Session::start(path).until("No. 000000"))
            .collect();
        let size = fs::metadata(path).unwrap().len() as f64 / 1e6;
        report(
            &format!(
                "first screen of {:?}, {size:.0} MB",
                path.file_name().unwrap()
            ),
            times,
        );
    }
    let mut session = Session::start(&csv);
    session.until("100,000 records");
    keys(&mut session);
    batch(&mut session);
    drop(session);

    println!(
        "one cell edited and saved in the workbook, open to close: {:.2?}",
        session::edit_one_cell(&xlsx)
    );
}

fn keys(session: &mut Session) {
    session.rest();
    let (times, mut bytes): (Vec<_>, Vec<_>) = (0..500).map(|_| session.frame(DOWN)).unzip();
    report("a cursor move", times);
    bytes.sort_unstable();
    println!("a cursor move: median {} bytes", bytes[bytes.len() / 2]);

    // Each of these makes a title the same as the one above it, or different again.
    session.send("\x07A90000\r[Twin]\r[Twin]\r\x1b[A\r").rest();
    report(
        "a key that re-checks uniqueness",
        (0..500)
            .map(|n| session.frame(["x", "\x7f"][n % 2]).0)
            .collect(),
    );
    session.send("\r").rest();
    report(
        "an edit committed or undone",
        (0..200)
            .map(|n| session.frame(["\x1b[3~", "\x1a"][n % 2]).0)
            .collect(),
    );

    let before = session.written();
    session.send(&DOWN.repeat(2000)).rest();
    println!("2,000 moves at once: {} bytes", session.written() - before);

    let (bytes, ticks) = (session.written(), session.cpu_ticks());
    thread::sleep(Duration::from_secs(3));
    println!(
        "3 s idle: {} bytes, {} clock ticks",
        session.written() - bytes,
        session.cpu_ticks() - ticks
    );
}

fn batch(session: &mut Session) {
    let mut time = |what: &str, before: &str, key: &str, shown: &str| {
        session.send(before).rest();
        println!("{what}: {:.0?}", session.send(key).until(shown));
    };
    time(
        "replace in every record, to the preview",
        &format!("{PALETTE}replace Tags march april"),
        "\r",
        "100,000 cells will change",
    );
    time("applying it", "", "\r", "Changed 100,000");
    time("undoing it", "", "\x1a", "Undid the");
    time(
        "facet of the subjects",
        &format!("\x07Authorized\r{PALETTE}facet"),
        "\r",
        "[ ] ",
    );
    time(
        "facet of the titles",
        &format!("{PALETTE}close-facets\r\x07Title\r{PALETTE}facet"),
        "\r",
        " values ─",
    );
    time(
        "fingerprint clusters of the titles",
        &format!("{PALETTE}close-facets\r{PALETTE}cluster\r"),
        "\r",
        "cluster was found",
    );
    time(
        "sort by date",
        &format!("\x07Date\r{PALETTE}sort"),
        "\r",
        "sorted by",
    );
}
