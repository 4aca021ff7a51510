//! Single typos: a character left out, added or mistyped, or two neighbours swapped.

/// Calls `visit` with every text one typo away from `text`, some more than once. It tries a to z,
/// the space, and the text's own characters, which gives partial support for other scripts.
pub fn each_typo(text: &str, mut visit: impl FnMut(&str)) {
    let mut alphabet: Vec<char> = ('a'..='z').chain([' ']).chain(text.chars()).collect();
    alphabet.sort_unstable();
    alphabet.dedup();
    let mut typo = String::new();
    let mut emit = |before: &str, middle: &[char], after: &str| {
        typo.clear();
        typo.push_str(before);
        typo.extend(middle);
        typo.push_str(after);
        if typo != text {
            visit(&typo);
        }
    };
    for (at, this) in text.char_indices() {
        let (before, after) = (&text[..at], &text[at + this.len_utf8()..]);
        emit(before, &[], after);
        if let Some(next) = after.chars().next() {
            emit(before, &[next, this], &after[next.len_utf8()..]);
        }
        for &other in &alphabet {
            emit(before, &[other], after);
            emit(before, &[other, this], after);
        }
    }
    for &other in &alphabet {
        emit(text, &[other], "");
    }
}

/// The length in bytes of the longest prefix of `word` that is one typo away from `typed`.
pub fn prefix_with_typo(typed: &str, word: &str) -> Option<usize> {
    let pairs = typed.chars().zip(word.chars());
    let common: usize = pairs
        .take_while(|(a, b)| a == b)
        .map(|(a, _)| a.len_utf8())
        .sum();
    let (typed, rest) = (&typed[common..], &word[common..]);
    let (typed_1, rest_1) = (without_first(typed), without_first(rest));
    let is_swap = typed.chars().next() == rest_1.chars().next()
        && rest.chars().next() == typed_1.chars().next();
    let left_out = rest_1.strip_prefix(typed);
    let mistyped = rest_1.strip_prefix(typed_1);
    let swapped = without_first(rest_1)
        .strip_prefix(without_first(typed_1))
        .filter(|_| is_swap);
    let added = rest.strip_prefix(typed_1);
    let unmatched = left_out.or(mistyped).or(swapped).or(added)?;
    Some(word.len() - unmatched.len())
}

fn without_first(text: &str) -> &str {
    let mut chars = text.chars();
    chars.next();
    chars.as_str()
}
