//! Networks of gates from any [`Technology`]: cut covering, then annealed resubstitution.
//!
//! A technology says only how it would build a small, incompletely specified function. Cell
//! libraries, threshold gates and pass transistors all go through the same two searches.

mod anneal;
mod catalogue;
mod cover;
mod gate;
mod netlist;
mod path;
mod stock;
mod synthesise;

pub use cover::{CoverParams, cover};
pub use gate::{Gate, MOST_PINS, Partial, Realisation, Technology, Tuning};
pub use netlist::Netlist;
pub use path::Path;
pub use stock::Stock;
pub use synthesise::{Found, Search, synthesise};
