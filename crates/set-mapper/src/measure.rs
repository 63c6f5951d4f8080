//! Arrays on the bench: their edges go through the nodal model of pass gates.

use logic_core::{Cone, Literal, Node, Staged, SwitchGraph};
use techlib::{Connective, Measurement, Operand, PassGate, PassNetwork, SetStyle};

use crate::{Array, GeometryError, Placement};

/// Delay, energy and leakage of one array for each output, with the drivers and the detectors. The
/// nets of the critical path are the inputs, and then the outputs.
pub fn measure(
    arrays: &[Array],
    input_count: usize,
    style: &SetStyle,
) -> Result<Measurement, GeometryError> {
    measure_placed(&Vec::from_iter(arrays.iter().cloned().map(Placement::from)), input_count, style)
}

/// Like [`measure`], with the edges as the defects leave them.
pub fn measure_placed(
    placements: &[Placement],
    input_count: usize,
    style: &SetStyle,
) -> Result<Measurement, GeometryError> {
    let networks = placements.iter().map(|it| Ok(edges(&it.switch_graph(input_count)?)));
    let mut staged = Staged::new(input_count, networks.collect::<Result<_, _>>()?);
    for piece in 0..placements.len() {
        let net = staged.add(Cone { piece, inputs: (0..input_count).collect() });
        staged.add_output(net);
    }
    Ok(style.measure(&staged, &Vec::from_iter(placements.iter().map(|it| it.array.width()))))
}

/// Like [`measure`], for arrays in stages.
pub fn measure_stages(
    staged: &Staged<Array>,
    style: &SetStyle,
) -> Result<Measurement, GeometryError> {
    let mut input_counts = Vec::from_iter(staged.pieces().iter().map(|array| array.rows.len()));
    staged.cones().iter().for_each(|cone| input_counts[cone.piece] = cone.inputs.len());
    let graphs = staged.pieces().iter().zip(input_counts).map(|(array, n)| array.switch_graph(n));
    let networks = graphs.map(|graph| Ok(edges(&graph?))).collect::<Result<_, _>>()?;
    let widths = Vec::from_iter(staged.pieces().iter().map(Array::width));
    Ok(style.measure(&staged.with_pieces(networks), &widths))
}

/// A gate for each edge, from the sources up. The sources are all one net.
fn edges(graph: &SwitchGraph) -> PassNetwork {
    let mut network = PassNetwork::new(graph.control().inputs().len());
    let mut nets = vec![PassNetwork::ROOT];
    nets.resize_with(graph.net_count(), || network.add_net());
    let (wires, edges): (Vec<_>, Vec<_>) =
        graph.switches().iter().copied().partition(|switch| switch.from == SwitchGraph::SOURCE);
    wires.iter().for_each(|wire| nets[wire.to] = PassNetwork::ROOT);
    for edge in edges.iter().rev() {
        let always = Operand::Constant(true);
        let control = match graph.control().nodes()[edge.closed.node().index()] {
            Node::Input(input) => {
                Operand::Input(Literal::new(input as usize, !edge.closed.is_complemented()))
            }
            _ => always,
        };
        let (from, to) = (nets[edge.from], nets[edge.to]);
        network.add(PassGate { from, to, op: Connective::And, operands: [control, always] });
    }
    network.add_output(nets[graph.probes()[0]]);
    network
}
