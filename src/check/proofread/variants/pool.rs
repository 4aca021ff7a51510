//! The forms in which some columns write their values, and which of them stand for the same thing.

use std::collections::BTreeMap;
use std::ops::Range;

use foldhash::HashMap;

use crate::check::finding::Evidence;
use crate::check::proofread::is_read_closely;
use crate::check::proofread::role::Role;
use crate::check::proofread::table::{Column, Table};
use crate::value::fold::{fold, fold_words};
use crate::value::language::is_function_word;
use crate::value::lexicon::is_among;
use crate::value::text::roman_value;
use crate::vocab::slip::{Slip, SlipKind, neighbours};
use crate::vocab::{self, Lookup, places};

/// A longer value is a sentence.
const MAX_LENGTH: usize = 120;
/// Bounds the work on a column in which nearly every value is different.
const MAX_FORMS: usize = 30_000;

/// One way of writing a value.
pub struct Form<'t> {
    pub text: &'t str,
    /// Its words, folded.
    key: String,
    pub records: u32,
    pub first: Evidence,
}

/// The values of columns that hold the same kind of thing, in this sheet and the project's others.
pub struct Pool<'t> {
    role: Role,
    pub forms: Vec<Form<'t>>,
    /// Each is the most frequent form with that key.
    by_letters: HashMap<String, usize>,
    by_name: HashMap<String, usize>,
    by_stem: HashMap<&'t str, usize>,
    frequent: Option<fst::Map<Vec<u8>>>,
}

pub struct Verdict<'p> {
    pub confidence: u8,
    /// How the form differs, to follow it in a sentence.
    pub difference: &'static str,
    /// One form, or the two that were run together.
    pub meant: Vec<&'p Form<'p>>,
}

fn look_up(text: &str) -> impl Iterator<Item = Lookup> {
    let lists = ["lcsh", "tgm", "dcmi-type"]
        .into_iter()
        .filter_map(vocab::get);
    lists.map(move |list| list.lookup(text))
}

/// How many words have a capital, apart from the short ones, where it is a matter of style.
fn capitals(text: &str) -> usize {
    let words = text.split(' ').enumerate();
    let counted = words.filter(|(at, word)| *at == 0 || !is_function_word(&word.to_lowercase()));
    counted
        .filter(|(_, word)| word.starts_with(char::is_uppercase))
        .count()
}

fn is_heading(text: &str) -> bool {
    look_up(text).any(|found| matches!(found, Lookup::Exact(_) | Lookup::Respelled(_)))
}

impl<'t> Pool<'t> {
    pub fn new(columns: &[(&'t Table<'t>, &'t Column<'t>)]) -> Self {
        let mut forms: Vec<Form> = Vec::new();
        let mut by_text: HashMap<&str, usize> = HashMap::default();
        for (table, column) in columns {
            for value in &column.values {
                for (_, text) in items(column, value.text) {
                    if let Some(&known) = by_text.get(text) {
                        forms[known].records += value.count;
                    } else if forms.len() < MAX_FORMS && is_comparable(text) {
                        by_text.insert(text, forms.len());
                        forms.push(Form {
                            text,
                            key: fold_words(text),
                            records: value.count,
                            first: table.evidence(column.index, value.first as usize),
                        });
                    }
                }
            }
        }
        // The last form with a key is the one that an index keeps.
        forms.sort_by_cached_key(|form| (form.records, form.text.len(), capitals(form.text)));
        let role = columns[0].1.role;
        let index = |key: fn(&Form) -> String| forms.iter().map(key).zip(0..).collect();
        let by_letters = index(|form| form.key.replace(' ', ""));
        let by_name = match role {
            Role::Name | Role::Term => index(name_key),
            _ => HashMap::default(),
        };
        let stems = forms.iter().zip(0..);
        let by_stem = stems
            .filter_map(|(form, at)| Some((stem(form.text)?, at)))
            .collect();
        let frequent = forms.iter().zip(0..).filter(|it| {
            it.0.records >= 3 && (role == Role::Term || is_read_closely(columns[0].0))
        });
        let frequent: BTreeMap<&str, u64> = frequent.map(|(form, at)| (&*form.key, at)).collect();
        let frequent = Some(frequent)
            .filter(|it| !it.is_empty())
            .and_then(|it| fst::Map::from_iter(it).ok());
        Self {
            role,
            forms,
            by_letters,
            by_name,
            by_stem,
            frequent,
        }
    }

