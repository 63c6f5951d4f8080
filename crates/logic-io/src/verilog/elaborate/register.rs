//! The registers of a design: which of them an output depends on, and what they are called.

use std::collections::BTreeMap;

use logic_core::{Clock, Register, Signal};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Elaborator;
use super::netlist::{Driver, NetId};
use crate::error::Fault;
use crate::verilog::VerilogError;
use crate::verilog::lex::Place;

/// The registers and the initial values so far.
#[derive(Default)]
pub(super) struct Registers {
    by_state: FxHashMap<NetId, Draft>,
    pub(super) initial: BTreeMap<NetId, Initial>,
    /// What `init` attributes say of a state, or of a copy of one.
    pub(super) attributed: Vec<(NetId, Initial)>,
    /// For each inverted output of a library's cell, the state and the place of the instance.
    pub(super) complements: BTreeMap<NetId, (NetId, Place)>,
}

/// The value of a net at the start, and where it is given.
pub(super) type Initial = (Signal, Place);

/// What a register is connected to.
#[derive(Clone, Copy)]
pub(super) struct Pins {
    pub(super) clock: Clock,
    pub(super) data: Signal,
    pub(super) set: Signal,
    pub(super) clear: Signal,
    /// Whether a flip-flop can do what the source says. It counts only if an output depends on it.
    pub(super) is_sound: bool,
}

/// A register before linking.
#[derive(Clone, Copy)]
pub(super) struct Draft {
    pub(super) state: NetId,
    /// The net of its data. Those of its controls follow.
    pub(super) data: NetId,
    clock: Clock,
    is_sound: bool,
    place: Place,
}

impl Registers {
    /// Every register, in the order of their declarations.
    pub(super) fn drafts(&self) -> Vec<Draft> {
        BTreeMap::from_iter(&self.by_state).into_values().copied().collect()
    }
}

impl Pins {
    /// Without a set or a clear.
    pub(super) fn new(clock: Clock, data: Signal) -> Self {
        Self { clock, data, set: Signal::FALSE, clear: Signal::FALSE, is_sound: true }
    }
}

impl Draft {
    /// The clock, the set and the clear.
    pub(super) const CONTROLS: usize = 3;

    pub(super) fn controls(&self) -> std::ops::RangeInclusive<NetId> {
        self.data + 1..=self.data + Self::CONTROLS
    }
}

