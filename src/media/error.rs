//! Why a file cannot be read or shown.

use std::cell::Cell;
use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use super::format::Format;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("Reading was cancelled.")]
    Cancelled,
    #[error("The file cannot be read: {0}.")]
    Unreadable(String),
    #[error("The file is empty. Copy it again from its source.")]
    Empty,
    #[error("The file is cut short. Copy it again from its source.")]
    CutShort,
    #[error("The file is damaged. Copy it again from its source.")]
    Damaged,
    /// The name promises this format, and the contents are of none that is known.
    #[error("The file is named as {}, but holds something else. Copy it again from its source.", .0.name())]
    NotAsNamed(Format),
    #[error("The file is a recording, and has no picture to show.")]
    Recording,
    #[error("The file is not a JPEG, PNG, TIFF, JPEG 2000 or PDF, so it cannot be shown.")]
    NotPicture,
    #[error("The file uses {0}, which recto cannot show. Put a JPEG copy beside it.")]
    Unsupported(&'static str),
    #[error(
        "The picture is over the limit of {0} megapixels for its kind. Put a smaller copy beside it."
    )]
    TooLarge(u64),
    #[error("The file needs a password, so recto cannot read it.")]
    Locked,
    #[error("The file has no page {}.", .0 + 1)]
    NoSuchPage(usize),
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::UnexpectedEof => Self::CutShort,
            // Only the system's errors have a number; the others come from a decompressor.
            _ if error.raw_os_error().is_none() => Self::Damaged,
            io::ErrorKind::NotFound => Self::Unreadable("it is not there".into()),
            io::ErrorKind::PermissionDenied => Self::Unreadable("you have no permission".into()),
            _ => Self::Unreadable(error.to_string()),
        }
    }
}

/// Refuses a picture of more than `limit` megapixels.
pub(super) fn limit_size((width, height): (u32, u32), limit: u64) -> Result<(), Error> {
    match u64::from(width) * u64::from(height) > limit * 1_000_000 {
        true => Err(Error::TooLarge(limit)),
        false => Ok(()),
    }
}

thread_local! {
    static IS_CATCHING: Cell<bool> = const { Cell::new(false) };
}

/// Whether a panic on this thread will be caught and reported as damage. A panic hook must then do
/// nothing.
pub fn is_catching_panic() -> bool {
    IS_CATCHING.get()
}

/// Decoders can panic on a damaged file.
pub(super) fn catch_panic<T>(work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    static QUIET_HOOK: Once = Once::new();
    QUIET_HOOK.call_once(|| {
        let earlier = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !is_catching_panic() {
                earlier(info);
            }
        }));
    });
    let was_catching = IS_CATCHING.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    IS_CATCHING.set(was_catching);
    outcome.unwrap_or(Err(Error::Damaged))
}
