//! The flow of the pass-gate targets.

use std::borrow::Cow;

use bbdd_core::Kind;
use logic_core::{Circuit, Network};
use logic_io::Written;
use serde_json::json;
use techlib::{Budget, Estimate, PassEstimate, PassNetwork, PassShape, PassStyle};

use super::{orient, pass_search, staged};
use crate::documents::{self, Given};
use crate::error::Error;
use crate::export::Export;
use crate::figures::finite;
use crate::flow::{self, Assessment, Benched, Flow, Synthesis, fields, misfit, unreadable};
use crate::forms;
use crate::job::Job;
use crate::outcome::Implementation::{self, PassGates, StagedPassGates};
use crate::outcome::Outcome;

const DEPARTURES: &[&str] = &[
    "a row is built once for each output, since a shared row would short them; `row_count` is the paper's count",
    "Algorithm 2 is read so that it is sound: each output alone, substitution first, then common nodes",
    "input inverters are counted, where the target has them",
];

/// The share of the supply at which a false output is near enough to half to deserve a warning.
const WORRYING_LEAKAGE: f64 = 0.25;

impl Flow for PassStyle {
    fn paper(&self, job: &Job, budget: &Budget) -> Result<Synthesis, Error> {
        staged::forbid(&self.staging)?;
        let circuit = job.circuit;
        let (network, details) = if self.method.shape == PassShape::Mfpd {
            let flat = forms::two_level(circuit, budget)?;
            let rows = flat.rows().unwrap_or_default();
            let (network, stats) = mfpd::paper::synthesise(
                circuit.inputs().len(),
                circuit.outputs().len(),
                rows,
                self,
            );
            let mut details = fields(json!({
                "primary": stats.primary, "unoptimised_nodes": stats.unoptimised_nodes, "row_count": stats.row_count,
            }));
            details.extend(
                stats.directed_nodes.map(|nodes| ("directed_nodes".to_owned(), nodes.into())),
            );
            (network, details)
        } else {
            let kind = if self.method.shape == PassShape::Bdd { Kind::Bdd } else { Kind::Bbdd };
            let diagram = job.diagram(kind, budget)?;
            (mfpd::paper::from_diagram(&diagram, self), fields(json!({"shape": self.method.shape})))
        };

        Ok(Synthesis { departures: DEPARTURES, details, ..Synthesis::of(PassGates(network)) })
    }

    fn synthesise(&self, job: &Job) -> Result<Vec<Synthesis>, Error> {
        pass_search::candidates(job, self)
    }

    fn read(&self, file: &[u8], format: Export, circuit: &Circuit) -> Result<Given, Error> {
        let Export::Json = format else { return Err(unreadable(".json")) };
        documents::read_stageable::<documents::PassGates>(file, circuit)
    }

    fn admit(&self, mut given: Given, _: &Job) -> Result<Given, Error> {
        let mut is_turned = false;
        let mut oriented = |network: &PassNetwork| {
            let turned = orient::gates(network.clone());
            is_turned |= turned != *network;
            turned
        };
        given.implementation = match &given.implementation {
            PassGates(network) => PassGates(oriented(network)),
            StagedPassGates(cones) => {
                staged::admit(cones, &self.staging, |piece| {
                    (piece.input_count(), piece.outputs().len())
                })?;
                StagedPassGates(cones.with_pieces(cones.pieces().iter().map(oriented).collect()))
            }
            _ => return Err(misfit()),
        };
        let warning = "some gates did not point away from the root; `depth` follows the shortest ways from it";
        given.warnings.extend(is_turned.then(|| warning.to_owned()));
        Ok(given)
    }

    fn count(&self, implementation: &Implementation) -> Result<f64, Error> {
        Ok(devices(&*all_gates(implementation)?, self)? as f64)
    }

    fn assess(&self, implementation: &Implementation, job: &Job) -> Result<Assessment, Error> {
        let (gates, params) = (all_gates(implementation)?, job.proof_params());
        let cost = devices(&gates, self)?;
        let extract =
            |network: &PassNetwork| logic_proof::extract_switches(&network.switch_graph(), &params);
        let mut found = if let StagedPassGates(cones) = implementation {
            let found = staged::assess(cones, job, |piece| Ok(extract(piece)))?;
            let depths = cones.pieces().iter().map(depth).collect::<Result<_, _>>()?;
            Assessment { depth: cones.with_pieces(depths).longest(|&depth| depth), ..found }
        } else {
            let (depth, conduction) = (depth(&gates)?, extract(&gates));
            let (logic, rules_proved) = (conduction.network, conduction.proved);
            Assessment { logic, rules_proved, depth, ..Assessment::default() }
        };
        let inverters = self.inverted_inputs(&gates).len();
        let inverting = self.inverter_devices * inverters;
        let stages =
            std::mem::replace(&mut found.details, fields(json!({"nodes": gates.gates().len()})));
        if !self.is_abstract {
            let (estimate, bench) = tracing::info_span!("estimate")
                .in_scope(|| measure(implementation, self, job.circuit, &found.logic))?;
            let periphery_um2 = gates.outputs().len() as f64 * self.sense_um2;
            found.bench = Some(Benched { periphery_um2, ..bench });
            found.details.insert("inverters".to_owned(), inverters.into());
            record(&estimate, self, &mut found)?;
        }
        found.details.extend(stages);
        Ok(Assessment {
            cost: cost as f64,
            cost_unit: if self.is_abstract { "nodes" } else { "devices" },
            devices: Some(vec![("switch", cost - inverting), ("inverter", inverting)]),
            periphery: gates.outputs().len(),
            ..found
        })
    }

