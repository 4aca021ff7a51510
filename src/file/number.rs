//! A workbook's numbers as their author saw them, with dates in ISO form.

use ssfmt::{FormatOptions, NumberFormat};

#[derive(Clone, Debug, Default)]
pub enum NumberStyle {
    #[default]
    General,
    Date(Precision),
    /// A date in some locales and a time of day in others.
    DateOrTime,
    Custom(Box<NumberFormat>),
}

/// What a date format shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Precision {
    year: bool,
    month: bool,
    day: bool,
    time: bool,
    seconds: bool,
}

impl NumberStyle {
    pub fn builtin(id: u32) -> Self {
        match id {
            // These vary with the locale.
            34 | 35 | 52 | 53 | 55 | 56 => Self::DateOrTime,
            14 | 27..=31 | 36 | 50..=58 => Self::from_code("yyyy-mm-dd"),
            32 => Self::from_code("h:mm"),
            33 => Self::from_code("h:mm:ss"),
            _ => ssfmt::format_code_from_id(id).map_or(Self::General, Self::from_code),
        }
    }

    pub fn from_code(code: &str) -> Self {
        if code.eq_ignore_ascii_case("general") || code == "@" {
            return Self::General;
        }
        match precision_of(code) {
            Some(precision) => Self::Date(precision),
            None => NumberFormat::parse(code)
                .map_or(Self::General, |format| Self::Custom(Box::new(format))),
        }
    }

    pub fn show(&self, value: f64, is_1904: bool) -> String {
        let shown = match self {
            _ if !value.is_finite() => None,
            Self::General => None,
            Self::Date(precision) => show_date(value, *precision, is_1904),
            Self::DateOrTime if value < 1.0 => Some(Self::builtin(33).show(value, is_1904)),
            Self::DateOrTime => Some(Self::builtin(14).show(value, is_1904)),
            Self::Custom(_) if value.abs() >= 1e15 => None,
            Self::Custom(format) => format
                .try_format(value, &FormatOptions::default())
                .ok()
                .map(|text| text.trim().to_owned()),
        };
        // A format that hides its number must not make the cell look empty.
        shown
            .filter(|text| !text.is_empty())
            .unwrap_or_else(|| general(value))
    }

    /// For a date that the file already stores in ISO form.
    pub fn show_iso(&self, stored: &str) -> String {
        let (date, time) = stored.split_once('T').unwrap_or((stored, ""));
        let is_midnight = time.bytes().all(|b| b"0:.Z".contains(&b));
        match self {
            Self::Date(precision) if date.len() == 10 && date.is_ascii() => {
                precision.trim(date, if time.is_empty() { "00:00:00" } else { time })
            }
            _ if is_midnight => date.to_owned(),
            _ => stored.to_owned(),
        }
    }
}

impl Precision {
    /// `date` is `YYYY-MM-DD` and `time` starts with `hh:mm:ss`.
    fn trim(self, date: &str, time: &str) -> String {
        let time = time.get(..if self.seconds { 8 } else { 5 }).unwrap_or(time);
        match self {
            Self {
                year: false,
                month: false,
                day: false,
                ..
            } => time.to_owned(),
            Self { time: true, .. } => format!("{date}T{time}"),
            Self { day: true, .. } => date.to_owned(),
            Self { month: true, .. } => date[..7].to_owned(),
            _ => date[..4].to_owned(),
        }
    }
}

/// Excel keeps 15 digits, so 0.1 + 0.2 shows as 0.3. Long identifiers stay out of E notation.
fn general(value: f64) -> String {
    match value.abs() {
        0.0 => "0".to_owned(),
        size if !(1e-9..1e21).contains(&size) => format!("{value:E}"),
        _ if value.fract() == 0.0 => value.to_string(),
        _ => format!("{value:.14e}").parse().unwrap_or(value).to_string(),
    }
}

