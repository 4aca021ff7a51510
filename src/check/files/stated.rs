//! Comparing what a cell says of a file with the file, and correcting it in the cell's own style.

use std::ops::Range;

use super::statements::{self, Statement, Verdict};
use crate::media::{Facts, Format};
use crate::profile::rule::{Fact, FileFacts, Version};
use crate::profile::{Field, RecordFacts};

/// What programs write for the screen, whatever the scanner was set to.
const SCREEN_PPI: [u32; 2] = [72, 96];

struct Correction {
    span: Range<usize>,
    /// What the files are, or what each is if no one text can take the statement's place.
    truth: Result<String, String>,
}

/// A message and the corrected cell, if the files contradict it.
pub fn contradiction(
    text: &str,
    wanted: &FileFacts,
    record: &RecordFacts,
    field: &Field,
) -> Option<(String, Option<String>)> {
    let versions = versions(wanted, record);
    let part = match &wanted.within {
        Some(within) => within.regex().ok()?.find(text)?.range(),
        None => 0..text.len(),
    };
    let mut corrections = Vec::new();
    let mut taken: Vec<Range<usize>> = Vec::new();
    for (fact, mut found) in statements::find(text, part, &wanted.facts) {
        found.retain(|one| {
            taken
                .iter()
                .all(|span| span.end <= one.span.start || one.span.end <= span.start)
        });
        taken.extend(found.iter().map(|one| one.span.clone()));
        let wrong: Vec<_> = (0..found.len())
            .filter_map(|index| correct(&found, index, &versions))
            .collect();
        // A record may list every format in which the item is offered.
        if fact != Fact::Format || wrong.len() == found.len() {
            corrections.extend(wrong.into_iter().take(if fact == Fact::Format {
                1
            } else {
                usize::MAX
            }));
        }
    }
    corrections.sort_by_key(|one| one.span.start);
    let said: Vec<&str> = corrections
        .iter()
        .map(|one| &text[one.span.clone()])
        .collect();
    let real: Vec<&str> = corrections
        .iter()
        .map(|one| one.truth.as_ref().unwrap_or_else(|each| each).as_str())
        .collect();
    let subject = match &versions.first()?[..] {
        [only] => format!("{} is", only.name),
        _ => "the files are".to_owned(),
    };
    // The rest of a cell that names the wrong extension was written for another kind of file.
    let fixed = match said.first()?.starts_with('.') {
        true => record.text_for(field),
        false => None,
    };
    let message = format!(
        "This says {}, but {subject} {}. Correct it, or check that the record names the right file.",
        said.join(" and "),
        real.join(" and ").trim_end_matches('.')
    );
    Some((message, fixed.or_else(|| corrected(text, &corrections))))
}

/// The record's files for each version that the rule names and that is there.
fn versions(wanted: &FileFacts, record: &RecordFacts) -> Vec<Vec<Facts>> {
    // The cell may be speaking of a master that is kept elsewhere.
    let is_master_away = wanted.of.contains(&Version::Master) && record.masters.is_empty();
    let stand_in = |file: &Facts| match is_master_away && file.format == Some(Format::Jpeg) {
        true => Facts {
            ppi: file.ppi.filter(|ppi| !SCREEN_PPI.contains(ppi)),
            bits: None,
            color: None,
            ..file.clone()
        },
        false => file.clone(),
    };
    let files = wanted.of.iter().map(|version| match version {
        Version::File => record.files.iter().map(stand_in).collect(),
        Version::Master => record.masters.clone(),
    });
    // A web page that plays a stream says nothing of the stream.
    let is_known =
        |files: &Vec<Facts>| !files.is_empty() && files.iter().all(|file| file.format.is_some());
    files.filter(is_known).collect()
}

/// `None` if the statement is true of any file or of their total, or if a file does not say.
fn correct(statements: &[Statement], index: usize, versions: &[Vec<Facts>]) -> Option<Correction> {
    let statement = &statements[index];
    let totals: Vec<Facts> = versions
        .iter()
        .filter_map(|files| Facts::total(files))
        .collect();
    let mut verdicts = versions
        .iter()
        .flatten()
        .chain(&totals)
        .filter_map(|file| statement.judge(file));
    if verdicts.any(|verdict| verdict.is_true) {
        return None;
    }
    let files = versions.first()?;
    let verdicts: Vec<Verdict> = files
        .iter()
        .map(|file| statement.judge(file))
        .collect::<Option<_>>()?;
    let mut each: Vec<String> = verdicts.into_iter().map(|verdict| verdict.truth).collect();
    let truth = if statements.len() == files.len() {
        Ok(each.swap_remove(index))
    } else if statements.len() == 1 && statement.is_additive() {
        Ok(statement.judge(totals.first()?)?.truth)
    } else {
        each.dedup();
        let is_one = each.len() == 1 && (statements.len() == 1 || !statement.is_additive());
        if is_one {
            Ok(each.swap_remove(0))
        } else {
            Err(each.join(", "))
        }
    };
    Some(Correction {
        span: statement.span.clone(),
        truth,
    })
}

