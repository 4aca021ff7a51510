//! Going through a column's doubtful values one by one: clusters, unverified terms, unsafe fixes.

use std::sync::Arc;

use super::operations::{KnownOperation, RowScope};
use super::{facets, operations};
use crate::batch::{self, Facet, Method, Progress};
use crate::check::{Finding, Severity};
use crate::sheet::Address;
use crate::tui::app::App;
use crate::tui::dialogs::{Item, Menu, ProgressDialog, ReviewItem, ReviewList};
use crate::tui::state::Document;
use crate::tui::text;
use crate::vocab::Vocabulary;

fn vocabularies(doc: &Document) -> Vec<Arc<Vocabulary>> {
    doc.current_field()
        .map(|field| field.vocabularies())
        .unwrap_or_default()
}

/// Previews the renaming of each old value to its new one, in the current column.
fn rename_all<'a>(app: &mut App, pairs: impl Iterator<Item = (&'a str, &'a str)>) {
    let field = app.state.doc.field_name(app.state.doc.cursor().column);
    let steps = pairs
        .filter(|(old, new)| old != new)
        .filter_map(|(old, new)| KnownOperation::RenameValue.step([&*field, old, new]));
    let steps = steps.collect();
    operations::preview(app, steps, RowScope::Shown);
}

pub fn choose_clustering(app: &mut App) {
    const METHODS: [(Method, &str, &str); 3] = [
        (
            Method::Fingerprint,
            "The same words (fingerprint)",
            "Smith, John  =  john smith",
        ),
        (
            Method::Ngram,
            "The same letters (n-gram)",
            "Post cards  =  Postcards",
        ),
        (
            Method::EditDistance,
            "One slip apart (edit distance)",
            "Smith, John  =  Smith, Jon",
        ),
    ];
    let items = METHODS
        .iter()
        .map(|(_, label, example)| Item::new(*label).detail(*example))
        .collect();
    let title = format!(
        "Find values of {} with",
        app.state.doc.column_name(app.state.doc.cursor().column)
    );
    app.open(Menu::new(title, items, |app, chosen| {
        cluster(app, METHODS[chosen].0)
    }));
}

fn cluster(app: &mut App, method: Method) {
    let (count, lists, progress) = (
        facets::counting(&app.state.doc, Facet::Value),
        vocabularies(&app.state.doc),
        Progress::default(),
    );
    let reporting = progress.clone();
    let work = move || batch::clusters(&count(), method, &lists, &reporting);
    ProgressDialog::with_progress(
        app,
        "Looking for near-duplicates",
        progress,
        work,
        |app, clusters| {
            let item = |cluster: &batch::Cluster| {
                let used: Vec<&str> = cluster
                    .values
                    .iter()
                    .filter(|(_, count)| *count > 0)
                    .map(|(value, _)| value.as_str())
                    .collect();
                let option = |(n, (value, count)): (usize, &(String, usize))| {
                    let authority = cluster
                        .authority
                        .as_ref()
                        .filter(|_| n == 0)
                        .map(|list| format!("{list}, "));
                    (
                        value.clone(),
                        format!(
                            "{}used {}×",
                            authority.unwrap_or_default(),
                            text::thousands(*count)
                        ),
                    )
                };
                let records = cluster.values.iter().map(|(_, count)| count).sum();
                ReviewItem {
                    subject: used.join("  |  "),
                    aside: text::thousands(records),
                    question: "Merge them all into:".into(),
                    options: cluster.values.iter().enumerate().map(option).collect(),
                }
            };
            let items = clusters.iter().map(item).collect();
            ReviewList::open(app, "cluster", items, move |app, chosen| {
                let merges = chosen
                    .into_iter()
                    .map(|(n, form)| (&clusters[n].values, form));
                rename_all(
                    app,
                    merges.flat_map(|(values, form)| {
                        values
                            .iter()
                            .filter(|(_, count)| *count > 0)
                            .map(move |(value, _)| (&**value, &*values[form].0))
                    }),
                );
            });
        },
    );
}

pub fn reconcile(app: &mut App) {
    let (Some(field), lists) = (
        app.state.doc.current_field().cloned(),
        vocabularies(&app.state.doc),
    ) else {
        return app
            .state
            .say("This column is not a field of the profile, so it has no vocabulary.");
    };
    if lists.is_empty() {
        return app.state.say(format!(
            "{} has no vocabulary to reconcile with.",
            field.name
        ));
    }
    let (count, setup, progress) = (
        facets::counting(&app.state.doc, Facet::Value),
        app.state.doc.checking.setup().clone(),
        Progress::default(),
    );
    let separator = app
        .state
        .doc
        .checking
        .mapping()
        .separator(app.state.doc.cursor().column)
        .unwrap_or("; ")
        .to_owned();
    let reporting = progress.clone();
    let work = move || batch::unverified(&count(), &setup, &field, &separator, &reporting);
    ProgressDialog::with_progress(app, "Looking the terms up", progress, work, |app, terms| {
        let question = |term: &batch::Unverified| {
            if term.candidates.is_empty() {
                "No similar term was found."
            } else {
                "Change it to:"
            }
        };
        let item = |term: &batch::Unverified| ReviewItem {
            subject: term.value.clone(),
            aside: text::thousands(term.count),
            question: question(term).into(),
            options: (term.candidates.iter())
                .map(|found: &batch::Candidate| (found.label.clone(), found.source.clone()))
                .collect(),
        };
        let items = terms.iter().map(item).collect();
        ReviewList::open(app, "unverified term", items, move |app, chosen| {
            rename_all(
                app,
                chosen.into_iter().map(|(n, candidate)| {
                    (&*terms[n].value, &*terms[n].candidates[candidate].label)
                }),
            );
        });
    });
}

pub fn unsafe_fixes(app: &mut App) {
    let Some(report) = app.state.doc.checking.report() else {
        return;
    };
    let needs_review = |finding: &&Finding| {
        finding.severity() > Severity::Note
            && (finding.fixes().len() > 1 || finding.fixes().iter().any(|fix| !fix.safe))
    };
    let in_row = |row: usize| {
        report
            .row(row)
            .iter()
            .filter(needs_review)
            .filter_map(move |finding| {
                Some((Address::new(row, finding.column()?), finding.clone()))
            })
    };
    let mut found: Vec<(Address, Finding)> = app
        .state
        .doc
        .viewport
        .shown_rows()
        .flat_map(in_row)
        .collect();
    // A fix replaces the whole cell, so only the first finding of each cell is offered.
    found.dedup_by_key(|(cell, _)| *cell);
    let item = |(cell, finding): &(Address, Finding)| ReviewItem {
        subject: app.state.doc.sheet().cell(cell.row, cell.column).to_owned(),
        aside: format!(
            "{cell} {}",
            text::fit(&app.state.doc.column_name(cell.column), 20)
        ),
        question: finding.message().to_owned(),
        options: finding
            .fixes()
            .iter()
            .map(|fix| (fix.value.clone(), String::new()))
            .collect(),
    };
    let items = found.iter().map(item).collect();
    ReviewList::open(app, "doubtful cell", items, move |app, chosen| {
        let (mut edit, cells) = (app.state.doc.edit(), text::count(chosen.len(), "cell"));
        for (n, fix) in chosen {
            let (cell, finding) = &found[n];
            edit.set(cell.row, cell.column, &finding.fixes()[fix].value);
        }
        if app.state.apply(edit, format!("fixes to {cells}")) {
            app.state.say(format!("Fixed {cells}."));
        }
    });
}
