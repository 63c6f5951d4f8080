//! Plots whose points carry their labels. A marker's shape and fill say what its figures rest on.

use super::labels::{self, LINE_HEIGHT, Request};
use super::{Axis, HEIGHT, LOOKS, Plot, WIDTH, grid};
use crate::canvas::{Anchor, Canvas, Font, INK, PAPER, Pen, Point};
use crate::page::{Drawing, Page};

/// A label's room against its width in Helvetica. A viewer without that font takes a wider one.
const ROOM_PERCENT: i32 = 118;
const ROUND: &str = "m-4 0a4 4 0 0 0 8 0a4 4 0 0 0 -8 0z";
const DIAMOND: &str = "m0 -5l5 5l-5 5l-5 -5z";
const DOT: &str = "m-1.5 0a1.5 1.5 0 0 0 3 0a1.5 1.5 0 0 0 -3 0z";

/// Named series of one point or several. Those of a series are joined in the order of their adding.
pub(crate) struct Scatter {
    /// The title and the axes.
    frame: Plot,
    series: Vec<Series>,
}

struct Series {
    name: String,
    is_bold: bool,
    /// In the measures of the axes.
    marks: Vec<Mark>,
}

/// A point of a [`Scatter`].
pub(crate) struct Mark {
    pub(crate) point: (f64, f64),
    /// What tells it from the others of its series, or nothing.
    pub(crate) note: String,
    pub(crate) is_assumed: bool,
    pub(crate) is_estimated: bool,
    /// Whether it stands apart from the line, as a point that is on a front for its area alone.
    pub(crate) is_off_curve: bool,
}

impl Scatter {
    pub(crate) fn new(title: &str, subtitle: &str, x: Axis, y: Axis) -> Self {
        Self { frame: Plot::new(title, subtitle, x, y), series: Vec::new() }
    }