fn corrected(text: &str, corrections: &[Correction]) -> Option<String> {
    let mut fixed = text.to_owned();
    for correction in corrections.iter().rev() {
        fixed.replace_range(correction.span.clone(), correction.truth.as_ref().ok()?);
    }
    Some(fixed)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::media::Color;

    fn file(format: Format, bytes: u64) -> Facts {
        Facts {
            format: Some(format),
            bytes,
            ..Facts::default()
        }
    }

    /// Each case is a text and its fix, which is empty if the text is true.
    fn assert_fixes(files: &[Facts], cases: &[(&str, &str)]) {
        use Fact::*;
        let wanted = FileFacts {
            facts: vec![Format, Pixels, Resolution, Depth, Pages, Size, Time],
            of: vec![Version::File],
            within: None,
        };
        let record = RecordFacts {
            files: files.to_vec(),
            masters: Vec::new(),
        };
        let fix = |text| {
            contradiction(text, &wanted, &record, &Field::default()).map(|(_, fix)| fix.unwrap())
        };
        for (text, fixed) in cases {
            assert_eq!(fix(text).unwrap_or_default(), *fixed, "{text}");
            assert_eq!(fix(fixed), None, "{fixed}");
        }
    }

    #[test]
    fn a_size_may_be_rounded_and_counted_either_way() {
        let pdf = Facts {
            pages: Some(1),
            ..file(Format::Pdf, 18_144_000)
        };
        let cases = [
            ("17.3 MB", ""),
            ("18.1MB", ""),
            ("18,1 MB", ""),
            ("17 MB", ""),
            ("17,719 KB", ""),
            ("18,000,000 bytes", ""),
            ("18,144,321 bytes", "18,144,000 bytes"),
            ("17.55 MB", "17.3 MB"),
            ("146.872 KB; 5 x 7 in.", "18144.000 KB; 5 x 7 in."),
            (".pdf; 9 pages, 1 GB", ".pdf; 1 page, 17.3 MB"),
        ];
        assert_fixes(&[pdf], &cases);
    }

    #[test]
    fn a_running_time_keeps_its_style() {
        let sound = Facts {
            seconds: Some(985.4),
            ..file(Format::Mp3, 1)
        };
        let cases = [
            ("16 minutes", ""),
            ("TRT 00:16:26.30; Aspect Ratio: 16:10", ""),
            ("WAV; MP3", ""),
            ("WAV", "MP3"),
            ("audio/x-wav", "audio/mpeg"),
            ("7 minutes.", "16 minutes, 25 seconds."),
            ("TRT 00:16:52", "TRT 00:16:25"),
            (
                "1 recording (1 hr., 4 min.) : digital",
                "1 recording (16 min., 25 sec.) : digital",
            ),
        ];
        assert_fixes(std::slice::from_ref(&sound), &cases);
        let other = Facts {
            seconds: Some(60.0),
            ..sound.clone()
        };
        let cases = [
            ("17 min., 25 sec.", ""),
            ("00:16:25; 00:09:00", "00:16:25; 00:01:00"),
            ("3 min.", "17 min., 25 sec."),
        ];
        assert_fixes(&[sound, other], &cases);
    }

    #[test]
    fn pixels_and_depth_are_read_as_the_guidelines_write_them() {
        let scan = Facts {
            width: Some(6400),
            height: Some(4800),
            ppi: Some(600),
            bits: Some(48),
            channels: Some(3),
            color: Some(Color::Rgb),
            pages: Some(1),
            ..file(Format::Tiff, 1)
        };
        let cases = [
            ("4800 x 6400 px.; 16 bit; 2 pages", ""),
            ("4800 h x 6400 w pixels", ""),
            (
                "4800 w x 6400 h pixels, 8-bit grayscale",
                "6400 w x 4800 h pixels, 48-bit RGB",
            ),
            ("1,200 dpi; 3000 w pixels", "600 dpi; 6400 w pixels"),
            (
                "3000 pixels on the long edge",
                "6400 pixels on the long edge",
            ),
        ];
        assert_fixes(&[scan], &cases);
    }
}
