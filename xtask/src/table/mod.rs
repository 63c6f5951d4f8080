//! Our figures, beside the papers' tables and the peers' results.

pub mod bbdd;
mod bench;
pub mod designs;
mod dont_cares;
pub mod energy;
pub mod finfet;
pub mod front;
pub mod imperfect;
pub mod iwls;
pub mod liberty;
pub mod mfpd;
mod part;
pub mod power;
pub mod set;
pub mod spice;
pub mod staging;
pub mod threshold;

use std::fmt;

use anyhow::{Result, ensure};
use clap::ValueEnum;

pub use self::part::{Measure, Part};
use crate::lab::Lab;

/// A table of the manual.
#[derive(Clone, Copy, ValueEnum)]
pub enum Name {
    /// Table I of the BBDD paper: nodes, and ambipolar and CMOS transistors
    Bbdd,
    /// Every target's area, delay and energy, over those of static CMOS
    Bench,
    /// Whole cores on SkyWater 130 with their registers, in ABC's `dsec` and in Icarus
    Designs,
    /// What don't cares save, on a decoder and on the benchmark PLAs that have them
    DontCares,
    /// `cmos` under the objectives of energy, in ngspice, beside five earlier flows
    Energy,
    /// FinFET and CMOS cells: transistors, delay and power, beside ABC
    Finfet,
    /// The fastest cell netlists, their area and the least area × delay, beside ABC
    Front,
    /// SET arrays under defects and threshold gates under variation, beside the plain remedies
    Imperfect,
    /// AND gates for functions of the IWLS 2022 contest, beside its records
    Iwls,
    /// The same at `--effort 20`
    IwlsLong,
    /// SkyWater 130 in OpenSTA, and a library with full adders, beside ABC
    Liberty,
    /// Table 2 and Figs 5 to 7 of the MFPD paper: pass gates and their devices
    Mfpd,
    /// `finfet` under the objective energy: power, transistors and delay, beside ABC
    Power,
    /// Tables I and II of the SET paper: terms, hexagons and width of the arrays
    Set,
    /// The simulator beside ngspice, and the estimate beside the simulator
    Spice,
    /// Staged pass gates and SET arrays for ISCAS85: cones, beside ABC's LUTs
    Staging,
    /// Threshold networks for ISCAS85, beside threABC
    Threshold,
}

impl Name {
    /// Runs the experiments, and returns the table as Markdown.
    pub fn render(self, lab: &Lab, part: &Part) -> Result<String> {
        let has_parts = matches!(self, Self::Energy | Self::Front | Self::Liberty | Self::Power);
        ensure!(has_parts || part.is_whole(), "`table {self}` is only run whole");
        match self {
            Self::Bbdd => bbdd::render(lab),
            Self::Bench => bench::render(lab),
            Self::Designs => designs::render(lab),
            Self::DontCares => dont_cares::render(lab),
            Self::Energy => energy::render(lab, part),
            Self::Finfet => finfet::render(lab),
            Self::Front => front::render(lab, part),
            Self::Imperfect => imperfect::render(lab),
            Self::Iwls => iwls::render(lab, 1),
            Self::IwlsLong => iwls::render(lab, 20),
            Self::Liberty => liberty::render(lab, part),
            Self::Mfpd => mfpd::render(lab),
            Self::Power => power::render(lab, part),
            Self::Set => set::render(lab),
            Self::Spice => spice::render(lab),
            Self::Staging => staging::render(lab),
            Self::Threshold => threshold::render(lab),
        }
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_possible_value().map_or(Ok(()), |value| f.write_str(value.get_name()))
    }
}
