//! Latches and Yosys's flip-flop cells, which are cut out of the logic.

use logic_core::{Network, Register, Signal};

use super::flatten::Netlist;
use super::parse::Instance;
use crate::ParseErrorKind as Kind;
use crate::error::Fault;
use crate::flip_flop::FlipFlop;
use crate::nets::{Built, NetId};
use crate::text::Span;

#[derive(Clone)]
pub(super) struct Latch {
    pub(super) kind: FlipFlop,
    /// The nets on its data pins, and on its control pins.
    pub(super) data: Vec<NetId>,
    pub(super) controls: Vec<NetId>,
    pub(super) state: NetId,
    pub(super) initial: Option<bool>,
    pub(super) span: Span,
}

impl Latch {
    pub(super) fn of(kind: FlipFlop, instance: &Instance) -> Result<Self, Fault> {
        let names = || kind.data_pins().chain(kind.control_pins()).chain(['Q']);
        let is_named = |formal: &str, name: char| formal.chars().eq([name]);
        for pin in &instance.pins {
            if !names().any(|name| is_named(&pin.formal, name)) {
                let (model, port) = (instance.model.to_string(), pin.formal.to_string());
                return Err(Kind::UnknownPort { model, port }.at(pin.span.clone()));
            }
        }
        let net = |name| {
            let pin = instance.pins.iter().find(|pin| is_named(&pin.formal, name));
            let pin = pin.filter(|_| instance.pins.len() == names().count());
            let expected = Kind::Expected("one net on each pin of the flip-flop");
            pin.map(|pin| pin.actual).ok_or_else(|| expected.at(instance.span.clone()))
        };
        Ok(Self {
            kind,
            data: kind.data_pins().map(net).collect::<Result<_, _>>()?,
            controls: kind.control_pins().map(net).collect::<Result<_, _>>()?,
            state: net('Q')?,
            initial: None,
            span: instance.span.clone(),
        })
    }

    /// The latch in an instance whose nets start at `base`.
    pub(super) fn moved(&self, base: NetId) -> Self {
        let moved = |nets: &[NetId]| nets.iter().map(|net| base + net).collect();
        let (data, controls) = (moved(&self.data), moved(&self.controls));
        Self { data, controls, state: base + self.state, span: self.span.clone(), ..*self }
    }
}

/// Replaces the last outputs of `network`, which are the data pins of `latches`, by their next states.
pub(super) fn next_states(latches: &[Latch], network: &mut Network) {
    let mut outputs = network.outputs().to_vec();
    let pins =
        outputs.split_off(outputs.len() - latches.iter().map(|it| it.data.len()).sum::<usize>());
    let (mut pins, first) = (pins.into_iter(), network.inputs().len() - latches.len());
    for (latch, input) in latches.iter().zip(first..) {
        let (own, state) =
            (Vec::from_iter(pins.by_ref().take(latch.data.len())), network.input(input));
        outputs.push(latch.kind.data(network, &own, state));
    }
    network.set_outputs(outputs);
}

/// The registers and their controls. A clock that nothing drives, such as one that only `.clock`
/// declares, is the implicit one.
pub(super) fn registers(
    latches: &[Latch],
    nets: &Netlist,
    inputs: &[NetId],
) -> Result<(Vec<Register>, Network), Fault> {
    let roots = Vec::from_iter(latches.iter().flat_map(|latch| &latch.controls).copied());
    let mut controls = if roots.is_empty() {
        Network::with_inputs(inputs.len())
    } else {
        let Built { network, .. } = nets.build(inputs, &roots)?;
        network
    };
    let mut pins = controls.outputs().to_vec().into_iter();
    let register = |latch: &Latch| {
        let own: Vec<Signal> = pins.by_ref().take(latch.controls.len()).collect();
        let mut register = latch.kind.register(&mut controls, &own).with_initial(latch.initial);
        if latch.controls.first().is_some_and(|&clock| !nets.is_driven(clock)) {
            register.clock = logic_core::Clock::Implicit;
        }
        register
    };
    Ok((latches.iter().map(register).collect(), controls))
}
