//! Finds the words that are one slip from another, and says what the slip was.

use fst::raw::{Fst, Node, Output};

/// Likeliest first. The later kinds turn one real name into another more often.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum SlipKind {
    Swapped,
    /// A letter is doubled, or a double one is single.
    Doubled,
    LeftOut,
    Added,
    OtherVowel,
    OtherLetter,
}

#[derive(Clone, Copy, Debug)]
pub struct Slip {
    pub kind: SlipKind,
    /// The first letters differ, which a typo seldom does.
    pub is_at_start: bool,
    /// Only the last letter differs, as between two forms of a word.
    pub is_at_end: bool,
}

impl Slip {
    /// The two words are one slip apart.
    pub fn between(typed: &str, meant: &str) -> Self {
        let (typed, meant) = (typed.as_bytes(), meant.as_bytes());
        let at = typed.iter().zip(meant).take_while(|(a, b)| a == b).count();
        let longer = if typed.len() > meant.len() {
            typed
        } else {
            meant
        };
        let is_vowel = |word: &[u8]| word.get(at).is_some_and(|it| b"aeiouy".contains(it));
        let kind = if typed.len() == meant.len() {
            match typed.get(at + 1) == meant.get(at + 1) {
                false => SlipKind::Swapped,
                true if is_vowel(typed) && is_vowel(meant) => SlipKind::OtherVowel,
                true => SlipKind::OtherLetter,
            }
        } else if at > 0 && longer[at] == longer[at - 1] {
            SlipKind::Doubled
        } else if typed.len() < meant.len() {
            SlipKind::LeftOut
        } else {
            SlipKind::Added
        };
        Self {
            kind,
            is_at_start: at == 0,
            is_at_end: at + 1 >= longer.len(),
        }
    }

    /// Whether no letter stands in the place of another.
    pub fn keeps_letters(self) -> bool {
        self.kind <= SlipKind::Added
    }
}

/// A node, and the value gathered on the way to it.
type State<'f> = (Node<'f>, Output);

/// The keys that are one slip from `word`, in order and with their values. It follows only the
/// letters that the keys have, which is many times faster than trying every typo.
pub fn neighbours<D: AsRef<[u8]>>(keys: &Fst<D>, word: &str) -> Vec<(String, u64)> {
    let word = word.as_bytes();
    let mut found = Vec::new();
    let mut state = Some((keys.root(), Output::zero()));
    for at in 0..=word.len() {
        let Some(here) = state else { break };
        let mut try_ending = |from: Option<State>, middle: &[u8], rest: usize| {
            let Some(rest) = word.get(rest..) else { return };
            let end = from.and_then(|from| follow(keys, from, rest));
            if let Some((node, output)) = end.filter(|(node, _)| node.is_final()) {
                let key = [&word[..at], middle, rest].concat();
                let value = output.cat(node.final_output()).value();
                let key = Some(key).filter(|key| key != word);
                found.extend(key.and_then(|key| Some((String::from_utf8(key).ok()?, value))));
            }
        };
        try_ending(Some(here), &[], at + 1);
        if let [this, next, ..] = word[at..] {
            try_ending(follow(keys, here, &[next, this]), &[next, this], at + 2);
        }
        // The word's own letter leads to the next position, where the same keys are found.
        for step in here
            .0
            .transitions()
            .filter(|it| word.get(at) != Some(&it.inp))
        {
            let next = Some((keys.node(step.addr), here.1.cat(step.out)));
            try_ending(next, &[step.inp], at);
            try_ending(next, &[step.inp], at + 1);
        }
        state = word.get(at).and_then(|&byte| follow(keys, here, &[byte]));
    }
    found.sort_unstable();
    found.dedup();
    found
}

/// The keys that have the first letter of `word` and are two slips from it, with their values.
pub fn far_neighbours<D: AsRef<[u8]>>(keys: &Fst<D>, word: &str) -> Vec<(String, u64)> {
    let (word, mut found) = (word.as_bytes(), Vec::new());
    // A key so far, with the edit distances from each start of the word to it and to its parent.
    let first: Vec<usize> = (0..=word.len()).collect();
    let mut pending = vec![(
        (keys.root(), Output::zero()),
        Vec::<u8>::new(),
        first,
        Vec::<usize>::new(),
    )];
    while let Some(((node, output), key, row, above)) = pending.pop() {
        if node.is_final() && row[word.len()] == 2 {
            let value = output.cat(node.final_output()).value();
            found.extend(String::from_utf8(key.clone()).ok().map(|key| (key, value)));
        }
        let mut next = vec![key.len() + 1; row.len()];
        let steps = node.transitions();
        for step in steps.filter(|it| !key.is_empty() || word.first() == Some(&it.inp)) {
            for (at, &letter) in word.iter().enumerate() {
                let changed = row[at] + usize::from(letter != step.inp);
                next[at + 1] = changed.min(row[at + 1] + 1).min(next[at] + 1);
                if at > 0 && word[at - 1] == step.inp && key.last() == Some(&letter) {
                    next[at + 1] = next[at + 1].min(above[at - 1] + 1);
                }
            }
            if next.iter().any(|&distance| distance <= 2) {
                let state = (keys.node(step.addr), output.cat(step.out));
                pending.push((
                    state,
                    [&key[..], &[step.inp]].concat(),
                    next.clone(),
                    row.clone(),
                ));
            }
        }
    }
    found.sort_unstable();
    found
}

fn follow<'f, D: AsRef<[u8]>>(keys: &'f Fst<D>, from: State<'f>, text: &[u8]) -> Option<State<'f>> {
    text.iter().try_fold(from, |(node, output), &byte| {
        let step = node.transition(node.find_input(byte)?);
        Some((keys.node(step.addr), output.cat(step.out)))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exactly_the_words_one_slip_away_are_found() {
        let spell = |number: u32| format!("{number:o}").replace(['3', '4', '5', '6', '7'], "");
        let mut words: Vec<String> = (0..20_000).step_by(7).map(spell).collect();
        words.sort();
        words.dedup();
        let keys = fst::Map::from_iter(words.iter().zip(0..)).unwrap();
        for typed in &words {
            let expected = words.iter().cloned().zip(0..);
            let expected = expected.filter(|(word, _)| strsim::osa_distance(word, typed) == 1);
            assert!(expected.eq(neighbours(keys.as_fst(), typed)), "{typed}");
        }
    }

    #[test]
    fn a_slip_is_named() {
        use SlipKind::*;
        for (typed, kind) in [
            ("vlaley", Swapped),
            ("valey", Doubled),
            ("vallley", Doubled),
            ("vally", LeftOut),
            ("valliey", Added),
            ("velley", OtherVowel),
            ("valkey", OtherLetter),
        ] {
            assert_eq!(Slip::between(typed, "valley").kind, kind, "{typed}");
        }
        assert!(Slip::between("valleys", "valley").is_at_end);
        assert!(Slip::between("alley", "valley").is_at_start);
    }
}
