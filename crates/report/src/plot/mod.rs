//! Plots. In a line plot, markers and dashes tell the series apart, and colour only repeats them.

mod axis;
mod labels;
mod scatter;

use std::fmt::Write;

pub use self::axis::Axis;
use self::axis::Scale;
pub(crate) use self::scatter::{Mark, Scatter};
use crate::canvas::{ACCENT, Anchor, Canvas, Font, INK, PAPER, Pen, Point};
use crate::page::{Drawing, Page};

const WIDTH: i32 = 480;
const HEIGHT: i32 = 320;

/// The colour, dashes and marker of each series in turn.
const LOOKS: [(&str, &str, &str); 6] = [
    (INK, "none", "m-3.5 0a3.5 3.5 0 0 0 7 0a3.5 3.5 0 0 0 -7 0z"),
    (ACCENT, "7 3", "m-3 -3h6v6h-6z"),
    ("#1f5fa8", "2 2.5", "m0 -4.5l4 7h-8z"),
    ("#2b7a3d", "8 3 2 3", "m0 -4.5l4 4.5l-4 4.5l-4 -4.5z"),
    ("#7a3d99", "13 4", "m0 4.5l4 -7h-8z"),
    ("#8a6100", "8 3 2 3 2 3", "m4.5 0l-7 4v-8z"),
];

/// A line plot with a legend. Up to six series differ in marker, dashes and colour.
///
/// ```
/// use report::{Axis, Plot};
///
/// let mut plot = Plot::new("Adders", "ripple carry", Axis::linear("bits"), Axis::logarithmic("gates"));
/// plot.add("ours", [(4.0, 20.0), (8.0, 40.0), (16.0, 80.0)]);
/// assert!(plot.svg().starts_with("<svg"));
/// ```
#[derive(Clone, Debug)]
pub struct Plot {
    title: String,
    subtitle: String,
    x: Axis,
    y: Axis,
    series: Vec<Series>,
}

#[derive(Clone, Debug)]
struct Series {
    name: String,
    /// In the measures of the axes.
    points: Vec<Option<(f64, f64)>>,
    look: usize,
    is_companion: bool,
}

impl Plot {
    /// A plot with no series yet.
    pub fn new(title: &str, subtitle: &str, x: Axis, y: Axis) -> Self {
        Self { title: title.to_owned(), subtitle: subtitle.to_owned(), x, y, series: Vec::new() }
    }

    /// Adds a series. A point that is not finite, or not positive on a logarithmic axis, leaves a
    /// gap in its line.
    pub fn add(&mut self, name: &str, points: impl IntoIterator<Item = (f64, f64)>) {
        self.push(name, points, false);
    }

    /// Adds a series that belongs with the last: it looks the same, but thin, with hollow markers.
    pub fn add_companion(&mut self, name: &str, points: impl IntoIterator<Item = (f64, f64)>) {
        self.push(name, points, true);
    }

    /// The plot as an SVG drawing.
    pub fn svg(&self) -> String {
        self.drawing().svg
    }

    pub(crate) fn drawing(&self) -> Drawing {
        let points = || self.series.iter().flat_map(|series| series.points.iter().flatten());
        let x = self.x.scale(points().map(|point| point.0), WIDTH);
        let y = self.y.scale(points().map(|point| point.1), HEIGHT);
        let mut page = Page::new(&self.title, self.subtitle.clone());
        let mut area = grid(&x, &y);
        for (index, series) in self.series.iter().enumerate() {
            let place = |(a, b)| (x.offset(a), f64::from(HEIGHT) - y.offset(b));
            let points: Vec<_> = series.points.iter().map(|point| point.map(place)).collect();
            let mut group = Canvas::tagged("series", index);
            series.draw(&mut group, &points, &points);
            area.place((0, 0), group);
            page.explain(&series.name, 14, |canvas| {
                series.draw(canvas, &[Some((-22.0, 0.0)), Some((22.0, 0.0))], &[Some((0.0, 0.0))]);
            });
        }
        self.finish(page, area, [&x, &y], (WIDTH, HEIGHT))
    }

