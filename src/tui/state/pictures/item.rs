//! The current record's files, and which page of which is shown.

use std::path::{Path, PathBuf};

#[derive(Default)]
pub struct Item {
    pub files: Vec<PathBuf>,
    pub file: usize,
    pub page: usize,
    /// Steps that wait until the file's pages have been counted. Negative ones go back.
    pub steps: isize,
    wants_last_page: bool,
}

impl Item {
    pub fn new(files: Vec<PathBuf>) -> Self {
        Self {
            files,
            ..Self::default()
        }
    }

    pub fn path(&self) -> Option<&Path> {
        self.files.get(self.file).map(PathBuf::as_path)
    }

    /// Goes through each file's pages and on to the next file, and round from the last to the first.
    pub fn take_steps(&mut self, pages_of: impl Fn(&Path) -> Option<usize>) {
        while let Some(pages) = self.path().and_then(&pages_of) {
            if std::mem::take(&mut self.wants_last_page) || self.page >= pages {
                self.page = pages - 1;
            }
            let count = self.files.len();
            match self.steps {
                0 => return,
                1.. if self.page + 1 < pages => self.page += 1,
                1.. => (self.file, self.page) = ((self.file + 1) % count, 0),
                _ if self.page > 0 => self.page -= 1,
                _ => (self.file, self.wants_last_page) = ((self.file + count - 1) % count, true),
            }
            self.steps -= self.steps.signum();
        }
    }

    /// The file and page that a step forward leads to, unless it goes round.
    pub fn next(&self, pages: usize) -> Option<(&Path, usize)> {
        if self.page + 1 < pages {
            Some((self.path()?, self.page + 1))
        } else {
            Some((self.files.get(self.file + 1)?, 0))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn steps_wait_for_the_page_count_and_cross_files_both_ways() {
        let mut item = Item::new(vec!["cover.jpg".into(), "text.pdf".into()]);
        let mut step = |steps, pdf_pages: Option<usize>| {
            item.steps += steps;
            item.take_steps(|path| {
                if path.ends_with("text.pdf") {
                    pdf_pages
                } else {
                    Some(1)
                }
            });
            (item.file, item.page)
        };
        assert_eq!(step(2, None), (1, 0));
        assert_eq!(step(0, Some(3)), (1, 1));
        assert_eq!(step(2, Some(3)), (0, 0));
        assert_eq!(step(-1, Some(3)), (1, 2));
    }
}
