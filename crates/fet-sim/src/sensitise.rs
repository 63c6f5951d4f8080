//! Transitions that travel along the longest paths, by SAT.
//!
//! Random vectors almost never excite a long carry chain. So two copies of the logic are compared
//! under vectors that differ in one input, and the solver is asked for a chain of nets that all
//! switch, from that input to an output, along edges of little slack. One formula covers all such
//! paths, so none is enumerated, and the false ones cost nothing.

use logic_core::{Network, Signal};
use logic_proof::{Params, Verdict};

use crate::bench::{Bench, Transition};
use crate::timing::Timing;

/// The slack that an edge may have, as shares of the longest path.
const SLACKS: [f64; 6] = [0.0, 0.01, 0.03, 0.06, 0.12, 0.25];
/// The solver's budget for each. Transitions are only a start for the search, so a hard formula is
/// not worth more.
const CONFLICTS: u64 = 5000;

/// A transition for each slack at which one is found, in both directions.
pub(crate) fn long_transitions(bench: &Bench, timing: &Timing) -> Vec<Transition> {
    let count = bench.netlist.input_count();
    // The inputs of the formula are the first vector, and then marks, of which the first counts.
    let mut formula = Network::with_inputs(2 * count);
    let (before, mut is_marked) = (formula.inputs()[..count].to_vec(), Signal::FALSE);
    let after = Vec::from_iter((0..count).map(|input| {
        let mark = formula.input(count + input);
        let flips = formula.and(mark, !is_marked);
        is_marked = formula.or(is_marked, mark);
        formula.xor(before[input], flips)
    }));
    let mut logic = bench.logic.clone();
    logic.set_outputs(bench.values.iter().map(|value| value.unwrap_or(Signal::FALSE)).collect());
    let [old, new] = [before, after].map(|vector| formula.append(&logic, &vector));
    let switches = Vec::from_iter(old.into_iter().zip(new).map(|(old, new)| formula.xor(old, new)));

    let outputs = bench.output_nets();
    let latest = |nets: &[usize]| nets.iter().map(|&net| timing.arrivals[net]).fold(0.0, f64::max);
    let mut never = Network::with_inputs(2 * count);
    never.add_output(Signal::FALSE);
    let params = Params::default().with_conflicts(CONFLICTS).with_simulation(0).with_diagram(0);
    let solve = |share: f64| {
        let (mut formula, mut reached) = (formula.clone(), switches.clone());
        let slack = share * latest(&outputs);
        let any_critical = |formula: &mut Network, reached: &[Signal], nets: &[usize]| {
            let least = latest(nets) - slack;
            formula.or_all(
                nets.iter().filter(|&&net| timing.arrivals[net] >= least).map(|&net| reached[net]),
            )
        };
        for &net in timing.order.iter().filter(|&&net| !timing.fanins[net].is_empty()) {
            let cause = any_critical(&mut formula, &reached, &timing.fanins[net]);
            reached[net] = formula.and(switches[net], cause);
        }
        let goal = any_critical(&mut formula, &reached, &outputs);
        formula.add_output(goal);
        let Verdict::Refuted(example) = logic_proof::equivalent(&formula, &never, &params) else {
            return None;
        };
        let (before, marks) = example.inputs.split_at(count);
        let mut after = before.to_vec();
        after[marks.iter().position(|&mark| mark)?] ^= true;
        Some([[before.to_vec(), after.clone()], [after, before.to_vec()]])
    };
    SLACKS.into_iter().filter_map(solve).flatten().collect()
}
