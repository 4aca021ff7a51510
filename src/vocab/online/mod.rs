//! Looking a name or a term up in an online service. Only the user's explicit command comes here.

mod cache;
mod client;
mod error;
mod rate_limit;
mod reconciliation;
mod service;
mod suggest2;
#[cfg(test)]
pub mod test_server;
#[cfg(test)]
mod tests;

use std::path::Path;
use std::sync::atomic::AtomicBool;

use client::Client;
pub use error::LookupError;
use serde::{Deserialize, Serialize};
use service::Protocol;
pub use service::{Service, Topic};
use unicode_normalization::UnicodeNormalization;

/// How many results are asked for.
const LIMIT: usize = 20;

/// A heading that a service has.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Found {
    pub label: String,
    pub uri: String,
    /// What tells it from its namesakes, such as dates and occupations.
    pub summary: String,
    /// Its variants and sources.
    pub note: String,
}

/// Blocks until the service answers. `folder` keeps the replies and the time of the last request,
/// for all of the user's editors. Setting `cancelled` drops a request that is waiting for its turn.
pub fn look_up(
    service: &Service,
    query: &str,
    folder: &Path,
    cancelled: &AtomicBool,
) -> Result<Vec<Found>, LookupError> {
    let query = one_line(query);
    let entry = cache::Entry::new(folder, service, &query);
    if let Some(found) = entry.read() {
        return Ok(found);
    }
    let client = Client {
        service,
        folder,
        cancelled,
    };
    let mut found = match service.protocol {
        Protocol::Suggest2 => suggest2::search(&client, &query)?,
        Protocol::Reconciliation => reconciliation::search(&client, &query)?,
    };
    for found in &mut found {
        for text in [
            &mut found.label,
            &mut found.uri,
            &mut found.summary,
            &mut found.note,
        ] {
            *text = one_line(text);
        }
    }
    found.retain(|found| !found.label.is_empty());
    entry.write(&found);
    Ok(found)
}

/// With accents composed, as people type them, and with no control characters.
fn one_line(text: &str) -> String {
    let words = text.split(|c: char| c.is_whitespace() || c.is_control());
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
    words.join(" ").nfc().collect()
}
