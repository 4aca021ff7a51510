//! Which keys run which command.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::commands::{self, Command, Scope};
use super::key::{BadKey, Key};
use crate::profile::advice;

const VIM: &str = include_str!("../../assets/keymaps/vim.toml");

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
    command: &'static Command,
}

impl Binding {
    fn read(keys: &str, command: &'static Command) -> Result<Self, BadKey> {
        Ok(Self {
            keys: keys.split(' ').map(str::parse).collect::<Result<_, _>>()?,
            command,
        })
    }

    /// One of the two could never be reached.
    fn clashes_with(&self, other: &Self) -> bool {
        self.command.scope == other.command.scope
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
    /// `own` replaces the keys of each command that it names. Also gives each mistake and conflict in it.
    pub fn new(preset: Preset, own: &BTreeMap<String, Vec<String>>) -> (Self, Vec<String>) {
        let usual = |command: &'static Command| {
            command
                .keys
                .iter()
                .filter_map(move |key| Binding::read(key, command).ok())
        };
        let mut keymap = Self {
            bindings: commands::all().flat_map(usual).collect(),
            overtypes: preset == Preset::Excel,
        };
        if preset == Preset::Vim {
            keymap.add(&toml::from_str(VIM).unwrap_or_default());
        }
        keymap
            .bindings
            .retain(|binding| !own.contains_key(binding.command.name));
        let reports = keymap.add(own);
        (keymap, reports)
    }

    fn add(&mut self, keys: &BTreeMap<String, Vec<String>>) -> Vec<String> {
        let mut reports = Vec::new();
        for (name, keys) in keys {
            let Some(command) = commands::named(name) else {
                reports.push(format!(
                    "There is no command `{name}`.{}",
                    advice(name, commands::all().map(|command| command.name))
                ));
                continue;
            };
            for binding in keys.iter().map(|keys| Binding::read(keys, command)) {
                match binding {
                    Ok(binding) => {
                        let lost = self
                            .bindings
                            .extract_if(.., |other| other.clashes_with(&binding))
                            .filter(|other| other.command.name != name);
                        reports.extend(lost.map(|other| {
                            format!(
                                "{} is given to both `{}` and `{name}`; it runs `{name}`.",
                                binding.name(),
                                other.command.name
                            )
                        }));
                        self.bindings.push(binding);
                    }
                    Err(bad) => reports.push(format!("For `{name}`, {bad}.")),
                }
            }
        }
        reports
    }

    pub fn command(&self, keys: &[Key], scope: Scope) -> Option<&'static Command> {
        self.bindings
            .iter()
            .find(|binding| binding.keys == keys && binding.command.scope == scope)
            .map(|binding| binding.command)
    }

    /// Whether more keys after these would run a command.
    pub fn awaits_more(&self, keys: &[Key]) -> bool {
        self.bindings.iter().any(|binding| {
            binding.command.scope == Scope::Sheet
                && binding.keys.len() > keys.len()
                && binding.keys.starts_with(keys)
        })
    }

    pub fn keys(&self, name: &str) -> impl Iterator<Item = String> {
        self.bindings
            .iter()
            .filter(move |binding| binding.command.name == name)
            .map(Binding::name)
    }

    /// How to tell the user to run a command: by its key, or else through the palette.
    pub fn mention(&self, name: &str) -> String {
        match (self.keys(name).next(), self.keys("palette").next()) {
            (Some(key), _) => key,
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
        let (keymap, _) = Keymap::new(Preset::Excel, &BTreeMap::new());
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
                    keymap.command(&[key], command.scope).unwrap().name,
                    command.name
                );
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
