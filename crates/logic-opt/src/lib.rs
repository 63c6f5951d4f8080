//! Work on logic that back ends share: two-level covers, factoring, network optimisation,
//! partitioning into cones, and the search for mapped gates.
//!
//! ```
//! let majority = logic_core::generate::majority(3);
//! let rows = logic_opt::collapse(majority.network(), &logic_opt::Limits::default())?;
//! assert_eq!(rows.len(), 3);
//! # Ok::<(), logic_opt::Error>(())
//! ```

mod collapse;
mod cut;
mod factor;
mod limits;
pub mod mapping;
mod optimise;
pub mod partition;

pub use collapse::{collapse, irredundant_cover, sifted_bdds};
pub use factor::{Factored, factor};
pub use limits::{Error, Limits};
pub use optimise::{OptimiseParams, Optimised, Origin, optimise, restarts};
