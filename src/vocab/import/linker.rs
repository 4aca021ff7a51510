//! Turns raw terms into terms, by resolving their links once the whole input has been read.
//!
//! The raw terms are spooled to a file. Only the links between them are held in memory.

use std::collections::{HashMap, HashSet};
use std::io::{self, BufRead, BufReader, Cursor, Read, Seek, Write};
use std::path::Path;
use std::sync::Arc;

use xxhash_rust::xxh3::xxh3_64;

use super::ImportProblem;
use super::raw_term::{RawTerm, Relation, Status, Target, short_id};
use crate::vocab::{Kind, Lookup, Term, Vocabulary};

const BATCH_BYTES: usize = 1 << 16;

trait Spool: Read + Write + Seek {}
impl<T: Read + Write + Seek> Spool for T {}

pub struct Linker {
    /// One raw term per line, as JSON.
    spool: Box<dyn Spool>,
    batch: Vec<u8>,
    /// Hashes of the entries so far, since two files may overlap.
    seen: HashSet<u64>,
    /// The label of each id that is linked to, once it is known.
    labels: HashMap<Box<str>, Option<Box<str>>>,
    /// The hashes of the headings' labels.
    headings: HashSet<u64>,
    count: usize,
    date: String,
}

/// What other records say of a heading, by the hash of its label.
#[derive(Default)]
struct Backlinks {
    variants: HashMap<u64, Vec<String>>,
    narrower: HashMap<u64, Vec<String>>,
}

impl Linker {
    pub fn in_memory() -> Self {
        Self::new(Box::new(Cursor::new(Vec::new())))
    }

    /// The folder for temporary files is often in memory, so the caller names one on disk.
    pub fn in_folder(folder: &Path) -> io::Result<Self> {
        Ok(Self::new(Box::new(tempfile::tempfile_in(folder)?)))
    }

    fn new(spool: Box<dyn Spool>) -> Self {
        Self {
            spool,
            batch: Vec::new(),
            seen: HashSet::new(),
            labels: HashMap::new(),
            headings: HashSet::new(),
            count: 0,
            date: String::new(),
        }
    }

    /// The number of terms so far.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The latest modification date in the records; empty if none has one.
    pub fn date(&self) -> &str {
        &self.date
    }

    pub fn add(&mut self, mut record: RawTerm) -> io::Result<()> {
        record.tidy();
        let identity = format!("{:?} {} {}", record.status, record.id, record.label);
        // A reference may be given once for each of its targets.
        let may_repeat = record.status == Status::Reference;
        if record.label.is_empty() || !(may_repeat || self.seen.insert(hash(&identity))) {
            return Ok(());
        }
        if record.is_heading() {
            self.count += 1;
            self.headings.insert(hash(&record.label));
        }
        if record.date > self.date {
            self.date.clone_from(&record.date);
        }
        for (_, target) in &record.links {
            if let Target::Id(id) = target {
                self.labels.entry(short_id(id).into()).or_default();
            }
        }
        serde_json::to_writer(&mut self.batch, &record)?;
        self.batch.push(b'\n');
        if self.batch.len() >= BATCH_BYTES {
            self.spool.write_all(&self.batch)?;
            self.batch.clear();
        }
        Ok(())
    }

