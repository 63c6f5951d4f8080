//! The capacitances, timing arcs, internal power and leakage of a `cell` group.

use std::collections::BTreeSet;

use logic_core::TruthTable;
use techlib::{Cell, CellTables, Exclusion, InternalPower, LookupTable, Sense, TimingArc};

use super::cell::Pins;
use super::function::Function;
use super::header::{Header, undefined};
use super::syntax::Node;
use crate::error::Fault;
use crate::{ParseErrorKind as Kind, limits};

/// The tables of `cell`, unless some path through it has none.
pub(super) fn read<'a>(
    group: Node<'a>,
    cell: &Cell,
    [inputs, outputs]: [&Pins<'a>; 2],
    header: &Header<'a>,
) -> Result<Result<Option<CellTables>, Exclusion>, Fault> {
    let pins = inputs.len();
    let functions = (0..pins).map(|pin| TruthTable::nth_var(pins, pin)).chain(cell.truth_tables());
    let signals = inputs.iter().chain(outputs).map(|pin| pin.0).zip(functions).collect();
    let (tables, has_coupled_outputs) = Default::default();
    let mut reader = Reader { cell: group, header, pins, signals, tables, has_coupled_outputs };
    for (pin, &(_, group)) in inputs.iter().enumerate() {
        reader.input(pin, group)?;
    }
    for (output, &(_, group)) in outputs.iter().enumerate() {
        let own_ff =
            group.amount_of("capacitance", header.femtofarads)?.unwrap_or(header.output_ff);
        group.all("timing").try_for_each(|arc| reader.timing(output, arc, own_ff))?;
        for power in group.all("internal_power") {
            let related =
                power.get("related_pin").map(|names| reader.related(names, pins)).transpose()?;
            reader.power(power, &related.unwrap_or((0..pins).collect()), Some(output), own_ff)?;
        }
    }
    reader.tables.leakage_nw = reader.leakage()?;
    let coupled = &reader.tables.output_arcs;
    let targets = BTreeSet::from_iter(coupled.iter().map(|arc| arc.output));
    if reader.has_coupled_outputs || coupled.iter().any(|arc| targets.contains(&arc.pin)) {
        return Ok(Err(Exclusion::CoupledOutputs));
    }
    let is_timed = |pin, output: usize| {
        let arcs = || reader.tables.arcs.iter().filter(|it| (it.pin, it.output) == (pin, output));
        arcs().any(|arc| arc.falls) && arcs().any(|arc| !arc.falls)
            || Sense::of(&reader.signals[pins + output].1, pin).is_none()
    };
    let is_whole = (0..pins).all(|pin| (0..outputs.len()).all(|output| is_timed(pin, output)));
    Ok(Ok(is_whole.then_some(reader.tables)))
}

struct Reader<'a, 'b> {
    cell: Node<'a>,
    header: &'b Header<'a>,
    /// The number of inputs.
    pins: usize,
    /// The inputs and then the outputs, each as a function of the inputs.
    signals: Vec<(&'a str, TruthTable)>,
    tables: CellTables,
    /// Whether the delay of one output depends on the load of another.
    has_coupled_outputs: bool,
}

impl<'a> Reader<'a, '_> {
    /// A longest path sees the upper end of a range of capacitances.
    fn input(&mut self, pin: usize, group: Node<'a>) -> Result<(), Fault> {
        let unit = self.header.femtofarads;
        let shared = group.amount_of("capacitance", unit)?.unwrap_or(self.header.input_ff);
        let edge = |name, range| -> Result<f64, Fault> {
            let range = group.get(range).map(|range| range.numbers(unit)).transpose()?;
            let upper = range.and_then(|ends| ends.into_iter().reduce(f64::max));
            Ok(upper.or(group.amount_of(name, unit)?).unwrap_or(shared).max(0.0))
        };
        self.tables.pins_ff.push([
            edge("rise_capacitance", "rise_capacitance_range")?,
            edge("fall_capacitance", "fall_capacitance_range")?,
        ]);
        group.all("internal_power").try_for_each(|power| self.power(power, &[pin], None, 0.0))
    }

