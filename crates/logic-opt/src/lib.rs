//! Logic optimisation and technology mapping, shared by the back ends of `nanosyn`.
//!
//! | Entry | What it does |
//! |---|---|
//! | [`optimise`], [`restarts`] | Shrink an XOR-AND graph (XAG) by rewriting, refactoring, resubstitution and balancing |
//! | [`restructure`], [`compress_sums`] | Shorten its paths, by prefix trees, SOP balancing and compressor trees |
//! | [`mapping`] | Technology mapping to any small gates, by priority cuts and annealed resubstitution |
//! | [`completions`] | Fix the don't cares of a function in a few promising ways |
//! | [`partition`] | Split a circuit into cones, for fabrics that build one small function at a time |
//! | [`collapse`], [`factor`] | From a network to an irredundant sum of products (ISOP), and from that to a factored form |
//!
//! ```
//! let majority = logic_core::generate::majority(3);
//! let rows = logic_opt::collapse(majority.network(), &logic_opt::Limits::default())?;
//! assert_eq!(rows.len(), 3);
//! # Ok::<(), logic_opt::Error>(())
//! ```

mod area;
mod collapse;
mod completions;
mod cut;
mod delay;
mod factor;
mod isop;
mod limits;
pub mod mapping;
mod optimise;
pub mod partition;
mod rewire;
mod signature;

pub use bbdd_core;
pub use collapse::{collapse, irredundant_cover, sifted_bdds};
pub use completions::completions;
pub use delay::{compress_sums, restructure};
pub use factor::{Factored, factor};
pub use limits::{Error, Limits};
pub use logic_core::{self, Circuit, Network};
pub use optimise::{OptimiseParams, Optimised, Origin, optimise, restarts};
