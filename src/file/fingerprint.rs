//! Telling whether a file's bytes are still the same.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::Xxh3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Fingerprint {
    length: u64,
    hash: u64,
}

impl Fingerprint {
    pub(super) fn matches(self, path: &Path) -> bool {
        fs::metadata(path).is_ok_and(|file| file.is_file() && file.len() == self.length)
            && File::open(path).and_then(Self::of).ok() == Some(self)
    }

    pub fn of(mut bytes: impl Read) -> io::Result<Self> {
        let (mut hasher, mut length) = (Xxh3::new(), 0);
        let mut block = vec![0; 1 << 17];
        loop {
            let count = bytes.read(&mut block)?;
            if count == 0 {
                let hash = hasher.digest();
                return Ok(Self { length, hash });
            }
            hasher.update(&block[..count]);
            length += count as u64;
        }
    }
}
