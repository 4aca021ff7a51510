//! The ways in which a record states a technical fact, and whether a file bears each one out.

use std::ops::Range;
use std::sync::LazyLock;

use regex::{Captures, Regex};

use crate::media::{Color, Facts, Format, wording};
use crate::profile::rule::Fact;

/// `None` if the file does not say.
type Judge = fn(&Captures, &Facts) -> Option<Verdict>;

pub struct Statement<'a> {
    pub span: Range<usize>,
    fact: Fact,
    captures: Captures<'a>,
    judge: Judge,
}

pub struct Verdict {
    pub is_true: bool,
    /// The statement as it would be for this file.
    pub truth: String,
}

const WHOLE: &str = "[0-9]{1,3}(?:,[0-9]{3})+|[0-9]+";
const TIME_PART: &str =
    r"[0-9]+(?:\.[0-9]+)? ?(?:(?:hours?|minutes?|seconds?)\b|(?:hrs?|mins?|secs?)\b\.?)";

/// `N` is a whole number. Where two patterns match the same text, the first has it.
#[rustfmt::skip]
const WORDINGS: [(Fact, &str, Judge); 13] = [
    (Fact::Format, r"\b(?:image|audio|video|application)/[a-z0-9.+-]*[a-z0-9]|\B\.[a-z][a-z0-9]{2,3}\b|\b(?:JPE?G ?2000|MPEG-?4|QuickTime|JPE?G|TIFF?|JP2|PNG|PDF|MP[34]|WAV|AIFF|FLAC|AVI)\b", format),
    (Fact::Pixels, r"(?<label>resolution:? )?\b(?<a>N)(?<first> ?[wh])? ?[x×] ?(?<b>N)(?: ?[wh]\b)?(?<unit> ?(?:pixels|px)\b)?", pixels),
    (Fact::Pixels, r"\b(?<a>N) ?(?:w pixels|pixels wide)", |said, file| number(said, file.width?, 1)),
    (Fact::Pixels, r"\b(?<a>N) ?(?:h pixels|pixels high)", |said, file| number(said, file.height?, 1)),
    (Fact::Pixels, r"\b(?<a>N) pixels on the long", |said, file| number(said, file.width?.max(file.height?), 1)),
    (Fact::Resolution, r"\b(?<a>N) ?[pd]pi\b", |said, file| number(said, file.ppi?, 1)),
    (Fact::Depth, r"\b(?<a>[0-9]{1,2})[- ]?bits?\b", depth),
    (Fact::Depth, r"\b(?:RGB|CMYK|gr[ae]y ?scale|bitonal)\b", color),
    (Fact::Pages, r"\b(?<a>N) pages?\b", pages),
    (Fact::Size, r"\b(?<a>N)(?:[.,](?<decimals>[0-9]+))? ?(?<unit>[KMG])(?:i?B|(?:ilo|ega|iga)bytes?)\b", size),
    (Fact::Size, r"\b(?<a>N) bytes\b", size),
    (Fact::Time, r"(?<label>ratio:? )?\b(?:(?<hours>[0-9]{1,2}):)?(?<a>[0-9]{1,3}):(?<b>[0-5][0-9])(?:[.:][0-9]{1,3})?\b", clock),
    (Fact::Time, r"\b<TIME>(?:,? (?:and )?<TIME>)*", time_in_units),
];

static PATTERNS: LazyLock<Vec<Regex>> = LazyLock::new(|| {
    let compile = |(_, pattern, _): &(Fact, &str, Judge)| {
        let pattern = pattern
            .replace(">N)", &format!(">{WHOLE})"))
            .replace("<TIME>", TIME_PART);
        Regex::new(&format!("(?i){pattern}")).expect("the pattern is valid")
    };
    WORDINGS.iter().map(compile).collect()
});

