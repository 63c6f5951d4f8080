//! Target files and device models.

mod pass_model;
mod targets;
mod transistor_model;
