//! The keys of a target with `style = "set"`.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{SetFigures, Stage, Staging, TargetError, range};
use crate::{Bench, Defects};

/// A technology of reconfigurable single-electron transistor arrays.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct SetStyle {
    /// Each output has a fabric of the columns `|x| ≤ fabric_width / 2`; 0 for no limit.
    pub fabric_width: usize,
    /// The broken edges of the fabric of each output, by its name. They are no key of the file.
    #[serde(skip)]
    pub defects: BTreeMap<String, Defects>,
    /// The chance that an edge is broken, beside those.
    #[serde(deserialize_with = "range::probability")]
    pub defect_rate: f64,
    /// The share of such edges that are stuck short. The others are stuck open.
    #[serde(deserialize_with = "range::probability")]
    pub short_share: f64,
    /// The seed of the first sample of random defects.
    pub defect_seed: u64,
    /// The samples of random defects behind the yield.
    #[serde(deserialize_with = "range::at_least_one")]
    pub defect_samples: usize,
    /// Whether an array may be built anew around defects, or only slid and mirrored.
    pub reroute: bool,
    /// The switches of the paper's method.
    pub method: SetMethod,
    /// When and how a circuit is built in stages.
    pub staging: Staging,
    /// The figures of the edges and the detectors.
    pub figures: SetFigures,
    /// The bench.
    pub electrical: Bench,
}

/// The `[method]` table of a SET target: the paper's techniques, all on by default.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct SetMethod {
    /// Take the terms of the threshold network where they are fewer than the BDD's.
    pub threshold_terms: bool,
    /// Reorder the rows, so that terms share their first literals.
    pub reorder_variables: bool,
    /// Find terms that branch and then share, and move their rows together and down.
    pub branch_then_share: bool,
    /// Choose a polarity for each row.
    pub hybrid_polarities: bool,
    /// Place the terms in the order of the grouping tree.
    pub order_terms: bool,
}

impl Default for SetStyle {
    fn default() -> Self {
        let (defects, method, staging, figures, electrical) = Default::default();
        Self {
            fabric_width: 0,
            defects,
            defect_rate: 0.0,
            short_share: 0.5,
            defect_seed: 0,
            defect_samples: 32,
            reroute: true,
            method,
            staging,
            figures,
            electrical,
        }
    }
}

impl Default for SetMethod {
    fn default() -> Self {
        Self {
            threshold_terms: true,
            reorder_variables: true,
            branch_then_share: true,
            hybrid_polarities: true,
            order_terms: true,
        }
    }
}

impl SetStyle {
    /// The keys that mean nothing without a `fabric_width`.
    pub(super) const FABRIC_KEYS: &[&str] =
        &["fabric_width", "defect_rate", "short_share", "defect_seed", "defect_samples", "reroute"];
    const MOST_WIDTH: usize = 2000;

    pub(super) fn checked(self) -> Result<Self, TargetError> {
        if self.fabric_width == 1 || self.fabric_width > Self::MOST_WIDTH {
            let cause = format!("expected a whole number from 2 to {}, or 0", Self::MOST_WIDTH);
            return Err(TargetError::at("fabric_width", cause));
        } else if self.fabric_width == 0 && self.defect_rate > 0.0 {
            return Err(TargetError::at("defect_rate", "random defects need a `fabric_width`"));
        } else if self.fabric_width > 0 && self.staging.stage == Stage::Always {
            let cause = "a fabric holds the array of one output, so it takes no stages";
            return Err(TargetError::at("fabric_width", cause));
        }
        let edge_ohm = 2.0 * self.figures.tunnel_ohm;
        if self.figures.blockade_ohm <= edge_ohm {
            let cause = format!("expected more than twice `figures.tunnel_ohm`, {edge_ohm}");
            return Err(TargetError::at("figures.blockade_ohm", cause));
        }
        self.staging.check().map(|()| self)
    }
}
