//! Settings, themes, keymaps, the mouse, and plainer terminals.

use std::fs;

use crossterm::event::{KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::style::{Color, Modifier};

use super::screens::snapshots;
use super::{Editor, SHEET};
use crate::tui::runtime::dispatch;
use crate::tui::state::UserInput;

fn configured(config: &str) -> Editor {
    Editor::with_files(&[("sheet.csv", SHEET), ("config.toml", config)])
}

impl Editor {
    /// At the first place where the screen has the text.
    pub(super) fn mouse(&mut self, kind: MouseEventKind, text: &str) -> &mut Self {
        let screen = self.screen();
        let (row, before) = screen
            .lines()
            .enumerate()
            .find_map(|(row, line)| Some((row, line.split_once(text)?.0)))
            .expect(text);
        let event = MouseEvent {
            kind,
            column: before.chars().count() as u16,
            row: row as u16,
            modifiers: KeyModifiers::NONE,
        };
        dispatch::handle_input(&mut self.app, UserInput::Mouse(event));
        self.settle()
    }

    pub(super) fn click(&mut self, text: &str) -> &mut Self {
        self.mouse(MouseEventKind::Down(MouseButton::Left), text)
    }

    fn ground(&self) -> Color {
        self.terminal.backend().buffer()[(79, 5)].bg
    }
}

#[test]
fn a_theme_is_tried_live_and_remembered_once_chosen() {
    let mut editor = configured("colors = 'all'  # mine\n");
    editor.run("theme").keys("<down>");
    snapshots("themes", &mut editor);
    assert_eq!(editor.ground(), Color::Rgb(0x1c, 0x21, 0x28));
    assert_eq!(editor.keys("<esc>").ground(), Color::Reset);
    editor.run("theme").keys("light<enter>");
    assert!(
        fs::read_to_string(editor.path("config.toml"))
            .unwrap()
            .contains("# mine")
    );
    assert_eq!(editor.reopen().ground(), Color::Rgb(0xfb, 0xfa, 0xf7));
}

#[test]
fn a_users_theme_changes_only_what_it_names() {
    let folder = crate::xdg::config_dir().unwrap().join("themes");
    fs::create_dir_all(&folder).unwrap();
    fs::write(
        folder.join("sepia.toml"),
        "format = 1\n[styles]\ntext = 'black on 230'",
    )
    .unwrap();
    let editor = configured("theme = 'sepia'\ncolors = '256'");

    assert_eq!(
        (editor.ground(), editor.app.state.theme.error.fg),
        (Color::Indexed(230), Some(Color::Indexed(196)))
    );
}

#[test]
fn with_no_colour_and_no_unicode_everything_still_shows() {
    let mut editor = configured("colors = 'none'\ntheme = 'dark'");
    editor.app.state.settings.ascii = true;
    editor.keys("Café 東<enter><ctrl-n>").shows("X  2 | Cafe ?");
    let cells = &editor.terminal.backend().buffer().content;
    assert!(cells.iter().all(|cell| cell.fg == Color::Reset
        && cell.bg == Color::Reset
        && cell.symbol().is_ascii()));
    assert!(
        cells[160..240]
            .iter()
            .any(|cell| cell.modifier.contains(Modifier::REVERSED)),
        "the cursor is lost"
    );
    snapshots("ascii", editor.holds("A2", "Café 東"));
}

#[test]
fn keys_are_rebound_and_conflicts_and_mistakes_reported() {
    let mut editor =
        configured("[keys]\nfix = ['ctrl-l', 'f10']\nsvae = ['f12']\nundo = ['hyper-z']");
    editor
        .shows("Ctrl-L is given to both `problems` and `fix`")
        .shows("`save`")
        .shows("hyper-z");
    editor
        .keys("<ctrl-n>")
        .shows("Ctrl-L sets eng")
        .keys("<ctrl-e>")
        .holds("C2", "English")
        .keys("<f10>")
        .holds("C2", "eng");
    configured("mouse = true\nthmee = 'dark'")
        .shows("line 2")
        .shows("`theme`")
        .holds("A4", "Wharf");
}

#[test]
fn the_vim_preset_moves_edits_and_writes() {
    let mut editor = configured("keymap = 'vim'");
    editor
        .keys("jqA!<esc>")
        .holds("A3", "Cotton wagons!")
        .keys("ggdd")
        .holds("A2", "Cotton wagons!");
    editor.keys("u/wharf<enter>ccPier<esc>:wq<enter>");
    assert!(editor.app.state.has_ended());
    assert_eq!(
        editor.file(),
        SHEET.replace("wagons", "wagons!").replace("Wharf", "Pier")
    );
}

#[test]
fn the_mouse_moves_selects_edits_and_chooses() {
    let mut editor = Editor::new();
    editor
        .click("1910")
        .is_at("B3")
        .mouse(MouseEventKind::Drag(MouseButton::Left), "Docks")
        .shows("2 rows × 3 columns");
    editor
        .click("Wharf")
        .click("Wharf")
        .keys("s")
        .click("1906")
        .holds("A4", "Wharfs");
    editor.mouse(MouseEventKind::ScrollDown, "1906").is_at("B5");
    editor
        .click("commands")
        .keys("undo")
        .click("Undo")
        .holds("A4", "Wharf");
}

#[test]
fn hints_fold_away_and_findings_stay() {
    let mut editor = Editor::new();
    editor
        .keys("<ctrl-n>")
        .shows("three-letter codes")
        .run("hints")
        .lacks("three-letter codes")
        .shows("sets eng");
    editor.reopen().lacks("The name by which");
}
