//! Threshold gates against enumeration and the examples of Liu et al.

#![allow(clippy::unwrap_used)]

mod identify;
mod measure;
mod terms;
mod variation;
