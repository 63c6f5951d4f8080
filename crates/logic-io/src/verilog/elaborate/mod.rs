//! From the syntax tree to a circuit.
//!
//! Instances, loops and calls are unfolded into one [`Netlist`], whose nets may be read before they
//! are driven. Constants need no evaluator of their own: they are words whose gates all fold away.

mod array;
mod branch;
mod cells;
mod circuit;
mod clocked;
mod defparam;
mod exclusive;
mod expression;
mod flip_flop;
mod instance;
mod item;
mod layout;
mod mapped;
mod merge;
mod netlist;
mod operator;
mod package;
mod part;
mod procedure;
mod real;
mod register;
mod scope;
mod select;
mod table;
mod tautology;
mod unknown;
mod word;

use std::rc::Rc;

use logic_core::Signal;
use rustc_hash::{FxHashMap, FxHashSet};

use self::array::Arrays;
use self::cells::Cells;
use self::defparam::Setting;
use self::expression::Mode;
use self::layout::Layout;
use self::mapped::Instances;
pub(super) use self::mapped::mapped;
use self::netlist::{NetId, Netlist};
use self::procedure::Process;
use self::register::Registers;
use self::scope::{Scope, ScopeId, Variable, VariableId};
use super::VerilogError;
use super::lex::Place;
use super::limits::{self, HIERARCHY, NODE_STEPS, UNFOLDED_NESTING};
use super::stack::Stack;
use super::syntax::{Direction, Module, Name, Source};
use crate::error::Fault;
use crate::limits::{Limit, PORTS};
use crate::netlist::rail_level;
use crate::{ParseErrorKind, ReadOptions, Reading};

/// The circuit of the top module of `source`, a file of `length` bytes, and where each `x` arises
/// that may reach its outputs.
pub(super) fn elaborate(
    source: &Source,
    length: usize,
    options: &ReadOptions,
    stack: &Stack,
) -> Result<(Reading, Vec<Place>), Fault> {
    let modules = modules(source)?;
    let top = top(source, options.top.as_deref(), |_| false)?;
    let cells = Cells::new(options.library.as_ref(), top.name.text);
    let unfolded = |tracks_unknowns| {
        let mut elaborator = Elaborator::new((source, length), &modules, &cells, stack);
        elaborator.netlist = Netlist::new(tracks_unknowns);
        elaborator.uses_dont_cares = options.uses_dont_cares;
        let ports = elaborator.module(top, &FxHashMap::default())?;
        elaborator.settle_initial_values().map(|()| (elaborator, ports))
    };
    let (mut elaborator, mut ports) = unfolded(false)?;
    if elaborator.netlist.has_spread() {
        drop(elaborator);
        (elaborator, ports) = unfolded(true)?;
    }
    elaborator.circuit(top.name, ports)
}

type Modules<'a> = FxHashMap<&'a str, &'a Module<'a>>;

struct Elaborator<'a> {
    source: &'a Source<'a>,
    modules: &'a Modules<'a>,
    cells: &'a Cells<'a>,
    /// In a mapped netlist, the instances of library cells, which are kept and not built.
    instances: Option<Instances>,
    netlist: Netlist,
    scopes: Vec<Scope<'a>>,
    /// Where names are looked up.
    scope: ScopeId,
    /// The scope around all modules, once it is built.
    unit: Option<ScopeId>,
    packages: FxHashMap<&'a str, ScopeId>,
    /// The `defparam`s for the instances in the module that is built next.
    handed_down: Vec<Setting<'a>>,
    /// The width and the layout of the target of the current assignment.
    expected: Option<(usize, Option<Rc<Layout>>)>,
    /// The variable that `return` assigns in the running function.
    returned: Option<VariableId>,
    variables: Vec<Variable<'a>>,
    arrays: Arrays,
    registers: Registers,
    uses_dont_cares: bool,
    process: Process,
    mode: Mode,
    tautologies: FxHashMap<Signal, bool>,
    /// The modules and functions that are being unfolded.
    open: Vec<&'a str>,
    depth: usize,
    stack: &'a Stack,
    steps: usize,
    budget: Limit,
    /// The loop to blame if the budget runs out.
    long_loop: Option<Place>,
}

impl<'a> Elaborator<'a> {
    /// For `source`, a file of `length` bytes.
    fn new(
        (source, length): (&'a Source<'a>, usize),
        modules: &'a Modules<'a>,
        cells: &'a Cells<'a>,
        stack: &'a Stack,
    ) -> Self {
        Self {
            source,
            modules,
            cells,
            instances: None,
            netlist: Netlist::new(false),
            scopes: Vec::new(),
            scope: 0,
            unit: None,
            packages: FxHashMap::default(),
            handed_down: Vec::new(),
            expected: None,
            returned: None,
            variables: Vec::new(),
            arrays: Arrays::default(),
            registers: Registers::default(),
            uses_dont_cares: false,
            process: Process::default(),
            mode: Mode::default(),
            tautologies: FxHashMap::default(),
            open: Vec::new(),
            depth: 0,
            stack,
            steps: 0,
            budget: limits::work(length),
            long_loop: None,
        }
    }

