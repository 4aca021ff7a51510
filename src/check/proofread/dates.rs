//! `dates-disagree`: two columns that give the same date in most records, but not in this one.

use std::iter::repeat_n;

use super::mention::{Dated, Mention, mentions, with_century};
use super::role::{Role, header_words};
use super::suspect::{LIKELY, Suspect};
use super::table::{Column, Table};
use crate::value::date::MONTHS;
use crate::value::lexicon::is_among;

const SAMPLE: usize = 400;
/// No more columns than this are compared with one another.
const MAX_COLUMNS: usize = 24;

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Agree,
    OtherDay,
    OtherYear,
}

/// Two columns that usually agree. `date` is the one that is blamed when nothing else tells.
struct Link {
    date: usize,
    other: usize,
    /// How many of the sampled records have a date in both, and how many of those agree.
    both: usize,
    agreeing: usize,
    compares_days: bool,
    are_both_dates: bool,
}

pub fn check(table: &Table) -> Vec<Suspect> {
    let sample: Vec<usize> = table.sample(SAMPLE).collect();
    let read = |column: &Column| -> Vec<Option<Dated>> {
        let same_cells = sample.chunk_by(|&a, &b| column.ids[a] == column.ids[b]);
        let dates = |same: &[usize]| repeat_n(Dated::of_any(column.text(same[0])), same.len());
        same_cells.flat_map(dates).collect()
    };
    let may_hold_dates = |column: &&Column| match column.role {
        Role::Date | Role::Title | Role::Prose | Role::Transcription | Role::File => true,
        Role::Link | Role::Name => false,
        _ => is_date(column),
    };
    let (columns, sampled): (Vec<&Column>, Vec<_>) = (table.columns.iter())
        .filter(may_hold_dates)
        .map(|column| (column, read(column)))
        .filter(|(_, dates)| dates.iter().any(Option::is_some))
        .take(MAX_COLUMNS)
        .unzip();
    let are_dates: Vec<bool> = columns.iter().map(|column| is_date(column)).collect();
    let mut links = Vec::new();
    for date in (0..columns.len()).filter(|&at| are_dates[at]) {
        let others = (0..columns.len()).filter(|&other| other < date || !are_dates[other]);
        links.extend(
            others.filter_map(|other| link(&columns, &sampled, [date, other], are_dates[other])),
        );
    }
    let is_linked = |at: usize| links.iter().any(|link| link.date == at || link.other == at);
    let by_value: Vec<&[Option<Dated>]> = (0..columns.len())
        .map(|at| match is_linked(at) {
            true => columns[at].dates(),
            false => &[],
        })
        .collect();

    let mut suspects = Vec::new();
    for record in 0..table.len() {
        let date = |at: usize| {
            let known = *by_value[at].get(columns[at].ids[record] as usize)?;
            known.or_else(|| are_dates[at].then(|| Dated::of_any(columns[at].text(record)))?)
        };
        let verdict = |link: &Link| {
            let verdict = compare(date(link.date)?, date(link.other)?, link.are_both_dates);
            Some(verdict).filter(|&it| it != Verdict::OtherDay || link.compares_days)
        };
        let disagrees = |link: &&Link| verdict(link).is_some_and(|it| it != Verdict::Agree);
        // The cells that say the same as this one, less those that do not.
        let support = |at: usize| -> i32 {
            let others = (0..columns.len())
                .filter(|&other| other != at)
                .filter_map(date);
            let verdicts = others.filter_map(|other| Some(compare(date(at)?, other, false)));
            verdicts
                .map(|it| if it == Verdict::Agree { 1 } else { -1 })
                .sum()
        };
        for link in links.iter().filter(disagrees) {
            let (date, other) = (support(link.date), support(link.other));
            let pair = |blames_date| match blames_date {
                true => [columns[link.date], columns[link.other]],
                false => [columns[link.other], columns[link.date]],
            };
            let new = |blames_date| suspect(table, record, pair(blames_date), link);
            suspects.extend(new(date <= other));
            // When nothing tells which is wrong, the user may mend either.
            let other_side = new(false)
                .filter(|it| date == other && it.confidence >= LIKELY && !it.fixes.is_empty());
            suspects.extend(other_side.map(|it| Suspect {
                confidence: 50,
                ..it
            }));
        }
    }
    suspects
}

