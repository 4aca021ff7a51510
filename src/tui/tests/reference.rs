//! The docs list what the tables of commands and operations hold.

use std::fmt::Write;

use crate::batch::OPERATIONS;
use crate::generated_docs::keep_current;
use crate::tui::config::{Command, Keymap, Preset};

#[test]
fn the_key_reference_is_current() {
    let (keymap, mut page) = (
        Keymap::new(Preset::Excel, &Default::default()).0,
        String::new(),
    );
    for group in Command::groups() {
        writeln!(
            page,
            "\n## {}\n\n| Key | Does | Command |\n|---|---|---|",
            group.title
        )
        .unwrap();
        for command in &group.commands {
            let keys: Vec<String> = keymap.keys(*command).collect();
            writeln!(
                page,
                "| {} | {} | `{}` |",
                keys.join(", "),
                command.title(),
                command.name()
            )
            .unwrap();
        }
    }
    keep_current("keys.md", &page);
}

#[test]
fn the_list_of_operations_is_current() {
    let mut page = "\n| Operation | Does | Example |\n|---|---|---|\n".to_owned();
    for operation in OPERATIONS {
        writeln!(
            page,
            "| `{}` | {} | `{}` |",
            operation.usage(),
            operation.title,
            operation.example.replace('|', "\\|")
        )
        .unwrap();
    }
    keep_current("batch.md", &page);
}
