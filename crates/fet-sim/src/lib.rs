//! Delay, energy and leakage of transistor netlists, by transient simulation.
//!
//! A [`Bench`] drives each input from an inverter, and loads each output. [`Bench::simulate`] runs
//! random transitions for the energy, and searches for the slowest one. [`Bench::estimate`] gives
//! the same figures to first order, for a netlist of any size. [`Bench::tables`] characterises a cell
//! for a static timer. [`fit`] finds the compact model of a device from its I-V curves.
//!
//! ```
//! use fet_sim::{Bench, logic_proof, techlib};
//! use techlib::{Style, Target};
//!
//! let target = Target::built_in("static-cmos").expect("a built-in");
//! let Style::Cells(style) = &target.style else { unreachable!() };
//! let nand = &style.library.cells()[style.library.find("NAND2").expect("a cell")];
//! let netlist = nand.transistors().expect("a topology");
//!
//! let extracted = logic_proof::extract_transistors(netlist, &Default::default())?;
//! let logic = (&extracted.network, &extracted.nets[..]);
//! let found = Bench::new(netlist, logic, &target.devices, &style.electrical).simulate()?;
//! assert!((20.0..60.0).contains(&found.delay_ps));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bench;
mod cell;
mod channel;
mod circuit;
mod elimination;
mod estimate;
mod fit;
mod least_squares;
mod nldm;
mod search;
mod sensitise;
mod simulator;
mod timing;
mod transient;

pub use bench::{Bench, Error, Response, Transition};
pub use cell::{characterise, characterise_driver};
pub use fit::{Fit, FitError, fit};
pub use {logic_proof, techlib};
