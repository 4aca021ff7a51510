//! Batch operations: asking for their arguments, and drafting them for the preview.

use crate::batch::{self, Difference, Outcome, Progress, Step, Verb, Wants};
use crate::tui::app::App;
use crate::tui::dialogs::{Entry, Form, Preview, Working};
use crate::tui::text;

/// Which records steps apply to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    Selection,
    /// Those that the filter shows.
    Shown,
    Sheet,
}

impl Reach {
    pub fn of(app: &App, verb: &Verb) -> Self {
        if verb.is_whole_sheet {
            return Self::Sheet;
        }
        let (sheet, view) = (app.doc.sheet(), &app.doc.view);
        let lines = view.selected_lines();
        let mut below = (lines.end() + 1..view.last_line()).map(|line| view.row_at(line));
        let is_all = lines.contains(&view.first_record()) && below.all(|row| sheet.is_blank(row));
        if view.has_selection() && !is_all {
            Self::Selection
        } else {
            Self::Shown
        }
    }

    fn rows(self, app: &App) -> Option<Vec<usize>> {
        match self {
            Self::Selection => Some(
                app.doc
                    .view
                    .selected_records()
                    .into_iter()
                    .filter(|&row| row < app.doc.sheet().row_count())
                    .collect(),
            ),
            Self::Shown if app.doc.view.lens().is_some() => Some(app.doc.shown_records()),
            _ => None,
        }
    }

    fn describe(self, app: &App) -> String {
        match (self, self.rows(app)) {
            (Self::Selection, Some(rows)) => {
                format!("the {} selected", text::count(rows.len(), "record"))
            }
            (_, Some(rows)) => format!("the {} shown", text::count(rows.len(), "record")),
            _ => "every record".to_owned(),
        }
    }
}

/// A step that the editor itself puts together.
pub fn step<'a>(verb: &str, arguments: impl IntoIterator<Item = &'a str>) -> Option<Step> {
    Step::new(
        Verb::named(verb)?,
        arguments.into_iter().map(str::to_owned).collect(),
    )
    .ok()
}

pub fn open_named(app: &mut App, verb: &str) {
    if let Some(verb) = Verb::named(verb) {
        open(app, verb);
    }
}

pub fn open(app: &mut App, verb: &'static Verb) {
    let reach = Reach::of(app, verb);
    let fields: Vec<String> = app
        .doc
        .view
        .selected_columns()
        .into_iter()
        .map(|column| app.doc.field_name(column))
        .collect();
    // The first argument is the selected column's field, unless it may be left out.
    let takes_selection = verb
        .parameters
        .first()
        .is_some_and(|first| first.wants == Wants::Field && !first.is_optional);
    let skipped = usize::from(takes_selection);
    let title = match takes_selection {
        true => format!("{}: {}", verb.title, fields.join(", ")),
        false => verb.title.to_owned(),
    };
    let steps = move |typed: &[String]| {
        let firsts = if takes_selection {
            fields.iter().map(Some).collect()
        } else {
            vec![None]
        };
        let step = |first: Option<&String>| {
            Step::new(verb, first.into_iter().chain(typed).cloned().collect())
        };
        firsts
            .into_iter()
            .map(step)
            .collect::<Result<Vec<_>, _>>()
            .map_err(|(n, mistake)| (n.saturating_sub(skipped), mistake))
    };
    let entry = |parameter: &batch::Parameter| {
        let choices = match parameter.wants {
            Wants::Field => app.doc.field_names(),
            Wants::Rule => app.doc.rule_names(),
            Wants::OneOf(choices) => choices.iter().map(|choice| choice.to_string()).collect(),
            _ => Vec::new(),
        };
        Entry::new(parameter.label, parameter.help)
            .among(choices)
            .optional(parameter.is_optional)
    };
    let entries: Vec<Entry> = verb.parameters[skipped..].iter().map(entry).collect();
    if entries.is_empty()
        || (!takes_selection
            && verb
                .parameters
                .iter()
                .all(|parameter| parameter.is_optional))
    {
        return preview(app, steps(&[]).unwrap_or_default(), reach);
    }
    let lead = if verb.is_whole_sheet {
        String::new()
    } else {
        format!("For {}. ", reach.describe(app))
    };
    let form = Form::new(title, entries, move |app, typed| {
        preview(app, steps(typed)?, reach);
        Ok(())
    });
    app.open(form.led_by(lead + "You will see the changes before they are made."));
}

/// Excel's Ctrl-D: with nothing selected, the cell takes the text above it.
pub fn fill_down(app: &mut App) {
    let view = &mut app.doc.view;
    if view.selected_lines().count() == 1 && view.cursor.line > view.first_record() {
        let (above, row) = (
            view.row_at(view.cursor.line - 1),
            view.row_at(view.cursor.line),
        );
        let (columns, mut edit) = (view.selected_columns(), app.edit());
        columns
            .into_iter()
            .for_each(|column| edit.set(row, column, app.doc.sheet().cell(above, column)));
        app.apply(edit, "fill down");
    } else {
        open_named(app, "fill-down");
    }
}

pub fn preview(app: &mut App, steps: Vec<Step>, reach: Reach) {
    let progress = Progress::default();
    let (sheet, context, rows) = (
        app.doc.sheet().clone(),
        app.doc.context(progress.clone()),
        reach.rows(app),
    );
    let filter = app
        .doc
        .view
        .lens()
        .filter(|_| reach == Reach::Shown)
        .map(|lens| lens.conditions.clone())
        .unwrap_or_default();
    let work = move || {
        let outcome =
            batch::run(&context, &sheet, &steps, rows.as_deref()).map_err(|misfit| match steps
                .len()
            {
                1 => format!("Nothing changed. {misfit}"),
                _ => format!(
                    "Nothing changed, as this does not fit: {}. {misfit}",
                    steps[misfit.step]
                ),
            })?;
        // A recipe can say which records were meant only if the filter picks just those.
        let is_replayable = rows.is_none_or(|mut rows| {
            if !steps.iter().any(|step| step.verb.follows_order) {
                rows.sort_unstable();
            }
            batch::matching_rows(&context, &sheet, &filter, sheet.records().collect()) == Ok(rows)
        });
        let line = |step: &Step| {
            let conditions = if step.verb.is_whole_sheet {
                Vec::new()
            } else {
                [&filter[..], &step.conditions].concat()
            };
            Step {
                conditions,
                ..step.clone()
            }
            .to_string()
        };
        let lines: Vec<String> = steps.iter().map(line).collect();
        Ok((
            Difference::between(&sheet, &outcome.sheet),
            outcome,
            lines,
            is_replayable,
        ))
    };
    type Drafted = Result<(Difference, Outcome, Vec<String>, bool), String>;
    Working::with_progress(
        app,
        "Working out the changes",
        progress,
        work,
        |app, drafted: Drafted| match drafted {
            Ok((difference, outcome, ..)) if difference.is_empty() => app.say(format!(
                "That would change nothing. {}",
                outcome.remarks.join(" ")
            )),
            Ok((difference, outcome, lines, is_replayable)) => {
                app.open(Preview::new(difference, outcome, lines, is_replayable))
            }
            Err(reason) => app.warn(reason),
        },
    );
}
