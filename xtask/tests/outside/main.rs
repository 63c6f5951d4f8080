//! The tests that need outside tools and the public benchmarks, and fail without them.
//!
//! Those that run a whole suite take minutes, and need `--ignored`.

#![allow(clippy::unwrap_used)]

mod bbdd;
mod check;
mod designs;
mod fetch;
mod finfet;
mod formats;
mod handoff;
mod imperfect;
mod liberty_reading;
#[cfg(unix)]
mod manual;
mod mfpd;
mod multi_output;
mod objectives;
mod page;
mod pass_bench;
mod pass_spice;
mod preprocessor;
mod set;
mod simulator;
mod sizing;
mod spice_wiring;
mod staging;
mod threshold;
mod transistor_spice;
mod verdicts;
mod verilog;
mod verilog_clocked;
mod verilog_types;

use std::sync::LazyLock;

use xtask::lab::Lab;

static LAB: LazyLock<Lab> = LazyLock::new(|| Lab::new(None).unwrap());
