//! Technology mapping to any cell library.
//!
//! The cells become gates for the search in [`logic_opt::mapping`]: cut covering with exact area
//! recovery, then annealed resubstitution. Only their functions and figures are read, never their
//! names. Where they have tables, the netlist is then sized and buffered.
//!
//! ```
//! use cell_mapper::{Cell, Library, Mapper, Search};
//!
//! let mut library = Library::default();
//! library.add(Cell::new("NAND2", 4.0, "!(a & b)", 5.0)?)?;
//! let xor = logic_core::generate::parity(2);
//! let (netlist, _) = &Mapper::new(&library, 0.0)?.map(&xor, &Search::default())?[0];
//! assert_eq!(netlist.instances().len(), 4);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod emit;
mod error;
mod linear;
mod mapper;
mod scale;
mod sizes;
mod sizing;
mod wiring;

pub use error::Error;
pub use logic_core::{Circuit, Network};
pub use logic_opt::mapping::{Path, Search};
pub use mapper::Mapper;
pub use techlib::{Cell, CellNetlist, Library};
