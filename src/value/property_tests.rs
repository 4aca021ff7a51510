//! Property tests of the text functions.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{case, list, name, text};

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn tidying_twice_changes_nothing(input in "(Ann|de|the|J\\.|MAIN|Jr|[ ,;.()é1Ã©\u{a0}-]| ){0,10}") {
        for tidy in [text::tidy_spaces, text::strip_accents, name::space_initials, case::capitalize, case::title_case, case::sentence_case] {
            prop_assert_eq!(tidy(&tidy(&input)), tidy(&input));
        }
        prop_assert!(list::items(&input, "; ").all(|(range, item)| input[range] == *item));
        if let Some(parsed) = name::PersonalName::parse(&input) {
            let inverted = parsed.inverted();
            let again = name::PersonalName::parse(&inverted).map(|name| name.inverted());
            prop_assert_eq!(again, Some(inverted));
        }
    }
}