    /// Calls `take` with each term, in the file's order. `earlier` copies of the list supply what
    /// the file leaves out: the labels of absent records, and whether a term is a genre.
    pub fn finish(
        mut self,
        earlier: &[Arc<Vocabulary>],
        take: &mut dyn FnMut(Term) -> Result<(), ImportProblem>,
    ) -> Result<(), ImportProblem> {
        self.seen = HashSet::new();
        self.spool.write_all(&self.batch)?;
        self.find_labels(earlier)?;
        let labels = &self.labels;

        let mut back = Backlinks::default();
        for record in records(&mut self.spool)? {
            let record = record?;
            let (relation, map) = match record.status {
                Status::Heading => (Relation::Broader, &mut back.narrower),
                Status::Reference => (Relation::Use, &mut back.variants),
                Status::Cancelled | Status::Mentioned => continue,
            };
            for label in linked(&record, relation, labels) {
                map.entry(hash(&label))
                    .or_default()
                    .push(record.label.clone());
            }
        }

        let is_heading = |label: &String| self.headings.contains(&hash(label));
        for record in records(&mut self.spool)? {
            let record = record?;
            let mut replaced_by = linked(&record, Relation::Use, labels);
            match record.status {
                Status::Heading => replaced_by.clear(),
                Status::Mentioned => continue,
                // A reference becomes a variant of the targets in this list. It stays a term of its
                // own only to point at targets outside the list.
                Status::Reference => replaced_by.retain(|label| !is_heading(label)),
                Status::Cancelled if is_heading(&record.label) => continue,
                Status::Cancelled => {}
            }
            if !record.is_heading() && replaced_by.is_empty() {
                continue;
            }
            let key = hash(&record.label);
            let mut narrower = linked(&record, Relation::Narrower, labels);
            narrower.extend(back.narrower.remove(&key).unwrap_or_default());
            let mut variants = record.variants.clone();
            variants.extend(back.variants.remove(&key).unwrap_or_default());
            take(Term {
                kind: record
                    .kind()
                    .unwrap_or_else(|| kind_in(earlier, &record.label)),
                broader: linked(&record, Relation::Broader, labels),
                related: linked(&record, Relation::Related, labels),
                narrower: distinct(narrower, &record.label),
                variants: distinct(variants, &record.label),
                replaced_by,
                note: distinct(record.notes, "").join(" "),
                label: record.label,
                id: record.id,
                name: record.name,
            })?;
        }
        Ok(())
    }

    fn find_labels(&mut self, earlier: &[Arc<Vocabulary>]) -> io::Result<()> {
        if self.labels.is_empty() {
            return Ok(());
        }
        for record in records(&mut self.spool)? {
            let record = record?;
            match self.labels.get_mut(short_id(&record.id)) {
                // Prefer the label in a heading's own record to one in a mention of it.
                Some(label) if label.is_none() || record.is_heading() => {
                    *label = Some(record.label.into());
                }
                _ => {}
            }
        }
        for list in earlier {
            if self.labels.values().all(Option::is_some) {
                break;
            }
            for term in list.terms() {
                if let Some(label @ None) = self.labels.get_mut(short_id(&term.id)) {
                    *label = Some(term.label.into());
                }
            }
        }
        Ok(())
    }
}

fn records(spool: &mut Box<dyn Spool>) -> io::Result<impl Iterator<Item = io::Result<RawTerm>>> {
    spool.rewind()?;
    let lines = BufReader::with_capacity(BATCH_BYTES, spool).lines();
    Ok(lines.map(|line| Ok(serde_json::from_str(&line?)?)))
}

/// The labels that a record links to by this relation. An id with no known label is left out.
fn linked(
    record: &RawTerm,
    wanted: Relation,
    labels: &HashMap<Box<str>, Option<Box<str>>>,
) -> Vec<String> {
    let links = record
        .links
        .iter()
        .filter(|(relation, _)| *relation == wanted);
    let found = links.filter_map(|(_, target)| match target {
        Target::Label(label) => Some(label.clone()),
        Target::Id(id) => labels.get(short_id(id))?.as_deref().map(String::from),
    });
    distinct(found.collect(), &record.label)
}

fn distinct(mut texts: Vec<String>, except: &str) -> Vec<String> {
    let mut seen = HashSet::new();
    texts.retain(|text| !text.is_empty() && text != except && seen.insert(hash(text)));
    texts
}

fn kind_in(lists: &[Arc<Vocabulary>], label: &str) -> Kind {
    let kind = lists.iter().find_map(|list| match list.lookup(label) {
        Lookup::Exact(term) => Some(term.kind),
        _ => None,
    });
    kind.unwrap_or_default()
}

fn hash(text: &str) -> u64 {
    xxh3_64(text.as_bytes())
}
