//! Drawings and plots.

mod arrays_and_thresholds;
mod drawings;
mod plots;
mod wiring;
