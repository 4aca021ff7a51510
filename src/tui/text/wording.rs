//! Numbers, times and errors, put into words.

use std::fmt::Display;
use std::time::SystemTime;

use crate::value::case::capitalize;

/// An error, which is worded to follow "recto: ", as a sentence of its own.
pub fn sentence(error: impl Display) -> String {
    format!("{}.", capitalize(error.to_string().trim_end_matches('.')))
}

/// `1 record`, `1,200 records`.
pub fn count(number: usize, noun: &str) -> String {
    format!(
        "{} {noun}{}",
        thousands(number),
        if number == 1 { "" } else { "s" }
    )
}

/// `5 minutes ago`.
pub fn ago(time: SystemTime) -> String {
    let minutes = (time.elapsed().unwrap_or_default().as_secs() / 60) as usize;
    match minutes {
        0 => "less than a minute ago".to_owned(),
        1..120 => count(minutes, "minute") + " ago",
        120..2880 => count(minutes / 60, "hour") + " ago",
        _ => count(minutes / 1440, "day") + " ago",
    }
}

pub fn thousands(number: usize) -> String {
    match number / 1000 {
        0 => number.to_string(),
        rest => format!("{},{:03}", thousands(rest), number % 1000),
    }
}
