//! Saves that are cut off, or that run out of room.

use std::os::unix::fs::PermissionsExt;
use std::process::Command;
use std::time::Instant;
use std::{fs, thread};

use crate::support::{RECTO, Sandbox};

fn desk_with_sheets() -> Sandbox {
    let sandbox = Sandbox::new();
    let records: String = (0..1500)
        .map(|n| format!("View {n} of the harbor,{}\n", 1900 + n % 50))
        .collect();
    sandbox.write("a.csv", format!("Title,Date\n{records}"));
    sandbox.run(&["convert", "a.csv", "-o", "a.xlsx"]).exits(0);
    sandbox
}

#[test]
fn a_kill_at_any_moment_leaves_the_old_file_or_the_new() {
    const KILLS: u32 = 20;
    let sandbox = desk_with_sheets();
    for name in ["a.csv", "a.xlsx"] {
        let (old, edit) = (
            fs::read(sandbox.path(name)).unwrap(),
            ["set", name, "B900", "edited"],
        );
        let start = Instant::now();
        sandbox.run(&edit).exits(0);
        let (whole_save, new) = (start.elapsed(), fs::read(sandbox.path(name)).unwrap());
        for moment in 0..KILLS {
            sandbox.write(name, &old);
            let mut saving = sandbox.command(&edit).spawn().unwrap();
            thread::sleep(whole_save * moment / (KILLS - 2));
            saving.kill().unwrap();
            saving.wait().unwrap();
            let left = fs::read(sandbox.path(name)).unwrap();
            assert!(
                left == old || left == new,
                "{name} is neither after kill {moment}"
            );
        }
        sandbox.run(&edit).exits(0);
    }
}

#[test]
fn running_out_of_room_is_reported_and_leaves_the_file_whole() {
    let sandbox = desk_with_sheets();
    for name in ["a.csv", "a.xlsx"] {
        let old = fs::read(sandbox.path(name)).unwrap();
        // A limit on the size of files fails a write part-way, as a full disk does.
        let mut limited = Command::new("sh");
        limited.args([
            "-c",
            "ulimit -f 4; exec \"$@\"",
            "sh",
            RECTO,
            "set",
            name,
            "B2",
            "edited",
        ]);
        let output = limited
            .current_dir(sandbox.path(""))
            .envs(sandbox.environment())
            .output()
            .unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert!(String::from_utf8_lossy(&output.stderr).contains("nothing was replaced"));
        assert_eq!(fs::read(sandbox.path(name)).unwrap(), old);
    }
    let names = sandbox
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

#[test]
fn new_files_are_shared_with_a_groups_folder_and_no_other_whatever_the_umask() {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", "Title\nDepot\n");
    let mode = |name: &str| sandbox.path(name).metadata().unwrap().permissions().mode() & 0o777;
    for (folder, file, subfolder) in [
        (0o2770, 0o660, 0o770),
        (0o775, 0o660, 0o770),
        (0o2750, 0o640, 0o750),
        (0o755, 0o600, 0o700),
        (0o700, 0o600, 0o700),
        (0o1777, 0o600, 0o700),
    ] {
        let name = format!("{folder:o}");
        fs::create_dir(sandbox.path(&name)).unwrap();
        fs::set_permissions(sandbox.path(&name), fs::Permissions::from_mode(folder)).unwrap();
        let script = "umask 077; \"$0\" new new.csv --profile dc && \"$0\" convert ../a.csv -o a.xlsx \
                      && \"$0\" convert ../a.csv --to oai-dc -o records/";
        let output = Command::new("sh")
            .args(["-c", script, RECTO])
            .current_dir(sandbox.path(&name))
            .envs(sandbox.environment())
            .output()
            .unwrap();
        assert!(output.status.success(), "{output:?}");
        let modes = ["new.csv", "a.xlsx", "records"].map(|made| mode(&format!("{name}/{made}")));
        assert_eq!(modes, [file, file, subfolder], "in a folder of mode {name}");
    }
}
