//! Printing a date in words: `June 29, 1919`, `ca. 1920s`, `ca. 1980-1985`.

use crate::value::date::model::{Date, Point, Qualifier, Shape, Span};

/// What becomes of a year or a month that two dates share.
#[derive(Clone, Copy, PartialEq)]
pub enum Repeats {
    /// `June 3-5, 1919`
    LeftOut,
    /// `June 3, 1919-June 5, 1919`
    Kept,
}

pub fn print(date: &Date, repeats: Repeats) -> Option<String> {
    let spans = date.spans();
    let is_choice = matches!(date.0, Shape::OneOf(_));
    let mut members = Vec::with_capacity(spans.len());
    for (index, this) in spans.iter().enumerate() {
        members.push(match (this, spans.get(index + 1)) {
            (Span::Point(point), Some(Span::Point(next)))
                if is_choice && repeats == Repeats::LeftOut && shares_year(point, next) =>
            {
                format!("{}{}{}", circa(this), without_year(point)?, doubt(this))
            }
            _ => span(this, repeats)?,
        });
    }
    Some(members.join(if is_choice { " or " } else { ", " }))
}

fn span(span: &Span, repeats: Repeats) -> Option<String> {
    let (start, end) = span.ends();
    let text = match (start.map(Point::trimmed), end.map(Point::trimmed)) {
        (Some(start), Some(end)) => closed(start, end, repeats)?,
        (None, Some(end)) => return Some(format!("before {}", open_end(&end.edges().1)?)),
        (Some(start), None) => return Some(format!("after {}", open_end(&start.edges().0)?)),
        (None, None) => return None,
    };
    Some(format!("{}{text}{}", circa(span), doubt(span)))
}

fn doubt(span: &Span) -> &'static str {
    if span.qualifier().uncertain {
        " [?]"
    } else {
        ""
    }
}

fn open_end(end: &Point) -> Option<String> {
    let circa = if end.qualifier() == Qualifier::NONE {
        ""
    } else {
        "ca. "
    };
    Some(format!("{circa}{}", point(end)?))
}

/// The `ca. ` prefix, if needed. Decades and ranges always take it, except a range between two
/// known days.
fn circa(span: &Span) -> &'static str {
    let is_vague = match span {
        Span::Point(point) => point.year.unspecified != 0,
        Span::Range(..) => span.points().any(|point| point.trimmed().day.is_none()),
    };
    if is_vague || span.qualifier().approximate {
        "ca. "
    } else {
        ""
    }
}

fn closed(start: Point, end: Point, repeats: Repeats) -> Option<String> {
    // Only a decade has a name of its own; a century is spelled as its years.
    let start = if start.is_decade() {
        start
    } else {
        start.edges().0
    };
    let end = if end.is_decade() { end } else { end.edges().1 };
    let (from, to) = (point(&start)?, point(&end)?);
    let (first, last) = (start.years().0, end.years().1);
    Some(if from == to {
        from
    } else if start.month.is_none() && end.month.is_none() && first % 10 == 0 && last == first + 9 {
        format!("{first}s")
    } else if repeats == Repeats::Kept || !shares_year(&start, &end) {
        format!("{from}-{to}")
    } else if let Some(day) = end.day.filter(|_| start.month == end.month) {
        format!("{}-{}, {last}", without_year(&start)?, day.value)
    } else {
        format!("{}-{to}", without_year(&start)?)
    })
}

fn shares_year(a: &Point, b: &Point) -> bool {
    let is_exact = !a.has_unspecified() && !b.has_unspecified();
    is_exact && a.years() == b.years() && a.month.is_some() && a.parts() == b.parts()
}

fn point(point: &Point) -> Option<String> {
    let year = point.year.value;
    if point.negative || point.notation.is_some() || year < 1000 {
        return None;
    }
    if point.is_decade() {
        return Some(format!("{year}s"));
    }
    point.year.known()?;
    Some(match point.parts() {
        1 => year.to_string(),
        2 => format!("{} {year}", without_year(point)?),
        _ => format!("{}, {year}", without_year(point)?),
    })
}

fn without_year(point: &Point) -> Option<String> {
    const WINTER: u64 = 24;
    let name = point
        .month_name()
        .filter(|_| point.month.is_some_and(|month| month.value <= WINTER))?;
    Some(match point.day {
        Some(day) => format!("{name} {}", day.known()?),
        None => name.to_owned(),
    })
}
