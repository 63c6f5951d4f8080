//! Networks of pass gates, for graphene junctions, silicon nanowires and MOSFETs.
//!
//! A pass gate is a switch that closes on a connective of two primary inputs, and an output is 1
//! when closed gates join it to the root. Real gates conduct both ways, and every network built
//! here is right when they do.
//!
//! ```
//! use techlib::{Style, Target};
//!
//! let circuit = logic_core::parse_expression("a & !d | !(a ^ b) & c")?;
//! let Style::Pass(style) = Target::built_in("pass-gate").expect("a built-in").style else { panic!() };
//! let networks = mfpd::best::synthesise(&circuit, &style, &mfpd::best::Params::default())?;
//! assert_eq!(networks[0].gates().len(), 3);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod best;
mod condition;
pub mod paper;
mod realise;
pub mod staged;
mod widen;

pub use bbdd_core::{Diagram, Error};
pub use logic_core::{Circuit, Network, Row};
pub use techlib::{Connective, PassNetwork, PassStyle};
pub use widen::widen;
