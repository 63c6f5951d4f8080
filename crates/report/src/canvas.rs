//! Shapes and text in the house style, on whole pixels.
//!
//! Styles are attributes rather than a style sheet, so drawings can share one HTML page. Colour
//! only ever repeats what a dash, a shape or a label already says.

use svg::Node;
use svg::node::element::{Circle, Group, Path, Rectangle, Text};

use crate::critical::CriticalPath;
use crate::glow::{Glow, Owner, area};
use crate::text;

/// `(x, y)`, with `y` growing downwards.
pub(crate) type Point = (i32, i32);

pub(crate) const INK: &str = "#1a1a1a";
pub(crate) const PAPER: &str = "#ffffff";
pub(crate) const TINT: &str = "#e3edf7";
pub(crate) const PANEL: &str = "#f3f5f8";
pub(crate) const ACCENT: &str = "#b2381f";
const MUTED: &str = "#555555";
const FAINT: &str = "#dddddd";

/// How a line is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Pen {
    Solid,
    Dashed,
    /// Solid, with ends that close a corner.
    Wire,
    Heavy,
    /// A wire of the critical path.
    Critical,
    Thin,
    Guide,
    /// From a point to its label.
    Leader,
}

/// How text is set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Font {
    Title,
    Body,
    Bold,
    Note,
    Small,
    SmallItalic,
    Superscript,
}

impl Font {
    pub(crate) fn size(self) -> i32 {
        match self {
            Self::Title => 15,
            Self::Body | Self::Bold => 12,
            Self::Note | Self::Small | Self::SmallItalic => 11,
            Self::Superscript => 9,
        }
    }

    pub(crate) fn width(self, text: &str) -> i32 {
        text::width(text, self.size() + i32::from(matches!(self, Self::Title | Self::Bold)))
    }
}

/// Which part of a text lies at its point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Anchor {
    Start,
    Middle,
    End,
}

/// A group of shapes. Later ones cover earlier ones.
#[derive(Default)]
pub(crate) struct Canvas(Group, Vec<Glow>);

impl Canvas {
    /// A group that scripts and tests can find by its class and number.
    pub(crate) fn tagged(class: &str, index: usize) -> Self {
        Self(Group::new().set("class", class).set("data-index", index), Vec::new())
    }

    /// Adds `part` with its origin at `(x, y)`.
    pub(crate) fn place(&mut self, (x, y): Point, part: Self) {
        self.0.append(part.0.set("transform", format!("translate({x} {y})")));
        let moved = |glow: Glow| Glow { origin: (glow.origin.0 + x, glow.origin.1 + y), ..glow };
        self.1.extend(part.1.into_iter().map(moved));
    }

    /// Notes the SVG path data that lights up with `owner`. It draws nothing.
    pub(crate) fn glow(&mut self, owner: Owner, path: impl Into<String>) {
        self.1.push(Glow { owner, origin: (0, 0), path: path.into() });
    }

    /// Draws over the wires of each net on `path` that has been noted so far.
    pub(crate) fn mark_nets(&mut self, path: &CriticalPath) {
        let is_marked = |glow: &&Glow| matches!(glow.owner, Owner::Net(net) if path.contains(net));
        let marks = self.1.iter().filter(is_marked).map(|glow| {
            let mut mark = Self::default();
            mark.path(&glow.path, Pen::Critical);
            (glow.origin, mark)
        });
        Vec::from_iter(marks).into_iter().for_each(|(origin, mark)| self.place(origin, mark));
    }

    /// Outlines a box around `(x, y)` as a part of the critical path.
    pub(crate) fn mark_box(&mut self, centre: Point, size: Point) {
        self.path(area(centre, size), Pen::Critical);
    }

    /// Strokes SVG path data.
    pub(crate) fn path(&mut self, data: impl Into<String>, pen: Pen) {
        let (colour, width) = match pen {
            Pen::Solid | Pen::Wire => (INK, "1.2"),
            Pen::Dashed => (ACCENT, "1.2"),
            Pen::Heavy => (INK, "2"),
            Pen::Critical => (ACCENT, "3.2"),
            Pen::Thin => (INK, "0.8"),
            Pen::Leader => (MUTED, "0.6"),
            Pen::Guide => (FAINT, "0.8"),
        };
        let mut path = Path::new().set("d", data.into()).set("stroke", colour);
        match pen {
            Pen::Dashed => path.assign("stroke-dasharray", "5 3"),
            Pen::Wire => path.assign("stroke-linecap", "square"),
            Pen::Critical => path.assign("stroke-linecap", "round"),
            _ => {}
        }
        self.0.append(path.set("stroke-width", width).set("fill", "none"));
    }

    /// Draws SVG path data in a plot's colours.
    pub(crate) fn curve(&mut self, data: &str, colour: &str, width: f32, dashes: &str, fill: &str) {
        let path = Path::new().set("d", data).set("fill", fill).set("stroke", colour);
        self.0.append(path.set("stroke-width", width).set("stroke-dasharray", dashes));
    }

    /// Adds `part`, turned to read upwards, with its origin at `(x, y)`.
    pub(crate) fn place_upright(&mut self, (x, y): Point, part: Self) {
        self.0.append(part.0.set("transform", format!("translate({x} {y}) rotate(-90)")));
    }

    /// A filled dot.
    pub(crate) fn dot(&mut self, (x, y): Point, radius: f32) {
        self.0.append(Circle::new().set("cx", x).set("cy", y).set("r", radius));
    }

    /// A hollow dot.
    pub(crate) fn ring(&mut self, (x, y): Point, radius: f32) {
        let circle = Circle::new().set("cx", x).set("cy", y).set("r", radius);
        self.0.append(circle.set("fill", PAPER).set("stroke", INK));
    }

    /// An outlined box around `(x, y)`, with corners of `radius`.
    pub(crate) fn frame(&mut self, (x, y): Point, (width, height): Point, radius: i32, fill: &str) {
        let shape = rectangle((x - width / 2, y - height / 2), (width, height), radius, fill);
        self.0.append(shape.set("stroke", INK).set("stroke-width", "1.2"));
    }

    /// A box without an outline, from its top left corner.
    pub(crate) fn panel(&mut self, corner: Point, size: Point, fill: &str) {
        self.0.append(rectangle(corner, size, 5, fill));
    }

    /// One line of any text, centred on the height `y`.
    pub(crate) fn text(&mut self, (x, y): Point, content: &str, font: Font, anchor: Anchor) {
        let baseline = y + (font.size() + 1) / 3;
        let mut text = Text::new(text::printable(content)).set("x", x).set("y", baseline);
        text.assign("font-size", font.size());
        match font {
            Font::Title | Font::Bold => text.assign("font-weight", "bold"),
            Font::SmallItalic => text.assign("font-style", "italic"),
            Font::Note => text.assign("fill", MUTED),
            Font::Body | Font::Small | Font::Superscript => {}
        }
        match anchor {
            Anchor::Start => {}
            Anchor::Middle => text.assign("text-anchor", "middle"),
            Anchor::End => text.assign("text-anchor", "end"),
        }
        self.0.append(text);
    }

    pub(crate) fn shapes(&self) -> &Group {
        &self.0
    }

    pub(crate) fn into_parts(self) -> (Group, Vec<Glow>) {
        (self.0, self.1)
    }
}

fn rectangle((x, y): Point, (width, height): Point, radius: i32, fill: &str) -> Rectangle {
    let shape = Rectangle::new().set("x", x).set("y", y).set("rx", radius);
    shape.set("width", width).set("height", height).set("fill", fill)
}
