//! Holding a built record against the target's rules.

use std::fmt::Display;

use super::{Builder, with_record};
use crate::profile::Severity;
use crate::profile::target::Values;
use crate::sheet::Address;

impl<'a> Builder<'a> {
    /// Holds the record that was just built against the target's rules. `widths` gains the most
    /// values that each slot holds, and at least 1 for a slot that the record needs.
    pub fn verify(&mut self, row: usize, widths: &mut [usize]) {
        let (plan, Some(reports)) = (self.plan, &mut self.reports) else {
            return;
        };
        let title = &plan.target.title;
        with_record(plan, &self.record, row, |record| {
            for (index, (slot, values)) in plan.slots.iter().zip(&self.record).enumerate() {
                let (rules, name) = (slot.rules, &slot.name);
                let mut report = |severity, cell: Option<Address>, what: &dyn Display| {
                    let list = match severity {
                        Severity::Error => &mut reports.refusals,
                        _ => &mut reports.changes,
                    };
                    match cell {
                        Some(cell) => list.cell(cell, what),
                        None => list.row(row, format_args!("{name}: {what}")),
                    }
                };
                widths[index] = widths[index].max(values.len());
                for (position, value) in values.iter().enumerate() {
                    let separator = plan.target.separator.trim();
                    // Half of a doubled mark, next to the separator, moves the cut.
                    let runs_on = separator.len() > 1
                        && position + 1 < values.len()
                        && value
                            .text
                            .ends_with(separator.chars().next().unwrap_or(' '));
                    let mark = plan
                        .cutting_mark(index, &value.text)
                        .or(runs_on.then_some(separator));
                    if let Some(mark) = mark {
                        let what = format!(
                            "{title} would cut a value at {mark:?}. Reword it, or if {mark:?} parts values, give the column that separator"
                        );
                        report(Severity::Error, value.cell, &what);
                    }
                    if !rules.has_value_rules() {
                        continue;
                    }
                    let split = if slot.is_verbatim {
                        rules.values
                    } else {
                        Values::Text
                    };
                    let mut pieces = plan.target.split(&value.text, split);
                    if let Some(fault) = pieces.find_map(|piece| rules.fault(piece, record, title))
                    {
                        report(fault.severity, value.cell, &fault.message);
                    }
                }
                let is_optional = rules.present.is_never_on() && rules.required.is_never_on();
                if is_optional
                    || index >= plan.target.columns.len()
                    || !(record.text)(&rules.name).is_empty()
                {
                    continue;
                }
                let is_present = rules.present.is_on(record);
                let is_required = (is_present || slot.is_verbatim || !plan.is_native)
                    && rules.required.is_on(record);
                widths[index] = widths[index].max(usize::from(is_present || is_required));
                if is_required && rules.fill_in.is_some() && !slot.is_verbatim {
                    *reports.to_fill_in.entry(index).or_default() += 1;
                } else if is_required {
                    let source = plan.sources.iter().find(|it| it.routes.contains(&index));
                    let cell = source.map(|it| Address::new(row, it.column));
                    report(
                        rules.severity(),
                        cell,
                        &format_args!("empty, and {title} needs it; fill it in"),
                    );
                }
            }
        });
    }
}
