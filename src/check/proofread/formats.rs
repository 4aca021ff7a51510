//! `format-disagrees`: a format that is not the one that the record's file names show.

use super::role::{Role, extension, header_words};
use super::suspect::Suspect;
use super::table::{Column, Table};
use crate::value::lexicon::is_among;

/// The media type of each format, and then the extensions and other names that stand for it.
const FORMATS: [&[&str]; 16] = [
    &["image/jpeg", "jpg", "jpeg", "jpe"],
    &["image/tiff", "tif", "tiff"],
    &["image/jp2", "jp2", "jpx", "jpf", "jpeg2000"],
    &["image/png", "png"],
    &["image/gif", "gif"],
    &["application/pdf", "pdf"],
    &["audio/mpeg", "mp3"],
    &["audio/wav", "wav", "wave"],
    &["audio/flac", "flac"],
    &["video/mp4", "mp4", "m4v", "m4a"],
    &["video/quicktime", "mov", "quicktime"],
    &["video/x-msvideo", "avi", "msvideo"],
    &["text/plain", "txt", "plain"],
    &["text/html", "html", "htm"],
    &["application/xml", "xml"],
    &["application/zip", "zip"],
];

pub fn check(table: &Table) -> Vec<Suspect> {
    let is_format = |column: &&Column| {
        let is_named = header_words(column.header)
            .iter()
            .any(|word| word == "format");
        let is_one = |text: &str| (is_named || text.contains('/')) && named(text).is_some();
        column.values.len() <= 50 && column.values.iter().any(|value| is_one(value.text))
    };
    let formats = table.columns.iter().filter(is_format);
    formats
        .flat_map(|column| disagreements(table, column))
        .collect()
}

fn by_name(name: &str) -> Option<usize> {
    let is_it = |other: &&str| other.eq_ignore_ascii_case(name);
    FORMATS
        .iter()
        .position(|names| names[1..].iter().any(is_it))
}

/// The format of a cell such as `image/jpeg` or `TIFF`.
fn named(text: &str) -> Option<usize> {
    let text = text.trim();
    let subtype = text.split_once('/').map_or(text, |(_, subtype)| subtype);
    let as_type = FORMATS.iter().position(|names| names[0] == text);
    as_type.or_else(|| by_name(subtype.trim_start_matches("x-").trim_start_matches('.')))
}

fn of_file(text: &str) -> Option<usize> {
    by_name(extension(text.trim())?)
}

fn disagreements(table: &Table, column: &Column) -> Vec<Suspect> {
    let formats: Vec<Option<usize>> = column.values.iter().map(|it| named(it.text)).collect();
    let pair = |files: &Column, record: usize| {
        let format = (*formats.get(column.ids[record] as usize)?)?;
        Some((format, of_file(files.text(record))?))
    };
    // A column of thumbnails or masters is in another format throughout.
    let usually_agrees = |files: &&Column| {
        let pairs: Vec<_> = table.sample(400).filter_map(|at| pair(files, at)).collect();
        let agreeing = pairs.iter().filter(|(format, file)| format == file).count();
        agreeing > 0 && agreeing * 3 >= pairs.len() * 2
    };
    let files = table.with_role(&[Role::File, Role::Link]);
    // A video's thumbnail is a picture, even where most records are pictures too.
    let is_original = |files: &&Column| {
        let words = header_words(files.header);
        !words
            .iter()
            .any(|word| is_among("thumb thumbnail small preview poster tn", word))
    };
    let files: Vec<&Column> = files.filter(is_original).filter(usually_agrees).collect();
    let suspect = |record: usize| {
        let mut pairs = files
            .iter()
            .filter_map(|&files| Some((files, pair(files, record)?)));
        let (files, (format, file)) = pairs.next()?;
        if format == file || pairs.any(|(_, (format, file))| format == file) {
            return None;
        }
        let (text, ending) = (
            column.text(record).trim(),
            extension(files.text(record).trim())?,
        );
        let new = match text.contains('/') {
            true => FORMATS[file][0].to_owned(),
            false if text.contains(char::is_uppercase) => ending.to_uppercase(),
            false => ending.to_lowercase(),
        };
        let message = format!(
            "This says {text}, but the file in {} ends in .{ending}. Check which is right.",
            files.name()
        );
        let suspect = Suspect::in_record("format-disagrees", column, record, 86, message);
        Some(suspect.fix(new).see(table.evidence(files.index, record)))
    };
    (0..table.len()).filter_map(suspect).collect()
}

#[cfg(test)]
mod tests {
    use super::super::testing::{fixes, numbered};
    use super::*;

    #[test]
    fn a_format_is_compared_with_the_files_that_it_describes() {
        let mut rows = numbered("File|Thumbnail|Format", 6, |n| {
            format!("a{n}.tif|a{n}.jpg|image/tiff")
        });
        rows[2][0] = "a2.PDF".into();
        assert_eq!(fixes(check, &rows), ["C3 application/pdf"]);
        let mut rows = numbered("Thumbnail|Format", 6, |n| format!("a{n}.jpg|image/jpeg"));
        rows[2][1] = "video/mp4".into();
        assert_eq!(fixes(check, &rows), [""; 0]);
    }
}
