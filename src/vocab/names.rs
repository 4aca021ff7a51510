//! Lists of people and organizations, in which a name is found however it is written.

use std::collections::HashMap;
use std::slice;
use std::sync::{Arc, OnceLock};

use super::search::{InUse, SearchOptions, Suggestion, search_all};
use super::{Kind, Lookup, Term, Vocabulary, store};
use crate::value::name::NameForm;

#[derive(Debug, Default)]
pub struct NameList {
    title: &'static str,
    terms: Vec<Term>,
    /// Each label and variant, with the position of its term.
    forms: Vec<(NameForm, usize)>,
    /// Positions in `forms`.
    by_key: HashMap<String, Vec<usize>>,
    /// Checking does not need it, so the first search builds it.
    index: OnceLock<Arc<Vocabulary>>,
}

impl NameList {
    pub fn new(title: &'static str, terms: impl IntoIterator<Item = Term>) -> Self {
        let mut list = Self {
            title,
            ..Self::default()
        };
        for term in terms {
            if list
                .matching(&term.label)
                .iter()
                .any(|seen| seen.label == term.label)
            {
                continue;
            }
            for form in [&term.label].into_iter().chain(&term.variants) {
                let form = NameForm::new(form);
                list.by_key
                    .entry(form.key().into())
                    .or_default()
                    .push(list.forms.len());
                list.forms.push((form, list.terms.len()));
            }
            list.terms.push(term);
        }
        list
    }

    pub fn title(&self) -> &'static str {
        self.title
    }

    /// The names that `text` may be a form of. Namesakes with dates count only if none is the same.
    pub fn matching(&self, text: &str) -> Vec<&Term> {
        if self.terms.is_empty() {
            return Vec::new();
        }
        let wanted = NameForm::new(text);
        let alike = self.by_key.get(wanted.key()).into_iter().flatten();
        let mut found: Vec<_> = alike.map(|&form| &self.forms[form]).collect();
        found.retain(|(form, _)| wanted.is_form_of(form));
        if found.iter().any(|(form, _)| wanted.is_same_as(form)) {
            found.retain(|(form, _)| wanted.is_same_as(form));
        }
        found.dedup_by_key(|(_, term)| *term);
        found.iter().map(|(_, term)| &self.terms[*term]).collect()
    }

    /// `prefix` is from [`NameForm::prefix`].
    pub fn starting_with(&self, prefix: &str) -> impl Iterator<Item = &Term> {
        let found = self
            .forms
            .iter()
            .filter(move |(form, _)| form.starts_with(prefix));
        found.map(|(_, term)| &self.terms[*term])
    }

    pub fn index(&self) -> &Arc<Vocabulary> {
        self.index
            .get_or_init(|| Arc::new(Vocabulary::from_terms(self.title, self.terms.clone())))
    }
}

/// Searches one list by the typed words alone: a synonym or a subdivision makes no name.
pub fn search_names(
    list: &Arc<Vocabulary>,
    query: &str,
    options: &SearchOptions,
) -> Vec<Suggestion> {
    let mut found = search_all(slice::from_ref(list), &InUse::default(), query, options);
    found.retain(|found| found.hit.lead.is_none() && !found.is_built());
    found
}

/// The people and organizations among the headings of an installed vocabulary.
pub struct NameAuthority {
    list: Arc<Vocabulary>,
    /// An index built from RDF, or by an older recto, does not say which headings are names.
    marks_names: OnceLock<bool>,
}

impl NameAuthority {
    pub fn installed() -> Option<Self> {
        store::get("fast").map(Self::new)
    }

    fn new(list: Arc<Vocabulary>) -> Self {
        Self {
            list,
            marks_names: OnceLock::new(),
        }
    }

    pub fn into_list(self) -> Arc<Vocabulary> {
        self.list
    }

    pub fn title(&self) -> &str {
        self.list.title()
    }

    pub fn search(&self, query: &str, limit: usize) -> Vec<Suggestion> {
        let search = |query: &str, limit, kind| {
            search_names(&self.list, query, &SearchOptions { limit, kind })
        };
        let marked = search(query, limit, Some(Kind::Name));
        let has_any = || !search("", 1, Some(Kind::Name)).is_empty();
        if !marked.is_empty() || *self.marks_names.get_or_init(has_any) {
            return marked;
        }
        let mut found = search(query, limit, Some(Kind::Subject));
        found.retain(|found| looks_like_name(&found.hit.term.label));
        found
    }
}

/// A topic has only its first word in capitals, or else is in LCSH, as `Art, American` is.
fn looks_like_name(label: &str) -> bool {
    let name = label
        .split(|c: char| c.is_ascii_digit())
        .next()
        .unwrap_or(label);
    let is_topic = |list: Arc<Vocabulary>| matches!(list.lookup(label), Lookup::Exact(_));
    name.trim().contains(' ')
        && !label.contains("--")
        && name
            .split(' ')
            .all(|word| word.len() <= 3 || !word.starts_with(char::is_lowercase))
        && !store::bundled("lcsh").is_some_and(is_topic)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn namesakes_are_offered_only_when_no_listed_name_is_the_same() {
        let names = ["Ruiz, Ana, 1850-1900", "Ruiz, Ana, 1901-1980", "Ruíz, Ana"];
        let count = |names: &[&str]| {
            let list = NameList::new("", names.iter().copied().map(Term::new));
            list.matching("Ana Ruiz").len()
        };
        assert_eq!((count(&names[..2]), count(&names)), (2, 1));
    }

    #[test]
    fn marc_marks_people_and_organizations_but_not_their_works() {
        let record = |(tag, more)| {
            format!(
                "<record><datafield tag='{tag}'><subfield code='a'>A{tag}</subfield>{more}</datafield></record>"
            )
        };
        let headings = [
            (100, ""),
            (110, ""),
            (100, "<subfield code='t'>Poems</subfield>"),
            (150, ""),
        ];
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.xml");
        let records = headings.map(record).concat();
        std::fs::write(
            &path,
            format!("<collection xmlns='http://www.loc.gov/MARC21/slim'>{records}</collection>"),
        )
        .unwrap();
        let terms = crate::vocab::read_terms(&path).unwrap();
        let kinds = Vec::from_iter(terms.iter().map(|term| term.kind));
        assert_eq!(
            kinds,
            [Kind::Name, Kind::Name, Kind::Subject, Kind::Subject]
        );
    }

    #[test]
    fn an_authority_gives_its_names_whether_or_not_its_index_marks_them() {
        let names = ["Bridges, Ruby", "Texas Bridges Company"];
        for kind in [Kind::Name, Kind::Subject] {
            let name = |label| Term {
                kind,
                ..Term::new(label)
            };
            let topic = |label| Term {
                kind: Kind::Subject,
                ..Term::new(label)
            };
            let topics = ["Bridges", "Railroad bridges", "Texas--Bridges Creek"].map(topic);
            let list = Vocabulary::from_terms("FAST", [&topics[..], &names.map(name)].concat());
            let found = NameAuthority::new(Arc::new(list)).search("bridges", 10);
            assert_eq!(
                Vec::from_iter(found.iter().map(|found| &found.hit.term.label)),
                names
            );
        }
    }
}
