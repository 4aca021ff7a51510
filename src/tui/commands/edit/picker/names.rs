//! The picker's search in a field of people and organizations.
//!
//! Each source is searched alone. Searched together, a name in the sheet would be taken for a
//! misspelling of a listed one, and `Smith, Jon` is not `Smith, John`.

use std::cmp::Reverse;
use std::collections::HashSet;
use std::sync::Arc;

use crate::value::name::{NameForm, is_plainer};
use crate::vocab::{self, InUse, NameAuthority, NameList, SearchOptions, Suggestion, Vocabulary};

// The project's own names come before an authority's that match about as well.
const LISTED_BONUS: i32 = 400;
const OTHER_SHEETS_BONUS: i32 = 150;

pub struct NameSources {
    pub listed: Arc<NameList>,
    pub authority: Option<NameAuthority>,
}

impl NameSources {
    /// `lists` are the field's own.
    pub fn search(
        &self,
        lists: &[Arc<Vocabulary>],
        in_use: &InUse,
        others: &NameList,
        query: &str,
        options: &SearchOptions,
    ) -> Vec<Suggestion> {
        let in_list = |list: &Arc<Vocabulary>| vocab::search_names(list, query, options);
        let mut in_sheet = vocab::search_all(&[], in_use, query, options);
        in_sheet.retain(|found| found.hit.lead.is_none() && !found.is_built());
        let mut listed = in_list(self.listed.index());
        for found in &mut listed {
            let used = in_sheet
                .iter()
                .find(|used| used.hit.term.label == found.hit.term.label);
            found.uses = used.map_or(0, |used| used.uses);
        }
        let mut in_others = in_list(others.index());
        // Offering a sheet's form of a listed name, or a plainer form than was typed, would spread it.
        let typed = NameForm::new(query);
        let is_worse = |found: &Suggestion| {
            let name = &found.hit.term.label;
            !self.listed.matching(name).is_empty()
                || is_plainer(name, query) && typed.is_same_as(&NameForm::new(name))
        };
        in_sheet.retain(|found| !is_worse(found));
        in_others.retain(|found| !is_worse(found));

        let mut groups = vec![
            (LISTED_BONUS, listed),
            (0, in_sheet),
            (OTHER_SHEETS_BONUS, in_others),
        ];
        if !query.trim().is_empty() {
            groups.extend(lists.iter().map(|list| (0, in_list(list))));
            groups.extend(
                self.authority
                    .iter()
                    .map(|list| (0, list.search(query, options.limit))),
            );
        }
        let meant = self.listed.matching(query);
        let mut all: Vec<(i32, Suggestion)> = Vec::new();
        for (bonus, group) in groups {
            all.extend(
                group
                    .into_iter()
                    .map(|found| (found.hit.score + bonus, found)),
            );
        }
        if !query.trim().is_empty() {
            all.sort_by_key(|(score, found)| {
                let is_meant = meant.iter().any(|term| term.label == found.hit.term.label);
                let is_listed = found.source == self.listed.title();
                (!(is_meant && is_listed), Reverse(*score))
            });
        }
        let mut labels = HashSet::new();
        let all = all.into_iter().map(|(_, found)| found);
        all.filter(|found| labels.insert(found.hit.term.label.clone()))
            .take(options.limit)
            .collect()
    }
}
