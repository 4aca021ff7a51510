//! Fixing the current cell, going to the next problem, and listing the problems.

use std::collections::HashMap;
use std::rc::Rc;

use crossterm::event::KeyCode;

use crate::check::{self, Finding, Fix, Severity};
use crate::sheet::{Address, Sheet};
use crate::tui::app::App;
use crate::tui::commands::batch::operations::{KnownOperation, RowScope};
use crate::tui::commands::batch::rule_menu::RuleFindings;
use crate::tui::commands::batch::{filter_sort, operations, rule_menu};
use crate::tui::commands::edit::editing;
use crate::tui::config::Command;
use crate::tui::dialogs::{Item, Menu, ProgressDialog};
use crate::tui::state::{State, is_fixable};
use crate::tui::text;
use crate::value::date;

pub fn fix(app: &mut App) {
    let state = &mut app.state;
    let findings = state.doc.current_findings();
    let Some(finding) = findings
        .iter()
        .copied()
        .find(|finding| is_fixable(finding))
        .cloned()
    else {
        let why = if findings.is_empty() {
            "This cell has no problem to fix."
        } else {
            "This one needs your judgment: there is no automatic fix."
        };
        return state.say(why);
    };
    match (finding.missing_field(), finding.fixes().first()) {
        (Some(field), _) => add_column(state, field),
        (None, Some(_)) => use_fix(state, &finding, 0),
        (None, None) => convert_column(app, &finding),
    }
}

/// Brings every cell of the column to the standard of the finding's rule, as one undo step.
fn convert_column(app: &mut App, finding: &Finding) {
    editing::commit(&mut app.state);
    let (doc, rule) = (&app.state.doc, finding.rule().to_owned());
    let (setup, sheet, column) = (
        doc.checking.setup().clone(),
        doc.sheet().clone(),
        doc.cursor().column,
    );
    let name = doc.column_name(column);
    let work = move || {
        check::fix_to_standard(&setup, &sheet, |cell, finding, fix| {
            cell.column == column
                && finding.rule() == rule
                && is_conversion(sheet.cell(cell.row, column), fix)
        })
    };
    ProgressDialog::start(app, "Converting the column", work, move |app, fixes| {
        let state = &mut app.state;
        let mut edit = state.doc.edit();
        let count = fixes.cells().count();
        if count == 0 {
            return state.say(
                "These cannot be converted without guessing. fix-rule shows the guesses first.",
            );
        }
        fixes
            .cells()
            .for_each(|(cell, _, new)| edit.set(cell.row, cell.column, new));
        if state.apply(edit, format!("conversion of {name}")) {
            let undo = state.keymap.how_to_run(Command::Undo);
            state.say(format!(
                "Converted {} in {name}. {undo} undoes it.",
                text::count(count, "cell")
            ));
        }
    });
}

/// False for a fix that would empty the cell, guess which number is the month, or tidy a date that
/// a spreadsheet may have made out of a year.
fn is_conversion(old: &str, fix: &Fix) -> bool {
    let could_swap = || date::read(old).is_ok_and(|reading| reading.could_swap);
    !fix.value.is_empty() && date::typed_year(old).is_none() && (fix.safe || !could_swap())
}

/// Applies one of the finding's fixes as one undo step, and returns whether that changed anything.
pub fn apply(state: &mut State, cell: Address, finding: &Finding, fix: usize) -> bool {
    if finding.other_cells().is_empty() {
        return editing::set_cell(state, cell, &finding.fixes()[fix].value, "fix");
    }
    let mut edit = state.doc.edit();
    finding
        .changes(fix)
        .for_each(|(column, text)| edit.set(cell.row, column, text));
    state.apply(edit, format!("move of cells in row {}", cell.row + 1))
}

/// The word that a dismissal can accept throughout the project.
pub fn doubted_word<'a>(finding: &'a Finding, cell: &'a str) -> Option<&'a str> {
    match finding.rule() {
        "spelling" => cell.get(finding.span()?),
        _ => finding.word(),
    }
}

fn use_fix(state: &mut State, finding: &Finding, fix: usize) {
    if !finding.other_cells().is_empty() {
        editing::commit(state);
    }
    let value = &finding.fixes()[fix].value;
    let typing = editing::type_in(state, |input| input.replace(0..input.text().len(), value));
    if typing.is_none() {
        apply(state, state.doc.cursor(), finding, fix);
    }
}

fn add_column(state: &mut State, field: &str) {
    editing::commit(state);
    let (mut edit, header) = (state.doc.edit(), state.doc.cursor().row);
    let cell = Address::new(header, state.doc.sheet().column_count());
    edit.set(cell.row, cell.column, field);
    if state.apply(edit, format!("new column {field}")) {
        state.say(format!("Added {field} as the last column."));
    }
}

pub fn choose_fix(app: &mut App) {
    let (mut items, mut values) = (Vec::new(), Vec::new());
    for finding in app.state.doc.current_findings() {
        for (n, fix) in finding.fixes().iter().enumerate() {
            let label = if fix.value.is_empty() {
                "(empty)"
            } else {
                &fix.value
            };
            let aside = if fix.safe { "safe" } else { "check it" };
            items.push(
                Item::new(label)
                    .marked(finding.severity())
                    .aside(aside)
                    .about(finding.message()),
            );
            values.push((finding.clone(), n));
        }
    }
    if items.is_empty() {
        return fix(app);
    }
    app.open(Menu::new(
        "Change the cell to",
        items,
        move |app, chosen| use_fix(&mut app.state, &values[chosen].0, values[chosen].1),
    ));
}

