//! The top line: which sheet this is, and how it stands.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::check::Severity;
use crate::tui::app::App;
use crate::tui::{text, theme};

pub fn draw(frame: &mut Frame, area: Rect, app: &App) {
    let width = usize::from(area.width);
    let line = match (&app.loading, app.has_sheet()) {
        (Some(loading), false) => format!(" Opening {}…", loading.request.path.display()),
        (None, false) => " recto".to_owned(),
        (_, true) => {
            let name = name(app);
            let in_words = standing(app, true);
            let fits = text::width(&name) + text::width(&in_words) + 2 <= width;
            let standing = if fits { in_words } else { standing(app, false) };
            let room = width.saturating_sub(text::width(&standing) + 2).max(12);
            format!(" {}{standing}", text::fit(&name, room))
        }
    };
    frame.render_widget(Line::styled(text::pad(&line, width), app.theme.bar), area);
}

fn name(app: &App) -> String {
    if let Some(sitting) = &app.sitting {
        return format!(
            "Lesson {} of {}: {}",
            sitting.number + 1,
            sitting.course.lessons.len(),
            sitting.lesson().title
        );
    }
    match &app.doc.source {
        Some(source) if source.worksheets().len() > 1 => {
            format!("{} › {}", app.doc.file_name(), app.doc.sheet().name())
        }
        _ => app.doc.file_name(),
    }
}

fn standing(app: &App, in_words: bool) -> String {
    let doc = &app.doc;
    let mut parts = vec![
        match (app.saving.is_some(), doc.is_modified()) {
            _ if app.sitting.is_some() => String::new(),
            (true, _) => " (saving…)".to_owned(),
            (false, true) if doc.journal_failure().is_some() => {
                " (unsaved, no recovery)".to_owned()
            }
            (false, false) if doc.holder.is_some() => " (read-only)".to_owned(),
            (false, true) => " (unsaved)".to_owned(),
            (false, false) => String::new(),
        },
        doc.checking.mapping().profile().label.clone(),
    ];
    let loading = app.loading.as_ref().map(|job| ("loading", job.fraction));
    let checking = doc.checking.progress(doc.sheet());
    let unfinished = loading.or(checking.map(|fraction| ("checking", fraction)));
    // Totals for part of a sheet would be taken for the whole.
    let (None, Some(report)) = (unfinished, doc.checking.report()) else {
        parts.extend(unfinished.map(|(work, done)| format!("{work} {:.0}%", done * 100.0)));
        return parts.join("   ");
    };
    parts.push(text::count(report.records(), "record"));
    let totals = report.totals();
    let total = |(severity, number, noun): (Severity, usize, &str)| {
        let count = if in_words {
            text::count(number, noun)
        } else {
            text::thousands(number)
        };
        (number > 0).then(|| format!("{} {count}", theme::symbol(severity)))
    };
    let totals = [
        (Severity::Error, totals.errors, "error"),
        (Severity::Warning, totals.warnings, "warning"),
        (Severity::Note, totals.notes, "note"),
    ];
    let totals: Vec<String> = totals.into_iter().filter_map(total).collect();
    parts.push(if totals.is_empty() {
        "✓ no problems".to_owned()
    } else {
        totals.join("  ")
    });
    parts.join("   ")
}
