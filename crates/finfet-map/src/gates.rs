//! The structures as gates with free complements: constants are folded, and equal gates shared.

use indexmap::IndexSet;
use logic_core::{Literal, NodeId, Signal};

use crate::bdd::Bdd;
use crate::structures::{Select, Structure};

/// A gate whose phase is not yet chosen.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Gate {
    And2([Signal; 2]),
    And3([Signal; 3]),
    /// The first two, or the third.
    AndOr([Signal; 3]),
    Xor([Signal; 2]),
    /// The select, and the data where it is 1 and where it is 0.
    Mux([Signal; 3]),
}

/// Gates in topological order. Node 0 is the constant, and the inputs come next.
pub(crate) struct Gates {
    pub(crate) input_count: usize,
    pub(crate) gates: IndexSet<Gate>,
    pub(crate) outputs: Vec<Signal>,
}

impl Gates {
    pub(crate) fn new(bdd: &Bdd, structures: &[Structure]) -> Self {
        let mut gates =
            Self { input_count: bdd.order().len(), gates: IndexSet::new(), outputs: Vec::new() };
        let mut images = vec![Signal::FALSE; bdd.table_size()];
        images[Signal::TRUE.index()] = Signal::TRUE;
        for structure in structures.iter().rev() {
            let select = gates.select(structure.select);
            let [then, otherwise] =
                [structure.then, structure.otherwise].map(|s| images[s.index()]);
            images[structure.top.index()] = gates.mux(select, then, otherwise);
        }
        gates.outputs = bdd.roots().iter().map(|root| images[root.index()]).collect();
        gates
    }

    pub(crate) fn input(index: usize) -> Signal {
        NodeId::new(1 + index).signal()
    }

    /// The signal of the gate at `index`.
    pub(crate) fn signal(&self, index: usize) -> Signal {
        Self::input(self.input_count + index)
    }

    /// The length of a table with an entry for each [`Signal::index`].
    pub(crate) fn table_size(&self) -> usize {
        self.signal(self.gates.len()).index()
    }

    fn select(&mut self, select: Select) -> Signal {
        let signal = |literal: Literal| Self::input(literal.variable()) ^ !literal.value();
        match select {
            Select::Single(literal) => signal(literal),
            Select::And2(literals) => self.add(Gate::And2(literals.map(signal))),
            Select::And3(literals) => self.add(Gate::And3(literals.map(signal))),
            Select::AndOr(literals) => self.add(Gate::AndOr(literals.map(signal))),
            Select::Xor(literals) => self.add(Gate::Xor(literals.map(signal))),
        }
    }

    /// The paper's replacement: a multiplexer with a constant input is a simpler gate.
    fn mux(&mut self, select: Signal, then: Signal, otherwise: Signal) -> Signal {
        match (then.as_constant(), otherwise.as_constant()) {
            (Some(_), Some(flip)) => select ^ flip,
            (None, Some(flip)) => self.add(Gate::And2([select, then ^ flip])) ^ flip,
            (Some(flip), None) => self.add(Gate::And2([!select, otherwise ^ flip])) ^ flip,
            (None, None) => self.add(Gate::Mux([select, then, otherwise])),
        }
    }

    fn add(&mut self, mut gate: Gate) -> Signal {
        match &mut gate {
            Gate::And2(operands) | Gate::Xor(operands) => operands.sort(),
            Gate::And3(operands) => operands.sort(),
            Gate::AndOr(operands) => operands[..2].sort(),
            Gate::Mux(_) => {}
        }
        let (index, _) = self.gates.insert_full(gate);
        self.signal(index)
    }
}
