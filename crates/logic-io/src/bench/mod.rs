//! The netlists of the ISCAS benchmarks, with the look-up tables and constants that ABC adds.
//!
//! The format is that of Brglez, Bryan and Kozminski, "Combinational Profiles of Sequential
//! Benchmark Circuits".

mod gate;
mod parse;
mod write;

use self::gate::Logic;
use self::parse::Statement;
pub use self::write::write_bench;
use crate::error::Fault;
use crate::nets::{NetId, Nets, Scope};
use crate::ports::Ports;
use crate::text::{Span, lines};
use crate::{ParseErrorKind as Kind, Reading};

pub(crate) fn read(text: &str, name: &str) -> Result<Reading, Fault> {
    let mut netlist = Netlist::new();
    for line in lines(text) {
        netlist.add(parse::statement(line)?, line.span())?;
    }
    let Netlist { nets, mut inputs, mut outputs, states, next_states, .. } = netlist;
    if outputs.is_empty() && states.is_empty() {
        return Err(Kind::CutShort("its first output").at(text.len()..text.len()));
    }
    let name_of = |&net: &NetId| nets.name(net).to_owned();
    let ports = Ports {
        inputs: inputs.iter().map(name_of).collect(),
        outputs: outputs.iter().map(|(net, _)| name_of(net)).collect(),
        latches: states.iter().map(name_of).collect(),
    };
    let initial = vec![None; states.len()];
    inputs.extend(states);
    outputs.extend(next_states);
    Ok(ports.around_plain(name, nets.build_driven(&inputs, &outputs)?, &initial))
}

struct Netlist<'a> {
    scope: Scope<'a>,
    nets: Nets<&'a str, Logic<'a>>,
    inputs: Vec<NetId>,
    outputs: Vec<(NetId, Span)>,
    states: Vec<NetId>,
    next_states: Vec<(NetId, Span)>,
}

impl<'a> Netlist<'a> {
    fn new() -> Self {
        let (inputs, outputs, states, next_states) = Default::default();
        Self { scope: Scope::default(), nets: Nets::new(), inputs, outputs, states, next_states }
    }

    fn add(&mut self, statement: Statement<'a>, span: Span) -> Result<(), Fault> {
        match statement {
            Statement::Input(name) => {
                let net = self.net(name);
                self.inputs.push(net);
                self.nets.drive_input(net, &span)
            }
            Statement::Output(name) => {
                let net = self.net(name);
                self.outputs.push((net, span));
                Ok(())
            }
            Statement::Latch { state, data } => {
                let (state, data) = (self.net(state), self.net(data));
                self.states.push(state);
                self.next_states.push((data, span.clone()));
                self.nets.drive_input(state, &span)
            }
            Statement::Gate { output, logic, fanins } => {
                let output = self.net(output);
                let fanins: Vec<NetId> = fanins.into_iter().map(|name| self.net(name)).collect();
                self.nets.drive(output, logic, fanins, &span)
            }
        }
    }

    fn net(&mut self, name: &'a str) -> NetId {
        let known = self.scope.names().len();
        let net = self.scope.net(name.into());
        if net == known {
            self.nets.add([name]);
        }
        net
    }
}
