//! Why a look-up failed.

use std::io;
use std::path::PathBuf;

/// Worded to follow the service's name.
#[derive(Debug, thiserror::Error)]
pub enum LookupError {
    #[error("has an address that is not a web address. Correct it in lookups.toml.")]
    Address,
    #[error("could not be reached ({0}). Check the connection, or try again later.")]
    Unreachable(String),
    #[error("did not answer in time. Try again later.")]
    TimedOut,
    #[error("has had too many requests. Try again in {0} seconds.")]
    Throttled(u64),
    #[error("answered with error {0}. Try again later, or check its address in lookups.toml.")]
    Status(u16),
    #[error(
        "sent a reply that recto cannot read. Try again later, or check its address in lookups.toml."
    )]
    Unreadable,
    #[error("was not asked, because recto cannot write in {} ({cause}). Set XDG_CACHE_HOME to a folder of your own.", .folder.display())]
    Folder { folder: PathBuf, cause: io::Error },
    #[error("is busy with another of your look-ups. Try again.")]
    Busy,
    #[error("was not asked.")]
    Cancelled,
}

impl From<ureq::Error> for LookupError {
    fn from(error: ureq::Error) -> Self {
        match error {
            ureq::Error::Timeout(_) => Self::TimedOut,
            ureq::Error::Io(cause) if cause.kind() == io::ErrorKind::TimedOut => Self::TimedOut,
            ureq::Error::Io(cause) => Self::Unreachable(cause.kind().to_string()),
            ureq::Error::BodyExceedsLimit(_) | ureq::Error::Protocol(_) => Self::Unreadable,
            other => Self::Unreachable(other.to_string()),
        }
    }
}
