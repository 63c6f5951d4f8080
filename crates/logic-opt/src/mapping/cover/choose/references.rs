//! The reference counts of the present cover, which give exact areas.

use logic_core::Signal;

use super::{Choice, Chooser, Match};

impl Chooser<'_> {
    /// Takes a node's own gates out of the cover, and returns which of its phases others use.
    pub(super) fn release(&mut self, phases: [Signal; 2]) -> [bool; 2] {
        let built = phases.map(|phase| self.is_used(phase));
        for (phase, _) in phases.into_iter().zip(built).filter(|&(_, built)| built) {
            match self.choice(phase) {
                Choice::Inverter => self.references[(!phase).index()] -= 1,
                Choice::Gate(matched) => _ = self.apply::<false>(matched),
                Choice::Given => {}
            }
        }
        phases.map(|phase| self.is_used(phase))
    }

    pub(super) fn exact_price(&mut self, signal: Signal) -> f32 {
        if self.is_used(signal) {
            return 0.0;
        }
        self.pending.push(signal);
        self.count::<true>();
        self.pending.push(signal);
        self.count::<false>() as f32
    }

    /// Adds or removes the references of a match, and returns the cost that comes or goes.
    pub(super) fn apply<const ADD: bool>(&mut self, matched: Match) -> u32 {
        self.queue(matched) + self.count::<ADD>()
    }

    fn queue(&mut self, matched: Match) -> u32 {
        let entry = self.catalogue.entries[matched.entry as usize];
        self.pending.extend(entry.signals(self.cuts.all[matched.cut as usize].0.leaves()));
        entry.cost
    }

    pub(super) fn count<const ADD: bool>(&mut self) -> u32 {
        let mut cost = 0u32;
        while let Some(signal) = self.pending.pop() {
            let references = &mut self.references[signal.index()];
            *references = if ADD { *references + 1 } else { *references - 1 };
            if *references == u32::from(ADD) {
                cost = cost.wrapping_add(match self.choice(signal) {
                    Choice::Gate(matched) => self.queue(matched),
                    Choice::Inverter => {
                        self.pending.push(!signal);
                        self.catalogue.inverter.cost
                    }
                    Choice::Given => 0,
                });
            }
        }
        cost
    }

    /// Brings the references, the expected users and the required times up to date.
    pub(super) fn recount(&mut self) {
        self.references.fill(0);
        self.pending.extend(self.network.outputs());
        self.count::<true>();
        for (expected, references) in self.expected_users.iter_mut().zip(self.references.chunks(2))
        {
            *expected = (*expected + 2.0 * (references[0] + references[1]) as f32) / 3.0;
        }
        if self.params.bound != self.params.bound.everywhere() {
            self.require();
        }
    }
}
