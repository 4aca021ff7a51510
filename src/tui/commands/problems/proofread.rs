//! Going through the proofreader's findings, likeliest first.
//!
//! The dialog keeps no list of its own. It shows the likeliest finding of the current report that
//! has not been skipped, so it never offers a fix that an earlier one has made stale.

use std::cmp::Reverse;

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Text};

use super::{evidence, findings};
use crate::check::Finding;
use crate::profile::Exception;
use crate::sheet::Address;
use crate::tui::app::{App, Dialog, DialogLayout, KeyHints, Reply};
use crate::tui::commands::file::read_only;
use crate::tui::commands::project::profiles;
use crate::tui::config::{Command, theme};
use crate::tui::state::State;
use crate::tui::terminal::Key;
use crate::tui::text::{self, StyledText};
use crate::tui::widgets::popup;

const WIDTH: u16 = 100;
const HEIGHT: usize = 13;
const MAX_FIXES: usize = 3;

struct Proofreading;

pub fn start(app: &mut App) {
    // It takes up where it was left, and starts again once everything has been seen.
    if next(&app.state).is_none() {
        app.state.doc.checking.skipped.clear();
    }
    app.open(Proofreading);
}

/// The findings that are left, in no order.
fn left(state: &State) -> impl Iterator<Item = (Address, &Finding)> {
    let (checking, sheet) = (&state.doc.checking, state.doc.sheet());
    let all = checking
        .report()
        .into_iter()
        .flat_map(|report| report.iter());
    let own =
        all.filter(|(_, finding)| finding.confidence().is_some() || finding.rule() == "spelling");
    own.filter_map(move |(row, finding)| {
        let (id, column) = (sheet.rows().get(row)?.id, finding.column()?);
        let skipped = checking.skipped.iter().filter(|skipped| skipped.0 == id);
        let is_it = |other: &Finding| {
            let is_same_move = !other.other_cells().is_empty() && other.rule() == finding.rule();
            is_same_move || (other.column(), other.message()) == (Some(column), finding.message())
        };
        let is_skipped = skipped.map(|(_, other)| other).any(is_it);
        (!is_skipped).then_some((Address::new(row, column), finding))
    })
}

fn next(state: &State) -> Option<(Address, &Finding)> {
    left(state).min_by_key(|(cell, finding)| (Reverse(finding.confidence()), *cell))
}

fn dismiss(app: &mut App, cell: Address, finding: &Finding) {
    let doc = &app.state.doc;
    let (setup, text) = (
        doc.checking.setup(),
        doc.sheet().cell(cell.row, cell.column),
    );
    let (written, done) = match findings::doubted_word(finding, text) {
        Some(word) => (
            setup.project().add_word(word),
            format!("\"{word}\" is now accepted in every sheet of the project."),
        ),
        None => {
            // A record that seems to have slipped has a finding in each of its cells.
            let is_same_move = |other: &&Finding| {
                !other.other_cells().is_empty() && other.rule() == finding.rule()
            };
            let others = doc
                .checking
                .row(doc.sheet(), cell.row)
                .iter()
                .filter(is_same_move);
            let columns = others.filter_map(Finding::column).chain([cell.column]);
            let exception = |column| {
                let cell = Address::new(cell.row, column);
                Exception::for_cell(finding.rule(), doc.sheet(), doc.checking.mapping(), cell)
            };
            let back = app.state.keymap.how_to_run(Command::Exceptions);
            (
                setup
                    .exceptions()
                    .add(&columns.map(exception).collect::<Vec<_>>()),
                format!("Dismissed. To bring it back: {back}."),
            )
        }
    };
    let skipped = app.state.doc.checking.skipped.clone();
    if profiles::reload(app, written) {
        app.state.doc.checking.skipped = skipped;
        app.state.say(done);
    }
}

fn fix(app: &mut App, cell: Address, finding: &Finding, choice: usize) {
    if let Some(holder) = app.state.doc.holder.clone() {
        read_only::explain(app, holder);
    } else if finding.fixes().is_empty() {
        app.state
            .say("This one has no automatic fix. Enter goes to the cell, where you can edit it.");
    } else if choice < finding.fixes().len()
        && findings::apply(&mut app.state, cell, finding, choice)
    {
        app.state.say(format!("Fixed {cell}. Ctrl-Z undoes it."));
    }
}

impl Dialog for Proofreading {
    fn press(&mut self, key: Key, app: &mut App) -> Reply {
        let state = &mut app.state;
        let typed = key.typed().map(|letter| letter.to_ascii_lowercase());
        if key.code == KeyCode::Esc {
            return Reply::Close;
        } else if !state.doc.checking.is_proofread() || state.is_busy() {
            return Reply::Wait;
        } else if key.is_ctrl('z') {
            state.queue_command(Command::Undo);
            return Reply::Stay;
        } else if typed == Some('b') || key.code == KeyCode::Left {
            state.doc.checking.skipped.pop();
            return Reply::Stay;
        }
        let Some((cell, finding)) = next(state).map(|(cell, it)| (cell, it.clone())) else {
            return if key.code == KeyCode::Enter {
                Reply::Close
            } else {
                Reply::Stay
            };
        };
        match (key.code, typed) {
            (_, Some('f')) => fix(app, cell, &finding, 0),
            (_, Some(digit @ '1'..='9')) => fix(app, cell, &finding, digit as usize - '1' as usize),
            (KeyCode::Right, _) | (_, Some('s' | ' ')) => {
                let id = state.doc.sheet().rows()[cell.row].id;
                state.doc.checking.skipped.push((id, finding));
            }
            (_, Some('d')) => dismiss(app, cell, &finding),
            (_, Some('e')) => {
                return if evidence::show(app, cell, &finding) {
                    Reply::Close
                } else {
                    Reply::Stay
                };
            }
            (KeyCode::Enter, _) => {
                state.doc.viewport.reveal(cell);
                let again = state.keymap.how_to_run(Command::Proofread);
                state.say(format!("To go on proofreading: {again}."));
                return Reply::Close;
            }
            _ => {}
        }
        Reply::Stay
    }

