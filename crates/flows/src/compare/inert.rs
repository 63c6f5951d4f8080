//! Swept keys that change nothing, such as the supply of a target whose delays come from a table.
//!
//! The results tell, so no list of keys has to follow the models.

use super::comparison::{Comparison, Entry};
use crate::summary::Summary;

impl Comparison {
    /// Warns, in a target's first result, of each swept key that changed none of its figures.
    pub(super) fn warn_of_inert_keys(&mut self) {
        let mut inert = Vec::new();
        for (at, contender) in self.plan.contenders.iter().enumerate() {
            let label = &contender.label;
            if self.plan.contenders[..at].iter().all(|earlier| earlier.label != *label) {
                let keys = contender.settings().filter(|&(key, _)| self.is_inert(label, key));
                inert.extend(keys.map(|(key, _)| {
                    (at, format!("sweeping `{key}` changes no figure of `{label}`"))
                }));
            }
        }
        for (at, warning) in inert {
            let first = self.entries.iter_mut().find_map(|row| row[at].outcome.as_mut().ok());
            first.into_iter().for_each(|outcome| outcome.summary.warnings.push(warning.clone()));
        }
    }

    /// Whether some rows of a target differ in `key` alone, and all that do have equal figures.
    fn is_inert(&self, label: &str, key: &str) -> bool {
        let (mut firsts, mut is_swept) = (std::collections::HashMap::new(), false);
        let rows = self.plan.contenders.iter().enumerate().filter(|(_, row)| row.label == label);
        for (at, row) in rows {
            let others = Vec::from_iter(row.settings().filter(|&(other, _)| other != key));
            let first = *firsts.entry(others).or_insert(at);
            if !self.column(first).map(figures).eq(self.column(at).map(figures)) {
                return false;
            }
            is_swept |= first != at && self.column(at).any(|entry| entry.outcome.is_ok());
        }
        is_swept
    }
}

/// The results of an entry, without what names their target or varies between runs.
fn figures(entry: &Entry) -> Vec<Option<Summary>> {
    let unnamed = |summary: &Summary| Summary {
        target: String::new(),
        target_hash: String::new(),
        settings: Vec::new(),
        seconds: 0.0,
        ..summary.clone()
    };
    let runs = entry.runs().chain(entry.paper.iter().map(Result::as_ref));
    runs.chain(entry.further_points().flatten().map(Ok)).map(|run| run.ok().map(unnamed)).collect()
}
