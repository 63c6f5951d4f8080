//! From a circuit and a target to a proved, measured implementation.
//!
//! Every flow runs one way: synthesise, extract the logic from the finished devices, prove it equal
//! to the circuit, and measure. A result that fails its proof is an error, never an [`Outcome`].
//! [`check`] runs the same steps on an [`Implementation`] of your own, as in the example
//! `own_algorithm`.
//!
//! ```
//! use flows::{Options, Proof, Target, logic_core};
//!
//! let adder = logic_core::generate::adder(4);
//! let target = Target::built_in("ambipolar").expect("a built-in");
//! let outcome = flows::map(&adder, &target, &Options::default())?;
//! assert_eq!(outcome.summary.proof, Proof::Proved);
//! println!("{} {}", outcome.summary.cost, outcome.summary.cost_unit);
//! # Ok::<(), flows::Error>(())
//! ```

mod check;
mod choice;
mod clocking;
mod compare;
mod conclude;
mod documents;
mod dont_cares;
mod error;
mod export;
mod figures;
mod fingerprint;
mod flow;
mod forms;
mod job;
mod json;
mod map;
mod memory;
mod options;
mod outcome;
mod physical;
mod rank;
mod styles;
mod summary;
mod verify;
mod write;

pub use check::{check, check_file, check_file_matched};
pub use compare::{
    Comparison, Contender, Entry, Figure, Plan, Standing, Subject, compare, sweep, sweep_all,
};
pub use documents::{
    CircuitSummary, DiagramSummary, FailedRun, Refutation, SCHEMAS, diagram_json, schema,
};
pub use error::Error;
pub use export::Export;
pub use forms::{diagram, two_level};
pub use json::{FORMAT, to_json_text};
#[doc(no_inline)]
pub use logic_core::Circuit;
pub use map::{front, map};
pub use options::{Method, Objective, Options};
pub use outcome::{Implementation, Outcome};
pub use summary::{Arrival, Basis, Physical, Proof, Summary};
#[doc(no_inline)]
pub use techlib::Target;
pub use verify::{Matching, Verification, verify, verify_matched};
// The crates whose types the signatures here name.
pub use {bbdd_core, logic_core, logic_io, logic_proof, ltg_threshold, set_mapper, techlib};
