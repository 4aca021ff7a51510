//! The last word on every fix, so that no rule can call a guess safe or hide damage.

use super::cell::CellContext;
use crate::check::finding::{Finding, Fix};
use crate::profile::rule::Fixes;
use crate::value::{date, meaning};

/// The fix as it may be offered, if at all. `earlier` are the cell's findings so far.
pub fn vet(cell: &CellContext, earlier: &[Finding], mut fix: Fix) -> Option<Fix> {
    let (rule, old) = (&cell.step.rule, cell.raw);
    if !rule.finds_damage() {
        for damage in earlier.iter().filter(|found| found.is_damage()) {
            if hides(damage, old, &fix.value) {
                return None;
            }
            fix.safe = false;
        }
    }
    if fix.safe {
        fix.safe = match rule.kind.traits().fixes {
            Fixes::Exact => true,
            Fixes::FromList => {
                !meaning::expands_short_code(old, &fix.value)
                    && meaning::keeps_marks(old, &fix.value)
            }
            Fixes::Rewrite => {
                !meaning::expands_short_code(old, &fix.value)
                    && meaning::is_kept(old, &fix.value, cell.field().map_or("", |f| &f.name))
            }
        };
    }
    Some(fix)
}

/// Whether the damage could no longer be seen in `new`.
fn hides(damage: &Finding, old: &str, new: &str) -> bool {
    let damaged = damage.span().map_or(old, |span| &old[span]);
    let year = date::typed_year(damaged);
    !new.contains(damaged) && (year.is_none() || date::typed_year(new) != year)
}
