//! A workbook's numbers as their author saw them, with dates in ISO form.

use chrono::{Datelike, Month, NaiveDate};
use ssfmt::{FormatOptions, NumberFormat};

#[derive(Clone, Debug, Default)]
pub enum NumberStyle {
    #[default]
    General,
    Date(Precision),
    /// A date in some locales and a time of day in others.
    DateOrTime(Precision),
    Custom(Box<NumberFormat>),
}

/// What a date format shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Precision {
    year: bool,
    month: bool,
    day: bool,
    weekday: bool,
    time: bool,
    seconds: bool,
}

/// The languages in which some built-in formats mean something of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Locale {
    Japanese,
    Korean,
    SimplifiedChinese,
    TraditionalChinese,
}

impl Locale {
    /// A workbook does not name its language, but its fonts have a Windows character set.
    pub fn of_charset(charset: usize) -> Option<Self> {
        match charset {
            128 => Some(Self::Japanese),
            129 | 130 => Some(Self::Korean),
            134 => Some(Self::SimplifiedChinese),
            136 => Some(Self::TraditionalChinese),
            _ => None,
        }
    }

    /// What one of the date formats that vary shows, by ECMA-376, 18.8.30.
    fn date_code(self, id: u32) -> &'static str {
        match (self, id) {
            (Self::Japanese, 34 | 52 | 55) | (Self::SimplifiedChinese, 27 | 36 | 50 | 52 | 57) => {
                "yyyy-mm"
            }
            (Self::Japanese, 35 | 53 | 56)
            | (Self::SimplifiedChinese, 53)
            | (Self::SimplifiedChinese | Self::Korean, 28 | 29 | 51 | 54 | 58) => "mm-dd",
            _ => "yyyy-mm-dd",
        }
    }
}

impl NumberStyle {
    /// With no sign of a locale, the formats that vary are read as Japanese.
    pub fn builtin(id: u32, locale: Option<Locale>) -> Self {
        let local_code = locale.unwrap_or(Locale::Japanese).date_code(id);
        match id {
            34 | 35 | 52 | 53 | 55 | 56 => {
                precision_of(local_code).map_or(Self::General, Self::DateOrTime)
            }
            14 | 27..=31 | 36 | 50..=58 => Self::from_code(local_code),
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
            Self::DateOrTime(_) if value < 1.0 => {
                Some(Self::builtin(33, None).show(value, is_1904))
            }
            Self::DateOrTime(precision) => show_date(value, *precision, is_1904),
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
            Self::Date(precision) | Self::DateOrTime(precision)
                if date.len() == 10 && date.is_ascii() =>
            {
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
        let shown = match (self.year, self.month, self.day) {
            (true, true, true) if self.time => return format!("{date}T{time}"),
            (true, true, true) => date.to_owned(),
            (true, true, false) => date[..7].to_owned(),
            _ => self.parts(date).unwrap_or_else(|| date.to_owned()),
        };
        match self.time {
            true => format!("{shown} {time}").trim_start().to_owned(),
            false => shown,
        }
    }

    /// A date that has no ISO form. A day and a month read as `2-Jan` whatever their format, which
    /// is how Excel shows a `1-2` that it took for a date, and what the check looks for.
    fn parts(self, date: &str) -> Option<String> {
        let (year, day) = (&date[..4], date[8..].trim_start_matches('0'));
        let month = Month::try_from(date[5..7].parse::<u8>().ok()?).ok()?.name();
        Some(match (self.year, self.month, self.day) {
            (true, _, true) => format!("{day} {year}"),
            (true, _, false) => year.to_owned(),
            (false, true, true) => format!("{day}-{}", &month[..3]),
            (false, true, false) => month.to_owned(),
            (false, false, true) => day.to_owned(),
            _ if self.weekday => date.parse::<NaiveDate>().ok()?.weekday().to_string(),
            _ => String::new(),
        })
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
            'd' if rest.as_str().starts_with("dd") => {
                rest = rest.as_str().trim_start_matches('d').chars();
                letters.push('w');
            }
            // The year of an era, unless it is an exponent, and the Buddhist year.
            'e' if !rest.as_str().starts_with(['+', '-']) || code.contains(['m', 'g']) => {
                letters.push('e')
            }
            'b' if rest.as_str().starts_with('b') => letters.push('e'),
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
            'y' | 'e' => precision.year = true,
            'w' => precision.weekday = true,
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
        _ if is_1904 => gregorian_date(days + 1462),
        // Excel counts a 29 February 1900. Negative days come from programs that do not.
        60 => (1900, 2, 29),
        1..60 => gregorian_date(days + 1),
        _ => gregorian_date(days),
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
fn gregorian_date(days: i64) -> (i64, i64, i64) {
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
            (42737.0, "d-mmm", "2-Jan"),
            (42737.0, "m\"月\"d\"日\"", "2-Jan"),
            (42737.0, "dddd, mm/dd", "2-Jan"),
            (42737.75, "m/d h:mm", "2-Jan 18:00"),
            (42737.0, "mmmm", "January"),
            (42737.0, "dd", "2"),
            (42737.0, "ddd", "Mon"),
            (42737.0, "dddd mmmm yyyy", "2017-01"),
            (42737.0, "[$-411]ge.m.d", "2017-01-02"),
            (42737.0, "e-mm-dd", "2017-01-02"),
            (42737.0, "d/m/bb", "2017-01-02"),
            (1234.0, "0.00E+00", "1.23E+03"),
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
        assert_eq!(NumberStyle::builtin(14, None).show(0.0, true), "1904-01-01");
    }

    #[test]
    fn built_in_formats_follow_the_workbook_s_language() {
        for (id, charset, value, shown) in [
            (16, 0, 7442.0, "16-May"),
            (34, 0, 7442.0, "1920-05"),
            (55, 128, 7442.0, "1920-05"),
            (56, 128, 7442.0, "16-May"),
            (57, 128, 7442.0, "1920-05-16"),
            (57, 134, 7442.0, "1920-05"),
            (58, 134, 7442.0, "16-May"),
            (55, 129, 7442.0, "1920-05-16"),
            (34, 136, 0.5, "12:00:00"),
        ] {
            let style = NumberStyle::builtin(id, Locale::of_charset(charset));
            assert_eq!(style.show(value, false), shown, "{id} in {charset}");
        }
    }
}
