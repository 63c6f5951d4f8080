//! Equivalence, and the logic of switches and transistors.

mod equivalence;
mod switches;
mod transistors;
