//! Single-electron transistor arrays.

mod array;
pub mod best;
mod error;
pub mod paper;
mod switches;

pub use array::{Array, Row};
pub use error::Error;
pub use switches::GeometryError;
