//! The objective `delay`, and bounds that only a new structure meets.

use flows::{Objective, Options, Proof, Summary};
use logic_core::{Circuit, generate};
use techlib::Target;

fn quick(circuit: &Circuit, target: &str, options: Options) -> Summary {
    let target = Target::built_in(target).unwrap();
    let summary = flows::map(circuit, &target, &options.with_effort(0)).unwrap().summary;
    assert_eq!(summary.proof, Proof::Proved);
    summary
}

fn fastest() -> Options {
    Options::default().with_objective(Objective::Delay)
}

#[test]
fn a_ripple_adder_of_threshold_gates_meets_a_logarithmic_depth() {
    let bounded = Options::default().with_max_depth(Some(5));
    assert!(quick(&generate::adder(16), "threshold", bounded).depth <= 5);
}

#[test]
fn a_wide_adder_becomes_several_times_as_fast() {
    let delay = |options| quick(&generate::adder(32), "finfet", options).delay_ps.unwrap();
    assert!(3.0 * delay(fastest()) < delay(Options::default()));
}

#[test]
fn the_fastest_result_is_never_slower_than_the_cheapest() {
    for (target, seed) in Target::built_in_names().zip(0..) {
        let circuit = generate::random(6, 40, 3, seed);
        let [fast, cheap] = [fastest(), Options::default()].map(|options| {
            let summary = quick(&circuit, target, options);
            summary.delay_ps.unwrap_or(summary.depth as f64)
        });
        assert!(fast <= cheap, "{target}: {fast} against {cheap}");
    }
}

#[test]
fn a_wide_adder_gets_logarithmic_depth() {
    assert!(quick(&generate::adder(256), "finfet", fastest()).depth <= 2 * 8);
}

#[test]
fn the_least_delay_is_met_as_a_bound() {
    for target in ["finfet", "cmos", "static-cmos", "graphene"] {
        let circuit = generate::multiplier(3);
        let least = quick(&circuit, target, fastest()).delay_ps;
        assert!(
            quick(&circuit, target, Options::default().with_max_delay_ps(least)).delay_ps <= least
        );
    }
}

#[test]
fn transistors_trade_their_count_for_energy_times_delay() {
    for target in ["cmos", "static-cmos"].map(|name| Target::built_in(name).unwrap()) {
        let product = |objective| {
            let options = Options::default().with_objective(objective);
            let summary = flows::map(&generate::adder(2), &target, &options).unwrap().summary;
            assert_eq!(summary.proof, Proof::Proved);
            summary.pdp_aj.unwrap()
        };
        assert!(product(Objective::Edp) < 0.9 * product(Objective::Cost), "{}", target.name);
    }
}

#[test]
fn annealing_reaches_a_depth_that_the_cheapest_network_lacks() {
    let target = Target::built_in("threshold").unwrap();
    for options in [fastest(), Options::default().with_objective(Objective::Balanced)] {
        let summary = flows::map(&generate::adder(3), &target, &options).unwrap().summary;
        assert_eq!((summary.cost, summary.depth), (6.0, 2));
    }
}

#[test]
fn a_faster_inverter_makes_no_circuit_slower() {
    let delay = |inverter_ps| {
        let settings = [("cells.INV.delay_ps", inverter_ps)];
        let target = Target::built_in("finfet").unwrap().with_settings(&settings).unwrap();
        let found = flows::map(&generate::comparator(6), &target, &fastest().with_effort(0));
        found.unwrap().summary.delay_ps.unwrap()
    };
    assert!(delay("0") <= delay("0.1"));
}
