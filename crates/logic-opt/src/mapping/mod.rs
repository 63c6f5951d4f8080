//! Technology mapping to any [`Technology`]: a cover by priority cuts, then annealed
//! resubstitution with observability don't cares.
//!
//! A technology says only how it would build a small, incompletely specified function. Cell
//! libraries, threshold gates and pass transistors all go through the same two searches.
//!
//! ```
//! use logic_opt::mapping::{Gate, Search, Stock, Tuning, synthesise};
//!
//! let (nand, inverter) = (Gate::new(0, 2, 0b0111, 4), Gate::new(1, 1, 0b01, 2));
//! let library = Stock::new(vec![nand], inverter, Tuning::new(3.0));
//! let xor = logic_opt::logic_core::generate::parity(2);
//! let found = synthesise(&xor, &library, &Search::default().with_seed(7));
//! assert_eq!(found[0].netlist.cost(&inverter), 16);
//! ```

mod anneal;
mod cover;
mod gate;
mod load;
mod matches;
mod netlist;
mod search;
mod supergates;
mod synthesise;
mod timing;
mod trade;

pub use cover::{CoverParams, cover};
pub use gate::{Gate, MOST_PINS, Partial, Realisation, Role, Technology, Tuning};
pub use load::Loads;
pub use logic_core::{NodeId, Signal};
pub use netlist::Netlist;
pub use supergates::Stock;
pub use synthesise::{Focus, Found, Search, synthesise};
pub use timing::Path;
