//! Labels that cover neither each other nor a point.
//!
//! Each label in turn takes the cheapest free place on rings around its point, the most crowded
//! points first. A label that lies far out gets a leader line.

use std::f64::consts::TAU;

use super::{HEIGHT, WIDTH};
use crate::canvas::Point;

pub(super) const LINE_HEIGHT: i32 = 14;
/// Half the side of the square that a point keeps free.
const MARKER: i32 = 6;
/// The distances from a point at which a label may lie. Only the first needs no leader.
const RINGS: [i32; 7] = [9, 22, 36, 54, 76, 102, 132];
const DIRECTIONS: i32 = 16;
/// What a crossing of two lines costs, in pixels of distance. A line through text costs double.
const CROSSING: i32 = 40;

/// The label that a point wants.
pub(super) struct Request {
    pub(super) point: Point,
    pub(super) width: i32,
    /// Whether it is dropped rather than moved far from its point.
    pub(super) is_optional: bool,
}

/// The place of a label.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    pub(super) area: Area,
    pub(super) leader: Option<[Point; 2]>,
}

/// A box, from its top left to its bottom right corner.
#[derive(Clone, Copy, Debug)]
pub(super) struct Area(pub(super) Point, pub(super) Point);

/// Places the labels among `points` and `lines`. One that finds no room in the plotting area stands
/// to the right of it.
pub(super) fn place(
    requests: &[Request],
    points: &[Point],
    lines: &[[Point; 2]],
) -> Vec<Option<Place>> {
    let mut board = Board { points, lines: lines.into(), labels: Vec::new() };
    let crowd = |at: Point| points.iter().filter(|&&other| distance(at, other) < RINGS[2]).count();
    let mut order = Vec::from_iter(0..requests.len());
    order.sort_by_key(|&at| {
        (requests[at].is_optional, std::cmp::Reverse(crowd(requests[at].point)))
    });
    let (mut places, mut margin) = (vec![None; requests.len()], 0);
    for at in order {
        let request = &requests[at];
        let priced =
            request.places().filter_map(|place| Some((board.cost(request.point, &place)?, place)));
        let mut best = priced.min_by_key(|&(cost, _)| cost).map(|(_, place)| place);
        if best.is_none() && !request.is_optional {
            let area = Area::new((WIDTH + LINE_HEIGHT, margin), request.width);
            best = Some(Place { area, leader: Some(leader(request.point, area)) });
            margin += LINE_HEIGHT;
        }
        board.labels.extend(best.map(|place| place.area));
        board.lines.extend(best.and_then(|place| place.leader));
        places[at] = best;
    }
    places
}

impl Request {
    /// The places to try: the nearest first, and among them the one to the right.
    fn places(&self) -> impl Iterator<Item = Place> {
        let rings = &RINGS[..if self.is_optional { 2 } else { RINGS.len() }];
        let around =
            rings.iter().flat_map(|&radius| (0..DIRECTIONS).map(move |step| (radius, step)));
        around.map(|(radius, step)| {
            let (sin, cos) = (TAU * f64::from(step) / f64::from(DIRECTIONS)).sin_cos();
            // The box slides round its point of contact, so that it always lies outside the ring.
            let start = |centre: i32, along: f64, length: i32| {
                let shift = ((2.0 * along).clamp(-1.0, 1.0) - 1.0) * f64::from(length) / 2.0;
                centre + (f64::from(radius) * along + shift).round() as i32
            };
            let corner =
                (start(self.point.0, cos, self.width), start(self.point.1, -sin, LINE_HEIGHT));
            let area = Area::new(corner, self.width);
            Place { area, leader: (radius > RINGS[0]).then(|| leader(self.point, area)) }
        })
    }
}

/// What is on the plot so far.
struct Board<'a> {
    points: &'a [Point],
    lines: Vec<[Point; 2]>,
    labels: Vec<Area>,
}

