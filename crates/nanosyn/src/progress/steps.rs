//! The steps of the work and their times.
//!
//! Spans of one name are one step, however many there are. Its time is that during which any of
//! them is open, so threads do not count it twice.

use std::time::{Duration, Instant};

/// The steps in the order in which they first began.
#[derive(Default)]
pub(super) struct Steps(Vec<Step>);

struct Step {
    name: &'static str,
    parent: Option<usize>,
    runs: usize,
    open: usize,
    since: Instant,
    time: Duration,
}

impl Steps {
    pub(super) fn open(&mut self, name: &'static str, parent: Option<&str>, now: Instant) {
        let index = self.position(name).unwrap_or_else(|| {
            // A span on a worker thread has no parent, and belongs to the step that waits for it.
            let waiting = || self.0.iter().rposition(|step| step.open > 0);
            let parent = parent.and_then(|name| self.position(name)).or_else(waiting);
            self.0.push(Step { name, parent, runs: 0, open: 0, since: now, time: Duration::ZERO });
            self.0.len() - 1
        });
        let step = &mut self.0[index];
        if step.open == 0 {
            step.since = now;
        }
        step.runs += 1;
        step.open += 1;
    }

    pub(super) fn close(&mut self, name: &str, now: Instant) {
        let Some(step) = self.0.iter_mut().find(|step| step.name == name) else { return };
        step.open -= 1;
        if step.open == 0 {
            step.time += now - step.since;
        }
    }

    pub(super) fn is_idle(&self) -> bool {
        self.0.iter().all(|step| step.open == 0)
    }

    /// The open steps, as `synthesise > anneal`.
    pub(super) fn running(&self) -> String {
        let open = self.0.iter().filter(|step| step.open > 0);
        open.map(|step| step.name).collect::<Vec<_>>().join(" > ")
    }

    /// A line for each step, with its parts indented below it.
    pub(super) fn times(&self) -> String {
        self.lines_below(None, 0).join("\n")
    }

    fn lines_below(&self, parent: Option<usize>, depth: usize) -> Vec<String> {
        let mut lines = Vec::new();
        for (index, step) in self.0.iter().enumerate().filter(|(_, step)| step.parent == parent) {
            let runs =
                if step.runs > 1 { format!(" ({} times)", step.runs) } else { String::new() };
            lines.push(line(step.time, depth, step.name) + &runs);
            lines.extend(self.lines_below(Some(index), depth + 1));
        }
        lines
    }

    fn position(&self, name: &str) -> Option<usize> {
        self.0.iter().position(|step| step.name == name)
    }
}

pub(super) fn line(time: Duration, depth: usize, name: &str) -> String {
    format!("{:9.3} s  {}{name}", time.as_secs_f64(), "  ".repeat(depth))
}
