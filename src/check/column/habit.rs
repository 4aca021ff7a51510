//! From counts of styles to what a column's conventions are.

use strum::VariantArray;

use super::style::{Style, Styles};

/// Fewer cells than this make no convention.
const MIN_CELLS: usize = 3;
/// With no convention of its own, a column needs this many cells to show that it keeps the standard.
const MIN_COLUMN: usize = 5;
/// A style departs from its column when a rival is this many times as common.
const OUTNUMBERED: usize = 3;
/// What could as well be a mistake is a convention only in more than one cell of this many.
const RARE: usize = 10;
/// A column identifies records when at most one cell of this many repeats another.
const RARE_REPEAT: usize = 20;

/// How many of a column's cells have each style.
#[derive(Default)]
pub struct Tally {
    cells: [usize; Style::VARIANTS.len()],
    filled: usize,
    /// The cells that are in some other notation, and not simply wrong.
    nonstandard: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Habit {
    /// False for a column that is too short to tell, which is judged by the standard.
    pub is_settled: bool,
    /// The styles that the standard is against, but that the column keeps to.
    pub conventions: Styles,
    /// The styles that a rival has outnumbered, the standard's own among them.
    pub outnumbered: Styles,
    /// The styles that outnumbered them.
    pub prevailing: Styles,
    /// `MonthFirst` or `DayFirst`, if some dates can only be read that way and none the other.
    pub order: Option<Style>,
    /// The conventions that are worth a note on the header.
    pub noted: Styles,
    /// Whether the column shows that the rule's suspicion does not apply to it.
    pub is_exempt: bool,
}

impl Tally {
    pub fn add(&mut self, styles: Styles) {
        self.counts_of(styles, |count| *count += 1);
    }

    pub fn remove(&mut self, styles: Styles) {
        self.counts_of(styles, |count| *count -= 1);
    }

    fn counts_of(&mut self, styles: Styles, change: impl Fn(&mut usize)) {
        if styles != Styles::NONE {
            change(&mut self.filled);
        }
        if styles.iter().any(|style| {
            style.is_nonstandard() && !matches!(style, Style::Impossible | Style::NotADate)
        }) {
            change(&mut self.nonstandard);
        }
        styles
            .iter()
            .for_each(|style| change(&mut self.cells[style as usize]));
    }

    fn count(&self, style: Style) -> usize {
        self.cells[style as usize]
    }

    /// All that a column decides under a profile that enforces the rule.
    pub fn order_only(&self) -> Habit {
        let order = match (self.count(Style::MonthFirst), self.count(Style::DayFirst)) {
            (1.., 0) => Some(Style::MonthFirst),
            (0, 1..) => Some(Style::DayFirst),
            _ => None,
        };
        Habit {
            order,
            ..Habit::default()
        }
    }

    /// For an identifier, of which `repeats` cells are the same as an earlier one. A column that
    /// often repeats itself holds something else, such as a collection's number.
    pub fn habit_of_repeats(&self, repeats: usize) -> Habit {
        Habit {
            is_exempt: repeats > 1 && repeats * RARE_REPEAT > self.filled,
            ..Habit::default()
        }
    }

    /// `records` counts the sheet's records, whether or not they have a value here.
    pub fn habit(&self, records: usize) -> Habit {
        let mut habit = self.order_only();
        for style in Style::VARIANTS
            .iter()
            .copied()
            .filter(|&style| self.count(style) > 0)
        {
            if let Some(rival) = self.outnumbering(style) {
                habit.outnumbered |= style.into();
                habit.prevailing |= rival.into();
            } else if style.is_nonstandard() && self.is_convention(style, records) {
                habit.conventions |= style.into();
                habit.noted = habit
                    .noted
                    .and_if(self.is_worth_a_note(style, records), style);
            }
        }
        habit.is_settled = self.filled >= MIN_COLUMN
            || habit.conventions != Styles::NONE
            || habit.prevailing.iter().any(Style::is_nonstandard);
        if !habit.is_settled {
            return self.order_only();
        }
        habit.is_exempt = self.count(Style::Near1905) > 0;
        habit
    }

    fn outnumbering(&self, style: Style) -> Option<Style> {
        let rivals = style.rivals().iter().copied();
        let commonest = rivals.max_by_key(|&rival| self.count(rival))?;
        (self.count(commonest) >= self.count(style) * OUTNUMBERED).then_some(commonest)
    }

    fn is_convention(&self, style: Style, records: usize) -> bool {
        // A column that is seldom filled has a habit if its only two cells agree.
        let are_enough = |cells: usize| {
            cells >= MIN_CELLS || (cells > 1 && cells == self.filled && records >= MIN_COLUMN)
        };
        let are_common = |cells: usize| are_enough(cells) && cells * RARE > self.filled;
        let own = self.count(style);
        match style {
            // Most of a column is not mistyped: it has a notation that recto does not know.
            Style::Impossible => own >= MIN_COLUMN && own * 2 > self.filled,
            Style::Placeholder => are_enough(own) || self.filled >= MIN_COLUMN,
            Style::OtherDigits | Style::NotADate | Style::FinalSeparator => are_common(own),
            Style::LocalTerm => are_common(own + self.count(Style::Synonym)),
            Style::Keyword | Style::NearHeading => are_enough(own) || are_common(self.nonstandard),
            Style::Untitled => own >= MIN_COLUMN && own * OUTNUMBERED > self.filled,
            Style::NumericDay | Style::ShortYear | Style::MonthName => {
                let days = style.rivals().iter().filter(|day| day.is_nonstandard());
                are_enough(days.map(|&day| self.count(day)).sum()) || are_common(self.nonstandard)
            }
            // The others bear each other out: a column with `1920s` may well have `ca. 1890`.
            _ => are_enough(self.nonstandard),
        }
    }

    /// Even a column of headings has a few that its list lacks.
    fn is_worth_a_note(&self, style: Style, records: usize) -> bool {
        match style {
            Style::Keyword => self.count(style) * 2 > records.max(self.count(Style::Listed) * 4),
            Style::NearHeading => false,
            Style::Placeholder => self.count(style) >= MIN_CELLS,
            _ => true,
        }
    }
}

impl Habit {
    /// Whether the rule's objection to a value is only to the column's conventions.
    pub fn accepts(&self, styles: Styles) -> bool {
        let mut nonstandard = styles
            .iter()
            .filter(|style| style.is_nonstandard())
            .peekable();
        nonstandard.peek().is_some()
            && nonstandard.all(|style| self.conventions.has(style))
            && !styles.meets(self.outnumbered)
    }

    /// The style that the column uses in place of one of these, if it is not the standard's.
    pub fn instead_of(&self, styles: Styles) -> Option<Style> {
        let lost = styles.iter().filter(|&style| self.outnumbered.has(style));
        let mut rivals = lost.flat_map(|style| style.rivals().iter().copied());
        rivals.find(|&rival| {
            let is_order = matches!(rival, Style::MonthFirst | Style::DayFirst);
            self.prevailing.has(rival) && (self.conventions.has(rival) || is_order)
        })
    }
}
