//! The `cell` group.

use logic_core::TruthTable;
use techlib::{Cell, CellTables, InternalPower, Sense, TimingArc};

use super::formula;
use super::groups::{Groups, MILLI, TableKind};
use crate::cell_names::CellNames;

pub(super) fn write(library: &mut Groups, cell: &Cell, tables: &CellTables, names: &CellNames) {
    let (inputs, outputs) = names.pins.split_at(cell.pins().len());
    let circuit = cell.circuit();
    names.explanations().for_each(|text| library.comment(&text));
    library.group("cell", &format!("\"{}\"", names.cell), |group| {
        group.figure("area", cell.area);
        leakage(group, &tables.leakage_nw, inputs);
        for (pin, name) in inputs.iter().enumerate() {
            group.group("pin", name, |group| {
                let [rise, fall] = tables.pins_ff.get(pin).copied().unwrap_or_default();
                group.attribute("direction", "input");
                group.figure("capacitance", rise.midpoint(fall) * MILLI);
                group.figure("rise_capacitance", rise * MILLI);
                group.figure("fall_capacitance", fall * MILLI);
                let own =
                    tables.internal_power.iter().filter(|it| (it.pin, it.output) == (pin, None));
                own.for_each(|power| internal_power(group, power, inputs));
            });
        }
        for (output, (name, &root)) in outputs.iter().zip(circuit.network().outputs()).enumerate() {
            group.group("pin", name, |group| {
                group.attribute("direction", "output");
                group.text("function", &formula::of_signal(circuit.network(), root, inputs));
                for (arcs, sources) in [(&tables.arcs, inputs), (&tables.output_arcs, outputs)] {
                    for edges in paired(arcs.iter().filter(|arc| arc.output == output)) {
                        timing(group, &edges, &sources[edges[0].pin], inputs);
                    }
                }
                let own = tables.internal_power.iter().filter(|it| it.output == Some(output));
                own.for_each(|power| internal_power(group, power, inputs));
            });
        }
    });
}

/// The mean, and each state if they differ.
fn leakage(cell: &mut Groups, states_nw: &[f64], pins: &[String]) {
    if !states_nw.is_empty() {
        cell.figure("cell_leakage_power", states_nw.iter().sum::<f64>() / states_nw.len() as f64);
    }
    for (state, &power_nw) in states_nw.iter().enumerate().filter(|_| states_nw.len() > 1) {
        let literal = |(at, pin)| format!("{}{pin}", if state >> at & 1 == 1 { "" } else { "!" });
        cell.group("leakage_power", "", |group| {
            group.text("when", &Vec::from_iter((0_usize..).zip(pins).map(literal)).join(" & "));
            group.figure("value", power_nw);
        });
    }
}

/// The arcs of each `timing` group: a rise and a fall that differ in nothing else, or one alone.
fn paired<'a>(arcs: impl Iterator<Item = &'a TimingArc>) -> Vec<Vec<&'a TimingArc>> {
    let mut groups: Vec<Vec<&TimingArc>> = Vec::new();
    for arc in arcs {
        let is_partner = |it: &TimingArc| {
            (it.pin, it.sense, &it.when, it.falls) == (arc.pin, arc.sense, &arc.when, !arc.falls)
        };
        match groups.iter_mut().find(|group| matches!(group[..], [only] if is_partner(only))) {
            Some(group) => group.push(arc),
            None => groups.push(vec![arc]),
        }
    }
    groups
}

fn timing(output: &mut Groups, edges: &[&TimingArc], source: &str, pins: &[String]) {
    let edge = |arc: &TimingArc| if arc.falls { "fall" } else { "rise" };
    output.group("timing", "", |group| {
        group.text("related_pin", source);
        condition(group, edges[0].when.as_ref(), pins);
        let sense = match edges[0].sense {
            Sense::Positive => "positive_unate",
            Sense::Negative => "negative_unate",
            Sense::NonUnate => "non_unate",
        };
        group.attribute("timing_sense", sense);
        if let [only] = edges {
            group.attribute("timing_type", format_args!("combinational_{}", edge(only)));
        }
        for arc in edges {
            group.table(&format!("cell_{}", edge(arc)), TableKind::Time, &arc.delay_ps);
            group.table(&format!("{}_transition", edge(arc)), TableKind::Time, &arc.transition_ps);
        }
    });
}

fn internal_power(pin: &mut Groups, power: &InternalPower, pins: &[String]) {
    let kind = power.output.map_or(TableKind::PinEnergy, |_| TableKind::Energy);
    pin.group("internal_power", "", |group| {
        if power.output.is_some() {
            group.text("related_pin", &pins[power.pin]);
        }
        condition(group, power.when.as_ref(), pins);
        group.table("rise_power", kind, &power.energy_fj[0]);
        group.table("fall_power", kind, &power.energy_fj[1]);
    });
}

fn condition(group: &mut Groups, when: Option<&TruthTable>, pins: &[String]) {
    if let Some(states) = when {
        group.text("when", &formula::of_table(states, pins));
    }
}
