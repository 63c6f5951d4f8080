//! Speed and memory, as ratios to a peer in the same run.

mod diagrams;
mod finfet;
mod pass;
mod reading;
mod timing;

use std::fmt;

use anyhow::Result;
use clap::ValueEnum;

use crate::lab::Lab;

/// A benchmark of the manual.
#[derive(Clone, Copy, ValueEnum)]
pub enum Name {
    /// Decision diagrams against CUDD and OxiDD
    Diagrams,
    /// The quick pass of the cell mapper against ABC
    Finfet,
    /// The paper's pass diagrams against ABC
    Pass,
    /// The readers against ABC
    Reading,
}

impl Name {
    /// Runs the benchmark, and returns its tables as Markdown.
    pub fn render(self, lab: &Lab) -> Result<String> {
        match self {
            Self::Diagrams => diagrams::render(lab),
            Self::Finfet => finfet::render(lab),
            Self::Pass => pass::render(lab),
            Self::Reading => reading::render(lab),
        }
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_possible_value().map_or(Ok(()), |value| f.write_str(value.get_name()))
    }
}