    fn has_delay(&self) -> bool {
        !self.is_abstract
    }

    fn estimate_at_ramp(&self, implementation: &Implementation, ramp_ps: f64) -> Option<Estimate> {
        let mut style = self.clone();
        style.electrical.ramp_ps = ramp_ps;
        Some(estimate(implementation, &style)?.total)
    }

    fn lack(&self, format: Export) -> Option<&'static str> {
        flow::lack_without_cells(format, true)
    }

    fn document(&self, outcome: &Outcome) -> Result<Written, Error> {
        match &outcome.implementation {
            PassGates(network) => {
                Ok(documents::with_names(&outcome.logic, |inputs, outputs, renamed| {
                    documents::PassGates::of(network, inputs, outputs, renamed)
                }))
            }
            StagedPassGates(cones) => {
                Ok(documents::write_staged::<documents::PassGates>(cones, outcome))
            }
            _ => Err(misfit()),
        }
    }

    fn export(&self, outcome: &Outcome, format: Export) -> Result<Written, Error> {
        let (logic, devices) = (&outcome.logic, &outcome.target.devices);
        Ok(match (&outcome.implementation, format) {
            (PassGates(gates), Export::Spice) => {
                logic_io::write_pass_spice(gates, logic, self, devices)
            }
            (PassGates(gates), Export::SpiceBench) => {
                logic_io::write_pass_spice_bench(gates, logic, self, devices)
            }
            (StagedPassGates(cones), Export::Spice) => {
                logic_io::write_staged_spice(cones, logic, self, devices)
            }
            (StagedPassGates(cones), Export::SpiceBench) => {
                logic_io::write_staged_spice_bench(cones, logic, self, devices)
            }
            _ => flow::export_logic(outcome, format)?,
        })
    }
}

/// One network with every gate, and an output for each sense amplifier.
fn all_gates(implementation: &Implementation) -> Result<Cow<'_, PassNetwork>, Error> {
    match implementation {
        PassGates(network) => Ok(Cow::Borrowed(network)),
        StagedPassGates(cones) => Ok(Cow::Owned(PassNetwork::of_stages(cones))),
        _ => Err(misfit()),
    }
}

fn devices(network: &PassNetwork, style: &PassStyle) -> Result<usize, Error> {
    style.devices(network).ok_or_else(|| {
        let lacking = network.gates().iter().find(|gate| style.build_of(gate).is_none());
        Error::wrong(format!(
            "the target has no `{}` gate",
            lacking.map_or("", |gate| gate.op.name())
        ))
    })
}

fn depth(network: &PassNetwork) -> Result<usize, Error> {
    network.depth().ok_or_else(|| Error::wrong("the gates point round a loop"))
}

fn estimate(implementation: &Implementation, style: &PassStyle) -> Option<PassEstimate> {
    match implementation {
        PassGates(network) if !style.is_abstract => Some(network.estimate(style)),
        StagedPassGates(cones) if !style.is_abstract => {
            Some(PassNetwork::estimate_stages(cones, style))
        }
        _ => None,
    }
}

/// The figures of both models. `logic` is the function of the gates.
fn measure(
    implementation: &Implementation,
    style: &PassStyle,
    circuit: &Circuit,
    logic: &Network,
) -> Result<(PassEstimate, Benched), Error> {
    match implementation {
        PassGates(network) => {
            let (found, outputs) =
                (network.measure(logic, style), network.outputs().iter().copied());
            let mut bench = Benched::new(found.measurement, circuit, std::iter::empty(), outputs);
            if let [root, _, ..] = &mut bench.names[..] {
                "power_clock".clone_into(root);
            }
            Ok((found.estimate, bench))
        }
        StagedPassGates(cones) => {
            let (found, outputs) = (PassNetwork::measure_stages(cones, style), cones.outputs());
            Ok((
                found.estimate,
                Benched::new(found.measurement, circuit, 0.., outputs.iter().copied()),
            ))
        }
        _ => Err(misfit()),
    }
}

fn record(estimate: &PassEstimate, style: &PassStyle, found: &mut Assessment) -> Result<(), Error> {
    found.estimate = Some(estimate.total);
    for (name, figure) in [
        ("evaluation_delay_ps", estimate.evaluation_delay_ps),
        ("evaluation_energy_aj", estimate.evaluation_energy_aj),
        ("configuration_power_uw", estimate.configuration_power_uw),
        ("leakage_v", estimate.leakage_v),
    ] {
        found.details.insert(name.to_owned(), finite(name, figure)?.into());
    }
    let supply = style.electrical.supply_v;
    if estimate.leakage_v > WORRYING_LEAKAGE * supply {
        found.warnings.push(format!(
                "leakage lifts a false output to {:.2} V of the {supply} V supply; shorten `electrical.ramp_ps`",
                estimate.leakage_v
            ));
    }
    Ok(())
}
