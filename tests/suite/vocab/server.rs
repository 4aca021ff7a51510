//! A web server on loopback, and a sandbox from which recto can reach nothing else.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::thread;

use crate::support::{Run, Sandbox};

pub struct Site {
    pub sandbox: Sandbox,
    pub address: String,
}

/// A whole reply, as a well-behaved server gives it.
pub fn ok(body: impl AsRef<[u8]>) -> Vec<u8> {
    reply(
        &format!("200 OK\r\nContent-Length: {}", body.as_ref().len()),
        body,
    )
}

/// `head` is the status, and any headers.
pub fn reply(head: &str, body: impl AsRef<[u8]>) -> Vec<u8> {
    let head = format!("HTTP/1.1 {head}\r\nConnection: close\r\n\r\n");
    [head.as_bytes(), body.as_ref()].concat()
}

impl Site {
    /// Answers each path with its reply, and any other with 404.
    pub fn new(replies: Vec<(&'static str, Vec<u8>)>) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = format!("http://{}", listener.local_addr().unwrap());
        thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                let lines = BufReader::new(&stream).lines().map_while(Result::ok);
                let request: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
                let path = request.first().and_then(|line| line.split(' ').nth(1));
                let found = replies.iter().find(|(known, _)| Some(*known) == path);
                let missing = reply("404 Not Found\r\nContent-Length: 0", "");
                let _ = stream.write_all(found.map_or(&missing, |(_, reply)| reply));
            }
        });
        Self {
            sandbox: Sandbox::new(),
            address,
        }
    }

    /// Installs `name` from these paths, as a list of about `size` terms.
    pub fn install(&self, name: &str, paths: &[&str], size: usize) -> Run {
        let addresses: Vec<String> = paths
            .iter()
            .map(|path| format!("{}{path}", self.address))
            .collect();
        let settings = format!("version = 1\n[{name}]\naddresses = {addresses:?}\nsize = {size}\n");
        self.install_with(name, &settings)
    }

    /// The server is also the proxy for every other host, so that even a recto that ignored its
    /// settings could not reach a publisher.
    pub fn install_with(&self, name: &str, settings: &str) -> Run {
        self.sandbox
            .write(".config/recto/vocabularies.toml", settings);
        let mut command = self.sandbox.command(&["vocab", "install", name]);
        command
            .env("ALL_PROXY", &self.address)
            .env("NO_PROXY", "127.0.0.1");
        let output = command.output().unwrap();
        Run {
            code: output.status.code().unwrap(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }
}
