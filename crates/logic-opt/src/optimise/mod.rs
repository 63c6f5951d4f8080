//! Technology-independent optimisation of an XOR-AND graph (XAG), by a script of local passes.
//!
//! Every pass takes time linear in the size of the network, and runs on one thread.

mod balance;
mod counters;
mod editor;
mod graph;
mod npn;
mod refactor;
mod restarts;
mod resubstitute;
mod rewrite;
mod script;
mod window;

use logic_core::{Network, Node, Signal};

pub(crate) use graph::Op;
pub use restarts::{Origin, restarts};

/// A network with the ports and the function of `network`, at no higher cost.
///
/// The cost is the number of AND gates plus [`OptimiseParams::xor_cost`] for each XOR gate.
///
/// ```
/// use logic_opt::{OptimiseParams, optimise};
///
/// let circuit = logic_core::parse_expression("a&b | a&c | a&!b&d")?;
/// let optimised = optimise(circuit.network(), &OptimiseParams::default());
/// assert_eq!(optimised.network.gate_count(), 3);
/// # Ok::<(), logic_core::ExpressionError>(())
/// ```
#[doc(alias("XAG", "rewriting", "refactoring", "balancing", "MFFC", "NPN"))]
pub fn optimise(network: &Network, params: &OptimiseParams) -> Optimised {
    script::run(network.cleaned(), params)
}

/// What [`optimise`] aims at, and how hard it tries.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OptimiseParams {
    /// At 0, one quick script. Above it, rounds with wider windows follow while they gain, up to a
    /// number of steps in proportion to the effort.
    pub effort: u32,
    /// The cost of an XOR gate, where an AND costs 1.
    pub xor_cost: u32,
    /// Whether the result may be no deeper than the given network.
    pub keep_depth: bool,
    /// The seed of the choices between equal options.
    pub seed: u64,
}

logic_core::setters! {
    OptimiseParams: with_effort(effort: u32), with_xor_cost(xor_cost: u32),
    with_keep_depth(keep_depth: bool), with_seed(seed: u64)
}

impl Default for OptimiseParams {
    fn default() -> Self {
        Self { effort: 1, xor_cost: 3, keep_depth: false, seed: 0 }
    }
}

/// The result of [`optimise`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Optimised {
    /// The best network found.
    pub network: Network,
    /// A few networks on the way to it, for [`logic_proof::equivalent_via`]. There are none for a
    /// network so small that the direct proof is quick.
    pub steps: Vec<Network>,
}

/// The AND gates that spell an XOR.
pub(crate) const XOR_AS_ANDS: u32 = 3;

/// A clean copy of `network` with each XOR as three ANDs.
pub(crate) fn without_xors(network: &Network) -> Network {
    let mut copy = Network::with_inputs(network.inputs().len());
    let mut images: Vec<Signal> = Vec::with_capacity(network.nodes().len());
    for &node in network.nodes() {
        images.push(match node {
            Node::Constant => Signal::FALSE,
            Node::Input(index) => copy.input(index as usize),
            Node::And(a, b) => copy.and(a.image(&images), b.image(&images)),
            Node::Xor(a, b) => {
                let (a, b) = (a.image(&images), b.image(&images));
                let (both, neither) = (copy.and(a, b), copy.and(!a, !b));
                copy.and(!both, !neither)
            }
        });
    }
    copy.set_outputs(network.outputs().iter().map(|output| output.image(&images)).collect());
    copy.cleaned()
}

pub(crate) fn cost(network: &Network, xor_cost: u32) -> u64 {
    let of_node = |node: &Node| match node {
        Node::And(..) => 1,
        Node::Xor(..) => u64::from(xor_cost),
        Node::Constant | Node::Input(_) => 0,
    };
    network.nodes().iter().map(of_node).sum()
}
