//! Points and boxes on the globe, in decimal degrees.

#[derive(Debug, PartialEq, Eq)]
pub struct Fault {
    pub message: &'static str,
    pub corrected: Option<String>,
}

const OFF_THE_GLOBE: &str =
    "Latitude runs from -90 to 90, and longitude from -180 to 180. Check both.";

fn fault(message: &'static str, corrected: Option<String>) -> Result<(), Fault> {
    Err(Fault { message, corrected })
}

/// `31.77, -95.63`
pub fn point(text: &str) -> Result<(), Fault> {
    let parts: Vec<&str> = text.split(',').map(str::trim).collect();
    let [Some(latitude), Some(longitude)] = parts.iter().map(degrees).collect::<Vec<_>>()[..]
    else {
        return fault(
            "Write latitude, then longitude, in decimal degrees: 31.77, -95.63.",
            None,
        );
    };
    if is_on_globe(latitude, longitude) {
        return Ok(());
    }
    let swapped = is_on_globe(longitude, latitude).then(|| format!("{}, {}", parts[1], parts[0]));
    fault(OFF_THE_GLOBE, swapped)
}

/// `N:33.88, E:-101.75, S:33.75, W:-101.88`, with the edges in any order.
pub fn bounds(text: &str) -> Result<(), Fault> {
    let parts: Vec<&str> = text.split(',').map(str::trim).collect();
    let edge = |label: &str| {
        let written = parts
            .iter()
            .find_map(|part| part.strip_prefix(label))?
            .trim();
        Some((written, degrees(&written)?))
    };
    let (4, [Some(north), Some(east), Some(south), Some(west)]) =
        (parts.len(), ["N:", "E:", "S:", "W:"].map(edge))
    else {
        return fault(
            "Give four edges in decimal degrees: N:33.88, E:-101.75, S:33.75, W:-101.88.",
            None,
        );
    };
    let swapped = |one: &str, other: &str| {
        let (Some((first, _)), Some((second, _))) = (edge(one), edge(other)) else {
            return None;
        };
        let parts = parts.iter().map(|part| match part {
            _ if part.starts_with(one) => part.replace(first, second),
            _ if part.starts_with(other) => part.replace(second, first),
            _ => (*part).to_owned(),
        });
        Some(parts.collect::<Vec<_>>().join(", "))
    };
    // A box across the 180th meridian has its west edge in the east, and its east edge in the west.
    let crosses_meridian = west.1 > 0.0 && east.1 < 0.0;
    if !is_on_globe(north.1, east.1) || !is_on_globe(south.1, west.1) {
        fault(OFF_THE_GLOBE, None)
    } else if north.1 < south.1 {
        fault(
            "The north edge is below the south edge. Swap them.",
            swapped("N:", "S:"),
        )
    } else if east.1 < west.1 && !crosses_meridian {
        fault(
            "The east edge is west of the west edge. Swap them.",
            swapped("E:", "W:"),
        )
    } else {
        Ok(())
    }
}

fn degrees(text: &&str) -> Option<f64> {
    let is_decimal = text.bytes().all(|byte| b"0123456789.+-".contains(&byte));
    text.parse().ok().filter(|_| is_decimal)
}

fn is_on_globe(latitude: f64, longitude: f64) -> bool {
    latitude.abs() <= 90.0 && longitude.abs() <= 180.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn swapped_numbers_are_put_back() {
        assert_eq!(
            point("-95.6, 31.7").unwrap_err().corrected.unwrap(),
            "31.7, -95.6"
        );
        assert!(point("NaN, 1").is_err() && point("1, 2, 3").is_err());
        assert_eq!(
            bounds("N:2, E:-9, S: 1, W:-8")
                .unwrap_err()
                .corrected
                .unwrap(),
            "N:2, E:-8, S: 1, W:-9"
        );
        assert_eq!(bounds("N:60, E:-170, S:50, W:170"), Ok(()));
    }
}
