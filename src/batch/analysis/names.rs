//! Reconciling a column of people and organizations.

use super::reconcile::{Candidate, Unverified};
use crate::batch::progress::Progress;
use crate::check::in_house_style;
use crate::profile::{Field, Setup};
use crate::value::name::{NameForm, is_plainer};
use crate::value::text::is_placeholder;
use crate::vocab::{Lookup, NameAuthority, Term};

const CANDIDATES: usize = 5;
/// How many of an authority's hits are compared with the name.
const SEARCHED: usize = 20;

/// Only the project's own list makes a suggestion sure. Anyone else may be a namesake.
pub(super) fn unverified(
    values: &[(String, usize)],
    setup: &Setup,
    field: &Field,
    separator: &str,
    progress: &Progress,
) -> Vec<Unverified> {
    let (listed, others) = (
        setup.profile().listed_names(),
        setup.names_in_other_sheets(),
    );
    let (lists, authority) = (field.vocabularies(), NameAuthority::installed());
    let examine = |(value, count): &(String, usize)| {
        let is_term = lists
            .iter()
            .any(|list| matches!(list.lookup(value), Lookup::Exact(_)));
        if is_term
            || value.is_empty()
            || is_placeholder(value)
            || field.if_unknown.as_ref() == Some(value)
        {
            return None;
        }
        let form = NameForm::new(value);
        let is_same = |term: &Term| form.is_same_as(&NameForm::new(&term.label));
        let candidate = |term: &Term, source: &str| Candidate {
            label: in_house_style(setup, field, &term.label).join(separator),
            id: term.id.clone(),
            note: term.note.clone(),
            source: source.into(),
            reason: if is_same(term) {
                "the same name"
            } else {
                "may be a namesake"
            }
            .into(),
        };
        let own = listed.matching(value);
        let mut found: Vec<Candidate> = own
            .iter()
            .map(|term| candidate(term, listed.title()))
            .collect();
        if let Some(authority) = authority.as_ref().filter(|_| own.is_empty()) {
            let hits = authority
                .search(value, SEARCHED)
                .into_iter()
                .map(|found| found.hit.term);
            let forms = hits.filter(|term| form.is_form_of(&NameForm::new(&term.label)));
            found.extend(forms.map(|term| candidate(&term, authority.title())));
        }
        if found.iter().any(|candidate| candidate.label == *value) {
            return None;
        }
        for term in others.matching(value) {
            let other = candidate(term, others.title());
            if other.label != *value
                && !is_plainer(&other.label, value)
                && found.iter().all(|seen| seen.label != other.label)
            {
                found.push(other);
            }
        }
        found.truncate(CANDIDATES);
        Some(Unverified {
            value: value.clone(),
            count: *count,
            is_sure: matches!(own[..], [only] if is_same(only)),
            candidates: found,
        })
    };
    progress.over(values.iter()).filter_map(examine).collect()
}
