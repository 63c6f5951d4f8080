//! The network after `.exdc`, whose outputs are 1 where those of the same name are don't cares.

use logic_core::{Network, Signal};
use rustc_hash::FxHashSet;

use super::flatten::{Logic, Netlist};
use super::parse::{Model, Statement};
use crate::ParseErrorKind as Kind;
use crate::error::Fault;

/// The care set of a circuit whose `inputs` and `outputs` are on nets of these names.
pub(super) fn care(exdc: &Model, inputs: &[&str], outputs: &[&str]) -> Result<Network, Fault> {
    let (mut nets, mut driven) = (Netlist::new(), FxHashSet::default());
    nets.add(exdc.scope.names());
    let input = |&name| exdc.scope.find(name).unwrap_or_else(|| nets.add([name]));
    let inputs = Vec::from_iter(inputs.iter().map(input));
    inputs.iter().try_for_each(|&net| nets.drive_input(net, &exdc.span))?;
    for statement in &exdc.statements {
        let Statement::Table(table) = statement else {
            return Err(Kind::Expected("only `.names` after `.exdc`").at(exdc.span.clone()));
        };
        nets.drive(table.output, Logic::Table(table), table.fanins.clone(), &table.span)?;
        driven.insert(table.output);
    }
    let root = |&name| exdc.scope.find(name).filter(|net| driven.contains(net));
    let roots = Vec::from_iter(outputs.iter().map(root));
    let given = Vec::from_iter(roots.iter().flatten().map(|&net| (net, exdc.span.clone())));
    let mut network = nets.build_driven(&inputs, &given)?;
    let mut built = network.outputs().to_vec().into_iter();
    let care = |root: &Option<_>| root.and_then(|_| built.next()).map_or(Signal::TRUE, |it| !it);
    network.set_outputs(roots.iter().map(care).collect());
    Ok(network)
}
