//! docs/keys.md lists what the command table holds.

use std::fmt::Write;
use std::{env, fs};

use crate::tui::commands::GROUPS;
use crate::tui::keymap::Keymap;

const MARK: &str = "<!-- Generated from the command table: UPDATE_DOCS=1 cargo test -->\n";

#[test]
fn the_key_reference_is_current() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/keys.md");
    let written = fs::read_to_string(path).unwrap();
    let (keymap, mut page) = (
        Keymap::default(),
        written.split_once(MARK).unwrap().0.to_owned() + MARK,
    );
    for group in GROUPS {
        writeln!(
            page,
            "\n## {}\n\n| Key | Does | Command |\n|---|---|---|",
            group.title
        )
        .unwrap();
        for command in group.commands {
            let keys: Vec<String> = keymap
                .keys(command.name)
                .map(|key| key.to_string())
                .collect();
            writeln!(
                page,
                "| {} | {} | `{}` |",
                keys.join(", "),
                command.title,
                command.name
            )
            .unwrap();
        }
    }
    if env::var_os("UPDATE_DOCS").is_some() {
        fs::write(path, &page).unwrap();
    } else {
        assert!(
            written == page,
            "docs/keys.md is out of date: run UPDATE_DOCS=1 cargo test"
        );
    }
}
