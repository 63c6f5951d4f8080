//! The figures of a netlist of cells that come from the cells' tables, or from a Liberty file.

use techlib::{CellNetlist, CellStyle, CellTables, Estimate, Measurement, Timing};

use crate::flow::{Assessment, Benched};
use crate::job::Job;

/// How many times the last point of its axis a load or a transition time may be without a warning.
const MOST_EXTRAPOLATION: f64 = 2.0;

/// Adds to `found` what a static timer and the tables of power say, if the target has them.
pub(super) fn assess(netlist: &CellNetlist, style: &CellStyle, job: &Job, found: &mut Assessment) {
    let CellStyle { library, electrical, .. } = style;
    let is_physical = style.has_physical_tables();
    if style.is_liberty() || is_physical && !library.has_topologies() {
        found.library_um2 = Some(found.cost);
    }
    let unmatched = style.unmatched_patterns().into_iter();
    found.warnings.extend(unmatched.map(|it| format!("`dont_use`: `{it}` matches no cell")));
    if !style.is_timed_by_tables() {
        return;
    }
    let timing = netlist.timing(library, electrical);
    let (measurement, mut estimate);
    if is_physical {
        measurement = netlist.measure(library, electrical, &timing);
        estimate = measurement.estimate(electrical.frequency_mhz);
        found.warnings.extend(missing_power(style));
    } else {
        let path = timing.critical_path();
        measurement = Measurement::new(timing.delay_ps(), 0.0, 0.0).with_critical_path(path);
        estimate = measurement.estimate(electrical.frequency_mhz);
        estimate.power_uw = found.estimate.and_then(|fixed: Estimate| fixed.power_uw);
    }
    estimate.model = if style.is_liberty() { "nldm" } else { "cell-load" };
    found.estimate = Some(estimate);
    found.warnings.extend(extrapolation(netlist, style, &timing));
    found.bench =
        Some(Benched::new(measurement, job.circuit, 0.., netlist.outputs().iter().copied()));
}

/// The warning about a part of the power that no cell gives.
fn missing_power(style: &CellStyle) -> Option<String> {
    let tables = || style.library.cells().iter().filter_map(|cell| cell.tables.as_deref());
    let lacks = |is_empty: fn(&CellTables) -> bool| tables().all(is_empty);
    let what =
        match [lacks(|it| it.internal_power.is_empty()), lacks(|it| it.leakage_nw.is_empty())] {
            [true, true] => "internal energy or leakage, so both are",
            [true, false] => "internal energy, so that is",
            [false, true] => "leakage, so that is",
            [false, false] => return None,
        };
    Some(format!("no cell gives its {what} taken as 0"))
}

/// The warning about instances that work far outside their tables. A straight line has no outside.
fn extrapolation(netlist: &CellNetlist, style: &CellStyle, timing: &Timing) -> Option<String> {
    let excess = |axis: &[f64], values: [f64; 2]| match axis {
        [_, .., last] if style.is_liberty() => values[0].max(values[1]) / last,
        _ => 0.0,
    };
    let excesses = netlist.instances().iter().map(|instance| {
        let cell = &style.library.cells()[instance.cell];
        let arcs = cell.tables.iter().flat_map(|tables| &tables.arcs).map(|arc| {
            let transitions_ps = timing.transition_ps(instance.fanins[arc.pin]);
            let loads_ff = timing.load_ff(instance.nets.start + arc.output);
            let table = &arc.delay_ps;
            excess(table.transitions_ps(), transitions_ps).max(excess(table.loads_ff(), loads_ff))
        });
        (arcs.fold(0.0, f64::max), &cell.name)
    });
    let outside = Vec::from_iter(excesses.filter(|&(excess, _)| excess > MOST_EXTRAPOLATION));
    let (worst, cell) = outside.iter().max_by(|first, second| first.0.total_cmp(&second.0))?;
    Some(format!(
        "the delay of {} of the {} instances is extrapolated far past the tables: a `{cell}` has \
         {worst:.1} times the largest load or transition time of its own",
        outside.len(),
        netlist.instances().len()
    ))
}
