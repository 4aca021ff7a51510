//! The short words by which a language is recognized. Both functions take lower case.

/// Common in French, Spanish, Italian, Portuguese, German, Dutch or Latin.
#[rustfmt::skip]
pub fn is_foreign_function_word(word: &str) -> bool {
    matches!(word,
        "au" | "aus" | "aux" | "avec" | "con" | "da" | "dans" | "das" | "de" | "dei" | "del" | "della"
        | "dem" | "der" | "des" | "di" | "du" | "een" | "ein" | "eine" | "el" | "en" | "et" | "het"
        | "il" | "im" | "la" | "las" | "le" | "les" | "los" | "mit" | "nach" | "para" | "por" | "pour"
        | "que" | "sur" | "un" | "una" | "und" | "une" | "zur")
}

#[rustfmt::skip]
pub fn is_english_function_word(word: &str) -> bool {
    matches!(word,
        "and" | "are" | "at" | "by" | "for" | "from" | "his" | "her" | "is" | "of" | "on" | "the"
        | "their" | "this" | "to" | "was" | "were" | "with")
}

/// Whether the word is too frequent, in any of these languages, to say anything of its neighbours.
pub fn is_function_word(word: &str) -> bool {
    matches!(word, "a" | "an" | "as" | "in" | "it" | "or" | "s" | "y")
        || is_english_function_word(word)
        || is_foreign_function_word(word)
}
