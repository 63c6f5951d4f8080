//! The styles of target. Each has one implementation of [`Flow`], and some have modules of helpers.

mod cell_tables;
mod cell_transistors;
mod cells;
mod fabric;
mod flat;
mod liberty;
mod orient;
mod pass;
mod pass_search;
mod set;
mod staged;
mod threshold;
mod transistor;

use techlib::{Style, Target};

pub(crate) use self::cells::export_cells;
use crate::error::Error;
use crate::flow::Flow;
use crate::options::Objective;

/// The flow of the style of `target`.
#[deny(clippy::wildcard_enum_match_arm)]
pub(crate) fn of(target: &Target) -> Result<&dyn Flow, Error> {
    Ok(match &target.style {
        Style::Transistor(style) => style,
        Style::Pass(style) => style,
        Style::Cells(style) => style,
        Style::Threshold(style) => style,
        Style::Set(style) => style,
        _ => return Err(Error::Usage(format!("target `{}` has an unknown style", target.name))),
    })
}

/// Why the results of `target` lack the figure that `objective` minimises, if they do.
pub(crate) fn lack_for(objective: Objective, target: &Target) -> Option<&'static str> {
    let has_bench = target.style.supply_and_load().is_some();
    match (objective, &target.style) {
        (Objective::Energy | Objective::Edp, Style::Cells(style)) if !has_bench => {
            let has_powers = style.library.cells().iter().all(|cell| cell.power_uw.is_some());
            (!has_powers || !style.library.has_delays())
                .then_some("its cells have neither topologies, nor delays and powers")
        }
        (Objective::Energy | Objective::Edp, _) if !has_bench => {
            Some("its gates are abstract, with no electrical figures")
        }
        // A library has areas of its own.
        (Objective::Area, Style::Cells(_)) => None,
        (Objective::Area, _) if !target.devices.has_areas() => {
            Some("none of its `[devices]` has an `area_um2`")
        }
        _ => None,
    }
}
