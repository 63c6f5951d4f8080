//! From the search's gates to instances: inverters, constants, and a net for every output.

use std::collections::{BTreeSet, HashMap};

use logic_core::{Circuit, Signal};
use logic_opt::mapping::{Netlist, Role};
use techlib::{CellNetlist, Instance};

use crate::wiring::Wiring;
use crate::{Error, Mapper};

/// With `minds_speed`, a repeated output gets a copy of its gate even where a buffer is smaller.
pub(crate) fn emit(
    mapper: &Mapper,
    circuit: &Circuit,
    gates: &Netlist,
    minds_speed: bool,
) -> Result<CellNetlist, Error> {
    let mut nets = vec![None; 2 * gates.node_count()];
    (0..gates.input_count()).for_each(|input| nets[gates.input(input).index()] = Some(input));
    let (uses, inputs) = (gates.uses(), (0..gates.input_count()).map(|input| gates.input(input)));
    let source = inputs.min_by_key(|&input| uses[(!input).index()] == 0);
    let cells = CellNetlist::new(gates.input_count());
    let mut emitter =
        Emitter { mapper, cells, nets, uses, source, open: Vec::new(), shared: HashMap::new() };
    for (node, gate) in gates.gates().filter(|(_, gate)| gate.role != Role::Instance) {
        let net = emitter.place(&mapper.wirings[gate.kind as usize], gate.fanins())?;
        emitter.nets[node.signal().index()] = Some(net);
    }
    let mut is_port = vec![false; emitter.nets.len()];
    (0..gates.input_count()).for_each(|input| is_port[gates.input(input).index()] = true);
    for (&output, name) in gates.outputs().iter().zip(circuit.outputs()) {
        let input = output.node().index().checked_sub(1).filter(|_| !output.is_complemented());
        let is_one_port = input.and_then(|input| circuit.inputs().get(input)) == Some(name);
        let is_taken = std::mem::replace(&mut is_port[output.index()], true) && !is_one_port;
        let net =
            if is_taken { emitter.copy(output, minds_speed)? } else { emitter.net(output)? };
        emitter.cells.add_output(net);
    }
    Ok(emitter.cells)
}

struct Emitter<'a> {
    mapper: &'a Mapper<'a>,
    cells: CellNetlist,
    /// By signal, as are the uses.
    nets: Vec<Option<usize>>,
    uses: Vec<u32>,
    /// The input that constants are made from: one whose complement is needed anyway, if any is.
    source: Option<Signal>,
    /// The signals that are being built, which cannot serve to build themselves.
    open: Vec<Signal>,
    /// The first net of each instance with several outputs, by its cell and its fanins.
    shared: HashMap<(usize, Vec<usize>), usize>,
}

impl<'a> Emitter<'a> {
    /// The net of `signal`. A constant or a complement is built when it is first needed.
    fn net(&mut self, signal: Signal) -> Result<usize, Error> {
        if let Some(net) = self.nets[signal.index()] {
            return Ok(net);
        }
        let (_, wiring) = self.cheapest(signal).ok_or(Error::NoConstant)?;
        self.open.push(signal);
        let net = self.place(wiring, self.input_for(signal).as_slice())?;
        self.open.pop();
        self.nets[signal.index()] = Some(net);
        Ok(net)
    }

    fn input_for(&self, signal: Signal) -> Option<Signal> {
        if signal.as_constant().is_some() { self.source } else { Some(!signal) }
    }

    /// The way to build a constant or a complement that adds the least area, and that area.
    fn cheapest(&mut self, signal: Signal) -> Option<(f64, &'a Wiring)> {
        if self.open.contains(&signal) {
            return None;
        }
        let (Mapper { basics, library, .. }, input) = (self.mapper, self.input_for(signal));
        let ways = match signal.as_constant() {
            Some(level) => &basics.constants[usize::from(level)],
            None => std::slice::from_ref(&basics.inverter),
        };
        self.open.push(signal);
        let priced = ways.iter().filter_map(|wiring| {
            let needs = wiring.ties.iter().map(|tie| tie.signal(input.as_slice()));
            let mut area = library.cells()[wiring.cell].area;
            for need in needs.collect::<Option<BTreeSet<Signal>>>()? {
                if self.nets[need.index()].is_none() {
                    let (more, _) = self.cheapest(need)?;
                    let is_shared = need.as_constant().is_none() && self.uses[need.index()] > 0;
                    area += if is_shared { 0.0 } else { more };
                }
            }
            Some((area, wiring))
        });
        let cheapest = priced.min_by(|a, b| a.0.total_cmp(&b.0));
        self.open.pop();
        cheapest
    }

    /// The net of `wiring` on `inputs`. An instance with several outputs serves for them all.
    fn place(&mut self, wiring: &Wiring, inputs: &[Signal]) -> Result<usize, Error> {
        let key = (wiring.cell, self.fanins(wiring, inputs)?);
        let known = self.shared.get(&key).copied();
        let first = known.unwrap_or_else(|| self.add(key.0, key.1.clone()));
        if self.mapper.library.cells()[wiring.cell].output_count() > 1 {
            self.shared.insert(key, first);
        }
        Ok(first + wiring.output)
    }

    fn fanins(&mut self, wiring: &Wiring, inputs: &[Signal]) -> Result<Vec<usize>, Error> {
        wiring
            .ties
            .iter()
            .map(|tie| self.net(tie.signal(inputs).ok_or(Error::NoConstant)?))
            .collect()
    }

    /// Adds an instance, and returns its first net.
    fn add(&mut self, cell: usize, fanins: Vec<usize>) -> usize {
        let outputs = self.mapper.library.cells()[cell].output_count();
        self.cells.add_with_outputs(cell, fanins, outputs).start
    }

    /// The cheapest second net for `signal`: its gate again, a buffer, or an inverter on its
    /// complement.
    fn copy(&mut self, signal: Signal, minds_speed: bool) -> Result<usize, Error> {
        let (basics, net) = (&self.mapper.basics, self.net(signal)?);
        let area = |cell: usize| self.mapper.library.cells()[cell].area;
        let inverters = if self.nets[(!signal).index()].is_some() { 1.0 } else { 2.0 };
        let by_inverter = inverters * area(basics.inverter.cell);
        let by_buffer = basics.buffer.as_ref().map_or(f64::INFINITY, |buffer| area(buffer.cell));
        let driver = self.cells.driver(net).map(|index| self.cells.instances()[index].clone());
        let is_single = |driver: &Instance| driver.nets.len() == 1;
        let (wiring, input) = match (driver, &basics.buffer) {
            (Some(driver), _)
                if minds_speed && is_single(&driver)
                    || area(driver.cell) <= by_inverter.min(by_buffer) =>
            {
                return Ok(self.add(driver.cell, driver.fanins) + net - driver.nets.start);
            }
            (_, Some(buffer)) if by_buffer <= by_inverter => (buffer, signal),
            _ => (&basics.inverter, !signal),
        };
        let fanins = self.fanins(wiring, &[input])?;
        Ok(self.add(wiring.cell, fanins) + wiring.output)
    }
}
