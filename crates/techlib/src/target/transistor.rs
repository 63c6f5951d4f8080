//! The keys of a target with `style = "transistor"`.

use serde::{Deserialize, Serialize};

use crate::Electrical;

/// A technology of transistors that drive each other's gates and channels.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct TransistorStyle {
    /// The device.
    pub family: Family,
    /// The switches of the synthesis methods.
    #[serde(default)]
    pub method: TransistorMethod,
    /// The operating point.
    #[serde(default)]
    pub electrical: Electrical,
}

/// The device of a transistor target.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Family {
    /// Polarity-controlled FETs, which conduct when their two gates are equal.
    #[default]
    Ambipolar,
    /// MOSFETs of both types.
    Cmos,
}

/// The `[method]` table of a transistor target.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct TransistorMethod {
    /// The diagram that one-pass synthesis turns into transistors.
    pub diagram: DiagramKind,
    /// The most nodes in series before a buffer; 0 for no limit.
    pub max_series: usize,
}

impl Default for TransistorMethod {
    fn default() -> Self {
        Self { diagram: DiagramKind::Bbdd, max_series: 4 }
    }
}

/// The decision diagrams that a target file can ask for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum DiagramKind {
    /// The strongly reduced biconditional BDD.
    Bbdd,
    /// The weakly reduced biconditional BDD.
    WeakBbdd,
    /// The plain BDD.
    Bdd,
}
