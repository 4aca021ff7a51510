//! Getting escape sequences through tmux to the terminal around it.

use std::env;
use std::process::{Command, Stdio};

/// SSH passes `TERM` on but not `TMUX`, so this is also true of a tmux on the user's own computer.
pub fn is_around() -> bool {
    is_local() || env::var("TERM").is_ok_and(|term| term.starts_with("tmux"))
}

pub fn is_local() -> bool {
    env::var_os("TMUX").is_some_and(|socket| !socket.is_empty())
}

pub fn wrap(sequence: &str, in_tmux: bool) -> String {
    if in_tmux {
        format!("\x1bPtmux;{}\x1b\\", sequence.replace('\x1b', "\x1b\x1b"))
    } else {
        sequence.to_owned()
    }
}

/// Lets this pane's sequences through, until it is dropped.
pub struct Passthrough {
    was_off: bool,
}

impl Passthrough {
    pub fn allow() -> Self {
        let was_off = matches!(display("#{allow-passthrough}").as_str(), "0" | "off");
        if was_off {
            set_option(&["allow-passthrough", "on"]);
        }
        Self { was_off }
    }
}

impl Drop for Passthrough {
    fn drop(&mut self) {
        if self.was_off {
            set_option(&["-u", "allow-passthrough"]);
        }
    }
}

/// Whether the terminal's replies would come to this pane, and not be typed into another.
pub fn has_keyboard() -> bool {
    display("#{?session_attached,1,0}#{window_active}#{pane_active}#{pane_in_mode}") == "1110"
}

fn display(format: &str) -> String {
    run(&["display-message", "-p"], &[format])
}

fn set_option(arguments: &[&str]) {
    run(&["set-option", "-p"], arguments);
}

fn run(command: &[&str], arguments: &[&str]) -> String {
    let Ok(pane) = env::var("TMUX_PANE") else {
        return String::new();
    };
    let mut tmux = Command::new("tmux");
    tmux.args(command).args(["-t", &pane]).args(arguments);
    let output = tmux.stdin(Stdio::null()).output();
    output.map_or(String::new(), |output| {
        String::from_utf8_lossy(&output.stdout).trim().to_owned()
    })
}
