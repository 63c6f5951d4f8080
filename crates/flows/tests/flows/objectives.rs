//! The objectives that go by a figure, and Pareto fronts.

use flows::{Error, Implementation, Objective, Options, Proof, Summary};
use logic_core::{Circuit, generate};
use techlib::Target;

const FIGURES: [Objective; 4] =
    [Objective::Delay, Objective::Energy, Objective::Edp, Objective::Area];

fn target(name: &str, settings: &[(&str, &str)]) -> Target {
    Target::built_in(name).unwrap().with_settings(settings).unwrap()
}

fn quick() -> Options {
    Options::default().with_effort(0)
}

/// What `objective` minimises.
fn figure(summary: &Summary, objective: Objective) -> f64 {
    let physical = summary.physical.as_ref().unwrap();
    let energy = summary.power_uw.unwrap_or(physical.energy_fj);
    match objective {
        Objective::Delay => summary.delay_ps.unwrap_or(summary.depth as f64),
        Objective::Energy => energy,
        Objective::Edp => energy * summary.delay_ps.unwrap_or(physical.delay_ps),
        _ => summary.area_um2.unwrap(),
    }
}

fn map(circuit: &Circuit, target: &Target, options: &Options) -> Summary {
    let summary = flows::map(circuit, target, options).unwrap().summary;
    assert_eq!(summary.proof, Proof::Proved);
    summary
}

#[test]
fn each_objective_gains_in_its_own_figure() {
    let staged = [("stage", "always")];
    for (target, objectives) in [
        (target("nanowire", &[]), &FIGURES[..3]),
        (target("graphene", &staged), &FIGURES[..3]),
        (target("set", &[]), &FIGURES[1..]),
        (target("set", &staged), &FIGURES[..1]),
    ] {
        let cheapest = map(&generate::adder(8), &target, &quick());
        for &objective in objectives {
            let found = map(&generate::adder(8), &target, &quick().with_objective(objective));
            let (ours, theirs) = (figure(&found, objective), figure(&cheapest, objective));
            assert!(ours < theirs, "{objective} on {}: {ours} against {theirs}", target.name);
        }
    }
}

#[test]
fn large_inverters_are_avoided_for_area() {
    let target = target("nanowire", &[("devices.inverter.area_um2", "1.0")]);
    let circuit = logic_core::parse_expression("a & !b | c & !b | d & !b & e").unwrap();
    let area = |objective| map(&circuit, &target, &quick().with_objective(objective)).area_um2;
    assert!(area(Objective::Area) < Some(1.0));
    assert!(area(Objective::Area) <= area(Objective::Cost));
}

#[test]
fn large_p_type_devices_are_avoided_for_area() {
    let target = target("cmos", &[("devices.pmos.area_um2", "1.0")]);
    let mixed = generate::random(6, 40, 4, 1);
    let area = |objective| map(&mixed, &target, &quick().with_objective(objective)).area_um2;
    assert!(area(Objective::Area) < area(Objective::Cost));
}

#[test]
fn no_objective_is_worse_than_the_quick_pass_or_the_cheapest() {
    for (name, seed) in ["mos-pass", "set"].into_iter().zip(0..) {
        let (circuit, target) = (generate::random(4, 10, 2, seed), target(name, &[]));
        let cheapest = map(&circuit, &target, &Options::default());
        for objective in FIGURES {
            let harder = map(&circuit, &target, &Options::default().with_objective(objective));
            let quick = map(&circuit, &target, &quick().with_objective(objective));
            let least = figure(&quick, objective).min(figure(&cheapest, objective));
            // Figures are rounded to six digits.
            assert!(figure(&harder, objective) <= least * 1.00002, "{objective} on {name}");
        }
    }
}

#[test]
fn a_figure_that_the_target_lacks_is_refused() {
    for objective in [Objective::Energy, Objective::Edp, Objective::Area] {
        let options = Options::default().with_objective(objective);
        // A search on this circuit would take minutes.
        let refusal = flows::map(&generate::multiplier(64), &target("pass-gate", &[]), &options);
        let cause = format!("target `pass-gate` has no {objective} to minimise: ");
        assert!(matches!(refusal, Err(Error::Usage(text)) if text.starts_with(&cause)));
    }
}

fn points(circuit: &Circuit, target: &Target, options: &Options) -> Vec<([f64; 3], Summary)> {
    let point = |outcome: flows::Outcome| {
        let (found, physical) = (&outcome.summary, outcome.summary.physical.as_ref().unwrap());
        let checked = flows::check(outcome.implementation, circuit, target).unwrap().summary;
        assert_eq!((found.proof, &found.physical), (Proof::Proved, &checked.physical));
        ([physical.area_um2, physical.delay_ps, physical.energy_fj], outcome.summary)
    };
    flows::front(circuit, target, options).unwrap().into_iter().map(point).collect()
}

fn covers(first: &[f64; 3], second: &[f64; 3]) -> bool {
    first.iter().zip(second).all(|(first, second)| first <= second)
}

#[test]
fn a_front_is_sorted_has_no_dominated_point_and_covers_the_cheapest() {
    for (name, bits, stage, effort) in [("nanowire", 5, "auto", 0), ("set", 16, "always", 1)] {
        let (adder, target) = (generate::adder(bits), target(name, &[("stage", stage)]));
        let options = Options::default().with_effort(effort);
        let front = Vec::from_iter(points(&adder, &target, &options).into_iter().map(|at| at.0));
        assert!(front.len() >= 6 && front.is_sorted(), "{name}: {front:?}");
        for point in &front {
            assert_eq!(front.iter().filter(|other| covers(other, point)).count(), 1);
        }
        let cheapest = map(&adder, &target, &options).physical.unwrap();
        let cheapest = [cheapest.area_um2, cheapest.delay_ps, cheapest.energy_fj];
        assert!(front.iter().any(|point| covers(point, &cheapest)));
    }
}

#[test]
fn bounds_filter_a_front() {
    let (adder, target) = (generate::adder(3), target("nanowire", &[]));
    let within = |bound| quick().with_max_delay_ps(bound);
    let all = points(&adder, &target, &within(None));
    let bound = all[0].1.delay_ps.map(|smallest| 0.9 * smallest);
    let fast = all.iter().filter(|(_, found)| found.delay_ps <= bound).map(|at| at.0);
    assert!(fast.eq(points(&adder, &target, &within(bound)).into_iter().map(|at| at.0)));
    assert!(matches!(flows::front(&adder, &target, &within(Some(1.0))), Err(Error::Bound { .. })));
}

#[test]
fn stages_compete_only_where_they_are_allowed() {
    let is_staged = |stage, objective| {
        let (target, options) =
            (target("set", &[("stage", stage)]), quick().with_objective(objective));
        let found = flows::map(&generate::adder(8), &target, &options).unwrap();
        matches!(found.implementation, Implementation::StagedArrays(_))
    };
    assert!(is_staged("auto", Objective::Area));
    assert!(!is_staged("auto", Objective::Balanced) && !is_staged("never", Objective::Area));
}
