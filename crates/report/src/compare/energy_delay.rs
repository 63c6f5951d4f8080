//! Energy against delay, after Nikonov and Young, "Benchmarking of Beyond-CMOS Exploratory Devices
//! for Logic Integrated Circuits". Unlike theirs, the points come from netlists of the circuits.

use flows::{Basis, Comparison, Entry, Figure, Physical};

use super::closing::scope;
use super::row::physicals;
use super::table::own_settings;
use crate::page::Drawing;
use crate::plot::{Axis, Mark, Scatter};

/// The steps from all weight on delay to all on energy, for the mean of several fronts.
const WEIGHTS: u32 = 32;

/// A delay and an energy.
type Point = (f64, f64);

/// Energy against delay as a drawing, with a point for each target that has physics, or a
/// curve for its front. For several circuits the points are geometric means.
pub fn comparison_drawing(comparison: &Comparison) -> Drawing {
    overall(comparison).drawing()
}

pub(super) fn overall(comparison: &Comparison) -> Scatter {
    if comparison.entries.len() == 1 {
        return of_circuit(comparison, 0);
    }
    let subtitle = format!("geometric means: {}", scope(comparison));
    let subjects = comparison.common_subjects();
    plot(comparison, &subtitle, &subjects, |at| {
        let mean = |figure| comparison.mean(at, figure);
        let least = mean(Figure::PhysicalDelay).zip(mean(Figure::Energy));
        let fronts = subjects.iter().map(|&row| points(&comparison.entries[row][at]));
        match least {
            Some(least) if comparison.plan.front => mean_front(least, fronts.collect()),
            _ => Vec::from_iter(least),
        }
    })
}

pub(super) fn of_circuit(comparison: &Comparison, subject: usize) -> Scatter {
    let label = &comparison.plan.subjects[subject].label;
    plot(comparison, label, &[subject], |at| points(&comparison.entries[subject][at]))
}

fn points(entry: &Entry) -> Vec<Point> {
    physicals(entry).map(|found| (found.delay_ps, found.energy_fj)).collect()
}

/// A mean over one circuit may differ from its figures in the last bits.
fn is_at(found: &Physical, (delay, energy): Point) -> bool {
    (found.delay_ps - delay).abs() <= 1e-9 * delay
        && (found.energy_fj - energy).abs() <= 1e-9 * energy
}

/// The geometric means of one point from each of `fronts`, for each weighting of delay against
/// energy. The curve reaches the `least` means of the tables at its two ends.
fn mean_front(least: Point, mut fronts: Vec<Vec<Point>>) -> Vec<Point> {
    fronts.retain(|front| front.iter().all(|&(delay, energy)| delay > 0.0 && energy > 0.0));
    // Each figure becomes the logarithm of its ratio to the least on its front.
    for front in &mut fronts {
        let own = front.iter().fold((f64::MAX, f64::MAX), |a, b| (a.0.min(b.0), a.1.min(b.1)));
        front.iter_mut().for_each(|at| *at = ((at.0 / own.0).ln(), (at.1 / own.1).ln()));
    }
    let count = fronts.len().max(1) as f64;
    let mean = |step: u32| {
        // The other figure always keeps a little weight, to settle ties.
        let share = (f64::from(step) / f64::from(WEIGHTS)).clamp(1e-9, 1.0 - 1e-9);
        let price = |at: &Point| (1.0 - share) * at.0 + share * at.1;
        let best = fronts
            .iter()
            .flat_map(|front| front.iter().min_by(|a, b| price(a).total_cmp(&price(b))));
        let sums = best.fold((0.0, 0.0), |sums, at| (sums.0 + at.0, sums.1 + at.1));
        (least.0 * (sums.0 / count).exp(), least.1 * (sums.1 / count).exp())
    };
    let mut means = Vec::from_iter((0..=WEIGHTS).map(mean));
    means.dedup();
    means
}

/// A front is one series. Without fronts a target's rows are one, unless they differ in more than
/// their last swept key.
fn plot(
    comparison: &Comparison,
    subtitle: &str,
    subjects: &[usize],
    points_of: impl Fn(usize) -> Vec<Point>,
) -> Scatter {
    let (x, y) = (Axis::logarithmic("delay (ps)"), Axis::logarithmic("energy per operation (fJ)"));
    let (plan, mut plot) = (&comparison.plan, Scatter::new("Energy against delay", subtitle, x, y));
    for (at, contender) in plan.contenders.iter().enumerate() {
        let mut name = own_settings(plan, contender);
        let note = if plan.front { "" } else { name.pop().unwrap_or_default() };
        name.insert(0, &contender.label);
        let (mut points, mut least_energy) = (points_of(at), f64::INFINITY);
        points.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
        for point in points {
            // A mean rests on all points of its circuits.
            let all = subjects.iter().flat_map(|&row| physicals(&comparison.entries[row][at]));
            let is_mean = subjects.len() > 1;
            let sources = Vec::from_iter(all.filter(|it| is_mean || is_at(it, point)));
            let mark = Mark {
                point,
                note: note.to_owned(),
                is_assumed: sources.iter().any(|found| found.assumed),
                is_estimated: sources.iter().any(|found| found.basis != Basis::Simulated),
                is_off_curve: point.1 >= least_energy,
            };
            least_energy = least_energy.min(point.1);
            plot.add(&name.join(" "), plan.baseline_label() == Some(&contender.label), mark);
        }
    }
    plot
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_mean_of_fronts_trades_first_where_that_is_cheapest() {
        let fronts = vec![vec![(1.0, 16.0), (4.0, 1.0)], vec![(1.0, 4.0), (16.0, 1.0)]];
        let means = super::mean_front((1.0, 1.0), fronts);
        let whole = Vec::from_iter(means.iter().map(|at| (at.0.round(), at.1.round())));
        assert_eq!(whole, [(1.0, 8.0), (2.0, 2.0), (8.0, 1.0)]);
    }
}
