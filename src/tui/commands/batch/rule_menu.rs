//! The sheet's findings grouped by rule, and a menu of those rules.

use std::cmp::Reverse;
use std::collections::HashMap;

use crate::check::{Finding, Report, Severity};
use crate::sheet::Address;
use crate::tui::app::App;
use crate::tui::dialogs::{Item, Menu, ProgressDialog};
use crate::tui::text;

/// The most cells that are listed under one rule.
pub const MAX_LISTED: usize = 5000;

/// One rule's findings.
pub struct RuleFindings {
    pub count: usize,
    pub listed: Vec<(Address, Finding)>,
}

impl RuleFindings {
    pub fn rule(&self) -> &str {
        self.listed[0].1.rule()
    }

    pub fn item(&self) -> Item {
        let (_, first) = &self.listed[0];
        let item = Item::new(first.rule())
            .marked(first.severity())
            .detail(first.message());
        item.aside(text::thousands(self.count)).about(first.why())
    }
}

/// Asks for one of the rules that the sheet breaks.
pub fn choose_rule(app: &mut App, title: &'static str, on_done: fn(&mut App, &str)) {
    with_rules(app, move |app, rules| {
        let items = rules.iter().map(RuleFindings::item).collect();
        app.open(Menu::new(title, items, move |app, chosen| {
            on_done(app, rules[chosen].rule())
        }));
    });
}

/// Groups the findings on another thread, and passes them to `on_done`.
pub fn with_rules(app: &mut App, on_done: impl FnOnce(&mut App, Vec<RuleFindings>) + 'static) {
    let Some(report) = app
        .state
        .doc
        .checking
        .report()
        .cloned()
        .filter(|_| app.state.doc.checking.has_findings())
    else {
        return app.state.say("No problems found.");
    };
    ProgressDialog::start(
        app,
        "Gathering the problems",
        move || group_by_rule(&report),
        on_done,
    );
}

fn group_by_rule(report: &Report) -> Vec<RuleFindings> {
    let mut rules: HashMap<(Reverse<Severity>, &str), RuleFindings> = HashMap::new();
    for (row, finding) in report.iter() {
        let key = (Reverse(finding.severity()), finding.rule());
        let group = rules.entry(key).or_insert(RuleFindings {
            count: 0,
            listed: Vec::new(),
        });
        group.count += 1;
        if group.count <= MAX_LISTED {
            group.listed.push((
                Address::new(row, finding.column().unwrap_or(0)),
                finding.clone(),
            ));
        }
    }
    let mut rules: Vec<_> = rules.into_iter().collect();
    rules.sort_by_key(|((severity, rule), group)| (*severity, Reverse(group.count), *rule));
    rules.into_iter().map(|(_, group)| group).collect()
}
