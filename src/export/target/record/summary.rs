//! What an export did to whole columns.

use std::mem;

use super::Builder;
use crate::profile::target::Holds;
use crate::value::text::counted;

impl<'a> Builder<'a> {
    /// Reports what holds of whole columns. Returns what the user must do before loading.
    pub fn summarize(&mut self) -> Vec<String> {
        let (plan, Some(reports)) = (self.plan, &mut self.reports) else {
            return Vec::new();
        };
        let of_cells = mem::take(&mut reports.changes.lines);
        for (column, (slots, is_list)) in reports.routes.iter().enumerate() {
            let names: Vec<&str> = slots
                .iter()
                .map(|&it| plan.slots[it].name.as_str())
                .collect();
            let mut what = names.join(" and ");
            for rules in slots.iter().map(|&it| plan.slots[it].rules) {
                if let Some(template) = &rules.template {
                    what += &format!(", as {template}");
                }
            }
            let separator = plan.target.separator.as_str();
            let is_joined = !separator.is_empty() && slots.iter().any(|&it| !plan.is_numbered(it));
            if *is_list && is_joined && plan.mapping.separator(column) != Some(separator) {
                what += &format!(", with {separator:?} between values");
            }
            if !names.is_empty() && what != plan.sheet.header(column) {
                reports
                    .changes
                    .column(column, format_args!("became {what}"));
            }
            if reports.guessed_agents.contains(&column) {
                reports.changes.column(column, "whether each name is a person's or an organization's is a guess from its words; check them");
            }
        }
        let lines = &mut reports.changes.lines;
        lines.extend(of_cells);
        for (&(slot, value), count) in &reports.defaults {
            lines.push(format!(
                "{}: set to {value:?} in {}",
                plan.slots[slot].name,
                counted(*count, "record")
            ));
        }
        if let Some(slot) = plan.holder(Holds::Id).filter(|_| reports.made_ids > 0) {
            lines.push(format!(
                "{}: made up for {} with no identifier. It changes whenever the record does, so give the sheet identifiers",
                plan.slots[slot].name,
                counted(reports.made_ids, "record")
            ));
        }
        let to_fill_in = reports.to_fill_in.iter().map(|(&slot, &count)| {
            let (name, advice) = (&plan.slots[slot].name, plan.slots[slot].rules.fill_in.as_deref().unwrap_or_default());
            format!("The load will fail, as {name} is empty in {}. {advice}, in a column named {name} or with --set {name}=VALUE.", counted(count, "record"))
        });
        to_fill_in.collect()
    }
}
