//! The page's guards, tried on a server that each test starts.

use std::io::Write;

use image::{Rgb, RgbImage};
use tempfile::TempDir;

use super::*;

struct Page {
    server: Server,
    folder: TempDir,
}

impl Page {
    fn showing(name: &str, color: [u8; 3]) -> Self {
        let page = Self {
            server: Server::start().unwrap(),
            folder: TempDir::new().unwrap(),
        };
        page.show(name, color);
        page
    }

    fn show(&self, name: &str, color: [u8; 3]) {
        let path = self.folder.path().join(name);
        RgbImage::from_pixel(24, 16, Rgb(color))
            .save(&path)
            .unwrap();
        self.server.show(Item {
            title: name.to_owned(),
            files: vec![path],
            ..Item::default()
        });
    }

    /// `TOKEN` in the request stands for the real one.
    fn open(&self, request: &str) -> TcpStream {
        let mut stream = TcpStream::connect(self.server.socket).unwrap();
        let _ = stream.write_all(
            request
                .replace("TOKEN", &self.server.shared.token)
                .as_bytes(),
        );
        stream
    }

    fn get_as(&self, host: &str, path: &str) -> (u16, Vec<u8>) {
        reply(self.open(&format!("GET {path} HTTP/1.1\r\nHost: {host}\r\n\r\n")))
    }

    fn get(&self, path: &str) -> (u16, Vec<u8>) {
        self.get_as("localhost:8000", path)
    }
}

/// The status and the body. The status is 0 if the connection was closed without a reply.
fn reply(mut stream: TcpStream) -> (u16, Vec<u8>) {
    let mut bytes = Vec::new();
    let _ = stream.read_to_end(&mut bytes);
    match memchr::memmem::find(&bytes, b"\r\n\r\n") {
        Some(end) => (
            str::from_utf8(&bytes[9..12]).unwrap().parse().unwrap(),
            bytes[end + 4..].to_vec(),
        ),
        None => (0, bytes),
    }
}

#[test]
fn it_listens_on_loopback_with_a_new_token_each_time() {
    let [one, other] = [(); 2].map(|()| Server::start().unwrap());
    assert!(one.socket.ip().is_loopback());
    assert_eq!(one.shared.token.len(), 32);
    assert_ne!(one.shared.token, other.shared.token);
}

#[test]
fn nothing_is_served_without_the_whole_token() {
    let page = Page::showing("depot.png", [200, 0, 0]);
    let (short, wrong) = (&page.server.shared.token[..31], "0".repeat(32));
    for path in ["", "page.js", "item/none", "fit/1/0/0", "full/1/0/0"] {
        assert_eq!(page.get(&format!("/TOKEN/{path}")).0, 200, "{path}");
        for start in [
            "",
            "/",
            "/TOKEN0",
            &format!("/{short}"),
            &format!("/{wrong}"),
        ] {
            assert_eq!(
                page.get(&format!("{start}/{path}")).0,
                403,
                "{start}/{path}"
            );
        }
    }
}

#[test]
fn a_request_under_another_name_is_refused() {
    let page = Page::showing("depot.png", [200, 0, 0]);
    for host in ["localhost", "127.0.0.1:9", "[::1]:8000"] {
        assert_eq!(page.get_as(host, "/TOKEN/").0, 200, "{host}");
    }
    for host in [
        "",
        "other.invalid",
        "localhost.other.invalid:80",
        "localhost:80.invalid",
    ] {
        assert_eq!(page.get_as(host, "/TOKEN/").0, 403, "{host}");
    }
}

#[test]
fn only_the_current_items_pictures_are_served() {
    let page = Page::showing("depot.png", [200, 0, 0]);
    let color = |path| {
        image::load_from_memory(&page.get(path).1)
            .unwrap()
            .to_rgb8()[(5, 5)]
            .0
            .map(|part| part > 100)
    };
    assert_eq!(color("/TOKEN/fit/1/0/0"), [true, false, false]);
    page.show("wharf.png", [0, 0, 200]);
    assert_eq!(color("/TOKEN/fit/2/0/0"), [false, false, true]);
    for path in [
        "fit/1/0/0",
        "fit/2/1/0",
        "fit/2/-1/0",
        "fit/2/../depot.png",
        "depot.png",
        "wharf.png",
    ] {
        assert_eq!(page.get(&format!("/TOKEN/{path}")).0, 404, "{path}");
    }
}

#[test]
fn a_bad_request_gets_nothing_and_stops_nothing() {
    let page = Page::showing("depot.png", [200, 0, 0]);
    let _silent = page.open("GET /");
    assert_eq!(
        reply(page.open("POST /TOKEN/ HTTP/1.1\r\nHost: localhost\r\n\r\n")).0,
        400
    );
    assert_eq!(reply(page.open(&"x".repeat(50_000))).0, 0);
    assert_eq!(page.get("/TOKEN/").0, 200);
}

#[test]
fn the_page_waits_for_the_next_item_and_ends_with_the_server() {
    let page = Page::showing("depot.png", [200, 0, 0]);
    let waiting = page.open("GET /TOKEN/item/1 HTTP/1.1\r\nHost: localhost\r\n\r\n");
    page.show("wharf.png", [0, 0, 200]);
    let item: serde_json::Value = serde_json::from_slice(&reply(waiting).1).unwrap();
    assert_eq!(item["files"][0]["name"], "wharf.png");

    let waiting = page.open("GET /TOKEN/item/2 HTTP/1.1\r\nHost: localhost\r\n\r\n");
    let shared = Arc::downgrade(&page.server.shared);
    drop(page);
    assert_ne!(reply(waiting).0, 200);
    let has_ended = || {
        thread::sleep(Duration::from_millis(5));
        shared.strong_count() == 0
    };
    assert!(
        (0..10_000).any(|_| has_ended()),
        "a thread is still serving"
    );
}

#[test]
fn the_ssh_line_leads_back_the_way_the_user_came() {
    let server = Server::start().unwrap();
    let line = server.ssh_command(|name| match name {
        "SSH_CONNECTION" => Some("192.0.2.7 50000 192.0.2.1 2222".to_owned()),
        _ => Some("cataloger".to_owned()),
    });
    assert_eq!(
        line,
        format!(
            "ssh -L {0}:127.0.0.1:{0} -N -p 2222 cataloger@192.0.2.1",
            server.port()
        )
    );
}
