//! Guessing the code page of text that is not Unicode, by which gives the most plausible words.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    Encoding, ISO_8859_2, MACINTOSH, WINDOWS_1250, WINDOWS_1252, WINDOWS_1254, WINDOWS_1257,
};

/// Each language's letters beyond ASCII. A sheet may mix languages, but a word does not.
type Alphabets = &'static [&'static str];

const WESTERN: Alphabets = &[
    "áéíóúñü",         // Spanish
    "àâçéèêëîïôùûüæœ", // French
    "áàâãçéêíóôõúü",   // Portuguese
    "àçèéíìïòóùúü",    // Italian, Catalan
    "äöüßé",           // German
    "åäöæøé",          // Nordic
    "áéíóúýðþæö",      // Icelandic
];
const CENTRAL: Alphabets = &[
    "ąćęłńóśźż",            // Polish
    "áäčďéěíĺľňóôŕřšťúůýž", // Czech, Slovak
    "áéíóöőúüű",            // Hungarian
    "čćđšž",                // Croatian, Slovene
    "ăâîşţ",                // Romanian
    "äöüßé",                // German
];
const TURKISH: Alphabets = &["âçğıİîöşûü"];
const BALTIC: Alphabets = &["ąčęėįšųūž", "āčēģīķļņšūž", "äõöüšž"];

pub fn guess(sample: &[u8]) -> &'static Encoding {
    let lines = sample
        .split_inclusive(|byte| b"\r\n".contains(byte))
        .filter(|line| !line.is_ascii());
    let evidence: Vec<u8> = lines.flatten().copied().take(1 << 16).collect();
    let score = |encoding, alphabets| plausibility(&evidence, encoding, alphabets);
    let (windows, mac) = (score(WINDOWS_1252, WESTERN), score(MACINTOSH, WESTERN));
    let western = windows.max(mac);

    // The detector does not know Mac Roman, and is easily misled when there are few accents.
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&evidence, false);
    let detected = detector.guess(None, Utf8Detection::Deny);
    let mut best = (
        if mac > windows {
            MACINTOSH
        } else {
            WINDOWS_1252
        },
        western,
    );
    let mut is_latin = detected == WINDOWS_1252;
    for (encoding, alphabets) in [
        (WINDOWS_1250, CENTRAL),
        (ISO_8859_2, CENTRAL),
        (WINDOWS_1254, TURKISH),
        (WINDOWS_1257, BALTIC),
    ] {
        is_latin |= encoding == detected;
        let penalty = match encoding == detected {
            true => 0,
            false => 3 + western.abs() / 4,
        };
        let score = score(encoding, alphabets) - penalty;
        if score > best.1 {
            best = (encoding, score);
        }
    }
    let high = evidence.iter().filter(|byte| !byte.is_ascii()).count() as i64;
    is_latin |= high < 12 || best.1 * 2 > high * 3;
    if is_latin { best.0 } else { detected }
}

/// How much the bytes beyond ASCII look like writing in these alphabets: about 2 for each that does.
fn plausibility(bytes: &[u8], encoding: &'static Encoding, alphabets: Alphabets) -> i64 {
    let text = format!(" {} ", encoding.decode_without_bom_handling(bytes).0);
    let has = |alphabet: &str, c: char| {
        alphabet.contains(c) || c.to_lowercase().all(|lower| alphabet.contains(lower))
    };
    let is_letter = |c: char| alphabets.iter().any(|alphabet| has(alphabet, c));
    let is_mixed = |word: &&str| {
        let letters = || word.chars().filter(|&c| !c.is_ascii() && is_letter(c));
        let fits = |alphabet: &&str| letters().all(|c| has(alphabet, c));
        !alphabets.iter().any(fits)
    };
    let mixed = text.split(|c: char| !c.is_alphabetic()).filter(is_mixed);
    let chars: Vec<char> = text.chars().collect();
    let scores =
        chars
            .windows(3)
            .filter(|around| !around[1].is_ascii())
            .map(|around| match *around {
                // Portuguese has it only before e. Elsewhere it is Hungarian ő, or Estonian.
                [_, 'õ', after] if after != 'e' && alphabets == WESTERN => -2,
                _ => score(around[0], around[1], around[2], is_letter(around[1])),
            });
    scores.sum::<i64>() - 3 * mixed.count() as i64
}