    fn timing(&mut self, output: usize, group: Node<'a>, own_ff: f64) -> Result<(), Fault> {
        const EDGES: [[&str; 2]; 2] =
            [["cell_rise", "rise_transition"], ["cell_fall", "fall_transition"]];
        let edges = match group.text_of("timing_type") {
            None | Some("combinational") => 0..2,
            Some("combinational_rise") => 0..1,
            Some("combinational_fall") => 1..2,
            Some(_) => return Ok(()),
        };
        let names = group.get("related_pin");
        let names = names.ok_or_else(|| group.refuse(Kind::Expected("a `related_pin`")))?;
        let related = self.related(names, self.signals.len())?;
        self.has_coupled_outputs |= related.len() < names.words().count();
        let sense = group.get("timing_sense").map(|sense| match sense.text() {
            "positive_unate" => Ok(Sense::Positive),
            "negative_unate" => Ok(Sense::Negative),
            "non_unate" => Ok(Sense::NonUnate),
            _ => Err(sense.refuse(Kind::Expected("positive_unate, negative_unate or non_unate"))),
        });
        let (sense, when) = (sense.transpose()?, self.when(group)?);
        for edge in edges.filter(|&edge| group.get(EDGES[edge][0]).is_some()) {
            let mut tables = [zero(), zero()];
            for (table, name) in tables.iter_mut().zip(EDGES[edge]) {
                let Some(given) = group.get(name) else { continue };
                let read = self.header.table(given, self.header.picoseconds, own_ff)?;
                self.has_coupled_outputs |= read.is_sliced;
                *table = read.lookup;
            }
            for (&pin, tables) in related.iter().zip(std::iter::repeat_n(tables, related.len())) {
                let function = &self.signals[self.pins + output].1;
                let (arcs, from, own) = match pin.checked_sub(self.pins) {
                    Some(other) => (&mut self.tables.output_arcs, other, None),
                    None => (&mut self.tables.arcs, pin, Sense::of(function, pin)),
                };
                let sense = sense.or(own).unwrap_or(Sense::NonUnate);
                let arc = TimingArc::new((from, output), sense, edge == 1, tables);
                arcs.push(arc.with_when(when.clone()));
            }
        }
        let count = self.tables.arcs.len() + self.tables.output_arcs.len();
        limits::ARCS.check(count, &group.span_of(group.name())).map(drop)
    }

    fn power(
        &mut self,
        group: Node<'a>,
        pins: &[usize],
        output: Option<usize>,
        own_ff: f64,
    ) -> Result<(), Fault> {
        let edge = |name| match group.get(name).or_else(|| group.get("power")) {
            Some(table) => {
                self.header.table(table, self.header.femtojoules, own_ff).map(|it| it.lookup)
            }
            None => Ok(zero()),
        };
        let (energies, when) = ([edge("rise_power")?, edge("fall_power")?], self.when(group)?);
        for (&pin, energies) in pins.iter().zip(std::iter::repeat_n(energies, pins.len())) {
            let power = InternalPower::new(pin, output, energies);
            self.tables.internal_power.push(power.with_when(when.clone()));
        }
        limits::ARCS.check(self.tables.internal_power.len(), &group.span_of(group.name())).map(drop)
    }

    /// The groups that hold in a state add up, as those of several rails do. A state without one
    /// takes those without a `when`, or else the cell's figure, or else the library's.
    fn leakage(&self) -> Result<Vec<f64>, Fault> {
        let Some(unit) = self.header.nanowatts else { return Ok(Vec::new()) };
        let (mut states, mut otherwise) = (Vec::new(), None);
        let add = |sum: &mut Option<f64>, value| *sum = Some(sum.unwrap_or(0.0) + value);
        for group in self.cell.all("leakage_power") {
            let value = group.number_of("value", unit)?;
            let value = value.ok_or_else(|| group.refuse(Kind::Expected("a `value`")))?;
            let Some(when) = self.when(group)? else {
                add(&mut otherwise, value);
                continue;
            };
            states.resize(1 << self.pins, None);
            let holding = states.iter_mut().enumerate().filter(|&(row, _)| when.value(row));
            holding.for_each(|(_, state)| add(state, value));
        }
        let of_cell = self.cell.number_of("cell_leakage_power", unit)?;
        let otherwise = otherwise.or(of_cell).or(self.header.leakage_nw);
        if states.is_empty() {
            return Ok(Vec::from_iter(otherwise));
        }
        Ok(states.into_iter().map(|state| state.or(otherwise).unwrap_or(0.0)).collect())
    }

    /// Those of the first `count` signals that an attribute names.
    fn related(&self, names: Node, count: usize) -> Result<Vec<usize>, Fault> {
        let mut inputs = Vec::new();
        for name in names.words() {
            self.declared(name, names)?;
            let pin = self.signals[..count].iter().position(|signal| signal.0 == name);
            if pin.is_some_and(|pin| inputs.contains(&pin)) {
                return Err(Kind::Repeated(name.to_owned()).at(names.span_of(name)));
            }
            inputs.extend(pin);
        }
        Ok(inputs)
    }

    /// The states in which a group holds. One that asks about a rail or an inner pin holds in none.
    fn when(&self, group: Node<'a>) -> Result<Option<TruthTable>, Fault> {
        let Some(when) = group.get("when").filter(|it| !it.text().is_empty()) else {
            return Ok(None);
        };
        let function = Function::parse(when)?;
        let table = function.table(self.pins, &self.signals);
        if table.is_none() {
            function.names().try_for_each(|name| self.declared(name, when))?;
        }
        Ok(table.or_else(|| Some(TruthTable::zero(self.pins))))
    }

    fn declared(&self, name: &str, place: Node) -> Result<(), Fault> {
        let pins = self.cell.children().filter(|child| matches!(child.name(), "pin" | "pg_pin"));
        let is_declared = self.signals.iter().any(|signal| signal.0 == name)
            || pins.flat_map(Node::words).any(|pin| pin == name);
        if is_declared { Ok(()) } else { Err(undefined("pin", name).at(place.span_of(name))) }
    }
}

fn zero() -> LookupTable {
    LookupTable::linear(0.0, 0.0)
}
