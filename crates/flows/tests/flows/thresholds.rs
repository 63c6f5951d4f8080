//! The threshold flow, judged by adding up the weights under every vector.

use flows::{Export, Implementation, Method, Objective, Options, Outcome, Proof};
use logic_core::{Circuit, generate};
use techlib::Target;

fn map(circuit: &Circuit, settings: &[(&str, &str)], change: impl Fn(&mut Options)) -> Outcome {
    let target = Target::built_in("threshold").unwrap();
    let target = settings
        .iter()
        .fold(target, |target, (key, value)| target.with_setting(key, value).unwrap());
    let mut options = Options::default();
    change(&mut options);
    let outcome = flows::map(circuit, &target, &options).unwrap();
    assert_eq!(outcome.summary.proof, Proof::Proved);
    let Implementation::Threshold(network) = &outcome.implementation else {
        panic!("another style")
    };
    for vector in 0..1u64 << network.input_count() {
        let mut nets: Vec<bool> =
            (0..network.input_count()).map(|input| vector >> input & 1 == 1).collect();
        let expected = circuit.network().evaluate(&nets);
        for node in network.nodes() {
            let sum: i32 = node
                .fanins
                .iter()
                .zip(&node.gate.weights)
                .map(|(&net, weight)| weight * i32::from(nets[net]))
                .sum();
            nets.push(sum >= node.gate.threshold);
        }
        assert_eq!(network.outputs().iter().map(|&net| nets[net]).collect::<Vec<_>>(), expected);
    }
    outcome
}

#[test]
fn random_circuits_are_right_under_every_limit_and_ours_never_costs_more() {
    let limits = [
        ("max_fanin", "2"),
        ("max_fanin", "8"),
        ("max_weight", "1"),
        ("max_weight", "3"),
        ("margin_on", "2"),
    ];
    for seed in 0..25 {
        let (circuit, limit) =
            (generate::random(seed % 9, 24, seed % 4, seed as u64), &limits[seed % 5..][..1]);
        let [paper, best] = [Method::Paper, Method::Best]
            .map(|method| map(&circuit, limit, |options| options.method = method));
        assert!(best.summary.cost <= paper.summary.cost);
    }
}

#[test]
fn a_majority_is_one_gate_where_the_fanin_allows() {
    assert_eq!(map(&generate::majority(7), &[("max_fanin", "7")], |_| ()).summary.cost, 1.0);
    assert_eq!(map(&generate::majority(5), &[], |_| ()).summary.cost, 1.0);
    let five = map(&generate::majority(5), &[], |options| options.method = Method::Paper);
    insta::assert_snapshot!(String::from_utf8(five.export(Export::Json).unwrap().bytes).unwrap());
}

#[test]
fn an_adder_takes_two_gates_a_bit() {
    for bits in [1, 2, 4] {
        assert!(map(&generate::adder(bits), &[], |_| ()).summary.cost <= 2.0 * bits as f64);
    }
}

#[test]
fn depth_is_traded_for_gates() {
    let adder = generate::adder(4);
    let cheapest = map(&adder, &[], |_| ()).summary;
    let balanced = map(&adder, &[], |options| options.objective = Objective::Balanced).summary;
    assert!(balanced.cost * balanced.depth as f64 <= cheapest.cost * cheapest.depth as f64);
    assert!(map(&adder, &[], |options| options.max_depth = Some(3)).summary.depth <= 3);
}

/// The area of a network in which a unit of weight is as large as ten gates, and inputs are free.
fn weight_area(circuit: &Circuit, max_fanin: &str, objective: Objective) -> f64 {
    let settings = [
        ("devices.gate.area_um2", "0.1"),
        ("devices.input.area_um2", "0"),
        ("devices.weight.area_um2", "1"),
        ("max_fanin", max_fanin),
    ];
    let outcome = map(circuit, &settings, |options| options.objective = objective);
    let Implementation::Threshold(network) = &outcome.implementation else {
        panic!("another style")
    };
    0.1 * network.nodes().len() as f64 + network.weight_sum() as f64
}

#[test]
fn more_fanin_gives_no_more_area_where_weights_are_large() {
    let comparator = generate::comparator(3);
    let [narrow, wide] = ["3", "8"].map(|most| weight_area(&comparator, most, Objective::Area));
    assert!(wide <= narrow && wide < weight_area(&comparator, "8", Objective::Cost));
}

#[test]
fn dear_weights_are_avoided_for_energy_and_for_its_product_with_delay() {
    let (comparator, settings) = (generate::comparator(3), [("figures.weight.energy_aj", "5000")]);
    let [cost, energy, edp] =
        [Objective::Cost, Objective::Energy, Objective::Edp].map(|objective| {
            let outcome = map(&comparator, &settings, |options| options.objective = objective);
            outcome.summary.physical.unwrap()
        });
    assert!(energy.energy_fj < cost.energy_fj, "{energy:?} {cost:?}");
    assert!(edp.energy_fj * edp.delay_ps <= cost.energy_fj * cost.delay_ps, "{edp:?} {cost:?}");
}

#[test]
fn the_front_of_an_adder_spans_a_factor_of_two_in_delay() {
    let (target, quick) =
        (Target::built_in("threshold").unwrap(), Options::default().with_effort(0));
    let front = flows::front(&generate::adder(16), &target, &quick).unwrap();
    assert!(front.len() >= 6 && front.iter().all(|point| point.summary.proof == Proof::Proved));
    let delay = |point: usize| front[point].summary.physical.as_ref().unwrap().delay_ps;
    assert!(2.0 * delay(front.len() - 1) < delay(0));
}
