//! The flow of the threshold targets.

use ltg_threshold::{Margins, Node, Params, ThresholdNetwork};
use serde_json::json;
use techlib::ThresholdStyle;

use super::{Assessment, Job, Synthesis, fields};
use crate::{Error, Implementation, Method};

const DEPARTURES: &[&str] =
    &["the SET paper names no synthesis of its own, so this is a plain cover by threshold cuts"];

pub(super) fn synthesise(job: &Job, style: &ThresholdStyle) -> Vec<Synthesis> {
    let mut params = Params::default();
    params.max_fanin = style.max_fanin;
    params.max_weight = Some(style.max_weight).filter(|&most| most > 0);
    params.margins = Margins { on: style.margin_on, off: style.margin_off };
    let plain = || {
        Synthesis::of(Implementation::Threshold(ltg_threshold::cover(
            job.circuit.network(),
            &params,
        )))
    };
    if job.options.method == Method::Paper {
        return vec![Synthesis { departures: DEPARTURES, ..plain() }];
    }
    let found = ltg_threshold::synthesise(job.circuit, &params, &job.search(0.0)).into_iter();
    let ours = found.map(|(network, steps)| Synthesis {
        steps,
        ..Synthesis::of(Implementation::Threshold(network))
    });
    ours.chain((job.options.effort > 0).then(plain)).collect()
}

pub(super) fn assess(
    network: &ThresholdNetwork,
    style: &ThresholdStyle,
) -> Result<Assessment, Error> {
    let mut checked = std::collections::HashSet::new();
    for node in network.nodes() {
        if let Some(rule) = checked.insert(&node.gate).then(|| broken_rule(node, style)).flatten() {
            return Err(Error::wrong(format!("the gate {} {rule}", node.gate)));
        }
    }
    let weights = network.nodes().iter().flat_map(|node| &node.gate.weights);
    Ok(Assessment {
        logic: network.to_network(),
        rules_proved: true,
        cost: network.nodes().len() as f64,
        cost_unit: "gates",
        periphery: 0,
        depth: network.depth(),
        estimate: None,
        warnings: Vec::new(),
        details: fields(json!({
            "wires": network.wires(),
            "weight_sum": network.weight_sum(),
            "max_weight": weights.map(|weight| weight.unsigned_abs()).max().unwrap_or(0),
        })),
    })
}

fn broken_rule(Node { gate, .. }: &Node, style: &ThresholdStyle) -> Option<&'static str> {
    let forbidden = 1 - i64::from(style.margin_off)..i64::from(style.margin_on);
    if gate.weights.len() > style.max_fanin {
        Some("has too many inputs")
    } else if style.max_weight > 0
        && gate.weights.iter().any(|weight| weight.unsigned_abs() > style.max_weight.into())
    {
        Some("has too large a weight")
    } else {
        let is_close = |vector| forbidden.contains(&(gate.sum(vector) - i64::from(gate.threshold)));
        (0..1 << gate.weights.len()).any(is_close).then_some("has a sum within the margins")
    }
}
