//! Telling which columns of a sheet belong together, as `Creator 2` and `Creator Role 2` do.

use super::Field;

/// The number of each column's group, given its field and its header.
pub fn numbers(columns: &[(Option<&Field>, &str)]) -> Vec<Option<usize>> {
    let unnumbered = |end: usize| {
        let bare = columns[..end]
            .iter()
            .filter(|(_, header)| number_in(header).is_none());
        bare.filter_map(|(field, _)| *field)
    };
    let times = |field: &Field, end: usize| {
        let same = unnumbered(end).filter(|other| other.name == field.name);
        same.count()
    };
    let most_times = |group: &str, end: usize| {
        let members = unnumbered(end).filter(|other| other.group == group);
        members.map(|other| times(other, end)).max().unwrap_or(1)
    };
    let number = |(index, &(field, header)): (usize, &(Option<&Field>, &str))| {
        let field = field.filter(|field| !field.group.is_empty())?;
        // Repeated headers pair off in order. A part that only some groups have joins the latest.
        number_in(header).or_else(|| {
            let in_every_group =
                times(field, columns.len()) == most_times(&field.group, columns.len());
            Some(if in_every_group {
                times(field, index + 1)
            } else {
                most_times(&field.group, index + 1)
            })
        })
    };
    columns.iter().enumerate().map(number).collect()
}

fn number_in(header: &str) -> Option<usize> {
    header
        .split(|c: char| !c.is_ascii_digit())
        .find_map(|digits| digits.parse().ok())
}
