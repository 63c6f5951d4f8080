//! The cofactors of one function, in any order of its variables.
//!
//! They are nodes of a BDD whose own order never changes, so a cofactor that one candidate has
//! computed costs the next a single look-up.

use bbdd_core::{Diagram, Kind};
use logic_core::{Network, Signal};
use rustc_hash::{FxHashMap, FxHashSet};

/// A function, equal to another just when their ids are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Function(u32);

impl Function {
    pub(super) const ZERO: Self = Self(0);
    pub(super) const ONE: Self = Self(1);

    pub(super) fn is_constant(self) -> bool {
        self.0 <= Self::ONE.0
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node {
    variable: u32,
    children: [Function; 2],
}

/// A BDD without complemented edges, whose variables are numbered from the top.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Shape {
    nodes: Vec<Node>,
    pub(super) root: Function,
    pub(super) variables: usize,
}

impl Shape {
    /// The shape of `root` and the input behind each variable, or nothing past `node_limit`.
    pub(super) fn of(
        network: &Network,
        root: Signal,
        node_limit: usize,
    ) -> Option<(Self, Vec<usize>)> {
        let (cone, inputs) = network.extract(&[root]);
        let quick = bbdd_core::Params::default().with_kind(Kind::Bdd).with_effort(0);
        let diagram = Diagram::build(&cone, &quick.with_node_limit(node_limit)).ok()?;
        let used: FxHashSet<usize> = diagram.nodes().iter().map(|node| node.primary).collect();
        let order = diagram.order().iter().filter(|input| used.contains(input));
        let variables: FxHashMap<_, u32> = order.clone().zip(0..).collect();
        let support: Vec<usize> = order.map(|&input| inputs[input]).collect();

        let terminal = |value| Node { variable: u32::MAX, children: [value; 2] };
        let mut nodes = vec![terminal(Function::ZERO), terminal(Function::ONE)];
        // Each node is followed by its complement, as the two constants are.
        let function = |edge: Signal| Function(edge.index() as u32);
        for node in diagram.nodes() {
            let variable = variables[&node.primary];
            nodes.extend([false, true].map(|complement| Node {
                variable,
                children: [node.differ, node.equal].map(|child| function(child ^ complement)),
            }));
        }
        let root = function(diagram.roots()[0]);
        Some((Self { nodes, root, variables: support.len() }, support))
    }

    /// Whether the function is a constant or a product of literals.
    pub(super) fn is_cube(&self) -> bool {
        let mut function = self.root;
        while !function.is_constant() {
            match self.nodes[function.0 as usize].children {
                [Function::ZERO, rest] | [rest, Function::ZERO] => function = rest,
                _ => return false,
            }
        }
        true
    }
}

/// The cofactors of a [`Shape`] that have been asked for.
pub(super) struct Cofactors<'a> {
    pub(super) shape: &'a Shape,
    nodes: Vec<Node>,
    unique: FxHashMap<Node, Function>,
    known: FxHashMap<(Function, u32), [Function; 2]>,
    parted: FxHashMap<[Function; 2], [Function; 3]>,
    /// The supports of the first nodes.
    supports: Vec<u64>,
    /// The stack of a split: each function, and the halves of its first child once they are known.
    ancestors: Vec<(Function, Option<[Function; 2]>)>,
    /// The steps taken so far.
    pub(super) work: u64,
}

impl<'a> Cofactors<'a> {
    /// The number of remembered splits at which [`trim`](Self::trim) forgets them.
    const CAPACITY: usize = 1 << 18;
    /// The steps that a split costs if it is not remembered.
    const MISS: u64 = 8;

    pub(super) fn new(shape: &'a Shape) -> Self {
        let (unique, known, parted, ancestors) = Default::default();
        Self {
            shape,
            nodes: shape.nodes.clone(),
            unique,
            known,
            parted,
            supports: vec![0; 2],
            ancestors,
            work: 0,
        }
    }

    /// Bounds the memory. If this says so, only the functions of the shape itself stay valid.
    pub(super) fn trim(&mut self) -> bool {
        let is_full = self.known.len() + self.parted.len() > Self::CAPACITY;
        if is_full {
            self.nodes.truncate(self.shape.nodes.len());
            self.unique.clear();
            self.known.clear();
            self.parted.clear();
            self.supports.truncate(2);
        }
        is_full
    }