pub fn next(state: &mut State) {
    step(state, true);
}

pub fn previous(state: &mut State) {
    step(state, false);
}

/// Notes are advice, so they are visited only once nothing worse is left.
fn step(state: &mut State, forward: bool) {
    let Some(report) = state.doc.checking.report() else {
        return;
    };
    let cursor = state.doc.cursor();
    let nearest = |least: Severity| {
        state
            .doc
            .viewport
            .rows_from_cursor(forward)
            .enumerate()
            .find_map(|(passed, row)| {
                let findings = report
                    .row(row)
                    .iter()
                    .filter(|finding| finding.severity() >= least);
                let columns = findings.map(|finding| finding.column().unwrap_or(0));
                let ahead = columns.filter(|&column| {
                    passed > 0 || (column != cursor.column && (column > cursor.column) == forward)
                });
                let column = if forward { ahead.min() } else { ahead.max() };
                Some(Address::new(row, column?))
            })
    };
    match nearest(Severity::Warning).or_else(|| nearest(Severity::Note)) {
        Some(cell) => _ = state.doc.viewport.go_to(cell),
        None => state.say("No problems found."),
    }
}

pub fn list(app: &mut App) {
    rule_menu::with_rules(app, list_rules);
}

pub fn fix_rule(app: &mut App, rule: &str) {
    operations::preview(
        app,
        KnownOperation::FixRule.step([rule]).into_iter().collect(),
        RowScope::Shown,
    );
}

fn list_rules(app: &mut App, rules: Vec<RuleFindings>) {
    let items = rules.iter().map(RuleFindings::item).collect();
    let ids: Rc<[String]> = rules
        .iter()
        .map(|findings| findings.rule().to_owned())
        .collect();
    let with_id = |act: fn(&mut App, &str)| {
        let ids = ids.clone();
        move |app: &mut App, chosen: usize| act(app, &ids[chosen])
    };
    let menu = Menu::new("Problems by rule", items, move |app, chosen| {
        list_cells(app, &rules[chosen])
    })
    .keep_open()
    .with_enter_label("see the cells");
    let menu = menu.with_key(KeyCode::F(2), "F2", "fix all of these", with_id(fix_rule));
    app.open(menu.with_key(
        KeyCode::Tab,
        "Tab",
        "show these records",
        with_id(filter_sort::filter_by_rule),
    ));
}

/// Up to this many findings with one cause in one column are listed one by one.
const MAX_ALIKE: usize = 10;

/// The findings to list, each with how many it stands for.
fn entries<'a>(
    sheet: &Sheet,
    findings: &'a [(Address, Finding)],
) -> Vec<(&'a (Address, Finding), usize)> {
    let key = |(cell, finding): &(Address, Finding)| {
        let text = sheet.cell(cell.row, cell.column);
        let cause = match finding.confidence() {
            Some(_) => finding.message().to_owned(),
            None => check::cause(finding.message(), text, finding.fixes()),
        };
        (finding.column(), cause)
    };
    let keys: Vec<_> = findings.iter().map(key).collect();
    let mut counts = HashMap::new();
    keys.iter()
        .for_each(|key| *counts.entry(key).or_insert(0) += 1);
    let entries = findings
        .iter()
        .zip(&keys)
        .filter_map(|(found, key)| match *counts.get(key)? {
            ..=MAX_ALIKE => Some((found, 1)),
            _ => Some((found, counts.remove(key)?)),
        });
    entries.collect()
}

fn list_cells(app: &mut App, findings: &RuleFindings) {
    let entries = entries(app.state.doc.sheet(), &findings.listed);
    let item = |&((cell, finding), count): &(&(Address, Finding), usize)| {
        let value = app.state.doc.sheet().cell(cell.row, cell.column);
        let item = match finding.missing_field() {
            Some(field) => Item::new(format!("{cell} {field}")).detail("(no such column)"),
            None => Item::new(format!("{cell} {}", app.state.doc.column_name(cell.column))).detail(
                if value.is_empty() {
                    "(empty)".to_owned()
                } else {
                    text::fit(value, 150)
                },
            ),
        };
        let item = item.marked(finding.severity()).about(finding.message());
        match count {
            1 => item,
            _ => item.aside(format!("and {} more like it", text::thousands(count - 1))),
        }
    };
    let items = entries.iter().map(item).collect();
    let cells: Vec<Address> = entries.iter().map(|((cell, _), _)| *cell).collect();
    let mut title = format!(
        "{}: {}",
        findings.rule(),
        text::count(findings.count, "finding")
    );
    if findings.count > rule_menu::MAX_LISTED {
        title += &format!(", the first {}", text::thousands(rule_menu::MAX_LISTED));
    }
    app.open(Menu::new(title, items, move |app, chosen| {
        app.dialogs.clear();
        app.state.doc.viewport.reveal(cells[chosen]);
    }));
}
