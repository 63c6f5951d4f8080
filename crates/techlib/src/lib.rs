//! Technologies: target files, device netlists, and their delay and power models.
//!
//! A [`Target`] is data. The built-in targets are embedded TOML files, and a user's file takes the
//! same path through the code.
//!
//! ```
//! use techlib::{Style, Target};
//!
//! let target = Target::built_in("ambipolar").expect("a built-in").with_setting("max_series", "3")?;
//! let Style::Transistor(style) = &target.style else { unreachable!() };
//! assert_eq!(style.method.max_series, 3);
//! # Ok::<(), techlib::TargetError>(())
//! ```

mod bench;
mod cell;
mod cell_netlist;
mod defect;
mod drive;
mod electrical;
mod estimate;
mod fet;
mod kind;
mod liberty;
mod library;
mod linear;
mod measurement;
mod pass;
mod pass_model;
mod register_cell;
mod spice;
mod tables;
mod target;
mod topology;
mod transistor;
mod transistor_model;

pub use bench::Bench;
pub use cell::{Cell, CellError, Pin};
pub use cell_netlist::{CellNetlist, Instance};
pub use defect::{Defects, Edge, Side, Stuck};
pub use drive::Drive;
pub use electrical::Electrical;
pub use estimate::Estimate;
pub use fet::{Channel, Fet, IvPoint};
pub use kind::Kind;
pub use liberty::{Exclusion, JoinError, Liberty};
pub use library::Library;
pub use linear::LinearModel;
pub use logic_core::{Circuit, Literal, Network, Signal, Staged, SwitchGraph, TruthTable};
pub use measurement::Measurement;
pub use pass::{Connective, Operand, PassGate, PassNetwork};
pub use pass_model::{PassEstimate, PassFigures};
pub use register_cell::{RegisterCell, RegisterPin};
pub use spice::{SpiceCard, spice_cards};
pub use tables::{
    CellTables, Delay, DelayCalculator, InternalPower, LookupTable, NetLoad, Sense, Timing,
    TimingArc, WireLoad,
};
pub use target::{
    Budget, CellMethod, CellModel, CellStyle, Complements, DelayUnit, Devices, DiagramKind, Family,
    GateBuild, PassMethod, PassShape, PassStyle, Primary, SetFigures, SetMethod, SetStyle, Stage,
    Staging, Style, Target, TargetError, ThresholdFigures, ThresholdPart, ThresholdStyle,
    TransistorMethod, TransistorStyle,
};
pub use transistor::{Device, Model, Net, Transistor, TransistorNetlist};
