//! The lists that can be installed, and the user's overrides of their addresses.

use std::collections::BTreeMap;
use std::sync::LazyLock;
use std::{fs, io};

use serde::Deserialize;

use super::InstallError;
use crate::xdg;

const SETTINGS_FILE: &str = "vocabularies.toml";
const SETTINGS_VERSION: i64 = 1;

pub static PUBLISHERS: LazyLock<Vec<Publisher>> = LazyLock::new(|| {
    #[derive(Deserialize)]
    struct File {
        publisher: Vec<Publisher>,
    }
    let file = toml::from_str::<File>(include_str!("../../../vocab/publishers.toml"));
    file.expect("a test reads this file").publisher
});

/// vocab/publishers.toml explains the fields.
#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Publisher {
    pub name: String,
    alias: Option<String>,
    pub title: String,
    pub description: String,
    pub size: usize,
    #[serde(default)]
    pub id_prefix: String,
    pub id_pattern: Option<String>,
    pub addresses: Vec<String>,
    #[serde(default)]
    pub fallbacks: Vec<Vec<String>>,
    #[serde(default)]
    pub members: Vec<Member>,
}

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Member {
    pub name: String,
    pub title: Option<String>,
    #[serde(default)]
    pub size: usize,
    pub heading: Option<String>,
    pub levels: Option<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Setting {
    addresses: Option<Vec<String>>,
    fallbacks: Option<Vec<Vec<String>>>,
    size: Option<usize>,
}

impl Publisher {
    /// Finds a publisher by its own name, or by the name of one of its lists.
    pub fn of(list: &str) -> Option<&'static Self> {
        PUBLISHERS
            .iter()
            .find(|each| each.name == list || each.member_name(list).is_some())
    }

    /// Like [`Self::of`], but also by an alias. A list of the user's own may have that name.
    pub fn installing(list: &str) -> Option<&'static Self> {
        let has_alias = |each: &&Self| each.alias.as_deref() == Some(list);
        Self::of(list).or_else(|| PUBLISHERS.iter().find(has_alias))
    }

    /// For a publisher with several lists, the name without its prefix: `collections` for
    /// `unt-collections`.
    pub fn member_name<'a>(&self, list: &'a str) -> Option<&'a str> {
        list.strip_prefix(&self.name)?
            .strip_prefix('-')
            .filter(|_| !self.members.is_empty())
    }

    pub fn member(&self, name: &str) -> Option<&Member> {
        let mut members = self.members.iter();
        members.find(|member| member.name.eq_ignore_ascii_case(name))
    }

    /// Applies the user's settings. Invalid settings are an error, so that nothing is fetched from
    /// an address that the user meant to replace.
    pub fn configured(&self) -> Result<Self, InstallError> {
        let mut publisher = self.clone();
        let Some(path) = xdg::config_dir().map(|folder| folder.join(SETTINGS_FILE)) else {
            return Ok(publisher);
        };
        let settings = match fs::read_to_string(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(publisher),
            text => text
                .map_err(|error| error.to_string())
                .and_then(|text| settings(&text)),
        };
        let mut settings = settings.map_err(|cause| InstallError::Settings { path, cause })?;
        if let Some(setting) = settings.remove(&self.name) {
            // Someone who names a mirror does not expect a request to the publisher.
            let none = setting.addresses.as_ref().map(|_| Vec::new());
            publisher.fallbacks = setting.fallbacks.or(none).unwrap_or(publisher.fallbacks);
            publisher.addresses = setting.addresses.unwrap_or(publisher.addresses);
            publisher.size = setting.size.unwrap_or(publisher.size);
        }
        Ok(publisher)
    }
}

fn settings(text: &str) -> Result<BTreeMap<String, Setting>, String> {
    let mut table: toml::Table = toml::from_str(text).map_err(|error| error.to_string())?;
    match table
        .remove("version")
        .and_then(|version| version.as_integer())
    {
        Some(SETTINGS_VERSION) => {}
        Some(version) if version > SETTINGS_VERSION => {
            return Err(format!(
                "it is for a newer recto (version {version}); upgrade recto"
            ));
        }
        _ => return Err(format!("it must start with `version = {SETTINGS_VERSION}`")),
    }
    if let Some(name) = table
        .keys()
        .find(|&name| PUBLISHERS.iter().all(|each| each.name != *name))
    {
        return Err(format!("[{name}] is none of {}", publisher_names()));
    }
    let settings: BTreeMap<String, Setting> =
        table.try_into().map_err(|error| error.to_string())?;
    let has_empty_set = |each: &Setting| {
        let fallbacks = each.fallbacks.iter().flatten();
        each.addresses.iter().chain(fallbacks).any(Vec::is_empty)
    };
    match settings.iter().find(|(_, each)| has_empty_set(each)) {
        Some((name, _)) => Err(format!("[{name}] needs at least one address")),
        None => Ok(settings),
    }
}

pub fn publisher_names() -> String {
    let names: Vec<&str> = PUBLISHERS.iter().map(|each| each.name.as_str()).collect();
    names.join(", ")
}
