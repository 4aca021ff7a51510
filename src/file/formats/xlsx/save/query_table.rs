//! The query behind a table that Excel imported, which lists the table's columns a second time.

use super::layout::recount;
use crate::file::formats::xml::{Element, Node};

/// Gives the query one field for each of the table's columns, in their order.
pub fn relocate(query: &mut Element, columns: &mut Element) -> Option<()> {
    let refresh = query.find_mut("queryTableRefresh")?;
    let mut next_id = refresh.number("nextId").unwrap_or(1);
    let list = refresh.find_mut("queryTableFields")?;
    let is_for = |field: &Element, column: &Element| {
        field.number("id").is_some() && field.number("id") == column.number("queryTableFieldId")
    };
    let is_in_step = list.elements().count() == columns.elements().count()
        && (list.elements().zip(columns.elements())).all(|(field, column)| is_for(field, column));
    if is_in_step {
        return Some(());
    }
    let mut old = list.take_elements();
    for id in old.iter().filter_map(|field| field.number("id")) {
        next_id = next_id.max(id + 1);
    }
    for column in columns.elements_mut() {
        if let Some(at) = old.iter().position(|field| is_for(field, column)) {
            list.push(old.remove(at));
            continue;
        }
        let id = column.number("id").unwrap_or(0);
        let mut field = list.new_sibling("queryTableField");
        field.set("id", next_id);
        field.set("dataBound", 0);
        field.set("tableColumnId", id);
        list.push(field);
        column.set("uniqueName", id);
        column.set("queryTableFieldId", next_id);
        next_id += 1;
    }
    recount(list);
    let bound: Vec<bool> = list.elements().map(is_bound).collect();
    refresh.set("nextId", next_id);
    for (key, count) in [
        ("unboundColumnsLeft", bound.iter().position(|&is| is)),
        ("unboundColumnsRight", bound.iter().rev().position(|&is| is)),
    ] {
        match count {
            Some(count @ 1..) => refresh.set(key, count),
            _ => refresh.unset(key),
        }
    }
    refresh.retain(|child| child.name() != "sortState");
    for field in old.iter().filter(|field| is_bound(field)) {
        note_deleted(refresh, field);
    }
    Some(())
}

/// Whether the query fills it, as against a column that someone added to the table.
fn is_bound(field: &Element) -> bool {
    field.get("dataBound").is_none() || field.flag("dataBound")
}

/// So that a refresh does not bring the column back.
fn note_deleted(refresh: &mut Element, field: &Element) -> Option<()> {
    const DELETED: &str = "queryTableDeletedFields";
    let mut deleted = refresh.new_sibling("deletedField");
    deleted.set("name", field.get("name")?);
    if refresh.find(DELETED).is_none() {
        let is_element = |node: &Node| matches!(node, Node::Element(_));
        let fields = refresh.children.iter().position(is_element)?;
        let list = Node::Element(refresh.new_sibling(DELETED));
        refresh.children.insert(fields + 1, list);
    }
    let list = refresh.find_mut(DELETED)?;
    list.push(deleted);
    list.set("count", list.elements().count());
    Some(())
}
