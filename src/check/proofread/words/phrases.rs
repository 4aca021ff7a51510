//! A frequent word in the wrong place: `Bank or Waco` among many `Bank of Waco`, or `a engine`.

use foldhash::HashMap;

use super::concordance::{Concordance, Occurrence, Tally, Token, WordId};
use super::tokens::{Case, Join};
use super::wrong_word::are_forms_of_one_word;
use crate::check::proofread::suspect::{Suspect, other_records};
use crate::value::language::is_function_word;
use crate::value::lexicon::is_among;
use crate::value::text::roman_value;
use crate::vocab::dictionary::Rank;

const MIN_RECORDS: u32 = 3;
/// One of these is often right where another is usual.
const INTERCHANGEABLE: &str = "in on of at as is it its his has was he she her the then they";

pub fn check(words: &Concordance) -> Vec<Suspect> {
    let mut suspects = unusual_middles(words);
    let is_article = |token: Token| matches!(&*words.word(token.word()).key, "a" | "an" | "the");
    let articles =
        words.find(|it| it.len() > 1 && it[1].join() == Join::Space && is_article(it[0]));
    suspects.extend(articles.into_iter().filter_map(wrong_article));
    suspects
}

/// The words on each side of the second of three.
fn frame(tokens: &[Token]) -> Option<(WordId, WordId)> {
    let [first, middle, last] = tokens.first_chunk()?;
    (middle.join() == Join::Space && last.join() == Join::Space)
        .then(|| (first.word(), last.word()))
}

fn unusual_middles(words: &Concordance) -> Vec<Suspect> {
    let mut counts = HashMap::default();
    for cell in &words.cells {
        for three in words.tokens(cell).windows(3) {
            if let Some(frame) = frame(three) {
                let entry = counts.entry((frame, three[1].word()));
                entry.or_insert((Tally::default(), cell)).0.add(cell);
            }
        }
    }
    let mut usual = HashMap::default();
    for (&(frame, middle), (tally, _)) in counts.iter().filter(|it| it.1.0.records >= MIN_RECORDS) {
        let best = usual.entry(frame).or_insert((0, 0));
        *best = (tally.records, middle).max(*best);
    }
    let is_exception = |tokens: &[Token]| {
        let usual = frame(tokens).and_then(|frame| usual.get(&frame));
        usual.is_some_and(|it| it.1 != tokens[1].word())
    };
    let suspect = |first: Occurrence| {
        let (found, last) = (first.step(1)?, first.step(2)?);
        let frame = (first.id(), last.id());
        let (records, meant_id) = usual[&frame];
        let (typed, meant) = (found.key(), words.word(meant_id));
        let own = counts[&(frame, found.id())].0.records;
        let telling = [first, last].map(|it| u32::from(!is_function_word(it.key())));
        let is_slip = own <= 2
            && records * (telling[0] + telling[1]) >= 2 * MIN_RECORDS * own
            && typed.len().min(meant.key.len()) > 1
            && strsim::osa_distance(typed, &meant.key) == 1
            && found.word().entry.is_listed();
        let is_choice = || {
            are_forms_of_one_word(typed, &meant.key) && typed.len().min(meant.key.len()) > 2
                || (is_among(INTERCHANGEABLE, typed)
                    && is_among(INTERCHANGEABLE, &meant.key)
                    && typed != "he")
                || roman_value(typed).is_some()
                || found.is_among_foreign_words()
                || found.is_vouched_for()
        };
        if !is_slip || is_choice() {
            return None;
        }
        let (phrase, meant) = (
            &first.cell.value.text[first.span_of(3)],
            found.recased(meant.usual_spelling()),
        );
        let message = format!(
            "\"{phrase}\" may have the wrong word: \"{} {meant} {}\" is in {}.",
            first.text(),
            last.text(),
            other_records(records as usize)
        );
        let example = counts[&(frame, meant_id)].1;
        let evidence = words.tables[example.table as usize]
            .evidence(example.column.index, example.value.first as usize);
        let suspect = found.correction(
            "wrong-word",
            if records >= 10 { 70 } else { 55 },
            message,
            &meant,
        );
        Some(suspect.word(phrase).see(evidence))
    };
    words
        .find(is_exception)
        .into_iter()
        .filter_map(suspect)
        .collect()
}

/// `a engine`, `an depot`, `the of`.
fn wrong_article(article: Occurrence) -> Option<Suspect> {
    let next = article.step(1)?;
    let (key, is_short) = (next.key(), is_function_word(next.key()));
    // A capital A inside a sentence is a label: Company A enters.
    let is_article = match article.case() {
        Case::Lower => matches!(article.join(), Join::Space | Join::Comma | Join::Period),
        _ => article.index == 0 || article.cell.value.text[..article.span().start].ends_with(". "),
    };
    let is_english = match next.case() {
        Case::Lower => next.word().entry.english == Rank::Common,
        // Mr. an Mrs.
        Case::Capitalized => {
            article.key() == "an"
                && !is_short
                && article
                    .step(-1)
                    .is_none_or(|it| it.word().entry.rank() >= Rank::Usual)
                && next.word().entry.rank() == Rank::Common
        }
        _ => false,
    };
    let is_compound = next.step(1).is_some_and(|it| it.join() == Join::Hyphen);
    // The sound of h and u, and of one- and eu-, is not told by the letter.
    let is_unclear = key.starts_with(['h', 'u'])
        || ["one", "onc", "eu", "ew"]
            .iter()
            .any(|it| key.starts_with(it));
    let meant = match (article.key(), key.starts_with(['a', 'e', 'i', 'o'])) {
        ("the" | "an", _) if is_among("a an the of and with from", key) && !is_compound => None,
        _ if is_short || is_unclear || key.len() < 3 => return None,
        ("a", true) => Some("an"),
        ("an", false) if next.case() != Case::Lower && article.index > 0 => Some("and"),
        ("an", false) => Some("a"),
        _ => return None,
    };
    if !is_article || !is_english || article.is_among_foreign_words() || article.is_vouched_for() {
        return None;
    }
    let phrase = &article.cell.value.text[article.span_of(2)];
    let suspect = match meant {
        Some(meant) => {
            let meant = article.recased(meant);
            let message = format!(
                "\"{phrase}\" may have the wrong word: \"{meant}\" fits before \"{}\".",
                next.text()
            );
            article.correction("wrong-word", 75, message, &meant)
        }
        None => {
            let message = format!("\"{phrase}\" seems to have a word missing, or one too many.");
            article
                .suspect("wrong-word", 70, message)
                .at(article.span_of(2))
        }
    };
    Some(suspect.word(phrase))
}