    /// The most frequent form with these letters, whatever its spaces and punctuation.
    fn with_letters(&self, key: &str) -> Option<&Form<'t>> {
        Some(&self.forms[*self.by_letters.get(&key.replace(' ', ""))?])
    }

    pub fn judge<'p>(&'p self, form: &Form) -> Option<Verdict<'p>> {
        let verdict = self.respelled(form).or_else(|| self.same_name(form));
        if verdict.is_some() || form.records > 2 {
            return verdict;
        }
        let verdict = self.unqualified(form);
        if self.role != Role::Term {
            return verdict.or_else(|| self.one_slip(form));
        }
        let verdict = verdict.or_else(|| self.other_number(form));
        let verdict = verdict.or_else(|| self.one_slip(form));
        verdict.or_else(|| self.two_terms(form))
    }

    /// `Chicago` among `Chicago (Ill.)`, or a firm without its `Co.`
    fn unqualified<'p>(&'p self, form: &Form) -> Option<Verdict<'p>> {
        let usual = &self.forms[*self.by_stem.get(form.text)?];
        let is_likely = usual.records > form.records && !is_heading(form.text);
        is_likely.then(|| Verdict::new(60, "lacks the ending that it has elsewhere", usual))
    }

    /// The same letters, with other capitals, accents, spaces or punctuation.
    fn respelled<'p>(&'p self, form: &Form) -> Option<Verdict<'p>> {
        let usual = self.with_letters(&form.key)?;
        let times = usual.records / form.records;
        let numbers = |text: &'_ str| {
            text.split(|c: char| !c.is_ascii_digit())
                .filter(|it| !it.is_empty())
                .count()
        };
        let is_same = form
            .text
            .split_whitespace()
            .eq(usual.text.split_whitespace());
        // Of two forms that are as frequent, the one without a name's capitals is the careless one.
        let lacks_capitals = capitals(form.text) < capitals(usual.text)
            && capitals(usual.text) > 1
            && usual.text.is_ascii()
            && !(usual.text.split(' '))
                .any(|it| it.len() > 3 && it.starts_with(char::is_lowercase))
            && usual.text.contains(char::is_lowercase)
            && form.text.eq_ignore_ascii_case(usual.text);
        let is_other_code = self.role == Role::Identifier && form.key != usual.key;
        let least = match self.role {
            _ if lacks_capitals => 1,
            Role::Name if form.key != usual.key => 2,
            Role::Place => 2,
            _ => 3,
        };
        if times < least || is_same || is_other_code || numbers(form.text) != numbers(usual.text) {
            return None;
        }
        let is_exact = |text: &str| look_up(text).any(|found| matches!(found, Lookup::Exact(_)));
        let may_be_better = is_exact(form.text) && !is_exact(usual.text);
        if may_be_better && times < 10 {
            return None;
        }
        let difference = match form.text.to_lowercase() == usual.text.to_lowercase() {
            true => "has other capitals than usual",
            false => "is usually written another way",
        };
        // Catalogers differ over the spaces and periods in a name, and readers hardly notice.
        let has_same_marks = fold(form.text) == fold(usual.text);
        let is_likely = times >= if has_same_marks { 5 } else { 20 }
            && !may_be_better
            && self.role != Role::Other;
        Some(Verdict::new(
            if is_likely { 82 } else { 55 },
            difference,
            usual,
        ))
    }

    /// The same name with other dates or none, or with its words in another order.
    fn same_name<'p>(&'p self, form: &Form) -> Option<Verdict<'p>> {
        let usual = &self.forms[*self.by_name.get(&name_key(form))?];
        let times = usual.records / form.records;
        let (own_years, usual_years) = (years(form), years(usual));
        let is_person = |form: &Form| {
            let forename = form.text.split(", ").nth(1);
            forename.is_some_and(|it| it.starts_with(char::is_uppercase))
                && years(form).iter().all(|year| (4..=5).contains(&year.len()))
        };
        // One record may give a name in two forms on purpose.
        if usual.key == form.key
            || (usual.records == 1 && usual.first.cell.row == form.first.cell.row)
            || form.text.contains("--")
            || usual.text.contains("--")
            || !(is_person(form) || is_person(usual))
        {
            return None;
        }
        let (confidence, difference) = match (&own_years[..], &usual_years[..]) {
            ([], []) if times >= 2 && !is_person(form) => (70, "is usually in another order"),
            ([], [_, ..]) => (
                if times >= 3 { 82 } else { 60 },
                "lacks the dates that it has elsewhere",
            ),
            ([_, ..], []) if times >= 3 => (50, "usually has no dates"),
            // With no year in common they are namesakes.
            (own, other)
                if times >= 2 && own != other && own.iter().any(|it| other.contains(it)) =>
            {
                (
                    if times >= 3 { 82 } else { 60 },
                    "has other dates elsewhere",
                )
            }
            _ => return None,
        };
        Some(Verdict::new(confidence, difference, usual))
    }

    fn other_number<'p>(&'p self, form: &Form) -> Option<Verdict<'p>> {
        let key = &form.key;
        let others = [
            Some(format!("{key}s")),
            Some(format!("{key}es")),
            key.strip_suffix('y').map(|stem| format!("{stem}ies")),
            key.strip_suffix('s').map(str::to_owned),
        ];
        let usual = others
            .iter()
            .flatten()
            .filter_map(|key| self.with_letters(key));
        let usual = usual
            .max_by_key(|it| it.records)
            .filter(|it| it.records >= 3 * form.records)?;
        // Painting and Paintings are different subjects.
        (!is_heading(form.text))
            .then(|| Verdict::new(65, "differs only as singular from plural", usual))
    }

    /// `tens` among many `tents`. One letter for another mostly makes a different term (boats,
    /// goats), unless the value has other words that agree.
    fn one_slip<'p>(&'p self, form: &Form) -> Option<Verdict<'p>> {
        let near = neighbours(self.frequent.as_ref()?.as_fst(), &form.key).into_iter();
        let near = near
            .map(|(_, at)| &self.forms[at as usize])
            .filter(|usual| {
                let slip = Slip::between(&form.key, &usual.key);
                let is_lost_letter = self.role == Role::Term
                    && slip.kind <= SlipKind::LeftOut
                    && !slip.is_at_start
                    && !slip.is_at_end
                    && years(usual).is_empty();
                is_lost_letter || differs_in_one_word(form, usual)
            });
        let usual = near
            .max_by_key(|it| it.records)
            .filter(|it| it.records >= 3 * form.records)?;
        let is_term = form.key.len() < 4
            || years(form) != years(usual)
            || is_heading(form.text)
            || places::is_known(form.text);
        (!is_term).then(|| Verdict::new(60, "is one slip from a usual value", usual))
    }

    /// `rivers houses`. A singular before a space is more likely an adjective: `river boats`.
    fn two_terms<'p>(&'p self, form: &Form) -> Option<Verdict<'p>> {
        let halves = form
            .text
            .match_indices([' ', ',', ':', '.'])
            .find_map(|(at, _)| {
                let (first, second) = form.text.split_at(at);
                let has_mark = !second.starts_with(' ');
                let is_apart = has_mark || first.ends_with('s');
                // With a capital it may be one name: Moscow, Idaho.
                let is_small = !second.contains(char::is_uppercase);
                let least = if has_mark && is_small { 1 } else { 3 };
                let usual = |half: &str| {
                    self.with_letters(&fold_words(half))
                        .filter(|it| it.records >= least)
                };
                let is_qualifier = second.trim_start().starts_with(['(', '-', '&']);
                (is_apart && !is_qualifier).then(|| Some(vec![usual(first)?, usual(second)?]))?
            })?;
        (!is_heading(form.text)).then_some(Verdict {
            confidence: 65,
            difference: "may be two terms with no separator",
            meant: halves,
        })
    }
}

