//! Drawing the picker.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span, Text};

use super::{Choice, Picker, cell};
use crate::tui::config::Theme;
use crate::tui::state::State;
use crate::tui::text::{self, StyledText};
use crate::tui::widgets::{ListLayout, popup};
use crate::vocab::{self, Suggestion};

const WIDTH: u16 = 130;
const HEIGHT: usize = 28;
/// From this width on, what is known of a term stands beside the list rather than under it.
const SIDE_BY_SIDE: u16 = 96;

pub fn draw(picker: &Picker, frame: &mut Frame, area: Rect, state: &State) -> ListLayout {
    let theme = &state.theme;
    let mut title = state.doc.column_name(state.doc.cursor().column);
    if let records @ 2.. = state.doc.viewport.selected_records().len() {
        title += &format!(", for {}", text::count(records, "record"));
    }
    let inside = popup::open(frame, area, theme, &title, WIDTH, HEIGHT);
    let now = cell_status(picker, state).clipped(inside.width.into(), 2);
    let [above, query, rest] = Layout::vertical([
        Constraint::Length(now.len() as u16),
        Constraint::Length(1),
        Constraint::Fill(1),
    ])
    .areas(inside);
    frame.render_widget(Text::from(now), above);
    if let Some(list_state) = &picker.arranging {
        let values = cell::values(&state.doc);
        return list_state.draw(frame, rest, theme, values.len(), |n, width| {
            Line::raw(text::fit(values[n], width))
        });
    }
    let placeholder = placeholder(picker);
    popup::input_line(frame, query, theme, &picker.query, &placeholder);

    let (list, about) = if rest.width >= SIDE_BY_SIDE {
        let [list, side] = Layout::horizontal([Constraint::Fill(3), Constraint::Fill(2)])
            .spacing(1)
            .areas(rest);
        side.rows()
            .for_each(|row| frame.render_widget(Span::styled("│", theme.border), row));
        (list, side.inner(Margin::new(2, 0)))
    } else {
        let [list, rule, below] = Layout::vertical([
            Constraint::Fill(1),
            Constraint::Length(1),
            Constraint::Length(5),
        ])
        .areas(rest);
        frame.render_widget(
            Line::styled("─".repeat(rule.width.into()), theme.border),
            rule,
        );
        (list, below)
    };
    frame.render_widget(Text::from(description(picker, state, about)), about);
    draw_list(picker, frame, list, theme)
}

fn cell_status(picker: &Picker, state: &State) -> StyledText {
    if let Some(notice) = &state.notice {
        return StyledText::new(&notice.text, state.theme.warning);
    }
    match state.doc.current_text() {
        "" => StyledText::new("The cell is empty.", state.theme.faint),
        held => StyledText::new(
            if picker.repeats {
                "Adding to  "
            } else {
                "Replacing  "
            },
            state.theme.faint,
        )
        .hanging()
        .then(held, Style::new()),
    }
}

fn placeholder(picker: &Picker) -> String {
    if let Some(names) = picker.searcher.names() {
        let authority = names
            .authority
            .as_ref()
            .map(|list| format!(" and {}", list.title()));
        return format!(
            "Type a name in any order, to search the project{}",
            authority.unwrap_or_default()
        );
    }
    let titles = picker
        .searcher
        .lists()
        .iter()
        .map(|list| format!("{}, ", list.title()));
    format!("Type to search {}this column", titles.collect::<String>())
}

/// Says which lists are partial, so that a missing term is not taken for a wrong one.
fn partial_notice(picker: &Picker, theme: &Theme) -> Option<StyledText> {
    let (last, others) = picker.partial_lists.split_last()?;
    let notice = match others {
        [] => format!("{last} is partial here."),
        _ => format!("{} and {last} are partial here.", others.join(", ")),
    };
    let notice = StyledText::new(notice, theme.faint);
    Some(match &picker.installer {
        Some(installer) => notice.then(" F5", theme.key).then(
            format!(" installs all of {}.", installer.title),
            theme.faint,
        ),
        None => notice.then(" A term that is missing may be right.", theme.faint),
    })
}

