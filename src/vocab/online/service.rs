//! A service, as the configuration describes it.

use std::time::Duration;

use serde::Deserialize;

/// What the publisher of suggest2 asks for. A block could shut out a whole library.
const SUGGEST2_INTERVAL: Duration = Duration::from_secs(3);
const DEFAULT_INTERVAL: Duration = Duration::from_secs(1);
const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Service {
    pub name: String,
    pub(super) protocol: Protocol,
    pub(super) address: String,
    /// The type of entity to ask a reconciliation service for.
    #[serde(rename = "type")]
    pub(super) entity_type: Option<String>,
    /// A result's URI, with `{{id}}` for its id.
    pub(super) uri: Option<String>,
    /// Every topic when empty.
    #[serde(default, rename = "for")]
    topics: Vec<Topic>,
    interval: Option<Seconds>,
    timeout: Option<Seconds>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Protocol {
    Suggest2,
    Reconciliation,
}

/// What a field holds, which decides the services that it is looked up in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Topic {
    Names,
    Subjects,
    Genres,
    Places,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "f64")]
struct Seconds(Duration);

impl TryFrom<f64> for Seconds {
    type Error = &'static str;

    fn try_from(seconds: f64) -> Result<Self, Self::Error> {
        if !(0.0..=600.0).contains(&seconds) {
            return Err("give a number of seconds from 0 to 600");
        }
        Ok(Self(Duration::from_secs_f64(seconds)))
    }
}

impl Service {
    pub fn covers(&self, topic: Topic) -> bool {
        self.topics.is_empty() || self.topics.contains(&topic)
    }

    /// The least time between two requests.
    pub(super) fn interval(&self) -> Duration {
        let given = self.interval.map_or(DEFAULT_INTERVAL, |seconds| seconds.0);
        match self.protocol {
            Protocol::Suggest2 => given.max(SUGGEST2_INTERVAL),
            Protocol::Reconciliation => given,
        }
    }

    pub(super) fn timeout(&self) -> Duration {
        self.timeout.map_or(DEFAULT_TIMEOUT, |seconds| seconds.0)
    }
}
