//! Copies the instances of a hierarchy into one netlist, and cuts its latches.
//!
//! Each instance gets nets of its own, and each pin becomes a wire. A loop is thus judged net by
//! net, and a signal may leave an instance and enter it again.

use indexmap::IndexSet;
use logic_core::{Network, Signal};
use rustc_hash::{FxHashMap, FxHashSet};
use techlib::Cell;

use super::exdc;
use super::hierarchy::Hierarchy;
use super::latch::{self, Latch};
use super::parse::{Instance, Model, Statement, Table};
use crate::error::Fault;
use crate::nets::{Built, Gate, NetId, Nets};
use crate::ports::Ports;
use crate::text::Span;
use crate::{ParseErrorKind as Kind, Reading, Warning};

pub(super) fn flatten(
    hierarchy: &Hierarchy,
    name: &str,
    uses_dont_cares: bool,
) -> Result<Reading, Fault> {
    let top = hierarchy.top();
    let (nets, latches) = unfold(hierarchy)?;
    let mut inputs: Vec<NetId> = top.inputs.iter().map(|&(net, _)| net).collect();
    let mut outputs = top.outputs.clone();
    let names = |ports: &[NetId]| ports.iter().map(|&net| nets.name(net).to_owned()).collect();
    let ports = Ports {
        inputs: names(&inputs),
        outputs: names(&outputs),
        latches: latch_names(top, &nets, &latches),
    };
    inputs.extend(latches.iter().map(|latch| latch.state));
    outputs.extend(latches.iter().flat_map(|latch| &latch.data));

    let Built { mut network, undriven } = nets.build(&inputs, &outputs)?;
    latch::next_states(&latches, &mut network);
    let mut reading = ports.around(name, network, latch::registers(&latches, &nets, &inputs)?);
    if let Some(exdc) = top.exdc.as_ref().filter(|_| uses_dont_cares) {
        let inputs = Vec::from_iter(inputs.iter().map(|&net| nets.name(net)));
        // The next state of a flip-flop with an enable or a reset is on no net.
        let data =
            latches.iter().map(|it| if let [net] = it.data[..] { nets.name(net) } else { "" });
        let outputs = Vec::from_iter(top.outputs.iter().map(|&net| nets.name(net)).chain(data));
        reading.circuit = reading.circuit.with_care(exdc::care(exdc, &inputs, &outputs)?);
    }
    if !undriven.is_empty() {
        let distinct: IndexSet<&str> = undriven.into_iter().collect();
        reading.warnings.push(Warning::Undriven(distinct.into_iter().map(Into::into).collect()));
    }
    Ok(reading)
}

pub(super) type Netlist<'a> = Nets<&'a str, Logic<'a>>;

pub(super) enum Logic<'a> {
    Table(&'a Table),
    /// One output of an instance, which is known by the first net that it drives.
    Cell {
        cell: &'a Cell,
        output: usize,
        instance: NetId,
    },
    Wire,
}

impl Gate for Logic<'_> {
    fn build(&self, network: &mut Network, fanins: &[Signal]) -> Signal {
        match self {
            Self::Table(table) => network.cover(&table.cubes, fanins) ^ table.is_off_set,
            Self::Cell { cell, output, .. } => cell.build_outputs(network, fanins)[*output],
            Self::Wire => fanins[0],
        }
    }
}

