//! The chosen forms as cells, with their inverters and the cells that the outputs need.

use logic_core::{Circuit, Signal};
use techlib::CellNetlist;

use crate::Error;
use crate::cells::{Cells, Role};
use crate::gates::Gates;
use crate::phases::Form;

pub(crate) fn build(
    circuit: &Circuit,
    gates: &Gates,
    forms: &[Form],
    cells: &Cells,
) -> Result<CellNetlist, Error> {
    let netlist = CellNetlist::new(gates.input_count);
    let mut builder = Builder { cells, netlist, nets: vec![None; gates.table_size()] };
    (0..gates.input_count).for_each(|net| builder.nets[Gates::input(net).index()] = Some(net));
    for form in forms {
        let operands = form.operands.iter().map(|&operand| builder.net(operand));
        let operands = operands.collect::<Result<Vec<_>, _>>()?;
        builder.nets[form.output.index()] = Some(builder.place(form.role, &operands)?);
    }
    let mut is_port = vec![false; gates.table_size()];
    (0..gates.input_count).for_each(|input| is_port[Gates::input(input).index()] = true);
    for (&signal, name) in gates.outputs.iter().zip(circuit.outputs()) {
        let own_input = builder.nets[signal.index()].and_then(|net| circuit.inputs().get(net));
        let is_copy =
            std::mem::replace(&mut is_port[signal.index()], true) && own_input != Some(name);
        let net = match signal.as_constant() {
            Some(value) => builder.place(if value { Role::One } else { Role::Zero }, &[])?,
            None if is_copy => builder.copy(signal)?,
            None => builder.net(signal)?,
        };
        builder.netlist.add_output(net);
    }
    Ok(builder.netlist)
}

struct Builder<'a> {
    cells: &'a Cells,
    netlist: CellNetlist,
    /// The net of each signal, in each phase that has been built.
    nets: Vec<Option<usize>>,
}

impl Builder<'_> {
    fn net(&mut self, signal: Signal) -> Result<usize, Error> {
        let net = self.nets[signal.index()].map_or_else(|| self.copy(signal), Ok)?;
        Ok(*self.nets[signal.index()].insert(net))
    }

    /// A new net that carries `signal`.
    fn copy(&mut self, signal: Signal) -> Result<usize, Error> {
        match [signal, !signal].map(|phase| self.nets[phase.index()]) {
            [_, Some(complement)] => self.place(Role::Inverter, &[complement]),
            [net, None] => self.place(Role::Buffer, &[net.expect("a gate precedes its readers")]),
        }
    }

    fn place(&mut self, role: Role, operands: &[usize]) -> Result<usize, Error> {
        self.cells.place(role, operands, &mut self.netlist)
    }
}
