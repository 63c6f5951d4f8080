//! The sources, loads and ngspice script around a design's subcircuit.

use techlib::Electrical;

use super::names::{RULES, SUPPLY};
use super::stimuli::Stimuli;
use super::{CONTINUATION, number};
use crate::names::{Names, Registry};
use crate::written::{Page, put};

/// The fewest time steps for each vector.
pub(super) const STEPS: f64 = 20.0;

/// The bench's nodes on the ports of the design.
pub(super) struct Nodes {
    inputs: Vec<String>,
    pub(super) outputs: Vec<String>,
}

/// Places the design among its loads. `drive` writes what takes the node of an input through its
/// levels.
pub(super) fn place(
    page: &mut Page,
    names: &Names,

    stimuli: &Stimuli,
    electrical: &Electrical,
    drive: impl Fn(&mut Page, &str, &[bool]),
) -> Nodes {
    let mut nodes = node_namer();
    let (inputs, outputs) = (nodes("in", &names.inputs), nodes("out", &names.outputs));

    put!(page, "\nVsupply {SUPPLY} 0 {}", electrical.supply_v);
    let pins = inputs.iter().chain(&outputs).map(String::as_str);
    page.wrapped("Xdesign", pins.chain([SUPPLY, "0", &names.design]), CONTINUATION);

    put!(page, "\n* {} vectors, each held for {} ns.", stimuli.vectors, stimuli.hold_ps / 1e3);
    inputs.iter().zip(&stimuli.inputs).for_each(|(node, levels)| drive(page, node, levels));
    put!(page, "\n* The load of each output, and the level that it should reach.");
    for (node, levels) in outputs.iter().zip(&stimuli.outputs) {
        put!(page, "C{node} {node} 0 {}f", electrical.load_ff);
        stimuli.source(page, &format!("want_{node}"), levels);
    }
    Nodes { inputs, outputs }
}

/// Gives ports distinct nodes, with plain names behind a prefix. The script's language reads `a[3]`
/// as an index and `time` as the time.
pub(super) fn node_namer() -> impl FnMut(&str, &[String]) -> Vec<String> {
    let mut registry = Registry::new(&RULES);
    move |prefix, ports| {
        ports.iter().map(|port| registry.replace(&format!("{prefix}_{port}"))).collect()
    }
}

/// Ends the bench: it keeps the waves of the ports, and gives the verdict. `measure` writes commands
/// that run on the waves before that.
pub(super) fn judge(
    page: &mut Page,
    nodes: &Nodes,

    stimuli: &Stimuli,
    tolerance_v: f64,
    measure: impl FnOnce(&mut Page),
) {
    let Nodes { inputs, outputs } = nodes;
    let wanted = outputs.iter().map(|node| format!("want_{node}"));
    let saved = inputs.iter().chain(outputs).cloned().chain(wanted).chain([SUPPLY.into()]);
    page.wrapped(".save", saved, CONTINUATION);
    script(page, outputs, stimuli, tolerance_v, measure);
    put!(page, ".end");
}

/// Every sample is wrong until it is seen to be right, so a simulation that breaks off fails.
fn script(
    page: &mut Page,
    outputs: &[String],
    stimuli: &Stimuli,
    tolerance_v: f64,
    measure: impl FnOnce(&mut Page),
) {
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
    measure(page);
    verdict(page, samples);
}

/// Ends a script that has counted in `$wrong` how many of its `samples` are wrong.
pub(super) fn verdict(page: &mut Page, samples: usize) {
    for (test, verdict, status) in [("=", "PASS", 0), ("ne", "FAIL", 1)] {
        put!(page, "if $wrong {test} 0");
        put!(page, "  echo {verdict}: $wrong of {samples} samples are wrong");
        put!(page, "  if $?batchmode\n    quit {status}\n  end\nend");
    }
    put!(page, ".endc");
}