/// `None` unless the code shows a date or a time of day.
fn precision_of(code: &str) -> Option<Precision> {
    let code = code
        .to_ascii_lowercase()
        .replace("am/pm", "")
        .replace("a/p", "")
        .replace("general", "");
    let mut letters = Vec::new();
    let mut rest = code.chars();
    while let Some(c) = rest.next() {
        match c {
            ';' => break,
            '"' => rest.by_ref().take_while(|&c| c != '"').for_each(drop),
            '\\' | '_' | '*' => drop(rest.next()),
            '[' => {
                let inside: String = rest.by_ref().take_while(|&c| c != ']').collect();
                let is_elapsed_time = inside.chars().all(|c| "hms".contains(c));
                if is_elapsed_time {
                    return None;
                }
            }
            'y' | 'm' | 'd' | 'h' | 's' => letters.push(c),
            _ => letters.push(' '),
        }
    }
    letters.dedup();
    letters.retain(|&c| c != ' ');
    let mut precision = Precision::default();
    for (at, letter) in letters.iter().enumerate() {
        let is_minutes = letters[..at].last() == Some(&'h') || letters.get(at + 1) == Some(&'s');
        match letter {
            'y' => precision.year = true,
            'd' => precision.day = true,
            'm' if !is_minutes => precision.month = true,
            's' => (precision.time, precision.seconds) = (true, true),
            _ => precision.time = true,
        }
    }
    (!letters.is_empty()).then_some(precision)
}

fn show_date(serial: f64, precision: Precision, is_1904: bool) -> Option<String> {
    const DAY: i64 = 86_400;
    if serial.abs() > 3e6 {
        return None;
    }
    let seconds = (serial * DAY as f64).round() as i64;
    let (days, second) = (seconds.div_euclid(DAY), seconds.rem_euclid(DAY));
    let (year, month, day) = match days {
        _ if is_1904 => civil(days + 1462),
        // Excel counts a 29 February 1900. Negative days come from programs that do not.
        60 => (1900, 2, 29),
        1..60 => civil(days + 1),
        _ => civil(days),
    };
    let date = format!("{year:04}-{month:02}-{day:02}");
    let time = format!(
        "{:02}:{:02}:{:02}",
        second / 3600,
        second / 60 % 60,
        second % 60
    );
    (0..=9999)
        .contains(&year)
        .then(|| precision.trim(&date, &time))
}

/// The Gregorian date that lies `days` after 30 December 1899.
fn civil(days: i64) -> (i64, i64, i64) {
    // Counting from 1 March of year 0 puts each leap day at the end of its year.
    let days = days + 693_899;
    let (era, of_era) = (days.div_euclid(146_097), days.rem_euclid(146_097));
    let year = (of_era - of_era / 1460 + of_era / 36_524 - of_era / 146_096) / 365;
    let of_year = of_era - (365 * year + year / 4 - year / 100);
    let from_march = (5 * of_year + 2) / 153;
    let day = of_year - (153 * from_march + 2) / 5 + 1;
    let month = (from_march + 2) % 12 + 1;
    (era * 400 + year + i64::from(month <= 2), month, day)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_as_shown_and_dates_as_iso() {
        for (value, code, shown) in [
            (1950.0, "General", "1950"),
            (0.1 + 0.2, "General", "0.3"),
            (31_234_000_123_456.0, "General", "31234000123456"),
            (42.0, "00000", "00042"),
            (42.0, "\"ms\"000", "ms042"),
            (1234.5, "#,##0.00_);[Red](#,##0.00)", "1,234.50"),
            (0.25, "0%", "25%"),
            (7.0, ";;;", "7"),
            (7442.0, "mmmm yyyy", "1920-05"),
            (7442.0, "yyyy", "1920"),
            (7442.0, "[$-409]d\\-mmm\\-yy;@", "1920-05-16"),
            (7442.75, "m/d/yy h:mm AM/PM", "1920-05-16T18:00"),
            (0.5, "hh:mm:ss", "12:00:00"),
            (1.5, "[h]:mm:ss", "36:00:00"),
            (1.0, "m/d/yyyy", "1900-01-01"),
            (61.0, "m/d/yyyy", "1900-03-01"),
            (-1.0, "m/d/yyyy", "1899-12-29"),
        ] {
            assert_eq!(
                NumberStyle::from_code(code).show(value, false),
                shown,
                "{code}"
            );
        }
        assert_eq!(NumberStyle::builtin(14).show(0.0, true), "1904-01-01");
        let either = [7442.0, 0.5].map(|value| NumberStyle::builtin(34).show(value, false));
        assert_eq!(either, ["1920-05-16", "12:00:00"]);
    }
}
