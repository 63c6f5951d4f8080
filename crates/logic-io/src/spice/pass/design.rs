//! The cards of a network of pass gates.

use std::collections::{BTreeMap, BTreeSet};

use logic_core::Literal;
use techlib::{Complements, GateBuild, Operand, PassGate, PassNetwork, PassStyle};

use super::CLOCK;
use super::switch::{Model, Rule, branches};
use crate::names::Names;
use crate::spice::names::{GROUND, SUPPLY};
use crate::spice::{CONTINUATION, number};
use crate::written::{Page, put};

/// The load of an inverter of one device, in the resistances of that device.
const PULL_UP: f64 = 4.0;

/// Writes the models that the network uses, then the network as one flat subcircuit.
pub(super) fn write(page: &mut Page, network: &PassNetwork, names: &Names, style: &PassStyle) {
    assert_eq!(network.input_count(), names.inputs.len(), "one name for each input");
    assert_eq!(network.outputs().len(), names.outputs.len(), "one name for each output");
    let mut cards = Cards::new(network, names, style);
    if !style.is_abstract {
        style.inverted_inputs(network).into_iter().for_each(|input| cards.inverter(input));
    }
    network.gates().iter().for_each(|gate| cards.gate(gate));

    names.explain(page);
    put!(
        page,
        "\n* Ideal switches, whose pins are active when high (h) or low (l). Devices that stand side by"
    );
    put!(page, "* side, as in a transmission gate, each have a share of one switch's conductance.");
    cards.models.iter().for_each(|model| model.write(page, style));

    put!(page, "\n* Each X card is one device of a gate or an inverter: {} in all.", cards.devices);
    put!(
        page,
        "* The ports are the inputs, the outputs, the power clock, the supply and the ground."
    );
    let ports = names.inputs.iter().chain(&names.outputs).map(String::as_str);
    let head = format!(".subckt {}", names.design);
    page.wrapped(&head, ports.chain([CLOCK, SUPPLY, GROUND]), CONTINUATION);
    cards.lines.iter().for_each(|line| page.line(line));
    if style.electrical.channel_ff > 0.0 && !style.is_abstract {
        let mut ends = BTreeMap::<usize, f64>::new();
        for net in network.gates().iter().flat_map(|gate| [gate.from, gate.to]) {
            *ends.entry(net).or_default() += style.electrical.channel_ff;
        }
        for (net, femtofarads) in ends {
            put!(page, "C{net} {} {GROUND} {}f", cards.nets[net], number(femtofarads));
        }
    }
    let outputs = names.outputs.iter().zip(network.outputs().iter().map(|&net| &cards.nets[net]));
    for (number, (output, net)) in (1..).zip(outputs.filter(|(output, net)| output != net)) {
        put!(page, "V{number} {output} {net} 0");
    }
    put!(page, ".ends");
}

/// The devices so far, and the models that they need.
struct Cards<'a> {
    names: &'a Names,
    style: &'a PassStyle,
    /// The names of the network's nets, then of those that inverters and gates add.
    nets: Vec<String>,
    /// The net of each input's complement.
    complements: Vec<Option<usize>>,
    models: BTreeSet<Model>,
    devices: usize,
    lines: Vec<String>,
}

/// A net on a control pin, and the level at which it is active.
type Pin = (String, bool);

impl<'a> Cards<'a> {
    fn new(network: &PassNetwork, names: &'a Names, style: &'a PassStyle) -> Self {
        let mut nets = Vec::from_iter((0..network.net_count()).map(|net| names.inner(net)));
        for (&net, name) in network.outputs().iter().zip(&names.outputs).rev() {
            nets[net].clone_from(name);
        }
        nets[PassNetwork::ROOT] = CLOCK.into();
        let (complements, models) = (vec![None; network.input_count()], BTreeSet::new());
        Self { names, style, nets, complements, models, devices: 0, lines: Vec::new() }
    }

    fn add_net(&mut self) -> usize {
        self.nets.push(self.names.inner(self.nets.len()));
        self.nets.len() - 1
    }

    fn inverter(&mut self, input: usize) {
        let net = self.add_net();
        self.complements[input] = Some(net);
        let (net, devices) = (self.nets[net].clone(), self.style.inverter_devices);
        for (rail, level, count) in
            [(GROUND, true, devices.div_ceil(2)), (SUPPLY, false, devices / 2)]
        {
            for _ in 0..count {
                let pins = vec![(self.names.inputs[input].clone(), level)];
                self.device([rail, &net], Rule::All, pins, 1.0 / count as f64);
            }
        }
        if devices == 1 {
            let ohms = PULL_UP * self.style.electrical.on_ohm;
            self.lines.push(format!("R{input} {SUPPLY} {net} {ohms}"));
        }
    }

    /// Deals the gate's devices out among its switches, so that it closes to `series` resistances.
    fn gate(&mut self, gate: &PassGate) {
        let build =
            self.style.build_of(gate).filter(|_| !self.style.is_abstract).unwrap_or_default();
        let branches = branches(gate, build);
        for branch in &branches {
            let (mut near, stages) = (gate.from, branch.len());
            for (stage, control) in branch.iter().enumerate() {
                let far = if stage + 1 == stages { gate.to } else { self.add_net() };
                let [a, b] = [near, far].map(|net| self.nets[net].clone());
                let count = (build.devices / branches.len() + stage) / stages;
                let share = stages as f64 / (build.series as f64 * count as f64);
                for device in 0..count {
                    let pin = |&operand| self.pin(operand, gate, build, device % 2 == 0);
                    let pins = control.operands.iter().map(pin).collect();
                    self.device([&a, &b], control.rule, pins, share);
                }
                near = far;
            }
        }
    }

    /// The pin that is active when `operand` is true. Given both polarities, it is active at `level`.
    fn pin(&self, operand: Operand, gate: &PassGate, build: GateBuild, level: bool) -> Pin {
        let literal = match operand {
            Operand::Input(literal) => literal,
            Operand::Constant(value) => return (SUPPLY.into(), value),
        };
        let input = literal.variable();
        let is_inverted = match build.complements {
            Complements::All => literal.value() != level,
            Complements::Negated => {
                gate.operands.contains(&Operand::Input(Literal::new(input, false)))
            }
            _ => false,
        };
        match self.complements[input].filter(|_| is_inverted) {
            Some(net) => (self.nets[net].clone(), !literal.value()),
            None => (self.names.inputs[input].clone(), literal.value()),
        }
    }

    fn device(&mut self, [a, b]: [&str; 2], rule: Rule, pins: Vec<Pin>, share: f64) {
        let (nets, levels): (Vec<_>, _) = pins.into_iter().unzip();
        let model = Model { rule, levels };
        let share = if share == 1.0 { String::new() } else { format!(" share={}", number(share)) };
        self.devices += 1;
        let (count, nets) = (self.devices, nets.join(" "));
        self.lines.push(format!("X{count} {a} {nets} {b} {}{share}", model.name()));
        self.models.insert(model);
    }
}
