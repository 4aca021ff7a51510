//! The item's picture, in half blocks.

use image::{Rgb, RgbImage};
use ratatui::style::Color;

use super::*;
use crate::tui::terminal::Colors;
use crate::tui::terminal::graphics::Graphics;

const RED: [u8; 3] = [200, 0, 0];
const GREEN: [u8; 3] = [0, 200, 0];
const BLUE: [u8; 3] = [0, 0, 200];
const WHITE: [u8; 3] = [255; 3];

const ITEMS: &str = "Title,File Name\n\
    Depot,depot.png\nWharf,wharf.png\nTorn,torn.png\nLost,lost.png\nCard,card_front.png\n";

/// The depot is red on the left and blue on the right, with one white pixel in its middle.
fn editor(width: u16, height: u16) -> Editor {
    let folder = TempDir::new().unwrap();
    let scans = folder.path().join("scans");
    fs::create_dir(&scans).unwrap();
    let depot = RgbImage::from_fn(400, 200, |x, y| match (x, y) {
        (200, 100) => Rgb(WHITE),
        (..200, _) => Rgb(RED),
        _ => Rgb(BLUE),
    });
    depot.save(scans.join("depot.png")).unwrap();
    for (name, color) in [("wharf", GREEN), ("card_front", RED), ("card_back", BLUE)] {
        RgbImage::from_pixel(30, 20, Rgb(color))
            .save(scans.join(format!("{name}.png")))
            .unwrap();
    }
    fs::write(
        scans.join("torn.png"),
        &fs::read(scans.join("depot.png")).unwrap()[..40],
    )
    .unwrap();
    fs::write(folder.path().join("sheet.csv"), ITEMS).unwrap();
    let mut editor = Editor::start(folder, "sheet.csv", None);
    editor.app.state.pictures.graphics = Graphics::blocks(Colors::All, false);
    editor.resize(width, height).look("");
    editor
}

impl Editor {
    /// Presses keys, and waits for the pictures that they ask for.
    fn look(&mut self, keys: &str) -> &mut Self {
        self.keys(keys).settle();
        while self.app.state.pictures.is_busy() {
            let message = self.messages.recv_timeout(Duration::from_secs(60));
            dispatch::receive(&mut self.app, message.expect("a picture hangs"));
        }
        self.settle()
    }

    /// The test's colours that are on screen, in the order in which they are first met.
    #[track_caller]
    fn pictures(&mut self, expected: &[[u8; 3]]) -> &mut Self {
        let mut seen = Vec::new();
        for cell in &self.terminal.backend().buffer().content {
            for color in [RED, GREEN, BLUE, WHITE] {
                if [cell.fg, cell.bg].contains(&Color::Rgb(color[0], color[1], color[2]))
                    && !seen.contains(&color)
                {
                    seen.push(color);
                }
            }
        }
        assert_eq!(seen, expected, "\n{}", self.screen());
        self
    }
}

#[test]
fn the_pane_follows_the_cursor_and_says_why_it_is_empty() {
    let mut editor = editor(160, 45);
    editor
        .shows("depot.png")
        .shows("400 x 200")
        .pictures(&[RED, BLUE]);
    editor.look("<down>").pictures(&[GREEN]);
    editor.look("<down>").pictures(&[]).shows("cut short");
    editor.look("<down>").shows("There is no file lost.png");
    editor.look("<ctrl-home>").pictures(&[RED, BLUE]);
    editor.run("picture-pane").look("").pictures(&[]);
}

#[test]
fn on_a_small_screen_the_picture_is_one_key_away() {
    let mut editor = editor(80, 24);
    editor.pictures(&[]).shows("F10 picture");
    editor.look("<f10>").pictures(&[RED, BLUE]);
    editor.look("<esc>").pictures(&[]).shows("Wharf");
}

#[test]
fn the_picture_is_zoomed_panned_and_turned_while_a_field_is_typed() {
    let mut editor = editor(80, 24);
    editor
        .look("Old <f10>de")
        .look(&"<alt-=>".repeat(5))
        .shows("100%")
        .pictures(&[RED, BLUE, WHITE]);
    editor.look(&"<alt-right>".repeat(4)).pictures(&[BLUE]);
    editor
        .look(&"<alt-->".repeat(5))
        .look("<alt-r><alt-r>")
        .pictures(&[BLUE, RED]);
    editor.keys("pot").shows("Old depot").holds("A2", "Depot");
    editor.keys("<enter>").holds("A2", "Old depot");
}

#[test]
fn zooming_past_a_derivative_reads_its_master() {
    let mut editor = editor(80, 24);
    let master = RgbImage::from_pixel(600, 400, Rgb(WHITE));
    // recto goes by what a file holds, and only the name has to be a master's.
    master
        .save_with_format(editor.path("scans/wharf.tif"), image::ImageFormat::Png)
        .unwrap();
    let state = &mut editor.app.state;
    state.pictures.finder.search(&state.doc, &state.jobs);
    editor
        .look("<down><f10>")
        .shows("wharf.png")
        .pictures(&[GREEN]);
    editor
        .look(&"<alt-=>".repeat(6))
        .shows("100%")
        .pictures(&[WHITE]);
}

#[test]
fn the_back_follows_the_front() {
    let mut editor = editor(160, 45);
    editor
        .go_to("A6")
        .look("")
        .shows("file 1 of 2")
        .pictures(&[RED]);
    editor
        .look("<alt-.>")
        .shows("card_back.png")
        .pictures(&[BLUE]);
    editor.look("<alt-.>").pictures(&[RED]);
}

#[test]
fn the_contact_sheet_moves_by_record_and_changes_no_cell() {
    let mut editor = editor(80, 24);
    editor
        .look("<alt-t>")
        .shows("1 to 5 of 5")
        .shows("No file")
        .pictures(&[GREEN, RED, BLUE]);
    editor
        .look("<right>x<down>")
        .is_at("A6")
        .look("<delete>")
        .lacks("Contact sheet");
    assert!(!editor.app.state.doc.is_modified() && editor.app.state.draft.is_none());
}

#[test]
fn a_replaced_file_is_read_again() {
    let mut editor = editor(160, 45);
    fs::copy(
        editor.path("scans/card_back.png"),
        editor.path("scans/torn.png"),
    )
    .unwrap();
    editor.look("<down><down>").pictures(&[BLUE]);
    fs::copy(
        editor.path("scans/depot.png"),
        editor.path("scans/torn.png"),
    )
    .unwrap();
    editor.look("<up>").look("<down>");
    while !editor.screen().contains("400 x 200") {
        editor
            .messages
            .recv_timeout(Duration::from_secs(60))
            .expect("the change is not noticed");
        editor.look("");
    }
    editor.pictures(&[RED, BLUE]);
}

#[test]
fn without_files_the_key_says_how_to_get_them() {
    Editor::new().lacks("F10").keys("<f10>").shows("--files");
}

#[test]
fn the_browser_command_gives_the_tunnel_and_the_address_whole() {
    let mut editor = editor(80, 24);
    editor.run("browser");
    let server = editor.app.state.pictures.browser.as_ref().unwrap();
    let (address, tunnel) = (
        server.address(),
        format!("ssh -L {0}:127.0.0.1:{0}", server.port()),
    );
    editor.shows(&address).shows(&tunnel).keys("s");
    assert!(editor.app.state.pictures.browser.is_none());
}