    /// The nets of the inputs, and those of the outputs.
    fn port_nets(&mut self, ports: Vec<VariableId>) -> Result<[Vec<NetId>; 2], Fault> {
        let (mut inputs, mut outputs) = (Vec::new(), Vec::new());
        for port in ports {
            let variable = &self.variables[port];
            let is_rail = rail_level(variable.name.text).is_some();
            if variable.direction == Some(Direction::Supply)
                || self.is_unused(port) && !(is_rail && self.instances.is_some())
            {
                continue;
            }
            // Tools declare the rails as `inout`, though they only ever enter a module.
            if variable.direction == Some(Direction::Inout) && !is_rail {
                return Err(variable.name.place.fault(VerilogError::Unsupported("inout".into())));
            }
            let is_input = variable.direction != Some(Direction::Output);
            let nets = if is_input { &mut inputs } else { &mut outputs };
            nets.extend(variable.nets());
            PORTS.check(nets.len(), &variable.name.place.span())?;
            variable.nets().for_each(|net| self.netlist.blame_use(net, variable.name.place));
        }
        Ok([inputs, outputs])
    }

    /// Whether `port` is a supply, or an `inout` that nothing reads.
    fn is_unused(&self, port: VariableId) -> bool {
        let variable = &self.variables[port];
        match variable.direction {
            Some(Direction::Inout) => !variable.nets().any(|net| self.netlist.is_used(net)),
            direction => direction == Some(Direction::Supply),
        }
    }

    fn spend(&mut self, steps: usize, place: Place) -> Result<(), Fault> {
        self.steps = self.steps.saturating_add(steps);
        self.afford(0, place)
    }

    /// Refuses before building, if this many more gates would pass the budget.
    fn afford(&self, gates: usize, place: Place) -> Result<(), Fault> {
        let nodes = gates.saturating_add(self.netlist.logic.nodes().len());
        let total = nodes.saturating_mul(NODE_STEPS).saturating_add(self.steps);
        self.budget.check(total, &self.long_loop.unwrap_or(place).span()).map(drop)
    }

    fn nested<T>(
        &mut self,
        place: Place,
        part: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        self.spend(1, place)?;
        self.depth = self.stack.descend(self.depth, &UNFOLDED_NESTING, place)?;
        let result = part(self);
        self.depth -= 1;
        result
    }

    /// Unfolds an instance or a call of `name`. Recursion is fine as long as it ends.
    fn unfold<T>(
        &mut self,
        name: Name<'a>,
        body: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        if let Err(too_deep) = HIERARCHY.check(self.open.len() + 1, &name.place.span()) {
            let recursive = name.place.fault(VerilogError::Recursive(name.text.into()));
            return Err(if self.open.contains(&name.text) { recursive } else { too_deep });
        }
        self.open.push(name.text);
        let scopes = self.scopes.len();
        let result = self.nested(name.place, body);
        self.scopes.truncate(scopes);
        self.open.pop();
        result
    }

    /// Runs `pass` until it gives `false`.
    fn unroll(
        &mut self,
        place: Place,
        mut pass: impl FnMut(&mut Self) -> Result<bool, Fault>,
    ) -> Result<(), Fault> {
        const MANY_PASSES: usize = 256;
        let (outer, mut passes) = (self.long_loop, 0);
        while pass(self)? {
            passes += 1;
            if passes == MANY_PASSES {
                self.long_loop = Some(place);
            }
        }
        self.long_loop = outer;
        Ok(())
    }
}

fn modules<'a>(source: &'a Source) -> Result<Modules<'a>, Fault> {
    let mut modules = Modules::default();
    let second = source.modules.iter().find(|&it| modules.insert(it.name.text, it).is_some());
    second.map_or(Ok(modules), |module| Err(repeated(module.name)))
}

/// Among several that nothing uses, those give way that are models of cells.
fn top<'a>(
    source: &'a Source,
    wanted: Option<&str>,
    is_cell: impl Fn(&str) -> bool,
) -> Result<&'a Module<'a>, Fault> {
    if let Some(top) = wanted {
        let found = source.modules.iter().find(|module| module.name.text == top);
        return found.ok_or_else(|| ParseErrorKind::UnknownTop(top.into()).at(0..0));
    }
    let mut used = FxHashSet::<&str>::default();
    for module in &source.modules {
        used.extend(module.uses.iter().filter(|&&other| other != module.name.text));
    }
    let mut tops: Vec<&Module> =
        source.modules.iter().filter(|module| !used.contains(module.name.text)).collect();
    if !tops.iter().all(|module| is_cell(module.name.text)) {
        tops.retain(|module| !is_cell(module.name.text));
    }
    match tops[..] {
        [] => Err(source.modules[0].name.place.fault(VerilogError::NoTop)),
        [top] => Ok(top),
        [_, second, ..] => {
            let names = tops.iter().map(|module| module.name.text.to_owned()).collect();
            Err(second.name.place.fault(VerilogError::SeveralTops(names)))
        }
    }
}

fn repeated(name: Name) -> Fault {
    name.place.fault(ParseErrorKind::Repeated(name.text.into()))
}

fn is_not(name: &str, what: &'static str, place: Place) -> Fault {
    place.fault(VerilogError::IsNot(name.into(), what))
}
