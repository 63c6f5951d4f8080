//! Target files and device models.

mod cell_entries;
mod kinds;
mod pass_model;
mod targets;
mod timing;
mod transistor_model;
