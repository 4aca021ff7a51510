//! Batch operations: asking for their arguments, and computing their changes for the preview.

use crate::batch::{self, ArgKind, Difference, Operation, Outcome, Progress, Step};
use crate::tui::app::App;
use crate::tui::dialogs::{Form, FormEntry, Preview, ProgressDialog};
use crate::tui::state::Document;
use crate::tui::text;

/// Which records steps apply to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RowScope {
    Selection,
    /// Those that the filter shows.
    Shown,
    Sheet,
}

impl RowScope {
    pub fn of(doc: &Document, operation: &Operation) -> Self {
        if operation.is_whole_sheet {
            return Self::Sheet;
        }
        let (sheet, viewport) = (doc.sheet(), &doc.viewport);
        let lines = viewport.selected_lines();
        let mut below = (lines.end() + 1..viewport.last_line()).map(|line| viewport.row_at(line));
        let is_all =
            lines.contains(&viewport.first_record()) && below.all(|row| sheet.is_blank(row));
        if viewport.has_selection() && !is_all {
            Self::Selection
        } else {
            Self::Shown
        }
    }

    fn rows(self, doc: &Document) -> Option<Vec<usize>> {
        match self {
            Self::Selection => Some(
                doc.viewport
                    .selected_records()
                    .into_iter()
                    .filter(|&row| row < doc.sheet().row_count())
                    .collect(),
            ),
            Self::Shown if doc.viewport.filter_sort().is_some() => Some(doc.shown_records()),
            _ => None,
        }
    }

    fn describe(self, doc: &Document) -> String {
        match (self, self.rows(doc)) {
            (Self::Selection, Some(rows)) => {
                format!("the {} selected", text::count(rows.len(), "record"))
            }
            (_, Some(rows)) => format!("the {} shown", text::count(rows.len(), "record")),
            _ => "every record".to_owned(),
        }
    }
}

/// The batch operations that the editor's own commands are built on.
#[derive(Clone, Copy)]
pub enum KnownOperation {
    FillBlanks,
    FillDown,
    FixRule,
    RenameValue,
    Reorder,
    Replace,
    TitleCase,
}

impl KnownOperation {
    pub fn operation(self) -> &'static Operation {
        let name = match self {
            Self::FillBlanks => "fill-blanks",
            Self::FillDown => "fill-down",
            Self::FixRule => "fix-rule",
            Self::RenameValue => "rename-value",
            Self::Reorder => "reorder",
            Self::Replace => "replace",
            Self::TitleCase => "title-case",
        };
        Operation::named(name).expect("recipes rely on these names, so they never change")
    }

    /// `None` if the operation rejects the arguments.
    pub fn step<'a>(self, arguments: impl IntoIterator<Item = &'a str>) -> Option<Step> {
        Step::new(
            self.operation(),
            arguments.into_iter().map(str::to_owned).collect(),
        )
        .ok()
    }
}

/// Asks for the operation's arguments, and then previews it.
pub fn open(app: &mut App, operation: &'static Operation) {
    let scope = RowScope::of(&app.state.doc, operation);
    let fields: Vec<String> = app
        .state
        .doc
        .viewport
        .selected_columns()
        .into_iter()
        .map(|column| app.state.doc.field_name(column))
        .collect();
    // The first argument is the selected column's field, unless it may be left out.
    let takes_selection = operation
        .parameters
        .first()
        .is_some_and(|first| first.kind == ArgKind::Field && !first.is_optional);
    let skipped = usize::from(takes_selection);
    let title = match takes_selection {
        true => {
            let headers = fields.iter().map(|field| app.state.doc.as_header(field));
            format!(
                "{}: {}",
                operation.title,
                Vec::from_iter(headers).join(", ")
            )
        }
        false => operation.title.to_owned(),
    };
    let steps = move |typed: &[String]| {
        let firsts = if takes_selection {
            fields.iter().map(Some).collect()
        } else {
            vec![None]
        };
        let step = |first: Option<&String>| {
            Step::new(operation, first.into_iter().chain(typed).cloned().collect())
        };
        firsts
            .into_iter()
            .map(step)
            .collect::<Result<Vec<_>, _>>()
            .map_err(|(n, mistake)| (n.saturating_sub(skipped), mistake))
    };
    let entry = |parameter: &batch::Parameter| {
        let choices = match parameter.kind {
            ArgKind::Field => app.state.doc.header_names(),
            ArgKind::Rule => app.state.doc.rule_names(),
            ArgKind::OneOf(choices) => choices.iter().map(|choice| choice.to_string()).collect(),
            _ => Vec::new(),
        };
        FormEntry::new(parameter.label, parameter.help)
            .with_choices(choices)
            .optional(parameter.is_optional)
    };
    let entries: Vec<FormEntry> = operation.parameters[skipped..].iter().map(entry).collect();
    if entries.is_empty()
        || (!takes_selection
            && operation
                .parameters
                .iter()
                .all(|parameter| parameter.is_optional))
    {
        return preview(app, steps(&[]).unwrap_or_default(), scope);
    }
    let lead = if operation.is_whole_sheet {
        String::new()
    } else {
        format!("For {}. ", scope.describe(&app.state.doc))
    };
    let form = Form::new(title, entries, move |app, typed| {
        preview(app, steps(typed)?, scope);
        Ok(())
    });
    app.open(form.with_intro(lead + "You will see the changes before they are made."));
}

