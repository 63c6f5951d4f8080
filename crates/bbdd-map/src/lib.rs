//! Pass-transistor synthesis from decision diagrams, for ambipolar FETs and MOSFETs.
//!
//! ```
//! use bbdd_core::Diagram;
//!
//! let adder = logic_core::generate::adder(8);
//! let diagram = Diagram::build(adder.network(), &bbdd_core::Params::default())?;
//! let (netlist, stats) = bbdd_map::map(&diagram, &bbdd_map::Params::default());
//! assert!(stats.unbuffered <= netlist.transistors().len());
//! # Ok::<(), bbdd_core::Error>(())
//! ```

mod builder;
mod cells;
mod one_pass;
mod tuned;

pub use cells::{CellMapping, map_cells};
pub use one_pass::{Params, Stats, map};
pub use tuned::{TuneParams, Tuned, tune};