impl Board<'_> {
    /// The cost of a place for the label of `point`, if it is free.
    fn cost(&self, point: Point, &Place { area, leader }: &Place) -> Option<i32> {
        let is_inside =
            area.0.0 > 1 && area.0.1 > 1 && area.1.0 < WIDTH - 1 && area.1.1 < HEIGHT - 1;
        let markers = || self.points.iter().map(|&at| Area(at, at).grown(MARKER));
        if !is_inside
            || markers()
                .chain(self.labels.iter().map(|label| label.grown(1)))
                .any(|other| other.overlaps(area))
        {
            return None;
        }
        let mut crossings = 2 * self.lines.iter().filter(|&&line| area.is_cut_by(line)).count();
        let mut others = self.points.iter().filter(|&&other| other != point);
        if let Some(leader) = leader {
            crossings += 2 * self.labels.iter().filter(|label| label.is_cut_by(leader)).count();
            crossings += self.lines.iter().filter(|&&line| cross(line, leader)).count();
            // It would seem to end at a marker that it runs through.
            crossings +=
                5 * others.filter(|&&at| Area(at, at).grown(MARKER - 2).is_cut_by(leader)).count();
        } else if others.any(|&other| distance(other, area.nearest(other)) < RINGS[0] + MARKER) {
            // Without a leader it could be taken for the label of that point.
            return None;
        }
        let length = leader.map_or(0, |_| distance(point, area.nearest(point)));
        Some(length + CROSSING * crossings as i32)
    }
}

impl Area {
    fn new((x, y): Point, width: i32) -> Self {
        Self((x, y), (x + width, y + LINE_HEIGHT))
    }

    fn grown(self, by: i32) -> Self {
        Self((self.0.0 - by, self.0.1 - by), (self.1.0 + by, self.1.1 + by))
    }

    fn overlaps(self, other: Self) -> bool {
        self.0.0 < other.1.0 && other.0.0 < self.1.0 && self.0.1 < other.1.1 && other.0.1 < self.1.1
    }

    fn nearest(self, (x, y): Point) -> Point {
        (x.clamp(self.0.0, self.1.0), y.clamp(self.0.1, self.1.1))
    }

    fn is_cut_by(self, line: [Point; 2]) -> bool {
        let diagonals = [[self.0, self.1], [(self.0.0, self.1.1), (self.1.0, self.0.1)]];
        line.iter().any(|&end| self.nearest(end) == end)
            || diagonals.iter().any(|&it| cross(it, line))
    }
}

/// The line from a point to just before its label.
fn leader(point: Point, area: Area) -> [Point; 2] {
    [point, area.grown(1).nearest(point)]
}

pub(super) fn distance(a: Point, b: Point) -> i32 {
    f64::from(a.0 - b.0).hypot(f64::from(a.1 - b.1)).round() as i32
}

/// Whether each segment has the other's ends on opposite sides.
fn cross(first: [Point; 2], second: [Point; 2]) -> bool {
    let parts = |[a, b]: [Point; 2], ends: [Point; 2]| {
        let [c, d] = ends.map(|c| ((b.0 - a.0) * (c.1 - a.1) - (b.1 - a.1) * (c.0 - a.0)).signum());
        c * d < 0
    };
    parts(first, second) && parts(second, first)
}

#[cfg(test)]
mod tests {
    use logic_core::Rng;

    use super::*;

    #[test]
    fn every_label_is_placed_and_covers_nothing() {
        for seed in 0..40 {
            let (mut rng, spread) = (Rng::new(seed), [1, 12, 80, HEIGHT][seed as usize % 4]);
            let mut below = |bound: i32| rng.below(bound as usize) as i32;
            let requests = Vec::from_iter((0..=seed).map(|_| Request {
                point: (below(spread), HEIGHT - below(spread)),
                width: 20 + below(if seed == 7 { 2 * WIDTH } else { 90 }),
                is_optional: false,
            }));
            let points = Vec::from_iter(requests.iter().map(|request| request.point));
            let mut covered = std::collections::HashSet::new();
            for place in place(&requests, &points, &[]) {
                let Area((left, top), (right, bottom)) = place.unwrap().area;
                let mut pixels = (left..right).flat_map(|x| (top..bottom).map(move |y| (x, y)));
                assert!(pixels.all(|pixel| covered.insert(pixel)), "{seed}");
            }
            assert!(points.iter().all(|point| !covered.contains(point)), "{seed}");
        }
    }
}
