//! The voltages of a circuit through time, under eight transitions at once.
//!
//! In each step, every channel is replaced by its chord conductance, current over voltage, at the
//! voltages that are predicted for the middle of the step. What is left is a passive linear
//! network, which is solved implicitly. So a step needs no Newton iteration, and no step is too long
//! to be stable. Components are solved in the order of the signals, and one in which no current
//! flows is skipped until a neighbour moves. The charge that a gate couples into another node is
//! handed over at that node's next step.

use std::ops::Add;

use wide::{CmpGt, CmpLt};

use crate::bench::Error;
use crate::channel::Lanes;
use crate::circuit::{Branch, Circuit, Component, RAILS};
use crate::elimination::Conductances;

/// Where in a step the currents are taken. The midpoint is the most accurate, and a little past it
/// keeps the small nodes inside a stack from ringing.
const THETA: f32 = 0.55;
/// Once no gate or output has moved by this share of the supply in so many steps, the edges are over.
/// The steps are then so long that anything but the backward Euler method rings, until a leaky
/// device upsets an output.
const CALM: (f32, usize) = (0.01, 4);
/// A slope that changes by less than this share in a step is that of an edge, however slow.
const STEADY: f32 = 0.1;
/// The first step, in the circuit's unit of time. No later one is less than half of it.
const FIRST_STEP: f64 = 0.3;
/// The share of the supply that the fastest gate or output should move in a step.
const SWING_PER_STEP: f32 = 0.12;
/// How much longer than the last a step may be.
const STEP_GROWTH: f32 = 1.25;
/// The most steps across the inputs' ramp, however fast the devices are.
const RAMP_STEPS: f64 = 200.0;
/// A component is at rest below its own leakage, kept between these shares of the weakest device's
/// current.
const REST_CURRENTS: [f32; 2] = [1e-3, 2e-2];
/// The steps after which a circuit is taken never to settle: a base, and more for each node.
const MOST_STEPS: (usize, usize) = (2000, 50);
/// The search for an operating point moves a node by at most this share of the supply at first.
/// The limit shrinks by the factor in each of the rounds, down to a few millivolts.
const FIRST_MOVE: f32 = 0.25;
const MOVE_FACTOR: f32 = 0.75;
const DC_ROUNDS: i32 = 16;
/// How much shorter the steps are for the tables of a cell, which time the ends of an edge too.
const TABLE_STEPS: f32 = 0.3;
/// The corners of a table have steps far longer than a small node takes to settle, and it would ring.
/// So there a node takes backward Euler steps once they are this many times its own time constant.
const STIFF: f32 = 2.0;
/// Such steps also make every slope small. So a gate or an output is not at rest there while it
/// moves by this share of the supply in a step.
const STILL: f32 = 0.002;

pub(crate) struct Transient<'a> {
    circuit: &'a Circuit,
    /// By node: whether it is always driven, and so has edges that matter.
    is_logic: &'a [bool],
    /// By node, as are the next four.
    pub(crate) volts: Vec<Lanes>,
    /// The voltages within the present step.
    within: Vec<Lanes>,
    slopes: Vec<Lanes>,
    /// The charge that couplings have sent since the node's last step.
    charges: Vec<Lanes>,
    /// When it last crossed half the supply; negative if it has not.
    pub(crate) crossings: Vec<Lanes>,
    network: Conductances,
    /// The nodes of the present component that a channel joins to the supply, and its conductance.
    feeds: Vec<(usize, Lanes)>,
    /// The same for ideal inputs, each with its node first.
    pin_feeds: Vec<(usize, usize, Lanes)>,
    /// By ideal input, the charge that it has sent through channels.
    pub(crate) pin_charges: Vec<Lanes>,
    /// By component: its static current, and the first step that it may skip.
    leaks: Vec<Lanes>,
    rests: Vec<usize>,
}

