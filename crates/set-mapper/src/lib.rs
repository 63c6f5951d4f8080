//! Single-electron transistor arrays.

mod array;

pub use array::{Array, Row};
