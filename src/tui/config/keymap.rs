//! Which keys run which command.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::command::{Command, Scope};
use crate::profile::advice;
use crate::tui::terminal::{BadKey, Key};

const VIM: &str = include_str!("../../../assets/keymaps/vim.toml");

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Preset {
    Excel,
    Vim,
}

pub struct Keymap {
    bindings: Vec<Binding>,
    /// Whether a letter that runs no command starts typing over the cell.
    pub overtypes: bool,
}

struct Binding {
    /// Pressed one after another.
    keys: Vec<Key>,
    command: Command,
}

impl Binding {
    fn read(keys: &str, command: Command) -> Result<Self, BadKey> {
        Ok(Self {
            keys: keys.split(' ').map(str::parse).collect::<Result<_, _>>()?,
            command,
        })
    }

    /// Whether one binding's keys are a prefix of the other's, so that one could never run.
    fn clashes_with(&self, other: &Self) -> bool {
        self.command.scope() == other.command.scope()
            && (self.keys.starts_with(&other.keys) || other.keys.starts_with(&self.keys))
    }

    fn name(&self) -> String {
        self.keys
            .iter()
            .map(Key::to_string)
            .collect::<Vec<_>>()
            .join(" ")
    }
}

impl Keymap {
    /// `overrides` replaces the keys of each command that it names. Also returns a message for each
    /// mistake and conflict in it.
    pub fn new(preset: Preset, overrides: &BTreeMap<String, Vec<String>>) -> (Self, Vec<String>) {
        let defaults = |command: Command| {
            command
                .default_keys()
                .iter()
                .filter_map(move |key| Binding::read(key, command).ok())
        };
        let mut keymap = Self {
            bindings: Command::all().flat_map(defaults).collect(),
            overtypes: preset == Preset::Excel,
        };
        if preset == Preset::Vim {
            // A quick Esc and k, or Esc and n, arrives as Alt with the letter.
            let is_kept =
                |it: &Binding| !matches!(it.command, Command::NextItem | Command::Starter);
            keymap.bindings.retain(is_kept);
            keymap.add(&toml::from_str(VIM).unwrap_or_default());
        }
        keymap
            .bindings
            .retain(|binding| !overrides.contains_key(binding.command.name()));
        let errors = keymap.add(overrides);
        (keymap, errors)
    }

    fn add(&mut self, keys: &BTreeMap<String, Vec<String>>) -> Vec<String> {
        let mut errors = Vec::new();
        for (name, keys) in keys {
            let Some(command) = Command::named(name) else {
                errors.push(format!(
                    "There is no command `{name}`.{}",
                    advice(name, Command::all().map(|command| command.name()))
                ));
                continue;
            };
            for binding in keys.iter().map(|keys| Binding::read(keys, command)) {
                match binding {
                    Ok(binding) => {
                        let lost = self
                            .bindings
                            .extract_if(.., |other| other.clashes_with(&binding))
                            .filter(|other| other.command != command);
                        errors.extend(lost.map(|other| {
                            format!(
                                "{} is given to both `{}` and `{name}`; it runs `{name}`.",
                                binding.name(),
                                other.command.name()
                            )
                        }));
                        self.bindings.push(binding);
                    }
                    Err(bad) => errors.push(format!("For `{name}`, {bad}.")),
                }
            }
        }
        errors
    }

    pub fn command(&self, keys: &[Key], scope: Scope) -> Option<Command> {
        self.bindings
            .iter()
            .find(|binding| binding.keys == keys && binding.command.scope() == scope)
            .map(|binding| binding.command)
    }

    /// Whether more keys after these would run a command.
    pub fn is_prefix(&self, keys: &[Key]) -> bool {
        self.bindings.iter().any(|binding| {
            binding.command.scope() == Scope::Sheet
                && binding.keys.len() > keys.len()
                && binding.keys.starts_with(keys)
        })
    }

    pub fn keys(&self, command: Command) -> impl Iterator<Item = String> {
        self.bindings
            .iter()
            .filter(move |binding| binding.command == command)
            .map(Binding::name)
    }

    /// How to tell the user to run a command: by its key, or else through the palette.
    pub fn how_to_run(&self, command: Command) -> String {
        self.keys(command)
            .next()
            .unwrap_or_else(|| self.through_palette(command.name()))
    }

    /// The palette's key, followed by what to type there.
    pub fn through_palette(&self, name: &str) -> String {
        match self.keys(Command::Palette).next() {
            Some(palette) => format!("{palette} {name}"),
            None => name.to_owned(),
        }
    }

    /// Replaces each `{command}` in a lesson's text with the way to run that command.
    pub fn expand_keys(&self, text: &str) -> String {
        let commands = text
            .split('{')
            .skip(1)
            .filter_map(|rest| Command::named(rest.split_once('}')?.0));
        commands.fold(text.to_owned(), |text, command| {
            text.replace(
                &format!("{{{}}}", command.name()),
                &self.how_to_run(command),
            )
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_default_key_runs_its_own_command() {
        let (keymap, _) = Keymap::new(Preset::Excel, &BTreeMap::new());
        for command in Command::all() {
            assert_eq!(
                Command::all()
                    .filter(|other| other.name() == command.name())
                    .count(),
                1
            );
            for name in command.default_keys() {
                let key: Key = name.parse().unwrap();
                assert_eq!(keymap.command(&[key], command.scope()), Some(command));
                assert!(
                    !key.is_ctrl('a') && !key.is_ctrl('b'),
                    "{name} belongs to screen or tmux"
                );
            }
        }
    }

    #[test]
    fn the_vim_preset_names_only_real_commands_and_keys() {
        let preset = toml::from_str(VIM).unwrap();
        assert_eq!(
            Keymap {
                bindings: Vec::new(),
                overtypes: false
            }
            .add(&preset),
            [""; 0]
        );
    }
}
