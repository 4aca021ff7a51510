//! Whether a final period belongs to the word before it.

use super::lexicon::{Lexicon, Tag, is_among};
use super::name;

/// Rarer ones than `name` needs: old forenames, and words of firms and addresses.
const KNOWN: &str = "abr alexr cath eliz eug ferd fredk margt matth nathl nich theo assoc \
    bro comp govt hermos hno hos intl ltda natl soc sucs suc vda adm brig lieut sra srta eds \
    figs illus lith nos photog pub publ vols cal kans nebr oreg penn penna wisc ont que";

fn last_word(text: &str) -> &str {
    let mut words = text
        .trim_end_matches('.')
        .rsplit(|c: char| !c.is_alphanumeric());
    words.next().unwrap_or_default()
}

/// Whether `text`, which ends in a period, plainly ends in an abbreviation.
pub fn ends(text: &str) -> bool {
    let word = last_word(text);
    name::ends_in_abbreviation(text) || (!text.ends_with("..") && is_among(KNOWN, word))
}

/// Whether a period after `word` could mark an abbreviation, even one that no list has.
pub fn is_possible(word: &str) -> bool {
    let entry = Lexicon::default().look_up(word);
    let names = [
        Tag::MostlyForename,
        Tag::UsualForename,
        Tag::Region,
        Tag::Town,
    ];
    let is_word = names.into_iter().any(|tag| entry.has(tag))
        || (entry.has(Tag::English) && !entry.is_proper());
    // Many short words are abbreviations too: Wash., Will., Rich.
    let is_whole = is_word && word.chars().count() > 5;
    word.chars().all(char::is_alphabetic) && (!is_whole || ends(&format!("{word}.")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_period_may_be_part_of_the_word() {
        for text in ["Brown, Chas.", "Ward, Wm.", "Ochoa Hnos.", "Acme Mfg."] {
            assert!(ends(text), "{text}");
        }
        assert!(!ends("Brown, Charles.") && !ends("1902.") && !ends("NBC."));
        for word in ["Zach", "Photogr", "Nathanl", "Printg", "Barthol"] {
            assert!(is_possible(word), "{word}");
        }
        for word in ["Charles", "Horses", "Mexico", "1920s"] {
            assert!(!is_possible(word), "{word}");
        }
    }
}
