//! The forms in which a record names its parent or its children.

use foldhash::{HashMap, HashSet};

use super::forms::{FORMS, Headers, LinkedForm, Names};
use crate::profile::Mapping;
use crate::sheet::{Address, Sheet};

/// One name in a parent or children column.
#[derive(Clone, Copy)]
pub struct Reference<'a> {
    pub cell: Address,
    pub name: &'a str,
    pub is_to_parent: bool,
}

#[derive(Clone, Copy)]
pub struct Link {
    pub child: usize,
    pub parent: usize,
    /// The cell that states it.
    pub cell: Address,
}

pub struct Links<'a> {
    pub form: &'static LinkedForm,
    pub columns: Vec<usize>,
    pub id_column: Option<usize>,
    pub resolved: Vec<Link>,
    pub unresolved: Vec<Reference<'a>>,
}

impl<'a> Links<'a> {
    /// `None` if the headers fit no form.
    pub fn read(sheet: &'a Sheet, mapping: &Mapping, headers: &Headers) -> Option<Self> {
        let (form, to_parents, to_children) = FORMS.linked.iter().find_map(|form| {
            let columns = |names: &Names| match form.several.is_empty() {
                true => Vec::from_iter(headers.first(names)),
                false => headers.numbered(names),
            };
            let (parents, children) = (columns(&form.parent), columns(&form.children));
            let has_id = form.id.iter().all(|id| headers.first(id).is_some());
            (has_id && parents.len() + children.len() > 0).then_some((form, parents, children))
        })?;
        let columns = [&to_parents[..], &to_children[..]].concat();
        let mut references = Vec::new();
        for row in sheet.body() {
            for &column in &columns {
                let names = sheet.cell(row, column).split(|c| form.several.contains(c));
                let names = names.map(str::trim).filter(|name| !name.is_empty());
                references.extend(names.map(|name| Reference {
                    cell: Address::new(row, column),
                    name,
                    is_to_parent: to_parents.contains(&column),
                }));
            }
        }

        let mut candidates = id_candidates(sheet, mapping, headers, form);
        candidates.retain(|column| !columns.contains(column));
        let (id_column, rows) = best_id_column(sheet, &candidates, &references);
        let (mut resolved, mut unresolved) = (Vec::new(), Vec::new());
        for reference in references {
            let cell = reference.cell;
            let (child, parent) = match rows.get(reference.name) {
                Some(&other) if reference.is_to_parent => (cell.row, other),
                Some(&other) => (other, cell.row),
                None => {
                    unresolved.push(reference);
                    continue;
                }
            };
            resolved.push(Link {
                child,
                parent,
                cell,
            });
        }
        Some(Self {
            form,
            columns,
            id_column,
            resolved,
            unresolved,
        })
    }
}

/// The columns that the links might name, likeliest first.
fn id_candidates(
    sheet: &Sheet,
    mapping: &Mapping,
    headers: &Headers,
    form: &LinkedForm,
) -> Vec<usize> {
    if let Some(names) = &form.id {
        return headers.all(names).collect();
    }
    let is_identifier = |&column: &usize| {
        let field = mapping.field(column);
        let field = field.or_else(|| Some(mapping.suggestion(column)?.field));
        field.is_some_and(|field| field.dc == "dcterms:identifier")
    };
    let known = FORMS.linked.iter().flat_map(|form| &form.id);
    let mut columns: Vec<usize> = mapping.stem_column().into_iter().collect();
    columns.extend(headers.first(&FORMS.identifier));
    columns.extend((0..sheet.column_count()).filter(is_identifier));
    columns.extend(known.flat_map(|names| headers.all(names)));
    columns.extend(mapping.file_name_column());
    columns.extend(mapping.title_column());
    columns
}

/// The candidate that holds the most of the names, and the row of each name in it.
fn best_id_column<'a>(
    sheet: &'a Sheet,
    candidates: &[usize],
    references: &[Reference],
) -> (Option<usize>, HashMap<&'a str, usize>) {
    let names: HashSet<&str> = references.iter().map(|it| it.name).collect();
    let pairs: HashSet<(usize, &str)> =
        references.iter().map(|it| (it.cell.row, it.name)).collect();
    let mut best = (candidates.first().copied(), HashMap::default());
    for &column in candidates {
        if best.1.len() == names.len() {
            break;
        }
        let mut rows: HashMap<&str, usize> = HashMap::default();
        for row in sheet.body() {
            let id = sheet.cell(row, column).trim();
            if names.contains(id) {
                let holder = rows.entry(id).or_insert(row);
                // A page that repeats its parent's identifier is not the one meant.
                if pairs.contains(&(*holder, id)) {
                    *holder = row;
                }
            }
        }
        if rows.len() > best.1.len() {
            best = (Some(column), rows);
        }
    }
    best
}

/// Removes the links that lie on a cycle, and returns them.
pub fn take_cycles(links: &mut Vec<Link>, rows: usize) -> Vec<Link> {
    #[derive(Clone, Copy, PartialEq)]
    enum Visit {
        New,
        Open,
        Done,
    }
    links.sort_by_key(|link| link.child);
    let first_link = |row: usize| links.partition_point(|link| link.child < row);
    let mut visits = vec![Visit::New; rows];
    let mut is_cyclic = vec![false; links.len()];
    // A depth-first search up from each child. Each entry is a row and its next link to follow.
    let mut path: Vec<(usize, usize)> = Vec::new();
    for (at, start) in links.iter().enumerate() {
        if visits[start.child] == Visit::New {
            visits[start.child] = Visit::Open;
            path.push((start.child, at));
        }
        while let Some((row, next)) = path.pop() {
            let Some(link) = links.get(next).filter(|link| link.child == row) else {
                visits[row] = Visit::Done;
                continue;
            };
            path.push((row, next + 1));
            match visits[link.parent] {
                Visit::New => {
                    visits[link.parent] = Visit::Open;
                    path.push((link.parent, first_link(link.parent)));
                }
                Visit::Open => {
                    for &(row, next) in path.iter().rev() {
                        if std::mem::replace(&mut is_cyclic[next - 1], true) || row == link.parent {
                            break;
                        }
                    }
                }
                Visit::Done => {}
            }
        }
    }
    let mut flags = is_cyclic.into_iter();
    links
        .extract_if(.., |_| flags.next() == Some(true))
        .collect()
}
