//! Text with blanks. `{Label}` is a blank, and `<…>` is left out unless the blanks directly inside
//! it are filled.

/// Stops the search for readings of a long text that has many.
const MAX_STEPS: usize = 20_000;

/// The names between braces.
pub(super) fn labels(template: &str) -> impl Iterator<Item = &str> {
    let starts = template.split('{').skip(1);
    starts.map(|rest| rest.split('}').next().unwrap_or(rest))
}

/// Fills in the template up to the end of the current `<…>` group. Also returns whether every
/// answer in that group was given.
pub(super) fn fill(
    template: &mut std::str::Chars,
    answer: &impl Fn(&str) -> Option<String>,
) -> (String, bool) {
    let (mut text, mut is_whole) = (String::new(), true);
    while let Some(c) = template.next() {
        match c {
            '>' => break,
            '<' => {
                if let (group, true) = fill(template, answer) {
                    text.push_str(&group);
                }
            }
            '{' => match answer(&template.take_while(|&c| c != '}').collect::<String>()) {
                Some(given) => text.push_str(&given),
                None => is_whole = false,
            },
            _ => text.push(c),
        }
    }
    (text, is_whole)
}

/// One way in which a text fits a template.
#[derive(Clone, Default)]
pub(super) struct Reading<'a> {
    /// Each filled blank's label and text.
    pub answers: Vec<(&'a str, &'a str)>,
    /// A point for each of the template's own characters, and what `judge` gave the answers.
    pub score: usize,
}

/// The reverse of [`fill`]. `judge` scores a text as a label's answer, or refuses it.
pub(super) fn read<'a>(
    template: &'a str,
    text: &'a str,
    judge: &dyn Fn(&str, &str) -> Option<usize>,
) -> Option<Reading<'a>> {
    let mut best: Option<Reading> = None;
    let mut stack = vec![(template, text, 0_usize, Reading::default())];
    for _ in 0..MAX_STEPS {
        let Some((template, text, depth, mut reading)) = stack.pop() else {
            break;
        };
        if template.is_empty() {
            if text.is_empty() && best.as_ref().is_none_or(|best| best.score < reading.score) {
                best = Some(reading);
            }
        } else if let Some(inside) = template.strip_prefix('<') {
            stack.push((after_group(inside), text, depth, reading.clone()));
            stack.push((inside, text, depth + 1, reading));
        } else if let Some(rest) = template.strip_prefix('>') {
            stack.push((rest, text, depth.saturating_sub(1), reading));
        } else if let Some(blank) = template.strip_prefix('{') {
            let (label, rest) = blank.split_once('}').unwrap_or((blank, ""));
            if depth == 0 {
                stack.push((rest, text, depth, reading.clone()));
            }
            let ends = text.char_indices().map(|(at, c)| at + c.len_utf8());
            for (answer, after) in ends.rev().map(|end| text.split_at(end)) {
                if may_follow(rest, after)
                    && let Some(score) = judge(label, answer)
                {
                    let mut longer = reading.clone();
                    longer.answers.push((label, answer));
                    longer.score += score;
                    stack.push((rest, after, depth, longer));
                }
            }
        } else {
            let end = template.find(['<', '>', '{']).unwrap_or(template.len());
            if let Some(after) = text.strip_prefix(&template[..end]) {
                reading.score += end;
                stack.push((&template[end..], after, depth, reading));
            }
        }
    }
    best
}

/// A quick test that spares the search most of the places where an answer could end.
fn may_follow(template: &str, text: &str) -> bool {
    match template.chars().next() {
        None => text.is_empty(),
        Some('{') => true,
        Some('>') => may_follow(&template[1..], text),
        Some('<') => {
            may_follow(&template[1..], text) || may_follow(after_group(&template[1..]), text)
        }
        Some(next) => text.starts_with(next),
    }
}

fn after_group(inside: &str) -> &str {
    let mut rest = inside.chars();
    fill(&mut rest, &|_| None);
    rest.as_str()
}
