//! Fixing the current cell, and getting to the next that needs it.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::rc::Rc;

use crossterm::event::KeyCode;

use super::operations::{self, Reach};
use super::{editing, looking};
use crate::check::{Finding, Report, Severity};
use crate::sheet::Address;
use crate::tui::app::App;
use crate::tui::dialogs::{Item, Menu, Working};
use crate::tui::text;

/// The most cells that are listed under one rule.
const LISTED: usize = 5000;

pub fn is_fixable(finding: &Finding) -> bool {
    !finding.fixes().is_empty() || finding.missing_field().is_some()
}

pub fn can_fix(app: &App) -> bool {
    app.doc.current_findings().into_iter().any(is_fixable)
}

pub fn exist(app: &App) -> bool {
    let totals = app.doc.checking.report().map(Report::totals);
    totals.is_some_and(|totals| totals.errors + totals.warnings + totals.notes > 0)
}

pub fn fix(app: &mut App) {
    let findings = app.doc.current_findings();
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
        return app.say(why);
    };
    match (finding.missing_field(), finding.fixes().first()) {
        (Some(field), _) => add_column(app, field),
        (None, Some(fix)) => use_fix(app, &fix.value),
        (None, None) => {}
    }
}

fn use_fix(app: &mut App, value: &str) {
    let typing = editing::type_in(app, |input| input.replace(0..input.text().len(), value));
    if typing.is_none() {
        editing::set_cell(app, app.doc.cursor(), value, "fix");
    }
}

fn add_column(app: &mut App, field: &str) {
    editing::commit(app);
    let (mut edit, header) = (app.edit(), app.doc.cursor().row);
    let cell = Address::new(header, app.doc.sheet().column_count());
    edit.set(cell.row, cell.column, field);
    if app.apply(edit, format!("new column {field}")) {
        app.say(format!("Added {field} as the last column."));
    }
}

pub fn choose_fix(app: &mut App) {
    let (mut items, mut values) = (Vec::new(), Vec::new());
    for finding in app.doc.current_findings() {
        for fix in finding.fixes() {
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
            values.push(fix.value.clone());
        }
    }
    if items.is_empty() {
        return fix(app);
    }
    app.open(Menu::new(
        "Change the cell to",
        items,
        move |app, chosen| use_fix(app, &values[chosen]),
    ));
}

pub fn next(app: &mut App) {
    step(app, true);
}

pub fn previous(app: &mut App) {
    step(app, false);
}

/// Notes are advice, so they are visited only once nothing worse is left.
fn step(app: &mut App, forward: bool) {
    let Some(report) = app.doc.checking.report() else {
        return;
    };
    let cursor = app.doc.cursor();
    let nearest = |least: Severity| {
        app.doc
            .view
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
        Some(cell) => _ = app.doc.view.go_to(cell),
        None => app.say("No problems found."),
    }
}

/// One rule's findings.
struct Tally {
    count: usize,
    listed: Vec<(Address, Finding)>,
}

pub fn list(app: &mut App) {
    with_rules(app, list_rules);
}

fn with_rules(app: &mut App, sequel: impl FnOnce(&mut App, Vec<Tally>) + 'static) {
    let Some(report) = app.doc.checking.report().cloned().filter(|_| exist(app)) else {
        return app.say("No problems found.");
    };
    Working::start(
        app,
        "Gathering the problems",
        move || tally(&report),
        sequel,
    );
}

/// Asks for one of the rules that the sheet breaks.
pub fn choose_rule(app: &mut App, title: &'static str, sequel: fn(&mut App, &str)) {
    with_rules(app, move |app, rules| {
        let items = rules.iter().map(Tally::item).collect();
        app.open(Menu::new(title, items, move |app, chosen| {
            sequel(app, rules[chosen].rule())
        }));
    });
}

pub fn fix_rule(app: &mut App, rule: &str) {
    operations::preview(
        app,
        operations::step("fix-rule", [rule]).into_iter().collect(),
        Reach::Shown,
    );
}

impl Tally {
    fn rule(&self) -> &str {
        self.listed[0].1.rule()
    }

    fn item(&self) -> Item {
        let (_, first) = &self.listed[0];
        let item = Item::new(first.rule())
            .marked(first.severity())
            .detail(first.message());
        item.aside(text::thousands(self.count)).about(first.why())
    }
}

fn tally(report: &Report) -> Vec<Tally> {
    let mut rules: HashMap<(Reverse<Severity>, &str), Tally> = HashMap::new();
    for (row, finding) in report.iter() {
        let key = (Reverse(finding.severity()), finding.rule());
        let tally = rules.entry(key).or_insert(Tally {
            count: 0,
            listed: Vec::new(),
        });
        tally.count += 1;
        if tally.count <= LISTED {
            tally.listed.push((
                Address::new(row, finding.column().unwrap_or(0)),
                finding.clone(),
            ));
        }
    }
    let mut rules: Vec<_> = rules.into_iter().collect();
    rules.sort_by_key(|((severity, rule), tally)| (*severity, Reverse(tally.count), *rule));
    rules.into_iter().map(|(_, tally)| tally).collect()
}

fn list_rules(app: &mut App, rules: Vec<Tally>) {
    let items = rules.iter().map(Tally::item).collect();
    let ids: Rc<[String]> = rules.iter().map(|tally| tally.rule().to_owned()).collect();
    let with_id = |act: fn(&mut App, &str)| {
        let ids = ids.clone();
        move |app: &mut App, chosen: usize| act(app, &ids[chosen])
    };
    let menu = Menu::new("Problems by rule", items, move |app, chosen| {
        list_cells(app, &rules[chosen])
    })
    .staying()
    .choosing("see the cells");
    let menu = menu.with_key(KeyCode::F(2), "F2", "fix all of these", with_id(fix_rule));
    app.open(menu.with_key(
        KeyCode::Tab,
        "Tab",
        "show these records",
        with_id(looking::filter_by_rule),
    ));
}

fn list_cells(app: &mut App, tally: &Tally) {
    let item = |(cell, finding): &(Address, Finding)| {
        let value = app.doc.sheet().cell(cell.row, cell.column);
        let item = match finding.missing_field() {
            Some(field) => Item::new(format!("{cell} {field}")).detail("(no such column)"),
            None => Item::new(format!("{cell} {}", app.doc.column_name(cell.column))).detail(
                if value.is_empty() {
                    "(empty)".to_owned()
                } else {
                    text::fit(value, 150)
                },
            ),
        };
        item.marked(finding.severity()).about(finding.message())
    };
    let items = tally.listed.iter().map(item).collect();
    let cells: Vec<Address> = tally.listed.iter().map(|(cell, _)| *cell).collect();
    let mut title = format!("{}: {}", tally.rule(), text::count(tally.count, "finding"));
    if tally.count > LISTED {
        title += &format!(", the first {}", text::thousands(LISTED));
    }
    app.open(Menu::new(title, items, move |app, chosen| {
        app.dialogs.clear();
        app.doc.view.reveal(cells[chosen]);
    }));
}