/// The statements in that part of the text, in a list for each wording.
pub fn find<'a>(
    text: &'a str,
    part: Range<usize>,
    facts: &[Fact],
) -> Vec<(Fact, Vec<Statement<'a>>)> {
    let wanted = WORDINGS
        .iter()
        .zip(&*PATTERNS)
        .filter(|((fact, ..), _)| facts.contains(fact));
    let of_wording = |(&(fact, _, judge), pattern): (&(Fact, &str, Judge), &Regex)| {
        let statement = |captures: Captures<'a>| {
            let span = captures.get_match().range();
            let span = part.start + span.start..part.start + span.end;
            Statement {
                span,
                fact,
                captures,
                judge,
            }
        };
        (
            fact,
            pattern
                .captures_iter(&text[part.clone()])
                .map(statement)
                .collect(),
        )
    };
    wanted.map(of_wording).collect()
}

impl Statement<'_> {
    pub fn judge(&self, file: &Facts) -> Option<Verdict> {
        (self.judge)(&self.captures, file)
    }

    /// Whether it may give the total of several files.
    pub fn is_additive(&self) -> bool {
        matches!(self.fact, Fact::Pages | Fact::Size | Fact::Time)
    }
}

fn verdict(is_true: bool, truth: impl Into<String>) -> Option<Verdict> {
    Some(Verdict {
        is_true,
        truth: truth.into(),
    })
}

fn value(said: &Captures, group: &str) -> Option<u64> {
    said.name(group)?.as_str().replace(',', "").parse().ok()
}

/// The statement with new numbers in its groups `a` and `b`.
fn with_numbers(said: &Captures, numbers: &[u32]) -> String {
    let (mut text, start) = (said[0].to_owned(), said.get_match().start());
    for (group, number) in ["a", "b"].into_iter().zip(numbers).rev() {
        if let Some(old) = said.name(group) {
            text.replace_range(old.start() - start..old.end() - start, &number.to_string());
        }
    }
    text
}

fn number(said: &Captures, real: u32, slack: u64) -> Option<Verdict> {
    verdict(
        value(said, "a")?.abs_diff(real.into()) <= slack,
        with_numbers(said, &[real]),
    )
}

/// To the nearest `step`, or up or down to it where that changes little.
fn is_rounded(stated: f64, real: f64, step: f64) -> bool {
    let error = (stated - real).abs();
    error <= step / 2.0 || (error < step && error <= real / 4.0)
}

fn format(said: &Captures, file: &Facts) -> Option<Verdict> {
    let (real, text) = (file.format?, said[0].to_lowercase());
    let name = text.rsplit(['/', '.']).next()?.trim_start_matches("x-");
    let squeezed = |name: &str| name.to_lowercase().replace([' ', '-'], "");
    let is_named =
        |format: &Format| format.media_type() == text || squeezed(format.name()) == squeezed(name);
    let stated = Format::all()
        .find(is_named)
        .or_else(|| Format::of_extension(name))?;
    let truth = match text.as_bytes() {
        [b'.', ..] => format!(".{}", real.extension()),
        _ if text.contains('/') => real.media_type().to_owned(),
        _ => real.name().to_owned(),
    };
    verdict(stated.is_like(real), truth)
}

/// Without `w` and `h`, either side may come first.
fn pixels(said: &Captures, file: &Facts) -> Option<Verdict> {
    said.name("unit").or(said.name("label"))?;
    let first = said
        .name("first")
        .map(|mark| mark.as_str().ends_with(['h', 'H']));
    let (width, height) = (file.width?, file.height?);
    let real = if first == Some(true) {
        [height, width]
    } else {
        [width, height]
    };
    let (a, b) = (value(said, "a")?, value(said, "b")?);
    let is = |stated: [u64; 2]| stated == real.map(u64::from);
    let may_swap = first.is_none() || file.is_turned;
    verdict(
        is([a, b]) || (may_swap && is([b, a])),
        with_numbers(said, &real),
    )
}

/// A depth may be for the pixel, with or without its transparency, or for one channel.
fn depth(said: &Captures, file: &Facts) -> Option<Verdict> {
    let (bits, channels) = (file.bits?, file.channels.unwrap_or(1).max(1));
    let each = bits / channels;
    let without_alpha = if file.color == Some(Color::Rgb) {
        each * 3
    } else {
        bits
    };
    verdict(
        [bits, each, without_alpha].contains(&(value(said, "a")? as u32)),
        with_numbers(said, &[bits]),
    )
}

