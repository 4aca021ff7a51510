//! Facts as text, and the names by which templates and profiles ask for them.

use super::facts::Facts;
use crate::value::running_time;
use crate::value::text::counted;

pub type Wording = fn(&Facts) -> Option<String>;

#[rustfmt::skip]
pub const FACTS: [(&str, Wording); 25] = [
    ("name", |facts| Some(facts.name.clone())),
    ("format", |facts| Some(facts.format?.name().to_owned())),
    ("type", |facts| Some(facts.format?.media_type().to_owned())),
    ("extension", |facts| Some(facts.format?.extension().to_owned())),
    ("width", |facts| Some(facts.width?.to_string())),
    ("height", |facts| Some(facts.height?.to_string())),
    ("long-edge", |facts| Some(facts.width?.max(facts.height?).to_string())),
    ("ppi", |facts| Some(facts.ppi?.to_string())),
    ("bits", |facts| Some(facts.bits?.to_string())),
    ("color", |facts| Some(facts.color?.name().to_owned())),
    ("pages", |facts| Some(facts.pages?.to_string())),
    ("pages-words", |facts| facts.pages.map(pages)),
    ("bytes", |facts| Some(facts.bytes.to_string())),
    ("kilobytes", |facts| Some(kilobytes(facts.bytes))),
    ("size", |facts| Some(size(facts.bytes, 1))),
    ("size-fine", |facts| Some(size(facts.bytes, 2))),
    ("seconds", |facts| Some(whole_seconds(facts.seconds?).to_string())),
    ("time", |facts| facts.seconds.map(time_clock)),
    ("time-short", |facts| facts.seconds.map(time_abbreviated)),
    ("time-words", |facts| facts.seconds.map(time_in_words)),
    ("kbps", |facts| Some(facts.kbps?.to_string())),
    ("title", |facts| facts.embedded.title.clone()),
    ("creator", |facts| facts.embedded.creator.clone()),
    ("date", |facts| facts.embedded.date.clone()),
    ("equipment", |facts| facts.embedded.equipment.clone()),
];

/// Counts by 1024, as Windows does. Kilobytes are whole, and larger units have up to `decimals`.
pub fn size(bytes: u64, decimals: usize) -> String {
    let kilobytes = bytes as f64 / 1024.0;
    let (number, unit) = match kilobytes {
        ..1.0 => return format!("{bytes} bytes"),
        ..1023.5 => return format!("{} KB", kilobytes.round()),
        ..1_048_064.0 => (kilobytes / 1024.0, "MB"),
        _ => (kilobytes / 1024.0 / 1024.0, "GB"),
    };
    let scale = 10_f64.powi(decimals as i32);
    format!("{} {unit}", (number * scale).round() / scale)
}

/// Exact, counting by 1000: `146.872`.
pub fn kilobytes(bytes: u64) -> String {
    format!("{}.{:03}", bytes / 1000, bytes % 1000)
}

pub fn pages(count: u32) -> String {
    counted(count as usize, "page")
}

/// `00:42:58`
pub fn time_clock(seconds: f64) -> String {
    let [hours, minutes, seconds] = time_parts(seconds);
    format!("{hours:02}:{minutes:02}:{seconds:02}")
}

/// `1 hr., 3 min., 50 sec.`
pub fn time_abbreviated(seconds: f64) -> String {
    running_time::write(whole_seconds(seconds), "hr.")
}

/// `16 minutes, 25 seconds`
pub fn time_in_words(seconds: f64) -> String {
    let parts = time_parts(seconds)
        .into_iter()
        .zip(["hour", "minute", "second"]);
    let parts = parts.filter(|(count, _)| *count > 0);
    let parts: Vec<String> = parts
        .map(|(count, unit)| counted(count as usize, unit))
        .collect();
    parts.join(", ")
}

fn time_parts(seconds: f64) -> [u64; 3] {
    let seconds = whole_seconds(seconds);
    [seconds / 3600, seconds / 60 % 60, seconds % 60]
}

fn whole_seconds(seconds: f64) -> u64 {
    (seconds.round() as u64).max(1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_and_times_take_the_largest_unit() {
        let sizes =
            [900, 177_152, 1_048_500, 1_572_864, 11_059_540_787].map(|bytes| size(bytes, 1));
        assert_eq!(sizes, ["900 bytes", "173 KB", "1 MB", "1.5 MB", "10.3 GB"]);
        assert_eq!(time_clock(3599.6), "01:00:00");
        assert_eq!(time_abbreviated(3625.0), "1 hr., 25 sec.");
        assert_eq!(time_in_words(61.2), "1 minute, 1 second");
    }
}
