//! As much of HTTP as one page needs: one GET on each connection.

use std::io::{self, Read, Write};
use std::net::TcpStream;
use std::time::{Duration, Instant};

/// Room for the cookies that other programs on localhost have set.
const MAX_REQUEST_BYTES: usize = 32 * 1024;
/// For the whole request, so that a trickle of bytes cannot hold a connection.
const READ_TIMEOUT: Duration = Duration::from_secs(5);
const WRITE_TIMEOUT: Duration = Duration::from_secs(30);

/// The token is in the address, so nothing may be stored, framed or told where it came from.
const HEADERS: &str = "Connection: close\r\n\
    Cache-Control: no-store\r\n\
    Referrer-Policy: no-referrer\r\n\
    X-Content-Type-Options: nosniff\r\n\
    Cross-Origin-Resource-Policy: same-origin\r\n\
    Content-Security-Policy: default-src 'none'; script-src 'self'; connect-src 'self'; \
    style-src 'unsafe-inline'; frame-ancestors 'none'\r\n";

pub struct Request<'a> {
    pub path: &'a str,
    pub host: &'a str,
}

pub struct Response {
    status: &'static str,
    media_type: &'static str,
    body: Vec<u8>,
}

impl Response {
    pub fn ok(media_type: &'static str, body: impl Into<Vec<u8>>) -> Self {
        Self {
            status: "200 OK",
            media_type,
            body: body.into(),
        }
    }

    pub fn error(status: &'static str, message: impl Into<Vec<u8>>) -> Self {
        Self {
            status,
            ..Self::ok("text/plain; charset=utf-8", message)
        }
    }
}

pub fn serve(mut stream: TcpStream, respond: impl FnOnce(Request) -> Response) -> io::Result<()> {
    let head = read_head(&mut stream)?;
    let Response {
        status,
        media_type,
        body,
    } = match parse(&head) {
        Some(request) => respond(request),
        None => Response::error("400 Bad Request", "This page only answers GET requests."),
    };
    stream.set_write_timeout(Some(WRITE_TIMEOUT))?;
    stream.set_nodelay(true)?;
    let head = format!(
        "HTTP/1.1 {status}\r\nContent-Type: {media_type}\r\nContent-Length: {}\r\n{HEADERS}\r\n",
        body.len()
    );
    stream.write_all(head.as_bytes())?;
    stream.write_all(&body)
}

fn read_head(stream: &mut TcpStream) -> io::Result<String> {
    let (deadline, mut head, mut bytes) = (Instant::now() + READ_TIMEOUT, Vec::new(), [0; 4096]);
    loop {
        if let Some(end) = memchr::memmem::find(&head, b"\r\n\r\n") {
            return Ok(String::from_utf8_lossy(&head[..end]).into_owned());
        }
        // A timeout of zero is an error, which ends the connection too.
        stream.set_read_timeout(Some(deadline.saturating_duration_since(Instant::now())))?;
        let length = stream.read(&mut bytes)?;
        if length == 0 || head.len() > MAX_REQUEST_BYTES {
            return Err(io::ErrorKind::InvalidData.into());
        }
        head.extend(&bytes[..length]);
    }
}

fn parse(head: &str) -> Option<Request<'_>> {
    let mut lines = head.lines();
    let (path, _version) = lines.next()?.strip_prefix("GET ")?.split_once(' ')?;
    let mut headers = lines.filter_map(|line| line.split_once(':'));
    let host = headers.find(|(name, _)| name.eq_ignore_ascii_case("host"));
    Some(Request {
        path,
        host: host.map_or("", |(_, host)| host.trim()),
    })
}
