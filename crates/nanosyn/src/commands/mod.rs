//! One module for each command: its arguments, and a `run` function.

pub(crate) mod diagram;
pub(crate) mod map;
pub(crate) mod targets;
pub(crate) mod verify;
