//! Parsing dates as people and spreadsheets write them.

use super::token::Token::{self, Mark, Month, Small, Year};
use super::undated::says_undated;
use super::{edtf, short_range, token};
use crate::value::date::model::{Date, Digits, End, MONTHS, Point, Qualifier, Shape, Span};
use crate::value::date::{DateError, Reading};

/// A fast path for exactly the form `June 29, 1919`, which most written dates have. Other text
/// needs [`parse`].
pub fn plain_day(text: &str) -> Option<Date> {
    let number = |digits: &[u8]| {
        let is_plain = digits.first()? != &b'0' && digits.iter().all(u8::is_ascii_digit);
        is_plain.then(|| {
            digits
                .iter()
                .fold(0, |number, digit| number * 10 + u32::from(digit - b'0'))
        })
    };
    let (rest, [b',', b' ', year @ ..]) = text.as_bytes().split_last_chunk::<6>()? else {
        return None;
    };
    let (name, day) = rest.split_at(rest.iter().position(|&byte| byte == b' ')?);
    let month = MONTHS.iter().position(|month| month.as_bytes() == name)? as u32 + 1;
    let (year, day) = (
        number(year)?,
        number(&day[1..day.len().min(4)]).filter(|_| day.len() < 4)?,
    );
    Some(Date(Shape::Plain(Span::Point(Point::of_day(
        year, month, day,
    )?))))
}

pub fn parse(text: &str) -> Result<Reading, DateError> {
    let range = short_range::expanded(text);
    let lower = range.as_deref().unwrap_or(text).to_lowercase();
    if says_undated(&lower) {
        return Ok(Reading {
            date: None,
            could_swap: false,
            inexact: false,
        });
    }
    // In `undated, circa 1980s` the estimate is the date.
    let estimate = lower
        .find([',', '(', '['])
        .filter(|&at| says_undated(&lower[..at]));
    let tokens = token::split(lower[estimate.unwrap_or(0)..].trim_start_matches(','))?;
    let mut parser = Parser {
        rest: &tokens.list,
        pieces: Vec::new(),
        could_swap: false,
        inexact: tokens.inexact || estimate.is_some() || range.is_some(),
    };
    let date = parser.date()?;
    Ok(Reading {
        date: Some(date),
        could_swap: parser.could_swap,
        inexact: parser.inexact,
    })
}

/// One date as written. It may omit a year or month that a neighbour supplies: `June 3-5, 1919`.
#[derive(Clone, Copy, Default)]
struct Piece<'a> {
    year: Option<Digits>,
    month: Option<u64>,
    day: Option<u64>,
    time: Option<&'a str>,
    qualifier: Qualifier,
}

/// A date or a range, by the indexes of its pieces.
#[derive(Clone, Copy)]
enum Item {
    Single(usize),
    /// The whole of a range.
    Throughout(Option<usize>, Option<usize>),
    /// Some one date in a range.
    Within(Option<usize>, Option<usize>),
}

struct Parser<'a> {
    rest: &'a [Token<'a>],
    pieces: Vec<Piece<'a>>,
    could_swap: bool,
    inexact: bool,
}

impl<'a> Parser<'a> {
    fn eat(&mut self, token: Token) -> bool {
        let found = self.rest.first() == Some(&token);
        self.rest = &self.rest[usize::from(found)..];
        found
    }

    fn date(&mut self) -> Result<Date, DateError> {
        let mut items = vec![self.item()?];
        let (mut has_or, mut has_and) = (false, false);
        while !matches!(self.rest, [] | [Mark(',' | ';')]) {
            let comma = self.eat(Mark(',')) || self.eat(Mark(';'));
            let (or, and) = (self.eat(Token::Or), self.eat(Token::And));
            (has_or, has_and) = (has_or || or, has_and || and);
            if !(comma || or || and) || (has_or && has_and) {
                return Err(DateError::Unreadable);
            }
            items.push(self.item()?);
        }
        // A bare list may mean all of its dates, or one of them.
        self.inexact |= items.len() > 1 && !has_or && !has_and;
        self.share_parts();
        let spans = items.iter().map(|&item| self.span(item));
        let mut spans = spans.collect::<Result<Vec<_>, _>>()?;
        // A list can be open only at its own two ends.
        if spans
            .windows(2)
            .any(|pair| pair[0].ends().1.is_none() || pair[1].ends().0.is_none())
        {
            return Err(DateError::Unreadable);
        }
        Ok(Date(match items[..] {
            [Item::Within(..)] => Shape::OneOf(spans),
            [_] => Shape::Plain(spans.remove(0)),
            _ if has_or => Shape::OneOf(spans),
            _ => Shape::AllOf(spans),
        }))
    }

