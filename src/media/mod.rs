//! An item's file: its technical facts, and its picture. docs/media.md states the limits.
//!
//! - `formats` reads each format's headers, and feeds its pixels to `shrink`.
//! - `view` turns a request into the part of the stored picture to read.
//! - `facts`, `embedded` and `wording` hold what the headers say, and put it into words.
//! - `input` and `ifd` read bytes and TIFF directories.

mod embedded;
mod error;
mod facts;
mod format;
mod formats;
mod ifd;
mod input;
mod shrink;
#[cfg(test)]
mod tests;
mod view;
pub mod wording;

use std::path::Path;

pub use error::{Error, is_catching_panic};
pub use facts::{Color, Facts};
pub use format::Format;
use input::Input;
pub use view::{Picture, Region, Request};

/// Asked between rows and reads. Once it returns true, decoding stops.
type IsCancelled<'a> = &'a (dyn Fn() -> bool + Sync);

/// Reads the file's headers. It fails only if the file cannot be opened: damage goes in
/// [`Facts::problem`], beside the facts that could be read.
pub fn inspect(path: &Path) -> Result<Facts, Error> {
    let input = Input::open(path)?;
    let mut facts = Facts {
        name: (path.file_name().unwrap_or_default().to_string_lossy()).into_owned(),
        bytes: input.len,
        ..Facts::default()
    };
    let outcome = error::catch_panic(|| {
        facts.format = formats::detect(&input, path)?;
        match facts.format {
            Some(format) => formats::inspect(format, &input, &mut facts),
            None => Ok(()),
        }
    });
    facts.problem = outcome.err();
    Ok(facts)
}

/// Decodes one page, or a region of it, upright and no larger than the request.
pub fn decode(path: &Path, request: &Request, is_cancelled: IsCancelled) -> Result<Picture, Error> {
    let input = Input::open(path)?;
    let outcome = error::catch_panic(|| {
        let format = formats::detect(&input, path)?.ok_or(Error::NotPicture)?;
        formats::decode(format, &input, request, is_cancelled)
    });
    // A decoder whose reader was stopped reports that as damage.
    match is_cancelled() {
        true => Err(Error::Cancelled),
        false => outcome,
    }
}
