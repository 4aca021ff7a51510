//! The ways in which a value can be written.

use std::ops::{BitOr, BitOrAssign};

use strum::VariantArray;

#[derive(Clone, Copy, Debug, PartialEq, Eq, VariantArray)]
pub enum Style {
    /// What the rule asks for.
    Standard,
    /// Wrong under any convention, such as a thirteenth month.
    Impossible,
    /// `unknown`, `n.d.`
    Placeholder,

    /// `1919-06-29`, `1919-06`
    IsoDay,
    /// `6/29/1919`
    NumericDay,
    /// `6/29/19`
    ShortYear,
    /// `June 29, 1919`
    MonthName,
    /// A numeric date that can only be month first.
    MonthFirst,
    DayFirst,
    SlashRange,
    HyphenRange,
    /// `1910~`
    Tilde,
    Circa,
    /// `1920s`, `[1977]`, `1870-1955, bulk 1920-1950`
    Phrase,
    /// `19190629`, `1919/06/29`, `1919-00-00`
    OtherDigits,
    NotADate,
    /// From about 1905, and not a year that a spreadsheet could have damaged.
    Near1905,

    /// A term exactly as its list has it.
    Listed,
    /// `English`
    Name,
    /// `english`
    LowerName,
    /// `en`
    ShortCode,
    /// `text`
    OtherCase,
    /// `Still Image`, `fra`
    Variant,
    /// `Audio` for `Sound`
    Synonym,
    /// Not in a closed list.
    LocalTerm,
    /// Not in an open list.
    Keyword,
    /// A variant of a term in an open list, which may be meant as a keyword.
    NearHeading,

    FinalSeparator,
    Untitled,
}

use Style::*;

/// Styles that say the same thing in different ways, so that a column should choose one.
const RIVALS: [&[Style]; 5] = [
    &[IsoDay, NumericDay, ShortYear, MonthName],
    &[MonthFirst, DayFirst],
    &[SlashRange, HyphenRange],
    &[Tilde, Circa],
    &[Listed, Name, LowerName, ShortCode, OtherCase],
];

impl Style {
    /// The group of rivals that it is in, itself included.
    pub fn rivals(self) -> &'static [Self] {
        let group = RIVALS.into_iter().find(|group| group.contains(&self));
        group.unwrap_or_default()
    }

    /// Whether the standard has something against it.
    pub fn is_nonstandard(self) -> bool {
        !matches!(
            self,
            Standard | IsoDay | MonthFirst | DayFirst | SlashRange | Tilde | Near1905 | Listed
        )
    }

    /// Whether the rule's fixes can bring it to the standard.
    pub fn is_convertible(self) -> bool {
        self.is_nonstandard()
            && !matches!(
                self,
                Impossible
                    | Placeholder
                    | ShortYear
                    | NotADate
                    | LocalTerm
                    | Keyword
                    | NearHeading
                    | Untitled
            )
    }

    /// Completes "This column has ...".
    pub fn description(self) -> &'static str {
        match self {
            Standard | Listed => "values in the standard form",
            Impossible => "values that cannot be read as dates",
            Placeholder => "words for \"not known\"",
            IsoDay => "dates like 1919-06-29",
            NumericDay => "numeric dates that end in the year",
            ShortYear => "two-digit years",
            MonthName => "months in words",
            MonthFirst => "the month before the day",
            DayFirst => "the day before the month",
            SlashRange => "ranges like 1870/1913",
            HyphenRange => "ranges like 1870-1913",
            Tilde => "estimates like 1910~",
            Circa => "estimates like circa 1910",
            Phrase => "dates in free form",
            OtherDigits => "its own pattern of digits",
            NotADate => "text that is not a date",
            Near1905 => "dates from about 1905",
            Name => "names in place of codes",
            LowerName => "lower-case names in place of codes",
            ShortCode => "two-letter codes",
            OtherCase => "its own capitals for terms",
            Variant => "its own spelling of terms",
            Synonym | LocalTerm => "terms of its own",
            Keyword | NearHeading => "keywords of its own",
            FinalSeparator => "a separator after the last value",
            Untitled => "many empty cells",
        }
    }
}

/// A set of styles.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Styles(u32);

impl Styles {
    pub const NONE: Self = Self(0);

    pub fn has(self, style: Style) -> bool {
        self.meets(style.into())
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn iter(self) -> impl Iterator<Item = Style> {
        let mut left = self.0;
        std::iter::from_fn(move || {
            let next = Style::VARIANTS.get(left.trailing_zeros() as usize)?;
            left &= left - 1;
            Some(*next)
        })
    }

    /// These and `style`, if `holds`.
    pub fn and_if(self, holds: bool, style: Style) -> Self {
        if holds { self | style.into() } else { self }
    }
}

impl From<Style> for Styles {
    fn from(style: Style) -> Self {
        Self(1 << style as u32)
    }
}

impl BitOr for Styles {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Styles {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl FromIterator<Style> for Styles {
    fn from_iter<I: IntoIterator<Item = Style>>(styles: I) -> Self {
        styles
            .into_iter()
            .map(Self::from)
            .fold(Self::NONE, BitOr::bitor)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_set_gives_back_each_style() {
        for &style in Style::VARIANTS {
            assert!(Styles::from(style).iter().eq([style]));
        }
    }
}
