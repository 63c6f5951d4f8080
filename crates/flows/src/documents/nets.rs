//! From a document's gates, in any order and on nets of any names, to topological order.

use std::collections::HashMap;
use std::fmt::Display;
use std::hash::Hash;

use petgraph::graphmap::DiGraphMap;

use crate::error::Error;

/// Gates numbered as a netlist numbers them: the inputs first, then each gate after its fanins.
pub(super) struct Sorted {
    /// The position of each gate in the document, and its fanins.
    pub(super) gates: Vec<(usize, Vec<usize>)>,
    pub(super) outputs: Vec<usize>,
}

/// `gates` has the nets that each gate drives, and those that it reads.
pub(super) fn sorted<N: Copy + Eq + Hash + Display>(
    inputs: &[N],
    gates: &[(impl AsRef<[N]>, Vec<N>)],
    outputs: &[N],
) -> Result<Sorted, Error> {
    let mut drivers = HashMap::new();
    let driven = inputs.chunks(1).chain(gates.iter().map(|gate| gate.0.as_ref())).enumerate();
    for (driver, net) in
        driven.flat_map(|(driver, nets)| nets.iter().map(move |&net| (driver, net)))
    {
        if drivers.insert(net, driver).is_some() {
            return Err(Error::wrong(format!("net {net} has a second driver")));
        }
    }
    let driver = |net: &N| {
        drivers.get(net).copied().ok_or_else(|| Error::wrong(format!("net {net} has no driver")))
    };
    let mut graph = DiGraphMap::<usize, ()>::new();
    for (gate, (_, fanins)) in gates.iter().enumerate() {
        graph.add_node(gate);
        for fanin in fanins {
            graph.extend(driver(fanin)?.checked_sub(inputs.len()).map(|before| (before, gate)));
        }
    }
    let order = if graph.all_edges().all(|(before, gate, _)| before < gate) {
        (0..gates.len()).collect()
    } else {
        petgraph::algo::toposort(&graph, None).map_err(|cycle| {
            Error::wrong(format!("net {} is on a loop", gates[cycle.node_id()].0.as_ref()[0]))
        })?
    };
    let driven = inputs.iter().chain(order.iter().flat_map(|&gate| gates[gate].0.as_ref()));
    let numbers: HashMap<&N, usize> = driven.zip(0..).collect();
    let renumbered = |nets: &[N]| nets.iter().map(|net| numbers[net]).collect();
    outputs.iter().try_for_each(|net| driver(net).map(drop))?;
    Ok(Sorted {
        gates: order.iter().map(|&gate| (gate, renumbered(&gates[gate].1))).collect(),
        outputs: renumbered(outputs),
    })
}