impl<'p> Verdict<'p> {
    fn new(confidence: u8, difference: &'static str, usual: &'p Form<'p>) -> Self {
        Self {
            confidence,
            difference,
            meant: vec![usual],
        }
    }
}

/// Of two forms that are one slip apart. A letter or a numeral that stands alone tells two things apart.
fn differs_in_one_word(form: &Form, usual: &Form) -> bool {
    let count = form.key.split(' ').count();
    let mut pairs = form.key.split(' ').zip(usual.key.split(' '));
    let Some((own, theirs)) = pairs.find(|(own, theirs)| own != theirs) else {
        return false;
    };
    let is_label = |word: &str| {
        word.len() < 2 || roman_value(word).is_some() || word.contains(|c: char| c.is_ascii_digit())
    };
    let is_plural = own.strip_suffix('s') == Some(theirs) || theirs.strip_suffix('s') == Some(own);
    count > 1
        && count == usual.key.split(' ').count()
        && form.key.len() >= own.len() + 5
        && !(is_label(own) || is_label(theirs) || is_plural)
}

/// A question mark or a square bracket says something of its own, and an address is not words.
fn is_comparable(text: &str) -> bool {
    (3..=MAX_LENGTH).contains(&text.len())
        && text.starts_with(char::is_alphabetic)
        && !text.contains(['?', '[', '_', '@'])
        && !text.contains("://")
}

