//! Speed and memory, as ratios within one run: to a peer, a smaller circuit or one thread.

mod diagrams;
mod effort;
mod epfl;
mod finfet;
mod growth;
mod pass;
mod reading;
mod threads;
mod timing;

use std::fmt;

use anyhow::Result;
use clap::ValueEnum;

use crate::lab::Lab;
use crate::selection::Selection;

/// A benchmark of the manual.
#[derive(Clone, Copy, ValueEnum)]
pub enum Name {
    /// Decision diagrams against CUDD and OxiDD
    Diagrams,
    /// The default effort on each target, against that of c880 on `finfet`
    Effort,
    /// The whole quick pass on each target, against ABC with its proof
    Epfl,
    /// The quick pass of the cell mapper against ABC
    Finfet,
    /// Time and memory on ten times the gates
    Growth,
    /// The paper's pass diagrams against ABC
    Pass,
    /// The readers against ABC and Yosys
    Reading,
    /// Two threads against one
    Threads,
}

impl Name {
    /// Runs the benchmark, and returns its tables as Markdown.
    pub fn render(self, lab: &Lab, selection: &Selection) -> Result<String> {
        match self {
            Self::Diagrams => diagrams::render(lab),
            Self::Effort => effort::render(lab, selection),
            Self::Epfl => epfl::render(lab, selection),
            Self::Finfet => finfet::render(lab),
            Self::Growth => growth::render(lab, selection),
            Self::Pass => pass::render(lab),
            Self::Reading => reading::render(lab),
            Self::Threads => threads::render(lab, selection),
        }
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_possible_value().map_or(Ok(()), |value| f.write_str(value.get_name()))
    }
}
