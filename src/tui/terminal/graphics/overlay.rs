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

impl Placed {
    /// Puts the cursor back afterwards, since ratatui keeps track of it.
    fn write_at(&self, line: u16, sequence: &str, out: &mut impl Write) -> io::Result<()> {
        let (line, column) = (self.area.y + line + 1, self.area.x + 1);
        write!(out, "\x1b7\x1b[{line};{column}H{sequence}\x1b8")
    }

    /// Names the picture and this place of it, as two records may share a file.
    fn kitty_keys(&self) -> String {
        let place = u32::from(self.area.y) << 16 | u32::from(self.area.x + 1);
        format!("i={},p={place}", self.picture.id)
    }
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
    /// Pictures at the cursor that have left the screen. Text does not erase those in kitty.
    to_hide: Vec<Placed>,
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
        let before = std::mem::replace(&mut self.placed, placed).into_iter();
        self.to_hide.extend(before.filter(|old| {
            old.picture.graphics.protocol == Protocol::KittyAtCursor && !self.placed.contains(old)
        }));
        out.flush()
    }

    /// Returns whether more is left to send.
    pub fn send_piece(&mut self, out: &mut impl Write) -> io::Result<bool> {
        if self.progress == 0 {
            for old in self.to_hide.drain(..) {
                write!(out, "\x1b_Gq=2,a=d,d=i,{}\x1b\\", old.kitty_keys())?;
            }
        }
        let Some(placed) = self.unsent.front().cloned() else {
            return out.flush().map(|()| false);
        };
        let (picture, protocol) = (&placed.picture, placed.picture.graphics.protocol);
        let piece = &picture.pieces[self.progress];
        if matches!(protocol, Protocol::Iterm2 | Protocol::Sixel) {
            placed.write_at(piece.line, &piece.sequence, out)?;
        } else if self.progress == 0 && self.store(picture, out)? {
            self.progress = picture.pieces.len();
        } else {
            out.write_all(piece.sequence.as_bytes())?;
        }
        self.progress += 1;
        if self.progress >= picture.pieces.len() {
            self.progress = 0;
            self.unsent.pop_front();
            if protocol == Protocol::KittyAtCursor {
                placed.write_at(
                    0,
                    &format!("\x1b_Gq=2,a=p,C=1,{}\x1b\\", placed.kitty_keys()),
                    out,
                )?;
            }
        }
        out.flush()?;
        Ok(!self.unsent.is_empty() || !self.to_hide.is_empty())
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
