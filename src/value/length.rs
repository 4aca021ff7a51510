//! Lengths as people type them, such as `3 1/2 in`, and their conversion.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Millimeter,
    Centimeter,
    Inch,
    Foot,
}

impl Unit {
    pub fn named(name: &str) -> Option<Self> {
        let name = name.trim().trim_end_matches('.').to_lowercase();
        match name.trim_end_matches('s') {
            "mm" | "millimeter" | "millimetre" => Some(Self::Millimeter),
            "cm" | "centimeter" | "centimetre" => Some(Self::Centimeter),
            "in" | "inch" | "inche" | "\"" | "''" | "”" => Some(Self::Inch),
            "ft" | "foot" | "feet" | "'" => Some(Self::Foot),
            _ => None,
        }
    }

    fn millimeters(self) -> f64 {
        match self {
            Self::Millimeter => 1.0,
            Self::Centimeter => 10.0,
            Self::Inch => 25.4,
            Self::Foot => 304.8,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Length<'a> {
    /// As typed.
    number: &'a str,
    value: f64,
    pub unit: Option<Unit>,
}

impl<'a> Length<'a> {
    pub fn read(text: &'a str) -> Option<Self> {
        let end = text.find(|c: char| !c.is_ascii_digit() && !"./ ".contains(c));
        let (number, unit) = text.split_at(end.unwrap_or(text.len()));
        let value = match number.split_whitespace().collect::<Vec<_>>()[..] {
            [only] => only.parse().ok().or_else(|| fraction(only))?,
            [whole, part] => whole.parse::<f64>().ok()? + fraction(part)?,
            _ => return None,
        };
        let unit = match unit {
            "" => None,
            name => Some(Unit::named(name)?),
        };
        let number = number.trim();
        (value.is_finite() && value > 0.0).then_some(Self {
            number,
            value,
            unit,
        })
    }

    /// The number in `wanted` units: whole if they are metric, and otherwise to the eighth. A number
    /// that needs no conversion stays as typed.
    pub fn number_in(self, wanted: Unit, rounds_up: bool) -> String {
        let Some(unit) = self.unit.filter(|&unit| unit != wanted) else {
            return self.number.to_owned();
        };
        let parts = match wanted {
            Unit::Millimeter | Unit::Centimeter => 1.0,
            Unit::Inch | Unit::Foot => 8.0,
        };
        let exact = self.value * unit.millimeters() / wanted.millimeters() * parts;
        // The margin keeps a floating-point error from rounding a whole number up.
        let rounded = if rounds_up {
            (exact - 1e-9).ceil()
        } else {
            exact.round()
        };
        (rounded.max(1.0) / parts).to_string()
    }
}

fn fraction(text: &str) -> Option<f64> {
    let (above, below) = text.split_once('/')?;
    Some(above.parse::<f64>().ok()? / below.parse::<f64>().ok()?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_are_converted_and_rounded() {
        for (typed, unit, rounds_up, number) in [
            ("3.5 in", Unit::Centimeter, false, "9"),
            ("5 1/2\"", Unit::Centimeter, false, "14"),
            ("4 inches", Unit::Centimeter, false, "10"),
            ("4in.", Unit::Centimeter, true, "11"),
            ("90 mm", Unit::Centimeter, true, "9"),
            ("14cm", Unit::Inch, false, "5.5"),
            ("3 3/8 in", Unit::Inch, false, "3 3/8"),
            ("13.5", Unit::Centimeter, false, "13.5"),
        ] {
            let length = Length::read(typed).unwrap();
            assert_eq!(length.number_in(unit, rounds_up), number, "{typed}");
        }
        for typed in ["", "tall", "3 x 5", "1/0", "3 5", "9 cubits", "0"] {
            assert!(Length::read(typed).is_none(), "{typed}");
        }
    }
}