impl<'a> Transient<'a> {
    /// The circuit at its operating point. `volts` has a guess for each node, which must be right
    /// for the rails and the drivers' gates.
    pub(crate) fn at_rest(circuit: &'a Circuit, is_logic: &'a [bool], volts: Vec<Lanes>) -> Self {
        let (zeros, components) = (vec![Lanes::ZERO; volts.len()], &circuit.components);
        let edges = components.iter().map(|it| it.elimination.edge_count).max().unwrap_or(0);
        let mut this = Self {
            circuit,
            is_logic,
            within: volts.clone(),
            network: Conductances {
                fixed: vec![Default::default(); volts.len()],
                edges: vec![Lanes::ZERO; edges],
            },
            volts,
            slopes: zeros.clone(),
            charges: zeros.clone(),
            crossings: zeros,
            feeds: Vec::new(),
            pin_feeds: Vec::new(),
            pin_charges: vec![Lanes::ZERO; circuit.sources - RAILS],
            leaks: Vec::new(),
            rests: vec![0; components.len()],
        };
        this.leaks =
            components.iter().map(|component| this.find_operating_point(component)).collect();
        this
    }

    /// The static current from the supply, at the operating point that the circuit started from.
    pub(crate) fn leakage(&self) -> Lanes {
        self.leaks.iter().copied().fold(Lanes::ZERO, Add::add)
    }

    /// Ramps the drivers' nodes to `goals` in the time `ramp`, and runs until nothing moves. `watch`
    /// gets the time and the voltages after each step. Returns the charge that the supply delivered,
    /// without leakage.
    pub(crate) fn run(
        &mut self,
        goals: &[Lanes],
        ramp: f64,
        mut watch: impl FnMut(f64, &[Lanes]),
    ) -> Result<Lanes, Error> {
        logic_core::cancel::checkpoint();
        let circuit = self.circuit;
        let starts = Vec::from_iter(circuit.drivers.iter().map(|&(gate, _)| self.volts[gate]));
        self.crossings.fill(-Lanes::ONE);
        self.rests.fill(0);
        let scale = if circuit.is_for_tables { TABLE_STEPS } else { 1.0 };
        let [first_step, ramp_step] =
            [FIRST_STEP, ramp / RAMP_STEPS].map(|it| it * f64::from(scale));
        let [swing_per_step, calm] = [SWING_PER_STEP, CALM.0].map(|it| it * scale);
        let (mut time, mut length, mut charge) = (0.0, first_step, Lanes::ZERO);
        let mut calm_steps = 0;
        for step in 0..MOST_STEPS.0 + MOST_STEPS.1 * self.volts.len() {
            let is_ramping = time < ramp;
            length = length.max(if is_ramping { ramp_step } else { first_step / 2.0 });
            let progress = ((time + length) / ramp).min(1.0) as f32;
            let mut swing = Lanes::ZERO;
            for ((&(gate, ref driven), &start), &goal) in
                circuit.drivers.iter().zip(&starts).zip(goals)
            {
                let change = start + (goal - start) * progress - self.volts[gate];
                self.within[gate] = self.volts[gate] + change * THETA;
                if is_ramping
                    && (goal - start).abs().cmp_gt(Lanes::splat(circuit.supply / 2.0)).any()
                {
                    self.advance(gate, change);
                    swing = swing.fast_max(change.abs());
                    self.rests[driven.clone()].fill(step + 2);
                }
            }
            if !is_ramping && self.rests.iter().all(|&rest| rest <= step) {
                return charge.is_finite().all().then_some(charge).ok_or(Error::Unsettled);
            }
            let [drawn, moved, onward] =
                self.step(step, time as f32, length as f32, calm_steps >= CALM.1);
            charge += drawn;
            time += length;
            watch(time, &self.volts);
            let fastest = swing.fast_max(moved).to_array().into_iter().fold(0.0, f32::max);
            // Only a real edge ends the calm.
            let most = if calm_steps >= CALM.1 { swing_per_step / 2.0 } else { calm };
            let is_calm = !is_ramping && onward.cmp_lt(Lanes::splat(most * circuit.supply)).all();
            calm_steps = if is_calm { calm_steps + 1 } else { 0 };
            length *=
                f64::from((swing_per_step * circuit.supply / fastest).clamp(0.5, STEP_GROWTH));
        }
        Err(Error::Unsettled)
    }

