//! The blocks that infer registers, and initial values.
//!
//! A block with several edges is run once for each combination of its asynchronous controls, with
//! their nets held at those levels. The run with none active gives the data, and the others the
//! sets and clears. So priority and polarity follow from the statements, whatever their form.

use std::collections::BTreeMap;

use logic_core::{Clock, Node, Signal};
use rustc_hash::FxHashMap;

use super::Elaborator;
use super::netlist::{Driver, NetId};
use super::procedure::Held;
use super::register::{Initial, Pins};
use super::scope::{Overrides, ScopeId, Variable, VariableId};
use super::select::Start;
use crate::error::Fault;
use crate::verilog::VerilogError;
use crate::verilog::lex::Place;
use crate::verilog::limits::EDGES;
use crate::verilog::syntax::{BlockId, Edge, ExpressionId, Item, StatementId, Trigger};

/// The state of the clocked block that is running.
#[derive(Default)]
pub(super) struct Clocked {
    /// The nets of its edges, while they are held.
    forced: Vec<Forced>,
    /// For each variable, the twin that takes its non-blocking assignments.
    deferred: FxHashMap<VariableId, VariableId>,
    /// The scope of each `begin` block with variables. They are static, so they may be registers.
    scopes: FxHashMap<u32, ScopeId>,
}

struct Forced {
    net: NetId,
    level: Signal,
    is_read: bool,
}

/// What one run of a block leaves in each net that it assigns.
type Outcome = BTreeMap<NetId, Held>;

impl Clocked {
    /// The level at which `net` is held, if it is.
    pub(super) fn forced_level(&mut self, net: NetId) -> Option<Signal> {
        let forced = self.forced.iter_mut().find(|forced| forced.net == net)?;
        forced.is_read = true;
        Some(forced.level)
    }
}

impl<'a> Elaborator<'a> {
    pub(super) fn run_process(
        &mut self,
        trigger: &Trigger,
        body: StatementId,
        place: Place,
    ) -> Result<(), Fault> {
        self.process.begin(place);
        match trigger {
            Trigger::Change => self.always(body, place),
            Trigger::Start => self.initial_block(body, place),
            Trigger::Level => self.latches(body, place),
            Trigger::Tick => self.flip_flops(&[], body, place),
            Trigger::Edges(edges) => self.flip_flops(edges, body, place),
        }?;
        (self.process.place, self.process.clocked) = (None, None);
        Ok(())
    }

    fn initial_block(&mut self, body: StatementId, place: Place) -> Result<(), Fault> {
        for (net, Held { is_assigned, value }) in self.outcome(body)? {
            // Under a condition that varies, the value counts as varying.
            let value = if is_assigned == Signal::TRUE { value } else { is_assigned };
            self.registers.initial.insert(net, (value, place));
        }
        Ok(())
    }

    /// The `= value` in the declaration of a variable.
    pub(super) fn initialise(
        &mut self,
        id: ExpressionId,
        value: ExpressionId,
    ) -> Result<(), Fault> {
        for (net, start) in self.starts(id, value)? {
            // An `initial` block runs later, wherever it stands.
            self.registers.initial.entry(net).or_insert(start);
        }
        Ok(())
    }

    /// An `init` attribute. Its net may not have its driver yet.
    pub(super) fn note_init(&mut self, id: ExpressionId, value: ExpressionId) -> Result<(), Fault> {
        let starts = self.starts(id, value)?;
        self.registers.attributed.extend(starts);
        Ok(())
    }

    /// The bit of `value` for each net of the target `id`.
    fn starts(
        &mut self,
        id: ExpressionId,
        value: ExpressionId,
    ) -> Result<Vec<(NetId, Initial)>, Fault> {
        let (target, place) = (self.target(id)?, self.source.place(value));
        let mut bits = self.assigned_as(value, target.width, target.layout)?.into_iter();
        let mut starts = Vec::new();
        for (variable, window) in target.parts {
            let Start::Fixed(start) = window.start else { continue };
            let nets = self.variables[variable].nets().skip(start).take(window.width);
            starts.extend(nets.zip(&mut bits).map(|(net, bit)| (net, (bit, place))));
        }
        Ok(starts)
    }

    fn latches(&mut self, body: StatementId, place: Place) -> Result<(), Fault> {
        for (net, Held { is_assigned, value }) in self.outcome(body)? {
            if self.always_holds(is_assigned)? {
                let driver = Driver::Logic(value);
                self.netlist.drive(net, driver, place, &self.variables)?;
            } else {
                self.add_register(net, Pins::new(Clock::Level(is_assigned), value), place)?;
            }
        }
        Ok(())
    }

