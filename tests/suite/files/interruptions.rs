//! Saves that are cut off, or that run out of room.

use std::process::Command;
use std::time::Instant;
use std::{fs, thread};

use crate::support::{Desk, RECTO};

fn desk_with_sheets() -> Desk {
    let desk = Desk::new();
    let records: String = (0..1500)
        .map(|n| format!("View {n} of the harbor,{}\n", 1900 + n % 50))
        .collect();
    desk.write("a.csv", format!("Title,Date\n{records}"));
    desk.run(&["convert", "a.csv", "-o", "a.xlsx"]).exits(0);
    desk
}

#[test]
fn a_kill_at_any_moment_leaves_the_old_file_or_the_new() {
    const KILLS: u32 = 20;
    let desk = desk_with_sheets();
    for name in ["a.csv", "a.xlsx"] {
        let (old, edit) = (
            fs::read(desk.path(name)).unwrap(),
            ["set", name, "B900", "edited"],
        );
        let start = Instant::now();
        desk.run(&edit).exits(0);
        let (whole_save, new) = (start.elapsed(), fs::read(desk.path(name)).unwrap());
        for moment in 0..KILLS {
            desk.write(name, &old);
            let mut saving = desk.command(&edit).spawn().unwrap();
            thread::sleep(whole_save * moment / (KILLS - 2));
            saving.kill().unwrap();
            saving.wait().unwrap();
            let left = fs::read(desk.path(name)).unwrap();
            assert!(
                left == old || left == new,
                "{name} is neither after kill {moment}"
            );
        }
        desk.run(&edit).exits(0);
    }
}

#[test]
fn running_out_of_room_is_reported_and_leaves_the_file_whole() {
    let desk = desk_with_sheets();
    for name in ["a.csv", "a.xlsx"] {
        let old = fs::read(desk.path(name)).unwrap();
        // A limit on the size of files fails a write part-way, as a full disk does.
        let mut limited = Command::new("sh");
        limited.args([
            "-c",
            "trap '' XFSZ; ulimit -f 4; exec \"$@\"",
            "sh",
            RECTO,
            "set",
            name,
            "B2",
            "edited",
        ]);
        let output = limited
            .current_dir(desk.path(""))
            .envs(desk.environment())
            .output()
            .unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert!(String::from_utf8_lossy(&output.stderr).contains("nothing was replaced"));
        assert_eq!(fs::read(desk.path(name)).unwrap(), old);
    }
    let names = desk
        .path("")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().file_name());
    assert_eq!(
        names
            .filter(|name| name.to_string_lossy().contains("recto"))
            .count(),
        0
    );
}
