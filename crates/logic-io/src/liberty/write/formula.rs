//! Functions as Liberty's formulas.
//!
//! Its `^` binds more tightly than `&`, unlike ours, and readers differ on that. So operands of
//! another operator are always in parentheses.

use logic_core::{Network, Node, Signal, TruthTable};

/// What is still to be written.
enum Part {
    Text(&'static str),
    /// An operand, and the operator that it is one of.
    Operand(Signal, Option<&'static str>),
}

/// The formula of `root`, over a name for each input of `network`.
pub(super) fn of_signal(network: &Network, root: Signal, names: &[String]) -> String {
    let (mut formula, mut parts) = (String::new(), vec![Part::Operand(root, None)]);
    while let Some(part) = parts.pop() {
        let (signal, outer) = match part {
            Part::Operand(signal, outer) => (signal, outer),
            Part::Text(text) => {
                formula.push_str(text);
                continue;
            }
        };
        let is_inverted = signal.is_complemented();
        let (operator, a, b, is_inverted) = match network.node(signal.node()) {
            Node::Constant => {
                formula.push(if signal == Signal::TRUE { '1' } else { '0' });
                continue;
            }
            Node::Input(input) => {
                formula.extend([if is_inverted { "!" } else { "" }, &names[input as usize]]);
                continue;
            }
            Node::And(a, b) if a.is_complemented() && b.is_complemented() => {
                (" | ", !a, !b, !is_inverted)
            }
            Node::And(a, b) => (" & ", a, b, is_inverted),
            Node::Xor(a, b) => (" ^ ", a, b, is_inverted),
        };
        if is_inverted || outer.is_some_and(|outer| outer != operator) {
            formula.push_str(if is_inverted { "!(" } else { "(" });
            parts.push(Part::Text(")"));
        }
        let [a, b] = [a, b].map(|operand| Part::Operand(operand, Some(operator)));
        parts.extend([b, Part::Text(operator), a]);
    }
    formula
}

/// The same for a truth table.
pub(super) fn of_table(table: &TruthTable, names: &[String]) -> String {
    let mut network = Network::with_inputs(table.num_vars());
    let inputs = network.inputs().to_vec();
    let root = network.table(table, &inputs);
    of_signal(&network, root, names)
}
