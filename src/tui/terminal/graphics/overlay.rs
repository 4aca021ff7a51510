//! Sends the pictures that a frame has left room for, each only once and a piece at a time.

use std::collections::VecDeque;
use std::io::{self, Write};
use std::sync::Arc;

use ratatui::layout::{Rect, Size};
use ratatui::style::Style;

use super::{Encoded, Protocol, tmux};

/// How much kitty is asked to keep, so that going back to a record sends nothing.
const MAX_STORED_PIXELS: usize = 16_000_000;

#[derive(Clone)]
pub struct Placed {
    pub area: Rect,
    pub picture: Arc<Encoded>,
    /// The style of the cells under it. A change rewrites them, which erases the picture.
    pub ground: Style,
}

impl PartialEq for Placed {
    fn eq(&self, other: &Self) -> bool {
        (self.area, self.ground) == (other.area, other.ground)
            && Arc::ptr_eq(&self.picture, &other.picture)
    }
}

/// A picture in kitty's memory.
struct Stored {
    id: u32,
    pixels: usize,
    in_tmux: bool,
}

#[derive(Default)]
pub struct Overlay {
    screen: Size,
    placed: Vec<Placed>,
    unsent: VecDeque<Placed>,
    /// How many pieces of the first unsent picture have gone.
    progress: usize,
    /// The one shown longest ago comes first.
    stored: VecDeque<Stored>,
}

impl Overlay {
    /// Call it after each frame, with the pictures of that frame.
    pub fn update(
        &mut self,
        placed: Vec<Placed>,
        screen: Size,
        out: &mut impl Write,
    ) -> io::Result<()> {
        // A new size clears the screen.
        if std::mem::replace(&mut self.screen, screen) != screen {
            self.clear(out)?;
        }
        if self
            .unsent
            .front()
            .is_some_and(|first| !placed.contains(first))
        {
            self.abandon(out)?;
        }
        self.unsent.retain(|unsent| placed.contains(unsent));
        for new in placed.iter().filter(|new| !self.placed.contains(new)) {
            self.unsent.push_back(new.clone());
        }
        self.placed = placed;
        out.flush()
    }

    /// Returns whether more is left to send.
    pub fn send_piece(&mut self, out: &mut impl Write) -> io::Result<bool> {
        let Some(Placed { area, picture, .. }) = self.unsent.front().cloned() else {
            return Ok(false);
        };
        let piece = &picture.pieces[self.progress];
        if picture.graphics.protocol != Protocol::Kitty {
            let (line, column) = (area.y + piece.line + 1, area.x + 1);
            write!(out, "\x1b7\x1b[{line};{column}H{}\x1b8", piece.sequence)?;
        } else if self.progress == 0 && self.store(&picture, out)? {
            self.progress = picture.pieces.len();
        } else {
            out.write_all(piece.sequence.as_bytes())?;
        }
        self.progress += 1;
        if self.progress >= picture.pieces.len() {
            self.progress = 0;
            self.unsent.pop_front();
        }
        out.flush()?;
        Ok(!self.unsent.is_empty())
    }

    /// Frees the terminal's memory of every picture.
    pub fn clear(&mut self, out: &mut impl Write) -> io::Result<()> {
        self.abandon(out)?;
        self.placed.clear();
        self.unsent.clear();
        self.stored
            .drain(..)
            .try_for_each(|stored| stored.delete(out))?;
        out.flush()
    }

    /// Makes room for a picture in kitty's memory, and returns whether it is there already.
    fn store(&mut self, picture: &Encoded, out: &mut impl Write) -> io::Result<bool> {
        let before = self.stored.len();
        self.stored.retain(|stored| stored.id != picture.id);
        let is_there = self.stored.len() < before;
        while self
            .stored
            .iter()
            .map(|stored| stored.pixels)
            .sum::<usize>()
            > MAX_STORED_PIXELS
        {
            self.stored
                .pop_front()
                .map_or(Ok(()), |oldest| oldest.delete(out))?;
        }
        self.stored.push_back(Stored {
            id: picture.id,
            pixels: picture.pixels,
            in_tmux: picture.graphics.in_tmux,
        });
        Ok(is_there)
    }

    /// Stops sending the first picture. kitty takes no other command until it is told that a
    /// transfer has ended.
    fn abandon(&mut self, out: &mut impl Write) -> io::Result<()> {
        let was_under_way = std::mem::take(&mut self.progress) > 0;
        let id = self.unsent.pop_front().map(|first| first.picture.id);
        let is_partial = was_under_way && self.stored.back().map(|last| last.id) == id;
        if is_partial && let Some(partial) = self.stored.pop_back() {
            out.write_all(tmux::wrap("\x1b_Gq=2,m=0;\x1b\\", partial.in_tmux).as_bytes())?;
            partial.delete(out)?;
        }
        Ok(())
    }
}

impl Stored {
    fn delete(self, out: &mut impl Write) -> io::Result<()> {
        let command = format!("\x1b_Gq=2,a=d,d=I,i={}\x1b\\", self.id);
        out.write_all(tmux::wrap(&command, self.in_tmux).as_bytes())
    }
}