    fn item(&mut self) -> Result<Item, DateError> {
        let qualifier = self.leading_qualifier();
        if self.eat(Token::Between) {
            let start = self.piece(qualifier)?;
            if !(self.eat(Token::And) || self.eat_dash()) {
                return Err(DateError::Unreadable);
            }
            return Ok(Item::Within(
                Some(start),
                Some(self.range_end(start, qualifier)?),
            ));
        }
        // EDTF's open sets include the year named, which "before" and "after" may not.
        if self.eat(Token::Before) {
            self.inexact = true;
            return Ok(Item::Within(None, Some(self.piece(qualifier)?)));
        }
        if self.eat(Token::After) {
            self.inexact = true;
            return Ok(Item::Within(Some(self.piece(qualifier)?), None));
        }
        if self.eat(Token::To) {
            return Ok(Item::Throughout(None, Some(self.piece(qualifier)?)));
        }
        let from = self.eat(Token::From);
        let start = self.piece(qualifier)?;
        let dash = self.eat_dash();
        if self.eat(Token::Present) {
            Ok(Item::Throughout(Some(start), None))
        } else if (dash || from) && self.rest.is_empty() {
            self.inexact = true;
            Ok(Item::Throughout(Some(start), None))
        } else if dash {
            Ok(Item::Throughout(
                Some(start),
                Some(self.range_end(start, qualifier)?),
            ))
        } else {
            Ok(Item::Single(start))
        }
    }

    fn eat_dash(&mut self) -> bool {
        if self.eat(Mark('-')) {
            self.eat(Mark('-'));
            return true;
        }
        self.eat(Token::To) || self.eat(Mark('/'))
    }

    fn leading_qualifier(&mut self) -> Qualifier {
        let uncertain = self.eat(Token::Possibly);
        let approximate = self.eat(Token::Circa) || self.eat(Mark('~'));
        Qualifier {
            approximate,
            uncertain,
        }
    }

    /// The end of a range, which may take its century from the start: `1916-17`, `1920s-30s`.
    fn range_end(&mut self, start: usize, qualifier: Qualifier) -> Result<usize, DateError> {
        let Piece {
            year: Some(first),
            month: None,
            ..
        } = self.pieces[start]
        else {
            return self.piece(qualifier);
        };
        let (short, unspecified) = match *self.rest {
            [Small(short)]
            | [
                Small(short),
                Mark(',' | ';' | '?') | Token::And | Token::Or,
                ..,
            ] => (short, 0),
            [Token::ShortDecade(short), ..] => (short, 1),
            _ => return self.piece(qualifier),
        };
        let value = first.value / 100 * 100 + short;
        if value <= first.value {
            return Err(DateError::NoFullYear);
        }
        self.inexact = true;
        self.rest = &self.rest[1..];
        let year = Some(Digits { value, unspecified });
        Ok(self.keep(
            Piece {
                year,
                ..Piece::default()
            },
            qualifier,
        ))
    }

    fn piece(&mut self, qualifier: Qualifier) -> Result<usize, DateError> {
        let qualifier = qualifier.with(self.leading_qualifier());
        let mut piece = match self.numeric_date()? {
            Some(piece) => piece,
            None => self.date_in_words()?,
        };
        if let [Token::Time(time), rest @ ..] = self.rest {
            piece.time = Some(time);
            self.rest = rest;
        }
        Ok(self.keep(piece, qualifier))
    }

    /// Stores a piece with any qualifier that follows it, and returns its index.
    fn keep(&mut self, mut piece: Piece<'a>, qualifier: Qualifier) -> usize {
        let uncertain = self.eat(Mark('?'));
        let approximate = self.eat(Mark('~')) || self.eat(Token::Circa);
        piece.qualifier = qualifier.with(Qualifier {
            approximate,
            uncertain,
        });
        self.pieces.push(piece);
        self.pieces.len() - 1
    }

