//! What a date is made of, and the calendar that it must fit.

use std::slice;

use super::DateError;

pub const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];

/// The month, from 1, whose English name starts with this word of three letters or more.
pub fn month_number(word: &str) -> Option<u8> {
    let start = word.as_bytes().first_chunk::<3>()?;
    let has_start = |name: &&str| name.as_bytes()[..3].eq_ignore_ascii_case(start);
    let index = MONTHS.iter().position(has_start)?;
    let name = MONTHS[index].get(..word.len())?;
    name.eq_ignore_ascii_case(word).then_some(index as u8 + 1)
}

/// EDTF's codes from 21 on, which stand in place of a month: name, first month, last month.
/// A season that crosses New Year may lie at either end of its year.
const DIVISIONS: [(&str, u64, u64); 21] = [
    ("Spring", 3, 5),
    ("Summer", 6, 8),
    ("Fall", 9, 11),
    ("Winter", 1, 12),
    ("northern spring", 3, 5),
    ("northern summer", 6, 8),
    ("northern fall", 9, 11),
    ("northern winter", 1, 12),
    ("southern spring", 9, 11),
    ("southern summer", 1, 12),
    ("southern fall", 3, 5),
    ("southern winter", 6, 8),
    ("the first quarter of", 1, 3),
    ("the second quarter of", 4, 6),
    ("the third quarter of", 7, 9),
    ("the fourth quarter of", 10, 12),
    ("the first four months of", 1, 4),
    ("the middle four months of", 5, 8),
    ("the last four months of", 9, 12),
    ("the first half of", 1, 6),
    ("the second half of", 7, 12),
];

