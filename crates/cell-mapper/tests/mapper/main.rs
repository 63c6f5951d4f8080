//! The mapper on libraries of our own, held against truth tables.

#![allow(clippy::unwrap_used)]

mod libraries;
mod outputs;
mod sizing;
