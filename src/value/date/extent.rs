//! The time that a date covers, and comparing two dates by it.

use super::model::{Date, Digits, Point, Qualifier, Shape, Span};

/// No list of decades is of use beyond this length.
const MAX_DECADES: i64 = 1000;

/// One end of a span, at its own precision: year, month, day.
type Edge = Option<(i64, Option<Digits>, Option<Digits>)>;

impl Date {
    /// The earliest and the latest year; `None` at an open or unknown end.
    pub fn years(&self) -> (Option<i64>, Option<i64>) {
        let mut spans = self.spans().iter().map(years);
        let first = spans.next().unwrap_or_default();
        spans.fold(first, |(earliest, latest), (start, end)| {
            (earliest.min(start), latest.zip(end).map(|(a, b)| a.max(b)))
        })
    }

    /// The first years of the decades that the date touches, in order. `None` when it is
    /// open-ended or covers more than ten thousand years.
    pub fn decades(&self) -> Option<Vec<i64>> {
        let mut decades = Vec::new();
        for span in self.spans() {
            let (start, end) = years(span);
            let (first, last) = (start?.div_euclid(10), end?.div_euclid(10));
            if last - first > MAX_DECADES {
                return None;
            }
            decades.extend((first..=last).map(|decade| decade * 10));
        }
        decades.sort_unstable();
        decades.dedup();
        Some(decades)
    }

    /// Orders by first day, with a year before its months. A date with no start goes by its end.
    pub fn sort_key(&self) -> impl Ord + Clone + Send + Sync + use<> {
        let start = self
            .points()
            .map(|point| (point.earliest(), point.parts(), point.time.clone()))
            .min();
        (start, self.years().1.unwrap_or(i64::MAX))
    }

    /// Whether the two name the same date at the same precision.
    ///
    /// Guidelines mark decades and ranges as approximate in one form and not in another, so circa
    /// has to match only for a single date.
    pub fn agrees_with(&self, other: &Date) -> bool {
        let (ours, theirs) = (self.spans(), other.spans());
        let is_choice = |date: &Date| matches!(date.0, Shape::OneOf(_));
        let all_found = |these: &[Span], those: &[Span]| {
            these
                .iter()
                .all(|this| those.iter().any(|that| spans_agree(this, that)))
        };
        (ours.len() == 1 || is_choice(self) == is_choice(other))
            && all_found(ours, theirs)
            && all_found(theirs, ours)
    }
}

fn years(span: &Span) -> (Option<i64>, Option<i64>) {
    let dated = |point: &&Point| point.year.unspecified != 0b1111;
    let (start, end) = span.ends();
    (
        start.filter(dated).map(|point| point.years().0),
        end.filter(dated).map(|point| point.years().1),
    )
}

fn edges(span: &Span) -> (Edge, Edge) {
    let edge = |point: &Point, year: i64| {
        let point = point.trimmed();
        (year, point.month, point.day)
    };
    let (start, end) = span.ends();
    (
        start.map(|point| edge(point, point.years().0)),
        end.map(|point| edge(point, point.years().1)),
    )
}

fn spans_agree(a: &Span, b: &Span) -> bool {
    let circa_differs = match (a, b) {
        (Span::Point(a), Span::Point(b)) if !a.has_unspecified() && !b.has_unspecified() => {
            let lost = |from: &Point, to: &Point| {
                from.qualifier().approximate && to.qualifier() == Qualifier::NONE
            };
            lost(a, b) || lost(b, a)
        }
        _ => false,
    };
    !circa_differs && edges(a) == edges(b)
}
