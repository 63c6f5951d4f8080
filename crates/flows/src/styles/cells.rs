//! The flow of the cell targets.
//!
//! The logic is extracted from the cells. Each cell's transistors were proved against its function
//! when the library was read, so the proof holds for the flat netlist too. Someone else's flat
//! netlist has no cells, and is treated as on a transistor target.

use cell_mapper::Mapper;
use logic_core::Circuit;
use logic_io::{Writer, Written};
use serde_json::{Map, Value, json};
use techlib::{Budget, Cell, CellModel, CellNetlist, CellStyle, Library};

use super::{cell_tables, cell_transistors, flat, liberty};
use crate::documents::{self, Form, Given, Source};
use crate::error::{Error, same_count};
use crate::export::Export;
use crate::flow::{Assessment, Flow, Synthesis, fields, misfit, unreadable};
use crate::forms;
use crate::job::Job;
use crate::options::Objective;
use crate::outcome::{Implementation, Outcome};

const DEPARTURES: &[&str] = &[
    "structures are found under edges of either polarity, and a node is absorbed only if all its users absorb it",
    "constants are folded, a local search chooses the phases, and inverters are counted",
    "an XOR is built from two gates where that is smaller",
];

/// How much a cell's power counts beside its area under [`Objective::Balanced`].
const BALANCED_POWER_SHARE: f64 = 0.5;

impl Flow for CellStyle {
    fn paper(&self, job: &Job, budget: &Budget) -> Result<Synthesis, Error> {
        let params = finfet_map::Params::default()
            .with_structures(self.method.structures)
            .with_ordering_passes(self.method.ordering_passes)
            .with_node_limit(budget.nodes);
        let (netlist, stats) =
            finfet_map::map(&liberty::buffered(job.circuit, self), &self.library, &params)
                .map_err(|error| match error {
                    finfet_map::Error::Diagram(error) => forms::diagram_error(job.circuit, error),
                    finfet_map::Error::Ordering(limit) => Error::Budget {
                        what: "ordering the BDD by pairwise swaps".to_owned(),
                        limit,
                        unit: "visits to nodes",
                        key: "budget.nodes",
                    },
                    other => unfit(job, other),
                })?;
        let details = fields(json!({
            "nodes": stats.nodes,
            "structures": {"single": stats.single, "and2": stats.and2, "and3": stats.and3,
                           "and_or": stats.and_or, "xor": stats.xor},
        }));

        Ok(Synthesis {
            departures: DEPARTURES,
            details,
            ..Synthesis::of(Implementation::Cells(netlist))
        })
    }

    fn synthesise(&self, job: &Job) -> Result<Vec<Synthesis>, Error> {
        let (mapper, sees_loads) = mapper(self, job).map_err(|error| unfit(job, error))?;
        let mut search = job.search(mapper.units_per_ps());
        search.trade |= sees_loads;
        let found = mapper.map(&liberty::buffered(job.circuit, self), &search);
        let candidate =
            |(netlist, steps)| Synthesis { steps, ..Synthesis::of(Implementation::Cells(netlist)) };
        Ok(found.map_err(|error| unfit(job, error))?.into_iter().map(candidate).collect())
    }

    fn is_simulated(&self) -> bool {
        self.library.has_topologies()
    }

    fn read(&self, file: &[u8], format: Export, circuit: &Circuit) -> Result<Given, Error> {
        match format {
            Export::Json => match Source::open(file)? {
                source if source.form == Some(Form::Transistor) => {
                    flat::read(file, format, circuit, &self.library.transistor_kinds())
                }
                source => {
                    source.parse::<documents::Cells>(Form::Cells)?.read(&self.library, circuit)
                }
            },
            Export::Blif => Given::read(
                logic_io::read_cell_blif(file, &self.library, circuit),
                Implementation::Cells,
            ),
            Export::Spice | Export::SpiceBench => {
                flat::read(file, format, circuit, &self.library.transistor_kinds())
            }
            Export::Verilog | Export::VerilogInstances => Given::read(
                logic_io::read_cell_verilog(file, &self.library, circuit),
                Implementation::Cells,
            ),
            _ => Err(unreadable(".json, .blif, .v or .sp")),
        }
    }

    fn admit(&self, given: Given, job: &Job) -> Result<Given, Error> {
        let Implementation::Cells(netlist) = &given.implementation else {
            let mut given = flat::admit(given, job)?;
            given
                .warnings
                .push("a flat netlist has no cells, so it is measured as transistors".into());
            return Ok(given);
        };
        same_count("outputs", netlist.outputs().len(), job.circuit.outputs().len())?;
        same_count("inputs", netlist.input_count(), job.circuit.inputs().len()).map(|()| given)
    }

    fn count(&self, implementation: &Implementation) -> Result<f64, Error> {
        let Implementation::Cells(netlist) = implementation else { return Err(misfit()) };
        // Areas such as 0.1 do not add up exactly.
        Ok(format!("{:.11e}", netlist.area(&self.library)).parse().unwrap_or(f64::INFINITY))
    }

