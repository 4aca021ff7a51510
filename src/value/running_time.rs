//! Playing times, written like `1 hr., 3 min., 50 sec.`

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

/// A run of numbers with their units, or a clock reading in parentheses.
static TIME: LazyLock<Regex> = LazyLock::new(|| {
    let part = r"[0-9]{1,6} (?:hrs?|min|sec)\.";
    let clock = r"\((?:ca\. )?((?:[0-9]{1,2}:)?[0-9]{1,3}:[0-5][0-9])\)";
    Regex::new(&format!("(?:^|[( ])({part}(?:,? {part})*)|{clock}")).expect("the pattern is valid")
});

/// The first time that has a zero, padding, a missing comma or sixty of a unit, and its tidy form.
pub fn first_untidy(text: &str) -> Option<(Range<usize>, String)> {
    if !text.contains('(') && !text.contains("min.") {
        return None;
    }
    TIME.captures_iter(text).find_map(|captures| {
        let time = captures.get(1).or(captures.get(2))?;
        let hours = if time.as_str().contains("hrs.") {
            "hrs."
        } else {
            "hr."
        };
        let tidy = write(seconds(time.as_str())?, hours);
        (!tidy.is_empty() && tidy != time.as_str()).then(|| (time.range(), tidy))
    })
}

fn seconds(time: &str) -> Option<u64> {
    if time.contains(':') {
        let mut parts = time.split(':');
        return parts.try_fold(0, |sum, part| Some(sum * 60 + part.parse::<u64>().ok()?));
    }
    let words: Vec<&str> = time.split(' ').collect();
    let length = |pair: &[&str]| {
        let unit = match pair.get(1)?.chars().next()? {
            'h' => 3600,
            'm' => 60,
            _ => 1,
        };
        Some(pair[0].parse::<u64>().ok()? * unit)
    };
    // A unit that comes again starts a second time, as in `60 min., 45 min.`
    let units = words
        .iter()
        .skip(1)
        .step_by(2)
        .map(|unit| unit.chars().next());
    let is_one_time = units.is_sorted_by(|unit, next| unit < next);
    words
        .chunks(2)
        .map(length)
        .sum::<Option<u64>>()
        .filter(|_| is_one_time)
}

/// `hours` is the word for them, `hr.` or `hrs.`
pub fn write(seconds: u64, hours: &str) -> String {
    let parts = [
        (seconds / 3600, hours),
        (seconds / 60 % 60, "min."),
        (seconds % 60, "sec."),
    ];
    let written = parts
        .iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, unit)| format!("{count} {unit}"));
    written.collect::<Vec<_>>().join(", ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_are_tidied_once() {
        for (text, tidy) in [
            ("(0 hr., 05 min.)", Some("5 min.")),
            ("(ca. 120 min.)", Some("2 hr.")),
            ("(1:03:50)", Some("1 hr., 3 min., 50 sec.")),
            ("(2 hrs., 58 sec.)", None),
            ("(1.75 min.)", None),
            ("(60 min. 45 min.)", None),
        ] {
            assert_eq!(
                first_untidy(text).map(|(_, time)| time).as_deref(),
                tidy,
                "{text}"
            );
        }
    }
}