/// Any value that EDTF can express.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Date(pub(super) Shape);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Plain(Span),
    OneOf(Vec<Span>),
    AllOf(Vec<Span>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Span {
    Point(Point),
    Range(End, End),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum End {
    Known(Point),
    Open,
    Unknown,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Point {
    pub negative: bool,
    pub year: Digits,
    /// A month, or a code of `DIVISIONS`.
    pub month: Option<Digits>,
    pub day: Option<Digits>,
    /// The `~` and `?` marks of the year, the month and the day. An absent part has none.
    pub qualifiers: [Qualifier; 3],
    /// What follows the `T`.
    pub time: Option<Box<str>>,
    /// The spelling of a year such as `Y17E7` or `1950S2`.
    pub notation: Option<Box<str>>,
}

/// A number in which some digits may be unspecified.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Digits {
    /// With zero for each unspecified digit.
    pub value: u64,
    /// One bit for each unspecified digit; the lowest is the units.
    pub unspecified: u8,
}

/// EDTF's qualification of a date: `~` for approximate, `?` for uncertain, `%` for both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Qualifier {
    pub approximate: bool,
    pub uncertain: bool,
}

impl Qualifier {
    pub const NONE: Self = Self {
        approximate: false,
        uncertain: false,
    };
    pub const APPROXIMATE: Self = Self {
        approximate: true,
        uncertain: false,
    };
    pub const UNCERTAIN: Self = Self {
        approximate: false,
        uncertain: true,
    };

    pub fn with(self, other: Self) -> Self {
        Self {
            approximate: self.approximate || other.approximate,
            uncertain: self.uncertain || other.uncertain,
        }
    }
}

impl Digits {
    pub fn exact(value: u64) -> Self {
        Self {
            value,
            unspecified: 0,
        }
    }

    pub fn known(self) -> Option<u64> {
        (self.unspecified == 0).then_some(self.value)
    }

    fn unspecified_places(self) -> impl Iterator<Item = u64> {
        (0..4)
            .filter(move |place| self.unspecified & (1 << place) != 0)
            .map(|place| 10u64.pow(place))
    }

    pub fn highest(self) -> u64 {
        self.value + 9 * self.unspecified_places().sum::<u64>()
    }

    /// The numbers from `lowest` to `highest` that these digits could be.
    pub fn candidates(self, lowest: u64, highest: u64) -> impl DoubleEndedIterator<Item = u64> {
        (lowest.max(self.value)..=highest.min(self.highest())).filter(move |number| {
            let hidden = self
                .unspecified_places()
                .map(|place| number / place % 10 * place);
            number - hidden.sum::<u64>() == self.value
        })
    }

    /// Padded with zeros to `width`, with `blank` for each unspecified digit.
    pub fn spell(self, width: usize, blank: char) -> String {
        let mut text = format!("{:0width$}", self.value);
        for place in (0..width).filter(|place| self.unspecified & (1 << place) != 0) {
            let at = text.len() - 1 - place;
            text.replace_range(at..=at, blank.encode_utf8(&mut [0; 4]));
        }
        text
    }
}

impl Point {
    /// How many of year, month and day are given.
    pub fn parts(&self) -> usize {
        1 + usize::from(self.month.is_some()) + usize::from(self.day.is_some())
    }

    pub fn qualifier(&self) -> Qualifier {
        self.qualifiers
            .into_iter()
            .fold(Qualifier::NONE, Qualifier::with)
    }

    /// The same date, with the qualifier of every part replaced by this one.
    pub fn with_qualifier(mut self, qualifier: Qualifier) -> Self {
        let parts = self.parts();
        self.qualifiers = [Qualifier::NONE; 3];
        self.qualifiers[..parts].fill(qualifier);
        self
    }

    pub fn has_unspecified(&self) -> bool {
        [Some(self.year), self.month, self.day]
            .iter()
            .flatten()
            .any(|digits| digits.unspecified != 0)
    }

    /// Whether this is a decade, a century or a millennium, such as `192X`.
    pub fn is_period(&self) -> bool {
        self.month.is_none() && matches!(self.year.unspecified, 0b1 | 0b11 | 0b111)
    }

    pub fn is_decade(&self) -> bool {
        self.is_period() && self.year.unspecified == 1
    }

    pub fn years(&self) -> (i64, i64) {
        // The parser keeps years within i64.
        let (low, high) = (self.year.value as i64, self.year.highest() as i64);
        if self.negative {
            (-high, -low)
        } else {
            (low, high)
        }
    }

    /// The first and the last year of a period, keeping its qualifier. Any other date is returned
    /// twice.
    pub fn edges(&self) -> (Point, Point) {
        if !self.is_period() {
            return (self.clone(), self.clone());
        }
        let year = |year: i64| Point {
            negative: year < 0,
            year: Digits::exact(year.unsigned_abs()),
            ..self.clone()
        };
        let (first, last) = self.years();
        (year(first), year(last))
    }

    /// Drops a trailing day or month that is wholly unspecified: `1963-XX` becomes `1963`.
    pub fn trimmed(&self) -> Point {
        let mut point = self.clone();
        if point.day.take_if(|day| day.unspecified == 0b11).is_some() {
            point.qualifiers[2] = Qualifier::NONE;
        }
        if point.day.is_none()
            && point
                .month
                .take_if(|month| month.unspecified == 0b11)
                .is_some()
        {
            point.qualifiers[1] = Qualifier::NONE;
        }
        point
    }

    fn division(&self) -> Option<&'static (&'static str, u64, u64)> {
        let index = self.month?.known()?.checked_sub(21)?;
        DIVISIONS.get(usize::try_from(index).ok()?)
    }

    pub fn is_division(&self) -> bool {
        self.division().is_some()
    }

    /// The name of the month, the season or the like.
    pub fn month_name(&self) -> Option<&'static str> {
        match self.month?.known()? {
            month @ 1..=12 => Some(MONTHS[month as usize - 1]),
            _ => self.division().map(|division| division.0),
        }
    }

    /// The first year, month and day that the date could be.
    pub fn earliest(&self) -> (i64, u64, u64) {
        let first = |digits: Option<Digits>| digits.map_or(1, |digits| digits.value.max(1));
        let month = self
            .division()
            .map_or(first(self.month), |division| division.1);
        (self.years().0, month, first(self.day))
    }

    fn latest(&self) -> (i64, u64, u64) {
        let last = |digits: Option<Digits>, most: u64| {
            digits.map_or(most, |digits| digits.highest().min(most))
        };
        let month = self
            .division()
            .map_or(last(self.month, 12), |division| division.2);
        (self.years().1, month, last(self.day, 31))
    }

    /// Checks that some real day fits the date.
    pub fn checked(self) -> Result<Self, DateError> {
        let Some(month) = self.month else {
            return Ok(self);
        };
        if self.is_division() && self.day.is_none() {
            return Ok(self);
        }
        let Some(longest) = month
            .candidates(1, 12)
            .map(|month| self.days_in(month))
            .max()
        else {
            return Err(DateError::NoSuchMonth(month.spell(2, 'X')));
        };
        match self.day {
            Some(day) if day.candidates(1, longest).next().is_none() => Err(DateError::NoSuchDay {
                day: day.spell(2, 'X'),
                month: match self.month_name() {
                    Some(name) => format!("{name} {}", self.year.spell(4, 'X')),
                    None => "that month".into(),
                },
            }),
            _ => Ok(self),
        }
    }

    /// `None` if the calendar has no such day.
    pub fn of_day(year: u32, month: u32, day: u32) -> Option<Self> {
        chrono::NaiveDate::from_ymd_opt(year as i32, month, day)?;
        Some(Self {
            year: Digits::exact(year.into()),
            month: Some(Digits::exact(month.into())),
            day: Some(Digits::exact(day.into())),
            ..Self::default()
        })
    }

    fn days_in(&self, month: u64) -> u64 {
        let is_leap = |year: u64| {
            year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400))
        };
        match month {
            2 if self.year.candidates(0, 9999).any(is_leap) => 29,
            2 => 28,
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        }
    }
}

