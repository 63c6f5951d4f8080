//! The body of binary AIGER, whose variables are dense and in topological order.

use logic_core::{Network, Signal};

use super::scan::{Header, Scanner, initial_value};
use crate::ParseErrorKind as Kind;
use crate::error::Fault;

/// The logic, and the initial value of each latch.
pub(super) fn network(
    scanner: &mut Scanner,
    header: &Header,
) -> Result<(Network, Vec<Option<bool>>), Fault> {
    let mut initial = Vec::new();
    let mut next_states = Vec::new();
    for latch in 0..header.latches {
        let ([next, reset], span) = scanner.literals(header, 1, "the next state of a latch")?;
        initial.push(initial_value(reset, 2 * (1 + header.inputs + latch), &span)?);
        next_states.push((next, span));
    }
    let outputs = (0..header.outputs).map(|_| scanner.output(header));
    let outputs = outputs.collect::<Result<Vec<_>, _>>()?;

    let mut network = Network::with_inputs(header.inputs + header.latches);
    // A gate takes two bytes or more, whatever the header claims.
    network.reserve(header.gates.min(scanner.remaining() / 2));
    let mut signals = [&[Signal::FALSE], network.inputs()].concat();
    for _ in 0..header.gates {
        let own = 2 * signals.len() as u64;
        let (first, second) = (scanner.delta()?, scanner.delta()?);
        if first == 0 || first + second > own {
            return Err(scanner.fault(Kind::Expected("a gate whose fanins come before it")));
        }
        let [a, b] = [own - first, own - first - second]
            .map(|literal| signals[(literal / 2) as usize] ^ (literal % 2 == 1));
        signals.push(network.and(a, b));
    }
    for (literal, span) in outputs.into_iter().chain(next_states) {
        let signal = signals.get(literal / 2).ok_or(Kind::UndefinedLiteral(literal).at(span))?;
        network.add_output(*signal ^ (literal % 2 == 1));
    }
    Ok((network, initial))
}
