//! What the `nanosyn` command and the Python package share: their options, the files that they read
//! and write, and their diagnostics. It prints nothing.
//!
//! It serves those two alone, and changes with them. Other programs build on `nanosyn-flows`.

mod circuits;
mod compare;
mod defects;
mod disk;
mod failure;
mod libraries;
pub mod output;
pub mod results;
mod search;
pub mod signals;
pub mod targets;

pub use circuits::Reader;
pub use compare::{Contest, REPORTS, Report, diagnose, subject, write_reports};
pub use defects::DefectsFile;
pub use disk::read;
pub use failure::{Failure, Status, vector};
pub use search::{Search, effort};

/// Where warnings go as they arise.
pub type Warn<'a> = &'a (dyn Fn(&str) + Sync);