/// Excel's Ctrl-D: with nothing selected, the cell takes the text above it.
pub fn fill_down(app: &mut App) {
    let viewport = &mut app.state.doc.viewport;
    if viewport.selected_lines().count() == 1 && viewport.cursor.line > viewport.first_record() {
        let (above, row) = (
            viewport.row_at(viewport.cursor.line - 1),
            viewport.row_at(viewport.cursor.line),
        );
        let (columns, mut edit) = (viewport.selected_columns(), app.state.doc.edit());
        columns
            .into_iter()
            .for_each(|column| edit.set(row, column, app.state.doc.sheet().cell(above, column)));
        app.state.apply(edit, "fill down");
    } else {
        open(app, KnownOperation::FillDown.operation());
    }
}

pub fn preview(app: &mut App, mut steps: Vec<Step>, scope: RowScope) {
    // The history takes a field's name rather than its header, so that it suits other sheets.
    // Among several steps, an earlier one may change what a name means.
    if let [step] = &mut steps[..] {
        *step = (step.clone()).with_fields_renamed(&|name| app.state.doc.as_field_name(name));
    }
    let progress = Progress::default();
    let (sheet, context, rows) = (
        app.state.doc.sheet().clone(),
        app.state.doc.context(progress.clone()),
        scope.rows(&app.state.doc),
    );
    let filter = app
        .state
        .doc
        .viewport
        .filter_sort()
        .filter(|_| scope == RowScope::Shown)
        .map(|filter_sort| filter_sort.conditions.clone())
        .unwrap_or_default();
    let work = move || {
        let outcome =
            batch::run(&context, &sheet, &steps, rows.as_deref()).map_err(|misfit| match steps
                .len()
            {
                1 => format!("Nothing changed. {misfit}"),
                _ => format!(
                    "Nothing changed, because this step cannot be applied: {}. {misfit}",
                    steps[misfit.step]
                ),
            })?;
        // The steps can be replayed from a recipe only if the filter selects exactly these rows.
        let is_replayable = rows.is_none_or(|mut rows| {
            if !steps.iter().any(|step| step.operation.follows_order) {
                rows.sort_unstable();
            }
            batch::matching_rows(&context, &sheet, &filter, sheet.records().collect()) == Ok(rows)
        });
        let line = |step: &Step| {
            let conditions = if step.operation.is_whole_sheet {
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
    ProgressDialog::with_progress(
        app,
        "Working out the changes",
        progress,
        work,
        |app, drafted: Drafted| match drafted {
            Ok((difference, outcome, ..)) if difference.is_empty() => app.state.say(format!(
                "That would change nothing. {}",
                outcome.remarks.join(" ")
            )),
            Ok((difference, outcome, lines, is_replayable)) => {
                let before = app.state.doc.sheet();
                let preview = Preview::new(before, difference, outcome, lines, is_replayable);
                app.open(preview)
            }
            Err(reason) => app.state.warn(reason),
        },
    );
}

#[cfg(test)]
mod tests {
    use super::KnownOperation::*;

    #[test]
    fn every_known_operation_exists() {
        let known = [
            FillBlanks,
            FillDown,
            FixRule,
            RenameValue,
            Reorder,
            Replace,
            TitleCase,
        ];
        let names = known.map(|known| known.operation().name).join(" ");
        assert_eq!(
            names,
            "fill-blanks fill-down fix-rule rename-value reorder replace title-case"
        );
    }
}
