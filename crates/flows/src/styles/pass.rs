//! The flow of the pass-gate targets.

use bbdd_core::Kind;
use logic_core::Circuit;
use logic_io::Written;
use mfpd::best::Depth;
use serde_json::{Value, json};
use techlib::{Budget, Operand, PassNetwork, PassShape, PassStyle};

use super::{Assessment, Job, Synthesis, fields, small_budget};
use crate::map::rounded;
use crate::{Error, Export, FORMAT, Implementation, Method, Objective, forms, json, proof};

const DEPARTURES: &[&str] = &[
    "a row is built once for each output, since a shared row would short them; `row_count` is the paper's count",
    "Algorithm 2 is read so that it is sound: each output alone, substitution first, then common nodes",
    "input inverters are counted, where the target has them",
];

/// The share of the supply at which a false output is near enough to half to deserve a warning.
const WORRYING_LEAKAGE: f64 = 0.25;

pub(super) fn synthesise(job: &Job, style: &PassStyle) -> Result<Vec<Synthesis>, Error> {
    let options = job.options;
    if options.method == Method::Paper {
        return Ok(vec![Synthesis {
            departures: DEPARTURES,
            ..paper(job, style, &job.target.budget)?
        }]);
    }
    let mut params = mfpd::best::Params::default();
    params.depth = match options.max_depth {
        _ if options.objective == Objective::Balanced || options.max_delay_ps.is_some() => {
            Depth::Every
        }
        Some(bound) => Depth::AtMost(bound),
        None => Depth::Any,
    };
    (params.effort, params.seed, params.node_limit) =
        (options.effort, options.seed, job.target.budget.nodes);
    let found = mfpd::best::synthesise(job.circuit, style, &params);
    let needs_baseline = options.effort > 0 || found.is_err();
    let baseline = needs_baseline.then(|| paper(job, style, &small_budget(job)).ok()).flatten();
    let mut networks = match found {
        Err(error) if baseline.is_none() => return Err(forms::diagram_error(job.circuit, error)),
        found => found.unwrap_or_default(),
    };
    if let Some(Synthesis { implementation: Implementation::PassGates(network), .. }) = baseline {
        networks.push(network);
    }
    if !options.minds_speed() {
        networks.sort_by_key(|network| style.devices(network));
        networks.truncate(1);
    }
    Ok(networks
        .into_iter()
        .map(|network| Synthesis::of(Implementation::PassGates(network)))
        .collect())
}

fn paper(job: &Job, style: &PassStyle, budget: &Budget) -> Result<Synthesis, Error> {
    let circuit = job.circuit;
    let (network, details) = if style.method.shape == PassShape::Mfpd {
        let flat = forms::two_level(circuit, budget)?;
        let rows = flat.rows().unwrap_or_default();
        let (network, stats) =
            mfpd::paper::synthesise(circuit.inputs().len(), circuit.outputs().len(), rows, style);
        let mut details = fields(json!({
            "primary": stats.primary, "unoptimised_nodes": stats.unoptimised_nodes, "row_count": stats.row_count,
        }));
        details
            .extend(stats.directed_nodes.map(|nodes| ("directed_nodes".to_owned(), nodes.into())));
        (network, details)
    } else {
        let kind = if style.method.shape == PassShape::Bdd { Kind::Bdd } else { Kind::Bbdd };
        let diagram = job.diagram(kind, budget)?;
        (mfpd::paper::from_diagram(&diagram, style), fields(json!({"shape": style.method.shape})))
    };
    Ok(Synthesis { details, ..Synthesis::of(Implementation::PassGates(network)) })
}

pub(super) fn assess(
    network: &PassNetwork,
    job: &Job,
    style: &PassStyle,
) -> Result<Assessment, Error> {
    let cost = style
        .devices(network)
        .ok_or_else(|| Error::wrong("a gate has a connective that the target lacks"))?;
    let depth = network.depth().ok_or_else(|| Error::wrong("the gates point round a loop"))?;
    let conduction =
        logic_proof::extract_switches(&network.switch_graph(), &proof::params(&job.target.budget));
    let mut found = Assessment {
        logic: conduction.network,
        rules_proved: conduction.proved,
        cost: cost as f64,
        cost_unit: if style.is_abstract { "nodes" } else { "devices" },
        periphery: network.outputs().len(),
        depth,
        estimate: None,
        warnings: Vec::new(),
        details: fields(json!({"nodes": network.gates().len()})),
    };
    if !style.is_abstract {
        let estimate = network.estimate(style);
        found.estimate = Some(estimate.total);
        found.details.extend(fields(json!({
            "inverters": style.inverted_inputs(network).len(),
            "evaluation_delay_ps": rounded(estimate.evaluation_delay_ps),
            "evaluation_energy_aj": rounded(estimate.evaluation_energy_aj),
            "configuration_power_uw": rounded(estimate.configuration_power_uw),
            "leakage_v": rounded(estimate.leakage_v),
        })));
        let supply = style.electrical.supply_v;
        if estimate.leakage_v > WORRYING_LEAKAGE * supply {
            found.warnings.push(format!(
                "leakage lifts a false output to {:.2} V of the {supply} V supply; shorten `electrical.ramp_ps`",
                estimate.leakage_v
            ));
        }
    }
    Ok(found)
}

pub(super) fn export(
    network: &PassNetwork,
    logic: &Circuit,
    style: &PassStyle,
    format: Export,
) -> Option<Written> {
    Some(match format {
        Export::Blif => logic_io::write_blif(logic),
        Export::Verilog => logic_io::write_verilog(logic),
        Export::Spice => logic_io::write_pass_spice(network, logic, style),
        Export::SpiceBench => logic_io::write_pass_spice_bench(network, logic, style),
        Export::Json => {
            json::with_names(logic, |inputs, outputs| to_json(network, inputs, outputs))
        }
        Export::Genlib => return None,
    })
}

fn to_json(network: &PassNetwork, inputs: &[String], outputs: &[String]) -> Value {
    let pin = |operand| match operand {
        Operand::Input(literal) if literal.value() => json!(inputs[literal.variable()]),
        Operand::Input(literal) => json!(format!("!{}", inputs[literal.variable()])),
        Operand::Constant(value) => json!(value),
    };
    let gates = network.gates().iter().map(|gate| {
        let [x, y] = gate.operands.map(pin);
        json!({"from": gate.from, "to": gate.to, "op": gate.op, "x": x, "y": y})
    });
    let outputs =
        outputs.iter().zip(network.outputs()).map(|(name, net)| json!({"name": name, "net": net}));
    json!({
        "format": FORMAT,
        "style": "pass",
        "conduction": "bidirectional",
        "inputs": inputs,
        "root": PassNetwork::ROOT,
        "gates": gates.collect::<Value>(),
        "outputs": outputs.collect::<Value>(),
    })
}
