//! The user's `config.toml`.

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::Context;
use serde::Deserialize;

use super::keymap::Preset;
use crate::profile::{ProfileError, change_toml, read_toml, set_toml_value};
use crate::tui::terminal::graphics::PictureSetting;
use crate::tui::terminal::{Colors, capabilities};
use crate::xdg;

#[derive(Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    #[serde(rename = "format")]
    _format: u32,
    pub theme: String,
    pub keymap: Preset,
    pub mouse: bool,
    pub hints: bool,
    pub autofill: bool,
    pub colors: Colors,
    pub ascii: bool,
    pub pictures: PictureSetting,
    /// The user's own keys, by command name.
    pub keys: BTreeMap<String, Vec<String>>,
    /// Where changes are remembered.
    #[serde(skip)]
    path: Option<PathBuf>,
}

impl Default for Settings {
    fn default() -> Self {
        let variable = |name: &str| std::env::var(name).ok().filter(|value| !value.is_empty());
        Self {
            _format: 1,
            theme: "default".to_owned(),
            keymap: Preset::Excel,
            mouse: true,
            hints: true,
            autofill: true,
            colors: capabilities::detect_colors(variable),
            ascii: capabilities::detect_ascii(variable),
            pictures: PictureSetting::Auto,
            keys: BTreeMap::new(),
            path: None,
        }
    }
}

impl Settings {
    pub fn default_path() -> Option<PathBuf> {
        Some(xdg::config_dir()?.join("config.toml"))
    }

    /// A file with a mistake gives the defaults, so that it never stops a user from opening a
    /// sheet.
    pub fn load(path: Option<PathBuf>) -> (Self, Option<ProfileError>) {
        let (settings, mistake) = match path.as_deref().filter(|path| path.exists()).map(read_toml)
        {
            Some(Ok(settings)) => (settings, None),
            Some(Err(mistake)) => (Self::default(), Some(mistake)),
            None => (Self::default(), None),
        };
        (Self { path, ..settings }, mistake)
    }

    pub fn remember(&self, key: &str, value: impl Into<toml_edit::Value>) -> anyhow::Result<()> {
        let path = self
            .path
            .as_ref()
            .context("there is no home folder; set XDG_CONFIG_HOME")?;
        Ok(change_toml(path, |document| {
            set_toml_value(document, key, value);
            Some(())
        })?)
    }
}
