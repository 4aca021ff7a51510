//! The commands, as data. One table feeds the keymap, the palette, the key bar, the help screen
//! and docs/keys.md. What each command does is in `tui::commands`.

mod spec;
mod synonyms;
mod table;

use std::sync::LazyLock;

use crate::batch::OPERATIONS;
use spec::{KeyBarEntry, Needs};
pub use spec::{Scope, When};
pub use table::Command;

/// The commands under one heading of the help screen.
pub struct CommandGroup {
    pub title: &'static str,
    pub commands: Vec<Command>,
}

static GROUPS: LazyLock<Vec<CommandGroup>> = LazyLock::new(|| {
    let listed = || table::GROUPS.iter().flat_map(|(_, commands)| *commands);
    let mut groups = Vec::new();
    for &(title, commands) in table::GROUPS {
        // Moving and selecting come last, since everyone knows those keys.
        if commands.contains(&Command::Up) {
            let unlisted = (0..OPERATIONS.len())
                .filter(|&n| listed().all(|command| command.name() != OPERATIONS[n].name));
            groups.push(CommandGroup {
                title: "Batch operations",
                commands: unlisted.map(Command::Operation).collect(),
            });
        }
        groups.push(CommandGroup {
            title,
            commands: commands.to_vec(),
        });
    }
    groups
});

impl Command {
    /// The table's groups, and one for the batch operations that have no line in it.
    pub fn groups() -> &'static [CommandGroup] {
        &GROUPS
    }

    pub fn all() -> impl Iterator<Item = Self> {
        GROUPS.iter().flat_map(|group| &group.commands).copied()
    }

    /// Looks up a name that a user wrote in a keymap or a lesson.
    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|command| command.name() == name)
    }

    pub fn name(self) -> &'static str {
        self.spec().name
    }

    pub fn title(self) -> &'static str {
        self.spec().title
    }

    /// Other programs' words for it, with commas between them.
    pub fn synonyms(self) -> &'static str {
        let name = self.name();
        let found = synonyms::SYNONYMS.iter().find(|(own, _)| *own == name);
        found.map_or("", |(_, phrases)| phrases)
    }

    pub fn default_keys(self) -> &'static [&'static str] {
        self.spec().keys
    }

    pub fn scope(self) -> Scope {
        self.spec().scope
    }

    pub fn needs(self) -> Needs {
        self.spec().needs
    }

    pub fn key_bar_entry(self) -> Option<KeyBarEntry> {
        self.spec().key_bar
    }

    /// The command that does to a cell what this one does to the text being typed.
    pub fn sheet_equivalent(self) -> Self {
        match self {
            Self::CharacterText => Self::Character,
            Self::TitleCaseText => Self::TitleCase,
            Self::FixText => Self::Fix,
            Self::CopyText => Self::Copy,
            Self::CutText => Self::Cut,
            Self::PasteText => Self::Paste,
            other => other,
        }
    }
}
