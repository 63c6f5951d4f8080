//! The keys of a target with `style = "threshold"`.

use serde::{Deserialize, Serialize};

use super::{TargetError, ThresholdFigures, range};
use crate::Bench;

/// A technology of linear threshold gates.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ThresholdStyle {
    /// The most inputs of a gate.
    pub max_fanin: usize,
    /// The largest magnitude of a weight; 0 for no limit.
    pub max_weight: u16,
    /// δon: a sum that gives 1 is at least the threshold plus this.
    pub margin_on: u16,
    /// δoff: a sum that gives 0 is at most the threshold less this.
    pub margin_off: u16,
    /// The relative standard deviation of each weight and threshold.
    #[serde(deserialize_with = "range::probability")]
    pub variation: f64,
    /// The least chance that every gate computes its function under that variation.
    #[serde(deserialize_with = "range::probability")]
    pub min_yield: f64,
    /// The figures of a gate's parts.
    pub figures: ThresholdFigures,
    /// The bench.
    pub electrical: Bench,
}

impl Default for ThresholdStyle {
    fn default() -> Self {
        let (figures, electrical) = Default::default();
        Self {
            max_fanin: 6,
            max_weight: 0,
            margin_on: 0,
            margin_off: 1,
            variation: 0.0,
            min_yield: 0.0,
            figures,
            electrical,
        }
    }
}

impl ThresholdStyle {
    const FANINS: std::ops::RangeInclusive<usize> = 2..=12;

    pub(super) fn checked(self) -> Result<Self, TargetError> {
        let gap = u32::from(self.margin_on) + u32::from(self.margin_off);
        if !Self::FANINS.contains(&self.max_fanin) {
            let (least, most) = Self::FANINS.into_inner();
            Err(TargetError::at(
                "max_fanin",
                format!("expected a whole number from {least} to {most}"),
            ))
        } else if self.margin_off == 0 {
            Err(TargetError::at(
                "margin_off",
                "expected 1 or more, since a sum at the threshold gives 1",
            ))
        } else if self.max_weight > 0 && u32::from(self.max_weight) < gap {
            Err(TargetError::at(
                "max_weight",
                format!("even an AND needs weights of {gap} at these margins"),
            ))
        } else {
            Ok(self)
        }
    }
}
