//! Bytes to circuits, cell libraries and device netlists, and back.
//!
//! [`read`] takes BLIF, PLA, BENCH, AIGER, Verilog, genlib and truth tables. It gives the whole
//! circuit or an error that knows its place, never a part of the logic. Registers are cut into
//! ports, with a [`Warning`], and a [`Writer`] can put them back. Don't cares become the circuit's
//! care set under [`ReadOptions::uses_dont_cares`], and are otherwise dropped with a warning.
//!
//! [`read_library`] gives the cells of a genlib file, and [`read_liberty`] those of a Liberty file.
//! [`read_design`] also takes Verilog of several files, which it asks a [`FileSystem`] for.
//! [`read_spice`], [`read_cell_blif`] and [`read_cell_verilog`] give the devices of a netlist that
//! should compute a circuit.
//!
//! The writers keep the order and the names of the ports. A name that a format cannot hold, or that
//! clashes there with another, is replaced, with a warning and a comment that gives the original.
//!
//! ```
//! use logic_io::{ReadOptions, read, write_verilog};
//!
//! let pla = ".i 2\n.o 1\n.ilb a b\n.ob differ\n01 1\n10 1\n";
//! let circuit = read(pla.as_bytes(), &ReadOptions::default())?.circuit;
//! assert_eq!(circuit.network().evaluate(&[true, false]), [true]);
//!
//! let verilog = write_verilog(&circuit).bytes;
//! assert!(verilog.starts_with(b"module circuit (\n  a,\n  b,\n  differ\n);\n  input a;"));
//! # Ok::<(), logic_io::ParseError>(())
//! ```

mod aiger;
mod bench;
mod blif;
mod cell_names;
mod cell_warning;
mod curves;
mod defects;
mod design;
mod error;
mod flip_flop;
mod format;
mod genlib;
mod gzip;
mod instances;
mod json;
mod liberty;
mod limits;
mod listing;
mod mapped;
mod names;
mod netlist;
mod nets;
mod pla;
mod ports;
mod read;
mod register_warning;
mod registers;
mod spice;
mod table;
mod text;
mod truth;
mod verilog;
mod warning;
mod writer;
mod written;

pub use aiger::{write_aiger, write_aiger_ascii};
pub use bench::write_bench;
pub use blif::{read_cell_blif, write_blif, write_cell_blif};
pub use cell_warning::CellWarning;
pub use curves::read_curves;
pub use defects::read_defects;
pub use design::{Design, FileSystem, FolderWarning};
pub use error::{Location, ParseError, ParseErrorKind};
pub use format::Format;
pub use genlib::{LibraryReading, read_library, write_genlib};
pub use gzip::unpack;
pub use json::write_with_names;
pub use liberty::{LibertyHeader, read_liberty, write_liberty};
pub use logic_core::{Circuit, Staged};
pub use netlist::{NetlistReading, pair as pair_ports, pair_by_name};
pub use pla::write_pla;
pub use read::{ReadOptions, Reading, read, read_design};
pub use register_warning::RegisterWarning;
pub use spice::{
    read_spice, read_spice_with_kinds, write_measured_spice_bench, write_pass_spice,
    write_pass_spice_bench, write_spice, write_spice_bench, write_staged_spice,
    write_staged_spice_bench,
};
pub use table::TableError;
pub use techlib::{
    CellNetlist, Devices, Electrical, Liberty, Library, PassNetwork, PassStyle, TransistorNetlist,
};
pub use text::decode;
pub use verilog::{
    VerilogError, parse_define, read_cell_verilog, write_cell_verilog, write_verilog,
};
pub use warning::Warning;
pub use writer::Writer;
pub use written::Written;
