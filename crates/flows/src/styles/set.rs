//! The flow of the single-electron transistor targets.

use std::borrow::Cow;

use logic_core::{Circuit, Network};
use logic_io::Written;
use logic_proof::Conduction;
use rayon::prelude::*;
use serde_json::json;
use set_mapper::staged::Size;
use set_mapper::{Array, Fault, Placement, best, paper};
use techlib::{Budget, SetStyle, Stage};

use super::fabric;
use super::staged::{self, Pricing};
use crate::documents::{self, Given};
use crate::error::Error;
use crate::export::Export;
use crate::flow::{self, Assessment, Benched, Flow, Synthesis, fields, misfit, unreadable};
use crate::forms;
use crate::job::Job;
use crate::options::{Method, Objective, Options};
use crate::outcome::Implementation::{self, Arrays, PlacedArrays, StagedArrays};
use crate::outcome::Outcome;

/// The steps of the paper's method for each unit of effort, where it only competes with `best`.
const RIVAL_STEPS: u64 = 12_000_000;

impl Flow for SetStyle {
    fn paper(&self, job: &Job, budget: &Budget) -> Result<Synthesis, Error> {
        staged::forbid(&self.staging)?;
        fabric::admit(self, job.circuit)?;
        let params =
            paper::Params::default().with_method(self.method.clone()).with_seed(job.options.seed);
        let params = params.with_most_terms(budget.cubes).with_node_limit(budget.nodes);
        let is_rival = job.options.method != Method::Paper;
        let steps = RIVAL_STEPS * u64::from(job.options.effort);
        let params = if is_rival { params.with_step_limit(steps) } else { params };
        let (arrays, stats) = paper::synthesise(job.circuit.network(), &params)
            .map_err(|error| budget_error(job.circuit, budget, error))?;
        let details = fields(json!({
            "terms": stats.terms, "bts": stats.bts, "threshold_outputs": stats.threshold_outputs,
        }));
        Ok(Synthesis { departures: paper::DEPARTURES, details, ..Synthesis::of(Arrays(arrays)) })
    }

    fn synthesise(&self, job: &Job) -> Result<Vec<Synthesis>, Error> {
        let (network, budget, options) = (job.circuit.network(), &job.target.budget, job.options);
        let fits = || set_mapper::staged::fits_unstaged(network, &self.staging, budget.nodes);
        let unstaged = || {
            // Arrays of one height gain in every figure by being narrow, as the cost's own are.
            if !options.wants_cost_alone() {
                return Ok(Vec::new());
            }
            let params =
                best::Params::default().with_effort(options.effort).with_seed(options.seed);
            let arrays = best::synthesise(network, &params.with_node_limit(budget.nodes));
            Ok(vec![Synthesis::of(Arrays(
                arrays.map_err(|error| budget_error(job.circuit, budget, error))?,
            ))])
        };
        fabric::admit(self, job.circuit)?;
        if self.fabric_width > 0 {
            if self.staging.stage == Stage::Auto && !fits() {
                return Err(Error::Budget {
                    what: "an array for each output, as `fabric_width` asks,".to_owned(),
                    limit: self.staging.unstaged_nodes,
                    unit: "nodes",
                    key: "staging.unstaged_nodes",
                });
            }
            return unstaged();
        }
        // An unstaged array has a row for every input, which outweighs the detectors of stages.
        let compete = staged::counts_periphery(options) || options.objective == Objective::Area;
        staged::either(&self.staging, compete, fits, unstaged, |is_alone| {
            let mut found = in_stages(job, self);
            // Beside the annealing of whole arrays, a front can afford the searches of two objectives.
            if options.front && options.effort > 0 && !is_alone {
                for objective in [Objective::Delay, Objective::Area] {
                    let options = &Options { objective, front: false, ..options.clone() };
                    found.extend(in_stages(&Job { options, ..*job }, self));
                }
            }
            found
        })
    }

    /// Arrays share nothing, so each output takes the narrowest that any candidate has.
    fn combine(&self, candidates: &[Synthesis]) -> Option<Synthesis> {
        let mut unstaged = candidates.iter().filter_map(|found| {
            if let Arrays(arrays) = &found.implementation { Some(arrays) } else { None }
        });
        let size = |array: &&Array| (array.width(), array.hexagons());
        let first = unstaged.next()?.iter().enumerate();
        let narrowest = first.filter_map(|(output, own)| {
            [own].into_iter().chain(unstaged.clone().map(|arrays| &arrays[output])).min_by_key(size)
        });
        Some(Synthesis::of(Arrays(narrowest.cloned().collect())))
    }

