//! The identifier by which a target knows each record.
//!
//! They are made for the whole sheet, so that a record has the same one in an export of a part.

use std::borrow::Cow;

use foldhash::HashSet;
use xxhash_rust::xxh3::Xxh3;

use crate::export::compound::base_name;
use crate::profile::target::{Holds, Target};
use crate::profile::{Families, Mapping};
use crate::sheet::Sheet;
use crate::value::text::file_stem;

#[derive(Default)]
pub struct Ids<'a> {
    column: Option<usize>,
    /// By row.
    ids: Vec<Id<'a>>,
}

#[derive(Clone, Default)]
pub struct Id<'a> {
    pub text: Cow<'a, str>,
    pub origin: Origin,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Origin {
    #[default]
    AsWritten,
    /// Put in lower case and plain letters.
    Slug,
    /// Given a number, since an earlier record has the same.
    Numbered,
    /// A hash of the record, which had none. A row's number would match another sheet's.
    Made,
    /// The sheet gives it to the target as it is, and an earlier record has the same.
    Repeated,
}

impl<'a> Ids<'a> {
    pub fn new(sheet: &'a Sheet, mapping: &Mapping, families: &Families, target: &Target) -> Self {
        let rules = target.columns.iter().find(|it| it.holds == Some(Holds::Id));
        if rules.is_none() && families.is_empty() {
            return Self::default();
        }
        let own = rules.and_then(|rules| {
            (0..sheet.column_count()).find(|&it| sheet.header(it).trim() == rules.name)
        });
        let text = |row: usize, column: usize| match sheet.cell(row, column).trim() {
            name if mapping.file_name_column() == Some(column) => file_stem(base_name(name)),
            text => text,
        };
        let best = || {
            let distinct = |column: usize| {
                let texts = sheet.records().map(|row| text(row, column));
                let texts: Vec<&str> = texts.filter(|text| !text.is_empty()).collect();
                let count = texts.iter().collect::<HashSet<_>>().len();
                // A call number that many records share names none of them.
                (count * 2 > texts.len()).then_some((column, count))
            };
            let counts = mapping
                .identifier_columns(sheet)
                .into_iter()
                .filter_map(distinct);
            counts
                .min_by_key(|&(_, count)| std::cmp::Reverse(count))
                .map(|(column, _)| column)
        };
        let linked = families
            .id_column()
            .filter(|&it| Some(it) != mapping.title_column());
        let column = own.or(linked).or_else(best);
        let is_slug = rules.is_some_and(|it| it.slug);

        let mut ids = vec![Id::default(); sheet.row_count()];
        let (mut taken, mut as_written) = (HashSet::default(), HashSet::default());
        // Those that can stay as they are choose first.
        for is_first_round in [true, false] {
            for row in sheet.records() {
                let written = column.map_or("", |column| text(row, column));
                let is_plain = !written.is_empty() && (!is_slug || is_a_slug(written));
                if is_plain != is_first_round {
                    continue;
                }
                let (mut text, mut origin) = match written {
                    _ if is_plain => (Cow::from(written), Origin::AsWritten),
                    _ if slug(written).is_empty() => (made_for(sheet, row).into(), Origin::Made),
                    _ => (slug(written).into(), Origin::Slug),
                };
                if own.is_some() && !written.is_empty() && !as_written.insert(written) {
                    origin = Origin::Repeated;
                }
                while !taken.insert(text.clone()) {
                    text = format!("{text}-{}", row + 1).into();
                    if matches!(origin, Origin::AsWritten | Origin::Slug) {
                        origin = Origin::Numbered;
                    }
                }
                ids[row] = Id { text, origin };
            }
        }
        Self { column, ids }
    }

    /// The sheet's column that they come from.
    pub fn column(&self) -> Option<usize> {
        self.column
    }

    pub fn of(&self, row: usize) -> &Id<'a> {
        &self.ids[row]
    }
}

fn is_a_slug(text: &str) -> bool {
    (text.bytes()).all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_' | b'-'))
}

fn slug(text: &str) -> String {
    let ascii = deunicode::deunicode(text).to_lowercase();
    let words = ascii.split(|c: char| !c.is_ascii_alphanumeric() && !"_-".contains(c));
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
    words.join("_")
}

fn made_for(sheet: &Sheet, row: usize) -> String {
    let mut hasher = Xxh3::new();
    for text in sheet.row(row).filter(|text| !text.is_empty()) {
        hasher.update(text.as_bytes());
        hasher.update(&[0]);
    }
    format!("item-{:012x}", hasher.digest() >> 16)
}
