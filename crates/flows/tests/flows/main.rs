//! The flows, from circuit to proved result.

#![allow(clippy::unwrap_used)]

mod cells;
mod delay;
mod dont_cares;
mod modules;
mod objectives;
mod pass_gates;
mod properties;
mod quality;
mod set_arrays;
mod staging;
mod thresholds;
mod transistors;