/// Whether the column holds dates and nothing else.
pub fn is_date(column: &Column) -> bool {
    let (mut all, mut dates) = (0, 0);
    for value in column.sample(50) {
        all += 1;
        dates += usize::from(value.text.len() <= 30 && Dated::of_any(value.text).is_some());
    }
    let is_named = || {
        header_words(column.header)
            .iter()
            .any(|word| word == "coverage")
    };
    match column.role {
        Role::Date => dates > 0,
        Role::Title | Role::Link | Role::File | Role::Name => false,
        Role::Number | Role::Identifier => dates > 0 && dates == all && is_named(),
        _ => dates > 0 && dates * 5 >= all * 4,
    }
}

/// Of two ranges in columns of dates, one must hold the other. Elsewhere they need only overlap.
fn compare(a: Dated, b: Dated, are_both_dates: bool) -> Verdict {
    let (a, b) = (a.near(b), b.near(a));
    let holds = |a: Dated, b: Dated| a.first <= b.first && b.last <= a.last;
    let differ = |a: Option<u8>, b: Option<u8>| a.zip(b).is_some_and(|(a, b)| a != b);
    let overlap = a.first <= b.last && b.first <= a.last;
    let are_long = a.last - a.first > 1 && b.last - b.first > 1;
    if !overlap || (are_both_dates && are_long && !holds(a, b) && !holds(b, a)) {
        Verdict::OtherYear
    } else if differ(a.month, b.month) || differ(a.day, b.day) {
        Verdict::OtherDay
    } else {
        Verdict::Agree
    }
}

fn link(
    columns: &[&Column],
    sampled: &[Vec<Option<Dated>>],
    [date, other]: [usize; 2],
    are_both_dates: bool,
) -> Option<Link> {
    let pairs = sampled[date].iter().zip(&sampled[other]);
    let pairs: Vec<(Dated, Dated)> = pairs.filter_map(|(a, b)| a.zip(*b)).collect();
    let count = |verdict| {
        pairs
            .iter()
            .filter(|(a, b)| compare(*a, *b, false) == verdict)
            .count()
    };
    let (both, other_days) = (pairs.len(), count(Verdict::OtherDay));
    let agreeing = both - count(Verdict::OtherYear);
    let with_months = pairs
        .iter()
        .filter(|(a, b)| a.month.and(b.month).is_some())
        .count();
    // A title's year is expected to be the item's, even where the sheet is too small to show it.
    let is_expected = columns[other].role == Role::Title
        && is_of_item(columns[date])
        && (agreeing * 3 >= both * 2 || both - agreeing == 1);
    // One wrong digit, copied down, can spoil a good part of a column.
    let is_miscopied =
        |(a, b): &&(Dated, Dated)| a.first != b.first && a.first % 10 == b.first % 10;
    let miscopied = pairs.iter().filter(is_miscopied).count().min(agreeing);
    let is_usual = agreeing >= 5
        && (agreeing * 100 >= both * 70 || (agreeing + miscopied) * 100 >= both * 90)
        && is_of_item(columns[date])
        && is_of_item(columns[other]);
    (is_expected || is_usual).then_some(Link {
        date,
        other,
        both,
        agreeing,
        are_both_dates,
        compares_days: with_months >= 5 && other_days * 10 <= with_months.max(10),
    })
}

