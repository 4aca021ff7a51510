//! One run of a program at 160x45, with the time at which each piece of its output arrived.

use std::io::{Read, Write};
use std::path::Path;
use std::process::Command;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

/// Long enough for the slowest peer to open a workbook.
const PATIENCE: Duration = Duration::from_secs(120);
const HOMES: [&str; 3] = ["XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"];

fn program() -> String {
    env::var("RECTO").unwrap_or(env!("CARGO_BIN_EXE_recto").into())
}

pub fn command(home: &Path) -> Command {
    let mut command = Command::new(program());
    command.envs(HOMES.map(|name| (name, home)));
    command
}

/// From launch to exit, with one cell typed and saved.
pub fn edit_one_cell(sheet: &Path) -> Duration {
    let start = Instant::now();
    let mut session = Session::start(sheet);
    session.until("No. 000000");
    session.send("[Edited]\r\x13\x11").exit();
    start.elapsed()
}

pub struct Session {
    child: Box<dyn Child + Send + Sync>,
    keys: Box<dyn Write + Send>,
    output: Receiver<(Instant, Vec<u8>)>,
    screen: vt100::Parser,
    written: usize,
    /// The output since the last keys.
    latest: Vec<u8>,
    /// Of the launch, or of the last keys sent.
    since: Instant,
    _terminal: Box<dyn MasterPty + Send>,
    _home: tempfile::TempDir,
}

impl Session {
    pub fn start(sheet: &Path) -> Self {
        Self::start_program(&program(), &[], sheet)
    }

    pub fn start_program(program: &str, flags: &[&str], sheet: &Path) -> Self {
        let pair = native_pty_system()
            .openpty(PtySize {
                cols: 160,
                rows: 45,
                ..PtySize::default()
            })
            .unwrap();
        let (mut command, home) = (CommandBuilder::new(program), tempfile::tempdir().unwrap());
        command.args(flags);
        command.arg(sheet);
        command.env("TERM", "xterm-256color");
        command.env_remove("TMUX");
        command.env("LC_ALL", "C.UTF-8");
        HOMES.iter().for_each(|name| command.env(name, home.path()));
        let (mut reader, (sender, output)) =
            (pair.master.try_clone_reader().unwrap(), mpsc::channel());
        thread::spawn(move || {
            let mut bytes = vec![0; 1 << 16];
            while let Ok(length @ 1..) = reader.read(&mut bytes) {
                let _ = sender.send((Instant::now(), bytes[..length].to_vec()));
            }
        });
        let (since, keys) = (Instant::now(), pair.master.take_writer().unwrap());
        let screen = vt100::Parser::new(45.try_into().unwrap(), 160.try_into().unwrap(), 0);
        Self {
            child: pair.slave.spawn_command(command).unwrap(),
            keys,
            output,
            screen,
            written: 0,
            latest: Vec::new(),
            since,
            _terminal: pair.master,
            _home: home,
        }
    }

    pub fn send(&mut self, keys: &str) -> &mut Self {
        self.latest.clear();
        self.since = Instant::now();
        self.keys.write_all(keys.as_bytes()).unwrap();
        self
    }

    /// How long after the last keys the next output came, if it did in time.
    fn receive(&mut self, patience: Duration) -> Option<Duration> {
        let (time, bytes) = self.output.recv_timeout(patience).ok()?;
        self.screen.process(&bytes);
        self.written += bytes.len();
        self.latest.extend(bytes);
        Some(time.saturating_duration_since(self.since))
    }

    pub fn until(&mut self, text: &str) -> Duration {
        loop {
            let elapsed = self.receive(PATIENCE);
            let contents = self.screen.screen().contents();
            let elapsed = elapsed.unwrap_or_else(|| panic!("{text:?} never came:\n{contents}"));
            if contents.contains(text) {
                return elapsed;
            }
        }
    }

    /// Waits for bytes that the screen would not show.
    pub fn until_output(&mut self, text: &str) -> Duration {
        loop {
            let elapsed = self
                .receive(PATIENCE)
                .unwrap_or_else(|| panic!("{text:?} never came"));
            if memchr::memmem::find(&self.latest, text.as_bytes()).is_some() {
                return elapsed;
            }
        }
    }

    /// The time from a key to its first output. Returns when `pace` has passed.
    pub fn paced(&mut self, key: &str, pace: Duration) -> Duration {
        let elapsed = self
            .send(key)
            .receive(PATIENCE)
            .expect("the key drew nothing");
        while self
            .receive(pace.saturating_sub(self.since.elapsed()))
            .is_some()
        {}
        elapsed
    }

    pub fn press_until(&mut self, key: &str, text: &str) {
        let start = Instant::now();
        while !self.screen.screen().contents().contains(text) {
            assert!(start.elapsed() < PATIENCE, "{text:?} never came");
            self.send(key);
            thread::sleep(Duration::from_millis(10));
            while self.receive(Duration::ZERO).is_some() {}
        }
    }

    /// The time from a key to the last byte that it caused, and how many bytes that was.
    pub fn frame(&mut self, key: &str) -> (Duration, usize) {
        let before = self.send(key).written;
        let mut elapsed = self
            .receive(Duration::from_secs(5))
            .expect("the key drew nothing");
        while let Some(later) = self.receive(Duration::from_millis(15)) {
            elapsed = later;
        }
        (elapsed, self.written - before)
    }

    /// Waits until the editor is neither writing nor working, for longer than its pause before proofreading.
    pub fn rest(&mut self) {
        loop {
            let ticks = self.cpu_ticks();
            if self.receive(Duration::from_millis(500)).is_none() && ticks == self.cpu_ticks() {
                return;
            }
        }
    }

    pub fn written(&self) -> usize {
        self.written
    }

    pub fn cpu_ticks(&self) -> u64 {
        let stat = fs::read_to_string(format!("/proc/{}/stat", self.child.process_id().unwrap()))
            .unwrap_or_default();
        stat.split(' ')
            .skip(13)
            .take(2)
            .map(|ticks| ticks.parse::<u64>().unwrap())
            .sum()
    }

    pub fn peak_megabytes(&self) -> u64 {
        let path = format!("/proc/{}/status", self.child.process_id().unwrap());
        let status = fs::read_to_string(path).unwrap();
        let mut words = status
            .split_whitespace()
            .skip_while(|&word| word != "VmHWM:");
        words.nth(1).unwrap().parse::<u64>().unwrap() / 1024
    }

    fn exit(&mut self) {
        assert!(self.child.wait().unwrap().success());
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
