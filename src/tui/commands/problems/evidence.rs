//! Jumping from a finding to the cell that bears it out, and back.

use crate::check::{Evidence, Finding};
use crate::sheet::Address;
use crate::tui::app::App;
use crate::tui::config::Command;
use crate::tui::dialogs::Question;
use crate::tui::state::State;

pub fn jump(app: &mut App) {
    let (doc, here) = (&app.state.doc, app.state.doc.cursor());
    let mut findings = doc.current_findings().into_iter();
    let finding = findings.find(|it| it.evidence().is_some()).cloned();
    match (app.state.doc.checking.last_jump.take(), finding) {
        (Some((from, to)), _) if to == here => _ = app.state.doc.viewport.reveal(from),
        (_, Some(finding)) => _ = show(app, here, &finding),
        _ => app
            .state
            .say("This cell has no finding with evidence in another cell."),
    }
}

/// Returns whether the cursor has moved. A cell of another sheet is shown in a dialog instead.
pub fn show(app: &mut App, from: Address, finding: &Finding) -> bool {
    let Some(evidence) = finding.evidence() else {
        app.state.say("The evidence for this one is not in a cell.");
        return false;
    };
    if evidence.path.is_some() {
        let (place, text) = describe(&app.state, evidence);
        app.open(Question::alert(place, text));
        return false;
    }
    let state = &mut app.state;
    state.doc.viewport.reveal(evidence.cell);
    state.doc.checking.last_jump = Some((from, evidence.cell));
    let back = state.keymap.how_to_run(Command::Evidence);
    state.say(format!("The evidence for {from}. {back} goes back there."));
    true
}

/// Where the evidence is, and its text.
pub fn describe<'a>(state: &'a State, evidence: &Evidence) -> (String, &'a str) {
    let (doc, cell) = (&state.doc, evidence.cell);
    let sheet = match &evidence.path {
        Some(path) => doc.checking.proofreader().other_sheet(path),
        None => Some(doc.sheet()),
    };
    (
        evidence.to_string(),
        sheet.map_or("", |it| it.cell(cell.row, cell.column)),
    )
}
