//! From the search's gates to instances: inverters, constants, and a net for every output.

use logic_core::{Circuit, Signal};
use logic_opt::mapping::Netlist;
use techlib::CellNetlist;

use crate::wiring::{Tie, Wiring};
use crate::{Error, Mapper};

/// If speed is minded, a repeated output gets a copy of its gate even where a buffer is smaller.
pub(crate) fn emit(
    mapper: &Mapper,
    circuit: &Circuit,
    gates: &Netlist,
    minds_speed: bool,
) -> Result<CellNetlist, Error> {
    let mut nets = vec![None; 2 * gates.node_count()];
    (0..gates.input_count()).for_each(|input| nets[gates.input(input).index()] = Some(input));
    let mut emitter = Emitter { mapper, gates, cells: CellNetlist::new(gates.input_count()), nets };
    for (node, gate) in gates.gates() {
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
    gates: &'a Netlist,
    cells: CellNetlist,
    /// By signal.
    nets: Vec<Option<usize>>,
}

impl Emitter<'_> {
    fn net(&mut self, signal: Signal) -> Result<usize, Error> {
        if let Some(net) = self.nets[signal.index()] {
            return Ok(net);
        }
        let basics = &self.mapper.basics;
        let net = match signal
            .as_constant()
            .and_then(|level| basics.constants[usize::from(level)].as_ref())
        {
            Some(wiring) if wiring.ties.is_empty() || self.gates.input_count() > 0 => {
                self.place(wiring, &[self.gates.input(0)])?
            }
            _ if signal.as_constant().is_some() && !self.can_make(!signal) => {
                return Err(Error::NoConstant);
            }
            _ => self.place(&basics.inverter, &[!signal])?,
        };
        self.nets[signal.index()] = Some(net);
        Ok(net)
    }

    /// Whether a constant can be had without its complement.
    fn can_make(&self, constant: Signal) -> bool {
        let basics = &self.mapper.basics;
        let wiring = basics.constants[usize::from(constant == Signal::TRUE)].as_ref();
        !basics.inverter.ties.contains(&Tie::Level(constant != Signal::TRUE))
            && wiring.is_some_and(|wiring| wiring.ties.is_empty() || self.gates.input_count() > 0)
    }

    fn place(&mut self, wiring: &Wiring, inputs: &[Signal]) -> Result<usize, Error> {
        let pins = wiring.ties.iter().map(|&tie| {
            self.net(match tie {
                Tie::Level(level) => Signal::constant(level),
                Tie::Input(index) => inputs[index],
                Tie::Opposite => !inputs[0],
            })
        });
        let fanins = pins.collect::<Result<_, _>>()?;
        Ok(self.cells.add(wiring.cell, fanins))
    }

    /// The cheapest second net for `signal`: its gate again, a buffer, or an inverter on its
    /// complement.
    fn copy(&mut self, signal: Signal, minds_speed: bool) -> Result<usize, Error> {
        let (basics, net) = (&self.mapper.basics, self.net(signal)?);
        let area = |cell: usize| self.mapper.library.cells()[cell].area;
        let inverters = if self.nets[(!signal).index()].is_some() { 1.0 } else { 2.0 };
        let by_inverter = inverters * area(basics.inverter.cell);
        let by_buffer = basics.buffer.as_ref().map_or(f64::INFINITY, |buffer| area(buffer.cell));
        let driver = net
            .checked_sub(self.cells.input_count())
            .map(|index| self.cells.instances()[index].clone());
        match (driver, &basics.buffer) {
            (Some(driver), _) if minds_speed || area(driver.cell) <= by_inverter.min(by_buffer) => {
                Ok(self.cells.add(driver.cell, driver.fanins))
            }
            (_, Some(buffer)) if by_buffer <= by_inverter => self.place(buffer, &[signal]),
            _ => self.place(&basics.inverter, &[!signal]),
        }
    }
}
