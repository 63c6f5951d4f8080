//! The project's experiments. They drive the `nanosyn` binary as a user would, and have outside
//! tools judge what it writes.

pub mod bench;
pub mod disguise;
pub mod fetch;
pub mod judge;
pub mod lab;
mod manual;
pub mod markdown;
pub mod plot;
pub mod process;
pub mod reference;
pub mod selection;
pub mod sweep;
pub mod table;
