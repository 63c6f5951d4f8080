//! Narrow arrays of single-electron transistors, one for each output of a network.
//!
//! [`paper`] places disjoint terms as Liu et al. do, and [`best`] anneals a planar decision
//! diagram. Either gives an [`Array`], whose [switch graph](Array::switch_graph) `logic-proof` can
//! prove. A [`Router`](best::Router) places its function on a [`Fabric`] with defects.
//!
//! ```
//! let circuit = logic_core::generate::majority(5);
//! let array = set_mapper::best::synthesise(circuit.network(), &Default::default())?.remove(0);
//! println!("width {}, {} hexagons", array.width(), array.hexagons());
//!
//! let conduction = logic_proof::extract_switches(&array.switch_graph(5)?, &Default::default());
//! assert_eq!(conduction.network.truth_tables(), circuit.network().truth_tables());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod array;
pub mod best;
mod error;
mod fabric;
mod measure;
pub mod paper;
pub mod staged;
mod switches;

pub use array::{Array, Row};
pub use error::Error;
pub use fabric::{Conducts, Fabric, Placement};
pub use logic_core::{Network, SwitchGraph};
pub use measure::{measure, measure_placed, measure_stages};
pub use switches::{Fault, GeometryError};
pub use techlib::{Defects, Edge, SetMethod, Side, Staging, Stuck};
