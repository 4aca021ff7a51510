//! A line that says how the grid differs from the file: filtered, sorted, or with columns hidden.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::batch::Condition;
use crate::tui::app::App;
use crate::tui::text;

pub fn describe(app: &App) -> Option<String> {
    let (doc, mut parts) = (&app.doc, Vec::new());
    if let Some(lens) = doc.view.lens() {
        if !lens.conditions.is_empty() {
            parts.push(format!(
                "{} shown, where {}",
                text::thousands(lens.len()),
                Condition::write_all(&lens.conditions)
            ));
        }
        let key = |&(id, descending)| {
            Some(format!(
                "{} {}",
                doc.column_name(doc.sheet().position_of(id)?),
                if descending { '↓' } else { '↑' }
            ))
        };
        let keys: Vec<String> = lens.sort.iter().filter_map(key).collect();
        parts.extend((!keys.is_empty()).then(|| format!("sorted by {}", keys.join(", "))));
    }
    let hidden = doc
        .sheet()
        .column_count()
        .saturating_sub(doc.view.columns().len());
    parts.extend((hidden > 0).then(|| format!("{} hidden", text::count(hidden, "column"))));
    (!parts.is_empty()).then(|| parts.join(" · "))
}

pub fn draw(frame: &mut Frame, area: Rect, app: &App, description: &str) {
    let way_out = format!(
        "  {} ",
        app.keymap.mention(if app.doc.view.lens().is_some() {
            "filter"
        } else {
            "show-columns"
        })
    );
    let room = usize::from(area.width).saturating_sub(text::width(&way_out));
    frame.render_widget(
        Line::styled(
            text::pad(&format!(" {description}"), room) + &way_out,
            app.theme.selection,
        ),
        area,
    );
}
