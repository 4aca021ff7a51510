//! A service on the loopback address, for tests.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};
use std::thread;

pub struct TestServer {
    pub address: String,
    requests: Arc<Mutex<Vec<String>>>,
}

/// A whole response. `head` is its status, and then any headers.
pub fn response(head: &str, body: &str) -> Option<String> {
    let length = body.len();
    Some(format!(
        "HTTP/1.1 {head}\r\nContent-Length: {length}\r\nConnection: close\r\n\r\n{body}"
    ))
}

pub fn ok(body: &str) -> Option<String> {
    response("200 OK", body)
}

impl TestServer {
    /// Gives these responses in turn. For `None`, it stays silent until the client hangs up.
    pub fn start(responses: Vec<Option<String>>) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = format!("http://{}/", listener.local_addr().unwrap());
        let requests: Arc<Mutex<Vec<String>>> = Arc::default();
        let received = requests.clone();
        thread::spawn(move || {
            for (stream, response) in listener.incoming().zip(responses) {
                let (mut stream, mut request) = (BufReader::new(stream.unwrap()), String::new());
                while stream.read_line(&mut request).is_ok_and(|read| read > 2) {}
                let lower = request.to_lowercase();
                let length = lower
                    .lines()
                    .find_map(|line| line.strip_prefix("content-length: "));
                let length = length.map_or(0, |length| length.parse().unwrap());
                let _ = (&mut stream).take(length).read_to_string(&mut request);
                received.lock().unwrap().push(request);
                match response {
                    Some(response) => _ = stream.get_mut().write_all(response.as_bytes()),
                    None => _ = stream.read_to_end(&mut Vec::new()),
                }
            }
        });
        Self { address, requests }
    }

    pub fn requests(&self) -> Vec<String> {
        self.requests.lock().unwrap().clone()
    }
}
