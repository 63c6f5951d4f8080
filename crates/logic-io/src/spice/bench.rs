//! The sources, loads and ngspice script around a design's subcircuit.

use techlib::Electrical;

use super::names::{RULES, SUPPLY};
use super::stimuli::Stimuli;
use super::{CONTINUATION, number};
use crate::names::{Names, Registry};
use crate::written::{Page, put};

/// How far a sample may miss its rail, as a part of the supply. A threshold drop is more.
const TOLERANCE: f64 = 0.1;
/// The fewest time steps for each vector.
const STEPS: f64 = 20.0;
/// The conductance of a junction, as a part of a channel's. It holds the nodes between devices that
/// are off, which otherwise cost the simulator most of its iterations.
const LEAKAGE: f64 = 2e-5;

/// The bench's nodes on the ports of the design.
pub(super) struct Nodes {
    inputs: Vec<String>,
    pub(super) outputs: Vec<String>,
}

/// Writes the bench of a transistor netlist.
pub(super) fn write(page: &mut Page, names: &Names, stimuli: &Stimuli, electrical: &Electrical) {
    let nodes = surround(page, names, &[], stimuli, electrical);
    put!(page, "\n.options method=gear gmin={:e} noinit", number(LEAKAGE / electrical.on_ohm));
    judge(page, &nodes, SUPPLY, stimuli, number(TOLERANCE * electrical.supply_v));
}

/// Places the design among its drivers and loads. `clocks` are its ports before the rails.
pub(super) fn surround(
    page: &mut Page,
    names: &Names,
    clocks: &[&str],
    stimuli: &Stimuli,
    electrical: &Electrical,
) -> Nodes {
    // The script's language reads `a[3]` as an index and `time` as the time, so the nodes here have
    // plain names behind a prefix.
    let mut registry = Registry::new(&RULES);
    let mut nodes = |prefix: &str, ports: &[String]| -> Vec<String> {
        ports.iter().map(|port| registry.replace(&format!("{prefix}_{port}"))).collect()
    };
    let (inputs, outputs) = (nodes("in", &names.inputs), nodes("out", &names.outputs));

    put!(page, "\nVsupply {SUPPLY} 0 {}", electrical.supply_v);
    let pins = inputs.iter().chain(&outputs).map(String::as_str).chain(clocks.iter().copied());
    page.wrapped("Xdesign", pins.chain([SUPPLY, "0", &names.design]), CONTINUATION);

    put!(page, "\n* {} vectors, each held for {} ns.", stimuli.vectors, stimuli.hold_ps / 1e3);
    for (node, &word) in inputs.iter().zip(&stimuli.inputs) {
        stimuli.source(page, &format!("drive_{node}"), word);
        put!(page, "R{node} drive_{node} {node} {}", electrical.driver_ohm);
    }
    put!(page, "\n* The load of each output, and the level that it should reach.");
    for (node, &word) in outputs.iter().zip(&stimuli.outputs) {
        put!(page, "C{node} {node} 0 {}f", electrical.load_ff);
        stimuli.source(page, &format!("want_{node}"), word);
    }
    Nodes { inputs, outputs }
}

/// Ends the bench: it keeps the waves of the ports and of `power`, and gives the verdict.
pub(super) fn judge(
    page: &mut Page,
    nodes: &Nodes,
    power: &str,
    stimuli: &Stimuli,
    tolerance_v: f64,
) {
    let Nodes { inputs, outputs } = nodes;
    let wanted = outputs.iter().map(|node| format!("want_{node}"));
    let saved = inputs.iter().chain(outputs).cloned().chain(wanted).chain([power.into()]);
    page.wrapped(".save", saved, CONTINUATION);
    script(page, outputs, stimuli, tolerance_v);
    put!(page, ".end");
}

/// Every sample is wrong until it is seen to be right, so a simulation that breaks off fails.
fn script(page: &mut Page, outputs: &[String], stimuli: &Stimuli, tolerance_v: f64) {
    let (hold, samples) = (stimuli.hold_ps, stimuli.vectors * outputs.len());
    put!(page, ".control\nset norefvalue");
    put!(page, "set wrong = {samples}");
    put!(page, "tran {hold}p {}p 0 {}p", stimuli.vectors as f64 * hold, hold / STEPS);
    put!(page, "set waves = $curplot");
    put!(page, "let last = vecmax(time)");
    put!(page, "set reached = $&last\nunlet last");
    put!(page, "* Keep one point for the end of each vector.");
    put!(page, "linearize");
    put!(page, "let valid = (time gt 0) * (time lt $reached + {:e})", number(hold * 1e-12 / 100.0));
    put!(page, "let right = 0 * valid");
    for node in outputs {
        put!(page, "let right = right + valid * (abs({node} - want_{node}) lt {tolerance_v})");
    }
    put!(page, "let missed = {samples} - nint(mean(right) * length(right))");
    put!(page, "if length(missed) = 1\n  set wrong = $&missed\nend");
    put!(page, "setplot $waves");
    for (test, verdict, status) in [("=", "PASS", 0), ("ne", "FAIL", 1)] {
        put!(page, "if $wrong {test} 0");
        put!(page, "  echo {verdict}: $wrong of {samples} samples are wrong");
        put!(page, "  if $?batchmode\n    quit {status}\n  end\nend");
    }
    put!(page, ".endc");
}
