//! Folding a compound object's children away, and opening it again.

use crate::profile::Families;
use crate::tui::config::Command;
use crate::tui::state::State;
use crate::tui::text;

const NO_FAMILIES: &str = "This sheet has no compound objects. To make one, give its pages their \
                           parent's identifier in a column named Parent.";

/// On a child, this folds its parent.
pub fn toggle(state: &mut State) {
    let row = state.doc.cursor().row;
    if state.doc.viewport.unfold_under(row) > 0 {
        return;
    }
    let families = find(state);
    let head = Some(row).filter(|&row| families.is_parent(row));
    match head.or(families.parent(row)) {
        Some(head) => fold(state, &families, [head]),
        None if families.is_empty() => state.say(NO_FAMILIES),
        None => state.say("This record has no parent and no children, so nothing folds here."),
    }
}

/// Folds every object, or opens them all if any is folded. Collections stay open.
pub fn toggle_all(state: &mut State) {
    if state.doc.viewport.folded_count() > 0 {
        return state.doc.viewport.unfold_all();
    }
    let families = find(state);
    if families.is_empty() {
        return state.say(NO_FAMILIES);
    }
    let parents = || {
        state
            .doc
            .sheet()
            .body()
            .filter(|&row| families.is_parent(row))
    };
    let is_object = |row: usize| !families.is_collection(row);
    let is_whole = |&row: &usize| is_object(row) && !families.parent(row).is_some_and(is_object);
    let mut heads: Vec<usize> = parents().filter(is_whole).collect();
    if heads.is_empty() {
        heads.extend(parents().filter(|&row| families.parent(row).is_none()));
    }
    fold(state, &families, heads);
}

/// For a command that would otherwise leave out the children that are folded under the cursor.
/// Returns whether it had to open them.
pub fn open_before(state: &mut State, action: &str) -> bool {
    let count = state.doc.viewport.unfold_under(state.doc.cursor().row);
    if count > 0 {
        state.warn(format!(
            "Nothing changed: this record had {} folded under it. Select what to {action}, and try again.",
            text::count(count, "record")
        ));
    }
    count > 0
}

/// The last check's families may be a step behind the sheet.
fn find(state: &State) -> Families {
    Families::find(state.doc.sheet(), state.doc.checking.mapping())
}

fn fold(state: &mut State, families: &Families, heads: impl IntoIterator<Item = usize>) {
    let mut pairs = Vec::new();
    for head in heads {
        let mut below = families.children(head).to_vec();
        while let Some(row) = below.pop() {
            pairs.push((row, head));
            below.extend(families.children(row));
        }
    }
    let (sheet, before) = (state.doc.sheet().clone(), state.doc.viewport.folded_count());
    state.doc.viewport.fold(&sheet, &pairs);
    if state.doc.viewport.folded_count() == before {
        let show_all = state.keymap.how_to_run(Command::ShowAll);
        state.say(format!(
            "The filter hides the parent or its children. {show_all} shows them."
        ));
    }
}
