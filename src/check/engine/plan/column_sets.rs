//! Looks up a plan's columns by field, set and group, without a scan for each column.

use foldhash::HashMap;

use super::column::Column;
use super::step::Positions;
use crate::profile::Mapping;

/// A group's name and number.
type Group<'a> = (&'a str, usize);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Query<'a> {
    /// One field, by its index in the profile.
    Field(usize),
    /// A field and its qualified forms, or a set of fields.
    Named(&'a str),
}

/// The columns that match a query, divided by the groups of one name (Creator 1, Creator 2).
struct Matches {
    /// The columns that are in none of those groups.
    common: Positions,
    by_number: HashMap<usize, Vec<usize>>,
}

pub struct ColumnSets<'a> {
    mapping: &'a Mapping,
    /// The position, field and group of each column that has a field.
    mapped: Vec<(usize, usize, Option<Group<'a>>)>,
    parts: HashMap<(Group<'a>, &'a str), Vec<usize>>,
    matches: HashMap<(Query<'a>, Option<&'a str>), Matches>,
}

impl<'a> ColumnSets<'a> {
    pub fn new(mapping: &'a Mapping, columns: &[Column]) -> Self {
        let (mut mapped, mut parts) = (Vec::new(), HashMap::<_, Vec<usize>>::default());
        for column in columns {
            let group = own_group(mapping, column);
            mapped.extend(column.field.map(|field| (column.position, field, group)));
            if let Some((group, field)) =
                mapping.group(column.index).zip(mapping.field(column.index))
            {
                let part = parts.entry((group, field.part.as_str())).or_default();
                part.push(column.position);
            }
        }
        Self {
            mapping,
            mapped,
            parts,
            matches: HashMap::default(),
        }
    }

    /// The columns that hold one part of the group to which a column of the sheet belongs.
    pub fn part(&self, index: usize, part: &'a str) -> &[usize] {
        let group = self.mapping.group(index);
        let found = group.and_then(|group| self.parts.get(&(group, part)));
        found.map_or(&[], Vec::as_slice)
    }

    pub fn all(&mut self, query: Query<'a>) -> Positions {
        self.find(query, None).common.clone()
    }

    /// The matching columns, except those in another group of the same name: a rule on Creator 1
    /// does not see Creator 2.
    pub fn visible_from(&mut self, column: &Column, query: Query<'a>) -> Positions {
        let (name, number) = own_group(self.mapping, column).unzip();
        let found = self.find(query, name);
        let Some(own) = number.and_then(|number| found.by_number.get(&number)) else {
            return found.common.clone();
        };
        let mut both = [&found.common, &own[..]].concat();
        both.sort();
        both.into()
    }

    fn find(&mut self, query: Query<'a>, group_name: Option<&'a str>) -> &Matches {
        self.matches.entry((query, group_name)).or_insert_with(|| {
            let (mut common, mut by_number) = (Vec::new(), HashMap::<_, Vec<usize>>::default());
            for &(position, field, group) in &self.mapped {
                let is_wanted = match query {
                    Query::Field(wanted) => field == wanted,
                    Query::Named(name) => self.mapping.profile().fields[field].is_in(name),
                };
                match group.filter(|(name, _)| Some(*name) == group_name) {
                    _ if !is_wanted => {}
                    Some((_, number)) => by_number.entry(number).or_default().push(position),
                    None => common.push(position),
                }
            }
            let common = common.into();
            Matches { common, by_number }
        })
    }
}

/// A qualified form does not belong to its column's group.
fn own_group<'a>(mapping: &'a Mapping, column: &Column) -> Option<Group<'a>> {
    let group = mapping.group(column.index);
    group.filter(|_| column.position == column.index)
}
