//! Writes a circuit as AIGER, in which an exclusive or takes three gates.

use logic_core::{Circuit, Network, Node, Signal};

use crate::Written;
use crate::names::{Names, Rules};
use crate::written::{Page, put};

/// The circuit as binary AIGER, the content of an `.aig` file, with a symbol for each port.
pub fn write_aiger(circuit: &Circuit) -> Written {
    let graph = Graph::new(circuit.network());
    let mut page = graph.header("aig");
    graph.outputs.iter().for_each(|literal| page.line(literal));
    let mut bytes = page.finish(None).bytes;
    for [own, larger, smaller] in graph.gates() {
        push_delta(&mut bytes, own - larger);
        push_delta(&mut bytes, larger - smaller);
    }
    let symbols = with_symbols(Page::default(), circuit);
    bytes.extend(symbols.bytes);
    Written { bytes, warnings: symbols.warnings }
}

/// The circuit as ASCII AIGER, the content of an `.aag` file, with a symbol for each port.
pub fn write_aiger_ascii(circuit: &Circuit) -> Written {
    let graph = Graph::new(circuit.network());
    let mut page = graph.header("aag");
    (1..=graph.inputs).for_each(|variable| page.line(2 * variable));
    graph.outputs.iter().for_each(|literal| page.line(literal));
    graph.gates().for_each(|[own, a, b]| put!(page, "{own} {a} {b}"));
    with_symbols(page, circuit)
}

const RULES: Rules = Rules { holds, ignores_case: false, shares_inputs: true, comment: "#" };

fn holds(name: &str) -> bool {
    !name.is_empty() && name.trim() == name && !name.contains(char::is_control)
}

fn with_symbols(mut page: Page, circuit: &Circuit) -> Written {
    let names = Names::new(circuit, &RULES);
    for (kind, ports) in [('i', &names.inputs), ('o', &names.outputs)] {
        ports.iter().enumerate().for_each(|(index, name)| put!(page, "{kind}{index} {name}"));
    }
    put!(page, "c\n# {}", names.design);
    names.explain(&mut page);
    page.finish(names.warning())
}

/// Seven bits to a byte, the lowest first.
fn push_delta(bytes: &mut Vec<u8>, mut delta: usize) {
    while delta >= 0x80 {
        bytes.push(delta as u8 | 0x80);
        delta >>= 7;
    }
    bytes.push(delta as u8);
}

/// The gates that the outputs need, over AIGER's literals: the inputs come first.
struct Graph {
    inputs: usize,
    /// The fanins of each gate, the larger first.
    fanins: Vec<[usize; 2]>,
    outputs: Vec<usize>,
}

impl Graph {
    fn new(network: &Network) -> Self {
        let inputs = network.inputs().len();
        let mut graph = Self { inputs, fanins: Vec::new(), outputs: Vec::new() };
        let mut literals = Vec::with_capacity(network.nodes().len());
        let literal = |literals: &[usize], signal: Signal| {
            literals[signal.node().index()] ^ usize::from(signal.is_complemented())
        };
        for (&node, is_needed) in network.nodes().iter().zip(network.cone(network.outputs())) {
            let of = |signal| literal(&literals, signal);
            literals.push(match node {
                Node::Input(index) => 2 * (index as usize + 1),
                Node::And(a, b) if is_needed => graph.and(of(a), of(b)),
                Node::Xor(a, b) if is_needed => {
                    let (both, neither) = (graph.and(of(a), of(b)), graph.and(of(!a), of(!b)));
                    graph.and(both ^ 1, neither ^ 1)
                }
                _ => 0,
            });
        }
        graph.outputs.extend(network.outputs().iter().map(|&output| literal(&literals, output)));
        graph
    }

    fn and(&mut self, a: usize, b: usize) -> usize {
        self.fanins.push([a.max(b), a.min(b)]);
        2 * (self.inputs + self.fanins.len())
    }

    fn header(&self, magic: &str) -> Page {
        let (inputs, outputs, gates) = (self.inputs, self.outputs.len(), self.fanins.len());
        let mut page = Page::default();
        put!(page, "{magic} {} {inputs} 0 {outputs} {gates}", inputs + gates);
        page
    }

    /// The literal of each gate, and those of its fanins.
    fn gates(&self) -> impl Iterator<Item = [usize; 3]> {
        (self.inputs + 1..).zip(&self.fanins).map(|(variable, &[a, b])| [2 * variable, a, b])
    }
}
