//! The seam between the pipeline and a style of target: one trait, and what passes through it.

use std::collections::HashMap;

use logic_core::{Circuit, Network, Staged};
use logic_io::Written;
use serde_json::{Map, Value};
use techlib::{Budget, Devices, Estimate, Measurement};

use crate::documents::Given;
use crate::error::Error;
use crate::export::Export;
use crate::job::Job;
use crate::outcome::{Implementation, Outcome};

/// All that the pipeline needs to know about a style. A method that gets an implementation of
/// another style fails with [`misfit`].
pub(crate) trait Flow: Sync {
    /// The result of the paper's method, within `budget`.
    fn paper(&self, job: &Job, budget: &Budget) -> Result<Synthesis, Error>;

    /// The candidates of the method `best`. Under the cost objective without bounds there is at
    /// least one. Those join the candidates of any other options, which need not repeat them.
    fn synthesise(&self, job: &Job) -> Result<Vec<Synthesis>, Error>;

    /// Whether those candidates improve on the paper's result, so that it need not be run again.
    fn includes_paper(&self) -> bool {
        false
    }

    /// Whether an assessment may be a simulation, which takes about as long as a search.
    fn is_simulated(&self) -> bool {
        false
    }

    /// One more candidate from the best parts of the others, if the style's parts are independent.
    fn combine(&self, _candidates: &[Synthesis]) -> Option<Synthesis> {
        None
    }

    /// Makes the candidates for perfect devices work on those of the target.
    fn adapt(&self, candidates: Vec<Synthesis>, _: &Job) -> Result<Vec<Synthesis>, Error> {
        Ok(candidates)
    }

    /// The implementation in someone else's file, with its ports in the order of `circuit`.
    fn read(&self, file: &[u8], format: Export, circuit: &Circuit) -> Result<Given, Error>;

    /// Establishes for someone else's implementation what holds of our own by construction.
    fn admit(&self, given: Given, job: &Job) -> Result<Given, Error>;

    /// A fault of that implementation, with what of the target may be to blame.
    fn blame(&self, error: Error) -> Error {
        error
    }

    /// The cost, in the unit of [`Assessment::cost_unit`]. It is far quicker than an assessment.
    fn count(&self, implementation: &Implementation) -> Result<f64, Error>;

    /// Holds the devices against the design rules, extracts their logic and measures them.
    fn assess(&self, implementation: &Implementation, job: &Job) -> Result<Assessment, Error>;

    /// Whether results have a delay.
    fn has_delay(&self) -> bool;

    /// The estimate under another ramp time of the power clock, if the style has one.
    fn estimate_at_ramp(&self, _: &Implementation, _ramp_ps: f64) -> Option<Estimate> {
        None
    }

    /// What the target would need for a file in `format`, if it lacks that.
    fn lack(&self, format: Export) -> Option<&'static str>;

    /// The implementation as JSON.
    fn document(&self, outcome: &Outcome) -> Result<Written, Error>;

    /// The outcome in any other format that the target does not [`lack`](Self::lack).
    fn export(&self, outcome: &Outcome, format: Export) -> Result<Written, Error>;
}

/// What a method built, and what only the method knows about it.
pub(crate) struct Synthesis {
    pub(crate) implementation: Implementation,
    pub(crate) departures: &'static [&'static str],
    pub(crate) details: Map<String, Value>,
    /// The networks between the circuit and the devices, in order, for the proof.
    pub(crate) steps: Vec<Network>,
    /// Where the cones of a staged result lie in the last of those.
    pub(crate) origins: Vec<logic_proof::Origin>,
}

impl Synthesis {
    pub(crate) fn of(implementation: Implementation) -> Self {
        let (details, steps, origins) = Default::default();
        Self { implementation, departures: &[], details, steps, origins }
    }
}