fn color(said: &Captures, file: &Facts) -> Option<Verdict> {
    let real = file.color.filter(|&color| color != Color::Palette)?.name();
    verdict(said[0][..1].eq_ignore_ascii_case(&real[..1]), real)
}

/// One picture may show several pages.
fn pages(said: &Captures, file: &Facts) -> Option<Verdict> {
    let real = file.pages.filter(|_| file.has_pages())?;
    verdict(value(said, "a")? == u64::from(real), wording::pages(real))
}

/// A kilobyte may be 1000 or 1024 bytes, and a megabyte 1000 or 1024 of either.
fn size(said: &Captures, file: &Facts) -> Option<Verdict> {
    let (whole, decimals) = (
        value(said, "a")?,
        said.name("decimals").map_or("", |part| part.as_str()),
    );
    let stated: f64 = format!("{whole}.{decimals}0").parse().ok()?;
    let unit = said.name("unit").map(|unit| unit.as_str().to_uppercase());
    let power = unit
        .and_then(|unit| "KMG".find(&unit))
        .map_or(0, |place| place as i32 + 1);
    let step = 0.1_f64.powi(decimals.len() as i32);
    // Closing zeros may be rounding too, as in 3,000,000 bytes.
    let zeros = (1..12)
        .take_while(|&count| decimals.is_empty() && whole.is_multiple_of(10_u64.pow(count)))
        .count();
    let slack = (10_f64.powi(zeros as i32) / 2.0).min(stated / 10.0);
    let is_true = (0..=power).any(|binary| {
        let real = file.bytes as f64 / 1024_f64.powi(binary) / 1000_f64.powi(power - binary);
        is_rounded(stated, real, step) || (zeros > 0 && (stated - real).abs() <= slack)
    });
    let truth = match (power, decimals.len()) {
        (0, _) if said["a"].contains(',') => format!("{} bytes", with_commas(file.bytes)),
        (0, _) => format!("{} bytes", file.bytes),
        (1, 3) => format!("{} KB", wording::kilobytes(file.bytes)),
        (_, count) => wording::size(file.bytes, count.clamp(1, 2)),
    };
    verdict(is_true, truth)
}

fn with_commas(number: u64) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", with_commas(number / 1000), number % 1000),
    }
}

/// Players differ by a second or so.
fn is_same_time(stated: f64, real: f64, step: f64) -> bool {
    (stated - real).abs() <= 1.5 || is_rounded(stated, real, step)
}

/// Two numbers are minutes and seconds, or else hours and minutes.
fn clock(said: &Captures, file: &Facts) -> Option<Verdict> {
    let real = file.seconds.filter(|_| said.name("label").is_none())?;
    let hours = value(said, "hours");
    let stated = (hours.unwrap_or(0) * 3600 + value(said, "a")? * 60 + value(said, "b")?) as f64;
    let is_true = is_same_time(stated, real, 1.0)
        || (hours.is_none() && real >= 3570.0 && is_same_time(stated * 60.0, real, 60.0));
    verdict(is_true, wording::time_clock(real))
}

fn time_in_units(said: &Captures, file: &Facts) -> Option<Verdict> {
    static PART: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"([0-9]+(?:\.([0-9]+))?) ?([hms])").expect("the pattern is valid")
    });
    let (real, text) = (file.seconds?, said[0].to_lowercase());
    let (mut stated, mut step) = (0.0, 1.0);
    for part in PART.captures_iter(&text) {
        let unit = match &part[3] {
            "h" => 3600.0,
            "m" => 60.0,
            _ => 1.0,
        };
        stated += part[1].parse::<f64>().ok()? * unit;
        step = unit * 0.1_f64.powi(part.get(2).map_or(0, |decimals| decimals.len() as i32));
    }
    let truth = match ["hour", "minute", "second"]
        .iter()
        .any(|word| text.contains(word))
    {
        true => wording::time_in_words(real),
        false => wording::time_abbreviated(real),
    };
    verdict(is_same_time(stated, real, step), truth)
}
