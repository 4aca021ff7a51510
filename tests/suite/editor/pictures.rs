//! Asking the terminal about graphics, with the test as the terminal.

use super::terminal::Terminal;
use super::{opened, sandbox_with_sheet};
use crate::support::Sandbox;

const LAST_QUESTION: &str = "\x1b[c";
const F10: &str = "\x1b[21~";

fn with_a_picture(settings: &str) -> (Sandbox, Terminal) {
    let sandbox = Sandbox::new();
    sandbox.write("sheet.csv", "Title,File Name\nDepot,depot.png\n");
    sandbox.write(".config/recto/config.toml", settings);
    image::RgbImage::new(30, 20)
        .save(sandbox.path("depot.png"))
        .unwrap();
    let mut terminal = Terminal::start(&sandbox, &["sheet.csv", "--files", "."]);
    terminal.wait_for("F10 picture");
    (sandbox, terminal)
}

#[test]
fn the_replies_choose_the_protocol_and_every_key_among_them_is_typed() {
    for (reply, picture) in [
        ("\x1b_Gi=31;OK\x1b\\", "a=T,U=1"),
        ("\x1bP>|iTerm2 3.5\x1b\\", "\x1b]1337;File="),
        ("", "\x1b\\\x1b8"),
    ] {
        let (sandbox, mut terminal) = with_a_picture("");
        assert!(!terminal.output().contains(LAST_QUESTION));
        terminal
            .send(F10)
            .send("Caf")
            .wait_for_output(LAST_QUESTION);
        let (start, end) = reply.split_at(reply.len() / 2);
        terminal.send_in_pieces(&["é ", start, end, "an\x1b[6;8;4td", "\x1b[?62;", "4c d"]);
        terminal
            .wait_for_output(picture)
            .send("epot\r")
            .ctrl('s')
            .ctrl('q');
        assert_eq!(terminal.wait_for_exit(), 0);
        assert_eq!(
            sandbox.read("sheet.csv"),
            "Title,File Name\nCafé and depot,depot.png\n"
        );
    }
}

#[test]
fn a_setting_overrides_the_terminal_which_is_then_not_asked() {
    let (_sandbox, mut terminal) = with_a_picture("pictures = \"iterm2\"\n");
    terminal.send(F10).wait_for_output("\x1b]1337;File=");
    assert!(!terminal.output().contains(LAST_QUESTION));
}

#[test]
fn without_pictures_the_terminal_is_not_asked() {
    let sandbox = sandbox_with_sheet();
    let mut terminal = opened(&sandbox);
    terminal
        .resize(160, 45)
        .wait_for("║")
        .ctrl('q')
        .wait_for_exit();
    assert!(!terminal.output().contains(LAST_QUESTION));
}
