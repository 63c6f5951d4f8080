//! BDD-based equivalence checking, for a network that has the structure of a decision diagram.
//!
//! A diagram shares no inner nodes with the circuit that it came from, which leaves SAT with little
//! to go on. But its multiplexers reveal a variable order under which the function has a small
//! BDD (Bryant, "Graph-Based Algorithms for Boolean Function Manipulation"). These BDDs share no
//! code with those of synthesis, so that a bug there cannot confirm its own result.

use logic_core::{Network, Node, NodeId, Signal};
use rustc_hash::FxHashMap;

/// The inputs from the bottom of the diagram up, if most of `network` looks like a diagram.
pub(super) fn hidden_order(network: &Network) -> Option<Vec<usize>> {
    let inputs = network.inputs().len();
    let is_input = |signal: Signal| matches!(network.node(signal.node()), Node::Input(_));
    let is_select = |signal: Signal| match network.node(signal.node()) {
        Node::Xor(a, b) => is_input(a) && is_input(b),
        _ => is_input(signal),
    };
    // Per node, the one or two inputs that are tested at its top.
    let mut tops: Vec<Option<[usize; 2]>> = Vec::with_capacity(network.nodes().len());
    let mut below = vec![Vec::new(); inputs];
    let mut branches = 0;
    for &node in network.nodes() {
        let top = |signal: Signal| tops[signal.node().index()];
        tops.push(match (node, node.fanins()) {
            (Node::Input(input), _) => Some([input as usize; 2]),
            (_, None) => None,
            (_, Some([a, b])) if is_input(a) && is_input(b) => {
                top(a).zip(top(b)).map(|(a, b)| [a[0], b[0]])
            }
            (_, Some([a, b])) if is_select(a) != is_select(b) => {
                let (select, child) =
                    if is_select(a) { (top(a), top(b)) } else { (top(b), top(a)) };
                if let Some((upper, lower)) = select.zip(child) {
                    for input in upper {
                        below[input].extend(lower.iter().filter(|lower| !upper.contains(lower)));
                    }
                }
                branches += 1;
                select
            }
            (_, Some([a, b])) => top(a).filter(|_| top(a) == top(b)),
        });
    }
    (5 * branches >= 2 * network.gate_count()).then(|| postorder(below))
}

fn postorder(mut below: Vec<Vec<usize>>) -> Vec<usize> {
    let mut seen = vec![false; below.len()];
    let mut order = Vec::new();
    for root in 0..below.len() {
        let mut path = Vec::from_iter((!std::mem::replace(&mut seen[root], true)).then_some(root));
        while let Some(&input) = path.last() {
            match below[input].pop() {
                Some(lower) if !std::mem::replace(&mut seen[lower], true) => path.push(lower),
                Some(_) => {}
                None => order.extend(path.pop()),
            }
        }
    }
    order
}

/// A step of an operation on BDDs.
enum Task {
    Apply([Signal; 2]),
    /// Makes a node of the last two results.
    Join {
        height: u32,
        key: Node,
        flip: bool,
    },
}

/// Reduced, ordered BDDs with complement edges. Equal functions are equal signals.
pub(super) struct Diagrams<'a> {
    order: &'a [usize],
    /// Per node, its height (0 for the constant) and its children; the first is not complemented.
    nodes: Vec<(u32, [Signal; 2])>,
    unique: FxHashMap<(u32, [Signal; 2]), NodeId>,
    computed: FxHashMap<Node, Signal>,
    steps: &'a mut u64,
}

impl<'a> Diagrams<'a> {
    pub(super) fn new(order: &'a [usize], steps: &'a mut u64) -> Self {
        let nodes = vec![(0, [Signal::FALSE; 2])];
        Self { order, nodes, unique: FxHashMap::default(), computed: FxHashMap::default(), steps }
    }

