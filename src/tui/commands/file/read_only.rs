//! A sheet that someone else has open: who has it, and what the user can do.

use std::thread;
use std::time::Duration;

use super::{loading, saving};
use crate::file::{Holder, Lock, Owner};
use crate::tui::app::App;
use crate::tui::dialogs::{ProgressDialog, Question};

/// Explains why the sheet cannot be changed, and offers what to do about it.
pub fn explain(app: &mut App, holder: Holder) {
    let message = format!("{} is read-only: {holder}.", app.state.doc.file_name());
    let question = match holder {
        Holder::Recto(owner) if owner.is_own_other_editor() => {
            let message = message
                + "\n\nThat is your own editor, in another window or behind a connection that dropped.";
            Question::new("Read-only", message).choice(
                't',
                "Take over: close it, and recover its edits here",
                move |app| take_over(app, owner),
            )
        }
        Holder::Recto(_) => Question::new("Read-only", message),
        Holder::Office { program, .. } => Question::new("Read-only", message).choice(
            'e',
            format!("Edit anyway: it is no longer open in {program}"),
            |app| {
                let lock = Lock::take_despite_office(&app.state.doc.path);
                loading::reload(app, lock.ok());
            },
        ),
    };
    let question = question
        .choice('r', "Read it again, and edit it if it is free", |app| {
            loading::reload(app, None)
        })
        .choice('c', "Edit a copy under another name", saving::save_as);
    app.open(question.default_to_cancel().without_letters());
}

fn take_over(app: &mut App, owner: Owner) {
    let path = app.state.doc.path.clone();
    let work = move || {
        owner.hang_up().ok()?;
        (0..100).find_map(|_| {
            thread::sleep(Duration::from_millis(50));
            Lock::take(&path).ok()
        })
    };
    ProgressDialog::start(app, "Closing your other editor", work, loading::reload);
}