impl End {
    pub fn point(&self) -> Option<&Point> {
        match self {
            End::Known(point) => Some(point),
            End::Open | End::Unknown => None,
        }
    }
}

impl Span {
    /// A range, checked for order.
    pub fn range(start: End, end: End) -> Result<Self, DateError> {
        let span = Span::Range(start, end);
        if span.points().any(|point| point.time.is_some()) {
            return Err(DateError::BadTime);
        }
        if span.points().any(|point| point.notation.is_some()) {
            return Err(DateError::BadLongYear);
        }
        match span.ends() {
            (Some(start), Some(end)) if start.earliest() > end.latest() => {
                Err(DateError::Backwards)
            }
            _ => Ok(span),
        }
    }

    /// The start and the end. A single date is both.
    pub fn ends(&self) -> (Option<&Point>, Option<&Point>) {
        match self {
            Span::Point(point) => (Some(point), Some(point)),
            Span::Range(start, end) => (start.point(), end.point()),
        }
    }

    pub fn points(&self) -> impl Iterator<Item = &Point> {
        let (start, end) = self.ends();
        start.into_iter().chain(end)
    }

    pub fn qualifier(&self) -> Qualifier {
        self.points()
            .map(Point::qualifier)
            .fold(Qualifier::NONE, Qualifier::with)
    }
}

impl Date {
    pub(super) fn spans(&self) -> &[Span] {
        match &self.0 {
            Shape::Plain(span) => slice::from_ref(span),
            Shape::OneOf(spans) | Shape::AllOf(spans) => spans,
        }
    }

    pub(super) fn points(&self) -> impl Iterator<Item = &Point> {
        self.spans().iter().flat_map(Span::points)
    }

    pub(super) fn qualifier(&self) -> Qualifier {
        self.spans()
            .iter()
            .map(Span::qualifier)
            .fold(Qualifier::NONE, Qualifier::with)
    }

    /// Whether any part is marked approximate or uncertain.
    pub fn is_approximate(&self) -> bool {
        self.qualifier() != Qualifier::NONE
    }
}
