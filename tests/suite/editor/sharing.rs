//! Interrupted runs and second users, with real processes.

use rustix::process::Signal;

use super::{SHEET, Terminal, opened, sandbox_with_sheet};
use crate::support::Sandbox;

fn with_an_edit(sandbox: &Sandbox) -> Terminal {
    let mut terminal = opened(sandbox);
    terminal.send("[Station]\r").wait_for("(unsaved)");
    terminal
}

fn recover_and_save(terminal: &mut Terminal) {
    terminal.wait_for("Recover").send("\r").ctrl('s').ctrl('q');
    assert_eq!(terminal.wait_for_exit(), 0);
}

#[test]
fn edits_survive_a_hang_up_and_a_kill_and_the_lock_clears_itself() {
    for signal in [Signal::HUP, Signal::KILL] {
        let sandbox = sandbox_with_sheet();
        with_an_edit(&sandbox).signal(signal).wait_for_exit();
        assert_eq!(sandbox.read("sheet.csv"), SHEET);
        recover_and_save(&mut Terminal::start(&sandbox, &["sheet.csv"]));
        assert_eq!(
            sandbox.read("sheet.csv"),
            SHEET.replace("Depot at Marshall", "Station")
        );
        assert_eq!(
            sandbox
                .path(".state/recto/journals")
                .read_dir()
                .unwrap()
                .count(),
            0
        );
        assert!(!sandbox.path(".sheet.csv.recto-lock").exists());
    }
}

#[test]
fn commands_that_write_respect_the_editors_lock() {
    let sandbox = sandbox_with_sheet();
    sandbox.write("other.csv", SHEET);
    let _editor = opened(&sandbox);
    for command in [
        "set sheet.csv B2 x",
        "fix sheet.csv",
        "convert other.csv -o sheet.csv",
        "set other.csv B2 x -o sheet.csv",
    ] {
        let refusal = sandbox
            .run(&command.split(' ').collect::<Vec<_>>())
            .exits(2)
            .stderr;
        assert!(refusal.contains("has it open in recto"), "{refusal}");
    }
    assert_eq!(sandbox.read("sheet.csv"), SHEET);
    sandbox
        .run(&["set", "sheet.csv", "B2", "x", "-o", "copy.csv"])
        .exits(0);
}

#[test]
#[cfg(target_os = "linux")]
fn an_editor_stranded_behind_a_dead_connection_can_be_taken_over() {
    let sandbox = sandbox_with_sheet();
    let mut stranded = with_an_edit(&sandbox);
    let mut again = opened(&sandbox);
    again
        .wait_for("read-only")
        .send("\r")
        .wait_for("Take over")
        .send("\x1b[1;5H\r");
    stranded.wait_for_exit();
    recover_and_save(&mut again);
    assert!(sandbox.read("sheet.csv").contains("[Station]"));
}

#[test]
fn a_journal_that_cannot_be_written_is_reported_and_saving_still_works() {
    let sandbox = sandbox_with_sheet();
    sandbox.write(".state", "a file where the folder should be");
    let mut terminal = opened(&sandbox);
    terminal
        .send("[Station]\r")
        .wait_for("Save soon")
        .ctrl('s')
        .wait_for("Saved");
}
