//! The real editor showing pictures, in a pseudo-terminal that answers as each kind of terminal.
//!
//! `cargo bench --bench pictures`; docs/speed.md has the figures. `RECTO` names another binary.

mod support;

use std::fs;
use std::path::{Path, PathBuf};
use std::thread;
use std::time::Duration;

use image::{Rgb, RgbImage};
use support::report;
use support::session::Session;

const RECORDS: u32 = 40;
const MASTER: (u32, u32) = (6400, 4800);
const DOWN: &str = "\x1b[B";
const UP: &str = "\x1b[A";
const FULL_SCREEN: &str = "\x1b[21~";

struct Terminal {
    name: &'static str,
    replies: &'static str,
    /// What only a picture's output contains.
    mark: &'static str,
}

const TERMINALS: [Terminal; 4] = [
    Terminal {
        name: "iTerm2",
        replies: "\x1bP>|iTerm2 3.5\x1b\\\x1b[6;20;10t\x1b[?62;4c",
        mark: "\x07",
    },
    Terminal {
        name: "kitty",
        replies: "\x1b_Gi=31;OK\x1b\\\x1b[6;20;10t\x1b[?62c",
        mark: "\u{10EEEE}",
    },
    Terminal {
        name: "sixel",
        replies: "\x1b[6;20;10t\x1b[?62;4c",
        mark: "\x1b\\\x1b8",
    },
    Terminal {
        name: "half blocks",
        replies: "\x1b[?6c",
        mark: "▀",
    },
];

fn main() {
    let folder = tempfile::tempdir().unwrap();
    let (postcards, master) = (postcards(folder.path()), master(folder.path()));
    for terminal in &TERMINALS {
        println!("{}", terminal.name);
        let mut session = start(&master, terminal);
        let time = session.until_output(terminal.mark);
        session.rest();
        println!(
            "a 6400 x 4800 TIFF: {time:.0?}, {} MB",
            session.peak_megabytes()
        );
        browse(&mut start(&postcards, terminal), terminal);
    }
}

/// Times count from the terminal's replies, which follow the first screen.
fn start(sheet: &Path, terminal: &Terminal) -> Session {
    let mut session = Session::start(sheet);
    session.until_output("\x1b[c");
    session.send(terminal.replies);
    session
}

fn browse(session: &mut Session, terminal: &Terminal) {
    session.rest();
    let mut show = |key: &str| {
        let before = session.written();
        let time = session.send(key).until_output(terminal.mark);
        session.rest();
        (time, session.written() - before)
    };
    let (times, bytes): (Vec<_>, Vec<_>) = (0..8).map(|_| show(DOWN)).unzip();
    report("the next record's picture", times);
    report(
        "a record already seen",
        (0..8).map(|_| show(UP).0).collect(),
    );
    let (in_pane, full_screen) = (
        bytes.iter().max().unwrap() / 1000,
        show(FULL_SCREEN).1 / 1000,
    );
    println!(
        "a picture with the text around it: {in_pane} KB at most, {full_screen} KB on the full screen"
    );
    show(FULL_SCREEN);

    // The keys come 30 ms apart, as from a held key.
    let before = session.written();
    let times = (1..RECORDS)
        .map(|_| session.paced(DOWN, Duration::from_millis(30)))
        .collect();
    println!(
        "a held key: {} bytes a move",
        (session.written() - before) / (RECORDS as usize - 1)
    );
    report("a key that is held", times);

    // Each letter is typed while the neighbours are being fetched.
    let type_in_next = |_| {
        session.paced(UP, Duration::from_millis(130));
        let time = session.paced("x", Duration::from_millis(30));
        session.paced("\x1b", Duration::from_millis(60));
        time
    };
    report(
        "a key beside a picture",
        (0..20).map(type_in_next).collect(),
    );

    session.rest();
    let (bytes, ticks) = (session.written(), session.cpu_ticks());
    thread::sleep(Duration::from_secs(1));
    println!(
        "1 s idle: {} bytes, {} clock ticks\n",
        session.written() - bytes,
        session.cpu_ticks() - ticks
    );
}

/// Broad shapes under a fine grain, which compresses about as badly as a scanned photograph.
fn photograph(x: u32, y: u32, seed: u32) -> [u8; 3] {
    let grain = (x.wrapping_mul(2_654_435_761) ^ y.wrapping_mul(40_503).rotate_left(17))
        .wrapping_mul(2_246_822_519)
        >> 27;
    let tone = (x / 5 + seed * 37) % 120 + (y / 3 + x / 11) % 90 + grain;
    [tone as u8, (tone * 7 / 8) as u8, (tone * 2 / 3) as u8]
}

fn sheet(folder: &Path, name: &str, files: &[String]) -> PathBuf {
    let rows: String = files
        .iter()
        .map(|file| format!("Item {file},{file}\n"))
        .collect();
    let path = folder.join(name);
    fs::write(&path, format!("Title,File Name\n{rows}")).unwrap();
    path
}

fn postcards(folder: &Path) -> PathBuf {
    let names: Vec<String> = (0..RECORDS).map(|n| format!("card{n}.jpg")).collect();
    // Four pictures are enough, since recto takes each file for another.
    for (n, name) in names.iter().enumerate() {
        if n < 4 {
            let image = RgbImage::from_fn(1500, 1000, |x, y| Rgb(photograph(x, y, n as u32)));
            image.save(folder.join(name)).unwrap();
        } else {
            fs::copy(folder.join(&names[n % 4]), folder.join(name)).unwrap();
        }
    }
    sheet(folder, "postcards.csv", &names)
}

/// An uncompressed RGB TIFF in one strip, as scanners write it.
fn master(folder: &Path) -> PathBuf {
    let band = RgbImage::from_fn(MASTER.0, 480, |x, y| Rgb(photograph(x, y, 0)));
    let pixels = band.repeat(MASTER.1 as usize / 480);
    let length = pixels.len() as u32;
    // Width, height, bits, compression, colour model, strip offset, samples, strip rows and bytes.
    let tags = [
        (256, MASTER.0),
        (257, MASTER.1),
        (258, 8),
        (259, 1),
        (262, 2),
        (273, 8),
        (277, 3),
        (278, MASTER.1),
        (279, length),
    ];
    let mut tiff = [&b"II*\0"[..], &(8 + length).to_le_bytes(), &pixels].concat();
    tiff.extend((tags.len() as u16).to_le_bytes());
    for (tag, value) in tags {
        const LONG: u32 = 4;
        tiff.extend(
            [tag | LONG << 16, 1, value]
                .into_iter()
                .flat_map(u32::to_le_bytes),
        );
    }
    tiff.extend([0; 4]);
    fs::write(folder.join("master.tif"), tiff).unwrap();
    sheet(folder, "master.csv", &["master.tif".to_owned()])
}
