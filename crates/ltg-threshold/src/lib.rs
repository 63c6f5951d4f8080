//! Linear threshold gates.

mod gate;
mod network;

pub use gate::{Margins, ThresholdGate};
pub use network::{Node, ThresholdNetwork};
