//! Arrays, proved from their edges.

#![allow(clippy::unwrap_used)]

mod best;
mod defects;
mod measure;
mod proof;
