//! Target files: a technology's devices, figures, method switches and budgets.

mod assumed;
mod cell_entry;
mod cells;
mod devices;
mod error;
mod extension;
mod fets;
mod figures;
mod file;
mod hash;
mod kinds;
mod liberty;
mod pass;
pub(crate) mod range;
mod set;
mod setting;
mod spelling;
mod staging;
mod threshold;
mod transistor;

use serde::{Deserialize, Serialize};
use toml::{Table, Value};

pub use cells::{CellMethod, CellModel, CellStyle, DelayUnit};
pub use devices::Devices;
pub use error::TargetError;
pub use figures::{SetFigures, ThresholdFigures, ThresholdPart};
pub use pass::{Complements, GateBuild, PassMethod, PassShape, PassStyle, Primary};
pub use set::{SetMethod, SetStyle};
pub use staging::{Stage, Staging};
pub use threshold::ThresholdStyle;
pub use transistor::{DiagramKind, Family, TransistorMethod, TransistorStyle};

/// A technology to synthesise for.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Target {
    /// The name that results carry.
    pub name: String,
    /// One line that says what the technology is.
    pub description: String,
    /// How circuits are built, with the devices and their figures.
    #[serde(flatten)]
    pub style: Style,
    /// The areas and SPICE definitions of its devices, where it gives them.
    #[serde(skip_serializing_if = "Devices::is_empty")]
    pub devices: Devices,
    /// Where a step that blows up is stopped.
    pub budget: Budget,
    /// The keys whose figures are [assumed](Self::assumed_keys).
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub assumed: Vec<String>,
    /// The overrides that were applied to the file, as `KEY=VALUE`.
    #[serde(skip)]
    pub settings: Vec<String>,
}

/// The way that a technology builds circuits: the `style` key, and the keys that depend on it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "style", rename_all = "lowercase")]
#[non_exhaustive]
pub enum Style {
    /// Transistors that drive each other's gates and channels.
    Transistor(TransistorStyle),
    /// Pass gates between a power clock and the outputs.
    Pass(PassStyle),
    /// Cells of a library.
    Cells(CellStyle),
    /// Linear threshold gates.
    Threshold(ThresholdStyle),
    /// Reconfigurable single-electron transistor arrays.
    Set(SetStyle),
}

/// The `[budget]` table. Budgets count steps, never seconds, so results repeat.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Budget {
    /// The most nodes of a decision diagram under construction.
    pub nodes: usize,
    /// The most cubes of a two-level form.
    pub cubes: usize,
    /// The most conflicts of the SAT solver in one proof.
    pub conflicts: u64,
    /// The megabytes to plan for. They bound the size of the circuit, and lower `nodes` and
    /// `cubes`.
    pub memory_mb: usize,
    /// The most transistors of a netlist that is simulated. A larger one gets the estimate.
    pub simulated_devices: usize,
}

logic_core::setters! {
    Budget: with_nodes(nodes: usize), with_cubes(cubes: usize), with_conflicts(conflicts: u64),
    with_memory_mb(memory_mb: usize), with_simulated_devices(simulated_devices: usize)
}

impl Default for Budget {
    fn default() -> Self {
        Self {
            nodes: 2_000_000,
            cubes: 200_000,
            conflicts: 2_000_000,
            memory_mb: 4000,
            simulated_devices: 2000,
        }
    }
}

/// The version of the file format that this release reads.
const FORMAT: i64 = 1;

macro_rules! with_mosfets {
    ($file:literal) => {
        concat!(include_str!($file), include_str!("../../targets/mosfets.toml"))
    };
}

const BUILT_IN: &[(&str, &str)] = &[
    ("static-cmos", with_mosfets!("../../targets/static-cmos.toml")),
    ("ambipolar", include_str!("../../targets/ambipolar.toml")),
    ("cmos", with_mosfets!("../../targets/cmos.toml")),
    ("graphene", include_str!("../../targets/graphene.toml")),
    ("nanowire", include_str!("../../targets/nanowire.toml")),
    ("mos-pass", include_str!("../../targets/mos-pass.toml")),
    ("pass-gate", include_str!("../../targets/pass-gate.toml")),
    ("finfet", include_str!("../../targets/finfet.toml")),
    ("finfet-cg", include_str!("../../targets/finfet-cg.toml")),
    ("threshold", include_str!("../../targets/threshold.toml")),
    ("set", include_str!("../../targets/set.toml")),
];

impl Target {
    /// The names of the built-in targets.
    pub fn built_in_names() -> impl Iterator<Item = &'static str> {
        BUILT_IN.iter().map(|&(name, _)| name)
    }

    /// The file of a built-in target, comments included.
    pub fn built_in_file(name: &str) -> Option<&'static str> {
        BUILT_IN.iter().find(|entry| entry.0 == name).map(|&(_, file)| file)
    }

    /// A built-in target.
    pub fn built_in(name: &str) -> Option<Self> {
        Self::parse(Self::built_in_file(name)?).ok()
    }

    /// Reads a target file. One with the key `liberty` goes to
    /// [`parse_with_liberty`](Self::parse_with_liberty).
    pub fn parse(text: &str) -> Result<Self, TargetError> {
        Self::parse_with(text, Self::from_file)
    }

    fn parse_with(
        text: &str,
        read: impl FnOnce(Table) -> Result<Self, TargetError>,
    ) -> Result<Self, TargetError> {
        let table = text.parse().map_err(|error| TargetError::syntax(&error, text))?;
        let mut target = read(table).map_err(|error| error.located_in(text))?;
        target.assume(Self::assumed_keys(text));
        Ok(target)
    }

    /// A file that reads back as this target, with no comments. It gives every key but those that
    /// follow from the devices.
    pub fn to_toml(&self) -> String {
        self.to_table().to_string()
    }

    fn to_table(&self) -> Table {
        let mut table = Table::from_iter([("format".to_owned(), Value::Integer(FORMAT))]);
        table.extend(Table::try_from(self).expect("every value of a target came from TOML"));
        self.omit_nominal_keys(&mut table);
        table
    }
}