/// What the finished devices alone say.
#[derive(Default)]
pub(crate) struct Assessment {
    pub(crate) logic: Network,
    /// The logic of each cone of a staged implementation.
    pub(crate) cones: Option<Staged<Network>>,
    /// Whether the design rules were proved within the budget.
    pub(crate) rules_proved: bool,
    pub(crate) cost: f64,
    pub(crate) cost_unit: &'static str,
    /// The number of devices of each kind, unless a cell hides its own.
    pub(crate) devices: Option<Vec<(&'static str, usize)>>,
    /// The area, if a library gives those of its cells in square micrometres.
    pub(crate) library_um2: Option<f64>,
    pub(crate) periphery: usize,
    pub(crate) depth: usize,
    pub(crate) estimate: Option<Estimate>,
    pub(crate) bench: Option<Benched>,
    /// Whether the netlist latched, or did not settle, so that its figures are only estimates.
    pub(crate) failed_simulation: bool,
    /// The least yield that the target asks for and the one that was found, if that is lower.
    pub(crate) missed_yield: Option<(f64, f64)>,
    pub(crate) warnings: Vec<String>,
    pub(crate) details: Map<String, Value>,
}

impl Assessment {
    /// The area in square micrometres, or why it is not known.
    pub(crate) fn area_um2(&self, devices: &Devices) -> Result<f64, String> {
        if let Some(area_um2) = self.library_um2 {
            return Ok(area_um2);
        }
        let counts = self.devices.as_ref().ok_or("a cell has no topology")?;
        counts.iter().filter(|&&(_, count)| count > 0).try_fold(0.0, |sum, &(kind, count)| {
            let each =
                devices.area_um2(kind).ok_or_else(|| format!("`devices.{kind}` has none"))?;
            Ok(sum + each * count as f64)
        })
    }
}

/// An implementation on the bench.
pub(crate) struct Benched {
    pub(crate) measurement: Measurement,
    /// The area of what [`Assessment::devices`] leaves out.
    pub(crate) periphery_um2: f64,
    /// The name of each net of the critical path.
    pub(crate) names: Vec<String>,
}

impl Benched {
    /// A measurement without periphery. Its nets are called after the first port of `circuit` that
    /// is on them, given the nets of the inputs and of the outputs.
    pub(crate) fn new(
        measurement: Measurement,
        circuit: &Circuit,
        inputs: impl Iterator<Item = usize>,
        outputs: impl Iterator<Item = usize>,
    ) -> Self {
        let ports =
            circuit.inputs().iter().zip(inputs).chain(circuit.outputs().iter().zip(outputs));
        let mut names = HashMap::new();
        ports.for_each(|(name, net)| _ = names.entry(net).or_insert(name));
        let name = |&(net, _): &(usize, f64)| {
            names.get(&net).map_or(format!("n{net}"), |&name| name.clone())
        };
        Self {
            names: measurement.critical_path.iter().map(name).collect(),
            measurement,
            periphery_um2: 0.0,
        }
    }
}

pub(crate) fn misfit() -> Error {
    Error::Usage("the implementation does not fit the style of the target".to_owned())
}

/// The refusal of a file whose format is none of the style's, which have these `endings`.
pub(crate) fn unreadable(endings: &str) -> Error {
    Error::Usage(format!("an implementation for this target is read from {endings}"))
}

/// The logic of `outcome`, which every style can write as BLIF and as Verilog.
pub(crate) fn export_logic(outcome: &Outcome, format: Export) -> Result<Written, Error> {
    match format {
        Export::Blif => Ok(logic_io::write_blif(&outcome.logic)),
        Export::Verilog | Export::VerilogInstances => Ok(logic_io::write_verilog(&outcome.logic)),
        Export::VerilogModels => {
            Err(Error::Usage("the result has no cells, and so no models of cells".to_owned()))
        }
        Export::Spice | Export::SpiceBench | Export::Json | Export::Genlib | Export::Liberty => {
            Err(misfit())
        }
    }
}

/// What a target without cells lacks for a file in `format`.
pub(crate) fn lack_without_cells(format: Export, has_spice: bool) -> Option<&'static str> {
    match format {
        Export::Genlib => Some("has no cells, and so no genlib file"),
        Export::Liberty => Some("has no cells, and so no Liberty file"),
        Export::VerilogInstances | Export::VerilogModels => {
            Some("has no cells, and so neither instances nor models of them")
        }
        Export::Spice | Export::SpiceBench => {
            (!has_spice).then_some("has no device models, and so no SPICE file")
        }
        Export::Blif | Export::Verilog | Export::Json => None,
    }
}

/// The fields of a JSON object, for `details`.
pub(crate) fn fields(object: Value) -> Map<String, Value> {
    if let Value::Object(fields) = object { fields } else { Map::new() }
}

/// The candidates of several runs. Some may have exceeded a budget, if one has not.
pub(crate) fn gathered(
    runs: impl IntoIterator<Item = Result<Vec<Synthesis>, Error>>,
) -> Result<Vec<Synthesis>, Error> {
    let (mut found, mut over_budget) = (Vec::new(), None);
    for run in runs {
        match run {
            Ok(candidates) => found.extend(candidates),
            Err(error @ Error::Budget { .. }) => over_budget = over_budget.or(Some(error)),
            Err(error) => return Err(error),
        }
    }
    over_budget.filter(|_| found.is_empty()).map_or(Ok(found), Err)
}
