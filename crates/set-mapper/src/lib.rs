//! Single-electron transistor arrays.

mod array;
mod error;

pub use array::{Array, Row};
pub use error::Error;