/// False for the dates of the scan, the record or a person, and for one end of a range.
fn is_of_item(column: &Column) -> bool {
    const STARTS: &str = "record change digit scan modif updat accession availab catalog captur \
        upload birth death embargo copyright activ life";
    let is_other = |word: &String| {
        STARTS.split(' ').any(|start| word.starts_with(start))
            || is_among("end latest dob dod born died", word)
    };
    !header_words(column.header).iter().any(is_other)
}

/// Whether one date could be a slip for the other, rather than the date of something else.
fn is_slip(a: &Mention, b: &Mention) -> bool {
    let digits = |year: u16| [year / 1000, year / 100 % 10, year / 10 % 10, year % 10];
    let (mut ours, mut theirs) = (digits(a.first), digits(b.first));
    let differing = ours.iter().zip(&theirs).filter(|(a, b)| a != b).count();
    ours.sort_unstable();
    theirs.sort_unstable();
    differing <= 1
        || ours == theirs
        || a.first.abs_diff(b.first) == 1
        || (a.day.is_some() && (a.month, a.day) == (b.month, b.day))
}

/// `None` if the difference is too likely to be meant.
fn confidence([wrong, right]: [&str; 2], link: &Link) -> Option<u8> {
    let (ours, theirs) = (Dated::of(wrong)?, Dated::of(right)?);
    let is_estimate = |text: &str| {
        ["~", "?", "ca.", "c.", "circa", "about", "approx"]
            .iter()
            .any(|mark| text.contains(mark))
    };
    let is_close = (1..=5).contains(&ours.first.abs_diff(theirs.first));
    if is_close && (is_estimate(wrong) || is_estimate(right)) {
        return None;
    }
    let are_single = ours.first == ours.last && theirs.first == theirs.last;
    let is_slip = are_single && is_slip(&mentions(wrong).next()?, &mentions(right).next()?);
    let overlap = ours.first <= theirs.last && theirs.first <= ours.last;
    let is_long = wrong.len().max(right.len()) > 150;
    let gap = ours
        .first
        .max(theirs.first)
        .saturating_sub(ours.last.min(theirs.last));
    if gap > 30 && !is_slip && (gap > 150 || !are_single || link.agreeing < 8) {
        return None;
    }
    // Of the records other than this one.
    let percent = link.agreeing * 100 / link.both.saturating_sub(1).max(1);
    match (link.agreeing, percent) {
        // A long text may well give the date of something else.
        (_, ..90) if is_long => None,
        _ if is_long => (is_slip && ours.month.and(theirs.month).is_some()).then_some(60),
        (8.., 90..) if is_slip => Some(85),
        (8.., 95..) if link.are_both_dates && (overlap || percent >= 98) => Some(82),
        (8.., 99..) if are_single => Some(80),
        (..8, _) if are_single => Some(if is_slip { 65 } else { 50 }),
        _ if is_slip => Some(60),
        (_, 95..) if are_single || link.are_both_dates => Some(50),
        _ => None,
    }
}

