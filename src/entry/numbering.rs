//! The number that counts the items in an identifier or a file name.

use std::ops::Range;

use crate::value::fold::fold_words;
use crate::value::text::file_stem;

/// A name, split round its item number.
pub(super) struct Numbered<'a> {
    pub start: &'a str,
    pub number: u64,
    digits: usize,
    end: &'a str,
}

impl<'a> Numbered<'a> {
    /// Takes the number in which the nearest comparable name of `others` differs. Failing that, it
    /// takes the last that stands alone, or the last of all, but none inside one of the `fixed`
    /// texts, such as a call number.
    pub fn find(name: &'a str, others: &[&str], fixed: &[&str]) -> Option<Self> {
        let mut runs = digit_runs(without_extension(name));
        let words = fold_words(name) + " ";
        let starts = fixed.iter().map(|text| fold_words(text) + " ");
        let skipped = starts
            .filter(|start| words.starts_with(start))
            .map(|start| start.len());
        let skipped = skipped.max().unwrap_or(0);
        runs.retain(|run| fold_words(&name[..run.end]).len() > skipped);
        let differs_from = |other: &&str| {
            let same = name
                .bytes()
                .zip(other.bytes())
                .take_while(|(a, b)| a == b)
                .count();
            let run = runs.iter().position(|run| run.contains(&same))?;
            let end = &name[runs[run].end..];
            let other_end = other
                .get(runs[run].start..)?
                .trim_start_matches(char::is_numeric);
            // Where a later number differs too, this one counts boxes and that one items.
            let is_last = |end: &str| digit_runs(without_extension(end)).is_empty();
            (end == other_end || is_last(end) || is_last(other_end)).then_some(run)
        };
        let stands_alone = |run: &Range<usize>| !name[..run.start].ends_with(char::is_alphabetic);
        let run = (others.iter().find_map(differs_from))
            .or_else(|| runs.iter().rposition(stands_alone))
            .or(runs.len().checked_sub(1))?;
        let run = runs[run].clone();
        Some(Self {
            start: &name[..run.start],
            number: name[run.clone()].parse::<u32>().ok()?.into(),
            digits: run.len(),
            end: &name[run.end..],
        })
    }

    /// The number that another name has in this one's place.
    pub fn number_in(&self, other: &str) -> Option<u64> {
        let rest = other.strip_prefix(self.start)?;
        let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
        rest[..digits].parse().ok()
    }

    /// A word after the number that none of `others` has describes this item alone, and is dropped.
    pub fn advanced(&self, step: u64, others: &[&str]) -> String {
        let mut end = self.end.to_owned();
        for word in without_extension(self.end).split('_').skip(1) {
            let is_its_own = !others.is_empty() && others.iter().all(|it| !it.contains(word));
            // Shorter words mark a side or a version.
            if is_its_own && word.len() > 2 {
                end = end.replacen(&format!("_{word}"), "", 1);
            }
        }
        let (start, digits) = (self.start, self.digits);
        format!("{start}{:0digits$}{end}", self.number + step)
    }
}

/// `.mp3` is an extension, and the `.001` of `PT.001` is not.
fn without_extension(name: &str) -> &str {
    let stem = file_stem(name);
    let extension = name[stem.len()..].trim_start_matches('.');
    let is_extension = extension.len() <= 4 && extension.starts_with(char::is_alphabetic);
    if is_extension { stem } else { name }
}

fn digit_runs(text: &str) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for (at, _) in text.match_indices(|c: char| c.is_ascii_digit()) {
        match runs.last_mut().filter(|run| run.end == at) {
            Some(run) => run.end += 1,
            None => runs.push(at..at + 1),
        }
    }
    runs
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_items_number_advances() {
        for (name, other, next) in [
            ("ag2008_0005_009_opt.jpg", "", "ag2008_0005_010_opt.jpg"),
            (
                "ag2008_0005_01_loco426.CR2",
                "",
                "ag2008_0005_02_loco426.CR2",
            ),
            (
                "ag2008_0005_02_gin_opt.jpg",
                "ag2008_0005_01_opt.jpg",
                "ag2008_0005_03_opt.jpg",
            ),
            ("ag2008_0005_opt.jpg", "", ""),
            ("tape99.mp3", "", "tape100.mp3"),
            ("PT.009", "", "PT.010"),
            ("é_07_600.tif", "é_06_600.tif", "é_08_600.tif"),
            ("b2_01.tif", "b1_45.tif", "b2_02.tif"),
            ("cover.jp2", "", ""),
        ] {
            let others = Vec::from_iter(Some(other).filter(|other| !other.is_empty()));
            let found = Numbered::find(name, &others, &["Ag2008.0005", "Image"]);
            let advanced = found.map(|found| found.advanced(1, &others));
            assert_eq!(advanced.unwrap_or_default(), next, "{name}");
        }
    }
}
