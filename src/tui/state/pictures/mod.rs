//! The pictures on screen: the current record's, or those of the contact sheet.

mod debounce;
mod finder;
mod item;
mod loader;
mod prepare;
mod view;

use std::collections::HashMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use ratatui::layout::Size;

use super::document::Document;
use super::jobs::Jobs;
use super::viewport::Viewport;
use crate::tui::browser::{self, Server};
use crate::tui::terminal::graphics::Graphics;
use debounce::Debounce;
use finder::Finder;
use item::Item;
use loader::Loader;
use prepare::PictureSpec;
pub use prepare::{Content, Prepared};
use view::View;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PictureMode {
    /// With the grid and the record, if there is room.
    Pane,
    FullScreen,
    ContactSheet,
}

/// The room that the last frame had for pictures.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PictureRoom {
    One(Size),
    Thumbnails {
        size: Size,
        columns: usize,
        rows: usize,
    },
}

/// A place for one picture.
#[derive(Default)]
pub struct Slot {
    /// `None` if the record has no file.
    wanted: Option<PictureSpec>,
    /// May be an earlier view, while the wanted one is prepared.
    pub shown: Option<Arc<Prepared>>,
}

impl Slot {
    pub fn is_loading(&self) -> bool {
        self.wanted.is_some()
            && self.wanted.as_ref() != self.shown.as_ref().map(|shown| &shown.spec)
    }

    pub fn has_file(&self) -> bool {
        self.wanted.is_some()
    }
}

pub struct Pictures {
    pub mode: PictureMode,
    /// Whether the user wants the pane. Until they say, the screen's size decides.
    pub wants_pane: Option<bool>,
    pub graphics: Graphics,
    /// Whether the terminal's answer is worth waiting for, rather than starting with half blocks.
    pub awaits_terminal: bool,
    pub finder: Finder,
    pub item: Item,
    pub view: View,
    pub room: Option<PictureRoom>,
    pub slots: Vec<Slot>,
    pub browser: Option<Server>,
    /// The quarter turns that the user has given each file.
    turns: HashMap<PathBuf, u8>,
    loader: Loader,
    debounce: Debounce,
    row: usize,
    /// Whether the cursor has moved since it last came to rest.
    is_moving: bool,
    /// When the timer that is running will wake the editor.
    alarm: Option<Instant>,
}

impl Pictures {
    pub fn new(graphics: Graphics) -> Self {
        Self {
            mode: PictureMode::Pane,
            wants_pane: None,
            graphics,
            awaits_terminal: false,
            finder: Finder::default(),
            item: Item::default(),
            view: View::default(),
            room: None,
            slots: Vec::new(),
            browser: None,
            turns: HashMap::new(),
            loader: Loader::default(),
            debounce: Debounce::default(),
            row: 0,
            is_moving: false,
            alarm: None,
        }
    }

    pub fn are_found(&self) -> bool {
        self.finder.files.is_some()
    }

    pub fn is_zoomed(&self) -> bool {
        matches!(self.room, Some(PictureRoom::One(_))) && self.view.is_zoomed()
    }

    /// The pages of the current file, once they have been counted.
    pub fn pages(&self) -> Option<usize> {
        pages_of(&self.loader, self.item.path()?)
    }

    pub fn has_more_pages(&self) -> bool {
        self.item.files.len() > 1 || self.pages().is_some_and(|pages| pages > 1)
    }

    pub fn rotate(&mut self) {
        if let Some(path) = self.item.path() {
            let turns = self.turns.entry(path.to_owned()).or_default();
            *turns = (*turns + 1) % 4;
        }
    }

    pub fn pan(&mut self, by: (f64, f64)) {
        self.view.pan(by, self.current_turns());
    }

    pub fn turn_page(&mut self, steps: isize) {
        self.item.steps += steps;
        self.view = View::default();
    }

    /// Follows the cursor, starts and cancels work, and takes in what is ready.
    pub fn poll(&mut self, doc: &Document, jobs: &Jobs) {
        self.loader.collect();
        let (now, row) = (Instant::now(), doc.cursor().row);
        let files = self.finder.files_of(doc, row);
        let has_moved = std::mem::replace(&mut self.row, row) != row || files != self.item.files;
        if files != self.item.files {
            (self.item, self.view) = (Item::new(files), View::default());
        }
        if self.finder.found_nothing() {
            self.mode = PictureMode::Pane;
        }
        self.item.take_steps(|path| pages_of(&self.loader, path));

        let wanted = self.wanted(doc);
        let is_new = !wanted.iter().eq(self.slots.iter().map(|slot| &slot.wanted));
        let is_followed = self.room.is_some() || self.browser.is_some();
        if is_followed && (has_moved || (is_new && !self.slots.is_empty())) {
            self.debounce.note_move(now);
            self.is_moving = true;
        }
        self.slots.resize_with(wanted.len(), Slot::default);
        for (slot, wanted) in self.slots.iter_mut().zip(wanted) {
            slot.wanted = wanted;
        }

        let remaining = self.debounce.remaining(now);
        if let Some(wait) =
            remaining.filter(|&wait| self.alarm.is_none_or(|at| at <= now || at > now + wait))
        {
            self.alarm = Some(now + wait);
            jobs.wake_after(wait);
        }
        let (is_at_rest, is_held) = (remaining.is_none(), self.debounce.is_key_held(now));
        self.fill_slots(is_at_rest, is_held);
        self.load(doc, jobs, is_at_rest, is_held);
        if is_at_rest && let Some(browser) = &self.browser {
            browser.show(self.for_browser(doc));
        }
    }

