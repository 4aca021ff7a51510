//! Going through a column's doubtful values one by one: clusters, unverified terms, unsafe fixes.

use std::sync::Arc;

use super::operations::{KnownOperation, RowScope};
use super::{facets, operations};
use crate::batch::{self, Facet, Method, Operation, Progress, Step};
use crate::check::{Finding, Severity};
use crate::sheet::Address;
use crate::tui::app::App;
use crate::tui::commands::edit::picker;
use crate::tui::commands::project::online;
use crate::tui::dialogs::{
    Item, Menu, NewOption, ProgressDialog, ReviewItem, ReviewKind, ReviewList, ReviewOption,
};
use crate::tui::state::Document;
use crate::tui::text;
use crate::vocab::Vocabulary;

fn vocabularies(doc: &Document) -> Vec<Arc<Vocabulary>> {
    doc.current_field()
        .map(|field| doc.checking.setup().profile().authorities(field))
        .unwrap_or_default()
}

/// Previews the renaming of each old value to its new one, in the current column.
fn rename_all<'a>(app: &mut App, pairs: impl Iterator<Item = (&'a str, &'a str)>, with_uris: bool) {
    let field = app.state.doc.field_name(app.state.doc.cursor().column);
    let mut steps: Vec<Step> = pairs
        .filter(|(old, new)| old != new)
        .filter_map(|(old, new)| KnownOperation::RenameValue.step([&*field, old, new]))
        .collect();
    if with_uris {
        steps.extend(Operation::named("add-uris").and_then(|add| Step::new(add, vec![field]).ok()));
    }
    if steps.is_empty() {
        return app.state.say("No cell needs to change.");
    }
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
            let items = clusters.iter().map(cluster_item).collect();
            ReviewList::open(
                app,
                "cluster",
                ReviewKind::Clusters,
                items,
                move |app, reviewed| {
                    let mut renames = Vec::new();
                    for merge in &reviewed.accepted {
                        for (n, (value, count)) in clusters[merge.item].values.iter().enumerate() {
                            if *count > 0 && !merge.left_out.contains(&n) {
                                renames.push((value.as_str(), merge.value.as_str()));
                            }
                        }
                    }
                    rename_all(app, renames.into_iter(), false);
                },
            );
        },
    );
}

fn cluster_item(cluster: &batch::Cluster) -> ReviewItem {
    let option = |(n, (value, count)): (usize, &(String, usize))| {
        let used = format!("used {}×", text::thousands(*count));
        ReviewOption {
            value: value.clone(),
            remark: match cluster.authority.as_ref().filter(|_| n == 0) {
                Some(list) => format!("{used}, authorized in {list}"),
                None => used,
            },
            note: String::new(),
        }
    };
    let used = cluster.values.iter().filter(|(_, count)| *count > 0);
    ReviewItem {
        subject: Vec::from_iter(used.clone().map(|(value, _)| value.as_str())).join("  |  "),
        aside: text::thousands(used.map(|(_, count)| count).sum()),
        question: "Merge these into one of them, or into a form that you type:".into(),
        options: cluster.values.iter().enumerate().map(option).collect(),
        is_sure: false,
    }
}

pub fn reconcile(app: &mut App) {
    let doc = &app.state.doc;
    let Some(field) = doc.current_field().cloned() else {
        return app
            .state
            .say("This column is not a field of the profile, so it has no vocabulary.");
    };
    let offers_look_up = online::is_offered(&app.state);
    if field.vocabularies().is_empty() && !field.holds_names() && !offers_look_up {
        return app.state.say(format!(
            "{} has no vocabulary to reconcile with.",
            app.state.doc.column_name(app.state.doc.cursor().column)
        ));
    }
    let (count, setup) = (
        facets::counting(doc, Facet::Value),
        doc.checking.setup().clone(),
    );
    let separator = doc.current_separator().unwrap_or("; ").to_owned();
    let progress = Progress::default();
    let reporting = progress.clone();
    let noun = if field.holds_names() {
        "unverified name"
    } else {
        "unverified term"
    };
    let work = move || batch::unverified(&count(), &setup, &field, &separator, &reporting);
    ProgressDialog::with_progress(
        app,
        "Looking the terms up",
        progress,
        work,
        move |app, terms| {
            if terms.is_empty() {
                return app.state.say(format!(
                    "No {noun} was found. For a column of URIs, run add-uris from the commands."
                ));
            }
            let items = terms
                .iter()
                .map(|term| term_item(term, offers_look_up))
                .collect();
            let kind = ReviewKind::Terms {
                look_up,
                offers_look_up,
            };
            ReviewList::open(app, noun, kind, items, move |app, reviewed| {
                let renames = reviewed
                    .accepted
                    .iter()
                    .map(|change| (&*terms[change.item].value, &*change.value));
                rename_all(app, renames, reviewed.wants_uris);
            });
        },
    );
}

fn term_item(term: &batch::Unverified, offers_look_up: bool) -> ReviewItem {
    let option = |found: &batch::Candidate| {
        let facts = [&*found.reason, &*found.source]
            .into_iter()
            .filter(|fact| !fact.is_empty());
        ReviewOption {
            value: found.label.clone(),
            remark: Vec::from_iter(facts).join(", "),
            note: found.note.clone(),
        }
    };
    let question = match (term.candidates.is_empty(), offers_look_up) {
        (true, true) => "Nothing like it was found. It may still be right; F4 looks it up online.",
        (true, false) => "Nothing like it was found. It may still be right.",
        _ if term.is_sure => "Change it to:",
        _ => "Accept a guess only if it means the same:",
    };
    ReviewItem {
        subject: term.value.clone(),
        aside: format!("{}×", text::thousands(term.count)),
        question: question.into(),
        options: term.candidates.iter().map(option).collect(),
        is_sure: term.is_sure,
    }
}

fn look_up(app: &mut App, value: &str, new_option: NewOption) {
    online::open(app, value, move |app, found| {
        let doc = &app.state.doc;
        new_option.set(Some(ReviewOption {
            value: picker::styled(doc, &found.label).join(doc.current_separator().unwrap_or("; ")),
            remark: "found online, and now in the local list".into(),
            note: found.summary.clone(),
        }));
    });
}

pub fn unsafe_fixes(app: &mut App) {
    let Some(report) = app.state.doc.checking.report() else {
        return;
    };
    let needs_review = |finding: &&Finding| {
        finding.severity() > Severity::Note
            && finding.confidence().is_none()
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
            .map(|fix| ReviewOption {
                value: fix.value.clone(),
                ..ReviewOption::default()
            })
            .collect(),
        is_sure: false,
    };
    let items = found.iter().map(item).collect();
    ReviewList::open(
        app,
        "doubtful cell",
        ReviewKind::Fixes,
        items,
        move |app, reviewed| {
            let (mut edit, cells) = (
                app.state.doc.edit(),
                text::count(reviewed.accepted.len(), "cell"),
            );
            for fix in reviewed.accepted {
                let (cell, _) = &found[fix.item];
                edit.set(cell.row, cell.column, &fix.value);
            }
            if app.state.apply(edit, format!("fixes to {cells}")) {
                app.state.say(format!("Fixed {cells}."));
            }
        },
    );
}