    fn assess(&self, implementation: &Implementation, job: &Job) -> Result<Assessment, Error> {
        let (Implementation::Cells(netlist), library) = (implementation, &self.library) else {
            return flat::assess(implementation, job, &self.electrical);
        };
        netlist.broken_rule(library, job.circuit).map_or(Ok(()), |rule| Err(Error::wrong(rule)))?;
        let details = fields(json!({"cells": census(netlist, library)}));
        let mut found = Assessment {
            logic: netlist.to_network(library),
            rules_proved: true,
            cost: self.count(implementation)?,
            cost_unit: library.area_unit(),
            depth: netlist.depth(),
            estimate: netlist.estimate(library),
            details,
            ..Assessment::default()
        };
        cell_tables::assess(netlist, self, job, &mut found);
        if let Some((flat, nets)) = netlist.flatten(library) {
            found.devices = Some(flat::census(&flat));
            if library.has_topologies() {
                cell_transistors::assess(netlist, (&flat, &nets), self, job, &mut found)?;
            }
        }
        Ok(found)
    }

    fn has_delay(&self) -> bool {
        self.library.has_delays() || self.is_timed_by_tables() || self.model == CellModel::Devices
    }

    fn lack(&self, format: Export) -> Option<&'static str> {
        (matches!(format, Export::Spice | Export::SpiceBench) && !self.library.has_topologies())
            .then_some("has cells without a topology, and so no SPICE file")
    }

    fn document(&self, outcome: &Outcome) -> Result<Written, Error> {
        let Implementation::Cells(netlist) = &outcome.implementation else {
            return flat::document(outcome);
        };
        Ok(documents::text(&documents::Cells::of(netlist, &self.library, &outcome.logic)).into())
    }

    fn export(&self, outcome: &Outcome, format: Export) -> Result<Written, Error> {
        let (library, logic) = (&self.library, &outcome.logic);
        let flat = match (&outcome.implementation, format) {
            (_, Export::Genlib) => return Ok(logic_io::write_genlib(library)),
            (_, Export::Liberty) => return liberty::export(self, &outcome.target),
            (Implementation::Cells(cells), _) => {
                match export_cells(Writer::default(), cells, self, logic, format) {
                    Some(written) => return Ok(written),
                    None => &cells.to_transistors(library).ok_or_else(misfit)?,
                }
            }
            (other, _) => flat::netlist(other)?,
        };
        flat::export(flat, outcome, format, &self.electrical)
    }
}

/// The file of `cells`, if `format` is BLIF or a form of Verilog.
pub(crate) fn export_cells(
    writer: Writer,
    cells: &CellNetlist,
    style: &CellStyle,
    circuit: &Circuit,
    format: Export,
) -> Option<Written> {
    let write = match format {
        Export::Blif => Writer::cell_blif,
        Export::Verilog if !style.is_liberty() => Writer::cell_verilog,
        Export::Verilog | Export::VerilogInstances => Writer::cell_instances,
        Export::VerilogModels => Writer::cell_models,
        _ => return None,
    };
    Some(write(writer, cells, &style.library, circuit))
}

/// The mapper for the job, and whether it is to mind the load of each net.
fn mapper<'a>(style: &'a CellStyle, job: &Job) -> Result<(Mapper<'a>, bool), cell_mapper::Error> {
    let (CellStyle { library, electrical, .. }, share) = (style, job.energy_share());
    if style.is_timed_by_tables() {
        let (energy_share, bound) = (share.unwrap_or(0.0), job.options.max_delay_ps);
        return Ok((
            Mapper::with_tables(library, electrical, energy_share, bound)?,
            share.is_some(),
        ));
    }
    // A front is in the figures of the bench, even where the cells have a table of their own.
    let is_benched = style.model == CellModel::Devices || job.options.front;
    Ok(match (priced(library, job)?, share.filter(|_| is_benched && library.has_topologies())) {
        (mapper, Some(share)) => (mapper.under_loads(&job.target.devices, electrical, share), true),
        (mapper, None) => (mapper, false),
    })
}

/// A mapper that prices each cell as the objective does.
fn priced<'a>(library: &'a Library, job: &Job) -> Result<Mapper<'a>, cell_mapper::Error> {
    let area_um2 = |cell: &Cell| liberty::area_um2(cell, job.target);
    match job.options.objective {
        Objective::Area if library.cells().iter().all(|cell| area_um2(cell).is_some()) => {
            Mapper::with_cost(library, &|cell| area_um2(cell).unwrap_or_default())
        }
        Objective::Energy | Objective::Edp => Mapper::new(library, 1.0),
        Objective::Balanced => Mapper::new(library, BALANCED_POWER_SHARE),
        Objective::Cost | Objective::Delay | Objective::Area => Mapper::new(library, 0.0),
    }
}

fn unfit(job: &Job, cause: impl std::error::Error) -> Error {
    Error::Usage(format!("target `{}`: {cause}", job.target.name))
}

/// The number of instances of each cell in use.
fn census(netlist: &CellNetlist, library: &Library) -> Map<String, Value> {
    let counts = library.cells().iter().zip(netlist.counts(library));
    counts.filter(|&(_, count)| count > 0).map(|(cell, n)| (cell.name.clone(), n.into())).collect()
}