/// The text without a final qualifier in brackets, or the word that marks a firm.
fn stem(text: &str) -> Option<&str> {
    let unqualified = text.strip_suffix(')').and_then(|it| it.rsplit_once(" ("));
    let unmarked = || {
        text.rsplit_once(' ')
            .filter(|it| is_among("Co Company Inc Ltd", it.1))
    };
    Some(unqualified.or_else(unmarked)?.0.trim_end_matches(','))
}

/// The words of a name in alphabetical order, without its dates.
fn name_key(form: &Form) -> String {
    let is_date = |word: &&str| word.starts_with(|c: char| c.is_ascii_digit());
    let has_date = form.key.split(' ').any(|word| is_date(&word));
    let is_dropped = |word: &&str| {
        is_date(word) || (has_date && matches!(*word, "ca" | "approximately" | "active" | "fl"))
    };
    let mut words: Vec<&str> = form
        .key
        .split(' ')
        .filter(|word| !is_dropped(word))
        .collect();
    words.sort_unstable();
    words.join(" ")
}

fn years<'f>(form: &'f Form) -> Vec<&'f str> {
    let words = form.key.split(' ');
    words
        .filter(|word| word.starts_with(|c: char| c.is_ascii_digit()))
        .collect()
}

/// Without the punctuation that ends each, which follows the rules of the field.
pub fn items<'t>(
    column: &Column<'t>,
    text: &'t str,
) -> impl Iterator<Item = (Range<usize>, &'t str)> {
    column.items(text).map(|(span, item)| {
        let has_initial = matches!(item.as_bytes(), [.., b' ' | b'.', b'A'..=b'Z', b'.']);
        let item = if has_initial {
            item
        } else {
            item.trim_end_matches(['.', ',', ';', ':', ' '])
        };
        (span.start..span.start + item.len(), item)
    })
}
