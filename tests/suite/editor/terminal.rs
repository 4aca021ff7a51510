//! The binary in a pseudo-terminal, with a screen that can be read.

use std::io::{Read, Write};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};
use rustix::process::{Pid, Signal, kill_process};

use crate::support::{RECTO, Sandbox};

/// Only there to fail a test that would hang.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Terminal {
    child: Box<dyn Child + Send + Sync>,
    master: Box<dyn MasterPty + Send>,
    keys: Box<dyn Write + Send>,
    output: Arc<Mutex<(vt100::Parser, Vec<u8>)>>,
}

fn size(cols: u16, rows: u16) -> PtySize {
    PtySize {
        rows,
        cols,
        ..PtySize::default()
    }
}

impl Terminal {
    pub fn start(sandbox: &Sandbox, args: &[&str]) -> Self {
        Self::start_program(sandbox, RECTO, args)
    }

    pub fn start_program(sandbox: &Sandbox, program: &str, args: &[&str]) -> Self {
        let pair = native_pty_system().openpty(size(80, 24)).unwrap();
        let mut command = CommandBuilder::new(program);
        for name in ["STY", "TMUX", "TERM_PROGRAM", "LC_TERMINAL", "NO_COLOR"] {
            command.env_remove(name);
        }
        command.args(args);
        command.cwd(sandbox.path(""));
        command.env("TERM", "xterm-256color");
        command.env("TMPDIR", sandbox.path(""));
        sandbox
            .environment()
            .into_iter()
            .for_each(|(name, value)| command.env(name, value));
        let child = pair.slave.spawn_command(command).unwrap();

        let output = Arc::new(Mutex::new((vt100::Parser::default(), Vec::new())));
        let (mut reader, written) = (pair.master.try_clone_reader().unwrap(), output.clone());
        thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(length @ 1..) = reader.read(&mut bytes) {
                let mut output = written.lock().unwrap();
                output.0.process(&bytes[..length]);
                output.1.extend(&bytes[..length]);
            }
        });
        Self {
            child,
            keys: pair.master.take_writer().unwrap(),
            master: pair.master,
            output,
        }
    }

    pub fn send(&mut self, keys: &str) -> &mut Self {
        self.keys.write_all(keys.as_bytes()).unwrap();
        self
    }

    /// With pauses, so that the editor is likely to read each piece alone.
    pub fn send_in_pieces(&mut self, pieces: &[&str]) -> &mut Self {
        for piece in pieces {
            thread::sleep(Duration::from_millis(20));
            self.send(piece);
        }
        self
    }

    pub fn ctrl(&mut self, letter: char) -> &mut Self {
        self.send(&char::from(letter as u8 & 0x1f).to_string())
    }

    pub fn go_to(&mut self, cell: &str) -> &mut Self {
        self.ctrl('g').send(cell).send("\r")
    }

    pub fn resize(&mut self, columns: u16, rows: u16) -> &mut Self {
        self.output
            .lock()
            .unwrap()
            .0
            .screen_mut()
            .set_size(rows.try_into().unwrap(), columns.try_into().unwrap());
        self.master.resize(size(columns, rows)).unwrap();
        self
    }

    pub fn signal(&mut self, signal: Signal) -> &mut Self {
        let pid = Pid::from_raw(self.child.process_id().unwrap() as i32).unwrap();
        kill_process(pid, signal).unwrap();
        self
    }

    #[track_caller]
    pub fn wait_for(&mut self, text: &str) -> &mut Self {
        self.wait_until(text, |terminal| terminal.screen().contents().contains(text))
    }

    /// Waits for bytes that the screen would not show.
    #[track_caller]
    pub fn wait_for_output(&mut self, text: &str) -> &mut Self {
        self.wait_until(text, |terminal| terminal.output().contains(text))
    }

    pub fn output(&self) -> String {
        String::from_utf8_lossy(&self.output.lock().unwrap().1).into_owned()
    }

    /// The exit code.
    #[track_caller]
    pub fn wait_for_exit(&mut self) -> u32 {
        self.wait_until("the exit", |terminal| {
            terminal.child.try_wait().unwrap().is_some()
        });
        self.child.wait().unwrap().exit_code()
    }

    #[track_caller]
    pub fn wait_until_restored(&mut self) -> &mut Self {
        self.wait_until("a restored terminal", |terminal| {
            let screen = terminal.screen();
            let echoes = format!("{:?}", terminal.master.get_termios().unwrap().local_flags)
                .contains("ICANON");
            echoes
                && !screen.alternate_screen()
                && !screen.bracketed_paste()
                && !screen.hide_cursor()
                && screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None
        })
    }

    fn screen(&self) -> vt100::Screen {
        self.output.lock().unwrap().0.screen().clone()
    }

    #[track_caller]
    fn wait_until(&mut self, what: &str, holds: impl Fn(&mut Self) -> bool) -> &mut Self {
        let start = Instant::now();
        while !holds(self) {
            assert!(
                start.elapsed() < PATIENCE,
                "waited in vain for {what:?}:\n{}",
                self.screen().contents()
            );
            thread::sleep(Duration::from_millis(5));
        }
        self
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
    }
}
