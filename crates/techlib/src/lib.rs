//! Technologies.

mod electrical;
mod transistor;

pub use electrical::Electrical;
pub use transistor::{Model, Net, Transistor, TransistorNetlist};
