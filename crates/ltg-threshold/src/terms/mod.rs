//! Disjoint product terms of threshold gates and networks.
//!
//! The method is that of Liu et al., "Synthesis for Width Minimization in the Single-Electron
//! Transistor Array". They split a gate on a single-input group, or else on a critical input, or
//! else on the ones of the shortest critical-effect vector. The heaviest input that is left serves
//! all three rules, so one split does here. They define a critical-effect vector by a sum of
//! exactly the threshold, which misses `1100` of the minimal gate `<2,2,1,1; 3>`; here it is any
//! minimal true vector.

mod gate;
mod network;

pub use gate::GateTerms;
