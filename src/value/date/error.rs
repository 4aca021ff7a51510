//! What can be wrong with a date, in words for whoever typed it.

use thiserror::Error;

#[derive(Clone, Debug, PartialEq, Eq, Error)]
pub enum DateError {
    #[error("This cannot be read as a date.")]
    Unreadable,
    #[error("The date needs a year with all four digits, such as 1920.")]
    NoFullYear,
    #[error("There is no month {0}: months run from 01 to 12.")]
    NoSuchMonth(String),
    #[error("There is no day {day} in {month}.")]
    NoSuchDay { day: String, month: String },
    #[error("The range ends before it starts. Put the earlier date first.")]
    Backwards,
    #[error("Write a time after a full date, as in 1985-04-12T23:20:30, and not in a range.")]
    BadTime,
    #[error("End the time with Z, or with a zone from -12:00 to +14:00.")]
    BadZone,
    #[error("A list of dates opens and closes with the same kind of bracket: [ ] or {{ }}.")]
    UnclosedSet,
    #[error(
        "Y is for a year of five digits or more. A year with Y or S takes no month, day or range."
    )]
    BadLongYear,
}