impl Elaborator<'_> {
    pub(super) fn add_register(
        &mut self,
        state: NetId,
        Pins { clock, data, set, clear, is_sound }: Pins,
        place: Place,
    ) -> Result<(), Fault> {
        let draft =
            Draft { state, data: self.netlist.logic.inputs().len(), clock, is_sound, place };
        let clock = match clock {
            Clock::Edge(signal) | Clock::Level(signal) => signal,
            _ => Signal::FALSE,
        };
        for pin in [data, clock, set, clear] {
            self.netlist.add_unnamed(Driver::Logic(pin), place);
        }
        self.registers.by_state.insert(state, draft);
        self.netlist.drive(state, Driver::State, place, &self.variables)?;
        self.afford(0, place)
    }

    /// Lets each variable that nothing assigns keep its initial value.
    pub(super) fn settle_initial_values(&mut self) -> Result<(), Fault> {
        self.follow_init_attributes();
        for (&net, &(value, place)) in &self.registers.initial {
            if self.netlist.driver_of(net) == Driver::Missing {
                let is_fixed =
                    value.as_constant().is_some() || self.netlist.origin(value).is_some();
                let driver = if is_fixed { Driver::Logic(value) } else { Driver::VaryingStart };
                self.netlist.drive(net, driver, place, &self.variables)?;
            }
        }
        self.fill_arrays()
    }

    /// Gives the value of each `init` attribute to the register behind its net, if that has none.
    fn follow_init_attributes(&mut self) {
        let mut seen = FxHashSet::default();
        for (mut net, (mut value, place)) in std::mem::take(&mut self.registers.attributed) {
            while self.netlist.origin(value).is_none() && seen.insert(net) {
                match self.netlist.driver_of(net) {
                    Driver::State => {
                        self.registers.initial.entry(net).or_insert((value, place));
                    }
                    Driver::Logic(signal) => {
                        let Some(source) = self.net_of(signal) else { break };
                        (net, value) = (source, value ^ signal.is_complemented());
                    }
                    _ => break,
                }
            }
        }
    }

    /// The registers that `outputs` depend on in any cycle, in the order of their declarations.
    pub(super) fn live_registers(&self, outputs: &[NetId]) -> Vec<Draft> {
        if self.registers.by_state.is_empty() {
            return Vec::new();
        }
        let node = |net| self.netlist.logic.input(net).node();
        let mut is_seen = vec![false; self.netlist.logic.nodes().len()];
        let (mut ahead, mut live) = (Vec::from_iter(outputs.iter().copied().map(node)), Vec::new());
        while let Some(id) = ahead.pop() {
            if std::mem::replace(&mut is_seen[id.index()], true) {
                continue;
            }
            ahead.extend(self.netlist.fanins(id));
            let state = self.net_of(id.signal());
            if let Some(net) = state.filter(|&net| self.netlist.driver_of(net) == Driver::State) {
                let draft = self.registers.by_state[&net];
                ahead.extend(draft.controls().chain([draft.data]).map(node));
                live.push(draft);
            }
        }
        live.sort_unstable_by_key(|draft| draft.state);
        live
    }

    /// The register of `draft`, given its [controls](Draft::controls) as linked.
    pub(super) fn register(&self, draft: &Draft, controls: &[Signal]) -> Result<Register, Fault> {
        if !draft.is_sound {
            let name = self.netlist.name(draft.state, &self.variables);
            return Err(draft.place.fault(VerilogError::NoFlipFlop(name)));
        }
        let initial = match self.registers.initial.get(&draft.state) {
            Some(&(value, place)) if self.netlist.origin(value).is_none() => {
                let varies = || place.fault(VerilogError::NotConstant("an initial value"));
                Some(value.as_constant().ok_or_else(varies)?)
            }
            _ => None,
        };
        let clock = match draft.clock {
            Clock::Edge(_) => Clock::Edge(controls[0]),
            Clock::Level(_) => Clock::Level(controls[0]),
            implicit => implicit,
        };
        Ok(Register::new(clock).with_set(controls[1]).with_clear(controls[2]).with_initial(initial))
    }

    /// The name of the outermost net that each of `registers` drives. Where that name, or the one
    /// of its data, is another net's too, the inner one gets a number: `count_2[0]`.
    pub(super) fn register_names(&self, registers: &[Draft], ports: &[NetId]) -> Vec<String> {
        if registers.is_empty() {
            return Vec::new();
        }
        let name = |net| self.element_name(net);
        let mut taken = FxHashSet::from_iter(ports.iter().copied().map(name));
        let ports = FxHashSet::from_iter(ports.iter().copied());
        let mut nets = Vec::from_iter(self.outermost_nets(registers).into_iter().enumerate());
        nets.sort_by_key(|&(_, net)| (!ports.contains(&net), self.depth_of(net)));
        let mut names = vec![String::new(); registers.len()];
        let mut numbers = FxHashMap::<String, usize>::default();
        for (position, net) in nets {
            let own = name(net);
            let (stem, indices) = own.split_at(own.find('[').unwrap_or(own.len()));
            let (mut name, mut is_port) = (own.clone(), ports.contains(&net));
            while !is_port && taken.contains(&name) || taken.contains(&format!("{name}_in")) {
                let number = numbers.entry(own.clone()).or_insert(1);
                *number += 1;
                (name, is_port) = (format!("{stem}_{number}{indices}"), false);
            }
            taken.extend([format!("{name}_in"), name.clone()]);
            names[position] = name;
        }
        names
    }

    /// For each register, the nearest of the outermost nets that are copies of its state.
    fn outermost_nets(&self, registers: &[Draft]) -> Vec<NetId> {
        let mut copies = FxHashMap::<NetId, Vec<(NetId, bool)>>::default();
        for net in self.variables.iter().flat_map(|variable| variable.nets()) {
            if let Driver::Logic(signal) = self.netlist.driver_of(net)
                && let Some(source) = self.net_of(signal)
            {
                copies.entry(source).or_default().push((net, signal.is_complemented()));
            }
        }
        let outermost = |draft: &Draft| {
            let (mut nets, mut next) = (vec![(draft.state, false)], 0);
            while let Some(&(net, is_inverted)) = nets.get(next) {
                // The inverter after a cell's inverted output is the only one that is followed.
                let is_followed = |&(copy, inverts): &(NetId, bool)| {
                    !inverts || is_inverted || self.registers.complements.contains_key(&copy)
                };
                let found = copies.remove(&net).into_iter().flatten().filter(is_followed);
                nets.extend(found.map(|(copy, inverts)| (copy, is_inverted ^ inverts)));
                next += 1;
            }
            let nets = nets.into_iter().filter(|it| !it.1).map(|it| it.0);
            nets.min_by_key(|&net| self.depth_of(net)).unwrap_or(draft.state)
        };
        registers.iter().map(outermost).collect()
    }

    fn depth_of(&self, net: NetId) -> usize {
        self.variables[self.netlist.variable_of(net)].depth
    }
}