    /// Adds a point to the series `name`, if the axes have a place for it.
    pub(crate) fn add(&mut self, name: &str, is_bold: bool, mark: Mark) {
        let (x, y) = (self.frame.x.measure(mark.point.0), self.frame.y.measure(mark.point.1));
        let Some(mark) = x.zip(y).map(|point| Mark { point, ..mark }) else { return };
        match self.series.iter_mut().find(|series| series.name == name) {
            Some(series) => series.marks.push(mark),
            None => self.series.push(Series { name: name.to_owned(), is_bold, marks: vec![mark] }),
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.series.is_empty()
    }

    pub(crate) fn drawing(&self) -> Drawing {
        let (across, up): (Vec<_>, Vec<_>) = self.marks().map(|mark| mark.point).unzip();
        let x = self.frame.x.close_scale(&across, WIDTH);
        let y = self.frame.y.close_scale(&up, HEIGHT);
        let pixel = |&Mark { point, .. }: &Mark| {
            (x.offset(point.0).round() as i32, HEIGHT - y.offset(point.1).round() as i32)
        };
        let mut area = grid(&x, &y);
        if self.is_empty() {
            area.text(
                (WIDTH / 2, HEIGHT / 2),
                "No result has these figures.",
                Font::Note,
                Anchor::Middle,
            );
        }
        let reach = self.draw_labels(&mut area, pixel);
        let mut curves = 0;
        for (index, series) in self.series.iter().enumerate() {
            let (mut group, mut colour) = (Canvas::tagged("series", index), INK);
            if series.marks.len() > 1 {
                let (own, dashes, _) = LOOKS[curves % LOOKS.len()];
                let corners = series.curve().map(pixel).map(|(x, y)| format!("{x} {y}"));
                group.curve(
                    &format!("M{}", Vec::from_iter(corners).join("L")),
                    own,
                    1.4,
                    dashes,
                    "none",
                );
                (colour, curves) = (own, curves + 1);
            }
            for [(x, y), (to_x, to_y)] in series.branches(pixel) {
                group.curve(&format!("M{x} {y}L{to_x} {to_y}"), colour, 0.35, "none", "none");
                draw_dot(&mut group, (x, y), colour);
            }
            for mark in series.curve() {
                draw_marker(&mut group, pixel(mark), colour, mark.is_assumed, mark.is_estimated);
            }
            area.place((0, 0), group);
        }
        self.frame.finish(self.page(), area, [&x, &y], reach)
    }

    fn marks(&self) -> impl Iterator<Item = &Mark> {
        self.series.iter().flat_map(|series| &series.marks)
    }

    /// The heading, and a line of the legend for each kind of marker in use.
    fn page(&self) -> Page {
        let mut page = Page::new(&self.frame.title, self.frame.subtitle.clone());
        for (is_estimated, is_assumed) in
            [(false, false), (false, true), (true, false), (true, true)]
        {
            if self.marks().any(|it| (it.is_estimated, it.is_assumed) == (is_estimated, is_assumed))
            {
                let basis = if is_estimated { "estimated" } else { "simulated" };
                let assumed = if is_assumed { ", assumed parameters" } else { "" };
                page.explain(&[basis, assumed].concat(), 14, |canvas| {
                    draw_marker(canvas, (10, 0), INK, is_assumed, is_estimated);
                });
            }
        }
        if self.marks().any(|mark| mark.is_off_curve) {
            page.explain("on its front for its area", 14, |canvas| draw_dot(canvas, (10, 0), INK));
        }
        page
    }

    /// Names each series at its first point, and notes the others where there is room. Gives the
    /// corner that the labels reach.
    fn draw_labels(&self, canvas: &mut Canvas, pixel: impl Fn(&Mark) -> Point) -> Point {
        let (mut texts, mut requests, mut lines) = (Vec::new(), Vec::new(), Vec::new());
        for series in &self.series {
            let steps = series.curve().zip(series.curve().skip(1));
            lines.extend(steps.map(|(from, to)| [pixel(from), pixel(to)]));
            lines.extend(series.branches(&pixel));
            for (index, mark) in series.marks.iter().enumerate() {
                let (text, font) = match index {
                    0 => {
                        let text = format!("{} {}", series.name, mark.note).trim_end().to_owned();
                        (text, if series.is_bold { Font::Bold } else { Font::Body })
                    }
                    _ if mark.note.is_empty() => continue,
                    _ => (mark.note.clone(), Font::Note),
                };
                requests.push(Request {
                    point: pixel(mark),
                    width: font.width(&text) * ROOM_PERCENT / 100,
                    is_optional: index > 0,
                });
                texts.push((text, font));
            }
        }
        let (points, mut reach) = (Vec::from_iter(self.marks().map(pixel)), (0, 0));
        for (place, (text, font)) in
            labels::place(&requests, &points, &lines).into_iter().zip(texts)
        {
            let Some(labels::Place { area, leader }) = place else { continue };
            if let Some([(x, y), (to_x, to_y)]) = leader {
                canvas.path(format!("M{x} {y}L{to_x} {to_y}"), Pen::Leader);
            }
            let middle = (area.0.0.midpoint(area.1.0), area.0.1 + LINE_HEIGHT / 2);
            canvas.text(middle, &text, font, Anchor::Middle);
            reach = (reach.0.max(area.1.0), reach.1.max(area.1.1));
        }
        reach
    }
}

impl Series {
    fn curve(&self) -> impl Iterator<Item = &Mark> {
        self.marks.iter().filter(|mark| !mark.is_off_curve)
    }

    /// A line from each point off the curve to the nearest before it, to show whose it is.
    fn branches(&self, pixel: impl Fn(&Mark) -> Point) -> Vec<[Point; 2]> {
        let points = Vec::from_iter(self.marks.iter().map(pixel));
        let branch = |at: usize| {
            let nearest = points[..at].iter().min_by_key(|&&to| labels::distance(points[at], to));
            [points[at], *nearest.unwrap_or(&points[at])]
        };
        (0..points.len()).filter(|&at| self.marks[at].is_off_curve).map(branch).collect()
    }
}

fn draw_dot(canvas: &mut Canvas, (x, y): Point, colour: &str) {
    canvas.curve(&format!("M{x} {y}{DOT}"), colour, 1.0, "none", colour);
}

fn draw_marker(
    canvas: &mut Canvas,
    (x, y): Point,
    colour: &str,
    is_hollow: bool,
    is_diamond: bool,
) {
    let shape = if is_diamond { DIAMOND } else { ROUND };
    canvas.curve(
        &format!("M{x} {y}{shape}"),
        colour,
        1.3,
        "none",
        if is_hollow { PAPER } else { colour },
    );
}
