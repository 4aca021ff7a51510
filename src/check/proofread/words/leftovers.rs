//! Wording that was never meant for the public: a template's prompts, and a cataloger's asides.

use std::ops::Range;

use super::concordance::{Concordance, Occurrence};
use super::tokens::{Case, Join};
use crate::check::proofread::role::{Role, header_words};
use crate::check::proofread::suspect::Suspect;
use crate::value::lexicon::is_among;

const PLACEHOLDER: &str = "looks like a placeholder. Put the real text in its place, or remove it.";
const ASIDE: &str = "looks like a cataloger's note to self. Settle it, and remove it.";

/// Where wording must stand to be a leftover.
#[derive(Clone, Copy)]
enum Position {
    Anywhere,
    /// First in the cell, a sentence or brackets, as an order is.
    First,
    /// As the whole of a cell, or of what is in brackets.
    Alone,
    /// First inside brackets.
    InBrackets,
}

/// Each is phrases with commas between, where they count, the confidence, and the message's end.
#[rustfmt::skip]
const WORDINGS: [(&str, Position, u8, &str); 7] = [
    ("lorem ipsum,asdf,fixme,tbd,xxxx,xxxxx,yyyy,text goes here,title goes here,name goes here,\
      description goes here,your name here,your text here,click here to enter,click or tap here",
        Position::Anywhere, 85, PLACEHOLDER),
    ("placeholder,todo,tba,tbc,xxx,fill in,to be added,to be determined,to be completed,sample text,\
      title here,name here,date here,description here,object object,undefined,dummy text,\
      delete this row,delete this record,delete me,do not use,test record",
        Position::Alone, 80, PLACEHOLDER),
    ("insert title,insert name,insert date,insert description,insert text,insert year,insert place,\
      enter title,enter name,enter date,enter description,enter text,add title,add description,add date",
        Position::First, 82, PLACEHOLDER),
    ("note to self,fix later,fix this,check later,double check,needs checking,need to check,need to verify,\
      need to confirm,needs verification,needs review,needs rescan,needs to be checked,needs to be rescanned,\
      not online,do not publish,do not upload,do not post,needs scanning",
        Position::Anywhere, 80, ASIDE),
    ("check this,check with,check date,check spelling,please check,please verify,verify this,look up,\
      not sure,i think,i guess,i can't,i cannot,i couldn't,i don't,i'm not,no idea,is this,should this,should we",
        Position::First, 60, ASIDE),
    ("i am,i believe,i assume,i suspect,i have,i could,i did,my guess,check,verify,confirm,fix,rescan,redo", Position::InBrackets, 55, ASIDE),
    ("ask", Position::InBrackets, 80, ASIDE),
];

/// The headers of columns that are there for asides.
const STAFF_WORDS: &str =
    "staff internal admin administrative private cataloger cataloguer qc status workflow";

pub fn check(words: &Concordance) -> Vec<Suspect> {
    let kinds = WORDINGS.iter();
    let (phrases, kinds): (Vec<&str>, Vec<_>) = kinds
        .flat_map(|kind| kind.0.split(',').map(move |phrase| (phrase, kind)))
        .unzip();
    let mut suspects = Vec::new();
    for (index, first, span) in words.find_phrases(&phrases) {
        let (&(_, position, confidence, end), text) = (kinds[index], first.cell.value.text);
        let brackets = brackets_around(text, &span);
        if !stands(position, text, &span, brackets.as_ref()) || is_expected(first, confidence) {
            continue;
        }
        let whole = brackets.clone().unwrap_or(span);
        let found = &text[whole.clone()];
        let suspect = first.suspect("leftover", confidence, format!("\"{found}\" {end}"));
        let suspect = suspect.word(found).at(whole.clone());
        let rest = [text[..whole.start].trim_end(), &text[whole.end..]].concat();
        suspects.push(match brackets.is_some() || rest.trim().is_empty() {
            true => suspect.fix(rest.trim()),
            false => suspect,
        });
    }
    suspects
}

/// A title may say `I think`, but not in brackets.
fn is_expected(first: Occurrence, confidence: u8) -> bool {
    let (column, text) = (first.cell.column, first.cell.value.text);
    let is_bracketed = text[..first.span().start].ends_with(['(', '[']);
    let has_title_case = (1..3)
        .filter_map(|by| first.step(by))
        .find(|it| it.join() == Join::Space)
        .is_some_and(|it| it.case() == Case::Capitalized);
    let is_title =
        (column.role == Role::Title || has_title_case) && confidence < 80 && !is_bracketed;
    let header = header_words(column.header);
    is_title || first.is_quoted() || header.iter().any(|word| is_among(STAFF_WORDS, word))
}

fn stands(
    position: Position,
    text: &str,
    span: &Range<usize>,
    brackets: Option<&Range<usize>>,
) -> bool {
    let has_no_words = |part: &str| !part.contains(char::is_alphanumeric);
    let before = text[..span.start].trim_end();
    match position {
        Position::Anywhere => true,
        Position::First => {
            before.is_empty() || before.ends_with(['.', ';', ':', '(', '[', '{', '-', '*', '?'])
        }
        // Square brackets around a whole value only say that the cataloger supplied it.
        Position::InBrackets => {
            brackets.is_some_and(|it| it.start > 0 && it.start + 1 == span.start)
        }
        Position::Alone => {
            let outer = brackets.cloned().unwrap_or(0..text.len());
            has_no_words(&text[outer.start..span.start]) && has_no_words(&text[span.end..outer.end])
        }
    }
}

/// The brackets, and what is in them, if the phrase is first there.
fn brackets_around(text: &str, span: &Range<usize>) -> Option<Range<usize>> {
    let close = match text[..span.start].chars().next_back()? {
        '(' => ')',
        '[' => ']',
        '{' => '}',
        _ => return None,
    };
    Some(span.start - 1..span.end + text[span.end..].find(close)? + 1)
}
