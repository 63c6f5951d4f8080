//! Whether the registers of two circuits, which a proof cuts out, are clocked and reset alike.

use std::mem::discriminant;

use logic_core::{Circuit, Clock, Network, Register, Signal};
use logic_proof::{Params, Verdict};

/// What may differ in the registers of two circuits that both have some. `places` has the input of
/// `first` for each input of `second`.
pub(crate) fn difference(
    first: &Circuit,
    second: &Circuit,
    places: &[usize],
    params: &Params,
) -> Option<String> {
    let (mut ours, mut theirs) = (first.controls()?.clone(), second.controls()?.clone());
    let (registers, others) = (first.registers(), second.registers());
    if registers.len() != others.len() {
        return Some("the circuits have different numbers of registers".to_owned());
    }
    let first_state = places.len() - registers.len();
    let differ = |what, state: usize| Some(format!("{what} of `{}` differ", first.inputs()[state]));
    let (states, mut pins) = (&places[first_state..], [Vec::new(), Vec::new()]);
    for (&state, other) in states.iter().zip(others) {
        let Some(own) = state.checked_sub(first_state).map(|at| &registers[at]) else {
            return Some(format!("the input `{}` pairs with a register", first.inputs()[state]));
        };
        // A format without clocks, such as AIGER, fits any, and writes 0 for a value that is not known.
        let is_implicit = own.clock == Clock::Implicit || other.clock == Clock::Implicit;
        let initial = |it: &Register| it.initial.or(is_implicit.then_some(false));
        if !is_implicit && discriminant(&own.clock) != discriminant(&other.clock) {
            return differ(CONTROLS[0], state);
        } else if initial(own) != initial(other) {
            return differ("the initial values", state);
        }
        pins[0].extend(controls(own, is_implicit));
        pins[1].extend(controls(other, is_implicit));
    }
    let [own_pins, other_pins] = pins;
    ours.set_outputs(own_pins);
    theirs.set_outputs(other_pins);
    match logic_proof::equivalent(&ours, &with_inputs_at(&theirs, places), params) {
        Verdict::Proved => None,
        Verdict::Refuted(example) => {
            let (register, pin) =
                (example.output / CONTROLS.len(), example.output % CONTROLS.len());
            differ(CONTROLS[pin], states[register])
        }
        Verdict::Undecided => Some("the clocks, sets and clears are undecided".to_owned()),
    }
}

/// `network` with each of its inputs moved to its entry in `places`.
pub(crate) fn with_inputs_at(network: &Network, places: &[usize]) -> Network {
    let mut moved = Network::with_inputs(places.len());
    let arguments = Vec::from_iter(places.iter().map(|&place| moved.input(place)));
    let outputs = moved.append(network, &arguments);
    moved.set_outputs(outputs);
    moved
}

/// What the signals of [`controls`] are.
const CONTROLS: [&str; 3] = ["the clocks", "the asynchronous sets", "the asynchronous clears"];

fn controls(register: &Register, is_implicit: bool) -> [Signal; 3] {
    let clock = match register.clock {
        Clock::Edge(signal) | Clock::Level(signal) if !is_implicit => signal,
        _ => Signal::FALSE,
    };
    [clock, register.set, register.clear]
}
