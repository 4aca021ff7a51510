//! Saying in plain English what a date means.

use super::model::{Date, End, Point, Shape, Span};

impl Date {
    /// `[1900..1920]` means "one year between 1900 and 1920".
    pub fn meaning(&self) -> String {
        let list = |spans: &[Span], say: fn(&Span) -> String, conjunction: &str| {
            let phrases: Vec<_> = spans.iter().map(say).collect();
            match phrases.split_last() {
                Some((last, others @ [_, ..])) => {
                    format!("{} {conjunction} {last}", others.join(", "))
                }
                _ => phrases.concat(),
            }
        };
        match &self.0 {
            Shape::Plain(span) => whole(span),
            Shape::OneOf(spans) => list(spans, one_within, "or"),
            Shape::AllOf(spans) => list(spans, whole, "and"),
        }
    }
}

fn whole(span: &Span) -> String {
    let end = |end: &End| end.point().map_or("an unknown date".into(), point);
    match span {
        Span::Point(single) => point(single),
        Span::Range(End::Open, End::Open) => "any time".into(),
        Span::Range(End::Open, to) => format!("up to {}", end(to)),
        Span::Range(from, End::Open) => format!("from {} onward", end(from)),
        Span::Range(from, to) => format!("from {} to {}", end(from), end(to)),
    }
}

fn one_within(span: &Span) -> String {
    match (span, span.ends()) {
        (Span::Point(_), _) | (_, (None, None)) => whole(span),
        (_, (None, Some(end))) => format!("{} or earlier", point(end)),
        (_, (Some(start), None)) => format!("{} or later", point(start)),
        (_, (Some(start), Some(end))) => {
            let unit = ["year", "month", "day"][start.parts().max(end.parts()) - 1];
            format!("one {unit} between {} and {}", point(start), point(end))
        }
    }
}

fn point(point: &Point) -> String {
    let year = year(point);
    let month = point.month_name();
    let mut text = match (month, point.day.map(|day| day.known())) {
        _ if point.month.is_none() => year,
        (Some(month), None) if point.year.known().is_some() => format!("{month} {year}"),
        (Some(month), None) => format!("{month} in {year}"),
        (Some(month), Some(Some(day))) => format!("{month} {day}, {year}"),
        (Some(month), Some(None)) => format!("a day in {month} {year}"),
        (None, None) => format!("a month in {year}"),
        (None, Some(Some(day))) => format!("day {day} of a month in {year}"),
        (None, Some(None)) => format!("a day in {year}"),
    };
    if let Some(time) = &point.time {
        text = format!("{text} at {}", time.replace('Z', " UTC"));
    }
    let qualifier = point.qualifier();
    let possibly = if qualifier.uncertain { "possibly " } else { "" };
    let about = if qualifier.approximate { "about " } else { "" };
    format!("{possibly}{about}{text}")
}

fn year(point: &Point) -> String {
    // EDTF has a year zero, which is 1 BCE.
    let say = |year: i64| {
        if year > 0 {
            year.to_string()
        } else {
            format!("{} BCE", 1 - year)
        }
    };
    let (first, last) = point.years();
    let is_estimate = point
        .notation
        .as_ref()
        .is_some_and(|year| year.contains('S'));
    match point.year.unspecified {
        0 if is_estimate => format!("an estimated {}", say(first)),
        0 => say(first),
        0b1 if first > 0 => format!("the {first}s"),
        0b1111 => "an unknown year".into(),
        _ => format!("a year between {} and {}", say(first), say(last)),
    }
}
