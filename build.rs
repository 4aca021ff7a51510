//! Indexes the lists in vocab/, so that the binary embeds them ready to search.

#[path = "src/value"]
mod value {
    pub mod fold;
}

#[path = "src/vocab"]
mod vocab {
    pub mod term;
    pub mod places {
        #[expect(dead_code, reason = "the program uses the rest")]
        pub mod place;
        pub mod source;
    }
    pub mod index {
        pub mod format;
        pub mod writer;
    }
}

use std::collections::BTreeMap;
use std::error::Error;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::{env, fs};

use vocab::index::writer::Writer;
use vocab::term::{About, Kind, Term};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    println!("cargo::rerun-if-changed=vocab");
    for entry in fs::read_dir("vocab")? {
        let path = entry?.path();
        let file_name = path.file_name().unwrap_or_default().to_string_lossy();
        if let Some((name, _)) = file_name.split_once(".tsv") {
            let (about, writer) =
                list(&path).map_err(|error| format!("{}: {error}", path.display()))?;
            if name == "lcsh" {
                write_subdivisions(&writer.subdivisions(), &out)?;
            }
            let mut index = Vec::new();
            writer.finish(&about, &mut index)?;
            fs::write(out.join(format!("{name}.index")), index)?;
        }
    }
    fs::write(out.join("dictionary.fst"), dictionary()?)?;
    fs::write(out.join("lexicon.fst"), lexicon()?)?;
    let places = vocab::places::source::index(&read(Path::new("vocab/places.txt.zst"))?)?;
    fs::write(out.join("places.index"), places)?;
    for name in ["leads", "misspellings"] {
        let lines = read(Path::new(&format!("vocab/{name}.txt.zst")))?;
        let set = fst::Set::from_iter(lines.lines())?;
        fs::write(out.join(format!("{name}.fst")), set.as_fst().as_bytes())?;
    }
    Ok(())
}

/// A line says how many letters to drop from the last word, then has the letters to add, and then
/// the bits that src/vocab/spelling/dictionary.rs reads. Each number is one character, from `0` up.
fn dictionary() -> Result<Vec<u8>> {
    let (mut map, mut word) = (fst::MapBuilder::memory(), Vec::new());
    for line in read(Path::new("vocab/dictionary.txt.zst"))?.lines() {
        let [dropped, added @ .., bits] = line.as_bytes() else {
            return Err("a dictionary line is too short".into());
        };
        word.truncate(word.len() - usize::from(dropped - b'0'));
        word.extend_from_slice(added);
        map.insert(&word, u64::from(bits - b'0'))?;
    }
    Ok(map.into_inner()?)
}

/// Maps each word or phrase, in lower case, to the bits that src/value/lexicon.rs reads: one for each
/// tag letter, and above those one for each capital.
fn lexicon() -> Result<Vec<u8>> {
    let mut map = fst::MapBuilder::memory();
    for line in read(Path::new("vocab/lexicon.txt.zst"))?.lines() {
        let (text, tags) = line.split_once('\t').ok_or("a lexicon line has no tab")?;
        let capitals = (26..).zip(text.bytes());
        let capitals = capitals.filter_map(|(bit, c)| c.is_ascii_uppercase().then_some(bit));
        let bits = tags.bytes().map(|tag| tag - b'a').chain(capitals);
        map.insert(text.to_ascii_lowercase(), bits.map(|bit| 1 << bit).sum())?;
    }
    Ok(map.into_inner()?)
}

/// A list is `# key: value` lines, a line of column names, and then a term a line.
fn list(path: &Path) -> Result<(About, Writer)> {
    let text = read(path)?;
    let mut lines = text.lines().peekable();
    let mut about = About::default();
    while let Some(line) = lines.next_if(|line| line.starts_with("# ")) {
        match line[2..].split_once(": ") {
            Some(("title", value)) => about.title = value.into(),
            Some(("description", value)) => about.description = value.into(),
            Some(("source", value)) => about.source = value.into(),
            Some(("date", value)) => about.date = value.into(),
            Some(("complete", value)) => about.complete = value == "yes",
            Some(("id-prefix", value)) => about.id_prefix = value.into(),
            _ => return Err(format!("unknown setting: {line}").into()),
        }
    }
    let columns: Vec<&str> = lines.next().ok_or("no columns")?.split('\t').collect();
    let mut writer = Writer::default();
    for line in lines {
        writer.add(&term(&columns, line)?);
    }
    Ok((about, writer))
}

/// Writes a line of spellings for each subdivision, and a map from its folded words to its rank and
/// the line's offset, as src/vocab/spelling/subdivisions.rs reads them.
fn write_subdivisions(ranked: &[&str], out: &Path) -> Result<()> {
    let mut by_key: BTreeMap<String, (u64, Vec<&str>)> = BTreeMap::new();
    for (rank, &text) in (0..).zip(ranked) {
        let key = value::fold::fold_words(text);
        by_key.entry(key).or_insert((rank, Vec::new())).1.push(text);
    }
    let (mut map, mut lines) = (fst::MapBuilder::memory(), String::new());
    for (key, (rank, spellings)) in by_key {
        map.insert(key, (lines.len() as u64) << 16 | rank)?;
        lines += &(spellings.join("\t") + "\n");
    }
    fs::write(out.join("subdivisions.fst"), map.into_inner()?)?;
    Ok(fs::write(out.join("subdivisions.txt"), lines)?)
}

fn read(path: &Path) -> Result<String> {
    if path.extension().is_none_or(|extension| extension != "zst") {
        return Ok(fs::read_to_string(path)?);
    }
    let mut text = String::new();
    ruzstd::decoding::StreamingDecoder::new(&fs::read(path)?[..])?.read_to_string(&mut text)?;
    Ok(text)
}

fn term(columns: &[&str], line: &str) -> Result<Term> {
    let mut term = Term::default();
    for (&column, cell) in columns.iter().zip(line.split('\t')) {
        match (column, cell) {
            (_, "") => {}
            ("label", _) => term.label = cell.into(),
            ("id", _) => term.id = cell.into(),
            ("name", _) => term.name = cell.into(),
            ("note", _) => term.note = cell.into(),
            ("variants", _) => term.variants = cell.split('|').map(String::from).collect(),
            ("use", _) => term.replaced_by = cell.split('|').map(String::from).collect(),
            ("kind", "subject") => term.kind = Kind::Subject,
            ("kind", "genre") => term.kind = Kind::Genre,
            ("kind", "both") => term.kind = Kind::Both,
            _ => return Err(format!("cannot read the {column} of: {line}").into()),
        }
    }
    Ok(term)
}
