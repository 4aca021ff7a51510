//! A page that shows the current item in the user's own browser, through an SSH tunnel.
//!
//! Everyone on a shared server can reach its loopback address, so every path begins with a random
//! token. A request names a picture by number, never by path, and only the current item's have one.

mod http;
mod routes;
#[cfg(test)]
mod tests;

use std::fs::File;
use std::io::{self, Read};
use std::net::{Ipv4Addr, SocketAddr, TcpListener, TcpStream};
use std::path::PathBuf;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

/// A browser opens six at most. More are turned away, so that no one can use up the threads.
const MAX_CONNECTIONS: usize = 64;

/// What the editor is showing.
#[derive(Clone, Default, PartialEq)]
pub struct Item {
    pub title: String,
    pub files: Vec<PathBuf>,
    pub file: usize,
    pub page: usize,
    /// Quarter turns clockwise.
    pub turns: u8,
}

#[derive(Clone, Default)]
struct Current {
    item: Item,
    /// Counts every change, for the page to wait on.
    version: u64,
    /// Counts the changes of files. A picture's address holds it, and so expires with the item.
    serial: u64,
    is_closed: bool,
}

struct Shared {
    token: String,
    current: Mutex<Current>,
    changed: Condvar,
    /// Held while decoding, so that only one large picture is in memory at a time.
    decoder: Mutex<()>,
}

impl Shared {
    fn current(&self) -> MutexGuard<'_, Current> {
        self.current.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Serves until it is dropped.
pub struct Server {
    shared: Arc<Shared>,
    socket: SocketAddr,
}

impl Server {
    pub fn start() -> io::Result<Self> {
        let mut random = [0; 16];
        File::open("/dev/urandom")?.read_exact(&mut random)?;
        let shared = Arc::new(Shared {
            token: format!("{:032x}", u128::from_le_bytes(random)),
            current: Mutex::default(),
            changed: Condvar::new(),
            decoder: Mutex::default(),
        });
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
        let server = Self {
            shared: shared.clone(),
            socket: listener.local_addr()?,
        };
        thread::Builder::new().spawn(move || accept(&listener, &shared))?;
        Ok(server)
    }

    pub fn port(&self) -> u16 {
        self.socket.port()
    }

    pub fn address(&self) -> String {
        format!("http://localhost:{}/{}/", self.port(), self.shared.token)
    }

    /// The command that opens the tunnel. `variable` gives an environment variable.
    pub fn ssh_command(&self, variable: impl Fn(&str) -> Option<String>) -> String {
        // The client's address and port, and then those by which it reached this server.
        let connection = variable("SSH_CONNECTION").unwrap_or_default();
        let mut reached = connection.split(' ').skip(2);
        let own_name = || {
            rustix::system::uname()
                .nodename()
                .to_string_lossy()
                .into_owned()
        };
        let host = reached.next().map_or_else(own_name, str::to_owned);
        let ssh_port = reached.next().filter(|port| *port != "22");
        let option = ssh_port.map_or(String::new(), |port| format!(" -p {port}"));
        let user = variable("USER").or_else(|| variable("LOGNAME"));
        let user = user.map_or(String::new(), |user| user + "@");
        format!(
            "ssh -L {0}:127.0.0.1:{0} -N{option} {user}{host}",
            self.port()
        )
    }

    pub fn show(&self, item: Item) {
        let mut current = self.shared.current();
        if current.item != item {
            current.serial += u64::from(current.item.files != item.files);
            current.version += 1;
            current.item = item;
            self.shared.changed.notify_all();
        }
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.shared.current().is_closed = true;
        self.shared.changed.notify_all();
        // Only a connection brings the listening thread out of `accept`.
        let _ = TcpStream::connect_timeout(&self.socket, Duration::from_millis(100));
    }
}

fn accept(listener: &TcpListener, shared: &Arc<Shared>) {
    for stream in listener.incoming() {
        if shared.current().is_closed {
            return;
        }
        match stream {
            Ok(stream) if Arc::strong_count(shared) < MAX_CONNECTIONS => {
                let shared = shared.clone();
                let _ = thread::Builder::new().spawn(move || {
                    http::serve(stream, |request| routes::respond(request, &shared))
                });
            }
            Ok(_) => {}
            // Out of file descriptors, most likely. Trying again at once would spin.
            Err(_) => thread::sleep(Duration::from_millis(100)),
        }
    }
}