fn suspect(
    table: &Table,
    record: usize,
    [wrong, right]: [&Column; 2],
    link: &Link,
) -> Option<Suspect> {
    let (typed, other_typed) = (wrong.text(record), right.text(record));
    let in_full = |text: &str, other: &str| {
        let year = Dated::of_any(text)?.near(Dated::of_any(other)?).first;
        Some(with_century(text, year).unwrap_or_else(|| text.to_owned()))
    };
    let (text, theirs) = (
        &*in_full(typed, other_typed)?,
        &*in_full(other_typed, typed)?,
    );
    let confidence = confidence([text, theirs], link)?;
    let (own, other) = (mentions(text).next()?, mentions(theirs).next()?);
    // A title that is only a year is the name of a work.
    if [wrong, right]
        .iter()
        .any(|it| it.role == Role::Title && it.text(record).trim().len() == 4)
    {
        return None;
    }
    let is_year = own.first != other.first;
    let name = |month: u8| MONTHS[usize::from(month) - 1];
    let shown = |text: &str, it: &Mention| match (text.trim(), it.month, it.day) {
        (whole, ..) if whole.len() <= 24 && (!is_year || it.last > it.first) => whole.to_owned(),
        (_, Some(month), Some(day)) if !is_year => format!("{} {day}, {}", name(month), it.first),
        (_, Some(month), None) if !is_year => format!("{} {}", name(month), it.first),
        _ => it.first.to_string(),
    };
    let habit = match link.agreeing {
        0..5 => "",
        _ => " They agree in most other records.",
    };
    let message = format!(
        "This says {}, but {} says {}.{habit} Check which is right.",
        shown(typed, &own),
        right.name(),
        shown(other_typed, &other),
    );
    let suspect = Suspect::in_record("dates-disagree", wrong, record, confidence, message)
        .see(table.evidence(right.index, record));
    let is_single = |text| Dated::of(text).is_some_and(|it| it.first == it.last);
    Some(
        match is_year
            && text == typed
            && is_single(text)
            && is_single(theirs)
            && mentions(text).count() == 1
        {
            true => suspect.replace(text, own.span, &other.first.to_string()),
            false => suspect,
        },
    )
}

#[cfg(test)]
mod tests {
    use super::super::testing::{fixes, numbered, suspects};
    use super::*;

    #[test]
    fn the_cell_that_the_others_outvote_is_blamed() {
        let mut rows = numbered("Title|Date|Note", 12, |n| {
            format!("Fair, {0}|{0}|Stamped May {0}.", 1930 + n)
        });
        rows[2][1] = "1952".into();
        rows[5][2] = "Stamped May 1985.".into();
        assert_eq!(fixes(check, &rows), ["B3 1932", "C6 Stamped May 1935."]);
    }

    #[test]
    fn a_file_name_may_give_the_date() {
        let mut rows = numbered("Title|Date|File", 12, |n| {
            format!("News, 1950|5/{n}/1950|news_1950_05_{n:02}.pdf")
        });
        rows[4][2] = "news_1905_05_04.pdf".into();
        assert_eq!(fixes(check, &rows), ["C5 news_1950_05_04.pdf"]);
    }

    #[test]
    fn a_column_that_seldom_agrees_is_not_compared() {
        let rows = numbered("Date|Note|Date digitized", 12, |n| {
            format!("{}|Built in {}.|2017", 1930 + n, 1930 + n / 4 * 4)
        });
        assert_eq!(fixes(check, &rows), [""; 0]);
    }

    #[test]
    fn days_are_compared_where_they_usually_agree() {
        let mut rows = numbered("Title|Date", 12, |n| {
            format!("News, May {n}, 1950|1950-05-{n:02}")
        });
        rows[4][1] = "1950-06-04".into();
        assert_eq!(fixes(check, &rows), ["B5"]);
    }

    #[test]
    fn a_year_of_two_digits_is_compared_in_any_century() {
        let mut rows = numbered("Title|Date", 12, |n| {
            format!(
                "The Morning News, May {n}, {}|5/{n}/{:02}",
                1894 + n,
                (94 + n) % 100
            )
        });
        rows[2][1] = "5/20/96".into();
        rows[9][1] = "5/9/04".into();
        assert_eq!(
            fixes(check, &rows),
            ["A10 The Morning News, May 9, 1904", "B10", "B3"]
        );
        let found = suspects(check, &rows);
        let (_, day) = found.iter().find(|it| it.0 == "B3").unwrap();
        assert!(
            day.message
                .starts_with("This says 5/20/96, but Title says May 2, 1896.")
        );
    }

    #[test]
    fn a_person_s_dates_are_not_the_item_s() {
        let rows = numbered("Date|Active dates", 12, |n| {
            format!("{}-1890|1872-1947", 1860 + n * 2)
        });
        assert_eq!(fixes(check, &rows), [""; 0]);
    }
}