fn draw_list(picker: &Picker, frame: &mut Frame, area: Rect, theme: &Theme) -> ListLayout {
    if let Some(related_terms) = picker.related_terms.last() {
        return related_terms.list_state.draw(
            frame,
            area,
            theme,
            related_terms.terms.len(),
            |n, width| {
                let (how, term) = &related_terms.terms[n];
                StyledText::new(text::pad(how, 10), theme.faint)
                    .then(
                        &term.label,
                        if how.is_empty() {
                            theme.heading
                        } else {
                            Style::new()
                        },
                    )
                    .line(width)
            },
        );
    }

    let (choices, typed) = (picker.choices(), picker.typed());
    picker.list_state.draw(
        frame,
        area,
        theme,
        choices.len(),
        |n, width| match choices[n] {
            Choice::Suggestion(suggestion) => offer_line(suggestion, typed, width, theme),
            Choice::Close => {
                StyledText::new("Close, leaving the cell as it is", theme.key).line(width)
            }
            Choice::LookUp => StyledText::new("Look it up online…", theme.key).line(width),
            Choice::Keep => {
                StyledText::new(format!("Keep \"{typed}\" as typed"), theme.key).line(width)
            }
            Choice::Propose => StyledText::new(
                "Keep it, and propose it for the project's local list…",
                theme.key,
            )
            .line(width),
        },
    )
}

fn offer_line(suggestion: &Suggestion, query: &str, width: usize, theme: &Theme) -> Line<'static> {
    let (term, variant) = (&suggestion.hit.term, suggestion.hit.variant.as_ref());
    let matched = |line: StyledText, text: &str, style| {
        line.then(text, style)
            .marking(vocab::highlights(text, query), theme.highlight)
    };
    let mut label = StyledText::default();
    if let Some(variant) = variant.filter(|variant| **variant != term.name) {
        label = matched(label, variant, theme.faint).then(" → ", theme.faint);
    }
    label = matched(label, &term.label, Style::new());
    if !term.name.is_empty() {
        label = matched(label.then("  ", Style::new()), &term.name, theme.faint);
    }
    if let Some(lead) = &suggestion.hit.lead {
        label = matched(label.then("  from \"", theme.faint), lead, theme.faint)
            .then("\"", theme.faint);
    }
    let uses = if suggestion.uses > 0 {
        format!("used {}×  ", text::thousands(suggestion.uses))
    } else {
        String::new()
    };
    let source = format!(" {uses}{}", text::fit(&suggestion.source, 18));
    let mut line = label.padded(width.saturating_sub(text::width(&source)));
    line.push_span(Span::styled(source, theme.faint));
    line
}

/// What is known of the highlighted term, as much as fits.
fn description(picker: &Picker, state: &State, area: Rect) -> Vec<Line<'static>> {
    let theme = &state.theme;
    let mut parts = Vec::new();
    if let Some((term, source)) = picker.current() {
        let fact = |label: &str, text: String| {
            (!text.is_empty()).then(|| {
                StyledText::new(text::pad(label, 10), theme.faint)
                    .hanging()
                    .then(text, Style::new())
            })
        };
        let styled = cell::styled(&state.doc, &term.label);
        parts.push(
            StyledText::new(&term.label, theme.heading)
                .then(format!("  {source} {}", term.id), theme.faint),
        );
        parts.extend(fact(
            "Goes in",
            if styled == [term.label.as_str()] {
                String::new()
            } else {
                styled.join("; ")
            },
        ));
        parts.extend((!term.note.is_empty()).then(|| StyledText::plain(&term.note)));
        let lists = [
            ("Broader", &term.broader),
            ("Narrower", &term.narrower),
            ("Related", &term.related),
            ("Used for", &term.variants),
        ];
        parts.extend(
            lists
                .into_iter()
                .filter_map(|(label, terms)| fact(label, terms.join("; "))),
        );
    }
    let (width, mut room) = (usize::from(area.width), usize::from(area.height));
    let most = if room > 8 { 3 } else { 1 };
    let partial =
        partial_notice(picker, theme).map_or(Vec::new(), |notice| notice.clipped(width, most));
    room = room.saturating_sub(partial.len());
    let mut lines = Vec::new();
    for (n, part) in parts.iter().enumerate() {
        // Leave a line for each later part, but give the first two parts two lines even so.
        let share = room
            .saturating_sub(lines.len())
            .saturating_sub(parts.len() - n - 1)
            .max(if n < 2 { 2 } else { 1 });
        lines.extend(part.clipped(width, share));
    }
    lines.resize(room, Line::default());
    lines.extend(partial);
    lines
}
