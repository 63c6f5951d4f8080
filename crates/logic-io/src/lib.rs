//! Bytes to circuits, and circuits and transistor netlists to bytes.
//!
//! [`read`] takes BLIF, PLA and AIGER. It gives the whole circuit or an error that knows its place,
//! never a part of the logic. Latches are cut into ports and don't cares are dropped, each with a
//! [`Warning`].
//!
//! ```
//! use logic_io::{ReadOptions, read};
//!
//! let pla = ".i 2\n.o 1\n.ilb a b\n.ob differ\n01 1\n10 1\n";
//! let circuit = read(pla.as_bytes(), &ReadOptions::default())?.circuit;
//! assert_eq!(circuit.network().evaluate(&[true, false]), [true]);
//! # Ok::<(), logic_io::ParseError>(())
//! ```

mod aiger;
mod blif;
mod error;
mod format;
mod limits;
mod nets;
mod pla;
mod ports;
mod read;
mod text;
mod warning;

pub use error::{ParseError, ParseErrorKind};
pub use format::Format;
pub use read::{ReadOptions, Reading, read};
pub use text::decode;
pub use warning::Warning;
