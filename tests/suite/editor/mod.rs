//! The editor in a pseudo-terminal.

mod pictures;
mod sharing;
mod terminal;
mod two_users;

use rustix::process::Signal;

use crate::support::{RECTO, Sandbox};
use terminal::Terminal;

const SHEET: &str = "Title,Date,Language,Authorized Subject Terms\r\n\
    [Depot at Marshall],1906,fra,Floods\r\n\
    [Cotton Wagons],ca. 1910,eng,Wagons\r\n";

fn opened(sandbox: &Sandbox) -> Terminal {
    let mut terminal = Terminal::start(sandbox, &["sheet.csv", "--profile", "smu"]);
    terminal.wait_for("Cotton Wagons");
    terminal
}

fn sandbox_with_sheet() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("sheet.csv", SHEET);
    sandbox
}

#[test]
fn a_cataloger_fixes_picks_pastes_and_saves() {
    let sandbox = sandbox_with_sheet();
    let mut terminal = opened(&sandbox);
    terminal.go_to("C2").wait_for("fre").ctrl('e');
    terminal.go_to("D2").ctrl('k').send("railraod bridges\r");
    terminal
        .go_to("A3")
        .send("\x1b[200~[Hay Wagons]\t1911\x1b[201~")
        .ctrl('s')
        .ctrl('q');
    assert_eq!(terminal.wait_for_exit(), 0);
    terminal.wait_until_restored();
    let expected = SHEET
        .replace("fra,Floods", "fre,Floods; Railroad bridges")
        .replace("[Cotton Wagons],ca. 1910", "[Hay Wagons],1911");
    assert_eq!(sandbox.read("sheet.csv"), expected);
}

#[test]
fn a_long_burst_of_keys_is_answered_without_another_key() {
    let sandbox = sandbox_with_sheet();
    opened(&sandbox)
        .send(&format!("{} at last", "x".repeat(1500)))
        .wait_for("at last");
}

#[test]
fn the_panes_follow_the_window() {
    let sandbox = sandbox_with_sheet();
    opened(&sandbox)
        .resize(160, 45)
        .wait_for("║─ Record 1 of 2")
        .resize(20, 5)
        .wait_for("bigger");
}

#[test]
fn a_copy_reaches_the_terminals_clipboard() {
    let sandbox = sandbox_with_sheet();
    opened(&sandbox)
        .go_to("B2")
        .ctrl('c')
        .wait_for_output("\x1b]52;c;MTkwNg==");
}

#[test]
fn control_characters_in_a_cell_never_reach_the_terminal() {
    let sandbox = Sandbox::new();
    sandbox.write("sheet.csv", SHEET.replace("Depot", "\x1b]0;Depot\x07"));
    let mut terminal = opened(&sandbox);
    terminal
        .wait_for("␛]0;Depot␇")
        .send("\r")
        .wait_for("cancel");
    assert!(!terminal.output().contains("\x1b]") && !terminal.output().contains('\x07'));
}

#[test]
fn a_signal_restores_the_terminal() {
    let sandbox = sandbox_with_sheet();
    let mut terminal = opened(&sandbox);
    terminal.signal(Signal::TERM).wait_for_exit();
    terminal.wait_until_restored();
}

#[test]
fn a_file_that_cannot_be_read_is_named_on_a_restored_terminal() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, &["missing.csv"]);
    assert_eq!(terminal.wait_for_exit(), 2);
    terminal
        .wait_for("recto: cannot read missing.csv")
        .wait_until_restored();
}

#[test]
fn the_demo_opens_with_mistakes_to_mend() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, &["--demo"]);
    terminal.wait_for("smu-demo.csv").wait_for("✖").ctrl('q');
    assert_eq!(terminal.wait_for_exit(), 0);
}

#[test]
fn without_a_terminal_the_editor_says_what_to_do() {
    assert!(
        sandbox_with_sheet()
            .run(&["sheet.csv"])
            .exits(2)
            .stderr
            .contains("needs a terminal")
    );
}

#[test]
fn recto_alone_offers_the_sheet_that_was_open_last() {
    let sandbox = sandbox_with_sheet();
    opened(&sandbox).ctrl('q').wait_for_exit();
    Terminal::start(&sandbox, &[])
        .wait_for("recent")
        .send("\r")
        .wait_for("Cotton Wagons");
}

#[test]
fn a_key_that_arrives_in_pieces_is_not_typed_into_the_cell() {
    let sandbox = sandbox_with_sheet();
    let mut terminal = opened(&sandbox);
    terminal
        .send_in_pieces(&["\x1b", "[B"])
        .wait_for("A3 Title")
        .send_in_pieces(&["\x1b", "[1;5H"])
        .wait_for("A2 Title")
        .send("x")
        .wait_for("cancel")
        .send("\x1b")
        .wait_for("quit")
        .ctrl('q');
    assert_eq!(terminal.wait_for_exit(), 0);
}

#[test]
fn ctrl_h_is_backspace_only_where_it_is_the_erase_character() {
    let sandbox = sandbox_with_sheet();
    for (erase, shown) in [("^?", "Find and replace"), ("^H", "accent or symbol")] {
        let script = format!("stty erase '{erase}'; exec \"$0\" sheet.csv");
        let mut terminal = Terminal::start_program(&sandbox, "sh", &["-c", &script, RECTO]);
        terminal.wait_for("Cotton Wagons").ctrl('h').wait_for(shown);
        terminal.signal(Signal::KILL).wait_for_exit();
    }
}
