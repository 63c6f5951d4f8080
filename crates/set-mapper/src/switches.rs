//! An array as a graph of switches, read from its edges alone.

use logic_core::{Network, Signal, Switch, SwitchGraph};
use logic_proof::{Conduction, Params, Verdict};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::fabric::is_position;
use crate::{Array, Conducts, Fabric, Placement};

/// No fabric reaches farther, so that sums of columns cannot overflow.
const FARTHEST: u32 = 1 << 30;

/// Why an [`Array`] does not fit the fabric.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GeometryError {
    /// The rows and the inputs do not pair up.
    #[error("the array must have exactly one row for each input")]
    Rows,
    /// A node or a source lies between two positions.
    #[error("({0}, {1}) is no position of the fabric")]
    Position(i32, usize),
    /// A position has two nodes or two sources, or a list of columns does not rise.
    #[error("({0}, {1}) is listed twice, or out of order")]
    Repeated(i32, usize),
    /// The detector, an edge or a source lies beyond the border.
    #[error("column {0} is outside the fabric")]
    Outside(i32),
}

/// The design rule that an [`Array`] breaks.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// It does not fit the fabric.
    #[error(transparent)]
    Geometry(#[from] GeometryError),
    /// Two paths reach the detector under this input vector.
    #[error("two paths conduct at once")]
    TwoPaths(Vec<bool>),
}

impl Placement {
    /// As [`Array::extract`], from the edges as the defects leave them.
    pub fn extract(&self, input_count: usize, params: &Params) -> Result<Conduction, Fault> {
        extract(&self.switch_graph(input_count)?, params)
    }

    /// As [`Array::switch_graph`], with the edges as the defects leave them.
    pub fn switch_graph(&self, input_count: usize) -> Result<SwitchGraph, GeometryError> {
        self.array.graph_on(&self.fabric, self.detector, input_count)
    }
}

fn extract(graph: &SwitchGraph, params: &Params) -> Result<Conduction, Fault> {
    let verdict = logic_proof::unique_paths(graph, params);
    if let Verdict::Refuted(example) = verdict {
        return Err(Fault::TwoPaths(example.inputs));
    }
    let mut conduction = logic_proof::extract_switches(graph, params);
    conduction.proved &= verdict == Verdict::Proved;
    Ok(conduction)
}

impl Array {
    /// The function of the edges, if the array keeps the design rules. It counts as proved only if
    /// the rule of one path at a time is.
    pub fn extract(&self, input_count: usize, params: &Params) -> Result<Conduction, Fault> {
        extract(&self.switch_graph(input_count)?, params)
    }

    /// The edges as switches, with a net for each position and a probe on the detector. A wire
    /// joins each source to the graph's one source, so the graph has the same paths as the array.
    pub fn switch_graph(&self, input_count: usize) -> Result<SwitchGraph, GeometryError> {
        self.graph_on(&Fabric::default(), 0, input_count)
    }

    fn graph_on(
        &self,
        fabric: &Fabric,
        detector: i32,
        input_count: usize,
    ) -> Result<SwitchGraph, GeometryError> {
        self.check(input_count, detector, fabric.reach())?;
        let edges = fabric.edges(self, detector);
        let sources = self.sources.iter().map(|x| (x + detector, input_count));
        // Two active nodes never conduct into their common child at once, so no path passes a
        // position that nothing else touches.
        let mut passable: FxHashSet<_> = sources.clone().collect();
        for &(edge, conducts) in &edges {
            passable.extend(&edge.ends()[..if conducts == Conducts::Always { 2 } else { 1 }]);
        }
        let (mut graph, mut nets) =
            (SwitchGraph::new(Network::with_inputs(input_count)), FxHashMap::default());
        let mut net_at = |position, graph: &mut SwitchGraph| -> usize {
            *nets.entry(position).or_insert_with(|| graph.add_net())
        };
        let probe = net_at((detector, 0), &mut graph);
        graph.add_probe(probe);
        for (edge, conducts) in edges {
            let [upper, lower] = edge.ends();
            let to = net_at(upper, &mut graph);
            let closed = match conducts {
                Conducts::At(value) => graph.control().input(self.rows[edge.y].input) ^ !value,
                Conducts::Always => Signal::TRUE,
            };
            if passable.contains(&lower) {
                let from = net_at(lower, &mut graph);
                graph.add(Switch { from, to, closed });
            }
        }
        for source in sources {
            let to = net_at(source, &mut graph);
            graph.add(Switch { from: SwitchGraph::SOURCE, to, closed: Signal::TRUE });
        }
        Ok(graph)
    }

    fn check(&self, input_count: usize, detector: i32, reach: i32) -> Result<(), GeometryError> {
        let mut inputs: Vec<usize> = self.rows.iter().map(|row| row.input).collect();
        inputs.sort_unstable();
        if !inputs.into_iter().eq(0..input_count) {
            return Err(GeometryError::Rows);
        }
        let (first, last) = self.span();
        let mut borders = [first, last].into_iter().map(|x| x.saturating_add(detector));
        if let Some(x) = borders.find(|x| x.unsigned_abs() > (reach as u32).min(FARTHEST)) {
            return Err(GeometryError::Outside(x));
        } else if !is_position(detector, 0) {
            return Err(GeometryError::Position(detector, 0));
        }
        for y in 0..=self.rows.len() {
            let [first, second] = self.columns(y);
            if let Some(&x) = first.iter().chain(second).find(|&&x| !is_position(x, y)) {
                return Err(GeometryError::Position(x + detector, y));
            }
            let unsorted =
                first.windows(2).chain(second.windows(2)).find(|pair| pair[0] >= pair[1]);
            let shared = || first.iter().find(|x| second.binary_search(x).is_ok());
            if let Some(&x) = unsorted.map(|pair| &pair[1]).or_else(shared) {
                return Err(GeometryError::Repeated(x + detector, y));
            }
        }
        Ok(())
    }

    /// The columns of the active and the short nodes of level `y`, or of the sources.
    fn columns(&self, y: usize) -> [&[i32]; 2] {
        self.rows.get(y).map_or([&self.sources, &[]], |row| [&row.active, &row.short])
    }
}