    /// The BDD of each output, unless the steps run out.
    pub(super) fn outputs(&mut self, network: &Network) -> Option<Vec<Signal>> {
        let mut images = vec![Signal::FALSE; network.nodes().len()];
        for (height, &input) in (1..).zip(self.order) {
            let literal = self.node(height, [Signal::FALSE, Signal::TRUE]);
            images[network.input(input).node().index()] = literal;
        }
        for (index, &node) in network.nodes().iter().enumerate() {
            if let Some(fanins) = node.fanins() {
                let operands = fanins.map(|fanin| fanin.image(&images));
                images[index] = self.apply(matches!(node, Node::Xor(..)), operands)?;
            }
        }
        Some(network.outputs().iter().map(|output| output.image(&images)).collect())
    }

    /// Values of inputs under which two different BDDs differ.
    pub(super) fn difference(&self, mut pair: [Signal; 2]) -> Vec<(usize, bool)> {
        let mut values = Vec::new();
        while let (height @ 1.., [low, high]) = self.expand(pair) {
            let value = low[0] == low[1];
            values.push((self.order[height as usize - 1], value));
            pair = if value { high } else { low };
        }
        values
    }

    /// The stack is explicit, since a BDD has a level for each input.
    fn apply(&mut self, is_xor: bool, operands: [Signal; 2]) -> Option<Signal> {
        let (mut tasks, mut results) = (vec![Task::Apply(operands)], Vec::new());
        while let Some(task) = tasks.pop() {
            match task {
                Task::Apply(operands) => match self.look_up(is_xor, operands) {
                    Ok(known) => results.push(known),
                    Err((key, flip)) => {
                        *self.steps = self.steps.checked_sub(1)?;
                        let (height, [low, high]) = self.expand(operands);
                        tasks.extend([
                            Task::Join { height, key, flip },
                            Task::Apply(high),
                            Task::Apply(low),
                        ]);
                    }
                },
                Task::Join { height, key, flip } => {
                    let (high, low) = (results.pop()?, results.pop()?);
                    let result = self.node(height, [low, high]);
                    self.computed.insert(key, result ^ flip);
                    results.push(result);
                }
            }
        }
        results.pop()
    }

    /// The result if it is trivial or known. Otherwise its key, and whether it is that one's complement.
    fn look_up(&self, is_xor: bool, [a, b]: [Signal; 2]) -> Result<Signal, (Node, bool)> {
        let (a, b) = (a.min(b), a.max(b));
        let flip = is_xor && a.is_complemented() != b.is_complemented();
        let key = match is_xor {
            true if a.node() == b.node() => return Ok(Signal::constant(flip)),
            true if a.as_constant().is_some() => return Ok(b.regular() ^ flip),
            true => Node::Xor(a.regular(), b.regular()),
            false if a == Signal::FALSE || a == !b => return Ok(Signal::FALSE),
            false if a == Signal::TRUE || a == b => return Ok(b),
            false => Node::And(a, b),
        };
        self.computed.get(&key).map(|&known| known ^ flip).ok_or((key, flip))
    }

    /// The height of the top input of a pair, and the pair when that input is 0 and 1.
    fn expand(&self, pair: [Signal; 2]) -> (u32, [[Signal; 2]; 2]) {
        let node = |signal: Signal| self.nodes[signal.node().index()];
        let top = node(pair[0]).0.max(node(pair[1]).0);
        let cofactor = |signal: Signal, value: usize| match node(signal) {
            (height, children) if height == top => children[value] ^ signal.is_complemented(),
            _ => signal,
        };
        (top, [0, 1].map(|value| pair.map(|signal| cofactor(signal, value))))
    }

    fn node(&mut self, height: u32, [low, high]: [Signal; 2]) -> Signal {
        if low == high {
            return low;
        }
        let flip = low.is_complemented();
        let node = (height, [low ^ flip, high ^ flip]);
        let id = self.unique.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            NodeId::new(self.nodes.len() - 1)
        });
        id.signal() ^ flip
    }
}
