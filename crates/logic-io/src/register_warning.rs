//! What a user should know about the registers that are written back.

use std::fmt;

use crate::warning::{count, list, quote};

/// A [`Warning`](crate::Warning) about the registers in a netlist.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RegisterWarning {
    /// The source names no clock, so the file has this further input.
    NewClock(String),
    /// No cell of the library can be these registers, so they are behavioural.
    NoCell(Vec<String>),
    /// These registers have an initial value, which no cell holds, so they are behavioural.
    Initialised(Vec<String>),
    /// The format cannot hold the initial values of these registers.
    InitialDropped(Vec<String>),
    /// The library lacks an inverter, a tie cell or a gate that a register's pins need.
    NoGate,
    /// This many registers of a mapped netlist were cut, and nothing else of them was read.
    Unchecked(usize),
}

impl fmt::Display for RegisterWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let behavioural = |names: &[String], cause| {
            let registers = count(names.len(), "register");
            format!("{registers} written behaviourally, since {cause}: {}", list(names))
        };
        f.write_str(&match self {
            Self::NewClock(name) => {
                format!("the source names no clock, so {} is a new input", quote(name))
            }
            Self::NoCell(names) => behavioural(names, "no cell of the library fits"),
            Self::Initialised(names) => behavioural(names, "no cell holds an initial value"),
            Self::InitialDropped(names) => format!(
                "BLIF holds no initial value beside an asynchronous control, but .v does: {}",
                list(names)
            ),
            Self::Unchecked(registers) => format!(
                "the proof leaves out the clocks, sets, clears and initial values of {}, which \
                 `verify` compares",
                count(*registers, "register")
            ),
            Self::NoGate => {
                "the library lacks a gate that a register's pin needs, so that is an `assign`"
                    .into()
            }
        })
    }
}