    /// Returns the charge from the supply, the greatest move of a logic node, and the greatest that
    /// keeps its direction.
    fn step(&mut self, step: usize, time: f32, length: f32, is_calm: bool) -> [Lanes; 3] {
        let [least, most] = REST_CURRENTS.map(|it| Lanes::splat(it * self.circuit.weakest_current));
        let (circuit, per_length) = (self.circuit, length.recip());
        let (half, supply) = (Lanes::splat(circuit.supply / 2.0), Lanes::splat(circuit.supply));
        let is_damped = |node: usize| {
            is_calm || circuit.is_for_tables && length > STIFF * circuit.capacitances[node]
        };
        let theta = |node| if is_damped(node) { 1.0 } else { THETA };
        let awake = circuit.components.iter().zip(&self.rests).filter(|&(_, &rest)| rest > step);
        for &node in awake.flat_map(|(component, _)| &component.nodes) {
            let ahead = if is_damped(node) { 0.0 } else { THETA * length };
            let predicted = self.volts[node] + self.slopes[node] * ahead;
            // Only a coupling takes a node past a rail, and never for long.
            let (low, high) =
                (self.volts[node].fast_min(Lanes::ZERO), self.volts[node].fast_max(supply));
            self.within[node] = predicted.fast_max(low).fast_min(high);
        }
        let [mut drawn, mut swing, mut onward] = [Lanes::ZERO; 3];
        for (index, component) in circuit.components.iter().enumerate() {
            if self.rests[index] <= step {
                continue;
            }
            for &node in &component.nodes {
                let holding = circuit.capacitances[node] * per_length / theta(node);
                let coupled = std::mem::take(&mut self.charges[node]) * per_length;
                self.network.fixed[node] =
                    (Lanes::splat(holding), self.volts[node] * holding + coupled);
            }
            drawn += self.solve(component) - self.leaks[index];
            drawn += self.pass_on(length);
            let [mut current, mut moved] = [Lanes::ZERO; 2];
            for &node in &component.nodes {
                let (old, change) = (
                    self.volts[node],
                    (self.within[node] - self.volts[node]) * theta(node).recip(),
                );
                // A move that only undoes the last one is ringing, and no edge.
                let is_onward = (change * self.slopes[node]).cmp_gt(Lanes::ZERO);
                let change =
                    if is_damped(node) { is_onward.blend(change, change * 0.5) } else { change };
                self.advance(node, change);
                let before = std::mem::replace(&mut self.slopes[node], change * per_length);
                current = current.fast_max(self.slopes[node].abs() * circuit.capacitances[node]);
                if self.is_logic[node] {
                    moved = moved.fast_max(change.abs());
                    // A heavy load moves little in a step, but at a steady rate.
                    let is_steady =
                        (self.slopes[node] - before).abs().cmp_lt(before.abs() * STEADY);
                    let is_driven = (before.abs() * circuit.capacitances[node]).cmp_gt(most);
                    let edge = (is_steady & is_driven).blend(supply, change.abs());
                    onward = onward.fast_max(edge & is_onward);
                    let crosses = old.cmp_lt(half) ^ self.volts[node].cmp_lt(half);
                    if crosses.any() {
                        let moment = (half - old) / self.slopes[node] + time;
                        self.crossings[node] = crosses.blend(moment, self.crossings[node]);
                    }
                }
            }
            swing = swing.fast_max(moved);
            let is_moving = circuit.is_for_tables && moved.cmp_gt(supply * STILL).any();
            if is_moving || current.cmp_gt(self.leaks[index].fast_max(least).fast_min(most)).any() {
                component
                    .neighbours
                    .iter()
                    .chain([&index])
                    .for_each(|&woken| self.rests[woken] = step + 2);
            }
        }
        [drawn * length, swing, onward]
    }

