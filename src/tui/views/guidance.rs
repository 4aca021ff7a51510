//! Under the panes: what is wrong with the current cell, its fix, and what belongs in its field.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Text};

use super::titled_rule;
use crate::check::Finding;
use crate::tui::actions::problems::is_fixable;
use crate::tui::app::App;
use crate::tui::text::{self, Prose};
use crate::tui::theme;
use crate::value::date::{self, Verdict};
use crate::value::list;

pub fn height(screen: Rect, app: &App) -> u16 {
    match screen.height {
        _ if !app.settings.hints => 3,
        ..20 => 4,
        20..34 => 5,
        _ => 7,
    }
}

pub fn draw(frame: &mut Frame, area: Rect, app: &App) {
    let [rule, body] = Layout::vertical([Constraint::Length(1), Constraint::Fill(1)]).areas(area);
    let mut findings = app.doc.current_findings();
    // The finding that the fix key would act on comes first, so that the two are seen together.
    if let Some(fixable) = findings.iter().position(|finding| is_fixable(finding)) {
        findings[..=fixable].rotate_right(1);
    }
    titled_rule(
        frame,
        rule,
        &app.theme,
        heading(app),
        citation(app, findings.len()),
    );

    // Each with the most lines it may take, in the order in which they are given room.
    let first = findings.first();
    let unfolded = |prose: Option<Prose>| prose.filter(|_| app.settings.hints);
    let parts = [
        (notice(app).or_else(|| meaning(app)), 3),
        (first.map(|finding| message(app, finding)), 2),
        (
            first.and_then(|finding| fix(app, finding, body.width.into())),
            1,
        ),
        (unfolded(hint(app)), 3),
        (first.map(|finding| why(app, finding)), 2),
        (findings.get(1).map(|finding| message(app, finding)), 1),
        (unfolded(examples(app)), 2),
    ];
    // The hint gets its room early, but is drawn under all that is said of the findings.
    const SHOWN_ORDER: [usize; 7] = [0, 1, 2, 4, 5, 3, 6];
    let body = body.inner(Margin::new(1, 0));
    let mut room = usize::from(body.height);
    let mut parts = parts.map(|(prose, most)| {
        let lines = prose.map_or(Vec::new(), |prose| {
            prose.clipped(body.width.into(), room.min(most))
        });
        room -= lines.len();
        lines
    });
    let lines: Vec<Line> = SHOWN_ORDER
        .iter()
        .flat_map(|&n| std::mem::take(&mut parts[n]))
        .collect();
    frame.render_widget(Text::from(lines), body);
}

fn heading(app: &App) -> Prose {
    let (doc, cell) = (&app.doc, app.doc.cursor());
    let mut facts = Vec::new();
    if doc.view.has_selection() {
        facts.push(format!(
            "{} × {} selected",
            text::count(doc.view.selected_lines().count(), "row"),
            text::count(doc.view.selected_columns().len(), "column")
        ));
    } else if let Some(field) = doc.current_field() {
        facts.push(
            if field.is_required() {
                "required"
            } else {
                "optional"
            }
            .to_owned(),
        );
        let separator = doc.current_separator();
        facts.extend(separator.map(|separator| format!("repeats with \"{separator}\"")));
    }
    facts.extend(doc.is_formula(cell).then(|| "a formula".to_owned()));
    let name = Prose::new(
        format!("{cell} {}", doc.column_name(cell.column)),
        app.theme.heading,
    );
    facts.iter().fold(name, |heading, fact| {
        heading.then(format!(" · {fact}"), app.theme.faint)
    })
}

fn citation(app: &App, findings: usize) -> Prose {
    if findings > 1 {
        return Prose::new(
            format!("{findings} findings: {}", app.keymap.mention("help")),
            app.theme.key,
        );
    }
    let label = &app.doc.checking.mapping().profile().label;
    let cited = app
        .doc
        .current_field()
        .map(|field| format!("{label} {}", field.section));
    Prose::new(cited.unwrap_or_default().trim(), app.theme.faint)
}

fn notice(app: &App) -> Option<Prose> {
    let notice = app.notice.as_ref()?;
    Some(Prose::new(
        &notice.text,
        if notice.is_warning {
            app.theme.warning
        } else {
            app.theme.good
        },
    ))
}

/// The date being typed, in words.
fn meaning(app: &App) -> Option<Prose> {
    let (typed, form) = (
        app.draft.as_ref()?.input.text(),
        app.doc.current_field()?.date_form()?,
    );
    let (_, last) = list::items(typed, app.doc.current_separator().unwrap_or("")).last()?;
    let date = match date::judge(last, form) {
        Verdict::Right(date) => date,
        _ => date::read(last).ok()?.date?,
    };
    Some(
        Prose::new("Means: ", app.theme.faint)
            .hanging()
            .then(date.meaning(), app.theme.good),
    )
}

fn message(app: &App, finding: &Finding) -> Prose {
    let symbol = format!("{} ", theme::symbol(finding.severity()));
    Prose::new(symbol, app.theme.severity(finding.severity()))
        .hanging()
        .then(finding.message(), Style::new())
}

fn why(app: &App, finding: &Finding) -> Prose {
    Prose::new("  Why: ", app.theme.faint)
        .hanging()
        .then(finding.why(), app.theme.faint)
}

fn fix(app: &App, finding: &Finding, width: usize) -> Option<Prose> {
    let key = Prose::new(format!("  {}", app.keymap.mention("fix")), app.theme.key);
    if finding.missing_field().is_some() {
        return Some(key.then(" adds the column", Style::new()));
    }
    let new = finding.fixes().first()?.value.as_str();
    if new.is_empty() {
        return Some(key.then(" empties the cell", Style::new()));
    }
    let old = app
        .draft
        .as_ref()
        .map_or(app.doc.current_text(), |draft| draft.input.text());
    Some(
        key.then(" sets ", Style::new())
            .followed_by(text::near_change(
                new,
                old,
                width.saturating_sub(16),
                app.theme.good,
                app.theme.highlight,
            )),
    )
}

fn hint(app: &App) -> Option<Prose> {
    let label = &app.doc.checking.mapping().profile().label;
    Some(match app.doc.current_field() {
        Some(field) => Prose::plain(&field.hint),
        None => Prose::new(
            format!(
                "This column is not a {label} field, so it is checked only for damage. To say which field it holds: {}.",
                app.keymap.mention("map-columns")
            ),
            app.theme.faint,
        ),
    })
}

fn examples(app: &App) -> Option<Prose> {
    let examples = &app.doc.current_field()?.examples;
    let shown: Vec<&str> = examples.iter().take(3).map(String::as_str).collect();
    (!shown.is_empty()).then(|| {
        Prose::new("Like: ", app.theme.faint)
            .hanging()
            .then(shown.join("  ·  "), app.theme.faint)
    })
}
