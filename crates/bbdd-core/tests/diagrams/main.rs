//! The diagrams, held against truth tables.

mod canonicity;
mod diagram;
mod operations;
