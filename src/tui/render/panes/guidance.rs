//! Under the panes: what is wrong with the current cell, its fix, and what belongs in its field.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Text};

use super::{Pane, Placement};
use crate::check::Finding;
use crate::profile::{Field, Need};
use crate::tui::config::{Command, theme};
use crate::tui::state::pictures::PictureMode;
use crate::tui::state::{Document, Focus, FrameLayout, State, is_fixable};
use crate::tui::text::{self, StyledText};
use crate::tui::widgets::titled_rule;
use crate::value::date::{self, Verdict};
use crate::value::list;

pub struct GuidancePane;

impl Pane for GuidancePane {
    fn placement(&self, state: &State, screen: Rect, _free: Rect) -> Placement {
        if state.pictures.mode == PictureMode::ContactSheet && state.notice.is_none() {
            return Placement::Hidden;
        }
        Placement::Bottom(match screen.height {
            ..30 if state.pictures.mode != PictureMode::Pane && state.notice.is_none() => 2,
            _ if state.pictures.mode != PictureMode::Pane => 3,
            _ if !state.settings.hints => 3,
            ..20 => 4,
            20..34 => 5,
            _ => 7,
        })
    }

    fn draw(&self, frame: &mut Frame, area: Rect, state: &State, _: &mut FrameLayout) {
        let [rule, body] =
            Layout::vertical([Constraint::Length(1), Constraint::Fill(1)]).areas(area);
        if let Some((title, text)) = about_facet(state) {
            titled_rule(frame, rule, &state.theme, title, StyledText::default());
            let body = body.inner(Margin::new(1, 0));
            let lines = notice(state)
                .into_iter()
                .chain(text)
                .flat_map(|part| part.clipped(body.width.into(), 2));
            return frame.render_widget(Text::from_iter(lines), body);
        }
        let mut findings = state.doc.current_findings();
        // The finding that the fix key would act on comes first, so that the two are seen together.
        if let Some(fixable) = findings.iter().position(|finding| is_fixable(finding)) {
            findings[..=fixable].rotate_right(1);
        }
        titled_rule(
            frame,
            rule,
            &state.theme,
            heading(state),
            citation(state, findings.len()),
        );

        // Each part with its maximum number of lines, in order of priority.
        let first = findings.first();
        let unfolded = |part: Option<StyledText>| part.filter(|_| state.settings.hints);
        let parts = [
            (notice(state).or_else(|| meaning(state)), 3),
            (first.map(|finding| message(state, finding)), 2),
            (
                first.and_then(|finding| fix(state, finding, body.width.into())),
                1,
            ),
            (unfolded(hint(state)), 3),
            (first.map(|finding| why(state, finding)), 2),
            (findings.get(1).map(|finding| message(state, finding)), 1),
            (unfolded(examples(state)), 2),
        ];
        // The hint has a high priority, but is drawn below the findings.
        const SHOWN_ORDER: [usize; 7] = [0, 1, 2, 4, 5, 3, 6];
        let body = body.inner(Margin::new(1, 0));
        let mut room = usize::from(body.height);
        let mut parts = parts.map(|(part, most)| {
            let lines = part.map_or(Vec::new(), |part| {
                part.clipped(body.width.into(), room.min(most))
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
}

fn heading(state: &State) -> StyledText {
    let (doc, cell) = (&state.doc, state.doc.cursor());
    let mut facts = Vec::new();
    if doc.viewport.has_selection() {
        facts.push(format!(
            "{} × {} selected",
            text::count(doc.viewport.selected_lines().count(), "row"),
            text::count(doc.viewport.selected_columns().len(), "column")
        ));
    } else if let Some(field) = doc.current_field() {
        facts.push(need(doc, field).to_string());
        let separator = doc.current_separator();
        facts.extend(separator.map(|separator| format!("repeats with \"{separator}\"")));
    }
    let is_filled = doc.autofill.has_filled(doc.sheet(), cell);
    facts.extend(is_filled.then(|| "filled in by recto".to_owned()));
    facts.extend(doc.is_formula(cell).then(|| "a formula".to_owned()));
    let name = StyledText::new(
        format!("{cell} {}", doc.current_column_with_field()),
        state.theme.heading,
    );
    facts.iter().fold(name, |heading, fact| {
        heading.then(format!(" · {fact}"), state.theme.faint)
    })
}

/// A finding that asks for a value settles what "for some items" leaves open.
fn need(doc: &Document, field: &Field) -> Need {
    let profile = doc.checking.mapping().profile();
    let findings = doc.current_findings();
    let here = findings
        .iter()
        .filter(|finding| finding.missing_field().is_none());
    let broken = here.filter_map(|finding| {
        let mut rules = field.rules.iter().chain(&profile.rules);
        Need::when_broken(rules.find(|rule| rule.id == finding.rule())?)
    });
    match (Need::of(profile, field), broken.max()) {
        (usual @ Need::RequiredOr(_), _) | (usual, None) => usual,
        (usual, Some(here)) => usual.max(here),
    }
}

/// While the facets have the keys: the current one's size, and its selected entry in full.
fn about_facet(state: &State) -> Option<(StyledText, Vec<StyledText>)> {
    let (doc, theme) = (&state.doc, &state.theme);
    let list = doc.facets.lists.get(doc.facets.current);
    let list = list.filter(|_| state.focus == Focus::Facets)?;
    let mut title = doc.column_name(doc.sheet().position_of(list.column)?);
    if let Some(total) = list.total() {
        title += &format!(": {}", text::count(total, list.by.name()));
    }
    let entry = list.entry(list.selected).map(|entry| {
        let records = format!("In {}: ", text::count(entry.count, "record"));
        StyledText::new(records, theme.faint)
            .hanging()
            .then(entry.label(), Style::new())
    });
    let advice = "Tick values to show only the records that have one. Type to search the list.";
    let advice = state
        .settings
        .hints
        .then(|| StyledText::new(advice, theme.faint));
    Some((
        StyledText::new(title, theme.heading),
        entry.into_iter().chain(advice).collect(),
    ))
}

fn citation(state: &State, findings: usize) -> StyledText {
    if findings > 1 {
        return StyledText::new(
            format!(
                "{findings} findings: {}",
                state.keymap.how_to_run(Command::Help)
            ),
            state.theme.key,
        );
    }
    let profile = state.doc.checking.mapping().profile();
    let cited = state
        .doc
        .current_field()
        .map(|field| profile.citation(field));
    StyledText::new(cited.unwrap_or_default(), state.theme.faint)
}

fn notice(state: &State) -> Option<StyledText> {
    let notice = state.notice.as_ref()?;
    Some(StyledText::new(
        &notice.text,
        if notice.is_warning {
            state.theme.warning
        } else {
            state.theme.good
        },
    ))
}

/// The date being typed, in words.
fn meaning(state: &State) -> Option<StyledText> {
    let (typed, form) = (
        state.draft.as_ref()?.input.text(),
        state.doc.current_field()?.date_form()?,
    );
    let (_, last) = list::items(typed, state.doc.current_separator().unwrap_or("")).last()?;
    let date = match date::validate(last, form) {
        Verdict::Right(date) => date,
        _ => date::read(last).ok()?.date?,
    };
    Some(
        StyledText::new("Means: ", state.theme.faint)
            .hanging()
            .then(date.meaning(), state.theme.good),
    )
}

fn message(state: &State, finding: &Finding) -> StyledText {
    let (symbol, style) = match finding.severity() {
        _ if state.doc.is_to_do(state.doc.cursor().row, finding) => ("○", state.theme.key),
        severity => (theme::symbol(severity), state.theme.severity(severity)),
    };
    let text = StyledText::new(format!("{symbol} "), style)
        .hanging()
        .then(finding.message(), Style::new());
    match finding.evidence() {
        Some(at) => text.then(
            format!(
                " {} shows {at}.",
                state.keymap.how_to_run(Command::Evidence)
            ),
            state.theme.faint,
        ),
        None => text,
    }
}

fn why(state: &State, finding: &Finding) -> StyledText {
    StyledText::new("  Why: ", state.theme.faint)
        .hanging()
        .then(finding.why(), state.theme.faint)
}

fn fix(state: &State, finding: &Finding, width: usize) -> Option<StyledText> {
    let key = StyledText::new(
        format!("  {}", state.keymap.how_to_run(Command::Fix)),
        state.theme.key,
    );
    if finding.missing_field().is_some() {
        return Some(key.then(" adds the column", Style::new()));
    }
    if finding.converts_column() {
        return Some(key.then(" converts the whole column to the standard", Style::new()));
    }
    if !finding.other_cells().is_empty() {
        return Some(key.then(" moves the cells back", Style::new()));
    }
    let new = finding.fixes().first()?.value.as_str();
    if new.is_empty() {
        return Some(key.then(" empties the cell", Style::new()));
    }
    let old = state
        .draft
        .as_ref()
        .map_or(state.doc.current_text(), |draft| draft.input.text());
    Some(
        key.then(" sets ", Style::new())
            .followed_by(text::highlight_difference(
                new,
                old,
                width.saturating_sub(16),
                state.theme.good,
                state.theme.highlight,
            )),
    )
}

fn hint(state: &State) -> Option<StyledText> {
    let label = &state.doc.checking.mapping().profile().label;
    let (report, column) = (state.doc.checking.report(), state.doc.cursor().column);
    let is_link = report.is_some_and(|report| report.families().is_link_column(column));
    Some(match state.doc.current_field() {
        Some(field) => StyledText::plain(&field.hint),
        None if is_link => StyledText::plain(
            "This column ties the parts of a compound object together: which record a part belongs to, or its place there.",
        ),
        None => StyledText::new(
            format!(
                "This column is not a {label} field, so it is only proofread and checked for damage. To say which field it holds: {}.",
                state.keymap.how_to_run(Command::MapColumns)
            ),
            state.theme.faint,
        ),
    })
}

fn examples(state: &State) -> Option<StyledText> {
    let examples = &state.doc.current_field()?.examples;
    let shown: Vec<&str> = examples.iter().take(3).map(String::as_str).collect();
    (!shown.is_empty()).then(|| {
        StyledText::new("Like: ", state.theme.faint)
            .hanging()
            .then(shown.join("  ·  "), state.theme.faint)
    })
}
