//! Zooming and panning: which part of a page is in sight.

use crate::media::Region;

/// A page's size, or the room for it, in pixels.
pub type Pixels = (u32, u32);

pub struct View {
    /// How many times the size that fits has been doubled.
    zoom: u8,
    /// The middle of what is in sight, as fractions of the page's width and height.
    centre: (f64, f64),
    /// How much is in sight, in the same fractions.
    span: (f64, f64),
    /// Pixels on screen for each of the page's.
    pub scale: f64,
}

impl Default for View {
    fn default() -> Self {
        Self {
            zoom: 0,
            centre: (0.5, 0.5),
            span: (1.0, 1.0),
            scale: 1.0,
        }
    }
}

impl View {
    pub fn is_zoomed(&self) -> bool {
        self.zoom > 0
    }

    pub fn zoom(&mut self, steps: i8) {
        self.zoom = self.zoom.saturating_add_signed(steps).min(16);
    }

    /// Moves right and down on screen, by fractions of what is in sight. `turns` are the quarter
    /// turns clockwise with which the page is shown.
    pub fn pan(&mut self, by: (f64, f64), turns: u8) {
        let (x, y) = (0..turns).fold(by, |(x, y), _| (y, -x));
        self.centre = (
            self.centre.0 + x * self.span.0,
            self.centre.1 + y * self.span.1,
        );
    }

    /// The part in sight, or `None` for the whole page. Also brings the view back within the page,
    /// and the zoom back to its limit: the full resolution, or twice the size that fits.
    pub fn region(&mut self, page: Pixels, room: Pixels) -> Option<Region> {
        let (width, height) = (f64::from(page.0.max(1)), f64::from(page.1.max(1)));
        let fit = (f64::from(room.0) / width).min(f64::from(room.1) / height);
        let limit = (fit * 2.0).max(1.0);
        self.zoom = self.zoom.min((limit / fit).log2().ceil() as u8);
        self.scale = (fit * 2f64.powi(self.zoom.into())).min(limit);
        let axis = |centre: &mut f64, span: &mut f64, side: f64, room: u32| {
            let length = (f64::from(room) / self.scale).round().clamp(1.0, side);
            let start = (*centre * side - length / 2.0).clamp(0.0, side - length);
            (*centre, *span) = ((start + length / 2.0) / side, length / side);
            (start.round() as u32, length as u32)
        };
        let (x, width) = axis(&mut self.centre.0, &mut self.span.0, width, room.0);
        let (y, height) = axis(&mut self.centre.1, &mut self.span.1, height, room.1);
        self.is_zoomed().then_some(Region {
            x,
            y,
            width,
            height,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn in_sight(view: &mut View) -> Option<[u32; 4]> {
        let region = view.region((6400, 4800), (800, 450))?;
        Some([region.x, region.y, region.width, region.height])
    }

    #[test]
    fn zooming_ends_at_the_full_resolution_and_panning_at_the_edge() {
        let mut view = View::default();
        assert_eq!(in_sight(&mut view), None);
        view.zoom(12);
        assert_eq!(in_sight(&mut view), Some([2800, 2175, 800, 450]));
        view.pan((-0.5, 40.0), 0);
        assert_eq!(in_sight(&mut view), Some([2400, 4350, 800, 450]));
        view.zoom(-4);
        assert_eq!(in_sight(&mut view), None);
    }

    #[test]
    fn on_a_page_turned_clockwise_right_is_towards_its_top() {
        let mut view = View::default();
        view.zoom(12);
        in_sight(&mut view);
        view.pan((1.0, 0.0), 1);
        assert_eq!(in_sight(&mut view), Some([2800, 1725, 800, 450]));
    }
}
