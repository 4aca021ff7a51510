//! Telling when findings in different cells have one cause.

use super::finding::Fix;

/// The message without the words that it takes from the cell or from a fix, so that it is the same
/// for `1870-1913` as for `1920-1925`.
pub fn cause(message: &str, cell: &str, fixes: &[Fix]) -> String {
    let is_quoted =
        |word: &str| cell.contains(word) || fixes.iter().any(|fix| fix.value.contains(word));
    let unquoted = message.split('"').step_by(2);
    let words = unquoted.flat_map(|part| part.split([' ', '.', ',', '?', ':']));
    // A short word of the message's own may be in the cell by chance.
    let is_own = |word: &&str| {
        word.len() > 3
            && word.chars().all(char::is_alphabetic)
            && !(word.starts_with(char::is_uppercase) && is_quoted(word))
    };
    words.filter(is_own).collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_value_is_left_out() {
        let of = |message, cell| cause(message, cell, &[]);
        assert_eq!(
            of("Use eng for \"English\".", "English"),
            of("Use ger for \"German\".", "German")
        );
        assert_eq!(
            of("Write this date as 1870/1913.", "1870-1913"),
            of("Write this date as 1910~.", "ca. 1910")
        );
        assert_ne!(
            of("Write this date as 1910~.", "ca. 1910"),
            of("There is no month 13.", "1910-13-01")
        );
    }
}
