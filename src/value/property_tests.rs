//! Property tests of the text functions.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::lexicon::Lexicon;
use super::{case, list, name, text};

fn sentence_case(text: &str) -> String {
    case::recase(text, case::Style::Sentence, &Lexicon::default()).text
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn recasing_changes_only_case(input in "(de|l'|Mc|A|IN|St|M\\.D|Ann|'s|[ ,.()\\[\\]&é1É\u{301}’中-]| ){0,12}") {
        for recased in [case::title_case(&input), sentence_case(&input)] {
            prop_assert_eq!(recased.to_lowercase(), input.to_lowercase());
        }
        name::PersonalName::parse(&input, &Lexicon::default());
    }

    #[test]
    fn tidying_twice_changes_nothing(input in "(Ann|de|the|J\\.|MAIN|Jr|[ ,;.()é1Ã©\u{a0}-]| ){0,10}") {
        for tidy in [text::tidy_spaces, text::strip_accents, name::space_initials, case::capitalize, case::title_case, sentence_case] {
            prop_assert_eq!(tidy(&tidy(&input)), tidy(&input));
        }
        prop_assert!(list::items(&input, "; ").all(|(range, item)| input[range] == *item));
        if let Some(parsed) = name::PersonalName::parse(&input, &Lexicon::default()) {
            let inverted = parsed.inverted();
            let again = name::PersonalName::parse(&inverted, &Lexicon::default()).map(|name| name.inverted());
            prop_assert_eq!(again, Some(inverted));
        }
    }
}