    fn adapt(&self, candidates: Vec<Synthesis>, job: &Job) -> Result<Vec<Synthesis>, Error> {
        let narrowest = (self.fabric_width > 0).then(|| self.combine(&candidates)).flatten();
        let Some(Synthesis { implementation: Arrays(arrays), .. }) = narrowest else {
            return Ok(candidates);
        };
        let departures = if job.options.method == Method::Paper { paper::DEPARTURES } else { &[] };
        Ok(vec![Synthesis { departures, ..fabric::place(&arrays, self, job)? }])
    }

    fn read(&self, file: &[u8], format: Export, circuit: &Circuit) -> Result<Given, Error> {
        let Export::Json = format else { return Err(unreadable(".json")) };
        documents::read_stageable::<documents::Arrays>(file, circuit)
    }

    /// The fabrics are the target's, whatever the implementation says of them.
    fn admit(&self, mut given: Given, job: &Job) -> Result<Given, Error> {
        fabric::admit(self, job.circuit)?;
        if let StagedArrays(cones) = &given.implementation {
            staged::admit(cones, &self.staging, |array| (array.rows.len(), 1))?;
            if self.fabric_width > 0 {
                return Err(Error::wrong("a fabric holds the array of one output, and no stages"));
            }
        } else if self.fabric_width > 0 || matches!(given.implementation, PlacedArrays(_)) {
            let mut placed = placements(&given.implementation)?.into_owned();
            for (output, it) in placed.iter_mut().take(job.circuit.outputs().len()).enumerate() {
                it.fabric = fabric::of_output(self, job.circuit, output, self.defect_seed);
            }
            given.implementation = PlacedArrays(placed);
        }
        Ok(given)
    }

    fn blame(&self, error: Error) -> Error {
        fabric::blame(error, self)
    }

    fn count(&self, implementation: &Implementation) -> Result<f64, Error> {
        Ok(total(implementation, Array::width)? as f64)
    }

    fn assess(&self, implementation: &Implementation, job: &Job) -> Result<Assessment, Error> {
        let height = |array: &Array| array.rows.len();
        let (found, tallest) = match implementation {
            StagedArrays(cones) => {
                let found = staged::assess(cones, job, |array| {
                    array.extract(height(array), &job.proof_params()).map_err(|it| wrong("", it))
                })?;
                let tallest = cones.pieces().iter().map(height).max().unwrap_or(0);
                (Assessment { depth: cones.longest(height), ..found }, tallest)
            }
            _ => (assess_unstaged(&placements(implementation)?, job)?, job.circuit.inputs().len()),
        };
        let periphery_um2 = found.periphery as f64 * self.figures.detector_um2;
        let bench = Benched { periphery_um2, ..measure(implementation, self, job.circuit)? };
        let own = json!({"hexagons": total(implementation, Array::hexagons)?, "height": tallest});
        Ok(Assessment {
            cost: self.count(implementation)?,
            cost_unit: "width",
            bench: Some(bench),
            devices: Some(vec![("hexagon", total(implementation, Array::footprint)?)]),
            details: fields(own).into_iter().chain(found.details).collect(),
            ..found
        })
    }

    fn has_delay(&self) -> bool {
        false
    }

    fn lack(&self, format: Export) -> Option<&'static str> {
        flow::lack_without_cells(format, false)
    }

    fn document(&self, outcome: &Outcome) -> Result<Written, Error> {
        match &outcome.implementation {
            StagedArrays(cones) => Ok(documents::write_staged::<documents::Arrays>(cones, outcome)),
            other => {
                let placed = placements(other)?;
                Ok(documents::with_names(&outcome.logic, |inputs, outputs, renamed| {
                    documents::Arrays::of(&placed, inputs, outputs, renamed)
                }))
            }
        }
    }

    fn export(&self, outcome: &Outcome, format: Export) -> Result<Written, Error> {
        flow::export_logic(outcome, format)
    }
}