    /// Whether one diagram has taken more memory than any usable one needs.
    pub(super) fn is_overfull(&self) -> bool {
        self.known.len() + self.parted.len() > 4 * Self::CAPACITY
    }

    /// `function` with `variable` at 0 and at 1.
    #[inline]
    pub(super) fn split(&mut self, function: Function, variable: u32) -> [Function; 2] {
        self.look_up(function, variable).unwrap_or_else(|| self.split_below(function, variable))
    }

    #[inline]
    fn look_up(&mut self, function: Function, variable: u32) -> Option<[Function; 2]> {
        self.work += 1;
        let node = self.nodes[function.0 as usize];
        if node.variable > variable || variable as usize >= self.shape.variables {
            Some([function; 2])
        } else if node.variable == variable {
            Some(node.children)
        } else {
            self.known.get(&(function, variable)).copied()
        }
    }

    #[cold]
    fn split_below(&mut self, mut function: Function, variable: u32) -> [Function; 2] {
        let mut low = None;
        loop {
            let child = self.nodes[function.0 as usize].children[usize::from(low.is_some())];
            let Some(mut halves) = self.look_up(child, variable) else {
                self.ancestors.push((function, low.take()));
                function = child;
                continue;
            };
            while let Some(low_halves) = low {
                self.work += Self::MISS;
                let top = self.nodes[function.0 as usize];
                halves =
                    [0, 1].map(|k| self.find(Node { children: [low_halves[k], halves[k]], ..top }));
                self.known.insert((function, variable), halves);
                let Some(parent) = self.ancestors.pop() else { return halves };
                (function, low) = parent;
            }
            low = Some(halves);
        }
    }

    /// Where only `a` holds, where both do, and where only `b` does. Nothing if that overfills.
    pub(super) fn parts(&mut self, a: Function, b: Function) -> Option<[Function; 3]> {
        if let Some(parts) = self.known_parts([a, b]) {
            return Some(parts);
        }
        let mut pending = vec![[a, b]];
        while let Some(&pair) = pending.last().filter(|_| !self.is_overfull()) {
            let nodes = pair.map(|function| self.nodes[function.0 as usize]);
            let variable = nodes[0].variable.min(nodes[1].variable);
            let [a, b] = pair.map(|function| self.split(function, variable));
            let halves = [0, 1].map(|value| [a[value], b[value]]);
            match halves.map(|half| self.known_parts(half)) {
                [None, _] => pending.push(halves[0]),
                [_, None] => pending.push(halves[1]),
                [Some(low), Some(high)] => {
                    self.work += Self::MISS;
                    let parts = [0, 1, 2]
                        .map(|k| self.find(Node { variable, children: [low[k], high[k]] }));
                    self.parted.insert(pair, parts);
                    pending.pop();
                }
            }
        }
        self.known_parts([a, b])
    }

    /// The variables that `function` depends on, of at most 64.
    pub(super) fn support(&mut self, function: Function) -> u64 {
        for node in &self.nodes[self.supports.len()..] {
            let [low, high] = node.children.map(|child| self.supports[child.0 as usize]);
            self.supports.push(low | high | 1 << node.variable);
        }
        self.supports[function.0 as usize]
    }

    /// Where `whole` holds and `part` does not, if `part` implies `whole`.
    pub(super) fn without(&mut self, whole: Function, part: Function) -> Option<Function> {
        self.parts(whole, part).filter(|parts| parts[2] == Function::ZERO).map(|parts| parts[0])
    }

    fn known_parts(&mut self, [a, b]: [Function; 2]) -> Option<[Function; 3]> {
        self.work += 1;
        if a == Function::ZERO || b == Function::ZERO {
            Some([a, Function::ZERO, b])
        } else if a == b {
            Some([Function::ZERO, a, Function::ZERO])
        } else {
            self.parted.get(&[a, b]).copied()
        }
    }

    fn find(&mut self, node: Node) -> Function {
        if node.children[0] == node.children[1] {
            return node.children[0];
        }
        if self.unique.is_empty() {
            self.unique.extend(self.nodes.iter().copied().zip((0..).map(Function)));
        }
        *self.unique.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            Function(self.nodes.len() as u32 - 1)
        })
    }
}
