//! A matcher for one pattern or many, which is quick to build.
//!
//! Compiling a profile's regular expressions takes far longer than checking a small sheet with them,
//! mostly because a class such as `\w` covers all of Unicode. This matcher leaves out the
//! characters that Western texts lack, and declines a text that has one.

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson::{Compiler, Config, WhichCaptures};
use regex_automata::{Input, MatchKind};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Repetition};

/// Latin letters, dashes and quotation marks.
const ALPHABET: [(char, char); 2] = [('\0', '\u{17f}'), ('\u{2010}', '\u{2027}')];
const MAX_BYTES: usize = 1 << 20;

#[derive(Clone, Debug)]
pub struct LightRegex {
    dfa: DFA,
    cache: Cache,
}

impl LightRegex {
    /// `None` if a pattern is invalid, or they are very large.
    pub fn new(sources: &[&str]) -> Option<Self> {
        thread_local! {
            // A compiler has large buffers, which it reuses.
            static COMPILER: Compiler = {
                let config = Config::new().which_captures(WhichCaptures::None);
                let mut compiler = Compiler::new();
                compiler.configure(config.nfa_size_limit(Some(MAX_BYTES)));
                compiler
            };
        }
        let alphabet = ClassUnicode::new(ALPHABET.map(|(a, z)| ClassUnicodeRange::new(a, z)));
        let parse = |source: &&str| Some(narrowed(regex_syntax::parse(source).ok()?, &alphabet));
        let hirs: Vec<Hir> = sources.iter().map(parse).collect::<Option<_>>()?;
        let nfa = COMPILER.with(|compiler| compiler.build_many_from_hir(&hirs).ok())?;
        let config = DFA::config().unicode_word_boundary(true);
        let config = config.match_kind(MatchKind::All);
        let dfa = DFA::builder().configure(config).build_from_nfa(nfa).ok()?;
        let cache = dfa.create_cache();
        Some(Self { dfa, cache })
    }

    /// `None` if the text has a character outside the alphabet, or outside ASCII where the pattern has `\b`.
    pub fn is_match(&mut self, text: &str) -> Option<bool> {
        let input = known_input(text)?.earliest(true);
        let found = self.dfa.try_search_fwd(&mut self.cache, &input).ok()?;
        Some(found.is_some())
    }

    /// Calls `on_match` at least once with the index of each pattern that matches, in one pass.
    /// Declines the same texts as [`Self::is_match`].
    pub fn for_each_match(&mut self, text: &str, mut on_match: impl FnMut(usize)) -> Option<()> {
        let Self { dfa, cache } = self;
        let mut visit = |state: LazyStateID, cache: &Cache| {
            if state.is_match() {
                for index in 0..dfa.match_len(cache, state) {
                    on_match(dfa.match_pattern(cache, state, index).as_usize());
                }
            }
            (!state.is_quit()).then_some(())
        };
        let mut state = dfa.start_state_forward(cache, &known_input(text)?).ok()?;
        let mut rest = text.as_bytes();
        loop {
            // Nearly every byte leads from one ordinary, known state to another.
            while let [byte, after @ ..] = rest
                && !state.is_tagged()
            {
                let next = dfa.next_state_untagged(cache, state, *byte);
                if next.is_tagged() {
                    break;
                }
                (state, rest) = (next, after);
            }
            let [byte, after @ ..] = rest else { break };
            (state, rest) = (dfa.next_state(cache, state, *byte).ok()?, after);
            visit(state, cache)?;
        }
        visit(dfa.next_eoi_state(cache, state).ok()?, cache)
    }
}

fn known_input(text: &str) -> Option<Input<'_>> {
    let is_known = |c| ALPHABET.iter().any(|&(a, z)| (a..=z).contains(&c));
    (text.is_ascii() || text.chars().all(is_known)).then(|| Input::new(text))
}

/// The pattern without its groups, and with each class cut down to the alphabet.
fn narrowed(hir: Hir, alphabet: &ClassUnicode) -> Hir {
    let each = |parts: Vec<Hir>| Vec::from_iter(parts.into_iter().map(|it| narrowed(it, alphabet)));
    match hir.into_kind() {
        HirKind::Class(Class::Unicode(mut class)) => {
            class.intersect(alphabet);
            Hir::class(Class::Unicode(class))
        }
        HirKind::Class(class) => Hir::class(class),
        HirKind::Repetition(repetition) => Hir::repetition(Repetition {
            sub: Box::new(narrowed(*repetition.sub, alphabet)),
            ..repetition
        }),
        HirKind::Capture(capture) => narrowed(*capture.sub, alphabet),
        HirKind::Concat(parts) => Hir::concat(each(parts)),
        HirKind::Alternation(parts) => Hir::alternation(each(parts)),
        HirKind::Literal(literal) => Hir::literal(literal.0),
        HirKind::Look(look) => Hir::look(look),
        HirKind::Empty => Hir::empty(),
    }
}

#[cfg(test)]
mod tests {
    use regex::Regex;

    use super::*;

    #[test]
    fn it_agrees_with_the_full_matcher_or_declines() {
        let patterns = [
            r"^\p{Lu}\w+$",
            r"(?i)\bcafé\b",
            r"[^\x00-\x7f]",
            r"(?P<at>\s–\s|’s)",
            r"\p{Han}*$",
            r"\p{Han}",
            r"^.{4}$",
            r"\B",
        ];
        for pattern in patterns {
            let (light, full) = (LightRegex::new(&[pattern]), Regex::new(pattern).unwrap());
            let mut light = light.unwrap();
            for text in ["", "a", "Łódź", "CAFÉ", "cafés", "Ann’s", "1 – 2"] {
                let may_decline = !text.is_ascii() && pattern.to_lowercase().contains(r"\b");
                let answer = light.is_match(text);
                let is_right = answer.map_or(may_decline, |answer| answer == full.is_match(text));
                assert!(is_right, "{pattern} on {text}");
            }
            assert_eq!(light.is_match("東京"), None);
        }
        assert!(LightRegex::new(&["("]).is_none());
    }

    #[test]
    fn one_pass_finds_every_pattern_that_matches() {
        let patterns = ["^a", "b+", "ab$", "", r"\bc"];
        let mut light = LightRegex::new(&patterns).unwrap();
        for text in ["", "ab", "bab c", "ac"] {
            let mut found = [false; 5];
            light.for_each_match(text, |it| found[it] = true).unwrap();
            let expected = patterns.map(|it| Regex::new(it).unwrap().is_match(text));
            assert_eq!(found, expected, "{text}");
        }
        assert_eq!(light.for_each_match("é c", |_| {}), None);
    }
}
