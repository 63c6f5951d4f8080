//! `if` and `case`. Each arm runs from the same state and is undone; their changes are then merged,
//! so the work grows with what the arms assign and not with the number of variables.

use logic_core::Signal;

use super::Elaborator;
use super::expression::Mode;
use super::netlist::{X, Z};
use super::procedure::{Bit, Held};
use super::tautology::prove;
use crate::error::Fault;
use crate::verilog::VerilogError;
use crate::verilog::lex::Place;
use crate::verilog::syntax::{Case, ExpressionId, StatementId, Wildcards};

/// A condition, and what runs if it is the first that holds.
type Arm = (Signal, StatementId);

impl Elaborator<'_> {
    pub(super) fn if_chain(
        &mut self,
        written: &[(ExpressionId, StatementId)],
        otherwise: Option<StatementId>,
    ) -> Result<(), Fault> {
        let mut arms = Vec::new();
        for &(condition, body) in written {
            match self.condition(condition)? {
                Signal::TRUE => return self.branch(&arms, Some(body)),
                Signal::FALSE => {}
                select => arms.push((select, body)),
            }
        }
        self.branch(&arms, otherwise)
    }

    pub(super) fn case(&mut self, case: &Case) -> Result<(), Fault> {
        let subject = self.plan(case.subject)?;
        let (mut context, mut plans) = (subject.own, Vec::new());
        for &label in case.arms.iter().flat_map(|(labels, _)| labels) {
            let plan = self.in_mode(Mode::PATTERN, |this| this.plan(label))?;
            context = context.join(plan.own);
            plans.push((plan, self.source.place(label)));
        }
        let subject = self.run(subject, context, self.source.place(case.subject))?;
        let (mut arms, mut plans) = (Vec::new(), plans.into_iter());
        for (labels, body) in &case.arms {
            let mut hits = Vec::new();
            for (plan, place) in plans.by_ref().take(labels.len()) {
                let pattern = self.run(plan, context, place)?;
                hits.push(self.matches(&subject, &pattern, case.wildcards, place)?);
            }
            match self.netlist.logic.or_all(hits) {
                Signal::TRUE => return self.branch(&arms, Some(*body)),
                Signal::FALSE => {}
                select => arms.push((select, *body)),
            }
        }
        // Where the labels leave no value out, the last item serves as the default.
        if case.otherwise.is_none() {
            let any = self.netlist.logic.or_all(arms.iter().map(|&(select, _)| select));
            if prove(&self.netlist.logic, any, &subject, &mut self.steps) {
                let last = arms.pop().map(|(_, body)| body);
                return self.branch(&arms, last);
            }
        }
        self.branch(&arms, case.otherwise)
    }

    /// Whether `subject` fits `pattern`. An `x` that is no wildcard fits no two-valued signal.
    pub(super) fn matches(
        &mut self,
        subject: &[Signal],
        pattern: &[Signal],
        wildcards: Wildcards,
        place: Place,
    ) -> Result<Signal, Fault> {
        let mut agreements = Vec::new();
        for (&bit, &digit) in subject.iter().zip(pattern) {
            match (digit, wildcards) {
                (Z, Wildcards::None) => return Err(place.fault(VerilogError::HighImpedance)),
                (Z, _) | (X, Wildcards::XAndZ) => {}
                (X, _) => agreements.push(Signal::FALSE),
                _ => agreements.push(!self.netlist.logic.xor(bit, digit)),
            }
        }
        Ok(self.netlist.logic.and_all(agreements))
    }

    /// Whether `signal` is known to be 1 for all inputs.
    pub(super) fn always_holds(&mut self, signal: Signal) -> Result<bool, Fault> {
        if let Some(value) = signal.as_constant() {
            return Ok(value);
        }
        let proof = || prove(&self.netlist.logic, signal, &[], &mut self.steps);
        let holds = *self.tautologies.entry(signal).or_insert_with(proof);
        self.afford(0, self.process.place.unwrap_or_default()).map(|()| holds)
    }

    /// Runs `body` and undoes it. Gives the last state of each bit that it changed, in order.
    pub(super) fn changes_of(&mut self, body: StatementId) -> Result<Vec<(Bit, Held)>, Fault> {
        let mark = self.process.trail.len();
        self.execute(body)?;
        let mut changes = self.process.trail.split_off(mark);
        changes.reverse();
        for (bit, held) in &mut changes {
            *held = self.replace(*bit, *held);
        }
        changes.sort_by_key(|&(bit, _)| bit);
        changes.dedup_by_key(|&mut (bit, _)| bit);
        Ok(changes)
    }

    fn branch(&mut self, arms: &[Arm], otherwise: Option<StatementId>) -> Result<(), Fault> {
        if arms.is_empty() {
            return otherwise.map_or(Ok(()), |body| self.execute(body));
        }
        let (mut changes, mut is_open) = (Vec::new(), Signal::TRUE);
        for (select, body) in arms.iter().copied().chain(otherwise.map(|body| (Signal::TRUE, body)))
        {
            let is_taken = self.netlist.logic.and(is_open, select);
            is_open = self.netlist.logic.and(is_open, !select);
            let own = self.changes_of(body)?.into_iter();
            changes.extend(own.map(|(bit, held)| (bit, held, select, is_taken)));
        }
        changes.sort_by_key(|&(bit, ..)| bit);
        for group in changes.chunk_by(|a, b| a.0 == b.0) {
            // A bit that every path changes is a plain chain of multiplexers, free of its old
            // value.
            let (bit, is_total) = (group[0].0, group.len() > arms.len());
            let mut merged = if is_total { group[arms.len()].1 } else { self.held(bit) };
            for &(_, held, select, is_taken) in group.iter().take(arms.len()).rev() {
                let select = if is_total { select } else { is_taken };
                merged = Held::choose(&mut self.netlist.logic, select, held, merged);
            }
            self.hold(bit, merged);
            self.afford(0, self.process.place.unwrap_or_default())?;
        }
        Ok(())
    }
}
