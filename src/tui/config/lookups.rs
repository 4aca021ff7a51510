//! `lookups.toml`: whether online look-ups are allowed, and which services they ask.
//!
//! It is apart from the other settings because a mistake here must not fall back on the defaults.

use serde::Deserialize;

use crate::profile::read_toml;
use crate::tui::text;
use crate::vocab::online::Service;
use crate::xdg;

const FILE_NAME: &str = "lookups.toml";
const BUNDLED: &str = include_str!("../../../vocab/services.toml");

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Lookups {
    #[serde(default, rename = "format")]
    _format: u32,
    enabled: Option<bool>,
    #[serde(rename = "service")]
    services: Option<Vec<Service>>,
}

/// The user's services, or else the server's, or else the bundled ones. Any one file can turn
/// look-ups off, and no other turns them on again. The error is a message for the user.
pub fn services() -> Result<Vec<Service>, String> {
    let mut services = None;
    for folder in xdg::system_config_dirs()
        .into_iter()
        .rev()
        .chain(xdg::config_dir())
    {
        let path = folder.join(FILE_NAME);
        if !path.try_exists().unwrap_or(true) {
            continue;
        }
        let file: Lookups = read_toml(&path).map_err(|mistake| {
            format!(
                "Online look-ups are off until this is mended. {}",
                text::sentence(mistake)
            )
        })?;
        if file.enabled == Some(false) {
            return Err(format!(
                "Online look-ups are turned off in {}.",
                path.display()
            ));
        }
        services = file.services.or(services);
    }
    // No test may reach the real services.
    Ok(services.unwrap_or_else(|| if cfg!(test) { Vec::new() } else { bundled() }))
}

fn bundled() -> Vec<Service> {
    let file: Lookups = toml::from_str(BUNDLED).expect("a test parses this file");
    file.services.unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::vocab::online::Topic;

    #[test]
    fn every_topic_has_bundled_services_but_tests_get_none() {
        for topic in [Topic::Names, Topic::Subjects, Topic::Genres, Topic::Places] {
            assert!(
                bundled()
                    .iter()
                    .filter(|service| service.covers(topic))
                    .count()
                    > 1
            );
        }
        assert!(services().unwrap().is_empty());
    }
}
