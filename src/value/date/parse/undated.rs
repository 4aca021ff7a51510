//! The phrases that say there is no date.

/// Ways to say that there is no date, by their letters alone.
const UNDATED: [&str; 11] = [
    "nd",
    "nodate",
    "undated",
    "unknown",
    "notdated",
    "dateunknown",
    "unknowndate",
    "sd",
    "na",
    "none",
    "datenotidentified",
];

pub fn says_undated(lower: &str) -> bool {
    if lower.ends_with('/') || lower.contains(|c: char| c.is_ascii_digit()) {
        return false;
    }
    let letters = || lower.chars().filter(|c| c.is_alphanumeric());
    UNDATED.iter().any(|phrase| letters().eq(phrase.chars()))
}
