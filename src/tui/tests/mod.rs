//! The real application, fed strings of keys and drawn into a buffer.

mod delivery;
mod editing;
mod facets;
mod families;
mod file_facts;
mod files;
mod filter_sort;
mod grid;
mod labels;
mod learning;
mod merging;
mod names;
mod operations;
mod picker;
mod pictures;
mod preferences;
mod problems;
mod project;
mod proofreading;
mod recovery;
mod reference;
mod screens;
mod typing;

use std::fs;
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use crossterm::event::Event;
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::buffer::CellWidth;
use tempfile::TempDir;

use super::Start;
use crate::tui::app::App;
use crate::tui::render::Panes;
use crate::tui::runtime::{dispatch, event_loop};
use crate::tui::state::{Jobs, Message, Request, State, UserInput};

/// A small sheet that the `dc` profile finds one fault in: the language in row 2.
const SHEET: &str = "Title,Date,Language,Subject\n\
    Depot at Marshall,1906,English,Floods\n\
    Cotton wagons,1910,eng,\n\
    Wharf,1912,eng,Docks\n";

struct Editor {
    app: App,
    panes: Panes,
    messages: Receiver<Message>,
    terminal: Terminal<TestBackend>,
    folder: TempDir,
}

impl Editor {
    fn new() -> Self {
        Self::with(SHEET)
    }

    fn with(csv: impl AsRef<[u8]>) -> Self {
        Self::open("sheet.csv", csv, None)
    }

    fn open(name: &str, contents: impl AsRef<[u8]>, profile: Option<&str>) -> Self {
        let folder = TempDir::new().unwrap();
        fs::write(folder.path().join(name), contents).unwrap();
        Self::start(folder, name, profile)
    }

    fn start(folder: TempDir, name: &str, profile: Option<&str>) -> Self {
        let request = Request {
            path: folder.path().join(name),
            profile: profile.map(str::to_owned),
            ..Request::default()
        };
        Self::launch(folder, Start::Sheet(request))
    }

    /// With the settings in the folder's `config.toml`, and whatever the locale of the tests.
    fn launch(folder: TempDir, start: Start) -> Self {
        let (sender, messages) = mpsc::channel();
        let mut app = App::new(
            State::new(Jobs::new(sender), Some(folder.path().join("config.toml"))).unwrap(),
        );
        app.state.settings.ascii = false;
        start.begin(&mut app);
        let terminal = Terminal::new(TestBackend::new(80, 24)).unwrap();
        let mut editor = Self {
            app,
            panes: Panes::default(),
            messages,
            terminal,
            folder,
        };
        editor.settle();
        editor
    }

    fn reopen(self) -> Self {
        self.app.finish().unwrap();
        Self::start(self.folder, "sheet.csv", None)
    }

    /// `sheet.csv`, in a folder with these files.
    fn with_files(files: &[(&str, &str)]) -> Self {
        let folder = TempDir::new().unwrap();
        for (name, text) in files {
            fs::write(folder.path().join(name), text).unwrap();
        }
        Self::start(folder, "sheet.csv", None)
    }

    fn resize(&mut self, width: u16, height: u16) -> &mut Self {
        self.terminal = Terminal::new(TestBackend::new(width, height)).unwrap();
        self.settle()
    }

    /// Text as it is typed, with other keys in angle brackets: `Depot<enter><ctrl-s>`. They arrive
    /// at once, as from a fast typist.
    fn keys(&mut self, keys: &str) -> &mut Self {
        let mut rest = keys;
        while let Some(first) = rest.chars().next() {
            let named = rest.strip_prefix('<').and_then(|rest| rest.split_once('>'));
            let (name, after) = named.unwrap_or(rest.split_at(first.len_utf8()));
            dispatch::handle_input(&mut self.app, UserInput::Key(name.parse().unwrap()));
            rest = after;
        }
        self.settle()
    }

    /// Runs a command by its name, through the palette.
    fn run(&mut self, command: &str) -> &mut Self {
        self.keys(&format!("<ctrl-p>{command}<enter>"))
    }

    fn go_to(&mut self, place: &str) -> &mut Self {
        self.keys(&format!("<ctrl-g>{place}<enter>"))
    }

    fn paste(&mut self, text: &str) -> &mut Self {
        dispatch::receive(&mut self.app, Message::Input(Event::Paste(text.to_owned())));
        self.settle()
    }

    fn settle(&mut self) -> &mut Self {
        dispatch::receive(&mut self.app, Message::Wake);
        while self.app.state.jobs.newest_pending().is_some() && !self.app.state.has_ended() {
            dispatch::receive(
                &mut self.app,
                self.messages
                    .recv_timeout(Duration::from_secs(60))
                    .expect("a job hangs"),
            );
        }
        self.draw()
    }

    fn draw(&mut self) -> &mut Self {
        self.terminal
            .draw(|frame| _ = event_loop::draw(frame, &mut self.app, &mut self.panes))
            .unwrap();
        self
    }

    fn screen(&self) -> String {
        let buffer = self.terminal.backend().buffer();
        let line = |cells: &[ratatui::buffer::Cell]| {
            let (mut line, mut covered) = (String::new(), 0);
            for cell in cells {
                if covered == 0 {
                    line.push_str(cell.symbol());
                    covered = cell.symbol().cell_width().max(1);
                }
                covered -= 1;
            }
            line.trim_end().to_owned() + "\n"
        };
        buffer
            .content
            .chunks(buffer.area.width.into())
            .map(line)
            .collect()
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Self {
        assert!(
            self.screen().contains(text),
            "{text:?} is not on screen:\n{}",
            self.screen()
        );
        self
    }

    #[track_caller]
    fn lacks(&mut self, text: &str) -> &mut Self {
        assert!(
            !self.screen().contains(text),
            "{text:?} is on screen:\n{}",
            self.screen()
        );
        self
    }

    #[track_caller]
    fn holds(&mut self, cell: &str, text: &str) -> &mut Self {
        let cell: crate::sheet::Address = cell.parse().unwrap();
        assert_eq!(
            self.app.state.doc.sheet().cell(cell.row, cell.column),
            text,
            "in {cell}:\n{}",
            self.screen()
        );
        self
    }

    #[track_caller]
    fn is_at(&mut self, cell: &str) -> &mut Self {
        assert_eq!(
            self.app.state.doc.cursor().to_string(),
            cell,
            "\n{}",
            self.screen()
        );
        self
    }

    /// The header and cells of a column, separated by a bar.
    fn column(&self, letter: char) -> String {
        let (sheet, column) = (self.app.state.doc.sheet(), letter as usize - 'A' as usize);
        (0..sheet.row_count())
            .map(|row| sheet.cell(row, column))
            .collect::<Vec<_>>()
            .join("|")
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn file(&self) -> String {
        fs::read_to_string(&self.app.state.doc.path).unwrap()
    }
}
