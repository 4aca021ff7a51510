//! The style of each thing on screen, read from a theme file.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use anyhow::bail;
use ratatui::style::{Color, Modifier, Style};
use serde::{Deserialize, Deserializer, de::Error};

use crate::check::Severity;
use crate::profile::{advice, read_toml};
use crate::tui::terminal::Colors;
use crate::xdg;

const BUNDLED: [(&str, &str); 5] = [
    ("default", include_str!("../../../themes/default.toml")),
    ("dark", include_str!("../../../themes/dark.toml")),
    ("light", include_str!("../../../themes/light.toml")),
    (
        "high-contrast",
        include_str!("../../../themes/high-contrast.toml"),
    ),
    (
        "colour-blind",
        include_str!("../../../themes/colour-blind.toml"),
    ),
];

#[derive(Clone, Debug, Default)]
pub struct Theme {
    pub text: Style,
    pub faint: Style,
    pub heading: Style,
    pub border: Style,
    pub bar: Style,
    pub key: Style,
    pub cursor: Style,
    pub selection: Style,
    pub highlight: Style,
    pub error: Style,
    pub warning: Style,
    pub note: Style,
    pub good: Style,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ThemeFile {
    #[serde(default, rename = "format")]
    _format: u32,
    styles: BTreeMap<String, StyleSpec>,
}

struct StyleSpec(Style);

impl Theme {
    pub fn names() -> Vec<String> {
        let files = user_folder()
            .and_then(|folder| fs::read_dir(folder).ok())
            .into_iter()
            .flatten()
            .flatten();
        let mut own: Vec<String> = files
            .filter_map(|file| Some(file.file_name().to_str()?.strip_suffix(".toml")?.to_owned()))
            .collect();
        own.retain(|name| BUNDLED.iter().all(|(bundled, _)| bundled != name));
        own.sort();
        BUNDLED
            .iter()
            .map(|(name, _)| name.to_string())
            .chain(own)
            .collect()
    }

    /// Loads the user's theme of that name, or else the bundled one. Styles that it leaves out come
    /// from the default theme.
    pub fn load(name: &str, colors: Colors) -> anyhow::Result<Self> {
        let own = user_folder()
            .map(|folder| folder.join(format!("{name}.toml")))
            .filter(|path| path.is_file());
        let file: ThemeFile = match (own, BUNDLED.iter().find(|(bundled, _)| *bundled == name)) {
            (Some(path), _) => read_toml(&path)?,
            (None, Some((_, text))) => toml::from_str(text)?,
            (None, None) => bail!(
                "there is no theme named `{name}`.{}",
                advice(name, Self::names().iter().map(String::as_str))
            ),
        };
        let mut theme = Self::default();
        let mut styles = theme.styles();
        let roles = styles.each_ref().map(|(role, _)| *role);
        for (role, StyleSpec(style)) in toml::from_str::<ThemeFile>(BUNDLED[0].1)?
            .styles
            .into_iter()
            .chain(file.styles)
        {
            let Some((_, slot)) = styles.iter_mut().find(|(known, _)| *known == role) else {
                bail!(
                    "the theme {name} has an unknown style `{role}`.{}",
                    advice(&role, roles)
                );
            };
            **slot = colors.reduce(style);
        }
        if colors == Colors::None {
            let reversed = Style::new().add_modifier(Modifier::REVERSED);
            (theme.bar, theme.cursor, theme.selection) = (
                reversed,
                reversed.add_modifier(Modifier::BOLD | Modifier::UNDERLINED),
                reversed,
            );
        }
        Ok(theme)
    }

    pub fn severity(&self, severity: Severity) -> Style {
        match severity {
            Severity::Error => self.error,
            Severity::Warning => self.warning,
            Severity::Note => self.note,
        }
    }

    fn styles(&mut self) -> [(&'static str, &mut Style); 13] {
        [
            ("text", &mut self.text),
            ("faint", &mut self.faint),
            ("heading", &mut self.heading),
            ("border", &mut self.border),
            ("bar", &mut self.bar),
            ("key", &mut self.key),
            ("cursor", &mut self.cursor),
            ("selection", &mut self.selection),
            ("highlight", &mut self.highlight),
            ("error", &mut self.error),
            ("warning", &mut self.warning),
            ("note", &mut self.note),
            ("good", &mut self.good),
        ]
    }
}

fn user_folder() -> Option<PathBuf> {
    Some(xdg::config_dir()?.join("themes"))
}

/// Severity is shown by shape as well as by colour.
pub fn symbol(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "✖",
        Severity::Warning => "▲",
        Severity::Note => "•",
    }
}

/// Reads `bold red on #202020`.
impl<'de> Deserialize<'de> for StyleSpec {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        let color = |word: &str| {
            word.parse::<Color>().map_err(|_| {
                D::Error::custom(format!(
                    "{word:?} is not a colour; use a name such as red, 0-255, or #rrggbb"
                ))
            })
        };
        let (mut style, mut words) = (Style::new(), text.split_whitespace());
        while let Some(word) = words.next() {
            style = match word {
                "bold" => style.add_modifier(Modifier::BOLD),
                "dim" => style.add_modifier(Modifier::DIM),
                "italic" => style.add_modifier(Modifier::ITALIC),
                "underlined" => style.add_modifier(Modifier::UNDERLINED),
                "reversed" => style.add_modifier(Modifier::REVERSED),
                "on" => style.bg(color(words.next().unwrap_or_default())?),
                _ => style.fg(color(word)?),
            };
        }
        Ok(Self(style))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tui::terminal::capabilities::rgb;

    /// The WCAG contrast ratio. The minimum is 3 for large or bold text, and 4.5 for other text.
    fn contrast(a: Color, b: Color) -> f64 {
        let luminance = |color| {
            let linear = |part: u8| {
                ((f64::from(part) / 255.0 + 0.055) / 1.055).powf(2.4) * f64::from(part.min(1))
            };
            rgb(color)
                .unwrap()
                .into_iter()
                .zip([0.2126, 0.7152, 0.0722])
                .map(|(part, weight)| linear(part) * weight)
                .sum::<f64>()
                + 0.05
        };
        (luminance(a) / luminance(b)).max(luminance(b) / luminance(a))
    }

    #[test]
    fn every_theme_is_legible_and_the_default_on_black_and_on_white() {
        for (name, _) in BUNDLED {
            let mut theme = Theme::load(name, Colors::All).unwrap();
            let (backgrounds, least) = theme.text.bg.map_or(
                (vec![Color::Rgb(0, 0, 0), Color::Rgb(255, 255, 255)], 3.5),
                |background| (vec![background], 4.5),
            );
            for (role, style) in theme
                .styles()
                .into_iter()
                .filter(|(role, style)| *role != "border" && style.fg.is_some())
            {
                for &background in &backgrounds {
                    assert!(
                        contrast(style.fg.unwrap(), style.bg.unwrap_or(background)) >= least,
                        "{name} {role}"
                    );
                }
            }
        }
    }

    #[test]
    fn with_sixteen_colours_no_text_matches_its_background() {
        for (name, _) in BUNDLED {
            let mut theme = Theme::load(name, Colors::Sixteen).unwrap();
            let background = theme.text.bg;
            assert_ne!(theme.error.fg, theme.warning.fg, "{name}");
            for (role, style) in theme
                .styles()
                .into_iter()
                .filter(|(_, style)| style.fg.is_some())
            {
                assert!(
                    style.fg != style.bg.or(background) && style.fg.and_then(rgb).is_none(),
                    "{name} {role}"
                );
            }
        }
    }
}