    /// The page around the plotting `area`, whose content reaches as far as `reach`.
    fn finish(&self, page: Page, mut area: Canvas, [x, y]: [&Scale; 2], reach: Point) -> Drawing {
        area.text((WIDTH / 2, HEIGHT + 38), &self.x.label, Font::Body, Anchor::Middle);
        let left = 32 + y.ticks().map(|(_, tick)| tick.width()).max().unwrap_or(0);
        let right = x.ticks().last().map_or(0, |(_, tick)| tick.width() / 2);
        let (mut figure, mut label) = (Canvas::default(), Canvas::default());
        label.text((0, 0), &self.y.label, Font::Body, Anchor::Middle);
        figure.place_upright((6, HEIGHT / 2), label);
        figure.place((left, 0), area);
        page.finish(figure, (left + reach.0.max(WIDTH + right), reach.1.max(HEIGHT + 40)))
    }

    /// Rows of plots as one SVG drawing.
    pub(crate) fn grid_svg(rows: &[Vec<Self>]) -> String {
        let (mut body, mut width, mut top) = (String::new(), 0, 0);
        for row in rows {
            let (mut left, mut height) = (0, 0);
            for svg in row.iter().map(Self::svg) {
                let size =
                    |key: &str| svg.split(key).nth(1)?.split('"').next()?.parse::<i32>().ok();
                let _ = writeln!(body, "<g transform=\"translate({left} {top})\">{svg}</g>");
                left += size(" width=\"").unwrap_or(WIDTH);
                height = height.max(size(" height=\"").unwrap_or(HEIGHT));
            }
            (width, top) = (width.max(left), top + height);
        }
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{top}\" viewBox=\"0 0 {width} {top}\">\n\
             <rect width=\"100%\" height=\"100%\" fill=\"{PAPER}\"/>\n{body}</svg>\n"
        )
    }

    fn push(
        &mut self,
        name: &str,
        points: impl IntoIterator<Item = (f64, f64)>,
        is_companion: bool,
    ) {
        let points = points.into_iter().map(|(x, y)| self.x.measure(x).zip(self.y.measure(y)));
        let look = self.series.last().map_or(0, |last| last.look + usize::from(!is_companion));
        self.series.push(Series {
            name: name.to_owned(),
            points: points.collect(),
            look,
            is_companion,
        });
    }
}

impl Series {
    fn draw(&self, canvas: &mut Canvas, line: &[Option<(f64, f64)>], marks: &[Option<(f64, f64)>]) {
        let (colour, dashes, marker) = LOOKS[self.look % LOOKS.len()];
        let (width, fill) = if self.is_companion { (0.8, PAPER) } else { (1.6, colour) };
        let (mut data, mut markers) = (String::new(), String::new());
        for run in line.split(Option::is_none) {
            for (index, (x, y)) in run.iter().flatten().enumerate() {
                let _ = write!(data, "{}{x:.1} {y:.1}", if index == 0 { 'M' } else { 'L' });
            }
        }
        for (x, y) in marks.iter().flatten() {
            let _ = write!(markers, "M{x:.1} {y:.1}{marker}");
        }
        canvas.curve(&data, colour, width, dashes, "none");
        canvas.curve(&markers, colour, 1.0, "none", fill);
    }
}

/// The frame of the plotting area, with its grid and numbers.
fn grid(x: &Scale, y: &Scale) -> Canvas {
    let mut canvas = Canvas::default();
    let (mut lines, mut frame) = (String::new(), format!("M0 0H{WIDTH}V{HEIGHT}H0z"));
    for (at, tick) in x.ticks() {
        let _ = (write!(lines, "M{at} 0V{HEIGHT}"), write!(frame, "M{at} {HEIGHT}v5"));
        tick.draw(&mut canvas, (at - tick.width() / 2, HEIGHT + 18));
    }
    for (offset, tick) in y.ticks() {
        let at = HEIGHT - offset;
        let _ = (write!(lines, "M0 {at}H{WIDTH}"), write!(frame, "M0 {at}h-5"));
        tick.draw(&mut canvas, (-9 - tick.width(), at));
    }
    frame.extend(x.minor_ticks().map(|at| format!("M{at:.1} {HEIGHT}v2.5")));
    frame.extend(y.minor_ticks().map(|at| format!("M0 {:.1}h-2.5", f64::from(HEIGHT) - at)));
    canvas.path(lines, Pen::Guide);
    canvas.path(frame, Pen::Thin);
    canvas
}