    /// The forms whose parts are joined by marks: `6/29/1919`, `1919.06.29`, `29-Jun-1919`.
    fn numeric_date(&mut self) -> Result<Option<Piece<'a>>, DateError> {
        let joins = |a: char, b: char| a == b && "-/.".contains(a);
        let (year, month, day, length) = match *self.rest {
            [
                Year(year),
                Mark(a),
                Small(month) | Month(month),
                Mark(b),
                Small(day),
                ..,
            ]
            | [Small(day), Mark(a), Month(month), Mark(b), Year(year), ..]
            | [Month(month), Mark(a), Small(day), Mark(b), Year(year), ..]
                if joins(a, b) =>
            {
                // 1998.12.3 may be an accession number.
                self.inexact |= a == '.';
                (year, month, Some(day), 5)
            }
            [
                Small(first),
                Mark(a),
                Small(second),
                Mark(b),
                Year(year),
                ..,
            ] if joins(a, b) => {
                self.could_swap |= first != second && first <= 12 && second <= 12;
                let (month, day) = if first > 12 && second <= 12 {
                    (second, first)
                } else {
                    (first, second)
                };
                (year, month, Some(day), 5)
            }
            [
                Small(_),
                Mark(a),
                Small(_) | Month(_),
                Mark(b),
                Small(_),
                ..,
            ] if joins(a, b) => {
                return Err(DateError::NoFullYear);
            }
            [Year(year), Mark('-' | '/' | '.'), Small(month @ 1..=12), ..] => {
                // Outside the standard form, 1950/06 may be two years or an accession number.
                self.inexact = true;
                (year, month, None, 3)
            }
            [
                Small(month @ 1..=12) | Month(month),
                Mark('-' | '/' | '.'),
                Year(year),
                ..,
            ] => (year, month, None, 3),
            _ => return Ok(None),
        };
        self.rest = &self.rest[length..];
        Ok(Some(Piece {
            year: Some(year),
            month: Some(month),
            day,
            ..Piece::default()
        }))
    }

    fn date_in_words(&mut self) -> Result<Piece<'a>, DateError> {
        let no_later_year = |rest: &[Token]| !rest.iter().any(|token| matches!(token, Year(_)));
        let (mut year, month, day, length) = match *self.rest {
            [Small(century @ 1..=21), Token::Century, ..] => (
                Some(Digits {
                    value: (century - 1) * 100,
                    unspecified: 0b11,
                }),
                None,
                None,
                2,
            ),
            [Year(year), Month(month), Small(day), ..] => (Some(year), Some(month), Some(day), 3),
            [Year(year), Month(month), ..] => (Some(year), Some(month), None, 2),
            [Year(year), Mark(','), Month(month), ref rest @ ..] if no_later_year(rest) => {
                match *rest {
                    [Small(day), ..] => (Some(year), Some(month), Some(day), 4),
                    _ => (Some(year), Some(month), None, 3),
                }
            }
            [Year(year), ..] => (Some(year), None, None, 1),
            [Month(month), Small(day), ..] | [Small(day), Month(month), ..] => {
                (None, Some(month), Some(day), 2)
            }
            [Month(month), ..] => (None, Some(month), None, 1),
            [Small(day), ..] => (None, None, Some(day), 1),
            [Token::ShortDecade(_), ..]
            | [Mark('\'' | '’'), Small(_) | Token::ShortDecade(_), ..] => {
                return Err(DateError::NoFullYear);
            }
            _ => return Err(DateError::Unreadable),
        };
        self.rest = &self.rest[length..];
        if year.is_none()
            && let [Year(found), rest @ ..] | [Mark(','), Year(found), rest @ ..] = self.rest
        {
            year = Some(*found);
            self.rest = rest;
        }
        Ok(Piece {
            year,
            month,
            day,
            ..Piece::default()
        })
    }

    /// Fills in each piece's missing month and year from its neighbours.
    fn share_parts(&mut self) {
        let count = self.pieces.len();
        let forward = || (1..count).map(|index| (index, index - 1));
        let backward = || (1..count).rev().map(|index| (index - 1, index));
        for (target, source) in forward().chain(backward()) {
            let (source, target) = (self.pieces[source], &mut self.pieces[target]);
            if target.day.is_some() && source.day.is_some() {
                target.month = target.month.or(source.month);
            }
        }
        for (target, source) in backward().chain(forward()) {
            let is_earlier = source < target;
            let (source, target) = (self.pieces[source], &mut self.pieces[target]);
            if target.year.is_none() && source.year.is_some() && source.month.is_some() {
                target.year = source.year;
                // The 20 of `June 3, 1919-20` may be a year.
                self.inexact |= is_earlier;
            }
        }
    }

    fn span(&mut self, item: Item) -> Result<Span, DateError> {
        match item {
            Item::Single(index) => self.point(index).map(Span::Point),
            Item::Throughout(start, end) | Item::Within(start, end) => {
                let mut bound = |index: Option<usize>| {
                    index.map_or(Ok(End::Open), |index| self.point(index).map(End::Known))
                };
                Span::range(bound(start)?, bound(end)?)
            }
        }
    }

    fn point(&mut self, index: usize) -> Result<Point, DateError> {
        let piece = self.pieces[index];
        let year = piece.year.ok_or(DateError::NoFullYear)?;
        if piece.day.is_some() && piece.month.is_none() {
            return Err(DateError::Unreadable);
        }
        let time = match piece.time {
            Some(_)
                if piece.day.is_none()
                    || piece.qualifier != Qualifier::NONE
                    || year.known().is_none() =>
            {
                return Err(DateError::BadTime);
            }
            Some(time) => self.time(time)?,
            None => None,
        };
        let (month, day) = (piece.month.map(Digits::exact), piece.day.map(Digits::exact));
        Point {
            year,
            month,
            day,
            time,
            ..Point::default()
        }
        .with_qualifier(piece.qualifier)
        .checked()
    }

    /// A time as EDTF spells it. Midnight is how a spreadsheet shows a date that has no time.
    fn time(&mut self, text: &str) -> Result<Option<Box<str>>, DateError> {
        let (clock, zone) = text.split_at(text.find(['z', '+', '-']).unwrap_or(text.len()));
        let (clock, fraction) = clock.split_once('.').unwrap_or((clock, ""));
        self.inexact |= !fraction.is_empty();
        let seconds = if clock.matches(':').count() == 1 {
            ":00"
        } else {
            ""
        };
        let time = format!("{:0>8}{}", format!("{clock}{seconds}"), zone.to_uppercase());
        edtf::check_time(&time)?;
        Ok((time != "00:00:00").then(|| time.into()))
    }
}