    fn fill_slots(&mut self, is_at_rest: bool, is_held: bool) {
        // After one move the last picture stays for an instant, so that the pane does not flicker.
        let may_linger = !is_at_rest && !is_held && self.slots.len() == 1;
        for slot in &mut self.slots {
            let wanted = slot.wanted.as_ref();
            match wanted
                .filter(|_| is_at_rest)
                .and_then(|spec| self.loader.get(spec))
            {
                Some(ready) => slot.shown = Some(ready.clone()),
                None => {
                    slot.shown.take_if(|shown| {
                        wanted.is_none_or(|spec| !may_linger && spec.path != shown.spec.path)
                    });
                }
            }
        }
    }

    fn load(&mut self, doc: &Document, jobs: &Jobs, is_at_rest: bool, is_held: bool) {
        let ahead = if is_at_rest {
            self.ahead(doc)
        } else {
            Vec::new()
        };
        let visible = self.slots.iter().filter_map(|slot| slot.wanted.as_ref());
        let visible: Vec<&PictureSpec> = visible.filter(|_| !is_held).collect();
        self.loader.want(&visible, &ahead, jobs);
        if !self.view.is_zoomed() {
            self.loader.end_zoom();
        }
        if is_at_rest && std::mem::take(&mut self.is_moving) {
            self.loader.verify(&visible, jobs);
            if self.are_found() && self.item.files.is_empty() {
                self.finder.relist(doc, jobs);
            }
        }
    }

    /// What belongs in each slot.
    fn wanted(&mut self, doc: &Document) -> Vec<Option<PictureSpec>> {
        match self.room.filter(|_| !self.awaits_terminal) {
            None => Vec::new(),
            Some(PictureRoom::One(room)) => vec![self.current(room)],
            Some(PictureRoom::Thumbnails {
                size,
                columns,
                rows,
            }) => contact_lines(&doc.viewport, columns * rows)
                .map(|line| self.first_picture(doc, line, size))
                .collect(),
        }
    }

    fn current(&mut self, room: Size) -> Option<PictureSpec> {
        let mut spec = self.whole(self.item.path()?, self.item.page, room);
        let measured = self
            .loader
            .find(|prepared| prepared.spec.page == spec.page && prepared.spec.path == spec.path);
        if let Some(page) = measured.and_then(|prepared| prepared.page_size) {
            spec.crop = self
                .view
                .region(page, spec.pixels())
                .map(|region| (region, page));
        }
        Some(spec)
    }

    /// What is likely to be wanted next: the neighbouring records, and the next page.
    fn ahead(&self, doc: &Document) -> Vec<PictureSpec> {
        let Some(PictureRoom::One(room)) = self.room.filter(|_| !self.awaits_terminal) else {
            return Vec::new();
        };
        let line = doc.viewport.cursor.line;
        let next_page = self.pages().and_then(|pages| self.item.next(pages));
        [
            self.first_picture(doc, line + 1, room),
            next_page.map(|(path, page)| self.whole(path, page, room)),
            line.checked_sub(1)
                .and_then(|line| self.first_picture(doc, line, room)),
        ]
        .into_iter()
        .flatten()
        .collect()
    }

    fn first_picture(&self, doc: &Document, line: usize, room: Size) -> Option<PictureSpec> {
        let row = (line < doc.viewport.last_line()).then(|| doc.viewport.row_at(line))?;
        Some(self.whole(self.finder.files_of(doc, row).first()?, 0, room))
    }

    fn whole(&self, path: &Path, page: usize, room: Size) -> PictureSpec {
        PictureSpec {
            path: path.to_owned(),
            master: self
                .finder
                .files
                .as_ref()
                .and_then(|files| files.master_of(path))
                .map(Path::to_owned),
            page,
            turns: self.turns.get(path).copied().unwrap_or(0),
            crop: None,
            room,
            graphics: self.graphics,
        }
    }

    fn current_turns(&self) -> u8 {
        let turns = self.item.path().and_then(|path| self.turns.get(path));
        turns.copied().unwrap_or(0)
    }

    fn for_browser(&self, doc: &Document) -> browser::Item {
        browser::Item {
            title: format!("Row {}: {}", self.row + 1, record_title(doc, self.row)),
            files: self.item.files.clone(),
            file: self.item.file,
            page: self.item.page,
            turns: self.current_turns(),
        }
    }

    #[cfg(test)]
    pub fn is_busy(&self) -> bool {
        self.is_moving || self.loader.is_busy()
    }
}

fn pages_of(loader: &Loader, path: &Path) -> Option<usize> {
    Some(loader.find(|prepared| prepared.spec.path == path)?.pages)
}

/// The lines of the grid on the contact sheet's current page.
pub fn contact_lines(viewport: &Viewport, per_page: usize) -> Range<usize> {
    let (first, end) = (viewport.first_record(), viewport.last_line());
    let place = viewport
        .cursor
        .line
        .min(end.saturating_sub(1))
        .saturating_sub(first);
    let start = first + place / per_page * per_page;
    start..(start + per_page).min(end)
}

pub fn record_title(doc: &Document, row: usize) -> &str {
    doc.sheet()
        .cell(row, doc.checking.mapping().title_column().unwrap_or(0))
}