    fn flip_flops(&mut self, edges: &[Edge], body: StatementId, place: Place) -> Result<(), Fault> {
        EDGES.check(edges.len(), &place.span())?;
        let mut events = Vec::new();
        for edge in edges {
            let signal = self.value(edge.signal)?.bits.first().copied().unwrap_or(Signal::FALSE);
            events.push(signal ^ edge.is_falling);
        }
        // A constant has no edges. Yosys writes one for a set or a clear that is not used.
        let first = events.first().copied();
        events.retain(|event| event.as_constant().is_none());
        self.process.clocked = Some(Clocked::default());

        self.force(if events.len() > 1 { &events } else { &[] }, 0);
        let mut outcomes = vec![self.outcome(body)?];
        let (controls, clocks): (Vec<_>, Vec<_>) =
            events.iter().partition(|&&event| self.is_tested(event));
        let clock = match (&clocks[..], first) {
            (&[clock], _) => Clock::Edge(clock),
            ([], None) => Clock::Implicit,
            ([], Some(constant)) if controls.is_empty() => Clock::Edge(constant),
            // All that it does may be hidden from synthesis.
            _ if controls.is_empty() && outcomes[0].is_empty() => return Ok(()),
            _ => return Err(place.fault(VerilogError::NoSingleClock)),
        };
        for active in 1..1 << controls.len() {
            self.force(&controls, active);
            outcomes.push(self.outcome(body)?);
        }
        let mut nets = Vec::from_iter(outcomes.iter().flat_map(BTreeMap::keys).copied());
        nets.sort_unstable();
        nets.dedup();
        for net in nets {
            let held = |outcome: &Outcome| outcome.get(&net).copied().unwrap_or(Held::NOTHING);
            let pins = self.pins(net, clock, &controls, &Vec::from_iter(outcomes.iter().map(held)));
            self.add_register(net, pins, place)?;
        }
        Ok(())
    }

    /// The flip-flop of `net`, from what it is given under each combination of `controls`.
    fn pins(&mut self, net: NetId, clock: Clock, controls: &[Signal], runs: &[Held]) -> Pins {
        let logic = &mut self.netlist.logic;
        let (state, clocked) = (logic.input(net), runs[0]);
        let next = logic.mux(clocked.is_assigned, clocked.value, state);
        let mut tables = [(); 3].map(|()| vec![Signal::FALSE]);
        let mut is_sound = true;
        for &Held { is_assigned, value } in &runs[1..] {
            let loads = if value == state { Signal::FALSE } else { is_assigned };
            // What varies under a control, and not otherwise under the clock, is no reset.
            is_sound &= loads == Signal::FALSE
                || value.as_constant().is_some()
                || value != clocked.value && next.as_constant().is_none();
            let row = [logic.and(loads, value), logic.and(loads, !value), !loads];
            tables.iter_mut().zip(row).for_each(|(table, entry)| table.push(entry));
        }
        let [set, clear, keeps] = tables.map(|table| {
            controls.iter().fold(table, |table, &control| {
                table.chunks(2).map(|pair| logic.mux(control, pair[1], pair[0])).collect()
            })[0]
        });
        Pins { clock, data: logic.mux(keeps, state, next), set, clear, is_sound }
    }

    /// Holds the nets of `events`: active where `active` has a 1, and else idle.
    fn force(&mut self, events: &[Signal], active: usize) {
        let forced = events.iter().enumerate().filter_map(|(position, &event)| {
            let level = Signal::constant(active >> position & 1 == 1) ^ event.is_complemented();
            Some(Forced { net: self.net_of(event)?, level, is_read: false })
        });
        let forced = forced.collect();
        self.process.clocked.get_or_insert_default().forced = forced;
    }

    fn is_tested(&self, event: Signal) -> bool {
        let mut forced = self.process.clocked.iter().flat_map(|clocked| &clocked.forced);
        forced.any(|forced| forced.is_read && Some(forced.net) == self.net_of(event))
    }

    pub(super) fn net_of(&self, signal: Signal) -> Option<NetId> {
        match self.netlist.logic.node(signal.node()) {
            Node::Input(net) => Some(net as NetId),
            _ => None,
        }
    }

    fn outcome(&mut self, body: StatementId) -> Result<Outcome, Fault> {
        let mut outcome = Outcome::new();
        // A twin comes after its variable, so a non-blocking assignment has the last word.
        for ((variable, offset), held) in self.changes_of(|this| this.execute(body))? {
            let Some(first) = self.variables[variable as usize].first_net else { continue };
            let logic = &mut self.netlist.logic;
            let earlier = outcome.entry(first + offset as usize).or_insert(Held::NOTHING);
            *earlier = Held::choose(logic, held.is_assigned, Held::new(held.value), *earlier);
        }
        Ok(outcome)
    }

    /// The variable that takes an assignment to `id` in a clocked block.
    pub(super) fn clocked_target(&mut self, id: VariableId, is_blocking: bool) -> VariableId {
        let variables = &mut self.variables;
        variables[id].writer = None;
        // Blocks may share a temporary as they do a counter, while nothing reads its state.
        variables[id].is_counter |= is_blocking;
        let Some(clocked) = self.process.clocked.as_mut().filter(|_| !is_blocking) else {
            return id;
        };
        *clocked.deferred.entry(id).or_insert_with(|| {
            self.steps += variables[id].width();
            variables.push(Variable { held: Vec::new(), ..variables[id].clone() });
            variables.len() - 1
        })
    }

    /// The scope of `locals` in a clocked block, which is the same each time that it is entered.
    pub(super) fn static_scope(&mut self, locals: BlockId) -> Result<ScopeId, Fault> {
        if let Some(&scope) = self.process.clocked.get_or_insert_default().scopes.get(&locals.0) {
            return Ok(scope);
        }
        let (scope, block) = (self.add_scope(Some(self.scope)), &self.source[locals]);
        // Variables have nets if they are declared outside a process.
        let place = self.process.place.take();
        self.within(scope, |this| {
            this.declare(block, &Overrides::default())?;
            block.items.iter().try_for_each(|item| match *item {
                Item::Initial { target, value } => this.initialise(target, value),
                Item::InitAttribute { target, value } => this.note_init(target, value),
                _ => Ok(()),
            })
        })?;
        self.process.place = place;
        self.process.clocked.get_or_insert_default().scopes.insert(locals.0, scope);
        Ok(scope)
    }
}
