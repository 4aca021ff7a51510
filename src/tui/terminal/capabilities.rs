//! Detects the terminal's colours and character set, and reduces a frame to fit them.

use ratatui::buffer::Buffer;
use ratatui::style::{Color, Style};
use serde::Deserialize;

use crate::value::text::strip_accents;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub enum Colors {
    #[serde(rename = "all")]
    All,
    #[serde(rename = "256")]
    Palette,
    #[serde(rename = "16")]
    Sixteen,
    #[serde(rename = "none")]
    None,
}

/// The steps of each primary in the 256-colour cube.
const LEVELS: [u8; 6] = [0, 95, 135, 175, 215, 255];

/// `variable` gives an environment variable, or nothing if it is unset or empty.
pub fn detect_colors(variable: impl Fn(&str) -> Option<String>) -> Colors {
    let term = variable("TERM").unwrap_or_default();
    match variable("COLORTERM").as_deref() {
        _ if variable("NO_COLOR").is_some() || term == "dumb" || term.starts_with("vt") => {
            Colors::None
        }
        Some("truecolor" | "24bit") => Colors::All,
        _ if term.contains("256") => Colors::Palette,
        _ => Colors::Sixteen,
    }
}

pub fn detect_ascii(variable: impl Fn(&str) -> Option<String>) -> bool {
    let locale = ["LC_ALL", "LC_CTYPE", "LANG"]
        .into_iter()
        .find_map(variable);
    !locale.is_some_and(|locale| locale.to_lowercase().contains("utf"))
}

impl Colors {
    pub fn reduce(self, style: Style) -> Style {
        let reduce = |color: Color| match (self, rgb(color)) {
            (Self::None, _) => None,
            (Self::Palette, Some(parts)) if matches!(color, Color::Rgb(..)) => {
                Some(nearest_of_256(parts))
            }
            (Self::Sixteen, Some(parts)) => Some(nearest_of_16(parts)),
            _ => Some(color),
        };
        Style {
            fg: style.fg.and_then(reduce),
            bg: style.bg.and_then(reduce),
            ..style
        }
    }
}

/// `None` for the sixteen colours that each terminal defines for itself.
pub fn rgb(color: Color) -> Option<[u8; 3]> {
    match color {
        Color::Rgb(red, green, blue) => Some([red, green, blue]),
        Color::Indexed(n @ 232..) => Some([8 + (n - 232) * 10; 3]),
        Color::Indexed(n @ 16..) => {
            Some([36, 6, 1].map(|place| LEVELS[usize::from((n - 16) / place % 6)]))
        }
        _ => None,
    }
}

fn nearest_of_256(wanted: [u8; 3]) -> Color {
    let distance = |color: &Color| {
        rgb(*color)
            .into_iter()
            .flatten()
            .zip(wanted)
            .map(|(a, b)| u32::from(a.abs_diff(b)).pow(2))
            .sum::<u32>()
    };
    let level = |part: u8| {
        (0..6u8)
            .min_by_key(|&n| LEVELS[usize::from(n)].abs_diff(part))
            .unwrap_or(0)
    };
    let [red, green, blue] = wanted.map(level);
    let mean = wanted.into_iter().map(u16::from).sum::<u16>() / 3;
    let grey = (mean.saturating_sub(3) / 10).min(23) as u8;
    [16 + 36 * red + 6 * green + blue, 232 + grey]
        .map(Color::Indexed)
        .into_iter()
        .min_by_key(distance)
        .unwrap_or_default()
}

/// Matches by hue, because the closest of only sixteen colours is often a grey.
fn nearest_of_16([red, green, blue]: [u8; 3]) -> Color {
    let (most, least) = (red.max(green).max(blue), red.min(green).min(blue));
    if most - least < 36 {
        return [Color::Black, Color::DarkGray, Color::Gray, Color::White]
            [usize::from(most > 60) + usize::from(most > 150) + usize::from(most > 225)];
    }
    let [r, g, b] = [red, green, blue].map(f32::from);
    let hue = (3f32.sqrt() * (g - b))
        .atan2(2.0 * r - g - b)
        .to_degrees()
        .rem_euclid(360.0);
    let (dark, bright) = match hue as u16 {
        25..75 => (Color::Yellow, Color::LightYellow),
        75..160 => (Color::Green, Color::LightGreen),
        160..195 => (Color::Cyan, Color::LightCyan),
        195..260 => (Color::Blue, Color::LightBlue),
        260..335 => (Color::Magenta, Color::LightMagenta),
        _ => (Color::Red, Color::LightRed),
    };
    if most > 220 || (dark == Color::Blue && most > 200) {
        bright
    } else {
        dark
    }
}

const PLAIN: [(&str, char); 17] = [
    ("─–—", '-'),
    ("│║", '|'),
    ("┌┐└┘╭╮╰╯", '+'),
    ("✖", 'X'),
    ("○", 'o'),
    ("▲", '!'),
    ("•●✓", '*'),
    ("○", 'o'),
    ("▸→›", '>'),
    ("←", '<'),
    ("↑", '^'),
    ("↓▾", 'v'),
    ("…", '~'),
    ("·", '.'),
    ("█", '#'),
    ("×", 'x'),
    ("ƒ", '='),
];

/// Redraws a frame in ASCII. A letter loses its accent, and anything else is a question mark.
pub fn to_ascii(buffer: &mut Buffer) {
    for cell in buffer
        .content
        .iter_mut()
        .filter(|cell| !cell.symbol().is_ascii())
    {
        let drawn = PLAIN
            .iter()
            .find(|(symbols, _)| symbols.contains(cell.symbol()))
            .map(|(_, plain)| *plain);
        let letter = || {
            strip_accents(cell.symbol())
                .chars()
                .next()
                .filter(char::is_ascii)
        };
        let plain = drawn.or_else(letter).unwrap_or('?');
        cell.set_char(plain);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn colours_and_ascii_are_detected_from_the_environment() {
        for (environment, colors, ascii) in [
            (
                "TERM=xterm-256color COLORTERM=truecolor LANG=en_US.UTF-8",
                Colors::All,
                false,
            ),
            (
                "TERM=tmux-256color LC_ALL=C LANG=C.utf8",
                Colors::Palette,
                true,
            ),
            ("TERM=xterm LANG=en_US.ISO-8859-1", Colors::Sixteen, true),
            (
                "TERM=xterm-256color NO_COLOR=1 LC_CTYPE=UTF-8",
                Colors::None,
                false,
            ),
        ] {
            let variable = |name: &str| {
                environment
                    .split(' ')
                    .find_map(|pair| Some(pair.strip_prefix(name)?.strip_prefix('=')?.to_owned()))
            };
            assert_eq!(
                (detect_colors(variable), detect_ascii(variable)),
                (colors, ascii),
                "{environment}"
            );
        }
    }
}
