//! Printing a date as EDTF, in the spelling that guidelines prefer.

use crate::value::date::Dialect;
use crate::value::date::model::{Date, End, Point, Qualifier, Shape, Span};

pub fn standard(date: &Date) -> String {
    let spell = |span: &Span, in_set: bool| {
        let end = |end: &End| match end {
            End::Known(known) => point(known, Dialect::Edtf2019),
            _ if in_set => String::new(),
            _ => "..".into(),
        };
        match preferred(span) {
            Span::Point(single) => point(&single, Dialect::Edtf2019),
            Span::Range(from, to) if in_set => format!("{}..{}", end(&from), end(&to)),
            Span::Range(from, to) => format!("{}/{}", end(&from), end(&to)),
        }
    };
    assemble(date, ",", spell)
}

pub fn draft(date: &Date) -> String {
    let spell = |span: &Span, in_set: bool| {
        let (from, to) = span.ends();
        // An `x` already says "about", so only a range from decade to decade keeps its tildes.
        let keeps_tildes = matches!(span, Span::Range(..)) && span.points().all(Point::is_period);
        let end = |end: Option<&Point>| match end {
            Some(period) if period.is_period() && !keeps_tildes => {
                point(&without_circa(period), Dialect::Draft2012)
            }
            Some(known) => point(known, Dialect::Draft2012),
            None => String::new(),
        };
        let is_exact =
            span.qualifier() == Qualifier::NONE && !span.points().any(Point::has_unspecified);
        match span {
            Span::Point(_) => end(from),
            Span::Range(..) if in_set && is_exact => format!("{}..{}", end(from), end(to)),
            Span::Range(End::Open | End::Unknown, End::Open | End::Unknown) => {
                "unknown/open".into()
            }
            Span::Range(..) => format!("{}/{}", end(from), end(to)),
        }
    };
    assemble(date, ", ", spell)
}

fn assemble(date: &Date, comma: &str, spell: impl Fn(&Span, bool) -> String) -> String {
    let members = |spans: &[Span]| {
        let members: Vec<_> = spans.iter().map(|span| spell(span, true)).collect();
        members.join(comma)
    };
    match (&date.0, date.spans()) {
        (Shape::Plain(span), _) | (_, [span @ Span::Point(_)]) => spell(span, false),
        (Shape::OneOf(_), spans) => format!("[{}]", members(spans)),
        (Shape::AllOf(_), spans) => format!("{{{}}}", members(spans)),
    }
}

/// Drops a final `-XX`, and avoids combining `X` with `~`: an approximate decade becomes a range of
/// years.
fn preferred(span: &Span) -> Span {
    let edges = |point: &Point| match point.trimmed() {
        point if !point.qualifier().approximate || !point.has_unspecified() => {
            (point.clone(), point)
        }
        point if point.is_period() => point.edges(),
        point => (without_circa(&point), without_circa(&point)),
    };
    let (start, end) = span.ends();
    match (
        start.map(|point| edges(point).0),
        end.map(|point| edges(point).1),
    ) {
        (Some(start), Some(end)) if start == end && matches!(span, Span::Point(_)) => {
            Span::Point(start)
        }
        (start, end) => Span::Range(
            start.map_or(End::Open, End::Known),
            end.map_or(End::Open, End::Known),
        ),
    }
}

fn without_circa(point: &Point) -> Point {
    let mut point = point.clone();
    for qualifier in &mut point.qualifiers {
        qualifier.approximate = false;
    }
    point
}

pub(super) fn point(point: &Point, dialect: Dialect) -> String {
    let draft = dialect == Dialect::Draft2012;
    match &point.notation {
        Some(year) if draft && year.starts_with('Y') => {
            return year.replace('S', "p").to_lowercase();
        }
        Some(year) => return year.to_string(),
        None => {}
    }
    let mark = |qualifier: Qualifier| match (qualifier.approximate, qualifier.uncertain) {
        (true, true) if draft => "?~",
        (true, true) => "%",
        (true, false) => "~",
        (false, true) => "?",
        (false, false) => "",
    };
    let (year_blank, blank) = if draft { ('x', 'u') } else { ('X', 'X') };
    let qualifiers = &point.qualifiers[..point.parts()];
    // Leading parts with the same qualifier share one mark after them. Each later part has its own
    // mark before it.
    let shared = qualifiers
        .iter()
        .take_while(|&&qualifier| qualifier == qualifiers[0])
        .count();
    let mut text = String::from(if point.negative { "-" } else { "" });
    let parts = [Some(point.year), point.month, point.day];
    for (index, digits) in parts.into_iter().flatten().enumerate() {
        if index == 0 {
            text += &digits.spell(4, year_blank);
        } else {
            text.push('-');
            text += if index >= shared {
                mark(qualifiers[index])
            } else {
                ""
            };
            text += &digits.spell(2, blank);
        }
        if index + 1 == shared {
            text += mark(qualifiers[0]);
        }
    }
    if let Some(time) = &point.time {
        text.push('T');
        text += time;
    }
    text
}
