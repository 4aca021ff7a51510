//! A record like another: the collection's values stay, the item's go, and numbers advance.

use std::collections::HashSet;

use super::numbering::Numbered;
use super::{has_term, implied};
use crate::profile::rule::Kind;
use crate::profile::{Carry, Field, Mapping};
use crate::sheet::Sheet;
use crate::value::list;

/// How many rows each way show what a column does.
const NEARBY_ROWS: usize = 12;
/// The Dublin Core terms of fields that are kept when neither the profile nor the sheet tells.
const USUALLY_SHARED: &[&str] = &[
    "publisher",
    "rights",
    "license",
    "rightsHolder",
    "accessRights",
    "provenance",
    "isPartOf",
    "source",
    "language",
    "type",
    "medium",
    "format",
    "hasFormat",
];

/// For each column, the next record's text and how it came from this row's.
pub fn next_item(mapping: &Mapping, sheet: &Sheet, row: usize) -> Vec<(String, Carry)> {
    let columns: Vec<Column> = (0..sheet.column_count())
        .map(|index| Column::new(mapping, sheet, row, index))
        .collect();
    let mut carries: Vec<Carry> = columns.iter().map(|column| column.carry(mapping)).collect();
    // A role goes with its name, and a qualifier with its value.
    for index in 0..columns.len() {
        let Some(group) = mapping.group(index) else {
            continue;
        };
        let is_main = |&other: &usize| {
            let is_main = |field: &Field| matches!(field.part.as_str(), "name" | "value");
            mapping.group(other) == Some(group) && mapping.field(other).is_some_and(is_main)
        };
        if let Some(main) = (0..columns.len())
            .find(is_main)
            .filter(|&main| main != index)
        {
            carries[index] = match carries[main] {
                Carry::Clear => Carry::Clear,
                _ => Carry::Keep,
            };
        }
    }
    let with = |wanted: Carry| {
        let all = columns.iter().zip(&carries);
        all.filter(move |(_, carry)| **carry == wanted)
            .map(|(column, _)| column)
    };
    let fixed: Vec<&str> = with(Carry::Keep).map(|column| column.text).collect();

    // Every column takes the same step, so that the names of one item's files still agree.
    let mut taken = HashSet::new();
    for column in with(Carry::Advance) {
        if let Some(first) = column.names(&fixed).first() {
            let cells = sheet.body().map(|row| sheet.cell(row, column.index));
            taken.extend(cells.filter_map(|name| first.number_in(name)?.checked_sub(first.number)));
        }
    }
    let step = (1..).find(|step| !taken.contains(step)).unwrap_or(1);
    let text = |(column, &carry): (&Column, &Carry)| match carry {
        Carry::Keep => (column.text.to_owned(), carry),
        Carry::Clear => (String::new(), carry),
        Carry::Advance => {
            let names = column.names(&fixed).into_iter();
            let names: Vec<String> = names.map(|it| it.advanced(step, &column.others)).collect();
            (names.join(column.separator), carry)
        }
    };
    columns.iter().zip(&carries).map(text).collect()
}

/// Whether the row holds at most what `recto new` gives one: fixed values, and its files' names and
/// facts.
pub fn is_undescribed(mapping: &Mapping, sheet: &Sheet, row: usize) -> bool {
    let is_given = |column: usize, text: &str| {
        let is_given = |field: &Field| {
            field.default.as_deref() == Some(text)
                || !field.from_file.is_empty()
                || field.is_in("master-file-name")
        };
        mapping.field(column).is_some_and(is_given)
            || [mapping.file_name_column(), mapping.stem_column()].contains(&Some(column))
    };
    let mut cells = (0..sheet.column_count()).map(|column| (column, sheet.cell(row, column)));
    cells.all(|(column, text)| text.is_empty() || is_given(column, text))
}

struct Column<'a> {
    index: usize,
    field: Option<&'a Field>,
    separator: &'a str,
    text: &'a str,
    /// The column's texts in the described records nearby, in order, with this row's.
    nearby: Vec<&'a str>,
    /// The filled cells of the other records nearby, nearest first.
    others: Vec<&'a str>,
}

