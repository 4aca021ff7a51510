//! A group's folder, used by two real accounts whose umask keeps their files private.

use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, chown};
use std::process::Command;

use super::Terminal;
use crate::support::{RECTO, Sandbox};

const GROUP: u32 = 61000;
const USERS: [u32; 2] = [61001, 61002];
const SHEET: &str = "Title,Date,Subject\nDepot,1906-13-45,\nWharf,1907-14-45,\n";

fn group_folder() -> Sandbox {
    let has_setpriv = Command::new("setpriv").arg("--version").output().is_ok();
    assert!(
        rustix::process::getuid().is_root() && has_setpriv,
        "acting as two users needs root and setpriv"
    );
    let sandbox = Sandbox::new();
    // The build folder may be closed to other users.
    fs::hard_link(RECTO, sandbox.path("recto"))
        .or_else(|_| fs::copy(RECTO, sandbox.path("recto")).map(drop))
        .unwrap();
    sandbox.write("a.csv", SHEET);
    sandbox.write("b.csv", SHEET);
    for (name, mode) in [("", 0o2770), ("a.csv", 0o660), ("b.csv", 0o660)] {
        chown(sandbox.path(name), None, Some(GROUP)).unwrap();
        fs::set_permissions(sandbox.path(name), Permissions::from_mode(mode)).unwrap();
    }
    sandbox
}

fn run_as(sandbox: &Sandbox, user: u32, arguments: &str) -> Terminal {
    let script = format!(
        "umask 077; XDG_STATE_HOME=$PWD/.state-{user} \
         exec setpriv --reuid {user} --regid {user} --groups {GROUP} ./recto {arguments}"
    );
    Terminal::start_program(sandbox, "sh", &["-c", &script])
}

#[test]
#[ignore = "needs root and setpriv"]
fn the_second_cataloger_can_change_what_the_first_one_made() {
    let sandbox = group_folder();
    for (user, row, term) in [(USERS[0], 2, "Zzyzxqj"), (USERS[1], 3, "Qjxzzyv")] {
        let mut editor = run_as(&sandbox, user, "a.csv");
        editor.wait_for("Wharf").go_to(&format!("B{row}"));
        editor.ctrl('u').send("\r").wait_for("Dismissed");
        editor.ctrl('p').send("keep-profile\r").wait_for("now sets");
        editor.go_to(&format!("C{row}")).ctrl('k').send(term);
        editor
            .wait_for("propose")
            .send("\x1b[B\r\r")
            .wait_for("Proposed in");
        editor.ctrl('s').ctrl('q');
        assert_eq!(editor.wait_for_exit(), 0);
    }
    let (exceptions, proposals) = (
        sandbox.read("a.exceptions.toml"),
        sandbox.read("local-authorities.csv"),
    );
    assert!(exceptions.contains("1906-13-45") && exceptions.contains("1907-14-45"));
    assert!(proposals.contains("Zzyzxqj") && proposals.contains("Qjxzzyv"));
}

#[test]
#[ignore = "needs root and setpriv"]
fn another_users_private_file_keeps_no_sheet_from_opening() {
    let sandbox = group_folder();
    for name in ["local-authorities.csv", "recto.toml", "b.exceptions.toml"] {
        let path = sandbox.write(name, "");
        fs::set_permissions(&path, Permissions::from_mode(0o600)).unwrap();
        run_as(&sandbox, USERS[1], "b.csv")
            .wait_for("Wharf")
            .wait_for(name)
            .ctrl('q')
            .wait_for_exit();
        for (command, code) in [("check b.csv", 1), ("fix b.csv", 2)] {
            let mut run = run_as(&sandbox, USERS[1], command);
            assert_eq!(run.wait_for_exit(), code, "{command} with {name}");
            run.wait_for_output(name);
        }
        fs::remove_file(path).unwrap();
    }
}
