//! Pass-transistor synthesis for ambipolar FETs and MOSFETs.
//!
//! [`map`] builds a decision diagram as it is, [`tune`] searches for the diagram of fewest
//! transistors, and [`map_cells`] covers any circuit with pieces of diagrams and static gates.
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

pub use bbdd_core::{Diagram, Error};
pub use cells::{CellMapping, map_cells, map_cells_by_area, map_cells_under_loads};
pub use logic_core::{Circuit, Network};
pub use logic_opt::{Origin, mapping::Search};
pub use one_pass::{Params, Stats, map};
pub use techlib::{Family, TransistorNetlist};
pub use tuned::{TuneParams, Tuned, tune};
