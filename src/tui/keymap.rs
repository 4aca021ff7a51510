//! Which key runs which command.

use super::commands::{self, Command, Scope};
use super::key::Key;

pub struct Keymap {
    bindings: Vec<(Key, &'static Command)>,
}

impl Default for Keymap {
    fn default() -> Self {
        let keys = |command: &'static Command| {
            command
                .keys
                .iter()
                .filter_map(move |key| Some((key.parse().ok()?, command)))
        };
        Self {
            bindings: commands::all().flat_map(keys).collect(),
        }
    }
}

impl Keymap {
    pub fn command(&self, key: Key, scope: Scope) -> Option<&'static Command> {
        let bound = self
            .bindings
            .iter()
            .find(|(bound, command)| *bound == key && command.scope == scope);
        bound.map(|(_, command)| *command)
    }

    pub fn keys(&self, name: &str) -> impl Iterator<Item = Key> {
        self.bindings
            .iter()
            .filter(move |(_, command)| command.name == name)
            .map(|(key, _)| *key)
    }

    /// How to tell the user to run a command: by its key, or else through the palette.
    pub fn mention(&self, name: &str) -> String {
        match (self.keys(name).next(), self.keys("palette").next()) {
            (Some(key), _) => key.to_string(),
            (None, Some(palette)) => format!("{palette} {name}"),
            (None, None) => name.to_owned(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_default_key_runs_its_own_command() {
        let keymap = Keymap::default();
        for command in commands::all() {
            assert_eq!(
                commands::all()
                    .filter(|other| other.name == command.name)
                    .count(),
                1
            );
            for name in command.keys {
                let key: Key = name.parse().unwrap();
                assert_eq!(
                    keymap.command(key, command.scope).unwrap().name,
                    command.name
                );
                assert!(
                    !key.is_ctrl('a') && !key.is_ctrl('b'),
                    "{name} belongs to screen or tmux"
                );
            }
        }
    }
}
