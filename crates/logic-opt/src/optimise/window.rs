//! The logic between a node and a reconvergence-driven cut, with truth tables of `WORDS` words.

use std::array::from_fn;

use logic_core::{NodeId, Signal, exhaustive_word};

use super::graph::{Graph, Op};

/// The most gates between the root and the leaves.
const MOST_INNER: usize = 48;
/// The most readers of a node that are looked at.
const MOST_FANOUTS: usize = 16;

pub(super) type Table<const WORDS: usize> = [u64; WORDS];

#[derive(Default)]
pub(super) struct Window<const WORDS: usize> {
    pub(super) leaves: Vec<NodeId>,
    /// The nodes that have tables: the leaves, the gates up to the root, and then side gates.
    pub(super) nodes: Vec<NodeId>,
    pub(super) tables: Vec<Table<WORDS>>,
    /// Per node of the graph: the last root whose window held it, and its place in `nodes`.
    marks: Vec<(Option<NodeId>, Option<u16>)>,
    root: Option<NodeId>,
}

impl<const WORDS: usize> Window<WORDS> {
    const MOST_LEAVES: usize = 6 + WORDS.ilog2() as usize;

    /// Finds the leaves, by always opening the one that adds the fewest. A root is cut only once.
    pub(super) fn cut(&mut self, graph: &Graph, root: NodeId) {
        self.marks.resize(graph.len(), (None, None));
        self.root = Some(root);
        self.leaves.clear();
        self.leaves.push(root);
        self.marks[root.index()] = (self.root, None);
        for _ in 0..MOST_INNER {
            let choices = self.leaves.iter().enumerate().filter_map(|(place, &leaf)| {
                let fanins = graph.gate(leaf)?.1.map(Signal::node);
                let new = fanins.iter().filter(|&&fanin| !self.holds(fanin)).count();
                Some(((new, graph.references(leaf) > 1, !graph.level(leaf)), place, fanins))
            });
            let Some(((new, ..), place, fanins)) = choices.min_by_key(|c| c.0) else { break };
            if self.leaves.len() - 1 + new > Self::MOST_LEAVES {
                break;
            }
            self.leaves.swap_remove(place);
            for fanin in fanins {
                if !self.holds(fanin) {
                    self.marks[fanin.index()] = (self.root, None);
                    self.leaves.push(fanin);
                }
            }
        }
    }

    /// Finds the tables up to the root, and returns the root's. The root does not join `nodes`.
    pub(super) fn simulate(&mut self, graph: &Graph, root: NodeId) -> Table<WORDS> {
        self.nodes.clear();
        self.tables.clear();
        for variable in 0..self.leaves.len() {
            self.push(self.leaves[variable], from_fn(|word| exhaustive_word(variable, word)));
        }
        self.evaluate(graph, root)
    }

    /// Adds gates outside the cone that are functions of the leaves and do not need the root.
    pub(super) fn add_side_gates(&mut self, graph: &Graph, most_nodes: usize) {
        let mut done = 0;
        while done < self.nodes.len() && self.nodes.len() < most_nodes {
            let node = self.nodes[done];
            done += 1;
            for reader in graph.fanouts(node).take(MOST_FANOUTS) {
                let usable = |fanin: &Signal| {
                    self.place(fanin.node()).is_some() && graph.references(fanin.node()) > 0
                };
                if !self.holds(reader) && graph.gate(reader).is_some_and(|g| g.1.iter().all(usable))
                {
                    let table = self.evaluate(graph, reader);
                    self.push(reader, table);
                }
            }
        }
    }

    /// The table of a gate. It recurs through the inner gates at most.
    fn evaluate(&mut self, graph: &Graph, node: NodeId) -> Table<WORDS> {
        let (op, fanins) = graph.gate(node).expect("the leaves have tables");
        let [(a, flip_a), (b, flip_b)] = fanins.map(|fanin| {
            let place = self.place(fanin.node()).unwrap_or_else(|| {
                let table = self.evaluate(graph, fanin.node());
                self.push(fanin.node(), table)
            });
            (place, mask(fanin.is_complemented()))
        });
        let (a, b) = (&self.tables[a], &self.tables[b]);
        match op {
            Op::And => from_fn(|word| (a[word] ^ flip_a) & (b[word] ^ flip_b)),
            Op::Xor => from_fn(|word| a[word] ^ flip_a ^ b[word] ^ flip_b),
        }
    }

    fn holds(&self, node: NodeId) -> bool {
        self.marks[node.index()].0 == self.root
    }

    fn place(&self, node: NodeId) -> Option<usize> {
        self.marks[node.index()].1.filter(|_| self.holds(node)).map(usize::from)
    }

    fn push(&mut self, node: NodeId, table: Table<WORDS>) -> usize {
        self.marks[node.index()] = (self.root, Some(self.nodes.len() as u16));
        self.nodes.push(node);
        self.tables.push(table);
        self.nodes.len() - 1
    }
}

/// The word that complements another by exclusive or, if `complement` is set.
pub(super) fn mask(complement: bool) -> u64 {
    u64::from(complement).wrapping_neg()
}
