//! Telling which columns of a sheet belong together, as `Creator 2` and `Creator Role 2` do.

use foldhash::HashMap;

use crate::profile::schema::Field;

/// How often each field has occurred, and the most that any field of each group has.
#[derive(Default)]
struct Counts<'a> {
    fields: HashMap<&'a str, usize>,
    groups: HashMap<&'a str, usize>,
}

impl<'a> Counts<'a> {
    fn add(&mut self, field: &'a Field) {
        let times = self.fields.entry(&field.name).or_default();
        *times += 1;
        let most = self.groups.entry(&field.group).or_default();
        *most = (*most).max(*times);
    }

    fn of(&self, field: &Field) -> (usize, usize) {
        (self.fields[&*field.name], self.groups[&*field.group])
    }
}

/// The number of each column's group, given its field and its header.
pub fn numbers(columns: &[(Option<&Field>, &str)]) -> Vec<Option<usize>> {
    let (mut all, mut so_far) = (Counts::default(), Counts::default());
    let unnumbered = columns
        .iter()
        .filter(|(_, header)| number_in(header).is_none());
    unnumbered
        .filter_map(|(field, _)| *field)
        .for_each(|field| all.add(field));
    let numbers = columns.iter().map(|&(field, header)| {
        let field = field.filter(|field| !field.group.is_empty())?;
        // Repeated headers pair off in order. A part that only some groups have joins the latest.
        number_in(header).or_else(|| {
            so_far.add(field);
            let ((times, groups), (nth, latest)) = (all.of(field), so_far.of(field));
            Some(if times == groups { nth } else { latest })
        })
    });
    numbers.collect()
}

fn number_in(header: &str) -> Option<usize> {
    header
        .split(|c: char| !c.is_ascii_digit())
        .find_map(|digits| digits.parse().ok())
}
