//! Changing the variable order of a living diagram.

mod levels;
mod perturb;
mod sift;
mod swap;

pub(crate) use levels::Levels;
pub(crate) use perturb::perturb;
pub(crate) use sift::{Schedule, converge, quick_pass};
