//! The body of ASCII AIGER, whose variables may have gaps and whose gates come in any order.

use logic_core::{Network, Signal};
use rustc_hash::FxHashMap;

use super::scan::{Header, Scanner, initial_value};
use crate::ParseErrorKind as Kind;
use crate::error::Fault;
use crate::nets::{Built, Gate, NetId, Nets};
use crate::text::Span;

/// The logic, and the initial value of each latch.
pub(super) fn network(
    scanner: &mut Scanner,
    header: &Header,
) -> Result<(Network, Vec<Option<bool>>), Fault> {
    let mut initial = Vec::new();
    let mut graph = Graph { nets: Nets::new(), variables: FxHashMap::default() };
    let zero = graph.net(0, &(0..0));
    graph.nets.drive(zero, Logic::Zero, [], &(0..0))?;

    let (mut inputs, mut next_states) = (Vec::new(), Vec::new());
    for _ in 0..header.inputs {
        let ([literal], span) = scanner.literals(header, 1, "the literal of an input")?;
        inputs.push(graph.input(literal, &span)?);
    }
    for _ in 0..header.latches {
        let ([state, next, reset], span) =
            scanner.literals(header, 2, "the literal and the next state of a latch")?;
        initial.push(initial_value(reset, state, &span)?);
        inputs.push(graph.input(state, &span)?);
        next_states.push((graph.net(next, &span), next % 2 == 1));
    }
    let mut outputs = Vec::new();
    for _ in 0..header.outputs {
        let (literal, span) = scanner.output(header)?;
        outputs.push((graph.net(literal, &span), literal % 2 == 1));
    }
    for _ in 0..header.gates {
        let ([own, a, b], span) = scanner.literals(header, 3, "the three literals of a gate")?;
        let net = graph.defined(own, &span)?;
        let fanins = [graph.net(a, &span), graph.net(b, &span)];
        graph.nets.drive(net, Logic::And([a % 2 == 1, b % 2 == 1]), fanins, &span)?;
    }

    let (roots, complements): (Vec<_>, Vec<_>) = outputs.into_iter().chain(next_states).unzip();
    let Built { mut network, undriven } = graph.nets.build(&inputs, &roots)?;
    if let Some(&literal) = undriven.first() {
        return Err(Kind::UndefinedLiteral(literal).at(graph.variables[&(literal / 2)].1.clone()));
    }
    let outputs = network.outputs().iter().zip(complements).map(|(&root, flip)| root ^ flip);
    network.set_outputs(outputs.collect());
    Ok((network, initial))
}

/// A net for each variable, called by its even literal.
struct Graph {
    nets: Nets<usize, Logic>,
    /// The net of each variable, and its first mention.
    variables: FxHashMap<usize, (NetId, Span)>,
}

impl Graph {
    fn net(&mut self, literal: usize, span: &Span) -> NetId {
        let add = || (self.nets.add([literal & !1]), span.clone());
        self.variables.entry(literal / 2).or_insert_with(add).0
    }

    /// The net of a literal that is being defined.
    fn defined(&mut self, literal: usize, span: &Span) -> Result<NetId, Fault> {
        if literal == 0 || literal % 2 == 1 {
            return Err(Kind::Expected("an even literal above 0 to define").at(span.clone()));
        }
        Ok(self.net(literal, span))
    }

    fn input(&mut self, literal: usize, span: &Span) -> Result<NetId, Fault> {
        let net = self.defined(literal, span)?;
        self.nets.drive_input(net, span)?;
        Ok(net)
    }
}

enum Logic {
    Zero,
    /// A conjunction, and whether each fanin is complemented.
    And([bool; 2]),
}

impl Gate for Logic {
    fn build(&self, network: &mut Network, fanins: &[Signal]) -> Signal {
        match *self {
            Self::Zero => Signal::FALSE,
            Self::And([a, b]) => network.and(fanins[0] ^ a, fanins[1] ^ b),
        }
    }
}
