//! Linear threshold gates: identification, networks, their yield and their disjoint terms.
//!
//! ```
//! let majority = logic_core::generate::majority(5);
//! let network = ltg_threshold::cover(majority.network(), &ltg_threshold::Params::default());
//! assert_eq!(network.nodes()[0].gate.to_string(), "<1,1,1,1,1; 3>");
//! ```

mod gate;
mod identify;
mod measure;
mod network;
mod prices;
mod synthesis;
mod technology;
mod terms;
mod variation;
mod weigh;

pub use gate::{Margins, ThresholdGate};
pub use identify::identify;
pub use logic_core::{Circuit, Cover, Network, Signal, TruthTable};
pub use logic_opt::mapping::{Path, Search};
pub use network::{Node, ThresholdNetwork};
pub use prices::Prices;
pub use synthesis::{Params, cover, synthesise};
pub use terms::GateTerms;
pub use variation::{reweigh, synthesise_for_yield};
