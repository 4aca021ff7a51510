//! Who is answered, and with what.

use std::path::Path;
use std::sync::PoisonError;
use std::time::Duration;

use image::codecs::jpeg::JpegEncoder;
use serde_json::{Value, json};

use super::http::{Request, Response};
use super::{Current, Shared};
use crate::media;

/// How long a request for the next item is held, before the page has to ask again.
const POLL_TIMEOUT: Duration = Duration::from_secs(25);
/// The longest side, in pixels, of a picture that fits the window and of one that is zoomed.
const FIT_SIDE: u32 = 1600;
const FULL_SIDE: u32 = 8000;

pub(super) fn respond(request: Request, shared: &Shared) -> Response {
    let mut parts = request.path.split('/').skip(1);
    let has_token = parts
        .next()
        .is_some_and(|token| is_same_secret(token, &shared.token));
    if !has_token || !is_loopback(request.host) {
        return Response::error(
            "403 Forbidden",
            "Open the whole address that recto's browser command shows.",
        );
    }
    let response = match parts.collect::<Vec<_>>()[..] {
        [] | [""] => {
            let page = include_str!("page.html").replace("TOKEN", &shared.token);
            Some(Response::ok("text/html; charset=utf-8", page))
        }
        ["page.js"] => Some(Response::ok(
            "text/javascript; charset=utf-8",
            include_str!("page.js"),
        )),
        ["item", seen] => next_item(shared, seen.parse().ok()),
        ["fit", serial, file, page] => picture(shared, [serial, file, page], FIT_SIDE),
        ["full", serial, file, page] => picture(shared, [serial, file, page], FULL_SIDE),
        _ => None,
    };
    response.unwrap_or_else(|| {
        Response::error("404 Not Found", "Only the current record is shown here.")
    })
}

/// Takes as long wherever the two differ, so that timing gives nothing away.
fn is_same_secret(given: &str, secret: &str) -> bool {
    let differences = given
        .bytes()
        .zip(secret.bytes())
        .fold(0, |all, (a, b)| all | (a ^ b));
    given.len() == secret.len() && std::hint::black_box(differences) == 0
}

/// Refuses a site whose name has been pointed at this address. Any port will do, as the tunnel's
/// own end may have another.
fn is_loopback(host: &str) -> bool {
    let with_port = host
        .rsplit_once(':')
        .filter(|(_, port)| port.parse::<u16>().is_ok());
    let name = with_port.map_or(host, |(name, _)| name);
    ["localhost", "127.0.0.1", "[::1]"]
        .iter()
        .any(|known| name.eq_ignore_ascii_case(known))
}

/// Waits until the item is another version than the page has `seen`.
fn next_item(shared: &Shared, seen: Option<u64>) -> Option<Response> {
    let is_unchanged = |current: &mut Current| Some(current.version) == seen && !current.is_closed;
    let waited = shared
        .changed
        .wait_timeout_while(shared.current(), POLL_TIMEOUT, is_unchanged);
    let Current {
        item,
        version,
        serial,
        is_closed,
    } = waited.ok()?.0.clone();
    if is_closed {
        return None;
    }
    let files: Vec<Value> = item.files.iter().map(|path| describe(path)).collect();
    let body = json!({
        "version": version, "serial": serial, "title": item.title, "files": files,
        "file": item.file, "page": item.page, "turns": item.turns,
    });
    Some(Response::ok("application/json", body.to_string()))
}

fn describe(path: &Path) -> Value {
    let facts = media::inspect(path).ok();
    json!({
        "name": path.file_name().unwrap_or_default().to_string_lossy(),
        "pages": facts.as_ref().and_then(|facts| facts.pages).unwrap_or(1).max(1),
        "facts": facts.map(|facts| facts.summary()).unwrap_or_default(),
    })
}

/// Always a JPEG made here, so that no file is ever sent as it is.
fn picture(shared: &Shared, numbers: [&str; 3], side: u32) -> Option<Response> {
    let [serial, file, page] = numbers.map(|number| number.parse::<usize>().ok());
    let (serial, file, page) = (serial? as u64, file?, page?);
    let is_current = |current: &Current| current.serial == serial && !current.is_closed;
    let path = Some(shared.current())
        .filter(|current| is_current(current))?
        .item
        .files
        .get(file)?
        .clone();
    let _one_at_a_time = shared
        .decoder
        .lock()
        .unwrap_or_else(PoisonError::into_inner);
    let is_cancelled = || !is_current(&shared.current());
    let failure = |reason: String| Some(Response::error("422 Unprocessable Content", reason));
    let picture = match media::decode(
        &path,
        &media::Request::whole(page, side, side),
        &is_cancelled,
    ) {
        _ if is_cancelled() => return None,
        Ok(picture) => picture,
        Err(error) => return failure(error.to_string()),
    };
    let mut jpeg = Vec::new();
    match JpegEncoder::new_with_quality(&mut jpeg, 80).encode_image(&picture.image) {
        Ok(()) => Some(Response::ok("image/jpeg", jpeg)),
        Err(error) => failure(format!("The picture cannot be sent ({error}).")),
    }
}
