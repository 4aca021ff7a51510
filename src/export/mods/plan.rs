//! Deciding, once for a sheet, what each column becomes in MODS.

use super::element::{DETAILS, FieldWriter};
use super::place::Place;
use crate::export::changes::Changes;
use crate::file::untl::{FILE_HEADER, ParsedHeader};
use crate::profile::{Families, Field, Mapping};
use crate::sheet::Sheet;
use crate::value::lexicon::is_among;

const BROAD_TERMS: &str = "relation isPartOf identifier date available";

pub struct Plan<'a> {
    pub sheet: &'a Sheet,
    pub mapping: &'a Mapping,
    pub families: Families,
    /// By the field's position in the profile, and after those by column.
    pub writers: Vec<Option<FieldWriter<'a>>>,
    pub columns: Vec<Column>,
    /// The column that children's links name, if nothing else writes it.
    pub unmapped_id: Option<usize>,
}

#[derive(Clone, Copy)]
pub struct Column {
    pub index: usize,
    /// The columns of its [`DETAILS`].
    pub details: [Option<usize>; 4],
    /// The position of its writer, if its header chooses that rather than its field.
    pub own_writer: Option<usize>,
    /// Whether it only says who a record's parent or children are.
    pub is_link: bool,
}

/// For each column whose header names a part of MODS, that part and a field to stand for it. It
/// refines a broad field, such as `Relation` for `Has Part`, and gives way to any other.
pub fn header_fields(sheet: &Sheet, mapping: &Mapping) -> Vec<Option<(Field, Place)>> {
    let of_column = |column: usize| {
        let header = ParsedHeader::parse(sheet.header(column)).unnumbered;
        let is_free = mapping.field(column).is_none_or(|field| {
            field.name != header && is_among(BROAD_TERMS, field.dc.trim_start_matches("dcterms:"))
        });
        let place = Place::of_header(header).filter(|_| is_free)?;
        let mut field = Field::default();
        field.name = header.to_owned();
        Some((field, place))
    };
    (0..sheet.column_count()).map(of_column).collect()
}

impl<'a> Plan<'a> {
    pub fn new(
        sheet: &'a Sheet,
        mapping: &'a Mapping,
        header_fields: &'a [Option<(Field, Place)>],
    ) -> Self {
        let (profile, families) = (mapping.profile(), Families::find(sheet, mapping));
        let column = |index: usize| {
            let own = header_fields[index].as_ref().map(|(_, place)| *place);
            let place = own.or_else(|| Place::of(mapping.field(index)?))?;
            let detail = |name| {
                let is_taken = place.takes(name);
                is_taken.then(|| detail_column(sheet, mapping, index, name))?
            };
            (place != Place::NameDetail).then(|| Column {
                index,
                details: DETAILS.map(detail),
                own_writer: own.map(|_| profile.fields.len() + index),
                is_link: families.is_link_column(index)
                    && !matches!(place, Place::Plain(_, ["part", ..])),
            })
        };
        let mut columns: Vec<Column> = (0..sheet.column_count()).filter_map(column).collect();
        let details: Vec<usize> = columns.iter().flat_map(|it| it.details).flatten().collect();
        columns.retain(|column| !details.contains(&column.index));

        // Building a list's index takes time, so only the fields in use get a writer.
        let mut is_used = vec![false; profile.fields.len()];
        for &Column { index, .. } in &columns {
            let is_qualified = mapping.qualifier_column(index).is_some();
            let forms = mapping.forms(index).filter(|_| is_qualified);
            (forms.chain(mapping.qualified(index, ""))).for_each(|field| is_used[field] = true);
        }
        let used = profile.fields.iter().zip(is_used);
        let placed =
            used.map(|(field, is_used)| Some((field, Place::of(field).filter(|_| is_used)?)));
        let by_header = (header_fields.iter()).map(|it| it.as_ref().map(|it| (&it.0, it.1)));
        let writer = |(field, place): (&'a Field, Place)| FieldWriter {
            field,
            place,
            lists: match place.takes("Authority") || place == Place::Type {
                true => profile.authorities(field),
                false => Vec::new(),
            },
        };
        let id_column = families.id_column().filter(|_| !families.is_empty());
        Self {
            sheet,
            mapping,
            writers: placed.chain(by_header).map(|it| it.map(writer)).collect(),
            unmapped_id: id_column.filter(|&id| columns.iter().all(|it| it.index != id)),
            families,
            columns,
        }
    }

    pub fn report_left_out(&self, rows: &[usize], changes: &mut Changes) {
        let (mapping, all) = (self.mapping, 0..self.sheet.column_count());
        for column in all {
            let reads_it = |it: &Column| {
                it.index == column
                    || it.details.contains(&Some(column))
                    || mapping.qualifier_column(it.index) == Some(column)
            };
            let is_used = self.columns.iter().any(reads_it)
                || self.unmapped_id == Some(column)
                || (self.families.is_link_column(column) && !self.families.is_empty());
            let why = match mapping.field(column) {
                _ if is_used || self.sheet.header(column) == FILE_HEADER => continue,
                None => "it matches no field of the profile",
                Some(field) if field.dc.is_empty() => "the profile gives it no Dublin Core term",
                Some(_) => "MODS has no element for it",
            };
            changes.left_out(column, rows, why);
        }
    }
}

/// A part of the column's group, or else a column headed like `Creator URI`.
fn detail_column(sheet: &Sheet, mapping: &Mapping, column: usize, detail: &str) -> Option<usize> {
    let all = || 0..sheet.column_count();
    let is_in_group = |&other: &usize| {
        let part = mapping.field(other).map_or("", |field| &field.part);
        let is_it = matches!(
            (detail, part),
            ("Role", "qualifier" | "role") | ("Type", "type")
        );
        is_it && mapping.group(other) == mapping.group(column)
    };
    let header = format!("{} {detail}", sheet.header(column).trim());
    let is_named = |&other: &usize| sheet.header(other).trim().eq_ignore_ascii_case(&header);
    // Of two columns with one header, each has the details up to the next.
    let is_twin = |&other: &usize| sheet.header(other) == sheet.header(column);
    let after = (column + 1..sheet.column_count()).take_while(|other| !is_twin(other));
    let before = 0..if all().filter(is_twin).count() == 1 {
        column
    } else {
        0
    };
    (all().find(is_in_group)).or_else(|| after.chain(before).find(is_named))
}
