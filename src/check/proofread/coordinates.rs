//! `far-coordinates`: a point that is far from the town that the record names.

use foldhash::HashMap;

use super::role::{Role, header_words};
use super::suspect::{Suspect, excerpt};
use super::table::{Column, Table};
use super::towns::{is_town, parts};
use crate::vocab::places;

/// In kilometres. A view may be taken well outside its town.
const FAR: f32 = 100.0;

/// Latitude and longitude.
type Point = (f32, f32);

pub fn check(table: &Table) -> Vec<Suspect> {
    let named = |words: &[&str]| {
        let has = |column: &&Column| {
            header_words(column.header)
                .iter()
                .any(|word| words.contains(&&**word))
        };
        table
            .columns
            .iter()
            .filter(|column| column.filled > 0)
            .find(has)
    };
    let apart = named(&["latitude", "lat"]).zip(named(&["longitude", "long", "lon", "lng"]));
    let together = || {
        let is_points = |it: &&Column| {
            it.filled > 0
                && it.sample(10).filter(|it| point(it.text).is_some()).count() * 2
                    > it.values.len().min(10)
        };
        table
            .columns
            .iter()
            .find(is_points)
            .map(|column| (column, column))
    };
    let Some(columns) = apart.or_else(together) else {
        return Vec::new();
    };
    let places = table
        .with_role(&[Role::Place])
        .filter(|it| it.index != columns.0.index);
    places
        .take(4)
        .flat_map(|place| far_points(table, place, columns))
        .collect()
}

/// From `31.55, -97.15` or `north=31.55; east=-97.15`.
fn point(text: &str) -> Option<Point> {
    let labelled = |label: &str| text.split_once(label)?.1.split(';').next();
    let (north, east) = labelled("north=")
        .zip(labelled("east="))
        .or_else(|| text.split_once([',', ';']))?;
    degrees(north)
        .zip(degrees(east))
        .filter(|_| north.contains('.'))
}

fn degrees(text: &str) -> Option<f32> {
    text.trim()
        .parse()
        .ok()
        .filter(|it: &f32| it.abs() <= 180.0)
}

pub fn distance(a: Point, b: Point) -> f32 {
    let half = |degrees: f32| (degrees.to_radians() / 2.0).sin().powi(2);
    let chord = half(a.0 - b.0) + a.0.to_radians().cos() * b.0.to_radians().cos() * half(a.1 - b.1);
    12_742.0 * chord.clamp(0.0, 1.0).sqrt().asin()
}

/// Every town that the cell may mean, and whether it names the state or country too.
fn towns(text: &str) -> (Vec<Point>, bool) {
    let all: Vec<_> = parts(text)
        .filter(|part| is_town(part))
        .flat_map(places::named)
        .collect();
    let is_placed = |it: &&places::Place| {
        parts(text).any(|part| part == it.state || (part == it.country && !it.is_in_us()))
    };
    let placed: Vec<Point> = all
        .iter()
        .filter(is_placed)
        .filter_map(|it| it.point)
        .collect();
    match placed.is_empty() {
        true => (all.iter().filter_map(|it| it.point).collect(), false),
        false => (placed, true),
    }
}

fn far_points(table: &Table, place: &Column, (north, east): (&Column, &Column)) -> Vec<Suspect> {
    let is_one_cell = north.index == east.index;
    let at = |record: usize| match is_one_cell {
        true => point(north.text(record)),
        false => degrees(north.text(record)).zip(degrees(east.text(record))),
    };
    let nearest = |towns: &[Point], point: Point| {
        towns
            .iter()
            .map(|&town| distance(town, point))
            .reduce(f32::min)
    };
    let mut known: HashMap<u32, (Vec<Point>, bool)> = HashMap::default();
    // How many of each place's records are near it, and the records that are far from theirs.
    let (mut near, mut far) = (HashMap::<u32, usize>::default(), Vec::new());
    for (record, point) in (0..table.len()).filter_map(|record| Some((record, at(record)?))) {
        let id = place.ids[record];
        let (towns, _) = known.entry(id).or_insert_with(|| towns(place.text(record)));
        match nearest(towns, point) {
            Some(km) if km > FAR => far.push((record, point, km)),
            Some(_) => *near.entry(id).or_default() += 1,
            None => {}
        }
    }
    if far.len() > 1 + near.values().sum::<usize>() / 2 {
        return Vec::new();
    }
    let suspect = |(record, (lat, long), km): (usize, Point, f32)| {
        let id = place.ids[record];
        let (towns, is_placed) = &known[&id];
        let is_near = |point| nearest(towns, point).is_some_and(|km| km <= FAR);
        let lacks_minus = long > 0.0 && is_near((lat, -long));
        // A bare name may be a village that the gazetteer lacks, unless other records are near it.
        if !is_placed && !lacks_minus && !near.contains_key(&id) {
            return None;
        }
        let is_north_right = towns.iter().any(|town| (town.0 - lat).abs() < 0.5);
        let column = if is_north_right { east } else { north };
        let message = format!(
            "These coordinates are {km:.0} km from {}, which {} names. Check both.",
            excerpt(place.text(record)),
            place.name()
        );
        let confidence = if lacks_minus || near.contains_key(&id) {
            88
        } else {
            80
        };
        let mut suspect =
            Suspect::in_record("far-coordinates", column, record, confidence, message)
                .see(table.evidence(place.index, record));
        let text = column.text(record);
        if lacks_minus && !text.contains('=') {
            let number = text.rsplit([',', ';']).next()?.trim_start();
            suspect = suspect.fix([&text[..text.len() - number.len()], "-", number].concat());
        } else if is_near((long, lat)) && !is_one_cell {
            let other = if is_north_right { north } else { east };
            suspect.other_cells = vec![(other.index, text.to_owned())];
            suspect = suspect.fix(other.text(record));
        }
        Some(suspect)
    };
    far.into_iter().filter_map(suspect).collect()
}

#[cfg(test)]
mod tests {
    use super::super::testing::{fixes, numbered};
    use super::*;

    #[test]
    fn a_far_point_is_suspect_and_a_lost_minus_is_put_back() {
        let mut rows = numbered("Place|Latitude|Longitude", 9, |_| {
            "Waco, Texas|31.55|-97.15".into()
        });
        rows[2][2] = "97.15".into();
        rows[4][1] = "41.55".into();
        assert_eq!(fixes(check, &rows), ["B5", "C3 -97.15"]);
    }
}
