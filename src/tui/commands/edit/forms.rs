//! Guided forms, and the guidelines' set phrases.

use std::ops::Range;

use super::{editing, picker};
use crate::batch::SyntaxError;
use crate::check;
use crate::entry;
use crate::profile::{Field, GuidedForm, Part};
use crate::tui::app::App;
use crate::tui::dialogs::{Form, FormEntry, Item, Menu};
use crate::tui::state::{Document, State};
use crate::tui::text;
use crate::value::list;

pub const INTRO: &str = "Enter goes on to the next line. Leave empty what you do not know.";

/// The bytes of the cell that a form's result replaces, or `None` to add it as another value.
type Target = Option<Range<usize>>;

pub fn open_form(app: &mut App) {
    let doc = &app.state.doc;
    let Some(field) = doc
        .current_field()
        .filter(|_| !doc.current_forms().is_empty())
    else {
        return app.state.say(
            "This field has no form. Dates, names, places and physical descriptions mostly do.",
        );
    };
    let text = doc.current_text();
    let is_known = !text.trim().is_empty() && field.if_unknown.as_deref() != Some(text);
    let Some(separator) = doc.current_separator().filter(|_| is_known) else {
        return choose_form(app, Some(0..text.len()));
    };
    let values = list::items(text, separator);
    let (mut targets, mut items): (Vec<Target>, Vec<Item>) = values
        .map(|(range, value)| (Some(range), Item::new(format!("Change {value}"))))
        .unzip();
    targets.push(None);
    items.push(Item::new("Add another"));
    let title = doc.column_name(doc.cursor().column);
    app.open(Menu::new(title, items, move |app, chosen| {
        choose_form(app, targets[chosen].clone())
    }));
}

/// Takes the form that best explains the present value, or else one that suits the kind of item.
fn choose_form(app: &mut App, target: Target) {
    let doc = &app.state.doc;
    let (mapping, present) = (doc.checking.mapping(), present(doc, &target));
    let forms = doc.current_forms().into_iter();
    let mut forms: Vec<GuidedForm> = forms.map(|it| it.prepared(mapping.profile())).collect();
    let scored = forms.iter().filter(|_| !present.is_empty());
    let scored = scored.filter_map(|form| Some((form.answers_for(present)?.1, form)));
    if let Some((_, form)) = scored.max_by_key(|(score, _)| *score) {
        return fill_in(app, form.clone(), target, false);
    }
    let kind = entry::text_in(mapping, doc.sheet(), doc.cursor().row, entry::KIND_TERMS);
    let kind = kind.to_lowercase();
    let is_meant = |form: &GuidedForm| {
        form.kinds
            .iter()
            .any(|it| kind.contains(&it.to_lowercase()))
    };
    if forms.iter().any(is_meant) {
        forms.retain(is_meant);
    } else if kind.contains(char::is_alphabetic) || !present.is_empty() {
        forms.retain(|form| form.kinds.is_empty());
    }
    forms.sort_by_key(|form| !form.kinds.is_empty());
    match &forms[..] {
        [] => app
            .state
            .say("This field has no form for this kind of item."),
        [form] => fill_in(app, form.clone(), target, false),
        _ => {
            let items = forms.iter().map(|form| Item::new(&form.title)).collect();
            app.open(Menu::new("Build", items, move |app, chosen| {
                fill_in(app, forms[chosen].clone(), target.clone(), false)
            }));
        }
    }
}

/// Offers the field's set phrases, or goes straight to the picker if it has none.
pub fn pick(app: &mut App) {
    let doc = &app.state.doc;
    let profile = doc.checking.setup().profile();
    let phrases = doc.current_phrases().into_iter();
    let phrases: Vec<GuidedForm> = phrases.map(|phrase| phrase.prepared(profile)).collect();
    if phrases.is_empty() || doc.viewport.selected_records().len() != 1 {
        return picker::open(app);
    }
    let item = |phrase: &GuidedForm| {
        let text = phrase.with_blanks(&[]);
        Item::new(&phrase.title).detail(&text).about(text)
    };
    let mut items: Vec<Item> = phrases.iter().map(item).collect();
    items.push(Item::new("Search the values in use…"));
    let present = doc.current_text();
    let is_present = |phrase: &GuidedForm| !phrase.append && phrase.answers_for(present).is_some();
    let (selected, end) = (phrases.iter().position(is_present), present.len());
    let title = format!("{}: set phrases", doc.column_name(doc.cursor().column));
    let menu = Menu::new(title, items, move |app, chosen| match phrases.get(chosen) {
        Some(phrase) => fill_in(
            app,
            phrase.clone(),
            (!phrase.append).then_some(0..end),
            true,
        ),
        None => picker::open(app),
    });
    app.open(menu.with_selected(selected.unwrap_or(0)));
}

