//! Indexes vocab/places.txt.zst. Only the build script includes this file.

use super::place::Place;
use crate::Result;
use crate::vocab::index::writer::Writer;
use crate::vocab::term::About;

pub fn index(text: &str) -> Result<Vec<u8>> {
    let mut writer = Writer::default();
    let mut area = Place::default();
    let mut postal_code = "";
    for line in text.lines() {
        let cells: Vec<&str> = line.split('\t').collect();
        let cell = |position: usize| cells.get(position).copied().unwrap_or_default();
        let (mut term, popularity, code) = match cell(0) {
            "#" => {
                area = Place::default();
                area.country = cell(1).into();
                (area.to_term(), 200, cell(2).to_owned())
            }
            "##" => {
                (area.state, area.county) = (cell(1).into(), String::new());
                postal_code = cell(2).trim_start_matches("US.");
                let popularity = if area.is_in_us() { 190 } else { 90 };
                (area.to_term(), popularity, cell(2).to_owned())
            }
            "###" => {
                area.county = cell(1).into();
                (area.to_term(), 60, cell(2).to_owned())
            }
            name => {
                let town = Place {
                    town: name.into(),
                    point: Some((cell(1).parse()?, cell(2).parse()?)),
                    nearby_counties: cell(5).split_terminator('|').map(String::from).collect(),
                    ..area.clone()
                };
                let (mut term, popularity) = (town.to_term(), 3 * cell(3).parse::<u8>()?);
                term.id = cell(4).into();
                match area.is_in_us() {
                    true => (term, popularity + 30, format!("{name}, {postal_code}")),
                    false => (term, popularity, String::new()),
                }
            }
        };
        term.variants.push(code);
        writer.add_with_popularity(&term, popularity);
    }
    let about = About {
        title: "Places".into(),
        description: "Countries, states, US counties and towns".into(),
        source: "GeoNames".into(),
        id_prefix: "https://sws.geonames.org/".into(),
        ..About::default()
    };
    let mut index = Vec::new();
    writer.finish(&about, &mut index)?;
    Ok(index)
}