    fn draw(&self, frame: &mut Frame, area: Rect, state: &State) -> DialogLayout {
        let (width, checking) = (popup::inner_width(area, WIDTH), &state.doc.checking);
        let plain = |text: &str| ("Proofread".to_owned(), StyledText::plain(text).lines(width));
        let (title, lines) = match (next(state), checking.skipped.len()) {
            _ if !checking.is_proofread() => plain("Proofreading…"),
            (None, 0) => plain("The proofreader has nothing left to ask. Press Enter."),
            (None, skipped) => plain(&format!(
                "That was the last. You skipped {}; proofread again to see them. Press Enter.",
                text::thousands(skipped)
            )),
            (Some((cell, finding)), _) => (
                format!("Proofread: {} left", text::thousands(left(state).count())),
                lines(state, cell, finding, width),
            ),
        };
        let inside = popup::open(frame, area, &state.theme, &title, WIDTH, HEIGHT);
        frame.render_widget(Text::from(lines), inside);
        DialogLayout::None
    }

    fn keys(&self) -> KeyHints {
        vec![
            ("F", "fix"),
            ("S", "skip"),
            ("D", "dismiss"),
            ("E", "evidence"),
            ("B", "back"),
            ("Enter", "go to cell"),
            ("Esc", "stop"),
        ]
    }
}

fn lines(state: &State, cell: Address, finding: &Finding, width: usize) -> Vec<Line<'static>> {
    let (doc, theme) = (&state.doc, &state.theme);
    let old = doc.sheet().cell(cell.row, cell.column);
    let labelled = |label: &str, text: StyledText, most: usize| {
        let label = StyledText::new(format!("{label:<10}"), theme.key).hanging();
        label.followed_by(text).clipped(width, most)
    };
    let beside = |text: &str, other: &str, style: Style| match text {
        "" => StyledText::new("(empty)", theme.faint),
        _ => text::highlight_difference(
            text,
            other,
            width.saturating_sub(12) * 3 / 2,
            style,
            theme.highlight,
        ),
    };
    let title = doc
        .checking
        .mapping()
        .title_column()
        .filter(|&at| at != cell.column);
    let title = title.map_or("", |column| doc.sheet().cell(cell.row, column));
    let heading = StyledText::new(
        format!("{cell} {}  ", doc.column_name(cell.column)),
        theme.heading,
    );
    let mut lines = vec![
        heading.then(title, theme.faint).line(width),
        Line::default(),
    ];

    let symbol = format!("{} ", theme::symbol(finding.severity()));
    let message = StyledText::new(symbol, theme.severity(finding.severity())).hanging();
    lines.extend(
        message
            .then(finding.message(), Style::new())
            .clipped(width, 3),
    );
    lines.push(Line::default());

    // Leaving the doubted part out gives a text that differs in just that part.
    let without = finding
        .span()
        .and_then(|span| Some([old.get(..span.start)?, "\0", old.get(span.end..)?].concat()));
    lines.extend(labelled(
        "Now",
        beside(old, without.as_deref().unwrap_or(old), Style::new()),
        2,
    ));
    if finding.other_cells().is_empty() {
        let fixes = &finding.fixes()[..finding.fixes().len().min(MAX_FIXES)];
        for (n, fix) in fixes.iter().enumerate() {
            let label = if n == 0 {
                "F sets".to_owned()
            } else {
                format!("{} sets", n + 1)
            };
            lines.extend(labelled(
                &label,
                beside(&fix.value, old, theme.good),
                if n == 0 { 2 } else { 1 },
            ));
        }
    } else {
        let mut changes: Vec<(usize, &str)> = finding.changes(0).collect();
        changes.sort_unstable();
        let change = |(column, new): (usize, &str)| {
            let new = if new.is_empty() { "(empty)" } else { new };
            format!("{}: {}", doc.column_name(column), text::fit(new, 20))
        };
        let changes: Vec<String> = changes.into_iter().map(change).collect();
        lines.extend(labelled(
            "F sets",
            StyledText::new(changes.join(" · "), theme.good),
            4,
        ));
    }
    if let Some((place, text)) = finding.evidence().map(|it| evidence::describe(state, it)) {
        let place = StyledText::new(format!("{place}: "), theme.faint);
        lines.extend(labelled("Evidence", place.then(text, Style::new()), 2));
    }
    lines
}