impl<'a> Column<'a> {
    fn new(mapping: &'a Mapping, sheet: &'a Sheet, row: usize, index: usize) -> Self {
        let first = row.saturating_sub(NEARBY_ROWS).max(sheet.body().start);
        let mut rows: Vec<usize> = (first..=row + NEARBY_ROWS).collect();
        rows.retain(|&other| !sheet.cell(other, index).is_empty());
        let nearby = rows.iter().map(|&row| sheet.cell(row, index)).collect();
        rows.retain(|&other| other != row);
        rows.sort_by_key(|other| other.abs_diff(row));
        Self {
            index,
            field: mapping.field_at(sheet, row, index),
            separator: mapping.separator(index).unwrap_or(""),
            text: sheet.cell(row, index),
            nearby,
            others: rows.iter().map(|&row| sheet.cell(row, index)).collect(),
        }
    }

    fn carry(&self, mapping: &Mapping) -> Carry {
        let is = |terms: &[&str]| self.field.is_some_and(|field| has_term(field, terms));
        let is_items_own = self
            .field
            .is_some_and(|it| it.read_only || implied::is_derived(it));
        match self.field.and_then(|field| field.next_item) {
            _ if self.text.is_empty() || is_items_own => return Carry::Clear,
            Some(carry) => return carry,
            None if is(&["title", "alternative"]) => return Carry::Clear,
            None => {}
        }
        let pairs = self.nearby.len().saturating_sub(1);
        let count = |test: &dyn Fn(&str, &str) -> bool| {
            let pairs = self.nearby.windows(2);
            pairs.filter(|pair| test(pair[0], pair[1])).count()
        };
        let steps_by = |most: u64| {
            count(&|name, next| {
                let found = Numbered::find(name, &[next], &[]);
                let step = found.and_then(|it| it.number_in(next)?.checked_sub(it.number));
                step.is_some_and(|step| (1..=most).contains(&step))
            })
        };
        let is_standard = self.field.is_some_and(|field| {
            let mut kinds = field.rules.iter().map(|rule| &rule.kind);
            kinds.any(|kind| matches!(kind, Kind::CheckDigit { .. }))
        });
        let is_date = self.field.is_some_and(|field| field.date_form().is_some());
        let is_file =
            [mapping.file_name_column(), mapping.stem_column()].contains(&Some(self.index));
        let is_identifier = is(&["identifier"]) && !is_standard;
        let measures_file = self.field.is_some_and(|it| !it.from_file.is_empty())
            && (self.text.split(' ')).any(|word| word.starts_with(char::is_numeric));
        match () {
            () if is_file => Carry::Advance,
            () if count(&|one, next| one == next) * 3 >= pairs.max(1) * 2 => Carry::Keep,
            () if is_identifier && steps_by(20) * 2 >= pairs => Carry::Advance,
            () if !is_date && pairs >= 2 && steps_by(1) * 3 >= pairs * 2 => Carry::Advance,
            () if pairs == 0 && is(USUALLY_SHARED) && !measures_file => Carry::Keep,
            () if self
                .field
                .is_some_and(|it| it.default.as_deref() == Some(self.text)) =>
            {
                Carry::Keep
            }
            () => Carry::Clear,
        }
    }

    /// Empty unless the cell's values share one number. A repository gives out its own addresses.
    fn names(&self, fixed: &[&str]) -> Vec<Numbered<'a>> {
        let find = |(_, name): (_, &'a str)| {
            let is_address = name.contains(":/") || name.contains(" - ");
            Numbered::find(name, &self.others, fixed).filter(|_| !is_address)
        };
        let names: Option<Vec<_>> = list::items(self.text, self.separator).map(find).collect();
        let agree = |names: &Vec<Numbered>| names.iter().all(|it| it.number == names[0].number);
        names.filter(agree).unwrap_or_default()
    }
}
