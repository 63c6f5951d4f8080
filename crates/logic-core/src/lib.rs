//! Combinational circuits, as every other `nanosyn` crate sees them.
//!
//! A [`Network`] is a structurally hashed XOR-AND graph (XAG), and a [`Circuit`] is a
//! network with named ports. Covers and truth tables are the two other ways to state a function.
//!
//! ```
//! use logic_core::Network;
//!
//! let mut adder = Network::with_inputs(3);
//! let [a, b, carry_in] = [0, 1, 2].map(|index| adder.input(index));
//! let (sum, carry) = adder.full_adder(a, b, carry_in);
//! adder.add_output(sum);
//! adder.add_output(carry);
//!
//! assert_eq!(adder.evaluate(&[true, false, true]), [false, true]);
//! ```

pub mod anneal;
mod arithmetic;
pub mod cancel;
mod circuit;
mod cover;
mod expression;
pub mod generate;
mod network;
mod port;
mod rebuild;
mod register;
mod rng;
mod setters;
mod signal;
mod simulate;
mod staged;
mod switch;
pub mod truth;

pub use circuit::Circuit;
pub use cover::{Cover, Cube, Literal, Row};
pub use expression::{ExpressionError, parse_expression};
pub use network::{Network, Node};
pub use port::{Direction, Port};
pub use register::{Clock, Register};
pub use rng::Rng;
pub use signal::{NodeId, Signal};
pub use simulate::exhaustive_word;
pub use staged::{Cone, Staged};
pub use switch::{Switch, SwitchGraph};
pub use truth::TruthTable;
