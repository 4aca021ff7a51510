//! Holds pictures back until the cursor rests, so that a held key sends none.

use std::time::{Duration, Instant};

/// Just longer than the usual gap between a key's repeats, and too short to be noticed.
const AFTER_ONE_MOVE: Duration = Duration::from_millis(36);
/// Moves that follow each other within this time come from a held key, even one that repeats slowly.
const REPEAT: Duration = Duration::from_millis(110);

#[derive(Default)]
pub struct Debounce {
    last_move: Option<Instant>,
    is_repeating: bool,
}

impl Debounce {
    pub fn note_move(&mut self, now: Instant) {
        self.is_repeating = self
            .last_move
            .replace(now)
            .is_some_and(|last| now - last < REPEAT);
    }

    /// How much longer to wait, or `None` once the cursor has come to rest.
    pub fn remaining(&self, now: Instant) -> Option<Duration> {
        let wait = if self.is_repeating {
            REPEAT
        } else {
            AFTER_ONE_MOVE
        };
        wait.checked_sub(now - self.last_move?)
    }

    pub fn is_key_held(&self, now: Instant) -> bool {
        self.is_repeating && self.remaining(now).is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_held_key_never_comes_to_rest_and_one_press_does_within_50_ms() {
        let (mut debounce, start) = (Debounce::default(), Instant::now());
        let at = |milliseconds| start + Duration::from_millis(milliseconds);
        debounce.note_move(at(0));
        for time in [33, 66, 150, 235] {
            assert!(debounce.remaining(at(time)).is_some());
            debounce.note_move(at(time));
            assert!(debounce.is_key_held(at(time)));
        }
        assert_eq!(debounce.remaining(at(350)), None);
        debounce.note_move(at(1000));
        assert_eq!(debounce.remaining(at(1040)), None);
    }
}
