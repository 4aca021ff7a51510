//! The top line: the sheet's name, whether it is saved, and its totals.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::check::Severity;
use crate::tui::config::theme;
use crate::tui::state::State;
use crate::tui::text;

pub fn draw(frame: &mut Frame, area: Rect, state: &State) {
    let width = usize::from(area.width);
    let line = match (&state.loading, state.has_sheet()) {
        (Some(loading), false) => format!(" Opening {}…", loading.request.path.display()),
        (None, false) => " recto".to_owned(),
        (_, true) => {
            let name = name(state);
            let in_words = status(state, true);
            let fits = text::width(&name) + text::width(&in_words) + 2 <= width;
            let status = if fits { in_words } else { status(state, false) };
            let room = width.saturating_sub(text::width(&status) + 2).max(12);
            format!(" {}{status}", text::fit(&name, room))
        }
    };
    frame.render_widget(Line::styled(text::pad(&line, width), state.theme.bar), area);
}

fn name(state: &State) -> String {
    if let Some(lesson_state) = &state.lesson {
        return format!(
            "Lesson {} of {}: {}",
            lesson_state.number + 1,
            lesson_state.course.lessons.len(),
            lesson_state.lesson().title
        );
    }
    match &state.doc.source {
        Some(source) if source.worksheets().len() > 1 => {
            format!("{} › {}", state.doc.file_name(), state.doc.sheet().name())
        }
        _ => state.doc.file_name(),
    }
}

fn status(state: &State, in_words: bool) -> String {
    let doc = &state.doc;
    let mut parts = vec![
        match (state.saving.is_some(), doc.is_modified()) {
            _ if state.lesson.is_some() => String::new(),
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
    let loading = state.loading.as_ref().map(|job| ("loading", job.fraction));
    let checking = doc.checking.progress(doc.sheet());
    let unfinished = loading.or(checking.map(|fraction| ("checking", fraction)));
    // Totals for part of a sheet would be taken for the whole.
    let (None, Some(report)) = (unfinished, doc.checking.report()) else {
        parts.extend(unfinished.map(|(work, done)| format!("{work} {:.0}%", done * 100.0)));
        return parts.join("   ");
    };
    parts.push(text::count(report.records(), "record"));
    let mut totals = report.totals();
    let to_do = doc.take_to_do(&mut totals);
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
    let mut totals: Vec<String> = totals.into_iter().filter_map(total).collect();
    totals.extend((to_do > 0).then(|| format!("○ {} to do", text::thousands(to_do))));
    parts.push(if totals.is_empty() {
        match &state.lesson {
            Some(lesson_state) if lesson_state.is_solved => "✓ solved",
            Some(_) => "not solved yet",
            None => "✓ no problems",
        }
        .to_owned()
    } else {
        totals.join("  ")
    });
    parts.join("   ")
}
