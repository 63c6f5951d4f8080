//! The readers and the writers.

mod common;
mod curves;
mod defects;
mod dont_cares;
mod fixtures;
mod liberty;
mod libraries;
mod pass_spice;
mod readers;
mod register_cells;
mod round_trips;
mod sample;
mod verilog;
mod verilog_choices;
mod verilog_clocked;
mod verilog_dont_cares;
mod verilog_files;
mod verilog_limits;
mod verilog_types;
mod verilog_verdicts;
mod writers;
