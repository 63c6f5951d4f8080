//! Both methods, proved under conduction both ways.

#![allow(clippy::unwrap_used)]

mod best;
mod paper;