/// The text that the result would replace, unless it only says that nothing is known.
fn present<'a>(doc: &'a Document, target: &Target) -> &'a str {
    let text = target
        .clone()
        .and_then(|range| doc.current_text().get(range));
    let unknown = doc.current_field().and_then(|it| it.if_unknown.as_deref());
    text.filter(|_| text != unknown).unwrap_or("").trim()
}

fn fill_in(app: &mut App, form: GuidedForm, target: Target, is_phrase: bool) {
    let doc = &app.state.doc;
    let (Some(field), setup) = (doc.current_field().cloned(), doc.checking.setup().clone()) else {
        return;
    };
    let present = present(doc, &target);
    let read = form.answers_for(present).filter(|_| !present.is_empty());
    let intro = match &read {
        None if !present.is_empty() => format!("Replaces: {}", text::fit(present, 120)),
        _ if is_phrase => "Tab goes from blank to blank, and typing replaces what is there.".into(),
        _ => INTRO.to_owned(),
    };
    let is_read = read.is_some();
    let defaults = || form.parts.iter().map(Part::default_answer).collect();
    let opening: Vec<String> = read.map_or_else(defaults, |(answers, _)| answers);
    if form.parts.is_empty() {
        return enter(&mut app.state, &target, &form.value(&field, &[]));
    }
    let title = format!("{}: {}", doc.column_name(doc.cursor().column), form.title);
    let entries = entries(&form.parts, &opening);
    let value = move |form: &GuidedForm, field: &Field, answers: &[String]| match answers
        .iter()
        .all(|answer| answer.trim().is_empty())
    {
        true => String::new(),
        false => check::in_house_style(&setup, field, &form.value(field, answers)).join("; "),
    };
    let preview = {
        let (form, field, value) = (form.clone(), field.clone(), value.clone());
        move |answers: &[String]| match form.missing_answer(answers) {
            Some(_) if is_phrase => form.with_blanks(answers),
            _ => value(&form, &field, answers),
        }
    };
    let dialog = Form::new(title, entries, move |app, answers| {
        verify_lengths(&form.parts, &opening, answers)?;
        if let Some(blank) = form.missing_answer(answers).filter(|_| is_phrase) {
            return Err((
                blank,
                SyntaxError::new("The phrase needs this. Fill it in.", 0..0),
            ));
        }
        // A date makes a round trip through words, which must not change one that was only looked at.
        if !(is_read && answers == opening && field.date_form().is_some()) {
            enter(&mut app.state, &target, &value(&form, &field, answers));
        }
        Ok(())
    });
    app.open(dialog.with_intro(intro).with_result_preview(preview));
}

pub fn entries(parts: &[Part], answers: &[String]) -> Vec<FormEntry> {
    let entry = |(part, answer): (&Part, &String)| {
        let entry = FormEntry::new(&part.label, &part.help).with_choices(part.choices.clone());
        entry.with_selected_text(answer)
    };
    parts.iter().zip(answers).map(entry).collect()
}

/// An answer that the form opened with passes, whatever it is.
pub fn verify_lengths(
    parts: &[Part],
    opening: &[String],
    answers: &[String],
) -> Result<(), (usize, SyntaxError)> {
    let is_wrong = |&n: &usize| answers[n] != opening[n] && parts[n].refuses(&answers[n]);
    let message = "Type one measurement, such as 9 cm, 3.5 in or 3 1/2 in.";
    match (0..parts.len()).find(is_wrong) {
        Some(n) => Err((n, SyntaxError::new(message, 0..answers[n].len()))),
        None => Ok(()),
    }
}

fn enter(state: &mut State, target: &Target, value: &str) {
    let old = state.doc.current_text();
    let around = |range: &Range<usize>| old.get(..range.start).zip(old.get(range.end..));
    let text = match (
        target.as_ref().and_then(around),
        state.doc.current_separator(),
    ) {
        _ if value.is_empty() => return,
        (Some((before, after)), _) => [before, value, after].concat(),
        (None, Some(separator)) => list::appended(old, separator, value),
        (None, None) => format!("{} {value}", old.trim_end())
            .trim_start()
            .to_owned(),
    };
    editing::set_cell(state, state.doc.cursor(), &text, "entry");
}