/// The flat netlist, whose first nets are those of the top model, and its latches in file order.
pub(super) fn unfold<'a>(hierarchy: &Hierarchy<'a>) -> Result<(Netlist<'a>, Vec<Latch>), Fault> {
    let top = hierarchy.top();
    let directions: Vec<_> = hierarchy.models.iter().map(directions).collect();
    let (mut nets, mut latches) = (Netlist::new(), Vec::new());
    let mut path = vec![(nets.add(top.scope.names()), top.statements.iter())];
    for (net, span) in &top.inputs {
        nets.drive_input(*net, span)?;
    }
    while let Some((base, statements)) = path.last_mut() {
        let base = *base;
        match statements.next() {
            Some(Statement::Table(table)) => {
                let fanins = table.fanins.iter().map(|fanin| base + fanin);
                nets.drive(base + table.output, Logic::Table(table), fanins, &table.span)?;
            }
            Some(Statement::Cell { cell, fanins, outputs, span }) => {
                let mut first = None;
                for (output, net) in outputs.iter().enumerate() {
                    let Some(net) = net.map(|net| base + net) else { continue };
                    let logic = Logic::Cell { cell, output, instance: *first.get_or_insert(net) };
                    nets.drive(net, logic, fanins.iter().map(|fanin| base + fanin), span)?;
                }
            }
            Some(Statement::Latch(latch)) => {
                nets.drive_input(base + latch.state, &latch.span)?;
                latches.push(latch.moved(base));
            }
            Some(Statement::Instance(instance)) => {
                let position = hierarchy.resolve(instance)?;
                let model = &hierarchy.models[position];
                let inner = bind(&mut nets, instance, base, model, &directions[position])?;
                path.push((inner, model.statements.iter()));
            }
            None => drop(path.pop()),
        }
    }
    Ok((nets, latches))
}

enum Direction<'a> {
    /// An input, and where it is declared.
    In(&'a Span),
    Out,
}

/// The ports of a model. One that is listed both ways is an input.
fn directions<'a>(model: &'a Model) -> FxHashMap<NetId, Direction<'a>> {
    let outputs = model.outputs.iter().map(|&net| (net, Direction::Out));
    outputs.chain(model.inputs.iter().map(|(net, span)| (*net, Direction::In(span)))).collect()
}

/// Adds the nets of an instance, wires them to those that start at `outer`, and returns the first.
fn bind<'a>(
    nets: &mut Netlist<'a>,
    instance: &Instance,
    outer: NetId,
    model: &'a Model,
    directions: &FxHashMap<NetId, Direction>,
) -> Result<NetId, Fault> {
    let inner = nets.add(model.scope.names());
    let mut bound = FxHashSet::default();
    for pin in &instance.pins {
        let port = model.scope.find(&pin.formal).and_then(|net| directions.get_key_value(&net));
        let Some((formal, direction)) = port else {
            let (model, port) = (instance.model.to_string(), pin.formal.to_string());
            return Err(Kind::UnknownPort { model, port }.at(pin.span.clone()));
        };
        if !bound.insert(formal) {
            return Err(Kind::Repeated(pin.formal.to_string()).at(pin.span.clone()));
        }
        let (formal, actual) = (inner + formal, outer + pin.actual);
        match direction {
            Direction::In(span) => nets.drive(formal, Logic::Wire, [actual], span)?,
            Direction::Out => {
                nets.drive(actual, Logic::Wire, [formal], &pin.span)?;
                // A latch inside is then known by the outermost net that it drives.
                nets.rename(formal, nets.name(actual));
            }
        }
    }
    Ok(inner)
}

/// Each latch is named after its output. Latches of instances that share a name get a number.
fn latch_names(top: &Model, nets: &Netlist, latches: &[Latch]) -> Vec<String> {
    let own = top.scope.names().len();
    let inputs = top.inputs.iter().map(|&(net, _)| net);
    let fixed = inputs.chain(latches.iter().map(|latch| latch.state).filter(|&net| net < own));
    let mut taken: FxHashSet<String> = fixed.map(|net| nets.name(net).to_owned()).collect();
    let mut numbers: FxHashMap<&str, usize> = FxHashMap::default();
    let name = |&Latch { state, .. }: &Latch| {
        let stem = nets.name(state);
        let mut name = stem.to_owned();
        while state >= own && !taken.insert(name.clone()) {
            let number = numbers.entry(stem).or_default();
            *number += 1;
            name = format!("{stem}_{number}");
        }
        name
    };
    latches.iter().map(name).collect()
}
