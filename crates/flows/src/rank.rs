//! The choice among candidates: the best under an objective, or all of the Pareto front.
//!
//! Figures are compared as they are reported, so rounding noise decides nothing.

use techlib::Devices;

use crate::figures::rounded;
use crate::flow::Assessment;
use crate::options::{Objective, Options};

/// The first of the best candidates that meet the bounds, or else the one that is nearest to them.
pub(crate) fn choose<T>(
    candidates: Vec<(T, Assessment)>,
    options: &Options,
    devices: &Devices,
) -> (T, Assessment) {
    let rank = |found: &Assessment| {
        let is_unsound = options.objective != Objective::Cost && found.failed_simulation;
        let excess =
            broken_bound(found, options).map_or(0.0, |(_, bound, value)| (value - bound).abs());
        let delay = found.delay_or_depth();
        let figure = match options.objective {
            Objective::Cost => found.cost,
            Objective::Balanced => found.cost * delay,
            Objective::Delay => rounded(delay),
            Objective::Energy => known(found.power_or_energy()),
            Objective::Edp => {
                known(found.power_or_energy().zip(found.any_delay()).map(|(e, d)| e * d))
            }
            // Without areas all tie, and the cost of a bare library is its area.
            Objective::Area => known(found.area_um2(devices).ok()),
        };
        (is_unsound, [excess, figure, found.cost, delay])
    };
    candidates
        .into_iter()
        .reduce(|best, next| if rank(&next.1) < rank(&best.1) { next } else { best })
        .expect("every method offers a candidate")
}

/// The candidates within the bounds that no other dominates, by rising area. If none is within
/// them, the one that is nearest.
pub(crate) fn pareto<T>(
    mut candidates: Vec<(T, Assessment)>,
    options: &Options,
    devices: &Devices,
) -> Vec<(T, Assessment)> {
    if candidates.iter().any(|(_, found)| !found.failed_simulation) {
        candidates.retain(|(_, found)| !found.failed_simulation);
    }
    if candidates.iter().all(|(_, found)| broken_bound(found, options).is_some()) {
        return vec![choose(candidates, options, devices)];
    }
    candidates.retain(|(_, found)| broken_bound(found, options).is_none());
    let has_physics = candidates.iter().all(|(_, found)| found.on_bench(devices).is_some());
    let point = |found: &Assessment| {
        let power = found.estimate.and_then(|estimate| estimate.power_uw).unwrap_or_default();
        let on_bench = found.on_bench(devices).filter(|_| has_physics);
        on_bench.unwrap_or([found.cost, found.delay_or_depth(), power]).map(rounded)
    };
    let mut points = Vec::from_iter(candidates.into_iter().map(|one| (point(&one.1), one)));
    // In this order, whatever dominates a point comes before it. No figure is negative, so the
    // bits sort as the numbers do.
    points.sort_by_key(|(point, (_, found))| {
        [point[0], point[1], point[2], found.cost].map(|figure| figure.abs().to_bits())
    });
    let mut front: Vec<([f64; 3], _)> = Vec::new();
    for (point, candidate) in points {
        if !front.iter().any(|(kept, _)| kept.iter().zip(&point).all(|(kept, new)| kept <= new)) {
            front.push((point, candidate));
        }
    }
    front.into_iter().map(|(_, candidate)| candidate).collect()
}

/// The quantity, its bound and its value.
pub(crate) fn broken_bound(
    found: &Assessment,
    options: &Options,
) -> Option<(&'static str, f64, f64)> {
    let depth = options.max_depth.map(|bound| ("depth", bound as f64, found.depth as f64));
    let delay = options.max_delay_ps.zip(found.estimate);
    let delay = delay.map(|(bound, estimate)| ("delay in ps", bound, rounded(estimate.delay_ps)));
    let missed = found.missed_yield.map(|(bound, value)| ("yield", bound, value));
    depth.into_iter().chain(delay).find(|(_, bound, value)| value > bound).or(missed)
}

/// A figure that is not known loses to any that is.
fn known(figure: Option<f64>) -> f64 {
    figure.map_or(f64::INFINITY, rounded)
}

impl Assessment {
    fn delay_or_depth(&self) -> f64 {
        self.estimate.map_or(self.depth as f64, |estimate| estimate.delay_ps)
    }

    /// By the target's own model, or else on the bench.
    fn any_delay(&self) -> Option<f64> {
        let on_bench = self.bench.as_ref().map(|bench| bench.measurement.delay_ps);
        self.estimate.map(|estimate| estimate.delay_ps).or(on_bench)
    }

    /// The power by the target's own model, or else the energy on the bench.
    fn power_or_energy(&self) -> Option<f64> {
        let on_bench = self.bench.as_ref().map(|bench| bench.measurement.energy_fj);
        self.estimate.and_then(|estimate| estimate.power_uw).or(on_bench)
    }

    /// Area, delay and energy, as [`Physical`](crate::Physical) has them.
    fn on_bench(&self, devices: &Devices) -> Option<[f64; 3]> {
        let (bench, area) = (self.bench.as_ref()?, self.area_um2(devices).ok()?);
        Some([area + bench.periphery_um2, bench.measurement.delay_ps, bench.measurement.energy_fj])
    }
}

#[cfg(test)]
mod tests {
    use logic_core::Rng;
    use techlib::{Measurement, Target};

    use super::*;

    fn candidate([cost, delay_ps, energy_fj]: [f64; 3]) -> Assessment {
        let estimate = Some(Measurement::new(delay_ps, energy_fj, 0.0).estimate(1000.0));
        Assessment { cost, estimate, ..Assessment::default() }
    }

    fn devices() -> Devices {
        Target::built_in("cmos").unwrap().devices
    }

    #[test]
    fn a_failed_simulation_wins_by_cost_alone() {
        let candidates = || {
            let failed = Assessment { failed_simulation: true, ..candidate([1.0; 3]) };
            vec![("failed", failed), ("sound", candidate([2.0; 3]))]
        };
        let winner = |objective| {
            choose(candidates(), &Options::default().with_objective(objective), &devices()).0
        };
        assert_eq!(winner(Objective::Cost), "failed");
        let others = [
            Objective::Balanced,
            Objective::Delay,
            Objective::Energy,
            Objective::Edp,
            Objective::Area,
        ];
        assert_eq!(others.map(winner), ["sound"; 5]);
        let front = pareto(candidates(), &Options::default(), &devices());
        assert!(matches!(front[..], [("sound", _)]));
    }

    #[test]
    fn the_front_is_what_the_definition_gives() {
        for seed in 0..50 {
            let mut rng = Rng::new(seed);
            let mut points = Vec::from_iter((0..20).map(|_| [(); 3].map(|()| rng.below(5))));
            // Noise below the sixth digit must not tell two points apart.
            let mut noisy = |figure: usize| (1 + figure) as f64 + 1e-9 * rng.below(9) as f64;
            let candidates = points.iter().map(|&point| (point, candidate(point.map(&mut noisy))));
            let front = pareto(candidates.collect(), &Options::default(), &devices());
            points.sort_unstable();
            points.dedup();
            let dominates = |a: &[usize; 3], b: &[usize; 3]| a != b && (0..3).all(|k| a[k] <= b[k]);
            let wanted = points.iter().filter(|b| !points.iter().any(|a| dominates(a, b)));
            assert!(front.iter().map(|(point, _)| point).eq(wanted), "{seed}");
        }
    }
}
