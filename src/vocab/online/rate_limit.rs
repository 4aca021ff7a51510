//! Spaces the requests to one host, across all of a user's editors.
//!
//! A file for each host has the earliest time of its next request. It is locked during a request.

use std::fs::{self, File, TryLockError};
use std::io::{self, Read};
use std::os::unix::fs::FileExt;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::{Duration, Instant, SystemTime, UNIX_EPOCH};

use serde::{Deserialize, Serialize};

use super::LookupError;

const FORMAT: u32 = 1;
const POLL: Duration = Duration::from_millis(25);
/// An editor that is suspended during a request keeps the lock.
const MAX_WAIT_FOR_LOCK: Duration = Duration::from_secs(30);
/// A longer pause is reported, not waited out.
const MAX_WAIT: Duration = Duration::from_secs(5);

#[derive(Serialize, Deserialize)]
struct Pause {
    format: u32,
    /// Since the Unix epoch.
    from: Duration,
    length: Duration,
}

/// The right to send one request. The pause before the next starts when this is dropped.
pub struct Permit {
    file: File,
    pub pause: Duration,
}

impl Permit {
    pub fn wait_for(
        folder: &Path,
        host: &str,
        interval: Duration,
        cancelled: &AtomicBool,
    ) -> Result<Self, LookupError> {
        let unwritable = |cause| LookupError::Folder {
            folder: folder.into(),
            cause,
        };
        let check_cancelled = || match cancelled.load(Ordering::Relaxed) {
            true => Err(LookupError::Cancelled),
            false => Ok(()),
        };
        fs::create_dir_all(folder).map_err(unwritable)?;
        let mut file = File::options()
            .read(true)
            .write(true)
            .create(true)
            .truncate(false)
            .open(folder.join(format!("{host}.pause")))
            .map_err(unwritable)?;
        let started = Instant::now();
        loop {
            check_cancelled()?;
            match file.try_lock() {
                Ok(()) => break,
                Err(TryLockError::Error(cause)) => return Err(unwritable(cause)),
                Err(_) if started.elapsed() > MAX_WAIT_FOR_LOCK => return Err(LookupError::Busy),
                Err(_) => thread::sleep(POLL),
            }
        }
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes).map_err(unwritable)?;
        let left = match serde_json::from_slice::<Pause>(&bytes) {
            Ok(pause) if pause.format == FORMAT => pause
                .length
                .saturating_sub(now().saturating_sub(pause.from)),
            _ if bytes.is_empty() => Duration::ZERO,
            _ => interval,
        };
        if left > MAX_WAIT.max(interval) {
            return Err(LookupError::Throttled(left.as_secs().saturating_add(1)));
        }
        let end = Instant::now() + left;
        while Instant::now() < end {
            thread::sleep(POLL);
            check_cancelled()?;
        }
        let permit = Self {
            file,
            pause: interval,
        };
        // Written now as well, in case the editor is killed during the request.
        permit.start_pause().map_err(unwritable)?;
        Ok(permit)
    }

    fn start_pause(&self) -> io::Result<()> {
        let pause = Pause {
            format: FORMAT,
            from: now(),
            length: self.pause,
        };
        let bytes = serde_json::to_vec(&pause)?;
        self.file.write_all_at(&bytes, 0)?;
        self.file.set_len(bytes.len() as u64)
    }
}

impl Drop for Permit {
    fn drop(&mut self) {
        let _ = self.start_pause();
    }
}

fn now() -> Duration {
    SystemTime::now()
        .duration_since(UNIX_EPOCH)
        .unwrap_or_default()
}
