//! Ranges whose last year is shortened: `1908–12`, `1503/04`, `1999-00`, `1914-8`.

/// The longest range that is likelier than a month. `1950/06` is June, not 1950 to 2006.
const LIKELY_YEARS: u64 = 12;

/// The first year after `year` that ends in `digits`.
fn last_year(year: u64, digits: &str) -> Option<u64> {
    let unit = 10u64.pow(digits.len() as u32);
    let last = year / unit * unit + digits.parse::<u64>().ok()?;
    Some(if last > year { last } else { last + unit })
}

/// The text with the last year in full, if its only date is such a range.
pub fn expanded(text: &str) -> Option<String> {
    let is_digit = |c: char| c.is_ascii_digit();
    let (before, rest) = text.split_at(text.find(is_digit)?);
    let (first, rest) = rest.split_at_checked(4)?;
    let (mark, rest) = rest.split_at(rest.find(is_digit)?);
    let after = rest.trim_start_matches(is_digit);
    let digits = &rest[..rest.len() - after.len()];
    let is_mark = matches!(mark.trim(), "-" | "/" | "‐" | "‑" | "‒" | "–" | "—" | "−");
    if !is_mark || digits.len() > 2 || after.contains(char::is_alphanumeric) {
        return None;
    }
    let year: u64 = first.parse().ok()?;
    let last = last_year(year, digits)?;
    let could_be_month = matches!(digits.parse(), Ok(1..=12));
    let is_likely = match digits.len() {
        1 => last / 10 == year / 10 || !could_be_month,
        _ if could_be_month => last - year <= LIKELY_YEARS,
        _ => last / 100 == year / 100 || last - year <= 3 * LIKELY_YEARS && year < 2000,
    };
    is_likely.then(|| format!("{before}{first}-{last:04}{after}"))
}
