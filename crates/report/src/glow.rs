//! What lights up in a drawing. It travels beside the SVG text and never enters it.

use crate::canvas::Point;

/// The outline of a net or a switch. A path that ends in `z` is an area.
pub(crate) struct Glow {
    pub(crate) owner: Owner,
    pub(crate) origin: Point,
    pub(crate) path: String,
}

/// A part of the drawing's [`Wiring`](crate::wiring::Wiring), by its number there.
#[derive(Clone, Copy)]
pub(crate) enum Owner {
    Net(usize),
    Switch(usize),
}

/// The path of a box around `(x, y)`.
pub(crate) fn area((x, y): Point, (width, height): Point) -> String {
    format!("M{} {}h{width}v{height}h-{width}z", x - width / 2, y - height / 2)
}
