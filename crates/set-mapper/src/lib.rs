//! Single-electron transistor arrays.

mod array;
pub mod best;
mod switches;
mod error;
pub mod paper;

pub use array::{Array, Row};
pub use switches::GeometryError;
pub use error::Error;