fn score(before: char, c: char, after: char, is_letter: bool) -> i64 {
    let in_word = before.is_alphabetic() && after.is_alphabetic();
    let by_letter = before.is_ascii_alphabetic() || after.is_ascii_alphabetic();
    match c {
        _ if c.is_uppercase() && before.is_lowercase() => -2,
        // Seldom so placed in Western words, and the same bytes are common letters elsewhere.
        'ñ' if by_letter && !"aeiouáéíóú".contains(after) => 1,
        'ì' | 'ò' | 'ù' if in_word => 1,
        'ð' | 'þ' if by_letter => 1,
        _ if is_letter && c.is_lowercase() && by_letter => 2,
        _ if is_letter && by_letter => {
            1 + i64::from(before.is_uppercase() || after.is_uppercase())
                - i64::from(c == 'Ò' || c == 'Õ')
        }
        'à' => 2,
        '’' => 2 + i64::from(in_word && after == 's'),
        '–' | '—' => 2 - i64::from(in_word),
        '“' | '‘' | '¿' | '¡' | '«' if !before.is_alphabetic() => 3,
        'º' | 'ª' | '²' | '³' if !after.is_alphabetic() => 2,
        '£' if after.is_alphabetic() => -1,
        '½' | '¼' | '¾' if before.is_alphabetic() => -1,
        '”' | '»' | '…' | '°' | '©' | '®' | '£' | '€' | '½' | '¼' | '¾' | '×' | '§' | '•'
        | '\u{A0}'
            if !in_word =>
        {
            3
        }
        _ => -1,
    }
}

#[cfg(test)]
mod tests {
    use encoding_rs::{SHIFT_JIS, WINDOWS_1251, WINDOWS_1253};

    use super::*;

    fn misread(encoding: &'static Encoding, texts: &[&str]) -> Vec<String> {
        let read = |text: &&str| {
            let bytes = encoding.encode(text).0;
            let read = guess(&bytes).decode(&bytes).0.into_owned();
            (read != *text).then_some(read)
        };
        texts.iter().filter_map(read).collect()
    }

    #[test]
    fn western_text_stays_western_on_windows_and_mac() {
        let texts = [
            "Café",
            "Peña, José",
            "Müller",
            "The mayor’s house",
            "“Depot”, 1906–1910",
            "São Paulo",
            "© 1920",
            "Émile Zola, à Paris",
            "Tromsø, Ålesund, Færøerne",
            "Calle Nº 5, 2ª planta, £20",
            "Crème brûlée, Città di Forlì, Camões",
        ];
        assert_eq!(misread(WINDOWS_1252, &texts), [""; 0]);
        assert_eq!(misread(MACINTOSH, &texts), [""; 0]);
        let windows_only = ["Tank of 40 m³, 3½ in.", "Þórður á Ísafirði"];
        assert_eq!(misread(WINDOWS_1252, &windows_only), [""; 0]);
    }

    #[test]
    fn other_code_pages_are_recognized() {
        let central = [
            "Ratusz we Wrocławiu, Świętokrzyska",
            "Łódź",
            "Příbram, Mariánské Lázně",
            "Győr, a Petőfi híd és a gyógyfürdő előtt álló gőzhajó, műemlék épületekről készült képeslap",
            "Piaţa Unirii din Iaşi, Brăila",
        ];
        let misread = [
            misread(WINDOWS_1250, &central),
            misread(ISO_8859_2, &["Śląsk, Dąbrowa Górnicza, książka"]),
            misread(WINDOWS_1254, &["Boğaziçi, Kadıköy çarşısı"]),
            misread(
                WINDOWS_1257,
                &["Klaipėdos uostas, Šiaulių gatvė, Panevėžys"],
            ),
            misread(WINDOWS_1251, &["Вид на Москву с Воробьёвых гор"]),
            misread(WINDOWS_1253, &["Άποψη της Ακρόπολης από το λιμάνι"]),
            misread(SHIFT_JIS, &["東京駅の絵はがき"]),
        ];
        assert_eq!(misread.concat(), [""; 0]);
    }
}
