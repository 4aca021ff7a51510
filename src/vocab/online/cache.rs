//! The results of earlier look-ups, a file for each. One that cannot be read counts as absent.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_128;

use super::{Found, Service};
use crate::file::write_atomically;

const FORMAT: u32 = 1;
const MAX_AGE: Duration = Duration::from_secs(30 * 24 * 60 * 60);
/// A service in trouble may answer every query with nothing.
const MAX_AGE_IF_EMPTY: Duration = Duration::from_secs(60 * 60);

#[derive(Serialize, Deserialize)]
struct Stored {
    format: u32,
    found: Vec<Found>,
}

pub struct Entry(PathBuf);

impl Entry {
    pub fn new(folder: &Path, service: &Service, query: &str) -> Self {
        let parts = [
            Some(&*service.address),
            service.entity_type.as_deref(),
            service.uri.as_deref(),
            Some(query),
        ];
        let request = parts.map(Option::unwrap_or_default).join("\n");
        Self(folder.join(format!("{:032x}.json", xxh3_128(request.as_bytes()))))
    }

    pub fn read(&self) -> Option<Vec<Found>> {
        let modified = fs::metadata(&self.0).ok()?.modified().ok()?;
        let stored: Stored = serde_json::from_slice(&fs::read(&self.0).ok()?).ok()?;
        let max_age = if stored.found.is_empty() {
            MAX_AGE_IF_EMPTY
        } else {
            MAX_AGE
        };
        let is_fresh = modified.elapsed().unwrap_or_default() < max_age;
        (stored.format == FORMAT && is_fresh).then_some(stored.found)
    }

    /// A failure only means asking again next time.
    pub fn write(&self, found: &[Found]) {
        let stored = Stored {
            format: FORMAT,
            found: found.to_vec(),
        };
        let _ = write_atomically(&self.0, |out| Ok(serde_json::to_writer(out, &stored)?));
    }
}
