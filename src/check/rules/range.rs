//! `range`: many values are given as the first and the last.

use crate::check::engine::CellContext;

/// A cell that already has a range is reported only if another run could be shortened.
pub fn check(cell: &mut CellContext, min: usize, joiner: &str) {
    let values = cell.values;
    if values.len() < min {
        return;
    }
    let run = values
        .chunk_by(|one, next| !one.text.contains(joiner) && follows(one.text, next.text))
        .find(|run| run.len() >= min.max(2));
    if run.is_none() && cell.raw.contains(joiner) {
        return;
    }
    let fix = run.and_then(|run| {
        let (first, last) = (run[0].span(), run[run.len() - 1].span());
        cell.fix([&cell.raw[..first.end], joiner, &cell.raw[last.start..]].concat())
    });
    let message = format!("For {min} or more, give the first and the last: first{joiner}last.");
    cell.report(None, &message, fix);
}

/// Whether the texts differ only in one number, which goes up by one.
fn follows(one: &str, next: &str) -> bool {
    let (one, next) = (pieces(one), pieces(next));
    let mut changes = one.iter().zip(&next).filter(|(one, next)| one != next);
    let number = |piece: &[u8]| str::from_utf8(piece).ok()?.parse::<u64>().ok();
    let step = changes
        .next()
        .and_then(|(one, next)| number(next)?.checked_sub(number(one)?));
    one.len() == next.len() && step == Some(1) && changes.next().is_none()
}

/// Splits a text into its runs of digits and what lies between them.
fn pieces(text: &str) -> Vec<&[u8]> {
    text.as_bytes()
        .chunk_by(|one, next| one.is_ascii_digit() == next.is_ascii_digit())
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_follows_when_one_number_counts_up() {
        assert!(follows("a1_09.tif", "a1_10.tif") && follows("é_9_sm.tif", "é_10_sm.tif"));
        for next in ["a1_09.tif", "a1_11.tif", "a2_10.tif", "a1_10.pdf", "a1_10"] {
            assert!(!follows("a1_09.tif", next), "{next}");
        }
    }
}
