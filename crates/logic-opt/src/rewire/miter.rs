//! Checks a move by SAT, on a miter of its window before and after.

use logic_core::{NodeId, Signal};

use super::fanout::Fanout;
use super::justify::{Answer, Solver};
use super::xag::{Gate, Xag};
use crate::optimise::Op;

#[derive(Default)]
pub(super) struct Miter {
    solver: Solver,
    /// By node of the window, its signal after the move.
    copies: Vec<Signal>,
}

impl Miter {
    /// Whether a root changes if `signal`, from the gates `fresh`, replaces the gate. Unless it
    /// `differs` from the gate for certain, they are first compared alone, which is far easier.
    pub(super) fn check(
        &mut self,
        xag: &mut Xag,
        fanout: &Fanout,
        (fresh, signal): (&[NodeId], Signal),
        differs: bool,
        conflicts: usize,
    ) -> Answer {
        let (ids, node) = (xag.gates.len(), fanout.window[0]);
        for (place, node) in (xag.order.len() as u32 + 1..).zip(fresh) {
            xag.places[node.index()] = place;
        }
        let mut answer = Answer::Sat(Vec::new());
        if !differs || fanout.window.len() == 1 {
            answer = self.differ(xag, [node.signal(), signal], Signal::TRUE, conflicts);
        }
        if fanout.window.len() > 1 && matches!(answer, Answer::Sat(_)) {
            let observed = self.observed(xag, fanout);
            answer = self.differ(xag, [node.signal(), signal], observed, conflicts);
            xag.gates.truncate(ids);
            xag.places.truncate(ids);
        }
        answer
    }

    fn differ(
        &mut self,
        xag: &mut Xag,
        [a, b]: [Signal; 2],
        when: Signal,
        conflicts: usize,
    ) -> Answer {
        match self.solver.solve(xag, &[a, !b, when], conflicts) {
            Answer::Unsat => self.solver.solve(xag, &[!a, b, when], conflicts),
            other => other,
        }
    }

    /// Adds gates that tell whether complementing the first node of the window changes a root.
    fn observed(&mut self, xag: &mut Xag, Fanout { window, roots, levels, .. }: &Fanout) -> Signal {
        self.copies.resize(xag.gates.len(), Signal::FALSE);
        self.copies[window[0].index()] = !window[0].signal();
        for node in &window[1..] {
            let gate = xag.gates[node.index()];
            let copy = |it: Signal| {
                if levels[it.node().index()] > 0 { it.image(&self.copies) } else { it }
            };
            self.copies[node.index()] = push(xag, Gate { fanins: gate.fanins.map(copy), ..gate });
        }
        roots.iter().fold(Signal::FALSE, |any, root| {
            let changes = push(xag, Gate::new(Op::Xor, [root.signal(), self.copies[root.index()]]));
            !push(xag, Gate::new(Op::And, [!any, !changes]))
        })
    }
}

fn push(xag: &mut Xag, gate: Gate) -> Signal {
    xag.gates.push(gate);
    xag.places.push(xag.gates.len() as u32);
    NodeId::new(xag.gates.len() - 1).signal()
}
