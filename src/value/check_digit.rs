//! The check digits of standard numbers.

#[derive(Debug, PartialEq, Eq)]
pub enum Fault {
    Length,
    Sum,
}

pub fn isbn(text: &str) -> Result<(), Fault> {
    let digits = digits(text)?;
    match digits.len() {
        10 => modulo_eleven(&digits),
        13 => {
            let weights = [1, 3].iter().cycle();
            let sum: u32 = digits.iter().zip(weights).map(|(d, w)| d * w).sum();
            let adds_up = sum.is_multiple_of(10) && !digits.contains(&10);
            adds_up.then_some(()).ok_or(Fault::Sum)
        }
        _ => Err(Fault::Length),
    }
}

pub fn issn(text: &str) -> Result<(), Fault> {
    match digits(text)? {
        digits if digits.len() == 8 => modulo_eleven(&digits),
        _ => Err(Fault::Length),
    }
}

/// A final X is ten. Hyphens, spaces and a remark such as `(pbk.)` are ignored.
fn digits(text: &str) -> Result<Vec<u32>, Fault> {
    let number = text.split('(').next().unwrap_or(text).trim_end();
    let digit = |(at, c): (usize, char)| match c {
        'X' | 'x' if at + 1 == number.len() => Ok(10),
        _ => c.to_digit(10).ok_or(Fault::Length),
    };
    let written = number.char_indices().filter(|(_, c)| !"- ".contains(*c));
    written.map(digit).collect()
}

fn modulo_eleven(digits: &[u32]) -> Result<(), Fault> {
    let sum: u32 = digits.iter().rev().zip(1..).map(|(d, w)| d * w).sum();
    sum.is_multiple_of(11).then_some(()).ok_or(Fault::Sum)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_wrong_digit_shows() {
        assert_eq!(isbn("0-8044-2957-X (pbk.)"), Ok(()));
        assert_eq!(isbn("978-0-89015-293-5"), Ok(()));
        assert_eq!(isbn("0890152943"), Err(Fault::Sum));
        assert_eq!(isbn("890152934"), Err(Fault::Length));
        assert_eq!(issn("2434-561X"), Ok(()));
        assert_eq!(issn("0364-1928"), Err(Fault::Sum));
    }
}
