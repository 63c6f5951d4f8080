//! The ngspice script of a pass-gate bench: its delay, its energy and its verdict.
//!
//! The clocks wait far longer than they need to. So the script times each phase at its worst over
//! the vectors, and adds them up to the shortest schedule that would work.

use techlib::{Measurement, PassStyle};

use super::bench::{Design, SUPPLY};
use super::vectors::VECTORS;
use crate::spice::bench::{STEPS, verdict};
use crate::spice::{CONTINUATION, number};
use crate::written::{Page, put};

/// A step of an operation. It lasts from its origin, within a vector, to the last time before its
/// end that one of its nodes crosses half the supply.
pub(super) struct Phase {
    pub(super) origin_ps: f64,
    pub(super) end_ps: f64,
    pub(super) nodes: Vec<String>,
}

/// What is simulated, and where it is observed.
pub(super) struct Run {
    pub(super) hold_ps: f64,
    pub(super) sample_ps: f64,
    pub(super) phases: Vec<Phase>,
    pub(super) inputs: Vec<String>,
    pub(super) outputs: Vec<String>,
}

/// Every sample is wrong until it is seen to be right, so a simulation that breaks off fails.
pub(super) fn write(
    page: &mut Page,
    run: &Run,
    design: &Design,
    ours: &Measurement,
    style: &PassStyle,
) {
    let (hold, half_v) = (run.hold_ps, number(style.electrical.supply_v / 2.0));
    let ports = run.inputs.iter().chain(&run.outputs).chain(&design.clocks);
    let mut saved = std::collections::BTreeSet::from_iter(ports.cloned());
    saved.extend(run.phases.iter().flat_map(|phase| phase.nodes.iter().cloned()));
    saved.extend(run.outputs.iter().map(|node| format!("want_{node}")));
    saved.extend(design.clocks.iter().map(|clock| format!("i(V{clock})")));
    saved.extend([SUPPLY, "i(Vsupply)"].map(String::from));
    put!(page, "\n.options method=gear chgtol=1e-18 reltol=1e-4 rshunt=1e15 noinit");
    page.wrapped(".save", saved, CONTINUATION);

    let samples = VECTORS * run.outputs.len();
    put!(page, ".control\nset norefvalue\nset wrong = {samples}");
    put!(page, "tran {hold}p {}p 0 {}p", VECTORS as f64 * hold, hold / STEPS);
    put!(page, "* Each time step, by where in its vector it starts and ends, in picoseconds.");
    put!(page, "let last = length(time) - 1");
    put!(page, "let within = 1e12 * time - {hold} * floor(1e12 * time / {hold})");
    put!(page, "let starts = within[0, last - 1]");
    put!(page, "let steps = 1e12 * (time[1, last] - time[0, last - 1])");
    put!(page, "let sampled = (starts lt {0}) * (starts + steps ge {0})", run.sample_ps);
    delay(page, run, design, style);
    energy(page, run, design, style);
    put!(page, "echo delay_ps = $&delay in ngspice and {} in nanosyn", number(ours.delay_ps));
    put!(page, "echo energy_fj = $&energy in ngspice and {} in nanosyn", number(ours.energy_fj));

    put!(page, "let right = 0 * sampled");
    for node in &run.outputs {
        put!(page, "let wave = abs({node} - want_{node}) lt {half_v}");
        put!(page, "let right = right + sampled * wave[0, last - 1]");
    }
    put!(page, "let missed = {samples} - nint(mean(right) * last)");
    put!(page, "if length(missed) = 1\n  set wrong = $&missed\nend");
    verdict(page, samples);
    put!(page, ".end");
}

fn delay(page: &mut Page, run: &Run, design: &Design, style: &PassStyle) {
    let given_ps = design.clocks.len() as f64 * (style.electrical.ramp_ps + style.sense_ps);
    put!(
        page,
        "* The target gives the time of each ramp and decision. The other phases are timed."
    );
    put!(page, "let delay = {}", number(given_ps));
    for Phase { origin_ps, end_ps, nodes } in run.phases.iter().filter(|it| !it.nodes.is_empty()) {
        put!(page, "let longest = 0");
        page.wrapped("foreach node", nodes, CONTINUATION);
        put!(page, "  let wave = v($node) - {}", number(style.electrical.supply_v / 2.0));
        put!(page, "  let before = wave[0, last - 1]\n  let after = wave[1, last]");
        put!(page, "  let at = starts + steps * abs(before) / (abs(after - before) + 1e-30)");
        let crossed = format!("((before gt 0) ne (after gt 0)) * (at lt {end_ps})");
        put!(page, "  let longest = max(longest, vecmax({crossed} * (at - {origin_ps})))");
        put!(page, "end\nlet delay = delay + longest");
    }
}

fn energy(page: &mut Page, run: &Run, design: &Design, style: &PassStyle) {
    put!(
        page,
        "* What the supply and the clocks deliver from the second vector on, less the static"
    );
    put!(page, "* power. The target gives the energy inside the amplifiers.");
    put!(page, "let power = -v({SUPPLY}) * i(Vsupply)");
    design
        .clocks
        .iter()
        .for_each(|clock| put!(page, "let power = power - v({clock}) * i(V{clock})"));
    put!(page, "let static = mean(sampled * power[0, last - 1]) / mean(sampled)");
    put!(page, "let spent = integ((power - static) * (time gt {:e}))", number(run.hold_ps * 1e-12));
    let given_fj = number(1e-3 * design.amplifiers as f64 * style.sense_aj);
    put!(page, "let energy = 1e15 * spent[last] / {} + {given_fj}", VECTORS - 1);
}