/// The array of each output on its fabric, which may be a perfect one.
fn placements(implementation: &Implementation) -> Result<Cow<'_, [Placement]>, Error> {
    match implementation {
        Arrays(arrays) => Ok(arrays.iter().cloned().map(Placement::from).collect()),
        PlacedArrays(placed) => Ok(Cow::Borrowed(placed)),
        _ => Err(misfit()),
    }
}

/// Both the area of an array and the load of its rows go with the hexagons that it spans.
fn in_stages(job: &Job, style: &SetStyle) -> Vec<Synthesis> {
    let (figures, bench) = (&style.figures, &style.electrical);
    let hexagon_aj = 1e3 * bench.switching * bench.transition_fj(2.0 * figures.column_ff);
    let detector = match Pricing::of(job.options) {
        Pricing::Cost => None,
        Pricing::Area => {
            job.target.devices.area_um2("hexagon").map(|um2| figures.detector_um2 / um2)
        }
        Pricing::Energy => Some(figures.detector_aj / hexagon_aj),
    };
    let size = if detector.is_some() { Size::Footprint } else { Size::Width };
    staged::candidates(job, &style.staging, detector, StagedArrays, |network, variants| {
        set_mapper::staged::partitions(network, size, variants)
    })
}

fn budget_error(circuit: &Circuit, budget: &Budget, error: set_mapper::Error) -> Error {
    match error {
        set_mapper::Error::Nodes { output } => {
            forms::too_many_nodes(circuit, Some(output), budget.nodes)
        }
        set_mapper::Error::Terms { output } => Error::Budget {
            what: format!("output `{}`", circuit.outputs()[output]),
            limit: budget.cubes,
            unit: "disjoint terms",
            key: "budget.cubes",
        },
        other => Error::Usage(other.to_string()),
    }
}

fn measure(
    implementation: &Implementation,
    style: &SetStyle,
    circuit: &Circuit,
) -> Result<Benched, Error> {
    let inputs = circuit.inputs().len();
    let (found, outputs) = match implementation {
        StagedArrays(cones) => (set_mapper::measure_stages(cones, style), cones.outputs().to_vec()),
        _ => {
            let placed = placements(implementation)?;
            let outputs = (inputs..inputs + placed.len()).collect();
            (set_mapper::measure_placed(&placed, inputs, style), outputs)
        }
    };
    let found = found.map_err(|error| Error::wrong(error.to_string()))?;
    Ok(Benched::new(found, circuit, 0.., Vec::into_iter(outputs)))
}

/// The sum of a figure over all arrays.
fn total(implementation: &Implementation, figure: fn(&Array) -> usize) -> Result<usize, Error> {
    match implementation {
        Arrays(arrays) => Ok(arrays.iter().map(figure).sum()),
        PlacedArrays(placed) => Ok(placed.iter().map(|it| figure(&it.array)).sum()),
        StagedArrays(cones) => Ok(cones.total(figure)),
        _ => Err(misfit()),
    }
}

fn assess_unstaged(arrays: &[Placement], job: &Job) -> Result<Assessment, Error> {
    let (height, outputs) = (job.circuit.inputs().len(), job.circuit.outputs());
    if arrays.len() != outputs.len() {
        return Err(Error::wrong("there must be one array for each output"));
    }
    let each = |(array, output): (&Placement, _)| {
        let found = array.extract(height, &job.proof_params());
        found.map_err(|fault| wrong(&format!("output `{output}`: "), fault))
    };
    let (mut logic, mut rules_proved) = (Network::with_inputs(height), true);
    let inputs = logic.inputs().to_vec();
    for conduction in arrays.par_iter().zip(outputs).map(each).collect::<Vec<_>>() {
        let Conduction { network, proved, .. } = conduction?;
        let detected = logic.append(&network, &inputs)[0];
        logic.add_output(detected);
        rules_proved &= proved;
    }
    let mut found = Assessment {
        logic,
        rules_proved,
        periphery: arrays.len(),
        depth: height,
        ..Assessment::default()
    };
    if arrays.iter().any(|it| it.fabric.width > 0) {
        let defects: usize = arrays.iter().map(|it| it.fabric.defects.len()).sum();
        found.details.insert("defects".to_owned(), defects.into());
    }
    Ok(found)
}

/// `place` leads the cause.
fn wrong(place: &str, fault: Fault) -> Error {
    Error::Wrong {
        cause: format!("{place}{fault}"),
        inputs: if let Fault::TwoPaths(inputs) = fault { Some(inputs) } else { None },
    }
}