    /// Notes the charge that ideal inputs send into the present component. Returns the current that
    /// it takes from the supply, through their drivers.
    fn pass_on(&mut self, length: f32) -> Lanes {
        let mut drawn = Lanes::ZERO;
        for &(pin, node, feed) in &self.pin_feeds {
            let passed = feed * (self.within[pin] - self.within[node]);
            self.pin_charges[pin - RAILS] += passed * length;
            drawn += passed * self.within[pin] / self.circuit.supply;
        }
        drawn
    }

    #[inline]
    fn advance(&mut self, node: usize, change: Lanes) {
        self.volts[node] += change;
        for &(other, capacitance) in &self.circuit.couplings[node] {
            self.charges[other] += change * capacitance;
        }
    }

    /// Adds the channels to what `network.fixed` holds for the component's nodes, and solves for
    /// their voltages `within`. Returns the current from the supply.
    fn solve(&mut self, component: &Component) -> Lanes {
        self.network.edges[..component.elimination.edge_count].fill(Lanes::ZERO);
        let supply = self.circuit.supply;
        self.feeds.clear();
        self.pin_feeds.clear();
        for branch in &component.branches {
            let (conductance, [first, node]) = (self.conductance(branch), branch.ends);
            match branch.edge {
                Some(edge) => self.network.edges[edge] += conductance,
                None => self.network.fixed[node].0 += conductance,
            }
            if first == RAILS - 1 {
                self.network.fixed[node].1 += conductance * supply;
                self.feeds.push((node, conductance));
            } else if first >= RAILS && branch.edge.is_none() {
                self.network.fixed[node].1 += conductance * self.within[first];
                self.pin_feeds.push((first, node, conductance));
            }
        }
        component.elimination.solve(&mut self.network, &mut self.within);
        let currents = self.feeds.iter().map(|&(node, feed)| feed * (supply - self.within[node]));
        currents.fold(Lanes::ZERO, Add::add)
    }

    #[inline]
    fn conductance(&self, branch: &Branch) -> Lanes {
        let supply = Lanes::splat(self.circuit.supply);
        let toward = |volts: Lanes, level: bool| if level { volts } else { supply - volts };
        let mut gate = -supply;
        for product in &branch.condition {
            let gates = product.iter().map(|&(node, level)| toward(self.within[node], level));
            gate = gate.fast_max(gates.fold(supply + supply, Lanes::fast_min));
        }
        let [a, b] = branch.ends.map(|end| toward(self.within[end], !branch.is_p_type));
        branch.conductance.at(gate, a.fast_min(b), (a - b).abs())
    }

    /// Returns the static current. A floating node settles where its leakages balance. They are so
    /// steep that a full move would overshoot, so a shrinking limit closes in as bisection does.
    fn find_operating_point(&mut self, component: &Component) -> Lanes {
        let supply = self.circuit.supply;
        for round in 0..DC_ROUNDS {
            let limit = Lanes::splat(FIRST_MOVE * supply * MOVE_FACTOR.powi(round));
            for &node in &component.nodes {
                // A node without channels keeps its guess.
                self.network.fixed[node] = (Lanes::splat(1e-18), self.volts[node] * 1e-18);
            }
            self.solve(component);
            for &node in &component.nodes {
                let change = self.within[node] - self.volts[node];
                self.volts[node] += change.fast_max(-limit).fast_min(limit);
                self.within[node] = self.volts[node];
            }
        }
        // The power of the channels is a sum of positive terms, which the supply's current is not.
        let power = component.branches.iter().map(|branch| {
            let across = self.volts[branch.ends[0]] - self.volts[branch.ends[1]];
            self.conductance(branch) * across * across
        });
        power.fold(Lanes::ZERO, Add::add) / supply
    }
}
