//! Pictures in the terminal: which protocol it has, encoding for it, and sending the result.

mod encode;
mod overlay;
pub mod query;
#[cfg(test)]
mod tests;
pub mod tmux;

use ratatui::layout::Size;
use serde::Deserialize;

use super::Colors;
pub use encode::Encoded;
pub use overlay::{Overlay, Placed};

/// The `pictures` setting.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum PictureSetting {
    Auto,
    Kitty,
    Iterm2,
    Sixel,
    Blocks,
    Off,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Protocol {
    /// With Unicode placeholders, which tmux keeps and moves like any text.
    Kitty,
    /// Placed at the cursor, for a terminal that may lack the placeholders.
    KittyAtCursor,
    Iterm2,
    Sixel,
    Blocks,
}

impl PictureSetting {
    /// `None` if the terminal is to be asked.
    pub fn protocol(self) -> Option<Protocol> {
        match self {
            Self::Auto => None,
            Self::Kitty => Some(Protocol::Kitty),
            Self::Iterm2 => Some(Protocol::Iterm2),
            Self::Sixel => Some(Protocol::Sixel),
            Self::Blocks | Self::Off => Some(Protocol::Blocks),
        }
    }
}

/// All that encoding a picture needs to know of the terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Graphics {
    pub protocol: Protocol,
    /// A cell's size in pixels.
    pub cell: Size,
    pub in_tmux: bool,
    pub colors: Colors,
    pub ascii: bool,
}

impl Graphics {
    /// A VT340's, which Windows Terminal keeps whatever the font.
    pub const USUAL_CELL: Size = Size::new(10, 20);

    pub fn blocks(colors: Colors, ascii: bool) -> Self {
        Self {
            protocol: Protocol::Blocks,
            cell: Self::USUAL_CELL,
            in_tmux: false,
            colors,
            ascii,
        }
    }

    /// How many of a picture's pixels go into one cell.
    fn cell_pixels(&self) -> (u32, u32) {
        let (width, height) = (u32::from(self.cell.width), u32::from(self.cell.height));
        match self.protocol {
            Protocol::Blocks => (1, 2),
            // These terminals scale a picture, so a dense screen need not cost four times the bytes.
            Protocol::Kitty | Protocol::Iterm2 if height > 28 => (width.div_ceil(2), height / 2),
            _ => (width, height),
        }
    }

    /// The largest picture that fits in so many cells.
    pub fn pixels(&self, room: Size) -> (u32, u32) {
        let (width, height) = self.cell_pixels();
        let (width, height) = (
            width * u32::from(room.width),
            height * u32::from(room.height),
        );
        // Sixels are six pixels high, and the last row of them must not reach into the text below.
        let spare = if self.protocol == Protocol::Sixel {
            height % 6
        } else {
            0
        };
        (width.max(1), (height - spare).max(1))
    }
}

/// A cell's size in pixels, if the kernel has been told it.
pub fn cell_size() -> Option<Size> {
    let window = rustix::termios::tcgetwinsize(std::io::stdout()).ok()?;
    plausible_cell(
        window.ws_xpixel.checked_div(window.ws_col)?,
        window.ws_ypixel.checked_div(window.ws_row)?,
    )
}

fn plausible_cell(width: u16, height: u16) -> Option<Size> {
    ((3..=64).contains(&width) && (6..=128).contains(&height)).then_some(Size::new(width, height))
}
