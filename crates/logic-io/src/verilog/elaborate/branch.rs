//! `if` and `case`. Each arm runs from the same state and is undone; their changes are then merged,
//! so the work grows with what the arms assign and not with the number of variables.

use logic_core::Signal;

use super::Elaborator;
use super::expression::Mode;
use super::merge::{Change, Merger};
use super::netlist::Z;
use super::procedure::{Bit, Held};
use super::word::Word;
use crate::error::Fault;
use crate::verilog::lex::Place;
use crate::verilog::syntax::{Bitwise, Case, ExpressionId, StatementId};

/// A condition, and what runs if it is the first that holds.
type Arm = (Signal, StatementId);

impl Elaborator<'_> {
    pub(super) fn if_chain(
        &mut self,
        written: &[(ExpressionId, StatementId)],
        otherwise: Option<StatementId>,
        full: Option<Place>,
    ) -> Result<(), Fault> {
        let mut arms = Vec::new();
        for &(condition, body) in written {
            match self.condition(condition)? {
                Signal::TRUE => return self.branch(&arms, Some(body)),
                Signal::FALSE => {}
                select => arms.push((select, body)),
            }
        }
        match (otherwise, full) {
            (None, Some(place)) => self.promised_full(&arms, place),
            _ => self.branch(&arms, otherwise),
        }
    }

    pub(super) fn case(&mut self, case: &Case) -> Result<(), Fault> {
        let subject = self.in_mode(Mode::PATTERN, |this| this.lower(case.subject))?;
        let (mut context, mut patterns) = (subject.own, Vec::new());
        for &label in case.arms.iter().flat_map(|(labels, _)| labels) {
            let code = self.in_mode(Mode::PATTERN, |this| this.lower(label))?;
            context = context.join(code.own);
            patterns.push((code, self.source.place(label)));
        }
        let subject = self.run(subject, context, self.source.place(case.subject))?;
        let (mut arms, mut patterns) = (Vec::new(), patterns.into_iter());
        for (labels, body) in &case.arms {
            let mut hits = Vec::new();
            for (code, place) in patterns.by_ref().take(labels.len()) {
                let pattern = self.run(code, context, place)?;
                hits.push(self.netlist.matches(&subject, &pattern, case.wildcards, place)?);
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
            if self.netlist.is_tautology(any, &subject, &mut self.steps) {
                return self.full_case(arms, any, subject);
            }
            if let Some(place) = case.full {
                return self.promised_full(&arms, place);
            }
        }
        self.branch(&arms, case.otherwise)
    }

    /// Runs arms of which one is taken unless `subject` has an `x`. If that misses them all, as
    /// `any` tells, a bit keeps its value, as a register does, or is `x` if it has none.
    fn full_case(
        &mut self,
        mut arms: Vec<Arm>,
        any: Signal,
        mut subject: Word,
    ) -> Result<(), Fault> {
        let last = arms.pop().map(|(_, body)| body);
        let taint = self.netlist.take_taint(subject.iter_mut().filter(|bit| **bit != Z));
        if taint == Signal::FALSE {
            return self.branch(&arms, last);
        }
        let is_unknown = self.netlist.is_unknown(taint);
        let [is_missed, taint] = [is_unknown, taint].map(|s| self.netlist.logic.and(s, !any));
        for (bit, mut held) in self.changes_of(|this| this.branch(&arms, last))? {
            match self.held(bit) {
                Held { is_assigned: Signal::FALSE, .. } if !self.process.is_clocked() => {
                    held.value = self.netlist.gate(Bitwise::Xor, held.value, taint);
                }
                old => held = Held::choose(&mut self.netlist.logic, is_missed, old, held),
            }
            self.hold(bit, held);
        }
        Ok(())
    }

    /// Runs arms of which the source promises, at `place`, that one is taken. If none is, a bit that
    /// they assign is `x`. Unless don't cares are used, one that has a value keeps it, as in simulation.
    fn promised_full(&mut self, arms: &[Arm], place: Place) -> Result<(), Fault> {
        let keeps_values = !self.uses_dont_cares;
        if keeps_values && self.process.is_clocked() {
            return self.branch(arms, None);
        }
        let any = self.netlist.logic.or_all(arms.iter().map(|&(select, _)| select));
        let unknown = Held::new(self.netlist.unknown(place));
        for (bit, mut held) in self.changes_of(|this| this.branch(arms, None))? {
            let old = if keeps_values { self.held(bit) } else { Held::NOTHING };
            if old.is_assigned != Signal::TRUE {
                let logic = &mut self.netlist.logic;
                let missed = Held::choose(logic, old.is_assigned, Held::new(old.value), unknown);
                held = Held::choose(logic, any, held, missed);
            }
            self.hold(bit, held);
        }
        Ok(())
    }

    /// Whether `signal` is known to be 1 for all inputs.
    pub(super) fn always_holds(&mut self, signal: Signal) -> Result<bool, Fault> {
        if let Some(value) = signal.as_constant() {
            return Ok(value);
        }
        let proof = || self.netlist.is_tautology(signal, &[], &mut self.steps);
        let holds = *self.tautologies.entry(signal).or_insert_with(proof);
        self.afford(0, self.process.place.unwrap_or_default()).map(|()| holds)
    }

    /// Runs `body` and undoes it. Gives the last state of each bit that it changed, in order.
    pub(super) fn changes_of(
        &mut self,
        body: impl FnOnce(&mut Self) -> Result<(), Fault>,
    ) -> Result<Vec<(Bit, Held)>, Fault> {
        let mark = self.process.trail.len();
        body(self)?;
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
        let mut changes = Vec::new();
        for (arm, body) in arms.iter().map(|&(_, body)| body).chain(otherwise).enumerate() {
            let own = self.changes_of(|this| this.execute(body))?.into_iter();
            changes.extend(own.map(|(bit, held)| Change { bit, arm, held }));
        }
        changes.sort_by_key(|change| change.bit);
        let bits = changes.chunk_by(|a, b| a.bit == b.bit);
        let conditions = arms.iter().map(|&(condition, _)| condition).collect();
        let merger =
            Merger::new(&mut self.netlist.logic, conditions, bits.clone(), &mut self.steps);
        for changes in bits {
            let (bit, old) = (changes[0].bit, self.held(changes[0].bit));
            let merged = merger.merge(&mut self.netlist.logic, changes, old);
            self.hold(bit, merged);
            self.afford(0, self.process.place.unwrap_or_default())?;
        }
        Ok(())
    }
}
