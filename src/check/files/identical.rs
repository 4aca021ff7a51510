//! Finding files with the same bytes. A file is read only if another has its size.

use std::cell::OnceCell;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use foldhash::HashMap;
use xxhash_rust::xxh3::Xxh3;

use crate::media::Facts;

/// Uncompressed scans often share a size, so a piece from the middle is compared first.
const SAMPLE_BYTES: u64 = 64 << 10;

#[derive(Default)]
pub struct SeenFiles {
    sheet: usize,
    files: Vec<Seen>,
    by_path: HashMap<PathBuf, usize>,
    by_size: HashMap<u64, SameSize>,
}

struct Seen {
    path: PathBuf,
    sheet: usize,
    row: usize,
    hash: OnceCell<Option<u128>>,
}

/// Positions in `files`.
#[derive(Default)]
struct SameSize {
    /// The first file, until a second one makes it worth reading.
    unread: Option<usize>,
    by_sample: HashMap<u128, Vec<usize>>,
}

impl SeenFiles {
    pub fn start_sheet(&mut self) {
        self.sheet += 1;
    }

    /// Returns a message if an earlier record has the same bytes. With `may_repeat`, another record
    /// may name this very file. One of another sheet always may, since sheets are often copies.
    pub fn add(
        &mut self,
        path: &Path,
        facts: &Facts,
        row: usize,
        may_repeat: bool,
    ) -> Option<String> {
        let (name, sheet) = (&facts.name, self.sheet);
        if let Some(&known) = self.by_path.get(path) {
            let earlier = &mut self.files[known];
            if earlier.sheet != sheet {
                (earlier.sheet, earlier.row) = (sheet, row);
            }
            let message = format!(
                "Row {} names {name} too. Check that each record has its own file.",
                earlier.row + 1
            );
            return (earlier.row != row && !may_repeat).then_some(message);
        }
        let position = self.files.len();
        self.by_path.insert(path.to_owned(), position);
        self.files.push(Seen {
            path: path.to_owned(),
            sheet,
            row,
            hash: OnceCell::new(),
        });
        let twin = self.twin(position, facts.bytes)?;
        let place = match (twin.sheet == sheet, twin.row == row) {
            (true, true) => "this record".to_owned(),
            (true, false) => format!("row {}", twin.row + 1),
            (false, _) => format!("row {} of an earlier sheet", twin.row + 1),
        };
        let other = twin.path.file_name()?.to_string_lossy();
        Some(format!(
            "{name} is identical to {other}, in {place}. Check whether one scan was saved under both names."
        ))
    }

    fn twin(&mut self, position: usize, size: u64) -> Option<&Seen> {
        let (files, same) = (&self.files, self.by_size.entry(size).or_default());
        if same.unread.is_none() && same.by_sample.is_empty() {
            same.unread = Some(position);
            return None;
        }
        let sample = |at: usize| hash(&files[at].path, size / 2, SAMPLE_BYTES).ok();
        if let Some(first) = same.unread.take() {
            same.by_sample
                .insert(sample(first).unwrap_or(0), vec![first]);
        }
        let alike = same.by_sample.entry(sample(position)?).or_default();
        let whole = |at: usize| {
            *files[at]
                .hash
                .get_or_init(|| hash(&files[at].path, 0, size).ok())
        };
        let twin = alike
            .iter()
            .copied()
            .find(|&at| whole(at).is_some() && whole(at) == whole(position));
        alike.push(position);
        twin.map(|at| &files[at])
    }
}

fn hash(path: &Path, start: u64, len: u64) -> io::Result<u128> {
    let mut file = File::open(path)?;
    file.seek(SeekFrom::Start(start))?;
    let (mut reader, mut hasher) = (
        BufReader::with_capacity(1 << 16, file.take(len)),
        Xxh3::new(),
    );
    loop {
        let bytes = reader.fill_buf()?;
        if bytes.is_empty() {
            return Ok(hasher.digest128());
        }
        hasher.update(bytes);
        let count = bytes.len();
        reader.consume(count);
    }
}
