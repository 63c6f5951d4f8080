//! The label of a signal, with a bar for its complement.

use std::fmt;

use crate::canvas::{Anchor, Canvas, Font, Pen, Point};

/// The label of a net or a literal.
#[derive(Clone)]
pub(crate) struct Name {
    pub(crate) text: String,
    pub(crate) barred: bool,
    /// Whether the text is the user's. Ours is set in italics.
    pub(crate) is_port: bool,
}

impl Name {
    pub(crate) fn width(&self) -> i32 {
        Font::Small.width(&self.text)
    }

    pub(crate) fn draw(&self, canvas: &mut Canvas, (x, y): Point, anchor: Anchor) {
        let font = if self.is_port { Font::Small } else { Font::SmallItalic };
        canvas.text((x, y), &self.text, font, anchor);
        // A line, since some converters drop text decoration, which would change the circuit.
        if self.barred {
            let width = self.width();
            let start = match anchor {
                Anchor::Start => x,
                Anchor::Middle => x - width / 2,
                Anchor::End => x - width,
            };
            canvas.path(format!("M{start} {}h{width}", y - 6), Pen::Thin);
        }
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.barred { "!" } else { "" }, self.text)
    }
}
