//! The top level of the command line. Each command declares its own arguments.

use clap::{Parser, Subcommand, value_parser};

use crate::commands::{check, convert, diagram, map, schema, stats, targets, verify};

const CIRCUITS: &str = "\
A CIRCUIT is a file, `-` for standard input, or a generator:
  adder:8  multiplier:4  comparator:8  majority:11  parity:16  truth:e8  'expr:a ^ b & c'

Exit status: 0 done; 1 the circuits differ, or the implementation is wrong; 2 bad input or usage;
3 a budget or limit was reached; 4 internal error.";

/// What a circuit costs on devices beyond CMOS, with a netlist that is proved right.
#[derive(Parser)]
#[command(version, after_help = CIRCUITS)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
    /// Use this many threads; results are the same on any number [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    pub(crate) threads: Option<u16>,
    /// Show where the time goes; twice, log every step as it ends
    #[arg(short, long, global = true, action = clap::ArgAction::Count)]
    pub(crate) verbose: u8,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Synthesise a circuit for a target, prove the result and measure it
    Map(map::Arguments),
    /// Prove and measure an implementation that you or anyone else wrote
    Check(check::Arguments),
    /// Build a circuit's decision diagram
    Diagram(diagram::Arguments),
    /// Prove two circuits equal, or print a vector that tells them apart
    Verify(verify::Arguments),
    /// Write a circuit in another format
    Convert(convert::Arguments),
    /// Print a circuit's ports and size, as it was read
    Stats(stats::Arguments),
    /// List the built-in targets, or print one's file
    Targets(targets::Arguments),
    /// Print the JSON Schema of a result or an implementation
    Schema(schema::Arguments),
}
