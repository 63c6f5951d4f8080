//! Liberty, the cell libraries of synthesis and static timing.
//!
//! Of its models only the tables of the non-linear delay model (NLDM) and of power are kept.

mod cell;
mod function;
mod header;
mod read;
mod register;
mod syntax;
mod tables;
mod write;

pub use read::read_liberty;
pub use write::{LibertyHeader, write_liberty};
